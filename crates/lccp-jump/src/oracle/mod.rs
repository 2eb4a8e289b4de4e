//! The small oracles: a scan, and then a jump by sampled suffixes.

mod sampled;
mod sync;

use lccp_core::{Cell, PartialWord, with_cells};
use lccp_kernels::{
    Kernel,
    batch::{self, Cursor},
};
pub use sampled::{SampledOracle, SampledOracleBuilder};
pub use sync::{SyncOracle, SyncOracleBuilder};

use crate::samples::{Samples, Text};

/// A word and the samples of it.
#[derive(Debug)]
struct Oracle<S> {
    word: PartialWord,
    kernel: Kernel,
    samples: S,
    /// The cells that a query scans before its first jump.
    scan_first: usize,
}

impl<S: Samples> Oracle<S> {
    fn new(word: &PartialWord, samples: S) -> Self {
        let scan_first = (512 / word.shape().cell_bytes()).min(2 * samples.spacing());
        Self { word: word.clone(), kernel: Kernel::default(), samples, scan_first }
    }

    fn lcp(&self, i: usize, j: usize) -> usize {
        with_cells!(self.word, cells => batch::answer::<_, false>(cells, (i, j, usize::MAX), |i, j, left| {
            let mut cursor = Cursor { i, j, left };
            let text = Exact(cells, self.kernel);
            text.scan(&mut cursor, self.scan_first);
            self.samples.finish(&text, &mut cursor, 0, true);
            cursor.i
        }))
    }

    fn lcp_batch(&self, pairs: &[(usize, usize)], answers: &mut [usize]) {
        with_cells!(self.word, cells => {
            let (text, first) = (Exact(cells, self.kernel), self.scan_first);
            batch::answer_all::<_, _, false>(cells, pairs, answers, first, |open, forecast| {
                if !forecast.long {
                    batch::scan_each(cells, open, forecast.lines, |_| (), |open| _ = text.scan(open, first));
                }
                self.samples.finish_all(&text, open)
            });
        });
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
