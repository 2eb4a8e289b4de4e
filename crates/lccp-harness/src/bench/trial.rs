//! One workload, made ready for everyone to be measured on it.

use std::time::Duration;

use lccp::{Budget, BuildOptions, Shape};
use lccp_util::limits::WordLimits;

use super::{
    Bench, Error, Workload,
    limits::ProcessLimits,
    outside::{self, Outside, Pace},
    queries::{PairSampler, QuerySet},
    subject,
    worker::{self, Job, Measurement, Reply, WordForm},
    workloads::Origin,
};
use crate::{
    external::{Input, Program},
    results::{Measured, Role, Row, Status},
};

/// What a process may hold beyond the budget and the word: code, stacks and queries.
const SLACK_BYTES: u64 = 256 << 20;

/// An outside program reads its word as text, and may keep it so.
const OUTSIDE_BYTES_PER_SYMBOL: u64 = 16;

pub(super) struct Trial {
    input: Input,
    allowed: ProcessLimits,
    /// Kept only for outside programs. Without them the word is in one process at a time.
    outside: Option<(PairSampler, Vec<QuerySet>, ProcessLimits)>,
    word_limits: WordLimits,
    slice: Duration,
}

impl Trial {
    /// Makes the word and draws the queries. The results have a row for all, and no figures yet.
    pub fn prepare(bench: &Bench, workload: Workload) -> Result<(Self, Measured), Error> {
        let (effort, seed) = (bench.effort(), bench.seed);
        let budget = bench.memory.or(workload.memory).unwrap_or_default();
        let time = bench.timeout.or(workload.timeout).unwrap_or(effort.timeout);
        let (sampler, sets) = bench.draw(&workload)?;
        let (word, shape) = (&sampler.word, sampler.word.shape());
        let job = Job {
            word: match &workload.origin {
                Origin::Family(generated) => WordForm::Family {
                    generated: generated.clone(),
                    problem: workload.problem,
                    seed,
                },
                _ => WordForm::copy_of(word),
            },
            set_sizes: sets.iter().map(|set| set.queries.len()).collect(),
            bounded: sampler.records() > 1,
            budget: budget.bytes(),
            threads: bench.threads,
            slice: effort.slice,
        };
        let input = Input::new(|file| job.write(word, &sets, file)).map_err(Error::temporary)?;
        let measured = Measured {
            rows: rows(bench, &workload, &sampler, budget)?,
            source: workload.origin.describe(seed)?,
            name: workload.name,
            description: workload.description,
            problem: workload.problem,
            seed,
            sweep: workload.sweep,
            length: shape.len() as u64,
            holes: shape.holes() as u64,
            hole_blocks: shape.hole_blocks() as u64,
            alphabet_size: shape.alphabet_size() as u64,
            records: sampler.records() as u64,
            budget_bytes: budget.bytes(),
            sets: sets.iter().map(|set| set.info.clone()).collect(),
        };
        let query_bytes: usize = sets.iter().map(|set| 2 * size_of_val(&*set.queries)).sum();
        let allowing = |word_bytes: u64| {
            let aside = word_bytes + query_bytes as u64 + SLACK_BYTES;
            ProcessLimits { time, bytes: budget.bytes().saturating_add(aside) }
        };
        let allowed = allowing(generating_bytes(shape));
        let for_outside = allowing(OUTSIDE_BYTES_PER_SYMBOL * measured.length);
        let outside = (!bench.externals.is_empty()).then_some((sampler, sets, for_outside));
        Ok((
            Self {
                input,
                allowed,
                outside,
                word_limits: bench.word_limits,
                slice: effort.outside_slice,
            },
            measured,
        ))
    }

    /// Measures one row once more.
    pub fn round(&mut self, row: &Row, pace: &mut Pace) -> Result<Reply, Error> {
        if let (Role::External, Some((sampler, sets, allowed))) = (row.role, &self.outside) {
            let program = &Program::parse(&row.name).map_err(Error::io("bad --external"))?;
            return Outside {
                program,
                sampler,
                sets,
                allowed,
                word_limits: self.word_limits,
                slice: self.slice,
            }
            .round(pace);
        }
        let (run, output) = worker::command(row)
            .and_then(|program| program.run(&mut self.input, &self.allowed.limits()))
            .map_err(Error::io("cannot start a worker"))?;
        Ok(worker::reply(&output).unwrap_or_else(|| Err(self.allowed.failure(&run))))
    }
}

/// The most that a worker takes to make its word. A wide one passes through 32-bit letters.
fn generating_bytes(shape: &Shape) -> u64 {
    shape.len() as u64 * if shape.cell_bytes() == 1 { 1 } else { 16 }
}

fn rows(
    bench: &Bench,
    workload: &Workload,
    sampler: &PairSampler,
    budget: Budget,
) -> Result<Vec<Row>, Error> {
    let options = BuildOptions::new().with_budget(budget).with_threads(bench.threads);
    let (role, names) = bench.subjects(workload.problem);
    let all = [(Role::Floor, "floor")]
        .into_iter()
        .chain(names.iter().map(|name| (role, name.as_str())))
        .chain(bench.externals.iter().map(|command| (Role::External, command.as_str())))
        .chain([(Role::Sorter, "divsufsort")]);
    let row = |(role, name): (Role, &str)| {
        let mut row = subject::row(&bench.registry, role, name);
        subject::admit(&mut row, &bench.registry, sampler.word.shape(), &options)?;
        let is_skipped =
            !bench.has_named_subjects() && workload.skip.iter().any(|skip| skip == name);
        if is_skipped && row.status == Status::Ok {
            row.fail(Status::Unsupported { detail: "slow here; name it to run it".into() });
        }
        if let (Role::External, Some(detail)) =
            (role, outside::refusal(bench.word_limits, &sampler.word))
        {
            row.fail(Status::Unsupported { detail });
        }
        Ok(row)
    };
    all.map(row).collect()
}

/// Adds what one more process measured to the row at `at`.
pub(super) fn record(measured: &mut Measured, at: usize, reply: Reply, timed_outside: bool) {
    let row = &mut measured.rows[at];
    let Measurement { build_ns, index_bytes, peak_bytes, process_peak_bytes, plan, series } =
        match reply {
            Ok(measurement) => measurement,
            Err(status) => return row.fail(status),
        };
    row.plan = plan;
    let figures = &mut row.figures;
    figures.timed_outside = timed_outside;
    figures.build_ns.add(build_ns.as_slice());
    figures.index_bytes = figures.index_bytes.max(index_bytes);
    figures.peak_bytes = figures.peak_bytes.max(peak_bytes);
    figures.process_peak_bytes = figures.process_peak_bytes.max(process_peak_bytes);
    for series in series {
        let times = row.times_mut(&measured.sets[series.set].name);
        times.of_mut(series.mode).add(&series.ns_per_query);
        if series.mode == crate::results::Mode::Independent {
            times.pairs_timed = series.count;
        }
    }
}
