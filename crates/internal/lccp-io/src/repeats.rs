//! Finding a name that two records have.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable, hash_table::Entry};
use lccp_core::Budget;

use crate::{Records, error::quoted};

/// The most bytes that the table takes for a name, which is while it grows.
const NAME_BYTES: u64 = 32;

/// A table of at most so many names is too small to ask the system about its memory.
const FEW_NAMES: usize = 1 << 16;

/// The hashes of the names of an input so far.
#[derive(Default)]
pub(crate) struct RepeatedNames {
    hashes: HashTable<u64>,
    hasher: DefaultHashBuilder,
    has_warned: bool,
}

impl RepeatedNames {
    /// Takes the next records. Gives one warning in all: about the first name that is repeated, or
    /// that there are too many names to compare.
    pub(crate) fn check(&mut self, records: &Records) -> Option<String> {
        if self.has_warned {
            return None;
        }
        let warning = if self.reserve(records.len()) {
            format!(
                "more than one record has the name {}, so that name is ambiguous in results; give \
                 the records different names",
                quoted(self.first_repeated(records)?)
            )
        } else {
            format!(
                "the names of the records do not fit in memory, so only the first {} were checked \
                 for repeats",
                self.hashes.len()
            )
        };
        *self = Self { has_warned: true, ..Self::default() };
        Some(warning)
    }

    /// Makes room for `more` names, and says whether there is any.
    fn reserve(&mut self, more: usize) -> bool {
        let names = self.hashes.len() + more;
        (names <= FEW_NAMES || Budget::default().admit(names as u64 * NAME_BYTES).is_ok())
            && self.hashes.try_reserve(more, |&hash| hash).is_ok()
    }

    fn first_repeated<'a>(&mut self, records: &'a Records) -> Option<&'a [u8]> {
        let names = (0..records.len()).map(|record| records.name_bytes(record));
        names.filter(|name| !name.is_empty()).find(|name| {
            let hash = self.hasher.hash_one(name);
            let entry = self.hashes.entry(hash, |&other| other == hash, |&hash| hash);
            let is_known = matches!(entry, Entry::Occupied(_));
            entry.or_insert(hash);
            is_known
        })
    }
}
