//! One measurement, in a process of its own: build one index, then time every set on it.

mod fence;
mod loops;
mod sampling;
mod spool;

use std::{
    hint::black_box,
    io::{self, BufRead},
    sync::Arc,
    time::Instant,
};

use lccp::{Budget, BuildOptions, ByteSize, Cells, Form, PartialWord, Registry};
use lccp_check::workloads::internal::{Query, by_definition};
use lccp_plugin::{Plugin, PluginIndex};

use super::{
    failures,
    measurement::{Measurement, Stop},
};
use crate::{
    child::{Code, Measure},
    error::{Error, Fault},
    meter::{self, Peak},
    results::{Mode, Role, Status},
};
use loops::{Floor, QueryTimer, TimedIndex};
use sampling::{Mismatch, QueryCycle, Sampler};
pub(super) use spool::{Job, WordForm};

/// What a worker replies. The outer error says why a plug-in has refused its options.
pub(crate) type Reply = Result<Result<Measurement, Status>, String>;

impl Measurement {
    /// Takes the time and the peak memory of a build.
    fn watch<T>(&mut self, build: impl FnOnce() -> T) -> T {
        let peak = Peak::start();
        let start = Instant::now();
        let built = build();
        self.build_ns = Some(start.elapsed().as_nanos() as f64);
        [self.process_peak_bytes, self.peak_bytes] = peak.bytes();
        built
    }
}

/// Measures the index of `task`, or that of `plugin`, on the job on standard input.
pub(crate) fn measure(
    registry: &Registry,
    task: &Measure,
    plugin: Option<Plugin>,
) -> Result<Reply, Fault> {
    let input = &mut io::stdin().lock();
    let mut line = String::new();
    input.read_line(&mut line)?;
    let job: Job = serde_json::from_str(&line)?;
    let mut word = job.read_word(input)?;
    if plugin.is_none() && reads_packed_words(registry, task) {
        word = word.packed()?;
    }
    Ok(match (Worker { registry, task, plugin, job }).measure(&word, input) {
        Ok(measurement) => Ok(Ok(measurement)),
        Err(Stop::Status(status)) => Ok(Err(status)),
        Err(Stop::Error(error)) => Err(error.to_string()),
    })
}

/// Whether the subject of `task` gets the word as a user's reader would leave it, and not as cells.
fn reads_packed_words(registry: &Registry, task: &Measure) -> bool {
    match (task.role, &task.code) {
        (Role::Backend, Code::Ours(spec)) => {
            registry.backend(spec).is_ok_and(|builder| builder.reads_packed_words())
        }
        (role, _) => role == Role::Floor,
    }
}

enum Built {
    Ours(TimedIndex),
    Plugin(Arc<PluginIndex>),
    /// The bare sort answers no query.
    Nothing,
}

struct Worker<'a> {
    registry: &'a Registry,
    task: &'a Measure,
    plugin: Option<Plugin>,
    job: Job,
}

impl Worker<'_> {
    fn measure(&self, word: &PartialWord, input: &mut impl BufRead) -> Result<Measurement, Stop> {
        let job = &self.job;
        let role = self.task.role;
        // This pages the builder's code in, which takes longer than some whole builds.
        let prefix = word
            .slice(0..word.len().min(self.task.limits.get().min_len.max(16)))
            .map_err(failures::of_build)?;
        _ = self.build(&prefix, &mut Measurement::default());
        meter::warm_memory(self.task.expected_bytes);
        let mut measurement = Measurement::default();
        let (timed, plugin) = match self.build(word, &mut measurement)? {
            Built::Ours(timed) => (timed, None),
            Built::Plugin(index) => (TimedIndex::Index(Box::new(Arc::clone(&index))), Some(index)),
            Built::Nothing => return Ok(measurement),
        };
        let sets = job.read_queries(input);
        let sets = sets.map_err(|fault| Status::Crashed { detail: fault.to_string() })?;
        let mut sampler = Sampler {
            timer: QueryTimer::new(&timed, job.bounded, job.threads),
            text: plugin.as_deref().map_or(word.stored_bytes(), PluginIndex::text),
            sets: sets.into_iter().map(QueryCycle::new).collect(),
            checked: role.competes(),
            slice: job.slice,
        };
        let modes = &Mode::ALL[..2 + usize::from(job.threads > 1)];
        let series = sampler.run(modes);
        if plugin.as_deref().is_some_and(PluginIndex::has_declined) {
            return Err(failures::declined().into());
        }
        measurement.series = series.map_err(|Mismatch(query, got)| verdict(word, query, got))?;
        let (bytes, plan) = match (&timed, role) {
            (TimedIndex::Index(index), Role::Backend) => (index.heap_bytes(), index.plan()),
            (TimedIndex::Oracle(oracle), _) => (oracle.heap_bytes(), None),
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
        if let Some(plugin) = &self.plugin {
            return Ok(Built::Plugin(self.build_plugin(plugin, word, &options, into)?.into()));
        }
        let index = match (self.task.role, &self.task.code, word.form()) {
            (Role::Backend, Code::Ours(spec), _) => (self.registry.backend(spec))
                .and_then(|builder| into.watch(|| builder.build(word, &options)))
                .map(TimedIndex::Index),
            (Role::Oracle, Code::Ours(spec), _) => (self.registry.oracle(spec))
                .and_then(|builder| into.watch(|| builder.build(word, &options)))
                .map(TimedIndex::Oracle),
            (Role::Sorter, _, Form::Cells(Cells::U8(cells))) => {
                black_box(into.watch(|| divsufsort::sort(cells)));
                return Ok(Built::Nothing);
            }
            _ => Ok(TimedIndex::Index(Box::new(Floor(word.clone())))),
        };
        Ok(Built::Ours(index.map_err(failures::of_build)?))
    }

    fn build_plugin(
        &self,
        plugin: &Plugin,
        word: &PartialWord,
        options: &BuildOptions,
        into: &mut Measurement,
    ) -> Result<PluginIndex, Stop> {
        let stop = |error| match error {
            lccp_plugin::Error::Declined => Stop::Status(failures::declined()),
            lccp_plugin::Error::OutOfMemory => {
                Stop::Status(Status::OutOfMemory { detail: "an allocation was refused".into() })
            }
            error => Stop::Error(Error::Invalid(error.to_string())),
        };
        let limits = self.task.limits.get();
        let letters = limits.min_letter..=limits.max_letter;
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

/// The status of a subject that has answered `got`. The definition decides, and not the stored answer.
pub(super) fn verdict(word: &PartialWord, query: Query, got: usize) -> Status {
    let Query { i, j, limit, answer } = query;
    let right = by_definition(word, i, j, limit);
    if right != answer {
        let detail = format!("a fault in lccp: at ({i}, {j}) it expects {answer}, not {right}");
        return Status::Crashed { detail };
    }
    let cut = limit < word.len() - i.max(j);
    let limit = if cut { format!(" up to {limit}") } else { String::new() };
    Status::Wrong { detail: format!("({i}, {j}){limit} is {right}, not {got}") }
}
