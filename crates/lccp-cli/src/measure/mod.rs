//! Commands that measure and report.

pub mod bench;
pub mod report;
