//! What counts as a hit.

use lccp_core::{Error, PartialWord};
use lccp_io::Rules;

use crate::letters::{Letters, amino_acid, complement};

/// What counts as a hit.
///
/// In a sequence, a hit that covers holes of the text needs evidence by default. The evidence is the
/// number of letters that match a letter, minus the number of mismatches. It must be at least half of
/// the number of letters in the pattern, and the other hits are only [counted](crate::Found::left_out).
/// [`with_max_holes`](Self::with_max_holes), [`with_min_letters`](Self::with_min_letters) and
/// `with_skip_in_holes(false)` each replace this rule.
///
/// A text is a sequence if it was read as FASTA or FASTQ, or if the [`Letters`] are not plain.
#[derive(Clone, Debug, Default)]
pub struct SearchOptions {
    letters: Option<Letters>,
    pub(super) mismatches: usize,
    pub(super) both_strands: bool,
    pub(super) max_holes: Option<usize>,
    pub(super) min_letters: Option<usize>,
    pub(super) skip_in_holes: Option<bool>,
}

impl SearchOptions {
    /// The occurrences without a mismatch, of plain letters.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets when two letters match.
    #[must_use]
    pub fn with_letters(self, letters: Letters) -> Self {
        Self { letters: Some(letters), ..self }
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
        Self { min_letters: Some(least), ..self }
    }

    /// Only [counts](crate::Found::left_out) the hits whose matched text is all holes.
    #[must_use]
    pub fn with_skip_in_holes(self, skip: bool) -> Self {
        Self { skip_in_holes: Some(skip), ..self }
    }

    /// Gives what is unset the default of `lccp search`, for a word that is read by `rules`. Ambiguity
    /// codes then match their letters, and the hits that lie wholly in holes are only counted.
    #[must_use]
    pub fn or_defaults_for(self, rules: &Rules) -> Self {
        Self {
            letters: self.letters.or(Some(Letters::of(rules.alphabet(), false))),
            skip_in_holes: self.skip_in_holes.or(Some(true)),
            ..self
        }
    }

    pub(super) fn letters(&self) -> Letters {
        self.letters.unwrap_or_default()
    }

    /// Whether a hit in a sequence needs evidence, because no option has replaced that rule.
    pub fn needs_evidence(&self) -> bool {
        self.max_holes.is_none() && self.min_letters.is_none() && self.skip_in_holes != Some(false)
    }

    /// An error if `pattern` is empty, or has a letter that its kind of [`Letters`] lacks.
    pub fn check(&self, pattern: &PartialWord) -> Result<(), Error> {
        pattern.verify()?;
        if pattern.is_empty() {
            return Err(Error::Invalid("a pattern must not be empty".into()));
        }
        let (code, kind): (fn(_) -> _, _) = match self.letters() {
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
