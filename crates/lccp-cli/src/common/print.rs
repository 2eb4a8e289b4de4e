//! Standard output, and messages.

use std::{
    fmt::Display,
    io::{self, BufWriter, Write},
};

/// Buffered standard output. Flush it at the end: a drop would lose the error of a full disk.
pub fn stdout() -> BufWriter<io::Stdout> {
    BufWriter::with_capacity(64 << 10, io::stdout())
}

/// Prints `lccp: message` on standard error. Unlike `eprintln!`, it never panics.
pub fn note(message: impl Display) {
    _ = writeln!(io::stderr(), "lccp: {message}");
}

/// Prints a warning on standard error.
pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}
