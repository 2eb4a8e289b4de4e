//! Taking a query to its end, by turns of scanning and jumping.

use lccp_core::{Cell, memory};
use lccp_kernels::batch::{Cursor, GROUP, JUMP_STEPS, LINES_AHEAD, Members, scan_steps};

use super::{Samples, cover::Anchor};

/// The word that queries are about. What is equal in the sampled text matches in it.
pub(crate) trait Text {
    type Cell: Cell;

    fn cells(&self) -> &[Self::Cell];
    /// Compares about `most` cells, and ends the query at a mismatch, and returns how many it compared.
    fn scan(&self, cursor: &mut Cursor, most: usize) -> usize;
    /// False only if a difference of the sampled text at `position` is one of the word too.
    fn may_be_hole(&self, position: usize) -> bool;
    /// The cells from `position` on that match anything, if they are many; else 0.
    fn long_block_from(&self, position: usize) -> usize;
}

/// The scan that a query takes next.
#[derive(Clone, Copy, Default)]
struct ScanStep {
    /// In cells.
    span: u32,
    /// How many anchors it passes over.
    passed: u16,
    /// The cache lines worth loading ahead, on each side.
    lines: u16,
}

impl Samples {
    /// Takes one query to its end, and says whether its first jump gained `far` cells.
    ///
    /// A jump waits for two loads in a row, which takes about as long as a scan of `far` cells. So it
    /// is taken `at_once` only if the last one went far; else the query scans while those loads are
    /// under way.
    #[inline(always)]
    pub(crate) fn finish(
        &self,
        text: &impl Text,
        cursor: &mut Cursor,
        far: usize,
        mut at_once: bool,
    ) -> bool {
        let (mut step, mut first_went_far) = (ScanStep::default(), None);
        while !cursor.is_done() {
            if at_once {
                text.scan(cursor, step.span as usize);
            } else {
                self.scan_while_loading(
                    text,
                    cursor,
                    far.saturating_mul(2).max(step.span as usize),
                );
            }
            if !cursor.is_done() {
                let from = cursor.i;
                self.jump(text, cursor, self.anchor(cursor), &mut step);
                at_once = cursor.i - from >= far;
                first_went_far.get_or_insert(at_once);
            }
        }
        first_went_far == Some(true)
    }

    /// Scans `span` cells, and in their second half loads what a jump from their end will read.
    /// Earlier loads would slow the many answers that end in the first.
    #[inline(always)]
    fn scan_while_loading(&self, text: &impl Text, cursor: &mut Cursor, span: usize) {
        let quarter = span / 4;
        text.scan(cursor, span - 2 * quarter);
        if cursor.is_done() {
            return;
        }
        let mut ahead = *cursor;
        ahead.advance(2 * quarter);
        let anchor = self.anchor(&ahead);
        text.scan(cursor, quarter);
        if !cursor.is_done() {
            self.prefetch(anchor);
            text.scan(cursor, quarter);
        }
    }

    /// Takes a [`GROUP`] of queries to their ends, each step for all of them, so that misses overlap.
    /// Returns the work, in the steps that an index counts.
    #[inline(always)]
    pub(crate) fn finish_all<T: Text>(&self, text: &T, cursors: &mut [Cursor]) -> u64 {
        if cursors.iter().all(Cursor::is_done) {
            return 0;
        }
        let (mut scanning, mut jumping) = (Members::default(), Members::default());
        let (mut steps, mut anchors) = ([ScanStep::default(); GROUP], [Anchor::default(); GROUP]);
        for (at, cursor) in cursors.iter_mut().enumerate().filter(|(_, cursor)| !cursor.is_done()) {
            // A long block explains a long answer, and what follows it is mostly short.
            if skip_long_block(text, cursor) {
                steps[at] = ScanStep { span: self.period() as u32, passed: 0, lines: 2 };
                scanning.add_if(at, true);
            } else {
                anchors[at] = self.anchor(cursor);
                jumping.add_if(at, true);
            }
        }
        let (mut jumps, mut compared) = (0, 0);
        loop {
            jumping.for_each(|at| self.prefetch(anchors[at]));
            for at in jumping {
                self.jump(text, &mut cursors[at], anchors[at], &mut steps[at]);
                scanning.add_if(at, !cursors[at].is_done());
                jumps += 1;
            }
            if scanning.is_empty() {
                return jumps * JUMP_STEPS + scan_steps::<T::Cell>(compared);
            }
            jumping = scan_all(text, cursors, &steps, std::mem::take(&mut scanning), &mut compared);
            jumping.for_each(|at| anchors[at] = self.anchor(&cursors[at]));
        }
    }

    /// The last pair of samples at or before the cursor, whose ranks it starts to load.
    #[inline(always)]
    fn anchor(&self, cursor: &Cursor) -> Anchor {
        let anchor = self.cover.anchor(cursor.i, cursor.j);
        if let Some((a, b)) = anchor.samples {
            memory::prefetch(&self.ranks, a as usize);
            memory::prefetch(&self.ranks, b as usize);
        }
        anchor
    }

    /// Starts the rest of the loads of a jump from `anchor`.
    #[inline(always)]
    fn prefetch(&self, anchor: Anchor) {
        if let Some((a, b)) = anchor.samples {
            self.lcps.prefetch(self.ranks[a as usize], self.ranks[b as usize]);
        }
    }

    /// Moves the cursor, whose sides differ, to the end of the match that starts at its `anchor`.
    /// Ends the query if two different letters are there, and otherwise sets its next `step`.
    ///
    /// The anchor lies behind the cursor. A long match nearly always reaches back so far, and then
    /// no symbol is read at all. If it ends before the cursor, the cursor stays.
    #[inline(always)]
    fn jump<G: Text>(&self, text: &G, cursor: &mut Cursor, anchor: Anchor, step: &mut ScanStep) {
        const MOST_PASSED: u16 = 63;
        let lcp = anchor
            .samples
            .map_or(0, |(a, b)| self.lcps.between(self.ranks[a as usize], self.ranks[b as usize]));
        let gain = (lcp as usize).checked_sub(anchor.back);
        cursor.advance((lcp as usize).saturating_sub(anchor.back));
        let at_difference = gain.is_some() & (lcp < self.longest);
        let at_letters = !text.may_be_hole(cursor.i) & !text.may_be_hole(cursor.j);
        if cursor.is_done() | (at_difference & at_letters) {
            return cursor.stop();
        }
        // A jump costs about as much as the scan of a period. After each one that gains little,
        // more anchors are passed over, so that dense holes cost hardly more than a scan.
        let period = self.period();
        let passed = match gain {
            Some(gain) if gain >= 2 * period => 0,
            _ if at_letters => step.passed,
            _ => step.passed.max(3),
        };
        let to_anchor = period - self.cover.divide(anchor.back.max(lcp as usize)).1;
        let span = to_anchor + usize::from(passed) * period;
        let lines =
            2 + if at_difference && passed == 0 { 0 } else { span * size_of::<G::Cell>() / 64 };
        *step = ScanStep {
            span: span as u32,
            passed: MOST_PASSED.min(4 * passed + 3),
            lines: lines.min(16) as u16,
        };
    }
}

/// Moves past a long block that either side is in, and says whether there was one.
#[inline(always)]
fn skip_long_block(text: &impl Text, cursor: &mut Cursor) -> bool {
    let holes = |at: usize| if text.may_be_hole(at) { text.long_block_from(at) } else { 0 };
    let holes = holes(cursor.i).max(holes(cursor.j));
    cursor.advance(holes);
    holes > 0
}

/// Scans the step of each of `members`, with the loads of later ones under way. Gives those that go on.
#[inline(always)]
fn scan_all(
    text: &impl Text,
    cursors: &mut [Cursor],
    steps: &[ScanStep; GROUP],
    members: Members,
    compared: &mut usize,
) -> Members {
    let (mut later, mut lines_ahead, mut open) = (members, 0, Members::default());
    for at in members {
        while lines_ahead < LINES_AHEAD
            && let Some(later) = later.next()
        {
            cursors[later].prefetch(text.cells(), steps[later].lines.into());
            lines_ahead += usize::from(steps[later].lines);
        }
        lines_ahead -= usize::from(steps[at].lines);
        *compared += text.scan(&mut cursors[at], steps[at].span as usize);
        open.add_if(at, !cursors[at].is_done());
    }
    open
}
