//! Finding equal short stretches by their hashes, for both the search and the maximal matches.
//!
//! Equal hashes only name candidates. Whoever uses them compares the cells.

mod bloom;
mod hash;
mod table;

pub(crate) use self::{
    bloom::{BloomFilter, ShortKeys},
    hash::{hash, mix},
    table::{Packing, Table},
};
