//! The scan.

use lccp_core::{BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord, Shape};
use lccp_kernels::{
    Scanner, Symbols,
    batch::{self, Cursor, Query},
    with_symbols,
};

/// Compares the two suffixes a vector at a time, and crosses a long block of holes in one step.
///
/// It holds 24 bytes for each long block, and at most 4 for any other. A short answer costs the two cache misses of its first
/// symbols; a long one O(answer / lanes), which is bound by memory bandwidth.
#[derive(Clone, Debug)]
pub struct Scan {
    word: PartialWord,
    scanner: Scanner,
}

impl Scan {
    /// The scan of `word`.
    pub fn new(word: &PartialWord, options: &BuildOptions) -> Result<Self, Error> {
        ScanBuilder::default().scan(word, options)
    }

    #[inline(never)]
    fn finish(&self, cells: impl Symbols, i: usize, j: usize, left: usize) -> usize {
        let mut cursor = Cursor { i, j, left };
        self.scanner.run(cells, &mut cursor, usize::MAX);
        cursor.i
    }

    fn answer_all<Q: Query>(&self, queries: &[Q], answers: &mut [usize]) -> u64 {
        with_symbols!(self.word, cells => {
            batch::answer_all::<_, Q, true>(&self.scanner, cells, queries, answers, usize::MAX, |open, forecast| {
                let mut compared = 0;
                self.scanner.continue_scan(cells, open, usize::MAX, forecast.cells, &mut compared);
                batch::scan_steps(cells, compared)
            })
        })
    }
}

impl LccpIndex for Scan {
    fn len(&self) -> usize {
        self.word.len()
    }

    #[inline]
    fn lccp(&self, i: usize, j: usize) -> usize {
        self.lccp_bounded(i, j, usize::MAX)
    }

    #[inline]
    fn lccp_bounded(&self, i: usize, j: usize, limit: usize) -> usize {
        with_symbols!(self.word, cells => {
            batch::answer::<_, true>(cells, i, j, limit, |i, j, left| self.finish(cells, i, j, left))
        })
    }

    lccp_kernels::batch_methods!();

    fn heap_bytes(&self) -> usize {
        self.scanner.heap_bytes()
    }
}

/// Builds [`Scan`].
#[derive(Clone, Debug, PartialEq)]
pub struct ScanBuilder {
    /// The length from which a block of holes is crossed in one step. It is at least 1.
    pub long_block: usize,
}

impl Default for ScanBuilder {
    fn default() -> Self {
        Self { long_block: 256 }
    }
}

impl ScanBuilder {
    fn scan(&self, word: &PartialWord, options: &BuildOptions) -> Result<Scan, Error> {
        word.verify()?;
        Ok(Scan {
            word: word.clone(),
            scanner: Scanner::new(word, options.kernel(), self.long_block)?,
        })
    }
}

impl IndexBuilder for ScanBuilder {
    fn name(&self) -> String {
        "scan".into()
    }

    fn peak_bytes(&self, shape: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(Scanner::peak_bytes(shape, self.long_block))
    }

    fn reads_packed_words(&self) -> bool {
        true
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        Ok(Box::new(self.scan(word, options)?))
    }
}
