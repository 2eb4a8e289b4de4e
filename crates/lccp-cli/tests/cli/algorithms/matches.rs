use super::{Shell, gzip, output, output_and_notes, refused};

const TARGET: &str = ">t\nTTGACCANNGTCAT\n";

#[test]
fn a_match_through_holes_is_a_line_of_paf() {
    let folder =
        Shell::with(&[("t.fa", TARGET.as_bytes()), ("q.fa.gz", &gzip(">q x\nagaccatggtcag\n"))]);
    let line = "matches t.fa q.fa.gz --min-length 10";
    assert_eq!(
        folder.output(&format!("{line} --seed-length 4"), ""),
        "q 13 1 12 + t 14 2 13 9 11 255\n"
    );
    assert_eq!(folder.output(line, ""), "");
    // `--record` picks from the target alone.
    let reverse = ">a\nCC\n>\nCTGACCATGGTCT\n";
    assert_eq!(
        folder.output(
            "matches t.fa - --min-length 11 --seed-length 4 --both-strands --record t",
            reverse
        ),
        "unnamed_2 13 1 12 + t 14 1 12 9 11 255\nunnamed_2 13 1 12 - t 14 2 13 9 11 255\n"
    );
}

#[test]
fn gaps_unique_matches_codes_and_cigars() {
    let (gap, whole) = ("CGATTACANNNNNNNNNNNNG", "TGATTACAGGCTTGCACTGAC");
    let (holed, plain) = ("TTGACCANNGTCAT", "AGACCATGGTCAG");
    for (target, query, options, expected) in [
        (
            gap,
            whole,
            "15 --seed-length 7 --stop-at-holes never",
            "q 21 1 20 + t 21 1 20 7 19 255\n",
        ),
        (gap, whole, "15 --seed-length 7 --stop-at-holes 10", ""),
        (
            "GATTACATCCGTAGCAGATTACAC",
            "GATTACA\n>r\nCCGTAGC",
            "7 --unique",
            "r 7 0 7 + t 24 8 15 7 7 255\n",
        ),
        (
            holed,
            plain,
            "10 --seed-length 4 --cigar",
            "q 13 1 12 + t 14 2 13 9 11 255 NM:i:0 cg:Z:5=2M4= tp:A:P\n",
        ),
        (
            holed,
            plain,
            "10 --seed-length 4 --cigar=M",
            "q 13 1 12 + t 14 2 13 9 11 255 NM:i:0 cg:Z:11M tp:A:P\n",
        ),
        (
            "GACCATGGTCA",
            "GACCAUGRUCA",
            "11 --seed-length 7 --iupac --cigar",
            "q 11 0 11 + t 11 0 11 10 11 255 NM:i:0 cg:Z:7=1M3= tp:A:P\n",
        ),
    ] {
        let folder = Shell::new().and("t.fa", format!(">t\n{target}\n"));
        assert_eq!(
            folder.output(
                &format!("matches t.fa - --min-length {options}"),
                format!(">q\n{query}\n")
            ),
            expected
        );
    }
    for (options, part) in
        [("--unique", "two files"), ("--iupac --format ints", "--iupac"), ("--cigar=x", "--cigar")]
    {
        refused(&Shell::new(), &format!("matches --word 11 --min-length 1 {options}"), "", &[part]);
    }
}

#[test]
fn a_repeat_with_holes_is_found_whole_and_once() {
    let repeat = output("generate random --length 200 --blocks 0 --format fasta", "");
    let repeat: String = repeat.lines().skip(1).collect();
    let hidden = format!("{}{}{}", &repeat[..90], "N".repeat(20), &repeat[110..]);
    for backend in ["auto", "sa-rmq"] {
        let line = format!("matches - --min-length 50 --stop-at-holes never --backend {backend}");
        let found = output(&line, format!(">r\nA{repeat}CG{hidden}T\n"));
        assert_eq!(found, "r 404 1 201 + r 404 203 403 180 200 255\n");
    }
    assert_eq!(
        output("matches --word abcab?a --min-length 3 --seed-length 2", ""),
        "word 7 0 4 + word 7 3 7 3 4 255\n"
    );
}

#[test]
fn threads_and_memory_do_not_change_the_output() {
    let genome = output("generate genome --length 200000 --blocks 30 --format fasta", "");
    let line = "matches - --min-length 24 --seed-length 12 --both-strands --stop-at-holes never";
    let expected = output(&format!("{line} --threads 1"), &genome);
    assert!(expected.lines().count() > 1000);
    for (options, notices) in [("--threads 5", 0), ("--threads 2 --memory 300K", 1)] {
        let (found, notes) =
            output_and_notes(&Shell::with(&[]), &format!("{line} {options}"), &genome);
        assert!(found == expected, "{options}");
        assert_eq!(notes.matches("passes on one thread").count(), notices, "{notes}");
    }
    refused(
        &Shell::with(&[]),
        "matches - --min-length 8 --memory 1K",
        genome.repeat(2),
        &["matches needs", "--memory"],
    );
}

#[test]
fn bad_input_is_refused() {
    let folder = Shell::with(&[
        ("t.fa", TARGET.as_bytes()),
        ("p.fa", b">p\nMKLPEEQFWW\n"),
        ("text", b"abab"),
    ]);
    for (line, parts) in [
        ("t.fa", &["--min-length"][..]),
        ("t.fa --min-length 0", &["--min-length", "over 0"]),
        ("t.fa --min-length 3 --seed-length -1", &["--seed-length", "over 0"]),
        ("t.fa missing.fa --min-length 3", &["missing.fa"]),
        ("t.fa p.fa --min-length 3", &["dna", "p.fa", "protein", "--alphabet"]),
        ("p.fa --min-length 3 --both-strands", &["the target", "protein"]),
        ("t.fa text --min-length 3 --both-strands", &["the query", "text"]),
        ("- - --min-length 3", &["only one input"]),
        ("t.fa --min-length 3 --backend sa-rmq --memory 10", &["sa-rmq needs", "auto"]),
    ] {
        refused(&folder, &format!("matches {line}"), "", parts);
    }
    let (_, notes) = output_and_notes(&folder, "matches t.fa - --min-length 3", ">rna\nUUGACC\n");
    assert!(notes.contains("both T and U"), "{notes}");
}

#[test]
fn a_gap_in_either_sequence_ends_a_match_by_default() {
    let folder = Shell::with(&[
        ("gap.fa", b">t\nCGATTACANNNNNNNNNNNNG\n"),
        ("whole.fa", b">q\nTGATTACAGGCTTGCACTGAC\n"),
    ]);
    for files in ["gap.fa whole.fa", "whole.fa gap.fa"] {
        let line = format!("matches {files} --min-length 7");
        let (found, notes) = output_and_notes(&folder, &line, "");
        assert!(found.ends_with(" 21 1 8 7 7 255\n") && found.lines().count() == 1, "{found}");
        assert!(notes.contains("--stop-at-holes never") && notes.lines().count() == 1, "{notes}");
    }
    let text = output(
        "matches --word xgattaca??????????ygattacacccccccccc --min-length 17 --seed-length 7",
        "",
    );
    assert_eq!(text, "word 36 1 18 + word 36 19 36 7 17 255\n");
}
