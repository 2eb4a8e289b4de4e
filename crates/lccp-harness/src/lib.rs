//! The `lccp` comparison harness.
//!
//! [`external`] runs outside programs over the protocol. [`bench`](mod@bench) measures them beside the
//! backends of an [`lccp::Registry`], and [`report`] presents the results.

pub mod bench;
mod error;
pub mod external;
mod proc;
pub mod report;
mod results;
