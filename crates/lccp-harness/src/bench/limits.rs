//! The limits on a process that is measured.

use std::time::Duration;

use lccp::ByteSize;

use crate::{
    external::{Ending, Limits, Run},
    results::Status,
};

pub(super) struct ProcessLimits {
    pub time: Duration,
    pub bytes: u64,
}

impl ProcessLimits {
    pub fn limits(&self) -> Limits {
        Limits::new(self.time).with_memory(self.bytes)
    }

    /// The status after a run that did not come to a proper end.
    pub fn failure(&self, run: &Run) -> Status {
        let seconds = self.time.as_secs_f64();
        let ending = match run.ending() {
            Ending::TimedOut => return Status::TimedOut { seconds },
            Ending::OutOfMemory => {
                let detail = format!("the process may use {}", ByteSize(self.bytes));
                return Status::OutOfMemory { detail };
            }
            Ending::EndlessOutput => return Status::Wrong { detail: run.ending().to_string() },
            ending => ending.to_string().replace("crashed with ", ""),
        };
        let detail = run.last_message().map_or(ending.clone(), |line| format!("{ending}: {line}"));
        Status::Crashed { detail }
    }
}
