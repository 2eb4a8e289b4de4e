//! A child and its descendants, on Linux.

use std::{
    collections::HashMap,
    fs::File,
    os::fd::AsRawFd,
    time::{Duration, Instant},
};

use rustix::process::{Pid, Signal, getpid, kill_process, kill_process_group};

use crate::proc;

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

    fn proportional_bytes(&self) -> u64 {
        let of_process = |id: &Pid| {
            let [proportional] = proc::sizes(format!("{id}/smaps_rollup"), ["Pss"]);
            proportional.or_else(|| proc::sizes(format!("{id}/status"), ["VmRSS"])[0])
        };
        self.descendants.keys().chain([&self.child]).filter_map(of_process).sum()
    }

    /// Notes new descendants and peaks, and returns the sum of their resident bytes.
    fn survey(&mut self) -> u64 {
        self.descendants.retain(|&id, &mut start| start_time(id) == Some(start));
        let mut waiting: Vec<Pid> = self.descendants.keys().copied().chain([self.child]).collect();
        let mut resident = 0;
        while let Some(id) = waiting.pop() {
            let [now, peak] = proc::sizes(format!("{id}/status"), ["VmRSS", "VmHWM"]);
            resident += now.unwrap_or(0);
            self.peak_bytes = self.peak_bytes.max(peak);
            for child in children(id) {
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
        let threads = self.descendants.keys().chain([&self.child]).flat_map(|id| {
            ids_in(&format!("{id}/task"))
                .map(move |thread| proc::read(format!("{id}/task/{thread}/schedstat")))
        });
        let waits = threads.filter_map(|text| text.split(' ').nth(1)?.parse().ok());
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
        for &id in self.descendants.keys().chain([&self.child]) {
            _ = kill_process(id, Signal::KILL);
        }
    }
}

/// Kills the processes whose standard output or error is `pipe`. This finds a descendant that left
/// the group and lost its parent between two surveys.
pub(super) fn kill_writers(pipe: &File) {
    let target = |id: Pid, fd| proc::path(format!("{id}/fd/{fd}")).read_link().ok();
    let Some(pipe) = target(getpid(), pipe.as_raw_fd()) else { return };
    for id in ids_in("").filter(|&id| id != getpid()) {
        if [1, 2].into_iter().any(|fd| target(id, fd).as_ref() == Some(&pipe)) {
            _ = kill_process(id, Signal::KILL);
        }
    }
}

fn parse_id(text: &str) -> Option<Pid> {
    Pid::from_raw(text.parse().ok()?)
}

/// The processes or threads that a folder of `/proc` lists.
fn ids_in(folder: &str) -> impl Iterator<Item = Pid> + use<> {
    let entries = proc::path(folder).read_dir().into_iter().flatten().flatten();
    entries.filter_map(|entry| parse_id(entry.file_name().to_str()?))
}

fn children(id: Pid) -> Vec<Pid> {
    let threads = ids_in(&format!("{id}/task"));
    let lists = threads.map(|thread| proc::read(format!("{id}/task/{thread}/children")));
    String::from_iter(lists).split_whitespace().filter_map(parse_id).collect()
}

fn start_time(id: Pid) -> Option<u64> {
    let stat = proc::read(format!("{id}/stat"));
    // The name before these fields may hold any character.
    stat.rsplit_once(')')?.1.split_whitespace().nth(19)?.parse().ok()
}
