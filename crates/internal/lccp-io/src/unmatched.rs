//! Warnings about symbols that people would expect to match, and that do not.

use lccp_core::PartialWord;

use crate::{Alphabet, Document, Format, Rules, detect, error::quoted};

const NUCLEOTIDE_CODES: &[u8] = b"RYSWKMBDHV";
const AMINO_ACID_CODES: &[u8] = b"BZJ";

impl Document {
    /// Warnings for comparing this word with `other`, which may be this word itself. `with_codes`
    /// says that ambiguity codes are in use, by which `U` also matches `T`.
    ///
    /// This does not read the symbols of a saved word.
    pub fn warnings_with(&self, other: &Self, with_codes: bool) -> Vec<String> {
        let difference = difference(self, other, ["first", "second"])
            .or_else(|| difference(other, self, ["second", "first"]));
        if let Some(difference) = difference {
            return vec![format!("the two words are read by different rules: {difference}")];
        }
        if with_codes {
            return Vec::new();
        }
        self.literal_letters(other, |_| "turn on the option iupac to let them match".into())
    }

    /// As [`warnings_with`](Self::warnings_with) this word itself, for a task that cannot use
    /// ambiguity codes.
    pub fn letter_warnings(&self) -> Vec<String> {
        let holes = self.rules.holes_as_given();
        self.literal_letters(self, |codes| {
            format!("set the holes to \"{holes}{codes}\" to make holes of them")
        })
    }

    /// Warnings for searching this word for `patterns`, if it is a sequence that is read as text.
    pub fn pattern_warnings(&self, patterns: &[PartialWord]) -> Vec<String> {
        let is_letter = |letter| u8::try_from(letter).is_ok_and(|byte| byte.is_ascii_alphabetic());
        if self.rules.is_format_given
            || !matches!(self.rules.format(), Format::Text | Format::Bytes)
            || self.has(|letter| !is_letter(letter) && letter != b'\n'.into())
        {
            return Vec::new();
        }
        let start = self.word.symbols().take(detect::SAMPLE).flatten();
        let start = Vec::from_iter(start.map(|letter| (letter as u8).to_ascii_uppercase()));
        let is_dna = detect::is_dna(&start);
        let would_match = |&letter: &u8| {
            let upper = letter.to_ascii_uppercase();
            let partners: &[u8] = match upper {
                b'T' | b'U' if is_dna => b"TtUu",
                _ if is_dna && (upper == b'N' || NUCLEOTIDE_CODES.contains(&upper)) => {
                    b"ACGTUacgtu"
                }
                _ => &[upper, letter.to_ascii_lowercase()],
            };
            self.letters_among(partners).iter().any(|&partner| partner != letter)
                && (is_dna || self.letters_among(&[letter]).is_empty())
        };
        let mut is_used = [false; 128];
        let letters = patterns.iter().flat_map(PartialWord::letters);
        letters.filter(|&&letter| is_letter(letter)).for_each(|&l| is_used[l as usize] = true);
        let letter = (0..128).filter(|&letter| is_used[usize::from(letter)]).find(would_match);
        Vec::from_iter(letter.map(|letter| {
            format!(
                "the word has no FASTA header on line 1 and is read as {0}, so the letter {1:?} of \
                 a pattern matches only itself, in the same case; give the word as FASTA, or set the \
                 format to \"{0}\"",
                self.rules.format(),
                char::from(letter)
            )
        }))
    }

    /// The warnings about [`likely_holes`](detect::likely_holes) for a saved index, which are those of
    /// the file that it was saved from. They do not read the word.
    pub(crate) fn likely_hole_warnings(&self) -> Vec<String> {
        let rules = &self.rules;
        let has_default_holes = Rules::new(rules.format(), rules.alphabet(), None)
            .is_ok_and(|default| default.holes() == rules.holes());
        if !rules.format().is_sequence() || !has_default_holes {
            return Vec::new();
        }
        let warning = |letter| {
            let warning = detect::letter_warning(letter, &rules.holes_as_given());
            format!("{warning} (for other holes, save the index again from its sequence)")
        };
        self.letters_among(detect::likely_holes(rules.alphabet()))
            .into_iter()
            .map(warning)
            .collect()
    }

    /// The warnings about ambiguity codes in this word and `other`, and about `T` against `U`.
    fn literal_letters(&self, other: &Self, advice: impl Fn(&str) -> String) -> Vec<String> {
        let Some(alphabet) = self.rules.alphabet().or(other.rules.alphabet()) else {
            return Vec::new();
        };
        let mut warnings = Vec::new();
        let has_t_and_u = |a: &Self, b: &Self| {
            a.has(|letter| letter == b'T'.into()) && b.has(|letter| letter == b'U'.into())
        };
        if alphabet == Alphabet::Dna && (has_t_and_u(self, other) || has_t_and_u(other, self)) {
            warnings.push(
                "the input has both T and U, which are different letters here; replace U by T, as \
                 `seqkit seq --rna2dna` does"
                    .into(),
            );
        }
        let known = if alphabet == Alphabet::Dna { NUCLEOTIDE_CODES } else { AMINO_ACID_CODES };
        let mut codes = [self.letters_among(known), other.letters_among(known)].concat();
        codes.sort_unstable();
        codes.dedup();
        if !codes.is_empty() {
            let codes = String::from_utf8_lossy(&codes);
            warnings.push(format!(
                "the input has ambiguity codes ({codes}), which match only themselves here; {}",
                advice(&codes)
            ));
        }
        warnings
    }

    /// The different letters of the word. A saved index lists them, so its symbols are not read.
    fn letters(&self) -> impl Iterator<Item = u32> {
        self.word.letters().iter().copied()
    }

    fn has(&self, test: impl Fn(u32) -> bool) -> bool {
        self.letters().any(test)
    }

    /// Those of `candidates` that occur in the word.
    fn letters_among(&self, candidates: &[u8]) -> Vec<u8> {
        let occurs = |&candidate: &u8| self.has(|letter| letter == candidate.into());
        candidates.iter().copied().filter(occurs).collect()
    }
}

/// How the rules of `a` keep symbols of `b` from matching. `first` and `second` name the two.
fn difference(a: &Document, b: &Document, [first, second]: [&str; 2]) -> Option<String> {
    let formats = [a, b].map(|word| word.rules.format());
    let readings =
        format!("the {first} is read as {}, and the {second} as {}", formats[0], formats[1]);
    let is_lower = |letter| u8::try_from(letter).is_ok_and(|byte| byte.is_ascii_lowercase());
    let hole = b.letters().find(|&letter| a.rules.is_hole(letter));
    Some(match (formats, a.rules.alphabet().zip(b.rules.alphabet())) {
        (_, Some((own, other))) if own != other => {
            format!(
                "the {first} is read as {own}, and the {second} as {other}; set the alphabet of both"
            )
        }
        ([Format::Ints, other], _) if other != Format::Ints => {
            format!("{readings}, so a number matches only the character that has it as its code")
        }
        ([Format::Text, Format::Bytes], _) if a.has(|letter| letter > 0x7f) => {
            format!("{readings}, so characters outside ASCII do not match their bytes")
        }
        ([own, other], _) if own.is_sequence() && !other.is_sequence() && b.has(is_lower) => {
            format!(
                "{readings}, whose lower case matches nothing in a sequence; write it in upper case, or as FASTA"
            )
        }
        _ => {
            let hole = hole.filter(|_| formats[1] != Format::Ints).and_then(char::from_u32)?;
            format!(
                "{} is a hole in the {first}, and a letter in the {second}; set the same holes for both",
                quoted(hole.to_string())
            )
        }
    })
}
