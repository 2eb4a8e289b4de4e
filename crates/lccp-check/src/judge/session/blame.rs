//! Finding out which case or query has exhausted a program.

use std::{ops::Range, time::Duration};

use lccp_core::Error;

use super::Session;
use crate::{
    Case, FaultKind,
    judge::edits,
    outcome::{Outcome, Times},
    problems::Output,
    test_case::TestCase,
};

impl Session<'_> {
    /// Searches for a small test that exhausts a program, alone or after the one before it, and records it.
    pub(super) fn blame_small_case(&mut self, batch: &[TestCase]) -> Result<bool, Error> {
        let mut suspects = 0..batch.len();
        while suspects.len() > 1 {
            let middle = suspects.start.midpoint(suspects.end);
            let first = &batch[suspects.start.saturating_sub(1)..middle];
            let margin = self.pace.short_timeout(self.limits.timeout);
            let enough = self.pace.time_of(first).saturating_mul(3).saturating_add(margin);
            match self.attempt(first, enough.min(self.limits.timeout))? {
                Outcome::Failed(_) => suspects.end = middle,
                _ => suspects.start = middle,
            }
        }
        self.record_if_failing(&batch[suspects.start.saturating_sub(1)..suspects.end])
    }

    /// Searches for one query that exhausts a program whose build is well within `time`, and records it.
    pub(super) fn blame_a_query(&mut self, case: &Case, time: Duration) -> Result<bool, Error> {
        let asking = |range: &Range<usize>| case.keeping(|at, _| range.contains(&at));
        let last = case.symbols().len() - 1;
        let end = last + usize::from(self.subject.problem().layout().output == Output::PerRange);
        let shortest = Case { queries: vec![(last, end)], ..asking(&(0..1)) };
        let build_time = time.min(self.limits.time_for(last)) / 10;
        let Outcome::Passed { .. } = self.attempt(&self.test(shortest), build_time)? else {
            return Ok(false);
        };
        let build = self.pace.last_work + self.pace.start().wall;
        let enough = (build * 3 + Duration::from_millis(100)).min(self.limits.timeout);
        let mut suspects = 0..case.queries.len();
        while suspects.len() > 1 {
            let first = suspects.start..suspects.start.midpoint(suspects.end);
            suspects = match self.attempt(&self.test(asking(&first)), enough)? {
                Outcome::Passed { .. } => first.end..suspects.end,
                _ => first,
            };
        }
        let is_found = self.record_if_failing(&self.test(asking(&suspects)))?;
        if is_found {
            // Each attempt of the shrinker needs this build too.
            self.pace.start = Some(Times { wall: build, ..self.pace.start() });
        }
        Ok(is_found)
    }

    /// A program that does not test `malloc` crashes on a table that the system refuses. It then
    /// passes the memory limit on the longest prefix whose table is granted.
    pub(super) fn part_exhausts_memory(&mut self, case: &Case) -> Result<bool, Error> {
        let mut part = case.clone();
        loop {
            let first = part.symbols().len();
            let all = part.symbols.len();
            part = edits::remove(&part, first + (all - first).div_ceil(2)..all);
            part = edits::remove(&part, first.div_ceil(2)..first).keeping(|at, _| at == 0);
            let end = usize::from(self.subject.problem().layout().output == Output::PerRange);
            part.queries.fill((0, end));
            let tests = self.test(part.clone());
            let is_within = self.limits.words.exceeded_by(&part).is_none();
            if !is_within || first < 2 || tests.iter().all(|test| test.size.is_small()) {
                return Ok(false);
            }
            match self.attempt(&tests, self.limits.timeout)? {
                Outcome::Failed(fault) if fault.kind == FaultKind::Crash => {}
                Outcome::Failed(fault) => return Ok(fault.kind == FaultKind::OutOfMemory),
                _ => return Ok(false),
            }
        }
    }

    fn record_if_failing(&mut self, tests: &[TestCase]) -> Result<bool, Error> {
        if let failed @ Outcome::Failed(_) = self.attempt(tests, self.limits.timeout)? {
            self.record(tests, failed);
        }
        Ok(self.failure.is_some())
    }
}
