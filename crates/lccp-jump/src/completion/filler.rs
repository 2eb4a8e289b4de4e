//! Filling one chunk.
//!
//! At an open hole, the filler looks for the longest match that passes through it and has a letter
//! there. It copies that source into all the holes of the match, on both sides, and goes on to the
//! next hole that is still open. The searches are held to O(1) work for each cell passed and each
//! hole filled.

use std::ops::Range;

use lccp_core::{Cell, Error, memory};
use lccp_kernels::bits::{WIDTH, any, count_holes};

use super::{
    Completion,
    diagonal::Diagonal,
    scale::Scale,
    seeds::{BATCH, Lookup, Seeds},
};

/// Every offset up to this is tried: dense holes can leave a periodic word no seed.
const SMALL_OFFSETS: isize = 32;
/// How many offsets that matched well are remembered.
const RECENT: usize = 8;
/// How many of the longest matches of a search are composed with its best.
const COMPOSED: usize = 4;
/// How many seeds a search follows.
const SEEDS: usize = 16;

/// Work is counted in about nanoseconds. Each cell passed allows one, and these are the prices.
const LOOKUP_WORK: usize = 8;
const CANDIDATE_WORK: usize = 64;
const TRIM_WORK: usize = 128;
const CELLS_PER_WORK: usize = 32;
/// What is allowed for each hole that is filled from a long match.
const REWARD: usize = 64;

pub(super) struct Filler<'a, C> {
    text: &'a Completion<'a, C>,
    seeds: &'a Seeds,
    scale: Scale,
    chunk: Range<usize>,
    /// The chunk and its margins, which start at `start` of the word.
    view: Vec<C>,
    start: usize,
    /// The latest first.
    recent: Vec<isize>,
    /// The offsets that the search under way has tried.
    tried: Vec<isize>,
    work: usize,
    allowed: usize,
}

/// A stretch that is compatible with the one `offset` away.
#[derive(Default)]
struct Match {
    offset: isize,
    range: Range<usize>,
}

/// The search for a source of one hole.
struct Search {
    hole: usize,
    best: Match,
    /// The lengths and the offsets of the longest few matches, the longest first.
    longest: Vec<(usize, isize)>,
}

impl Search {
    /// A match that misses the hole may still fill others.
    fn score(&self, found: &Match) -> (bool, usize) {
        (found.range.contains(&self.hole), found.range.len())
    }
}

impl<'a, C: Cell> Filler<'a, C> {
    pub(super) fn new(
        text: &'a Completion<'a, C>,
        seeds: &'a Seeds,
        scale: Scale,
        chunk: Range<usize>,
    ) -> Result<Self, Error> {
        let start = chunk.start.saturating_sub(scale.margin);
        let mut view = memory::zeroed(text.len().min(chunk.end + scale.margin) - start)?;
        text.copy_to(start, &mut view);
        // The first searches have no recent offsets to go by, and so get more.
        let (recent, tried, allowed) = (Vec::new(), Vec::new(), (scale.chunk / 2).max(1 << 14));
        Ok(Self { text, seeds, scale, chunk, view, start, recent, tried, work: 0, allowed })
    }

    /// The cells of the chunk, with as many holes filled as can be.
    pub(super) fn fill(&mut self) -> &[C] {
        let mut from = self.chunk.start;
        while let Some(hole) = self.find::<true>(from..self.chunk.end) {
            let letter = self.find::<false>(hole..self.end()).unwrap_or(self.end());
            let best = self.search(hole..letter);
            let best = self.widened(best);
            self.copy(&best);
            from = if best.range.contains(&hole) { hole + 1 } else { letter.max(best.range.start) };
            // Holes are passed over until the work is allowed for. A later match may reach back.
            from = from.max(self.chunk.start + self.work.saturating_sub(self.allowed));
        }
        &self.view[self.chunk.start - self.start..][..self.chunk.len()]
    }

    fn end(&self) -> usize {
        self.start + self.view.len()
    }

    /// The first position in `range` that has a hole, or that has a letter.
    fn find<const HOLE: bool>(&self, range: Range<usize>) -> Option<usize> {
        let cells = self.view.get(range.start - self.start..range.end - self.start)?;
        let is_wanted = |cell: C| (cell == C::HOLE) == HOLE;
        let groups = cells.as_chunks::<WIDTH>().0.iter();
        let passed = WIDTH * groups.take_while(|&group| !any(group, is_wanted)).count();
        Some(range.start + passed + cells[passed..].iter().position(|&cell| is_wanted(cell))?)
    }

    fn search(&mut self, block: Range<usize>) -> Match {
        let mut search = Search { hole: block.start, best: Match::default(), longest: Vec::new() };
        self.tried.clear();
        let at_hole = |offset| (block.start, offset);
        self.try_all(&mut search, self.recent.clone().into_iter().map(at_hole));
        // With little work to spare, a recent offset that passes through the hole will do.
        if !self.may_go_on(&search) && search.best.range.contains(&search.hole) {
            return search.best;
        }
        for offset in 1..=SMALL_OFFSETS {
            // Few of these match at all, and a look at some cells costs much less than a candidate.
            let at = block.end - self.start;
            let near = self.view.get(at..at + 8).zip(self.view.get(at.wrapping_sub(offset as _)..));
            if near.is_some_and(|(own, other)| own.iter().zip(other).all(|(a, &b)| a.compatible(b)))
            {
                self.try_one(&mut search, block.start, -offset);
            }
        }
        self.work += 4 * SMALL_OFFSETS as usize;
        self.try_seeds(&mut search, block.end);
        // Two offsets that both repeat a stretch compose, and the result often lasts longer.
        let mut composed = Vec::new();
        while search.longest != composed && self.may_go_on(&search) && !self.is_settled(&search) {
            composed.clone_from(&search.longest);
            let best = composed[0].1;
            let others = composed.iter().map(|&(_, offset)| offset).chain(self.recent.clone());
            let sums = others.flat_map(|other| [best + other, best - other]);
            self.try_all(&mut search, sums.flat_map(|sum| [sum, -sum]).map(at_hole));
        }
        search.best
    }

    fn may_go_on(&self, search: &Search) -> bool {
        self.work < self.allowed + (search.hole - self.chunk.start) / 2
    }

    /// Whether the best match leaves nothing to wish for.
    fn is_settled(&self, search: &Search) -> bool {
        let Range { start, end } = search.best.range;
        let Scale { margin, stride, .. } = self.scale;
        search.best.range.contains(&search.hole)
            && start <= self.start.max(search.hole.saturating_sub(margin / 4)) + stride
            && end + stride >= self.end().min(search.hole + 2 * margin)
    }

    /// Looks up the windows from `from` on. One in a stride is a seed, so it takes several strides'
    /// worth of them.
    fn try_seeds(&mut self, search: &mut Search, mut from: usize) {
        let (mut looked_up, enough) = (0, self.tried.len() + SEEDS);
        while looked_up < 2 * self.seeds.stride
            && self.tried.len() < enough
            && !self.is_settled(search)
        {
            let (mut lookups, mut count) = ([Lookup::default(); BATCH], 0);
            let windows = self.seeds.windows(&self.view[from - self.start..], from);
            lookups
                .iter_mut()
                .zip(windows)
                .for_each(|(slot, lookup)| (*slot, count) = (lookup, count + 1));
            let next = if count == BATCH { lookups[BATCH - 1].position + 1 } else { self.end() };
            self.work += count * LOOKUP_WORK + (next - from);
            let seeds = self.seeds;
            let found = lookups[..count].iter().filter_map(|&lookup| {
                Some((lookup.position, seeds.find(lookup)? as isize - lookup.position as isize))
            });
            self.try_all(search, found);
            (from, looked_up) = (next, if count == BATCH { looked_up + BATCH } else { usize::MAX });
        }
    }

    /// Each candidate is a position at which a match may lie, and its offset.
    fn try_all(
        &mut self,
        search: &mut Search,
        candidates: impl Iterator<Item = (usize, isize)> + Clone,
    ) {
        for (_, offset) in candidates.clone() {
            memory::prefetch(self.text.cells, search.hole.wrapping_add_signed(offset));
        }
        candidates.for_each(|(position, offset)| self.try_one(search, position, offset));
    }

    fn try_one(&mut self, search: &mut Search, position: usize, offset: isize) {
        if self.is_settled(search) || self.tried.contains(&offset) {
            return;
        }
        self.tried.push(offset);
        self.work += CANDIDATE_WORK;
        let source = search.hole.wrapping_add_signed(offset);
        let in_view = self.view.get(source.wrapping_sub(self.start)).copied();
        if in_view.or_else(|| self.text.get(source)).is_none_or(|cell| cell == C::HOLE) {
            return;
        }
        let reach = self.scale.margin;
        let found =
            self.follow(offset, position, search.hole.saturating_sub(reach)..position + 2 * reach);
        let place = search.longest.partition_point(|&(len, _)| len >= found.range.len());
        if !found.range.is_empty() {
            search.longest.insert(place, (found.range.len(), offset));
            search.longest.truncate(COMPOSED);
        }
        if search.score(&found) > search.score(&search.best) {
            search.best = found;
            self.recent.retain(|&other| other != offset);
            self.recent.insert(0, offset);
            self.recent.truncate(RECENT);
        }
    }

    /// The match around `position`, without its ends.
    fn follow(&mut self, offset: isize, position: usize, within: Range<usize>) -> Match {
        let diagonal = Diagonal::new(self.text.cells, &self.view, self.start, offset);
        let range = diagonal.extend(self.text.kernel, position, within);
        self.work += range.len() / CELLS_PER_WORK;
        if range.len() <= 2 * self.scale.evidence {
            return Match::default();
        }
        self.work += TRIM_WORK;
        diagonal
            .trim(range, self.scale.evidence)
            .map_or_else(Match::default, |range| Match { offset, range })
    }

    /// A search follows a match only so far.
    fn widened(&mut self, found: Match) -> Match {
        if found.range.len() < self.scale.margin / 2 {
            return found;
        }
        self.follow(found.offset, found.range.start, self.start..self.end())
    }

    /// Fills the holes of a match from its source. It goes from left to right, so that a short
    /// offset repeats through a long block.
    fn copy(&mut self, found: &Match) {
        const STEP: usize = 256;
        let (mut buffer, mut filled) = ([C::HOLE; STEP], 0);
        for start in found.range.clone().step_by(STEP) {
            let own = start - self.start..found.range.end.min(start + STEP) - self.start;
            let (open, len) = (count_holes(&self.view[own.clone()]), own.len());
            if open == 0 {
                continue;
            }
            let source = start.wrapping_add_signed(found.offset);
            let in_view = source.checked_sub(self.start).filter(|at| at + len <= self.view.len());
            match in_view {
                Some(at) if found.offset.unsigned_abs() < len => {
                    for (to, from) in own.clone().zip(at..) {
                        self.view[to] = or_else(self.view[to], self.view[from]);
                    }
                }
                Some(at) => {
                    buffer[..len].copy_from_slice(&self.view[at..][..len]);
                    fill_from(&mut self.view[own.clone()], &buffer);
                }
                None => {
                    let source = self.text.read(source..source + len, &mut buffer);
                    fill_from(&mut self.view[own.clone()], source);
                }
            }
            filled += open - count_holes(&self.view[own]);
            self.work += len / 2;
        }
        self.work += found.range.len() / CELLS_PER_WORK;
        if found.range.len() >= 2 * self.scale.stride {
            self.allowed += filled * REWARD;
        }
    }
}

#[inline(always)]
fn or_else<C: Cell>(cell: C, fill: C) -> C {
    std::hint::select_unpredictable(cell == C::HOLE, fill, cell)
}

fn fill_from<C: Cell>(cells: &mut [C], source: &[C]) {
    cells.iter_mut().zip(source).for_each(|(cell, &fill)| *cell = or_else(*cell, fill));
}
