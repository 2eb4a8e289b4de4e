//! The small oracle.

use lccp_core::{
    BuildOptions, Cell, Error, LcpOracle, OracleBuilder, PartialWord, Shape, with_cells,
};
use lccp_kernels::{
    Kernel,
    batch::{self, Cursor},
};

use crate::{
    Sampling,
    samples::{Samples, Text},
};

/// The densest order that stays under 0.3 bytes per symbol.
const DENSEST: usize = 31;

/// The cells that a query scans before its first jump.
fn scan_first<C>(_: &[C]) -> usize {
    512 / size_of::<C>()
}

/// An exact `lcp` oracle in under 0.3 bytes per symbol, from the suffixes of a difference cover.
///
/// Which positions are sampled does not depend on the word, so neither does the size, and periodic
/// words are no special case. A query moves back to the nearest pair of samples and takes one range
/// minimum. Only if the match does not reach back so far does it scan forward to the next pair, at
/// most a [period](Sampling::period). Words may be longer than 2³² symbols.
///
/// ```
/// use lccp_core::{LcpOracle, PartialWord};
/// use lccp_jump::SampledOracle;
///
/// let word = PartialWord::from_text(&"ab?".repeat(100_000));
/// let oracle = SampledOracle::new(&word)?;
/// assert_eq!(oracle.lcp(3, 30_000), 270_000);
/// assert!(oracle.heap_bytes() < word.len() * 3 / 10);
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Debug)]
pub struct SampledOracle {
    word: PartialWord,
    kernel: Kernel,
    samples: Samples,
}

impl SampledOracle {
    /// The oracle of `word`, with the default options.
    pub fn new(word: &PartialWord) -> Result<Self, Error> {
        SampledOracleBuilder::default().oracle(word, &BuildOptions::new())
    }
}

/// The sampled text itself, so a difference in it is the end.
struct Exact<'a, C>(&'a [C], Kernel);

impl<C: Cell> Text for Exact<'_, C> {
    type Cell = C;

    #[inline(always)]
    fn cells(&self) -> &[C] {
        self.0
    }

    #[inline(always)]
    fn scan(&self, cursor: &mut Cursor, most: usize) -> usize {
        let span = most.min(cursor.left);
        let equal = self.1.equal_prefix(&self.0[cursor.i..][..span], &self.0[cursor.j..][..span]);
        cursor.advance(equal);
        if equal < span {
            cursor.stop();
        }
        equal
    }

    #[inline(always)]
    fn may_be_hole(&self, _: usize) -> bool {
        false
    }

    #[inline(always)]
    fn long_block_from(&self, _: usize) -> usize {
        0
    }
}

impl LcpOracle for SampledOracle {
    fn len(&self) -> usize {
        self.word.len()
    }

    fn lcp(&self, i: usize, j: usize) -> usize {
        with_cells!(self.word, cells => batch::answer::<_, false>(cells, (i, j, usize::MAX), |i, j, left| {
            let mut cursor = Cursor { i, j, left };
            let text = Exact(cells, self.kernel);
            text.scan(&mut cursor, scan_first(cells));
            self.samples.finish(&text, &mut cursor, 0, true);
            cursor.i
        }))
    }

    fn lcp_batch(&self, pairs: &[(usize, usize)], answers: &mut [usize]) {
        with_cells!(self.word, cells => {
            let (text, first) = (Exact(cells, self.kernel), scan_first(cells));
            batch::answer_all::<_, _, false>(cells, pairs, answers, first, |open, forecast| {
                if !forecast.long {
                    batch::scan_each(cells, open, forecast.lines, |_| (), |open| _ = text.scan(open, first));
                }
                self.samples.finish_all(&text, open)
            });
        });
    }

    fn heap_bytes(&self) -> usize {
        self.samples.heap_bytes()
    }
}

/// Builds [`SampledOracle`].
#[derive(Clone, Debug)]
pub struct SampledOracleBuilder {
    sampling: Option<Sampling>,
    longest_jump: u32,
}

impl Default for SampledOracleBuilder {
    fn default() -> Self {
        Self { sampling: None, longest_jump: u32::MAX }
    }
}

impl SampledOracleBuilder {
    /// Sets the sampling. The default has order 31, or 61 past 2³⁰ symbols.
    #[must_use]
    pub fn with_sampling(self, sampling: Sampling) -> Self {
        Self { sampling: Some(sampling), ..self }
    }

    /// Sets the longest single jump; a longer answer takes several. The default is the greatest.
    /// A small one lets a short word run the code that answers past 2³² need.
    #[must_use]
    pub fn with_longest_jump(self, symbols: u32) -> Self {
        Self { longest_jump: symbols, ..self }
    }

    fn sampling(&self, shape: &Shape) -> Sampling {
        let densest = || Sampling::ladder(shape, DENSEST).next();
        self.sampling.or_else(densest).expect("the ladder is never empty")
    }

    fn oracle(&self, word: &PartialWord, options: &BuildOptions) -> Result<SampledOracle, Error> {
        let (shape, sampling) = (word.shape(), self.sampling(word.shape()));
        sampling.bytes(shape)?;
        let samples = with_cells!(word, cells => Samples::new(cells, shape.alphabet_size(), sampling, self.longest_jump, options.threads()))?;
        Ok(SampledOracle { word: word.clone(), kernel: Kernel::default(), samples })
    }
}

impl OracleBuilder for SampledOracleBuilder {
    fn name(&self) -> String {
        "sampled".into()
    }

    fn peak_bytes(&self, shape: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(self.sampling(shape).bytes(shape)?.1)
    }

    fn kept_bytes(&self, shape: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(self.sampling(shape).bytes(shape)?.0)
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LcpOracle>, Error> {
        Ok(Box::new(self.oracle(word, options)?))
    }
}
