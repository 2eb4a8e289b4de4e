//! Reading a word, whole or record by record.

use std::fmt;

use lccp_core::Packer;

use crate::{
    Alphabet, Document, Error, Format, ReadOptions, Records, Rules, Source, detect, encoding,
    foreign,
    input::Input,
    plain::{self, within},
    records::{self, NAMES_SHOWN, UNNAMED},
    repeats::RepeatedNames,
    saved,
    sequence::Parser,
};

/// Reads all of `source`. Short for [`WordReader::new`] and [`WordReader::read_all`].
pub fn read(source: Source, options: &ReadOptions) -> Result<Document, Error> {
    WordReader::new(source, options)?.read_all()
}

/// An input whose format, alphabet and holes are settled, and whose word is still to be read.
///
/// ```
/// use lccp_io::{ReadOptions, Source, WordReader};
///
/// let mut reader = WordReader::new(Source::from_text(">a\nacn\n>b\nGT"), &ReadOptions::new())?;
/// let sequences = reader.sequences().expect("FASTA has sequences");
/// let mut letters = Vec::new();
/// assert_eq!(sequences.read_record(&mut letters)?, Some("a"));
/// assert_eq!(letters, b"ACN");
/// # Ok::<(), lccp_io::Error>(())
/// ```
pub struct WordReader {
    body: Body,
    rules: Rules,
    options: ReadOptions,
}

enum Body {
    Sequences(Box<SequenceReader>),
    Plain { input: Input, is_guess: bool, limit: u64 },
    Saved(Box<Document>),
}

impl WordReader {
    /// Reads as much of `source` as the guesses need.
    pub fn new(source: Source, options: &ReadOptions) -> Result<Self, Error> {
        let is_literal = source.is_literal;
        let is_bytes = options.format == Some(Format::Bytes);
        let mut input = if is_bytes { source.bytes() } else { source.unpacked() }?;
        if saved::is_next(&mut input)? {
            return Self::of_saved(input, options);
        }
        if !is_bytes {
            input = encoding::to_utf8(input)?;
        }
        if options.format.is_none() && !is_literal {
            foreign::refuse_text(&mut input)?;
        }
        let format = options.format.map_or_else(|| detect::format(&mut input), Ok)?;
        let mut reader = match format.is_sequence() {
            true => Self::of_sequences(input, format, is_literal, options)?,
            false => Self::of_plain(input, format, options)?,
        };
        reader.rules.is_format_given = options.format.is_some();
        Ok(reader)
    }

    /// A reader of FASTA or FASTQ. If the input `is_literal`, someone typed it, and FASTA needs no header.
    fn of_sequences(
        mut input: Input,
        format: Format,
        is_literal: bool,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let holes = options.holes.as_deref();
        let mut rules = Rules::new(format, options.alphabet, holes)?;
        let mut unconfirmed_alphabet = None;
        if options.alphabet.is_none() {
            let (alphabet, is_sure) = detect::alphabet(&mut input, format, &rules.hole_bytes())?;
            unconfirmed_alphabet = is_sure.then_some(alphabet);
            rules = Rules::new(format, Some(alphabet), holes)?;
        }
        if input.peek(1)?.is_empty() {
            input.warn("there are no records in it");
        }
        let mut parser = Parser::new(input, format, &rules.hole_bytes());
        parser.header_is_optional = is_literal && format == Format::Fasta;
        if holes.is_none() {
            parser.letters.watched = detect::likely_holes(rules.alphabet()).into();
        }
        let sequences = SequenceReader {
            parser,
            name: String::new(),
            choice: options.record.clone().map(|name| Choice { name, ..Choice::default() }),
            holes: rules.holes().concat(),
            limit: options.limit(),
            repeats: RepeatedNames::default(),
            unconfirmed_alphabet,
        };
        Ok(Self { body: Body::Sequences(sequences.into()), rules, options: options.clone() })
    }

    /// A reader of a format that has one record.
    fn of_plain(mut input: Input, format: Format, options: &ReadOptions) -> Result<Self, Error> {
        let rules = Rules::new(format, None, options.holes.as_deref())?;
        let is_guess = options.format.is_none();
        if options.alphabet.is_some() {
            input.warn(format_args!(
                "an alphabet is for FASTA and FASTQ, and this is read as {format}; set the holes instead"
            ));
        } else if is_guess
            && let Some(warning) = detect::text_warning(&mut input, options.holes.is_some())?
        {
            input.warn(warning);
        }
        if let Some(name) = options.record.as_ref().filter(|&name| name != UNNAMED) {
            let unknown = records::unknown(name.as_bytes(), [UNNAMED].into_iter(), 1);
            return Err(unknown.in_file(input.name()));
        }
        Ok(Self {
            body: Body::Plain { input, is_guess, limit: options.limit() },
            rules,
            options: options.clone(),
        })
    }

    fn of_saved(input: Input, options: &ReadOptions) -> Result<Self, Error> {
        let name = input.name().to_owned();
        let listener = input.warnings.clone();
        let mut document = saved::read(input, options)?;
        document.rules.is_format_given = options.format.is_some();
        if options.holes.is_none() {
            for cause in document.likely_hole_warnings() {
                let warning = format!("{name}: {cause}");
                listener.add(warning.clone());
                document.warnings.push(warning);
            }
        }
        let rules = document.rules.clone();
        Ok(Self { body: Body::Saved(document.into()), rules, options: options.clone() })
    }

    /// The format, alphabet and holes.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The records one by one, if the file is FASTA or FASTQ. A saved index is only read whole.
    pub fn sequences(&mut self) -> Option<&mut SequenceReader> {
        match &mut self.body {
            Body::Sequences(sequences) => Some(sequences),
            Body::Plain { .. } | Body::Saved(_) => None,
        }
    }

    /// Reads all that is left as one word.
    pub fn read_all(self) -> Result<Document, Error> {
        let Self { body, rules, options } = self;
        let mut packer = options.packer(&rules.hole_bytes());
        let (word, records, input) = match body {
            Body::Saved(document) => return Ok(*document),
            Body::Sequences(mut sequences) => {
                let mut letters = Vec::new();
                let records = sequences.read_within(&mut letters, usize::MAX, Some(&mut packer))?;
                (
                    packer.finish(letters).map_err(Error::out_of_memory)?,
                    records,
                    sequences.parser.input,
                )
            }
            Body::Plain { mut input, is_guess, limit } => {
                let word = match rules.format() {
                    Format::Ints => plain::read_ints(&mut input, &rules, limit),
                    Format::Bytes => plain::read_bytes(&mut input, &rules, limit, packer),
                    _ => plain::read_text(&mut input, &rules, limit, packer),
                };
                let word = word.map_err(|error| error.in_file(input.name()))?;
                let records = Records::unnamed(word.len())?;
                detect::ending_warning(&word)
                    .filter(|_| is_guess)
                    .inspect(|warning| input.warn(warning));
                (word, records, input)
            }
        };
        Ok(Document {
            word,
            records,
            rules,
            warnings: input.warnings.so_far(),
            saved: None,
            was_read: true,
        })
    }
}

impl fmt::Debug for WordReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WordReader").field("rules", &self.rules).finish_non_exhaustive()
    }
}

/// The records of a FASTA or FASTQ file, one at a time. [`WordReader::sequences`] gives it.
pub struct SequenceReader {
    parser: Parser,
    name: String,
    choice: Option<Choice>,
    holes: String,
    limit: u64,
    repeats: RepeatedNames,
    /// The alphabet, if it was guessed from the first records and has had no warning yet.
    unconfirmed_alphabet: Option<Alphabet>,
}

/// The search for the one record that is wanted.
#[derive(Default)]
struct Choice {
    name: String,
    is_found: bool,
    first_others: Vec<String>,
    others: usize,
}

impl SequenceReader {
    /// Appends the letters of whole records to `letters`, as [`read_record`](Self::read_record)
    /// does, until they and their names take `bytes` or the file ends. Returns where they end.
    pub fn read_records(&mut self, letters: &mut Vec<u8>, bytes: usize) -> Result<Records, Error> {
        self.read_within(letters, bytes, None)
    }

    /// A `packer` is given for a whole word, whose symbols and names together must stay within the limit.
    fn read_within(
        &mut self,
        letters: &mut Vec<u8>,
        bytes: usize,
        mut packer: Option<&mut Packer>,
    ) -> Result<Records, Error> {
        let limit = if packer.is_some() { self.limit } else { u64::MAX };
        let mut records = Records::default();
        while (records.is_empty() || letters.len() + records.heap_bytes() < bytes)
            && let Some(name) = self.read_into(letters, packer.as_deref_mut())?
        {
            let taken = packer.as_ref().map_or(0, |packer| packer.taken());
            let packed_bytes = packer.as_ref().map_or(0, |packer| packer.heap_bytes());
            (records.push(name, taken + letters.len()))
                .and_then(|()| within(packed_bytes + letters.len() + records.heap_bytes(), limit))
                .map_err(|error| self.parser.input.locate(error))?;
        }
        self.repeats.check(&records).inspect(|warning| self.parser.input.warn(warning));
        Ok(records)
    }

    /// Appends the next record's letters to `letters`, and gives its name; `None` at the end.
    ///
    /// The letters are in upper case, and holes stay as they are written: see
    /// [`Rules::hole_bytes`]. It is an error if `letters` grows past the size limit.
    pub fn read_record(&mut self, letters: &mut Vec<u8>) -> Result<Option<&str>, Error> {
        self.read_into(letters, None)
    }

    /// The same, but a `packer` may take letters from the start of `letters`.
    fn read_into(
        &mut self,
        letters: &mut Vec<u8>,
        packer: Option<&mut Packer>,
    ) -> Result<Option<&str>, Error> {
        while self.parser.read_header()? {
            self.name.clear();
            self.name.push_str(&String::from_utf8_lossy(self.parser.name()));
            let kept = letters.len();
            match &mut self.choice {
                Some(choice) if choice.name != self.name => {
                    choice.others += 1;
                    if choice.others <= NAMES_SHOWN {
                        choice.first_others.push(self.name.clone());
                    }
                    let watched = std::mem::take(&mut self.parser.letters.watched);
                    self.parser.read_body(letters, |letters| {
                        letters.truncate(kept);
                        Ok(())
                    })?;
                    self.parser.letters.watched = watched;
                    continue;
                }
                Some(choice) if choice.is_found => {
                    let error = records::ambiguous(self.name.as_bytes());
                    return Err(self.parser.input.locate(error.on_line(self.parser.header_line)));
                }
                Some(choice) => choice.is_found = true,
                None => {}
            }
            self.read_body(letters, packer)?;
            return Ok(Some(&self.name));
        }
        match &self.choice {
            Some(Choice { name, is_found: false, first_others, others }) => {
                let names = first_others.iter().map(String::as_str);
                Err(records::unknown(name.as_bytes(), names, *others)
                    .in_file(self.parser.input.name()))
            }
            _ => Ok(None),
        }
    }

    /// Reads the letters of the current record, and warns about them.
    fn read_body(
        &mut self,
        letters: &mut Vec<u8>,
        mut packer: Option<&mut Packer>,
    ) -> Result<(), Error> {
        let start = letters.len();
        let contradicts = |letters: &[u8]| {
            let holes = self.holes.as_bytes();
            (self.unconfirmed_alphabet)
                .is_some_and(|alphabet| detect::contradicts(&letters[start..], alphabet, holes))
        };
        let mut pack = |letters: &mut Vec<u8>| match &mut packer {
            Some(packer) => {
                packer.take(letters).map_err(Error::out_of_memory)?;
                within(packer.heap_bytes() + letters.len(), self.limit)
            }
            None => within(letters.len(), self.limit),
        };
        // The start of the record is judged before any of it is packed.
        let mut is_contradicted = None;
        self.parser.read_body(letters, |letters| {
            if is_contradicted.is_none() && letters.len() < start + detect::SAMPLE {
                return within(letters.len(), self.limit);
            }
            is_contradicted.get_or_insert_with(|| contradicts(letters));
            pack(letters)
        })?;
        let is_contradicted = is_contradicted.unwrap_or_else(|| contradicts(letters));
        pack(letters).map_err(|error| self.parser.input.locate(error))?;
        while let Some(letter) = self.parser.letters.seen.pop() {
            self.parser.input.warn(detect::letter_warning(letter, &self.holes));
        }
        if let Some(alphabet) = self.unconfirmed_alphabet.take_if(|_| is_contradicted) {
            let warning = detect::record_warning(&self.name, alphabet);
            self.parser.input.warn(format_args!("line {}: {warning}", self.parser.header_line));
        }
        Ok(())
    }
}

impl fmt::Debug for SequenceReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SequenceReader").field("name", &self.name).finish_non_exhaustive()
    }
}
