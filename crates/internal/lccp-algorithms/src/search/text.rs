//! The text of a search, and its records.

use std::{fmt, ops::Range};

use lccp_core::{Cell, Cells, Error, Exception, Form, PartialWord, memory};
use lccp_io::Document;
use lccp_kernels::records::RecordEnds;

use super::coding::{Coding, Rule};

/// A text to search: a word or plain bytes, as one record or several.
///
/// ```
/// let two_records = lccp_algorithms::Text::from_bytes(b"ACNACGA", b"N").with_record_ends(&[3, 7]);
/// assert_eq!(two_records.len(), 7);
/// ```
#[derive(Clone, Copy)]
pub struct Text<'a> {
    source: Source<'a>,
    /// Empty for a text of one record.
    record_ends: &'a [usize],
    /// Whether it was read as FASTA or FASTQ.
    pub(crate) is_sequence: bool,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Word(&'a PartialWord),
    Bytes { bytes: &'a [u8], holes: &'a [u8] },
}

impl<'a> Text<'a> {
    /// A word.
    pub fn new(word: &'a PartialWord) -> Self {
        Self { source: Source::Word(word), record_ends: &[], is_sequence: false }
    }

    /// The records of a document, which are searched with the defaults of its format.
    pub fn from_document(document: &'a Document) -> Self {
        Self {
            source: Source::Word(document.word()),
            record_ends: document.records().ends(),
            is_sequence: document.rules().format().is_sequence(),
        }
    }

    /// Bytes, of which those in `holes` are holes. This spares the passes that make a word.
    pub fn from_bytes(bytes: &'a [u8], holes: &'a [u8]) -> Self {
        Self { source: Source::Bytes { bytes, holes }, record_ends: &[], is_sequence: false }
    }

    /// Cuts the text into records that end at these positions. No hit spans two records.
    ///
    /// # Panics
    /// Unless the positions are in order, and the last is the length of the text.
    #[must_use]
    pub fn with_record_ends(mut self, ends: &'a [usize]) -> Self {
        let end = ends.last().copied().unwrap_or(0);
        assert!(ends.is_sorted() && end == self.len(), "the records must cover the text in order");
        self.record_ends = ends;
        self
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        match self.source {
            Source::Word(word) => word.len(),
            Source::Bytes { bytes, .. } => bytes.len(),
        }
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(super) fn records(&self) -> RecordEnds<'a> {
        RecordEnds::new(self.record_ends, self.len())
    }

    /// The code of each value that a cell can have.
    pub(super) fn codes(&self, coding: &Coding) -> Vec<u32> {
        match self.source {
            Source::Word(word) => {
                let letters = word.letters().iter().map(|&letter| coding.code(Some(letter)));
                [0].into_iter().chain(letters).collect()
            }
            Source::Bytes { holes, .. } => (0..=u8::MAX)
                .map(|byte| coding.code((!holes.contains(&byte)).then_some(byte.into())))
                .collect(),
        }
    }

    /// The symbols in `range` by their [`codes`](Self::codes), and then `padding` holes.
    pub(super) fn encode<R: Rule>(
        &self,
        range: Range<usize>,
        codes: &[u32],
        padding: usize,
    ) -> Result<Vec<R::Code>, Error> {
        let mut encoded = memory::with_capacity(range.len() + padding)?;
        let form = match self.source {
            Source::Word(word) => word.verify().map(|()| word.form())?,
            Source::Bytes { bytes, .. } => Form::Cells(Cells::U8(bytes)),
        };
        let mut table = [R::Code::HOLE; 256];
        table.iter_mut().zip(codes).for_each(|(entry, &code)| *entry = R::narrow(code));
        let narrow = |&cell: &u8| table[usize::from(cell)];
        let wide = |cell: u32| R::narrow(codes[cell as usize]);
        match form {
            Form::Cells(Cells::U8(cells)) => encoded.extend(cells[range].iter().map(narrow)),
            Form::Cells(Cells::U16(cells)) => {
                encoded.extend(cells[range].iter().map(|&cell| wide(cell.into())))
            }
            Form::Cells(Cells::U32(cells)) => {
                encoded.extend(cells[range].iter().map(|&cell| wide(cell)))
            }
            Form::Packed(packed) => {
                let fours: [[R::Code; 4]; 256] = std::array::from_fn(|byte| {
                    [0, 2, 4, 6].map(|shift| table[(byte >> shift & 3) + 1])
                });
                let aligned = range.start.next_multiple_of(4).min(range.end);
                let bytes = &packed.codes()[aligned / 4..range.end / 4];
                encoded.extend((range.start..aligned).map(|at| narrow(&packed.cell(at))));
                encoded.extend(bytes.iter().flat_map(|&byte| fours[usize::from(byte)]));
                let rest = range.start + encoded.len()..range.end;
                encoded.extend(rest.map(|at| narrow(&packed.cell(at))));
                for Exception { start, end, cell } in packed.exceptions_in(range.clone()) {
                    encoded[start - range.start..end - range.start].fill(narrow(&cell));
                }
            }
        }
        encoded.resize(encoded.len() + padding, R::Code::HOLE);
        Ok(encoded)
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Text").field("len", &self.len()).finish_non_exhaustive()
    }
}
