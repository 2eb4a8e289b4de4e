//! How an attempt at some cases went.

use std::time::Duration;

use lccp_core::Error;

use crate::Case;

/// How one attempt at some tests went.
pub(crate) enum Outcome {
    /// No test failed. The subject has declined those at the indexes `declined`, which rise.
    Passed {
        cost: Cost,
        declined: Vec<usize>,
    },
    /// The builder declined a word for its size.
    Refused(Error),
    Failed(Fault),
}

impl Outcome {
    pub fn passed(cost: Cost) -> Self {
        Self::Passed { cost, declined: Vec::new() }
    }

    /// The outcome of a single test that the subject has declined.
    pub fn declined() -> Self {
        Self::Passed { cost: Cost::default(), declined: vec![0] }
    }

    pub fn of_error(error: Error) -> Self {
        match error {
            Error::OverBudget { .. } | Error::TooLong { .. } | Error::OutOfMemory { .. } => {
                Self::Refused(error)
            }
            _ => Self::Failed(Fault::new(FaultKind::Error, format!("failed to build: {error}"))),
        }
    }
}

/// What the last test of an attempt took in this process.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    pub building: Duration,
    pub asking: Duration,
    pub bytes: usize,
}

/// The time of a whole attempt.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Times {
    pub wall: Duration,
    pub cpu: Duration,
}

/// How a subject failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// A result differs from the definition's.
    WrongAnswer,
    /// Code in this process panicked.
    Panic,
    /// A builder returned an error that is not about size.
    Error,
    /// A program ended with a signal, or a status other than 0.
    Crash,
    /// A program ran out of time on a small case.
    Hang,
    /// A program ran out of memory on a small case.
    OutOfMemory,
    /// A program left queries unanswered.
    TooFewAnswers,
    /// A program printed more answers than there were queries.
    TooManyAnswers,
    /// A program did not stop printing.
    EndlessOutput,
    /// A program printed something that is no answer.
    NotANumber,
    /// A sanitizer in a program reported an error.
    Sanitizer,
}

#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    /// What follows the subject's name.
    pub message: String,
    /// The case and the query that failed, where that is known.
    pub case: Option<usize>,
    pub query: Option<usize>,
    /// The first case that a program left unanswered. Its buffer may have held the output of that case.
    pub suspect: Option<usize>,
    /// The right output and the given one, where there are no queries.
    pub outputs: Option<Box<[Vec<usize>; 2]>>,
    pub stderr: String,
}

impl Fault {
    pub fn new(kind: FaultKind, message: String) -> Self {
        Self {
            kind,
            message,
            case: None,
            query: None,
            suspect: None,
            outputs: None,
            stderr: String::new(),
        }
    }

    /// Whether it is of the same kind as `other`, and blames the same case and the same answer.
    pub fn is_like(&self, other: &Self) -> bool {
        let place = |fault: &Self| {
            let number = fault.outputs.as_deref().map(|[right, given]| common_prefix(right, given));
            (fault.kind, fault.case, fault.query, number)
        };
        place(self) == place(other)
    }

    /// Whether the time or the memory ran out, which is no fault on a large case.
    pub fn is_exhaustion(&self) -> bool {
        matches!(self.kind, FaultKind::Hang | FaultKind::OutOfMemory)
    }
}

/// An input on which a subject has failed.
pub(crate) struct Failure {
    pub cases: Vec<Case>,
    pub fault: Fault,
    /// The wall time of the run that failed.
    pub time: Duration,
    /// The name of the saved input that held the cases.
    pub source: Option<String>,
}

/// The number of leading items that are equal.
pub(crate) fn common_prefix<T: PartialEq>(a: &[T], b: &[T]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}
