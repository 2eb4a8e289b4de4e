//! Which runs to list, and one that is found.

use std::ops::Range;

/// Bounds on the runs to list. They apply to the least period of a run, so a bound never changes
/// the period that is given.
#[derive(Clone, Debug)]
pub struct RunOptions {
    pub(super) min_period: usize,
    pub(super) max_period: usize,
    pub(super) min_length: usize,
    pub(super) max_length: usize,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self { min_period: 0, max_period: usize::MAX, min_length: 0, max_length: usize::MAX }
    }
}

impl RunOptions {
    /// All runs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the least period.
    #[must_use]
    pub fn with_min_period(self, period: usize) -> Self {
        Self { min_period: period, ..self }
    }

    /// Sets the greatest period.
    #[must_use]
    pub fn with_max_period(self, period: usize) -> Self {
        Self { max_period: period, ..self }
    }

    /// Sets the least length.
    #[must_use]
    pub fn with_min_length(self, length: usize) -> Self {
        Self { min_length: length, ..self }
    }

    /// Sets the greatest length.
    #[must_use]
    pub fn with_max_length(self, length: usize) -> Self {
        Self { max_length: length, ..self }
    }
}

/// A maximal interval of one record with a weak period p, in which at least p of the pairs
/// (x, x + p) are the same letter. Runs are ordered by record, start and end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Run {
    pub(super) record: usize,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) period: usize,
}

impl Run {
    /// The number of the record, from 0.
    pub fn record(&self) -> usize {
        self.record
    }

    /// The positions within the record.
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The least period for which the interval is a run.
    pub fn period(&self) -> usize {
        self.period
    }
}
