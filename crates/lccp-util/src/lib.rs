//! Helpers that several crates of `lccp` share. They are internal, and may change in any release.

#[cfg(unix)]
pub mod signals;
pub mod text;
