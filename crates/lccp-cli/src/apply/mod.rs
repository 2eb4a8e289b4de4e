//! Commands that put an index to work.

mod bed;
pub mod overlaps;
pub mod search;
