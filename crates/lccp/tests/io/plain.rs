//! Text, integers and bytes.

use lccp::io::{Format, ReadOptions};
use lccp::{PartialWord, Symbol};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::{assert_refused, read, read_as, show, utf16};

fn symbols(content: impl AsRef<[u8]>, options: &ReadOptions) -> Vec<Symbol> {
    read_as("file", content, options).unwrap().word().symbols().collect()
}

#[test]
fn text_follows_its_definition() {
    let pieces = ["a", "B", "?", "◇", "⋄", "é", "𝔸", "\n", "\r", "\r\n", " ", "\0"];
    let (mut random, options) =
        (Xoshiro256PlusPlus::seed_from_u64(1), ReadOptions::new().with_format(Format::Text));
    let options = options.with_limit(1 << 20);
    for _ in 0..2000 {
        let length = random.random_range(0..14);
        let text: String =
            (0..length).map(|_| pieces[random.random_range(0..pieces.len())]).collect();
        let clean = text.replace("\r\n", "\n");
        let expected = PartialWord::from_text(clean.strip_suffix('\n').unwrap_or(&clean));
        let expected: Vec<Symbol> = expected.symbols().collect();
        assert_eq!(symbols(&text, &options), expected, "{text:?}");
        assert_eq!(symbols(format!("\u{feff}{text}"), &options), expected, "{text:?}");
        assert_eq!(symbols(utf16(&text, u16::to_be_bytes), &options), expected, "{text:?}");
    }
}

#[test]
fn text_must_be_unicode() {
    let options = ReadOptions::new();
    assert_refused(b"ab\ncaf\xe9 au lait", &options, "file, line 2: this is not UTF-8");
    assert_refused(b"abcdefghij\xe2\x97", &options, "file, line 1: this is not UTF-8");
    assert_refused(b"\xff\xfea\0b", &options, "file: this starts as UTF-16 but is not");
}

#[test]
fn text_that_looks_like_a_sequence_gets_a_warning() {
    assert!(read("ACGTNNacgt\n").warnings()[0].contains("holes to \"N\""));
    assert!(read("A title\n>a\nACGT\n").warnings()[0].contains("FASTA"));
    assert!(read("ACGT\nACGT\n").warnings()[0].contains("each line end is a letter"));
    for untidy in ["ab? \n", "ab?\n\n", "ab?\r"] {
        assert!(read(untidy).warnings()[0].contains("ends in white space"));
    }
    assert!(read("ACGT?").warnings().is_empty() && read("banana").warnings().is_empty());
    let document = read_as("file", "ACN?", &ReadOptions::new().with_holes("N")).unwrap();
    assert_eq!((show(&document).as_str(), document.warnings()), ("word=AC_?", &[][..]));
}

#[test]
fn integers_cover_all_letters() {
    let ints = ReadOptions::new().with_format(Format::Ints);
    let content = "\u{feff}# a remark\n0, 4294967295 ?\r\n-1,7,,\n,,\n\t8";
    assert_eq!(symbols(content, &ints), [Some(0), Some(u32::MAX), None, None, Some(7), Some(8)]);
    assert_eq!(symbols("0 1 NA", &ints.clone().with_holes("0,NA")), [None, Some(1), None]);
    assert_eq!(symbols("#N/A,1 #a,2", &ints.clone().with_holes("#N/A")), [None, Some(1)]);
    assert_eq!(symbols(format!("1,,{} 2\n3", "#".repeat(300)), &ints), [Some(1), Some(3)]);
    let wide: String = (0..70_000).map(|letter| format!("{letter} ")).collect();
    assert!(symbols(wide, &ints).into_iter().eq((0..70_000).map(Some)));

    for bad in ["4294967296", "-2", "1.5", "1e3", "x", "#DIV/0!", "#N/A", "99999999999999999999999"]
    {
        assert_refused(
            format!("1\n2 {bad}\n3"),
            &ints,
            &format!("file, line 2: \"{bad}\" is neither"),
        );
    }
    assert_refused("1,,3", &ints, "file, line 1: the field before \"3\" is empty");
}

#[test]
fn bytes_stay_as_they_are() {
    let bytes = ReadOptions::new().with_format(Format::Bytes);
    let content: Vec<u8> =
        b"\xef\xbb\xbf>\r\n".iter().copied().chain(0..=255).chain(*b"\n").collect();
    let expected: Vec<Symbol> = content.iter().map(|&byte| Some(byte.into())).collect();
    assert_eq!(symbols(&content, &bytes), expected);
    assert_eq!(
        symbols(b"\0?\xffx", &bytes.clone().with_holes("\\x00?\\xff")),
        [None, None, None, Some(120)]
    );
    assert_refused("a", &bytes.with_holes("\\x0"), "in the holes");
}

#[test]
fn patterns_follow_the_rules_of_the_word() {
    let parse = |content, pattern| read(content).rules().parse(pattern);
    assert_eq!(parse(">a\nACGT", "gan"), Ok(PartialWord::from_text("GA?")));
    assert_eq!(parse("text", "gaN◇"), Ok(PartialWord::from_text("gaN?")));
    assert!(parse(">a\nACGT", "GA3").is_err());
}
