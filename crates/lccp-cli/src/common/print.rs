//! Standard output, and messages.

use std::{
    borrow::Cow,
    fmt::Display,
    io::{self, BufWriter, Write},
};

use lccp::io::Records;
use lccp::text::printable;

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

/// [`record_label`] by number, made once for consecutive uses.
pub struct Labels<'a> {
    records: &'a Records,
    last: Option<(usize, Cow<'a, str>)>,
}

impl<'a> Labels<'a> {
    pub fn new(records: &'a Records) -> Self {
        Self { records, last: None }
    }

    #[inline]
    pub fn of(&mut self, record: usize) -> &str {
        self.last.take_if(|last| last.0 != record);
        let label = || (record, record_label(self.records.name(record), record));
        &self.last.get_or_insert_with(label).1
    }
}
