//! The lines of a pair list up to its first pair, and the columns that they give it.

use std::{iter, mem};

use super::{
    chunks, columns,
    parser::{Columns, PairReader},
};
use crate::{
    Error,
    input::Input,
    table::{self, Line, SKIPPED, Table},
};

pub(super) const ADVICE: &str = "name the columns with --columns I,J or --columns NAME,I,NAME,J, \
    by their titles or their numbers from 1";

impl PairReader<'_> {
    /// Reads up to the first pair. Gives the columns, unless each line is just a pair, and the lines
    /// below the header that were read.
    pub(super) fn read_start(
        &self,
        input: &mut Input,
    ) -> Result<(Option<Columns>, Vec<Line>), Error> {
        let lines = iter::from_fn(|| self.next_line(input).transpose());
        let wanted = self.columns.unwrap_or_default();
        let is_data =
            |line: &Line| columns::is_data(line) || self.check_line(&line.text, None).is_ok();
        let mut table = Table::read(lines, wanted, is_data, |line| self.known_titles(line))?;
        let mut above = mem::take(&mut table.above);
        // A header without known titles may itself be a faulty row below the real header.
        let unsure = above.pop().filter(|header| self.known_titles(header) == Some(0));
        let below = mem::take(&mut table.below);
        let picks = self
            .picks(&table, input)
            .map_err(|error| input.locate(error.on_line(table.first.number)))?;
        let columns =
            (!picks.iter().copied().eq(0..table.titles.len())).then_some(Columns { table, picks });
        for line in above {
            let form = |it: &Line| (it.is_comment, it.separator, it.fields.len());
            let has_form = unsure.as_ref().is_some_and(|header| form(header) == form(&line));
            if has_form || self.check_line(&line.text, columns.as_ref()).is_ok() {
                input.warn(format_args!("line {} {SKIPPED}", line.number));
            }
        }
        Ok((columns, below))
    }

    /// The columns of the pair. There are none if the list has no header, or no rows.
    fn picks(&self, table: &Table, input: &Input) -> Result<Vec<usize>, Error> {
        let row = &table.first.fields;
        match self.columns {
            _ if table.first.text.is_empty() => return Ok(Vec::new()),
            Some(wanted) => return table::find(&table.titles, wanted),
            None if table.titles.is_empty() => return Ok(Vec::new()),
            None => table.check_width(row.len()).map_err(|error| error.advise(ADVICE))?,
        }
        let ambiguous =
            || Error::invalid("it is ambiguous which columns hold the pair").advise(ADVICE);
        let picks = self.choose_columns(table).ok_or_else(ambiguous)?;
        let is_name =
            |it: &[u8]| self.is_record(it) || !table::is_number(it) && !table::is_missing(it);
        if picks.len() == 2 || picks[0] == picks[2] {
            for column in table.holding(row, &picks, is_name) {
                let column = table.describe(column);
                input.warn(format_args!("{column} could name records, but is not used; {ADVICE}"));
            }
        }
        Ok(picks)
    }

    /// The next line that is not empty.
    fn next_line(&self, input: &mut Input) -> Result<Option<Line>, Error> {
        let mut text = Vec::new();
        while let number = input.line
            && input.read_line(&mut text, chunks::MAX_LINE)?
        {
            if !table::is_empty(&text) {
                let content = self.without_comment(&text).into();
                return Ok(Some(Line::new(number, content, table::is_comment(&text))));
            }
        }
        Ok(None)
    }
}
