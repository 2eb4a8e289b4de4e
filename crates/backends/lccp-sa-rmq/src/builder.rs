//! Building the oracle and the table within a budget.

use lccp_core::{
    BuildOptions, Error, IndexBuilder, LccpIndex, LcpOracle, OracleBuilder, PartialWord, Shape,
};

use crate::{SaRmq, Sorter, SuffixArrayOracle, table};

/// Builds [`SuffixArrayOracle`].
#[derive(Clone, Debug, Default)]
pub struct SuffixArrayOracleBuilder {
    /// The suffix sorter.
    pub sorter: Sorter,
}

impl OracleBuilder for SuffixArrayOracleBuilder {
    fn name(&self) -> String {
        "sa-rmq".into()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        let sorting = self.sorter.scratch_bytes(shape)? + 4 * shape.len() as u64;
        Ok(sorting.max(self.kept_bytes(shape, options)?))
    }

    fn kept_bytes(&self, shape: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        self.sorter.scratch_bytes(shape)?;
        Ok(SuffixArrayOracle::bytes_for(shape))
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LcpOracle>, Error> {
        Ok(Box::new(SuffixArrayOracle::new(word, self.sorter, options.kernel())?))
    }
}

/// Builds [`SaRmq`], by default over a [`SuffixArrayOracle`].
///
/// ```
/// use lccp_core::{BuildOptions, IndexBuilder, Shape};
/// use lccp_sa_rmq::SaRmqBuilder;
///
/// let virus_genomes = Shape::new(12_465_558, 77_123, 1_343, 14);
/// let bytes = SaRmqBuilder::default().peak_bytes(&virus_genomes, &BuildOptions::new())?;
/// assert_eq!(bytes / 1_000_000_000, 134);
/// # Ok::<(), lccp_core::Error>(())
/// ```
pub struct SaRmqBuilder {
    /// The oracle under the table.
    pub oracle: Box<dyn OracleBuilder>,
}

impl Default for SaRmqBuilder {
    fn default() -> Self {
        Self { oracle: Box::new(SuffixArrayOracleBuilder::default()) }
    }
}

impl SaRmqBuilder {
    /// As [`build`](IndexBuilder::build), but gives the index as a type whose table can be read.
    pub fn build_table(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<SaRmq<Box<dyn LcpOracle>>, Error> {
        word.verify()?;
        options.budget().admit(self.peak_bytes(word.shape(), options)?)?;
        SaRmq::with_oracle(word, self.oracle.construct(word, options)?)
    }
}

impl IndexBuilder for SaRmqBuilder {
    fn name(&self) -> String {
        "sa-rmq".into()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        let finished =
            self.oracle.kept_bytes(shape, options)?.saturating_add(table::bytes_for(shape)?);
        Ok(finished.max(self.oracle.peak_bytes(shape, options)?))
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        Ok(Box::new(SaRmq::with_oracle(word, self.oracle.construct(word, options)?)?))
    }
}
