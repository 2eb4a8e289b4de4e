//! Threads with a stack for code under test.

use std::{
    panic::resume_unwind,
    thread::{self, Scope, ScopedJoinHandle},
};

/// The stack that a subject gets, so that it may recurse once for each symbol.
pub const STACK_BYTES: usize = 1 << 30;

/// Runs `work` with the stack of a subject, or on this thread if the system refuses that stack.
pub fn on_large_stack<T: Send>(mut work: impl FnMut() -> T + Send) -> T {
    thread::scope(|scope| spawn(scope, &mut work).map(join)).unwrap_or_else(work)
}

pub(crate) fn spawn<'s, T: Send + 's>(
    scope: &'s Scope<'s, '_>,
    work: impl FnOnce() -> T + Send + 's,
) -> Option<ScopedJoinHandle<'s, T>> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok()
}

pub(crate) fn join<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| resume_unwind(panic))
}
