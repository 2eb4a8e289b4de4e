//! Resolving a position to its record. Every interface does that here.

use lccp_core::Error;
use lccp_kernels::records::{RecordEnds, RecordPages};

use crate::Records;

/// A position that is known to lie in a record. [`Records::place`] and [`Records::place_at`] make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The position in the joined records.
    pub position: usize,
    /// The symbols of its record before the position.
    pub before: usize,
    /// The symbols of its record from the position on.
    pub after: usize,
}

impl Records {
    /// The place at `offset` in a record, or an error if that is past its empty suffix.
    #[inline(always)]
    pub fn place(&self, record: usize, offset: usize) -> Result<Place, Error> {
        if record >= self.len() {
            return Err(self.no_such_record(record));
        }
        let range = self.range(record);
        match range.len().checked_sub(offset) {
            Some(after) => Ok(Place { position: range.start + offset, before: offset, after }),
            None => Err(Error::Position { position: offset, len: range.len() }),
        }
    }

    /// The place at `position` of the joined records, or an error if that is past their end.
    ///
    /// A position between two records belongs to the later one, or to the earlier one if `is_leftward`.
    #[inline(always)]
    pub fn place_at(&self, position: usize, is_leftward: bool) -> Result<Place, Error> {
        let len = self.ends().last().copied().unwrap_or(0);
        if position > len {
            return Err(Error::Position { position, len });
        }
        if self.len() <= 1 || is_leftward && position == 0 {
            let end = self.ends().first().copied().unwrap_or(0);
            return Ok(Place { position, before: position, after: end - position });
        }
        let ends = RecordEnds::new(self.ends(), len);
        let symbol = position - usize::from(is_leftward);
        let range = ends.range(match self.pages.get_or_init(|| RecordPages::new(ends).ok()) {
            Some(pages) => pages.record_at(ends, symbol),
            None => ends.record_at(symbol),
        });
        Ok(Place { position, before: position - range.start, after: range.end - position })
    }

    #[cold]
    fn no_such_record(&self, record: usize) -> Error {
        Error::Invalid(format!("there is no record {record} among {}", self.len()))
    }
}
