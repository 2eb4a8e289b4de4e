//! Which symbols a word's format has, and which of them are holes.

use lccp_core::PartialWord;

use crate::{Alphabet, Error, Format, error::quoted};

/// The format, alphabet and holes that a word is read by, whether given or guessed.
///
/// ```
/// use lccp_io::{Alphabet, ReadOptions, Source, WordReader};
///
/// let reader = WordReader::new(Source::from_text(">p\nMNKLXEW"), &ReadOptions::new())?;
/// assert_eq!(reader.rules().alphabet(), Some(Alphabet::Protein));
/// assert_eq!(reader.rules().hole_bytes(), b"X");
/// assert!(reader.rules().parse("nx")?.symbols().eq([Some('N'.into()), None]));
/// # Ok::<(), lccp_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rules {
    format: Format,
    pub(crate) alphabet: Option<Alphabet>,
    holes: Vec<String>,
    hole_letters: Vec<u32>,
    /// Whether the user has named the format, so that it is no guess.
    pub(crate) is_format_given: bool,
}

impl Rules {
    pub(crate) fn new(
        format: Format,
        alphabet: Option<Alphabet>,
        holes: Option<&str>,
    ) -> Result<Self, Error> {
        let given = holes.unwrap_or(match (format, alphabet) {
            (Format::Text, _) => "?◇⋄",
            (Format::Ints, _) => "?,-1",
            (Format::Bytes, _) => "",
            (_, Some(Alphabet::Protein)) => "X",
            (_, _) => "N",
        });
        let characters =
            |text: &str| text.chars().map(|c| (c.to_string(), Some(c.into()))).collect();
        let holes: Vec<(String, Option<u32>)> = match format {
            Format::Text => characters(given),
            Format::Ints => (given.split([',', ' ']).filter(|token| !token.is_empty()))
                .map(|token| (token.into(), token.parse().ok()))
                .collect(),
            Format::Bytes => (unescape(given)?.into_iter())
                .map(|byte| (byte.escape_ascii().to_string(), Some(byte.into())))
                .collect(),
            _ if given
                .bytes()
                .all(|byte| byte.is_ascii_graphic() && !b">@+;#!".contains(&byte)) =>
            {
                characters(&given.to_ascii_uppercase())
            }
            _ => {
                return Err(Error::invalid(format!(
                    "the holes {} cannot occur in a sequence; name letters or gaps, such as \"N-\"",
                    quoted(given)
                )));
            }
        };
        let hole_letters = holes.iter().filter_map(|hole| hole.1).collect();
        Ok(Self {
            format,
            alphabet,
            holes: holes.into_iter().map(|hole| hole.0).collect(),
            hole_letters,
            is_format_given: false,
        })
    }

    /// The format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The alphabet, for FASTA and FASTQ.
    pub fn alphabet(&self) -> Option<Alphabet> {
        self.alphabet
    }

    /// The symbols that are holes, each as it is written.
    pub fn holes(&self) -> &[String] {
        &self.holes
    }

    /// The holes below 256. In FASTA and FASTQ these are all the holes, in upper case.
    pub fn hole_bytes(&self) -> Vec<u8> {
        self.hole_letters.iter().filter_map(|&letter| letter.try_into().ok()).collect()
    }

    /// The holes as [`new`](Self::new) takes them.
    pub(crate) fn holes_as_given(&self) -> String {
        match self.format {
            Format::Ints => self.holes.join(","),
            Format::Bytes => {
                self.hole_letters.iter().map(|byte| format!("\\x{byte:02x}")).collect()
            }
            _ => self.holes.concat(),
        }
    }

    pub(crate) fn is_hole(&self, letter: u32) -> bool {
        self.hole_letters.contains(&letter)
    }

    pub(crate) fn word(&self, bytes: Vec<u8>) -> Result<PartialWord, Error> {
        PartialWord::from_bytes(bytes, &self.hole_bytes()).map_err(Error::out_of_memory)
    }
}

/// The bytes of `text`, in which `\xHH` stands for one.
fn unescape(text: &str) -> Result<Vec<u8>, Error> {
    let mut pieces = text.split("\\x");
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let byte = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        let cause = || format!("in the holes {}, \\x needs two hexadecimal digits", quoted(text));
        bytes.push(byte.ok_or_else(|| Error::invalid(cause()))?);
        bytes.extend(piece[2..].bytes());
    }
    Ok(bytes)
}
