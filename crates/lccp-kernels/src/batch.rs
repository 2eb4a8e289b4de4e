//! Answering a batch in rounds, so that the cache misses of its queries overlap.

use lccp_core::{Cell, memory::prefetch, suffix_room};

use crate::{
    Kernel,
    kernel::{group::WideProbe, probe, probe_len},
};

/// The most queries in flight: their cache lines should stay in L1 from one round to the next.
pub const GROUP: usize = 64;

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

/// Some queries of a [`GROUP`], a bit for each.
///
/// A list would be written at places that depend on loads, and many CPUs hold up all later loads
/// until such a place is known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Members(pub(crate) u64);

impl DoubleEndedIterator for Members {
    #[inline(always)]
    fn next_back(&mut self) -> Option<usize> {
        let member = self.0.checked_ilog2()?;
        self.0 ^= 1 << member;
        Some(member as usize)
    }
}

impl Members {
    /// The first `count`, which is at most [`GROUP`].
    #[inline(always)]
    pub fn first(count: usize) -> Self {
        Self(!u64::MAX.unbounded_shl(count as u32))
    }

    /// The queries that have not ended.
    #[inline(always)]
    pub fn open(cursors: &[Cursor]) -> Self {
        Self(cursors.iter().rev().fold(0, |open, cursor| 2 * open + u64::from(!cursor.is_done())))
    }

    /// Adds `member` if `wanted`, without a branch.
    #[inline(always)]
    pub fn add_if(&mut self, member: usize, wanted: bool) {
        self.0 |= u64::from(wanted) << member;
    }

    /// Whether `member` is one.
    #[inline(always)]
    pub fn contains(self, member: usize) -> bool {
        self.0 >> member & 1 == 1
    }

    /// How many there are.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether there are none.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

impl std::ops::BitOr for Members {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Iterator for Members {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let member = (self.0 != 0).then(|| self.0.trailing_zeros() as usize % GROUP);
        self.0 &= self.0.wrapping_sub(1);
        member
    }
}

/// How many queries ahead of the probe the word is prefetched.
const AHEAD: usize = 32;

/// A pair, or a pair with a limit.
pub trait Query: Copy {
    /// `(i, j, limit)`.
    fn parts(self) -> (usize, usize, usize);
}

impl Query for (usize, usize) {
    #[inline(always)]
    fn parts(self) -> (usize, usize, usize) {
        (self.0, self.1, usize::MAX)
    }
}

impl Query for (usize, usize, usize) {
    #[inline(always)]
    fn parts(self) -> (usize, usize, usize) {
        self
    }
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

/// A query under way: the cells before `i` and `j` match, and `left` more may be compared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    /// The next position on one side.
    pub i: usize,
    /// The next position on the other.
    pub j: usize,
    /// The distance to the query's limit or the word's end, whichever is nearer.
    pub left: usize,
}

impl Cursor {
    /// The start of a query on a word of `len` symbols. Panics if a position is past the end.
    ///
    /// A suffix matches itself, so the two sides of a query that has not ended always differ.
    #[inline(always)]
    pub fn new(len: usize, i: usize, j: usize, limit: usize) -> Self {
        let left = suffix_room(len, i, j).min(limit);
        if i == j { Self { i: i + left, j: j + left, left: 0 } } else { Self { i, j, left } }
    }

    /// Moves over `cells` that match, or as many of them as are left.
    #[inline(always)]
    pub fn advance(&mut self, cells: usize) {
        let cells = cells.min(self.left);
        (self.i, self.j, self.left) = (self.i + cells, self.j + cells, self.left - cells);
    }

    /// Ends the query here.
    #[inline(always)]
    pub fn stop(&mut self) {
        self.left = 0;
    }

    /// Whether the query has ended.
    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.left == 0
    }

    /// Starts loading the `lines` cache lines at both positions.
    #[inline(always)]
    pub fn prefetch<C: Cell>(&self, cells: &[C], lines: usize) {
        for offset in (0..lines).map(|line| line * 64 / size_of::<C>()) {
            prefetch(cells, self.i + offset);
            prefetch(cells, self.j + offset);
        }
    }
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

/// What the last group's answers suggest of the next one's.
#[derive(Clone, Copy, Debug)]
pub struct Forecast {
    /// The cells that a scan will read, as far as it pays to load them ahead.
    pub cells: usize,
    /// The cells to scan before a jump; 0 if most answers will be long.
    pub before_jump: usize,
}

/// How a group of queries starts.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    /// With one vector, where most answers end.
    Probe,
    /// With so many cache lines. That at least doubles the misses, so it pays only while many
    /// answers pass one vector.
    Lines(usize),
    /// With no look at the word, while nearly all answers are long.
    Blind,
}

/// Answers a batch: all that it can by a probe, and the rest by `finish`, which must take each of
/// at most [`GROUP`] cursors to its end. That and this return the steps that they took.
///
/// An answer is long from `long` cells on.
#[inline(always)]
pub fn answer_all<C: Cell, Q: Query, const HOLES: bool>(
    (kernel, cells): (Kernel, &[C]),
    queries: &[Q],
    answers: &mut [usize],
    long: usize,
    mut finish: impl FnMut(&mut [Cursor], Forecast) -> u64,
) -> u64 {
    assert_eq!(queries.len(), answers.len(), "one answer for each query");
    let (mut open, mut cursors) = ([0; 2 * GROUP], [Cursor::default(); 2 * GROUP]);
    let line = 64 / size_of::<C>();
    let (mut start, mut forecast) = (Start::Probe, Forecast { cells: line, before_jump: long });
    let (mut next, mut steps) = (0, PROBE_STEPS * queries.len() as u64);
    while next < queries.len() {
        if start == Start::Blind {
            let group = next..queries.len().min(next + GROUP);
            let (cursors, answers) = (&mut cursors[..group.len()], &mut answers[group.clone()]);
            // No probe runs ahead, and the processor's own prefetching is lost among the jumps.
            for at in (group.start..group.end).step_by(2) {
                prefetch(queries, at + 2 * GROUP);
            }
            for (cursor, query) in cursors.iter_mut().zip(&queries[group.clone()]) {
                let (i, j, limit) = query.parts();
                *cursor = Cursor::new(cells.len(), i, j, limit);
            }
            steps += finish(cursors, forecast);
            let mut long_answers = 0;
            for ((answer, cursor), query) in
                answers.iter_mut().zip(cursors).zip(&queries[group.clone()])
            {
                *answer = cursor.i - query.parts().0;
                long_answers += usize::from(*answer >= long);
            }
            if 4 * long_answers < 3 * group.len() {
                start = Start::Probe;
            }
            next = group.end;
            continue;
        }
        // Gathers until enough queries are open to overlap. A wide probe is soon judged again.
        let (from, mut count) = (next, 0);
        while count <= GROUP / 2
            && next < queries.len()
            && (start == Start::Probe || next < from + 4 * GROUP)
        {
            let end = queries.len().min(next + GROUP);
            let (rest, group) = (&queries[next..], &mut answers[next..end]);
            let unsettled = match start {
                Start::Lines(lines) => {
                    let unsettled = kernel.run(WideProbe::<C, Q, HOLES> {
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
                let (i, j, limit) = queries[at].parts();
                let mut cursor = Cursor::new(cells.len(), i, j, limit);
                cursor.advance(answers[at]);
                (open[count], cursors[count]) = (at, cursor);
                count += 1;
            }
            next = end;
        }
        cursors[..count].chunks_mut(GROUP).for_each(|group| steps += finish(group, forecast));
        let (mut long_answers, mut open_cells) = (0, 0);
        for (&at, cursor) in open[..count].iter().zip(&cursors) {
            answers[at] = cursor.i - queries[at].parts().0;
            long_answers += usize::from(answers[at] >= long);
            open_cells += scanned::<C>(answers[at]);
        }

        let (mut past_probe, mut all_cells) = (count, open_cells);
        if let Start::Lines(_) = start {
            let answers = answers[from..next].iter();
            past_probe = answers.clone().filter(|&&answer| answer >= probe_len::<C>()).count();
            all_cells = answers.map(|&answer| scanned::<C>(answer)).sum();
        }
        // Answers of like length reach about a third past their mean.
        let lines = |cells: usize, count: usize| {
            ((cells * 4 / 3 / count.max(1) + 3 * line / 4) / line).clamp(1, 16)
        };
        start = match next - from {
            all if 4 * long_answers >= 3 * all => Start::Blind,
            all if 4 * past_probe > all => Start::Lines(lines(all_cells, all)),
            _ => Start::Probe,
        };
        let probed = if let Start::Lines(lines) = start { lines } else { 0 };
        forecast = Forecast {
            cells: lines(open_cells * 3 / 4, count).saturating_sub(probed).max(1) * line,
            before_jump: if 2 * long_answers > count {
                0
            } else {
                long.saturating_sub(probed * line)
            },
        };
    }
    steps
}

/// What an answer tells of the cells that a scan reads. A long one may owe its length to a block of
/// holes, or be left to a jump.
#[inline(always)]
fn scanned<C>(answer: usize) -> usize {
    if answer < 2048 / size_of::<C>() { answer } else { 0 }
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
