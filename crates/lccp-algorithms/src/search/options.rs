//! What counts as a hit.

use lccp_core::{Error, PartialWord};

use crate::letters::{Letters, amino_acid, complement};

/// What counts as a hit.
#[derive(Clone, Debug, Default)]
pub struct SearchOptions {
    pub(super) letters: Letters,
    pub(super) mismatches: usize,
    pub(super) both_strands: bool,
    pub(super) max_holes: Option<usize>,
    pub(super) min_letters: usize,
    pub(super) skip_in_holes: bool,
}

impl SearchOptions {
    /// Every occurrence without a mismatch, of plain letters.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets when two letters match.
    #[must_use]
    pub fn with_letters(self, letters: Letters) -> Self {
        Self { letters, ..self }
    }

    /// Sets the most mismatches that a hit may have.
    #[must_use]
    pub fn with_mismatches(self, most: usize) -> Self {
        Self { mismatches: most, ..self }
    }

    /// Looks for the reverse complement of each pattern too. The letters must be nucleotides.
    #[must_use]
    pub fn with_both_strands(self, both: bool) -> Self {
        Self { both_strands: both, ..self }
    }

    /// Sets the most holes that the matched text may have.
    #[must_use]
    pub fn with_max_holes(self, most: usize) -> Self {
        Self { max_holes: Some(most), ..self }
    }

    /// Sets at how many positions of a hit, at least, both sides must have letters that match.
    #[must_use]
    pub fn with_min_letters(self, least: usize) -> Self {
        Self { min_letters: least, ..self }
    }

    /// Only [counts](crate::Found::left_out) the hits whose matched text is all holes.
    #[must_use]
    pub fn with_skip_in_holes(self, skip: bool) -> Self {
        Self { skip_in_holes: skip, ..self }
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
