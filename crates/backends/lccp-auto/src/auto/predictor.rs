//! Whether an index's single queries have been long of late.
//!
//! A single query cannot know if it should scan or jump, and the wrong choice doubles its time. As
//! in a branch predictor, a small counter of recent outcomes decides. It never changes an answer.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// The score from which queries jump at once. A jump in vain costs as much, so at most about one
/// query in this many takes one.
const TRUSTED: u8 = 8;

/// It has cache lines of its own, so that a write does not slow the reads of other threads.
#[derive(Debug, Default)]
#[repr(align(128))]
pub(super) struct Predictor(AtomicU8);

impl Predictor {
    #[inline]
    pub(super) fn jumps_at_once(&self) -> bool {
        self.0.load(Relaxed) >= TRUSTED
    }

    /// Records whether a query went far, by a jump taken `at_once` or after a scan.
    #[inline]
    pub(super) fn note(&self, went_far: bool, at_once: bool) {
        let (old, penalty) = (self.0.load(Relaxed), if at_once { TRUSTED } else { 1 });
        let new = if went_far { (old + 1).min(4 * TRUSTED) } else { old.saturating_sub(penalty) };
        // A steady score is only read, so threads do not contend for it.
        if new != old {
            self.0.store(new, Relaxed);
        }
    }
}
