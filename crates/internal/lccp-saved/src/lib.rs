//! Writes and reads the container of a saved index, and replaces a file in one step.
//!
//! A container is a list of arrays. Each structure writes its own arrays to a [`Writer`], and reads
//! them from a [`Reader`] in the same order. `docs/saved-index.md` has the layout.
//!
//! This crate is internal, and may change in any release.

mod array;
mod header;
mod mapping;
mod pages;
mod reader;
mod replacement;
mod writer;

use std::{fmt::Debug, sync::Arc};

pub use array::Array;
pub use header::{HEADER_BYTES, MAGIC, file_len};
use lccp_core::{Error, PartialWord};
pub use mapping::Mapping;
pub use pages::Pages;
pub use reader::{Container, Reader, senseless};
pub use replacement::{Replacement, replace};
pub use writer::Writer;

/// What has arrays in a saved index.
pub trait Save {
    /// Adds them.
    fn save<'a>(&'a self, to: &mut Writer<'a>) -> Result<(), Error>;
}

/// A backend that can answer from the arrays that it has [saved](Save).
pub trait Open: Sized {
    /// Reads its arrays, which are those of `word`.
    fn open(from: &mut Reader, word: &PartialWord) -> Result<Self, Error>;
}

/// A word that may have come from a saved index.
pub trait Origin {
    /// If so, the arrays of that index.
    fn saved_index(&self) -> Option<Reader<'_>>;

    /// The pages of its cells, unless all cells were checked when the file was opened.
    fn pages(&self) -> Option<&Arc<Pages>>;
}

/// What must pass the answers of a saved index before they are given out.
pub trait CheckAnswers: Debug + Sync {
    /// Returns an error if an answer depends on a damaged page. A query is `(i, j, limit)`, and its
    /// limit does not pass the end of the word.
    fn check(&self, queries: &[(usize, usize, usize)], answers: &[usize]) -> Result<(), Error>;
}
