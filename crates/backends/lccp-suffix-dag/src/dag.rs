//! A row of answers for each hole, over the suffix tree.

use lccp_core::{
    BuildOptions, Error, IndexBuilder, LccpIndex, LcpOracle, OracleBuilder, PartialWord, Shape,
    memory,
};

use crate::{SuffixTree, SuffixTreeBuilder};

/// In place of a row's number, at a letter and at the end of the word.
const NO_ROW: u32 = u32::MAX;

/// A [`SuffixTree`], and for each of the h holes its answer against every suffix.
///
/// It keeps 4h + 20 bytes per symbol. A query is one `lcp` call and at most one entry of the table.
#[derive(Clone, Debug)]
pub struct SuffixDag {
    tree: SuffixTree,
    /// For each position up to n, the number of its row.
    rows: Vec<u32>,
    /// Rows of n + 1 entries.
    table: Vec<u32>,
}

impl SuffixDag {
    /// Builds the index of `word`, whatever its size. [`SuffixDagBuilder`] keeps to a budget.
    pub fn new(word: &PartialWord) -> Result<Self, Error> {
        let (len, tree) = (word.len(), SuffixTree::new(word)?);
        let mut holes = memory::with_capacity(word.shape().holes())?;
        holes.extend((0..len).filter(|&position| word.is_hole(position)));
        let mut rows = memory::with_capacity(len + 1)?;
        rows.resize(len + 1, NO_ROW);
        holes.iter().zip(0..).for_each(|(&hole, row)| rows[hole] = row);
        let table = memory::zeroed(holes.len().saturating_mul(len + 1))?;
        let mut index = Self { tree, rows, table };

        // An entry reads one further along both suffixes, which may lie in the row of either. So the
        // entries are filled by the lesser of their two positions, from right to left.
        let mut later_holes = holes.len();
        for lesser in (0..len).rev() {
            holes[later_holes..].iter().for_each(|&hole| index.fill(hole, lesser));
            if word.is_hole(lesser) {
                (lesser..len).for_each(|other| index.fill(lesser, other));
                later_holes -= 1;
            }
        }
        Ok(index)
    }

    #[inline]
    fn fill(&mut self, hole: usize, other: usize) {
        let (i, j) = (hole + 1, other + 1);
        let rest = self.stored(i, j).unwrap_or_else(|| self.lccp(i, j));
        let entry = self.entry(self.rows[hole], other);
        self.table[entry] = 1 + rest as u32;
    }

    #[inline]
    fn entry(&self, row: u32, other: usize) -> usize {
        row as usize * self.rows.len() + other
    }

    /// The answer, if there is a hole at `i` or `j`.
    #[inline]
    fn stored(&self, i: usize, j: usize) -> Option<usize> {
        let entry = match (self.rows[i], self.rows[j]) {
            (NO_ROW, NO_ROW) => return None,
            (NO_ROW, row) => self.entry(row, i),
            (row, _) => self.entry(row, j),
        };
        Some(self.table[entry] as usize)
    }
}

impl LccpIndex for SuffixDag {
    fn len(&self) -> usize {
        self.tree.len()
    }

    #[inline]
    fn lccp(&self, i: usize, j: usize) -> usize {
        let equal = self.tree.lcp(i, j);
        equal + self.stored(i + equal, j + equal).unwrap_or(0)
    }

    fn lccp_counted_batch(&self, queries: &[(usize, usize, usize)], answers: &mut [usize]) -> u64 {
        self.lccp_bounded_batch(queries, answers);
        100 * queries.len() as u64
    }

    fn heap_bytes(&self) -> usize {
        self.tree.heap_bytes() + size_of_val(&self.rows[..]) + size_of_val(&self.table[..])
    }
}

/// Builds [`SuffixDag`].
#[derive(Clone, Debug, Default)]
pub struct SuffixDagBuilder;

impl IndexBuilder for SuffixDagBuilder {
    fn name(&self) -> String {
        "suffix-dag".into()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        let building_the_tree = SuffixTreeBuilder.peak_bytes(shape, options)?;
        let row = 4 * (shape.len() as u64 + 1);
        let table = (row + size_of::<usize>() as u64).saturating_mul(shape.holes() as u64);
        let filling = table.saturating_add(row + SuffixTreeBuilder.kept_bytes(shape, options)?);
        Ok(building_the_tree.max(filling))
    }

    fn construct(&self, word: &PartialWord, _: &BuildOptions) -> Result<Box<dyn LccpIndex>, Error> {
        Ok(Box::new(SuffixDag::new(word)?))
    }
}
