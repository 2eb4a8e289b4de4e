//! Reads partial words from text, integers, bytes, FASTA and FASTQ, plain or compressed.
//!
//! A file of many records becomes one word, in which the records are joined end to end:
//!
//! ```
//! use lccp_io::{Format, ReadOptions, Source};
//!
//! let source = Source::from_bytes("example", ">a first\nacn\n>b\nACGA\n");
//! let document = lccp_io::read(source, &ReadOptions::new())?;
//! assert_eq!(document.rules().format(), Format::Fasta);
//! assert_eq!((document.word().len(), document.word().shape().holes()), (7, 1));
//! assert_eq!(document.records().range(document.records().find("b")?), 3..7);
//! # Ok::<(), lccp_io::Error>(())
//! ```
//!
//! [`read`] also recognises a saved index, and returns the word in it. [`WordReader`] reads one
//! record at a time. [`RecordIndex`] answers queries that stop at the end of a record, and
//! [`PairList`] answers a file of such queries. [`Patterns`] reads the patterns of a search.

mod compression;
mod detect;
mod document;
mod encoding;
mod error;
mod file_kind;
mod foreign;
mod input;
mod options;
mod pairs;
mod patterns;
mod plain;
mod reader;
mod records;
mod repeats;
mod rules;
mod saved;
mod sequence;
mod source;
mod table;
mod unmatched;
mod warnings;
mod within;

pub use document::Document;
pub use error::{Error, ErrorKind};
pub use file_kind::FileKind;
pub use options::{Alphabet, Format, ReadOptions};
pub use pairs::PairList;
pub use patterns::Patterns;
pub use reader::{SequenceReader, WordReader, read};
pub use records::Records;
pub use rules::Rules;
pub use saved::read_verified;
pub use source::Source;
pub use within::{Place, RecordIndex};
