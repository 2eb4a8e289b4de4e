//! The LCP of any two sampled suffixes, in O(1), however the samples are chosen.

mod hole_pages;
mod jump;
mod layout;
mod query;
mod sort;

pub(crate) use hole_pages::HolePages;
pub(crate) use jump::{Anchor, Jumper, Samples};
pub(crate) use layout::Layout;
use lccp_core::{Error, memory};
use lccp_kernels::range_min::{RangeMin, Values};
use lccp_kernels::{Symbols, threads};
pub(crate) use query::Walker;

use crate::completion::{Comparer, Completion};

/// Below so many samples a thread costs more than it saves.
const SAMPLES_PER_THREAD: usize = if cfg!(test) { 64 } else { 1 << 13 };

/// The ranks and the LCP array of the sampled suffixes of a text. The text itself is not kept.
#[derive(Debug)]
pub(crate) struct SparseSuffixArray {
    pub(crate) ranks: Vec<u32>,
    pub(crate) lcps: RangeMin,
}

impl SparseSuffixArray {
    /// The samples of `text`, whose cells are at most `greatest`. No stored LCP is over `longest`.
    pub(crate) fn new<S: Symbols>(
        text: &Completion<S>,
        greatest: usize,
        layout: &impl Layout,
        longest: u32,
        threads: usize,
    ) -> Result<Self, Error> {
        let threads = threads.min(layout.count() / SAMPLES_PER_THREAD).max(1);
        let (sorted, ranks) = sort::sort(text, greatest, layout, threads)?;
        let mut by_sample = memory::zeroed(sorted.len())?;
        threads::fill(threads, &mut by_sample, |first, lcps| {
            let before = |sample: usize| {
                Some(layout.position(sorted[(*ranks.get(sample)? as usize).checked_sub(1)?]))
            };
            lcps_with_predecessors(text, layout, before, first, lcps);
        });
        let mut by_rank = Values::zeroed(sorted.len())?;
        threads::fill(threads, by_rank.as_mut_slice(), |first, lcps| {
            for (lcp, &sample) in lcps.iter_mut().zip(&sorted[first..]) {
                *lcp = longest.min(by_sample[sample as usize]);
            }
        });
        drop((sorted, by_sample));
        Ok(Self { ranks, lcps: RangeMin::new(by_rank, text.kernel())? })
    }

    /// The bytes that so many samples keep, and those at the peak of their build.
    pub(crate) fn bytes(count: usize) -> (u64, u64) {
        let kept = 4 * count as u64 + RangeMin::bytes_for(count);
        (kept, kept.max(16 * count as u64))
    }
}

/// The LCP of each sample from `first` on with the suffix `before` it in the order.
///
/// From a sample to its successor it falls by at most their distance, as in Kasai's algorithm.
fn lcps_with_predecessors<S: Symbols>(
    text: &Completion<S>,
    layout: &impl Layout,
    before: impl Fn(usize) -> Option<usize>,
    first: usize,
    lcps: &mut [u32],
) {
    const BATCH: usize = 64;
    let (mut comparer, step) = (Comparer::new(text), layout.step());
    let mut known = vec![0; step];
    let mut classes = (0..step).cycle();
    for (first, lcps) in (first..).step_by(BATCH).zip(lcps.chunks_mut(BATCH)) {
        // Found apart from the comparisons, so that their cache misses overlap.
        let others: [usize; BATCH] =
            std::array::from_fn(|at| before(first + at).unwrap_or(text.len()));
        others.iter().for_each(|&other| text.prefetch(other, 1));
        let samples = (first as u32..).zip(lcps).zip(others).zip(&mut classes);
        for (((sample, lcp), other), class) in samples {
            let (position, skip) = (layout.position(sample), known[class]);
            let common = skip + comparer.equal_prefix(position + skip, other + skip, usize::MAX);
            *lcp = u32::try_from(common).unwrap_or(u32::MAX);
            known[class] = if common < layout.head_len(sample) {
                0
            } else {
                position + common - layout.position(sample + step as u32)
            };
        }
    }
}
