//! What counts as a maximal match, and one that is found.

use std::ops::Range;

use crate::{Letters, Strand};

/// The seed length, unless matches may be shorter.
const DEFAULT_SEED_LENGTH: usize = 32;

/// Which maximal matches to list.
#[derive(Clone, Debug)]
pub struct MatchOptions {
    pub(super) min_length: usize,
    pub(super) seed_length: usize,
    pub(super) both_strands: bool,
    pub(super) stop_at_holes: Option<usize>,
    pub(super) unique: bool,
    pub(super) letters: Letters,
}

impl MatchOptions {
    /// Those of at least this length, which is not 0, on the forward strand.
    pub fn new(min_length: usize) -> Self {
        Self {
            min_length,
            seed_length: min_length.min(DEFAULT_SEED_LENGTH),
            both_strands: false,
            stop_at_holes: None,
            unique: false,
            letters: Letters::Plain,
        }
    }

    /// Sets at how many consecutive positions both sides must be the same letter, somewhere in a
    /// match. This keeps a block of holes from matching everything. It is not 0, and the default is
    /// the least length or 32, whichever is less.
    #[must_use]
    pub fn with_seed_length(self, letters: usize) -> Self {
        Self { seed_length: letters, ..self }
    }

    /// Matches the reverse complement of the query too. The words must be read as nucleotides.
    #[must_use]
    pub fn with_both_strands(self, both: bool) -> Self {
        Self { both_strands: both, ..self }
    }

    /// Lets a block of so many holes or more end a match, as the end of a record does. It is not 0.
    ///
    /// The default is [`MIN_GAP`](crate::MIN_GAP) for FASTA and FASTQ. For other formats it is
    /// `usize::MAX`, which means never.
    #[must_use]
    pub fn with_stop_at_holes(self, holes: usize) -> Self {
        Self { stop_at_holes: Some(holes), ..self }
    }

    /// Keeps a match only if neither of its stretches lies within that of another match, on any strand.
    /// This needs a query.
    #[must_use]
    pub fn with_unique(self, unique: bool) -> Self {
        Self { unique, ..self }
    }

    /// Sets when two letters match. Those that mean the same, such as `U` and `T`, count as the same letter.
    /// An ambiguity code that matches another letter extends a match as a hole does, but is no part of a seed.
    #[must_use]
    pub fn with_letters(self, letters: Letters) -> Self {
        Self { letters, ..self }
    }
}

/// Two compatible stretches, each within one record, that cannot be extended on either side.
///
/// Records are numbered from 0. Positions are within them, and count forward on either strand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    /// The record and the start.
    pub(super) query: (usize, usize),
    pub(super) target: (usize, usize),
    pub(super) len: usize,
    pub(super) letters: usize,
    pub(super) strand: Strand,
}

impl Match {
    /// The record of the query, or for a repeat that of the earlier stretch.
    pub fn query_record(&self) -> usize {
        self.query.0
    }

    /// The stretch of that record.
    pub fn query_range(&self) -> Range<usize> {
        self.query.1..self.query.1 + self.len
    }

    /// The record of the target.
    pub fn target_record(&self) -> usize {
        self.target.0
    }

    /// The stretch of that record.
    pub fn target_range(&self) -> Range<usize> {
        self.target.1..self.target.1 + self.len
    }

    /// Whether the stretch of the query matches as it is, or as its reverse complement.
    pub fn strand(&self) -> Strand {
        self.strand
    }

    /// The positions at which both sides are the same letter. At all others there is a hole, or an ambiguity code.
    pub fn letters(&self) -> usize {
        self.letters
    }
}
