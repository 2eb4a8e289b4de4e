//! A child and its descendants, as `/proc` shows them.

use std::{
    collections::HashMap,
    fmt::Display,
    fs::{self, File},
    os::fd::AsRawFd,
};

use super::system::{self, Pid};
use crate::proc;

/// The processes of one run. Where there is no `/proc`, only the child's group is known.
pub(super) struct ProcessTree {
    child: Pid,
    /// Each descendant with its start time, which tells it from a later process of the same id.
    descendants: HashMap<Pid, u64>,
    peak_bytes: Option<u64>,
}

impl ProcessTree {
    pub fn new(child: Pid) -> Self {
        Self { child, descendants: HashMap::new(), peak_bytes: None }
    }

    /// Notes new descendants and peaks, and returns the resident bytes of all together.
    pub fn survey(&mut self) -> u64 {
        self.descendants.retain(|&id, &mut start| start_time(id) == Some(start));
        let mut waiting: Vec<Pid> = self.descendants.keys().copied().chain([self.child]).collect();
        let mut resident = 0;
        while let Some(id) = waiting.pop() {
            let [now, peak] = memory(id);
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

    /// The greatest `VmHWM` seen.
    pub fn peak_bytes(&self) -> Option<u64> {
        self.peak_bytes
    }

    /// Kills them all. The child must not have been reaped.
    pub fn kill(&mut self) {
        self.survey();
        system::kill(-self.child);
        system::kill(self.child);
        self.descendants.keys().for_each(|&id| system::kill(id));
    }
}

/// Kills the processes whose standard output or error is `pipe`. This finds a descendant that left
/// the group and lost its parent between two surveys.
pub(super) fn kill_writers(pipe: &File) {
    let Ok(pipe) = fs::read_link(format!("/proc/self/fd/{}", pipe.as_raw_fd())) else { return };
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    for id in entries.filter_map(|entry| entry.file_name().to_str()?.parse::<Pid>().ok()) {
        let is_pipe = |fd| fs::read_link(format!("/proc/{id}/fd/{fd}")).is_ok_and(|to| to == pipe);
        if id != std::process::id() as Pid && (is_pipe(1) || is_pipe(2)) {
            system::kill(id);
        }
    }
}

/// The resident bytes of a process, now and at their peak.
pub(super) fn memory(id: impl Display) -> [Option<u64>; 2] {
    let status = proc::read(format!("{id}/status"));
    ["VmRSS", "VmHWM"].map(|label| proc::bytes(&status, label))
}

fn children(id: Pid) -> Vec<Pid> {
    let threads = fs::read_dir(format!("/proc/{id}/task")).into_iter().flatten().flatten();
    let lists: String =
        threads.flat_map(|thread| fs::read_to_string(thread.path().join("children"))).collect();
    lists.split_whitespace().flat_map(str::parse).collect()
}

fn start_time(id: Pid) -> Option<u64> {
    let stat = proc::read(format!("{id}/stat"));
    // The name before these fields may hold any character.
    stat.rsplit_once(')')?.1.split_whitespace().nth(19)?.parse().ok()
}
