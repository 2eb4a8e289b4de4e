//! A child and its process group, on Unix systems other than Linux.

use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, getpgid, kill_process, kill_process_group};
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// New members are found by listing all processes, which is too slow to do at every survey.
const BETWEEN_LISTINGS: Duration = Duration::from_millis(100);

/// The processes of one run.
pub(super) struct ProcessTree {
    child: Pid,
    system: Option<System>,
    members: Vec<sysinfo::Pid>,
    listed: Instant,
    peak_bytes: Option<u64>,
}

impl ProcessTree {
    pub fn new(child: Pid) -> Self {
        let members = vec![sysinfo::Pid::from_u32(child.as_raw_pid() as u32)];
        Self {
            child,
            system: System::new().ok(),
            members,
            listed: Instant::now(),
            peak_bytes: None,
        }
    }

    /// Notes new members and peaks, and says whether a member has over `limit` resident bytes. A sum
    /// would count shared pages once for each member.
    pub fn exceeds(&mut self, limit: u64) -> bool {
        let Some(system) = &mut self.system else { return false };
        let ids_only = ProcessRefreshKind::nothing();
        if self.listed.elapsed() > BETWEEN_LISTINGS {
            system.refresh_processes_specifics(ProcessesToUpdate::All, true, ids_only);
            let group = |id: &sysinfo::Pid| getpgid(Some(Pid::from_raw(id.as_u32() as i32)?)).ok();
            let all = system.processes().keys().copied();
            self.members = all.filter(|id| group(id) == Some(self.child)).collect();
            self.listed = Instant::now();
        }
        let members = ProcessesToUpdate::Some(&self.members);
        system.refresh_processes_specifics(members, true, ids_only.with_memory());
        let sizes = self.members.iter().filter_map(|&id| Some(system.process(id)?.memory()));
        self.peak_bytes = self.peak_bytes.max(sizes.max());
        self.peak_bytes > Some(limit)
    }

    /// These systems do not say how long a process has waited for a core.
    pub fn waited(&self) -> Duration {
        Duration::ZERO
    }

    /// The greatest resident size seen.
    pub fn peak_bytes(&self) -> Option<u64> {
        self.peak_bytes
    }

    /// Kills them all. The child must not have been reaped.
    pub fn kill(&mut self) {
        _ = kill_process_group(self.child, Signal::KILL);
        _ = kill_process(self.child, Signal::KILL);
    }
}
