//! Endless input is refused at the limit.

use std::io::{self, Cursor, Read};

use lccp::io::{ErrorKind, Format, ReadOptions, Source};

use crate::gzip;

/// Repeats its bytes for ever.
pub struct Endless(Cursor<Vec<u8>>);

impl Endless {
    pub fn new(bytes: impl AsRef<[u8]>) -> Self {
        Self(Cursor::new(bytes.as_ref().repeat(1000)))
    }
}

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.set_position(self.0.position() % self.0.get_ref().len() as u64);
        self.0.read(buffer)
    }
}

#[test]
fn every_way_to_take_memory_ends_at_a_limit() {
    let cases = [
        (Format::Fasta, ">a\n", "ACGT"),
        (Format::Fasta, ">a\n", "ACGT\n"),
        (Format::Fasta, "", ">\n"),
        (Format::Fasta, ">", "name"),
        (Format::Fastq, "", "@a\nA\n+\nI\n"),
        (Format::Fastq, "@a\nA\n+", "name"),
        (Format::Text, "", "a"),
        (Format::Text, "", "◇"),
        (Format::Ints, "", "1 "),
        (Format::Bytes, "", "\0"),
    ];
    for (format, start, repeated) in cases {
        let options = ReadOptions::new().with_format(format).with_limit(1 << 20);
        let plain = Source::new("file", start.as_bytes().chain(Endless::new(repeated)));
        let bomb = Cursor::new(gzip(start)).chain(Endless::new(gzip(repeated.repeat(50_000))));
        for source in [plain, Source::new("file", bomb)] {
            let error = lccp::io::read(source, &options).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::TooLarge, "{format} {repeated:?}: {error}");
            assert!(
                error.to_string().starts_with("file") && error.to_string().contains("limit of")
            );
        }
    }
}

#[test]
fn a_word_of_just_the_limit_is_read() {
    let read = |length| {
        lccp::io::read(Source::from_text("a".repeat(length)), &ReadOptions::new().with_limit(100))
    };
    assert_eq!(read(100).unwrap().word().len(), 100);
    assert_eq!(read(101).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn wider_cells_count_before_they_are_made() {
    let all_bytes: Vec<u8> = (0..=255).cycle().take(100_000).collect();
    let late_letters =
        "1 ".repeat(100_000) + &(0..300).map(|letter| format!("{letter} ")).collect::<String>();
    for (format, content) in [(Format::Bytes, all_bytes), (Format::Ints, late_letters.into())] {
        let read = |limit| {
            let options = ReadOptions::new().with_format(format).with_limit(limit);
            lccp::io::read(Source::from_bytes("file", content.clone()), &options)
        };
        assert_eq!(read(250_000).unwrap_err().kind(), ErrorKind::TooLarge, "{format}");
        assert_eq!(read(350_000).unwrap().word().shape().cell_bytes(), 2);
    }
}

#[test]
#[ignore = "needs 5 GB of memory"]
#[cfg(target_pointer_width = "64")]
fn a_word_may_pass_four_billion_symbols() {
    use lccp::io::{PairList, RecordIndex};

    const LONG: u64 = (1 << 32) + 10;
    let letters = io::repeat(b'a').take(LONG);
    let fasta = b">a\n".chain(letters).chain(&b"NNC\n>b\nAAGTC\n"[..]);
    let options = ReadOptions::new().with_limit(2 * LONG);
    let document = lccp::io::read(Source::new("file", fasta), &options).unwrap();
    assert_eq!((document.word().len() as u64, document.hole_blocks()), (LONG + 8, 1));

    let (index, mut output) = (lccp::naive::Walk::new(document.word()), Vec::new());
    let pairs = Source::from_bytes("pairs", "b 0 a 8\na 4294967304 b 0\nb 4 a 4294967308\n");
    PairList::new(RecordIndex::new(&index, document.records())).answer(pairs, &mut output).unwrap();
    let output = String::from_utf8(output).unwrap().replace('\t', " ");
    assert_eq!(output, "b 0 a 8 2\na 4294967304 b 0 5\nb 4 a 4294967308 1\n");
}
