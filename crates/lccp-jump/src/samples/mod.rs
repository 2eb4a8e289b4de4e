//! The LCP of any two sampled suffixes, in O(1).

mod cover;
mod query;
mod sampling;
mod sort;

use lccp_core::{Cell, Error, memory};
use lccp_kernels::{
    Kernel,
    range_min::{RangeMin, Values},
};
use lccp_util::threads;

use cover::Cover;
pub(crate) use query::Text;
pub use sampling::Sampling;

/// Below so many samples a thread costs more than it saves.
const SAMPLES_PER_THREAD: usize = if cfg!(test) { 64 } else { 1 << 14 };

/// The ranks and the LCP array of the sampled suffixes of a text. The text itself is not kept.
#[derive(Debug)]
pub(crate) struct Samples {
    cover: Cover,
    ranks: Vec<u32>,
    lcps: RangeMin,
    /// A stored LCP of this value stands for any that is at least as long.
    longest: u32,
}

impl Samples {
    /// The samples of `text`, whose cells are at most `greatest`. Its length fits `sampling`.
    pub(crate) fn new<C: Cell>(
        text: &[C],
        greatest: usize,
        sampling: Sampling,
        longest: u32,
        threads: usize,
    ) -> Result<Self, Error> {
        let cover = Cover::new(sampling.order());
        let threads = threads.min(cover.count(text.len()) / SAMPLES_PER_THREAD).max(1);
        let (sorted, ranks) = sort::sort(text, greatest, &cover, threads)?;
        let mut by_sample = memory::zeroed(sorted.len())?;
        threads::fill(threads, &mut by_sample, |first, lcps| {
            let before = |sample: usize| {
                Some(cover.position(sorted[(*ranks.get(sample)? as usize).checked_sub(1)?]))
            };
            lcps_with_predecessors(text, &cover, before, first, lcps);
        });
        let mut by_rank = Values::zeroed(sorted.len())?;
        threads::fill(threads, by_rank.as_mut_slice(), |first, lcps| {
            for (lcp, &sample) in lcps.iter_mut().zip(&sorted[first..]) {
                *lcp = longest.min(by_sample[sample as usize]);
            }
        });
        drop((sorted, by_sample));
        Ok(Self { cover, ranks, lcps: RangeMin::new(by_rank)?, longest })
    }

    #[inline(always)]
    pub(crate) fn period(&self) -> usize {
        self.cover.period()
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.cover.heap_bytes() + size_of_val(&self.ranks[..]) + self.lcps.heap_bytes()
    }
}

/// The LCP of each sample from `first` on with the suffix `before` it in the order.
///
/// From a sample to the one a period later it falls by at most a period, as in Kasai's algorithm.
fn lcps_with_predecessors<C: Cell>(
    text: &[C],
    cover: &Cover,
    before: impl Fn(usize) -> Option<usize>,
    first: usize,
    lcps: &mut [u32],
) {
    const BATCH: usize = 64;
    let kernel = Kernel::default();
    let mut known = vec![0; cover.per_period()];
    let mut classes = (0..cover.per_period()).cycle();
    for (first, lcps) in (first..).step_by(BATCH).zip(lcps.chunks_mut(BATCH)) {
        // Found apart from the comparisons, so that their cache misses overlap.
        let others: [usize; BATCH] =
            std::array::from_fn(|at| before(first + at).unwrap_or(text.len()));
        others.iter().for_each(|&other| memory::prefetch(text, other));
        for (((sample, lcp), other), class) in (first..).zip(lcps).zip(others).zip(&mut classes) {
            let (position, skip) = (cover.position(sample as u32), known[class]);
            let common =
                skip + kernel.equal_prefix(&text[position + skip..], &text[other + skip..]);
            *lcp = u32::try_from(common).unwrap_or(u32::MAX);
            known[class] = common.saturating_sub(cover.period());
        }
    }
}

#[cfg(test)]
mod tests {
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
            let samples =
                Samples::new(&text, 3, Sampling::new(order).unwrap(), u32::MAX, threads).unwrap();
            let suffix = |sample: u32| &text[samples.cover.position(sample)..];
            let mut sorted: Vec<u32> = (0..samples.ranks.len() as u32).collect();
            sorted.sort_by_key(|&sample| suffix(sample));
            for (rank, pair) in (0..).zip(sorted.windows(2)) {
                assert_eq!(samples.ranks[pair[0] as usize], rank);
                let lcp = Kernel::default().equal_prefix(suffix(pair[0]), suffix(pair[1]));
                assert_eq!(samples.lcps.between(rank, rank + 1) as usize, lcp);
            }
        }
    }
}
