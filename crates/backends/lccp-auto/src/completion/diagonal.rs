//! Following a match in both directions.

use std::ops::Range;

use lccp_core::Cell;
use lccp_kernels::{
    Kernel, Symbols,
    bits::{WIDTH, passing},
    vectorized,
};

/// The cells of a packed word that are read at a time. The first piece is short, as most matches are.
const FIRST_PIECE: usize = WIDTH;
const PIECE: usize = 512;

/// Two stretches of one length. Positions are those of the first in the word, from `start` on.
pub(super) struct Diagonal<'a, S: Symbols> {
    start: usize,
    own: &'a [S::Cell],
    cells: S,
    /// Where the second starts in `cells`.
    other: usize,
}

impl<'a, S: Symbols> Diagonal<'a, S> {
    /// `view`, which stands for the cells from `start` on, beside the `cells` that lie `offset` away.
    pub(super) fn new(cells: S, view: &'a [S::Cell], start: usize, offset: isize) -> Self {
        let skipped = offset.min(0).unsigned_abs().saturating_sub(start).min(view.len());
        let start = start + skipped;
        let other = start.wrapping_add_signed(offset).min(cells.count());
        let len = (cells.count() - other).min(view.len() - skipped);
        Self { start, own: &view[skipped..][..len], cells, other }
    }

    /// Both stretches within `range`, which counts from their starts.
    #[inline(always)]
    fn read<'b>(&'b self, range: Range<usize>, buffer: &'b mut [S::Cell]) -> [&'b [S::Cell]; 2] {
        let other = self.cells.read(self.other + range.start..self.other + range.end, buffer);
        [&self.own[range], other]
    }

    /// The compatible stretch around `position`, as far as it lies `within` a range that has it.
    pub(super) fn extend(
        &self,
        kernel: Kernel,
        position: usize,
        within: Range<usize>,
    ) -> Range<usize> {
        let [first, at, end] = [within.start, position, within.end]
            .map(|position| position.saturating_sub(self.start).min(self.own.len()));
        let buffer = &mut [Cell::HOLE; PIECE];
        let after = Self::by_pieces(end - at, |piece| {
            let [own, other] = self.read(at + piece.start..at + piece.end, buffer);
            lccp_kernels::compatible_prefix(kernel, own, other)
        });
        let before = Self::by_pieces(at - first, |piece| {
            let [own, other] = self.read(at - piece.end..at - piece.start, buffer);
            compatible_suffix(kernel, own, other)
        });
        self.start + at - before..self.start + at + after
    }

    /// How many of `most` cells match, if `matched` says that for each piece of them.
    #[inline(always)]
    fn by_pieces(most: usize, mut matched: impl FnMut(Range<usize>) -> usize) -> usize {
        let mut end = if S::IS_PACKED { FIRST_PIECE.min(most) } else { most };
        let mut done = matched(0..end);
        while done == end && end < most {
            end = most.min(done + PIECE);
            done += matched(done..end);
        }
        done
    }

    /// A compatible `range` without the shortest ends in which `evidence` letters agree.
    pub(super) fn trim(&self, range: Range<usize>, evidence: usize) -> Option<Range<usize>> {
        let letters = |start: usize| {
            let buffer = &mut [Cell::HOLE; WIDTH];
            let group = start - self.start..range.end.min(start + WIDTH) - self.start;
            let [own, other] = self.read(group, buffer);
            let both = match (own.first_chunk::<WIDTH>(), other.first_chunk::<WIDTH>()) {
                (Some(own), Some(other)) => {
                    passing(WIDTH, |at| own[at].min(other[at]) != Cell::HOLE)
                }
                _ => passing(own.len(), |at| own[at].min(other[at]) != Cell::HOLE),
            };
            both.map(move |at| start + at)
        };
        let starts = (0..range.len().div_ceil(WIDTH)).map(|group| range.start + group * WIDTH);
        let mut agreeing = starts.flat_map(letters);
        Some(agreeing.nth(evidence - 1)? + 1..agreeing.nth_back(evidence - 1)?)
    }
}

/// How many last cells of two stretches of one length are compatible.
fn compatible_suffix<C: Cell>(kernel: Kernel, a: &[C], b: &[C]) -> usize {
    let differ = |a: C, b: C| (a.min(b) != C::HOLE) & (a != b);
    vectorized!(kernel, || {
        let ((rest_a, groups_a), (rest_b, groups_b)) =
            (a.as_rchunks::<WIDTH>(), b.as_rchunks::<WIDTH>());
        for (group, (a, b)) in groups_a.iter().rev().zip(groups_b.iter().rev()).enumerate() {
            let mut any = false;
            for at in 0..WIDTH {
                any |= differ(a[at], b[at]);
            }
            if any && let Some(last) = passing(WIDTH, |at| differ(a[at], b[at])).next_back() {
                return (group + 1) * WIDTH - 1 - last;
            }
        }
        let last = passing(rest_a.len(), |at| differ(rest_a[at], rest_b[at])).next_back();
        a.len() - last.map_or(0, |last| last + 1)
    })
}
