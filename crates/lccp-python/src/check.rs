//! The judge, on a function that Python gives it.

use std::{sync::OnceLock, time::Duration};

use lccp::{Budget, Error};
use lccp_check::{
    Case, FaultKind, Judge, Response, Subject,
    problems::{self, Output, Problem},
};
use pyo3::{IntoPyObjectExt, exceptions::PyValueError, prelude::*, types::PyTuple};

use crate::errors::raised;

/// The attributes of `_check.Settings`. `None` stands for the default, or for no limit.
#[derive(FromPyObject)]
pub(crate) struct Settings {
    seed: u64,
    seconds: Option<f64>,
    cases: Option<usize>,
    timeout: f64,
    memory: Option<String>,
    min_letter: Option<u32>,
    max_letter: Option<u32>,
    min_length: Option<usize>,
    max_length: Option<usize>,
    max_holes: Option<usize>,
    max_blocks: Option<usize>,
    max_mismatches: Option<usize>,
    no_holes: bool,
}

impl Settings {
    fn judge(&self) -> PyResult<Judge> {
        let time = |seconds| {
            let time = Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero());
            time.ok_or_else(|| {
                PyValueError::new_err(format!("{seconds} is not a positive number of seconds"))
            })
        };
        let limits = lccp_check::word_limits!(self).map_err(raised)?;
        let memory =
            self.memory.as_deref().map(str::parse::<Budget>).transpose().map_err(raised)?;

        let judge = Judge::new().with_seed(self.seed).with_timeout(time(self.timeout)?);
        let judge = memory.into_iter().fold(judge.with_limits(limits), Judge::with_memory);
        let judge = self.seconds.map(time).transpose()?.into_iter().fold(judge, Judge::with_time);
        Ok(self.cases.into_iter().fold(judge, Judge::with_cases))
    }
}

/// What `run` returns.
#[derive(FromPyObject)]
enum Reply {
    /// The answers, and the indexes of the declined cases.
    Answers(Vec<usize>, Vec<usize>),
    /// The kind of the failure, its message, and the number of finished cases.
    Failure(String, String, usize),
}

/// A verdict, which Python gets as a dictionary.
#[derive(IntoPyObject)]
pub(crate) struct Outcome {
    verdict: &'static str,
    text: String,
    cases: usize,
    queries: usize,
    declined: usize,
    failing_cases: Vec<Py<PyTuple>>,
    protocol: String,
}

/// The parts that a case has: its words with -1 for a hole, its suffix array, its parameters, its queries.
fn plain(py: Python<'_>, problem: &dyn Problem, cases: &[Case]) -> PyResult<Vec<Py<PyTuple>>> {
    let layout = problem.layout();
    let word = |word: &[Option<u32>]| {
        Vec::from_iter(word.iter().map(|symbol| symbol.map_or(-1, i64::from))).into_py_any(py)
    };
    let parts = |case: &Case| {
        let mut parts = vec![word(case.symbols())];
        parts.extend(layout.has_second_word.then(|| word(case.second())));
        parts.extend(layout.has_suffix_array.then(|| case.suffix_array().into_py_any(py)));
        parts.extend(case.parameters().iter().map(|value| value.into_py_any(py)));
        let triples = case.queries().iter().zip(case.query_parameters());
        parts.extend(layout.output.has_queries().then(|| match layout.output {
            Output::PerTriple => {
                Vec::from_iter(triples.map(|(&(i, j), &k)| (i, j, k))).into_py_any(py)
            }
            _ => case.queries().into_py_any(py),
        }));
        Ok(PyTuple::new(py, parts.into_iter().collect::<PyResult<Vec<_>>>()?)?.unbind())
    };
    cases.iter().map(parts).collect()
}

fn named(name: &str) -> PyResult<&'static dyn Problem> {
    problems::ALL.iter().copied().find(|problem| problem.name() == name).ok_or_else(|| {
        PyValueError::new_err(format!("unknown problem {name:?}; use one of {:?}", problems::ALL))
    })
}

/// Whether a problem has queries, and the numbers in a row of its output, if that has rows.
#[pyfunction]
pub(crate) fn layout(problem: &str) -> PyResult<(bool, Option<usize>)> {
    let output = named(problem)?.layout().output;
    Ok((output.has_queries(), matches!(output, Output::Rows { .. }).then(|| output.width())))
}

/// `run` takes cases, seconds and bytes, and gives a [`Reply`].
#[pyfunction]
pub(crate) fn judge(
    py: Python<'_>,
    name: String,
    problem: &str,
    run: Py<PyAny>,
    settings: Settings,
) -> PyResult<Outcome> {
    let judge = settings.judge()?;
    let problem = named(problem)?;
    let interruption = OnceLock::new();
    let ask = |py: Python<'_>, cases: &[Case], timeout: Duration, memory: Budget| {
        let start = cpu_time::ThreadTime::try_now()?;
        let arguments = (plain(py, problem, cases)?, timeout.as_secs_f64(), memory.bytes());
        let response = match run.call1(py, arguments)?.extract(py)? {
            Reply::Answers(answers, declined) => Response::answers(answers)
                .with_declined(declined)
                .with_cpu_time(start.try_elapsed()?),
            Reply::Failure(kind, message, finished) => {
                let kind = match &*kind {
                    "hang" => FaultKind::Hang,
                    "memory" => FaultKind::OutOfMemory,
                    _ => FaultKind::Crash,
                };
                Response::failure(kind, message).with_finished_cases(finished)
            }
        };
        PyResult::Ok(response)
    };
    let report = py.detach(|| {
        judge.check(&[Subject::program(name, |cases, timeout, memory| {
            Python::attach(|py| ask(py, cases, timeout, memory)).map_err(|error| {
                _ = interruption.set(error);
                Error::Backend("interrupted".into())
            })
        })
        .with_problem(problem)])
    });
    interruption.into_inner().map_or(Ok(()), Err)?;
    let report = report.map_err(raised)?;
    let verdict = &report.verdicts()[0];
    let finding = verdict.finding();
    let (word, text) = match (finding, verdict.shortfall()) {
        (Some(finding), _) => ("failed", finding.to_string()),
        (_, Some(shortfall)) => {
            let remedy = shortfall.remedy(|option| format!("`{option}`"));
            ("incomplete", format!("the check is incomplete: {remedy}\n{report}"))
        }
        _ => (if report.is_ok() { "ok" } else { "incomplete" }, report.to_string()),
    };
    Ok(Outcome {
        verdict: word,
        text,
        cases: verdict.coverage().cases(),
        queries: verdict.coverage().queries(),
        declined: verdict.coverage().declined(),
        failing_cases: plain(py, problem, finding.map_or(&[], |finding| finding.cases()))?,
        protocol: finding.map(|finding| finding.to_protocol()).unwrap_or_default(),
    })
}
