//! One subject's way through a schedule.

use std::time::{Duration, Instant};

use lccp_core::Error;

use super::{cost_model::CostModel, edits, shrink::shrink};
use crate::{
    Case, Coverage, FaultKind, Subject, Verdict,
    outcome::{Fault, Outcome},
    schedule::Group,
    subject::Limits,
    test_case::{Size, TestCase},
};

pub(super) struct Session<'a> {
    subject: &'a Subject<'a>,
    limits: Limits,
    coverage: Coverage,
    failure: Option<(Vec<Case>, Fault)>,
    cost_model: CostModel,
    /// The cases on which a program ran out of time or memory.
    too_large: Vec<Size>,
    /// How much [`weight`] of small cases goes into one run of a program.
    batch_weight: usize,
    /// The shortest run of a program, which is about its start-up.
    quickest: Option<Duration>,
    spent: Duration,
    /// The cases that it has yet to get right.
    cases_left: usize,
    /// The groups in a row in which it got no case to answer.
    idle_groups: usize,
}

impl<'a> Session<'a> {
    /// After so many idle groups, more than the fixed part has, none that follows will suit it.
    const MOST_IDLE_GROUPS: usize = 40;

    /// `topics` are those of its schedule, or the reason why it has none.
    pub fn new(
        subject: &'a Subject<'a>,
        limits: Limits,
        topics: Result<&[&'static str], &String>,
        cases: Option<usize>,
    ) -> Self {
        Self {
            subject,
            limits,
            coverage: Coverage::new(limits.words, topics),
            failure: None,
            cost_model: CostModel::default(),
            too_large: Vec::new(),
            // Given cases go in one run, since a fault may need those before it.
            batch_weight: if topics.is_ok_and(|all| all.len() == 1) { usize::MAX } else { 1000 },
            quickest: None,
            spent: Duration::ZERO,
            cases_left: cases.unwrap_or(usize::MAX),
            idle_groups: 0,
        }
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// Whether it wants more cases.
    pub fn is_active(&self) -> bool {
        !self.has_failed() && self.cases_left > 0 && self.idle_groups < Self::MOST_IDLE_GROUPS
    }

    /// The time that the subject has taken so far.
    pub fn spent(&self) -> Duration {
        self.spent
    }

    /// Works through a group, up to a fault or the deadline. The time until then is shared among
    /// so many `turns`, of which this is one.
    pub fn run_group(
        &mut self,
        group: &Group,
        deadline: Option<Instant>,
        turns: u32,
    ) -> Result<(), Error> {
        let is_program = self.subject.is_program();
        let own = is_program
            .then(|| Vec::from_iter(group.tests.iter().filter_map(TestCase::for_programs)));
        let mut rest = own.as_deref().unwrap_or(&group.tests);
        let skipped_before = self.coverage.skipped();
        self.idle_groups += 1;
        while let Some(test) = rest.first() {
            let start = Instant::now();
            let time_left = deadline.map(|deadline| deadline.saturating_duration_since(start));
            if time_left == Some(Duration::ZERO) || self.cases_left == 0 {
                return Ok(());
            }
            let done = match (is_program, test.size.is_small()) {
                (false, _) => self.run_in_process(rest, time_left, turns)?,
                (true, true) => self.run_small(&rest[..rest.len().min(self.cases_left)])?,
                (true, false) => self.run_large(rest, time_left)?,
            };
            self.spent += start.elapsed();
            if self.has_failed() {
                return Ok(());
            }
            rest = &rest[done..];
        }
        self.coverage.end_group(group, self.coverage.skipped() == skipped_before);
        Ok(())
    }

    /// Shrinks the failure, if there is one.
    pub fn verdict(self) -> Result<Verdict, Error> {
        let short_timeout = self.short_timeout();
        let shrunk =
            |(cases, fault)| shrink(self.subject, self.limits, short_timeout, cases, fault);
        let finding = self.failure.map(shrunk).transpose()?;
        Ok(Verdict::new(self.subject.name(), self.coverage, finding))
    }

    /// Puts the first test to code in this process. Like the next two, returns how many are done.
    fn run_in_process(
        &mut self,
        tests: &[TestCase],
        time_left: Option<Duration>,
        turns: u32,
    ) -> Result<usize, Error> {
        let (Limits { timeout, memory, .. }, test) = (self.limits, &tests[0]);
        let declared = || self.subject.declared_bytes(test, memory);
        if !test.size.is_small() {
            // A builder's own refusal says more than an estimate.
            let declared = declared();
            let time = time_left.map_or(timeout, |left| left.max(timeout) / turns);
            if declared.is_none_or(|bytes| bytes <= memory.bytes())
                && let Some(reason) =
                    self.cost_model.reason_to_skip(test.size, declared, time, memory)
            {
                self.coverage.skip(test.size, reason);
                return Ok(1);
            }
        }
        let outcome = self.subject.attempt(&tests[..1], timeout, memory)?;
        if let Outcome::Passed(cost) = outcome {
            self.cost_model.note(test.size, declared, cost);
        }
        Ok(self.record(&tests[..1], outcome))
    }

    /// Runs a program on as many leading small tests as it gets through well within the timeout.
    fn run_small(&mut self, tests: &[TestCase]) -> Result<usize, Error> {
        let (mut count, mut total) = (0, 0);
        while tests.get(count).is_some_and(|test| test.size.is_small()) && total < self.batch_weight
        {
            (total, count) = (total + weight(&tests[count].size), count + 1);
        }
        let batch = &tests[..count];
        let outcome = self.attempt(batch, self.limits.timeout)?;
        match outcome {
            Outcome::Passed(cost) => {
                let quickest = cost.asking.min(self.quickest.unwrap_or(Duration::MAX));
                self.quickest = Some(quickest);
                let aim = self.limits.timeout.min(Duration::from_secs(5)) / 8;
                let growth = aim.div_duration_f64((cost.asking - quickest).max(aim / 8));
                let fitting = ((total as f64 * growth) as usize).max(1);
                self.batch_weight =
                    if growth < 1.0 { fitting } else { fitting.max(self.batch_weight) };
            }
            Outcome::Failed(ref fault) if fault.is_exhaustion() && count > 2 => {
                let suspects = self.suspects(batch)?;
                match self.attempt(suspects, self.limits.timeout)? {
                    failed @ Outcome::Failed(_) => _ = self.record(suspects, failed),
                    // No case is to blame: there were just too many at once.
                    _ => self.batch_weight = total.div_ceil(8),
                }
                return Ok(0);
            }
            _ => {}
        }
        Ok(self.record(batch, outcome))
    }

    /// The test of a batch that most likely exhausted a program, after the one before it.
    fn suspects<'e>(&self, batch: &'e [TestCase]) -> Result<&'e [TestCase], Error> {
        let (mut start, mut end) = (0, batch.len());
        while end - start > 1 {
            let middle = start.midpoint(end);
            match self.attempt(&batch[start.saturating_sub(1)..middle], self.short_timeout())? {
                Outcome::Failed(_) => end = middle,
                _ => start = middle,
            }
        }
        Ok(&batch[start.saturating_sub(1)..end])
    }

    /// Runs a program on the first test, where running out of time or memory is no fault.
    fn run_large(
        &mut self,
        tests: &[TestCase],
        time_left: Option<Duration>,
    ) -> Result<usize, Error> {
        let (tests, size) = (&tests[..1], tests[0].size);
        let costs_no_more = |old: &Size| {
            old.len <= size.len
                && old.holes <= size.holes
                && old.blocks <= size.blocks
                && old.queries <= 2 * size.queries
        };
        if self.too_large.iter().any(costs_no_more) {
            self.coverage.skip(size, "is larger than a case that was too much");
            return Ok(1);
        }
        // One case may not use up the time of all that follow.
        let share = time_left.map(|left| (left / 3).max(self.short_timeout() * 4).min(left));
        let time = share.map_or(self.limits.timeout, |share| share.min(self.limits.timeout));
        let outcome = self.attempt(tests, time)?;
        let reason = match &outcome {
            Outcome::Failed(fault) if fault.kind == FaultKind::Hang && Some(time) == time_left => {
                return Ok(0);
            }
            Outcome::Failed(fault) if fault.is_exhaustion() => {
                if self.subject.has_quick_queries && self.blame_a_query(&tests[0].case, time)? {
                    return Ok(1);
                }
                fault.message.clone()
            }
            Outcome::Failed(fault)
                if fault.kind == FaultKind::Crash
                    && self.part_exhausts_memory(&tests[0].case)? =>
            {
                format!("{}, and ran out of memory on a part of it", fault.message)
            }
            _ => return Ok(self.record(tests, outcome)),
        };
        self.too_large.push(size);
        self.coverage.skip(size, &reason);
        Ok(1)
    }

    /// Looks for one query that exhausts a program whose build is well within `time`, and records it.
    fn blame_a_query(&mut self, case: &Case, time: Duration) -> Result<bool, Error> {
        let asking = |queries: &[_]| {
            [TestCase::new(Case { symbols: case.symbols.clone(), queries: queries.to_vec() })]
        };
        let last = case.symbols.len() - 1;
        let Outcome::Passed(build) = self.attempt(&asking(&[(last, last)]), time / 10)? else {
            return Ok(false);
        };
        let enough = (build.asking * 3 + Duration::from_millis(100)).min(self.limits.timeout);
        let mut suspects = &case.queries[..];
        while suspects.len() > 1 {
            let (first, second) = suspects.split_at(suspects.len() / 2);
            let passed = matches!(self.attempt(&asking(first), enough)?, Outcome::Passed(_));
            suspects = if passed { second } else { first };
        }
        let tests = asking(suspects);
        if let failed @ Outcome::Failed(_) = self.attempt(&tests, self.limits.timeout)? {
            self.quickest = self.quickest.max(Some(build.asking));
            self.record(&tests, failed);
        }
        Ok(self.has_failed())
    }

    /// A program that does not test `malloc` crashes on a table that the system refuses. It then
    /// passes the memory limit on the longest prefix whose table is granted.
    fn part_exhausts_memory(&self, case: &Case) -> Result<bool, Error> {
        let mut part = case.clone();
        loop {
            let len = part.symbols.len();
            part = edits::remove(&part, len.div_ceil(2)..len);
            part.queries = vec![(0, 0)];
            let test = TestCase::new(part.clone());
            if test.size.is_small() || test.size.len < self.limits.words.min_len {
                return Ok(false);
            }
            match self.attempt(&[test], self.limits.timeout)? {
                Outcome::Failed(fault) if fault.kind == FaultKind::Crash => {}
                Outcome::Failed(fault) => return Ok(fault.kind == FaultKind::OutOfMemory),
                _ => return Ok(false),
            }
        }
    }

    fn attempt(&self, tests: &[TestCase], time: Duration) -> Result<Outcome, Error> {
        self.subject.attempt(tests, time, self.limits.memory)
    }

    fn record(&mut self, tests: &[TestCase], outcome: Outcome) -> usize {
        match outcome {
            Outcome::Passed(_) => {
                tests.iter().for_each(|test| self.coverage.pass(test, self.subject.relation));
                (self.cases_left, self.idle_groups) = (self.cases_left - tests.len(), 0);
            }
            Outcome::Refused(error) => self.coverage.skip(tests[0].size, &error.to_string()),
            Outcome::Failed(fault) => {
                self.failure = Some((tests.iter().map(|test| test.case.clone()).collect(), fault));
            }
        }
        tests.len()
    }

    /// Enough for a small case as a rule. It guides searches for a hang, and decides no verdict.
    fn short_timeout(&self) -> Duration {
        let enough = |quickest| quickest * 3 + Duration::from_millis(200);
        self.quickest.map_or(self.limits.timeout, enough).min(self.limits.timeout)
    }
}

/// About the steps that a small case takes a plain program.
fn weight(size: &Size) -> usize {
    50 + size.len * size.len / 4 + 4 * size.queries + size.work
}
