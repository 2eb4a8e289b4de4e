//! Sorting the sampled suffixes, in 16 bytes each.
//!
//! They are first sorted by their heads. What ties are left go by the order of their successors,
//! so they are broken by prefix doubling, on ranks alone.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use lccp_core::{Cell, Error, memory};
use lccp_kernels::{Symbols, threads};

use super::Layout;
use crate::completion::{Comparer, Completion};

/// The two halves of a sort key, then the sample.
type Entry = [u32; 3];

#[inline(always)]
fn key(entry: &Entry) -> u64 {
    u64::from(entry[1]) << 32 | u64::from(entry[0])
}

#[inline(always)]
fn set_key(entry: &mut Entry, key: u64) {
    (entry[0], entry[1]) = (key as u32, (key >> 32) as u32);
}

#[inline(always)]
fn tied(a: &Entry, b: &Entry) -> bool {
    key(a) == key(b)
}

/// Entries that are tied with none outside them. Once they are ranked, the high half of each key is
/// the place of the first entry that it is tied with.
struct Part<'a> {
    first: usize,
    entries: &'a mut [Entry],
    has_ties: bool,
}

/// The samples in the order of their suffixes, and the rank of each sample.
pub(super) fn sort<S: Symbols>(
    text: &Completion<S>,
    greatest: usize,
    layout: &impl Layout,
    threads: usize,
) -> Result<(Vec<u32>, Vec<u32>), Error> {
    let count = layout.count();
    let heads = Heads { text, layout, bits: (greatest as u64 + 1).ilog2() as usize + 1 };
    let mut buffer: Vec<u32> = memory::zeroed(3 * count)?;
    let ranks: Vec<AtomicU32> = memory::zeroed(count)?;
    let entries: &mut [Entry] = buffer.as_chunks_mut().0;
    threads::fill(threads, entries, |first, entries| {
        for (entry, sample) in entries.iter_mut().zip(first as u32..) {
            entry[2] = sample;
            set_key(entry, heads.first_key(sample));
        }
    });
    sort_by_key(threads, entries);

    let mut parts = split(entries);
    threads::for_each(threads, parts.iter_mut(), |part| {
        heads.sort_ties(part);
        part.entries.iter().for_each(|entry| ranks[entry[2] as usize].store(entry[1], Relaxed));
    });
    let mut step = layout.step();
    while {
        parts.retain(|part| part.has_ties);
        !parts.is_empty()
    } {
        // All ranks are read before any is changed.
        threads::for_each(threads, parts.iter_mut(), |part| {
            sort_ties_by_later_rank(part, &ranks, step)
        });
        threads::for_each(threads, parts.iter_mut(), |part| rank_again(part, &ranks));
        step *= 2;
    }

    (0..count).for_each(|at| buffer[at] = buffer[3 * at + 2]);
    buffer.truncate(count);
    buffer.shrink_to_fit();
    Ok((buffer, ranks.into_iter().map(AtomicU32::into_inner).collect()))
}

/// An unstable sort in place: halves are split off by selection, then sorted side by side.
fn sort_by_key(threads: usize, items: &mut [Entry]) {
    if threads <= 1 || items.len() < 2 {
        return items.sort_unstable_by_key(key);
    }
    let mut parts = vec![items];
    while parts.len() < threads && parts.iter().all(|part| part.len() >= 2) {
        let middle = |part: &[Entry]| part.len() / 2;
        threads::for_each(threads, parts.iter_mut(), |part| {
            _ = part.select_nth_unstable_by_key(middle(part), key)
        });
        parts = parts
            .into_iter()
            .flat_map(|part| <[_; 2]>::from(part.split_at_mut(middle(part))))
            .collect();
    }
    threads::for_each(threads, parts.into_iter(), |part| part.sort_unstable_by_key(key));
}

/// Cuts sorted entries into small parts, between ties.
fn split(mut entries: &mut [Entry]) -> Vec<Part<'_>> {
    const PART: usize = if cfg!(test) { 16 } else { 1024 };
    let (mut parts, mut first) = (Vec::new(), 0);
    while !entries.is_empty() {
        let last = entries[PART.min(entries.len()) - 1];
        let len = PART.min(entries.len())
            + entries.iter().skip(PART).take_while(|entry| tied(entry, &last)).count();
        let part;
        (part, entries) = entries.split_at_mut(len);
        parts.push(Part { first, entries: part, has_ties: false });
        first += len;
    }
    parts
}

/// Tied suffixes agree on the heads up to the sample `step` later, so that one exists.
fn sort_ties_by_later_rank(part: &mut Part<'_>, ranks: &[AtomicU32], step: usize) {
    for group in part.entries.chunk_by_mut(tied).filter(|group| group.len() > 1) {
        group.iter_mut().for_each(|entry| entry[0] = ranks[entry[2] as usize + step].load(Relaxed));
        group.sort_unstable_by_key(|entry| entry[0]);
    }
}

fn rank_again(part: &mut Part<'_>, ranks: &[AtomicU32]) {
    let mut rank = part.first as u32;
    part.has_ties = false;
    for group in part.entries.chunk_by_mut(tied) {
        part.has_ties |= group.len() > 1;
        for entry in group.iter_mut() {
            if entry[1] != rank {
                ranks[entry[2] as usize].store(rank, Relaxed);
            }
            (entry[0], entry[1]) = (0, rank);
        }
        rank += group.len() as u32;
    }
}

struct Heads<'a, S: Symbols, L> {
    text: &'a Completion<S>,
    layout: &'a L,
    /// The bits of a packed cell, which is one more than the cell so that 0 can mark the end.
    bits: usize,
}

/// The most cells that are compared with one pivot. A head that holds a long run takes several.
const PIVOT_CELLS: usize = 1 << 16;

/// The bits of a key that are left for cells when it also holds a place beside a pivot.
const CELL_BITS: usize = 46;

impl<S: Symbols, L: Layout> Heads<'_, S, L> {
    #[inline(always)]
    fn first_key(&self, sample: u32) -> u64 {
        match self.layout.hashes() {
            Some(hashes) => hashes[sample as usize].into(),
            None => self.pack(self.layout.position(sample), 64),
        }
    }

    /// As many cells from `position` on as fit in `room` bits, as a number of the same order.
    #[inline(always)]
    fn pack(&self, position: usize, room: usize) -> u64 {
        let (wanted, mut buffer) = (room / self.bits, [Cell::HOLE; 64]);
        let cells = self.text.read(position..position + wanted, &mut buffer);
        let packed = cells
            .iter()
            .fold(0u64, |packed, &cell| packed << self.bits | (u64::from(cell.into()) + 1));
        packed.unbounded_shl(((wanted - cells.len()) * self.bits) as u32)
    }

    /// Orders by their whole heads the entries that are tied on their first keys, and ranks all.
    fn sort_ties(&self, part: &mut Part<'_>) {
        let (mut open, mut comparer) = (Vec::new(), Comparer::new(self.text));
        let in_first_key = if self.layout.hashes().is_some() { 0 } else { 64 / self.bits };
        let mut rank = part.first;
        for group in part.entries.chunk_by_mut(tied) {
            let len = group.len();
            open.push((group, rank, in_first_key));
            rank += len;
            while let Some((group, mut rank, agreed)) = open.pop() {
                if group.len() == 1 || agreed >= self.layout.head_len(group[0][2]) {
                    part.has_ties |= group.len() > 1;
                    group.iter_mut().for_each(|entry| (entry[0], entry[1]) = (0, rank as u32));
                    continue;
                }
                let compared = self.sort_around_pivot(&mut comparer, group, agreed);
                for group in group.chunk_by_mut(tied) {
                    let more = match (key(&group[0]) >> CELL_BITS) as usize {
                        PIVOT_CELLS => compared,
                        place => place.min(2 * PIVOT_CELLS - place) + CELL_BITS / self.bits,
                    };
                    let len = group.len();
                    if len == 1 {
                        (group[0][0], group[0][1]) = (0, rank as u32);
                    } else {
                        open.push((group, rank, agreed + more));
                    }
                    rank += len;
                }
            }
        }
    }

    /// Sorts heads that share `agreed` cells by where they leave a pivot, to which side, and with
    /// which cells. A head's cells are thus compared once, however often it is moved. Returns how
    /// many more cells those share that do not leave it.
    fn sort_around_pivot(
        &self,
        comparer: &mut Comparer<'_, S>,
        group: &mut [Entry],
        agreed: usize,
    ) -> usize {
        const AHEAD: usize = 4;
        let scrambled = u64::from(group[0][2] + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let pivot = group[scrambled as usize % group.len()][2];
        let most = PIVOT_CELLS.min(self.layout.head_len(pivot) - agreed);
        let start = |sample: u32| self.layout.position(sample) + agreed;
        let pivot = start(pivot);
        // Heads with the same hash are nearly always read to their ends.
        let lines = if agreed == 0 { (most / S::LINE).min(15) + 1 } else { 4 };
        let prefetch = |entry: &Entry| self.text.prefetch(start(entry[2]), lines);
        group.iter().take(AHEAD).for_each(prefetch);
        for at in 0..group.len() {
            group.get(at + AHEAD).map(prefetch);
            let (head, mut key) = (start(group[at][2]), (PIVOT_CELLS as u64) << CELL_BITS);
            let equal = if head == pivot { most } else { comparer.equal_prefix(head, pivot, most) };
            if equal < most {
                let is_less = self.text.get(head + equal) < self.text.get(pivot + equal);
                let place = if is_less { equal } else { 2 * PIVOT_CELLS - equal };
                key = (place as u64) << CELL_BITS | self.pack(head + equal, CELL_BITS);
            }
            set_key(&mut group[at], key);
        }
        group.sort_unstable_by_key(key);
        most
    }
}
