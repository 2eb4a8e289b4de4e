//! Answering a file of pairs.

use std::io::{self, Write};

use lccp_core::{BuildOptions, Error};
use lccp_io::{PairReader, Pairs, Source};

use crate::record_index::RecordIndex;

/// Reads pairs and writes their answers: a line for each, its fields and then the answer, between
/// tabs.
///
/// A pair is `NAME I NAME J`, or `I J` if there is one record. Its fields stand between blanks,
/// commas or semicolons, and may be in double quotes. A list may have empty lines, `#` comments,
/// titles and a header. Under a header it may have row labels and other columns too, in any order.
/// A line or a column that could be data and is not used gets a [warning](Source::with_warnings).
///
/// ```
/// let index = lccp::Index::from_text("ab??a???bcab?")?;
/// let pairs = lccp::io::Source::from_bytes("pairs.csv", "i,j\n2,9\n3,6\n");
/// let mut output = Vec::new();
/// index.pair_list().with_one_based(true).answer(pairs, &mut output)?;
/// assert_eq!(output, b"2\t9\t3\n3\t6\t8\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct PairList<'a> {
    index: RecordIndex<'a>,
    reader: PairReader<'a>,
    threads: usize,
}

impl<'a> PairList<'a> {
    /// Positions count from 0, and all cores are used.
    pub fn new(index: RecordIndex<'a>) -> Self {
        Self {
            index,
            reader: PairReader { sides: index.sides, origin: 0, columns: None },
            threads: 0,
        }
    }

    /// Makes positions count from 1, or not.
    #[must_use]
    pub fn with_one_based(mut self, one_based: bool) -> Self {
        self.reader.origin = one_based.into();
        self
    }

    /// Sets the number of threads that parse, ask and format; 0 means one for each core.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Names the columns of `I J` or of `NAME I NAME J`, each by its title or its number from 1.
    #[must_use]
    pub fn with_columns(mut self, columns: &'a [String]) -> Self {
        self.reader.columns = Some(columns);
        self
    }

    /// The line of output for one pair that is already split into its two or four fields.
    pub fn answer_fields(&self, fields: &[impl AsRef<[u8]>]) -> Result<Vec<u8>, Error> {
        let pair = self.reader.read_fields(&Vec::from_iter(fields.iter().map(AsRef::as_ref)))?;
        let mut line = Vec::new();
        self.write_answers(&pair, &mut line)?;
        Ok(line)
    }

    /// Answers all of `pairs`, in order and in bounded memory, and gives their number.
    ///
    /// # Errors
    /// Those of `output`; or, after the answers to the lines before it, a fault of the list, as an
    /// [`io::Error`](crate::io::Error) of ours inside [`io::ErrorKind::InvalidData`].
    pub fn answer(&self, pairs: Source, mut output: impl Write) -> io::Result<u64> {
        self.reader.read(
            pairs,
            BuildOptions::new().with_threads(self.threads).threads(),
            &|pairs, lines| self.write_answers(pairs, lines),
            &mut |lines| output.write_all(lines).and_then(|()| output.flush()),
        )
    }

    fn write_answers(&self, pairs: &Pairs, lines: &mut Vec<u8>) -> Result<(), Error> {
        let queries = Vec::from_iter(pairs.places().iter().map(|&[a, b]| self.index.query(a, b)));
        let mut answers = vec![0; queries.len()];
        self.index.answer_all(&queries, &mut answers)?;
        for (fields, answer) in pairs.fields().zip(answers) {
            lines.extend_from_slice(fields);
            if answer < 10 {
                // Most answers are this short, and a copy of unknown length is a call.
                lines.push(b'0' + answer as u8);
            } else {
                lines.extend_from_slice(itoa::Buffer::new().format(answer).as_bytes());
            }
            lines.push(b'\n');
        }
        Ok(())
    }
}
