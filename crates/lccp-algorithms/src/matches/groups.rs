//! Positions of the target by a hash of the letters there, with equal neighbourhoods taken together.

use std::ops::Range;

use lccp_core::{Cell, Error, memory};
use lccp_kernels::bits::{find, has_hole};
use lccp_util::threads;

use super::text::Text;
use crate::seeding::{Packing, Table, hash, mix};

/// The most positions of one key that are tried one by one.
const FEW: usize = 16;

/// How far a test of a position reads before it, and from it on. It never passes a hole or the end of
/// a record, so the letters within those bounds, its context, decide it.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub(super) before: usize,
    pub(super) after: usize,
}

impl Reach {
    pub(super) fn context<C: Cell>(
        self,
        text: &Text,
        cells: &[C],
        position: usize,
    ) -> Range<usize> {
        let (_, record) = text.record(position);
        let before = &cells[position.saturating_sub(self.before).max(record.start)..position];
        let after = &cells[position..record.end.min(position + self.after)];
        let letters_before = match has_hole(before) {
            true => before.iter().rev().take_while(|&&cell| cell != C::HOLE).count(),
            false => before.len(),
        };
        position - letters_before
            ..position + find(after, |cell| cell == C::HOLE).unwrap_or(after.len())
    }
}

/// A key with many positions, which lie in classes of equal contexts. One test decides a class, so
/// a tandem repeat or a thousand copies of a record cost no more tests than one copy.
pub(super) struct Crowd {
    /// Where each class starts in the table, and the last one ends.
    bounds: Vec<usize>,
}

impl Crowd {
    pub(super) fn class_count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The places of a class in the table. Their positions are in increasing order.
    #[inline]
    pub(super) fn class(&self, number: usize) -> Range<usize> {
        self.bounds[number]..self.bounds[number + 1]
    }

    /// Reorders the entries of one key, which start at the place `first`.
    fn new<C: Cell>(
        (first, entries): (usize, &mut [u64]),
        packing: Packing,
        context: impl Fn(usize) -> Range<usize>,
        cells: &[C],
    ) -> Result<Self, Error> {
        let context = |entry: u64| {
            let (position, context) = (packing.value(entry), context(packing.value(entry)));
            (position - context.start, &cells[context])
        };
        let (key, mut last) = (entries[0], None);
        let mut changes = 0;
        for entry in entries.iter_mut() {
            let own = context(*entry);
            let hash = match last {
                Some((earlier, hash)) if earlier == own => hash,
                _ => {
                    changes += 1;
                    mix(hash(own.1, 0, own.1.len()), own.0 as u64)
                }
            };
            (*entry, last) = (packing.entry(hash, packing.value(*entry)), Some((own, hash)));
        }
        let mut bounds = Vec::new();
        if changes > 1 {
            entries.sort_unstable();
        }
        let mut last = None;
        for (place, entry) in (first..).zip(entries.iter_mut()) {
            let own = Some((changes > 1).then(|| context(*entry)));
            if own != last {
                memory::reserve(&mut bounds, 2)?;
                bounds.push(place);
            }
            (*entry, last) = (packing.entry(key, packing.value(*entry)), own);
        }
        bounds.push(first + entries.len());
        Ok(Self { bounds })
    }
}

/// The positions of one key.
pub(super) enum Group<'a> {
    /// Their places in the table.
    Few(Range<usize>),
    /// A crowd and its number.
    Many(usize, &'a Crowd),
}

impl Group<'_> {
    /// The places of each class. Where there are few, each is a class of its own.
    #[inline(always)]
    pub(super) fn classes(&self) -> impl Iterator<Item = Range<usize>> {
        let count = match self {
            Self::Few(places) => places.len(),
            Self::Many(_, crowd) => crowd.class_count(),
        };
        (0..count).map(move |number| match self {
            Self::Few(places) => places.start + number..places.start + number + 1,
            Self::Many(_, crowd) => crowd.class(number),
        })
    }
}

pub(super) struct Groups {
    pub(super) table: Table,
    pub(super) crowds: Vec<Crowd>,
    /// The first place of each crowd.
    firsts: Vec<usize>,
}

impl Groups {
    /// The most bytes for each entry, with its share of the directory and the classes.
    pub(super) const ENTRY_BYTES: u64 = 24;

    /// `entries` have the packing of the target's positions.
    pub(super) fn new<C: Cell>(
        text: &Text,
        cells: &[C],
        entries: Vec<u64>,
        reach: Reach,
        threads: usize,
    ) -> Result<Self, Error> {
        let packing = Packing::new(text.target_len);
        let mut table = Table::new(packing, entries, threads)?;
        let (mut crowded, mut firsts, mut first) = (Vec::new(), Vec::new(), 0);
        for entries in table.entries.chunk_by_mut(|&a, &b| packing.key(a) == packing.key(b)) {
            let len = entries.len();
            if len > FEW {
                memory::reserve(&mut crowded, 1)?;
                memory::reserve(&mut firsts, 1)?;
                crowded.push((first, entries));
                firsts.push(first);
            }
            first += len;
        }
        let context = |position| reach.context(text, cells, position);
        let crowds = threads::try_map(threads, crowded.into_iter(), |entries| {
            Crowd::new(entries, packing, context, cells)
        })?;
        Ok(Self { table, crowds, firsts })
    }

    #[inline(always)]
    pub(super) fn find(&self, hash: u64) -> Group<'_> {
        let places = self.table.find(hash);
        if places.len() <= FEW {
            return Group::Few(places);
        }
        let number = self.firsts.partition_point(|&first| first < places.start);
        Group::Many(number, &self.crowds[number])
    }
}
