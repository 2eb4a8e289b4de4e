//! The code that the fast backends of `lccp` share: vector kernels, batching, range minima and
//! exact convolution.
//!
//! This crate is internal and may change in any release. The reference backends do not use it.

pub mod batch;
pub mod bits;
mod block_map;
pub mod convolution;
mod cursor;
mod gap_map;
mod kernel;
pub mod lanes;
pub mod range_min;
pub mod records;
mod scanner;
pub mod threads;

pub use block_map::BlockMap;
pub use kernel::{
    Symbols, compatible_prefix, equal_prefix, leading_at_most, probe, run_vectorized,
};
pub use lccp_core::Kernel;
pub use scanner::Scanner;
