//! One measurement, in a process of its own: build one index, then time every set on it.

mod asking;
mod fence;
mod loading;
mod sampling;
mod spool;

use std::{
    hint::black_box,
    io::{self, BufRead, BufWriter},
    panic, process,
    sync::Arc,
    thread,
    time::Instant,
};

use lccp::{Budget, BuildOptions, ByteSize, Cells, PartialWord, Registry, with_cells};
use lccp_plugin::{BAD_OPTIONS, Loaded, Plugin, PluginIndex};
use serde::{Deserialize, Serialize};

use super::queries::{Query, by_definition};
use crate::{
    Catalog,
    child::{self, Measure, REFUSED, Solving, Task},
    error::{Error, Fault},
    meter::{self, Peak},
    results::{Mode, Role, Status},
    solving::solve_cases,
    subjects::Declared,
};
use asking::{Asked, Floor, Stopwatch};
pub(super) use sampling::Series;
use sampling::{Mismatch, QueryCycle, Sampler};
pub(super) use spool::{Job, WordForm};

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

impl Measurement {
    /// Takes the time and the peak memory of a build.
    fn watch<T>(&mut self, build: impl FnOnce() -> T) -> T {
        let (peak, start) = (Peak::start(), Instant::now());
        let built = build();
        self.build_ns = Some(start.elapsed().as_nanos() as f64);
        [self.process_peak_bytes, self.peak_bytes] = peak.bytes();
        built
    }
}

/// If this process was started by [`Bench::run`](super::Bench::run), or to run a plug-in, does what
/// it was started for, and exits. Otherwise returns at once.
///
/// Call it first thing in `main`, with the registry that you give to the benchmark. The harness
/// loads a plug-in nowhere else, so a faulty one cannot corrupt the process that asked for it.
pub fn serve_if_worker(registry: &Registry) {
    Catalog::new(registry.clone()).serve_if_worker();
}

impl Catalog {
    /// As [`serve_if_worker`], for a program that has added problems or implementations.
    pub fn serve_if_worker(&self) {
        let Some(task) = Task::of_this_process() else { return };
        // The table quotes the last line, which a backtrace would take.
        panic::set_hook(Box::new(|panic| eprintln!("{}", panic.to_string().replace('\n', " "))));
        // macOS does not let the stack of the main thread grow past 64 MiB.
        let needs_thread = cfg!(target_vendor = "apple")
            && task.as_ref().is_ok_and(|task| task.plugin().is_some());
        let run = || {
            let status = task.map_err(Fault::from).and_then(|task| serve(self, task));
            status.inspect_err(|error| eprintln!("{error}")).unwrap_or(2)
        };
        process::exit(if needs_thread { on_large_stack(run) } else { run() });
    }
}

fn on_large_stack(run: impl FnOnce() -> i32 + Send) -> i32 {
    let builder = thread::Builder::new().stack_size(lccp_check::STACK_BYTES);
    thread::scope(|scope| match builder.spawn_scoped(scope, run) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic)),
        Err(error) => {
            eprintln!("cannot make a stack for the plug-in: {error}");
            2
        }
    })
}

/// Returns the exit status.
fn serve(catalog: &Catalog, task: Task) -> Result<i32, Fault> {
    let registry = &catalog.registry;
    let load_index = |file| match loading::load(&file, catalog)? {
        Loaded::Index(plugin) => Ok(plugin),
        Loaded::Solver(_) => Err(Fault::from("the plug-in was replaced during the run")),
    };
    match task {
        Task::Describe(file) => {
            let plugin = loading::load(&file, catalog).map_err(|error| error.to_string());
            child::send(&plugin.map(|plugin| Declared::by(plugin.about())))?;
        }
        Task::Output(task) => return write_outputs(catalog, &task),
        Task::Solve(file, bytes, threads) => {
            return Ok(lccp_plugin::solve(&load_index(file)?, Budget::new(bytes), threads)?);
        }
        Task::Fuzz(target) => {
            let (problem, plugin) =
                (catalog.problem(&target.problem)?, loading::load(&target.plugin, catalog)?);
            let mut test = target.test(problem, &plugin)?;
            return loading::fuzz(&target.plugin, &target.arguments()?, &mut test);
        }
        Task::Measure(task) => {
            let (mut input, mut line) = (io::stdin().lock(), String::new());
            input.read_line(&mut line)?;
            let plugin = task.plugin.clone().map(load_index).transpose()?;
            let job = serde_json::from_str(&line)?;
            child::send(&match (Worker { registry, task, plugin, job }).measure(&mut input) {
                Ok(measurement) => Ok(Ok(measurement)),
                Err(Stop::Status(status)) => Ok(Err(status)),
                Err(Stop::BadOptions(why)) => Err(why),
                Err(Stop::Fault(fault)) => return Err(fault),
            })?;
        }
    }
    Ok(0)
}

fn write_outputs(catalog: &Catalog, task: &Solving) -> Result<i32, Fault> {
    let (problem, mut output) =
        (catalog.problem(&task.problem)?, BufWriter::new(lccp_plugin::take_stdout()?));
    let solver: lccp_solvers::Solver =
        match task.plugin.as_ref().map(|file| loading::load(file, catalog)).transpose()? {
            Some(Loaded::Solver(plugin)) => Arc::new(move |case, options, clock| {
                plugin.solve(case, options, clock).map_err(|error| match error {
                    lccp_plugin::Error::Declined => lccp_check::skip(),
                    error => lccp::Error::Invalid(error.to_string()),
                })
            }),
            _ => catalog.solver(problem, &task.spec)?,
        };
    let options =
        BuildOptions::new().with_budget(Budget::new(task.bytes)).with_threads(task.threads);
    match solve_cases(
        problem,
        &solver,
        &options,
        task.is_timed,
        &mut io::stdin().lock(),
        &mut output,
    ) {
        Err(Error::Case { source, .. }) => {
            eprintln!("\n{source}");
            Ok(if task.plugin.is_some() { BAD_OPTIONS } else { REFUSED })
        }
        result => Ok(result.map(|()| 0)?),
    }
}

/// Why a worker has no figures.
enum Stop {
    /// A result like any other.
    Status(Status),
    /// A plug-in has refused its options, which ends the whole run.
    BadOptions(String),
    Fault(Fault),
}

impl From<lccp::Error> for Stop {
    fn from(error: lccp::Error) -> Self {
        Self::Status(super::subject::refusal(error))
    }
}

enum Built {
    Asked(Asked),
    Plugin(Arc<PluginIndex>),
    /// The bare sort answers no query.
    Nothing,
}

struct Worker<'a> {
    registry: &'a Registry,
    task: Measure,
    plugin: Option<Plugin>,
    job: Job,
}

impl Worker<'_> {
    fn measure(&self, input: &mut impl BufRead) -> Result<Measurement, Stop> {
        let (job, role) = (&self.job, self.task.role);
        let word = job.read_word(input).map_err(Stop::Fault)?;
        // This pages the builder's code in, which takes longer than some whole builds.
        let prefix = word.slice(0..word.len().min(self.task.min_len.max(16)))?;
        _ = self.build(&prefix, &mut Measurement::default());
        meter::warm_memory(self.task.expected_bytes);
        let mut measurement = Measurement::default();
        let (asked, plugin) = match self.build(&word, &mut measurement)? {
            Built::Asked(asked) => (asked, None),
            Built::Plugin(index) => (Asked::Index(Box::new(Arc::clone(&index))), Some(index)),
            Built::Nothing => return Ok(measurement),
        };
        let cells = with_cells!(word, cells => bytemuck::cast_slice(cells));
        let sets = job.read_queries(input).map_err(Stop::Fault)?;
        let mut sampler = Sampler {
            stopwatch: Stopwatch::new(&asked, job.bounded, job.threads),
            text: plugin.as_deref().map_or(cells, PluginIndex::text),
            sets: sets.into_iter().map(QueryCycle::new).collect(),
            checked: role.competes(),
            slice: job.slice,
        };
        let modes = &Mode::ALL[..2 + usize::from(job.threads > 1)];
        measurement.series = sampler.run(modes).map_err(|Mismatch(query, got)| {
            verdict(&word, query, got).map_or_else(|why| Stop::Fault(why.into()), Stop::Status)
        })?;
        let (bytes, plan) = match (&asked, role) {
            (Asked::Index(index), Role::Backend) => (index.heap_bytes(), index.plan()),
            (Asked::Oracle(oracle), _) => (oracle.heap_bytes(), None),
            _ => return Ok(measurement),
        };
        measurement.index_bytes = Some(bytes as u64);
        measurement.plan = plan.map(|plan| plan.choice().into());
        Ok(measurement)
    }

    fn build(&self, word: &PartialWord, into: &mut Measurement) -> Result<Built, Stop> {
        let options = BuildOptions::new()
            .with_budget(Budget::new(self.job.budget))
            .with_threads(self.job.threads);
        Ok(match (self.task.role, &self.plugin, word.cells()) {
            (_, Some(plugin), _) => {
                Built::Plugin(self.build_plugin(plugin, word, &options, into)?.into())
            }
            (Role::Backend, ..) => {
                let builder = self.registry.backend(&self.task.spec)?;
                Built::Asked(Asked::Index(into.watch(|| builder.build(word, &options))?))
            }
            (Role::Oracle, ..) => {
                let builder = self.registry.oracle(&self.task.spec)?;
                Built::Asked(Asked::Oracle(into.watch(|| builder.build(word, &options))?))
            }
            (Role::Sorter, _, Cells::U8(cells)) => {
                black_box(into.watch(|| divsufsort::sort(cells)));
                Built::Nothing
            }
            _ => Built::Asked(Asked::Index(Box::new(Floor(word.clone())))),
        })
    }

    fn build_plugin(
        &self,
        plugin: &Plugin,
        word: &PartialWord,
        options: &BuildOptions,
        into: &mut Measurement,
    ) -> Result<PluginIndex, Stop> {
        let stop = |error| match error {
            lccp_plugin::Error::Unusable(why) => {
                Stop::BadOptions(format!("plug-in {}: {why}", self.task.spec))
            }
            lccp_plugin::Error::Declined => Stop::Status(super::subject::declined()),
            lccp_plugin::Error::OutOfMemory => {
                Stop::Status(Status::OutOfMemory { detail: "an allocation was refused".into() })
            }
        };
        let letters = self.task.letters.0..=self.task.letters.1;
        let (input, input_bytes) =
            meter::kept_by(|| lccp_plugin::Input::new(plugin, word, letters, options));
        let input = input.map_err(stop)?;
        let (index, index_bytes) = meter::kept_by(|| into.watch(|| input.build()));
        let own_form = input_bytes.filter(|&bytes| bytes > word.len() as u64 / 8 + 4096);
        let notes = [
            own_form
                .map(|bytes| format!("its copy of the word ({}) is not counted", ByteSize(bytes))),
            (self.job.bounded && !plugin.has_bounded_queries())
                .then(|| "does not stop at record ends".into()),
        ];
        into.index_bytes = index_bytes;
        into.plan = notes.into_iter().flatten().reduce(|a, b| format!("{a}; {b}"));
        index.map_err(stop)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_thread_of_a_plugin_has_more_stack_than_macos_gives_a_main_thread() {
        fn recurse(mebibytes: i32) -> i32 {
            let frame = [1u8; 1 << 20];
            black_box(&frame);
            let below = if mebibytes > 1 { recurse(mebibytes - 1) } else { 0 };
            below + i32::from(black_box(&frame)[0])
        }
        assert_eq!(on_large_stack(|| recurse(80)), 80);
    }
}
