//! Words, suffixes and outputs, drawn for people.

use lccp_core::Symbol;

use lccp_core::text::Count;

use crate::{definition::Relation, outcome::common_prefix, problems::Output, queries::Pair};

fn show(symbol: Symbol) -> String {
    symbol.map_or("?".into(), |letter| letter.to_string())
}

/// The word on one line: long runs are counted, and the middle of a long word is left out.
pub(super) fn runs(symbols: &[Symbol]) -> String {
    const MOST_ITEMS: usize = 32;
    let mut items = Vec::new();
    for run in symbols.chunk_by(|a, b| a == b) {
        match run.len() {
            0..8 => items.extend(run.iter().map(|&symbol| (symbol, 1))),
            count => items.push((run[0], count)),
        }
    }
    let join = |items: &[(Symbol, usize)]| {
        let item = |&(symbol, count): &(Symbol, usize)| match count {
            1 => show(symbol),
            _ => format!("{}×{}", show(symbol), Count(count)),
        };
        items.iter().map(item).collect::<Vec<_>>().join(" ")
    };
    match items.len() {
        0 => "empty".into(),
        1..=MOST_ITEMS => join(&items),
        count => format!(
            "{} … {}",
            join(&items[..MOST_ITEMS / 2]),
            join(&items[count - MOST_ITEMS / 4..])
        ),
    }
}

/// The right output above the given one, around the first row in which they differ.
pub(super) fn outputs([right, given]: &[Vec<usize>; 2], output: Output) -> String {
    const MOST_NUMBERS: usize = 18;
    let width = output.width();
    let [right, given] = [right, given].map(|numbers| {
        let mut rows = Vec::from_iter(numbers.chunks(width));
        if matches!(output, Output::Rows { is_sorted: false, .. }) {
            rows.sort_unstable();
        }
        rows
    });
    let wrong = common_prefix(&right, &given);
    let most_rows = (MOST_NUMBERS / width).max(3);
    let first = if wrong < most_rows - 1 { 0 } else { wrong - most_rows / 2 };
    let end = (first + most_rows).min(right.len().max(given.len()));

    let cell = |rows: &[&[usize]], at: usize| match rows.get(at) {
        Some(row) => {
            let comma = if width > 1 && at + 1 < rows.len() { "," } else { "" };
            Vec::from_iter(row.iter().map(usize::to_string)).join(" ") + comma
        }
        None if at == 0 => "nothing".into(),
        None => String::new(),
    };
    let mut columns = vec![["index  ", "right", "given", ""].map(String::from)];
    columns.extend((first > 0).then(|| ["…", "…", "…", ""].map(String::from)));
    for at in first..end {
        let mark = if at == wrong { "^" } else { "" };
        columns.push([at.to_string(), cell(&right, at), cell(&given, at), mark.into()]);
    }
    let [indexes, mut right_line, mut given_line, mark] = lines_of(&columns);
    for (line, count) in [(&mut right_line, right.len()), (&mut given_line, given.len())] {
        if count > end {
            *line += &format!(" … ({} in all)", Count(count));
        }
    }
    format!("{indexes}\n{right_line}\n{given_line}\n{mark}\n")
}

/// The four lines of a table. Its first column holds the labels.
fn lines_of(columns: &[[String; 4]]) -> [String; 4] {
    let mut lines = [const { String::new() }; 4];
    for (at, column) in columns.iter().enumerate() {
        let width = column.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(column) {
            *line +=
                &if at == 0 { format!("  {cell:width$} ") } else { format!("  {cell:>width$}") };
        }
    }
    lines.map(|line| line.trim_end().into())
}

/// The two suffixes one above the other, with a mark where the definition stops.
pub(super) fn draw(symbols: &[Symbol], (i, j): Pair, relation: Relation) -> String {
    const SHOWN: usize = 5;
    let answer = relation.answer(symbols, (i, j), usize::MAX);
    let cell = |position: usize| match symbols.get(position) {
        Some(&symbol) => show(symbol),
        None => if position == symbols.len() { "end" } else { "" }.into(),
    };
    let column = |offset: usize| {
        let mark = if offset == answer { "^" } else { "" };
        [offset.to_string(), cell(i + offset), cell(j + offset), mark.into()]
    };
    let mut columns =
        vec![["offset".into(), format!("from {i}"), format!("from {j}"), String::new()]];
    let near = if answer > 2 * SHOWN + 1 { answer - SHOWN } else { 0 };
    if near > 0 {
        columns.extend((0..SHOWN).map(column));
        columns.push(["…", "…", "…", ""].map(String::from));
    }
    let last = (answer + 2).min(symbols.len() - i.max(j));
    columns.extend((near..=last).map(column));

    let reason = if answer == last && i.max(j) + answer == symbols.len() {
        "the word ends"
    } else {
        "the symbols differ"
    };
    let [offsets, first, second, mark] = lines_of(&columns);
    format!("{offsets}\n{first}\n{second}\n{mark} {reason}: {} = {answer}\n", relation.query())
}
