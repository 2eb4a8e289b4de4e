//! Making a failing input as small as it gets.

use std::{
    ops::Range,
    time::{Duration, Instant},
};

use lccp_core::Error;

use super::{edits, limits::Limits, pace::Pace};
use crate::{
    Case, FaultKind, Finding, Subject,
    outcome::{Failure, Fault, Outcome},
    problems::Output,
    report::Shrinking,
    symbols::alphabet,
    test_case::TestCase,
};

/// The most symbols and queries that all attempts together may hold. Unlike the limit on time, it
/// ends a search at the same place on every machine.
const EFFORT: usize = 60_000_000;

/// A fault is taken to be reliable if it shows so many times in a row.
const REPEATS: usize = 3;

/// The starts of a program that shrinking may take on top of its time.
const STARTS: u32 = 40;

/// A failure that is not shrunk is run again only within this time.
const CONFIRMING_TIME: Duration = Duration::from_secs(1);

/// Runs a failing input again if that is quick, to see whether the answers vary.
pub(super) fn confirm(
    subject: &Subject<'_>,
    limits: Limits,
    pace: &Pace,
    failure: Failure,
) -> Result<Finding, Error> {
    let mut varies = false;
    if !failure.fault.is_exhaustion() && failure.time < CONFIRMING_TIME / REPEATS as u32 {
        varies = Shrinker::new(subject, limits, pace, &failure, None).varies(REPEATS)?;
    }
    Ok(Finding::new(subject, failure, Shrinking::NotTried, varies))
}

/// Shrinks a failing input for as long as the subject has the same kind of fault on it.
pub(super) fn shrink(
    subject: &Subject<'_>,
    limits: Limits,
    pace: &Pace,
    failure: Failure,
) -> Result<Finding, Error> {
    let is_hang = failure.fault.kind == FaultKind::Hang;
    let symbols = failure.cases.iter().map(|case| case.symbols.len()).sum();
    let time = Limits { patience: limits.patience.map(|_| 1), ..limits }.time_for(symbols);
    let in_all = time.saturating_mul(4).saturating_add(pace.start().wall * STARTS);
    let in_all = in_all.min(limits.timeout.saturating_mul(12));
    let timeout = if is_hang { pace.short_timeout(limits.timeout) } else { time };
    let of_attempts = Limits { timeout, ..limits };

    let mut shrinker = Shrinker::new(subject, of_attempts, pace, &failure, Some(in_all));
    let mut searched = shrinker.isolate();
    // The first test saves a search in vain, and the second finds a case that failed only by chance.
    let mut varies = !is_hang && shrinker.varies(1)?;
    if !varies {
        searched = searched.and_then(|()| shrinker.search());
        varies = !is_hang && shrinker.varies(REPEATS)?;
    }
    if varies {
        shrinker = Shrinker::new(subject, of_attempts, pace, &failure, Some(in_all / 2));
        shrinker.repeats = REPEATS;
        searched = shrinker.isolate().and_then(|()| shrinker.search());
    }
    let shrinking = match searched {
        Err(Stop::Error(error)) => return Err(error),
        _ if varies && shrinker.varies(REPEATS)? => Shrinking::NotTried,
        Ok(()) => Shrinking::Minimal,
        Err(Stop::Spent) => Shrinking::CutShort,
    };
    let finding = |failure, shrinking| Ok(Finding::new(subject, failure, shrinking, varies));
    if shrinker.cases == failure.cases {
        return finding(failure, shrinking);
    }
    if is_hang {
        // Short waits led here. Only a full one shows a hang.
        let tests = shrinker.tests(&shrinker.cases).unwrap_or_default();
        match subject.attempt(&tests, pace.with_start(limits.timeout), limits.memory)? {
            Outcome::Failed(confirmed) => shrinker.fault = confirmed,
            _ => return finding(failure, Shrinking::CutShort),
        }
    }
    finding(Failure { cases: shrinker.cases, fault: shrinker.fault, ..failure }, shrinking)
}

enum Stop {
    Spent,
    Error(Error),
}

struct Shrinker<'a> {
    subject: &'a Subject<'a>,
    limits: Limits,
    pace: &'a Pace,
    deadline: Option<Instant>,
    effort_left: usize,
    /// How often in a row a smaller input must fail.
    repeats: usize,
    /// The smallest input so far, and how the subject failed on it.
    cases: Vec<Case>,
    fault: Fault,
    successes: usize,
}

impl<'a> Shrinker<'a> {
    fn new(
        subject: &'a Subject<'a>,
        limits: Limits,
        pace: &'a Pace,
        failure: &Failure,
        time: Option<Duration>,
    ) -> Self {
        Self {
            subject,
            limits,
            pace,
            deadline: time.and_then(|time| Instant::now().checked_add(time)),
            effort_left: EFFORT,
            repeats: if subject.threads() > 1 { REPEATS } else { 1 },
            cases: failure.cases.clone(),
            fault: failure.fault.clone(),
            successes: 0,
        }
    }

    /// Coarse edits come first, so that a search that is cut short has made the ones that count.
    fn search(&mut self) -> Result<(), Stop> {
        for most_pieces in [4, 32, usize::MAX] {
            loop {
                let before = self.successes;
                self.drop_cases(most_pieces)?;
                let is_least = |case: &Case| self.cases.len() > 1 && self.least(case) == *case;
                let left = (0..self.cases.len()).rev().filter(|&at| !is_least(&self.cases[at]));
                // Of a long series, only the last cases are worth the time until the others are fewer.
                for at in Vec::from_iter(left.take(most_pieces)) {
                    self.simplify(at, most_pieces)?;
                }
                if self.successes == before {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Leaves cases out. Where only their number matters, it puts the least case in their place.
    fn drop_cases(&mut self, most_pieces: usize) -> Result<(), Stop> {
        let mut steps = self.cases.len().next_power_of_two() / 2;
        while steps > 0 {
            if let Some(kept @ 1..) = self.cases.len().checked_sub(steps) {
                self.keep_if_failing(self.cases[..kept].to_vec())?;
            }
            steps /= 2;
        }
        let count = |this: &Self| this.cases.len();
        self.in_pieces(most_pieces, count, |this, range| {
            let (before, after) = (&this.cases[..range.start], &this.cases[range.end..]);
            let is_tried = before.ends_with(&this.cases[range]);
            (!is_tried && before.len() + after.len() > 0).then(|| [before, after].concat())
        })?;
        self.in_pieces(
            most_pieces,
            |this| count(this) - 1,
            |this, range| {
                let mut cases = this.cases.clone();
                cases[range].fill(this.least(&this.cases[0]));
                (cases != this.cases).then_some(cases)
            },
        )
    }

    /// A case with the layout of `case`, and with as few and as plain symbols as the limits allow.
    fn least(&self, case: &Case) -> Case {
        let (layout, plain) = (self.subject.problem().layout(), Some(self.plain_letter()));
        let query = (0, usize::from(layout.output == Output::PerRange));
        let word = vec![plain; self.limits.words.min_len.max(1)];
        let least = Case::of(word, Vec::from_iter(layout.output.has_queries().then_some(query)));
        let least = if layout.has_second_word { least.with_second(&[plain]) } else { least };
        let parameters = Vec::from_iter(case.parameters.iter().map(|&value| value.min(1)));
        least
            .with_parameters(&parameters)
            .with_query_parameters(&[0][..case.query_parameters.len().min(1)])
    }

    /// Tries the case and the query that failed alone, or else with only those before them. If no case is
    /// to blame, it keeps a half of the cases for as long as that half fails.
    fn isolate(&mut self) -> Result<(), Stop> {
        if let Some(case) = self.fault.case.or(self.fault.suspect).filter(|_| self.cases.len() > 1)
        {
            _ = self.keep_if_failing(self.cases[case..=case].to_vec())?
                || self.keep_if_failing(self.cases[..=case].to_vec())?;
        }
        while self.fault.case.is_none() && self.cases.len() > 1 {
            let middle = self.cases.len() / 2;
            if !self.keep_if_failing(self.cases[..middle].to_vec())?
                && !self.keep_if_failing(self.cases[middle..].to_vec())?
            {
                break;
            }
        }
        if let (Some(at), Some(query)) = (self.fault.case, self.fault.query) {
            let only = |range: Range<usize>| {
                move |case: &Case| Some(case.keeping(|query, _| range.contains(&query)))
            };
            _ = self.edit(at, only(query..query + 1))? || self.edit(at, only(0..query + 1))?;
        }
        Ok(())
    }

    fn simplify(&mut self, at: usize, most_pieces: usize) -> Result<(), Stop> {
        let len = move |this: &Self| this.cases[at].symbols.len();
        self.in_pieces(
            most_pieces,
            |this| this.cases[at].queries.len(),
            |this, range| {
                Some(this.with_case(at, this.cases[at].keeping(|query, _| !range.contains(&query))))
            },
        )?;
        'simpler: loop {
            for case in self.subject.problem().simpler(&self.cases[at]) {
                if self.keep_if_failing(self.with_case(at, case))? {
                    continue 'simpler;
                }
            }
            break;
        }
        for parameter in (0..=self.cases[at].parameters.len()).rev() {
            self.by_halving_steps(at, |case, steps| edits::lower(case, parameter, steps))?;
        }
        self.by_halving_steps(at, |case, steps| {
            let len = case.symbols.len();
            Some(edits::remove(case, len.checked_sub(steps)?..len))
        })?;
        self.by_halving_steps(at, |case, steps| {
            (steps <= case.symbols.len()).then(|| edits::remove(case, 0..steps))
        })?;
        type Edit<'a> = &'a dyn Fn(&Case, Range<usize>) -> Option<Case>;
        let plain = self.plain_letter();
        let of_ranges: [(Edit, bool); 4] = [
            (&|case, range| edits::flatten(case, range, plain, false), false),
            (&|case, range| edits::flatten(case, range, plain, true), false),
            (&edits::remove_unless_tried, false),
            (&edits::remove_from_both, true),
        ];
        for (edit, is_paired) in of_ranges {
            // Each place in a long word would cost much, and single removals cover most of it.
            let pieces = if is_paired { most_pieces.min(256) } else { most_pieces };
            self.in_pieces(pieces, len, |this, range| {
                Some(this.with_case(at, edit(&this.cases[at], range)?))
            })?;
        }
        self.by_halving_steps(at, edits::advance)?;
        self.lower_letters(at)
    }

    /// The letter that shrinking prefers. If the limits allow, it is 1, so that a 0 in a shrunk case matters.
    fn plain_letter(&self) -> u32 {
        1.clamp(self.limits.words.min_letter, self.limits.words.max_letter)
    }

    /// Renames letters to small ones. Each success lowers the word, read from its start.
    fn lower_letters(&mut self, at: usize) -> Result<(), Stop> {
        const MOST_LETTERS: usize = 8;
        let plain = self.plain_letter();
        if self.edit(at, |case| edits::renumber(case, plain))?
            || self.edit(at, |case| edits::rank(case, plain))?
        {
            return Ok(());
        }
        let letters = alphabet(&self.cases[at].symbols);
        for &letter in letters.iter().filter(|_| letters.len() <= MOST_LETTERS) {
            for lower in (plain..letter).take(3) {
                self.edit(at, |case| {
                    edits::rename(case, |old| if old == letter { lower } else { old })
                })?;
            }
        }
        Ok(())
    }

    /// Applies an edit of as many steps as it can take.
    fn by_halving_steps(
        &mut self,
        at: usize,
        edit: impl Fn(&Case, usize) -> Option<Case>,
    ) -> Result<(), Stop> {
        let mut steps = self.cases[at].symbols.len().next_power_of_two();
        while steps > 0 {
            self.edit(at, |case| edit(case, steps))?;
            steps /= 2;
        }
        Ok(())
    }

    /// Offers `edit` all of some items, then each half, each quarter, and so on.
    fn in_pieces(
        &mut self,
        most_pieces: usize,
        count: impl Fn(&Self) -> usize,
        edit: impl Fn(&Self, Range<usize>) -> Option<Vec<Case>>,
    ) -> Result<(), Stop> {
        let mut size = count(self).next_power_of_two();
        while size > 0 && count(self).div_ceil(size) <= most_pieces {
            let mut start = 0;
            while start < count(self) {
                let before = count(self);
                if let Some(cases) = edit(self, start..before.min(start + size)) {
                    self.keep_if_failing(cases)?;
                }
                // After a removal, the next piece has moved here.
                start += if count(self) < before { 0 } else { size };
            }
            size /= 2;
        }
        Ok(())
    }

    fn edit(&mut self, at: usize, edit: impl FnOnce(&Case) -> Option<Case>) -> Result<bool, Stop> {
        match edit(&self.cases[at]) {
            Some(case) => self.keep_if_failing(self.with_case(at, case)),
            None => Ok(false),
        }
    }

    fn with_case(&self, at: usize, case: Case) -> Vec<Case> {
        let mut cases = self.cases.clone();
        cases[at] = case;
        cases
    }

    fn tests(&self, cases: &[Case]) -> Option<Vec<TestCase>> {
        let test = |case| TestCase::new(self.subject.problem(), case, self.limits.effort);
        cases.iter().cloned().map(test).collect()
    }

    fn keep_if_failing(&mut self, cases: Vec<Case>) -> Result<bool, Stop> {
        let problem = self.subject.problem();
        let allowed = |case: &Case| {
            let is_within = |&(i, j): &(usize, usize)| i.max(j) < case.symbols().len();
            let needs_query = self.subject.avoids_empty_suffix() || !problem.is_lce();
            !(needs_query && problem.layout().output.has_queries() && case.queries.is_empty())
                && (!self.subject.avoids_empty_suffix() || case.queries.iter().all(is_within))
                && self.limits.words.exceeded_by(case).is_none()
                && problem.admit(case).is_ok()
        };
        // A long word is cut down in a few hundred attempts, which only the time should limit.
        let size: usize = cases.iter().map(|case| case.symbols.len() + case.queries.len()).sum();
        self.effort_left =
            self.effort_left.checked_sub(size.min(EFFORT / 1000)).ok_or(Stop::Spent)?;
        if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            return Err(Stop::Spent);
        }
        if !cases.iter().all(allowed) {
            return Ok(false);
        }
        let Some(fault) = self.failure(&cases, self.repeats).map_err(Stop::Error)? else {
            return Ok(false);
        };
        (self.cases, self.fault) = (cases, fault);
        self.successes += 1;
        Ok(true)
    }

    /// Whether one of so many more attempts passes, or fails in another place. Whether the time or the
    /// memory runs out depends on the machine, and does not count.
    fn varies(&self, attempts: usize) -> Result<bool, Error> {
        let Some(tests) = self.tests(&self.cases).filter(|_| !self.fault.is_exhaustion()) else {
            return Ok(false);
        };
        for _ in 0..attempts {
            match self.attempt(&tests)? {
                Outcome::Failed(fault) if fault.is_like(&self.fault) || fault.is_exhaustion() => {}
                _ => return Ok(true),
            }
        }
        Ok(false)
    }

    fn attempt(&self, tests: &[TestCase]) -> Result<Outcome, Error> {
        self.subject.attempt(tests, self.pace.with_start(self.limits.timeout), self.limits.memory)
    }

    /// The last fault, if the subject has the known kind of fault on each of so many attempts.
    fn failure(&self, cases: &[Case], attempts: usize) -> Result<Option<Fault>, Error> {
        let (Some(tests), mut last) = (self.tests(cases), None) else { return Ok(None) };
        for _ in 0..attempts {
            match self.attempt(&tests)? {
                Outcome::Failed(fault) if fault.kind == self.fault.kind => last = Some(fault),
                _ => return Ok(None),
            }
        }
        Ok(last)
    }
}
