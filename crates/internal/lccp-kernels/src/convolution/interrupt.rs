//! Stopping a convolution from another thread.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use lccp_core::Error;

/// The functions of this crate, which fail with [`Error::Interrupted`] soon after a flag is set.
///
/// ```
/// use lccp_kernels::convolution::Interruptible;
///
/// let counts = Interruptible::new(&true.into()).mismatch_counts(&[1u8, 2, 3], &[1, 3]);
/// assert_eq!(counts, Err(lccp_core::Error::Interrupted));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Interruptible<'a>(&'a AtomicBool);

impl<'a> Interruptible<'a> {
    /// Convolutions that stop when `flag` is true.
    pub fn new(flag: &'a AtomicBool) -> Self {
        Self(flag)
    }

    pub(super) fn never() -> Self {
        static UNSET: AtomicBool = AtomicBool::new(false);
        Self(&UNSET)
    }

    pub(super) fn check(self) -> Result<(), Error> {
        if self.0.load(Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
    }
}
