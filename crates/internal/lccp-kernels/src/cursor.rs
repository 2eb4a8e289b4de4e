//! Queries under way, alone and in groups.

use lccp_core::suffix_room;

use crate::Symbols;

/// The most queries in flight: their cache lines should stay in L1 from one round to the next.
pub const GROUP: usize = 64;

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
    pub fn prefetch<S: Symbols>(&self, cells: S, lines: usize) {
        for offset in (0..lines).map(|line| line * S::LINE) {
            cells.prefetch(self.i + offset);
            cells.prefetch(self.j + offset);
        }
    }
}

/// Some queries of a [`GROUP`], a bit for each.
///
/// A list would be written at places that depend on loads, and many CPUs hold up all later loads
/// until such a place is known.
#[derive(Clone, Copy, Debug, Default)]
pub struct QueryMask(pub(crate) u64);

impl DoubleEndedIterator for QueryMask {
    #[inline(always)]
    fn next_back(&mut self) -> Option<usize> {
        let member = self.0.checked_ilog2()?;
        self.0 ^= 1 << member;
        Some(member as usize)
    }
}

impl QueryMask {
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

    /// A bit for each, from the lowest.
    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0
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

impl std::ops::BitOr for QueryMask {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Iterator for QueryMask {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let member = (self.0 != 0).then(|| self.0.trailing_zeros() as usize % GROUP);
        self.0 &= self.0.wrapping_sub(1);
        member
    }
}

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
