//! One strand of one pattern, and its seeds.

use std::sync::OnceLock;

use lccp_core::Cell;
use lccp_kernels::bits::count_holes;

use super::{
    compare::{LANES, MAX_PROBES},
    hit::Strand,
};

pub(super) struct Needle<C> {
    pub(super) pattern: usize,
    pub(super) strand: Strand,
    pub(super) codes: Vec<C>,
    holes: usize,
    /// Made at the first use, which a needle with seeds does not have.
    probes: OnceLock<Vec<(usize, C)>>,
}

impl<C: Cell> Needle<C> {
    pub(super) fn new(pattern: usize, strand: Strand, codes: Vec<C>) -> Self {
        Self { pattern, strand, holes: count_holes(&codes), codes, probes: OnceLock::new() }
    }

    /// The letters that the filter compares, with their offsets.
    pub(super) fn probes(&self) -> &[(usize, C)] {
        let letters = self.codes.iter().copied().enumerate().filter(|probe| probe.1 != C::HOLE);
        self.probes.get_or_init(|| letters.take(MAX_PROBES).collect())
    }

    /// The number of its symbols that are not holes.
    pub(super) fn letters(&self) -> usize {
        self.codes.len() - self.holes
    }

    /// Whether the probes are all its letters, so that the filter decides alone.
    pub(super) fn is_short(&self) -> bool {
        self.letters() <= MAX_PROBES
    }

    /// Whether at least `least` of its letters lie against letters of `text`, which has so many holes.
    pub(super) fn has_letter_pairs(&self, text: &[C], holes: usize, least: usize) -> bool {
        let len = self.codes.len();
        if len - holes.max(self.holes) < least {
            return false;
        }
        let mut sums =
            self.codes.chunks(LANES).zip(text.chunks(LANES)).scan(0, |sum, (own, other)| {
                *sum += own.iter().zip(other).filter(|&(&a, &b)| a.min(b) != C::HOLE).count();
                Some(*sum)
            });
        len >= least + holes + self.holes || sums.any(|sum| sum >= least)
    }
}

/// A piece of a needle, with the cells before its start and from there on.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub(super) needle: usize,
    pub(super) before: usize,
    pub(super) after: usize,
}
