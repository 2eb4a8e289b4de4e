//! The long part of a query.

use lccp_core::{Error, PartialWord, Shape};
use lccp_kernels::{
    Kernel, Scanner, Symbols,
    batch::{Cursor, Forecast},
    with_symbols,
};
use lccp_saved::Reader;

use super::{
    choice::{Choice, Scheme},
    predictor::Predictor,
};
use crate::{
    completion::{Completion, complete},
    cover::CoverSamples,
    samples::{HolePages, Jumper, Samples, Walker},
    sync::SyncSamples,
};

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
        let samples = with_symbols!(word, cells => {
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
        Ok(Self {
            choice,
            samples,
            holes: HolePages::new(word, threads)?,
            predictor: Box::default(),
        })
    }

    /// The arrays to save. Only a synchronizing set can be saved.
    pub(super) fn arrays(&self) -> Result<(&HolePages, &SyncSamples), Error> {
        match &self.samples {
            AnySamples::Sync(samples) => Ok((&self.holes, samples)),
            _ => Err(Error::Invalid("samples by a difference cover cannot be saved".into())),
        }
    }

    pub(super) fn open(
        from: &mut Reader,
        shape: &Shape,
        parameters: [usize; 3],
        complete: bool,
        kernel: Kernel,
    ) -> Result<Self, Error> {
        let holes = HolePages::open(from, shape)?;
        let samples = SyncSamples::open(from, shape.len(), parameters, kernel)?;
        Ok(Self {
            choice: Choice { scheme: Scheme::Sync(samples.tau()), complete },
            samples: AnySamples::Sync(samples),
            holes,
            predictor: Box::default(),
        })
    }

    /// Takes one jump, which reads no symbol.
    pub(super) fn jump(&self, kernel: Kernel, cursor: &mut Cursor) {
        with_samples!(self, samples => Jumper { samples, holes: &self.holes, kernel }.jump(cursor));
    }

    /// Takes one query to its end.
    #[inline(always)]
    pub(super) fn finish(
        &self,
        scan: &Scanner,
        cells: impl Symbols,
        cursor: &mut Cursor,
        scan_first: usize,
    ) {
        // A long block explains a long answer, and what follows it is mostly short.
        let (start, at_once) = (cursor.i, self.predictor.jumps_at_once());
        if !at_once || scan.skip_block(cells, cursor) {
            let compared = scan.run(cells, cursor, scan_first.saturating_mul(2));
            if cursor.is_done() {
                return self.predictor.note(compared >= scan_first, false);
            }
        }
        let gain = with_samples!(self, samples => Walker::new(cells, scan, samples, &self.holes).finish(cursor));
        self.predictor
            .note(if at_once { 2 * gain } else { cursor.i - start } >= scan_first, at_once);
    }

    /// Takes a group of queries to their ends, and returns the steps.
    #[inline(always)]
    pub(super) fn finish_all(
        &self,
        scan: &Scanner,
        cells: impl Symbols,
        cursors: &mut [Cursor],
        forecast: Forecast,
    ) -> u64 {
        with_samples!(self, samples => {
            Walker::new(cells, scan, samples, &self.holes).finish_all(cursors, forecast)
        })
    }

    pub(super) fn heap_bytes(&self) -> usize {
        with_samples!(self, samples => samples.heap_bytes()) + self.holes.heap_bytes()
    }
}
