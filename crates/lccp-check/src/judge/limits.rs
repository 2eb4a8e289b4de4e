//! The limits that hold for one subject.

use std::time::Duration;

use lccp_core::Budget;

use crate::{WordLimits, test_case::Effort};

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub timeout: Duration,
    /// The least number of timeouts that a large case gets; `None` if the user has chosen the timeout.
    pub patience: Option<u32>,
    pub memory: Budget,
    pub words: WordLimits,
    pub effort: Effort,
}

impl Limits {
    /// The time for a run on large cases. By default it grows with each 2²⁰ symbols.
    pub fn time_for(&self, symbols: usize) -> Duration {
        self.patience.map_or(self.timeout, |least| self.timeout * least.max((symbols >> 20) as u32))
    }
}
