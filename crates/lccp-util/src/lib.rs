//! Helpers that several crates of `lccp` share. They are internal, and may change in any release.

pub mod mapped;
pub mod names;
pub mod records;
pub mod sections;
#[cfg(unix)]
pub mod signals;
pub mod text;
pub mod threads;
