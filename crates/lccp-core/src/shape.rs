//! The counts that decide what an index costs.

use crate::Error;

/// The counts of a word that decide what its index costs.
///
/// A shape can be made without a word, to ask a builder about one that is not in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    len: usize,
    holes: usize,
    hole_blocks: usize,
    alphabet_size: usize,
    transits: usize,
}

impl Shape {
    /// The shape of a word with these counts, and as many transit positions as they allow.
    pub fn new(len: usize, holes: usize, hole_blocks: usize, alphabet_size: usize) -> Self {
        let transits = hole_blocks.saturating_mul(2).saturating_add(1).min(len);
        Self { len, holes, hole_blocks, alphabet_size, transits }
    }

    /// The same with so many transit positions, if the other counts allow them.
    #[must_use]
    pub fn with_transits(self, transits: usize) -> Self {
        Self { transits: transits.min(self.transits), ..self }
    }

    /// The number of symbols, *n*.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of holes, *h*.
    pub fn holes(&self) -> usize {
        self.holes
    }

    /// The number of maximal blocks of holes, *μ*.
    pub fn hole_blocks(&self) -> usize {
        self.hole_blocks
    }

    /// The number of different letters. The hole is not one.
    pub fn alphabet_size(&self) -> usize {
        self.alphabet_size
    }

    /// The number of positions that start a block of holes or a run of letters: at most 2μ + 1.
    pub fn transits(&self) -> usize {
        self.transits
    }

    /// The bytes that one symbol takes: 1, 2 or 4.
    pub fn cell_bytes(&self) -> usize {
        match self.alphabet_size {
            0..=0xff => 1,
            0x100..=0xffff => 2,
            _ => 4,
        }
    }

    /// The length, for use in a size estimate, or [`Error::TooLong`] if it is over `limit`.
    pub fn len_within(&self, limit: usize) -> Result<u64, Error> {
        if self.len > limit {
            return Err(Error::TooLong { len: self.len, limit });
        }
        Ok(self.len as u64)
    }
}
