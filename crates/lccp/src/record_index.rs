//! Queries that stop at the ends of records.

use std::fmt;

use lccp_core::{Error, LccpIndex};
use lccp_io::{Place, Records};

use crate::answer_check::AnswerCheck;

/// An index over joined records, asked so that no answer passes the end of a record.
///
/// No separator could end a match, since a hole matches it. So the backend is given what is left
/// of both records as a limit, and does no work beyond it. [`Index`](crate::Index) does this for you.
///
/// ```
/// use lccp::io::{ReadOptions, RecordIndex, Source};
///
/// let document = lccp::io::read(Source::from_text(">a\nACN\n>b\nACGA"), &ReadOptions::new())?;
/// let records = document.records();
/// let joined = lccp::naive::Walk::new(document.word());
/// let index = RecordIndex::new(&joined, records);
/// assert_eq!(index.lccp(records.place(0, 0)?, records.place(1, 0)?), 3);
/// # Ok::<(), lccp::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct RecordIndex<'a> {
    pub(crate) backend: &'a dyn LccpIndex,
    /// The records of the first position of a pair, and those of the second.
    pub(crate) sides: [&'a Records; 2],
    pub(crate) layout: Layout,
    /// If there is one, the backend reads unchecked cells, and every answer must pass it.
    pub(crate) check: Option<&'a AnswerCheck>,
}

/// Where the two sides lie in the word that the backend has indexed.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    /// Where the second side starts. That is 0 unless it is a second word, joined to the first.
    pub(crate) second_start: usize,
    /// The length of the indexed word, if that is reversed so that queries go leftward.
    pub(crate) reversed_len: Option<usize>,
}

/// `(i, j, limit)`, as [`LccpIndex::lccp_bounded_batch`] takes it.
pub(crate) type BoundedQuery = (usize, usize, usize);

impl<'a> RecordIndex<'a> {
    /// Joins the index of a word to the records of that word.
    ///
    /// # Panics
    /// If they differ in length.
    pub fn new(index: &'a dyn LccpIndex, records: &'a Records) -> Self {
        let len = records.ends().last().copied().unwrap_or(0);
        assert_eq!(index.len(), len, "the index and the records are of the same word");
        Self { backend: index, sides: [records; 2], layout: Layout::default(), check: None }
    }

    /// The length of the longest compatible prefix of what is left of two records.
    pub fn lccp(&self, a: Place, b: Place) -> usize {
        let (i, j, limit) = self.query(a, b);
        self.backend.lccp_bounded(i, j, limit)
    }

    /// What to ask the backend for a place on each side.
    #[inline(always)]
    pub(crate) fn query(&self, a: Place, b: Place) -> BoundedQuery {
        let (i, j) = (a.position, self.layout.second_start + b.position);
        match self.layout.reversed_len {
            None => (i, j, a.after.min(b.after)),
            Some(len) => (len - i, len - j, a.before.min(b.before)),
        }
    }

    /// Answers one query.
    #[inline(always)]
    pub(crate) fn answer(&self, query: BoundedQuery) -> Result<usize, Error> {
        let (i, j, limit) = query;
        let answer = self.backend.lccp_bounded(i, j, limit);
        self.check.map_or(Ok(()), |check| check.check(&[query], &[answer]))?;
        Ok(answer)
    }

    /// Answers a batch, and returns the steps that it took.
    pub(crate) fn answer_all(
        &self,
        queries: &[BoundedQuery],
        answers: &mut [usize],
    ) -> Result<u64, Error> {
        let steps = self.backend.lccp_counted_batch(queries, answers);
        self.check.map_or(Ok(()), |check| check.check(queries, answers))?;
        Ok(steps)
    }
}

impl fmt::Debug for RecordIndex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecordIndex").field("len", &self.backend.len()).finish_non_exhaustive()
    }
}
