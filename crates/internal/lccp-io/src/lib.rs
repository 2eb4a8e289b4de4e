//! Reads words, pair lists and patterns. Users reach this crate as `lccp::io`.
//!
//! This crate is internal, and may change in any release.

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
mod place;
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

pub use document::Document;
pub use error::{Error, ErrorKind};
pub use file_kind::FileKind;
pub use options::{Alphabet, Format, ReadOptions};
pub use pairs::{PairReader, Pairs};
pub use patterns::Patterns;
pub use place::Place;
pub use reader::{SequenceReader, WordReader, read};
pub use records::Records;
pub use rules::Rules;
pub use saved::read_verified;
pub use source::Source;
