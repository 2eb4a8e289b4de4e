//! The options of the scan.

use lccp_core::{Budget, BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord, Shape};

use crate::{BlockMap, Kernel, Scan};

/// Builds [`Scan`].
#[derive(Clone, Debug)]
pub struct ScanBuilder {
    kernel: Kernel,
    long_block: usize,
}

impl Default for ScanBuilder {
    fn default() -> Self {
        Self { kernel: Kernel::default(), long_block: 256 }
    }
}

impl ScanBuilder {
    /// Uses `kernel`, and not the fastest.
    #[must_use]
    pub fn with_kernel(mut self, kernel: Kernel) -> Self {
        self.kernel = kernel;
        self
    }

    /// Sets the length from which a block of holes is crossed in one step. The default is 256.
    #[must_use]
    pub fn with_long_block(mut self, holes: usize) -> Self {
        self.long_block = holes.max(1);
        self
    }

    /// Maps fewer blocks of holes, the longest, if the map would not fit in `budget` otherwise.
    #[doc(hidden)]
    #[must_use]
    pub fn within(mut self, shape: &Shape, budget: Budget) -> Self {
        while BlockMap::peak_bytes(shape, self.long_block) > budget.bytes() {
            let Some(longer) = self.long_block.checked_mul(2) else { break };
            self.long_block = longer;
        }
        self
    }

    /// The scan of `word`, without a look at any budget.
    pub fn scan(&self, word: &PartialWord) -> Result<Scan, Error> {
        Scan::with_parts(word, self.kernel, self.long_block)
    }
}

impl IndexBuilder for ScanBuilder {
    fn name(&self) -> String {
        "scan".into()
    }

    fn peak_bytes(&self, shape: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(BlockMap::peak_bytes(shape, self.long_block))
    }

    fn construct(&self, word: &PartialWord, _: &BuildOptions) -> Result<Box<dyn LccpIndex>, Error> {
        Ok(Box::new(self.scan(word)?))
    }
}
