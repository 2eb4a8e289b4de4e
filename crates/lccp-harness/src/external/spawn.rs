//! What a child does to itself before it becomes the program.

#![allow(unsafe_code)]

use std::{
    io,
    os::unix::process::CommandExt,
    process::{Child, Command},
};

use lccp_check::internal::STACK_BYTES;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use super::watchdog::Watch;

/// Starts a child with a process group of its own, no core files, and a limit on its stack that is
/// as near to [`STACK_BYTES`] as is allowed, or higher. On Linux the child also adopts its orphaned
/// descendants, so that they can still be found.
pub(super) fn spawn(mut command: Command) -> io::Result<(Child, Watch)> {
    let watch = Watch::new()?;
    let announce = watch.announce();
    let prepare = move || {
        _ = setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) });
        let Rlimit { current, maximum } = getrlimit(Resource::Stack);
        // Each thread reserves a stack of this size, which must not use up a limited address space.
        let share = getrlimit(Resource::As).current.unwrap_or(u64::MAX) / 32;
        let wanted = (STACK_BYTES as u64).min(maximum.unwrap_or(u64::MAX)).min(share);
        let current = current.map(|bytes| bytes.max(wanted));
        _ = setrlimit(Resource::Stack, Rlimit { current, maximum });
        #[cfg(target_os = "linux")]
        let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
        announce()
    };
    // SAFETY: `prepare` runs after `fork`, and it takes no lock and allocates nothing.
    unsafe { command.process_group(0).pre_exec(prepare) };
    Ok((command.spawn()?, watch))
}
