//! Taking a query to its end, by turns of scanning and jumping.

use lccp_kernels::{
    Scanner, Symbols,
    batch::{Cursor, Forecast, GROUP, JUMP_STEPS, QueryMask, scan_steps},
};

use super::{
    HolePages, Samples,
    jump::{Jump, Jumper},
};

/// A word, and the samples of a text in which what is equal matches in the word.
///
/// Where a jump has landed near a hole, one cache line is compared. Most matches end there.
pub(crate) struct Walker<'a, S, W, const HOLES: bool> {
    cells: W,
    scan: &'a Scanner<HOLES>,
    jumper: Jumper<'a, S>,
}

impl<'a, S: Samples, W: Symbols, const HOLES: bool> Walker<'a, S, W, HOLES> {
    #[inline(always)]
    pub(crate) fn new(
        cells: W,
        scan: &'a Scanner<HOLES>,
        samples: &'a S,
        holes: &'a HolePages,
    ) -> Self {
        Self { cells, scan, jumper: Jumper { samples, holes, kernel: scan.kernel } }
    }

    /// Takes one query to its end, from a jump on. Returns the cells that jumps have crossed.
    #[inline]
    pub(crate) fn finish(&self, cursor: &mut Cursor) -> usize {
        let mut passed = 0;
        let mut gained = 0;
        while !cursor.is_done() {
            let Jump { gain, landed } = self.jumper.jump(cursor);
            gained += gain;
            if landed {
                self.scan.run(self.cells, cursor, W::LINE);
            }
            if !cursor.is_done() {
                passed *= u8::from(gain < 2 * self.jumper.samples.spacing());
                let span = self.next_span(cursor, &mut passed);
                self.scan.run(self.cells, cursor, span);
            }
        }
        gained
    }

    /// Takes a [`GROUP`] of queries to their ends, each step for all of them, so that misses overlap.
    /// Returns the work, in the steps that an index counts.
    #[inline(never)]
    pub(crate) fn finish_all(&self, cursors: &mut [Cursor], forecast: Forecast) -> u64 {
        let Self { cells, scan, ref jumper } = *self;
        let landing = W::LINE;
        let (mut spans, mut passed, mut jumps, mut compared) = ([0; GROUP], [0; GROUP], 0, 0);
        let (mut jumping, mut landed) = (QueryMask::default(), QueryMask::default());
        if forecast.before_jump > 0 {
            jumping = scan.continue_scan(
                cells,
                cursors,
                forecast.before_jump,
                forecast.cells,
                &mut compared,
            );
        } else if scan.has_long_blocks() {
            // A long block explains a long answer, and what follows it is mostly short.
            for at in QueryMask::open(cursors) {
                let skipped = self.skip_long_block(&mut cursors[at]);
                landed.add_if(at, skipped);
                jumping.add_if(at, !skipped);
            }
        } else {
            jumping = QueryMask::open(cursors);
        }
        let mut continue_scan = false;
        while !(jumping | landed).is_empty() {
            jumps += jumping.len() as u64;
            let open = jumper.jump_all(cursors, jumping);
            landed = landed | open.landed;
            if (landed | open.others).is_empty() {
                break;
            }
            // Queries that have gone on from a landing before will mostly do so again.
            let mut scanning = open.others | landed;
            if !continue_scan {
                landed.for_each(|at| spans[at] = landing);
                let past = scan.run_all(cells, cursors, landed, &mut spans, landing, &mut compared);
                scan.skip_blocks(cells, cursors, past);
                (scanning, continue_scan) = (open.others | past, 2 * past.len() > landed.len());
            }
            for at in scanning {
                passed[at] *= u8::from(!open.went_far.contains(at));
                spans[at] = self.next_span(&cursors[at], &mut passed[at]);
            }
            jumping =
                scan.run_all(cells, cursors, scanning, &mut spans, 8 * landing, &mut compared);
            landed = QueryMask::default();
        }
        jumps * JUMP_STEPS + scan_steps(cells, compared)
    }

    /// The cells to scan before the next jump: to the next anchor, and past `passed` more.
    ///
    /// A jump costs about as much as the scan to an anchor. After each one that gains little, more
    /// anchors are passed over, so that dense holes cost hardly more than a scan.
    #[inline(always)]
    fn next_span(&self, cursor: &Cursor, passed: &mut u8) -> usize {
        let samples = self.jumper.samples;
        let now = usize::from(*passed);
        *passed = (4 * *passed + 3).min(63);
        samples.to_next_anchor(cursor) + now * samples.spacing()
    }

    /// Moves past a long block that either side is in, and says whether there was one. It reads no
    /// symbol.
    #[inline(always)]
    fn skip_long_block(&self, cursor: &mut Cursor) -> bool {
        let holes =
            |at| if self.jumper.holes.may_be_hole(at) { self.scan.long_block_from(at) } else { 0 };
        let holes = holes(cursor.i).max(holes(cursor.j));
        cursor.advance(holes);
        holes > 0
    }
}
