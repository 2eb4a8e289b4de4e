//! The long part of a query.

use lccp_core::{Cell, Error, PartialWord, with_cells};
use lccp_kernels::{Kernel, Scanner, batch::Cursor};

use super::{
    choice::{Choice, Scheme},
    hole_pages::HolePages,
    predictor::Predictor,
};
use crate::{
    completion::{Completion, complete},
    cover::CoverSamples,
    samples::{Samples, Text},
    sync::SyncSamples,
};

/// A jump that misses the caches takes about as long as so many first scans.
pub(super) const SCANS_PER_JUMP: usize = 4;

/// The samples of a completion of the word, and how queries use them.
#[derive(Debug)]
pub(super) struct Jumps {
    /// What was built, which may be sparser than what was asked for.
    pub(super) choice: Choice,
    samples: AnySamples,
    holes: HolePages,
    predictor: Box<Predictor>,
}

#[derive(Debug)]
enum AnySamples {
    Sync(SyncSamples),
    Cover(CoverSamples),
}

macro_rules! with_samples {
    ($jumps:expr, $samples:ident => $body:expr) => {
        match &$jumps.samples {
            AnySamples::Sync($samples) => $body,
            AnySamples::Cover($samples) => $body,
        }
    };
}

impl Jumps {
    pub(super) fn new(
        word: &PartialWord,
        mut choice: Choice,
        kernel: Kernel,
        longest_jump: u32,
        threads: usize,
    ) -> Result<Self, Error> {
        let (shape, letters) = (word.shape(), word.shape().alphabet_size());
        let samples = with_cells!(word, cells => {
            let text = if choice.complete {
                complete(cells, shape, choice.scheme.spacing(), kernel, threads)?
            } else {
                Completion::plain(cells, kernel)
            };
            match choice.scheme {
                Scheme::Sync(tau) => {
                    let samples = SyncSamples::new(&text, letters, tau, longest_jump, threads)?;
                    choice.scheme = Scheme::Sync(samples.tau());
                    AnySamples::Sync(samples)
                }
                Scheme::Cover(sampling) => {
                    AnySamples::Cover(CoverSamples::new(&text, letters, sampling, longest_jump, threads)?)
                }
            }
        });
        Ok(Self { choice, samples, holes: HolePages::new(word, threads)?, predictor: Box::default() })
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
        let at_once = self.predictor.jumps_at_once();
        let went_far = with_samples!(self, samples => samples.finish(&text, cursor, far, at_once));
        self.predictor.note(if at_once { went_far } else { cursor.i - start >= far }, at_once);
    }

    /// Takes a group of queries to their ends, and returns the steps.
    #[inline(never)]
    pub(super) fn finish_all<C: Cell>(
        &self,
        scan: &Scanner,
        cells: &[C],
        cursors: &mut [Cursor],
    ) -> u64 {
        let text = WithHoles { cells, scan, holes: &self.holes };
        with_samples!(self, samples => samples.finish_all(&text, cursors))
    }

    pub(super) fn heap_bytes(&self) -> usize {
        with_samples!(self, samples => samples.heap_bytes()) + self.holes.heap_bytes()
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
