//! What may be written, input as people save it, and limits on memory.

#[path = "../../../../lccp/tests/io/compress.rs"]
mod compress;
mod manual;
#[cfg(target_os = "linux")]
mod memory;
#[cfg(target_os = "linux")]
mod outputs;
mod saved;
mod tables;
mod words;

use crate::shell::Shell;

/// All that a line prints, with spaces for tabs. It must succeed.
#[track_caller]
fn output(shell: &Shell, line: &str) -> String {
    shell.run(line, 0).replace('\t', " ")
}
