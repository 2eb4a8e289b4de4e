//! The parameter τ, and what it costs.

use lccp_core::{Error, Shape};

use super::{marks::Marks, runs::Runs, tile};
use crate::samples::SparseSuffixArray;

/// The length of the windows that are hashed, and the greatest distance between samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tau(usize);

impl Tau {
    /// The least multiple of 128 that stays under 0.06 bytes per symbol.
    pub(crate) const DEFAULT: usize = 384;

    /// In longer windows, hashes of 16 bits would tie too often.
    const MOST: usize = 8192;

    /// `wanted`, as far as a word of `len` symbols allows: samples are numbered in 31 bits, and a
    /// window past the length of the word has no use.
    pub(crate) fn new(wanted: usize, len: usize) -> Self {
        Self(wanted.min(len).min(Self::MOST).max((len >> 29) + 1))
    }

    /// That of a saved index, unless no build could have come to it.
    pub(crate) fn saved(tau: usize) -> Option<Self> {
        (1..=1 << 24).contains(&tau).then_some(Self(tau))
    }

    pub(crate) fn doubled(self) -> Self {
        Self(2 * self.0)
    }

    #[inline(always)]
    pub(crate) fn get(self) -> usize {
        self.0
    }

    #[inline(always)]
    pub(super) fn context(self) -> usize {
        2 * self.0
    }

    /// The longest period of a run.
    pub(super) fn period(self) -> usize {
        self.0 / 3
    }

    /// The room for samples, of which a run takes that of [`Runs::WEIGHT`]: half as much again as
    /// a random word needs.
    pub(super) fn most_samples(self, len: usize) -> usize {
        3 * (len / self.0) + 64
    }

    /// The most bytes that the finished samples take, and those at the peak of their build.
    pub(crate) fn bytes(self, shape: &Shape, threads: usize) -> Result<(u64, u64), Error> {
        let len = shape.len_within(usize::try_from(1u64 << 42).unwrap_or(usize::MAX))? as usize;
        let count = self.most_samples(len);
        let (kept, sorting) = SparseSuffixArray::bytes(count);
        // The marks take over the ranks.
        let kept = kept - 4 * count as u64 + Marks::bytes_for(len, self, count);
        let (selection, ranks) = (12 * count as u64, 4 * count as u64);
        // At four times τ, not even a period just too long for a run gives so many samples.
        let taus = [self, self.doubled(), self.doubled().doubled()].into_iter();
        let tile = taus.map(|tau| tile::bytes(tau, shape)).max().unwrap_or(0);
        let tiles = threads.min(len / self.part() + 1) as u64 * tile;
        const { assert!(Runs::PEAK_BYTES <= 22 * Runs::WEIGHT) };
        Ok((kept, selection + sorting.max(kept + ranks) + tiles))
    }

    /// The positions that one thread takes at a time.
    pub(super) fn part(self) -> usize {
        tile::len(self) * self.0.min(32)
    }
}
