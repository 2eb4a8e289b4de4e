//! The segments that are at least a window long.
//!
//! Such a segment starts where two windows are equal and the cells before them are not the same letter.

use std::{
    ops::Range,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use lccp_core::{Cell, Error, memory};
use lccp_kernels::lanes::{count_after, count_before, unequal};
use lccp_kernels::threads;

use super::{
    groups::{FrequentKey, Group, Groups},
    minimizers::{Anchor, Minimizers},
    sampling::{Sampling, Side},
    seeds::Seeds,
    text::{Joined, Stretch},
};
use crate::{
    Engine,
    seeding::{Packing, Table},
};

/// A look-up of one window takes about as long as the tests of so many classes.
const CLASSES_PER_WINDOW: usize = 3;

/// The classes of a key whose cells are loaded ahead.
const PREFETCHED: usize = 32;

/// The anchors of the target.
pub(super) struct Windows {
    sampling: Sampling,
    groups: Groups,
    /// For each frequent key of many classes, the windows around their anchors. A value is the cell before the
    /// window times the number of classes, plus the class. So a short repeat that thousands of records
    /// share is told from a match without a test of each pair of them.
    of_frequent: Vec<Option<Box<Table>>>,
}

impl Windows {
    /// `spare_bytes` bounds the windows of the frequent keys.
    pub(super) fn new<C: Cell>(
        text: &Joined,
        cells: &[C],
        sampling: Sampling,
        entries: Vec<u64>,
        spare_bytes: u64,
        engine: &Engine,
    ) -> Result<Self, Error> {
        let groups = Groups::new(text, cells, entries, sampling.reach(), engine)?;
        let spare = AtomicU64::new(spare_bytes);
        let windows_of = |key: &FrequentKey| {
            engine.check_interrupt()?;
            let classes = key.class_count();
            let mut minimizers = Minimizers::new(engine.options.kernel());
            if classes <= 2 * CLASSES_PER_WINDOW {
                return Ok(None);
            }
            let context_of = |class| {
                let position = groups.table.value(key.class(class).start);
                (position, sampling.reach().context(text, cells, position))
            };
            let mut starts_of = |class| {
                let (position, letters) = context_of(class);
                sampling.windows_of(cells, (position, &letters), &mut minimizers)
            };
            // Either way the table costs less than the tests that it saves if the query is the target.
            let tests = CLASSES_PER_WINDOW * starts_of(classes / 2).len();
            if classes <= 16 + tests && key.len() <= 8 * tests {
                return Ok(None);
            }
            let mut starts = memory::with_capacity(classes)?;
            starts.extend((0..classes).map(starts_of));
            let count: usize = starts.iter().map(Range::len).sum();
            let bytes = 12 * count as u64;
            let cells_before = text.word.letters().len() + 1;
            let values =
                cells_before.checked_mul(classes).filter(|&values| values as u64 >> 44 == 0);
            let take = |spare: u64| spare.checked_sub(bytes);
            let Some(values) =
                values.filter(|_| spare.fetch_update(Relaxed, Relaxed, take).is_ok())
            else {
                return Ok(None);
            };
            let packing = Packing::new(values);
            let mut entries = memory::with_capacity(count)?;
            for (class, starts) in starts.into_iter().enumerate() {
                let (position, letters) = context_of(class);
                let piece = text.piece(position).1;
                for start in starts.filter(|&start| !sampling.leaves(cells, &piece, start)) {
                    let (hash, before) = sampling.window_at(cells, &letters, start, position);
                    entries.push(packing.entry(hash, before * classes + class));
                }
            }
            Table::new(packing, entries, 1).map(|table| Some(Box::new(table)))
        };
        let of_frequent =
            threads::try_map(engine.options.threads(), groups.frequent.iter(), windows_of)?;
        Ok(Self { sampling, groups, of_frequent })
    }

    /// Adds the segments that start in the span of `seeds`.
    pub(super) fn scan<C: Cell>(
        &self,
        text: &Joined,
        cells: &[C],
        seeds: &mut Seeds,
    ) -> Result<(), Error> {
        let mut hashes = Vec::new();
        let mut found = Vec::new();
        let mut windows = Vec::new();
        self.sampling.each_chunk(text, cells, seeds.span(), |stretch, anchors| {
            hashes.clear();
            for (number, anchor) in anchors.iter().enumerate() {
                let own = (Side::Query, anchor.position);
                self.sampling.keys((text, cells), own, |key| hashes.push((number, key)));
            }
            self.groups.table.prefetch(hashes.iter().map(|&(_, hash)| hash));
            // Most keys have no entry. The cells of the others are loaded before the first is tested.
            for &(number, hash) in &hashes {
                let group = self.groups.find(hash);
                if !matches!(&group, Group::Few(places) if places.is_empty()) {
                    for places in group.classes().take(PREFETCHED) {
                        memory::prefetch(cells, self.groups.table.value(places.start));
                    }
                    found.push((number, group));
                }
            }
            for (number, group) in found.drain(..) {
                let anchor = &anchors[number];
                if anchor.windows.start >= seeds.span().end {
                    break;
                }
                self.look_up(text, cells, (stretch, anchor), group, &mut windows, seeds)?;
            }
            Ok(seeds.span().end)
        })
    }

    /// Tries an anchor against its group. `windows` is a buffer.
    #[inline(always)]
    fn look_up<C: Cell>(
        &self,
        text: &Joined,
        cells: &[C],
        (stretch, anchor): (&Stretch, &Anchor),
        group: Group,
        windows: &mut Vec<(u64, usize)>,
        seeds: &mut Seeds,
    ) -> Result<(), Error> {
        if let Group::Many(..) = group {
            seeds.engine.check_interrupt()?;
        }
        let own = anchor.position;
        let mut try_class = |places: Range<usize>, windows: &Range<usize>| {
            let class = (&self.groups.table, places);
            seeds
                .add_class(cells, stretch, (own, self.sampling.window), class, |other| {
                    let (_, piece) = text.piece(other);
                    let most = (own + 1 - windows.start).min(own - stretch.letters.start);
                    let before =
                        count_before(cells, (own, other), most.min(other - piece.start), unequal);
                    let after = self.sampling.window - before;
                    (windows.contains(&(own - before))
                        && !self.sampling.leaves(cells, &stretch.piece, own - before)
                        && !self.sampling.leaves(cells, &piece, other - before)
                        && other + after <= piece.end
                        && count_after(cells, (own, other), after, unequal) == after)
                        .then_some(before)
                })
                .map(drop)
        };
        if let Group::Many(number, key) = group
            && let classes = key.class_count()
            && classes > CLASSES_PER_WINDOW * anchor.windows.len()
            && let Some(table) = &self.of_frequent[number]
        {
            let window_at = |start| self.sampling.window_at(cells, &stretch.letters, start, own);
            windows.clear();
            windows.extend(anchor.windows.clone().map(window_at));
            table.prefetch(windows.iter().map(|window| window.0));
            for (start, &(hash, before)) in anchor.windows.clone().zip(&*windows) {
                if self.sampling.leaves(cells, &stretch.piece, start) {
                    continue;
                }
                let entries = &table.entries[table.find(hash)];
                // With the same letter before both, the segment starts earlier.
                let [same, later] = [before, before + usize::from(before != 0)].map(|cell| {
                    entries.partition_point(|&entry| table.packing.value(entry) < cell * classes)
                });
                for &entry in entries[..same].iter().chain(&entries[later..]) {
                    try_class(
                        key.class(table.packing.value(entry) % classes),
                        &(start..start + 1),
                    )?;
                }
            }
            return Ok(());
        }
        group.classes().try_for_each(|places| try_class(places, &anchor.windows))
    }
}
