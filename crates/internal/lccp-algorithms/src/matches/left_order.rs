//! Ordering positions of the target by the cells before them.
//!
//! In a tandem repeat, each block of holes starts a segment against every copy of the period. Nearly all of these
//! segments are not the first of their match, which the cells before them show. In this order, one comparison of those cells
//! decides all the positions that share them.

use lccp_core::Cell;

use super::text::Joined;
use crate::seeding::Packing;

/// The most cells before a position that decide its place.
const DEPTH: usize = 512;

/// The order repays its cost from so many positions on, in a word with so many blocks of holes.
const LEAST: usize = 32;

/// Whether a class of `len` positions is in this order.
#[inline(always)]
pub(super) fn applies(text: &Joined, len: usize) -> bool {
    len >= LEAST && text.breaks() >= LEAST
}

pub(super) fn sort<C: Cell>(text: &Joined, cells: &[C], packing: Packing, entries: &mut [u64]) {
    entries.sort_unstable_by(|&a, &b| {
        let (mut a, mut b) =
            (before(text, cells, packing.value(a)), before(text, cells, packing.value(b)));
        // Whole chunks are compared by vector code.
        while let Some(((own, x), (other, y))) =
            a.split_last_chunk::<32>().zip(b.split_last_chunk::<32>())
            && x == y
        {
            (a, b) = (own, other);
        }
        a.iter().rev().cmp(b.iter().rev())
    });
}

/// How many of the first `entries` have the cells `wanted` just before them. The entry before the first one has.
pub(super) fn leading<C: Cell>(
    text: &Joined,
    cells: &[C],
    (packing, entries): (Packing, &[u64]),
    wanted: &[C],
) -> usize {
    let has = |&entry: &u64| before(text, cells, packing.value(entry)).ends_with(wanted);
    let mut end = 1;
    while entries.get(end - 1).is_some_and(has) {
        end *= 2;
    }
    end / 2 + entries[end / 2..entries.len().min(end - 1)].partition_point(has)
}

#[inline(always)]
fn before<'a, C>(text: &Joined, cells: &'a [C], position: usize) -> &'a [C] {
    &cells[text.piece(position).1.start.max(position.saturating_sub(DEPTH))..position]
}
