//! Choosing the same place in equal windows, as Schleimer et al. and Roberts et al. do.

use std::{mem, ops::Range};

use lccp_core::Cell;
use lccp_kernels::{
    Kernel,
    bits::{WIDTH, passing},
    vectorized,
};

/// The windows that are worked on at a time. A place among them fits 16 bits.
pub(super) const CHUNK_LEN: usize = 2048;

/// A minimizer, and the starts of the consecutive windows that choose it.
#[cfg_attr(test, derive(Debug, PartialEq))]
pub(super) struct Anchor {
    pub(super) position: usize,
    pub(super) windows: Range<usize>,
}

/// The buffers of the choice.
#[derive(Default)]
pub(super) struct Minimizers {
    kernel: Kernel,
    /// A byte for the four cells from each place on.
    quads: Vec<u8>,
    least: Vec<u32>,
    next: Vec<u32>,
    anchors: Vec<Anchor>,
}

impl Minimizers {
    pub(super) fn new(kernel: Kernel) -> Self {
        Self { kernel, ..Self::default() }
    }

    /// The anchors of the windows that start in `starts`: at least one, and at most [`CHUNK_LEN`]. A
    /// window has `choices` places, each with `key_len` cells from it, and takes the first with the
    /// least hash.
    pub(super) fn of<C: Cell>(
        &mut self,
        cells: &[C],
        starts: Range<usize>,
        choices: usize,
        key_len: usize,
    ) -> &[Anchor] {
        vectorized!(self.kernel, || {
            self.hash(&cells[starts.start..], starts.len() + choices - 1, key_len);
            self.slide(choices);
            self.list(starts.start);
        });
        &self.anchors
    }

    /// Sets `least` to the hash of each place, above the place itself.
    #[inline(always)]
    fn hash<C: Cell>(&mut self, cells: &[C], places: usize, key_len: usize) {
        // The first eight cells decide. A shorter key repeats some of its cells.
        let second = key_len.saturating_sub(4).min(4);
        let len = places + second;
        let (cells, last) = (&cells[..len + key_len.min(4) - 1], key_len.min(4) - 1);
        let (a, b, c, d) = (cells, &cells[last.min(1)..], &cells[last.min(2)..], &cells[last..]);
        self.quads.resize(len, 0);
        for (quad, (((&a, &b), &c), &d)) in self.quads.iter_mut().zip(a.iter().zip(b).zip(c).zip(d))
        {
            let add = |sum: u8, cell: C| (sum << 2).wrapping_add(cell.into() as u8);
            *quad = add(add(add(a.into() as u8, b), c), d);
        }
        self.least.resize(places, 0);
        let halves = self.quads.iter().zip(&self.quads[second..]);
        for (place, (least, (&low, &high))) in (0..).zip(self.least.iter_mut().zip(halves)) {
            let hash = (u16::from(low) | u16::from(high) << 8).wrapping_mul(0x9e37);
            *least = u32::from((hash ^ hash >> 7).wrapping_mul(0x2c1b)) << 16 | place;
        }
    }

    /// Leaves the least of each `choices` consecutive values. Each pass makes the width up to four times as large.
    #[inline(always)]
    fn slide(&mut self, choices: usize) {
        let mut width = 1;
        while width < choices {
            let (least, more) = (&self.least[..], (3 * width).min(choices - width));
            let shifted = least
                .iter()
                .zip(&least[width.min(more)..])
                .zip(&least[(2 * width).min(more)..])
                .zip(&least[more..]);
            self.next.resize(least.len() - more, 0);
            for (next, (((&a, &b), &c), &d)) in self.next.iter_mut().zip(shifted) {
                *next = a.min(b).min(c.min(d));
            }
            mem::swap(&mut self.least, &mut self.next);
            width += more;
        }
    }

    #[inline(always)]
    fn list(&mut self, origin: usize) {
        // The padding differs from the last value, and so ends its anchor.
        let windows = self.least.len();
        self.least.resize(windows.next_multiple_of(WIDTH) + 1, u32::MAX);
        self.anchors.clear();
        let (least, mut first) = (&self.least[..], 0);
        let groups = least.as_chunks::<WIDTH>().0.iter().zip(least[1..].as_chunks::<WIDTH>().0);
        for (group, (own, next)) in groups.enumerate() {
            for at in passing(WIDTH, |at| own[at] != next[at]) {
                let (position, end) =
                    (origin + usize::from(own[at] as u16), group * WIDTH + at + 1);
                self.anchors.push(Anchor { position, windows: origin + first..origin + end });
                first = end;
            }
        }
    }
}

#[test]
fn every_kernel_chooses_the_same_anchors() {
    let cells = Vec::from_iter((0..3000u32).map(|at| (at * at / 7 % 5) as u8));
    for kernel in Kernel::available() {
        let (mut own, mut usual) = (Minimizers::new(kernel), Minimizers::default());
        assert_eq!(own.of(&cells, 5..2005, 19, 12), usual.of(&cells, 5..2005, 19, 12), "{kernel}");
    }
}

#[test]
fn each_window_takes_its_first_least_place() {
    let cells = Vec::from_iter((0..900u32).map(|at| (1 + at * at / 7 % 5) as u8));
    for (choices, key_len) in [(1, 1), (2, 3), (4, 4), (5, 6), (17, 8), (26, 25), (257, 256)] {
        let mut minimizers = Minimizers::default();
        minimizers.hash(&cells, 300 + choices - 1, key_len);
        let least = minimizers.least.windows(choices).map(|all| *all.iter().min().unwrap() as u16);
        let expected = Vec::from_iter(least.map(usize::from));
        let anchors = minimizers.of(&cells, 0..300, choices, key_len).iter();
        assert!(
            anchors.flat_map(|at| at.windows.clone().map(|_| at.position)).eq(expected),
            "{choices}"
        );
    }
}
