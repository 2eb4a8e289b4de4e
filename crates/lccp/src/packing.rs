//! Packing any word, so that tests reach the packed form on small ones.

use lccp_core::{BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord, Plan, Shape};

/// A backend on a packed copy of the word.
pub(crate) struct Packing<B>(pub(crate) B);

impl<B: IndexBuilder> IndexBuilder for Packing<B> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        // Every symbol may be an exception, and the list of those grows by doubling.
        let copy = (shape.len() as u64).saturating_mul(100).saturating_add(8 << 10);
        Ok(self.0.peak_bytes(shape, options)?.saturating_add(copy))
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        self.0.construct(&word.packed_within(usize::MAX)?, options)
    }

    fn reads_packed_words(&self) -> bool {
        true
    }

    fn plan(&self, shape: &Shape, options: &BuildOptions) -> Option<Plan> {
        self.0.plan(shape, options)
    }
}
