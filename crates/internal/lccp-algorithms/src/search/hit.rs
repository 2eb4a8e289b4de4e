//! What a search finds.

use std::ops::Range;

/// Whether a pattern matches as it is given, or as its reverse complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// As it is given: `+`.
    Forward,
    /// As its reverse complement: `-`.
    Reverse,
}

/// One occurrence. Hits are ordered by record, start, pattern and strand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hit {
    pub(crate) record: usize,
    pub(super) start: usize,
    pub(super) pattern: usize,
    pub(super) strand: Strand,
    pub(super) len: usize,
    pub(super) mismatches: usize,
    pub(super) holes: usize,
}

impl Hit {
    /// The number of the record, from 0.
    pub fn record(&self) -> usize {
        self.record
    }

    /// The matched positions within the record, counted forward on either strand.
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.len
    }

    /// The number of the pattern, from 0.
    pub fn pattern(&self) -> usize {
        self.pattern
    }

    /// The strand.
    pub fn strand(&self) -> Strand {
        self.strand
    }

    /// The letters of the pattern that do not match.
    pub fn mismatches(&self) -> usize {
        self.mismatches
    }

    /// The holes in the matched text.
    pub fn holes(&self) -> usize {
        self.holes
    }
}

/// The outcome of a search, or of a part of one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Found {
    pub(crate) hits: Vec<Hit>,
    pub(super) left_out: u64,
}

impl Found {
    /// The hits, in order.
    pub fn hits(&self) -> &[Hit] {
        &self.hits
    }

    /// How many hits were left out because they lack [evidence](crate::SearchOptions) or lie
    /// [wholly in holes](crate::SearchOptions::with_skip_in_holes).
    pub fn left_out(&self) -> u64 {
        self.left_out
    }
}
