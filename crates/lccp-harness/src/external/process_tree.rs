//! A child and its descendants, on Linux.

use std::{
    collections::HashMap,
    fs::File,
    os::unix::fs::MetadataExt,
    time::{Duration, Instant},
};

use procfs::process::{FDTarget, Process, Task, all_processes};
use rustix::process::{Pid, Signal, getpid, kill_process, kill_process_group};

/// The processes of one run.
pub(super) struct ProcessTree {
    child: Pid,
    /// Each descendant with its start time, which tells it from a later process of the same id.
    descendants: HashMap<Pid, u64>,
    peak_bytes: Option<u64>,
    /// The earliest time at which the proportional sizes are read again.
    next_reading: Instant,
}

impl ProcessTree {
    pub fn new(child: Pid) -> Self {
        Self { child, descendants: HashMap::new(), peak_bytes: None, next_reading: Instant::now() }
    }

    /// Whether they hold over `limit` resident bytes together, where a shared page counts once.
    pub fn exceeds(&mut self, limit: u64) -> bool {
        // Proportional sizes are slow to read, and their sum is at most that of the resident sizes.
        if self.survey() <= limit || Instant::now() < self.next_reading {
            return false;
        }
        let start = Instant::now();
        // A fork or an exit during one reading makes a page count twice.
        let exceeds = (0..3).all(|_| self.proportional_bytes() > limit);
        self.next_reading = Instant::now() + 4 * start.elapsed();
        exceeds
    }

    fn ids(&self) -> impl Iterator<Item = Pid> {
        self.descendants.keys().copied().chain([self.child])
    }

    fn proportional_bytes(&self) -> u64 {
        let proportional = |process: &Process| {
            let maps = process.smaps_rollup().ok()?.memory_map_rollup;
            maps.iter().next()?.extension.map.get("Pss").copied()
        };
        // A program may forbid reading its memory map.
        let size = |process| proportional(&process).unwrap_or_else(|| resident_bytes(&process));
        self.ids().filter_map(open).map(size).sum()
    }

    /// Notes new descendants and peaks, and returns the sum of their resident bytes.
    fn survey(&mut self) -> u64 {
        self.descendants.retain(|&id, &mut start| start_time(id) == Some(start));
        let mut waiting = Vec::from_iter(self.ids());
        let mut resident = 0;
        while let Some(id) = waiting.pop() {
            let Some(process) = open(id) else { continue };
            resident += resident_bytes(&process);
            let peak = process.status().ok().and_then(|status| Some(status.vmhwm? * 1024));
            self.peak_bytes = self.peak_bytes.max(peak);
            let children =
                threads(process).flat_map(|thread| thread.children().unwrap_or_default());
            for child in children.filter_map(|id| Pid::from_raw(id as i32)) {
                if let Some(start) = start_time(child)
                    && self.descendants.insert(child, start).is_none()
                {
                    waiting.push(child);
                }
            }
        }
        resident
    }

    /// The longest time that one of their threads was ready to run, but had no core.
    pub fn waited(&self) -> Duration {
        let threads = self.ids().filter_map(open).flat_map(threads);
        let waits = threads.filter_map(|thread| Some(thread.schedstat().ok()?.run_delay));
        Duration::from_nanos(waits.max().unwrap_or(0))
    }

    /// The greatest `VmHWM` seen.
    pub fn peak_bytes(&self) -> Option<u64> {
        self.peak_bytes
    }

    /// Kills them all. The child must not have been reaped.
    pub fn kill(&mut self) {
        self.survey();
        _ = kill_process_group(self.child, Signal::KILL);
        for id in self.ids() {
            _ = kill_process(id, Signal::KILL);
        }
    }
}

/// Kills the processes whose standard output or error is `pipe`. This finds a descendant that left
/// the group and lost its parent between two surveys.
pub(super) fn kill_writers(pipe: &File) {
    let Ok(inode) = pipe.metadata().map(|pipe| pipe.ino()) else { return };
    let writes = |process: &Process| {
        let mut streams = [1, 2].into_iter().flat_map(|fd| process.fd_from_fd(fd));
        streams.any(|stream| stream.target == FDTarget::Pipe(inode))
    };
    let writers = all_processes().into_iter().flatten().flatten().filter(writes);
    for id in writers.filter_map(|process| Pid::from_raw(process.pid)).filter(|&id| id != getpid())
    {
        _ = kill_process(id, Signal::KILL);
    }
}

fn open(id: Pid) -> Option<Process> {
    Process::new(id.as_raw_pid()).ok()
}

fn threads(process: Process) -> impl Iterator<Item = Task> {
    process.tasks().into_iter().flatten().flatten()
}

/// This reads `statm`, because `procfs` refuses the `status` of a process whose name is not UTF-8.
fn resident_bytes(process: &Process) -> u64 {
    process.statm().map_or(0, |pages| pages.resident * procfs::page_size())
}

fn start_time(id: Pid) -> Option<u64> {
    Some(open(id)?.stat().ok()?.starttime)
}
