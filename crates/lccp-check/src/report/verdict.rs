//! How one subject did.

use std::{fmt, time::Duration};

use lccp_core::text::Count;

use super::{Coverage, Finding};
use crate::{Subject, problems::Problem};

/// A verdict in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It finished the core list, or the cases that were asked for, and made no mistake.
    Ok,
    /// It has a [`Finding`].
    Failed,
    /// It made no mistake, but it was not checked enough. A [`Shortfall`] says why.
    Incomplete,
    /// It could not be checked on any of the given cases.
    NotRun,
}

/// Why a check is incomplete. It prints as a phrase that follows the subject's name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shortfall {
    /// It did not finish the core list within this wall time.
    OutOfTime {
        /// The wall time that the core list may take.
        limit: Duration,
    },
    /// A case that a pass needs was too large for its time or memory.
    TooLarge {
        /// The length of the word.
        len: usize,
        /// What happened on that case.
        reason: String,
    },
    /// It declined nearly all cases.
    TooFewCases {
        /// The cases that it accepted.
        accepted: usize,
        /// The cases that a pass needs.
        needed: usize,
    },
    /// It was checked on prefixes of the given word, but not on all of it.
    WordLeftOut,
}

impl Shortfall {
    /// What to change. `option` spells an option such as `max_length` for the user's interface.
    pub fn remedy(&self, option: impl Fn(&str) -> String) -> String {
        let [seconds, timeout, memory, max_length] =
            ["seconds", "timeout", "memory", "max_length"].map(option);
        match self {
            Self::OutOfTime { .. } => format!("raise {seconds}, or lower {max_length}"),
            Self::TooLarge { len, .. } => format!(
                "look for an endless loop, raise {timeout}, {memory} or {seconds}, \
                 or use only words of fewer than {} symbols ({max_length})",
                Count(*len)
            ),
            Self::TooFewCases { .. } => {
                format!(
                    "skip fewer cases, or state its preconditions as limits, such as {max_length}"
                )
            }
            Self::WordLeftOut => "give it a shorter word, or one that it does not skip".into(),
        }
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfTime { limit } => {
                write!(f, "did not finish the core list within {limit:.0?} of wall time")
            }
            Self::TooLarge { len, reason } => {
                write!(f, "could not be checked on a word of {} symbols ({reason})", Count(*len))
            }
            Self::TooFewCases { accepted, needed } => {
                write!(f, "accepted {accepted} of the cases, and a pass needs {needed}")
            }
            Self::WordLeftOut => write!(f, "was checked only on prefixes of the word"),
        }
    }
}

/// How one subject did.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(super) name: String,
    pub(super) problem: &'static dyn Problem,
    pub(super) coverage: Coverage,
    pub(super) finding: Option<Finding>,
    status: Status,
    shortfall: Option<Shortfall>,
}

impl Verdict {
    pub(crate) fn new(
        subject: &Subject<'_>,
        mut coverage: Coverage,
        finding: Option<Finding>,
        shortfall: Option<Shortfall>,
    ) -> Self {
        finding.iter().flat_map(Finding::cases).for_each(|case| coverage.fail(case));
        let status = match (&finding, &shortfall) {
            (Some(_), _) => Status::Failed,
            (None, None | Some(Shortfall::WordLeftOut)) if coverage.cases() == 0 => Status::NotRun,
            (None, Some(_)) => Status::Incomplete,
            (None, None) => Status::Ok,
        };
        let shortfall = shortfall.filter(|_| status == Status::Incomplete);
        let name = subject.name().into();
        Self { name, problem: subject.problem(), coverage, finding, status, shortfall }
    }

    /// The subject's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The subject's problem.
    pub fn problem(&self) -> &'static dyn Problem {
        self.problem
    }

    /// The verdict in one word.
    pub fn status(&self) -> Status {
        self.status
    }

    /// What it got right, and what it skipped.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// What it got wrong. Its check ended there.
    pub fn finding(&self) -> Option<&Finding> {
        self.finding.as_ref()
    }

    /// Why its check is incomplete, if it is.
    pub fn shortfall(&self) -> Option<&Shortfall> {
        self.shortfall.as_ref()
    }
}
