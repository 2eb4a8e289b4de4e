//! A word with its records.

use std::sync::Arc;

use lccp_core::{PartialWord, WordBuilder};
use lccp_saved::{Container, Pages};

use crate::{
    Alphabet, Error, Format, Records, Rules, detect, error::quoted, repeats::RepeatedNames,
    sequence::Letters,
};

/// A word, its records, and the rules that it was read by.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) word: PartialWord,
    pub(crate) records: Records,
    pub(crate) rules: Rules,
    pub(crate) warnings: Vec<String>,
    pub(crate) saved: Option<Arc<Saved>>,
    /// Whether it was read from a [`Source`](crate::Source), and not made from the caller's values.
    pub(crate) was_read: bool,
}

/// The saved index that a document lies in.
#[derive(Debug)]
pub(crate) struct Saved {
    pub(crate) container: Container,
    /// The number of sections before those of the backend.
    pub(crate) own_sections: usize,
    /// Version 1 has no pages.
    pub(crate) pages: Option<Arc<Pages>>,
}

/// A clone, which shares the word.
impl From<&Self> for Document {
    fn from(document: &Self) -> Self {
        document.clone()
    }
}

impl Document {
    /// The characters of `text`, all as they are. Those in `holes` are holes, or by default `?`, `◇` and `⋄`.
    pub fn from_text(text: &str, holes: Option<&str>) -> Result<Self, Error> {
        let rules = Rules::new(Format::Text, None, holes)?;
        let warnings = Vec::from_iter(detect::given_word_warning(text.as_bytes(), holes.is_some()));
        Ok(Self { warnings, ..Self::of_one_record(rules.parse(text)?, rules)? })
    }

    /// Bytes, of which those in `holes` are holes. By default there are none.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>, holes: Option<&[u8]>) -> Result<Self, Error> {
        let bytes = bytes.into();
        let warnings = Vec::from_iter(detect::given_word_warning(&bytes, holes.is_some()));
        let holes: String =
            holes.into_iter().flatten().map(|byte| format!("\\x{byte:02x}")).collect();
        let rules = Rules::new(Format::Bytes, None, Some(&holes))?;
        Ok(Self { warnings, ..Self::of_one_record(rules.word(bytes)?, rules)? })
    }

    /// A word whose letters are integers.
    pub fn from_word(word: PartialWord) -> Result<Self, Error> {
        Self::of_one_record(word, Rules::new(Format::Ints, None, None)?)
    }

    /// A word of integers below 2³², with -1 for a hole. Any other is an error.
    pub fn from_integers(integers: &[i64]) -> Result<Self, Error> {
        let mut word = WordBuilder::new();
        for (position, &integer) in integers.iter().enumerate() {
            let symbol = (integer != -1).then(|| u32::try_from(integer)).transpose().map_err(|_| {
                Error::invalid(format!(
                    "the symbol at {position} is {integer}; a letter is from 0 to {}, and a hole is -1",
                    u32::MAX
                ))
            })?;
            word.push(symbol).map_err(Error::out_of_memory)?;
        }
        Self::from_word(word.finish())
    }

    /// Named sequences, whose letters are read as those of FASTA. Those in `holes` are holes, or by
    /// default the hole of the alphabet.
    pub fn from_sequences(
        sequences: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
        alphabet: Alphabet,
        holes: Option<&str>,
    ) -> Result<Self, Error> {
        let rules = Rules::new(Format::Fasta, Some(alphabet), holes)?;
        let mut allowed = Letters::new(&rules.hole_bytes());
        let mut letters = Vec::new();
        let mut records = Records::default();
        if holes.is_none() {
            allowed.watched = detect::likely_holes(Some(alphabet)).into();
        }
        for (name, text) in sequences {
            let about = |error: Error| error.about(format!("sequence {}", quoted(name.as_ref())));
            if records.is_empty() {
                detect::refuse_file_name(text.as_ref())?;
            }
            allowed.append(text.as_ref(), &mut letters).map_err(about)?;
            records.push(name.as_ref(), letters.len())?;
        }
        let protein = detect::protein_warning(&letters, &records, &rules.hole_bytes());
        let mut warnings = match protein.filter(|_| alphabet == Alphabet::Dna) {
            Some(warning) => vec![warning],
            None => Vec::from_iter(
                allowed
                    .seen
                    .iter()
                    .map(|&letter| detect::letter_warning(letter, &rules.holes_as_given())),
            ),
        };
        warnings.extend(RepeatedNames::default().check(&records));
        Ok(Self {
            word: rules.word(letters)?,
            records,
            rules,
            warnings,
            saved: None,
            was_read: false,
        })
    }

    fn of_one_record(word: PartialWord, rules: Rules) -> Result<Self, Error> {
        Ok(Self {
            records: Records::unnamed(word.len())?,
            word,
            rules,
            warnings: Vec::new(),
            saved: None,
            was_read: false,
        })
    }

    /// Checks all symbols of a saved index, as [`PartialWord::verify`] does. Any other document passes.
    pub fn verify(&self) -> Result<(), Error> {
        self.word.verify().map_err(Error::refused)
    }

    /// The records, joined end to end.
    #[inline]
    pub fn word(&self) -> &PartialWord {
        &self.word
    }

    /// The records' names and ranges.
    #[inline]
    pub fn records(&self) -> &Records {
        &self.records
    }

    /// The format, alphabet and holes that the word was read by.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// Warnings about the guesses, for people. Those about a file start with its name.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The warnings that opening a saved index leaves out, since they take a pass over its records:
    /// that of a repeated name. Any other document has them among its [`warnings`](Self::warnings).
    pub fn deferred_warnings(&self) -> Vec<String> {
        let warning = self.saved.as_ref().and_then(|saved| {
            Some(format!(
                "{}: {}",
                saved.container.name(),
                RepeatedNames::default().check(&self.records)?
            ))
        });
        Vec::from_iter(warning)
    }

    /// The number of maximal blocks of holes, where no block spans two records.
    ///
    /// ```
    /// use lccp_io::{ReadOptions, Source};
    ///
    /// let document = lccp_io::read(Source::from_text(">a\nNCGN\n>b\nNNT"), &ReadOptions::new())?;
    /// assert_eq!((document.hole_blocks(), document.word().shape().hole_blocks()), (3, 2));
    /// # Ok::<(), lccp_io::Error>(())
    /// ```
    pub fn hole_blocks(&self) -> usize {
        let ranges = (0..self.records.len()).map(|record| self.records.range(record));
        let starts =
            ranges.filter(|range| range.start > 0 && !range.is_empty()).map(|range| range.start);
        let cuts = starts.filter(|&start| self.word.is_hole(start - 1) && self.word.is_hole(start));
        self.word.shape().hole_blocks() + cuts.count()
    }
}
