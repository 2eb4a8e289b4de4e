//! Commands that generate words and cross-check implementations.

pub mod check;
pub mod generate;
mod json;
mod replay;
