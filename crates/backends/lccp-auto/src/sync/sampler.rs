//! The samples and the runs of a chunk that fits in the cache.
//!
//! Each window of τ cells has a hash. Position i is sampled if the smallest hash among the windows
//! i to i + τ is at i or at i + τ. Periodic windows take no part.
//!
//! A window's hash joins those of four shorter ones. That takes O(log τ) passes where a rolling hash
//! takes one, but no step waits for another, so each pass is vector code.

use std::ops::Range;

use lccp_core::{Cell, Error, Shape, memory};
use lccp_kernels::{Kernel, Symbols, bits::any, vectorized};

use super::{
    Tau,
    minima::{EXCLUDED, Minima},
};
use crate::completion::Completion;

/// The bytes of a [`Sampler`].
pub(super) fn bytes(tau: Tau, shape: &Shape) -> u64 {
    (shape.len().min(tau.chunk_len() + tau.context()) * (5 + shape.cell_bytes())) as u64
}

/// The positions whose whole context lies in a run of this least period.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Periodic {
    pub(super) starts: Range<usize>,
    pub(super) period: usize,
}

/// The buffers of one thread.
pub(super) struct Sampler<C> {
    tau: Tau,
    cells: Vec<C>,
    hashes: [Vec<u16>; 2],
    minima: Minima,
    /// The runs of at least τ cells, with their periods.
    runs: Vec<(Range<usize>, usize)>,
}

impl<C: Cell> Sampler<C> {
    pub(super) fn new(tau: Tau, text_len: usize) -> Result<Self, Error> {
        let room = text_len.min(tau.chunk_len() + tau.context());
        let (hashes, minima) =
            ([memory::zeroed(room)?, memory::zeroed(room)?], Minima::new(tau, room)?);
        Ok(Self { tau, cells: memory::zeroed(room)?, hashes, minima, runs: Vec::new() })
    }

    /// Calls `found` with each sample among `starts`, whose contexts are within the text, and a
    /// hash of its context. Returns the runs.
    pub(super) fn select(
        &mut self,
        text: &Completion<impl Symbols<Cell = C>>,
        starts: Range<usize>,
        mut found: impl FnMut(usize, u32),
    ) -> impl Iterator<Item = Periodic> {
        let (tau, period, context) = (self.tau.get(), self.tau.period(), self.tau.context());
        let (kernel, [hashes, spare]) = (text.kernel(), &mut self.hashes);
        let buffer = &mut self.cells[..];
        let range = starts.start..starts.end + context - 1;
        let cells = lccp_kernels::run_vectorized::<false, _, _, _>(
            kernel,
            buffer,
            (),
            #[inline(always)]
            |buffer, ()| text.read(range, buffer),
        );
        let (passes, block) = (Passes { kernel, cells: cells.len() }, period.max(1));

        passes.join(cells, hashes, 1..block.min(4));
        passes.widen(hashes, spare, block.min(4)..block);
        vectorized!(kernel, || find_runs(kernel, cells, hashes, self.tau, &mut self.runs));
        passes.widen(hashes, spare, block..tau);
        for (run, _) in &self.runs {
            hashes[run.start..=run.end - tau].fill(EXCLUDED);
        }

        for at in self.minima.samples(kernel, &hashes[..starts.len() + tau]) {
            let hash = (0..=4).fold(0u64, |hash, quarter| {
                let window = u64::from(hashes[at + quarter * tau / 4]);
                (hash.rotate_left(29) ^ window).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            });
            found(starts.start + at, (hash >> 32) as u32);
        }
        let long = self.runs.iter().filter(move |(run, _)| run.len() >= context);
        long.map(move |(run, period)| Periodic {
            starts: starts.start + run.start..starts.start + run.end + 1 - context,
            period: *period,
        })
    }
}

#[inline(always)]
fn mix<C: Cell>(parts: [C; 4]) -> u16 {
    let narrow = |part: C| {
        let part: u32 = part.into();
        (part ^ (part >> 16).wrapping_mul(0x9e37)) as u16
    };
    let [a, b, c, d] = parts;
    let low = narrow(a).wrapping_mul(0x9e35).wrapping_add(narrow(b).wrapping_mul(0x85eb));
    let high = narrow(c).wrapping_mul(0xc2b3).wrapping_add(narrow(d).wrapping_mul(0x27d5));
    let sum = low ^ high.wrapping_add(0x1657);
    (sum ^ sum >> 7).min(EXCLUDED - 1)
}

/// Passes over the hashes of all windows in so many `cells`.
#[derive(Clone, Copy)]
struct Passes {
    kernel: Kernel,
    cells: usize,
}

impl Passes {
    /// From the `hashes` of the windows of one length to those of another.
    fn widen(self, hashes: &mut Vec<u16>, spare: &mut Vec<u16>, mut lengths: Range<usize>) {
        while !lengths.is_empty() {
            let next = lengths.end.min(4 * lengths.start);
            self.join(hashes, spare, lengths.start..next);
            std::mem::swap(hashes, spare);
            lengths.start = next;
        }
    }

    /// One pass, to windows that four of the shorter ones cover.
    #[inline(never)]
    fn join<C: Cell>(self, from: &[C], to: &mut [u16], lengths: Range<usize>) {
        let (count, more) = (self.cells + 1 - lengths.end, lengths.len());
        let [a, b, c, d] = [0, 1, 2, 3].map(|third| &from[third * more / 3..][..count]);
        vectorized!(self.kernel, move || {
            for ((((hash, &a), &b), &c), &d) in to.iter_mut().zip(a).zip(b).zip(c).zip(d) {
                *hash = mix([a, b, c, d]);
            }
        });
    }
}

/// Lists the maximal runs of at least τ cells, from the `hashes` of the windows of τ / 3.
///
/// Each holds two whole blocks of that length, and the first occurs again after the least period.
#[inline(always)]
fn find_runs<C: Cell>(
    kernel: Kernel,
    cells: &[C],
    hashes: &[u16],
    tau: Tau,
    runs: &mut Vec<(Range<usize>, usize)>,
) {
    let (block, mut start) = (tau.period(), 0);
    runs.clear();
    while block > 0 && start + 2 * block <= cells.len() {
        let (own, later) = (hashes[start], &hashes[start + 1..=start + block]);
        let recurs = any(later, |hash| hash == own);
        let shifts = (1..).zip(if recurs { later } else { &[] }).filter(|&(_, &hash)| hash == own);
        let reach = |shift: usize| {
            shift + lccp_kernels::equal_prefix(kernel, &cells[start..], &cells[start + shift..])
        };
        let run = shifts.map(|(shift, _)| (shift, reach(shift))).find(|&(_, len)| len >= 2 * block);
        let Some((period, len)) = run else {
            start += block;
            continue;
        };
        let before = (0..start).rev().take_while(|&at| cells[at] == cells[at + period]).count();
        if before + len >= tau.get() {
            runs.push((start - before..start + len, period));
        }
        start += (len / block - 1) * block;
    }
}
