//! Answering lists of pairs.

mod chunks;
mod columns;
mod fast_path;
mod position;
mod start;

use std::io::{self, Write};

use lccp_core::{BuildOptions, LccpIndex};
use lccp_kernels::records::Layout;
use lccp_kernels::threads;
use lccp_saved::CheckAnswers;

use self::{fast_path::PlainLine, position::position, start::ADVICE};
use crate::{
    Error, Place, RecordIndex, Records, Source,
    error::quoted,
    table::{self, BLANKS, MARKS, SKIPPED, Table},
    within::bounded,
};

/// The most comments among the pairs that each get a warning.
const MOST_WARNINGS: usize = 100;

/// Reads pairs and writes their answers: a line for each, its fields and then the answer, between
/// tabs.
///
/// A pair is `NAME I NAME J`, or `I J` if there is one record. Its fields stand between blanks,
/// commas or semicolons, and may be in double quotes. A list may have empty lines, `#` comments,
/// titles and a header. Under a header it may have row labels and other columns too, in any order.
/// A line or a column that could be data and is not used gets a [warning](Source::with_warnings).
///
/// ```
/// use lccp_core::{BuildOptions, IndexBuilder};
/// use lccp_io::{PairList, ReadOptions, RecordIndex, Source};
///
/// let document = lccp_io::read(Source::from_text("ab??a???bcab?"), &ReadOptions::new())?;
/// let index = lccp_naive::WalkBuilder::default().build(document.word(), &BuildOptions::new())?;
/// let list = PairList::new(RecordIndex::new(&*index, document.records())).with_one_based(true);
///
/// let mut output = Vec::new();
/// list.answer(Source::from_bytes("pairs.csv", "i,j\n2,9\n3,6\n"), &mut output)?;
/// assert_eq!(output, b"2\t9\t3\n3\t6\t8\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct PairList<'a> {
    index: RecordIndex<'a>,
    /// The records of the first position of a pair, and those of the second.
    sides: [&'a Records; 2],
    layout: Layout,
    origin: u64,
    threads: usize,
    columns: Option<&'a [String]>,
    check: Option<&'a dyn CheckAnswers>,
}

/// The pairs of a batch: few enough that it stays in the cache.
const BATCH: usize = 1024;

/// The columns of a list that has more than the pair, or has it in another order.
struct Columns {
    table: Table,
    /// Those of `I J` or of `NAME I NAME J`, from 0.
    picks: Vec<usize>,
}

/// Pairs that are parsed and wait for their answers.
#[derive(Default)]
struct Batch {
    pairs: Vec<(Place, Place)>,
    /// The fields of all pairs, each with a tab after it.
    fields: Vec<u8>,
    /// Where each pair ends in `fields`.
    ends: Vec<usize>,
    answers: Vec<usize>,
}

/// The outcome of some lines: the output of those before the first fault, and that fault.
#[derive(Default)]
struct Answered {
    output: Vec<u8>,
    pairs: u64,
    sound_lines: u64,
    /// The comments that could be pairs, each by the number of lines before it.
    doubtful_lines: Vec<u64>,
    fault: Option<Error>,
    /// The damage in a saved index at which the output ends.
    damage: Option<Error>,
}

impl<'a> PairList<'a> {
    /// Positions count from 0, and all cores are used.
    pub fn new(index: RecordIndex<'a>) -> Self {
        Self::across(index.index, [index.records; 2], false)
    }

    /// For an index of two words end to end, or of one word that stands for both `sides`. The second
    /// position of each pair lies in the second word. If `reversed`, the index is of the reverse of
    /// all that, and queries go leftward. `Queries::pair_list` in `lccp` builds such an index.
    pub fn across(index: &'a dyn LccpIndex, sides: [&'a Records; 2], reversed: bool) -> Self {
        let layout =
            Layout::new(index.len(), sides[1].ends().last().map_or(0, |&end| end), reversed);
        let index = RecordIndex { index, records: sides[0] };
        Self { index, sides, layout, origin: 0, threads: 0, columns: None, check: None }
    }

    /// Makes positions count from 1, or not.
    #[must_use]
    pub fn with_one_based(self, one_based: bool) -> Self {
        Self { origin: one_based.into(), ..self }
    }

    /// Sets the number of threads that parse, ask and format; 0 means one for each core.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Names the columns of `I J` or of `NAME I NAME J`, each by its title or its number from 1.
    #[must_use]
    pub fn with_columns(self, columns: &'a [String]) -> Self {
        Self { columns: Some(columns), ..self }
    }

    /// Sets what must pass the answers before they are written.
    #[doc(hidden)]
    #[must_use]
    pub fn with_check(self, check: Option<&'a dyn CheckAnswers>) -> Self {
        Self { check, ..self }
    }

    /// The line of output for one pair that is already split into its two or four fields.
    pub fn answer_fields(&self, fields: &[impl AsRef<[u8]>]) -> Result<Vec<u8>, Error> {
        let mut batch = Batch::default();
        self.add(&fields.iter().map(AsRef::as_ref).collect::<Vec<_>>(), &mut batch)?;
        let mut answered = Answered::default();
        self.flush(&mut batch, &mut answered);
        answered.damage.map_or(Ok(answered.output), Err)
    }

    /// Answers all of `pairs`, in order and in bounded memory, and gives their number.
    ///
    /// # Errors
    /// Those of `output`; or, after the answers to the lines before it, a fault of the list, as an
    /// [`Error`] inside [`io::ErrorKind::InvalidData`].
    pub fn answer(&self, pairs: Source, mut output: impl Write) -> io::Result<u64> {
        if let Some(count @ (0 | 1 | 3 | 5..)) = self.columns.map(<[_]>::len) {
            return Err(Error::invalid(format!(
                "a pair has 2 or 4 columns, not {count}; {ADVICE}"
            ))
            .into());
        }
        let mut input = pairs.text()?;
        let (columns, rows) = self.read_start(&mut input)?;
        let columns = columns.as_ref();
        let name = input.name().to_owned();
        let warnings = input.warnings.clone();
        let mut count = 0;
        let mut warned = 0;
        let mut finish = |line: u64, answered: Answered| -> io::Result<u64> {
            output.write_all(&answered.output)?;
            output.flush()?;
            answered.damage.map_or(Ok(()), Err)?;
            count += answered.pairs;
            for offset in answered.doubtful_lines.iter().take(MOST_WARNINGS - warned) {
                warned += 1;
                let later =
                    if warned == MOST_WARNINGS { "; later ones get no warning" } else { "" };
                warnings.add(format!("{name}: line {} {SKIPPED}{later}", line + offset));
            }
            let line = line + answered.sound_lines;
            answered.fault.map_or(Ok(line), |fault| Err(fault.in_file(&name).on_line(line).into()))
        };
        for row in rows {
            finish(row.number, self.answer_lines(&row.text, columns))?;
        }
        let mut line = input.line;
        let finish = |answered| finish(line, answered).map(|next| line = next);
        let threads = BuildOptions::new().with_threads(self.threads).threads();
        let work = |chunk: Result<Vec<u8>, Error>| match chunk {
            Ok(text) => self.answer_lines(&text, columns),
            Err(fault) => Answered { fault: Some(fault), ..Answered::default() },
        };
        threads::in_order(threads, chunks::Chunks::new(input), |chunk| [work(chunk)], finish)?;
        Ok(count)
    }

    fn answer_lines(&self, mut text: &[u8], columns: Option<&Columns>) -> Answered {
        let mut batch = Batch::default();
        let output = Vec::with_capacity(text.len() + text.len() / 2);
        let mut answered = Answered { output, ..Answered::default() };
        while !text.is_empty() {
            if columns.is_none()
                && let Some(rest) = self.add_plain(text, &mut batch)
            {
                text = rest;
            } else {
                let (line, rest) = chunks::split_line(text);
                if table::is_comment(line) {
                    let is_pair = self.check_line(line, columns).is_ok();
                    answered.doubtful_lines.extend(is_pair.then_some(answered.sound_lines));
                } else if let Err(error) = self.add_line(line, columns, &mut batch) {
                    answered.fault = Some(error);
                    break;
                }
                text = rest;
            }
            answered.sound_lines += 1;
            if batch.pairs.len() == BATCH {
                self.flush(&mut batch, &mut answered);
            }
        }
        self.flush(&mut batch, &mut answered);
        answered
    }

    /// Adds the first line of `text` if it is plain and sound, and gives what follows it.
    #[inline]
    fn add_plain<'t>(&self, text: &'t [u8], batch: &mut Batch) -> Option<&'t [u8]> {
        let PlainLine { names, positions: [i, j], content, separator, rest } =
            PlainLine::parse(text)?;
        let [first, second] = self.sides;
        let [a, b] = match names {
            Some([a, b]) => [first.find(a).ok()?, second.find(b).ok()?],
            None if first.len() == 1 && second.len() == 1 => [0, 0],
            None => return None,
        };
        batch.pairs.push((self.place(0, a, i).ok()?, self.place(1, b, j).ok()?));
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
    fn add_line(
        &self,
        line: &[u8],
        columns: Option<&Columns>,
        batch: &mut Batch,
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
    fn add_bare_pair(&self, line: &[u8], batch: &mut Batch) -> Result<(), Error> {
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
    fn check_line(&self, line: &[u8], columns: Option<&Columns>) -> Result<(), Error> {
        self.add_line(line, columns, &mut Batch::default())
    }

    /// A line without the comment after its fields. A label such as `#1` or a record's name starts none.
    fn without_comment<'t>(&self, line: &'t [u8]) -> &'t [u8] {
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

    fn is_record(&self, name: &[u8]) -> bool {
        self.sides.iter().any(|side| side.find(name).is_ok())
    }

    fn add(&self, fields: &[&[u8]], batch: &mut Batch) -> Result<(), Error> {
        let text = &mut batch.fields;
        batch.pairs.push(match (fields, self.sides.map(Records::len)) {
            (&[a, i, b, j], _) => {
                (self.named_place(0, a, i, text)?, self.named_place(1, b, j, text)?)
            }
            (&[i, j], [1, 1]) => (
                self.noted_place(0, 0, position(i)?, text)?,
                self.noted_place(1, 0, position(j)?, text)?,
            ),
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
                     pick one with --record NAME"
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
        self.place(side, record, position).map_err(|error| self.on_side(side, error))
    }

    #[inline]
    fn place(&self, side: usize, record: usize, position: u64) -> Result<Place, Error> {
        self.sides[side].place_from(self.origin, (self.layout, side), record, position)
    }

    /// Says which of two words an error is about, since their records may have the same names.
    #[cold]
    fn on_side(&self, side: usize, error: Error) -> Error {
        if std::ptr::eq(self.sides[0], self.sides[1]) {
            return error;
        }
        error.about(["in the first word", "in the second word"][side].into())
    }

    /// Answers the pairs of `batch`, and empties it.
    fn flush(&self, batch: &mut Batch, answered: &mut Answered) {
        let Batch { pairs, fields, ends, answers } = batch;
        answers.resize(pairs.len(), 0);
        self.index.lccp_batch(pairs, answers);
        if let Some(check) = self.check.filter(|_| answered.damage.is_none()) {
            let queries = Vec::from_iter(pairs.iter().map(bounded));
            answered.damage = check.check(&queries, answers).err().map(Error::refused);
        }
        if answered.damage.is_some() {
            ends.clear();
        }
        let (output, mut start) = (&mut answered.output, 0);
        for (end, &answer) in ends.drain(..).zip(&*answers) {
            output.extend_from_slice(&fields[start..end]);
            if answer < 10 {
                // Most answers are this short, and a copy of unknown length is a call.
                output.push(b'0' + answer as u8);
            } else {
                output.extend_from_slice(itoa::Buffer::new().format(answer).as_bytes());
            }
            output.push(b'\n');
            start = end;
        }
        answered.pairs += pairs.len() as u64;
        pairs.clear();
        fields.clear();
    }
}
