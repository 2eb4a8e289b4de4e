//! Putting a schedule of cases to some subjects.

mod cost_model;
mod edits;
mod limits;
mod pace;
mod runner;
mod session;
mod shrink;

use std::{sync::Arc, time::Duration};

use lccp_core::{Budget, BuildOptions, Error, Symbol};
use limits::Limits;
use session::{Goal, Session};

use crate::{
    Case, Report, SavedInput, Subject, WordLimits,
    clock::Clock,
    problems::Problem,
    schedule::{Extent, Schedule},
    stack::on_large_stack,
    symbols::alphabet,
    test_case::Effort,
};

/// The wall time for the core list, unless the check has more time or a longer timeout.
const CORE_TIME: Duration = Duration::from_secs(120);
/// The core list may take so many times the time of the check.
const CORE_TIME_FACTOR: u32 = 12;
/// A pass on generated cases needs so many that the subject has accepted.
const LEAST_CASES: usize = 100;

/// Checks [`Subject`]s against the definition, and shrinks what they get wrong.
///
/// A run starts with a fixed part: all small words, then words aimed at each known kind of fault.
/// By default it ends there. With a time or a number of cases, seeded rounds follow. The cases and
/// their order follow from the seed and the limits on words alone.
///
/// The fixed part begins with the core list, whose words have up to some thousands of symbols. A subject
/// that does not finish it is [incomplete](crate::Status::Incomplete), so test [`Report::is_ok`] for a pass.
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
    timeout: Option<Duration>,
    memory: Option<Budget>,
    limits: WordLimits,
    shrinks: bool,
    is_thorough: bool,
}

impl Default for Judge {
    fn default() -> Self {
        Self::new()
    }
}

impl Judge {
    /// A judge that runs the fixed part, with seed 0 and a timeout of 5 seconds.
    pub fn new() -> Self {
        Self {
            seed: 0,
            time: None,
            cases: None,
            timeout: None,
            memory: None,
            limits: WordLimits::NONE,
            shrinks: true,
            is_thorough: false,
        }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// After the core list, runs until the subjects have used this much CPU time, on each thread that
    /// runs them. Starting a program, making the cases, confirming a hang and shrinking come on top.
    ///
    /// A sixth of a subject's wall time counts even if it only waits. The run also ends once the judge
    /// itself has used twice the time. The core list may take 12 times this in wall time, and at least
    /// two minutes.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Runs until each subject has got so many cases right. Those that it skips do not count.
    #[must_use]
    pub fn with_cases(self, cases: usize) -> Self {
        Self { cases: Some(cases), ..self }
    }

    /// Runs a fixed, longer list of cases, whatever the time and the number of cases. By default a large
    /// case then gets a minute or more, and four times the memory. This applies only to [`check`](Self::check).
    #[must_use]
    pub fn thorough(self) -> Self {
        Self { is_thorough: true, ..self }
    }

    /// Sets the time for one run of a program, apart from its start. A large case of the core list gets
    /// four times as long. Code in this process skips a case that smaller
    /// ones say would take longer. Shrinking a finding stops after four times as long.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Sets the memory for one subject on one case. On generated words the default is 256 MiB, and
    /// 1 GiB for a program; on given ones, a share of the default [`Budget`].
    #[must_use]
    pub fn with_memory(self, memory: Budget) -> Self {
        Self { memory: Some(memory), ..self }
    }

    /// Sets whether findings are shrunk, which they are by default.
    #[must_use]
    pub fn with_shrinking(self, shrinks: bool) -> Self {
        Self { shrinks, ..self }
    }

    /// Sets the limits on words. A subject may have [its own](Subject::with_limits) too.
    #[must_use]
    pub fn with_limits(self, limits: WordLimits) -> Self {
        Self { limits, ..self }
    }

    /// Checks the subjects on generated cases. An error is a program's that could not be run.
    pub fn check(&self, subjects: &[Subject<'_>]) -> Result<Report, Error> {
        let schedule =
            |problem, limits| Ok(Schedule::generated(problem, self.seed, limits, self.extent()));
        self.run(subjects, schedule, Effort::Generated, self.core_time())
    }

    /// Checks the subjects on one word, and on some prefixes of it if it is long.
    ///
    /// Letters outside the limits are renamed. A word that still passes a limit of the judge is an
    /// error. A subject whose own limit it passes is not run, and its verdict says why. In a
    /// problem without holes, the hole becomes a letter after all others. The word and its prefixes
    /// take the place of the core list.
    pub fn check_word(
        &self,
        symbols: Vec<Symbol>,
        subjects: &[Subject<'_>],
    ) -> Result<Report, Error> {
        let fitted = |limits: WordLimits, mut symbols: Arc<Vec<Symbol>>| {
            if !limits.has_only_its_letters(&symbols)
                && !limits.rename_letters(Arc::make_mut(&mut symbols).as_mut_slice())
            {
                let WordLimits { min_letter, max_letter, .. } = limits;
                return Err(format!(
                    "the word has more letters than fit in {min_letter} to {max_letter}"
                ));
            }
            admit(limits, "the word", &Case::default().with_symbols(symbols.clone()))
                .map(|()| symbols)
        };
        let shared = self.limits.and(WordLimits::NONE)?;
        let symbols = fitted(shared, symbols.into()).map_err(Error::Invalid)?;
        let schedule = |problem: &'static dyn Problem, limits: WordLimits| {
            let mut own = symbols.clone();
            if !problem.layout().has_holes && limits.max_holes == 0 && own.contains(&None) {
                let letters = alphabet(&own);
                let after = letters.last().map_or(Some(0), |last| last.checked_add(1));
                let unused = after.or_else(|| (0..).find(|l| letters.binary_search(l).is_err()));
                own = Arc::new(own.iter().map(|symbol| symbol.or(unused)).collect());
            }
            let own = if limits == shared { own } else { fitted(limits, own)? };
            Ok(Schedule::of_word(problem, self.seed, own, limits, self.extent()))
        };
        self.run(subjects, schedule, Effort::Given, self.core_time())
    }

    /// Checks the subjects on just these cases, whatever the time and the number of cases. A
    /// program gets them all in one run. A case that passes a limit of the judge is an error; one
    /// that passes a subject's own limit is left out for it.
    pub fn replay(&self, cases: &[Case], subjects: &[Subject<'_>]) -> Result<Report, Error> {
        self.replay_all(&[SavedInput { name: None, cases: cases.into() }], subjects)
    }

    /// [Replays](Self::replay) several inputs. A program gets each input in a run of its own.
    pub fn replay_all(
        &self,
        inputs: &[SavedInput],
        subjects: &[Subject<'_>],
    ) -> Result<Report, Error> {
        let named_cases = || {
            inputs.iter().flat_map(|input| {
                input.cases.iter().enumerate().map(|(at, case)| (input.name_of(at), case))
            })
        };
        let admit_all =
            |limits| named_cases().try_for_each(|(name, case)| admit(limits, &name, case));
        for problem in subjects.iter().map(Subject::problem) {
            admit_all(self.limits.for_problem(problem)).map_err(Error::Invalid)?;
            for (name, case) in named_cases() {
                let invalid = |why| {
                    Error::Invalid(format!("{name} is not a valid case of {problem:?}: {why}"))
                };
                problem.admit(case).map_err(invalid)?;
            }
        }
        let schedule = |problem, limits: WordLimits| {
            let mut within = inputs.to_vec();
            for input in &mut within {
                input.cases.retain(|case| limits.exceeded_by(case).is_none());
            }
            within.retain(|input| !input.cases.is_empty());
            if within.is_empty() {
                admit_all(limits)?;
            }
            Schedule::of_inputs(problem, within)
        };
        let unlimited = Self { time: None, cases: None, ..self.clone() };
        unlimited.run(subjects, schedule, Effort::Given, None)
    }

    /// The wall time for the core list. A list of cases that the user has chosen takes as long as it needs.
    fn core_time(&self) -> Option<Duration> {
        let of_time = self.time.unwrap_or_default().saturating_mul(CORE_TIME_FACTOR);
        let time = CORE_TIME.max(of_time).max(self.timeout.unwrap_or_default());
        (!self.is_thorough && self.cases.is_none()).then_some(time)
    }

    fn extent(&self) -> Extent {
        match (self.is_thorough, self.time.is_some() || self.cases.is_some()) {
            (true, _) => Extent::Thorough,
            (false, true) => Extent::Endless,
            (false, false) => Extent::FixedPart,
        }
    }

    /// `schedule` makes the cases of a problem within some limits, or says why there are none.
    fn run(
        &self,
        subjects: &[Subject<'_>],
        schedule: impl Fn(&'static dyn Problem, WordLimits) -> Result<Schedule, String>,
        effort: Effort,
        core_time: Option<Duration>,
    ) -> Result<Report, Error> {
        // The default for code in this process, and for programs.
        let memory = match effort {
            Effort::Generated if self.is_thorough => [1 << 30, 4 << 30],
            Effort::Generated => [256 << 20, 1 << 30],
            Effort::Given => [u64::MAX; 2],
        };
        let threads = BuildOptions::new().threads().min(subjects.len()).max(1);
        let (time, cases) = if self.is_thorough { (None, None) } else { (self.time, self.cases) };
        let least_cases = match effort {
            Effort::Generated => LEAST_CASES.min(cases.unwrap_or(usize::MAX)),
            Effort::Given => 0,
        };
        let goal = Goal { cases, least_cases, core_time };
        // Subjects with the same problem and limits share a schedule, and so the work of making its cases.
        let (mut schedules, mut sessions) = (Vec::new(), Vec::new());
        for subject in subjects {
            let problem = subject.problem();
            let words = self.limits.and(subject.all_limits())?.for_problem(problem);
            let known = schedules.iter().position(|(key, _)| *key == (problem, words));
            let at = known.unwrap_or_else(|| {
                schedules.push(((problem, words), schedule(problem, words)));
                schedules.len() - 1
            });
            let share = || {
                let default = memory[usize::from(subject.is_program())];
                Budget::new((Budget::default().bytes() / threads as u64).min(default))
            };
            let limits = Limits {
                timeout: self.timeout.unwrap_or(Duration::from_secs(5)),
                patience: self.timeout.is_none().then_some(if self.is_thorough { 12 } else { 1 }),
                memory: self.memory.unwrap_or_else(share),
                words,
                effort,
            };
            sessions.push((at, Session::new(subject, limits, schedules[at].1.as_ref(), goal)));
        }
        let mut schedules = Vec::from_iter(schedules.into_iter().map(|(_, made)| made.ok()));
        let mut check = || {
            runner::run(&mut sessions, &mut schedules, &Clock::new(time), threads)?;
            sessions.drain(..).map(|(_, session)| session.verdict(self.shrinks)).collect()
        };
        // A program has a stack of its own, and Python must stay on the thread that gets its signals.
        let verdicts: Result<_, Error> = match subjects.iter().all(Subject::is_program) {
            true => check(),
            false => on_large_stack(check),
        };
        Ok(Report::new(verdicts?, matches!(effort, Effort::Generated)))
    }
}

fn admit(limits: WordLimits, name: &str, case: &Case) -> Result<(), String> {
    limits.exceeded_by(case).map_or(Ok(()), |why| Err(format!("{name} cannot be checked: {why}")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Shortfall, Status, problems::SUFFIX_ARRAY};

    #[test]
    fn a_core_list_that_exceeds_its_wall_time_is_incomplete() {
        let sorter = |case: &Case| case.suffix_array().to_vec();
        let subjects = [Subject::function(SUFFIX_ARRAY, sorter)];
        let judge = Judge::new()
            .with_time(Duration::from_nanos(1))
            .with_limits(WordLimits { max_len: 20, ..WordLimits::NONE });
        let schedule =
            |problem, limits| Ok(Schedule::generated(problem, 0, limits, judge.extent()));
        let run = |time| judge.run(&subjects, schedule, Effort::Generated, Some(time)).unwrap();
        assert!(run(Duration::MAX).is_ok());

        let limit = Duration::from_nanos(1);
        let report = run(limit);
        assert_eq!(report.verdicts()[0].status(), Status::Incomplete);
        assert_eq!(report.verdicts()[0].shortfall(), Some(&Shortfall::OutOfTime { limit }));
    }
}
