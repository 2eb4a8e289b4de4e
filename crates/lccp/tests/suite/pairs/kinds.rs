use lccp::{
    Index, QueryOptions,
    algorithms::Letters,
    io::{Alphabet, Document, Source},
    naive::WalkBuilder,
};
use rand::{RngExt, SeedableRng};

use super::{Rng, all_words, dna, one_or_two, pick, random, reference::Kind, widened};
use crate::definition::BACKENDS;

fn places(document: &Document) -> Vec<(usize, usize)> {
    let records = document.records().iter().enumerate();
    records.flat_map(|(record, (_, range))| (0..=range.len()).map(move |at| (record, at))).collect()
}

fn all_pairs(first: &Document, second: &Document) -> Vec<[(usize, usize); 2]> {
    places(first)
        .into_iter()
        .flat_map(|i| places(second).into_iter().map(move |j| [i, j]))
        .collect()
}

#[test]
fn all_small_words() {
    let mut backends = BACKENDS.iter().cycle();
    for word in (0..=6).flat_map(all_words) {
        let (a, b) = word.split_at(word.len() / 2);
        let (whole, halves, a, b) = (dna([&word]), dna([a, b]), dna([a]), dna([b]));
        for (left, mismatches) in
            [(true, 0), (false, 0), (true, 1), (false, 1), (true, 2), (false, 3)]
        {
            let kind = Kind { left, mismatches, letters: Letters::Plain };
            for (first, second) in [(&whole, None), (&halves, None), (&a, Some(&b))] {
                let pairs = all_pairs(first, second.unwrap_or(first));
                kind.check(&**backends.next().unwrap(), (first, second), &pairs);
            }
        }
    }
}

#[test]
fn seeded_words_over_every_backend() {
    let rng = &mut Rng::seed_from_u64(1);
    for _ in 0..16 {
        let (first, second) = one_or_two(rng, 600);
        let (i, j) = (places(&first), places(second.as_ref().unwrap_or(&first)));
        let mut pairs = Vec::from_iter((0..150).map(|_| [pick(rng, &i), pick(rng, &j)]));
        // Near pairs have long answers in tandem repeats.
        pairs.extend(
            (0..150)
                .map(|_| rng.random_range(0..i.len()))
                .map(|at| [i[at], j[(at + at % 8) % j.len()]]),
        );
        for builder in BACKENDS.iter() {
            let mismatches = pick(rng, &[0, 0, 1, 2, 7, 31, 32, 33, 100, usize::MAX]);
            let letters = pick(rng, &[Letters::Plain, Letters::Nucleotides]);
            Kind { left: rng.random(), mismatches, letters }.check(
                &**builder,
                (&first, second.as_ref()),
                &pairs,
            );
        }
    }
}

#[test]
fn ambiguity_codes_in_narrow_and_wide_cells() {
    let rng = &mut Rng::seed_from_u64(2);
    for (letters, alphabet) in [
        (Letters::Nucleotides, &b"ACGTURYSWKMBDHVN-XZ"[..]),
        (Letters::Nucleotides, b"TTTTUUUUYWA"),
        (Letters::AminoAcids, b"DNBEQZILJA*"),
        (Letters::LiteralNucleotides, b"TUYN"),
    ] {
        let word = random(rng, 80, alphabet);
        let narrow = Document::from_sequences([("r", &word)], Alphabet::Protein, None).unwrap();
        for (left, mismatches) in [(false, 0), (true, 0), (false, 5)] {
            let (kind, walk) = (Kind { left, mismatches, letters }, WalkBuilder);
            kind.check(&walk, (&narrow, None), &all_pairs(&narrow, &narrow));
            let (wide, pairs) =
                (widened(&word, 2), (0..=336).map(|at| [(0, at), (0, 256 + at % 80)]));
            kind.check(&walk, (&narrow, Some(&wide)), &[[(0, 3), (0, 259)], [(0, 70), (0, 326)]]);
            kind.check(&walk, (&wide, None), &Vec::from_iter(pairs));
        }
    }
}

#[test]
fn an_index_answers_every_kind() {
    let (own, other) = (["ACNACGAC", "", "ACGRCGNN"], ["NNACGACGT", "YGAC"]);
    let index = |records: &[&str]| {
        Index::from_sequences(records.iter().map(|r| ("r", r)), Alphabet::Dna).unwrap()
    };
    let (first, second) = (index(&own), index(&other));
    let (own, other) = (dna(own), dna(other));
    for (left, mismatches, letters) in [
        (true, 0, Letters::Plain),
        (false, 0, Letters::Plain),
        (true, 1, Letters::Nucleotides),
        (false, 2, Letters::Plain),
        (true, 0, Letters::Plain),
    ] {
        let kind = Kind { left, mismatches, letters };
        kind.check_queries(
            &first.queries(&kind.options()).unwrap(),
            (&own, None),
            &all_pairs(&own, &own),
        );
        let across = first.queries_with(&second, &kind.options()).unwrap();
        kind.check_queries(&across, (&own, Some(&other)), &all_pairs(&own, &other));
        assert!(across.lccp(16, 13).is_ok() && across.lccp(13, 14).is_err());
    }
}

#[test]
fn a_position_between_records_goes_into_the_one_on_its_way() {
    let index =
        Index::from_sequences([("a", "CAT"), ("b", ""), ("c", "GAT")], Alphabet::Dna).unwrap();
    let left = index.queries(&QueryOptions::new().with_left(true)).unwrap();
    assert_eq!(left.lccp_batch(&[3, 3, 0, 6], &[6, 3, 3, 6]), Ok(vec![2, 3, 0, 3]));
    assert_eq!(left.lccp(("c", 0), 6), Ok(0));
    let mut output = Vec::new();
    left.pair_list().answer(Source::from_text("a 3 c 3\nc 0 c 3\n"), &mut output).unwrap();
    assert_eq!(output, b"a\t3\tc\t3\t2\nc\t0\tc\t3\t0\n");
}
