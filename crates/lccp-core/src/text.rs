//! Names and numbers in messages. This module is internal, and may change in any release.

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

/// The one of `all` that is called `wanted`, or a message that lists them.
pub fn find_named<T>(
    kind: &str,
    all: impl IntoIterator<Item = (impl AsRef<str>, T)>,
    wanted: &str,
) -> Result<T, String> {
    let (names, items): (Vec<_>, Vec<T>) = all.into_iter().unzip();
    let names = Vec::from_iter(names.iter().map(AsRef::as_ref));
    let found = names.iter().zip(items).find(|(name, _)| **name == wanted).map(|(_, item)| item);
    found.ok_or_else(|| format!("unknown {kind} {wanted:?}; choose one of: {}", names.join(", ")))
}

/// Implements `Display` and `FromStr` for a type whose values, `$all`, have a `name` in lower case.
#[doc(hidden)]
#[macro_export]
macro_rules! by_name {
    ($type:ty, $kind:literal, $all:expr) => {
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                let all = $all.into_iter().map(|item| (item.name(), item.to_owned()));
                $crate::text::find_named($kind, all, &name.to_lowercase())
                    .map_err($crate::Error::Invalid)
            }
        }
    };
}
