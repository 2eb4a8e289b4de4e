//! Taking a query to its end, by turns of scanning and jumping.

use lccp_core::Cell;
use lccp_kernels::{
    batch::{Cursor, GROUP, JUMP_STEPS, LINES_AHEAD, Members, scan_steps},
    range_min::RangeMin,
};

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

/// What the sampled text says of the two sides of a cursor.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Anchor {
    #[default]
    None,
    /// Both have a sample, of these ranks, `back` cells before them.
    Samples { ranks: (u32, u32), back: usize },
    /// They are equal for `cells`, and are known to differ there if that is `exact`.
    Equal { cells: usize, exact: bool },
}

/// The scan that a query takes next.
#[derive(Clone, Copy, Default)]
pub(crate) struct ScanStep {
    /// In cells.
    span: u32,
    /// How many anchors it passes over.
    passed: u16,
    /// The cache lines worth loading ahead, on each side.
    lines: u16,
}

/// Sorted samples of a text, and the way from a cursor to them. A jump takes three steps, each of
/// which starts the loads of the next: [`locate`](Self::locate), [`anchor`](Self::anchor), and the
/// range minimum.
pub(crate) trait Samples {
    type Place: Copy + Default;

    fn locate(&self, cursor: &Cursor) -> Self::Place;
    /// The last pair of samples at or before the cursor, whose sides differ.
    fn anchor(&self, cursor: &Cursor, place: Self::Place) -> Anchor;
    fn lcps(&self) -> &RangeMin;
    /// Whether the suffixes of two samples differ after a range minimum of this length.
    fn is_exact(&self, lcp: u32) -> bool;
    /// A long match has an anchor within about so many cells.
    fn spacing(&self) -> usize;
    /// From 1 to the spacing: the cells to the next anchor, if the match is long.
    fn to_next_anchor(&self, cursor: &Cursor) -> usize;

    /// Takes one query to its end, and says whether its first jump gained `far` cells.
    ///
    /// A jump waits for two loads in a row, which takes about as long as a scan of `far` cells. So it
    /// is taken `at_once` only if the last one went far; else the query scans while those loads are
    /// under way.
    #[inline(always)]
    fn finish(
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
                self.jump(text, cursor, self.anchor(cursor, self.locate(cursor)), &mut step);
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
        let place = self.locate(&ahead);
        text.scan(cursor, quarter);
        if !cursor.is_done() {
            self.prefetch(self.anchor(&ahead, place));
            text.scan(cursor, quarter);
        }
    }

    /// Takes a [`GROUP`] of queries to their ends, each step for all of them, so that misses overlap.
    /// Returns the work, in the steps that an index counts.
    #[inline(always)]
    fn finish_all<T: Text>(&self, text: &T, cursors: &mut [Cursor]) -> u64 {
        if cursors.iter().all(Cursor::is_done) {
            return 0;
        }
        let (mut scanning, mut jumping) = (Members::default(), Members::default());
        let (mut steps, mut anchors) = ([ScanStep::default(); GROUP], [Anchor::default(); GROUP]);
        let mut places = [Self::Place::default(); GROUP];
        for (at, cursor) in cursors.iter_mut().enumerate().filter(|(_, cursor)| !cursor.is_done()) {
            // A long block explains a long answer, and what follows it is mostly short.
            if skip_long_block(text, cursor) {
                steps[at] = ScanStep { span: self.spacing() as u32, passed: 0, lines: 2 };
                scanning.add_if(at, true);
            } else {
                places[at] = self.locate(cursor);
                jumping.add_if(at, true);
            }
        }
        let (mut jumps, mut compared) = (0, 0);
        loop {
            for at in jumping {
                anchors[at] = self.anchor(&cursors[at], places[at]);
                self.prefetch(anchors[at]);
            }
            for at in jumping {
                self.jump(text, &mut cursors[at], anchors[at], &mut steps[at]);
                scanning.add_if(at, !cursors[at].is_done());
                jumps += 1;
            }
            if scanning.is_empty() {
                return jumps * JUMP_STEPS + scan_steps::<T::Cell>(compared);
            }
            jumping = scan_all(text, cursors, &steps, std::mem::take(&mut scanning), &mut compared);
            jumping.for_each(|at| places[at] = self.locate(&cursors[at]));
        }
    }

    /// Starts the loads of the range minimum.
    #[inline(always)]
    fn prefetch(&self, anchor: Anchor) {
        if let Anchor::Samples { ranks: (a, b), .. } = anchor {
            self.lcps().prefetch(a, b);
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
        let (gain, exact) = match anchor {
            Anchor::None => (None, false),
            Anchor::Samples { ranks: (a, b), back } => {
                let lcp = self.lcps().between(a, b);
                ((lcp as usize).checked_sub(back), self.is_exact(lcp))
            }
            Anchor::Equal { cells, exact } => (Some(cells), exact),
        };
        cursor.advance(gain.unwrap_or(0));
        let at_difference = gain.is_some() & exact;
        let at_letters = !text.may_be_hole(cursor.i) & !text.may_be_hole(cursor.j);
        if cursor.is_done() | (at_difference & at_letters) {
            return cursor.stop();
        }
        // A jump costs about as much as the scan to an anchor. After each one that gains little,
        // more anchors are passed over, so that dense holes cost hardly more than a scan.
        let spacing = self.spacing();
        let passed = match gain {
            Some(gain) if gain >= 2 * spacing => 0,
            _ if at_letters => step.passed,
            _ => step.passed.max(3),
        };
        let span = self.to_next_anchor(cursor) + usize::from(passed) * spacing;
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
