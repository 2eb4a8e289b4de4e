//! Samples at the positions of a difference cover, which do not depend on the text.

mod residues;
mod sampling;

use lccp_core::{Error, memory};
use lccp_kernels::{Symbols, batch::Cursor, range_min::RangeMin};
use residues::{Cover, Place};
pub use sampling::Sampling;

use crate::{
    completion::Completion,
    samples::{Anchor, Layout, Samples, SparseSuffixArray},
};

#[derive(Debug)]
pub(crate) struct CoverSamples {
    cover: Cover,
    sorted: SparseSuffixArray,
    /// A stored LCP of this value stands for any that is at least as long.
    longest: u32,
}

impl CoverSamples {
    /// The samples of `text`, whose cells are at most `greatest`. Its length fits `sampling`.
    pub(crate) fn new<S: Symbols>(
        text: &Completion<S>,
        greatest: usize,
        sampling: Sampling,
        longest: u32,
        threads: usize,
    ) -> Result<Self, Error> {
        let cover = Cover::new(sampling.order());
        let layout = Covered { cover: &cover, len: text.len() };
        let sorted = SparseSuffixArray::new(text, greatest, &layout, longest, threads)?;
        Ok(Self { cover, sorted, longest })
    }
}

/// A text of `len` cells. A head is a period long, since a sample moved by a period is again one.
struct Covered<'a> {
    cover: &'a Cover,
    len: usize,
}

impl Layout for Covered<'_> {
    fn count(&self) -> usize {
        self.cover.count(self.len)
    }

    #[inline(always)]
    fn position(&self, sample: u32) -> usize {
        self.cover.position(sample)
    }

    fn step(&self) -> usize {
        self.cover.per_period()
    }

    #[inline(always)]
    fn head_len(&self, _: u32) -> usize {
        self.cover.period()
    }
}

impl Samples for CoverSamples {
    type Place = Place;

    fn heap_bytes(&self) -> usize {
        self.cover.heap_bytes()
            + size_of_val(&self.sorted.ranks[..])
            + self.sorted.lcps.heap_bytes()
    }

    #[inline(always)]
    fn locate(&self, cursor: &Cursor) -> Place {
        let place = self.cover.place(cursor.i, cursor.j);
        if let Some((a, b)) = place.samples {
            memory::prefetch(&self.sorted.ranks, a as usize);
            memory::prefetch(&self.sorted.ranks, b as usize);
        }
        place
    }

    #[inline(always)]
    fn anchor(&self, _: &Cursor, Place { samples, back }: Place) -> Anchor {
        let rank = |sample: u32| self.sorted.ranks[sample as usize];
        samples.map_or(Anchor::None, |(a, b)| Anchor::Samples {
            ranks: (rank(a), rank(b)),
            back: back as i64,
        })
    }

    #[inline(always)]
    fn lcps(&self) -> &RangeMin {
        &self.sorted.lcps
    }

    #[inline(always)]
    fn is_exact(&self, lcp: u32) -> bool {
        lcp < self.longest
    }

    #[inline(always)]
    fn spacing(&self) -> usize {
        self.cover.period()
    }

    #[inline(always)]
    fn to_next_anchor(&self, cursor: &Cursor) -> usize {
        self.cover.period() - self.cover.place(cursor.i, cursor.j).back
    }
}

#[cfg(test)]
mod tests {
    use lccp_kernels::Kernel;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    use super::*;

    #[test]
    fn any_number_of_threads_gives_the_order_and_the_lcps_of_the_suffixes() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for (order, period, threads) in [(2, 1, 2), (3, 5, 3), (5, 90, 4), (7, 3000, 2), (31, 7, 5)]
        {
            let mut text: Vec<u8> = (0..period).map(|_| rng.random_range(0..3)).collect();
            (period..12_000).for_each(|at| text.push(text[at - period]));
            (0..4).for_each(|_| text[rng.random_range(0..12_000)] = 3);
            let (plain, sampling) =
                (Completion::plain(&text[..], Kernel::default()), Sampling::new(order));
            let CoverSamples { cover, sorted: samples, .. } =
                CoverSamples::new(&plain, 3, sampling.unwrap(), u32::MAX, threads).unwrap();
            let suffix = |sample: u32| &text[cover.position(sample)..];
            let mut sorted: Vec<u32> = (0..samples.ranks.len() as u32).collect();
            sorted.sort_by_key(|&sample| suffix(sample));
            for (rank, pair) in (0..).zip(sorted.windows(2)) {
                assert_eq!(samples.ranks[pair[0] as usize], rank);
                let lcp =
                    lccp_kernels::equal_prefix(Kernel::default(), suffix(pair[0]), suffix(pair[1]));
                assert_eq!(samples.lcps.between(rank, rank + 1) as usize, lcp);
            }
        }
    }
}
