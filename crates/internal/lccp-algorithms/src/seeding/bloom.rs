//! Ruling out most positions of a text with one bit each.

use std::{marker::PhantomData, ops::Range};

use lccp_core::{Cell, Error, memory};
use lccp_kernels::{
    bits::WIDTH,
    lanes::{lanes, load},
};

use super::hash::mix;

/// Reads up to 16 bytes of cells as one number, the first cell in the lowest bits.
#[derive(Clone, Copy)]
pub(crate) struct ShortKeys<C> {
    mask: u128,
    cell: PhantomData<C>,
}

impl<C: Cell> ShortKeys<C> {
    /// The most cells in a key.
    pub(crate) const MAX_LEN: usize = 2 * lanes::<C>();

    /// Keys of `len` cells, which is not 0, or of as many as fit.
    pub(crate) fn new(len: usize) -> Self {
        let spare = Self::MAX_LEN.saturating_sub(len);
        Self { mask: u128::MAX >> (8 * size_of::<C>() * spare), cell: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn key(self, cells: &[C], position: usize) -> u128 {
        let [low, high] = [load(cells, position), load(cells, position + lanes::<C>())];
        (u128::from(high) << 64 | u128::from(low)) & self.mask
    }

    /// The key of one cell, in the byte order of [`key`](Self::key).
    #[inline(always)]
    pub(crate) fn key_of(cell: C) -> u128 {
        bytemuck::bytes_of(&cell).iter().rev().fold(0, |key, &byte| key << 8 | u128::from(byte))
    }

    #[inline(always)]
    pub(crate) fn hash_of(key: u128) -> u64 {
        mix((key as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15), (key >> 64) as u64)
    }

    #[inline(always)]
    pub(crate) fn hash(self, cells: &[C], position: usize) -> u64 {
        Self::hash_of(self.key(cells, position))
    }
}

/// A set of hashes that errs only by holding too many: a Bloom filter with one hash function.
pub(crate) struct BloomFilter {
    bits: Vec<u64>,
    /// Drops the bits of a hash that do not number its bit.
    shift: u32,
}

impl BloomFilter {
    /// An empty filter for about `count` hashes, of at most `most_bytes` if that is over 64.
    pub(crate) fn new(count: usize, most_bytes: u64) -> Result<Self, Error> {
        // Few bits are set, so most positions end on a predictable branch.
        let words = (count as u64).saturating_mul(2).max(1 << 10).min(most_bytes / 8).max(8);
        let word_bits = words.ilog2().min(24);
        Ok(Self { bits: memory::zeroed(1 << word_bits)?, shift: u64::BITS - word_bits - 6 })
    }

    pub(crate) fn insert(&mut self, hash: u64) {
        let bit = (hash >> self.shift) as usize;
        self.bits[bit / WIDTH] |= 1 << (bit % WIDTH);
    }

    #[inline(always)]
    pub(crate) fn may_hold(&self, hash: u64) -> bool {
        let bit = (hash >> self.shift) as usize;
        self.bits[bit / WIDTH] >> (bit % WIDTH) & 1 == 1
    }

    /// Calls `visit` with each of `positions` whose key it may hold, and with the hash of that key.
    #[inline(always)]
    pub(crate) fn scan<C: Cell, E>(
        &self,
        keys: ShortKeys<C>,
        cells: &[C],
        positions: Range<usize>,
        mut visit: impl FnMut(usize, u64) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut rest = positions;
        while let Some((position, hash)) = self.next(keys, cells, rest.clone()) {
            visit(position, hash)?;
            rest.start = position + 1;
        }
        Ok(())
    }

    /// A function of its own, so that the loop keeps all its values in registers.
    #[inline(never)]
    fn next<C: Cell>(
        &self,
        keys: ShortKeys<C>,
        cells: &[C],
        positions: Range<usize>,
    ) -> Option<(usize, u64)> {
        let whole =
            cells.get(positions.start..).unwrap_or_default().windows(ShortKeys::<C>::MAX_LEN);
        let tail = positions.start + whole.len()..positions.end;
        for (position, window) in positions.zip(whole) {
            let hash = keys.hash(window, 0);
            if self.may_hold(hash) {
                return Some((position, hash));
            }
        }
        tail.map(|position| (position, keys.hash(cells, position)))
            .find(|found| self.may_hold(found.1))
    }
}
