//! Following a match in both directions.

use std::ops::Range;

use lccp_core::Cell;
use lccp_kernels::{
    Kernel,
    bits::{WIDTH, passing},
    vectorized,
};

/// Two stretches of one length. Positions are those of the first in the word, from `start` on.
pub(super) struct Diagonal<'a, C> {
    start: usize,
    own: &'a [C],
    other: &'a [C],
}

impl<'a, C: Cell> Diagonal<'a, C> {
    /// `view`, which stands for the cells from `start` on, beside the `cells` that lie `offset` away.
    pub(super) fn new(cells: &'a [C], view: &'a [C], start: usize, offset: isize) -> Self {
        let skipped = offset.min(0).unsigned_abs().saturating_sub(start).min(view.len());
        let start = start + skipped;
        let other = cells.get(start.wrapping_add_signed(offset)..).unwrap_or_default();
        let len = other.len().min(view.len() - skipped);
        Self { start, own: &view[skipped..][..len], other: &other[..len] }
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
        let after =
            lccp_kernels::compatible_prefix(kernel, &self.own[at..end], &self.other[at..end]);
        let before = compatible_suffix(kernel, &self.own[first..at], &self.other[first..at]);
        self.start + at - before..self.start + at + after
    }

    /// A compatible `range` without the shortest ends in which `evidence` letters agree.
    pub(super) fn trim(&self, range: Range<usize>, evidence: usize) -> Option<Range<usize>> {
        let within = range.start - self.start..range.end - self.start;
        let (own, other) = (&self.own[within.clone()], &self.other[within]);
        let letters = |group: usize| {
            let (own, other) = (&own[group * WIDTH..], &other[group * WIDTH..]);
            let both = match (own.first_chunk::<WIDTH>(), other.first_chunk::<WIDTH>()) {
                (Some(own), Some(other)) => passing(WIDTH, |at| own[at].min(other[at]) != C::HOLE),
                _ => passing(own.len(), |at| own[at].min(other[at]) != C::HOLE),
            };
            both.map(move |at| range.start + group * WIDTH + at)
        };
        let mut agreeing = (0..own.len().div_ceil(WIDTH)).flat_map(letters);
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
