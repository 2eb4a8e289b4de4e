//! Real genomes, proteins and reads, in the folder that `LCCP_TEST_DATA` names. These tests need
//! `seqkit` too.

use std::{collections::BTreeSet, fs, process::Command};

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::{Shell, output_and_notes, test_data};

/// The record, the start, the end and the strand of a line of BED.
fn place(line: &str) -> String {
    let fields: Vec<_> = line.split_whitespace().collect();
    [0, 1, 2, 5].map(|column| fields[column]).join(" ")
}

/// Checks the hits without holes against those of `seqkit locate`. Gives their number, that of the
/// hits with some holes, and that of the hits that are left out.
fn search(file: &str, pattern: &str, options: &str, seqkit_options: &str) -> [usize; 3] {
    let path = test_data("data").join(file);
    let line = format!("search - --pattern {pattern} {options}");
    let (hits, notes) = output_and_notes(&Shell::with(&[]), &line, fs::read(&path).unwrap());
    let (whole, holed): (Vec<_>, Vec<_>) = hits.lines().partition(|line| line.ends_with(" 0"));
    let places = |lines: &[&str]| lines.iter().copied().map(place).collect::<BTreeSet<_>>();

    let mut seqkit = Command::new("seqkit");
    seqkit.args(["locate", "--bed", "--ignore-case", "--pattern", pattern]);
    let located = seqkit.args(seqkit_options.split_whitespace()).arg(path).output();
    let located = located.expect("seqkit is installed");
    assert!(located.status.success(), "{}", String::from_utf8_lossy(&located.stderr));
    let located = String::from_utf8(located.stdout).unwrap();
    // With mismatches allowed, it finds some hits with holes too, and takes the holes as mismatches.
    let located = &places(&located.lines().collect::<Vec<_>>()) - &places(&holed);
    assert!(places(&whole) == located, "{line} on {file}");

    let left_out = notes.split(' ').find_map(|word| word.parse().ok());
    [whole.len(), holed.len(), left_out.unwrap_or(0)]
}

#[test]
#[ignore = "needs LCCP_TEST_DATA and seqkit"]
fn an_alu_primer_on_the_chromosome() {
    let counts = search("human_chrX_70M.fa.gz", "GGCTCACGCCTGTAATCCCA", "--both-strands", "");
    assert_eq!(counts, [3_278, 0, 7_519_478]);
}

#[test]
#[ignore = "needs LCCP_TEST_DATA and seqkit"]
fn a_probe_on_the_virus_genomes() {
    let probe = "ACAATTTGCCCCCAGCGCTTCAG";
    let counts =
        search("sarscov2_418.fa.gz", probe, "--both-strands --literal --min-letters 0", "");
    assert_eq!(counts, [393, 789, 123_296]);
    let counts = search("sarscov2_418.fa.gz", probe, "--both-strands --literal", "");
    assert_eq!(counts, [393, 2, 124_083]);
}

#[test]
#[ignore = "needs LCCP_TEST_DATA and seqkit"]
fn mismatches_codes_proteins_and_reads() {
    for (file, pattern, options, seqkit_options) in [
        ("vcholerae_inaba.fa.gz", "GCTGGTGGCGAT", "--both-strands --mismatches 2", "-m 2"),
        ("vcholerae_inaba.fa.gz", "GTGYCAGCMGCCGCGGTAA", "--both-strands", "--degenerate"),
        ("uniprot_20k.faa.gz", "GPSGSGKST", "--mismatches 1", "-m 1 --only-positive-strand"),
        ("reads_SRR059298.fq.gz", "GATCGGAAG", "--both-strands", ""),
    ] {
        assert!(search(file, pattern, options, seqkit_options)[0] > 0, "{pattern} on {file}");
    }
}

#[test]
#[ignore = "needs LCCP_TEST_DATA"]
fn random_patterns_do_not_hit_the_edges_of_gaps() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let symbol = |at| if at % 21 == 20 { b'\n' } else { b"ACGT"[random.random_range(0..4)] };
    let patterns = Vec::from_iter((0..21_000).map(symbol));
    let line = format!(
        "search {} --patterns - --both-strands",
        test_data("data/human_chrX_70M.fa.gz").display()
    );
    assert_eq!(output_and_notes(&Shell::new(), &line, patterns).0, "");
}
