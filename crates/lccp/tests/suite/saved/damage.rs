//! A damaged symbol gives an error or the right result, and never a wrong one.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lccp::{
    BuildOptions, Error, Index, PartialWord, Queries, QueryOptions, Registry,
    algorithms::{Engine, Letters, MatchOptions, RunOptions, SearchOptions, Searcher, Text},
    io::{Alphabet, Document, ReadOptions, Source},
    naive::Walk,
    sa_rmq::SaRmq,
};
use lccp_auto::{Auto, Scan};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Rng};

use super::{
    VERSION_1, fixture_document,
    hostile::{PAGE_BYTES as PAGE, cells, open},
    saved,
};

fn bases(len: usize) -> Vec<u8> {
    let mut rng = Rng::seed_from_u64(1);
    (0..len).map(|_| b"ACGT"[rng.random_range(0..4)]).collect()
}

fn file_of(letters: &[u8]) -> Vec<u8> {
    saved(&Index::from_sequences([("a", letters)], Alphabet::Dna).unwrap())
}

/// Opens `file` with another letter at `position` of its word, whose cells are bytes.
fn with_changed_letter(file: &[u8], position: usize) -> Index {
    let mut file = file.to_vec();
    let at = cells(&file).start + position;
    file[at] = file[at] % 4 + 1;
    open(&file).unwrap()
}

fn is_damage<T>(outcome: Result<T, Error>) -> bool {
    let start = "saved: the saved index is damaged: its section of cells";
    matches!(outcome, Err(Error::Invalid(message)) if message.starts_with(start))
}

/// The answer to one pair by each way of asking.
fn answers(queries: &Queries, i: usize, j: usize) -> [Result<usize, Error>; 4] {
    let answer_in = |line: Vec<u8>| {
        let line = String::from_utf8(line).unwrap();
        line.split_whitespace().next_back().unwrap().parse().unwrap()
    };
    let mut output = Vec::new();
    let list = Source::from_bytes("pairs", format!("{i} {j}\n"));
    let listed = queries.pair_list().answer(list, &mut output);
    assert_eq!(listed.is_err(), output.is_empty());
    let fields = [i.to_string(), j.to_string()];
    [
        queries.lccp(i, j),
        queries.lccp_batch(&[i], &[j]).map(|answers| answers[0]),
        queries.pair_list().answer_fields(&fields).map(answer_in),
        listed.map(|_| answer_in(output)).map_err(|error| Error::Invalid(error.to_string())),
    ]
}

#[test]
fn any_changed_bit_of_a_short_word_is_an_error() {
    let file = file_of(b"ACGTACGTACGT");
    for at in cells(&file) {
        for bit in 0..8 {
            let mut file = file.clone();
            file[at] ^= 1 << bit;
            let queries = open(&file).unwrap().queries(&QueryOptions::new()).unwrap();
            assert!(answers(&queries, 0, 4).into_iter().all(is_damage), "{at} {bit}");
        }
    }
}

#[test]
fn version_1_is_checked_whole_when_it_is_opened() {
    for at in cells(VERSION_1).step_by(97) {
        let mut file = VERSION_1.to_vec();
        file[at] ^= 1;
        assert!(is_damage(open(&file)), "{at}");
    }
}

#[test]
fn every_kind_of_query_checks_its_pages_and_no_others() {
    // The second copy lies three pages after the first, and a letter of its own ends it.
    let mut letters = bases(6 * PAGE + 100);
    letters.copy_within(0..PAGE, 3 * PAGE);
    letters[PAGE..PAGE + 3].fill(b'A');
    letters[4 * PAGE..4 * PAGE + 3].fill(b'C');
    let file = file_of(&letters);
    let plain = QueryOptions::new();
    for (kind, expected) in [
        (plain.clone(), 10),
        (plain.clone().with_letters(Letters::Nucleotides), 10),
        (plain.with_mismatches(2), 12),
    ] {
        // The match is in the pages 0 and 3, and the symbols that end it are in the pages 1 and 4.
        for (position, is_needed) in [
            (PAGE - 1, true),
            (PAGE, true),
            (2 * PAGE, false),
            (4 * PAGE - 10, true),
            (4 * PAGE, true),
            (6 * PAGE + 99, false),
        ] {
            let queries = with_changed_letter(&file, position).queries(&kind).unwrap();
            for answer in answers(&queries, PAGE - 10, 4 * PAGE - 10) {
                let is_right = if is_needed { is_damage(answer) } else { answer == Ok(expected) };
                assert!(is_right, "{kind:?} {position}");
            }
            assert_eq!(queries.lccp(5, 5), Ok(letters.len() - 5));
        }
    }
}

#[test]
fn the_pages_of_wide_cells_hold_fewer_symbols() {
    for (letters, cell_bytes) in [(300, 2), (70_000, 4)] {
        let mut file =
            saved(&Index::from_symbols((0..90_000).map(|at| Some(at % letters))).unwrap());
        let at = cells(&file).start + PAGE;
        file[at] ^= 1;
        let index = open(&file).unwrap();
        let first = PAGE / cell_bytes;
        assert_eq!(index.lccp(first - 1, 2 * first), Ok(0));
        assert!(is_damage(index.lccp(first, 0)) && is_damage(index.lccp(0, 2 * first - 1)));
    }
}

#[test]
fn a_long_answer_does_not_need_the_pages_that_the_index_jumps_over() {
    const COPY: usize = 40 * PAGE;
    let mut letters = bases(COPY).repeat(2);
    letters[20 * PAGE..24 * PAGE].fill(b'N');
    let file = file_of(&letters);
    for position in [15 * PAGE, 22 * PAGE, COPY + 30 * PAGE] {
        let index = with_changed_letter(&file, position);
        assert_eq!(index.lccp(0, COPY), Ok(COPY));
        // Each such answer checks some more pages, so that later answers need no check.
        assert!((0..10).any(|_| is_damage(index.lccp(0, COPY))));
    }
    for position in [0, COPY - 1, COPY, 2 * COPY - 1] {
        assert!(is_damage(with_changed_letter(&file, position).lccp(0, COPY)), "{position}");
    }
}

#[test]
fn no_answer_on_a_damaged_repeat_is_wrong() {
    const COPY: usize = 14 * PAGE + 11;
    let mut rng = Rng::seed_from_u64(2);
    let mut letters = bases(COPY).repeat(2);
    letters[9 * PAGE..9 * PAGE + 5000].fill(b'N');
    letters[11 * PAGE] = b'R';
    letters[COPY + 13 * PAGE] = b'Y';
    let file = file_of(&letters);
    let intact = open(&file).unwrap();
    let mut refused = 0;
    for round in 0..300 {
        let kind = QueryOptions::new().with_mismatches(round % 3 / 2);
        let i = rng.random_range(0..COPY);
        let expected = intact.queries(&kind).unwrap().lccp(i, i + COPY).unwrap();
        let offset = [expected, rng.random_range(0..=expected)][round % 2];
        let position = (i + offset + COPY * rng.random_range(0..2)).min(2 * COPY - 1);
        let answer = with_changed_letter(&file, position).queries(&kind).unwrap().lccp(i, i + COPY);
        refused += usize::from(answer.is_err());
        assert!(answer == Ok(expected) || is_damage(answer), "{i} {position} {kind:?}");
    }
    assert!(refused > 150, "{refused}");
}

#[test]
fn a_large_batch_on_threads_fails_only_if_it_needs_the_damaged_page() {
    let letters = bases(8 * PAGE);
    let file = file_of(&letters);
    let i = Vec::from_iter((0..300_000).map(|nth| PAGE + nth * 7919 % (7 * PAGE)));
    let j = Vec::from_iter(i.iter().rev().copied());
    let expected = open(&file).unwrap().lccp_batch(&i, &j);
    let document = with_changed_letter(&file, 0).document().clone();
    let index = Index::with_options(document, &BuildOptions::new().with_threads(4)).unwrap();
    assert!(expected.is_ok() && index.lccp_batch(&i, &j) == expected);
    let late = [&j[1..], &[5]].concat();
    assert!(is_damage(index.lccp_batch(&i, &late)));
}

#[test]
fn whatever_reads_the_whole_word_finds_a_changed_symbol() {
    let mut file = saved(&Index::with_options(fixture_document(), &BuildOptions::new()).unwrap());
    let sound = open(&file).unwrap();
    *file.last_mut().unwrap() = 1;
    let index = open(&file).unwrap();
    let document = index.document();
    let word = index.word();
    let scan = Registry::builtin().backend("scan").unwrap();
    let options = BuildOptions::new();
    let engine = Engine::new(&*scan, options.clone());
    let pattern = sound.word().slice(0..9).unwrap();
    let searcher = Searcher::new(&[pattern], &SearchOptions::new()).unwrap();
    let one_record = ReadOptions::new().with_record("copies");
    let outcomes = [
        index.runs(&RunOptions::new()).map(drop),
        index.matches(None, &MatchOptions::new(300)).map(drop),
        sound.matches(Some(&index), &MatchOptions::new(300)).map(drop),
        index.queries(&QueryOptions::new().with_left(true)).map(drop),
        sound.queries_with(&index, &QueryOptions::new()).map(drop),
        index.write_to(Vec::new()),
        index.backend().map(drop),
        index.search(&["ACGT"], &Default::default()).map(drop),
        Index::new(document.clone(), Registry::builtin().backend("scan").unwrap(), &options)
            .map(drop),
        lccp::io::read(Source::from_bytes("saved", file), &one_record)
            .map(drop)
            .map_err(Error::from),
        engine.for_each_record(document, |_, _| Ok(()), |_, ()| Ok(())),
        searcher.stream_document(document, &engine, |(), _, _| Ok(()), |()| Ok(())).map(drop),
        searcher.over(Text::new(word), &engine).all().map(drop),
        Searcher::new(std::slice::from_ref(word), &SearchOptions::new()).map(drop),
        engine.prefix_table(word).map(drop),
        engine.borders(word).map(drop),
        scan.build(word, &options).map(drop),
        Auto::new(word, &options).map(drop),
        Scan::new(word, &options).map(drop),
        SaRmq::new(word).map(drop),
        word.slice(0..word.len()).map(drop),
        word.slice(1..5).map(drop),
        Index::with_options(Document::from_word(word.clone()).unwrap(), &options).map(drop),
    ];
    for (nth, outcome) in outcomes.into_iter().enumerate() {
        assert!(is_damage(outcome), "{nth}");
    }
}

#[test]
fn a_damaged_symbol_cannot_be_read_from_the_word() {
    let letters = bases(2 * PAGE);
    let index = with_changed_letter(&file_of(&letters), PAGE);
    let word = index.word();
    let intact = PartialWord::from_bytes(letters, b"N").unwrap();
    assert!(word.shape() == intact.shape() && word.letters() == intact.letters());
    assert_eq!(word.symbol(PAGE - 1), intact.symbol(PAGE - 1));
    assert_eq!(word.slice(5..PAGE), intact.slice(5..PAGE));
    let reads: [&dyn Fn(); _] = [&|| _ = word.symbol(PAGE), &|| _ = word.cells(), &|| {
        _ = lccp::LccpIndex::lccp(&Walk::new(word), 0, PAGE)
    }];
    for read in reads {
        let message = catch_unwind(AssertUnwindSafe(read)).unwrap_err().downcast().unwrap();
        assert!(is_damage::<()>(Err(Error::Invalid(*message))));
    }
}
