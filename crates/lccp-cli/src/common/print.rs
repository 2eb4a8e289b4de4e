//! Standard output, and messages.

use std::{
    borrow::Cow,
    fmt::Display,
    io::{self, BufWriter, Write},
};

use lccp_util::text::printable;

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

/// What stands in a column for the record `name`, which is at `number` from 0 in its file.
pub fn record_label(name: &str, number: usize) -> Cow<'_, str> {
    if name.is_empty() { format!("unnamed_{}", number + 1).into() } else { printable(name) }
}
