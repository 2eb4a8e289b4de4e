//! What keeps the damaged cells of a saved word from being read.

use std::{
    ops::Range,
    panic::RefUnwindSafe,
    sync::{Arc, OnceLock},
};

use crate::Error;

/// Checks the cells of a word that lies in a file.
pub trait CellCheck: Send + Sync + RefUnwindSafe {
    /// Returns an error unless the cells at these positions are intact, and each is a hole or a letter.
    fn check(&self, positions: Range<usize>) -> Result<(), Error>;

    /// The error for intact cells that contradict what the file states of them.
    fn contradiction(&self) -> Error;
}

/// The check of a word, and its outcome for the whole word once that is known.
pub(crate) struct Guard {
    pub(crate) cells: Arc<dyn CellCheck>,
    pub(crate) whole: OnceLock<Result<(), Error>>,
}

impl Guard {
    #[inline]
    pub(crate) fn has_passed(&self) -> bool {
        matches!(self.whole.get(), Some(Ok(())))
    }
}
