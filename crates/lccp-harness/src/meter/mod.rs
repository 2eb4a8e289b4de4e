//! Measuring a build in this process.

mod allocator;
mod memory;
mod stopwatch;

pub(crate) use memory::{Peak, Resident, kept_by, warm_memory};
pub(crate) use stopwatch::Stopwatch;
