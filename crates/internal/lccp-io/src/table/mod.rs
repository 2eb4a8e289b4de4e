//! The one rule by which pair lists and tables of patterns are read.
//!
//! The header is the line above the data that has the most known titles. A role goes to the columns
//! that have its title, or else to the only ones that hold such a value in the first row. Anything
//! else is refused, and what could be data and is skipped gets a warning.

mod fields;

pub(crate) use self::fields::*;
use crate::{Error, error::quoted};

/// The most lines of titles above the data, and the most comments that are kept among them.
const MOST_TITLES: usize = 50;
const MOST_COMMENTS: usize = 100;
/// A longer line is no header, so the lines that are kept take little memory.
const LONGEST_HEADER: usize = 1 << 16;

/// The titles of columns that describe a row, and hold none of its data.
const REMARKS: &str = "note comment description label id score weight len length strand";

pub(crate) const SKIPPED: &str = "could be data, but is skipped as a comment or a title";

/// A line that is not empty, split by its own separator.
#[derive(Clone, Default)]
pub(crate) struct Line {
    pub(crate) number: u64,
    pub(crate) text: Vec<u8>,
    pub(crate) is_comment: bool,
    pub(crate) separator: u8,
    pub(crate) fields: Vec<Vec<u8>>,
}

impl Line {
    pub(crate) fn new(number: u64, text: Vec<u8>, is_comment: bool) -> Self {
        // A header may be written as `# pos1 pos2`, or as `#columns: pos1 pos2`.
        let titles = text.rsplit(|byte| is_comment && b"#:".contains(byte)).next().unwrap_or(&[]);
        let separator = separator(titles);
        let fields = split(titles, separator).unwrap_or_default();
        Self { number, text, is_comment, separator, fields }
    }

    /// Whether this line can hold the titles of `row`, in which empty fields may be left out.
    fn has_form_of(&self, row: &Self) -> bool {
        let is_delimited = self.separator == row.separator && row.separator != BLANKS;
        self.fields.len() == row.fields.len()
            || is_delimited && self.fields.len() > row.fields.len()
    }
}

/// The start of a table.
pub(crate) struct Table {
    /// There are none if there is no header.
    pub(crate) titles: Vec<Vec<u8>>,
    /// The first row of data, split by the table's separator. It has no fields if there is none.
    pub(crate) first: Line,
    /// The lines down to the header, and those that have been read below it.
    pub(crate) above: Vec<Line>,
    pub(crate) below: Vec<Line>,
    /// Whether a row may be wider than the first, because the user has numbered the columns.
    is_open: bool,
}

impl Table {
    /// Reads no further than the first line that `is_data`, whose writer may be waiting for an answer.
    /// `known_titles` counts those of a line, unless that line cannot be a header.
    pub(crate) fn read(
        lines: impl Iterator<Item = Result<Line, Error>>,
        wanted: &[String],
        is_data: impl Fn(&Line) -> bool,
        known_titles: impl Fn(&Line) -> Option<usize>,
    ) -> Result<Self, Error> {
        let is_wanted = |it: &Line| find(&[], wanted).is_err() && find(&it.fields, wanted).is_ok();
        let mut below = read_to_data(lines, |line| !is_wanted(line) && is_data(line))?;
        let last = below.iter().rfind(|line| !line.is_comment).cloned().unwrap_or_default();
        // Of equal lines, the last one is the header. A comment must consist mostly of known titles.
        let rank = |line: &Line| {
            let known = if is_wanted(line) { usize::MAX } else { known_titles(line)? };
            let fits = line.has_form_of(&last);
            let is_prose = !fits || known < line.fields.len().div_ceil(2).max(2);
            (!line.is_comment || !is_prose).then_some((known > 1, fits, known, !line.is_comment))
        };
        let best = (0..below.len()).filter_map(|at| Some((rank(&below[at])?, at))).max();
        let above = Vec::from_iter(below.drain(..best.map_or(0, |(_, at)| at + 1)));
        let mut first = below.iter().find(|line| !line.is_comment).cloned().unwrap_or_default();
        let mut header = above.last().cloned().unwrap_or_default();
        if header.separator != BLANKS && first.text.contains(&header.separator) {
            first.separator = header.separator;
        }
        first.fields = split(&first.text, first.separator).unwrap_or_default();
        // R writes no title above its row labels, which are in quotes.
        if first.fields.len() == header.fields.len() + 1
            && [&header, &first].map(|it| it.text.first()) == [Some(&b'"'); 2]
        {
            header.fields.insert(0, Vec::new());
        }
        // Without several known titles, a line that does not fit the rows is only a title.
        let is_sure = best.is_some_and(|((is_sure, ..), _)| is_sure) && first.fields.len() > 1;
        if !(is_sure && wanted.is_empty() || is_wanted(&header) || header.has_form_of(&first)) {
            header.fields.clear();
        }
        let is_open = header.fields.is_empty() && !wanted.is_empty();
        Ok(Self { titles: header.fields, first, above, below, is_open })
    }

    pub(crate) fn title(&self, column: usize) -> String {
        title(field(&self.titles, column))
    }

    /// The columns whose titles pass `test`.
    pub(crate) fn titled(&self, test: impl Fn(&[u8]) -> bool) -> Vec<usize> {
        (0..self.titles.len()).filter(|&column| test(&self.titles[column])).collect()
    }

    /// The columns of `row` that pass `test`, apart from remarks, row labels and those `taken`.
    pub(crate) fn holding(
        &self,
        row: &[Vec<u8>],
        taken: &[usize],
        test: impl Fn(&[u8]) -> bool,
    ) -> Vec<usize> {
        let is_remark = |column: usize| {
            let title = self.title(column);
            let stem = title.trim_end_matches(|c: char| c == 's' || c.is_ascii_digit());
            column == 0 && !self.titles.is_empty() && matches!(stem, "" | "unnamed")
                || REMARKS.split(' ').any(|remark| remark == stem)
        };
        (0..row.len())
            .filter(|at| !taken.contains(at) && test(&row[*at]) && !is_remark(*at))
            .collect()
    }

    /// A column as messages name it.
    pub(crate) fn describe(&self, column: usize) -> String {
        let title = self.titles.get(column).map(|title| format!(" ({})", quoted(title)));
        format!("column {}{}", column + 1, title.unwrap_or_default())
    }

    /// An error unless a row of `count` fields fits the table. Only empty fields can be left out.
    pub(crate) fn check_width(&self, count: usize) -> Result<(), Error> {
        let width =
            if self.titles.is_empty() { self.first.fields.len() } else { self.titles.len() };
        if count == width || self.first.separator != BLANKS && (count < width || self.is_open) {
            return Ok(());
        }
        Err(Error::invalid(format!("expected {width} fields and found {count}")))
    }
}

/// The lines down to the first that `is_data`, or as many as may be titles.
fn read_to_data(
    lines: impl Iterator<Item = Result<Line, Error>>,
    is_data: impl Fn(&Line) -> bool,
) -> Result<Vec<Line>, Error> {
    let mut kept: Vec<Line> = Vec::new();
    let mut titles = 0;
    for line in lines {
        let line = line?;
        let is_full = kept.len() > MOST_COMMENTS;
        kept.pop_if(|last| last.is_comment && (is_full || last.text.len() > LONGEST_HEADER));
        titles += usize::from(!line.is_comment);
        let is_last = !line.is_comment && (line.text.len() > LONGEST_HEADER || is_data(&line));
        kept.push(line);
        if is_last || titles > MOST_TITLES {
            break;
        }
    }
    Ok(kept)
}

/// The `N` columns of one role, from those that have its title and those that hold such a value.
pub(crate) fn choose<const N: usize>(titled: &[usize], holding: &[usize]) -> Option<[usize; N]> {
    let both = Vec::from_iter(titled.iter().copied().filter(|column| holding.contains(column)));
    let by_content = if both == titled { holding } else { &[] };
    [titled, &both, by_content].into_iter().find_map(|columns| columns.try_into().ok())
}

pub(crate) fn field(row: &[Vec<u8>], column: usize) -> &[u8] {
    row.get(column).map_or(&[], Vec::as_slice)
}

/// A field as a title: in lower case, and with only its letters and digits.
pub(crate) fn title(field: &[u8]) -> String {
    String::from_utf8_lossy(field).to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// The columns, from 0, that `wanted` names by title or by number from 1.
pub(crate) fn find(titles: &[Vec<u8>], wanted: &[String]) -> Result<Vec<usize>, Error> {
    let find = |name: &String| {
        let titled = (0..titles.len()).filter(|&at| title(&titles[at]) == title(name.as_bytes()));
        match (name.parse::<usize>(), &Vec::from_iter(titled)[..]) {
            (Ok(number @ 1..), _) => Ok(number - 1),
            (_, &[column]) => Ok(column),
            (_, found) => Err(Error::invalid(format!(
                "{} has the title {}; give --columns numbers from 1, or titles that the header has once",
                if found.is_empty() { "no column" } else { "more than one column" },
                quoted(name)
            ))),
        }
    };
    wanted.iter().map(find).collect()
}
