//! Pair lists, and queries within records.

use std::{
    fmt::Write as _,
    io::{self, Read},
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use lccp::io::{Document, PairList, RecordIndex, Source};
use lccp::{Cell, LccpIndex, PartialWord, with_cells};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::{gzip, limits::Endless, read, sources, utf16};

/// The definition, with a count of the symbols that it compares.
struct Counting(PartialWord, AtomicUsize);

impl Counting {
    fn of(document: &Document) -> Self {
        Self(document.word().clone(), AtomicUsize::new(0))
    }
}

impl LccpIndex for Counting {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        self.lccp_bounded(i, j, usize::MAX)
    }

    fn lccp_bounded(&self, i: usize, j: usize, limit: usize) -> usize {
        with_cells!(self.0, cells => {
            let pairs = cells[i..].iter().zip(&cells[j..]).take(limit);
            let counted = pairs.inspect(|_| _ = self.1.fetch_add(1, Relaxed));
            counted.take_while(|(a, b)| a.compatible(**b)).count()
        })
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

/// The output with spaces for tabs, and then any error.
fn answer_source(document: &Document, pairs: Source, threads: usize) -> String {
    let (index, mut output) = (Counting::of(document), Vec::new());
    let list = PairList::new(RecordIndex::new(&index, document.records())).with_threads(threads);
    let error = list.answer(pairs, &mut output).err().map(|error| error.to_string());
    String::from_utf8(output).unwrap().replace('\t', " ") + &error.unwrap_or_default()
}

fn answer(word: &str, pairs: impl AsRef<[u8]>) -> String {
    let document = read(word);
    let [whole, pieces @ ..] =
        sources("pairs", pairs.as_ref()).map(|pairs| answer_source(&document, pairs, 2));
    assert!(pieces.iter().all(|other| *other == whole), "{whole} {pieces:?}");
    whole
}

const TWO: &str = ">a\nACN\n>b\nACGA\n";

#[test]
fn an_answer_stops_at_the_end_of_either_record() {
    let answers = answer(TWO, "a 0 b 0\nb 0 a 0\na 0 a 0\na 3 b 0\nb 4 b 4");
    assert_eq!(answers, "a 0 b 0 3\nb 0 a 0 3\na 0 a 0 3\na 3 b 0 0\nb 4 b 4 0\n");
}

#[test]
fn lists_read_alike_however_they_were_saved() {
    let variants: [Vec<u8>; 12] = [
        "a\t0\tb\t0\na\t1\tb\t3\n".into(),
        "  a  0 \t b 0  \n\n\na 1 b 3".into(),
        "\u{feff}name,i,name,j\r\na,0,b,0\r\n,,,\r\na,1,b,3\r\n".into(),
        "sep=;\nname 1;start 1;name 2;start 2\na;0;b;0;;\na;1;b;3;;\n".into(),
        "\"x\",\"i\",\"y\",\"j\"\n\"a\",\"0\",\"b\",\"0\",\"\"\n\"\",\"\"\n\"a\",1,\"b\",3\n"
            .into(),
        "# one\n\"# two, quoted\",,,\nx i y j\na 0 b 0 # three\n#four\na, 1, b, 3\n".into(),
        "a,0.0,b,0.0\ra,01,b,3.00\r".into(),
        "pairs\na 0 b 0\na;1;b;3\n".into(),
        "1st\ti\t2nd\tj\na 0 b 0\na 1 b 3\n".into(),
        "name 1\tstart 1\tname 2\tstart 2\na 0 b 0\na 1 b 3\n".into(),
        utf16("a\t0\tb\t0\r\na\t1\tb\t3\r\n", u16::to_le_bytes),
        gzip("a 0 b 0\na 1 b 3\n"),
    ];
    for variant in variants {
        assert_eq!(answer(TWO, &variant), "a 0 b 0 3\na 1 b 3 0\n", "{}", variant.escape_ascii());
    }
    assert_eq!(
        answer("aaaaaab", "first place,second place\n0,1\nword 0 word 2"),
        "0 1 5\nword 0 word 2 4\n"
    );
}

#[test]
fn numbers_may_be_floats_that_lose_no_digit() {
    let word = "a".repeat(1300);
    assert_eq!(answer(&word, "1e+03 1.200000e+03\n0E+00 1.25E+02"), "1000 1200 100\n0 125 1175\n");
    for bad in ["1.2e+03", "1.25e+01", "1e-03", "1e+99"] {
        assert!(answer(&word, format!("0 {bad}")).contains("is not a position"), "{bad}");
    }
}

/// An indented line never takes the fast path.
#[test]
fn plain_lines_read_as_any_other() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
    let mut pick = |choices: &[&'static str]| choices[random.random_range(0..choices.len())];
    let mut answered = 0;
    for word in [">1\nACNACGNACGTA\n", ">1\nACN\n>a#\nAC\n>#\nA\n>1,1\nA\n>\"1\"\nC\n"] {
        let document = read(word);
        for _ in 0..20_000 {
            let (usual, mut line) = (pick(&["\t", " ", ",", ";"]), String::new());
            for field in 0..pick(&["..", "...."]).len() {
                line +=
                    if field > 0 { pick(&[usual, usual, usual, usual, " ", ",", "x"]) } else { "" };
                let odd = pick(&["0", "01", "12", "13", "a#", "#", "1,1", "\"1\"", "", "1\x0c"]);
                line += pick(&["1", "1", odd]);
            }
            line += pick(&["\n", "\r\n", "\r"]);
            let [plain, indented] = ["", " "].map(|indent| {
                let list = format!("pairs\n{indent}{line}# {:20}\n?\n", "");
                answer_source(&document, Source::from_bytes("pairs", list), 1)
            });
            assert_eq!(plain, indented, "{line:?}");
            answered += usize::from(!plain.starts_with("pairs"));
        }
    }
    assert!(answered > 5000, "{answered}");
}

#[test]
fn names_may_hold_punctuation() {
    let word = ">x;size=2\nAC\n>y,1#0/1\nAG\n>5\"\nA\n";
    let expected = "x;size=2 0 y,1#0/1 0 1\n";
    assert_eq!(answer(word, "x;size=2\t0\ty,1#0/1\t0"), expected);
    assert_eq!(answer(word, "x;size=2,0,\"y,1#0/1\",0"), expected);
    assert_eq!(answer(word, "\"5\"\"\",0,5\",0"), "5\" 0 5\" 0 1\n");
}

#[test]
fn a_fault_is_placed_and_follows_the_answers_before_it() {
    let word = format!("{TWO}>c\nA\n>c\nA\n");
    let cases = [
        ("a 4 b 0", "position 4 is past the end of \"a\", which has 3 symbols; use 0 to 3"),
        ("a 0 z 0", "unknown record \"z\""),
        ("a 0 c 0", "the name \"c\" is ambiguous"),
        ("a -1 b 0", "\"-1\" is not a position"),
        ("a,\"1,000\",b,0", "\"1,000\" is not a position"),
        ("a;1.000;b;0", "\"1.000\" is not a position"),
        ("a 1E+07 b 0", "\"1E+07\" is not a position"),
        ("a,,b,0", "\"\" is not a position"),
        (
            "a 0 b 18446744073709551616",
            "\"18446744073709551616\" is not a position; it is too large",
        ),
        ("#N/A,0,b,0", "unknown record \"#N/A\""),
        ("0 1", "the pair names no record, and the word has 4"),
        ("a 0 b", "expected 2 or 4 fields and found 3"),
        ("a 0 b 0 3", "expected 2 or 4 fields and found 5"),
    ];
    for (line, cause) in cases {
        let later = answer(&word, format!("x i y j\r\na 0 b 0\r\n\r\n{line}\r\na 0 b 0\r\n"));
        assert!(later.starts_with(&format!("a 0 b 0 3\npairs, line 4: {cause}")), "{later}");
        // As the first line, it must not pass for a header.
        let first = answer(&word, format!("# remark\n{line}\n"));
        assert!(first.starts_with(&format!("pairs, line 2: {cause}")), "{first}");
    }
    assert!(answer("ab", "0 1\ni j\n").contains("line 2: \"i\" is not a position"));
}

#[test]
fn a_long_list_keeps_its_order_and_its_line_numbers() {
    let document = read("ab?".repeat(10) + "c");
    let (definition, mut random) = (Counting::of(&document), Xoshiro256PlusPlus::seed_from_u64(2));
    let (mut pairs, mut expected) = (String::new(), String::new());
    for _ in 0..100_000 {
        let (i, j) = (random.random_range(0..=31), random.random_range(0..=31));
        write!(pairs, "{i},{j}\r\n").unwrap();
        writeln!(expected, "{i} {j} {}", definition.lccp(i, j)).unwrap();
    }
    expected +=
        "pairs, line 100001: \"x\" is not a position; write a whole number, in digits alone";
    for threads in [1, 2, 5] {
        let list = io::Cursor::new(pairs.clone() + "1 x\n").chain(Endless::new("0 0\n"));
        assert!(answer_source(&document, Source::new("pairs", list), threads) == expected);
    }
}

#[test]
fn an_endless_list_ends_with_its_output_or_its_line() {
    let document = read("ab");
    let index = Counting::of(&document);
    let list = PairList::new(RecordIndex::new(&index, document.records())).with_threads(3);
    let error = list.answer(Source::new("pairs", Endless::new("0 1\n")), &mut [0; 100_000][..]);
    assert_eq!(error.unwrap_err().kind(), io::ErrorKind::WriteZero);

    let no_line_end = Source::new("pairs", b"0 1\n".chain(Endless::new("7")));
    assert!(
        answer_source(&document, no_line_end, 2).contains("line 2: the line is over the limit")
    );
}

#[test]
fn more_identical_reads_cost_no_more_comparisons() {
    let compared = |reads: usize| {
        let fasta: String =
            (0..reads).map(|read| format!(">r{read}\n{}\n", "ACGTTGCAN".repeat(8))).collect();
        let document =
            lccp::io::read(Source::from_bytes("reads", fasta), &Default::default()).unwrap();
        let pairs: String = (0..1000)
            .map(|k| format!("r{} {2} r{} {2}\n", k * 7 % reads, k * 31 % reads, k % 50))
            .collect();
        let index = Counting::of(&document);
        let list = PairList::new(RecordIndex::new(&index, document.records()));
        assert_eq!(list.answer(Source::from_bytes("pairs", pairs), io::sink()).unwrap(), 1000);
        index.1.into_inner()
    };
    let rest_of_each_read = (0..1000).map(|k| 72 - k % 50).sum();
    assert_eq!([compared(100), compared(100_000)], [rest_of_each_read; 2]);
}
