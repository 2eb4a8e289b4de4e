//! Queries that stop at the ends of records.

use lccp_core::LccpIndex;
use lccp_kernels::records::Layout;

use crate::{Error, Records, error::quoted};

/// A position in a record. [`Records::place`] makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The position in the whole word.
    position: usize,
    /// What is left of the record from there.
    room: usize,
}

impl Records {
    /// The place at `offset` in a record, or an error if that is past its empty suffix.
    ///
    /// # Panics
    /// If there is no such record.
    pub fn place(&self, record: usize, offset: usize) -> Result<Place, Error> {
        self.place_from(0, (Layout::default(), 0), record, offset as u64)
    }

    /// As [`place`](Self::place), where the first position is called `origin`, and these records are
    /// one side of a layout.
    #[inline]
    pub(crate) fn place_from(
        &self,
        origin: u64,
        (layout, side): (Layout, usize),
        record: usize,
        position: u64,
    ) -> Result<Place, Error> {
        let range = self.range(record);
        match position.checked_sub(origin).filter(|&offset| offset <= range.len() as u64) {
            Some(offset) => {
                let (position, room) =
                    layout.place(side, range.clone(), range.start + offset as usize);
                Ok(Place { position, room })
            }
            None => Err(self.outside(origin, record, position)),
        }
    }

    #[cold]
    fn outside(&self, origin: u64, record: usize, position: u64) -> Error {
        let (name, len) = (quoted(self.name(record)), self.range(record).len() as u64);
        let side = if position < origin { "before the start" } else { "past the end" };
        Error::invalid(format!(
            "position {position} is {side} of {name}, which has {len} symbols; use {origin} to {}",
            len + origin
        ))
    }
}

/// An index over joined records, asked so that no answer passes the end of a record.
///
/// No separator could end a match, since a hole matches it. So the backend is given what is left
/// of both records as a limit, and does no work beyond it.
///
/// ```
/// use lccp_core::{BuildOptions, IndexBuilder};
/// use lccp_io::{ReadOptions, RecordIndex, Source};
///
/// let document = lccp_io::read(Source::from_text(">a\nACN\n>b\nACGA"), &ReadOptions::new())?;
/// let records = document.records();
/// let joined = lccp_naive::WalkBuilder::default().build(document.word(), &BuildOptions::new())?;
/// let index = RecordIndex::new(&*joined, records);
/// assert_eq!(joined.lccp(0, 3), 4);
/// assert_eq!(index.lccp(records.place(0, 0)?, records.place(1, 0)?), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct RecordIndex<'a> {
    pub(crate) index: &'a dyn LccpIndex,
    pub(crate) records: &'a Records,
}

impl<'a> RecordIndex<'a> {
    /// Joins the index of a word to the records of that word.
    ///
    /// # Panics
    /// If they differ in length.
    pub fn new(index: &'a dyn LccpIndex, records: &'a Records) -> Self {
        let len = records.ends().last().copied().unwrap_or(0);
        assert_eq!(index.len(), len, "the index and the records are of the same word");
        Self { index, records }
    }

    /// The length of the longest compatible prefix of what is left of two records.
    pub fn lccp(&self, a: Place, b: Place) -> usize {
        let (i, j, limit) = bounded(&(a, b));
        self.index.lccp_bounded(i, j, limit)
    }

    /// Answers many pairs, so that the backend can overlap their cache misses.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn lccp_batch(&self, pairs: &[(Place, Place)], answers: &mut [usize]) {
        // Few enough to stay in the first cache.
        const BATCH: usize = 512;
        assert_eq!(pairs.len(), answers.len(), "one answer for each query");
        let mut queries = Vec::new();
        for (pairs, answers) in pairs.chunks(BATCH).zip(answers.chunks_mut(BATCH)) {
            queries.clear();
            queries.extend(pairs.iter().map(bounded));
            self.index.lccp_bounded_batch(&queries, answers);
        }
    }
}

impl std::fmt::Debug for RecordIndex<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("RecordIndex").field("records", &self.records.len()).finish_non_exhaustive()
    }
}

pub(crate) fn bounded((a, b): &(Place, Place)) -> (usize, usize, usize) {
    (a.position, b.position, a.room.min(b.room))
}
