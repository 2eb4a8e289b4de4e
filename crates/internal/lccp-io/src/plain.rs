//! The formats that have no records: text, integers and bytes.

use std::io::BufRead;

use lccp_core::{Budget, Packer, PartialWord, Symbol, WordBuilder, memory};

use crate::{Error, Format, Rules, error::quoted, input::Input, sequence::Letters};

pub(crate) fn within(bytes: usize, limit: u64) -> Result<(), Error> {
    if bytes as u64 > limit { Err(Error::over_limit(limit)) } else { Ok(()) }
}

/// The bytes of a word so far.
struct Bytes {
    packer: Packer,
    /// Those that the packer has not taken.
    waiting: Vec<u8>,
}

impl Bytes {
    fn new(packer: Packer) -> Self {
        Self { packer, waiting: Vec::new() }
    }

    fn len(&self) -> usize {
        self.packer.taken() + self.waiting.len()
    }

    fn extend(&mut self, more: &[u8], limit: u64) -> Result<(), Error> {
        within(self.packer.heap_bytes() + self.waiting.len() + more.len(), limit)?;
        memory::reserve(&mut self.waiting, more.len()).map_err(Error::out_of_memory)?;
        self.waiting.extend_from_slice(more);
        self.packer.take(&mut self.waiting).map_err(Error::out_of_memory)
    }

    fn finish(self) -> Result<PartialWord, Error> {
        self.packer.finish(self.waiting).map_err(Error::out_of_memory)
    }
}

pub(crate) fn read_bytes(
    input: &mut Input,
    rules: &Rules,
    limit: u64,
    packer: Packer,
) -> Result<PartialWord, Error> {
    let mut bytes = Bytes::new(packer);
    while let more @ [_, ..] = input.peek(1)? {
        let count = more.len();
        bytes.extend(more, limit)?;
        input.consume(count);
    }
    // With all 256 bytes as letters, the word is made anew in cells of two bytes.
    if within(3 * bytes.len(), limit).is_err() {
        let occurs = |byte| {
            !rules.is_hole(u32::from(byte)) && memchr::memchr(byte, &bytes.waiting).is_some()
        };
        if (0..=u8::MAX).all(occurs) {
            return Err(Error::over_limit(limit));
        }
    }
    bytes.finish()
}

/// A [`WordBuilder`] that stops at a limit.
struct Symbols {
    builder: WordBuilder,
    limit: u64,
}

impl Symbols {
    fn new(limit: u64) -> Self {
        Self { builder: WordBuilder::new().with_budget(Budget::new(limit)), limit }
    }

    #[inline]
    fn push(&mut self, symbol: Symbol) -> Result<(), Error> {
        self.builder.push(symbol).map_err(Error::out_of_memory)?;
        within(self.builder.heap_bytes(), self.limit)
    }
}

/// The symbols that have been read. They are bytes while all are ASCII, which is several times faster.
enum TextSoFar {
    Ascii(Bytes),
    Unicode(Box<Symbols>),
}

impl TextSoFar {
    fn append(self, text: &str, rules: &Rules, limit: u64) -> Result<Self, Error> {
        let mut symbols = match self {
            Self::Ascii(mut bytes) if text.is_ascii() => {
                return bytes.extend(text.as_bytes(), limit).map(|()| Self::Ascii(bytes));
            }
            Self::Ascii(bytes) => {
                within(2 * bytes.len(), limit)?;
                let start = bytes.finish()?;
                let mut symbols = Box::new(Symbols::new(limit));
                symbols.builder.append(&start, 0..start.len()).map_err(Error::out_of_memory)?;
                symbols
            }
            Self::Unicode(symbols) => symbols,
        };
        for letter in text.chars().map(u32::from) {
            symbols.push((!rules.is_hole(letter)).then_some(letter))?;
        }
        Ok(Self::Unicode(symbols))
    }

    fn finish(self) -> Result<PartialWord, Error> {
        match self {
            Self::Ascii(bytes) => bytes.finish(),
            Self::Unicode(symbols) => Ok(symbols.builder.finish()),
        }
    }
}

/// The word of all characters of `text`.
pub(crate) fn text_word(text: &str, rules: &Rules) -> Result<PartialWord, Error> {
    let bytes = Bytes::new(Packer::new(&rules.hole_bytes(), Budget::UNLIMITED));
    TextSoFar::Ascii(bytes).append(text, rules, u64::MAX)?.finish()
}

pub(crate) fn read_text(
    input: &mut Input,
    rules: &Rules,
    limit: u64,
    packer: Packer,
) -> Result<PartialWord, Error> {
    // Enough to hold a whole character and a line end after it.
    const LOOK_AHEAD: usize = 8;
    let mut word = TextSoFar::Ascii(Bytes::new(packer));
    loop {
        let bytes = input.peek(LOOK_AHEAD)?;
        let is_last = bytes.len() < LOOK_AHEAD;
        let valid = str::from_utf8(bytes)
            .unwrap_or_else(|_| bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()));
        // Up to three bytes at the end of the buffer may be a character that the next read completes.
        if bytes.len() - valid.len() > if is_last { 0 } else { 3 } {
            input.line += memchr::memchr_iter(b'\n', valid.as_bytes()).count() as u64;
            return Err(input.invalid(
                "this is not UTF-8 text; save it as UTF-8, or set the format to \"bytes\"",
            ));
        }
        // A line end at the end of the buffer waits: it may be the final one, or half of a CRLF.
        let text = match valid.strip_suffix('\n') {
            None if is_last => valid,
            rest => rest.map_or(valid, |rest| rest).strip_suffix('\r').or(rest).unwrap_or(valid),
        };
        let count = text.len();
        let lines = memchr::memchr_iter(b'\n', text.as_bytes()).count();
        if text.contains('\r') {
            word = word.append(&text.replace("\r\n", "\n"), rules, limit)?;
        } else {
            word = word.append(text, rules, limit)?;
        }
        input.consume(count);
        input.line += lines as u64;
        if is_last {
            return word.finish();
        }
    }
}

pub(crate) fn read_ints(
    input: &mut Input,
    rules: &Rules,
    limit: u64,
) -> Result<PartialWord, Error> {
    let mut list =
        IntList { rules, symbols: Symbols::new(limit), token: Vec::new(), state: Field::First };
    while !input.peek(1)?.is_empty() {
        let line = input.line;
        input.take_line(|text| text.iter().try_for_each(|&byte| list.take(byte)))?;
        list.end_token().map_err(|error| input.locate(error.on_line(line)))?;
        list.state = Field::First;
    }
    Ok(list.symbols.builder.finish())
}

struct IntList<'a> {
    rules: &'a Rules,
    symbols: Symbols,
    token: Vec<u8>,
    state: Field,
}

/// Where in its line an [`IntList`] is.
#[derive(PartialEq)]
enum Field {
    First,
    AfterValue,
    AfterComma,
    /// Two commas with nothing between: padding if the line ends here, else a missing value.
    AfterGap,
    InComment,
}

impl IntList<'_> {
    const MAX_TOKEN: usize = 100;

    #[inline]
    fn take(&mut self, byte: u8) -> Result<(), Error> {
        match byte {
            _ if self.state == Field::InComment => {}
            b',' => {
                self.end_token()?;
                self.state = match self.state {
                    Field::InComment => Field::InComment,
                    Field::AfterValue => Field::AfterComma,
                    _ => Field::AfterGap,
                };
            }
            _ if byte.is_ascii_whitespace() => self.end_token()?,
            _ if self.token.len() < Self::MAX_TOKEN => self.token.push(byte),
            _ if is_comment(&self.token) => self.end_token()?,
            _ => return Err(self.not_a_number()),
        }
        Ok(())
    }

    fn end_token(&mut self) -> Result<(), Error> {
        if self.token.is_empty() {
            return Ok(());
        }
        let is_hole = || self.rules.holes().iter().any(|hole| hole.as_bytes() == self.token);
        if is_comment(&self.token) && !is_hole() {
            self.token.clear();
            self.state = Field::InComment;
            return Ok(());
        }
        if self.state == Field::AfterGap {
            let cause = format!("the field before {} is empty; fill it in", quoted(&self.token));
            return Err(Error::invalid(cause));
        }
        let symbol = match number(&self.token).and_then(|value| u32::try_from(value).ok()) {
            Some(letter) => (!self.rules.is_hole(letter)).then_some(letter),
            None if is_hole() => None,
            None => return Err(self.not_a_number()),
        };
        self.token.clear();
        self.state = Field::AfterValue;
        self.symbols.push(symbol)
    }

    fn not_a_number(&self) -> Error {
        Error::invalid(format!(
            "{} is neither an integer from 0 to {} nor a hole ({}); correct it, or add it to the holes",
            quoted(&self.token),
            u32::MAX,
            self.rules.holes().join(" ")
        ))
    }
}

/// Whether `text` starts with `#`, and not with what a spreadsheet puts in a cell that it could not
/// compute.
pub(crate) fn is_comment(text: &[u8]) -> bool {
    const FAILED_CELLS: [&[u8]; 7] =
        [b"#N/A", b"#REF!", b"#VALUE!", b"#NAME?", b"#NUM!", b"#DIV/0!", b"#NULL!"];
    text.starts_with(b"#") && !FAILED_CELLS.iter().any(|cell| text.starts_with(cell))
}

/// The value of a string of decimal digits, if it is one and fits.
#[inline]
pub(crate) fn number(digits: &[u8]) -> Option<u64> {
    let append = |value: u64, digit: &u8| {
        digit.is_ascii_digit().then(|| value.checked_mul(10)?.checked_add((digit - b'0').into()))?
    };
    digits.iter().try_fold(0, append).filter(|_| !digits.is_empty())
}

impl Rules {
    /// Reads a pattern by these rules of case and holes. It has no header, and no line end is dropped.
    pub fn parse(&self, pattern: impl AsRef<[u8]>) -> Result<PartialWord, Error> {
        let pattern = pattern.as_ref();
        let invalid = |_| Error::invalid(format!("{} is not UTF-8", quoted(pattern)));
        match self.format() {
            Format::Text => text_word(str::from_utf8(pattern).map_err(invalid)?, self),
            Format::Ints => {
                let bytes = Box::new(std::io::Cursor::new(pattern.to_vec()));
                read_ints(&mut Input::new(quoted(pattern), bytes), self, u64::MAX)
            }
            Format::Bytes => self.word(pattern.to_vec()),
            Format::Fasta | Format::Fastq => {
                let mut letters = Vec::new();
                Letters::new(&self.hole_bytes()).append(pattern, &mut letters)?;
                self.word(letters)
            }
        }
    }
}
