//! The oracle over a difference cover.

use lccp_core::{BuildOptions, Error, LcpOracle, OracleBuilder, PartialWord, Shape, with_cells};
use lccp_kernels::Kernel;

use super::generic::{Oracle, impl_lcp_oracle};
use crate::{Sampling, completion::Completion, cover::CoverSamples};

/// An exact `lcp` oracle in under 0.3 bytes per symbol, from the suffixes of a difference cover.
///
/// Which positions are sampled does not depend on the word, so neither does the size, and periodic
/// words are no special case. A query moves back to the nearest pair of samples and takes one range
/// minimum. Only if the match does not reach back so far does it scan forward to the next pair, at
/// most a [period](Sampling::period). Words may be longer than 2³² symbols.
///
/// ```
/// use lccp_core::{LcpOracle, PartialWord};
/// use lccp_auto::SampledOracle;
///
/// let word = PartialWord::from_text(&"ab?".repeat(100_000));
/// let oracle = SampledOracle::new(&word)?;
/// assert_eq!(oracle.lcp(3, 30_000), 270_000);
/// assert!(oracle.heap_bytes() < word.len() * 3 / 10);
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Debug)]
pub struct SampledOracle(Oracle<CoverSamples>);

impl SampledOracle {
    /// The oracle of `word`, with the default options.
    pub fn new(word: &PartialWord) -> Result<Self, Error> {
        word.verify()?;
        SampledOracleBuilder::default().oracle(word, &BuildOptions::new())
    }
}

impl_lcp_oracle!(SampledOracle);

/// Builds [`SampledOracle`].
#[derive(Clone, Debug)]
pub struct SampledOracleBuilder {
    sampling: Option<Sampling>,
    longest_jump: u32,
}

impl Default for SampledOracleBuilder {
    fn default() -> Self {
        Self { sampling: None, longest_jump: u32::MAX }
    }
}

impl SampledOracleBuilder {
    /// Sets the sampling. The default has order 31, or 61 past 2³⁰ symbols.
    #[must_use]
    pub fn with_sampling(self, sampling: Sampling) -> Self {
        Self { sampling: Some(sampling), ..self }
    }

    /// Sets the longest single jump; a longer answer takes several. The default is the greatest.
    /// A small one lets a short word run the code that answers past 2³² need.
    #[must_use]
    pub fn with_longest_jump(self, symbols: u32) -> Self {
        Self { longest_jump: symbols, ..self }
    }

    fn sampling(&self, shape: &Shape) -> Sampling {
        self.sampling.unwrap_or(Sampling::default_for(shape))
    }

    fn oracle(&self, word: &PartialWord, options: &BuildOptions) -> Result<SampledOracle, Error> {
        let (shape, sampling) = (word.shape(), self.sampling(word.shape()));
        sampling.bytes(shape)?;
        let samples = with_cells!(word, cells => {
            let text = Completion::plain(cells, Kernel::default());
            CoverSamples::new(&text, shape.alphabet_size(), sampling, self.longest_jump, options.threads())?
        });
        Ok(SampledOracle(Oracle::new(word, samples)))
    }
}

impl OracleBuilder for SampledOracleBuilder {
    fn name(&self) -> String {
        "sampled".into()
    }

    fn peak_bytes(&self, shape: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(self.sampling(shape).bytes(shape)?.1)
    }

    fn kept_bytes(&self, shape: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(self.sampling(shape).bytes(shape)?.0)
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LcpOracle>, Error> {
        Ok(Box::new(self.oracle(word, options)?))
    }
}
