//! What `auto` builds, and why.

use std::sync::OnceLock;

use crate::ScanBuilder;
use lccp_core::{
    Budget, BuildOptions, BuildState, Error, IndexBuilder, LccpIndex, PartialWord, Plan, Shape,
};
use lccp_kernels::Scanner;

use super::{
    choice::{Choice, Scheme, describe},
    index::{Auto, Deferred},
};
use crate::{Sampling, sync::Tau};

/// A build takes about as long as so many scans of the whole word.
fn passes_per_build(shape: &Shape) -> usize {
    // The filling of dense holes takes most of it.
    48 + (shape.hole_blocks() / (shape.len() / 4096 + 1)).min(400)
}

/// Builds [`Auto`]. The settings are for tests and experiments; none changes an answer.
#[derive(Clone, Debug, PartialEq)]
pub struct AutoBuilder {
    /// The options of the scan that every query starts with.
    pub scan: ScanBuilder,
    /// Samples by this difference cover, and not by a synchronizing set.
    pub sampling: Option<Sampling>,
    /// Allows only this τ, as in [`SyncOracleBuilder`](crate::SyncOracleBuilder).
    pub tau: Option<usize>,
    /// Whether holes may be filled before the suffixes are sampled.
    pub complete: bool,
    /// The length below which a word is only scanned.
    pub min_len: usize,
    /// The bytes that a query of a batch scans before it tries a jump. A single one scans twice as many.
    pub scan_first: usize,
    /// As in [`SampledOracleBuilder`](crate::SampledOracleBuilder).
    pub longest_jump: u32,
    /// Puts off the build, whatever the [`BuildOptions`] say, until long answers have scanned the
    /// length of the word so many times.
    pub lazy_after: Option<usize>,
}

impl Default for AutoBuilder {
    fn default() -> Self {
        Self {
            scan: ScanBuilder::default(),
            sampling: None,
            tau: None,
            complete: true,
            min_len: 4096,
            scan_first: Auto::SCAN_FIRST,
            longest_jump: u32::MAX,
            lazy_after: None,
        }
    }
}

impl AutoBuilder {
    /// The length from which blocks are mapped: longer than was asked for, if the budget says so.
    fn long_block(&self, shape: &Shape, budget: Budget) -> usize {
        let mut lengths = std::iter::successors(Some(self.scan.long_block), |n| n.checked_mul(2));
        let fits = |&length: &usize| Scanner::peak_bytes(shape, length) <= budget.bytes();
        lengths.find(fits).unwrap_or(usize::MAX)
    }

    fn scan_bytes(&self, shape: &Shape, budget: Budget) -> u64 {
        Scanner::peak_bytes(shape, self.long_block(shape, budget))
    }

    /// The automatic choice, and its bytes at the peak; `None` is the scan alone.
    ///
    /// A completion takes a cell for each hole during the build, but saves a jump at every block,
    /// where sparser samples only lengthen a scan. So the samples thin out first, then the
    /// completion goes, then the samples.
    fn choose(&self, shape: &Shape, budget: Budget, threads: usize) -> Option<(Choice, u64)> {
        if shape.len() < self.min_len {
            return None;
        }
        let room = budget.bytes().checked_sub(self.scan_bytes(shape, budget))?;
        let completions =
            [true, false].into_iter().skip(usize::from(!self.complete || shape.holes() == 0));
        let schemes = [1, 2, 4, 8].map(|factor| {
            let tau = Tau::new(self.tau.unwrap_or(factor * Tau::DEFAULT), shape.len());
            self.sampling.map_or(Scheme::Sync(tau), Scheme::Cover)
        });
        completions
            .flat_map(|complete| schemes.map(|scheme| Choice { scheme, complete }))
            .filter_map(|choice| Some((choice, choice.peak_bytes(shape, threads).ok()?)))
            .find(|&(_, bytes)| bytes <= room)
    }

    fn choice(&self, shape: &Shape, options: &BuildOptions) -> Option<Choice> {
        self.choose(shape, options.budget(), options.threads()).map(|(choice, _)| choice)
    }

    fn state(&self, shape: &Shape, options: &BuildOptions) -> BuildState {
        let choice = |budget| {
            (self.long_block(shape, budget), self.choose(shape, budget, options.threads()))
        };
        if choice(options.budget()) == choice(Budget::UNLIMITED) {
            BuildState::Complete
        } else {
            BuildState::OverBudget
        }
    }

    fn auto(&self, word: &PartialWord, options: &BuildOptions) -> Result<Auto, Error> {
        let shape = word.shape();
        let passes = self.lazy_after.or(options.is_lazy().then(|| passes_per_build(shape)));
        let index = Auto {
            word: word.clone(),
            scan: Scanner::new(word, options.kernel(), self.long_block(shape, options.budget()))?,
            scan_first: Auto::symbols_to_scan(self.scan_first, word),
            choice: self.choice(shape, options),
            state: self.state(shape, options),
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
    /// The bytes that a query of a batch scans before it tries a jump, by default.
    pub(super) const SCAN_FIRST: usize = 1024;

    /// The symbols that a query scans first, for a setting of so many `bytes`.
    ///
    /// A jump beats even a scan of codes while the index is in the cache. So only a packed word whose
    /// index outgrows the cache is scanned further.
    pub(super) fn symbols_to_scan(bytes: usize, word: &PartialWord) -> usize {
        let factor = if word.is_packed() && word.len() >= 1 << 29 { 2 } else { 1 };
        (bytes / word.shape().cell_bytes()).saturating_mul(factor)
    }

    /// The index of `word`: the best that fits the budget, and at least the scan.
    pub fn new(word: &PartialWord, options: &BuildOptions) -> Result<Self, Error> {
        word.verify()?;
        AutoBuilder::default().auto(word, options)
    }
}

impl IndexBuilder for AutoBuilder {
    fn name(&self) -> String {
        "auto".into()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        let budget = options.budget();
        let chosen = self.choose(shape, budget, options.threads());
        Ok(self.scan_bytes(shape, budget) + chosen.map_or(0, |(_, bytes)| bytes))
    }

    fn reads_packed_words(&self) -> bool {
        true
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        Ok(Box::new(self.auto(word, options)?))
    }

    fn plan(&self, shape: &Shape, options: &BuildOptions) -> Option<Plan> {
        Some(describe(shape, self.choice(shape, options)).with_state(self.state(shape, options)))
    }

    /// A saved index was built with the default settings.
    fn accepts_saved_index(&self) -> bool {
        *self == Self::default()
    }
}
