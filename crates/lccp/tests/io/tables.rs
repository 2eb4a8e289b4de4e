//! Tables of known content in random dialects. Whatever could be data is used, or a message names it.

use std::sync::{Arc, Mutex};

use lccp::io::{Document, PairList, Patterns, RecordIndex, Source};
use lccp::naive::Walk;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Random, seq::SliceRandom};

use crate::read;

const ROUNDS: usize = 10_000;

fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[random.random_range(0..choices.len())]
}

/// A column's title, and then its values.
type Column = Vec<String>;

fn column(title: &str, values: impl IntoIterator<Item = impl ToString>) -> Column {
    [title.into()].into_iter().chain(values.into_iter().map(|value| value.to_string())).collect()
}

/// Writes the columns in a random dialect. `header_mark` starts the header; without it there is none.
fn write(random: &mut Random, columns: &[Column], header_mark: Option<&str>) -> String {
    let is_spaced = columns.concat().iter().any(|field| field.is_empty() || field.contains(' '));
    let separator =
        pick(random, &[",", ";", "\t", ", ", " ", "  "][..if is_spaced { 4 } else { 6 }]);
    let is_quoted = header_mark.is_none_or(str::is_empty) && random.random_ratio(1, 4);
    let padding = if separator.len() == 1 { pick(random, &["", "", separator]) } else { "" };
    let case = pick(random, &[str::to_owned, str::to_uppercase, str::to_lowercase]);
    let empty_row = separator.repeat(columns.len() - 1);
    let titles = ["Run 3", "Exported 2024-01-31", "Results of the second run", "List,,"];
    let mut lines = Vec::new();
    if header_mark == Some("") {
        lines.extend((0..random.random_range(0..3)).map(|_| pick(random, &titles).to_owned()));
    }
    for row in usize::from(header_mark.is_none())..columns[0].len() {
        if random.random_ratio(1, 4) {
            lines.push(pick(random, &["", &empty_row, "# checked on 3 May by J. Doe"]).into());
        }
        let fields = columns.iter().map(|column| {
            let text = if row == 0 { case(&column[0]) } else { column[row].clone() };
            if is_quoted { format!("\"{text}\"") } else { text }
        });
        let mark = header_mark.filter(|_| row == 0).unwrap_or("");
        lines.push(format!("{mark}{}{padding}", Vec::from_iter(fields).join(separator)));
    }
    let line_end = pick(random, &["\n", "\r\n", "\r"]);
    format!(
        "{}{}{}",
        pick(random, &["", "\u{feff}"]),
        lines.join(line_end),
        pick(random, &["", line_end])
    )
}

/// What `read` makes of a file, and its messages, of which the last may be an error.
fn outcome(
    file: &str,
    read: impl FnOnce(Source) -> Result<Vec<String>, String>,
) -> (Vec<String>, Vec<String>) {
    let messages = Arc::new(Mutex::new(Vec::new()));
    let listener = messages.clone();
    let source = Source::from_bytes("table", file)
        .with_warnings(move |warning| listener.lock().unwrap().push(warning.to_owned()));
    let result = read(source);
    let mut messages = messages.lock().unwrap().clone();
    messages.extend(result.clone().err());
    (result.unwrap_or_default(), messages)
}

/// A tidy table must give the right result in silence. Any other may give a message instead.
#[track_caller]
fn judge(
    file: &str,
    (found, messages): (Vec<String>, Vec<String>),
    expected: &[String],
    is_tidy: bool,
) {
    let names_a_place = |message: &String| {
        ["line ", "column ", "there are no"].iter().any(|it| message.contains(it))
    };
    let is_right = found == expected && messages.is_empty();
    let is_told = !messages.is_empty() && messages.iter().all(names_a_place);
    assert!(is_right || is_told && !is_tidy, "{file:?}\n{found:?}\n{expected:?}\n{messages:?}");
}

fn patterns(word: &Document, source: Source) -> Result<Vec<String>, String> {
    let mut patterns = Patterns::new(word.rules());
    patterns.read(source).map_err(|error| error.to_string())?;
    let letters = |at: usize| patterns.words()[at].symbols().map(|it| it.unwrap() as u8 as char);
    Ok((patterns.names().iter().zip(0..))
        .map(|(name, at)| format!("{name} {}", String::from_iter(letters(at))))
        .collect())
}

#[test]
fn a_table_of_patterns_gives_its_patterns_or_a_message() {
    let random = &mut Random::seed_from_u64(1);
    let words =
        [(read(">r\nACGT\n"), &b"ACGT"[..]), (read(">p\nMKLPEW\n"), b"ACDEFGHIKLMPQRSTVWY")];
    for round in 0..ROUNDS {
        let (word, letters) = &words[usize::from(round % 3 == 0)];
        let is_tidy = round % 2 == 0;
        let rows = random.random_range(1..5);
        let sequences = |random: &mut Random| {
            let sequence = |_| {
                String::from_iter(
                    (0..random.random_range(3..25)).map(|_| pick(random, letters) as char),
                )
            };
            Vec::from_iter((0..rows).map(sequence))
        };
        let odd_names =
            ["", "#1", "#x", "!x", "cat", "b", "7", "MYC", "fwd primer", "probe", "plasmid", "id"];
        let name = |row| match is_tidy || random.random_ratio(1, 2) {
            true => format!("{}{row}", pick(random, &["left", "16S_", "amp 1 L"])),
            false => pick(random, &odd_names).into(),
        };
        let names = Vec::from_iter((0..rows).map(name));
        let mut searched = vec![sequences(random)];
        let pattern_title =
            pick(random, &["sequence", "seq", "Sequence (5'-3')", "oligo", "motif"]);
        let mut columns = vec![
            column(pick(random, &["name", "id"]), &names),
            column(pattern_title, &searched[0]),
        ];
        // Without a header, nothing tells a number from a name that is empty.
        if !names[0].is_empty() && random.random() {
            columns.push(column("melting", vec![60.5; rows]));
        }
        if !is_tidy && random.random_ratio(1, 3) {
            searched.push(sequences(random));
            columns.push(column(pick(random, &["forward", "probe", "other", "tag"]), &searched[1]));
        }
        columns.shuffle(random);
        let header_mark =
            pick(random, &[Some(""), Some(""), None, Some("#")][..if is_tidy { 2 } else { 4 }]);
        let file = write(random, &columns, header_mark);
        let entry = |(name, text): (&String, &String)| {
            format!("{} {text}", if name.is_empty() { text } else { name })
        };
        let expected =
            Vec::from_iter(searched.iter().flat_map(|texts| names.iter().zip(texts).map(entry)));
        judge(&file, outcome(&file, |source| patterns(word, source)), &expected, is_tidy);
    }
}

/// The pairs that were answered, without their answers.
fn pairs(word: &Document, source: Source) -> Result<Vec<String>, String> {
    let index = Walk::new(word.word());
    let mut output = Vec::new();
    let list = PairList::new(RecordIndex::new(&index, word.records())).with_threads(1);
    if list.answer(source, &mut output).map_err(|error| error.to_string())? == 0 {
        return Err("there are no pairs".into());
    }
    let pair = |line: &str| line.rsplit_once('\t').unwrap().0.to_owned();
    Ok(String::from_utf8(output).unwrap().lines().map(pair).collect())
}

#[test]
fn a_pair_list_gives_its_pairs_or_a_message() {
    let random = &mut Random::seed_from_u64(2);
    let record_names: [&[&str]; 4] =
        [&["word"], &["chr1", "chr2"], &["1", "2", "3"], &["pos_a", "#b"]];
    let words = record_names.map(|names| {
        read(String::from_iter(names.iter().map(|name| format!(">{name}\nACGTAC\n"))))
    });
    let titles = [
        ["chrom1", "pos1", "chrom2", "pos2"],
        ["name_a", "i", "name_b", "j"],
        ["seq1", "start1", "seq2", "start2"],
        ["first", "x", "second", "y"],
    ];
    for round in 0..ROUNDS {
        let is_tidy = round % 2 == 0;
        let kind = random.random_range(0..if is_tidy { 3 } else { 4 });
        let rows = random.random_range(1..5);
        let titles = titles[random.random_range(0..if is_tidy { 3 } else { 4 })];
        // One record needs no names, but a list may still have those of another word.
        let has_foreign_names = kind == 0 && !is_tidy && random.random_ratio(1, 4);
        let names = if has_foreign_names { &["chrZ", "chrY"] } else { record_names[kind] };
        let mut columns = Vec::new();
        for side in titles.chunks(2) {
            if kind > 0 || has_foreign_names {
                columns.push(column(side[0], (0..rows).map(|_| pick(random, names))));
            }
            columns.push(column(side[1], (0..rows).map(|_| random.random_range(0..5))));
        }
        let pair = |row: usize| {
            Vec::from_iter(columns.iter().map(|column: &Column| column[row].clone())).join("\t")
        };
        let expected = Vec::from_iter((1..=rows).map(pair));
        let header_mark = pick(random, &[Some(""), Some("#"), Some("# "), None]);
        // Only titles tell the order of the columns.
        if header_mark == Some("") || header_mark.is_some() && titles[0] != "first" {
            let has_others = header_mark == Some("") || kind > 0 || !is_tidy;
            if has_others && random.random() {
                let notes = ["ok", "7", "", "not so", "#1"];
                columns.push(column(
                    "note",
                    (0..rows).map(|_| pick(random, &notes[..if is_tidy { 4 } else { 5 }])),
                ));
            }
            if titles[0] != "first" {
                columns.shuffle(random);
            }
            if header_mark == Some("") && random.random() {
                columns.insert(0, column("", 0..rows));
            }
        }
        let file = write(random, &columns, header_mark);
        judge(&file, outcome(&file, |source| pairs(&words[kind], source)), &expected, is_tidy);
    }
}
