//! The memory budget.

use std::{fmt, str::FromStr, sync::OnceLock};

use crate::{ByteSize, Error};

/// The most memory that an index may take at the peak of its build, the word aside.
///
/// ```
/// use lccp_core::Budget;
///
/// let budget: Budget = "512M".parse()?;
/// assert_eq!(budget.bytes(), 512 << 20);
/// assert!(budget.admit(1 << 30).is_err());
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Budget(u64);

impl Budget {
    /// No limit.
    pub const UNLIMITED: Self = Self(u64::MAX);

    /// A budget of so many bytes.
    pub const fn new(bytes: u64) -> Self {
        Self(bytes)
    }

    /// All that this process may still use, as of now: the least of the free memory and what is
    /// left of the limits on its address space, its data and its cgroup.
    pub fn available() -> Self {
        Self(crate::system::available_bytes())
    }

    /// The limit in bytes.
    pub const fn bytes(self) -> u64 {
        self.0
    }

    /// [`Error::OverBudget`], unless `needed` bytes fit.
    pub fn admit(self, needed: u64) -> Result<(), Error> {
        if needed > self.0 { Err(Error::OverBudget { needed, budget: self.0 }) } else { Ok(()) }
    }
}

/// Half of what was [available](Budget::available) when a default was first asked for.
impl Default for Budget {
    fn default() -> Self {
        static DEFAULT: OnceLock<Budget> = OnceLock::new();
        *DEFAULT.get_or_init(|| Self(Self::available().0 / 2))
    }
}

impl FromStr for ByteSize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let invalid =
            || Error::Invalid(format!("{text:?} is not a size; write one like 512M or 4G"));
        let lower = text.trim().to_ascii_lowercase();
        let digits = lower.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(lower.len());
        let (number, unit) = (&lower[..digits], lower[digits..].trim_start());
        let scale: u64 = match unit.as_bytes() {
            [] | b"b" => 1,
            [prefix, rest @ ..] => {
                let power = b"kmgt".iter().position(|p| p == prefix).ok_or_else(invalid)? as u32;
                match rest {
                    [] | b"i" | b"ib" => 1024u64.pow(power + 1),
                    b"b" => 1000u64.pow(power + 1),
                    _ => return Err(invalid()),
                }
            }
        };
        let bytes = match number.parse::<u64>() {
            Ok(whole) => whole.checked_mul(scale),
            Err(_) => (number.parse::<f64>().ok())
                .map(|value| value * scale as f64)
                .filter(|&bytes| bytes < u64::MAX as f64)
                .map(|bytes| bytes as u64),
        };
        bytes.map(Self).ok_or_else(invalid)
    }
}

/// Reads a size as [`ByteSize`] does.
impl FromStr for Budget {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(|ByteSize(bytes)| Self(bytes))
    }
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ByteSize(self.0).fmt(f)
    }
}
