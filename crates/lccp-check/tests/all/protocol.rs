use std::io::{self, Read};

use lccp_check::{
    Case, Family, Recipe,
    protocol::{Reader, Timing, write_cases},
};
use lccp_core::{Budget, Error};

fn read(input: impl Read) -> Result<Vec<Case>, Error> {
    let mut reader = Reader::new(input);
    std::iter::from_fn(|| reader.next_case().transpose()).collect()
}

/// Gives one byte at a time, so that every token is cut by the end of the buffer.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn what_is_written_reads_back() {
    let wide = Recipe::new(Family::Wide, 20_000).symbols().unwrap();
    let cases = [
        Case::new(vec![], vec![(0, 0)]).unwrap(),
        Case::new(wide, vec![(20_000, 3), (10, 0)]).unwrap(),
        Case::new(vec![Some(u32::MAX), None, Some(0)], vec![]).unwrap(),
    ];
    let mut text = Vec::new();
    write_cases(&mut text, &cases).unwrap();
    assert_eq!(read(&text[..]).unwrap(), cases);
    assert_eq!(read(Trickle(&text)).unwrap(), cases);

    let mut reader = Reader::new(&text[..]);
    for case in &cases {
        assert_eq!(reader.next_word().unwrap(), Some(case.word()));
    }
    assert_eq!(reader.next_word().unwrap(), None);
}

#[test]
fn layout_does_not_matter() {
    let clean = read("1\n2 1\n7 -1\n0 1\n".as_bytes()).unwrap();
    let marked = "lccp-protocol 1\n1\n2 1\n7 -1\n0 1\n";
    for text in ["\u{feff}1\r\n2 1\r\n7\t-1 \r\n\r\n0 1", "1 2 1 007 -1 0 1", marked] {
        assert_eq!(read(Trickle(text.as_bytes())).unwrap(), clean, "{text:?}");
    }
}

#[test]
fn faults_name_their_line_and_cause() {
    let faults = [
        ("", 1, "the number of cases T, found the end"),
        ("lccp-protocol 2\n1", 1, "version 2"),
        ("2\n1 0\n5\n", 3, "case 2 of 2, found the end"),
        ("1\n2 0\n5 4294967296\n", 3, "symbol 2 of 2 in case 1"),
        ("1\n2 0\n5\n-2\n", 4, "found \"-2\""),
        ("1\n1 0\n1.5\n", 3, "found \"1.5\""),
        ("1\n1 2\n5\n0 1\n0 2\n", 5, "from 0 to 1 for query 2 of 2 in case 1, found 2"),
        ("1\n1 1\n5\n-1 0\n", 4, "found -1"),
        ("1\n1 0\n5\n0 0\n", 4, "the end of the input, as T = 1, found 0"),
        ("1\n99999999999999999999999 0\n", 2, "the length n"),
        ("1\n18446744073709551615 18446744073709551615\n", 2, "over the memory budget"),
    ];
    for (text, line, cause) in faults {
        let error = read(text.as_bytes()).unwrap_err().to_string();
        assert!(
            error.starts_with(&format!("line {line}: ")) && error.contains(cause),
            "{text:?}: {error}"
        );
    }
    assert!(read(io::repeat(b'0')).is_err());
}

#[test]
fn a_case_over_the_budget_is_refused_at_its_header() {
    let mut reader = Reader::new("1\n2000 0\n".as_bytes()).with_budget(Budget::new(1000));
    assert!(reader.next_word().unwrap_err().to_string().contains("over the memory budget"));
}

#[test]
fn a_timing_line_may_lack_fields() {
    let timing = Timing::parse("#query_ns=1.5e3 build_ns=-4 other=1").unwrap();
    assert_eq!((timing.build_ns(), timing.query_ns(), timing.bytes()), (None, Some(1500), None));
}
