//! The records of a word.

use std::{hash::BuildHasher, ops::Range, sync::OnceLock};

use hashbrown::{DefaultHashBuilder, HashTable, hash_table::Entry};
use lccp_core::memory;
use lccp_kernels::records::{RecordEnds, RecordPages};
use lccp_saved::{Reader, Writer, corrupt};

use crate::{Error, error::quoted};

/// The name of the one record of a word that has no headers.
pub(crate) const UNNAMED: &str = "word";

/// The names of a word's records, and where each lies in it. Records are numbered from 0.
///
/// A format that has no records gives one, named `word`. Names need not differ.
#[derive(Clone, Debug, Default)]
pub struct Records {
    names: Vec<u8>,
    /// Where each record's name ends in `names`.
    name_ends: Vec<usize>,
    ends: Vec<usize>,
    /// Built at the first look-up, which many commands never make.
    by_name: OnceLock<Option<HashTable<Slot>>>,
    hasher: DefaultHashBuilder,
    /// Built at the first position that names no record. Holds `None` if the system refused the memory.
    pub(crate) pages: OnceLock<Option<RecordPages>>,
}

/// The first record of a name, and in the lowest bit whether there is another.
type Slot = usize;

impl Records {
    /// The one record of a word of `len` symbols that has no headers.
    pub(crate) fn unnamed(len: usize) -> Result<Self, Error> {
        let mut records = Self::default();
        records.push(UNNAMED, len).map(|()| records)
    }

    pub(crate) fn push(&mut self, name: &str, end: usize) -> Result<(), Error> {
        memory::reserve(&mut self.names, name.len()).map_err(Error::out_of_memory)?;
        memory::reserve(&mut self.ends, 1).map_err(Error::out_of_memory)?;
        memory::reserve(&mut self.name_ends, 1).map_err(Error::out_of_memory)?;
        self.names.extend_from_slice(name.as_bytes());
        self.name_ends.push(self.names.len());
        self.ends.push(end);
        Ok(())
    }

    pub(crate) fn save<'a>(&'a self, to: &mut Writer<'a>) {
        to.numbers(self.ends.iter().copied());
        to.numbers(self.name_ends.iter().copied());
        to.array(&self.names);
    }

    /// The saved records of a word of `len` symbols.
    pub(crate) fn open(from: &mut Reader, len: usize) -> Result<Self, lccp_core::Error> {
        let ends = from.numbers("record ends")?;
        let name_ends = from.numbers("name ends")?;
        let stored = from.array::<u8>("names", None)?;
        let cover =
            |ends: &[usize], len| ends.is_sorted() && ends.last().copied().unwrap_or(0) == len;
        if !cover(&ends, len) || ends.len() != name_ends.len() {
            return Err(corrupt("record ends"));
        }
        let are_whole = |text: &str| name_ends.iter().all(|&end| text.is_char_boundary(end));
        if !cover(&name_ends, stored.len()) || !str::from_utf8(&stored).is_ok_and(are_whole) {
            return Err(corrupt("names"));
        }
        let mut names = memory::with_capacity(stored.len())?;
        names.extend_from_slice(&stored);
        Ok(Self { names, name_ends, ends, ..Self::default() })
    }

    /// The bytes in use, with room for the table of names.
    pub(crate) fn heap_bytes(&self) -> usize {
        self.names.len() + self.len() * (size_of::<(usize, usize)>() + 2 * size_of::<Slot>())
    }

    /// The number of records.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no records, as in an empty FASTA file.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name of a record.
    ///
    /// # Panics
    /// If there is no such record, as does [`range`](Self::range).
    pub fn name(&self, record: usize) -> &str {
        str::from_utf8(self.name_bytes(record)).expect("names are pushed as strings")
    }

    /// The positions of a record in the word.
    #[inline]
    pub fn range(&self, record: usize) -> Range<usize> {
        RecordEnds::new(&self.ends, self.ends[record]).range(record)
    }

    /// Where each record ends in the word.
    #[inline]
    pub fn ends(&self) -> &[usize] {
        &self.ends
    }

    /// The name and the range of each record, in the order of the file.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, Range<usize>)> {
        (0..self.len()).map(|record| (self.name(record), self.range(record)))
    }

    /// The record of this name, or an error if there is none or more than one.
    pub fn find(&self, name: impl AsRef<[u8]>) -> Result<usize, Error> {
        let name = name.as_ref();
        let table = self.by_name.get_or_init(|| self.table()).as_ref();
        let table = table.ok_or_else(|| Error::too_large("the names do not fit in memory"))?;
        match table.find(self.hasher.hash_one(name), |slot| self.name_bytes(slot >> 1) == name) {
            Some(slot) if slot & 1 == 0 => Ok(slot >> 1),
            Some(_) => Err(ambiguous(name)),
            None => Err(unknown(name, self.iter().map(|(name, _)| name), self.len())),
        }
    }

    fn table(&self) -> Option<HashTable<Slot>> {
        let hash = |slot: &Slot| self.hasher.hash_one(self.name_bytes(slot >> 1));
        let mut table = HashTable::new();
        table.try_reserve(self.len(), hash).ok()?;
        for record in 0..self.len() {
            let is_same = |slot: &Slot| self.name_bytes(slot >> 1) == self.name_bytes(record);
            match table.entry(hash(&(record << 1)), is_same, hash) {
                Entry::Occupied(first) => *first.into_mut() |= 1,
                Entry::Vacant(vacant) => _ = vacant.insert(record << 1),
            }
        }
        Some(table)
    }

    #[inline]
    pub(crate) fn name_bytes(&self, record: usize) -> &[u8] {
        &self.names[RecordEnds::new(&self.name_ends, self.name_ends[record]).range(record)]
    }
}

/// How many names an error offers.
pub(crate) const NAMES_SHOWN: usize = 3;

pub(crate) fn ambiguous(name: &[u8]) -> Error {
    Error::invalid(format!(
        "the name {} is ambiguous: more than one record has it; give them different names",
        quoted(name)
    ))
}

pub(crate) fn unknown<'a>(
    name: &[u8],
    names: impl Iterator<Item = &'a str>,
    count: usize,
) -> Error {
    let names = names.take(NAMES_SHOWN).map(quoted).collect::<Vec<_>>().join(", ");
    let known = match count {
        0 => "there are no records".into(),
        1 => format!("the only one read is {names}"),
        2..=NAMES_SHOWN => format!("the names are {names}"),
        _ => format!("the names are {names} and {} more", count - NAMES_SHOWN),
    };
    Error::invalid(format!("unknown record {}; {known}", quoted(name)))
}
