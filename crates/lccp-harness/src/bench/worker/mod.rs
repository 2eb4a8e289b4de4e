//! One measurement, in a process of its own: build one index, then time every set on it.

mod asking;
mod building;
mod fence;
mod sampling;
mod spool;

use std::{
    env, fs,
    hint::black_box,
    io::{self, BufRead},
    panic, process,
};

use lccp::{Budget, BuildOptions, Cells, PartialWord, Registry};
use serde::{Deserialize, Serialize};

use super::queries::{Query, by_definition};
use crate::{
    external::Program,
    results::{Mode, Role, Row, Status},
};
use asking::{Asked, Floor, Stopwatch};
pub(super) use sampling::Series;
use sampling::{Mismatch, QueryCycle, Sampler};
pub(super) use spool::{Job, WordForm};

/// The first argument of a worker process. A program that parses its arguments before it calls
/// [`serve_if_worker`] must let this one and the next through.
pub const WORKER_ARGUMENT: &str = "lccp-bench-worker";

/// Comes before the reply on standard output, where a backend may have printed too.
const REPLY_MARK: &str = "\nlccp-bench-reply ";

type Fault = Box<dyn std::error::Error>;

pub(super) type Reply = Result<Measurement, Status>;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Measurement {
    pub build_ns: Option<f64>,
    pub index_bytes: Option<u64>,
    pub peak_bytes: Option<u64>,
    pub process_peak_bytes: Option<u64>,
    pub plan: Option<String>,
    pub series: Vec<Series>,
}

/// If this process was started by [`Bench::run`](super::Bench::run), makes the measurement that it
/// was started for, and exits. Otherwise returns at once.
///
/// Call it first thing in `main`, with the registry that you give to the benchmark.
pub fn serve_if_worker(registry: &Registry) {
    if !is_worker() {
        return;
    }
    // The table quotes the last line, which a backtrace would take.
    panic::set_hook(Box::new(|panic| eprintln!("{}", panic.to_string().replace('\n', " "))));
    match serve(registry) {
        Ok(reply) => println!("{REPLY_MARK}{reply}"),
        Err(error) => {
            eprintln!("{error}");
            process::exit(2);
        }
    }
    process::exit(0);
}

pub(super) fn is_worker() -> bool {
    env::args_os().nth(1).is_some_and(|argument| argument == WORKER_ARGUMENT)
}

/// The command that measures `row`: this very program.
pub(super) fn command(row: &Row) -> io::Result<Program> {
    // On Linux this path stays good when the file is replaced during the run, as by a rebuild.
    let running = format!("/proc/{}/exe", process::id());
    let path =
        if fs::exists(&running).unwrap_or(false) { running.into() } else { env::current_exe()? };
    Ok(Program::new(path).arg(WORKER_ARGUMENT).arg(serde_json::to_string(&(
        row.role,
        &row.name,
        row.estimate_bytes,
    ))?))
}

/// The reply within a worker's standard output.
pub(super) fn reply(output: &[u8]) -> Option<Reply> {
    let output = String::from_utf8_lossy(output);
    serde_json::from_str(output.rsplit_once(REPLY_MARK)?.1.lines().next()?).ok()
}

fn serve(registry: &Registry) -> Result<String, Fault> {
    let subject = env::args().nth(2).ok_or("a worker is started by `lccp bench`, not by hand")?;
    let (role, name, estimate) = serde_json::from_str(&subject)?;
    let (mut input, mut line) = (io::stdin().lock(), String::new());
    input.read_line(&mut line)?;
    let worker = Worker { registry, role, name, estimate, job: serde_json::from_str(&line)? };
    Ok(serde_json::to_string(&worker.measure(&mut input)?)?)
}

struct Worker<'a> {
    registry: &'a Registry,
    role: Role,
    name: String,
    estimate: Option<u64>,
    job: Job,
}

impl Worker<'_> {
    fn measure(&self, input: &mut impl BufRead) -> Result<Reply, Fault> {
        let job = &self.job;
        let word = job.read_word(input)?;
        // This pages the builder's code in, which takes longer than some whole builds.
        _ = self.build(&word.slice(0..word.len().min(16))?, &mut Measurement::default());
        building::warm_memory(self.estimate.unwrap_or(0));
        let mut measurement = Measurement::default();
        let asked = match self.build(&word, &mut measurement) {
            Ok(Some(asked)) => asked,
            Ok(None) => return Ok(Ok(measurement)),
            Err(error) => return Ok(Err(super::subject::refusal(error))),
        };
        let mut sampler = Sampler {
            stopwatch: Stopwatch::new(&asked, job.bounded, job.threads),
            word: &word,
            sets: job.read_queries(input)?.into_iter().map(QueryCycle::new).collect(),
            checked: self.role.competes(),
            slice: job.slice,
        };
        measurement.series = match sampler.run(&Mode::ALL[..2 + usize::from(job.threads > 1)]) {
            Ok(series) => series,
            Err(Mismatch(query, got)) => return Ok(Err(verdict(&word, query, got)?)),
        };
        if self.role.competes() {
            let (bytes, plan) = match &asked {
                Asked::Index(index) => (index.heap_bytes(), index.plan()),
                Asked::Oracle(oracle) => (oracle.heap_bytes(), None),
            };
            measurement.index_bytes = Some(bytes as u64);
            measurement.plan = plan.map(|plan| plan.choice().into());
        }
        Ok(Ok(measurement))
    }

    fn build(
        &self,
        word: &PartialWord,
        into: &mut Measurement,
    ) -> Result<Option<Asked>, lccp::Error> {
        let options = BuildOptions::new()
            .with_budget(Budget::new(self.job.budget))
            .with_threads(self.job.threads);
        Ok(match (self.role, word.cells()) {
            (Role::Backend, _) => {
                let builder = self.registry.backend(&self.name)?;
                Some(Asked::Index(into.watch(|| builder.build(word, &options))?))
            }
            (Role::Oracle, _) => {
                let builder = self.registry.oracle(&self.name)?;
                Some(Asked::Oracle(into.watch(|| builder.build(word, &options))?))
            }
            (Role::Sorter, Cells::U8(cells)) => {
                black_box(into.watch(|| divsufsort::sort(cells)));
                None
            }
            _ => Some(Asked::Index(Box::new(Floor(word.clone())))),
        })
    }
}

/// The status of one who answered `got`. The definition has the last word, not the stored answer.
pub(super) fn verdict(word: &PartialWord, query: Query, got: usize) -> Result<Status, String> {
    let Query { i, j, limit, answer } = query;
    let right = by_definition(word, i, j, limit);
    if right != answer {
        return Err(format!("a fault in lccp: at ({i}, {j}) it expects {answer}, not {right}"));
    }
    let cut = limit < word.len() - i.max(j);
    let limit = if cut { format!(" up to {limit}") } else { String::new() };
    Ok(Status::Wrong { detail: format!("({i}, {j}){limit} is {right}, not {got}") })
}
