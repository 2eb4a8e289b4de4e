//! The queries of `auto`.

use std::sync::{
    OnceLock,
    atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
};

use lccp_core::{BuildState, LccpIndex, PartialWord, Plan};
use lccp_kernels::{
    Scanner, Symbols,
    batch::{self, Cursor, Forecast, Query},
    with_symbols,
};

use super::{
    choice::{Choice, describe},
    jumps::Jumps,
};

/// The default backend. It scans for a short answer, and uses a small index for a long answer.
///
/// The build fills the holes with the letters that make the word most repetitive, samples the
/// suffixes of that completion as [`sync`](crate::SyncOracleBuilder) does, and drops it. What
/// is equal in a completion is compatible in the word, so a jump is always safe, and it crosses any
/// number of well-filled blocks at once. If it lands on a hole the query goes on from there.
///
/// At worst a query takes a jump and a bounded scan for each block that it crosses, and it never
/// compares more than [`Scan`](crate::Scan). Under a tight budget it builds less, down to the scan alone;
/// [`plan`](LccpIndex::plan) says what.
///
/// With [a lazy build](lccp_core::BuildOptions::with_lazy) it starts as a scan. The query that brings the symbols scanned
/// up to the cost of the build runs that build, while other threads scan on.
#[derive(Debug)]
pub struct Auto {
    pub(super) word: PartialWord,
    pub(super) scan: Scanner,
    /// In cells.
    pub(super) scan_first: usize,
    pub(super) choice: Option<Choice>,
    /// Whether the budget allowed for the best choice.
    pub(super) state: BuildState,
    /// Holds `None` if the system refused the memory.
    pub(super) jumps: OnceLock<Option<Jumps>>,
    pub(super) deferred: Deferred,
}

/// What a build that was put off needs.
#[derive(Debug, Default)]
pub(super) struct Deferred {
    /// The cells that jumps would have saved, and how many cost as much as the build.
    pub(super) scanned: AtomicUsize,
    pub(super) cost: usize,
    pub(super) started: AtomicBool,
    pub(super) longest_jump: u32,
    pub(super) threads: usize,
}

impl Auto {
    /// A lower bound on [`lccp_bounded`](LccpIndex::lccp_bounded) that reads no symbol. It passes one
    /// long block of holes, and takes one jump.
    pub fn proven_match(&self, i: usize, j: usize, limit: usize) -> usize {
        let mut cursor = Cursor::new(self.word.len(), i, j, limit);
        cursor.advance(self.scan.long_block_from(i).max(self.scan.long_block_from(j)));
        if let Some(jumps) = self.jumps().filter(|_| !cursor.is_done()) {
            jumps.jump(self.scan.kernel, &mut cursor);
        }
        cursor.i - i
    }

    /// Only the first call builds. If the system refuses the memory, the scan serves alone.
    #[cold]
    pub(super) fn build_jumps(&self) {
        let Deferred { ref started, longest_jump, threads, .. } = self.deferred;
        if let Some(choice) = self.choice
            && !started.swap(true, Relaxed)
        {
            _ = self
                .jumps
                .set(Jumps::new(&self.word, choice, self.scan.kernel, longest_jump, threads).ok());
        }
    }

    #[inline(always)]
    fn jumps(&self) -> Option<&Jumps> {
        self.jumps.get()?.as_ref()
    }

    /// Takes a query to its end without jumps, and builds them once they would have paid off.
    /// Returns the steps of the query.
    fn scan_and_count(&self, cells: impl Symbols, cursor: &mut Cursor) -> u64 {
        let compared = self.scan.run(cells, cursor, usize::MAX);
        // Short scans are not counted, because all threads share the counter.
        let saved = compared.saturating_sub(self.scan_first.saturating_mul(2));
        if saved > 0 && !self.deferred.started.load(Relaxed) {
            let before = self.deferred.scanned.fetch_add(saved, Relaxed);
            if before.saturating_add(saved) >= self.deferred.cost {
                self.build_jumps();
            }
        }
        batch::scan_steps(cells, compared)
    }

    #[inline(never)]
    fn finish(&self, cells: impl Symbols, i: usize, j: usize, left: usize) -> usize {
        let mut cursor = Cursor { i, j, left };
        match self.jumps.get() {
            Some(Some(jumps)) => jumps.finish(&self.scan, cells, &mut cursor, self.scan_first),
            _ => _ = self.scan_and_count(cells, &mut cursor),
        }
        cursor.i
    }

    #[inline(always)]
    fn finish_all(&self, cells: impl Symbols, cursors: &mut [Cursor], forecast: Forecast) -> u64 {
        let Self { scan, scan_first, .. } = self;
        if let Some(jumps) = self.jumps() {
            return jumps.finish_all(scan, cells, cursors, forecast);
        }
        let mut compared = 0;
        let open = scan.continue_scan(cells, cursors, *scan_first, forecast.cells, &mut compared);
        let mut steps = batch::scan_steps(cells, compared);
        for at in open {
            // Any of these may be the query that builds the jumps.
            if let Some(jumps) = self.jumps() {
                let forecast = Forecast { before_jump: 0, ..forecast };
                return steps + jumps.finish_all(scan, cells, &mut cursors[at..], forecast);
            }
            steps += self.scan_and_count(cells, &mut cursors[at]);
        }
        steps
    }

    fn answer_all<Q: Query>(&self, queries: &[Q], answers: &mut [usize]) -> u64 {
        with_symbols!(self.word, cells => {
            batch::answer_all::<_, Q, true>(&self.scan, cells, queries, answers, self.scan_first, |open, forecast| {
                self.finish_all(cells, open, forecast)
            })
        })
    }
}

impl LccpIndex for Auto {
    fn len(&self) -> usize {
        self.word.len()
    }

    #[inline]
    fn lccp(&self, i: usize, j: usize) -> usize {
        self.lccp_bounded(i, j, usize::MAX)
    }

    #[inline]
    fn lccp_bounded(&self, i: usize, j: usize, limit: usize) -> usize {
        with_symbols!(self.word, cells => {
            batch::answer::<_, true>(cells, i, j, limit, |i, j, left| self.finish(cells, i, j, left))
        })
    }

    lccp_kernels::batch_methods!();

    fn heap_bytes(&self) -> usize {
        self.scan.heap_bytes() + self.jumps().map_or(0, Jumps::heap_bytes)
    }

    /// What is built as of now.
    fn plan(&self) -> Option<Plan> {
        let steps = with_symbols!(self.word, cells => batch::scan_steps(cells, self.deferred.cost));
        let state = match self.jumps.get() {
            Some(None) => BuildState::OutOfMemory,
            None if self.choice.is_some() => BuildState::Deferred { steps },
            _ => self.state,
        };
        Some(describe(self.word.shape(), self.jumps().map(|jumps| jumps.choice)).with_state(state))
    }
}
