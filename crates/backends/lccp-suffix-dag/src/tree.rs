//! The suffix tree as an oracle.

use lccp_core::{BuildOptions, Error, LcpOracle, OracleBuilder, PartialWord, Shape, suffix_room};

use crate::{ancestors::Ancestors, links::Links, weiner::Tree};

/// The longest word whose links, up to 3n of them, have 32-bit numbers.
const MAX_LEN: usize = 1 << if usize::BITS > 32 { 30 } else { 24 };

/// Answers `lcp` as the string depth of a lowest common ancestor in the suffix tree.
///
/// It keeps at most 16 bytes per symbol, and a query is two rounds of two cache misses. The build
/// takes up to 76 bytes per symbol and O(n) time. Past 16 letters the tree's links go into a hash
/// table: 20 bytes more, and O(n) expected time. Only what a query reads outlives the build.
///
/// ```
/// use lccp_core::{LcpOracle, PartialWord};
/// use lccp_suffix_dag::SuffixTree;
///
/// let tree = SuffixTree::new(&PartialWord::from_text("ab?aab?b"))?;
/// assert_eq!((tree.lcp(0, 4), tree.lcp(0, 2)), (3, 0));
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SuffixTree(Ancestors);

impl SuffixTree {
    /// Builds the tree of `word`, whatever its size. [`SuffixTreeBuilder`] keeps to a budget.
    pub fn new(word: &PartialWord) -> Result<Self, Error> {
        word.shape().len_within(MAX_LEN)?;
        Ancestors::new(&Tree::new(word)?).map(Self)
    }
}

impl LcpOracle for SuffixTree {
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    fn lcp(&self, i: usize, j: usize) -> usize {
        suffix_room(self.len(), i, j);
        self.0.common_depth(i, j)
    }

    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

/// Builds [`SuffixTree`], for words of up to 2³⁰ symbols.
#[derive(Clone, Debug, Default)]
pub struct SuffixTreeBuilder;

impl OracleBuilder for SuffixTreeBuilder {
    fn name(&self) -> String {
        "suffix-tree".into()
    }

    fn peak_bytes(&self, shape: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        shape.len_within(MAX_LEN)?;
        Ok(Tree::bytes(shape) + Links::peak_bytes(shape).max(Ancestors::peak_bytes(shape)))
    }

    fn kept_bytes(&self, shape: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        shape.len_within(MAX_LEN)?;
        Ok(Ancestors::kept_bytes(shape))
    }

    fn construct(&self, word: &PartialWord, _: &BuildOptions) -> Result<Box<dyn LcpOracle>, Error> {
        Ok(Box::new(SuffixTree::new(word)?))
    }
}
