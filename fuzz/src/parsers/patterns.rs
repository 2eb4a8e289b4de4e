//! Pattern files.

use std::sync::LazyLock;

use arbitrary::Arbitrary;
use lccp::{
    PartialWord,
    io::{self, Format, Patterns, ReadOptions, Rules, Source},
};

use super::{Delivery, Saving, pick};

static RULES: LazyLock<[Rules; 5]> = LazyLock::new(|| {
    use Format::{Bytes, Fasta, Ints, Text};
    [(Fasta, "ACGT"), (Fasta, "MKLPEW"), (Text, "a"), (Ints, "1"), (Bytes, "a")].map(
        |(format, word)| {
            let options = ReadOptions::new().with_format(format);
            io::read(Source::from_text(word), &options).unwrap().rules().clone()
        },
    )
});

fn read(rules: &Rules, source: Source) -> Option<(Vec<String>, Vec<PartialWord>)> {
    let mut patterns = Patterns::new(rules);
    patterns.read(source).ok().map(|()| (patterns.names().into(), patterns.words().into()))
}

pub(super) fn check_any(delivery: &Delivery, word: u8, bytes: &[u8]) {
    let rules = &RULES[usize::from(word) % RULES.len()];
    let whole = read(rules, Source::from_bytes("patterns", bytes));
    assert_eq!(whole, read(rules, delivery.source("patterns", bytes)));
    let (names, words) = whole.unwrap_or_default();
    assert!(names.len() == words.len() && !words.iter().any(PartialWord::is_empty));
    assert!(!names.concat().contains(char::is_control), "{names:?}");
}

#[derive(Arbitrary, Debug)]
pub struct List {
    style: u8,
    separator: u8,
    saving: Saving,
    first: Pattern,
    others: Vec<Pattern>,
}

#[derive(Arbitrary, Debug)]
struct Pattern {
    name: u8,
    first: [u8; 3],
    rest: Vec<u8>,
}

impl List {
    pub(super) fn check(&self, delivery: &Delivery) {
        let (style, between) = (self.style % 5, pick(&["\t", ",", ";"], self.separator));
        let header = ["", "", "", "Name,Sequence", "Tm,seq,id"][usize::from(style)];
        let mut lines = vec![header.replace(',', between)];
        let (mut names, mut words) = (Vec::new(), Vec::new());
        for (number, pattern) in [&self.first].into_iter().chain(&self.others).enumerate() {
            let name = format!("{}{number}", pick(&["left", "16S_", "é", "primer"], pattern.name));
            let letters = pattern.first.iter().chain(&pattern.rest);
            let text: String =
                letters.map(|&byte| char::from(pick(b"ACGTACGTNRY", byte))).collect();
            // In a table, `NaN` in any case stands for a missing pattern.
            let text = if text == "NAN" { "NAA".into() } else { text };
            match style {
                0 => lines.extend([format!(">{name}"), text.clone()]),
                1 => lines.extend([format!("@{name}"), text.clone(), "+".into(), text.clone()]),
                2 | 3 => lines.push([&name[..], &text].join(between)),
                _ => lines.push(["60.5", &text, &name].join(between)),
            }
            names.push(name);
            words.push(RULES[0].parse(text).unwrap());
        }
        let source = delivery.source("patterns", &self.saving.save(&lines));
        assert_eq!(read(&RULES[0], source), Some((names, words)), "{lines:?}");
    }
}
