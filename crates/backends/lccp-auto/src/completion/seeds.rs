//! Other places where a short window without holes occurs.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use lccp_core::{Cell, Error, Shape, memory};
use lccp_kernels::bits::has_hole;
use lccp_kernels::{Symbols, threads};

use super::{Completion, scale::Scale};

/// The bytes of the longest window.
const WINDOW_BYTES: usize = 32;

/// The windows that are looked up together, so that their cache misses overlap.
pub(super) const BATCH: usize = 32;

const POSITION_BITS: u32 = 44;
const CHECK_BITS: u32 = 10;

/// A hash table of the first window without holes in each stretch of `stride` cells.
///
/// Of those that fall into a slot it keeps one, chosen by a hash of its position. So neighbouring
/// windows lead to different copies of a repeat, and the order of the writes does not matter.
pub(super) struct Seeds {
    /// From the high bits: that priority, some bits of the window's hash, and the position; or 0.
    slots: Vec<AtomicU64>,
    /// In cells.
    window: usize,
    /// Its bytes, as a mask.
    mask: [u64; WINDOW_BYTES / 8],
    pub(super) stride: usize,
}

/// A window whose slot is being loaded.
#[derive(Clone, Copy, Default)]
pub(super) struct Lookup {
    pub(super) position: usize,
    hash: u64,
}

impl Seeds {
    /// The seeds of `text`, in which `open` holes are still to be filled. Each `round` has others.
    pub(super) fn new<S: Symbols>(
        text: &Completion<S>,
        shape: &Shape,
        (round, open): (usize, usize),
        scale: Scale,
        threads: usize,
    ) -> Result<Self, Error> {
        let blocks = shape.hole_blocks().min(open);
        let stride = stride(shape.len(), blocks, scale);
        // Every other round is for the stretches that are as they were at the start.
        let (blocks, holes) =
            if round % 2 == 0 { (shape.hole_blocks(), shape.holes()) } else { (blocks, open) };
        let hole_chance = blocks as f64 / (shape.len() - holes + 1) as f64;
        let window = window(shape, hole_chance, stride).min(scale.stride + 1);
        let mask = std::array::from_fn(|at| {
            !u64::MAX
                .unbounded_shl(8 * (window * size_of::<S::Cell>()).saturating_sub(8 * at) as u32)
        });
        let slots = memory::zeroed(text.len() / stride + 1)?;
        let seeds = Self { slots, window, mask, stride };
        let part = 64 * BATCH * stride;
        threads::for_each(threads, (round * 23 % stride..text.len()).step_by(part), |first| {
            let starts = (first..text.len().min(first + part)).step_by(BATCH * stride);
            starts.for_each(|start| seeds.insert_batch(text, start));
        });
        Ok(seeds)
    }

    pub(super) fn bytes_for(shape: &Shape, scale: Scale) -> u64 {
        8 * (shape.len() / stride(shape.len(), shape.hole_blocks(), scale) + 1) as u64
    }

    fn insert_batch<S: Symbols>(&self, text: &Completion<S>, first: usize) {
        let mut buffer = [Cell::HOLE; 256 + WINDOW_BYTES];
        let lookups: [Option<Lookup>; BATCH] = std::array::from_fn(|at| {
            let (start, reach) = (first + at * self.stride, WINDOW_BYTES / size_of::<S::Cell>());
            text.cells.prefetch(start + BATCH * self.stride);
            text.cells.prefetch(start + BATCH * self.stride + reach - 1);
            // Most first windows have no hole, and do not read the fills.
            if start + reach <= text.len() {
                let cells = text.cells.read(start..start + reach, &mut buffer);
                if !has_hole(cells) {
                    return self.lookup(cells, start);
                }
            }
            let cells = text.read(start..start + self.stride + reach - 1, &mut buffer);
            self.windows(cells, start).next()
        });
        for Lookup { position, hash } in lookups.into_iter().flatten() {
            let priority = (position as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1 << 54;
            let tag = priority >> (POSITION_BITS + CHECK_BITS) << CHECK_BITS | check(hash);
            let (slot, entry) =
                (&self.slots[self.slot(hash)], tag << POSITION_BITS | position as u64);
            if slot.load(Relaxed) < entry {
                slot.fetch_max(entry, Relaxed);
            }
        }
    }

    /// The windows without holes in `cells`, which start at `position` of the word.
    #[inline(always)]
    pub(super) fn windows<C: Cell>(
        &self,
        cells: &[C],
        position: usize,
    ) -> impl Iterator<Item = Lookup> {
        // No hole lies in `start..clear`.
        let (mut start, mut clear) = (0, 0);
        std::iter::from_fn(move || {
            while clear < start + self.window {
                let unseen = cells.get(clear..start + self.window)?;
                let hole = unseen.iter().rposition(|&cell| cell == C::HOLE);
                (start, clear) = (hole.map_or(start, |at| clear + at + 1), start + self.window);
            }
            start += 1;
            self.lookup(&cells[start - 1..], position + start - 1)
        })
    }

    /// The window that `cells` start with.
    #[inline(always)]
    fn lookup<C: Cell>(&self, cells: &[C], position: usize) -> Option<Lookup> {
        let bytes: &[u8; WINDOW_BYTES] = bytemuck::cast_slice(cells).first_chunk()?;
        let hash = bytes.as_chunks().0.iter().zip(self.mask).fold(0u64, |hash, (&bytes, mask)| {
            let word = u64::from_le_bytes(bytes) & mask;
            (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        memory::prefetch(&self.slots, self.slot(hash));
        Some(Lookup { position, hash })
    }

    /// Another place where the window may occur.
    #[inline(always)]
    pub(super) fn find(&self, lookup: Lookup) -> Option<usize> {
        let entry = self.slots[self.slot(lookup.hash)].load(Relaxed);
        let position = (entry % (1 << POSITION_BITS)) as usize;
        let is_alike = (entry >> POSITION_BITS) % (1 << CHECK_BITS) == check(lookup.hash);
        (entry != 0 && is_alike && position != lookup.position).then_some(position)
    }

    #[inline(always)]
    fn slot(&self, hash: u64) -> usize {
        ((u128::from(hash) * self.slots.len() as u128) >> 64) as usize
    }
}

#[inline(always)]
fn check(hash: u64) -> u64 {
    (hash >> 24) % (1 << CHECK_BITS)
}

/// The table takes len / stride writes, and each block takes stride reads. This balances the two,
/// and keeps the table to an eighth of a byte per symbol.
fn stride(len: usize, blocks: usize, scale: Scale) -> usize {
    (len / blocks.max(1)).isqrt().clamp(scale.stride.div_ceil(4), scale.stride)
}

/// The longest window that most stretches have without a hole, where a letter is followed by one
/// with `hole_chance`. But it is never so short that most windows occur by chance.
fn window(shape: &Shape, hole_chance: f64, stride: usize) -> usize {
    let longest = WINDOW_BYTES / shape.cell_bytes();
    // Letters past the fourth are often rare, as are the ambiguity codes of DNA.
    let letters = shape.alphabet_size().min(4) as f64;
    let (mut share, mut different) = (1.0_f64, 1.0);
    let is_long_enough = |_: &usize| {
        (share, different) = (share * (1.0 - hole_chance), different * letters);
        // A window without holes starts a stretch, or follows a hole in it.
        let per_stretch = share * (1.0 + hole_chance * stride as f64);
        per_stretch < 0.7 && different > 4.0 * per_stretch * (shape.len() / stride) as f64
    };
    (1..longest).find(is_long_enough).unwrap_or(longest)
}
