//! A workload of `lccp` or `lcp`. A worker times each index, and an external program times itself.

use std::{
    io::{self, Write},
    time::Duration,
};

use lccp::{Budget, PartialWord, sa_rmq::Sorter};
use lccp_check::{
    WordLimits, protocol,
    workloads::internal::{self as workloads, Origin, PairSampler, QuerySet},
};

use super::{
    external::{self, External},
    failures,
    measurement::{Measurement, Stop},
    pair_lists::{self, PairList},
    plan::Plan,
    rows,
    timing::{self, Job, WordForm},
    trial::{Demands, Drawn, Trial},
};
use crate::{
    child::{self, Code, Measure, SentLimits, Task},
    error::Error,
    external::{Input, Limits},
    results::{Measured, Role, Row},
    subjects::Entry,
};

/// An external program reads its word as text, and a plug-in may want it in a form of its own.
const FOREIGN_BYTES_PER_SYMBOL: u64 = 16;

/// What a plug-in is taken to need, until it has been measured once.
const GUESSED_BYTES_PER_SYMBOL: u64 = 8;

struct Queries {
    sampler: PairSampler,
    sets: Vec<QuerySet>,
    demands: Demands,
    warnings: Vec<String>,
}

pub(super) fn draw(plan: &Plan) -> Result<Box<dyn Drawn>, Error> {
    let definition = &plan.workload.definition;
    let loaded =
        plan.workload.load(&definition.origin, plan.problem.layout().has_holes, plan.seed)?;
    let shape = *loaded.word.shape();
    if shape.len() < 2 {
        return Err(Error::Invalid("a word needs two symbols or more to have a pair".into()));
    }
    let lists = pair_lists::read(&plan.workload, &loaded, false)?;
    let sampler = PairSampler::new(loaded.word, loaded.record_ends)?;
    let sorter = |word: &PartialWord| Sorter::default().suffix_array(word);
    let listed =
        |list: &PairList| workloads::listed(&sampler, list.name.clone(), &list.pairs, plan.seed);
    let mut sets = Vec::from_iter(lists.iter().map(listed));
    sets.extend(workloads::draw(&sampler, &definition.kinds, plan.pairs, plan.seed, sorter)?);
    let warnings = lists.into_iter().flat_map(|list| list.warnings).collect();
    let demands =
        Demands { shape, second_len: 0, mismatches: 0, hole_symbols: loaded.hole_symbols };
    Ok(Box::new(Queries { sampler, sets, demands, warnings }))
}

impl Drawn for Queries {
    fn demands(&self) -> &Demands {
        &self.demands
    }

    fn export(&self, limits: WordLimits, output: &mut dyn Write) -> io::Result<usize> {
        let pairs = Vec::from_iter(self.sets.iter().flat_map(QuerySet::pairs));
        protocol::write_case(output, external::symbols(limits, &self.sampler.word), &pairs)
            .map(|()| 1)
    }

    fn into_trial(
        self: Box<Self>,
        plan: &Plan,
        entries: &[&Entry],
        measured: &mut Measured,
    ) -> Result<Box<dyn Trial>, Error> {
        let Self { sampler, sets, demands: Demands { shape, .. }, warnings } = &*self;
        measured.warnings.clone_from(warnings);
        measured.word = plan.statistics(|| vec![sampler.word.clone()], sampler.record_ends());
        measured.records = sampler.records() as u64;
        measured.sets = sets.iter().map(|set| set.info.clone()).collect();
        measured.rows.insert(0, rows::floor());
        measured.rows.push(rows::sorter(shape, &plan.options()));
        let job = Job {
            word: match &plan.workload.definition.origin {
                Origin::Family(generated) => WordForm::Family {
                    generated: generated.clone(),
                    has_holes: plan.problem.layout().has_holes,
                    seed: plan.seed,
                },
                _ => WordForm::Cells {
                    letters: sampler.word.letters().into(),
                    bytes: shape.len() * shape.cell_bytes(),
                },
            },
            set_sizes: sets.iter().map(|set| set.queries.len()).collect(),
            bounded: sampler.records() > 1,
            budget: plan.budget.bytes(),
            threads: plan.threads,
            slice: plan.effort.slice,
        };
        let query_bytes: u64 = sets.iter().map(|set| 2 * size_of_val(&*set.queries) as u64).sum();
        // While a worker makes a wide word, that word passes through 32-bit letters. While it packs a
        // word, it holds both forms.
        let len = measured.length;
        let word_bytes = if shape.cell_bytes() == 1 { len + len / 3 } else { 16 * len };
        let has_program = entries.iter().any(|entry| !entry.is_index);
        Ok(Box::new(LceTrial {
            input: Input::new(|file| job.write(&sampler.word, sets, file))
                .map_err(Error::temporary)?,
            allowed: plan.allowing(word_bytes + query_bytes),
            allowed_foreign: plan
                .allowing(FOREIGN_BYTES_PER_SYMBOL * measured.length + query_bytes),
            queries: has_program.then_some(self),
            len: measured.length,
            budget: plan.budget,
            threads: plan.threads,
            slice: plan.effort.external_slice,
        }))
    }
}

struct LceTrial {
    input: Input,
    allowed: Limits,
    allowed_foreign: Limits,
    /// Kept only for programs and functions. Without them the word is in one process at a time.
    queries: Option<Box<Queries>>,
    len: u64,
    budget: Budget,
    threads: usize,
    slice: Duration,
}

impl Trial for LceTrial {
    fn round(&mut self, entry: Option<&Entry>, row: &Row) -> Result<Measurement, Stop> {
        let word_limits = entry.map_or(WordLimits::NONE, |entry| entry.limits);
        let allowed = if row.role.is_foreign() { &self.allowed_foreign } else { &self.allowed };
        if let Some(entry) = entry.filter(|entry| !entry.is_index)
            && let Some(Queries { sampler, sets, .. }) = self.queries.as_deref()
        {
            let program = &entry.timed_program(self.budget, self.threads)?;
            return External { program, sampler, sets, allowed, word_limits, slice: self.slice }
                .round(row);
        }
        let guess = if row.role == Role::Plugin { GUESSED_BYTES_PER_SYMBOL * self.len } else { 0 };
        let task = Task::Measure(Measure {
            role: row.role,
            code: entry.map_or(Code::Ours(String::new()), Entry::code),
            limits: SentLimits::new(word_limits),
            expected_bytes: row.estimate_bytes.or(row.figures.peak_bytes).unwrap_or(guess),
        });
        let (run, output) = (task.command().map(|worker| worker.with_threads(self.threads)))
            .and_then(|worker| worker.run(&mut self.input, allowed))
            .map_err(Error::io("cannot start a worker"))?;
        let reply = child::receive::<timing::Reply>(&output)
            .ok_or_else(|| failures::of_run(&run, allowed))?;
        Ok(reply.map_err(|why| failures::bad_options(row, &why))??)
    }
}
