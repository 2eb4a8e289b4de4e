//! `generate` and `check`, run as a user runs them.

mod backends;
mod generate;
#[cfg(target_os = "linux")]
mod programs;
mod promises;
mod replay;
#[cfg(target_os = "linux")]
mod verdicts;

use crate::shell::Shell;
