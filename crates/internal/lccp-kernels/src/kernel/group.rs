//! Scans of a few cache lines for each query of a group, with the loads of later ones under way.

use super::{
    Symbols,
    vector::{Vector, Work},
};
use crate::cursor::{Cursor, GROUP, Query, QueryMask};

/// How many cache lines ahead of the scans each side is prefetched.
const LINES_AHEAD: usize = 48;

/// Compares up to `lines` cache lines for each of the first `queries`, as many as there are
/// `answers`. It gives those that go on.
pub(crate) struct WideProbe<'a, S, Q, const HOLES: bool> {
    pub(crate) cells: S,
    pub(crate) queries: &'a [Q],
    pub(crate) answers: &'a mut [usize],
    pub(crate) lines: usize,
}

impl<S: Symbols, Q: Query, const HOLES: bool> Work for WideProbe<'_, S, Q, HOLES> {
    type Output = QueryMask;

    #[inline(always)]
    unsafe fn run<V: Vector>(self) -> QueryMask {
        let Self { cells, queries, answers, lines } = self;
        let line = S::LINE;
        let mut unsettled = QueryMask::default();
        let later =
            queries.get(LINES_AHEAD / (lines + 1)..).filter(|later| later.len() >= answers.len());
        let steps = answers.iter_mut().zip(queries).zip(later.unwrap_or(queries));
        for (member, ((answer, query), later)) in steps.enumerate() {
            let (i, j, _) = later.parts();
            for offset in (0..lines + 1 - lines / 6).map(|at| at * line) {
                cells.prefetch(i.wrapping_add(offset));
                cells.prefetch(j.wrapping_add(offset));
            }
            let (i, j, limit) = query.parts();
            let span = lccp_core::suffix_room(cells.count(), i, j).min(limit).min(lines * line);
            // SAFETY: the caller's promise.
            *answer = unsafe { cells.short_prefix::<V, HOLES>(i, j, span) };
            unsettled.add_if(member, *answer == lines * line);
        }
        unsettled
    }
}

/// One pass of a longer scan. It takes each cursor of `members` over its span, but over `most` cells at
/// the most, and takes what it has compared off that span.
pub(crate) struct Pass<'a, S, const HOLES: bool> {
    pub(crate) cells: S,
    pub(crate) cursors: &'a mut [Cursor],
    pub(crate) spans: &'a mut [usize; GROUP],
    pub(crate) members: QueryMask,
    pub(crate) most: usize,
}

/// What a pass leaves.
#[derive(Default)]
pub(crate) struct Outcome {
    /// The queries that go on.
    pub(crate) open: QueryMask,
    /// Those of them whose span does.
    pub(crate) unfinished: QueryMask,
    pub(crate) compared: usize,
}

impl<S: Symbols, const HOLES: bool> Work for Pass<'_, S, HOLES> {
    type Output = Outcome;

    #[inline(always)]
    unsafe fn run<V: Vector>(self) -> Outcome {
        let Self { cells, cursors, spans, members, most } = self;
        let line = S::LINE;
        let mut later = members;
        let mut outcome = Outcome::default();
        for at in later.by_ref().take(LINES_AHEAD / (most.div_ceil(line) + 1)) {
            cursors[at].prefetch(cells, spans[at].min(most).div_ceil(line) + 1);
        }
        for at in members {
            if let Some(at) = later.next() {
                cursors[at].prefetch(cells, spans[at].min(most).div_ceil(line) + 1);
            }
            let Cursor { i, j, left } = cursors[at];
            let span = spans[at].min(most).min(left);
            // SAFETY: the caller's promise.
            let matched = unsafe { cells.short_prefix::<V, HOLES>(i, j, span) };
            let left = std::hint::select_unpredictable(matched < span, 0, left - matched);
            cursors[at] = Cursor { i: i + matched, j: j + matched, left };
            spans[at] -= matched;
            outcome.compared += matched;
            outcome.open.add_if(at, left > 0);
            outcome.unfinished.add_if(at, (left > 0) & (spans[at] > 0));
        }
        outcome
    }
}
