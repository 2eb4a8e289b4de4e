//! How densely suffixes are sampled, and what that costs.

use std::{fmt, str::FromStr};

use lccp_core::{Error, Shape};

use super::residues::period_of;
use crate::samples::SparseSuffixArray;

/// How sparsely suffixes are sampled: about one in `order`, a prime from 2 to 251.
///
/// The samples take 8.5 / `order` bytes per symbol, and 16 / `order` while they are sorted. A query
/// scans fewer than `order`² + `order` + 1 symbols to reach one.
///
/// ```
/// use lccp_auto::Sampling;
///
/// assert_eq!(Sampling::new(31)?.period(), 993);
/// assert!(Sampling::new(32).is_err());
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sampling {
    order: usize,
}

impl Sampling {
    /// The sampling of this order.
    pub fn new(order: usize) -> Result<Self, Error> {
        if (2..=251).contains(&order) && (2..order).all(|divisor| !order.is_multiple_of(divisor)) {
            return Ok(Self { order });
        }
        Err(Self::invalid())
    }

    fn invalid() -> Error {
        Error::Invalid("the order must be a prime from 2 to 251".into())
    }

    /// The order.
    pub fn order(self) -> usize {
        self.order
    }

    /// The distance at which the pattern of samples repeats.
    pub fn period(self) -> usize {
        period_of(self.order)
    }

    /// The default: the densest order that stays under 0.3 bytes per symbol. From a billion
    /// symbols on, the build is what must be kept small.
    pub(crate) fn default_for(shape: &Shape) -> Self {
        Self { order: if shape.len() > 1 << 30 { 61 } else { 31 } }
    }

    /// Samples are numbered in `u32`.
    pub(crate) fn max_len(self) -> usize {
        (u32::MAX as usize / (self.order + 1) - 1).saturating_mul(self.period())
    }

    /// The bytes of the finished samples, and those at the peak of their build.
    pub(crate) fn bytes(self, shape: &Shape) -> Result<(u64, u64), Error> {
        shape.len_within(self.max_len())?;
        let count = (shape.len() / self.period() + 1) * (self.order + 1);
        let cover = 12 * self.period() as u64;
        let (kept, peak) = SparseSuffixArray::bytes(count);
        Ok((cover + kept, cover + peak))
    }
}

impl fmt::Display for Sampling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.order.fmt(f)
    }
}

/// Reads the order.
impl FromStr for Sampling {
    type Err = Error;

    fn from_str(order: &str) -> Result<Self, Error> {
        Self::new(order.parse().map_err(|_| Self::invalid())?)
    }
}
