//! Many needles with the same seed, as when mismatches leave a seed nowhere but in an adapter.
//!
//! The seed says where the needles would lie. So the argument of the seeds applies again, to the
//! cells in which the needles differ, and there even short pieces name few of them.

use std::{collections::HashMap, ops::Range, sync::OnceLock};

use lccp_core::{Error, memory};

use super::{coding::Rule, needle::Needle, panel::LazyPanel, seeds::Seed};
use crate::seeding::{Packing, ShortKeys, Table, mix};

/// How far from the seed the pieces may lie.
const REACH: usize = 256;

/// A panel takes about as long as a look for so many of its needles.
const NEEDLES_PER_LOOK: usize = 256;

/// The crowds of a table of seeds.
pub(super) struct Crowds {
    /// The first place of each seed that has a crowd, and the number of that.
    firsts: Vec<(usize, usize)>,
    crowds: Vec<Crowd>,
}

/// Needles at fixed distances from each other. Several seeds may have the same crowd.
pub(super) struct Crowd {
    /// The places of one of those seeds.
    pub(super) places: Range<usize>,
    pub(super) pieces: OnceLock<Result<Option<Pieces>, Error>>,
    pub(super) panel: LazyPanel,
}

impl Crowds {
    /// `groups` are the places in `seeds` of each seed that has a crowd.
    pub(super) fn new(
        seeds: &[Seed],
        groups: impl Iterator<Item = Range<usize>>,
    ) -> Result<Self, Error> {
        let (mut firsts, mut crowds, mut by_hash) =
            (Vec::new(), Vec::<Crowd>::new(), HashMap::new());
        let members = |places: Range<usize>| {
            let origin = seeds[places.start].before;
            seeds[places].iter().map(move |seed| (seed.needle, seed.before.wrapping_sub(origin)))
        };
        for places in groups {
            let hash =
                members(places.clone()).fold(0, |hash, (a, b)| mix(mix(hash, a as u64), b as u64));
            let is_same = |&number: &usize| {
                members(crowds[number].places.clone()).eq(members(places.clone()))
            };
            let number = by_hash.get(&hash).copied().filter(is_same).unwrap_or(crowds.len());
            memory::reserve(&mut firsts, 1)?;
            firsts.push((places.start, number));
            if number == crowds.len() {
                memory::reserve(&mut crowds, 1)?;
                crowds.push(Crowd { places, pieces: OnceLock::new(), panel: OnceLock::new() });
                by_hash.insert(hash, number);
            }
        }
        Ok(Self { firsts, crowds })
    }

    /// The crowd of the seed whose first place is `first`.
    pub(super) fn at(&self, first: usize) -> &Crowd {
        &self.crowds[self.firsts[self.firsts.partition_point(|at| at.0 < first)].1]
    }
}

/// Consecutive pieces of the needles of a crowd, one more than the mismatches.
pub(super) struct Pieces {
    /// Where they start, counted from [`REACH`] cells before the seed.
    start: usize,
    len: usize,
    count: usize,
    /// The number of each seed of the crowd, by each of its pieces.
    table: Table,
}

impl Pieces {
    /// `None` if a panel is faster.
    pub(super) fn new<R: Rule>(
        seeds: &[Seed],
        needles: &[Needle<R::Code>],
        count: usize,
    ) -> Result<Option<Self>, Error> {
        let from = |seed: &Seed, column: usize| {
            needles[seed.needle].codes.get((seed.before + column).checked_sub(REACH)?..)
        };
        // All needles have a letter in such a column, and not nearly all the same.
        let is_telling = |column| {
            let letter = |seed| from(seed, column)?.first().filter(|&&code| R::is_definite(code));
            let middle = letter(&seeds[seeds.len() / 2]);
            seeds.iter().all(|seed| letter(seed).is_some())
                && 8 * seeds.iter().filter(|seed| letter(seed) != middle).count() > seeds.len()
        };
        if seeds.len() < 2 * NEEDLES_PER_LOOK {
            return Ok(None);
        }
        let (mut best, mut run) = (0..0, 0);
        for column in 0..2 * REACH {
            run = if is_telling(column) { run + 1 } else { 0 };
            best = if run > best.len() { column + 1 - run..column + 1 } else { best };
        }
        let len = (best.len() / count).min(ShortKeys::<R::Code>::MAX_LEN);
        if len == 0 {
            return Ok(None);
        }
        let (packing, mut entries) =
            (Packing::new(seeds.len()), memory::with_capacity(seeds.len() * count)?);
        for (number, seed) in seeds.iter().enumerate() {
            let codes = from(seed, best.start).unwrap_or_default();
            entries.extend(
                (0..count).map(|piece| packing.entry(hash::<R>(codes, piece, len), number)),
            );
        }
        let table = Table::new(packing, entries, 1)?;
        // The looks that an occurrence of one of the needles takes.
        let looks = table
            .larger_groups(0)
            .map(|group| group.len() as f64 * group.len() as f64)
            .sum::<f64>()
            / seeds.len() as f64;
        let pays_off = looks <= (count + seeds.len() / NEEDLES_PER_LOOK) as f64;
        Ok(pays_off.then_some(Self { start: best.start, len, count, table }))
    }

    /// The numbers of the seeds that may be part of a hit at `position`; `None` if the text has a
    /// hole or a code in the way.
    pub(super) fn find<R: Rule>(
        &self,
        text: &[R::Code],
        position: usize,
    ) -> Option<impl Iterator<Item = usize>> {
        let cells = text.get((position + self.start).checked_sub(REACH)?..)?;
        let is_definite =
            cells.get(..self.count * self.len)?.iter().all(|&cell| R::is_definite(cell));
        let places =
            (0..self.count).flat_map(|piece| self.table.find(hash::<R>(cells, piece, self.len)));
        is_definite.then(|| places.map(|place| self.table.value(place)))
    }
}

fn hash<R: Rule>(cells: &[R::Code], piece: usize, len: usize) -> u64 {
    mix(ShortKeys::new(len).hash(cells, piece * len), piece as u64)
}
