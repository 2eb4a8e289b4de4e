//! The order of the cases. It follows from the seed and the limits alone.

mod aimed;
mod grammar;

use std::sync::Arc;

use aimed::AimedWord;
pub(crate) use aimed::SENTINELS;
use lccp_core::Symbol;

use crate::{
    Case, WordLimits,
    limits::Changes,
    queries::{all_pairs, mixed},
    random::Random,
    test_case::TestCase,
};

/// Cases that are made and judged together.
pub(crate) struct Group {
    /// What the cases are there to find; `None` once the fixed part of a schedule is over.
    pub topic: Option<&'static str>,
    /// How much of that the limits have left.
    pub reach: Reach,
    /// The length of which these are all the words over two letters and the hole, if they are.
    pub exhausts: Option<usize>,
    pub tests: Vec<TestCase>,
}

/// How many of some cases still do what they were made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    None,
    Part,
    Whole,
}

impl Reach {
    /// That of several together.
    pub fn of_all(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().reduce(|a, b| if a == b { a } else { Self::Part }).unwrap_or(Self::None)
    }

    fn of_one(is_intact: bool) -> Self {
        if is_intact { Self::Whole } else { Self::None }
    }
}

/// A kind of fault, and whether a word that was changed to fit the limits is spoilt for finding it.
#[derive(Clone, Copy)]
struct Topic(&'static str, fn(Changes) -> bool);

const SMALL_WORDS: &str = "small words";
const SENTINEL_LETTERS: Topic = Topic("sentinel letters", |changes| changes.letters_renamed);
const COLLIDING_LETTERS: Topic =
    Topic("letters that collide when narrowed", |changes| changes.letters_renamed);
const MANY_LETTERS: Topic = Topic("many letters", |changes| changes.letters_merged);
const LONG_ANSWERS: Topic = Topic("long answers", |_| false);
const LONG_BLOCKS: Topic = Topic("long blocks", |changes| changes.holes_filled);
const MANY_BLOCKS: Topic = Topic("many blocks", |changes| changes.holes_filled);
const FAMILIES: Topic = Topic("every family of words", |_| false);
const REPEATS: Topic = Topic("long repeats and runs", |_| false);
const MEETING_BLOCKS: Topic = Topic("blocks that meet", |changes| changes.holes_filled);
const BLOCKS_IN_A_MATCH: Topic = Topic("many blocks in one match", |changes| changes.holes_filled);
const EXHAUSTIVE_IN_CORE: usize = 6;

/// A topic, the maker of its words, and the size to make them at.
type Step = (Topic, fn(&mut Random, usize) -> Vec<AimedWord>, usize);

/// What follows the smallest words. Sizes rise by steps, so that the cost of a case can be told
/// from those before it, and what defeats an O(nμ) or O(nh) program comes last.
const CORE: &[Step] = &[
    (SENTINEL_LETTERS, aimed::sentinels, 0),
    (COLLIDING_LETTERS, aimed::colliding_letters, 0),
    (LONG_ANSWERS, aimed::long_answers, 1 << 8),
    (MANY_LETTERS, aimed::many_letters, 1 << 8),
    (MANY_LETTERS, aimed::dense_ranks, 1 << 8),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 8),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 8),
    (FAMILIES, aimed::every_family, 200),
    (Topic("lengths around vector widths", |_| false), aimed::vector_widths, 0),
    (LONG_ANSWERS, aimed::long_answers, 1 << 11),
    (Topic("hash collisions modulo 2⁶⁴", |_| false), aimed::hash_collisions, 1 << 10),
    (Topic("long runs of queries", |_| false), aimed::many_queries, 0),
    (LONG_ANSWERS, aimed::far_positions, 1 << 14),
    (REPEATS, grammar::repeats_and_runs::<4>, 1 << 14),
    (MEETING_BLOCKS, grammar::blocks_that_meet::<3>, 1 << 14),
    (BLOCKS_IN_A_MATCH, grammar::blocks_in_a_match::<3>, 1 << 15),
    (LONG_ANSWERS, aimed::long_answers, 1 << 16),
    (Topic("far positions", |_| false), aimed::far_positions, 1 << 16),
    (MANY_LETTERS, aimed::many_letters, 1 << 16),
    (MANY_LETTERS, aimed::dense_ranks, 1 << 16),
    (REPEATS, grammar::many_copies::<2>, 1 << 16),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 11),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 14),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 16),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 10),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 14),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 16),
];

/// The groups of a run, made as they are needed. The first `topics.len()` are its fixed part.
pub(crate) struct Schedule {
    pub topics: Vec<&'static str>,
    pub groups: Box<dyn Iterator<Item = Group>>,
}

impl Schedule {
    /// Small words exhaustively, then [`CORE`], then seeded rounds without end.
    pub fn generated(seed: u64, limits: WordLimits) -> Self {
        let group = move |is_fixed: bool, (topic, make, size): Step, stream: usize, effort| {
            let (Topic(name, is_spoilt), random) =
                (topic, &mut Random::new(seed, 4 + stream as u64));
            let words = make(random, size.min(limits.max_len).max(2));
            let (tests, changes): (Vec<_>, Vec<Changes>) =
                words.into_iter().map(|aimed| finish(aimed, &limits, effort, random)).unzip();
            let reach = Reach::of_all(changes.into_iter().map(|changes| {
                Reach::of_one(size <= limits.max_len && !changes.shortened && !is_spoilt(changes))
            }));
            Group { topic: is_fixed.then_some(name), reach, exhausts: None, tests }
        };
        let small =
            (0..=EXHAUSTIVE_IN_CORE).map(move |len| exhaustive(Some(SMALL_WORDS), len, &limits));
        let core = CORE.iter().zip(0..).map(move |(&step, at)| group(true, step, at, 1));
        let has_holes = limits.max_holes.min(limits.max_blocks) > 0;
        let rounds = (0usize..).map(move |turn| {
            let round = turn / 8;
            let (step, effort): (Step, _) = match turn % 8 {
                0 if round == 0 => return exhaustive(None, EXHAUSTIVE_IN_CORE + 1, &limits),
                0 if round == 10 => return exhaustive(None, EXHAUSTIVE_IN_CORE + 2, &limits),
                0 => (CORE[round % CORE.len()], 4),
                2 => ((FAMILIES, aimed::every_family, 40 << (round % 5)), 2),
                3 | 5 if has_holes => {
                    ((MEETING_BLOCKS, grammar::blocks_that_meet::<8>, 1 << 16), 1)
                }
                7 => ((REPEATS, grammar::many_copies::<8>, 1 << 18), 1),
                6 if has_holes => {
                    ((BLOCKS_IN_A_MATCH, grammar::blocks_in_a_match::<8>, 1 << 16), 1)
                }
                4 => ((FAMILIES, aimed::one_large, 1 << (13 + round).min(20)), 8),
                _ => ((REPEATS, grammar::repeats_and_runs::<8>, 1 << 16), 1),
            };
            group(false, step, CORE.len() + turn, effort)
        });
        let topics = [SMALL_WORDS; EXHAUSTIVE_IN_CORE + 1].into_iter();
        let topics = topics.chain(CORE.iter().map(|step| step.0.0)).collect();
        Self { topics, groups: Box::new(small.chain(core).chain(rounds)) }
    }

    /// Growing prefixes of one word, then all of it with new queries each time.
    pub fn of_word(seed: u64, symbols: Arc<Vec<Symbol>>, min_len: usize) -> Self {
        const WHOLE: &str = "the whole word";
        let len = symbols.len();
        let mut prefixes = vec![len >> 10, len >> 6, len >> 3];
        prefixes.retain(|&len| len >= min_len.max(1024));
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
            Group { topic: fixed.get(turn).copied(), reach: Reach::Whole, exhausts: None, tests }
        });
        Self { topics, groups: Box::new(groups) }
    }

    /// Just these cases.
    pub fn of_cases(cases: Vec<Case>) -> Self {
        const TOPIC: &str = "the given cases";
        let tests = cases.into_iter().map(TestCase::new).collect();
        let group = Group { topic: Some(TOPIC), reach: Reach::Whole, exhausts: None, tests };
        Self { topics: vec![TOPIC], groups: Box::new([group].into_iter()) }
    }
}

/// All pairs of all words of `len` over two letters and the hole that are within `limits`.
fn exhaustive(topic: Option<&'static str>, len: usize, limits: &WordLimits) -> Group {
    let word = |number: usize| -> Vec<Symbol> {
        let digit = |place| number / 3usize.pow(place as u32) % 3;
        (0..len).rev().map(|place| [Some(1), Some(2), None][digit(place)]).collect()
    };
    // No program is sent the empty word, so a least length of 1 rules nothing out.
    let is_allowed = (limits.min_len..=limits.max_len).contains(&len.max(1));
    let words = (0..3usize.pow(len as u32)).map(word).filter_map(|mut symbols| {
        let fits = limits.rename_letters(&mut symbols) && limits.exceeded_by(&symbols).is_none();
        fits.then(|| Case { symbols: symbols.into(), queries: all_pairs(len + 1).collect() })
    });
    let tests = words.map(TestCase::new).collect();
    Group { topic, reach: Reach::of_one(is_allowed), exhausts: is_allowed.then_some(len), tests }
}

/// Fits a word to the limits, and adds queries whose cost is in proportion to `effort`.
fn finish(
    AimedWord { mut symbols, mut queries }: AimedWord,
    limits: &WordLimits,
    effort: usize,
    random: &mut Random,
) -> (TestCase, Changes) {
    let changes = limits.fit(&mut symbols);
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
    limits.pad(&mut symbols, &mut queries, random);
    (TestCase::new(Case { symbols: symbols.into(), queries }), changes)
}
