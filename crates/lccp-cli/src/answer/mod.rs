//! Commands that read a word and answer queries on it.

pub mod backends;
pub mod index;
pub mod query;
pub mod solve;
pub mod stats;
pub mod table;
