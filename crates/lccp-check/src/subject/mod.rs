//! What is judged.

mod calls;
mod panics;

use std::{
    fmt,
    time::{Duration, Instant},
};

use calls::Built;
use lccp_core::{
    Budget, BuildOptions, Error, IndexBuilder, LccpIndex, LcpOracle, OracleBuilder, PartialWord,
};

use crate::{
    Case, WordLimits,
    definition::Relation,
    outcome::{Cost, Fault, FaultKind, Outcome},
    test_case::TestCase,
};

type Check<'a> = dyn Fn(&TestCase) -> Outcome + Sync + 'a;
type Run<'a> = dyn Fn(&[Case], Duration, Budget) -> Result<Response, Error> + Sync + 'a;

/// An implementation to be judged.
///
/// Every method of an index or an oracle is called, and a panic is a finding. A hang in this
/// process cannot be stopped; one in a [`program`](Self::program) can.
///
/// ```
/// use lccp_check::{Response, Subject};
///
/// let lazy = Subject::program("lazy", |_, _, _| Ok(Response::answers(Vec::new())));
/// assert_eq!(lazy.name(), "lazy");
/// ```
pub struct Subject<'a> {
    name: String,
    pub(crate) relation: Relation,
    limits: WordLimits,
    pub(crate) has_quick_queries: bool,
    source: Source<'a>,
}

enum Source<'a> {
    Closure(Box<Check<'a>>),
    Index(&'a dyn IndexBuilder),
    Oracle(&'a dyn OracleBuilder),
    Program(Box<Run<'a>>),
}

/// The limits that hold for one subject.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub timeout: Duration,
    pub memory: Budget,
    pub words: WordLimits,
}

/// What a program made of some cases.
#[derive(Clone, Debug)]
pub struct Response {
    outcome: Result<Vec<usize>, (FaultKind, String)>,
    stderr: String,
}

impl Response {
    /// It finished with these answers, those of all cases joined.
    pub fn answers(answers: Vec<usize>) -> Self {
        Self { outcome: Ok(answers), stderr: String::new() }
    }

    /// It failed. The message follows its name, as in "crashed with exit status 3".
    ///
    /// A [`Hang`](FaultKind::Hang) or [`OutOfMemory`](FaultKind::OutOfMemory) on a large case only
    /// leaves that case uncovered.
    pub fn failure(kind: FaultKind, message: impl Into<String>) -> Self {
        Self { outcome: Err((kind, message.into())), stderr: String::new() }
    }

    /// Adds the last lines of its standard error.
    #[must_use]
    pub fn with_stderr(self, stderr: impl Into<String>) -> Self {
        Self { stderr: stderr.into(), ..self }
    }
}

impl<'a> Subject<'a> {
    fn new(name: String, relation: Relation, source: Source<'a>) -> Self {
        Self { name, relation, limits: WordLimits::NONE, has_quick_queries: false, source }
    }

    /// The index that `build` makes of each word. It is named after its type.
    pub fn index<I: LccpIndex + 'a>(build: impl Fn(&PartialWord) -> I + Sync + 'a) -> Self {
        let source = Source::Closure(Box::new(move |test| {
            calls::check(test, Relation::Compatible, &|word| {
                Ok(Built::Index(Box::new(build(word))))
            })
        }));
        Self::new(std::any::type_name::<I>().into(), Relation::Compatible, source)
    }

    /// The oracle that `build` makes of each word. It is named after its type.
    pub fn oracle<O: LcpOracle + 'a>(build: impl Fn(&PartialWord) -> O + Sync + 'a) -> Self {
        let source = Source::Closure(Box::new(move |test| {
            calls::check(test, Relation::Equal, &|word| Ok(Built::Oracle(Box::new(build(word)))))
        }));
        Self::new(std::any::type_name::<O>().into(), Relation::Equal, source)
    }

    /// The indexes of `builder`. A word that it refuses for size is skipped. If it has a
    /// [`plan`](IndexBuilder::plan), a lazy build is checked too.
    pub fn index_builder(builder: &'a dyn IndexBuilder) -> Self {
        Self::new(builder.name(), Relation::Compatible, Source::Index(builder))
    }

    /// The oracles of `builder`. A word that it refuses for size is skipped.
    pub fn oracle_builder(builder: &'a dyn OracleBuilder) -> Self {
        Self::new(builder.name(), Relation::Equal, Source::Oracle(builder))
    }

    /// An LCCP program that `run` runs once on some cases, within a time and a memory limit.
    ///
    /// Each case has a symbol and a query at least, and all positions are below n. An error ends
    /// the whole check.
    pub fn program(
        name: impl Into<String>,
        run: impl Fn(&[Case], Duration, Budget) -> Result<Response, Error> + Sync + 'a,
    ) -> Self {
        Self::new(name.into(), Relation::Compatible, Source::Program(Box::new(run)))
    }

    /// Sets the name in reports.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Sends it only words within these limits, as well as within those of the judge.
    #[must_use]
    pub fn with_limits(self, limits: WordLimits) -> Self {
        Self { limits, ..self }
    }

    /// Promises that once a program has built its index, one query takes far less than the timeout.
    /// A query that does not end is then a finding on a large case too.
    #[must_use]
    pub fn with_quick_queries(self) -> Self {
        Self { has_quick_queries: true, ..self }
    }

    /// The name in reports.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its own limits.
    pub fn limits(&self) -> WordLimits {
        self.limits
    }

    pub(crate) fn is_program(&self) -> bool {
        matches!(self.source, Source::Program(_))
    }

    /// The peak that a builder declares for a test.
    pub(crate) fn declared_bytes(&self, test: &TestCase, memory: Budget) -> Option<u64> {
        let options = BuildOptions::new().with_budget(memory);
        let declared = panics::catch(|| match self.source {
            Source::Index(builder) => builder.peak_bytes(test.word().shape(), &options).ok(),
            Source::Oracle(builder) => builder.peak_bytes(test.word().shape(), &options).ok(),
            _ => None,
        });
        declared.ok().flatten()
    }

    /// Puts the tests to the subject in order, up to the first fault. Only a program heeds `time`.
    pub(crate) fn attempt(
        &self,
        tests: &[TestCase],
        time: Duration,
        memory: Budget,
    ) -> Result<Outcome, Error> {
        if let Source::Program(run) = &self.source {
            let cases: Vec<Case> = tests.iter().map(|test| test.case.clone()).collect();
            let start = Instant::now();
            let response = run(&cases, time, memory)?;
            let cost = Cost { asking: start.elapsed(), ..Cost::default() };
            return Ok(first_fault(tests, response).map_or(Outcome::Passed(cost), Outcome::Failed));
        }
        let mut outcome = Outcome::Passed(Cost::default());
        for (case, test) in tests.iter().enumerate() {
            outcome = self.attempt_in_process(test, memory);
            match &mut outcome {
                Outcome::Passed(_) => continue,
                Outcome::Failed(fault) => fault.case = Some(case),
                Outcome::Refused(_) => {}
            }
            break;
        }
        Ok(outcome)
    }

    fn attempt_in_process(&self, test: &TestCase, memory: Budget) -> Outcome {
        let options = BuildOptions::new().with_budget(memory);
        let check = |build: &dyn Fn(&PartialWord) -> Result<Built<'a>, Error>| {
            calls::check(test, self.relation, build)
        };
        match &self.source {
            Source::Closure(check) => check(test),
            Source::Oracle(builder) => {
                check(&|word| builder.build(word, &options).map(Built::Oracle))
            }
            Source::Index(builder) => {
                let is_only_lazy = test.only_way.is_some_and(|way| way >= 192);
                let eager = match is_only_lazy {
                    true => Outcome::Passed(Cost::default()),
                    false => check(&|word| builder.build(word, &options).map(Built::Index)),
                };
                let has_plan =
                    || panics::catch(|| builder.plan(test.word().shape(), &options)) != Ok(None);
                let is_lazy_due = is_only_lazy || test.only_way.is_none() && has_plan();
                if !matches!(eager, Outcome::Passed(_)) || !is_lazy_due {
                    return eager;
                }
                let options = options.clone().with_lazy(true);
                match check(&|word| builder.build(word, &options).map(Built::Index)) {
                    Outcome::Failed(fault) => Outcome::Failed(Fault {
                        message: fault.message + ", when built lazily",
                        ..fault
                    }),
                    _ => eager,
                }
            }
            Source::Program(_) => unreachable!("a program runs in a process of its own"),
        }
    }
}

impl fmt::Debug for Subject<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Subject").field(&self.name).finish()
    }
}

/// The first fault in a program's response.
fn first_fault(tests: &[TestCase], Response { outcome, stderr }: Response) -> Option<Fault> {
    let due: usize = tests.iter().map(|test| test.size.queries).sum();
    let fault = match outcome {
        Err((kind, message)) => Fault::new(kind, message),
        Ok(answers) if answers.len() != due => {
            let kind = if answers.len() < due {
                FaultKind::TooFewAnswers
            } else {
                FaultKind::TooManyAnswers
            };
            Fault::new(kind, format!("gave {} answers in place of {due}", answers.len()))
        }
        Ok(answers) => {
            let mut answers = answers.into_iter();
            tests.iter().enumerate().find_map(|(case, test)| {
                let mut pairs =
                    test.expected(Relation::Compatible).iter().zip(&mut answers).enumerate();
                let (query, (&expected, got)) =
                    pairs.find(|&(_, (&expected, got))| expected != got)?;
                let (i, j) = test.case.queries[query];
                let fault = Fault::wrong(format!("lccp({i}, {j})"), expected, got);
                Some(Fault { case: Some(case), query: Some(query), ..fault })
            })?
        }
    };
    Some(Fault { stderr, ..fault })
}
