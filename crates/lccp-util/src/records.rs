//! Where the records of a word end.

use std::ops::Range;

/// The ends of records that lie end to end in a word. With no ends, the word is one record.
#[derive(Clone, Copy, Debug)]
pub struct RecordEnds<'a> {
    ends: &'a [usize],
    len: usize,
}

impl<'a> RecordEnds<'a> {
    /// `ends` are in order, and the last, if any, is the length `len` of the word.
    #[inline]
    pub fn new(ends: &'a [usize], len: usize) -> Self {
        Self { ends, len }
    }

    /// The positions of a record. The one after the last is the empty suffix of the word.
    #[inline]
    pub fn range(self, record: usize) -> Range<usize> {
        let start = record.checked_sub(1).map_or(0, |before| self.ends[before]);
        start..self.ends.get(record).copied().unwrap_or(self.len)
    }

    /// The number of the record that holds `position`.
    #[inline]
    pub fn record_at(self, position: usize) -> usize {
        self.ends.partition_point(|&end| end <= position)
    }

    /// What is left of the record at `position`, which is at most the length of the word.
    #[inline]
    pub fn room(self, position: usize) -> usize {
        self.ends.get(self.record_at(position)).unwrap_or(&self.len) - position
    }
}

/// Where the positions of a pair lie in the word that a backend has indexed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    /// Where the word of the second position starts: 0, unless it is joined to that of the first.
    pub second_start: usize,
    /// The length of the indexed word, if that is reversed so that queries go leftward.
    pub reversed_len: Option<usize>,
}

impl Layout {
    /// Where to ask for `position` of `record`, in the word of `side` 0 or 1, and the most that the
    /// record allows as an answer.
    #[inline(always)]
    pub fn place(self, side: usize, record: Range<usize>, position: usize) -> (usize, usize) {
        let joined = side * self.second_start + position;
        match self.reversed_len {
            None => (joined, record.end - position),
            Some(len) => (len - joined, position - record.start),
        }
    }
}
