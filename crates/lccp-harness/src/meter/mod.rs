//! Measuring a build in this process.

mod allocator;
mod memory;
mod stopwatch;

#[cfg(unix)]
pub(crate) use memory::Resident;
pub(crate) use memory::{Peak, kept_by, warm_memory};
pub(crate) use stopwatch::Stopwatch;
