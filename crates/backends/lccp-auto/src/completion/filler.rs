//! Filling one chunk.
//!
//! At an open hole, the filler looks for the longest match that passes through it and has a letter
//! there. It copies that source into all the holes of the match, on both sides, and goes on to the
//! next hole that is still open. The searches are held to O(1) work for each cell passed and each
//! hole filled. Work is counted in about nanoseconds, so that no result depends on the clock.

use std::ops::Range;

use lccp_core::Error;
use lccp_kernels::Symbols;

use super::{
    Completion,
    scale::Scale,
    search::{History, Search},
    seeds::Seeds,
    view::{STEP, View},
};

/// The work allowed for each hole that is filled from a long match. A cell passed allows 1.
const REWARD: usize = 64;

/// A search that finds no long match counts so many times.
const PENALTY: usize = 4;

/// `chunk` and its margins, with as many holes filled as can be.
pub(super) fn fill<'a, S: Symbols>(
    text: &'a Completion<S>,
    seeds: &Seeds,
    scale: Scale,
    chunk: Range<usize>,
) -> Result<View<'a, S>, Error> {
    let margins =
        chunk.start.saturating_sub(scale.margin)..text.len().min(chunk.end + scale.margin);
    let (mut view, mut history) = (View::new(text, margins)?, History::default());
    // The first searches have no history to go by, and so get more.
    let (mut work, mut allowed) = (0, (scale.chunk / 2).max(1 << 14));
    let (mut hole, mut last, mut skip) = (view.next::<true>(chunk.start), 0, 0);
    while hole < chunk.end {
        let letter = view.next::<false>(hole);
        let spare = (allowed + (hole - chunk.start) / 2).saturating_sub(work);
        let (best, searched) =
            Search::new(&view, seeds, scale, &mut history, hole..letter).run(spare);
        let (filled, steps) = view.copy(&best);
        if best.range.len() >= 2 * scale.stride {
            (work, allowed) = (work + searched + steps * STEP / 2, allowed + filled * REWARD);
        } else {
            work += PENALTY * searched;
        }

        // Holes are passed over where one search after another fails, and until the work is allowed
        // for. A later match may reach back to them.
        let fails_again = best.range.is_empty() && hole <= last + 2 * skip + scale.stride;
        skip = if fails_again { (2 * skip + 1).min(scale.margin / 8) } else { 0 };
        let next = if best.range.contains(&hole) { hole + 1 } else { letter.max(best.range.start) };
        let paid = chunk.start + work.saturating_sub(allowed);
        (last, hole) = (hole, view.next::<true>(paid.max(next + skip)));
    }
    Ok(view)
}
