//! Which line of a pair list is the header, and which of its columns hold the pair.

use super::parser::PairReader;
use crate::table::{self, BLANKS, Line, Table, choose, is_missing, is_number};

/// What the title of a position contains, and that of a record. Longer words come first.
const POSITIONS: [&str; 7] = ["position", "pos", "start", "offset", "coordinate", "coord", "begin"];
const RECORDS: [&str; 7] = ["chromosome", "chrom", "chr", "contig", "scaffold", "record", "seqid"];
/// Two columns with such titles name records. One alone may be a label of the pair.
const NAMES: [&str; 2] = ["name", "seq"];

fn has(field: &[u8], words: &[&str]) -> bool {
    words.iter().any(|word| table::title(field).contains(word))
}

/// A title without its known words, which tells the sides apart: `1` for `chrom1`, `pos_a` and `i`.
fn side(title: String) -> String {
    let words = POSITIONS.iter().chain(&RECORDS).chain(&NAMES);
    match words.fold(title, |title, word| title.replace(word, "")).as_str() {
        "i" | "a" => "1".into(),
        "j" | "b" => "2".into(),
        rest => rest.into(),
    }
}

/// Whether these are the titles that pandas writes for columns without names.
fn are_numbered(fields: &[Vec<u8>]) -> bool {
    matches!(&fields.join(&b',')[..], b",0,1" | b",0,1,2,3")
}

pub(super) fn is_data(Line { fields, separator, .. }: &Line) -> bool {
    let numbers = fields.iter().filter(|field| is_number(field)).count();
    let is_prose = *separator == BLANKS && 3 * numbers <= fields.len();
    numbers > 1 && !is_prose && !are_numbered(fields) || fields.len() == 2 && is_number(&fields[0])
}

impl PairReader<'_> {
    /// A header has more known titles than numbers and missing values, or has none of those.
    pub(super) fn known_titles(&self, line: &Line) -> Option<usize> {
        let has_word = |it: &[u8]| has(it, &POSITIONS) || has(it, &RECORDS) || has(it, &NAMES);
        let is_known = |it: &[u8]| has_word(it) || matches!(it, b"i" | b"j" | b"I" | b"J");
        let known = line.fields.iter().filter(|it| is_known(it) && !self.is_record(it)).count();
        let fields = line.fields.strip_prefix(&[Vec::new()]).unwrap_or(&line.fields);
        let values = fields.iter().filter(|it| is_number(it) || is_missing(it)).count();
        let has_no_number = !line.text.split(|byte| b" \t,;\"".contains(byte)).any(is_number);
        let is_header =
            values < known && !is_data(line) || values == 0 && has_no_number && !fields.is_empty();
        (is_header || are_numbered(&line.fields)).then_some(known)
    }

    /// The columns of `I J` or of `NAME I NAME J` in a table with a header, unless they are ambiguous.
    pub(super) fn choose_columns(&self, table: &Table) -> Option<Vec<usize>> {
        let row = &table.first.fields;
        let i_and_j = table::find(&table.titles, &["i".into(), "j".into()]);
        let positions = i_and_j.unwrap_or_else(|_| table.titled(|it| has(it, &POSITIONS)));
        let mut records =
            table.titled(|it| (has(it, &RECORDS) || has(it, &NAMES)) && !has(it, &POSITIONS));
        let numbers = table.holding(row, &records, |field| is_number(field) || is_missing(field));
        let [i, j] = choose(&positions, &numbers)?;
        let side = |column| side(table.title(column));
        let [i, j] = if side(i) == "2" && side(j) == "1" { [j, i] } else { [i, j] };
        let names = table.holding(row, &[i, j], |field| self.is_record(field));
        let Some([a, b]) = choose(&records, &names) else {
            records.retain(|&at| names.contains(&at) || has(&table.titles[at], &RECORDS));
            return match records[..] {
                [] => Some(vec![i, j]),
                [both] => Some(vec![both, i, both, j]),
                _ => None,
            };
        };
        // A record goes with the position of its side, or else with the one that stands beside it.
        let orders = [[a, i, b, j], [b, i, a, j]];
        let by_side = orders
            .iter()
            .find(|it| [it[0], it[2]].map(side) == [i, j].map(side) && side(i) != side(j));
        let by_place =
            orders.iter().find(|&&[a, i, b, j]| a.max(i) < b.min(j) || b.max(j) < a.min(i));
        by_side.or(by_place).map(Vec::from)
    }
}
