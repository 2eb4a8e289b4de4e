//! The parameter τ, and the lengths that follow from it.

/// The length of the windows that are hashed, and the greatest distance between samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tau(usize);

impl Tau {
    /// The least multiple of 128 that keeps the index within the size that `docs/auto.md` states.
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

    /// The room for samples: half as much again as a random word needs. A run counts as several.
    pub(super) fn most_samples(self, len: usize) -> usize {
        3 * (len / self.0) + 64
    }

    /// The positions whose windows are hashed at a time: few enough for the cache.
    pub(super) fn chunk_len(self) -> usize {
        (16 * self.0).min((16 * Self::DEFAULT).max(4 * self.0))
    }

    /// The positions that one thread takes at a time.
    pub(super) fn part(self) -> usize {
        self.chunk_len() * self.0.min(32)
    }
}
