//! Reading the patterns for a sequence from lines: a plain list, or a table with names.

use std::iter;

use super::{Patterns, columns, read_line};
use crate::{
    Error,
    input::Input,
    table::{self, BLANKS, Line, SKIPPED, Table, field, is_missing},
};

const ADVICE: &str =
    "name the columns with --columns [NAME,]PATTERN[,PATTERN...], by title or by number from 1";

/// The columns that are read.
struct Picks {
    name: Option<usize>,
    patterns: Vec<usize>,
    /// The columns that need no warning if they hold a pattern, or that have had one.
    settled: Vec<usize>,
}

impl Patterns {
    pub(super) fn read_rows(&mut self, input: &mut Input) -> Result<(), Error> {
        // If `;` separates the fields, a row without a name starts with it. Otherwise a comment does.
        let mut start = input.peek(1 << 16)?.split(|byte| b"\r\n".contains(byte));
        let has_semicolons = start.any(|it| it.contains(&b';') && !b"#;!".contains(&it[0]));
        let marks: [&[u8]; 2] = [b"!", if has_semicolons { b"; " } else { b";" }];
        let is_comment = |text: &[u8]| {
            table::is_comment(text) || marks.iter().any(|it| text.trim_ascii().starts_with(it))
        };
        let table = self.read_start(input, is_comment)?;
        if table.first.text.is_empty() {
            return Ok(());
        }
        let mut picks = self.picks(&table, input).map_err(|it| it.on_line(table.first.number))?;
        let mut kept = table.above.iter().chain(&table.below);
        while let Some((number, text)) = match kept.next() {
            Some(line) => Some((line.number, line.text.clone())),
            None => read_line(input, self.room, true)?,
        } {
            let row = table::split(&text, table.first.separator);
            if number < table.first.number || is_comment(&text) {
                if row.is_ok_and(|row| {
                    columns::could_be_data(&self.rules, &table, &picks.patterns, &row)
                }) {
                    input.warn(format_args!("line {number} {SKIPPED}"));
                }
            } else if !table::is_empty(&text) {
                let outcome = row.and_then(|row| self.add_row(&table, &mut picks, &row, input));
                outcome.map_err(|error| error.on_line(number))?;
            }
        }
        Ok(())
    }

    fn read_start(
        &self,
        input: &mut Input,
        is_comment: impl Fn(&[u8]) -> bool,
    ) -> Result<Table, Error> {
        let lines = iter::from_fn(|| read_line(input, self.room, true).transpose())
            .filter(|line| !line.as_ref().is_ok_and(|(_, text)| table::is_empty(text)))
            .map(|line| line.map(|(at, text)| Line::new(at, text.clone(), is_comment(&text))));
        let is_data = |line: &Line| columns::is_data(&self.rules, line);
        let known_titles = |line: &Line| columns::known_titles(&self.rules, line);
        let mut table = Table::read(lines, &self.columns, is_data, known_titles)?;
        // In a plain list, spaces may stand within a pattern.
        let is_list = table.titles.len() < 2 && self.columns.len() < 2;
        let first = &mut table.first;
        if is_list && first.separator == BLANKS && columns::is_one_word(&first.text) {
            first.separator = b',';
            first.fields = vec![first.text.clone()];
        }
        Ok(table)
    }

    fn picks(&self, table: &Table, input: &Input) -> Result<Picks, Error> {
        let wanted = table::find(&table.titles, &self.columns)?;
        let separators = table.first.text.iter().filter(|&&it| it == table.first.separator).count();
        let width = table.titles.len().max(table.first.fields.len()).max(separators + 1);
        if let Some(absent) = wanted.iter().find(|&&column| column >= width) {
            return Err(Error::invalid(format!("there is no column {}", absent + 1)));
        }
        let (names, patterns) = match wanted.len() {
            0 => columns::choose(&self.rules, table).map_err(|error| error.advise(ADVICE))?,
            1 => (Vec::new(), wanted),
            _ => (wanted[..1].into(), wanted[1..].into()),
        };
        if let [used, other, ..] = names[..] {
            let [used, other] = [used, other].map(|column| table.describe(column));
            input.warn(format_args!("the names are taken from {used}, not {other}; {ADVICE}"));
        }
        // A name may look like a pattern, but a column with an unknown title may also hold patterns.
        let name = names.first().copied();
        let is_sure = |title: &Vec<u8>| columns::is_name_title(&self.rules, title);
        let mut settled = patterns.clone();
        settled.extend(name.filter(|&at| table.titles.get(at).is_none_or(is_sure)));
        Ok(Picks { name, patterns, settled })
    }

    fn add_row(
        &mut self,
        table: &Table,
        picks: &mut Picks,
        row: &[Vec<u8>],
        input: &Input,
    ) -> Result<(), Error> {
        table.check_width(row.len()).map_err(|error| error.advise(ADVICE))?;
        let is_lost = |it: &[u8]| self.columns.is_empty() && columns::is_pattern(&self.rules, it);
        for column in table.holding(row, &picks.settled, is_lost) {
            picks.settled.push(column);
            let column = table.describe(column);
            input.warn(format_args!("{column} could hold patterns, but is not searched; {ADVICE}"));
        }
        // Alone on its line, `NA` is a pattern.
        let is_filled = |&&at: &&usize| !is_missing(field(row, at)) || row.len() == 1 && at == 0;
        if !picks.patterns.iter().any(|column| is_filled(&column)) {
            let column = table.describe(picks.patterns[0]);
            return Err(Error::invalid(format!("there is no pattern in {column}")));
        }
        for &column in picks.patterns.iter().filter(is_filled) {
            if !columns::is_one_word(&row[column]) {
                let cause = format!("{} has several words", table.describe(column));
                return Err(Error::invalid(cause).advise("remove the spaces, or put commas there"));
            }
            let title =
                || table.titles.get(column).cloned().unwrap_or((column + 1).to_string().into());
            let title = (picks.patterns.len() > 1).then(title);
            let name = picks.name.map_or(&[][..], |name| field(row, name));
            self.push(name, title.as_deref(), &row[column])?;
        }
        Ok(())
    }
}
