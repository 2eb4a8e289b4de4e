//! One workload of a problem other than `lccp` and `lcp`.
//!
//! Every subject runs as a program that speaks the protocol, and prints timing lines. For ours and for
//! plug-ins that program is a worker. Each output is verified.

use std::collections::{HashMap, hash_map::Entry as Slot};

use lccp::{Budget, BuildOptions, PartialWord, Shape};
use lccp_check::{
    Case, WordLimits,
    problems::{Output, Problem},
    protocol::{self, Timing},
};
use lccp_plugin::BAD_OPTIONS;

use super::{
    external::Pace,
    limits::ProcessLimits,
    settings::Bench,
    subject,
    trial::{self, Rounds, SLACK_BYTES},
    worker::{Measurement, Reply, Series},
    workloads::{Origin, Workload, posed},
};
use crate::{
    child::{REFUSED, Solving, Task},
    error::Error,
    external::{Ending, Failure, Input},
    results::{Measured, Mode, Row, SetInfo, Status, median},
    subjects::{self, Entry, Kind},
};

/// About the most that a case, its output and their verification take.
const BYTES_PER_SYMBOL: u64 = 64;

/// The cases are repeated up to so many symbols. The first copy then only warms the program up.
const WARM_SYMBOLS: usize = 1 << 20;
const MOST_COPIES: usize = 5;

pub(super) struct OutputTrial<'a> {
    problem: &'static dyn Problem,
    entries: Vec<&'a Entry>,
    cases: Vec<Case>,
    /// By the range into which the letters were renumbered, if they were.
    prepared: HashMap<Option<(u32, u32)>, Prepared>,
    allowed: ProcessLimits,
    budget: u64,
    threads: usize,
}

struct Prepared {
    /// The cases with their copies, and the right output of each original.
    cases: Vec<Case>,
    answers: Vec<Vec<usize>>,
    input: Input,
}

impl Prepared {
    fn new(problem: &dyn Problem, cases: &[Case]) -> Result<Self, Error> {
        let symbols: usize = cases.iter().map(|case| case.symbols().len()).sum();
        let answers = cases.iter().map(|case| problem.answer(case, (1 << 32) + 1024 * symbols));
        let too_long = || Error::Invalid("its right output takes too long to compute".into());
        let answers = answers.collect::<Option<_>>().ok_or_else(too_long)?;
        let cases = vec![cases; (WARM_SYMBOLS / symbols.max(1)).clamp(1, MOST_COPIES)].concat();
        let input = Input::new(|file| protocol::write_input(file, problem, &cases));
        Ok(Self { cases, answers, input: input.map_err(Error::temporary)? })
    }
}

/// An error if the workload has a second word or a parameter that its problem lacks.
pub(super) fn check_keys(problem: &dyn Problem, workload: &Workload) -> Result<(), String> {
    let (layout, name) = (problem.layout(), problem.name());
    let names = Vec::from_iter(layout.parameters.iter().map(|(name, _)| *name));
    match workload.parameters.keys().find(|key| !names.contains(&key.as_str())) {
        Some(key) => Err(format!("{name} has no parameter {key:?}; it has {names:?}")),
        None if workload.second.is_some() && !layout.has_second_word => {
            Err(format!("{name} has no second word"))
        }
        None => Ok(()),
    }
}

/// The words of a workload, as cases of its problem.
struct Drawn {
    sets: Vec<(String, Case)>,
    /// That of both words together.
    shape: Shape,
    hole_symbols: Vec<String>,
}

fn draw(bench: &Bench, problem: &'static dyn Problem, workload: &Workload) -> Result<Drawn, Error> {
    let (layout, mut hole_symbols) = (problem.layout(), Vec::new());
    let mut symbols = |origin: &Origin| -> Result<Vec<_>, Error> {
        let (word, _, holes) = origin.word(bench.seed)?;
        Budget::available().admit(BYTES_PER_SYMBOL * word.len() as u64)?;
        hole_symbols.extend(holes);
        Ok(posed(word, layout.has_holes)?.symbols().collect())
    };
    let mut given = Case::new(symbols(&workload.origin)?, Vec::new())?;
    if let Some(second) = &workload.second {
        given = given.with_second(&symbols(second)?);
    }
    let value =
        |(name, default): &(&str, usize)| *workload.parameters.get(*name).unwrap_or(default);
    let given = given.with_parameters(&Vec::from_iter(layout.parameters.iter().map(value)));
    if given.symbols().len() < 2 {
        return Err(Error::Invalid("a word needs two symbols or more".into()));
    }
    let sets = problem.benchmark(given, workload.pairs.unwrap_or(bench.effort().pairs), bench.seed);
    sets.iter().try_for_each(|(_, case)| problem.admit(case)).map_err(Error::Invalid)?;
    let (_, first) = sets.first().ok_or_else(|| Error::Invalid("it has no case".into()))?;
    let shape =
        *PartialWord::from_iter(first.symbols().iter().chain(first.second()).copied()).shape();
    Ok(Drawn { sets, shape, hole_symbols })
}

/// Why the cases allow too many mismatches for a subject with these limits, if they do.
fn mismatch_refusal<'a>(
    problem: &dyn Problem,
    limits: WordLimits,
    cases: impl IntoIterator<Item = &'a Case>,
) -> Option<String> {
    let most = limits.for_problem(problem).max_mismatches;
    let all = cases.into_iter().flat_map(|case| [case.parameters(), case.query_parameters()]);
    let k = all.flatten().max().filter(|&&k| k > most)?;
    Some(format!("takes at most {most} mismatches, and the workload has k = {k}"))
}

fn located(workload: &Workload) -> impl Fn(Error) -> Error {
    |error| Error::Invalid(format!("workload {:?}: {error}", workload.name))
}

/// The cases of all the workloads, which must have this one problem.
pub(super) fn for_export(
    bench: &Bench,
    problem: &'static dyn Problem,
    workloads: &[(&'static dyn Problem, Workload)],
    limits: WordLimits,
) -> Result<Vec<Case>, Error> {
    let mut cases = Vec::new();
    for (own, workload) in workloads {
        let invalid = |why| Err(located(workload)(Error::Invalid(why)));
        if *own != problem {
            return invalid(format!(
                "one input cannot hold both {own:?} and {problem:?}; see --problem"
            ));
        }
        let drawn = draw(bench, problem, workload).map_err(located(workload))?;
        let refusal = subjects::refusal(limits, &drawn.shape, &drawn.hole_symbols);
        let cases_drawn = drawn.sets.iter().map(|(_, case)| case);
        if let Some(refusal) = refusal.or_else(|| mismatch_refusal(problem, limits, cases_drawn)) {
            return invalid(format!("the program {refusal}"));
        }
        cases.extend(drawn.sets.iter().map(|(_, case)| limits.for_problem(problem).apply(case)));
    }
    Ok(cases)
}

impl<'a> OutputTrial<'a> {
    /// Makes the cases and their right outputs. The results have a row for all, and no figures yet.
    pub fn prepare(
        bench: &Bench,
        everyone: &'a [Entry],
        (problem, workload): (&'static dyn Problem, &Workload),
    ) -> Result<(Self, Measured), Error> {
        let Drawn { sets, shape, hole_symbols } =
            draw(bench, problem, workload).map_err(located(workload))?;
        let (names, cases): (Vec<_>, Vec<_>) = sets.into_iter().unzip();
        let prepared = Prepared::new(problem, &cases).map_err(located(workload))?;
        let (layout, mut measured) =
            (problem.layout(), trial::describe(bench, (problem, workload), &shape)?);

        let second = layout.has_second_word.then(|| ("m", cases[0].second().len()));
        let parameters =
            layout.parameters.iter().map(|(name, _)| *name).zip(cases[0].parameters().to_vec());
        let rows = matches!(layout.output, Output::Rows { .. })
            .then(|| ("rows", prepared.answers[0].len() / layout.output.width()));
        let counts = second.into_iter().chain(parameters).chain(rows);
        measured.counts = counts.map(|(name, count)| (name.into(), count as u64)).collect();
        measured.length = cases[0].symbols().len() as u64;
        let sets = names.into_iter().zip(&cases).zip(&prepared.answers).zip(0..);
        for (((name, case), answers), number) in sets.filter(|_| layout.output.has_queries()) {
            let total: usize = match layout.output {
                Output::PerRange => case.queries().iter().map(|(l, r)| r - l).sum(),
                _ => answers.iter().sum(),
            };
            let (pairs, bucket) = (case.queries().len(), Some(number));
            let mean_answer = total as f64 / pairs.max(1) as f64;
            measured.sets.push(SetInfo { name, bucket, pairs, mean_answer, ..SetInfo::default() });
        }

        let entries = Vec::from_iter(everyone.iter().filter(|entry| entry.problem == problem));
        for entry in &entries {
            let mut row = subject::row(entry, &shape, &BuildOptions::new());
            let is_skipped = !bench.has_named_subjects() && workload.skip.contains(&entry.spec);
            let refusal = is_skipped.then(|| subject::SKIPPED.into());
            let refusal =
                refusal.or_else(|| subjects::refusal(entry.limits, &shape, &hole_symbols));
            let refusal = refusal.or_else(|| mismatch_refusal(problem, entry.limits, &cases));
            refusal.into_iter().for_each(|detail| row.fail(Status::Unsupported { detail }));
            measured.rows.push(row);
        }
        let (budget, threads) = (measured.budget_bytes, bench.threads);
        let aside =
            BYTES_PER_SYMBOL * (shape.len() + prepared.answers[0].len() / 4) as u64 + SLACK_BYTES;
        let time = bench.timeout.or(workload.timeout).unwrap_or(bench.effort().timeout);
        let allowed = ProcessLimits { time, bytes: budget.saturating_add(aside) };
        let prepared = HashMap::from([(None, prepared)]);
        Ok((Self { problem, entries, cases, prepared, allowed, budget, threads }, measured))
    }
}

impl Rounds for OutputTrial<'_> {
    fn round(&mut self, at: usize, _: &Row, pace: &mut Pace) -> Result<Reply, Error> {
        let (entry, problem) = (self.entries[at], self.problem);
        let worker = |plugin| {
            let (problem, spec) = (problem.name().into(), entry.spec.clone());
            let task = Solving {
                problem,
                spec,
                plugin,
                bytes: self.budget,
                threads: self.threads,
                is_timed: true,
            };
            Task::Output(task).command().map_err(Error::io("cannot start a worker"))
        };
        let program = match &entry.kind {
            Kind::Program(program) => program.clone(),
            Kind::Plugin(file) => worker(Some(file.clone()))?,
            _ => worker(None)?,
        };
        let mut letters = WordLimits::NONE;
        (letters.min_letter, letters.max_letter) =
            (entry.limits.min_letter, entry.limits.max_letter);
        let fitted = Vec::from_iter(self.cases.iter().map(|case| letters.apply(case)));
        let key = (fitted != self.cases).then_some((letters.min_letter, letters.max_letter));
        let Prepared { cases, answers, input } = match self.prepared.entry(key) {
            Slot::Occupied(slot) => slot.into_mut(),
            Slot::Vacant(slot) => slot.insert(Prepared::new(problem, &fitted)?),
        };
        let reply = program.with_threads(self.threads).solve_cases(
            input,
            (problem, cases),
            &self.allowed.limits(),
        );
        let reply = reply.map_err(Error::io("cannot run a subject"))?;

        let (run, is_worker) = (reply.run(), !matches!(entry.kind, Kind::Program(_)));
        let message = run.last_message().unwrap_or_default().to_owned();
        match reply.failure() {
            Some(Failure::Ended(Ending::Status(BAD_OPTIONS))) if is_worker => {
                return Err(Error::Invalid(format!("plug-in {}: {message}", entry.spec)));
            }
            Some(Failure::Ended(Ending::Status(REFUSED))) if is_worker => {
                return Ok(Err(Status::Unsupported { detail: message }));
            }
            Some(Failure::Ended(_)) => return Ok(Err(self.allowed.failure(run))),
            Some(fault) => return Ok(Err(Status::Wrong { detail: fault.to_string() })),
            None if reply.declined().is_empty() => {}
            None => return Ok(Err(subject::declined())),
        }
        let outputs =
            problem.layout().output.split(cases.iter(), reply.answers()).unwrap_or_default();
        for ((case, answer), output) in cases.iter().zip(answers.iter().cycle()).zip(outputs) {
            if let Err(detail) = problem.verify(case, answer, output) {
                return Ok(Err(Status::Wrong { detail }));
            }
        }

        let warm_up = if cases.len() > answers.len() { answers.len() } else { 0 };
        let field = |get: fn(&Timing) -> Option<u64>| {
            reply.timings()[warm_up..].iter().map(move |timing| timing.as_ref().and_then(get))
        };
        let builds: Option<Vec<f64>> = field(Timing::build_ns).map(|ns| Some(ns? as f64)).collect();
        pace.timed_outside |= builds.is_none();
        let from_outside = run.wall_time().as_nanos() as f64 / cases.len() as f64;
        let series = self.cases.iter().enumerate().filter_map(|(set, case)| {
            let (count, times) = (case.queries().len(), field(Timing::query_ns).skip(set));
            let times =
                times.step_by(answers.len()).flatten().map(|ns| ns.max(1) as f64 / count as f64);
            let ns_per_query = Vec::from_iter(times.filter(|_| count > 0));
            (!ns_per_query.is_empty()).then_some(Series {
                set,
                mode: Mode::Independent,
                count,
                ns_per_query,
            })
        });
        Ok(Ok(Measurement {
            build_ns: Some(builds.map_or(from_outside, |builds| median(&builds).max(1.0))),
            index_bytes: field(Timing::bytes).max().flatten(),
            peak_bytes: field(Timing::peak_bytes).max().flatten(),
            process_peak_bytes: run.peak_bytes(),
            plan: None,
            series: series.collect(),
        }))
    }
}
