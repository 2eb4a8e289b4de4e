//! The `auto` backend: scan first, then jump.

mod builder;
mod choice;
mod index;
mod jumps;
mod predictor;
mod saved;

pub use builder::AutoBuilder;
pub use index::Auto;
