//! The settings of a convolution.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use lccp_core::{Error, Kernel};

/// Runs convolutions with one kernel.
#[derive(Clone, Copy, Debug, Default)]
pub struct Convolver<'a> {
    pub(super) kernel: Kernel,
    interrupt: Option<&'a AtomicBool>,
}

impl<'a> Convolver<'a> {
    /// Its functions fail with [`Error::Interrupted`] soon after `interrupt` becomes true.
    pub fn new(kernel: Kernel, interrupt: Option<&'a AtomicBool>) -> Self {
        Self { kernel, interrupt }
    }

    pub(super) fn check_interrupt(self) -> Result<(), Error> {
        match self.interrupt {
            Some(flag) if flag.load(Relaxed) => Err(Error::Interrupted),
            _ => Ok(()),
        }
    }
}
