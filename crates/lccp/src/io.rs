//! Reads partial words from text, integers, bytes, FASTA and FASTQ, plain or compressed.
//!
//! A file of many records becomes one word, in which the records are joined end to end:
//!
//! ```
//! use lccp::io::{Format, ReadOptions, Source};
//!
//! let source = Source::from_bytes("example", ">a first\nacn\n>b\nACGA\n");
//! let document = lccp::io::read(source, &ReadOptions::new())?;
//! assert_eq!(document.rules().format(), Format::Fasta);
//! assert_eq!((document.word().len(), document.word().shape().holes()), (7, 1));
//! assert_eq!(document.records().range(document.records().find("b")?), 3..7);
//! # Ok::<(), lccp::io::Error>(())
//! ```
//!
//! [`read`] also recognises a saved index, and returns the word in it. [`WordReader`] reads one
//! record at a time. [`RecordIndex`] answers queries that stop at the end of a record, and
//! [`PairList`] answers a file of such queries. [`Patterns`] reads the patterns of a search.

pub use lccp_io::{
    Alphabet, Document, Error, ErrorKind, FileKind, Format, Patterns, Place, ReadOptions, Records,
    Rules, SequenceReader, Source, WordReader, read, read_verified,
};

pub use crate::{pair_list::PairList, record_index::RecordIndex};
