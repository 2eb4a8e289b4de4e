//! What every problem provides.

use std::{fmt, panic::RefUnwindSafe};

use super::{Layout, Output};
use crate::{Case, Queries, WordLimits};

/// A task that can be checked and measured. The [module's page](super) has an example.
pub trait Problem: Sync + RefUnwindSafe {
    /// The name after `--problem`. Two problems with the same name count as the same problem.
    fn name(&self) -> &'static str;

    /// What it asks for, in one line.
    fn description(&self) -> &'static str;

    /// What a case and its output hold.
    fn layout(&self) -> Layout;

    /// A right output for a valid case. [Rows](Output::Rows) are joined, without their number.
    ///
    /// A problem that cannot always answer in about linear time returns `None` once it has taken
    /// more than `steps` steps of a few nanoseconds each. The case is then left out.
    fn answer(&self, case: &Case, steps: usize) -> Option<Vec<usize>>;

    /// Whether `output` is right, given the [`answer`](Self::answer). By default it must be the same.
    /// The error follows the subject's name, as in "left out the start 4".
    fn verify(&self, case: &Case, answer: &[usize], output: &[usize]) -> Result<(), String> {
        self.layout().output.compare(self.name(), case, answer, output)
    }

    /// The rules for a case that the layout does not state. The error says which rule is broken.
    fn validate(&self, _case: &Case) -> Result<(), String> {
        Ok(())
    }

    /// Makes cases of one of the judge's words, which comes with some pairs of similar suffixes.
    /// Invalid cases are dropped. By default the word is the case.
    fn instantiate(&self, word: &Case, _seed: u64) -> Vec<Case> {
        let has_pairs = self.layout().output == Output::PerPair;
        vec![if has_pairs { word.clone() } else { word.with_queries(Vec::new()) }]
    }

    /// Cases that aim at the typical faults of this problem. They add to the judge's own words.
    fn topics(&self) -> Vec<Topic> {
        Vec::new()
    }

    /// Smaller cases for the shrinker to try. It removes symbols and queries, and lowers letters and
    /// parameters, by itself.
    fn simpler(&self, _case: &Case) -> Vec<Case> {
        Vec::new()
    }

    /// Its workloads for a benchmark, as the text of a workload file.
    fn workloads(&self) -> &'static str {
        ""
    }

    /// The cases that are timed on a workload's words and parameters, which `given` holds. A problem
    /// with queries gives a named case for each set of `queries` queries. Any other gives one case.
    fn benchmark(&self, given: Case, queries: usize, seed: u64) -> Vec<(String, Case)> {
        let count = if self.layout().output.has_queries() { queries } else { 0 };
        let pairs = Queries::Uniform.draw(given.symbols(), count, seed);
        vec![("uniform".into(), given.with_queries(pairs))]
    }
}

impl dyn Problem {
    /// An error unless `case` has the problem's layout and keeps its rules.
    pub fn admit(&self, case: &Case) -> Result<(), String> {
        self.layout().validate(case).and_then(|()| self.validate(case))
    }
}

impl WordLimits {
    /// These limits as they apply to the cases of `problem`.
    #[must_use]
    pub fn for_problem(self, problem: &dyn Problem) -> Self {
        match problem.layout().has_mismatches {
            true => self,
            false => Self { max_mismatches: usize::MAX, ..self },
        }
    }
}

impl PartialEq for dyn Problem {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl fmt::Debug for dyn Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Cases that aim at one kind of fault.
#[derive(Clone, Copy, Debug)]
pub struct Topic {
    pub(crate) name: &'static str,
    pub(crate) size: usize,
    pub(crate) make: fn(u64, usize, &WordLimits) -> Vec<Case>,
}

impl Topic {
    /// The summary lists `name` as covered. `make` takes a seed, about the length that its words
    /// should have, which is at most `size`, and the limits. The judge fits the cases to the limits,
    /// and passes those that hold only a word to [`Problem::instantiate`].
    pub fn new(
        name: &'static str,
        size: usize,
        make: fn(u64, usize, &WordLimits) -> Vec<Case>,
    ) -> Self {
        Self { name, size, make }
    }
}
