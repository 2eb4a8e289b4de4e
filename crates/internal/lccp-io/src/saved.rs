//! The document of a saved index.

use std::{collections::BTreeSet, path::Path, sync::Arc};

use lccp_core::{PartialWord, Shape};
use lccp_saved::{Container, HEADER_BYTES, Mapping, Pages, Reader, Writer, corrupt};

use crate::{
    Alphabet, Document, Error, FileKind, Format, ReadOptions, Records, Rules, Source,
    document::Saved, error::quoted, input::Input,
};

/// In the order of their numbers in the file.
const FORMATS: [Format; 5] =
    [Format::Fasta, Format::Fastq, Format::Text, Format::Ints, Format::Bytes];
const ALPHABETS: [Option<Alphabet>; 3] = [None, Some(Alphabet::Dna), Some(Alphabet::Protein)];

impl Document {
    /// Adds the sections that describe the document in a saved index.
    #[doc(hidden)]
    pub fn save<'a>(&'a self, to: &mut Writer<'a>) {
        let rules = &self.rules;
        let shape = self.word.shape();
        let format = FORMATS.iter().take_while(|&&format| format != rules.format()).count();
        let alphabet = ALPHABETS.iter().take_while(|&&alphabet| alphabet != rules.alphabet).count();
        let counts = [shape.len(), shape.holes(), shape.hole_blocks(), shape.transits()];
        to.numbers([format, alphabet].into_iter().chain(counts));
        to.text(rules.holes_as_given());
        to.array(self.word.letters());
        self.records.save(to);
    }

    /// The same document, whose word is packed if that pays.
    #[doc(hidden)]
    pub fn packed(&self) -> Result<Self, lccp_core::Error> {
        Ok(Self { word: self.word.clone().packed()?, ..self.clone() })
    }

    /// The sections of the backend, if the document lies in a saved index.
    #[doc(hidden)]
    pub fn saved_index(&self) -> Option<Reader<'_>> {
        self.saved.as_ref().map(|saved| saved.container.reader(saved.own_sections))
    }

    /// The pages of its cells, unless all cells were checked when the file was opened.
    #[doc(hidden)]
    pub fn pages(&self) -> Option<&Arc<Pages>> {
        self.saved.as_ref()?.pages.as_ref()
    }

    /// Returns an error unless the index of this document may replace what is at `path`.
    ///
    /// It may replace only a saved index or an empty file. An input without symbols may not replace a
    /// saved index, since the program that should have written that input has probably failed.
    pub fn check_replaces(&self, path: &Path) -> Result<(), Error> {
        FileKind::Index.check_replaces(path)?;
        if self.was_read && self.word.is_empty() && FileKind::of(path)?.is_some() {
            return Err(Error::invalid(format!(
                "cannot write {}: the input is empty, and would replace a saved index; check the \
                 input, or remove that index first",
                path.display()
            )));
        }
        Ok(())
    }
}

/// Reads a saved index, and checks every byte of it against its checksums. Any other file is an error.
pub fn read_verified(source: Source) -> Result<Document, Error> {
    let mut input = source.unpacked()?;
    let name = input.name().to_owned();
    if !is_next(&mut input)? {
        let cause = "this is not a saved index, or its first bytes are damaged";
        return Err(Error::invalid(cause).in_file(&name));
    }
    let document = read(input, &ReadOptions::new())?;
    let Saved { container, .. } = document.saved.as_deref().expect("no record was picked");
    container.check_others().map_err(|cause| Error::refused(cause).in_file(&name))?;
    document.verify().map(|()| document)
}

/// Whether `input` is a saved index. It is an error if it has the name of one, and starts as a file
/// does whose content was lost.
pub(crate) fn is_next(input: &mut Input) -> Result<bool, Error> {
    if input.is_saved_index()? {
        return Ok(true);
    }
    if input.name().to_ascii_lowercase().ends_with(".lccp") {
        let cause = match input.peek(1)? {
            [] => "it is empty",
            start if start.contains(&0) => "its first bytes are not those of a saved index",
            _ => return Ok(false),
        };
        let cause =
            format!("this has the name of a saved index, but {cause}; copy or save it again");
        return Err(Error::invalid(cause).in_file(input.name()));
    }
    Ok(false)
}

/// Maps the file of `input`. If there is none, as with a pipe, it reads `input` into memory.
pub(crate) fn read(mut input: Input, options: &ReadOptions) -> Result<Document, Error> {
    let name = input.name().to_owned();
    let mapping = match &input.file {
        Some(file) if !options.load => Mapping::of_file(file).map_err(|cause| {
            Error::io(&cause).about(
                "cannot map the saved index, which the option load would read instead".into(),
            )
        }),
        _ => copy(&mut input, options.limit()),
    };
    let document = mapping.and_then(|mapping| {
        let document =
            Container::new(name.clone(), mapping).and_then(open).map_err(Error::refused)?;
        let bytes = (document.word.heap_bytes() - size_of_val(document.word.letters())) as u64;
        if let Some(limit) = options.limit.filter(|&limit| bytes > limit) {
            return Err(Error::over_limit(limit));
        }
        check_options(&document.rules, options).map(|()| document)
    });
    let document = document.map_err(|error| error.in_file(&name))?;
    match &options.record {
        Some(record) => only(document, record, &name, options),
        None => Ok(document),
    }
}

fn copy(input: &mut Input, limit: u64) -> Result<Mapping, Error> {
    let whole = lccp_saved::file_len(input.peek(HEADER_BYTES)?).map_err(Error::refused)?;
    if whole as u64 > limit {
        return Err(Error::over_limit(limit));
    }
    // One more byte shows whether the input goes on after its end.
    Mapping::copy_of(input, whole + 1).map_err(|cause| Error::io(&cause))
}

fn open(container: Container) -> Result<Document, lccp_core::Error> {
    let mut from = container.reader(0);
    let mut parameters = from.numbers("word parameters")?;
    if container.version() == 1 {
        // That version does not state the transit positions, which are counted when it is opened.
        parameters.push(0);
    }
    let [format, alphabet, len, holes, blocks, transits] = parameters[..] else {
        return Err(corrupt("word parameters"));
    };
    let kinds = FORMATS.get(format).zip(ALPHABETS.get(alphabet));
    let kinds = kinds.filter(|(format, alphabet)| format.is_sequence() == alphabet.is_some());
    let Some((&format, &alphabet)) = kinds.filter(|_| blocks <= holes && holes <= len) else {
        return Err(corrupt("word parameters"));
    };
    let symbols = from.array::<u8>("hole symbols", None)?;
    let rules = str::from_utf8(&symbols)
        .ok()
        .and_then(|holes| Rules::new(format, alphabet, Some(holes)).ok());
    let rules = rules.ok_or_else(|| corrupt("hole symbols"))?;
    let letters = from.array::<u32>("letters", None)?;
    let is_letter = |&letter: &u32| match format {
        Format::Ints => true,
        Format::Text => char::from_u32(letter).is_some(),
        _ => letter <= 0xff,
    };
    if !letters.iter().all(is_letter) {
        return Err(corrupt("letters"));
    }
    let records = Records::open(&mut from, len)?;
    let own_sections = from.taken;
    let shape = Shape::new(len, holes, blocks, letters.len()).with_transits(transits);
    let (word, pages) = container.word(letters.to_vec(), shape)?;
    let saved = Some(Arc::new(Saved { container, own_sections, pages }));
    Ok(Document { word, records, rules, warnings: Vec::new(), saved, was_read: true })
}

/// An error if the options would have read the word otherwise.
fn check_options(rules: &Rules, options: &ReadOptions) -> Result<(), Error> {
    let contradiction = |saved: String| {
        Err(Error::invalid(format!(
            "the index was saved with {saved}, which an option contradicts; leave that option out, or \
             save the index again from its word"
        )))
    };
    if options.format.is_some_and(|format| format != rules.format()) {
        return contradiction(format!("the format {}", rules.format()));
    }
    if options.alphabet.is_some_and(|alphabet| Some(alphabet) != rules.alphabet) {
        return contradiction(
            rules.alphabet.map_or("no alphabet".into(), |a| format!("the alphabet {a}")),
        );
    }
    let set = |rules: &Rules| BTreeSet::from_iter(rules.holes().iter().cloned());
    match &options.holes {
        Some(holes)
            if set(&Rules::new(rules.format(), rules.alphabet, Some(holes))?) != set(rules) =>
        {
            contradiction(format!("the holes {}", quoted(rules.holes_as_given())))
        }
        _ => Ok(()),
    }
}

/// One record as a document. Unless that is all there is, it is a copy and has no index.
fn only(
    document: Document,
    name: &str,
    file: &str,
    options: &ReadOptions,
) -> Result<Document, Error> {
    let record = document.records.find(name).map_err(|error| error.in_file(file))?;
    if document.records.len() == 1 {
        return Ok(document);
    }
    let range = document.records.range(record);
    document.word.verify_part(range.clone()).map_err(Error::refused)?;
    let word = document.word.slice(range);
    let word = if options.needs_cells { word } else { word.and_then(PartialWord::packed) };
    let word = word.map_err(|cause| Error::refused(cause).in_file(file))?;
    let mut records = Records::default();
    records.push(name, word.len())?;
    Ok(Document { word, records, saved: None, ..document })
}
