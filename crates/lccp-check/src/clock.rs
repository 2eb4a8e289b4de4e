//! The time of a check. It is CPU time, so that a busy machine takes longer over the same cases.

use std::{
    sync::atomic::{AtomicU64, Ordering::Relaxed},
    time::{Duration, Instant},
};

use cpu_time::ThreadTime;

use crate::outcome::Times;

/// A subject may wait, or have another process work for it. This share of its wall time counts anyway.
const LEAST_SHARE: u32 = 6;

/// The judge's own work may take so many times as long as the subjects get. Only a subject that is
/// much faster than the making of its cases reaches that limit.
const OWN_FACTOR: u32 = 2;

/// The time that counts. Work on several threads counts once.
pub(crate) fn counted(cpu: Duration, wall: Duration) -> Duration {
    cpu.clamp(wall / LEAST_SHARE, wall)
}

/// Times the work of one thread.
pub(crate) struct Stopwatch(Instant, Option<ThreadTime>);

impl Stopwatch {
    pub fn start() -> Self {
        Self(Instant::now(), ThreadTime::try_now().ok())
    }

    pub fn cpu(&self) -> Duration {
        self.1.and_then(|start| start.try_elapsed().ok()).unwrap_or_else(|| self.0.elapsed())
    }

    pub fn times(&self) -> Times {
        Times { wall: self.0.elapsed(), cpu: self.cpu() }
    }

    pub fn counted(&self) -> Duration {
        counted(self.cpu(), self.0.elapsed())
    }
}

/// The time that all subjects of a run share.
pub(crate) struct Clock {
    limit: Option<Duration>,
    subjects_ns: AtomicU64,
    own_ns: AtomicU64,
}

impl Clock {
    pub fn new(limit: Option<Duration>) -> Self {
        Self { limit, subjects_ns: AtomicU64::new(0), own_ns: AtomicU64::new(0) }
    }

    /// `None` if the run has no limit.
    pub fn left(&self) -> Option<Duration> {
        let [subjects, own] =
            [&self.subjects_ns, &self.own_ns].map(|ns| Duration::from_nanos(ns.load(Relaxed)));
        let limit = self.limit?;
        Some(if own / OWN_FACTOR >= limit {
            Duration::ZERO
        } else {
            limit.saturating_sub(subjects)
        })
    }

    /// Whether the starts of one program, which are not charged, have taken too long in all.
    pub fn is_exceeded_by_starts(&self, starts: Duration) -> bool {
        self.limit.is_some_and(|limit| starts / LEAST_SHARE > limit)
    }

    pub fn is_up(&self) -> bool {
        self.left() == Some(Duration::ZERO)
    }

    pub fn charge(&self, subjects: Duration, own: Duration) {
        self.subjects_ns.fetch_add(subjects.as_nanos() as u64, Relaxed);
        self.own_ns.fetch_add(own.as_nanos() as u64, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waiting_for_a_core_is_not_counted_but_a_run_ends_all_the_same() {
        let seconds = Duration::from_secs;
        let times =
            [(2, 6), (0, 6), (12, 6)].map(|(cpu, wall)| counted(seconds(cpu), seconds(wall)));
        assert_eq!(times, [2, 1, 6].map(seconds));

        let clock = Clock::new(Some(seconds(10)));
        clock.charge(seconds(4), seconds(19));
        assert_eq!(clock.left(), Some(seconds(6)));
        clock.charge(seconds(0), seconds(1));
        assert!(clock.is_up());
    }
}
