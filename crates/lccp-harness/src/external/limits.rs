//! The limits on a run.

use std::time::Duration;

/// What one run may use.
#[derive(Clone, Debug)]
pub struct Limits {
    pub(super) time: Duration,
    pub(super) memory: Option<u64>,
    pub(super) output: Option<u64>,
    /// Whether the time is extended by as long as the program has waited for a core.
    pub(super) excuses_load: bool,
}

impl Limits {
    /// So much wall time, and any amount of memory.
    pub fn new(time: Duration) -> Self {
        Self { time, memory: None, output: None, excuses_load: false }
    }

    /// Limits the resident bytes of the program and its descendants together. A page that they
    /// share counts once. Outside Linux, the limit is on the largest process in the program's group.
    ///
    /// They are read every few milliseconds. Address space is left alone, since runtimes and
    /// sanitizers reserve terabytes that they never touch.
    #[must_use]
    pub fn with_memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Sets the bytes of standard output that count as endless. The default is 1 GiB for
    /// [`run`](super::Program::run), and 16 MiB plus 256 per answer for
    /// [`solve`](super::Program::solve).
    #[must_use]
    pub fn with_output(self, bytes: u64) -> Self {
        Self { output: Some(bytes), ..self }
    }
}
