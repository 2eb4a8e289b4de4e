//! Sorting the sampled suffixes, in 16 bytes each.
//!
//! They are first sorted by their heads: their first period of symbols. A sample moved by a period
//! is again a sample, so what ties are left are broken by prefix doubling, on ranks alone.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use lccp_core::{Cell, Error, memory};
use lccp_kernels::Kernel;
use lccp_util::threads;

use super::cover::Cover;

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
pub(super) fn sort<C: Cell>(
    text: &[C],
    greatest: usize,
    cover: &Cover,
    threads: usize,
) -> Result<(Vec<u32>, Vec<u32>), Error> {
    let count = cover.count(text.len());
    let heads = Heads {
        text,
        cover,
        kernel: Kernel::default(),
        bits: (greatest as u64 + 1).ilog2() as usize + 1,
    };
    let mut buffer: Vec<u32> = memory::zeroed(3 * count)?;
    let ranks: Vec<AtomicU32> = memory::zeroed(count)?;
    let entries: &mut [Entry] = buffer.as_chunks_mut().0;
    threads::fill(threads, entries, |first, entries| {
        for (entry, sample) in entries.iter_mut().zip(first as u32..) {
            entry[2] = sample;
            set_key(entry, heads.pack(heads.of(sample), 64));
        }
    });
    sort_by_key(threads, entries);

    let mut parts = split(entries);
    threads::for_each(threads, parts.iter_mut(), |part| {
        heads.sort_ties(part);
        part.entries.iter().for_each(|entry| ranks[entry[2] as usize].store(entry[1], Relaxed));
    });
    let mut step = cover.per_period();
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

/// Tied suffixes agree on `step` samples' worth of symbols, so the sample `step` later exists.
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

struct Heads<'a, C> {
    text: &'a [C],
    cover: &'a Cover,
    kernel: Kernel,
    /// The bits of a packed cell, which is one more than the cell so that 0 can mark the end.
    bits: usize,
}

impl<C: Cell> Heads<'_, C> {
    /// The bits of a key that are left for cells when it also holds a place beside a pivot.
    const CELL_BITS: usize = 46;

    #[inline(always)]
    fn of(&self, sample: u32) -> &[C] {
        let suffix = &self.text[self.cover.position(sample)..];
        &suffix[..suffix.len().min(self.cover.period())]
    }

    /// As many leading cells as fit in `room` bits, as a number of the same order.
    #[inline(always)]
    fn pack(&self, cells: &[C], room: usize) -> u64 {
        let wanted = room / self.bits;
        let cells = &cells[..cells.len().min(wanted)];
        let packed = cells
            .iter()
            .fold(0u64, |packed, &cell| packed << self.bits | (u64::from(cell.into()) + 1));
        packed.unbounded_shl(((wanted - cells.len()) * self.bits) as u32)
    }

    /// Orders by their whole heads the entries that are tied on their first keys, and ranks all.
    fn sort_ties(&self, part: &mut Part<'_>) {
        let mut open = Vec::new();
        let mut rank = part.first;
        for group in part.entries.chunk_by_mut(tied) {
            let len = group.len();
            open.push((group, rank, 64 / self.bits));
            rank += len;
            while let Some((group, mut rank, agreed)) = open.pop() {
                if group.len() == 1 || agreed >= self.cover.period() {
                    part.has_ties |= group.len() > 1;
                    group.iter_mut().for_each(|entry| (entry[0], entry[1]) = (0, rank as u32));
                    continue;
                }
                self.sort_around_pivot(group, agreed);
                for group in group.chunk_by_mut(tied) {
                    let place = (key(&group[0]) >> Self::CELL_BITS) as usize;
                    let agreed =
                        place.min(2 * self.cover.period() - place) + Self::CELL_BITS / self.bits;
                    let len = group.len();
                    if len == 1 {
                        (group[0][0], group[0][1]) = (0, rank as u32);
                    } else {
                        open.push((group, rank, agreed));
                    }
                    rank += len;
                }
            }
        }
    }

    /// Sorts heads that share `agreed` cells by where they leave a pivot, to which side, and with
    /// which cells. A head's cells are thus compared once, however often it is moved.
    fn sort_around_pivot(&self, group: &mut [Entry], agreed: usize) {
        const AHEAD: usize = 4;
        let period = self.cover.period();
        let scrambled = u64::from(group[0][2] + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let pivot = &self.of(group[scrambled as usize % group.len()][2])[agreed..];
        let prefetch = |entry: &Entry| {
            let start = self.cover.position(entry[2]) + agreed;
            (0..4).for_each(|line| memory::prefetch(self.text, start + line * 64 / size_of::<C>()));
        };
        group.iter().take(AHEAD).for_each(prefetch);
        for at in 0..group.len() {
            group.get(at + AHEAD).map(prefetch);
            let head = &self.of(group[at][2])[agreed..];
            let equal = self.kernel.equal_prefix(head, pivot);
            let place = match head.get(equal).cmp(&pivot.get(equal)) {
                std::cmp::Ordering::Less => agreed + equal,
                std::cmp::Ordering::Equal => period,
                std::cmp::Ordering::Greater => 2 * period - (agreed + equal),
            };
            let cells = self.pack(&head[equal..], Self::CELL_BITS);
            set_key(&mut group[at], (place as u64) << Self::CELL_BITS | cells);
        }
        group.sort_unstable_by_key(key);
    }
}
