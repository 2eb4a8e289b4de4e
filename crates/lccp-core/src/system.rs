//! How much memory this process may still use, and how many threads that has room for.

use std::sync::OnceLock;

use sysinfo::{MemoryRefreshKind, ProcessRefreshKind, ProcessesToUpdate, System};

/// The bytes that are left under each limit. There is no entry for a limit that is not set or not known.
#[derive(Default)]
struct Room {
    free: Option<u64>,
    cgroup: Option<u64>,
    address_space: Option<u64>,
    data: Option<u64>,
}

impl Room {
    fn measure() -> Option<Self> {
        let mut system = System::new().ok()?;
        system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
        let pid = sysinfo::get_current_pid().ok()?;
        let memory = ProcessRefreshKind::nothing().without_tasks().with_memory();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, memory);
        let process = system.process(pid)?;
        let [address_space, data] = process_limits();
        Some(Self {
            free: Some(system.available_memory()),
            // The `free_memory` of a cgroup would count its page cache as used.
            cgroup: process
                .cgroup_limits()
                .map(|group| group.total_memory.saturating_sub(group.rss)),
            address_space: address_space
                .map(|limit| limit.saturating_sub(process.virtual_memory())),
            data: data.map(|limit| limit.saturating_sub(process.memory())),
        })
    }
}

/// The least of the free memory and what is left of each limit on the process and its cgroup.
pub(crate) fn available_bytes() -> u64 {
    let Room { free, cgroup, address_space, data } = Room::measure().unwrap_or_default();
    [free, cgroup, address_space, data].into_iter().flatten().min().unwrap_or(u64::MAX)
}

/// The most threads to run, so that they take at most an eighth of a limit on the process.
///
/// Even an idle thread has a stack, and glibc reserves an arena of address space for it.
pub(crate) fn most_threads() -> usize {
    const STACK: u64 = 8 << 20;
    const ARENA: u64 = 64 << 20;
    static MOST: OnceLock<usize> = OnceLock::new();
    *MOST.get_or_init(|| {
        // Measuring takes longer than a short search, and most processes have no such limit.
        let is_limited = process_limits().iter().any(Option::is_some);
        let room = is_limited.then(Room::measure).flatten().unwrap_or_default();
        let fitting = |room: Option<u64>, each: u64| {
            room.and_then(|room| usize::try_from(room / 8 / each + 1).ok()).unwrap_or(usize::MAX)
        };
        fitting(room.address_space, STACK + ARENA).min(fitting(room.data, STACK))
    })
}

/// The limits on the address space and on the data segment.
#[cfg(unix)]
fn process_limits() -> [Option<u64>; 2] {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current)
}

#[cfg(not(unix))]
fn process_limits() -> [Option<u64>; 2] {
    [None; 2]
}
