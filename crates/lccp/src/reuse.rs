//! Letting the algorithms use an index that is already built.

use std::sync::Arc;

use lccp_core::{BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord, Shape};

/// A builder that gives the existing `index` for `word`, and builds one for any other word.
pub(crate) struct Reusing {
    pub(crate) builder: Arc<dyn IndexBuilder>,
    pub(crate) word: PartialWord,
    pub(crate) index: Arc<dyn LccpIndex>,
}

impl IndexBuilder for Reusing {
    fn name(&self) -> String {
        self.builder.name()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        self.builder.peak_bytes(shape, options)
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        if !word.is_clone_of(&self.word) {
            return self.builder.construct(word, options);
        }
        // A saved index reads unchecked cells.
        word.verify()?;
        Ok(Box::new(self.index.clone()))
    }

    fn reads_packed_words(&self) -> bool {
        self.builder.reads_packed_words()
    }

    fn effective_options(&self, options: &BuildOptions) -> BuildOptions {
        self.builder.effective_options(options)
    }
}
