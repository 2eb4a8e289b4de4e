//! A case with its right answers.

use std::sync::OnceLock;

use lccp_core::PartialWord;

use crate::{
    Case, FaultKind,
    call_mode::CallMode,
    outcome::Fault,
    problems::{Output, Problem},
    symbols::Size,
};

/// A case, and all that is worked out once for every subject.
#[derive(Clone, Debug)]
pub(crate) struct TestCase {
    pub problem: &'static dyn Problem,
    pub case: Case,
    pub size: Size,
    pub expected: Vec<usize>,
    pub call_mode: CallMode,
    /// The number of its group in the schedule.
    pub group: usize,
    word: OnceLock<PartialWord>,
}

/// How much the right output of a case may cost.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    /// A fraction of a second, since there are other cases.
    Generated,
    /// About ten seconds, since the user has asked for this case.
    Given,
}

impl TestCase {
    /// `None` if the case is invalid, or its right output costs too much.
    pub fn new(problem: &'static dyn Problem, case: Case, effort: Effort) -> Option<Self> {
        problem.admit(&case).ok()?;
        let mut size = Size { queries: case.queries.len(), ..Size::of(&case.symbols) };
        let steps = match effort {
            Effort::Generated => (1 << 22) + 128 * size.len,
            Effort::Given => (1 << 31) + 1024 * size.len,
        };
        let expected = problem.answer(&case, steps)?;
        size.work = match problem.layout().output {
            Output::PerRange => case.queries.iter().map(|(l, r)| r - l).sum(),
            Output::PerSymbol => size.len.saturating_pow(2),
            Output::Rows { .. } => size.len.saturating_pow(3) / 8,
            _ => expected.iter().copied().fold(0, usize::saturating_add),
        };
        Some(Self {
            problem,
            case,
            size,
            expected,
            call_mode: CallMode::FULL,
            group: 0,
            word: OnceLock::new(),
        })
    }

    pub fn word(&self) -> &PartialWord {
        self.word.get_or_init(|| self.case.word())
    }

    /// The number of different letters in the first word.
    pub fn letters(&self) -> usize {
        self.word().shape().alphabet_size()
    }

    /// The test without its queries of the empty suffix, which only an index is asked; `None` if its
    /// problem has queries and none is left.
    pub fn for_programs(&self) -> Option<Self> {
        let output = self.problem.layout().output;
        if !output.has_positions() {
            return (!output.has_queries() || self.size.queries > 0).then(|| self.clone());
        }
        let is_kept = |(i, j): (usize, usize)| i.max(j) < self.case.symbols().len();
        let answers = self.case.queries.iter().zip(&self.expected);
        let expected = Vec::from_iter(answers.filter(|(pair, _)| is_kept(**pair)).map(|(_, &a)| a));
        let size = Size { queries: expected.len(), ..self.size };
        let case = self.case.keeping(|_, pair| is_kept(pair));
        (size.queries > 0).then_some(Self {
            case,
            size,
            expected,
            word: self.word.clone(),
            ..*self
        })
    }

    /// The fault in a subject's output, if there is one.
    pub fn verify(&self, output: &[usize]) -> Option<Fault> {
        let message = self.problem.verify(&self.case, &self.expected, output).err()?;
        let mut fault = Fault::new(FaultKind::WrongAnswer, message);
        match self.problem.layout().output {
            layout if layout.has_queries() => {
                fault.query = self.expected.iter().zip(output).position(|(a, b)| a != b);
            }
            _ => fault.outputs = Some(Box::new([self.expected.clone(), output.to_vec()])),
        }
        Some(fault)
    }
}
