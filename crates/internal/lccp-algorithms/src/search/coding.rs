//! The codes in which patterns and text are compared. Code 0 is the hole.

use std::{collections::HashMap, marker::PhantomData};

use lccp_core::{Cell, Error, PartialWord, Symbol};
use lccp_kernels::convolution::Convolver;

use super::hit::Strand;
use crate::{
    collect::collect,
    letters::{
        AMBIGUOUS, FOREIGN, Letters, NO_AMINO_ACID, T_OR_U, amino_acid, complement,
        literal_nucleotide, nucleotide,
    },
};

/// The code of each letter.
pub(super) struct Coding {
    letters: Letters,
    /// For plain letters, those of the patterns, numbered from 1. All others share the next code.
    ranks: HashMap<u32, u32>,
}

impl Coding {
    pub(super) fn new(patterns: &[PartialWord], letters: Letters) -> Self {
        let mut ranks = HashMap::new();
        if letters == Letters::Plain {
            for &letter in patterns.iter().flat_map(PartialWord::letters) {
                let next = ranks.len() as u32 + 1;
                ranks.entry(letter).or_insert(next);
            }
        }
        Self { letters, ranks }
    }

    pub(super) fn fits_a_byte(&self) -> bool {
        self.ranks.len() < usize::from(u8::MAX)
    }

    /// No code is this or more, and each less is one that the rule can hold.
    pub(super) fn code_count(&self) -> usize {
        if self.letters == Letters::Plain { self.ranks.len() + 2 } else { 256 }
    }

    pub(super) fn code(&self, symbol: Symbol) -> u32 {
        let Some(letter) = symbol else { return 0 };
        match self.letters {
            Letters::Plain => {
                self.ranks.get(&letter).map_or(self.ranks.len() as u32 + 1, |&rank| rank)
            }
            Letters::Nucleotides => nucleotide(letter).map_or(FOREIGN, |entry| entry.2).into(),
            Letters::AminoAcids => amino_acid(letter).unwrap_or(NO_AMINO_ACID).into(),
            Letters::LiteralNucleotides => literal_nucleotide(letter).into(),
        }
    }

    /// Whether a pattern of literal nucleotides has `A`, and does not show whether that pairs with `T`
    /// or with `U`. It then pairs with both.
    pub(super) fn is_dna_or_rna(&self, pattern: &PartialWord) -> bool {
        self.letters == Letters::LiteralNucleotides
            && has_base(pattern, b'A')
            && has_base(pattern, b'T') == has_base(pattern, b'U')
    }

    /// The codes of a checked pattern, or of its reverse complement.
    pub(super) fn pattern<R: Rule>(
        &self,
        pattern: &PartialWord,
        strand: Strand,
    ) -> Result<Vec<R::Code>, Error> {
        let code_on_strand = |&letter: &u32| match complement(letter) {
            _ if strand == Strand::Forward => self.code(Some(letter)),
            Some(b'T') if self.is_dna_or_rna(pattern) => T_OR_U.into(),
            Some(b'T') if has_base(pattern, b'U') => self.code(Some(b'U'.into())),
            other => self.code(Some(other.map_or(letter, u32::from))),
        };
        let codes_of_cells = [0].into_iter().chain(pattern.letters().iter().map(code_on_strand));
        let code_of: Vec<R::Code> = codes_of_cells.map(R::narrow).collect();
        let codes = (0..pattern.len()).map(|position| code_of[pattern.cell(position) as usize]);
        if strand == Strand::Reverse { collect(codes.rev()) } else { collect(codes) }
    }
}

fn has_base(pattern: &PartialWord, base: u8) -> bool {
    pattern.letters().iter().any(|&letter| nucleotide(letter).is_some_and(|entry| entry.0 == base))
}

/// When codes match. The inner loops are compiled once for each rule.
pub(super) trait Rule: Send + Sync + 'static {
    type Code: Cell + TryFrom<u32>;

    /// Whether two codes can match though they differ and neither is a hole.
    const HAS_SETS: bool;

    /// Whether `cell` of the text fails to match `letter`, which is no hole.
    fn conflict(cell: Self::Code, letter: Self::Code) -> bool;

    /// Whether two such codes match only if they are equal.
    fn is_definite(code: Self::Code) -> bool;

    /// The mismatches at each start, by convolution.
    fn convolve(
        convolver: Convolver,
        text: &[Self::Code],
        pattern: &[Self::Code],
    ) -> Result<Vec<u32>, Error>;

    fn narrow(code: u32) -> Self::Code {
        Self::Code::try_from(code).ok().expect("the rule was chosen to hold every code")
    }
}

/// Letters match if they are equal.
pub(super) struct Equal<C>(PhantomData<C>);

impl<C: Cell + TryFrom<u32>> Rule for Equal<C> {
    type Code = C;
    const HAS_SETS: bool = false;

    #[inline(always)]
    fn conflict(cell: C, letter: C) -> bool {
        (cell != C::HOLE) & (cell != letter)
    }

    #[inline(always)]
    fn is_definite(code: C) -> bool {
        code != C::HOLE
    }

    fn convolve(convolver: Convolver, text: &[C], pattern: &[C]) -> Result<Vec<u32>, Error> {
        convolver.mismatch_counts(text, pattern)
    }
}

/// Letters are sets of bases, one bit for each, and match if their sets meet.
pub(super) struct Iupac;

impl Rule for Iupac {
    type Code = u8;
    const HAS_SETS: bool = true;

    #[inline(always)]
    fn conflict(cell: u8, letter: u8) -> bool {
        (cell != 0) & (cell & letter == 0)
    }

    #[inline(always)]
    fn is_definite(code: u8) -> bool {
        (code != 0) & (code & code.wrapping_sub(1) == 0)
    }

    fn convolve(convolver: Convolver, text: &[u8], pattern: &[u8]) -> Result<Vec<u32>, Error> {
        convolver.disjoint_counts(text, pattern)
    }
}

/// Letters have the codes of [`amino_acid`] or [`literal_nucleotide`], and match if their sets meet
/// within one group.
pub(super) struct Grouped;

impl Rule for Grouped {
    type Code = u8;
    const HAS_SETS: bool = true;

    #[inline(always)]
    fn conflict(cell: u8, letter: u8) -> bool {
        // The bits of the set that cannot keep `cell` from meeting `letter`.
        let ignored = if letter & 3 == 3 { 3 } else { !letter & 3 };
        (cell != 0) & (cell | ignored != letter | ignored)
    }

    #[inline(always)]
    fn is_definite(code: u8) -> bool {
        (code != 0) & (code & 3 != 3)
    }

    /// Counts the pairs of different groups, and then those of each group whose sets do not meet.
    fn convolve(convolver: Convolver, text: &[u8], pattern: &[u8]) -> Result<Vec<u32>, Error> {
        let mapped = |map: &dyn Fn(&u8) -> u8| {
            Ok::<_, Error>([collect(text.iter().map(map))?, collect(pattern.iter().map(map))?])
        };
        let [text, pattern] = mapped(&|code| code >> 2)?;
        let mut counts = convolver.mismatch_counts(&text, &pattern)?;
        for group in 1..=AMBIGUOUS.len() as u8 {
            let [text, pattern] = mapped(&|code| if code >> 2 == group { code & 3 } else { 0 })?;
            let more = convolver.disjoint_counts(&text, &pattern)?;
            counts.iter_mut().zip(more).for_each(|(count, more)| *count += more);
        }
        Ok(counts)
    }
}
