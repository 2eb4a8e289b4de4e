//! Patterns for a sequence file, in lines: a plain list, or a table with names.

use crate::{
    Alphabet, Error, Rules,
    table::{self, BLANKS, MOST_TITLES, is_missing, unquote},
};

const ADVICE: &str = "add a header that has the titles `name` and `sequence`, or use FASTA";

/// The titles of a column of patterns, the surest first.
const PATTERN_TITLES: [&str; 13] = [
    "sequence", "seq", "pattern", "bases", "motif", "peptide", "barcode", "spacer", "kmer", "site",
    "oligo", "primer", "probe",
];

/// The number of a line, and its fields without their quotes.
type Row = (u64, Vec<Vec<u8>>);

/// Whether a pattern for a sequence may have `letter`, which is in upper case.
pub(super) fn is_letter(rules: &Rules, letter: u8) -> bool {
    let is_known = match rules.alphabet() {
        Some(Alphabet::Dna) => b"ACGTURYSWKMBDHVN-.".contains(&letter),
        _ => letter.is_ascii_alphabetic() || b"-.*?~=".contains(&letter),
    };
    is_known || rules.is_hole(letter.into())
}

/// Calls `add` with the name, which may be empty, and the text of each pattern in `lines`.
pub(super) fn for_each(
    lines: &[(u64, Vec<u8>)],
    rules: &Rules,
    mut add: impl FnMut(&[u8], &[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut rows = split(lines, rules);
    // Only titles stand before a header, so no pattern is passed over. A title may say `DNA`.
    let is_data = |fields: &[Vec<u8>]| {
        let is_word = |field: &[u8]| field.len() < 6 && fields.len() > 2;
        fields.iter().any(|field| is_surely_pattern(field, rules) && !is_word(field))
    };
    let before_data = rows.iter().take(MOST_TITLES).enumerate();
    let before_data =
        before_data.take_while(|(_, row)| is_header(&row.1, rules) || !is_data(&row.1));
    let header = before_data.filter(|(_, row)| is_header(&row.1, rules)).last().map(|(at, _)| at);
    let titles = header.and_then(|at| rows.drain(..=at).next_back());
    let Some((first, _)) = rows.first() else { return Ok(()) };
    let width = rows.iter().map(|(_, fields)| fields.len()).max().unwrap_or(0);
    let (name, pattern) = match titles {
        Some((line, titles)) => by_title(titles, &rows, rules).map_err(|e| e.on_line(line))?,
        None if width == 1 => (None, 0),
        None => by_content(width, &rows, rules).map_err(|error| error.on_line(*first))?,
    };
    rows.iter().try_for_each(|row| {
        let text = field(row, pattern);
        if text.is_empty() || width > 1 && is_missing(text) {
            let cause = format!("there is no pattern in column {}", pattern + 1);
            return Err(Error::invalid(cause).on_line(row.0));
        }
        add(name.map_or(&[], |name| field(row, name)), text).map_err(|error| error.on_line(row.0))
    })
}

fn field((_, fields): &Row, column: usize) -> &[u8] {
    fields.get(column).map_or(&[], Vec::as_slice)
}

/// The rows that are not empty. If none has two fields, the empty fields are left out.
fn split(lines: &[(u64, Vec<u8>)], rules: &Rules) -> Vec<Row> {
    let by = |separator: &dyn Fn(&[u8]) -> u8| {
        let row = |(number, line): &(u64, Vec<u8>)| {
            let mut fields = Vec::new();
            table::split(line, separator(line), &mut fields);
            (*number, Vec::from_iter(fields.into_iter().map(|field| unquote(field).into_owned())))
        };
        Vec::from_iter(lines.iter().map(row).filter(|(_, fields)| !fields.is_empty()))
    };
    // Spaces separate fields only where the line as a whole is no pattern.
    let mut rows = by(&|line| match table::separator(line) {
        BLANKS if is_grouped(&unquote(line.trim_ascii()), rules) => b'\t',
        separator => separator,
    });
    if rows.iter().all(|(_, fields)| fields.iter().filter(|field| !field.is_empty()).count() == 1) {
        rows.iter_mut().for_each(|(_, fields)| fields.retain(|field| !field.is_empty()));
    }
    rows
}

/// Whether `text` is one pattern in groups of one length, as in `ACG TAC GT`.
fn is_grouped(text: &[u8], rules: &Rules) -> bool {
    let groups = text.split(|&byte| byte == b' ').map(<[u8]>::len).filter(|&len| len > 0);
    let [first, ref middle @ .., last] = groups.collect::<Vec<_>>()[..] else { return true };
    let is_named = middle.is_empty() && has_lower_case(text) && !is_valid(text, rules);
    first <= 10 && last <= first && middle.iter().all(|&len| len == first) && !is_named
}

/// Whether `text` can be a pattern. Any word can be a protein, so one in mixed case is not.
fn is_valid(text: &[u8], rules: &Rules) -> bool {
    let is_mixed = has_lower_case(text) && text.iter().any(u8::is_ascii_uppercase);
    !text.is_empty()
        && text.iter().all(|byte| *byte == b' ' || is_letter(rules, byte.to_ascii_uppercase()))
        && (rules.alphabet() == Some(Alphabet::Dna) || !is_mixed)
}

fn has_lower_case(text: &[u8]) -> bool {
    text.iter().any(u8::is_ascii_lowercase)
}

/// Whether `text` is a pattern and no plausible title, as `Tm`, `GC` and `strand` are.
fn is_surely_pattern(text: &[u8], rules: &Rules) -> bool {
    let bases = text.iter().filter(|byte| b"ACGTUNacgtun".contains(byte)).count();
    let is_dna = rules.alphabet() == Some(Alphabet::Dna);
    text.len() > 2
        && is_valid(text, rules)
        && if is_dna {
            10 * bases >= 7 * text.len() || !has_lower_case(text)
        } else {
            !has_lower_case(text)
        }
}

/// How surely `title` is that of the patterns, 0 being the surest. `primer1` is a name.
fn pattern_rank(title: &[u8]) -> Option<usize> {
    let title = table::title(title);
    let rest = title.trim_end_matches("53").trim_end_matches("5to3").trim_end_matches('s');
    PATTERN_TITLES.iter().position(|word| rest.ends_with(word.trim_end_matches('s')))
}

fn is_name_title(title: &[u8]) -> bool {
    ["name", "id", "label"].iter().any(|word| table::title(title).ends_with(word))
}

fn is_header(fields: &[Vec<u8>], rules: &Rules) -> bool {
    let is_known = |field: &[u8]| pattern_rank(field).is_some() || is_name_title(field);
    // A lone `PEPTIDE` is one.
    let is_data = |field: &Vec<u8>| {
        is_surely_pattern(field, rules) && (fields.len() == 1 || !is_known(field))
    };
    fields.iter().any(|field| pattern_rank(field).is_some()) && !fields.iter().any(is_data)
}

/// The columns of the names, if there are any, and of the patterns.
fn by_title(
    mut titles: Vec<Vec<u8>>,
    rows: &[Row],
    rules: &Rules,
) -> Result<(Option<usize>, usize), Error> {
    // R writes no title over its row labels.
    if rows[0].1.len() == titles.len() + 1 {
        titles.insert(0, Vec::new());
    }
    if let Some((line, fields)) = rows.iter().find(|(_, fields)| fields.len() > titles.len()) {
        let cause = format!("expected {} fields and found {}", titles.len(), fields.len());
        return Err(Error::invalid(cause).on_line(*line));
    }
    let ranks = (0..titles.len())
        .filter_map(|at| Some((!holds_patterns(rows, at, rules), pattern_rank(&titles[at])?, at)));
    let mut ranks = Vec::from_iter(ranks);
    ranks.sort_unstable();
    let is_dna = rules.alphabet() == Some(Alphabet::Dna);
    let pattern = match ranks[..] {
        [a, b, ..]
            if (a.0, a.1) == (b.0, b.1)
                || is_dna && rows.iter().all(|row| is_valid(field(row, b.2), rules)) =>
        {
            return Err(Error::invalid(
                "more than one column holds patterns; give each pattern a row of its own",
            ));
        }
        _ => ranks[0].2,
    };
    let others = (0..titles.len()).filter(|&at| at != pattern && !titles[at].is_empty());
    let before = others.clone().find(|&at| at < pattern);
    // Row labels name the patterns, unless they only count them.
    let is_label = |row: &Row| !field(row, 0).iter().all(u8::is_ascii_digit);
    let labels = (titles[0].is_empty() && rows.iter().any(is_label)).then_some(0);
    Ok((others.clone().find(|&at| is_name_title(&titles[at])).or(labels).or(before), pattern))
}

/// Whether most fields of a column could be patterns, a wrong letter in four aside.
fn holds_patterns(rows: &[Row], column: usize, rules: &Rules) -> bool {
    let is_like = |text: &[u8]| {
        let known = text.iter().filter(|byte| is_letter(rules, byte.to_ascii_uppercase())).count();
        let is_near = text.iter().all(u8::is_ascii_alphabetic) && 4 * known >= 3 * text.len();
        is_valid(text, rules) || !text.is_empty() && is_near
    };
    2 * rows.iter().filter(|row| is_like(field(row, column))).count() >= rows.len()
}

/// As [`by_title`], for a table with no header. A name can look like a pattern, so one column must
/// stand out: by its letters, by its case, or by its length.
fn by_content(width: usize, rows: &[Row], rules: &Rules) -> Result<(Option<usize>, usize), Error> {
    let fields = |column| rows.iter().map(move |row| field(row, column));
    let length = |column| fields(column).map(<[u8]>::len).sum::<usize>();
    let is_clean = |column| {
        fields(column).all(|text| text.is_empty() || is_valid(text, rules) && !has_lower_case(text))
    };
    let has_words = |column| {
        let is_bases = |text: &[u8]| text.iter().all(|byte| b"acgtun".contains(byte));
        let is_word =
            |text: &[u8]| !is_valid(text, rules) || has_lower_case(text) && !is_bases(text);
        fields(column).filter(|text| !text.is_empty()).any(is_word)
            && length(column) < 12 * rows.len()
    };
    let mut columns =
        Vec::from_iter((0..width).filter(|&column| holds_patterns(rows, column, rules)));
    if columns.iter().any(|&column| is_clean(column)) {
        columns.retain(|&column| !has_words(column));
    } else if columns.iter().any(|&column| !fields(column).any(has_lower_case)) {
        columns.retain(|&column| !has_words(column) || !fields(column).any(has_lower_case));
    }
    let longest = columns.iter().copied().max_by_key(|&column| length(column));
    // Names come first as a rule, so the first column must be the only one that can be patterns.
    let is_rival = |best: usize, other: usize| match best {
        0 => columns.contains(&other) || fields(other).all(|text| is_valid(text, rules)),
        _ => columns.contains(&other) && 5 * length(other) > 2 * length(best),
    };
    let stands_out =
        |&best: &usize| !(0..width).any(|other| other != best && is_rival(best, other));
    let Some(pattern) = longest.filter(stands_out) else {
        let fault = if columns.is_empty() {
            "no column holds"
        } else {
            "it is ambiguous which column holds"
        };
        return Err(Error::invalid(format!("{fault} the patterns; {ADVICE}")));
    };
    let others = (0..width).filter(|&column| column != pattern && length(column) > 0);
    // Numbers are names only if no column before the patterns has words.
    let is_name =
        |&column: &usize| column < pattern && !fields(column).flatten().all(u8::is_ascii_digit);
    Ok((others.clone().find(is_name).or(others.min()), pattern))
}
