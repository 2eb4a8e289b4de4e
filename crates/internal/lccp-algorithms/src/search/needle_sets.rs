//! Many needles with the same seed, as when mismatches leave a seed nowhere but in an adapter.
//!
//! The seed says where the needles would lie. So the argument of the seeds applies again, to the
//! cells in which the needles differ, and there even short pieces name few of them.

use std::{collections::HashMap, ops::Range, sync::OnceLock};

use lccp_core::{Error, memory};

use super::{
    bit_matrix::LazyMatrix,
    coding::Rule,
    needle::{Needle, Seed},
};
use crate::{
    collect::push,
    seeding::{Packing, ShortKeys, Table, mix},
};

/// How far from the seed the pieces may lie.
const REACH: usize = 256;

/// A bit matrix takes about as long as a check for so many of its needles.
const NEEDLES_PER_CHECK: usize = 256;

/// For each seed that many needles share, the set of those needles.
pub(super) struct NeedleSets {
    /// The first place of each seed that many needles share, and the number of their set.
    firsts: Vec<(usize, usize)>,
    sets: Vec<NeedleSet>,
}

/// Needles at fixed distances from each other. Several seeds may have the same set.
pub(super) struct NeedleSet {
    /// The places of one of those seeds.
    pub(super) places: Range<usize>,
    pub(super) pieces: OnceLock<Result<Option<SecondarySeeds>, Error>>,
    pub(super) matrix: LazyMatrix,
}

impl NeedleSets {
    /// `groups` are the places in `seeds` of each seed that many needles share.
    pub(super) fn new(
        seeds: &[Seed],
        groups: impl Iterator<Item = Range<usize>>,
    ) -> Result<Self, Error> {
        let mut firsts = Vec::new();
        let mut sets = Vec::<NeedleSet>::new();
        let mut by_hash = HashMap::new();
        let members = |places: Range<usize>| {
            let origin = seeds[places.start].before;
            seeds[places].iter().map(move |seed| (seed.needle, seed.before.wrapping_sub(origin)))
        };
        for places in groups {
            let hash =
                members(places.clone()).fold(0, |hash, (a, b)| mix(mix(hash, a as u64), b as u64));
            let is_same =
                |&number: &usize| members(sets[number].places.clone()).eq(members(places.clone()));
            let number = by_hash.get(&hash).copied().filter(is_same).unwrap_or(sets.len());
            push(&mut firsts, (places.start, number))?;
            if number == sets.len() {
                push(
                    &mut sets,
                    NeedleSet { places, pieces: OnceLock::new(), matrix: OnceLock::new() },
                )?;
                by_hash.insert(hash, number);
            }
        }
        Ok(Self { firsts, sets })
    }

    /// The set of the seed whose first place is `first`.
    pub(super) fn at(&self, first: usize) -> &NeedleSet {
        &self.sets[self.firsts[self.firsts.partition_point(|at| at.0 < first)].1]
    }
}

/// Consecutive pieces of the needles of a set, one more than the mismatches.
pub(super) struct SecondarySeeds {
    /// Where they start, counted from [`REACH`] cells before the seed.
    start: usize,
    len: usize,
    count: usize,
    /// The number of each seed of the set, by each of its pieces.
    table: Table,
}

impl SecondarySeeds {
    /// `None` if a bit matrix is faster.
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
        if seeds.len() < 2 * NEEDLES_PER_CHECK {
            return Ok(None);
        }
        let mut best = 0..0;
        let mut run = 0;
        for column in 0..2 * REACH {
            run = if is_telling(column) { run + 1 } else { 0 };
            best = if run > best.len() { column + 1 - run..column + 1 } else { best };
        }
        let len = (best.len() / count).min(ShortKeys::<R::Code>::MAX_LEN);
        if len == 0 {
            return Ok(None);
        }
        let packing = Packing::new(seeds.len());
        let mut entries = memory::with_capacity(seeds.len() * count)?;
        for (number, seed) in seeds.iter().enumerate() {
            let codes = from(seed, best.start).unwrap_or_default();
            entries.extend(
                (0..count).map(|piece| packing.entry(hash::<R>(codes, piece, len), number)),
            );
        }
        let table = Table::new(packing, entries, 1)?;
        // The checks that an occurrence of one of the needles takes.
        let checks = table
            .larger_groups(0)
            .map(|group| group.len() as f64 * group.len() as f64)
            .sum::<f64>()
            / seeds.len() as f64;
        let pays_off = checks <= (count + seeds.len() / NEEDLES_PER_CHECK) as f64;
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
