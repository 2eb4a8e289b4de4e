//! Answering a batch in rounds, so that the cache misses of its queries overlap.

use lccp_core::{Cell, memory::prefetch, suffix_room};

use crate::kernel::{probe, probe_len};

/// The most queries in flight: their cache lines should stay in L1 from one round to the next.
pub const GROUP: usize = 64;

/// The steps of a query that the probe answers, as
/// [`LccpIndex::lccp_counted_batch`](lccp_core::LccpIndex::lccp_counted_batch) counts them.
pub const PROBE_STEPS: u64 = 4;

/// The steps of one range minimum or table look-up, with its cache misses.
pub const JUMP_STEPS: u64 = 48;

/// The steps of a vector scan over so many cells.
#[inline(always)]
pub fn scan_steps<C>(cells: usize) -> u64 {
    (cells / (16 / size_of::<C>())) as u64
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

    /// Adds `member` if `wanted`, without a branch.
    #[inline(always)]
    pub fn add_if(&mut self, member: usize, wanted: bool) {
        self.0 |= u64::from(wanted) << member;
    }

    /// Whether there are none.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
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

/// How many cache lines ahead of the scans each side is prefetched.
pub const LINES_AHEAD: usize = 64;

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
    match probe::<C, HOLES, false>(cells, i, j) {
        Some(matched) if matched < probe_len::<C, false>() => matched.min(limit),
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
    /// The cache lines that a scan will read on each side, as far as it pays to load them ahead.
    pub lines: usize,
    /// Whether most answers will be long.
    pub long: bool,
}

/// Calls `scan` on each cursor, with the loads of later ones under way. `prepare` comes before those.
#[inline(always)]
pub fn scan_each<C: Cell>(
    cells: &[C],
    cursors: &mut [Cursor],
    lines: usize,
    prepare: impl Fn(&mut Cursor),
    mut scan: impl FnMut(&mut Cursor),
) {
    let lead = LINES_AHEAD / lines;
    for at in 0..cursors.len() + lead {
        if let Some(later) = cursors.get_mut(at) {
            prepare(later);
            later.prefetch(cells, lines);
        }
        if let Some(at) = at.checked_sub(lead) {
            scan(&mut cursors[at]);
        }
    }
}

/// Answers a batch: all that it can by the probe, and the rest by `finish`, which must take each of
/// at most [`GROUP`] cursors to its end. That and this return the steps that they took.
///
/// An answer is long from `long` cells on. While nearly all are, the probe is left out. While many
/// pass the narrow probe, the wide one is used.
#[inline(always)]
pub fn answer_all<C: Cell, Q: Query, const HOLES: bool>(
    cells: &[C],
    queries: &[Q],
    answers: &mut [usize],
    long: usize,
    mut finish: impl FnMut(&mut [Cursor], Forecast) -> u64,
) -> u64 {
    assert_eq!(queries.len(), answers.len(), "one answer for each query");
    let (mut open, mut cursors) = ([0; 2 * GROUP], [Cursor::default(); 2 * GROUP]);
    let (mut next, mut probing, mut forecast) = (0, true, Forecast { lines: 2, long: false });
    let (mut wide, mut steps) = (false, PROBE_STEPS * queries.len() as u64);
    while next < queries.len() {
        // Gathers until enough queries are open to overlap.
        let (from, mut count) = (next, 0);
        while count <= GROUP / 2 && next < queries.len() {
            let end = queries.len().min(next + GROUP);
            let (rest, group) = (&queries[next..], &mut answers[next..end]);
            let (unsettled, past_narrow) = match (probing, wide) {
                (true, false) => probe_all::<C, Q, HOLES, false>(cells, rest, group),
                (true, true) => probe_all::<C, Q, HOLES, true>(cells, rest, group),
                (false, _) => (Members::first(group.len()), group.len()),
            };
            wide = 4 * past_narrow > group.len();
            for at in unsettled.map(|member| next + member) {
                if !probing {
                    // No probe runs ahead, and the processor's own prefetching is lost among the jumps.
                    prefetch(queries, at + 2 * GROUP);
                }
                let (i, j, limit) = queries[at].parts();
                let mut cursor = Cursor::new(cells.len(), i, j, limit);
                cursor.advance(if probing { answers[at] } else { 0 });
                (open[count], cursors[count]) = (at, cursor);
                count += 1;
            }
            next = end;
        }
        cursors[..count].chunks_mut(GROUP).for_each(|group| steps += finish(group, forecast));
        let (mut long_answers, mut medium_cells) = (0, 0);
        for (&at, cursor) in open[..count].iter().zip(&cursors) {
            let answer = cursor.i - queries[at].parts().0;
            answers[at] = answer;
            long_answers += usize::from(answer >= long);
            // A longer one may owe its length to a block of holes, which is not read.
            medium_cells += if answer < 2048 / size_of::<C>() { answer } else { 0 };
        }
        let lines = 2 + medium_cells * size_of::<C>() / 64 / count.max(1);
        forecast = Forecast { lines: lines.min(16), long: 2 * long_answers > count };
        probing = 4 * long_answers < 3 * (next - from);
    }
    steps
}

/// Probes as many `queries` as there are `answers`, and gives those that go on, and how many got past
/// the narrow probe.
#[inline(always)]
fn probe_all<C: Cell, Q: Query, const HOLES: bool, const WIDE: bool>(
    cells: &[C],
    queries: &[Q],
    answers: &mut [usize],
) -> (Members, usize) {
    let len = probe_len::<C, WIDE>();
    let later = queries.get(AHEAD..).filter(|later| later.len() >= answers.len());
    let (mut unsettled, mut past_narrow) = (Members::default(), 0);
    let steps = answers.iter_mut().zip(queries).zip(later.unwrap_or(queries));
    for (member, ((answer, query), later)) in steps.enumerate() {
        for start in [later.parts().0, later.parts().1] {
            prefetch(cells, start);
            prefetch(cells, start.wrapping_add(len - 1));
        }
        let (i, j, limit) = query.parts();
        let probed = probe::<C, HOLES, WIDE>(cells, i, j);
        *answer = probed.unwrap_or(0).min(limit);
        unsettled.add_if(member, probed.is_none_or(|matched| matched == len));
        past_narrow += usize::from(WIDE && *answer >= probe_len::<C, false>());
    }
    (unsettled, if WIDE { past_narrow } else { unsettled.0.count_ones() as usize })
}
