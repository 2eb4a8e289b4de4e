//! Word files.

use std::sync::LazyLock;

use arbitrary::Arbitrary;
use lccp::{
    Symbol,
    io::{self, Alphabet, Document, Format, ReadOptions, Source},
};

use super::{COMPRESSIONS, Delivery, Saving, may_be_compressed, pick};

/// Small enough that a compression bomb is soon refused.
const LIMIT: u64 = 1 << 20;

#[derive(Arbitrary, Debug)]
pub struct Options<'a> {
    format: u8,
    name: u8,
    holes: Option<&'a str>,
    record: Option<&'a str>,
}

type Content = Vec<(String, Vec<Symbol>)>;

pub(super) fn content(document: &Document) -> Content {
    let symbols: Vec<Symbol> = document.word().symbols().collect();
    document.records().iter().map(|(name, range)| (name.into(), symbols[range].into())).collect()
}

pub(super) fn check_any(delivery: &Delivery, given: &Options, bytes: &[u8]) {
    use Format::{Bytes, Fasta, Fastq, Ints, Text};
    let mut options = ReadOptions::new().with_limit(LIMIT);
    if let Some(&format) = [Fasta, Fastq, Text, Ints, Bytes].get(usize::from(given.format % 8)) {
        options = options.with_format(format);
    }
    if let Some(holes) = given.holes {
        options = options.with_holes(holes);
    }
    if let Some(name) = given.record {
        options = options.with_record(name);
    }
    let name = pick(&["file", "file.fa", "file.fq.gz", "file.faa"], given.name);
    let whole = io::read(Source::from_bytes(name, bytes), &options).ok();
    let may_compress = given.format % 8 != 4;
    let in_pieces = io::read(delivery.source_if(may_compress, name, bytes), &options).ok();
    assert_eq!(whole.as_ref().map(content), in_pieces.as_ref().map(content));
    let Some(document) = whole else { return };

    let records = content(&document);
    let blocks = records.iter().flat_map(|(_, symbols)| symbols.split(Option::is_some));
    assert_eq!(document.hole_blocks(), blocks.filter(|block| !block.is_empty()).count());
    assert_eq!(document.word().len(), records.iter().map(|(_, symbols)| symbols.len()).sum());
    for (number, (name, _)) in records.iter().enumerate().take(20) {
        let is_unique = records.iter().filter(|(other, _)| other == name).count() == 1;
        assert_eq!(document.records().find(name).ok(), is_unique.then_some(number));
    }
    // A pattern is read by the same rules, once what is peculiar to files is gone.
    let pattern = document.rules().parse(bytes);
    let is_as_stored = !may_be_compressed(bytes) && bytes.is_ascii();
    match document.rules().format() {
        Ints | Bytes if is_as_stored => assert_eq!(pattern.as_ref(), Ok(document.word())),
        Text if is_as_stored => {
            let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
            let pattern = document.rules().parse(text.strip_suffix('\n').unwrap_or(&text));
            assert_eq!(pattern.as_ref(), Ok(document.word()));
        }
        _ => {}
    }
}

/// A fuzzer cannot guess a checksum, so it gets past the headers only by changing a sound file.
pub(super) fn check_damaged(kind: u8, changes: &[(u8, u8)]) {
    static SOUND: LazyLock<[Vec<u8>; 4]> = LazyLock::new(|| {
        let letters = (0..400u32).map(|at| b"ACGTN"[(at * at / 7 % 5) as usize]);
        COMPRESSIONS.map(|(.., compress)| {
            compress(&[b">a\n", &letters.clone().collect::<Vec<_>>()[..]].concat())
        })
    });
    let read = |bytes: &[u8]| {
        let options = ReadOptions::new().with_format(Format::Fasta).with_limit(LIMIT);
        io::read(Source::from_bytes("file", bytes), &options).map(|document| content(&document))
    };
    let sound = &SOUND[usize::from(kind) % 4];
    let mut bytes = sound.clone();
    changes.iter().for_each(|&(at, bits)| bytes[usize::from(at) % sound.len()] ^= bits);
    let damaged = read(&bytes);
    // Several changes can remove a checksum along with what it guards.
    assert!(
        changes.len() > 1 || bytes[0] != sound[0] || damaged.is_err() || damaged == read(sound)
    );
}

#[derive(Arbitrary, Debug)]
pub struct Records {
    is_fastq: bool,
    saving: Saving,
    first: Record,
    others: Vec<Record>,
}

#[derive(Arbitrary, Debug)]
struct Record {
    name: u8,
    comment: u8,
    width: u8,
    repeats_name: bool,
    /// Each gives a letter and its quality.
    letters: Vec<u8>,
}

impl Records {
    pub(super) fn check(&self, delivery: &Delivery) {
        let (mut lines, mut expected) = (Vec::new(), Content::new());
        for record in [&self.first].into_iter().chain(&self.others) {
            let name = pick(&["a", "", "chr1|x;y,z", ">", "@", "é𝔸#0/1"], record.name);
            let title = if name.is_empty() { String::new() } else { format!("{name} > @ remark") };
            let comment = pick(&["", "; >x", "#", "! ACGT"], record.comment).to_owned();
            let letter = |&byte: &u8| pick(b"ACGTNacgtnXU-*.R", byte);
            let wrapped = |spell: &dyn Fn(&u8) -> u8| -> Vec<String> {
                let lines = record.letters.chunks(usize::from(record.width) + 1);
                lines.map(|line| line.iter().map(spell).map(char::from).collect()).collect()
            };
            lines.extend([
                comment.clone(),
                format!("{}{title}", if self.is_fastq { '@' } else { '>' }),
            ]);
            lines.extend(wrapped(&letter).into_iter().chain([comment]));
            if self.is_fastq {
                lines.push(format!("+{}", if record.repeats_name { &title } else { "" }));
                lines.extend(wrapped(&|byte| b'!' + byte % 94));
            }
            let letters = record.letters.iter().map(|byte| letter(byte).to_ascii_uppercase());
            expected.push((
                name.into(),
                letters.map(|letter| (letter != b'N').then_some(letter.into())).collect(),
            ));
        }
        let options = ReadOptions::new().with_alphabet(Alphabet::Dna).with_limit(LIMIT);
        let document = io::read(delivery.source("file", &self.saving.save(&lines)), &options);
        assert_eq!(document.as_ref().map(content), Ok(expected), "{lines:?}");
    }
}
