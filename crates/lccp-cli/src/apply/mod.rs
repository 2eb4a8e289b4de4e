//! Commands that put an index to work.

mod bed;
pub mod matches;
pub mod overlaps;
pub mod runs;
pub mod search;
