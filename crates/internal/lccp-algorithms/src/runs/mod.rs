//! Runs through holes.
//!
//! A run of period p has p consecutive compatible pairs (x, x + p), so it holds one of about n / p
//! evenly spaced anchors. Each anchor is extended by a query to the left and one to the right, which
//! makes O(n log n) queries in all. The O(n) methods by Lyndon roots do not carry over, since
//! compatibility is not transitive.

mod band;
mod letters;
mod motifs;
mod options;
mod sweep;

use std::ops::Range;

use lccp_core::{Error, WordBuilder, memory, with_cells};
use lccp_io::Document;
use lccp_kernels::threads;

use self::{
    letters::LetterPairs,
    sweep::{Indexes, Piece, Sweep},
};
pub use self::{
    motifs::{Motifs, RunDetails},
    options::{Run, RunOptions},
};
use crate::{
    Engine,
    collect::{append, push, sort_mostly_sorted},
    gaps::default_stop,
    pieces::Pieces,
};

/// The most starts of one job, and the longest period that it tries. What it reads stays in the cache.
const JOB_LEN: u64 = 1 << 17;

/// About the most bytes that the jobs of a thread hold for each start, with their results.
const BYTES_PER_START: u64 = 512;

impl Engine<'_> {
    /// The runs of each record, in order. Without holes these are the ordinary runs, or maximal
    /// repetitions. Ambiguity codes are ordinary letters.
    ///
    /// The backend indexes the word and a reversed copy of it. That copy and the results are not
    /// counted in the budget. The engine's method plays no part.
    ///
    /// ```
    /// use lccp_algorithms::{Engine, RunOptions};
    /// use lccp_io::Document;
    ///
    /// let builder = lccp_naive::WalkBuilder;
    /// let engine = Engine::new(&builder, Default::default());
    /// let runs = engine.runs(&Document::from_text("CAGCA?CAGCAGT", None)?, &RunOptions::new())?;
    /// let [only] = runs[..] else { panic!("one run") };
    /// assert_eq!((only.range(), only.period()), (0..12, 3));
    /// # Ok::<(), lccp_core::Error>(())
    /// ```
    pub fn runs(&self, document: &Document, options: &RunOptions) -> Result<Vec<Run>, Error> {
        let mut all = Vec::new();
        self.stream_runs(document, options, Ok, |some| append(&mut all, some))?;
        Ok(all)
    }

    /// As [`runs`](Self::runs), but only the few runs of long periods are held at once. Each thread
    /// passes some runs to `gather`, and this thread gives each result to `take`, in order.
    pub fn stream_runs<T: Send + 'static, E: From<Error> + Send + 'static>(
        &self,
        document: &Document,
        options: &RunOptions,
        gather: impl Fn(Vec<Run>) -> Result<T, E> + Sync,
        mut take: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        let finder = Finder::new(self, document, options)?;
        let (len, job_len, workers) =
            (document.word().len(), finder.job_len, self.options.threads());
        let long = finder.of_long_periods(workers)?;
        let jobs = (0..len).step_by(job_len).map(move |first| first..len.min(first + job_len));
        let work = |starts: Range<usize>| {
            let outcome = finder.starting_in(starts.clone(), &long);
            self.report(starts.end as f64 / len as f64, 1);
            match outcome {
                Ok(runs) => (!runs.is_empty()).then(|| gather(runs)),
                Err(error) => Some(Err(error.into())),
            }
        };
        threads::in_order(workers, jobs, work, |result| take(result?))
    }
}

struct Finder<'a> {
    document: &'a Document,
    pieces: Pieces<'a>,
    indexes: Indexes<'a>,
    job_len: usize,
}

impl<'a> Finder<'a> {
    fn new(
        engine: &'a Engine,
        document: &'a Document,
        options: &RunOptions,
    ) -> Result<Self, Error> {
        options.validate()?;
        document.verify()?;
        let stop = options.stop_at_holes.unwrap_or_else(|| default_stop([document]));
        let pieces = Pieces::new(document.word(), document.records().ends().into(), stop)?;
        let (word, budget) = (document.word(), engine.options.budget());
        let share = engine.share(4, engine.options.threads());
        budget.admit(engine.builder.peak_bytes(word.shape(), &share.options)?.saturating_mul(2))?;
        let mut reversed = WordBuilder::new();
        reversed.append_reversed(word, 0..word.len(), |letter| letter)?;
        let construct = |word: &_| {
            engine.check_interrupt()?;
            engine.builder.construct(word, &share.options)
        };
        let indexes = Indexes {
            engine,
            rightward: construct(word)?,
            leftward: construct(&reversed.finish())?,
            letters: LetterPairs::new(word, share)?,
            options: options.clone(),
        };
        let fitting = budget.bytes() / 2 / engine.options.threads() as u64 / BYTES_PER_START;
        Ok(Self { document, pieces, indexes, job_len: fitting.clamp(16, JOB_LEN) as usize })
    }

    /// Adds the runs of a piece that start in `starts`, and have one of `periods`.
    fn sweep(
        &self,
        piece: usize,
        starts: &Range<usize>,
        periods: Range<usize>,
        runs: &mut Vec<Run>,
    ) -> Result<(), Error> {
        let (range, (record, whole)) = (self.pieces.ends().range(piece), self.pieces.record(piece));
        let starts = starts.start.max(range.start)..starts.end.min(range.end);
        if range.len() < self.indexes.options.min_length.max(2)
            || self.indexes.letters.has_none(&range)
        {
            return Ok(());
        }
        let periods =
            periods.start..periods.end.min(self.longest_period(range.end - starts.start) + 1);
        with_cells!(self.document.word(), cells => {
            Sweep::new(&self.indexes, cells, Piece { range, record, origin: whole.start }, starts, runs).run(periods)
        })
    }

    /// The longest period of a run within `len` symbols.
    fn longest_period(&self, len: usize) -> usize {
        self.indexes.options.max_period.min(len.min(self.indexes.options.max_length) / 2)
    }

    /// The runs of the periods that are longer than a job, in order. Each of those periods sweeps a
    /// whole piece, since most jobs would have no anchor for it.
    fn of_long_periods(&self, workers: usize) -> Result<Vec<Run>, Error> {
        let mut jobs = Vec::new();
        for piece in 0..self.pieces.count() {
            let range = self.pieces.ends().range(piece);
            for first in (self.job_len + 1..=self.longest_period(range.len())).step_by(self.job_len)
            {
                push(&mut jobs, (piece, first..first + self.job_len))?;
            }
        }
        let (mut all, starts) = (Vec::new(), 0..self.document.word().len());
        let work = |(piece, periods)| {
            let mut runs = Vec::new();
            [self.sweep(piece, &starts, periods, &mut runs).map(|()| keep_least_periods(runs))]
        };
        threads::in_order(workers, jobs.into_iter(), work, |runs| append(&mut all, runs?))?;
        Ok(keep_least_periods(all))
    }

    /// The runs that start in `starts` of the word, with those among the `long` ones.
    fn starting_in(&self, starts: Range<usize>, long: &[Run]) -> Result<Vec<Run>, Error> {
        let (records, mut runs) = (self.document.records(), Vec::new());
        let ends = self.pieces.ends();
        for piece in ends.record_at(starts.start)..=ends.record_at(starts.end - 1) {
            self.sweep(piece, &starts, 1..self.job_len + 1, &mut runs)?;
        }
        let before =
            |end| long.partition_point(|run| records.range(run.record).start + run.start < end);
        let long = &long[before(starts.start)..before(starts.end)];
        memory::reserve(&mut runs, long.len())?;
        runs.extend(long);
        let mut runs = keep_least_periods(runs);
        let options = &self.indexes.options;
        runs.retain(|run| {
            run.period >= options.min_period
                && run.end - run.start >= options.least_length(run.period)
        });
        Ok(runs)
    }
}

/// Each interval once, in order.
fn keep_least_periods(mut runs: Vec<Run>) -> Vec<Run> {
    sort_mostly_sorted(&mut runs);
    runs.dedup_by_key(|run| (run.record, run.start, run.end));
    runs
}
