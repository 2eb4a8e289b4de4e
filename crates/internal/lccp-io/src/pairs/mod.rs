//! Reading lists of pairs, on several threads.

mod chunks;
mod columns;
mod fast_path;
mod parser;
mod position;
mod start;

use std::io;

use lccp_kernels::threads;

pub use self::parser::{PairReader, Pairs};
use self::{chunks::Chunks, parser::Columns, start::ADVICE};
use crate::{
    Error, Source,
    table::{self, SKIPPED},
};

/// The most comments among the pairs that each get a warning.
const MOST_WARNINGS: usize = 100;

/// The pairs of a batch: few enough that it stays in the cache.
const BATCH: usize = 512;

/// Appends the caller's output for some pairs. Any thread may call it.
type Convert<'a> = &'a (dyn Fn(&Pairs, &mut Vec<u8>) -> Result<(), lccp_core::Error> + Sync);

/// The outcome of some lines: the output of those before the first error, and that error.
#[derive(Default)]
struct Outcome {
    output: Vec<u8>,
    pairs: u64,
    sound_lines: u64,
    /// The comments that could be pairs, each by the number of lines before it.
    skipped_lines: Vec<u64>,
    /// The fault of the line after the sound ones.
    fault: Option<Error>,
    /// The error of the conversion, which belongs to no line.
    failure: Option<Error>,
}

impl PairReader<'_> {
    /// Reads all of `pairs` in bounded memory, and returns their number. Each thread passes batches
    /// to `convert`, and this thread gives their output to `take`, in order.
    ///
    /// # Errors
    /// Those of `take`; or, after the output of the lines before it, an [`Error`] inside
    /// [`io::ErrorKind::InvalidData`].
    pub fn read(
        &self,
        pairs: Source,
        threads: usize,
        convert: Convert,
        take: &mut dyn FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<u64> {
        if let Some(count @ (0 | 1 | 3 | 5..)) = self.columns.map(<[_]>::len) {
            let cause = format!("a pair has 2 or 4 columns, not {count}; {ADVICE}");
            return Err(Error::invalid(cause).into());
        }
        let mut input = pairs.text()?;
        let (columns, rows) = self.read_start(&mut input)?;
        let columns = columns.as_ref();
        let name = input.name().to_owned();
        let warnings = input.warnings.clone();
        let mut count = 0;
        let mut warned = 0;
        let mut finish = |line: u64, outcome: Outcome| -> io::Result<u64> {
            take(&outcome.output)?;
            outcome.failure.map_or(Ok(()), Err)?;
            count += outcome.pairs;
            for offset in outcome.skipped_lines.iter().take(MOST_WARNINGS - warned) {
                warned += 1;
                let later =
                    if warned == MOST_WARNINGS { "; later ones get no warning" } else { "" };
                warnings.add(format!("{name}: line {} {SKIPPED}{later}", line + offset));
            }
            let line = line + outcome.sound_lines;
            outcome.fault.map_or(Ok(line), |fault| Err(fault.in_file(&name).on_line(line).into()))
        };
        for row in rows {
            finish(row.number, self.read_lines(&row.text, columns, convert))?;
        }
        let mut line = input.line;
        let finish = |outcome| finish(line, outcome).map(|next| line = next);
        let work = |chunk: Result<Vec<u8>, Error>| match chunk {
            Ok(text) => [self.read_lines(&text, columns, convert)],
            Err(fault) => [Outcome { fault: Some(fault), ..Outcome::default() }],
        };
        threads::in_order(threads, Chunks::new(input), work, finish)?;
        Ok(count)
    }

    fn read_lines(&self, mut text: &[u8], columns: Option<&Columns>, convert: Convert) -> Outcome {
        let mut batch = Pairs::default();
        let output = Vec::with_capacity(text.len() + text.len() / 2);
        let mut outcome = Outcome { output, ..Outcome::default() };
        while !text.is_empty() {
            if columns.is_none()
                && let Some(rest) = self.add_plain(text, &mut batch)
            {
                text = rest;
            } else {
                let (line, rest) = chunks::split_line(text);
                if table::is_comment(line) {
                    let is_pair = self.check_line(line, columns).is_ok();
                    outcome.skipped_lines.extend(is_pair.then_some(outcome.sound_lines));
                } else if let Err(error) = self.add_line(line, columns, &mut batch) {
                    outcome.fault = Some(error);
                    break;
                }
                text = rest;
            }
            outcome.sound_lines += 1;
            if batch.places().len() == BATCH {
                outcome.add(&mut batch, convert);
            }
        }
        outcome.add(&mut batch, convert);
        outcome
    }
}

impl Outcome {
    /// Adds the output of `batch`, and empties it.
    fn add(&mut self, batch: &mut Pairs, convert: Convert) {
        if self.failure.is_none() {
            self.failure = convert(batch, &mut self.output).err().map(Error::refused);
        }
        self.pairs += batch.places().len() as u64;
        batch.clear();
    }
}
