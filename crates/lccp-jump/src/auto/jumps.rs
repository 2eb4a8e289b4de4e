//! The long part of a query.

use lccp_core::{Cell, Error, PartialWord, with_cells};
use lccp_kernels::{Scanner, batch::Cursor};

use super::{choice::Choice, hole_pages::HolePages, predictor::Predictor};
use crate::{
    completion::complete,
    samples::{Samples, Text},
};

/// A jump that misses the caches takes about as long as so many first scans.
pub(super) const SCANS_PER_JUMP: usize = 4;

/// The samples of a completion of the word, and how queries use them.
#[derive(Debug)]
pub(super) struct Jumps {
    samples: Samples,
    holes: HolePages,
    predictor: Box<Predictor>,
}

impl Jumps {
    pub(super) fn new(
        word: &PartialWord,
        choice: Choice,
        longest_jump: u32,
        threads: usize,
    ) -> Result<Self, Error> {
        let letters = word.shape().alphabet_size();
        let samples = with_cells!(word, cells => {
            let completion = choice.complete.then(|| complete(cells, word.hole_blocks(), choice.sampling.order())).transpose()?;
            Samples::new(completion.as_deref().unwrap_or(cells), letters, choice.sampling, longest_jump, threads)?
        });
        Ok(Self { samples, holes: HolePages::new(word)?, predictor: Box::default() })
    }

    /// Takes one query to its end.
    #[inline(always)]
    pub(super) fn finish<C: Cell>(
        &self,
        scan: &Scanner,
        cells: &[C],
        cursor: &mut Cursor,
        scan_first: usize,
    ) {
        // A long block explains a long answer, and what follows it is mostly short.
        if scan.skip_block(cells, cursor) {
            scan.run(cells, cursor, scan_first);
            if cursor.is_done() {
                return;
            }
        }
        let (text, start) = (WithHoles { cells, scan, holes: &self.holes }, cursor.i);
        let far = scan_first.saturating_mul(SCANS_PER_JUMP);
        if self.predictor.jumps_at_once() {
            return self.predictor.note(self.samples.finish(&text, cursor, far, true), true);
        }
        self.samples.finish(&text, cursor, far, false);
        self.predictor.note(cursor.i - start >= far, false);
    }

    /// Takes a group of queries to their ends, and returns the steps.
    #[inline(never)]
    pub(super) fn finish_all<C: Cell>(
        &self,
        scan: &Scanner,
        cells: &[C],
        cursors: &mut [Cursor],
    ) -> u64 {
        self.samples.finish_all(&WithHoles { cells, scan, holes: &self.holes }, cursors)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.samples.heap_bytes() + self.holes.heap_bytes()
    }
}

/// The word itself, which may go on matching where its completion does not.
struct WithHoles<'a, C> {
    cells: &'a [C],
    scan: &'a Scanner,
    holes: &'a HolePages,
}

impl<C: Cell> Text for WithHoles<'_, C> {
    type Cell = C;

    #[inline(always)]
    fn cells(&self) -> &[C] {
        self.cells
    }

    #[inline(always)]
    fn scan(&self, cursor: &mut Cursor, most: usize) -> usize {
        self.scan.run(self.cells, cursor, most)
    }

    #[inline(always)]
    fn may_be_hole(&self, position: usize) -> bool {
        self.holes.may_be_hole(position)
    }

    #[inline(always)]
    fn long_block_from(&self, position: usize) -> usize {
        self.scan.long_block_from(position)
    }
}
