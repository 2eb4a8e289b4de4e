//! Part (1) of the paper's structure: ranks, the LCP array and range minima.

use lccp_core::{Cell, Error, LcpOracle, PartialWord, Shape, memory, suffix_room, with_cells};
use lccp_kernels::{
    Kernel,
    range_min::{RangeMin, Values},
};

use crate::Sorter;

/// How many steps ahead of a loop its random accesses are prefetched.
const AHEAD: usize = 32;

/// The inverse suffix array, the LCP array and a range minimum structure: `lcp` in O(1).
///
/// The LCP array is built by the Φ algorithm, through the permuted LCP array (PLCP), after
/// Kärkkäinen, Manzini and Puglisi (CPM 2009).
///
/// It takes about 8.5 bytes per symbol, in the build too, beside what the sorter needs. A query waits
/// for two cache misses in a row: the ranks, then the range. Words of up to 2³¹ − 2 symbols fit,
/// and fewer with [`Sorter::Divsufsort`] past 255 letters.
///
/// ```
/// use lccp_core::{LcpOracle, PartialWord};
/// use lccp_sa_rmq::{Sorter, SuffixArrayOracle};
///
/// let oracle = SuffixArrayOracle::new(&PartialWord::from_text("a?ba?ab"), Sorter::default(), Default::default())?;
/// assert_eq!(oracle.lcp(0, 3), 2);
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Debug)]
pub struct SuffixArrayOracle {
    /// The paper's RANK.
    ranks: Vec<u32>,
    /// The paper's LCP, with its RMQ. SUF is not needed after the build.
    lcps: RangeMin,
}

impl SuffixArrayOracle {
    /// The oracle of `word`, without checking any budget.
    pub fn new(word: &PartialWord, sorter: Sorter, kernel: Kernel) -> Result<Self, Error> {
        word.verify()?;
        sorter.scratch_bytes(word.shape())?;
        let mut by_rank = Values::zeroed(word.len())?;
        sorter.sort(word, by_rank.as_mut_slice())?;
        let ranks = suffixes_to_lcps(word, by_rank.as_mut_slice())?;
        Ok(Self { ranks, lcps: RangeMin::new(by_rank, kernel)? })
    }

    /// The heap bytes of the finished oracle, for a length that the sorter has accepted.
    pub(crate) fn bytes_for(shape: &Shape) -> u64 {
        4 * shape.len() as u64 + RangeMin::bytes_for(shape.len())
    }
}

/// For each rank, the LCP of its suffix with that of the rank before; 0 for rank 0. `suffixes` is the
/// suffix array of `word`, under any order of the symbols. The hole is one more letter.
///
/// ```
/// let word = lccp_core::PartialWord::from_text("banana");
/// assert_eq!(lccp_sa_rmq::lcp_array(&word, &[5, 3, 1, 0, 4, 2])?, [0, 1, 3, 0, 0, 2]);
/// # Ok::<(), lccp_core::Error>(())
/// ```
///
/// # Panics
/// It may panic if `suffixes` is not such an array.
pub fn lcp_array(word: &PartialWord, suffixes: &[u32]) -> Result<Vec<u32>, Error> {
    word.verify()?;
    let mut by_rank = memory::with_capacity(suffixes.len())?;
    by_rank.extend(suffixes);
    suffixes_to_lcps(word, &mut by_rank).map(|_| by_rank)
}

/// Turns the suffix array into the LCP array, and returns the ranks.
fn suffixes_to_lcps(word: &PartialWord, by_rank: &mut [u32]) -> Result<Vec<u32>, Error> {
    let mut by_position = predecessors(by_rank)?;
    with_cells!(word, cells => predecessors_to_lcps(cells, &mut by_position));
    exchange(by_rank, &mut by_position);
    Ok(by_position)
}

/// The Φ array: for each position, the suffix just before its own in the order; the empty one for the least.
fn predecessors(suffixes: &[u32]) -> Result<Vec<u32>, Error> {
    let mut before = memory::zeroed(suffixes.len())?;
    let mut previous = suffixes.len() as u32;
    for (rank, &start) in suffixes.iter().enumerate() {
        if let Some(&later) = suffixes.get(rank + AHEAD) {
            memory::prefetch(&before, later as usize);
        }
        before[start as usize] = std::mem::replace(&mut previous, start);
    }
    Ok(before)
}

/// Turns Φ into the PLCP array: the LCP of each position with its predecessor. From one position to
/// the next that falls by at most one, so the whole takes O(n).
fn predecessors_to_lcps<C: Cell>(cells: &[C], slots: &mut [u32]) {
    let mut known = 0;
    for position in 0..slots.len() {
        if let Some(&later) = slots.get(position + AHEAD) {
            memory::prefetch(cells, later as usize + known);
        }
        let other = slots[position] as usize;
        known += common_prefix(&cells[position + known..], &cells[other + known..]);
        slots[position] = known as u32;
        known = known.saturating_sub(1);
    }
}

/// Turns the suffix array and the LCPs by position into the LCPs by rank and the ranks, in place.
fn exchange(by_rank: &mut [u32], by_position: &mut [u32]) {
    for rank in 0..by_rank.len() {
        if let Some(&later) = by_rank.get(rank + AHEAD) {
            memory::prefetch(by_position, later as usize);
        }
        by_rank[rank] = std::mem::replace(&mut by_position[by_rank[rank] as usize], rank as u32);
    }
}

/// How many of the cells in the first eight bytes of `a` and `b` are equal, if both have so many.
#[inline(always)]
pub(crate) fn equal_in_eight_bytes<C: Cell>(a: &[C], b: &[C]) -> Option<usize> {
    let load =
        |cells| bytemuck::cast_slice::<C, u8>(cells).first_chunk().copied().map(u64::from_le_bytes);
    Some((load(a)? ^ load(b)?).trailing_zeros() as usize / (8 * size_of::<C>()))
}

#[inline(always)]
fn common_prefix<C: Cell>(a: &[C], b: &[C]) -> usize {
    let mut matched = 0;
    while let Some(more) = equal_in_eight_bytes(&a[matched..], &b[matched..]) {
        matched += more;
        if more < 8 / size_of::<C>() {
            return matched;
        }
    }
    matched + a[matched..].iter().zip(&b[matched..]).take_while(|(x, y)| x == y).count()
}

impl LcpOracle for SuffixArrayOracle {
    fn len(&self) -> usize {
        self.ranks.len()
    }

    #[inline]
    fn lcp(&self, i: usize, j: usize) -> usize {
        let room = suffix_room(self.len(), i, j);
        if i == j || room == 0 {
            return room;
        }
        self.lcps.between(self.ranks[i], self.ranks[j]) as usize
    }

    fn lcp_batch(&self, pairs: &[(usize, usize)], answers: &mut [usize]) {
        assert_eq!(pairs.len(), answers.len(), "one answer for each query");
        for (at, (answer, &(i, j))) in answers.iter_mut().zip(pairs).enumerate() {
            if let Some(&(i, j)) = pairs.get(at + AHEAD) {
                memory::prefetch(&self.ranks, i);
                memory::prefetch(&self.ranks, j);
            }
            if let Some(&(i, j)) = pairs.get(at + AHEAD / 2)
                && let (Some(&a), Some(&b)) = (self.ranks.get(i), self.ranks.get(j))
            {
                self.lcps.prefetch(a, b);
            }
            *answer = self.lcp(i, j);
        }
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(self.ranks.as_slice()) + self.lcps.heap_bytes()
    }
}
