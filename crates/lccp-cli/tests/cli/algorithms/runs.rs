use super::{Shell, output, output_and_notes, refused};

#[test]
fn runs_are_listed_by_record_start_and_end() {
    assert_eq!(output("runs --word CAGCA?CAGCAGT", ""), "word 0 12 3\n");
    assert_eq!(output("runs --word ab????ba", ""), "");
    let records = ">a\nAACAACAA\n>none\n>b\nAGTGTNT\n";
    for (options, expected) in [
        ("--threads 2", "a 0 2 1\na 0 8 3\na 3 5 1\na 6 8 1\nb 1 7 2\n"),
        ("--min-period 2 --backend sa-rmq", "a 0 8 3\nb 1 7 2\n"),
        ("--max-period 2 --min-length 3", "b 1 7 2\n"),
        ("--min-length 3 --max-length 7", "b 1 7 2\n"),
    ] {
        assert_eq!(output(&format!("runs - {options}"), records), expected, "{options}");
    }
    assert_eq!(output("runs --word aaaaaa --min-period 2", ""), "");
}

#[test]
fn bounds_that_nothing_meets_are_refused() {
    for (options, parts) in [
        ("--max-period 0", &["--max-period", "under 1"][..]),
        ("--min-period 5 --max-period 4", &["--min-period is 5", "--max-period"]),
        ("--min-length 5 --max-length 4", &["--min-length is 5", "--max-length"]),
        ("--stop-at-holes 0", &["--stop-at-holes", "over 0"]),
        ("--min-copies 1-10,2-6", &["--min-copies", "such as 10,6,5"]),
        ("--min-copies 10,6 --max-length 9", &["at least 10 symbols"]),
        ("--min-length -1", &["--min-length"]),
        ("--backend sa-rmq --memory 10", &["sa-rmq needs", "auto"]),
    ] {
        refused(&Shell::with(&[]), &format!("runs --word abab {options}"), "", parts);
    }
}

#[test]
fn gaps_can_end_runs_and_details_follow_the_columns() {
    let gap = ">r\nGATTNNNNNNNNNNNNCGTCACACACACACAGT\n";
    assert_eq!(output("runs - --min-length 10 --stop-at-holes 10", gap), "r 19 31 2\n");
    assert!(output("runs - --min-length 10 --stop-at-holes 13", gap).contains("r 2 17 1\n"));
    for (input, options, expected) in [
        (">r\nCCTGTGTGNGTGTGTGAA\n", "--min-length 12", "r 2 16 2 1 TG AC 7\n"),
        (">r\nUUUUUUUUUGUGUGUGUGUG\n", "--min-copies 10,6,5", "r 8 20 2 0 UG AC 6\n"),
        ("b\ta?b\ta?b\ta?b\ta", "--min-period 4 --format text", "word 0 15 4 3 b\\ta? \\ta?b 3\n"),
        ("10 9 10 9 ?", "--format ints", "word 0 5 2 1 10,9 9,10 2\n"),
    ] {
        let (found, _) =
            output_and_notes(&Shell::new(), &format!("runs - --details {options}"), input);
        assert_eq!(found, expected);
    }
}

#[test]
fn a_gap_of_a_sequence_ends_a_run_by_default() {
    let gap = "GATTNNNNNNNNNNNNCGTCACACACACACAGT";
    let folder = Shell::new()
        .and("r.fa", format!(">r\n{gap}\n"))
        .and("r.fq", format!("@r\n{gap}\n+\n{gap}\n"));
    folder.stdout("index r.fa --output r.lccp");
    for file in ["r.fa", "r.fq", "r.lccp"] {
        let line = format!("runs {file} --min-length 10");
        let (found, notes) = output_and_notes(&folder, &line, "");
        assert_eq!(found, "r 19 31 2\n");
        assert!(notes.contains("--stop-at-holes never") && notes.lines().count() == 1, "{notes}");
        assert_eq!(
            folder.output(&format!("{line} --stop-at-holes never"), ""),
            "r 2 17 1\nr 19 31 2\n"
        );
    }
    assert_eq!(output("runs - --min-length 10 --hole N", gap), "word 2 17 1\nword 19 31 2\n");
    // Neither nine holes nor ten in two records are a gap.
    assert_eq!(output("runs - --min-length 10", ">a\nTTNNNNNNNNN\n>b\nNC\n"), "a 0 11 1\n");
}
