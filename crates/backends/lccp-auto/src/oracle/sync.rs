//! The oracle over a synchronizing set.

use lccp_core::{BuildOptions, Error, LcpOracle, OracleBuilder, PartialWord, Shape, with_cells};

use super::generic::Oracle;
use crate::{
    completion::Completion,
    sync::{SyncSamples, Tau},
};

/// Builds a small, exact `lcp` oracle from a string synchronizing set (Kempa and Kociumaka; Dinklage et
/// al.). The [front page](crate#references) has the references.
///
/// About 2 suffixes in τ are sampled, chosen by content, so that copies of a stretch are sampled
/// alike. Only those that start a repeat are kept, so a word with few repeats takes much less.
/// Long runs of a short period are stored as such.
///
/// A query takes the last sample or run before each position, which with the range minimum makes
/// four dependent loads. Only if the match does not reach back so far does it scan O(τ) symbols.
/// Words may be longer than 2³² symbols.
#[derive(Clone, Debug)]
pub struct SyncOracleBuilder {
    /// τ, from 1 to 8192. It is raised for a word that would have over 3 samples in τ symbols, or 2³¹ in all.
    pub tau: usize,
    /// As in [`SampledOracleBuilder`](crate::SampledOracleBuilder).
    pub longest_jump: u32,
}

impl Default for SyncOracleBuilder {
    fn default() -> Self {
        Self { tau: Tau::DEFAULT, longest_jump: u32::MAX }
    }
}

impl SyncOracleBuilder {
    fn bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<(u64, u64), Error> {
        SyncSamples::bytes(Tau::new(self.tau, shape.len()), shape, options.threads())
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
        let shape = word.shape();
        let tau = Tau::new(self.tau, word.len());
        self.bytes(shape, options)?;
        let samples = with_cells!(word, cells => {
            let text = Completion::plain(cells, options.kernel());
            SyncSamples::new(&text, shape.alphabet_size(), tau, self.longest_jump, options.threads())?
        });
        Ok(Box::new(Oracle::new(word, samples, options.kernel())))
    }
}
