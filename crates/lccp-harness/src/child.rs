//! Starting this very program again, for work that needs a process of its own.

use std::{env, io, path::PathBuf, process};

use lccp_check::{WordLimits, problems::Problem};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    external::{
        Program,
        sanitizers::{self, Runtime},
    },
    fuzz::Target,
    proc,
    results::Role,
};

/// The first argument of a worker process. A program that parses its arguments before it calls
/// [`serve_if_worker`](crate::bench::serve_if_worker) must let this one and all after it through.
pub const WORKER_ARGUMENT: &str = "lccp-bench-worker";

/// Comes before the reply on standard output, where a backend may have printed too.
const REPLY_PREFIX: &str = "\nlccp-bench-reply ";

/// What a worker is started for.
#[derive(Serialize, Deserialize)]
pub(crate) enum Task {
    /// One measurement, of the job on standard input.
    Measure(Measure),
    /// Saying what a plug-in declares.
    Describe(PluginFile),
    /// Answering protocol input with a plug-in, which may use so many bytes and threads.
    Solve(PluginFile, u64, Option<usize>),
    /// Answering protocol input of a problem other than `lccp` and `lcp`.
    Output(Solving),
    /// Fuzzing a plug-in. The further arguments of the worker are those of libFuzzer.
    Fuzz(Target),
}

/// The exit status of a worker whose implementation has refused a case, for a reason that it prints.
pub(crate) const REFUSED: i32 = 88;

#[derive(Serialize, Deserialize)]
pub(crate) struct Solving {
    pub problem: String,
    pub spec: String,
    pub plugin: Option<PluginFile>,
    pub bytes: u64,
    pub threads: usize,
    pub is_timed: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Measure {
    pub role: Role,
    pub spec: String,
    pub plugin: Option<PluginFile>,
    pub letters: (u32, u32),
    pub min_len: usize,
    /// About the bytes that the build will take.
    pub expected_bytes: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PluginFile {
    pub path: PathBuf,
    pub options: String,
    /// The runtime of its sanitizer, if a worker must start with that.
    pub runtime: Option<Runtime>,
}

/// Limits on words, as they pass between two processes.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct SentLimits([u32; 2], [usize; 5]);

impl SentLimits {
    pub fn new(of: WordLimits) -> Self {
        Self(
            [of.min_letter, of.max_letter],
            [of.min_len, of.max_len, of.max_holes, of.max_blocks, of.max_mismatches],
        )
    }

    pub fn get(self) -> WordLimits {
        let mut limits = WordLimits::NONE;
        [limits.min_letter, limits.max_letter] = self.0;
        [
            limits.min_len,
            limits.max_len,
            limits.max_holes,
            limits.max_blocks,
            limits.max_mismatches,
        ] = self.1;
        limits
    }
}

impl Task {
    /// The task of this process, if it is a worker.
    pub fn of_this_process() -> Option<Result<Self, &'static str>> {
        let mut arguments = env::args_os().skip(1);
        arguments.next().filter(|first| first == WORKER_ARGUMENT)?;
        let task = arguments.next().and_then(|task| serde_json::from_str(task.to_str()?).ok());
        Some(task.ok_or("a worker is started by `lccp bench`, not by hand"))
    }

    /// Protocol input of any problem, for a plug-in before the judge.
    pub fn solving(
        problem: &'static dyn Problem,
        file: &PluginFile,
        bytes: u64,
        threads: Option<usize>,
    ) -> Self {
        if problem.is_lce() {
            return Self::Solve(file.clone(), bytes, threads);
        }
        let (problem, plugin, threads) =
            (problem.name().into(), Some(file.clone()), threads.unwrap_or(1));
        Self::Output(Solving {
            problem,
            spec: String::new(),
            plugin,
            bytes,
            threads,
            is_timed: false,
        })
    }

    /// The command that carries it out.
    pub fn command(&self) -> io::Result<Program> {
        // On Linux this path stays good when the file is replaced during the run, as by a rebuild.
        let running = proc::path(format!("{}/exe", process::id()));
        let path = if running.exists() { running } else { env::current_exe()? };
        let program = Program::new(path).arg(WORKER_ARGUMENT).arg(serde_json::to_string(self)?);
        let Some(plugin) = self.plugin() else { return Ok(program) };
        let variables = sanitizers::environment(plugin.runtime.as_ref())?.into_iter();
        Ok(variables.fold(program, |program, (name, value)| program.with_variable(name, value)))
    }

    /// The plug-in that it loads.
    pub fn plugin(&self) -> Option<&PluginFile> {
        match self {
            Self::Measure(Measure { plugin, .. }) | Self::Output(Solving { plugin, .. }) => {
                plugin.as_ref()
            }
            Self::Describe(plugin)
            | Self::Solve(plugin, ..)
            | Self::Fuzz(Target { plugin, .. }) => Some(plugin),
        }
    }
}

/// Prints a worker's reply.
pub(crate) fn send(reply: &impl Serialize) -> serde_json::Result<()> {
    serde_json::to_string(reply).map(|reply| println!("{REPLY_PREFIX}{reply}"))
}

/// The reply within a worker's standard output.
pub(crate) fn receive<T: DeserializeOwned>(output: &[u8]) -> Option<T> {
    let output = String::from_utf8_lossy(output);
    serde_json::from_str(output.rsplit_once(REPLY_PREFIX)?.1.lines().next()?).ok()
}
