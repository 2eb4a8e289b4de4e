//! Which line of a table of patterns is the header, and which columns hold the patterns and their names.

use super::is_letter;
use crate::{
    Alphabet, Error, Rules,
    table::{self, BLANKS, Line, Table, is_missing, is_number},
};

/// How the title of a column of patterns ends, and that of a column of names, the surest first.
const PATTERNS: &str = "sequence seq pattern base motif peptide barcode spacer kmer oligo \
    primer probe forward reverse";
const NAMES: &str = "name id label gene protein";

/// Whether a field could be a pattern. Among nucleotides, one letter in four may be wrong.
pub(super) fn is_pattern(rules: &Rules, field: &[u8]) -> bool {
    let is_valid = |byte: &u8| *byte == b' ' || is_letter(rules, byte.to_ascii_uppercase());
    let is_misspelt = is_mostly_bases(field) && field.iter().all(u8::is_ascii_alphabetic);
    let is_sequence = field.iter().all(is_valid) && (is_mostly_bases(field) || is_one_word(field));
    (is_sequence || is_misspelt) && field.len() > 1 && !is_missing(field)
}

fn is_mostly_bases(text: &[u8]) -> bool {
    4 * text.iter().filter(|byte| b"ACGTUNacgtun ".contains(byte)).count() >= 3 * text.len()
}

/// Whether `text` is one word, or is written in three or more groups of three or of ten letters.
pub(super) fn is_one_word(text: &[u8]) -> bool {
    let groups = text.split(u8::is_ascii_whitespace).map(<[u8]>::len).filter(|&len| len > 0);
    let [first, ref middle @ .., last] = Vec::from_iter(groups)[..] else { return true };
    let is_even = last <= first && middle.iter().all(|&len| len == first);
    is_even && matches!(first, 3 | 10) && !middle.is_empty()
}

/// The place among `words` of the one that ends a title. `MKSEQ` is a protein, and no title.
fn title_rank(rules: &Rules, field: &[u8], words: &str) -> Option<usize> {
    let title = table::title(field);
    let stem = title.trim_end_matches("53").trim_end_matches("5to3").trim_end_matches('s');
    let may_have_prefix = !is_pattern(rules, field) || stem.ends_with("sequence");
    words.split(' ').position(|word| stem == word || may_have_prefix && stem.ends_with(word))
}

pub(super) fn is_name_title(rules: &Rules, field: &[u8]) -> bool {
    title_rank(rules, field, NAMES).is_some()
}

fn is_title(rules: &Rules, field: &[u8]) -> bool {
    title_rank(rules, field, PATTERNS).is_some() || is_name_title(rules, field)
}

/// Whether a line that is skipped has a pattern in one of `columns`, or is one. `Assay` is a word.
pub(super) fn could_be_data(
    rules: &Rules,
    table: &Table,
    columns: &[usize],
    row: &[Vec<u8>],
) -> bool {
    let is_prose = table.first.separator == BLANKS && row.len() > table.first.fields.len();
    let has_one_case = |it: &[u8]| it == it.to_ascii_uppercase() || it == it.to_ascii_lowercase();
    let is_word = |it: &[u8]| is_title(rules, it) || !has_one_case(it) && !is_mostly_bases(it);
    let columns = if row.len() == 1 { &[0] } else { columns };
    let mut fields = columns.iter().map(|&column| table::field(row, column));
    !is_prose && fields.any(|field| is_pattern(rules, field) && !is_word(field))
}

/// The number of known titles in a line, and whether it has a field that is clearly a pattern.
fn titles_and_data(rules: &Rules, line: &Line) -> (usize, bool) {
    let known = line.fields.iter().filter(|field| is_title(rules, field)).count();
    // Any word can be a protein, so only capitals count. `PEPTIDE` is the usual example of one.
    let is_capital = |it: &[u8]| {
        it.iter().all(u8::is_ascii_uppercase) && (it == b"PEPTIDE" || !is_title(rules, it))
    };
    let is_clear = |it: &Vec<u8>| match rules.alphabet() {
        Some(Alphabet::Dna) => it.len() > 2 * known.clamp(1, 2) && is_mostly_bases(it),
        _ => it.len() > 2 && known < 2 && is_capital(it),
    };
    (known, line.fields.iter().any(is_clear))
}

pub(super) fn is_data(rules: &Rules, line: &Line) -> bool {
    let (known, has_data) = titles_and_data(rules, line);
    has_data && (line.separator != BLANKS || line.fields.len() < 3 || known == 0)
}

/// A header has a known title and no pattern, or has several known titles.
pub(super) fn known_titles(rules: &Rules, line: &Line) -> Option<usize> {
    let (known, has_data) = titles_and_data(rules, line);
    (known > 0 && !has_data).then_some(known)
}

/// The columns that may hold the names, the surest first, and the one column of the patterns.
pub(super) fn choose(rules: &Rules, table: &Table) -> Result<(Vec<usize>, Vec<usize>), Error> {
    let row = &table.first.fields;
    let mut names = table.titled(|title| is_name_title(rules, title));
    names.sort_by_key(|&column| title_rank(rules, &table.titles[column], NAMES));
    let titled = table.titled(|title| title_rank(rules, title, PATTERNS).is_some());
    let holding = table.holding(row, &names, |field| row.len() == 1 || is_pattern(rules, field));
    let Some([pattern]) = table::choose(&titled, &holding) else {
        let columns = Vec::from_iter(holding.iter().map(|&column| table.describe(column)));
        return Err(Error::invalid(match columns.is_empty() {
            true => "no column holds the patterns".into(),
            false => format!("it is ambiguous whether {} holds the patterns", columns.join(" or ")),
        }));
    };
    names.truncate(1);
    if names.is_empty() {
        let end = if table.titles.is_empty() { row.len() } else { pattern.min(row.len()) };
        let is_word =
            |at: &usize| !is_number(&row[*at]) && !matches!(&row[*at][..], b"+" | b"-" | b".");
        names.extend((0..end).filter(|at| *at != pattern && is_word(at)));
        if names.is_empty() {
            names = table.holding(&row[..end], &[pattern], is_number);
        }
    }
    Ok((names, vec![pattern]))
}
