use std::{fmt::Write, io::Read};

use super::{METHODS, PAPER, Shell, gzip, output, output_and_notes};

/// The hits in one FASTA record named `r`, which every method must agree on.
#[track_caller]
fn hits(sequence: &str, options: &str) -> String {
    let by = |method| {
        output(&format!("search - {options} --method {method}"), format!(">r\n{sequence}\n"))
    };
    let [first, others @ ..] = METHODS.map(by);
    others.iter().for_each(|other| assert_eq!(*other, first));
    first
}

#[test]
fn holes_in_the_text_and_on_both_sides() {
    assert_eq!(hits("GGCATNCGG", "--pattern CATAC"), "r 2 7 CATAC 0 + 1\n");
    assert_eq!(hits("CCGANCC", "--pattern GAN"), "r 2 5 GAN 0 + 1\n");
    assert_eq!(hits("ccganCC", "--pattern gAn"), "r 2 5 gAn 0 + 1\n");
}

#[test]
fn hits_wholly_in_holes_are_counted_or_listed() {
    let all = "r 1 4 GAC 0 + 3\nr 2 5 GAC 0 + 3\nr 3 6 GAC 0 + 3\n";
    assert_eq!(hits("TNNNNNT", "--pattern GAC --all"), all);
    let (listed, notes) =
        output_and_notes(&Shell::with(&[]), "search - --pattern GAC", ">r\nTNNNNNT\n");
    assert_eq!(listed, "");
    assert!(notes.contains("left out 3 hits") && notes.contains("--all"), "{notes}");
}

#[test]
fn the_minus_strand_has_forward_coordinates() {
    assert_eq!(hits("AGGTCAAAAA", "--pattern GACC --both-strands"), "r 1 5 GACC 0 - 0\n");
    assert_eq!(hits("AGGTCAAAAA", "--pattern GACC"), "");
}

#[test]
fn the_order_is_start_pattern_strand_and_a_palindrome_is_listed_twice() {
    assert_eq!(
        hits("GAATTC", "--pattern TTC --pattern GAATTC --both-strands"),
        "r 0 3 TTC 0 - 0\nr 0 6 GAATTC 0 + 0\nr 0 6 GAATTC 0 - 0\nr 3 6 TTC 0 + 0\n"
    );
}

#[test]
fn mismatches_and_holes_have_their_columns_and_limits() {
    let text = "ACGTTTACCNTTANNT";
    let all = "r 0 4 ACGT 0 + 0\nr 6 10 ACGT 1 + 1\nr 7 11 ACGT 1 + 1\nr 12 16 ACGT 0 + 2\n";
    assert_eq!(hits(text, "--pattern ACGT --mismatches 1 --all"), all);
    assert_eq!(hits(text, "--pattern ACGT --max-holes 1"), "r 0 4 ACGT 0 + 0\n");
    assert_eq!(hits("AC", "--pattern GG --mismatches 18446744073709551615"), "r 0 2 GG 2 + 0\n");
}

#[test]
fn codes_match_where_their_sets_meet_unless_literal() {
    assert_eq!(hits("CCARTCC", "--pattern AGU"), "r 2 5 AGU 0 + 0\n");
    assert_eq!(hits("CCARUCC", "--pattern ASY"), "r 2 5 ASY 0 + 0\n");
    assert_eq!(hits("CCARTCC", "--pattern AYT"), "");
    assert_eq!(hits("CCARTCC", "--pattern AGT --pattern ARU --literal"), "");
    assert_eq!(hits("CCARTCC", "--pattern AYT --literal --both-strands"), "r 2 5 AYT 0 - 0\n");
}

#[test]
fn a_pattern_has_the_holes_of_its_word() {
    let protein = "MNKLXEWMAKLPEW";
    assert_eq!(hits(protein, "--pattern klp"), "r 2 5 klp 0 + 1\nr 9 12 klp 0 + 0\n");
    assert_eq!(hits(protein, "--pattern MXK"), "r 0 3 MXK 0 + 0\nr 7 10 MXK 0 + 0\n");
    assert_eq!(hits(protein, "--pattern MNK"), "r 0 3 MNK 0 + 0\n");
    assert_eq!(hits("GA-C", "--pattern ATC --hole N"), "");
    assert_eq!(
        hits("GA-C", "--pattern ATC --pattern G- --hole N- --min-letters 0").lines().count(),
        3
    );
}

#[test]
fn the_other_formats() {
    let paper = output(&format!("search --word {PAPER} --pattern bc◇b"), "");
    assert_eq!(paper, "word 2 6 bc◇b 0 + 3\nword 5 9 bc◇b 0 + 3\nword 8 12 bc◇b 0 + 0\n");
    assert_eq!(output("search - --pattern é", "eÉé\n"), "word 2 3 é 0 + 0\n");
    assert_eq!(
        output("search - --format ints --pattern 4294967295,?,0", "0 4294967295 7 -1"),
        "word 1 4 4294967295,?,0 0 + 1\n"
    );
    assert_eq!(output("search - --format bytes --pattern ?", b"\xff\0?"), "word 2 3 ? 0 + 0\n");
    assert_eq!(output("search - --pattern CGT", gzip("@q\nACNT\n+\nIIII\n")), "q 1 4 CGT 0 + 1\n");
}

#[test]
fn names_are_cut_and_cannot_break_a_line() {
    let (pattern, name) = ("é".repeat(41), "é".repeat(40));
    let long = output(&format!("search - --pattern {pattern}"), &pattern);
    assert_eq!(long, format!("word 0 41 {name} 0 + 0\n"));
    assert_eq!(output("search - --pattern a\t\nb", "a\t\nb"), "word 0 4 a\\t\\nb 0 + 0\n");
}

#[test]
fn no_hit_spans_two_records() {
    let records = ">a\nTACN\n>empty\n>b x\nNGTT\n>c\nACGT\n";
    assert_eq!(output("search - --pattern ACGT", records), "c 0 4 ACGT 0 + 0\n");
    assert_eq!(output("search - --pattern GT --record b", records), "b 1 3 GT 0 + 0\n");
    assert_eq!(output("search - --pattern ACGTA", records), "");
}

/// Enough short records for several batches, and a long one of many parts, with the hits of `GATC`.
fn many_records() -> (String, String) {
    let (mut records, mut expected) = (String::new(), String::new());
    for record in 0..5000 {
        let units = if record == 2500 { 3000 } else { 1 + record % 9 };
        writeln!(records, ">r{record}\n{}GA", format!("{}GANC", "T".repeat(97)).repeat(units))
            .unwrap();
        for end in (1..=units).map(|unit| 101 * unit) {
            writeln!(expected, "r{record} {} {end} GATC 0 + 1", end - 4).unwrap();
        }
    }
    (records, expected)
}

#[test]
fn the_order_is_the_same_on_any_number_of_threads() {
    let (records, expected) = many_records();
    for threads in [1, 2, 7] {
        let line = format!("search - --pattern GATC --threads {threads}");
        assert!(output(&line, &records) == expected, "{threads} threads");
    }
}

/// Many patterns make short parts, and a job of many such parts has megabytes of hits.
#[test]
fn many_patterns_with_many_hits_keep_their_order() {
    let (len, name) = (140_000, "x".repeat(30));
    let patterns = format!("{}>{name}\nA\n", ">absent\nCCGTCGTCGGTCCGTC\n".repeat(300));
    let folder = Shell::with(&[("patterns", patterns.as_bytes())]);
    let hits = folder
        .output("search - --patterns patterns --threads 2", format!(">r\n{}", "A".repeat(len)));
    assert!(hits.lines().eq((0..len).map(|at| format!("r {at} {} {name} 0 + 0", at + 1))));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Shell::with(&[("word", many_records().0.as_bytes())]);
    for line in ["search word --pattern T --threads 3", "prefix-table word --threads 3"] {
        let mut child = folder.spawn(line);
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let run = child.wait_with_output().unwrap();
        assert_eq!((run.status.code(), &run.stderr[..]), (Some(0), &b""[..]));
    }
}

#[test]
fn every_backend_can_do_the_jumping() {
    let text = format!("{}x{}", "ab?".repeat(60), "a?c".repeat(40));
    let line = format!("search - --pattern {} --mismatches 2", "?bc".repeat(30));
    let expected = output(&format!("{line} --method compare"), &text);
    assert!(expected.lines().count() > 40);
    for backend in lccp::Registry::builtin().backends() {
        let line = format!("{line} --method jump --backend {}", backend.name());
        assert_eq!(output(&line, &text), expected, "{line}");
    }
}

#[test]
fn min_letters_counts_the_letters_that_agree() {
    let starts = |least: usize| {
        let line = format!("search - --pattern ACNT --mismatches 1 --min-letters {least}");
        let (hits, notes) = super::output_and_notes(&Shell::with(&[]), &line, ">r\nGNNNNNTRCGT\n");
        assert_eq!(notes.contains("--all"), least == 0, "{notes}");
        Vec::from_iter(hits.lines().map(|hit| hit.split(' ').nth(1).unwrap().to_owned())).join(" ")
    };
    assert_eq!([0, 1, 2, 3, 4].map(starts), ["0 3 4 7", "3 7", "7", "7", ""]);
}

#[test]
fn a_hit_in_a_sequence_needs_evidence_unless_an_option_replaces_that_rule() {
    let edge = "TTANNNNNNN";
    let folder = Shell::new()
        .and("r.fa", format!(">r\n{edge}\n"))
        .and("r.fq", format!("@r\n{edge}\n+\n{edge}\n"));
    folder.stdout("index r.fa --output r.lccp");
    for file in ["r.fa", "r.fq", "r.lccp"] {
        let line = format!("search {file} --pattern ACCTGGCC");
        let (found, notes) = output_and_notes(&folder, &line, "");
        assert!(
            found.is_empty() && notes.contains("left out 1 hit ") && notes.contains("--all"),
            "{notes}"
        );
        for option in ["--all", "--max-holes 7", "--min-letters 0"] {
            assert_eq!(folder.output(&format!("{line} {option}"), ""), "r 2 10 ACCTGGCC 0 + 7\n");
        }
    }
    assert_eq!(output("search - --hole N --pattern ACCTGGCC", edge), "word 2 10 ACCTGGCC 0 + 7\n");
    for (sequence, options, is_listed) in [
        ("ACCTNNNN", "ACCTGGCC", true),
        ("ACCNNNNN", "ACCTGGCC", false),
        ("ACCNNNNN", "ACCTGGNN", true),
        ("ACCTGANN", "ACCTGGCC --mismatches 1", true),
        ("ACCTANNN", "ACCTGGCC --mismatches 1", false),
        ("ACCTAAAA", "ACCTGGCC --mismatches 4", true),
        ("MKXXXX", "MKLPEW --alphabet protein --literal", false),
    ] {
        let line = format!("search - --pattern {options}");
        let (found, _) = output_and_notes(&folder, &line, format!(">r\n{sequence}\n"));
        assert_eq!(!found.is_empty(), is_listed, "{options} in {sequence}");
    }
}

#[test]
fn a_literal_a_pairs_with_t_or_u_unless_the_pattern_has_one_of_them() {
    let both = "--literal --both-strands --pattern";
    for sequence in ["CCUUUUC", "CCTTTTC"] {
        assert_eq!(hits(sequence, &format!("{both} GAAAAGG")), "r 0 7 GAAAAGG 0 - 0\n");
    }
    assert_eq!(hits("CAUUC", &format!("{both} GAAU --pattern GAAT")), "r 1 5 GAAU 0 - 0\n");
}
