//! Answering a batch in rounds, so that the cache misses of its queries overlap.
//!
//! How a round starts, and how much it loads ahead, follows from the answers of the one before.

use lccp_core::{Cell, memory::prefetch};

pub use crate::cursor::{Cursor, GROUP, Members, Query};
use crate::{
    Scanner,
    kernel::{group::WideProbe, probe, probe_len},
};

/// The steps of a query that the probe answers, as
/// [`LccpIndex::lccp_counted_batch`](lccp_core::LccpIndex::lccp_counted_batch) counts them.
pub const PROBE_STEPS: u64 = 4;

/// The steps of one range minimum or table look-up, with its cache misses.
pub const JUMP_STEPS: u64 = 48;

/// The steps of a vector scan over `count` cells like these.
#[inline(always)]
pub fn scan_steps<C>(_: &[C], count: usize) -> u64 {
    (count / (16 / size_of::<C>())) as u64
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
pub fn answer<C: Cell, const HOLES: bool>(
    cells: &[C],
    (i, j, limit): (usize, usize, usize),
    finish: impl FnOnce(usize, usize, usize) -> usize,
) -> usize {
    match probe::<C, HOLES>(cells, i, j) {
        Some(matched) if matched < probe_len::<C>() => matched.min(limit),
        probed => {
            let mut cursor = Cursor::new(cells.len(), i, j, limit);
            cursor.advance(probed.unwrap_or(0));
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
pub fn answer_all<C: Cell, Q: Query, const HOLES: bool>(
    (scan, cells): (&Scanner<HOLES>, &[C]),
    queries: &[Q],
    answers: &mut [usize],
    long: usize,
    mut finish: impl FnMut(&mut [Cursor], Forecast) -> u64,
) -> u64 {
    assert_eq!(queries.len(), answers.len(), "one answer for each query");
    let (mut open, mut cursors) = ([0; 2 * GROUP], [Cursor::default(); 2 * GROUP]);
    let mut forecast = Forecast { cells: line::<C>(), before_jump: long };
    let (mut start, mut next, mut steps) = (Start::Probe, 0, PROBE_STEPS * queries.len() as u64);
    while next < queries.len() {
        if start == Start::Jump {
            let (rest, len) = (&queries[next..], GROUP.min(queries.len() - next));
            let (cursors, answers) = (&mut cursors[..len], &mut answers[next..][..len]);
            // No probe runs ahead, and the processor's own prefetching is lost among the jumps.
            (0..len).step_by(2).for_each(|at| prefetch(rest, at + 2 * GROUP));
            cursors
                .iter_mut()
                .zip(rest)
                .for_each(|(cursor, &query)| *cursor = cursor_of(cells, query));
            steps += finish(cursors, forecast);
            let mut long_answers = 0;
            for ((answer, cursor), query) in answers.iter_mut().zip(cursors).zip(rest) {
                *answer = cursor.i - query.parts().0;
                long_answers += usize::from(*answer >= long);
            }
            (start, next) =
                (if 4 * long_answers < 3 * len { Start::Probe } else { start }, next + len);
            continue;
        }

        // Gathers until enough queries are open to overlap. A wide probe is soon judged again.
        let (from, mut count) = (next, 0);
        let last =
            if start == Start::Probe { queries.len() } else { queries.len().min(from + 4 * GROUP) };
        while count <= GROUP / 2 && next < last {
            let end = last.min(next + GROUP);
            let (rest, group) = (&queries[next..], &mut answers[next..end]);
            let unsettled = match start {
                Start::Lines(0) => {
                    group.fill(0);
                    Members::first(group.len())
                }
                Start::Lines(lines) => {
                    let unsettled = scan.kernel.run(WideProbe::<C, Q, HOLES> {
                        cells,
                        queries: rest,
                        answers: group,
                        lines,
                    });
                    steps += scan_steps(cells, group.iter().sum());
                    unsettled
                }
                _ => probe_all::<C, Q, HOLES>(cells, rest, group),
            };
            for at in unsettled.map(|member| next + member) {
                (open[count], cursors[count]) = (at, cursor_of(cells, queries[at]));
                cursors[count].advance(answers[at]);
                count += 1;
            }
            next = end;
        }
        cursors[..count].chunks_mut(GROUP).for_each(|group| steps += finish(group, forecast));
        let (mut past_first, mut long_answers) = (Tally::default(), 0);
        for (&at, cursor) in open[..count].iter().zip(&cursors) {
            answers[at] = cursor.i - queries[at].parts().0;
            long_answers += usize::from(answers[at] >= long);
            past_first.add::<C>(answers[at]);
        }
        let mut past_probe = past_first;
        if start != Start::Probe {
            past_probe = Tally::default();
            answers[from..next].iter().for_each(|&answer| past_probe.add::<C>(answer));
        }

        // Answers of like length reach about a third past their mean.
        let lines = lines_of::<C>(past_probe.cells * 4 / 3 / (next - from));
        start = match next - from {
            all if 4 * long_answers >= 3 * all => Start::Jump,
            all if 4 * past_probe.count <= all => Start::Probe,
            _ => Start::Lines(if scan.has_gaps() && lines > 1 { 0 } else { lines }),
        };
        let probed = if let Start::Lines(lines) = start { lines } else { 0 };
        let later = if scan.has_gaps() {
            2
        } else {
            lines_of::<C>(past_first.cells / count.max(1)).saturating_sub(probed)
        };
        let before_jump = long.saturating_sub(probed * line::<C>());
        forecast = Forecast {
            cells: later.max(1) * line::<C>(),
            before_jump: if 2 * long_answers > count { 0 } else { before_jump },
        };
    }
    steps
}

/// The cells of a cache line.
const fn line<C>() -> usize {
    64 / size_of::<C>()
}

/// The cache lines worth loading for so many cells.
#[inline(always)]
fn lines_of<C>(cells: usize) -> usize {
    ((cells + 3 * line::<C>() / 4) / line::<C>()).clamp(1, 16)
}

#[inline(always)]
fn cursor_of<C>(cells: &[C], query: impl Query) -> Cursor {
    let (i, j, limit) = query.parts();
    Cursor::new(cells.len(), i, j, limit)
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
    fn add<C>(&mut self, answer: usize) {
        self.count += usize::from(answer >= probe_len::<C>());
        self.cells += if answer < 32 * line::<C>() { answer } else { 0 };
    }
}

/// Probes as many `queries` as there are `answers`, and gives those that go on.
#[inline(always)]
fn probe_all<C: Cell, Q: Query, const HOLES: bool>(
    cells: &[C],
    queries: &[Q],
    answers: &mut [usize],
) -> Members {
    let (len, mut unsettled) = (probe_len::<C>(), Members::default());
    let later = queries.get(AHEAD..).filter(|later| later.len() >= answers.len());
    let steps = answers.iter_mut().zip(queries).zip(later.unwrap_or(queries));
    for (member, ((answer, query), later)) in steps.enumerate() {
        for start in [later.parts().0, later.parts().1] {
            prefetch(cells, start);
            prefetch(cells, start.wrapping_add(len - 1));
        }
        let (i, j, limit) = query.parts();
        let probed = probe::<C, HOLES>(cells, i, j);
        *answer = probed.unwrap_or(0).min(limit);
        unsettled.add_if(member, probed.is_none_or(|matched| matched == len));
    }
    unsettled
}
