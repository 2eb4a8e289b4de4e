//! An external program before the judge.

use std::time::Duration;

use lccp::{Budget, Error};
use lccp_check::{Case, FaultKind, Response, Subject, problems::Problem, protocol};

use super::{Ending, Failure, Input, Limits, Program, Reply};

impl Program {
    /// The program as a subject for a [`Judge`](lccp_check::Judge), named by its command line.
    pub(crate) fn subject(
        &self,
        problem: &'static dyn Problem,
        threads: Option<usize>,
    ) -> Subject<'_> {
        let program = threads.into_iter().fold(self.clone(), Self::with_threads);
        let subject = Subject::program(self.to_string(), move |cases, time, memory| {
            Ok(program.ask(problem, cases, time, memory)?.response(time))
        });
        subject.with_problem(problem)
    }

    /// One run on the judge's cases.
    pub(crate) fn ask(
        &self,
        problem: &dyn Problem,
        cases: &[Case],
        time: Duration,
        memory: Budget,
    ) -> Result<Reply, Error> {
        let limits =
            Limits { discounts_waiting: true, ..Limits::new(time).with_memory(memory.bytes()) };
        let mut input = Input::new(|file| protocol::write_input(file, problem, cases))
            .map_err(|error| Error::Backend(format!("cannot write a temporary file: {error}")))?;
        self.solve_cases(&mut input, problem, cases, &limits)
            .map_err(|error| Error::Backend(error.to_string()))
    }
}

impl Reply {
    /// The reply as the judge takes it, of a run that was allowed so much `time`.
    pub(crate) fn response(&self, time: Duration) -> Response {
        let run = self.run();
        if let Some((summary, report)) =
            run.sanitizer_report.as_ref().filter(|_| run.ending != Ending::OutOfMemory)
        {
            let response = Response::failure(
                FaultKind::Sanitizer,
                format!("got a sanitizer's report: {summary}"),
            );
            return response.with_stderr(report).with_finished_cases(self.finished_cases);
        }
        let response = match self.failure().map(|failure| (kind(failure), failure)) {
            None => Response::answers(self.answers().into()).with_declined(self.declined().into()),
            Some((kind @ FaultKind::Hang, failure)) => {
                Response::failure(kind, format!("{failure} after {time:.1?}"))
            }
            Some((kind, failure)) => Response::failure(kind, failure.to_string()),
        };
        // A program that is stopped may have slept, or had descendants whose time is lost with them.
        let cpu_time = if run.ending == Ending::TimedOut { time } else { run.cpu_time };
        let response = response.with_finished_cases(self.finished_cases);
        response.with_stderr(run.stderr_tail()).with_cpu_time(cpu_time)
    }
}

fn kind(failure: &Failure) -> FaultKind {
    match failure {
        Failure::Ended(Ending::TimedOut) => FaultKind::Hang,
        Failure::Ended(Ending::OutOfMemory) => FaultKind::OutOfMemory,
        Failure::Ended(Ending::EndlessOutput) => FaultKind::EndlessOutput,
        Failure::Ended(_) => FaultKind::Crash,
        Failure::NotANumber(_) => FaultKind::NotANumber,
        Failure::TooFew { .. } => FaultKind::TooFewAnswers,
        Failure::TooMany { .. } => FaultKind::TooManyAnswers,
    }
}
