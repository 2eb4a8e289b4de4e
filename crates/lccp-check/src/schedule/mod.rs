//! The order of the cases. It follows from the seed and the bounds alone.

mod aimed;

use std::sync::Arc;

use aimed::AimedWord;
pub(crate) use aimed::SENTINELS;
use lccp_core::Symbol;
use lccp_util::limits::WordLimits;

use crate::{
    Case, fit,
    queries::{all_pairs, mixed},
    random::Random,
    test_case::TestCase,
};

/// Cases that are made and judged together.
pub(crate) struct Group {
    /// What the cases are there to find; `None` once the fixed part of a schedule is over.
    pub topic: Option<&'static str>,
    /// The length of which these are all the words over two letters and the hole, if they are.
    pub exhausts: Option<usize>,
    pub tests: Vec<TestCase>,
}

/// A topic, the maker of its words, and the size to make them at.
type Step = (&'static str, fn(&mut Random, usize) -> Vec<AimedWord>, usize);

const SMALL_WORDS: &str = "small words";
const LONG_ANSWERS: &str = "long answers";
const LONG_BLOCKS: &str = "long blocks";
const MANY_BLOCKS: &str = "many blocks";
const MANY_LETTERS: &str = "many letters";
const FAMILIES: &str = "every family of words";
const EXHAUSTIVE_IN_CORE: usize = 6;

/// What follows the smallest words. Sizes rise by steps, so that the cost of a case can be told
/// from those before it, and what defeats an O(nμ) or O(nh) program comes last.
const CORE: &[Step] = &[
    ("sentinel letters", aimed::sentinels, 0),
    ("letters that collide when narrowed", aimed::colliding_letters, 0),
    (LONG_ANSWERS, aimed::long_answers, 1 << 8),
    (MANY_LETTERS, aimed::many_letters, 1 << 8),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 8),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 8),
    (FAMILIES, aimed::every_family, 200),
    ("lengths around vector widths", aimed::vector_widths, 0),
    (LONG_ANSWERS, aimed::long_answers, 1 << 11),
    ("hash collisions modulo 2⁶⁴", aimed::hash_collisions, 1 << 10),
    ("long runs of queries", aimed::many_queries, 1 << 16),
    (LONG_ANSWERS, aimed::far_positions, 1 << 14),
    (LONG_ANSWERS, aimed::long_answers, 1 << 16),
    ("far positions", aimed::far_positions, 1 << 16),
    (MANY_LETTERS, aimed::many_letters, 1 << 16),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 11),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 14),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 16),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 10),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 14),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 16),
];

/// The groups of a run, made as they are needed. The first `topics.len()` are its fixed part.
pub(crate) struct Schedule<'a> {
    pub topics: Vec<&'static str>,
    pub groups: Box<dyn Iterator<Item = Group> + 'a>,
}

impl Schedule<'_> {
    /// Small words exhaustively, then [`CORE`], then seeded rounds without end.
    pub fn generated(seed: u64, bounds: WordLimits) -> Self {
        let group = move |topic, (_, make, size): Step, stream: usize, effort| {
            let random = &mut Random::new(seed, 4 + stream as u64);
            let words = make(random, size.min(bounds.len).max(2));
            let tests = words.into_iter().map(|aimed| finish(aimed, &bounds, effort, random));
            Group { topic, exhausts: None, tests: tests.collect() }
        };
        let small =
            (0..=EXHAUSTIVE_IN_CORE).map(move |len| exhaustive(Some(SMALL_WORDS), len, &bounds));
        let core = CORE.iter().zip(0..).map(move |(&step, at)| group(Some(step.0), step, at, 1));
        let rounds = (0usize..).map(move |turn| {
            let (round, stream) = (turn / 4, CORE.len() + turn);
            let longest = 1 << (12 + round / 2).min(20);
            match turn {
                0 => exhaustive(None, EXHAUSTIVE_IN_CORE + 1, &bounds),
                40 => exhaustive(None, EXHAUSTIVE_IN_CORE + 2, &bounds),
                _ if turn % 4 == 0 => group(None, CORE[round % CORE.len()], stream, 4),
                _ if turn % 4 == 3 => group(None, ("", aimed::one_large, longest), stream, 8),
                _ => group(None, ("", aimed::every_family, 40 << (turn % 5)), stream, 2),
            }
        });
        let topics = [SMALL_WORDS; EXHAUSTIVE_IN_CORE + 1].into_iter();
        let topics = topics.chain(CORE.iter().map(|step| step.0)).collect();
        Self { topics, groups: Box::new(small.chain(core).chain(rounds)) }
    }

    /// Growing prefixes of one word, then all of it with new queries each time.
    pub fn of_word(seed: u64, symbols: Arc<Vec<Symbol>>) -> Self {
        const WHOLE: &str = "the whole word";
        let len = symbols.len();
        let prefixes: Vec<usize> =
            [len >> 10, len >> 6, len >> 3].into_iter().filter(|&len| len >= 1024).collect();
        let mut topics = vec!["prefixes of the word"; prefixes.len()];
        topics.push(WHOLE);
        let fixed = topics.clone();
        let groups = (0..).map(move |turn: usize| {
            let symbols = match prefixes.get(turn) {
                Some(&len) => Arc::new(symbols[..len].to_vec()),
                None => Arc::clone(&symbols),
            };
            let (len, random) = (symbols.len(), &mut Random::new(seed, turn as u64));
            let queries = match len {
                0..=40 if turn == 0 => all_pairs(len + 1).collect(),
                _ => {
                    mixed(&symbols, (len / 16).clamp(100, 20_000), (64 * len).min(4 << 20), random)
                }
            };
            let tests = vec![TestCase::new(Case { symbols, queries })];
            Group { topic: fixed.get(turn).copied(), exhausts: None, tests }
        });
        Self { topics, groups: Box::new(groups) }
    }

    /// Just these cases.
    pub fn of_cases(cases: &[Case]) -> Self {
        const TOPIC: &str = "the given cases";
        let tests = cases.iter().cloned().map(TestCase::new).collect();
        let group = Group { topic: Some(TOPIC), exhausts: None, tests };
        Self { topics: vec![TOPIC], groups: Box::new([group].into_iter()) }
    }
}

/// All pairs of all words of `len` over two letters and the hole that are within `bounds`.
fn exhaustive(topic: Option<&'static str>, len: usize, bounds: &WordLimits) -> Group {
    let word = |number: usize| -> Vec<Symbol> {
        let digit = |place| number / 3usize.pow(place as u32) % 3;
        (0..len).rev().map(|place| [Some(1), Some(2), None][digit(place)]).collect()
    };
    let tests = (0..3usize.pow(len as u32)).map(word).filter_map(|mut symbols| {
        let fits =
            fit::rename_letters(bounds, &mut symbols) && fit::exceeded(bounds, &symbols).is_none();
        fits.then(|| {
            TestCase::new(Case { symbols: symbols.into(), queries: all_pairs(len + 1).collect() })
        })
    });
    Group { topic, exhausts: Some(len).filter(|&len| len <= bounds.len), tests: tests.collect() }
}

/// Fits a word to the bounds, and adds queries whose cost is in proportion to `effort`.
fn finish(aimed: AimedWord, bounds: &WordLimits, effort: usize, random: &mut Random) -> TestCase {
    let AimedWord { mut symbols, mut queries } = aimed;
    fit::fit(bounds, &mut symbols);
    let len = symbols.len();
    queries.retain(|&(i, j)| i.max(j) <= len);
    if len <= 16 {
        let mut pairs: Vec<_> = all_pairs(len + 1).collect();
        random.shuffle(&mut pairs);
        queries.extend(pairs);
    } else {
        let count = effort * (len / 4).clamp(8, 400);
        queries.extend(mixed(&symbols, count, effort * (len + 1000), random));
    }
    TestCase::new(Case { symbols: symbols.into(), queries })
}
