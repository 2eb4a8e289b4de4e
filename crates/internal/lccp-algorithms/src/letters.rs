//! Nucleotides and amino acids: their ambiguity codes and complements.

use lccp_core::Error;
use lccp_io::{Alphabet, Format, Rules};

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
    /// Letters are as in [`Nucleotides`](Self::Nucleotides), but match only themselves. On the
    /// other strand, `A` pairs with `T` and with `U`, unless the pattern has just one of those two.
    LiteralNucleotides,
    /// Letters are ASCII amino acids in either case. `B` matches `D` and `N`, `Z` matches `E` and
    /// `Q`, and `J` matches `I` and `L`. Other letters, and `* - . ? ~ =`, match themselves.
    AminoAcids,
}

impl Letters {
    /// How the letters of a word with this alphabet match in a search. If they are `literal`,
    /// ambiguity codes are ordinary letters.
    pub fn of(alphabet: Option<Alphabet>, literal: bool) -> Self {
        match alphabet {
            Some(Alphabet::Dna) if literal => Self::LiteralNucleotides,
            Some(Alphabet::Dna) => Self::Nucleotides,
            Some(Alphabet::Protein) if !literal => Self::AminoAcids,
            _ => Self::Plain,
        }
    }

    /// The letters with ambiguity codes for words that are read by these rules: amino acids if any is
    /// protein, and otherwise nucleotides. It is an error for integers.
    pub fn with_codes<'a>(rules: impl IntoIterator<Item = &'a Rules>) -> Result<Self, Error> {
        rules.into_iter().try_fold(Self::Nucleotides, |letters, rules| match rules.alphabet() {
            _ if rules.format() == Format::Ints => Err(Error::Invalid(
                "ambiguity codes need letters, but the word is read as ints".into(),
            )),
            Some(Alphabet::Protein) => Ok(Self::AminoAcids),
            _ => Ok(letters),
        })
    }

    pub(crate) fn are_nucleotides(self) -> bool {
        matches!(self, Self::Nucleotides | Self::LiteralNucleotides)
    }

    /// The one form of all the letters that mean the same as this one: in upper case, and with `T` for `U`.
    pub(crate) fn normal(self, letter: u32) -> u32 {
        match self.set_of(letter).map(|_| (letter as u8).to_ascii_uppercase()) {
            Some(b'U') if self == Self::Nucleotides => b'T'.into(),
            upper => upper.map_or(letter, u32::from),
        }
    }

    /// The letter as a group and a set within it. Two different letters match if they are of one
    /// group and their sets meet.
    pub(crate) fn set_of(self, letter: u32) -> Option<(u8, u8)> {
        match self {
            Self::Plain => None,
            Self::Nucleotides => nucleotide(letter).map(|entry| (0, entry.2)),
            Self::LiteralNucleotides => nucleotide(letter).map(|entry| (entry.0, 1)),
            Self::AminoAcids => amino_acid(letter).map(|code| (code >> 2, code & 3)),
        }
    }
}

/// Each nucleotide, its complement, and its set, with one bit for each base and each kind of gap.
const NUCLEOTIDES: [(u8, u8, u8); 18] = {
    let (a, c, g, t) = (1, 2, 4, 8);
    [
        (b'A', b'T', a),
        (b'C', b'G', c),
        (b'G', b'C', g),
        (b'T', b'A', t),
        (b'U', b'A', t),
        (b'R', b'Y', a | g),
        (b'Y', b'R', c | t),
        (b'S', b'S', c | g),
        (b'W', b'W', a | t),
        (b'K', b'M', g | t),
        (b'M', b'K', a | c),
        (b'B', b'V', c | g | t),
        (b'V', b'B', a | c | g),
        (b'D', b'H', a | g | t),
        (b'H', b'D', a | c | t),
        (b'N', b'N', a | c | g | t),
        (b'-', b'-', 16),
        (b'.', b'.', 32),
    ]
};

/// The set of a letter that is no nucleotide. It meets that of no pattern.
pub(crate) const FOREIGN: u8 = 64;

pub(crate) fn nucleotide(letter: u32) -> Option<(u8, u8, u8)> {
    let letter = u8::try_from(letter).ok()?.to_ascii_uppercase();
    NUCLEOTIDES.into_iter().find(|entry| entry.0 == letter)
}

/// The code that matches the literal nucleotides `T` and `U`.
pub(crate) const T_OR_U: u8 = 1 << 2 | 3;

/// The code of a literal nucleotide, in the form of [`amino_acid`]. `T` and `U` share a group.
pub(crate) fn literal_nucleotide(letter: u32) -> u8 {
    match nucleotide(letter).map(|entry| entry.0) {
        Some(b'T') => 1 << 2 | 1,
        Some(b'U') => 1 << 2 | 2,
        Some(other) => (other - b'-' + 4) << 2 | 1,
        None => NO_AMINO_ACID,
    }
}

pub(crate) fn complement(letter: u32) -> Option<u8> {
    nucleotide(letter).map(|entry| entry.1)
}

/// The complement of each letter, whose complement is that letter again. `A` pairs with `U` if
/// `letters` have that and no `T`. Otherwise `U` stays as it is, like any letter that is no nucleotide.
pub(crate) fn complement_for(
    letters: impl Iterator<Item = u32> + Clone,
) -> impl Fn(u32) -> u32 + Copy {
    let has = |base: u8| letters.clone().any(|letter| letter == base.into());
    let is_rna = has(b'U') && !has(b'T');
    move |letter| match complement(letter) {
        Some(b'T') if is_rna => b'U'.into(),
        Some(other) if is_rna || letter != b'U'.into() => other.into(),
        _ => letter,
    }
}

/// The two amino acids of each ambiguity code, and then the code.
pub(crate) const AMBIGUOUS: [[u8; 3]; 3] = [*b"DNB", *b"EQZ", *b"ILJ"];

/// The code of a letter that is no amino acid. It is alone in its group.
pub(crate) const NO_AMINO_ACID: u8 = 63 << 2 | 1;

/// The code of an amino acid: its group, and in the two lowest bits its set within that group.
/// Each of [`AMBIGUOUS`] is a group, and so is every other letter.
pub(crate) fn amino_acid(letter: u32) -> Option<u8> {
    let letter = u8::try_from(letter).ok()?.to_ascii_uppercase();
    let place = |letters: &[u8]| letters.iter().position(|&other| other == letter);
    let shared =
        AMBIGUOUS.iter().zip(1..).find_map(|(group, at)| Some(at << 2 | (place(group)? + 1)));
    let alone = || Some((4 + place(b"ACFGHKMOPRSTUVWXY*-.?~=")?) << 2 | 1);
    shared.or_else(alone).map(|code| code as u8)
}
