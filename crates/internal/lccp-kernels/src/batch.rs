//! Answering a batch in rounds, so that the cache misses of its queries overlap.
//!
//! How a round starts, and how much it loads ahead, follows from the answers of the one before.

use lccp_core::memory::prefetch;

pub use crate::cursor::{Cursor, GROUP, Query, QueryMask};
use crate::{
    Scanner, Symbols,
    kernel::{self, group::WideProbe},
};

/// The steps of a query that the probe answers, as
/// [`LccpIndex::lccp_counted_batch`](lccp_core::LccpIndex::lccp_counted_batch) counts them.
pub const PROBE_STEPS: u64 = 4;

/// The steps of one range minimum or table look-up, with its cache misses.
pub const JUMP_STEPS: u64 = 48;

/// The steps of a vector scan over `count` cells like these.
#[inline(always)]
pub fn scan_steps<S: Symbols>(_: S, count: usize) -> u64 {
    (count / (S::LINE / 4)) as u64
}

/// Writes the three batch methods of `LccpIndex` for a type whose `answer_all` takes any [`Query`]
/// and returns its steps.
#[macro_export]
macro_rules! batch_methods {
    () => {
        fn lccp_batch(&self, pairs: &[(usize, usize)], answers: &mut [usize]) {
            self.answer_all(pairs, answers);
        }
        fn lccp_bounded_batch(&self, queries: &[(usize, usize, usize)], answers: &mut [usize]) {
            self.answer_all(queries, answers);
        }
        fn lccp_counted_batch(&self, all: &[(usize, usize, usize)], answers: &mut [usize]) -> u64 {
            self.answer_all(all, answers)
        }
    };
}

/// Answers one query: by the probe if it can, else by `finish`, which gives the final `i`.
#[inline(always)]
pub fn answer<S: Symbols, const HOLES: bool>(
    cells: S,
    i: usize,
    j: usize,
    limit: usize,
    finish: impl FnOnce(usize, usize, usize) -> usize,
) -> usize {
    match cells.probe::<HOLES>(i, j) {
        Some(matched) if matched < S::PROBE => matched.min(limit),
        probed => {
            let mut cursor = Cursor::new(cells.count(), i, j, limit);
            // With a constant here, the CPU can go on while the probe still waits for memory.
            cursor.advance(if probed.is_some() { S::PROBE } else { 0 });
            finish(cursor.i, cursor.j, cursor.left) - i
        }
    }
}

/// How many queries ahead of the probe the word is prefetched.
const AHEAD: usize = 32;

/// What the last round's answers suggest of the next one's.
#[derive(Clone, Copy, Debug)]
pub struct Forecast {
    /// The cells that a scan will read, as far as it pays to load them ahead.
    pub cells: usize,
    /// The cells to scan before a jump; 0 if most answers will be long.
    pub before_jump: usize,
}

/// How a round starts.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    /// With one vector, where most answers end.
    Probe,
    /// With so many cache lines. That at least doubles the misses, so it pays only while many
    /// answers pass one vector. It is none where a map of the gaps knows better what to read.
    Lines(usize),
    /// With a jump, while nearly all answers are long.
    Jump,
}

/// Answers a batch: all that it can by a probe, and the rest by `finish`, which must take each of
/// at most [`GROUP`] cursors to its end. That and this return the steps that they took.
///
/// An answer is long from `long` cells on.
#[inline(always)]
pub fn answer_all<S: Symbols, Q: Query, const HOLES: bool>(
    scan: &Scanner<HOLES>,
    cells: S,
    queries: &[Q],
    answers: &mut [usize],
    long: usize,
    mut finish: impl FnMut(&mut [Cursor], Forecast) -> u64,
) -> u64 {
    assert_eq!(queries.len(), answers.len(), "one answer for each query");
    let steps = PROBE_STEPS * queries.len() as u64;
    let mut batch = Batch { scan, cells, queries, answers, long, next: 0, steps };
    let mut open = Open { numbers: [0; _], cursors: [Cursor::default(); _] };
    let mut start = Start::Probe;
    let mut forecast = Forecast { cells: S::LINE, before_jump: long };
    while batch.next < queries.len() {
        let first = batch.next;
        let count = match start {
            Start::Jump => batch.open_group(&mut open),
            _ => batch.probe_groups(start, &mut open),
        };
        for group in open.cursors[..count].chunks_mut(GROUP) {
            batch.steps += finish(group, forecast);
        }
        if start == Start::Jump {
            let long_answers = batch.close_group(first, &open);
            start = if is_mostly_long(long_answers, count) { Start::Jump } else { Start::Probe };
        } else {
            let round = batch.close_probed(first, start, &open, count);
            start = round.next_start::<S>(scan.has_gaps());
            forecast = round.forecast::<S>(start, scan.has_gaps(), long);
        }
    }
    batch.steps
}

/// A batch in progress.
struct Batch<'a, S, Q, const HOLES: bool> {
    scan: &'a Scanner<HOLES>,
    cells: S,
    queries: &'a [Q],
    answers: &'a mut [usize],
    long: usize,
    /// The number of the first query that no round has taken.
    next: usize,
    steps: u64,
}

/// The queries of a round that the probe has left open.
struct Open {
    /// Their numbers in the batch.
    numbers: [usize; 2 * GROUP],
    cursors: [Cursor; 2 * GROUP],
}

impl<S: Symbols, Q: Query, const HOLES: bool> Batch<'_, S, Q, HOLES> {
    /// Opens the next group of queries without a probe, and returns their number.
    #[inline(always)]
    fn open_group(&mut self, open: &mut Open) -> usize {
        let rest = &self.queries[self.next..];
        let count = GROUP.min(rest.len());
        // No probe runs ahead, and the processor's own prefetching is lost among the jumps.
        (0..count).step_by(2).for_each(|at| prefetch(rest, at + 2 * GROUP));
        for (cursor, &query) in open.cursors[..count].iter_mut().zip(rest) {
            *cursor = cursor_of(self.cells, query);
        }
        self.next += count;
        count
    }

    /// Stores the answers of the group that starts at `first`, and returns how many are long.
    #[inline(always)]
    fn close_group(&mut self, first: usize, open: &Open) -> usize {
        let mut long_answers = 0;
        let answers = self.answers[first..self.next].iter_mut();
        for ((answer, cursor), query) in answers.zip(&open.cursors).zip(&self.queries[first..]) {
            *answer = cursor.i - query.parts().0;
            long_answers += usize::from(*answer >= self.long);
        }
        long_answers
    }

    /// Probes groups until enough queries are open to overlap their misses, and returns their number.
    #[inline(always)]
    fn probe_groups(&mut self, start: Start, open: &mut Open) -> usize {
        // A wide probe is costly, so its round is short and the choice is soon made again.
        let last = match start {
            Start::Probe => self.queries.len(),
            _ => self.queries.len().min(self.next + 4 * GROUP),
        };
        let mut count = 0;
        while count <= GROUP / 2 && self.next < last {
            let end = last.min(self.next + GROUP);
            for member in self.probe_group(start, end) {
                let number = self.next + member;
                open.numbers[count] = number;
                open.cursors[count] = cursor_of(self.cells, self.queries[number]);
                open.cursors[count].advance(self.answers[number]);
                count += 1;
            }
            self.next = end;
        }
        count
    }

    /// Sets each answer up to `end` to the length that its probe matches, and returns the open queries.
    #[inline(always)]
    fn probe_group(&mut self, start: Start, end: usize) -> QueryMask {
        let cells = self.cells;
        let queries = &self.queries[self.next..];
        let answers = &mut self.answers[self.next..end];
        match start {
            Start::Lines(0) => {
                answers.fill(0);
                QueryMask::first(answers.len())
            }
            Start::Lines(lines) => {
                let probe = WideProbe::<S, Q, HOLES> { cells, queries, answers, lines };
                let open = kernel::run(self.scan.kernel, probe);
                self.steps += scan_steps(cells, answers.iter().sum());
                open
            }
            // Codes need shifts by a variable count, which the later instruction sets do better.
            _ if S::IS_PACKED => {
                crate::vectorized!(self.scan.kernel, move || probe_all::<S, Q, HOLES>(
                    cells, queries, answers
                ))
            }
            _ => probe_all::<S, Q, HOLES>(cells, queries, answers),
        }
    }

    /// Stores the answers of the `count` open queries of the round that starts at `first`.
    #[inline(always)]
    fn close_probed(&mut self, first: usize, start: Start, open: &Open, count: usize) -> Round {
        let mut round = Round { queries: self.next - first, open: count, ..Round::default() };
        for (&number, cursor) in open.numbers[..count].iter().zip(&open.cursors) {
            let answer = cursor.i - self.queries[number].parts().0;
            self.answers[number] = answer;
            round.long_answers += usize::from(answer >= self.long);
            round.of_open.add::<S>(answer);
        }
        if start == Start::Probe {
            round.of_all = round.of_open;
        } else {
            self.answers[first..self.next].iter().for_each(|&answer| round.of_all.add::<S>(answer));
        }
        round
    }
}

/// The counts of a round that started with a probe.
#[derive(Default)]
struct Round {
    queries: usize,
    /// The queries that the probe left open.
    open: usize,
    long_answers: usize,
    of_open: Tally,
    of_all: Tally,
}

impl Round {
    #[inline(always)]
    fn next_start<S: Symbols>(&self, has_gaps: bool) -> Start {
        if is_mostly_long(self.long_answers, self.queries) {
            return Start::Jump;
        }
        if 4 * self.of_all.count <= self.queries {
            return Start::Probe;
        }
        // Answers of like length reach about a third past their mean.
        let lines = lines_of::<S>(self.of_all.cells * 4 / 3 / self.queries);
        Start::Lines(if has_gaps && lines > 1 { 0 } else { lines })
    }

    /// The forecast for a next round that starts with `start`.
    #[inline(always)]
    fn forecast<S: Symbols>(&self, start: Start, has_gaps: bool, long: usize) -> Forecast {
        let probed_lines = if let Start::Lines(lines) = start { lines } else { 0 };
        let mean_lines = lines_of::<S>(self.of_open.cells / self.open.max(1));
        let later_lines = if has_gaps { 2 } else { mean_lines.saturating_sub(probed_lines).max(1) };
        let before_jump = match 2 * self.long_answers > self.open {
            true => 0,
            false => long.saturating_sub(probed_lines * S::LINE),
        };
        Forecast { cells: later_lines * S::LINE, before_jump }
    }
}

#[inline(always)]
fn is_mostly_long(long_answers: usize, queries: usize) -> bool {
    4 * long_answers >= 3 * queries
}

/// The cache lines worth loading for so many cells.
#[inline(always)]
fn lines_of<S: Symbols>(cells: usize) -> usize {
    ((cells + 3 * S::LINE / 4) / S::LINE).clamp(1, 16)
}

#[inline(always)]
fn cursor_of<S: Symbols>(cells: S, query: impl Query) -> Cursor {
    let (i, j, limit) = query.parts();
    Cursor::new(cells.count(), i, j, limit)
}

/// The answers that pass the probe, and the cells that scans read for all.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: usize,
    cells: usize,
}

impl Tally {
    /// A long answer may owe its length to a block of holes, or be left to a jump.
    #[inline(always)]
    fn add<S: Symbols>(&mut self, answer: usize) {
        self.count += usize::from(answer >= S::PROBE);
        self.cells += if answer < 32 * S::LINE { answer } else { 0 };
    }
}

/// Probes as many `queries` as there are `answers`, and gives those that go on.
#[inline(always)]
fn probe_all<S: Symbols, Q: Query, const HOLES: bool>(
    cells: S,
    queries: &[Q],
    answers: &mut [usize],
) -> QueryMask {
    let len = S::PROBE;
    let mut unsettled = QueryMask::default();
    let later = queries.get(AHEAD..).filter(|later| later.len() >= answers.len());
    let steps = answers.iter_mut().zip(queries).zip(later.unwrap_or(queries));
    for (member, ((answer, query), later)) in steps.enumerate() {
        for start in [later.parts().0, later.parts().1] {
            cells.prefetch(start);
            cells.prefetch(start.wrapping_add(len - 1));
        }
        let (i, j, limit) = query.parts();
        let probed = cells.probe::<HOLES>(i, j);
        *answer = probed.unwrap_or(0).min(limit);
        unsettled.add_if(member, probed.is_none_or(|matched| matched == len));
    }
    unsettled
}
