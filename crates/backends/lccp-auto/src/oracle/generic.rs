//! An oracle over any kind of samples.

use lccp_core::{LcpOracle, PartialWord, with_cells};
use lccp_kernels::{
    Kernel, Scanner,
    batch::{self, Cursor},
};

use crate::samples::{HolePages, Samples, Walker};

/// A word and the samples of it.
#[derive(Debug)]
pub(super) struct Oracle<S> {
    word: PartialWord,
    scan: Scanner<false>,
    samples: S,
    /// The word itself is sampled, so a difference in that text is the end.
    no_holes: HolePages,
    /// The cells that a query scans before its first jump.
    scan_first: usize,
}

impl<S: Samples> Oracle<S> {
    pub(super) fn new(word: &PartialWord, samples: S, kernel: Kernel) -> Self {
        let scan_first = (1024 / word.shape().cell_bytes()).min(3 * samples.spacing());
        let scan = Scanner::of_letters(kernel);
        Self { word: word.clone(), scan, samples, no_holes: HolePages::default(), scan_first }
    }
}

impl<S: Samples + Send + Sync> LcpOracle for Oracle<S> {
    fn len(&self) -> usize {
        self.word.len()
    }

    fn heap_bytes(&self) -> usize {
        self.samples.heap_bytes()
    }

    fn lcp(&self, i: usize, j: usize) -> usize {
        with_cells!(self.word, cells => batch::answer::<_, false>(cells, i, j, usize::MAX, |i, j, left| {
            let mut cursor = Cursor { i, j, left };
            self.scan.run(cells, &mut cursor, self.scan_first);
            Walker::new(cells, &self.scan, &self.samples, &self.no_holes).finish(&mut cursor);
            cursor.i
        }))
    }

    fn lcp_batch(&self, pairs: &[(usize, usize)], answers: &mut [usize]) {
        with_cells!(self.word, cells => {
            let walker = Walker::new(cells, &self.scan, &self.samples, &self.no_holes);
            batch::answer_all::<_, _, false>(&self.scan, cells, pairs, answers, self.scan_first, |open, forecast| {
                walker.finish_all(open, forecast)
            });
        });
    }
}
