//! The patterns of a search, and their names.

mod columns;
mod rows;

use lccp_core::{Budget, PartialWord};

use crate::{
    Alphabet, Error, ErrorKind, Format, Rules, Source, detect,
    error::quoted,
    input::{BOM, Input},
    sequence::{Parser, starts_comment},
    table,
};

/// A pattern that has no name goes by this many of its symbols.
const NAME_LEN: usize = 40;

/// About the most memory that a search takes for a pattern, and for each of its symbols.
const PATTERN_BYTES: u64 = 1024;
const SYMBOL_BYTES: u64 = 48;

/// Named patterns, read by the [`Rules`] of the word that they will be looked for in.
///
/// ```
/// use lccp_io::{Patterns, ReadOptions, Source, WordReader};
///
/// let genome = WordReader::new(Source::from_text(">r\nGGCATNCGG"), &ReadOptions::new())?;
/// let mut patterns = Patterns::new(genome.rules());
/// patterns.add("", "catac")?;
/// patterns.read(Source::from_bytes("primers.csv", "name,sequence\nleft,ACN\n"))?;
/// assert_eq!(patterns.names(), ["catac", "left"]);
/// assert!(patterns.words()[1].is_hole(2));
/// # Ok::<(), lccp_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Patterns {
    rules: Rules,
    words: Vec<PartialWord>,
    names: Vec<String>,
    /// The bytes that a search for more patterns may still take.
    room: u64,
    /// The columns of a table that the user has picked, if any.
    columns: Vec<String>,
}

impl Patterns {
    /// No patterns yet.
    pub fn new(rules: &Rules) -> Self {
        Self {
            rules: rules.clone(),
            words: Vec::new(),
            names: Vec::new(),
            room: Budget::default().bytes(),
            columns: Vec::new(),
        }
    }

    /// Picks the columns of each table that is [read](Self::read): `PATTERN`, or `NAME` and one or
    /// more `PATTERN`, by title or by number from 1. A pattern from one of several columns is named
    /// `NAME:COLUMN`. Only a word of FASTA or FASTQ has tables of patterns.
    pub fn with_columns(self, columns: &[String]) -> Result<Self, Error> {
        if !self.rules.format().is_sequence() {
            return Err(Error::invalid(
                "only a word of FASTA or FASTQ has tables of patterns, whose columns can be named",
            ));
        }
        Ok(Self { columns: columns.into(), ..self })
    }

    /// The patterns, in the order in which they were added.
    pub fn words(&self) -> &[PartialWord] {
        &self.words
    }

    /// Their names, with control characters escaped.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Adds a pattern. If `name` is empty, its first symbols name it. It is an error if it is
    /// empty, or is for nucleotides and has some other letter.
    pub fn add(&mut self, name: impl AsRef<[u8]>, text: impl AsRef<[u8]>) -> Result<(), Error> {
        self.push(name.as_ref(), None, text.as_ref())
    }

    /// Adds the patterns of a file: FASTA, or one on each line. For a word of FASTA or FASTQ it
    /// may also be FASTQ, or a table with names. It is an error if there are none. A line or a column
    /// that could hold patterns and is not used gets a [warning](Source::with_warnings).
    pub fn read(&mut self, source: Source) -> Result<(), Error> {
        let format = self.rules.format();
        let before = self.words.len();
        let mut parser = Parser::new(source.text()?, Format::Fasta, &self.rules.hole_bytes());
        parser.is_verbatim = matches!(format, Format::Text | Format::Bytes);
        let first = if parser.is_verbatim {
            parser.next_content()?
        } else {
            detect::first_mark(&mut parser.input)?
        };
        parser.is_fastq = first == Some(b'@') && format.is_sequence();
        let outcome = if first == Some(b'>') || parser.is_fastq {
            self.read_records(&mut parser)
        } else if format.is_sequence() {
            self.read_rows(&mut parser.input)
        } else {
            self.read_lines(&mut parser)
        };
        let empty = || Error::invalid("there are no patterns in it");
        (outcome.and_then(|()| if self.words.len() > before { Ok(()) } else { Err(empty()) }))
            .map_err(|error| error.in_file(parser.input.name()))
    }

    fn read_records(&mut self, parser: &mut Parser) -> Result<(), Error> {
        let mut text = Vec::new();
        let mut is_warned = false;
        while parser.read_header()? {
            text.clear();
            if parser.is_fastq {
                parser.read_body(&mut text, |text| self.check_room(text))?;
            }
            while !parser.is_fastq && parser.has_body_line()? {
                let (number, line) =
                    self.read_pattern_line(parser, &mut is_warned)?.unwrap_or_default();
                text.extend(line);
                text.extend((self.rules.format() == Format::Ints).then_some(b' '));
                self.check_room(&text).map_err(|error| error.on_line(number))?;
            }
            self.add(parser.name(), &text).map_err(|error| error.on_line(parser.header_line))?;
        }
        Ok(())
    }

    /// Reads a pattern from each line, for a word that is no sequence.
    fn read_lines(&mut self, parser: &mut Parser) -> Result<(), Error> {
        let mut is_warned = false;
        while let Some((number, line)) = self.read_pattern_line(parser, &mut is_warned)? {
            let is_remark = table::is_empty(&line) || starts_comment(line.trim_ascii()[0]);
            if !line.is_empty() && (parser.is_verbatim || !is_remark) {
                self.add("", &line).map_err(|error| error.on_line(number))?;
            }
        }
        Ok(())
    }

    /// As [`read_line`], with one warning in all about white space that is part of a pattern.
    fn read_pattern_line(
        &self,
        parser: &mut Parser,
        is_warned: &mut bool,
    ) -> Result<Option<(u64, Vec<u8>)>, Error> {
        let next = read_line(&mut parser.input, self.room, !parser.is_verbatim)?;
        if let Some((number, line)) = next.as_ref().filter(|_| parser.is_verbatim)
            && (line.trim_ascii() != line || line.contains(&b'\t'))
            && !std::mem::replace(is_warned, true)
        {
            parser.input.warn(format_args!(
                "line {number}: the white space at an end of the line, and any tab, is part of \
                 the pattern; FASTA can name patterns"
            ));
        }
        Ok(next)
    }

    fn check_room(&self, text: &[u8]) -> Result<(), Error> {
        if cost(text) <= self.room { Ok(()) } else { Err(over_budget()) }
    }

    fn push(&mut self, name: &[u8], column: Option<&[u8]>, text: &[u8]) -> Result<(), Error> {
        self.check_room(text)?;
        self.room -= cost(text);
        let mut name = if name.is_empty() { self.name_by(text) } else { printable(name).collect() };
        if let Some(column) = column {
            name.push(':');
            name.extend(printable(column));
        }
        let word = self.rules.parse(text).and_then(|word| self.checked(word));
        self.words.push(word.map_err(|error| error.about(format!("pattern {}", quoted(&name))))?);
        self.names.push(name);
        Ok(())
    }

    fn checked(&self, word: PartialWord) -> Result<PartialWord, Error> {
        let letters = word.letters().iter().map(|&letter| letter as u8);
        let odd: String = letters.filter(|&l| !is_letter(&self.rules, l)).map(char::from).collect();
        let Some(first) = odd.chars().next().filter(|_| self.rules.format().is_sequence()) else {
            let empty = || Error::invalid("a pattern must not be empty");
            return if word.is_empty() { Err(empty()) } else { Ok(word) };
        };
        // Primers have `I` for inosine, which pairs with any base, and `X` or `?` for an unknown one.
        let advice = if odd.chars().all(|letter| "IX?".contains(letter)) {
            let holes = self.rules.holes().concat();
            format!("if it matches any base, write N or set the holes to \"{holes}{odd}\"")
        } else {
            "for a protein, set the alphabet to \"protein\"".into()
        };
        Err(Error::invalid(format!(
            "{first:?} is not a nucleotide; the letters are ACGTU and the codes RYSWKMBDHVN \
             ({advice})"
        )))
    }

    fn name_by(&self, text: &[u8]) -> String {
        match self.rules.format() {
            Format::Fasta | Format::Fastq => {
                text.split(u8::is_ascii_whitespace).flat_map(printable).take(NAME_LEN).collect()
            }
            Format::Ints => {
                let numbers = text.split(|&byte| byte == b',' || byte.is_ascii_whitespace());
                let numbers = numbers.filter(|number| !number.is_empty()).take(NAME_LEN);
                let shown = numbers.map(|number| printable(number).take(NAME_LEN).collect());
                shown.collect::<Vec<String>>().join(",")
            }
            _ => printable(text).take(NAME_LEN).collect(),
        }
    }
}

/// Whether a pattern for a sequence may have `letter`, which is in upper case.
fn is_letter(rules: &Rules, letter: u8) -> bool {
    let is_known = match rules.alphabet() {
        Some(Alphabet::Dna) => b"ACGTURYSWKMBDHVN-.".contains(&letter),
        _ => letter.is_ascii_alphabetic() || b"-.*?~=".contains(&letter),
    };
    is_known || rules.is_hole(letter.into())
}

/// The next line and its number, unless it needs more than `room`. Files that were joined keep their
/// byte order marks, which `drops_marks` removes.
fn read_line(
    input: &mut Input,
    room: u64,
    drops_marks: bool,
) -> Result<Option<(u64, Vec<u8>)>, Error> {
    let number = input.line;
    while drops_marks && input.skip(BOM)? {}
    let mut line = Vec::new();
    match input.read_line(&mut line, (room / SYMBOL_BYTES) as usize) {
        Err(error) if error.kind() == ErrorKind::TooLarge => Err(over_budget().on_line(number)),
        outcome => Ok(outcome?.then_some((number, line))),
    }
}

fn over_budget() -> Error {
    Error::too_large(format!(
        "the patterns would take more memory than the limit of {}, which is half of what is \
         available; split the file",
        Budget::default()
    ))
}

fn cost(text: &[u8]) -> u64 {
    PATTERN_BYTES + SYMBOL_BYTES * text.len() as u64
}

/// Each symbol of `text`, escaped if it could break a line of BED or upset a terminal.
fn printable(text: &[u8]) -> impl Iterator<Item = String> {
    text.utf8_chunks().flat_map(|chunk| {
        let shown = |c: char| if c.is_control() { c.escape_default().collect() } else { c.into() };
        let invalid = chunk.invalid().iter().map(|byte| byte.escape_ascii().to_string());
        chunk.valid().chars().map(shown).chain(invalid)
    })
}
