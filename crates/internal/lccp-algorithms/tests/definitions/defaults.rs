//! The defaults for sequences, beside the plain definitions that other formats keep.

use lccp_algorithms::{Engine, MatchOptions, RunOptions, SearchOptions, Searcher, Text, has_gap};
use lccp_core::{BuildOptions, Error};
use lccp_io::{Alphabet, Document};
use lccp_naive::WalkBuilder;

/// The same letters as a sequence, and as text.
fn readings(letters: &str) -> [Document; 2] {
    let sequence = Document::from_sequences([("r", letters)], Alphabet::Dna, None);
    [sequence.unwrap(), Document::from_text(letters, Some("N")).unwrap()]
}

#[test]
fn only_a_hit_in_a_sequence_needs_evidence() -> Result<(), Error> {
    let builder = WalkBuilder;
    let engine = Engine::new(&builder, BuildOptions::new());
    let counts = |document: &Document, options: SearchOptions| {
        let searcher = Searcher::new(&[document.rules().parse("ACCTGGCC")?], &options)?;
        let found = searcher.over(Text::from_document(document), &engine).all()?;
        Ok::<_, Error>((found.hits().len(), found.left_out()))
    };
    let [sequence, text] = readings("TTANNNNNNNN");
    assert_eq!(counts(&sequence, SearchOptions::new())?, (0, 2));
    assert_eq!(counts(&sequence, SearchOptions::new().with_min_letters(0))?, (2, 0));
    assert_eq!(counts(&text, SearchOptions::new())?, (2, 0));
    Ok(())
}

#[test]
fn only_a_gap_of_a_sequence_ends_matches_and_runs() -> Result<(), Error> {
    let builder = WalkBuilder;
    let engine = Engine::new(&builder, BuildOptions::new());
    let [sequence, text] = readings("GATTNNNNNNNNNNCGATTCCAGTCAGGCA");
    assert!(has_gap(&[&sequence]) && !has_gap(&[&text]));

    let runs = RunOptions::new().with_min_length(10).with_max_period(1);
    let crossing = engine.runs(&text, &runs)?;
    assert_eq!(crossing.len(), 1);
    assert_eq!(engine.runs(&sequence, &runs)?, []);
    assert_eq!(engine.runs(&sequence, &runs.with_stop_at_holes(usize::MAX))?, crossing);

    let matches = MatchOptions::new(10).with_seed_length(4);
    let crossing = engine.matches(&text, None, &matches)?;
    assert_eq!(crossing[0].query_range(), 0..14);
    assert_eq!(engine.matches(&sequence, None, &matches)?, []);
    assert_eq!(engine.matches(&sequence, None, &matches.with_stop_at_holes(usize::MAX))?, crossing);
    Ok(())
}
