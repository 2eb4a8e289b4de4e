//! The limits on a run.

use std::time::Duration;

/// What one run may use.
#[derive(Clone, Debug)]
pub struct Limits {
    pub(crate) time: Duration,
    pub(crate) memory: u64,
    /// Whether the time is extended by as long as the program has waited for a core.
    pub(super) discounts_waiting: bool,
}

impl Limits {
    /// So much wall time, and any amount of memory.
    pub fn new(time: Duration) -> Self {
        Self { time, memory: u64::MAX, discounts_waiting: false }
    }

    /// Limits the resident bytes of the program and its descendants together. A page that they
    /// share counts once. Outside Linux, the limit is on the largest process in the program's group.
    ///
    /// They are read every few milliseconds. Address space is left alone, since runtimes and
    /// sanitizers reserve terabytes that they never touch.
    #[must_use]
    pub fn with_memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }
}
