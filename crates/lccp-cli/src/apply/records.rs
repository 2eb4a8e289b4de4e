//! The records of a search, a few at a time.

use lccp::{
    algorithms::Text,
    io::{Document, SequenceReader},
    memory,
};

/// Records are gathered until they take this many bytes, so that short ones share their overheads.
const BATCH_BYTES: usize = 2 << 20;

/// Records that are searched together.
pub trait Batch: Sync {
    fn text(&self) -> Text<'_>;

    fn name(&self, record: usize) -> &str;

    fn len(&self) -> usize;
}

/// A format that has no records is one batch.
impl Batch for Document {
    fn text(&self) -> Text<'_> {
        Text::new(self.word())
    }

    fn name(&self, record: usize) -> &str {
        self.records().name(record)
    }

    fn len(&self) -> usize {
        self.records().len()
    }
}

/// Whole records of FASTA or FASTQ.
pub struct Sequences<'a> {
    letters: Vec<u8>,
    ends: Vec<usize>,
    names: String,
    name_bounds: Vec<usize>,
    holes: &'a [u8],
}

impl<'a> Sequences<'a> {
    /// The next batch, or `None` at the end of the file.
    pub fn read(reader: &mut SequenceReader, holes: &'a [u8]) -> anyhow::Result<Option<Self>> {
        let (mut letters, mut ends) = (Vec::new(), Vec::new());
        let (mut names, mut name_bounds) = (String::new(), vec![0]);
        memory::reserve(&mut letters, BATCH_BYTES + BATCH_BYTES / 8)?;
        while letters.len() + names.len() + size_of_val(&ends[..]) < BATCH_BYTES
            && let Some(name) = reader.read_record(&mut letters)?
        {
            ends.push(letters.len());
            names.push_str(name);
            name_bounds.push(names.len());
        }
        Ok((!ends.is_empty()).then_some(Self { letters, ends, names, name_bounds, holes }))
    }
}

impl Batch for Sequences<'_> {
    fn text(&self) -> Text<'_> {
        Text::from_bytes(&self.letters, self.holes).with_record_ends(&self.ends)
    }

    fn name(&self, record: usize) -> &str {
        &self.names[self.name_bounds[record]..self.name_bounds[record + 1]]
    }

    fn len(&self) -> usize {
        self.ends.len()
    }
}
