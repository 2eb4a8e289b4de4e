//! The oracle over a synchronizing set.

use lccp_core::{BuildOptions, Error, LcpOracle, OracleBuilder, PartialWord, Shape, with_cells};
use lccp_kernels::Kernel;

use super::generic::{Oracle, impl_lcp_oracle};
use crate::{
    completion::Completion,
    sync::{SyncSamples, Tau},
};

/// A small, exact `lcp` oracle from a string synchronizing set (Kempa and Kociumaka; Dinklage et
/// al.). The [front page](crate#references) has the references.
///
/// About 2 suffixes in τ are sampled, chosen by content, so that copies of a stretch are sampled
/// alike. Only those that start a repeat are kept, so a word with few repeats takes much less.
/// Long runs of a short period are stored as such.
///
/// A query takes the last sample or run before each position, which with the range minimum makes
/// four dependent loads. Only if the match does not reach back so far does it scan O(τ) symbols.
/// Words may be longer than 2³² symbols.
///
/// ```
/// use lccp_core::{LcpOracle, PartialWord};
/// use lccp_auto::SyncOracle;
///
/// let word = PartialWord::from_text(&"ab?".repeat(100_000));
/// let oracle = SyncOracle::new(&word)?;
/// assert_eq!(oracle.lcp(3, 30_000), 270_000);
/// assert!(oracle.heap_bytes() < word.len() / 100);
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Debug)]
pub struct SyncOracle(Oracle<SyncSamples>);

impl SyncOracle {
    /// The oracle of `word`, with the default options.
    pub fn new(word: &PartialWord) -> Result<Self, Error> {
        word.verify()?;
        SyncOracleBuilder::default().oracle(word, &BuildOptions::new())
    }
}

impl_lcp_oracle!(SyncOracle);

/// Builds [`SyncOracle`].
#[derive(Clone, Debug)]
pub struct SyncOracleBuilder {
    tau: usize,
    longest_jump: u32,
}

impl Default for SyncOracleBuilder {
    fn default() -> Self {
        Self { tau: Tau::DEFAULT, longest_jump: u32::MAX }
    }
}

impl SyncOracleBuilder {
    /// Sets τ, from 1 to 8192; the default is 384. It is raised for a word that would have over
    /// 3 samples in τ symbols, or 2³¹ in all.
    #[must_use]
    pub fn with_tau(self, tau: usize) -> Self {
        Self { tau, ..self }
    }

    /// As [`SampledOracleBuilder::with_longest_jump`](crate::SampledOracleBuilder::with_longest_jump).
    #[must_use]
    pub fn with_longest_jump(self, symbols: u32) -> Self {
        Self { longest_jump: symbols, ..self }
    }

    fn bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<(u64, u64), Error> {
        SyncSamples::bytes(Tau::new(self.tau, shape.len()), shape, options.threads())
    }

    fn oracle(&self, word: &PartialWord, options: &BuildOptions) -> Result<SyncOracle, Error> {
        let (shape, tau) = (word.shape(), Tau::new(self.tau, word.len()));
        self.bytes(shape, options)?;
        let samples = with_cells!(word, cells => {
            let text = Completion::plain(cells, Kernel::default());
            SyncSamples::new(&text, shape.alphabet_size(), tau, self.longest_jump, options.threads())?
        });
        Ok(SyncOracle(Oracle::new(word, samples)))
    }
}

impl OracleBuilder for SyncOracleBuilder {
    fn name(&self) -> String {
        "sync".into()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        Ok(self.bytes(shape, options)?.1)
    }

    fn kept_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        Ok(self.bytes(shape, options)?.0)
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LcpOracle>, Error> {
        Ok(Box::new(self.oracle(word, options)?))
    }
}
