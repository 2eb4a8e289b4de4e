//! Formats names and numbers for the messages of `lccp`.
//!
//! This crate is internal, and may change in any release.

pub mod arguments;
pub mod names;

use std::borrow::Cow;

/// Someone else's text, with whatever would steer a terminal or break a line escaped.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{fffe}' | '\u{ffff}');
    if !text.contains(steers) {
        return text.into();
    }
    text.chars()
        .map(|c| if steers(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// A whole number that prints with commas between its thousands.
pub struct Count(pub usize);

impl std::fmt::Display for Count {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.0 {
            0..1000 => write!(f, "{}", self.0),
            _ => write!(f, "{},{:03}", Self(self.0 / 1000), self.0 % 1000),
        }
    }
}

/// What to do about a word that has too many holes, since it was read with these hole symbols.
pub fn hole_advice(symbols: &[String]) -> String {
    let verb = if symbols.len() == 1 { "is read as a hole" } else { "are read as holes" };
    format!("{} {verb}, unless you add --hole '' (in a workload, hole = \"\")", symbols.join(" "))
}
