//! The search for the longest match through one hole.

use std::ops::Range;

use lccp_core::Cell;
use lccp_kernels::Symbols;

use super::{
    scale::Scale,
    seeds::{BATCH, Lookup, Seeds},
    view::{Match, View},
};

/// Every offset up to this is tried: dense holes can leave a periodic word no seed.
const SMALL_OFFSETS: usize = 32;
/// How many offsets that matched well are remembered.
const RECENT: usize = 8;
/// How many seeds a search follows.
const SEEDS: usize = 16;
/// How many of the longest matches are composed. One of each two is from the first half of them.
const COMPOSED: usize = 6;
/// After so many searches in which composing found nothing, only one in as many tries it.
const PATIENCE: usize = 4;

const LOOKUP_WORK: usize = 8;
const CANDIDATE_WORK: usize = 64;
const TRIM_WORK: usize = 128;
const CELLS_PER_WORK: usize = 32;

/// What the searches of a chunk pass on.
#[derive(Default)]
pub(super) struct History {
    /// Offsets that matched well, the latest first.
    recent: Vec<isize>,
    /// The searches since composing last found a longer match.
    since_composed: usize,
}

pub(super) struct Search<'a, S: Symbols> {
    view: &'a View<'a, S>,
    seeds: &'a Seeds,
    scale: Scale,
    history: &'a mut History,
    /// From the hole to the next letter.
    block: Range<usize>,
    best: Match,
    /// The lengths and the offsets of the longest few matches, the longest first.
    longest: Vec<(usize, isize)>,
    tried: Vec<isize>,
    work: usize,
}

impl<'a, S: Symbols> Search<'a, S> {
    pub(super) fn new(
        view: &'a View<'a, S>,
        seeds: &'a Seeds,
        scale: Scale,
        history: &'a mut History,
        block: Range<usize>,
    ) -> Self {
        let (best, longest, tried) = (Match::default(), Vec::new(), Vec::with_capacity(4 * SEEDS));
        Self { view, seeds, scale, history, block, best, longest, tried, work: 0 }
    }

    /// The best match, which may be empty, and the work that it took. Past `spare` work, any match
    /// through the hole will do.
    pub(super) fn run(mut self, spare: usize) -> (Match, usize) {
        self.try_offsets(self.history.recent.clone().into_iter());
        if self.work < spare || !self.best.range.contains(&self.block.start) {
            self.try_small_offsets();
            self.try_seeds();
            self.compose(spare);
        }
        // Candidates were followed only so far.
        if self.best.range.len() >= self.scale.margin / 2 {
            self.best =
                self.follow(self.best.offset, self.best.range.start, self.view.range.clone()).0;
        }
        (self.best, self.work)
    }

    /// Whether the best match leaves nothing to wish for.
    fn is_settled(&self) -> bool {
        let (hole, found, Scale { margin, stride, .. }) =
            (self.block.start, &self.best.range, self.scale);
        found.contains(&hole)
            && found.start <= self.view.range.start.max(hole.saturating_sub(margin / 4)) + stride
            && found.end + stride >= self.view.range.end.min(hole + 2 * margin)
    }

    fn try_small_offsets(&mut self) {
        let (view, letter) = (self.view, self.block.end);
        // Few of these match at all, and comparing some cells costs much less than a candidate.
        let starts_well = |&offset: &usize| {
            let pair = view
                .from(letter)
                .first_chunk::<8>()
                .zip(view.from(letter.wrapping_sub(offset)).first_chunk::<8>());
            pair.is_some_and(|(own, other)| {
                own.iter().zip(other).fold(true, |all, (a, &b)| all & a.compatible(b))
            })
        };
        for offset in (1..=SMALL_OFFSETS).filter(starts_well) {
            self.try_one(self.block.start, -(offset as isize));
        }
        self.work += 4 * SMALL_OFFSETS;
    }

    /// Looks up the windows after the block. One in a stride is a seed, so it takes strides of them.
    fn try_seeds(&mut self) {
        let (seeds, enough, mut from) = (self.seeds, self.tried.len() + SEEDS, self.block.end);
        for _ in 0..(2 * seeds.stride).div_ceil(BATCH) {
            if from == self.view.range.end || self.tried.len() >= enough || self.is_settled() {
                break;
            }
            let (mut lookups, mut count) = ([Lookup::default(); BATCH], 0);
            for lookup in seeds.windows(self.view.from(from), from).take(BATCH) {
                (lookups[count], count) = (lookup, count + 1);
            }
            let next =
                if count == BATCH { lookups[BATCH - 1].position + 1 } else { self.view.range.end };
            (self.work, from) = (self.work + count * LOOKUP_WORK + (next - from), next);
            self.try_all(lookups[..count].iter().filter_map(|&lookup| {
                Some((lookup.position, seeds.find(lookup)? as isize - lookup.position as isize))
            }));
        }
    }

    /// Two offsets that both repeat a stretch compose. In words such as Fibonacci's, where a seed
    /// seldom starts a long match, the result often lasts longer.
    fn compose(&mut self, spare: usize) {
        let since = self.history.since_composed;
        self.history.since_composed += 1;
        if since >= PATIENCE && !since.is_multiple_of(PATIENCE * PATIENCE) {
            return;
        }
        let (mut composed, before) = (Vec::new(), self.best.range.len());
        while self.longest != composed && self.work < spare && !self.is_settled() {
            composed.clone_from(&self.longest);
            let own = composed.iter().map(|&(_, offset)| offset);
            let others: Vec<isize> =
                own.clone().chain(self.history.recent.iter().copied()).collect();
            let sums = own
                .take(COMPOSED / 2)
                .flat_map(|a| others.iter().flat_map(move |b| [a + b, a - b]));
            self.try_offsets(sums.flat_map(|sum| [sum, -sum]));
        }
        if composed.is_empty() {
            self.history.since_composed = since;
        } else if self.best.range.len() > before {
            self.history.since_composed = 0;
        }
    }

    fn try_offsets(&mut self, offsets: impl Iterator<Item = isize> + Clone) {
        let hole = self.block.start;
        self.try_all(offsets.map(|offset| (hole, offset)));
    }

    /// Each candidate is a position at which a match may lie, and its offset.
    fn try_all(&mut self, candidates: impl Iterator<Item = (usize, isize)> + Clone) {
        for (_, offset) in candidates.clone() {
            self.view.text.cells.prefetch(self.block.start.wrapping_add_signed(offset));
        }
        candidates.for_each(|(position, offset)| self.try_one(position, offset));
    }

    fn try_one(&mut self, position: usize, offset: isize) {
        let hole = self.block.start;
        if offset == 0 || self.is_settled() || self.tried.contains(&offset) {
            return;
        }
        self.tried.push(offset);
        self.work += CANDIDATE_WORK;
        if !self.view.has_letter(hole.wrapping_add_signed(offset)) {
            return;
        }
        // A match that misses the hole is followed only where seeds are so rare that its own holes
        // may find none. Elsewhere, a comparison near the hole tells whether it does.
        let (near, far) = (2 * self.scale.stride, self.scale.margin);
        let near = hole.saturating_sub(near)..self.block.end + near;
        let is_rare = position >= near.end;
        let (mut found, is_cut) =
            if is_rare { (Match::default(), true) } else { self.follow(offset, position, near) };
        if is_cut && (found.range.is_empty() || found.range.contains(&hole)) {
            found = self.follow(offset, position, hole.saturating_sub(far)..position + 2 * far).0;
        }
        self.note(&found);
        let score = |found: &Match| (found.range.contains(&hole), found.range.len());
        if (is_rare || score(&found).0) && score(&found) > score(&self.best) {
            self.best = found;
            let recent = &mut self.history.recent;
            recent.retain(|&other| other != offset);
            recent.insert(0, offset);
            recent.truncate(RECENT);
        }
    }

    /// The match around `position` without its ends, and whether `within` has cut it short.
    fn follow(&mut self, offset: isize, position: usize, within: Range<usize>) -> (Match, bool) {
        let diagonal = self.view.diagonal(offset);
        let range = diagonal.extend(self.view.text.kernel, position, within.clone());
        let is_cut = range.start == within.start || range.end == within.end;
        self.work += range.len() / CELLS_PER_WORK;
        if range.len() <= 2 * self.scale.evidence {
            return (Match::default(), is_cut);
        }
        self.work += TRIM_WORK;
        // In `a?a?…` a short offset sets every letter beside a hole. Its length is all the evidence.
        let is_periodic = offset.unsigned_abs() <= SMALL_OFFSETS
            && range.len() >= self.block.len() + self.scale.margin / 8;
        let trimmed = diagonal.trim(range.clone(), self.scale.evidence);
        let range = trimmed.or(is_periodic.then_some(range)).unwrap_or_default();
        (Match { offset, range }, is_cut)
    }

    /// Keeps the match among the longest, unless a fraction of its offset does about as well: the
    /// multiples of one offset compose to nothing new.
    fn note(&mut self, found: &Match) {
        let new = (found.range.len(), found.offset);
        let outdoes = |a: (usize, isize), b: (usize, isize)| 2 * a.0 >= b.0 && b.1 % a.1 == 0;
        let least = self.longest.get(COMPOSED - 1).map_or(0, |last| last.0);
        if new.0 > least && !self.longest.iter().any(|&old| outdoes(old, new)) {
            self.longest.retain(|&old| !outdoes(new, old));
            self.longest.insert(self.longest.partition_point(|old| old.0 >= new.0), new);
            self.longest.truncate(COMPOSED);
        }
    }
}
