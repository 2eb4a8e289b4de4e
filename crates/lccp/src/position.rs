//! The ways to name a position.

/// Where a suffix starts, counted from 0.
///
/// | type | meaning | greatest value |
/// |---|---|---|
/// | `usize` | A position in the joined records | The length of the word |
/// | `(usize, usize)` | The number of a record, and an offset in it | The length of the record |
/// | `(&str, usize)` | The name of a record, and an offset in it | The length of the record |
///
/// A `usize` between two records belongs to the one that the query goes into: the later, or for a
/// [leftward](crate::QueryOptions::with_left) query the earlier.
pub trait Position: sealed::Locate + Copy + Sync {}

impl Position for usize {}
impl Position for (usize, usize) {}
impl Position for (&str, usize) {}

mod sealed {
    use lccp_core::Error;
    use lccp_io::{Place, Records};

    pub trait Locate {
        fn locate(self, records: &Records, is_leftward: bool) -> Result<Place, Error>;
    }

    impl Locate for usize {
        #[inline(always)]
        fn locate(self, records: &Records, is_leftward: bool) -> Result<Place, Error> {
            records.place_at(self, is_leftward)
        }
    }

    impl Locate for (usize, usize) {
        #[inline(always)]
        fn locate(self, records: &Records, _: bool) -> Result<Place, Error> {
            records.place(self.0, self.1)
        }
    }

    impl Locate for (&str, usize) {
        #[inline]
        fn locate(self, records: &Records, _: bool) -> Result<Place, Error> {
            records.place(records.find(self.0)?, self.1)
        }
    }
}
