//! A case with its right answers.

use std::{fmt, ops::Range, sync::OnceLock};

use lccp_core::text::Count;
use lccp_core::{PartialWord, Symbol};

use crate::{
    Case, FaultKind,
    outcome::Fault,
    problems::{Output, Problem},
};

/// The different letters, in increasing order.
pub(crate) fn alphabet(symbols: &[Symbol]) -> Vec<u32> {
    let mut letters = Vec::from_iter(symbols.iter().flatten().copied());
    letters.sort_unstable();
    letters.dedup();
    letters
}

/// The maximal blocks of holes.
pub(crate) fn blocks(symbols: &[Symbol]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    symbols.chunk_by(|a, b| a.is_none() == b.is_none()).filter_map(move |run| {
        end += run.len();
        run[0].is_none().then_some(end - run.len()..end)
    })
}

/// The counts that decide what a case costs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub len: usize,
    pub holes: usize,
    pub blocks: usize,
    pub longest_block: usize,
    pub queries: usize,
    /// About the steps of a program that follows the definition.
    pub work: usize,
}

impl Size {
    /// The counts of a word with no queries.
    pub fn of(symbols: &[Symbol]) -> Self {
        let mut size = Self { len: symbols.len(), ..Self::default() };
        for block in blocks(symbols) {
            size.holes += block.len();
            size.blocks += 1;
            size.longest_block = size.longest_block.max(block.len());
        }
        size
    }

    /// Whether even a naive program in a slow language answers within a second or so. Running
    /// out of time or memory on such a case is a fault.
    pub fn is_small(&self) -> bool {
        self.len <= 640 && self.queries <= 5000 && self.work <= 500_000
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [n, h, blocks] = [self.len, self.holes, self.blocks].map(Count);
        write!(f, "n = {n}, h = {h}, μ = {blocks}")
    }
}

/// A case, and all that is worked out once for every subject.
#[derive(Clone, Debug)]
pub(crate) struct TestCase {
    pub problem: &'static dyn Problem,
    pub case: Case,
    pub size: Size,
    pub expected: Vec<usize>,
    /// Picks one method and one kind of build, for a fuzzer, which has many more cases to try.
    pub only_way: Option<usize>,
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
            only_way: None,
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
        let (case, word) = (self.case.keeping(|_, pair| is_kept(pair)), self.word.clone());
        (size.queries > 0).then_some(Self { case, size, expected, word, ..*self })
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
