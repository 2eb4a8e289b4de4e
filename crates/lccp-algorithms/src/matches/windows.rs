//! The segments that are at least a window long.
//!
//! Such a segment starts where two windows are equal and the cells before them are not the same
//! letter. Equal windows have their minimizer in the same place, so only minimizers are looked up.

use std::{
    ops::Range,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use lccp_core::{Cell, Error, memory};
use lccp_kernels::lanes::{equal_after, equal_before};
use lccp_util::threads;

use super::{
    groups::{Crowd, Group, Groups, Reach},
    minimizers::{Anchor, Minimizers, TILE},
    options::MatchOptions,
    seeds::Seeds,
    text::{Stretch, Text},
};
use crate::seeding::{Packing, hash, mix};

/// The longest window. It bounds the cost of a test, and longer ones rule out little more.
const MAX_WINDOW: usize = 512;

/// The lengths by which windows are sampled.
#[derive(Clone, Copy)]
pub(super) struct Sampling {
    pub(super) window: usize,
    /// The letters from an anchor on that are hashed.
    key_len: usize,
}

impl Sampling {
    pub(super) fn new(text: &Text, options: &MatchOptions) -> Self {
        let window = options.min_length.max(options.seed_length).min(MAX_WINDOW);
        // A few ambiguity codes do not make nucleotides a large alphabet.
        let bits_per_letter = match text.word.shape().alphabet_size() {
            ..=3 => 1,
            4..=19 => 2,
            _ => 4,
        };
        // Long enough that keys are seldom equal by chance, and short enough that anchors are few.
        let unique = (text.target_len.max(1).ilog2() as usize + 4).div_ceil(bits_per_letter);
        Self { window, key_len: unique.max(window / 2).min(window) }
    }

    fn choices(self) -> usize {
        self.window - self.key_len + 1
    }

    fn reach(self) -> Reach {
        Reach { before: self.choices(), after: self.window }
    }

    /// Gives `visit` the anchors of the windows that start in `starts`, a tile at a time, for as long
    /// as they start before the position that it returns.
    fn each_tile<C: Cell>(
        self,
        text: &Text,
        cells: &[C],
        mut starts: Range<usize>,
        mut visit: impl FnMut(&Stretch, &[Anchor]) -> Result<usize, Error>,
    ) -> Result<(), Error> {
        let mut minimizers = Minimizers::default();
        for stretch in text.stretches(cells, &starts, self.window, self.window) {
            for first in stretch.starts(self.window, &starts).step_by(TILE) {
                let tile = stretch.starts(self.window, &(first..starts.end.min(first + TILE)));
                if tile.is_empty() {
                    return Ok(());
                }
                let anchors = minimizers.of(cells, tile, self.choices(), self.key_len);
                starts.end = starts.end.min(visit(&stretch, anchors)?);
            }
        }
        Ok(())
    }

    /// The entries of the target's windows that start in `starts`.
    pub(super) fn entries<C: Cell>(
        self,
        text: &Text,
        cells: &[C],
        starts: Range<usize>,
    ) -> Result<Vec<u64>, Error> {
        let (packing, mut entries) = (Packing::new(text.target_len), Vec::new());
        let entry =
            |at: &Anchor| packing.entry(hash(cells, at.position, self.key_len), at.position);
        self.each_tile(text, cells, starts, |_, anchors| {
            memory::reserve(&mut entries, anchors.len())?;
            entries.extend(anchors.iter().map(entry));
            Ok(usize::MAX)
        })?;
        Ok(entries)
    }

    /// The [`ClassWindow`] at `start`, around the anchor at `position`, without its class.
    fn window_at<C: Cell>(
        self,
        cells: &[C],
        letters: &Range<usize>,
        start: usize,
        position: usize,
    ) -> (u32, u32) {
        let hash = mix(hash(cells, start, self.window), (position - start) as u64);
        ((hash >> 32) as u32, if start > letters.start { cells[start - 1].into() } else { 0 })
    }
}

/// A window around the anchor of a class: its hash, the letter before it or 0, and the class.
type ClassWindow = ((u32, u32), u32);

/// The anchors of the target.
pub(super) struct Windows {
    sampling: Sampling,
    groups: Groups,
    /// For each crowd, its windows in order; none if its classes are few enough to try them all. A
    /// short repeat that thousands of records share is told from a match here, without a test of
    /// each pair of them.
    of_crowds: Vec<Vec<ClassWindow>>,
}

impl Windows {
    /// `spare_bytes` bounds the windows of the crowds.
    pub(super) fn new<C: Cell>(
        text: &Text,
        cells: &[C],
        sampling: Sampling,
        entries: Vec<u64>,
        spare_bytes: u64,
        threads: usize,
    ) -> Result<Self, Error> {
        let groups = Groups::new(text, cells, entries, sampling.reach(), threads)?;
        let spare = AtomicU64::new(spare_bytes);
        let windows_of = |crowd: &Crowd| {
            let (classes, choices) = (crowd.class_count(), sampling.choices());
            let bytes = (classes * choices * size_of::<ClassWindow>()) as u64;
            if classes <= 32 + 4 * choices
                || u32::try_from(classes).is_err()
                || spare.fetch_update(Relaxed, Relaxed, |spare| spare.checked_sub(bytes)).is_err()
            {
                return Ok(Vec::new());
            }
            let mut windows = memory::with_capacity(classes * choices)?;
            for class in 0..classes {
                let position = groups.table.value(crowd.class(class).start);
                let letters = sampling.reach().context(text, cells, position);
                let first = (position + 1).saturating_sub(choices).max(letters.start);
                windows.extend((first..=position.min(letters.end - sampling.window)).map(
                    |start| (sampling.window_at(cells, &letters, start, position), class as u32),
                ));
            }
            windows.sort_unstable();
            Ok::<_, Error>(windows)
        };
        let of_crowds = threads::try_map(threads, groups.crowds.iter(), windows_of)?;
        Ok(Self { sampling, groups, of_crowds })
    }

    /// Adds the segments that start in the span of `seeds`.
    pub(super) fn scan<C: Cell>(
        &self,
        text: &Text,
        cells: &[C],
        seeds: &mut Seeds,
    ) -> Result<(), Error> {
        let mut hashes = Vec::new();
        self.sampling.each_tile(text, cells, seeds.span(), |stretch, anchors| {
            hashes.clear();
            hashes.extend(anchors.iter().map(|at| hash(cells, at.position, self.sampling.key_len)));
            self.groups.table.prefetch(hashes.iter().copied());
            for (anchor, &hash) in anchors.iter().zip(&hashes) {
                if anchor.windows.start >= seeds.span().end {
                    break;
                }
                self.look_up(text, cells, (stretch, anchor), self.groups.find(hash), seeds)?;
            }
            Ok(seeds.span().end)
        })
    }

    #[inline(always)]
    fn look_up<C: Cell>(
        &self,
        text: &Text,
        cells: &[C],
        (stretch, anchor): (&Stretch, &Anchor),
        group: Group,
        seeds: &mut Seeds,
    ) -> Result<(), Error> {
        let own = anchor.position;
        let mut try_class = |places: Range<usize>, windows: &Range<usize>| {
            seeds.add_class(cells, stretch, own, (&self.groups.table, places), |other| {
                let (_, record) = text.record(other);
                let most = (own + 1 - windows.start).min(own - stretch.letters.start);
                let before = equal_before(cells, own, other, most.min(other - record.start));
                let after = self.sampling.window - before;
                (windows.contains(&(own - before))
                    && other + after <= record.end
                    && equal_after(cells, own, other, after) == after)
                    .then_some(before)
            })
        };
        match group {
            Group::Many(number, crowd) if !self.of_crowds[number].is_empty() => {
                let windows = &self.of_crowds[number];
                for start in anchor.windows.clone() {
                    let (hash, before) =
                        self.sampling.window_at(cells, &stretch.letters, start, own);
                    let mut at = windows.partition_point(|window| window.0.0 < hash);
                    while let Some(&((_, other), class)) = windows.get(at).filter(|w| w.0.0 == hash)
                    {
                        if before != 0 && other == before {
                            // With the same letter before both, the segment starts earlier.
                            at +=
                                windows[at..].partition_point(|window| window.0 == (hash, before));
                        } else {
                            try_class(crowd.class(class as usize), &(start..start + 1))?;
                            at += 1;
                        }
                    }
                }
                Ok(())
            }
            _ => group.classes().try_for_each(|places| try_class(places, &anchor.windows)),
        }
    }
}
