//! Writing protocol input.

use std::io::{self, Write};

use lccp_core::Symbol;

use super::PROBLEM_MARK;
use crate::{
    Case,
    problems::{self, Output, Problem},
};

/// Writes a whole input of `lccp`: the number of cases, then each.
pub fn write_cases(output: impl Write, cases: &[Case]) -> io::Result<()> {
    write_input(output, problems::LCCP, cases)
}

/// Writes a whole input of any problem, as a program gets it.
pub fn write_input(
    mut output: impl Write,
    problem: &dyn Problem,
    cases: &[Case],
) -> io::Result<()> {
    writeln!(output, "{}", cases.len())?;
    write_more_cases(&mut output, problem, cases)
}

/// Writes cases of any problem. The caller has written the line with the number of cases.
pub fn write_more_cases(
    output: &mut dyn Write,
    problem: &dyn Problem,
    cases: &[Case],
) -> io::Result<()> {
    let layout = problem.layout();
    let mut text = NumberWriter::new(output);
    for case in cases {
        let second = layout.has_second_word.then_some(case.second());
        let lengths = [case.symbols()].into_iter().chain(second).map(<[_]>::len);
        let queries = layout.output.has_queries().then_some(case.queries.len());
        text.line(lengths.chain(case.parameters.iter().copied()).chain(queries))?;
        for word in [case.symbols()].into_iter().chain(second) {
            text.word(&mut word.iter().copied())?;
        }
        if layout.has_suffix_array {
            text.line(case.suffix_array().iter().map(|&start| start as usize))?;
        }
        for (at, &(i, j)) in case.queries.iter().enumerate() {
            text.line([i, j].into_iter().chain(case.query_parameters.get(at).copied()))?;
        }
    }
    text.finish()
}

/// Writes an input to be stored. Unless the problem is `lccp` or `lcp`, a last line names it.
pub fn write_saved(
    mut output: impl Write,
    problem: &'static dyn Problem,
    cases: &[Case],
) -> io::Result<()> {
    write_input(&mut output, problem, cases)?;
    if problem.is_lce() { Ok(()) } else { writeln!(output, "{PROBLEM_MARK} {}", problem.name()) }
}

/// Writes the output of one case, a row on each line. If there are rows, their number comes first.
pub fn write_output(mut output: impl Write, layout: Output, numbers: &[usize]) -> io::Result<()> {
    let mut text = NumberWriter::new(&mut output);
    let mut rows = numbers.chunks(layout.width());
    if matches!(layout, Output::Rows { .. }) {
        text.line([rows.len()])?;
    }
    rows.try_for_each(|row| text.line(row.iter().copied()))?;
    text.finish()
}

/// Writes one case, in large pieces. The caller has written the line with the number of cases.
///
/// ```
/// use lccp_core::PartialWord;
///
/// let mut text = b"1\n".to_vec();
/// lccp_check::protocol::write_case(&mut text, PartialWord::from_text("a?").symbols(), &[(0, 1)])?;
/// assert_eq!(text, b"1\n2 1\n97 -1\n0 1\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn write_case(
    mut output: impl Write,
    mut symbols: impl ExactSizeIterator<Item = Symbol>,
    queries: &[(usize, usize)],
) -> io::Result<()> {
    let mut text = NumberWriter::new(&mut output);
    text.line([symbols.len(), queries.len()])?;
    text.word(&mut symbols)?;
    queries.iter().try_for_each(|&(i, j)| text.line([i, j]))?;
    text.finish()
}

struct NumberWriter<'a> {
    output: &'a mut dyn Write,
    pending: Vec<u8>,
}

impl<'a> NumberWriter<'a> {
    fn new(output: &'a mut dyn Write) -> Self {
        Self { output, pending: Vec::new() }
    }

    fn line(&mut self, numbers: impl IntoIterator<Item = usize>) -> io::Result<()> {
        numbers.into_iter().try_for_each(|number| self.number("", number))?;
        self.end_line();
        Ok(())
    }

    fn word(&mut self, symbols: &mut dyn Iterator<Item = Symbol>) -> io::Result<()> {
        for symbol in symbols {
            self.number(if symbol.is_none() { "-" } else { "" }, symbol.unwrap_or(1) as usize)?;
        }
        self.end_line();
        Ok(())
    }

    fn end_line(&mut self) {
        self.pending.pop_if(|last| *last == b' ');
        self.pending.push(b'\n');
    }

    #[inline]
    fn number(&mut self, sign: &str, number: usize) -> io::Result<()> {
        if self.pending.len() >= 1 << 16 {
            self.output.write_all(&self.pending)?;
            self.pending.clear();
        }
        self.pending.extend(sign.bytes());
        self.pending.extend(itoa::Buffer::new().format(number).as_bytes());
        self.pending.push(b' ');
        Ok(())
    }

    fn finish(self) -> io::Result<()> {
        self.output.write_all(&self.pending)
    }
}
