//! Many needles against one place of the text, a bit for each.
//!
//! The needles are aligned at their seeds. Each column has a row of bits for each letter: the needles
//! that have another letter there. So one operation compares a cell of the text with 256 needles, and a
//! hole costs nothing. A bit matrix is a filter: it takes ambiguity codes for holes, and sees only so far.

use std::{array, ops::Range, sync::OnceLock};

use lccp_core::{Cell, Error, memory};
use lccp_kernels::{Kernel, vectorized};

use super::{
    coding::Rule,
    needle::{Needle, Seed},
};
use crate::collect::collect;

/// A bit for each needle of a block.
type Bits = [u64; 4];
const BLOCK: usize = 8 * size_of::<Bits>();

/// The most columns on either side of a seed, shared among the seeds of a needle.
const REACH: usize = 4096;

/// With more mismatches than this, only the seed's own columns are compared.
const MAX_LIMIT: usize = 31;

/// So many letters for each seed of a needle rule out nearly all needles that do not occur.
const FIRST_LETTERS: usize = 16;

/// The row of each code. Letters share rows if there are many.
pub(super) struct Rows {
    of_code: Vec<u8>,
    /// With the last, which is for the letters that no needle has.
    count: usize,
}

impl Rows {
    pub(super) fn new<C: Cell>(letters: &[C], code_count: usize) -> Result<Self, Error> {
        let last = letters.len().min(31);
        let mut of_code = collect((0..code_count).map(|_| last as u8))?;
        for (number, &letter) in letters.iter().enumerate() {
            of_code[letter.into() as usize] = (number % last) as u8;
        }
        Ok(Self { of_code, count: last + 1 })
    }

    #[inline(always)]
    fn of<C: Cell>(&self, code: C) -> usize {
        self.of_code[code.into() as usize].into()
    }
}

/// Where a hit around some position may lie.
pub(super) struct Surroundings {
    pub(super) record: Range<usize>,
    /// A hit within this is not wanted.
    pub(super) hole_block: Range<usize>,
}

/// The least and the most cells that some needles have before their seeds, and from there on.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) least: (usize, usize),
    pub(super) most: (usize, usize),
}

impl Extent {
    pub(super) fn of(seeds: &[Seed]) -> Self {
        let none = Self { least: (usize::MAX, usize::MAX), most: (0, 0) };
        seeds.iter().fold(none, |Self { least, most }, seed| Self {
            least: (least.0.min(seed.before), least.1.min(seed.after)),
            most: (most.0.max(seed.before), most.1.max(seed.after)),
        })
    }

    /// Whether any of them may fit the record, and leave the block of holes, with its seed at `position`.
    #[inline(always)]
    pub(super) fn may_hit(
        self,
        position: usize,
        Surroundings { record, hole_block }: &Surroundings,
    ) -> bool {
        self.least.0 <= position - record.start
            && self.least.1 <= record.end - position
            && (position.saturating_sub(self.most.0).max(record.start) < hole_block.start
                || record.end.min(position + self.most.1) > hole_block.end)
    }
}

struct Block {
    extent: Extent,
    members: Bits,
    columns: Range<usize>,
    /// By column and then by row.
    conflicts: Vec<Bits>,
}

/// Made at its first use, which most searches do not have.
pub(super) type LazyMatrix = OnceLock<Result<BitMatrix, Error>>;

pub(super) struct BitMatrix {
    /// In order of their extents, so that those of a block have like ones.
    seeds: Vec<Seed>,
    blocks: Vec<Block>,
    /// The column at which the seeds start.
    origin: usize,
    /// The columns from there on that allow no mismatch, and the mismatches allowed in the others.
    exact: usize,
    limit: usize,
    /// The other columns, those in which the needles differ first.
    order: Vec<usize>,
}

impl BitMatrix {
    pub(super) fn new<R: Rule>(
        seeds: &[Seed],
        needles: &[Needle<R::Code>],
        rows: &Rows,
        exact: usize,
        limit: usize,
    ) -> Result<Self, Error> {
        let seeds = by_extent(seeds)?;
        let reach = if limit > MAX_LIMIT { 0 } else { REACH / (limit + 1) };
        let columns_of = |(before, after): (usize, usize)| {
            reach - before.min(reach)..reach + after.min(exact + reach)
        };
        let all = columns_of(Extent::of(&seeds).most);
        let mut blocks = memory::with_capacity(seeds.len().div_ceil(BLOCK))?;
        // For each column, a bit for each row that some needle has there.
        let mut used = vec![0u32; all.len()];
        for seeds in seeds.chunks(BLOCK) {
            let extent = Extent::of(seeds);
            let mut members = Bits::default();
            let columns = columns_of(extent.most);
            let mut conflicts: Vec<Bits> = memory::zeroed(columns.len() * rows.count)?;
            for (at, seed) in seeds.iter().enumerate() {
                let own = columns_of((seed.before, seed.after));
                let word = at / 64;
                let bit = 1 << (at % 64);
                let codes =
                    &needles[seed.needle].codes[seed.before + own.start - reach..][..own.len()];
                members[word] |= bit;
                for (column, &code) in (own.start - columns.start..).zip(codes) {
                    if R::is_definite(code) {
                        conflicts[column * rows.count + rows.of(code)][word] |= bit;
                    }
                }
            }
            for (column, used) in
                conflicts.chunks_mut(rows.count).zip(&mut used[columns.start - all.start..])
            {
                let letters =
                    column.iter().fold(Bits::default(), |all, row| each(all, *row, |a, b| a | b));
                for (number, row) in column.iter_mut().enumerate() {
                    *used |= u32::from(*row != Bits::default()) << number;
                    *row = each(letters, *row, |letters, own| letters & !own);
                }
            }
            blocks.push(Block { extent, members, columns, conflicts });
        }
        let order = column_order(all, reach..reach + exact, &used);
        Ok(Self { seeds, blocks, origin: reach, exact, limit: limit.min(MAX_LIMIT), order })
    }

    /// Calls `check` with each seed that may be part of a hit at `position`. `columns` is a buffer.
    #[expect(clippy::too_many_arguments)]
    pub(super) fn find<R: Rule, E>(
        &self,
        kernel: Kernel,
        text: &[R::Code],
        position: usize,
        around: &Surroundings,
        rows: &Rows,
        columns: &mut Vec<(usize, usize)>,
        mut check: impl FnMut(&Seed) -> Result<(), E>,
    ) -> Result<(), E> {
        let letter_in = |column: usize| {
            let at = (position + column).wrapping_sub(self.origin);
            let &cell = text.get(at).filter(|&&cell| R::is_definite(cell))?;
            Some((column, rows.of(cell)))
        };
        columns.clear();
        columns.extend((self.origin..self.origin + self.exact).filter_map(letter_in));
        let exact = columns.len();
        let mut others = self.order.iter().copied().filter_map(letter_in);
        let mut rest = 0;
        columns.extend(others.by_ref().take(FIRST_LETTERS * (self.limit + 1)));
        while let Some((number, alive)) = vectorized!(kernel, || {
            self.next_block(rest, position, around, columns.split_at(exact), rows.count)
        }) {
            // The other columns are gathered only once some needles have passed the first.
            if let Some(next) = others.next() {
                columns.push(next);
                columns.extend(others.by_ref());
                rest = number;
                continue;
            }
            for (seeds, mut word) in self.seeds[number * BLOCK..].chunks(64).zip(alive) {
                while word != 0 {
                    check(&seeds[word.trailing_zeros() as usize])?;
                    word &= word - 1;
                }
            }
            rest = number + 1;
        }
        Ok(())
    }

    /// The first block from `first` on in which some needles pass, and those needles.
    #[inline(always)]
    fn next_block(
        &self,
        first: usize,
        position: usize,
        around: &Surroundings,
        columns: (Columns, Columns),
        rows: usize,
    ) -> Option<(usize, Bits)> {
        let mut spare = [Bits::default(); MAX_LIMIT + 1];
        for (number, block) in (first..).zip(&self.blocks[first..]) {
            if block.extent.may_hit(position, around) {
                let alive = match self.limit {
                    0 => block.passing(columns, rows, &mut [Bits::default(); 1]),
                    1 => block.passing(columns, rows, &mut [Bits::default(); 2]),
                    2 => block.passing(columns, rows, &mut [Bits::default(); 3]),
                    limit => block.passing(columns, rows, &mut spare[..=limit]),
                };
                if alive != Bits::default() {
                    return Some((number, alive));
                }
            }
        }
        None
    }
}

/// This and the next function are not generic, so that their sorts are compiled once.
fn by_extent(seeds: &[Seed]) -> Result<Vec<Seed>, Error> {
    let mut seeds = collect(seeds.iter().copied())?;
    seeds.sort_unstable_by_key(|seed| (seed.before + seed.after, seed.before, seed.needle));
    Ok(seeds)
}

/// The columns of `all` outside `exact`. Those with several `used` rows come first, the nearest first.
fn column_order(all: Range<usize>, exact: Range<usize>, used: &[u32]) -> Vec<usize> {
    let mut order: Vec<_> = all.clone().filter(|column| !exact.contains(column)).collect();
    order.sort_by_key(|&column| {
        (used[column - all.start].count_ones() < 2, column.abs_diff(exact.start))
    });
    order
}

/// Columns, each with the row of the text's letter.
type Columns<'a> = &'a [(usize, usize)];

impl Block {
    /// The needles that match in the `exact` columns, and may have few enough mismatches in the
    /// `others`. `within` is room for those with at most 0, 1, … mismatches so far, up to the limit.
    #[inline(always)]
    fn passing(
        &self,
        (exact, others): (Columns, Columns),
        rows: usize,
        within: &mut [Bits],
    ) -> Bits {
        let conflicts = |&(column, row): &(usize, usize)| {
            let at = column.wrapping_sub(self.columns.start).wrapping_mul(rows).wrapping_add(row);
            self.conflicts.get(at).copied().unwrap_or_default()
        };
        let without =
            |alive, conflicts| each(alive, conflicts, |alive, conflicts| alive & !conflicts);
        let mut alive = self.members;
        let limit = within.len() - 1;
        for column in exact {
            alive = without(alive, conflicts(column));
        }
        within.fill(alive);
        for group in others.chunks(4) {
            if within[limit].iter().fold(0, |any, word| any | word) == 0 {
                break;
            }
            for column in group {
                let conflicts = conflicts(column);
                for count in (1..=limit).rev() {
                    within[count] =
                        each(without(within[count], conflicts), within[count - 1], |a, b| a | b);
                }
                within[0] = without(within[0], conflicts);
            }
        }
        within[limit]
    }
}

#[inline(always)]
fn each(a: Bits, b: Bits, combine: impl Fn(u64, u64) -> u64) -> Bits {
    array::from_fn(|word| combine(a[word], b[word]))
}
