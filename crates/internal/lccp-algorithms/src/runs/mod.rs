//! Runs through holes.
//!
//! A run of period p has p consecutive compatible pairs (x, x + p), so it holds one of about n / p
//! evenly spaced anchors. Each anchor is extended by a query to the left and one to the right, which
//! makes O(n log n) queries in all. Vector comparisons reject most anchors, unless the word is periodic.
//! A periodic stretch without holes is left to the O(n) method by [Lyndon roots](lyndon), which does not
//! carry over to holes, since compatibility is not transitive.

mod band;
mod letters;
mod lyndon;
mod motifs;
mod options;
mod sweep;

use std::{
    ops::Range,
    sync::{Mutex, PoisonError},
};

use lccp_core::{Error, LccpIndex, WordBuilder, memory, with_cells};
use lccp_io::Document;
use lccp_kernels::threads;

use self::{
    letters::LetterPairs,
    lyndon::{Roots, is_periodic},
    sweep::Sweep,
};
pub use self::{
    motifs::{Motifs, RunDetails},
    options::{Run, RunOptions},
};
use crate::{
    Engine,
    collect::{append, counting_sort, push, sort_mostly_sorted},
    gaps::default_stop,
    pieces::Pieces,
};

/// The most starts of one job. What it reads stays in the cache.
const JOB_LEN: u64 = 1 << 17;

/// A long job tries only the periods of which it holds so many, since it reads two periods past its end.
const PERIODS_PER_JOB: usize = 16;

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

/// What all jobs share.
struct Indexes<'a> {
    engine: &'a Engine<'a>,
    rightward: Box<dyn LccpIndex>,
    /// That of the reversed word.
    leftward: Box<dyn LccpIndex>,
    letters: LetterPairs<'a>,
    options: RunOptions,
}

/// A stretch that no run leaves, with the number and the start of its record.
struct Piece {
    range: Range<usize>,
    record: usize,
    origin: usize,
}

struct Finder<'a> {
    document: &'a Document,
    pieces: Pieces<'a>,
    indexes: Indexes<'a>,
    job_len: usize,
    /// Those of finished jobs. New ones would cost a page fault for each few runs.
    buffers: Mutex<Vec<Buffers>>,
}

/// What a job needs only until its runs are sorted.
#[derive(Default)]
struct Buffers {
    runs: Vec<Run>,
    places: Vec<usize>,
}

impl<'a> Finder<'a> {
    fn new(
        engine: &'a Engine,
        document: &'a Document,
        options: &RunOptions,
    ) -> Result<Self, Error> {
        options.validate()?;
        let rest = engine.unpack(document.word())?;
        let stop = options.stop_at_holes.unwrap_or_else(|| default_stop([document]));
        let pieces = Pieces::new(document.word(), document.records().ends().into(), stop)?;
        let (word, budget) = (document.word(), rest.options.budget());
        let share = rest.share(4, engine.options.threads());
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
            leftward: construct(&reversed.finish_unpacked())?,
            letters: LetterPairs::new(word, share)?,
            options: options.clone(),
        };
        let fitting = budget.bytes() / 2 / engine.options.threads() as u64 / BYTES_PER_START;
        let job_len = fitting.clamp(16, JOB_LEN) as usize;
        Ok(Self { document, pieces, indexes, job_len, buffers: Mutex::default() })
    }

    /// The part of `starts` that lies in a piece, and those of `periods` that a run from there may have.
    fn within(
        &self,
        piece: usize,
        starts: &Range<usize>,
        periods: &Range<usize>,
    ) -> [Range<usize>; 2] {
        let RunOptions { min_length, max_length, max_period, .. } = self.indexes.options;
        let range = self.pieces.ends().range(piece);
        let starts = starts.start.max(range.start)..starts.end.min(range.end);
        if range.len() < min_length.max(2) {
            return [starts, 0..0];
        }
        let rest = starts.start..range.end;
        // A run has more letters than its period.
        let letters = rest.len() - self.indexes.letters.holes.count(rest.clone());
        let longest = max_period.min(rest.len().min(max_length) / 2).min(letters);
        [starts, periods.start..periods.end.min(longest + 1)]
    }

    /// Whether Lyndon roots can find such runs of a piece, and are the faster method.
    fn suits_roots(&self, piece: usize, starts: &Range<usize>, periods: &Range<usize>) -> bool {
        let range = self.pieces.ends().range(piece);
        let read = starts.start..range.end.min(starts.end + 2 * periods.end);
        with_cells!(self.document.word(), cells => is_periodic(&cells[read], periods))
            && self.indexes.letters.holes.count(range) == 0
    }

    /// Adds the runs of a piece that start in `starts`, and have one of `periods`.
    fn find(
        &self,
        piece: usize,
        [starts, periods]: [Range<usize>; 2],
        by_roots: bool,
        runs: &mut Vec<Run>,
    ) -> Result<(), Error> {
        let (record, whole) = self.pieces.record(piece);
        let piece = Piece { range: self.pieces.ends().range(piece), record, origin: whole.start };
        let indexes = &self.indexes;
        with_cells!(self.document.word(), cells => match by_roots {
            true => Roots { indexes, cells, piece, starts, periods, runs }.run(),
            false => Sweep::new(indexes, cells, piece, starts, runs).run(periods),
        })
    }

    /// The least period that the jobs do not try.
    fn first_long_period(&self) -> usize {
        (self.job_len / PERIODS_PER_JOB).max(self.job_len.min(256)) + 1
    }

    /// The runs of the long periods, in order. Each of those periods goes through a whole piece.
    fn of_long_periods(&self, workers: usize) -> Result<Vec<Run>, Error> {
        let whole = 0..self.document.word().len();
        let long = self.first_long_period()..usize::MAX;
        let mut jobs = Vec::new();
        for piece in 0..self.pieces.count() {
            let [starts, mut rest] = self.within(piece, &whole, &long);
            let by_roots = self.suits_roots(piece, &starts, &rest);
            while !rest.is_empty() {
                let count = if by_roots { rest.len() } else { rest.start.min(self.job_len) };
                let periods = rest.start..rest.end.min(rest.start + count);
                rest.start = periods.end;
                push(&mut jobs, (piece, [starts.clone(), periods], by_roots))?;
            }
        }
        let work = |(piece, ranges, by_roots)| {
            let mut runs = Vec::new();
            [self.find(piece, ranges, by_roots, &mut runs).map(|()| keep_least_periods(runs))]
        };
        let mut all = Vec::new();
        threads::in_order(workers, jobs.into_iter(), work, |runs| append(&mut all, runs?))?;
        Ok(keep_least_periods(all))
    }

    /// The runs that start in `starts` of the word, with those among the `long` ones.
    fn starting_in(&self, starts: Range<usize>, long: &[Run]) -> Result<Vec<Run>, Error> {
        let records = self.document.records();
        let position = |run: &Run| records.range(run.record).start + run.start;
        let ends = self.pieces.ends();
        let buffers = || self.buffers.lock().unwrap_or_else(PoisonError::into_inner);
        let Buffers { mut runs, mut places } = buffers().pop().unwrap_or_default();
        runs.clear();
        for piece in ends.record_at(starts.start)..=ends.record_at(starts.end - 1) {
            let [starts, periods] = self.within(piece, &starts, &(1..self.first_long_period()));
            let by_roots = self.suits_roots(piece, &starts, &periods);
            self.find(piece, [starts, periods], by_roots, &mut runs)?;
        }
        let before = |end| long.partition_point(|run| position(run) < end);
        let long = &long[before(starts.start)..before(starts.end)];
        memory::reserve(&mut runs, long.len())?;
        runs.extend(long);
        let offset = |run: &Run| position(run) - starts.start;
        let mut sorted = counting_sort(&runs, starts.len(), offset, &mut places)?;
        buffers().push(Buffers { runs, places });
        sorted.dedup_by_key(|run| run.interval());
        let options = &self.indexes.options;
        sorted.retain(|run| {
            run.period >= options.min_period
                && run.end - run.start >= options.least_length(run.period)
        });
        Ok(sorted)
    }
}

/// Each interval once, in order.
fn keep_least_periods(mut runs: Vec<Run>) -> Vec<Run> {
    sort_mostly_sorted(&mut runs);
    runs.dedup_by_key(|run| run.interval());
    runs
}
