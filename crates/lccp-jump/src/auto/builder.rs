//! What `auto` builds, and why.

use std::sync::OnceLock;

use lccp_core::{
    Budget, BuildOptions, BuildState, Error, IndexBuilder, LccpIndex, PartialWord, Plan, Shape,
};
use lccp_kernels::{BlockMap, Scanner};
use lccp_scan::ScanBuilder;

use super::{
    Auto, Deferred,
    choice::{Choice, describe},
    hole_pages::HolePages,
};
use crate::Sampling;

/// The densest order that stays under half a byte per symbol. Against 31 it saves about a quarter of
/// the time of answers of a few thousand symbols.
const DENSEST: usize = 19;

/// A build takes about as long as so many scans of the whole word.
const PASSES_PER_BUILD: usize = 192;

/// Builds [`Auto`]. The settings are for tests and experiments; none changes an answer.
#[derive(Clone, Debug)]
pub struct AutoBuilder {
    scan: ScanBuilder,
    sampling: Option<Sampling>,
    complete: bool,
    min_len: usize,
    scan_first: usize,
    longest_jump: u32,
    lazy_after: Option<usize>,
}

impl Default for AutoBuilder {
    fn default() -> Self {
        Self {
            scan: ScanBuilder::default(),
            sampling: None,
            complete: true,
            min_len: 4096,
            scan_first: 1024,
            longest_jump: u32::MAX,
            lazy_after: None,
        }
    }
}

impl AutoBuilder {
    /// Sets the options of the scan that every query starts with.
    #[must_use]
    pub fn with_scan(self, scan: ScanBuilder) -> Self {
        Self { scan, ..self }
    }

    /// Allows only this sampling.
    #[must_use]
    pub fn with_sampling(self, sampling: Sampling) -> Self {
        Self { sampling: Some(sampling), ..self }
    }

    /// Sets whether holes may be filled before the suffixes are sampled. By default they may.
    #[must_use]
    pub fn with_completion(self, complete: bool) -> Self {
        Self { complete, ..self }
    }

    /// Sets the length below which a word is only scanned. The default is 4096.
    #[must_use]
    pub fn with_min_len(self, symbols: usize) -> Self {
        Self { min_len: symbols, ..self }
    }

    /// Sets how many bytes per query scans before it tries a jump. The default is 1024.
    #[must_use]
    pub fn with_scan_first(self, bytes: usize) -> Self {
        Self { scan_first: bytes, ..self }
    }

    /// As [`SampledOracleBuilder::with_longest_jump`](crate::SampledOracleBuilder::with_longest_jump).
    #[must_use]
    pub fn with_longest_jump(self, symbols: u32) -> Self {
        Self { longest_jump: symbols, ..self }
    }

    /// Puts off the build, whatever the [`BuildOptions`] say, until long answers have scanned the
    /// length of the word so many times.
    #[must_use]
    pub fn with_lazy_after(self, passes: usize) -> Self {
        Self { lazy_after: Some(passes), ..self }
    }

    /// The length from which blocks are mapped: longer than was asked for, if the budget says so.
    fn long_block(&self, shape: &Shape, budget: Budget) -> usize {
        let mut lengths = std::iter::successors(Some(self.scan.long_block()), |n| n.checked_mul(2));
        let fits = |&length: &usize| BlockMap::peak_bytes(shape, length) <= budget.bytes();
        lengths.find(fits).unwrap_or(usize::MAX)
    }

    fn scan_bytes(&self, shape: &Shape, budget: Budget) -> u64 {
        BlockMap::peak_bytes(shape, self.long_block(shape, budget))
    }

    /// The automatic choice; `None` is the scan alone.
    ///
    /// A completion takes a copy of the word during the build, but saves a jump at every block,
    /// where sparser samples only lengthen a scan. So the samples thin out first, then the
    /// completion goes, then the samples.
    fn choose(&self, shape: &Shape, budget: Budget) -> Option<Choice> {
        if shape.len() < self.min_len {
            return None;
        }
        let room = budget.bytes().checked_sub(self.scan_bytes(shape, budget))?;
        let completions =
            [true, false].into_iter().skip(usize::from(!self.complete || shape.holes() == 0));
        let samplings =
            || Sampling::ladder(shape, DENSEST).map(|sampling| self.sampling.unwrap_or(sampling));
        completions
            .flat_map(|complete| samplings().map(move |sampling| (complete, sampling)))
            .find_map(|(complete, sampling)| {
                let samples = sampling.bytes(shape).ok()?.1;
                let copy =
                    if complete { shape.len() as u64 * shape.cell_bytes() as u64 } else { 0 };
                let bytes = samples + copy + HolePages::bytes_for(shape);
                (bytes <= room).then_some(Choice { sampling, complete, bytes })
            })
    }

    fn state(&self, shape: &Shape, budget: Budget) -> BuildState {
        let choice =
            |budget| (self.long_block(shape, budget), self.choose(shape, budget).map(|c| c.bytes));
        if choice(budget) == choice(Budget::UNLIMITED) {
            BuildState::Complete
        } else {
            BuildState::OverBudget
        }
    }

    fn auto(&self, word: &PartialWord, options: &BuildOptions) -> Result<Auto, Error> {
        let (shape, budget) = (word.shape(), options.budget());
        let passes = self.lazy_after.or(options.is_lazy().then_some(PASSES_PER_BUILD));
        let index = Auto {
            word: word.clone(),
            scan: Scanner::new(word, self.scan.kernel(), self.long_block(shape, budget))?,
            scan_first: self.scan_first / shape.cell_bytes(),
            choice: self.choose(shape, budget),
            state: self.state(shape, budget),
            jumps: OnceLock::new(),
            deferred: Deferred {
                cost: word.len().saturating_mul(passes.unwrap_or(0)),
                longest_jump: self.longest_jump,
                threads: options.threads(),
                ..Deferred::default()
            },
        };
        if passes.is_none() {
            index.build_jumps();
        }
        Ok(index)
    }
}

impl Auto {
    /// The index of `word`: the best that fits the budget, and at least the scan.
    pub fn new(word: &PartialWord, options: &BuildOptions) -> Result<Self, Error> {
        AutoBuilder::default().auto(word, options)
    }
}

impl IndexBuilder for AutoBuilder {
    fn name(&self) -> String {
        "auto".into()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        let budget = options.budget();
        Ok(self.scan_bytes(shape, budget) + self.choose(shape, budget).map_or(0, |c| c.bytes))
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        Ok(Box::new(self.auto(word, options)?))
    }

    fn plan(&self, shape: &Shape, options: &BuildOptions) -> Option<Plan> {
        let budget = options.budget();
        Some(describe(shape, self.choose(shape, budget)).with_state(self.state(shape, budget)))
    }
}
