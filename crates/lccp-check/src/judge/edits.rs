//! Edits that make a case simpler.

use std::{collections::HashMap, ops::Range};

use lccp_core::Symbol;

use crate::{Case, symbols::alphabet};

/// The case without the symbols in `range`. Queries keep their symbols, or move to the gap.
pub(super) fn remove(case: &Case, range: Range<usize>) -> Case {
    let symbols = [&case.symbols[..range.start], &case.symbols[range.end..]].concat();
    let moved = |position: usize| position - (position.clamp(range.start, range.end) - range.start);
    let queries = case.queries.iter().map(|&(i, j)| (moved(i), moved(j))).collect();
    Case { queries, split: case.split.map(moved), ..case.with_symbols(symbols) }
}

/// The case without `offsets` in both suffixes of its last query, which keeps them aligned.
pub(super) fn remove_from_both(case: &Case, offsets: Range<usize>) -> Option<Case> {
    let &(i, j) = case.queries.last()?;
    let [early, late] =
        [i.min(j), i.max(j)].map(|start| start + offsets.start..start + offsets.end);
    (early.end <= late.start && late.end <= case.symbols.len())
        .then(|| remove(&remove(case, late), early))
}

/// The case with the plain letter throughout `range`, or only in place of its letters; `None` if
/// that changes nothing.
pub(super) fn flatten(
    case: &Case,
    range: Range<usize>,
    plain: u32,
    keep_holes: bool,
) -> Option<Case> {
    let changes = |symbol: &Symbol| *symbol != Some(plain) && (symbol.is_some() || !keep_holes);
    case.symbols[range.clone()].iter().any(changes).then(|| {
        let mut symbols = case.symbols.to_vec();
        symbols[range]
            .iter_mut()
            .filter(|symbol| changes(symbol))
            .for_each(|symbol| *symbol = Some(plain));
        case.with_symbols(symbols)
    })
}

/// The case with each letter renamed; `None` if that changes nothing.
pub(super) fn rename(case: &Case, mut name: impl FnMut(u32) -> u32) -> Option<Case> {
    let symbols: Vec<Symbol> = case.symbols.iter().map(|symbol| symbol.map(&mut name)).collect();
    (symbols != *case.symbols).then(|| case.with_symbols(symbols))
}

/// The case with its letters numbered from `first` on, as they first occur.
pub(super) fn renumber(case: &Case, first: u32) -> Option<Case> {
    let mut names = HashMap::new();
    rename(case, |letter| {
        let next = first.saturating_add(names.len() as u32);
        *names.entry(letter).or_insert(next)
    })
}

/// The case with its letters numbered from `first` on, in their order.
pub(super) fn rank(case: &Case, first: u32) -> Option<Case> {
    let letters = alphabet(&case.symbols);
    rename(case, |letter| {
        first.saturating_add(letters.partition_point(|&other| other < letter) as u32)
    })
}

/// The case with one number less by `steps`: the parameter `at`, or else that of its last query.
pub(super) fn lower(case: &Case, at: usize, steps: usize) -> Option<Case> {
    let mut case = case.clone();
    let number = case.parameters.get_mut(at).or(case.query_parameters.last_mut())?;
    *number = number.checked_sub(steps)?;
    Some(case)
}

/// The case with its last query moved `steps` along both suffixes.
pub(super) fn advance(case: &Case, steps: usize) -> Option<Case> {
    let mut case = case.clone();
    let (i, j) = case.queries.last_mut()?;
    (*i, *j) = (*i + steps, *j + steps);
    (*i.max(j) <= case.symbols.len()).then_some(case)
}

/// As [`remove`], but `None` if removing as many symbols just before `range` gives the same case.
pub(super) fn remove_unless_tried(case: &Case, range: Range<usize>) -> Option<Case> {
    let is_tried = range.start.checked_sub(range.len()).is_some_and(|before| {
        let between = |position| before < position && position < range.end;
        case.symbols[before..range.start] == case.symbols[range.clone()]
            && !case.queries.iter().any(|&(i, j)| between(i) || between(j))
            && !case.split.is_some_and(between)
    });
    (!is_tried).then(|| remove(case, range))
}
