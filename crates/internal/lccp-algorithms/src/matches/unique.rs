//! Keeping the matches that lie within no other, on either side.

use std::cmp::Reverse;

use lccp_core::{Error, memory};

use super::Match;

/// The matches so far that may be unique, or may show that a later one is not.
#[derive(Default)]
pub(super) struct Unique {
    /// Each match, in order, with whether it is known to lie within another.
    held: Vec<(Match, bool)>,
    /// How many were left by the last pruning.
    pruned: usize,
}

impl Unique {
    pub(super) fn add(&mut self, matches: Vec<Match>) -> Result<(), Error> {
        memory::reserve(&mut self.held, matches.len())?;
        self.held.extend(matches.into_iter().map(|found| (found, false)));
        if self.held.len() > 2 * self.pruned + (1 << 12) { self.prune() } else { Ok(()) }
    }

    pub(super) fn finish(mut self) -> Result<impl Iterator<Item = Match>, Error> {
        self.prune()?;
        Ok(self.held.into_iter().filter(|(_, is_within)| !is_within).map(|(found, _)| found))
    }

    /// Marks the matches that lie within another, and drops those that do on both sides. Whatever lies within
    /// one of those also lies within a match that stays. So at most one stays for each position of the words.
    fn prune(&mut self) -> Result<(), Error> {
        let mut is_outermost = vec![false; self.held.len()];
        let mut intervals = memory::with_capacity(self.held.len())?;
        for side in [|found: &Match| found.query, |found: &Match| found.target] {
            intervals.clear();
            intervals.extend(
                self.held
                    .iter()
                    .zip(0usize..)
                    .map(|((found, _), at)| (side(found), Reverse(found.len), at)),
            );
            intervals.sort_unstable();
            // The interval that reaches furthest so far.
            let mut outer: Option<((usize, usize), usize, usize)> = None;
            for &((record, start), Reverse(len), at) in &intervals {
                match outer {
                    Some(((own, first), end, other)) if own == record && start + len <= end => {
                        self.held[at].1 = true;
                        self.held[other].1 |= (first, end) == (start, start + len);
                    }
                    _ => {
                        (outer, is_outermost[at]) = (Some(((record, start), start + len, at)), true)
                    }
                }
            }
        }
        let mut stays = is_outermost.into_iter();
        self.held.retain(|_| stays.next() == Some(true));
        self.pruned = self.held.len();
        Ok(())
    }
}
