//! Samples chosen by content: a string synchronizing set (Kempa and Kociumaka, STOC 2019).
//!
//! Whether a position is a sample depends only on its *context*, the 2τ cells from it on, so two
//! copies of a stretch are sampled alike. About 2 positions in τ are. Samples lie at most τ apart,
//! except in runs of a period up to τ / 3, which are stored as such. A sample whose context occurs
//! only once can start no long match, and is left out.

mod directory;
mod minima;
mod runs;
mod sampler;
mod select;
mod tau;
#[cfg(test)]
mod tests;

use directory::Directory;
use lccp_core::{Error, Shape};
use lccp_kernels::{Symbols, batch::Cursor, range_min::RangeMin};
use lccp_saved::{Reader, Writer, corrupt};
use runs::Runs;
use select::Selection;
pub(crate) use tau::Tau;

use crate::{
    completion::Completion,
    samples::{Anchor, Samples, SparseSuffixArray},
};

#[derive(Debug)]
pub(crate) struct SyncSamples {
    tau: Tau,
    directory: Directory,
    runs: Runs,
    lcps: RangeMin,
    /// A stored LCP of this value stands for any that is at least as long.
    longest: u32,
}

impl SyncSamples {
    /// The samples of `text`, whose cells are at most `greatest`. If `tau` gives too many for its
    /// bound on the memory, it is doubled.
    pub(crate) fn new<S: Symbols>(
        text: &Completion<S>,
        greatest: usize,
        mut tau: Tau,
        longest: u32,
        threads: usize,
    ) -> Result<Self, Error> {
        let room = tau.most_samples(text.len());
        let selection = loop {
            match Selection::new(text, tau, room, threads)? {
                Some(selection) => break selection,
                None => tau = tau.doubled(),
            }
        };
        let SparseSuffixArray { ranks, lcps } =
            SparseSuffixArray::new(text, greatest, &selection, longest, threads)?;
        let directory =
            Directory::new(text.len(), tau, &selection.positions, &ranks, &selection.runs)?;
        drop(ranks);
        Ok(Self { tau, directory, runs: Runs::new(text, tau, &selection.runs)?, lcps, longest })
    }

    /// τ, the number of samples, and the longest stored LCP.
    pub(crate) fn parameters(&self) -> [usize; 3] {
        [self.tau.get(), self.lcps.count(), self.longest as usize]
    }

    pub(crate) fn save<'a>(&'a self, to: &mut Writer<'a>) {
        self.directory.save(to);
        self.runs.save(to);
        self.lcps.save(to);
    }

    /// The saved samples of a text of `len` cells, with their [`parameters`](Self::parameters).
    pub(crate) fn open(
        from: &mut Reader,
        len: usize,
        [tau, count, longest]: [usize; 3],
        kernel: lccp_core::Kernel,
    ) -> Result<Self, Error> {
        let damaged = || corrupt("index parameters");
        let (tau, longest) = Tau::saved(tau).zip(longest.try_into().ok()).ok_or_else(damaged)?;
        if count >> 31 > 0 {
            return Err(damaged());
        }
        let directory = Directory::open(from, len, tau)?;
        let runs = Runs::open(from, len)?;
        Ok(Self { tau, directory, runs, lcps: RangeMin::open(from, count, kernel)?, longest })
    }

    /// Whether these are the ranks of two samples, as they are unless a saved file is damaged.
    #[inline(always)]
    fn are_sound(&self, &(a, b): &(u32, u32)) -> bool {
        (a != b) & ((a.max(b) as usize) < self.lcps.count())
    }

    /// The most bytes that the finished samples take, and those at the peak of their build.
    pub(crate) fn bytes(tau: Tau, shape: &Shape, threads: usize) -> Result<(u64, u64), Error> {
        let len = shape.len_within(usize::try_from(1u64 << 42).unwrap_or(usize::MAX))? as usize;
        let count = tau.most_samples(len);
        let (kept, sorting) = SparseSuffixArray::bytes(count);
        // The directory takes over the ranks.
        let kept = kept - 4 * count as u64 + Directory::bytes_for(len, tau, count);
        let (selection, ranks) = (12 * count as u64, 4 * count as u64);
        // At four times τ, not even a period just too long for a run gives so many samples.
        let taus = [tau, tau.doubled(), tau.doubled().doubled()].into_iter();
        let sampler = taus.map(|tau| sampler::bytes(tau, shape)).max().unwrap_or(0);
        let samplers = threads.min(len / tau.part() + 1) as u64 * sampler;
        const { assert!(Runs::PEAK_BYTES <= 22 * Runs::WEIGHT) };
        Ok((kept, selection + sorting.max(kept + ranks) + samplers))
    }

    pub(crate) fn tau(&self) -> Tau {
        self.tau
    }

    /// The anchor of two positions whose runs both end after `cells`. The first context that
    /// reaches past a run is a sample, and a jump from there crosses any later runs too.
    #[inline(never)]
    fn after_runs(&self, i: usize, j: usize, cells: usize) -> Anchor {
        let ahead = (cells + 1).saturating_sub(self.tau.context());
        let sample = |position: usize| {
            let entry = self.directory.last_up_to(position, self.directory.locate(position));
            entry.rank().filter(|_| entry.back == 0)
        };
        match sample(i + ahead).zip(sample(j + ahead)).filter(|ranks| self.are_sound(ranks)) {
            Some(ranks) => Anchor::Samples { ranks, back: -(ahead as i64) },
            None => Anchor::Equal { cells, exact: false },
        }
    }
}

impl Samples for SyncSamples {
    type Place = (u32, u32);

    fn heap_bytes(&self) -> usize {
        self.directory.heap_bytes() + self.runs.heap_bytes() + self.lcps.heap_bytes()
    }

    #[inline(always)]
    fn locate(&self, cursor: &Cursor) -> Self::Place {
        (self.directory.locate(cursor.i), self.directory.locate(cursor.j))
    }

    #[inline(always)]
    fn anchor(&self, &Cursor { i, j, .. }: &Cursor, place: Self::Place) -> Anchor {
        let (left, right) =
            (self.directory.last_up_to(i, place.0), self.directory.last_up_to(j, place.1));
        if let Some(ranks) = left
            .rank()
            .zip(right.rank())
            .filter(|ranks| (left.back == right.back) & self.are_sound(ranks))
        {
            Anchor::Samples { ranks, back: left.back.into() }
        } else if let Some((a, b)) = left.run().zip(right.run()) {
            match self.runs.compare((a, i), (b, j)) {
                Anchor::Equal { cells, exact: false } => self.after_runs(i, j, cells),
                anchor => anchor,
            }
        } else {
            Anchor::None
        }
    }

    #[inline(always)]
    fn lcps(&self) -> &RangeMin {
        &self.lcps
    }

    /// Only suffixes with the same context are in order.
    #[inline(always)]
    fn is_exact(&self, lcp: u32) -> bool {
        (lcp as usize >= self.tau.context()) & (lcp < self.longest)
    }

    #[inline(always)]
    fn spacing(&self) -> usize {
        self.tau.get()
    }

    #[inline(always)]
    fn to_next_anchor(&self, cursor: &Cursor) -> usize {
        self.directory.to_next(cursor.i).min(self.tau.get())
    }
}
