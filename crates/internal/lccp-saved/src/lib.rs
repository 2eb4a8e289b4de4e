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

pub use array::Array;
pub use header::{HEADER_BYTES, MAGIC, corrupt, file_len};
pub use mapping::Mapping;
pub use pages::Pages;
pub use reader::{Container, Reader};
pub use replacement::{Replacement, replace};
pub use writer::Writer;
