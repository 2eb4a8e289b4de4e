//! What a case and its output hold.

use lccp_core::text::Count;

use crate::{Case, outcome::common_prefix};

/// The parts of a case. In the protocol, a case starts with n, then m if there is a second word, the
/// parameters, and q if there are queries. The words, the suffix array and the queries follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// Whether the words may have holes.
    pub has_holes: bool,
    /// Whether there is a [second word](Case::second).
    pub has_second_word: bool,
    /// Whether the [suffix array](Case::suffix_array) of the word is given.
    pub has_suffix_array: bool,
    /// The name of each [parameter](Case::parameters), and its value in a workload that sets none.
    pub parameters: &'static [(&'static str, usize)],
    /// Whether each parameter, of the case or of a query, is a number of allowed mismatches.
    pub has_mismatches: bool,
    /// The queries, if there are any, and the output.
    pub output: Output,
}

/// The numbers that answer a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// One for each query `i j` of two positions.
    PerPair,
    /// One for each query `i j k` of two positions and a [parameter](Case::query_parameters).
    PerTriple,
    /// One for each query `l r` with l < r ≤ n.
    PerRange,
    /// One for each symbol of the first word.
    PerSymbol,
    /// Any number of rows. In the protocol, that number comes first.
    Rows {
        /// The names of the numbers in a row. There is at least one.
        columns: &'static [&'static str],
        /// Whether the rows must come in increasing order.
        is_sorted: bool,
    },
}

impl Layout {
    /// One word without holes, and no parameters.
    pub fn new(output: Output) -> Self {
        Self {
            has_holes: false,
            has_second_word: false,
            has_suffix_array: false,
            parameters: &[],
            has_mismatches: false,
            output,
        }
    }

    /// Only LCE queries may be asked of the empty word.
    pub(super) fn validate(&self, case: &Case) -> Result<(), String> {
        let len = case.symbols().len();
        let output = self.output;
        let thirds = if output == Output::PerTriple { case.queries.len() } else { 0 };
        let has_layout = self.has_second_word == case.split.is_some()
            && self.parameters.len() == case.parameters.len()
            && thirds == case.query_parameters.len()
            && (output.has_queries() || case.queries.is_empty());
        let is_outside =
            |&&(i, j): &&(usize, usize)| i.max(j) > len || (output == Output::PerRange && i >= j);
        if !has_layout {
            Err("it has the parts of another problem".into())
        } else if output != Output::PerPair && (len == 0 || case.split == Some(case.symbols.len()))
        {
            Err("a word is empty, and all lengths must be at least 1".into())
        } else if let Some((i, j)) = case.queries.iter().find(is_outside) {
            Err(format!("the query {i} {j} is empty, or passes the end of the word"))
        } else {
            Ok(())
        }
    }
}

impl Output {
    /// Whether a case has queries.
    pub fn has_queries(self) -> bool {
        matches!(self, Self::PerPair | Self::PerTriple | Self::PerRange)
    }

    /// Whether its queries are positions, which in a case for a program are below n.
    pub(crate) fn has_positions(self) -> bool {
        matches!(self, Self::PerPair | Self::PerTriple)
    }

    /// The numbers in the output of `case`; `None` for rows.
    pub fn count(self, case: &Case) -> Option<usize> {
        match self {
            Self::Rows { .. } => None,
            Self::PerSymbol => Some(case.symbols().len()),
            _ => Some(case.queries.len()),
        }
    }

    /// The numbers in a row; 1 if there are no rows.
    pub fn width(self) -> usize {
        if let Self::Rows { columns, .. } = self { columns.len().max(1) } else { 1 }
    }

    /// The output of each case within all the numbers that a program has printed. The error is how
    /// many numbers were due.
    pub fn split<'a, 'c>(
        self,
        cases: impl Iterator<Item = &'c Case>,
        numbers: &'a [usize],
    ) -> Result<Vec<&'a [usize]>, usize> {
        let (mut outputs, mut due) = (Vec::new(), 0usize);
        for case in cases {
            let count = self.count(case).unwrap_or_else(|| {
                let rows = numbers.get(due).copied().unwrap_or(0);
                due = due.saturating_add(1);
                rows.saturating_mul(self.width())
            });
            outputs.extend(numbers.get(due..due.saturating_add(count)));
            due = due.saturating_add(count);
        }
        if due == numbers.len() { Ok(outputs) } else { Err(due) }
    }

    pub(super) fn compare(
        self,
        name: &str,
        case: &Case,
        answer: &[usize],
        output: &[usize],
    ) -> Result<(), String> {
        if let Self::Rows { columns, is_sorted } = self {
            return compare_rows(columns, is_sorted, answer, output);
        }
        let Some(at) = answer.iter().zip(output).position(|(a, b)| a != b) else {
            let [due, got] = [answer.len(), output.len()].map(Count);
            let is_whole = answer.len() == output.len();
            return is_whole.then_some(()).ok_or(format!("gave {got} answers in place of {due}"));
        };
        let place = match self {
            Self::PerSymbol => format!("at index {at}"),
            _ => format!("to {name}{}", case.show_query(at)),
        };
        Err(format!("gave a wrong answer {place}: expected {}, got {}", answer[at], output[at]))
    }
}

fn compare_rows(
    columns: &[&str],
    is_sorted: bool,
    answer: &[usize],
    output: &[usize],
) -> Result<(), String> {
    let show = |row: &[usize]| {
        let numbers = columns.iter().zip(row).map(|(name, number)| format!("{name} {number}"));
        Vec::from_iter(numbers).join(", ")
    };
    let [mut due, mut got] = [answer, output].map(|all| Vec::from_iter(all.chunks(columns.len())));
    let disorder = got.windows(2).find(|pair| is_sorted && pair[0] > pair[1]);
    if let Some(pair) = disorder {
        return Err(format!("listed {} before {}", show(pair[0]), show(pair[1])));
    }
    due.sort_unstable();
    got.sort_unstable();
    let at = common_prefix(&due, &got);
    Err(match (due.get(at), got.get(at)) {
        (None, None) => return Ok(()),
        (_, Some(row)) if at > 0 && *row == got[at - 1] => format!("listed {} twice", show(row)),
        (_, Some(row)) if due.binary_search(row).is_err() => {
            format!("wrongly listed {}", show(row))
        }
        (missing, _) => format!("left out {}", show(missing.copied().unwrap_or_default())),
    })
}
