//! Measuring backends, oracles and outside programs on the same words and queries.
//!
//! A backend from another crate joins through the [`Registry`]. Every measurement runs in a new
//! process of the calling program, so its `main` begins with [`serve_if_worker`]:
//!
//! ```
//! use lccp::{BackendEntry, Registry, naive::WalkBuilder};
//! use lccp_harness::{
//!     bench::{self, Bench, Workload},
//!     report,
//! };
//!
//! let mut registry = Registry::builtin();
//! registry.add_backend(BackendEntry::new("mine", |_, _| Ok(Box::new(WalkBuilder::default()))));
//! bench::serve_if_worker(&registry);
//!
//! let bench = Bench::new(registry).with_quick(true).with_backend("mine").with_backend("scan");
//! let workloads = Workload::builtin("quick-length/3000")?;
//! let results = bench.run(workloads, |_| Ok::<(), bench::Error>(()))?;
//! assert!(results.wrong().is_empty());
//! assert!(report::table(&results, ..).contains("mine"));
//! assert!(!report::table(&results, ..).contains("crashed"));
//! # Ok::<(), bench::Error>(())
//! ```

mod limits;
mod outside;
mod queries;
mod run;
mod subject;
mod trial;
mod worker;
mod workloads;

use std::time::Duration;

use lccp::{Budget, Entry, Registry};
use lccp_util::limits::WordLimits;

use crate::results::{Problem, Role};
pub use crate::{error::Error, results::Results};
pub use run::Progress;
pub use worker::{WORKER_ARGUMENT, serve_if_worker};
pub use workloads::Workload;

/// Who is measured, and with what resources. [`run`](Self::run) measures them.
#[derive(Clone, Debug)]
pub struct Bench {
    registry: Registry,
    backends: Vec<String>,
    oracles: Vec<String>,
    externals: Vec<String>,
    word_limits: WordLimits,
    quick: bool,
    memory: Option<Budget>,
    timeout: Option<Duration>,
    threads: usize,
    rounds: Option<usize>,
    seed: u64,
}

/// How thorough a run is.
struct Effort {
    /// The pairs in a set.
    pairs: usize,
    /// The processes for each row.
    rounds: usize,
    /// A row that has taken this long on a workload gets no further round.
    patience: Duration,
    /// The length of a repeat, in a worker and in an outside program.
    slice: Duration,
    outside_slice: Duration,
    timeout: Duration,
}

const QUICK: Effort = Effort {
    pairs: 1 << 14,
    rounds: 5,
    patience: Duration::from_millis(1500),
    slice: Duration::from_micros(700),
    outside_slice: Duration::from_millis(10),
    timeout: Duration::from_secs(20),
};

const FULL: Effort = Effort {
    pairs: 1 << 16,
    rounds: 3,
    patience: Duration::from_secs(4),
    slice: Duration::from_millis(1),
    outside_slice: Duration::from_millis(30),
    timeout: Duration::from_secs(120),
};

impl Bench {
    /// A full run of all backends and oracles of `registry`, on one thread, with seed 1.
    pub fn new(registry: Registry) -> Self {
        Self {
            registry,
            backends: Vec::new(),
            oracles: Vec::new(),
            externals: Vec::new(),
            word_limits: WordLimits::NONE,
            quick: false,
            memory: None,
            timeout: None,
            threads: 1,
            rounds: None,
            seed: 1,
        }
    }

    /// Adds the backend `NAME[:key=value,…]`. Once any backend or oracle is named, only those
    /// that are named run.
    #[must_use]
    pub fn with_backend(mut self, spec: impl Into<String>) -> Self {
        add_once(&mut self.backends, spec.into());
        self
    }

    /// Adds an oracle, as [`with_backend`](Self::with_backend) adds a backend.
    #[must_use]
    pub fn with_oracle(mut self, spec: impl Into<String>) -> Self {
        add_once(&mut self.oracles, spec.into());
        self
    }

    /// Adds a program that speaks the protocol. `command` is split into words as a shell would.
    #[must_use]
    pub fn with_external(mut self, command: impl Into<String>) -> Self {
        add_once(&mut self.externals, command.into());
        self
    }

    /// Sends outside programs only letters in `0..=letter`, renumbered where that is enough.
    #[must_use]
    pub fn with_max_letter(mut self, letter: u32) -> Self {
        self.word_limits.letter = letter;
        self
    }

    /// Sends outside programs only words of at most `len` symbols.
    #[must_use]
    pub fn with_max_len(mut self, len: usize) -> Self {
        self.word_limits.len = len;
        self
    }

    /// Sends outside programs only words with at most so many holes.
    #[must_use]
    pub fn with_max_holes(mut self, holes: usize) -> Self {
        self.word_limits.holes = holes;
        self
    }

    /// Sends outside programs only words with at most so many blocks of holes.
    #[must_use]
    pub fn with_max_blocks(mut self, blocks: usize) -> Self {
        self.word_limits.blocks = blocks;
        self
    }

    /// Draws fewer pairs and makes shorter repeats.
    #[must_use]
    pub fn with_quick(self, quick: bool) -> Self {
        Self { quick, ..self }
    }

    /// Sets the memory budget, in place of each workload's own.
    #[must_use]
    pub fn with_memory(self, budget: Budget) -> Self {
        Self { memory: Some(budget), ..self }
    }

    /// Sets the time limit of one process, in place of each workload's own.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Sets the threads of a build; 0 means one for each core. With more than one, batches that
    /// are split among them are timed too.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = lccp::BuildOptions::new().with_threads(threads).threads();
        self
    }

    /// Measures everyone in so many processes, at least one, however long each takes.
    #[must_use]
    pub fn with_rounds(self, rounds: usize) -> Self {
        Self { rounds: Some(rounds.max(1)), ..self }
    }

    /// Sets the seed of words and queries.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    fn effort(&self) -> &'static Effort {
        if self.quick { &QUICK } else { &FULL }
    }

    /// Whether backends or oracles were named.
    fn has_named_subjects(&self) -> bool {
        !(self.backends.is_empty() && self.oracles.is_empty())
    }

    /// Those of the registry who take part in a problem.
    fn subjects(&self, problem: Problem) -> (Role, Vec<String>) {
        fn names<B: ?Sized>(entries: &[Entry<B>]) -> Vec<String> {
            entries.iter().map(|entry| entry.name().into()).collect()
        }
        match (problem, self.has_named_subjects()) {
            (Problem::Lccp, true) => (Role::Backend, self.backends.clone()),
            (Problem::Lccp, false) => (Role::Backend, names(self.registry.backends())),
            (Problem::Lcp, true) => (Role::Oracle, self.oracles.clone()),
            (Problem::Lcp, false) => (Role::Oracle, names(self.registry.oracles())),
        }
    }
}

fn add_once(list: &mut Vec<String>, item: String) {
    if !list.contains(&item) {
        list.push(item);
    }
}
