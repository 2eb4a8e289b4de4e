//! `query` with `--left`, `--mismatches`, `--iupac` and `--with`.

use super::{PAPER, Shell, gzip, output};

#[test]
fn leftward_and_with_mismatches() {
    for backend in ["auto", "sa-rmq"] {
        let ask =
            |options| output(&format!("query --word {PAPER} --backend {backend} {options}"), "");
        assert_eq!(ask("--left --at 9 12 --at 0 5 --at 13 13"), "9 12 7\n0 5 0\n13 13 13\n");
        assert_eq!(ask("--left --one-based --at 10 13"), "10 13 7\n");
        assert_eq!(ask("--mismatches 1 --at 1 8"), "1 8 5\n");
        assert_eq!(ask("--mismatches 1 --left --at 9 12"), "9 12 9\n");
    }
}

#[test]
fn ambiguity_codes_are_those_of_the_alphabet() {
    assert_eq!(Shell::new().feed("query - --at 0 4", b">r\nARUCAGTG").stdout, b"0\t4\t1\n");
    assert_eq!(output("query - --at 0 4 --iupac", ">r\nARUCAGTG"), "0 4 3\n");
    assert_eq!(output("query - --at 0 4 --iupac", ">p\nEBLREDJA"), "0 4 3\n");
    assert_eq!(output("query --word aRxcAgxg --at 0 4 --iupac", ""), "0 4 3\n");
}

#[test]
fn a_second_file_has_names_of_its_own() {
    let other = gzip(">b\nCCACRTTG\n>a\nTACG\n");
    let folder = Shell::with(&[
        ("own.fa", b">a\nGACGNTA\n>c\nAC\n"),
        ("other.fa.gz", &other),
        ("one", b"cab"),
    ]);
    let ask = |options, pairs| {
        folder.output(&format!("query own.fa --with other.fa.gz {options}"), pairs)
    };
    assert_eq!(
        folder.stdout("query own.fa --with other.fa.gz --at a 1 a 1 --at c 0 b 2 --at a 1 b 2"),
        "a\t1\ta\t1\t3\nc\t0\tb\t2\t2\na\t1\tb\t2\t2\n"
    );
    assert_eq!(ask("--pairs - --iupac", "i,first,j,second\n1,a,2,b\n"), "a 1 b 2 5\n");
    assert_eq!(
        ask("--pairs - --iupac --left --mismatches 1", "a\t7\tb\t8\nc\t2\ta\t3\n"),
        "a 7 b 8 6\nc 2 a 3 2\n"
    );
    assert_eq!(ask("--iupac --record c --at c 0 a 1", ""), "c 0 a 1 2\n");
    assert_eq!(folder.output(&format!("query --word {PAPER} --with one --at 9 0"), ""), "9 0 3\n");

    for (line, parts) in [
        ("own.fa --with other.fa.gz --at a 0 c 0", &["second word", "unknown record"][..]),
        ("own.fa --with other.fa.gz --at b 0 b 0", &["first word", "unknown record"]),
        ("own.fa --with other.fa.gz --at a 7 a 5", &["second word", "past the end"]),
        ("one --with own.fa --at 0 0", &["second word has 2", "\"word\""]),
        ("own.fa --with missing --at a 0 a 0", &["missing"]),
        ("--word 1,2 --format ints --iupac --at 0 1", &["--iupac", "ints"]),
        ("one --mismatches -1 --at 0 1", &["--mismatches"]),
    ] {
        let run = folder.feed(&format!("query {line}"), b"");
        let message = String::from_utf8(run.stderr).unwrap();
        assert!(parts.iter().all(|part| message.contains(part)), "{line}: {message}");
        assert_eq!(run.status.code(), Some(2));
    }
}
