//! A word with its holes filled, so that it repeats itself as much as it can.
//!
//! Where two stretches of any completion are equal, those of the word are compatible. So the LCP in
//! a completion never overshoots `lccp`, and what is filled in decides only how far one jump gets:
//! a bad guess costs a jump, never an answer.

mod diagonal;
mod filler;
mod rounds;
mod scale;
mod search;
mod seeds;
#[cfg(test)]
mod tests;
mod text;
mod view;

pub(crate) use rounds::{complete, peak_bytes};
pub(crate) use text::{Comparer, Completion, kept_bytes};
