//! Choosing the same place in equal windows, as Schleimer et al. and Roberts et al. do.

use std::{mem, ops::Range};

use lccp_core::Cell;
use lccp_kernels::{
    Kernel,
    bits::{WIDTH, passing},
    vectorized,
};

/// The windows that are worked on at a time. A place among them fits 16 bits.
pub(super) const TILE: usize = 2048;

/// A weight for each cell that decides the order of a place.
const WEIGHTS: [u16; 8] = [0x9e37, 0x79b9, 0x7f4b, 0x7c15, 0xf39d, 0x5ced, 0xc835, 0x1083];

/// A minimizer, and the starts of the consecutive windows that choose it.
pub(super) struct Anchor {
    pub(super) position: usize,
    pub(super) windows: Range<usize>,
}

/// The buffers of the choice.
#[derive(Default)]
pub(super) struct Minimizers {
    hashes: Vec<u16>,
    least: Vec<u32>,
    next: Vec<u32>,
    anchors: Vec<Anchor>,
}

impl Minimizers {
    /// The anchors of the windows that start in `starts`: at least one, and at most [`TILE`]. A
    /// window has `choices` places, each with `key_len` cells from it, and takes the first with the
    /// least hash.
    pub(super) fn of<C: Cell>(
        &mut self,
        cells: &[C],
        starts: Range<usize>,
        choices: usize,
        key_len: usize,
    ) -> &[Anchor] {
        vectorized(
            Kernel::default(),
            #[inline(always)]
            || {
                self.hash(&cells[starts.start..], starts.len() + choices - 1, key_len);
                self.slide(choices);
                self.list(starts.start);
            },
        );
        &self.anchors
    }

    /// Sets `least` to the hash of each place, above the place itself.
    #[inline(always)]
    fn hash<C: Cell>(&mut self, cells: &[C], places: usize, key_len: usize) {
        self.hashes.clear();
        self.hashes.resize(places, 0);
        for (offset, &weight) in WEIGHTS.iter().enumerate().take(key_len) {
            for (hash, &cell) in self.hashes.iter_mut().zip(&cells[offset..]) {
                *hash = hash.wrapping_add((cell.into() as u16).wrapping_mul(weight));
            }
        }
        self.least.resize(places, 0);
        for (place, (least, &hash)) in self.least.iter_mut().zip(&self.hashes).enumerate() {
            *least = u32::from((hash ^ hash >> 7).wrapping_mul(0x2c1b)) << 16 | place as u32;
        }
    }

    /// Leaves the least of each `choices` consecutive values, by doubling the width.
    #[inline(always)]
    fn slide(&mut self, choices: usize) {
        let mut width = 1;
        while width < choices {
            let step = width.min(choices - width);
            self.next.resize(self.least.len() - step, 0);
            for ((next, &a), &b) in self.next.iter_mut().zip(&self.least).zip(&self.least[step..]) {
                *next = a.min(b);
            }
            mem::swap(&mut self.least, &mut self.next);
            width += step;
        }
    }

    #[inline(always)]
    fn list(&mut self, origin: usize) {
        self.anchors.clear();
        let (least, mut first) = (&self.least[..], 0);
        let mut close = |end: usize| {
            let position = origin + usize::from(least[first] as u16);
            self.anchors.push(Anchor { position, windows: origin + first..origin + end });
            first = end;
        };
        for (start, after) in (0..).step_by(WIDTH).zip(least[1..].chunks(WIDTH)) {
            let before = &least[start..start + after.len()];
            for at in passing(after.len(), |at| before[at] != after[at]) {
                close(start + at + 1);
            }
        }
        close(least.len());
    }
}
