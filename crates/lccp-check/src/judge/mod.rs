//! Putting a schedule of cases to some subjects.

mod cost_model;
mod edits;
mod session;
mod shrink;

use std::time::{Duration, Instant};

use lccp_core::{Budget, BuildOptions, Error, Symbol};
use lccp_util::{limits::WordLimits, threads};
use session::Session;

use crate::{
    Case, Report, Subject, fit,
    schedule::{Group, Schedule},
    subject::Limits,
};

/// Checks [`Subject`]s against the definition, and shrinks what they get wrong.
///
/// A run starts with a fixed part: all small words, then words aimed at each known kind of fault.
/// By default it ends there. With a time or a number of cases, seeded rounds follow. The cases and
/// their order follow from the seed and the `max` limits alone.
///
/// ```
/// use lccp_check::{FaultKind, Judge, Response, Subject};
///
/// let zeros = Subject::program("zeros", |cases, _, _| {
///     Ok(Response::answers(cases.iter().flat_map(|case| case.queries()).map(|_| 0).collect()))
/// });
/// let report = Judge::new().with_seed(7).check(&[zeros])?;
/// let finding = report.findings().next().unwrap();
/// assert_eq!(finding.kind(), FaultKind::WrongAnswer);
/// assert_eq!(finding.cases()[0].symbols().len(), 1);
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Judge {
    seed: u64,
    time: Option<Duration>,
    cases: Option<usize>,
    timeout: Duration,
    memory: Option<Budget>,
    bounds: WordLimits,
}

impl Default for Judge {
    fn default() -> Self {
        Self::new()
    }
}

impl Judge {
    /// A judge that runs the fixed part, with seed 0 and a timeout of 5 seconds.
    pub fn new() -> Self {
        let timeout = Duration::from_secs(5);
        Self { seed: 0, time: None, cases: None, timeout, memory: None, bounds: WordLimits::NONE }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Runs for about this long. Confirming a hang and shrinking come on top.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Runs the first so many cases.
    #[must_use]
    pub fn with_cases(self, cases: usize) -> Self {
        Self { cases: Some(cases), ..self }
    }

    /// Sets the time for one run of a program. Code in this process skips a case that smaller
    /// ones say would take longer. Shrinking a finding stops after four times as long.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Sets the memory for one subject on one case. On generated words the default is 256 MiB, and
    /// 1 GiB for a program; on given ones, a share of the default [`Budget`].
    #[must_use]
    pub fn with_memory(self, memory: Budget) -> Self {
        Self { memory: Some(memory), ..self }
    }

    /// Keeps letters within `0..=letter`.
    #[must_use]
    pub fn with_max_letter(mut self, letter: u32) -> Self {
        self.bounds.letter = letter;
        self
    }

    /// Keeps words to at most `len` symbols.
    #[must_use]
    pub fn with_max_len(mut self, len: usize) -> Self {
        self.bounds.len = len;
        self
    }

    /// Keeps words to at most so many holes. With 0, `lccp` is the ordinary `lcp`.
    #[must_use]
    pub fn with_max_holes(mut self, holes: usize) -> Self {
        self.bounds.holes = holes;
        self
    }

    /// Keeps words to at most so many blocks of holes.
    #[must_use]
    pub fn with_max_blocks(mut self, blocks: usize) -> Self {
        self.bounds.blocks = blocks;
        self
    }

    /// Checks the subjects on generated cases. An error is a program's that could not be run.
    pub fn check(&self, subjects: &[Subject<'_>]) -> Result<Report, Error> {
        self.run(subjects, Schedule::generated(self.seed, self.bounds), [256 << 20, 1 << 30])
    }

    /// Checks the subjects on one word, and on some prefixes of it if it is long.
    ///
    /// Letters over the limit are renamed. A word that still passes a limit is an error.
    pub fn check_word(
        &self,
        mut symbols: Vec<Symbol>,
        subjects: &[Subject<'_>],
    ) -> Result<Report, Error> {
        if !fit::rename_letters(&self.bounds, &mut symbols) {
            let limit = self.bounds.letter;
            return Err(Error::Invalid(format!(
                "the word has more letters than fit in 0 to {limit}"
            )));
        }
        self.admit("the word", &symbols)?;
        self.run(subjects, Schedule::of_word(self.seed, symbols.into()), [u64::MAX; 2])
    }

    /// Checks the subjects on just these cases, whatever the time and the number of cases. A
    /// program gets small cases in one run. A case that passes a limit is an error.
    pub fn replay(&self, cases: &[Case], subjects: &[Subject<'_>]) -> Result<Report, Error> {
        for (case, number) in cases.iter().zip(1..) {
            self.admit(&format!("case {number}"), case.symbols())?;
        }
        let judge = Self { time: None, cases: None, ..self.clone() };
        judge.run(subjects, Schedule::of_cases(cases), [u64::MAX; 2])
    }

    fn admit(&self, name: &str, symbols: &[Symbol]) -> Result<(), Error> {
        let refusal = |why| Err(Error::Invalid(format!("{name} cannot be checked: {why}")));
        fit::exceeded(&self.bounds, symbols).map_or(Ok(()), refusal)
    }

    /// `memory` is the default for code in this process, and for programs.
    fn run(
        &self,
        subjects: &[Subject<'_>],
        schedule: Schedule<'_>,
        memory: [u64; 2],
    ) -> Result<Report, Error> {
        let Schedule { topics, groups } = schedule;
        // A single case is not worth a thread, and a fuzzer's coverage wants none.
        let brief = self.time.is_none() && self.cases.is_none() && topics.len() == 1;
        let threads =
            if brief { 1 } else { BuildOptions::new().threads().min(subjects.len()).max(1) };
        let session = |subject| {
            let share = || {
                (Budget::default().bytes() / threads as u64)
                    .min(memory[usize::from(Subject::is_program(subject))])
            };
            let memory = self.memory.unwrap_or_else(|| Budget::new(share()));
            Session::new(
                subject,
                Limits { timeout: self.timeout, memory, bounds: self.bounds },
                &topics,
            )
        };
        let mut sessions: Vec<Session<'_>> = subjects.iter().map(session).collect();
        let open_ended = self.time.is_some() || self.cases.is_some();
        let mut groups = groups.take(if open_ended { usize::MAX } else { topics.len() });
        let mut deadline = self.time.and_then(|time| Instant::now().checked_add(time));
        let mut cases_left = self.cases.unwrap_or(usize::MAX);
        let active = |sessions: &[Session<'_>]| {
            sessions.iter().filter(|session| !session.has_failed()).count()
        };
        let mut fixed_left = topics.len();

        while cases_left > 0
            && active(&sessions) > 0
            && deadline.is_none_or(|deadline| Instant::now() < deadline)
            && let Some(mut group) = groups.next()
        {
            if group.tests.len() > cases_left {
                group.tests.truncate(cases_left);
                (group.topic, group.exhausts) = (None, None);
            }
            cases_left -= group.tests.len();
            let (start, active_before) = (Instant::now(), active(&sessions));
            fixed_left = fixed_left.saturating_sub(1);
            run_all(&mut sessions, &group, deadline, threads, fixed_left == 0)?;
            // Waiting out one subject's hang must not use up the time of the others.
            if active(&sessions) < active_before {
                deadline = deadline.map(|deadline| deadline + start.elapsed());
            }
        }
        let verdicts = sessions.into_iter().map(Session::verdict).collect::<Result<_, _>>()?;
        Ok(Report::new(verdicts, self.bounds))
    }
}

/// Puts one group to every subject that has not failed, on up to `threads` threads.
///
/// The quickest so far go first, so that a slow subject costs only itself its coverage. Unless the
/// group `may_use_all` of the time, the last in line leave some for later groups.
fn run_all(
    sessions: &mut [Session<'_>],
    group: &Group,
    deadline: Option<Instant>,
    threads: usize,
    may_use_all: bool,
) -> Result<(), Error> {
    let mut active = Vec::from_iter(sessions.iter_mut().filter(|session| !session.has_failed()));
    active.sort_by_key(|session| session.spent());
    let count = active.len();
    threads::try_for_each(threads, active.into_iter().enumerate(), |(place, session)| {
        let sharers = if may_use_all { count - place } else { count };
        session.run_group(group, deadline, sharers.div_ceil(threads) as u32)
    })
}
