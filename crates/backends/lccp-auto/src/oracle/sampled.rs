//! The oracle over a difference cover.

use lccp_core::{BuildOptions, Error, LcpOracle, OracleBuilder, PartialWord, Shape, with_cells};

use super::generic::Oracle;
use crate::{Sampling, completion::Completion, cover::CoverSamples};

/// Builds an exact `lcp` oracle in under 0.3 bytes per symbol, from the suffixes of a difference cover.
///
/// Which positions are sampled does not depend on the word, so neither does the size, and periodic
/// words are no special case. A query moves back to the nearest pair of samples and takes one range
/// minimum. Only if the match does not reach back so far does it scan forward to the next pair, at
/// most a [period](Sampling::period). Words may be longer than 2³² symbols.
#[derive(Clone, Debug)]
pub struct SampledOracleBuilder {
    /// The default has order 31, or 61 past 2³⁰ symbols.
    pub sampling: Option<Sampling>,
    /// The longest single jump; a longer answer takes several. A small one lets a short word run the
    /// code that answers past 2³² need.
    pub longest_jump: u32,
}

impl Default for SampledOracleBuilder {
    fn default() -> Self {
        Self { sampling: None, longest_jump: u32::MAX }
    }
}

impl SampledOracleBuilder {
    fn sampling(&self, shape: &Shape) -> Sampling {
        self.sampling.unwrap_or(Sampling::default_for(shape))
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
        let shape = word.shape();
        let sampling = self.sampling(shape);
        sampling.bytes(shape)?;
        let samples = with_cells!(word, cells => {
            let text = Completion::plain(cells, options.kernel());
            CoverSamples::new(&text, shape.alphabet_size(), sampling, self.longest_jump, options.threads())?
        });
        Ok(Box::new(Oracle::new(word, samples, options.kernel())))
    }
}
