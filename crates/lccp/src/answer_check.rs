//! Checking the pages of a saved word on which an answer depends.
//!
//! An answer k depends on at most k + 1 symbols of each side: those that match, and the one that ends
//! the match. The backend therefore runs on unchecked cells at its full speed, and those pages are
//! checked before the answer is given out.

use std::sync::Arc;

use lccp_auto::Auto;
use lccp_core::{CellCheck, Error};
use lccp_saved::Pages;

/// A long answer checks so many new symbols of each side, though it may not depend on them. Many
/// such answers thus come to lie in checked pages, where they cost nothing more.
const AHEAD: usize = 1 << 19;

/// The symbols that are checked between two jumps. A long match has a sample within that distance.
const STRETCH: usize = 1 << 12;

/// A batch with so many queries for each unchecked page takes much longer than checking those pages.
const QUERIES_PER_PAGE: usize = 1 << 10;

/// Checks the answers of a saved index.
#[derive(Clone, Debug)]
pub(crate) struct AnswerCheck {
    pages: Arc<Pages>,
    /// The index, whose jumps prove a match without its symbols. It is `None` if mismatches are
    /// allowed, since a damaged symbol anywhere in the answer could be counted as one.
    index: Option<Arc<Auto>>,
}

impl AnswerCheck {
    /// The check for answers without mismatches.
    pub(crate) fn new(pages: Arc<Pages>, index: Arc<Auto>) -> Self {
        Self { pages, index: Some(index) }
    }

    /// The check for answers with at most so many mismatches.
    pub(crate) fn with_mismatches(self, most: usize) -> Self {
        Self { index: self.index.filter(|_| most == 0), ..self }
    }

    /// Checks all remaining pages if they are few beside a batch of so many queries. No answer then
    /// needs a check of its own.
    pub(crate) fn prepare_batch(&self, queries: usize) {
        if self.pages.unchecked() <= queries / QUERIES_PER_PAGE {
            // A damaged page stays unchecked, and is reported by an answer that depends on it.
            _ = self.pages.check(0..usize::MAX);
        }
    }

    /// Checks the `span` symbols from `i` and from `j`, except where the index proves that they match.
    #[cold]
    fn check_span(&self, i: usize, j: usize, span: usize) -> Result<(), Error> {
        if i == j {
            return Ok(());
        }
        let Some(index) = &self.index else { return self.check_both(i, j, span) };
        for start in [i, j] {
            let end = (start + span).min(self.pages.first_unchecked(start) + AHEAD);
            self.pages.check(start..end)?;
        }
        if [i, j].into_iter().all(|start| start + span <= self.pages.first_unchecked(start)) {
            return Ok(());
        }
        let mut done = 0;
        while done < span {
            let stretch = STRETCH.min(span - done);
            self.check_both(i + done, j + done, stretch)?;
            done += stretch;
            done += index.proven_match(i + done, j + done, span - done);
        }
        // A damaged symbol may have ended the answer in a part that the index proves to match.
        self.check_both(i + span - 1, j + span - 1, 1)
    }

    fn check_both(&self, i: usize, j: usize, count: usize) -> Result<(), Error> {
        self.pages.check(i..i + count)?;
        self.pages.check(j..j + count)
    }

    /// Returns an error if an answer depends on a damaged page. A query is `(i, j, limit)`, and its
    /// limit does not pass the end of the word.
    #[inline]
    pub(crate) fn check(
        &self,
        queries: &[(usize, usize, usize)],
        answers: &[usize],
    ) -> Result<(), Error> {
        if self.pages.unchecked() == 0 {
            return Ok(());
        }
        // After one answer that crosses a page, more such answers are likely to follow.
        let passed = self.pages.count_within_passed(queries, answers);
        for (&(i, j, limit), &answer) in queries.iter().zip(answers).skip(passed) {
            let span = limit.min(answer + 1);
            if !(self.pages.vouch_for(i, span) && self.pages.vouch_for(j, span)) {
                self.check_span(i, j, span)?;
            }
        }
        Ok(())
    }
}
