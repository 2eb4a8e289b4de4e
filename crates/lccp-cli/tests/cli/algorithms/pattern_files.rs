use super::{Shell, gzip, output_and_notes, refused};

const SEARCH: &str = "search genome.fa --patterns -";

fn genome() -> Shell {
    Shell::with(&[("genome.fa", b">r\nGGCATNCGGTTAG\n")])
}

/// The same lines as different editors and systems save them.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let utf16 = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let texts = [
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', " \t\n\n  "),
        format!("\u{feff}{}", text.replace('\n', "\n\u{feff}")),
        format!("# primers\n{}", text.replace('\n', "\n; ordered in May\n")),
    ];
    let others = [gzip(text), utf16.encode_utf16().flat_map(u16::to_le_bytes).collect()];
    texts.map(String::into_bytes).into_iter().chain(others).collect()
}

#[test]
fn a_pattern_a_line() {
    let from_sheets =
        ["CATAC,,\n,,\nGTTAG,,\n", "\"CATAC\";\"\"\n\"GTTAG\";\n", ",CATAC\n,GTTAG\n"];
    for file in saved_forms("CATAC\nGTTAG\n").into_iter().chain(from_sheets.map(Vec::from)) {
        let hits = genome().output(SEARCH, &file);
        assert_eq!(hits, "r 2 7 CATAC 0 + 1\nr 8 13 GTTAG 0 + 0\n", "{}", file.escape_ascii());
    }
    assert_eq!(genome().output(SEARCH, "cat acg gt\n"), "r 2 10 catacggt 0 + 1\n");
}

#[test]
fn fasta_names_its_patterns() {
    for file in saved_forms(">left 5' end\nCAT\nac\n>\nGTTAG\n") {
        let hits = genome().output(SEARCH, &file);
        assert_eq!(hits, "r 2 7 left 0 + 1\nr 8 13 GTTAG 0 + 0\n", "{}", file.escape_ascii());
    }
}

#[test]
fn the_patterns_of_the_command_line_come_first() {
    let hits = genome().output(&format!("{SEARCH} --patterns genome.fa --pattern GGCA"), "GGC\n");
    assert_eq!(hits, "r 0 4 GGCA 0 + 0\nr 0 3 GGC 0 + 0\nr 0 13 r 0 + 1\n");
}

#[test]
fn a_file_given_as_a_pattern_gets_a_warning() {
    let (hits, notes) = output_and_notes(&genome(), "search - --pattern genome.fa", ">p\nMKLPEW");
    assert!(hits.is_empty() && notes.contains("--patterns reads that file"), "{notes}");
}

#[test]
fn faults_are_named_with_their_line() {
    for (file, parts) in [
        ("", ["standard input", "no patterns"]),
        ("# none\n\n", ["standard input", "no patterns"]),
        ("ACGT\r\rACZT\r", ["line 3", "'Z'"]),
        (">a\nACGT\n>b\n>c\nAC\n", ["line 3", "must not be empty"]),
        ("left\nACGT\n", ["line 1", "not a nucleotide"]),
        ("5'-ACGT-3'\n", ["line 1", "'5'"]),
        // Each of these names is a pattern too.
        ("ACGT\ncat\tACGT\n", ["line 2", "several words"]),
        ("cat,ACGT\n", ["line 1", "ambiguous"]),
        ("ACGTACGTACGTACGT TTGATTGATTGATTGA\n", ["line 1", "ambiguous"]),
    ] {
        refused(&genome(), SEARCH, file, &parts);
    }
}

#[test]
fn in_text_every_symbol_of_a_line_counts() {
    let folder = Shell::with(&[("word", b"a,b #a \n")]);
    let (hits, notes) =
        output_and_notes(&folder, "search word --patterns -", "a,b\r\n#a\r\nb \r\n");
    assert_eq!(hits, "word 0 3 a,b 0 + 0\nword 2 4 b  0 + 0\nword 4 6 #a 0 + 0\n");
    assert!(notes.contains("line 3: the white space"), "{notes}");
}

#[test]
fn integers_may_wrap() {
    let folder = Shell::with(&[("word", b"1 2 3 23")]);
    let hits = folder.output("search word --format ints --patterns -", ">p\n2\n3\n");
    assert_eq!(hits, "word 1 3 p 0 + 0\n");
}
