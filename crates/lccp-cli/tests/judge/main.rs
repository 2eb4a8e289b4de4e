//! `generate` and `check`, run as a user runs them.

mod check;
mod generate;
#[cfg(target_os = "linux")]
mod programs;
mod promises;
#[path = "../support/shell.rs"]
mod shell;

use shell::Shell;
