//! The pair on one line of a list.

use super::{fast_path::PlainLine, position::position};
use crate::{
    Error, Place, Records,
    error::quoted,
    table::{self, BLANKS, MARKS, Table},
};

/// Reads lists of pairs, and resolves their positions in the records of one word or two.
#[derive(Clone, Copy, Debug)]
pub struct PairReader<'a> {
    /// The records of the first position of a pair, and those of the second.
    pub sides: [&'a Records; 2],
    /// The number of the first position of a record: 0 or 1.
    pub origin: u64,
    /// The columns that the user has named, each by its title or its number from 1.
    pub columns: Option<&'a [String]>,
}

/// The columns of a list that has more than the pair, or has it in another order.
pub(super) struct Columns {
    pub(super) table: Table,
    /// Those of `I J` or of `NAME I NAME J`, from 0.
    pub(super) picks: Vec<usize>,
}

/// Some consecutive pairs of a list.
#[derive(Debug, Default)]
pub struct Pairs {
    pairs: Vec<[Place; 2]>,
    fields: Vec<u8>,
    /// Where each pair ends in `fields`.
    ends: Vec<usize>,
}

impl Pairs {
    /// The two places of each pair.
    #[inline]
    pub fn places(&self) -> &[[Place; 2]] {
        &self.pairs
    }

    /// The fields of each pair, each with a tab after it.
    #[inline]
    pub fn fields(&self) -> impl Iterator<Item = &[u8]> {
        let mut start = 0;
        self.ends.iter().map(move |&end| &self.fields[std::mem::replace(&mut start, end)..end])
    }

    pub(super) fn clear(&mut self) {
        self.pairs.clear();
        self.fields.clear();
        self.ends.clear();
    }
}

impl PairReader<'_> {
    /// One pair that is already split into its two or four fields.
    pub fn read_fields(&self, fields: &[&[u8]]) -> Result<Pairs, Error> {
        let mut pair = Pairs::default();
        self.add(fields, &mut pair).map(|()| pair)
    }

    /// Adds the first line of `text` if it is plain and sound, and gives what follows it.
    #[inline]
    pub(super) fn add_plain<'t>(&self, text: &'t [u8], batch: &mut Pairs) -> Option<&'t [u8]> {
        let PlainLine { names, positions: [i, j], content, separator, rest } =
            PlainLine::parse(text)?;
        let [first, second] = self.sides;
        let [a, b] = match names {
            Some([a, b]) => [first.find(a).ok()?, second.find(b).ok()?],
            None if first.len() == 1 && second.len() == 1 => [0, 0],
            None => return None,
        };
        batch.pairs.push([self.place(0, a, i)?, self.place(1, b, j)?]);
        if separator == b'\t' {
            batch.fields.extend_from_slice(content);
        } else {
            let with_tabs = |&byte: &u8| if byte == separator { b'\t' } else { byte };
            batch.fields.extend(content.iter().map(with_tabs));
        }
        batch.fields.push(b'\t');
        batch.ends.push(batch.fields.len());
        Some(rest)
    }

    /// Adds the pair of a line, unless the line is empty.
    pub(super) fn add_line(
        &self,
        line: &[u8],
        columns: Option<&Columns>,
        batch: &mut Pairs,
    ) -> Result<(), Error> {
        let line = self.without_comment(line);
        if table::is_empty(line) {
            return Ok(());
        }
        let Some(Columns { table, picks }) = columns else {
            return self.add_bare_pair(line, batch);
        };
        table::with_fields(line, table.first.separator, |fields| {
            table.check_width(fields.len())?;
            let mut pair: [&[u8]; 4] = Default::default();
            for (field, &pick) in pair.iter_mut().zip(picks) {
                let absent = || Error::invalid(format!("column {} is empty", pick + 1));
                *field = fields.get(pick).ok_or_else(absent)?;
            }
            self.add(&pair[..picks.len()], batch)
        })
    }

    /// Adds a line that is just a pair. Names may hold punctuation, so each separator is tried.
    fn add_bare_pair(&self, line: &[u8], batch: &mut Pairs) -> Result<(), Error> {
        let kept = batch.fields.len();
        let mut add = |separator| {
            batch.fields.truncate(kept);
            table::with_fields(line, separator, |fields| self.add(fields, batch))
        };
        let mut separators = MARKS.into_iter().filter(|mark| line.contains(mark)).chain([BLANKS]);
        if separators.any(|separator| add(separator).is_ok()) {
            return Ok(());
        }
        add(table::separator(line))
    }

    /// An error unless a line is a sound pair, or is empty.
    pub(super) fn check_line(&self, line: &[u8], columns: Option<&Columns>) -> Result<(), Error> {
        self.add_line(line, columns, &mut Pairs::default())
    }

    /// A line without the comment after its fields. A label such as `#1` or a record's name starts none.
    pub(super) fn without_comment<'t>(&self, line: &'t [u8]) -> &'t [u8] {
        let starts_comment = |&at: &usize| {
            let (before, rest) = line.split_at(at);
            let word = rest.split(|byte| b" \t,;".contains(byte)).next().unwrap_or(rest);
            before.last().is_some_and(u8::is_ascii_whitespace)
                && !before.trim_ascii().is_empty()
                && memchr::memchr_iter(b'"', before).count().is_multiple_of(2)
                && table::is_comment(word)
                && !table::is_number(&word[1..])
                && !self.is_record(word)
        };
        &line[..memchr::memchr_iter(b'#', line).find(starts_comment).unwrap_or(line.len())]
    }

    pub(super) fn is_record(&self, name: &[u8]) -> bool {
        self.sides.iter().any(|side| side.find(name).is_ok())
    }

    fn add(&self, fields: &[&[u8]], batch: &mut Pairs) -> Result<(), Error> {
        let text = &mut batch.fields;
        batch.pairs.push(match (fields, self.sides.map(Records::len)) {
            (&[a, i, b, j], _) => {
                [self.named_place(0, a, i, text)?, self.named_place(1, b, j, text)?]
            }
            (&[i, j], [1, 1]) => [
                self.noted_place(0, 0, position(i)?, text)?,
                self.noted_place(1, 0, position(j)?, text)?,
            ],
            (&[_, _], [1, records]) => {
                return Err(Error::invalid(format!(
                    "the pair names no record, and the second word has {records}; write NAME I \
                     NAME J, where the first NAME is {}",
                    quoted(self.sides[0].name(0))
                )));
            }
            (&[_, _], [records, _]) => {
                return Err(Error::invalid(format!(
                    "the pair names no record, and the word has {records}; write NAME I NAME J, or \
                     read only one record"
                )));
            }
            _ => {
                return Err(Error::invalid(format!(
                    "expected 2 or 4 fields and found {}; write I J or NAME I NAME J, with one \
                     kind of separator, or pick the columns of a list with --columns",
                    fields.len()
                )));
            }
        });
        batch.ends.push(text.len());
        Ok(())
    }

    fn named_place(
        &self,
        side: usize,
        name: &[u8],
        field: &[u8],
        text: &mut Vec<u8>,
    ) -> Result<Place, Error> {
        // The position comes first: in a stray title, its fault says more than an unknown name.
        let position = position(field)?;
        text.extend_from_slice(name);
        text.push(b'\t');
        let record = self.sides[side].find(name).map_err(|error| self.on_side(side, error))?;
        self.noted_place(side, record, position, text)
    }

    #[inline]
    fn noted_place(
        &self,
        side: usize,
        record: usize,
        position: u64,
        text: &mut Vec<u8>,
    ) -> Result<Place, Error> {
        text.extend_from_slice(itoa::Buffer::new().format(position).as_bytes());
        text.push(b'\t');
        self.place(side, record, position).ok_or_else(|| self.outside(side, record, position))
    }

    #[inline]
    fn place(&self, side: usize, record: usize, position: u64) -> Option<Place> {
        let offset = usize::try_from(position.checked_sub(self.origin)?).ok()?;
        self.sides[side].place(record, offset).ok()
    }

    #[cold]
    fn outside(&self, side: usize, record: usize, position: u64) -> Error {
        let name = quoted(self.sides[side].name(record));
        let len = self.sides[side].range(record).len() as u64;
        let first = self.origin;
        let relation = if position < first { "before the start" } else { "past the end" };
        let cause = format!(
            "position {position} is {relation} of {name}, which has {len} symbols; use {first} to {}",
            first + len
        );
        self.on_side(side, Error::invalid(cause))
    }

    /// Says which of two words an error is about, since their records may have the same names.
    #[cold]
    fn on_side(&self, side: usize, error: Error) -> Error {
        if std::ptr::eq(self.sides[0], self.sides[1]) {
            return error;
        }
        error.about(["in the first word", "in the second word"][side].into())
    }
}
