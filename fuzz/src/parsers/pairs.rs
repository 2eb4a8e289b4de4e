//! Pair lists.

use std::sync::LazyLock;

use arbitrary::Arbitrary;
use lccp::{
    io::{self, Document, PairList, ReadOptions, RecordIndex, Source},
    naive::Walk,
};

use super::{Delivery, Saving, pick, words::content};

static DOCUMENTS: LazyLock<[Document; 2]> = LazyLock::new(|| {
    ["ab??a???bcab?", ">a\nACNACGN\n>1\nNNCGA\n>x;y,z\nACN\n>\"#\n"]
        .map(|text| io::read(Source::from_text(text), &ReadOptions::new()).unwrap())
});

/// The output, and whether the list was read to its end.
fn answer(document: &Document, pairs: Source, one_based: bool, threads: usize) -> (String, bool) {
    let (index, mut output) = (Walk::new(document.word()), Vec::new());
    let list = PairList::new(RecordIndex::new(&index, document.records()));
    let count = list.with_one_based(one_based).with_threads(threads).answer(pairs, &mut output);
    (String::from_utf8(output).unwrap(), count.is_ok())
}

pub(super) fn check_any(delivery: &Delivery, one_based: bool, bytes: &[u8]) {
    for document in &*DOCUMENTS {
        let whole = answer(document, Source::from_bytes("pairs", bytes), one_based, 1);
        let in_pieces =
            answer(document, delivery.source("pairs", bytes), one_based, delivery.threads());
        // Damage to gzip or UTF-16 may be seen some lines sooner or later.
        assert!(whole == in_pieces || !whole.1 && !in_pieces.1, "{whole:?} {in_pieces:?}");

        let records = content(document);
        let suffix = |name: &str, position: &str| {
            let (_, symbols) = records.iter().find(|(other, _)| other == name).unwrap();
            &symbols[position.parse::<usize>().unwrap() - usize::from(one_based)..]
        };
        for line in whole.0.lines() {
            let (a, b, answer) = match line.split('\t').collect::<Vec<_>>()[..] {
                [i, j, answer] => (suffix("word", i), suffix("word", j), answer),
                [a, i, b, j, answer] => (suffix(a, i), suffix(b, j), answer),
                _ => panic!("a malformed line: {line:?}"),
            };
            assert_eq!(answer.parse(), Ok(crate::lccp(a, b)), "{line:?}");
        }
    }
}

#[derive(Arbitrary, Debug)]
pub struct List {
    has_names: bool,
    has_header: bool,
    saving: Saving,
    pairs: Vec<Pair>,
}

#[derive(Arbitrary, Debug)]
struct Pair {
    places: [(u8, u8); 2],
    separator: u8,
    ending: u8,
    is_quoted: bool,
}

impl List {
    pub(super) fn check(&self, delivery: &Delivery) {
        let document = &DOCUMENTS[usize::from(self.has_names)];
        let records = content(document);
        let (mut lines, mut expected) = (vec!["# 0 0".to_owned()], String::new());
        let separator_of =
            |pair: &Pair| pick(&["\t", " ", ",", ";", " , ", "  \t"], pair.separator);
        if self.has_header {
            let titles: &[&str] =
                if self.has_names { &["name", "i", "name", "j"] } else { &["from", "to"] };
            lines.push(titles.join(self.pairs.first().map_or(",", separator_of)));
        }
        for pair in &self.pairs {
            let mut fields = Vec::new();
            let [a, b] = pair.places.map(|(record, position)| {
                let (name, symbols) = &records[usize::from(record) % records.len()];
                let position = usize::from(position) % (symbols.len() + 1);
                fields.extend(self.has_names.then(|| name.clone()));
                fields.push(position.to_string());
                &symbols[position..]
            });
            expected += &format!("{}\t{}\n", fields.join("\t"), crate::lccp(a, b));

            let separator = separator_of(pair);
            let written = fields.iter().map(|field| {
                let needs_quotes = field
                    .contains(|c| c == '"' || separator.contains(c) || self.has_header && c == ';');
                if pair.is_quoted || needs_quotes {
                    format!("\"{}\"", field.replace('"', "\"\""))
                } else {
                    field.clone()
                }
            });
            let ending = pick(&["", separator, " # 1 2"], pair.ending);
            lines.push(written.collect::<Vec<_>>().join(separator) + ending);
        }
        let source = delivery.source("pairs", &self.saving.save(&lines));
        assert_eq!(
            answer(document, source, false, delivery.threads()),
            (expected, true),
            "{lines:?}"
        );
    }
}

/// A list with a header, whose columns are in any order and may have others among them.
#[derive(Arbitrary, Debug)]
pub struct Table {
    has_title: bool,
    has_labels: bool,
    separator: u8,
    order: [u8; 6],
    saving: Saving,
    rows: Vec<([u8; 4], u8)>,
}

impl Table {
    pub(super) fn check(&self, delivery: &Delivery) {
        let (document, separator) = (&DOCUMENTS[1], pick(&["\t", ",", ";"], self.separator));
        let mut columns = [0, 1, 2, 3, 4, 5];
        columns.sort_by_key(|&column| self.order[column]);
        let line = |label: &str, fields: [&str; 6]| {
            let label = self.has_labels.then_some(label);
            Vec::from_iter(label.into_iter().chain(columns.map(|at| fields[at]))).join(separator)
        };
        let mut lines = Vec::from_iter(self.has_title.then(|| "Pairs of run 3".to_owned()));
        lines.push(line("", ["chrom1", "pos1", "chrom2", "pos2", "score", "note"]));
        let (records, mut expected) = (content(document), String::new());
        for (number, &([a, i, b, j], note)) in self.rows.iter().enumerate() {
            let [(a, left), (b, right)] = [a, b].map(|record| &records[usize::from(record % 2)]);
            let (i, j) = (usize::from(i) % left.len(), usize::from(j) % right.len());
            expected += &format!("{a}\t{i}\t{b}\t{j}\t{}\n", crate::lccp(&left[i..], &right[j..]));
            let note = pick(&["ok", "not so", "\"a,b;\"\"c\"", "7", "NA"], note);
            lines
                .push(line(&number.to_string(), [a, &i.to_string(), b, &j.to_string(), "3", note]));
        }
        let source = delivery.source("pairs", &self.saving.save(&lines));
        assert_eq!(
            answer(document, source, false, delivery.threads()),
            (expected, true),
            "{lines:?}"
        );
    }
}
