//! How an implementation announces its phases.

use lccp_check::protocol::Phase;

/// What an implementation calls as it enters each phase.
pub type Clock<'a> = &'a mut dyn FnMut(Phase);

/// Times `work` alone.
pub(crate) fn timed<T>(clock: Clock, work: impl FnOnce() -> T) -> T {
    clock(Phase::Build);
    let result = work();
    clock(Phase::Done);
    result
}
