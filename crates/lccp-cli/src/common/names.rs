//! The names of records in results.

use std::borrow::Cow;

use lccp_util::text::printable;

/// What stands in a column for the record `name`, which is at `number` from 0 in its file.
pub fn record_label(name: &str, number: usize) -> Cow<'_, str> {
    if name.is_empty() { format!("unnamed_{}", number + 1).into() } else { printable(name) }
}
