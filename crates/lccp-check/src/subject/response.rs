//! What a program made of some cases.

use std::time::Duration;

use crate::{
    outcome::{Cost, Fault, FaultKind, Outcome},
    test_case::TestCase,
};

/// What a program made of some cases.
#[derive(Clone, Debug)]
pub struct Response {
    outcome: Result<Vec<usize>, (FaultKind, String)>,
    declined: Vec<usize>,
    finished_cases: Option<usize>,
    stderr: String,
    pub(super) cpu_time: Option<Duration>,
}

impl Response {
    fn new(outcome: Result<Vec<usize>, (FaultKind, String)>) -> Self {
        Self {
            outcome,
            declined: Vec::new(),
            finished_cases: None,
            stderr: String::new(),
            cpu_time: None,
        }
    }

    /// It finished with these answers, those of all cases joined. Rows follow their number.
    pub fn answers(answers: Vec<usize>) -> Self {
        Self::new(Ok(answers))
    }

    /// It failed. The message follows its name, as in "crashed with exit status 3".
    ///
    /// A [`Hang`](FaultKind::Hang) or [`OutOfMemory`](FaultKind::OutOfMemory) on a large case only
    /// leaves that case uncovered.
    pub fn failure(kind: FaultKind, message: impl Into<String>) -> Self {
        Self::new(Err((kind, message.into())))
    }

    /// Adds the indexes of the cases that it declined with `skip`. The answers hold nothing for those.
    #[must_use]
    pub fn with_declined(self, mut declined: Vec<usize>) -> Self {
        declined.sort_unstable();
        Self { declined, ..self }
    }

    /// Adds the number of cases that it finished before it failed. The judge suspects the next case first.
    #[must_use]
    pub fn with_finished_cases(self, count: usize) -> Self {
        Self { finished_cases: Some(count), ..self }
    }

    /// Adds the last lines of its standard error.
    #[must_use]
    pub fn with_stderr(self, stderr: impl Into<String>) -> Self {
        Self { stderr: stderr.into(), ..self }
    }

    /// Adds its CPU time, which then counts towards the [time of the check](crate::Judge::with_time) in
    /// place of the wall time.
    #[must_use]
    pub fn with_cpu_time(self, time: Duration) -> Self {
        Self { cpu_time: Some(time), ..self }
    }

    pub(super) fn outcome(self, tests: &[TestCase]) -> Outcome {
        let fault = match self.outcome {
            Ok(answers) => wrong_answer(tests, &self.declined, &answers),
            Err((kind, message)) => Some(Fault::new(kind, message)),
        };
        let suspect = self.finished_cases.filter(|&case| case < tests.len());
        match fault {
            Some(fault) => Outcome::Failed(Fault { stderr: self.stderr, suspect, ..fault }),
            None => Outcome::Passed { cost: Cost::default(), declined: self.declined },
        }
    }
}

fn wrong_answer(tests: &[TestCase], declined: &[usize], answers: &[usize]) -> Option<Fault> {
    let output = tests.first()?.problem.layout().output;
    let accepted = tests.iter().enumerate().filter(|(at, _)| declined.binary_search(at).is_err());
    match output.split(accepted.clone().map(|(_, test)| &test.case), answers) {
        Ok(outputs) => accepted.zip(outputs).find_map(|((case, test), output)| {
            Some(Fault { case: Some(case), ..test.verify(output)? })
        }),
        Err(due) => {
            let got = answers.len();
            let kind = if got < due { FaultKind::TooFewAnswers } else { FaultKind::TooManyAnswers };
            Some(Fault::new(kind, format!("gave {got} answers in place of {due}")))
        }
    }
}
