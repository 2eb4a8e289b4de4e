//! Where the records of a word end.

use std::{collections::TryReserveError, ops::Range};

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

/// Finds the record at a position in about constant time, with at most 16 bytes per record.
#[derive(Clone, Debug)]
pub struct RecordPages {
    /// The record at the start of each page of `1 << bits` positions.
    firsts: Vec<usize>,
    bits: u32,
}

impl RecordPages {
    /// The pages of these records; an error if memory runs out.
    pub fn new(RecordEnds { ends, len }: RecordEnds) -> Result<Self, TryReserveError> {
        let bits = (len / ends.len().max(1)).max(1).ilog2();
        let mut firsts = Vec::new();
        let pages = (len >> bits) + 2;
        let mut record = 0;
        firsts.try_reserve_exact(pages)?;
        for start in (0..pages).map(|page| page << bits) {
            record += ends[record..].iter().take_while(|&&end| end <= start).count();
            firsts.push(record);
        }
        Ok(Self { firsts, bits })
    }

    /// As [`RecordEnds::record_at`], for the records that these pages are of.
    #[inline(always)]
    pub fn record_at(&self, RecordEnds { ends, .. }: RecordEnds, position: usize) -> usize {
        if ends.len() <= 1 {
            return ends.iter().filter(|&&end| end <= position).count();
        }
        let (first, last) =
            (self.firsts[position >> self.bits], self.firsts[(position >> self.bits) + 1]);
        // Most pages hold at most two ends, and those take no branch on the position.
        if last - first <= 2 {
            let has_ended =
                |record| usize::from(ends.get(record).is_some_and(|&end| end <= position));
            return first + has_ended(first) + has_ended(first + 1);
        }
        first + ends[first..last].partition_point(|&end| end <= position)
    }

    /// The heap bytes held.
    pub fn heap_bytes(&self) -> usize {
        size_of_val(&self.firsts[..])
    }
}
