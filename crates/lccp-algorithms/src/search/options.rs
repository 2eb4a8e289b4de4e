//! What counts as a hit.

use lccp_core::{Error, PartialWord};

use super::coding::{amino_acid, complement};

/// When two letters match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Letters {
    /// When they are equal.
    #[default]
    Plain,
    /// Letters are ASCII IUPAC codes in either case, and match when their sets of bases meet. `U`
    /// is `T`. The gaps `-` and `.` match themselves, and any other letter of a text only holes.
    Nucleotides,
    /// Letters are as in [`Nucleotides`](Self::Nucleotides), but match only themselves. The
    /// complement of `A` is `U` in a pattern that has `U` and no `T`.
    LiteralNucleotides,
    /// Letters are ASCII amino acids in either case. `B` matches `D` and `N`, `Z` matches `E` and
    /// `Q`, and `J` matches `I` and `L`. Other letters, and `* - . ? ~ =`, match themselves.
    AminoAcids,
}

impl Letters {
    pub(super) fn are_nucleotides(self) -> bool {
        matches!(self, Self::Nucleotides | Self::LiteralNucleotides)
    }
}

/// What counts as a hit.
#[derive(Clone, Debug, Default)]
pub struct SearchOptions {
    pub(super) letters: Letters,
    pub(super) mismatches: usize,
    pub(super) both_strands: bool,
    pub(super) max_holes: Option<usize>,
    pub(super) skip_in_holes: bool,
}

impl SearchOptions {
    /// Every occurrence without a mismatch, of plain letters.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets when two letters match.
    #[must_use]
    pub fn with_letters(mut self, letters: Letters) -> Self {
        self.letters = letters;
        self
    }

    /// Sets the most mismatches that a hit may have.
    #[must_use]
    pub fn with_mismatches(mut self, most: usize) -> Self {
        self.mismatches = most;
        self
    }

    /// Looks for the reverse complement of each pattern too. The letters must be nucleotides.
    #[must_use]
    pub fn with_both_strands(mut self, both: bool) -> Self {
        self.both_strands = both;
        self
    }

    /// Sets the most holes that the matched text may have.
    #[must_use]
    pub fn with_max_holes(mut self, most: usize) -> Self {
        self.max_holes = Some(most);
        self
    }

    /// Only [counts](crate::Found::left_out) the hits whose matched text is all holes.
    #[must_use]
    pub fn with_skip_in_holes(mut self, skip: bool) -> Self {
        self.skip_in_holes = skip;
        self
    }

    /// An error if `pattern` is empty, or has a letter that its kind of [`Letters`] lacks.
    pub fn check(&self, pattern: &PartialWord) -> Result<(), Error> {
        if pattern.is_empty() {
            return Err(Error::Invalid("a pattern must not be empty".into()));
        }
        let (code, kind): (fn(_) -> _, _) = match self.letters {
            Letters::Plain => return Ok(()),
            Letters::AminoAcids => (amino_acid, "an amino acid"),
            _ => (complement, "a nucleotide; the letters are ACGTU and the codes RYSWKMBDHVN"),
        };
        let Some(&letter) = pattern.letters().iter().find(|&&letter| code(letter).is_none()) else {
            return Ok(());
        };
        let shown = char::from_u32(letter).map_or_else(|| letter.to_string(), |c| format!("{c:?}"));
        Err(Error::Invalid(format!("{shown} is not {kind}")))
    }
}
