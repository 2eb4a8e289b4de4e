//! The order of the cases. It follows from the seed and the limits alone.

mod aimed;
mod alphabets;
mod grammar;
mod group;
mod instantiate;
mod series;
mod steps;
mod thresholds;

use std::sync::Arc;

pub(crate) use group::{Group, Purpose, Reach};
use instantiate::{Instantiator, Source};
use lccp_core::Symbol;
use steps::{CORE, FUZZED_TURNS, LARGE, LARGEST_CORE_TOPIC, LATER, MANY_QUERIES, Step, THOROUGH};

use crate::{
    Case, SavedInput, WordLimits,
    problems::{Problem, Topic},
    queries::{all_pairs, mixed},
    random::Random,
    test_case::{Effort, TestCase},
};

const SMALL_WORDS: &str = "small words";
const EXHAUSTIVE_IN_CORE: usize = 6;
const THOROUGH_TURNS: usize = 160;

/// How far a schedule goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    FixedPart,
    Endless,
    Thorough,
}

/// The groups of a run, made as they are needed.
pub(crate) struct Schedule {
    /// The topic of each group that has one. The first `fixed` are the fixed part.
    pub topics: Vec<&'static str>,
    pub fixed: usize,
    /// The number of leading groups that a subject must finish for a pass.
    pub core: usize,
    pub groups: Box<dyn Iterator<Item = Group> + Send>,
}

impl Schedule {
    /// Gives each test the number of its group.
    fn new(
        topics: Vec<&'static str>,
        fixed: usize,
        core: usize,
        groups: impl Iterator<Item = Group> + Send + 'static,
    ) -> Self {
        let numbered = groups.enumerate().map(|(number, mut group)| {
            group.tests.iter_mut().for_each(|test| test.group = number);
            group
        });
        Self { topics, fixed, core, groups: Box::new(numbered) }
    }

    /// Small words exhaustively, then [`CORE`] and [`LARGE`] with the problem's own topics. Beyond this
    /// fixed part, seeded turns alternate with the longer words of [`LATER`] and [`THOROUGH`].
    pub fn generated(
        problem: &'static dyn Problem,
        seed: u64,
        limits: WordLimits,
        extent: Extent,
    ) -> Self {
        let maker = Instantiator { problem, seed, limits };
        let layout = problem.layout();
        let own = problem.topics();
        let has_holes = limits.max_holes.min(limits.max_blocks) > 0;
        let is_relevant = move |(aim, _, size): &Step| {
            (layout.has_holes || has_holes || !aim.needs_holes())
                && (layout.output.has_queries() || aim.0 != MANY_QUERIES.0)
                // The right output of another problem takes seconds on millions of symbols.
                && (problem.is_lce() || extent == Extent::Thorough || *size <= 1 << 20)
        };
        let sources = |steps: &[Step]| {
            Vec::from_iter(steps.iter().copied().filter(is_relevant).map(Source::Words))
        };
        let (small_topics, large_topics): (Vec<_>, Vec<_>) =
            own.iter().partition(|topic| topic.size <= LARGEST_CORE_TOPIC);
        let mut listed = with_topics(sources(CORE), &small_topics);
        let core = EXHAUSTIVE_IN_CORE + 1 + listed.len();
        listed.extend(with_topics(sources(LARGE), &large_topics));
        let (later, turns) = match extent {
            Extent::FixedPart => (Vec::new(), 0),
            Extent::Endless => (sources(LATER), usize::MAX),
            Extent::Thorough => (sources(&[LATER, THOROUGH].concat()), THOROUGH_TURNS),
        };
        let topics = [SMALL_WORDS; EXHAUSTIVE_IN_CORE + 1].into_iter();
        let topics = Vec::from_iter(topics.chain(listed.iter().chain(&later).map(Source::name)));
        let fixed = topics.len() - if extent == Extent::Endless { later.len() } else { 0 };
        let small =
            (0..=EXHAUSTIVE_IN_CORE).map(move |len| maker.exhaustive(Some(SMALL_WORDS), len));
        let first = listed.clone().into_iter().zip(0..);
        let first = first.map(move |(source, at)| maker.group(true, source, at, 1));
        let seeded = move |turn: usize| {
            let (round, stream) = (turn / 8, listed.len() + turn);
            let (source, effort) = match turn % 8 {
                0 if round == 0 => return maker.exhaustive(None, EXHAUSTIVE_IN_CORE + 1),
                0 if round == 10 => return maker.exhaustive(None, EXHAUSTIVE_IN_CORE + 2),
                0 => (listed[round % listed.len()], 4),
                1 | 5 if !own.is_empty() => (Source::Own(own[turn / 4 % own.len()]), 1),
                _ => {
                    let (step, effort) = steps::of_turn(turn, has_holes);
                    (Source::Words(step), effort)
                }
            };
            maker.group(false, source, stream, effort)
        };
        let rest = (0..turns).flat_map(move |turn| {
            let longer = later.get(turn).copied();
            let longer =
                longer.into_iter().map(move |own| maker.group(true, own, (1 << 30) + turn, 1));
            let fuzzed = (turn % 4 == 0).then(|| FUZZED_TURNS[turn / 4 % FUZZED_TURNS.len()]);
            let fuzzed = fuzzed
                .into_iter()
                .map(move |step| maker.group(false, Source::Words(step), (1 << 29) + turn, 1));
            [seeded(turn)].into_iter().chain(fuzzed).chain(longer)
        });
        Self::new(topics, fixed, core, small.chain(first).chain(rest))
    }

    /// Growing prefixes of one word, then all of it, for as long as the problem makes new cases of it.
    pub fn of_word(
        problem: &'static dyn Problem,
        seed: u64,
        symbols: Arc<Vec<Symbol>>,
        limits: WordLimits,
        extent: Extent,
    ) -> Self {
        const WHOLE: &str = "the whole word";
        let len = symbols.len();
        let layout = problem.layout();
        let mut prefixes = vec![len >> 10, len >> 6, len >> 3];
        prefixes.retain(|&len| len >= limits.min_len.max(1024));
        let mut topics = vec!["prefixes of the word"; prefixes.len()];
        topics.push(WHOLE);
        let fixed = topics.clone();
        let varies = layout.output.has_queries() || !layout.parameters.is_empty();
        let turns = if varies && extent == Extent::Endless { usize::MAX } else { fixed.len() };
        let groups = (0..turns).map(move |turn| {
            let symbols = match prefixes.get(turn) {
                Some(&len) => Arc::new(symbols[..len].to_vec()),
                None => Arc::clone(&symbols),
            };
            let len = symbols.len();
            let random = &mut Random::new(seed, turn as u64);
            let queries = match len {
                0..=40 if turn == 0 => all_pairs(len + 1).collect(),
                _ => {
                    mixed(&symbols, (len / 16).clamp(100, 20_000), (64 * len).min(4 << 20), random)
                }
            };
            let word = Case { symbols, queries, ..Case::default() };
            let cases = problem.instantiate(&word, random.bits());
            let tests = Instantiator { problem, seed, limits }.tests(cases, Effort::Given, random);
            let reach = Reach::of_one(!tests.is_empty());
            let mut group = Group::new(fixed.get(turn).copied(), reach, tests);
            group.purpose.is_whole_word = turn == prefixes.len();
            group
        });
        let count = topics.len();
        Self::new(topics, count, count, groups)
    }

    /// Just the valid cases of these inputs, unless one of them cannot be verified.
    pub fn of_inputs(
        problem: &'static dyn Problem,
        inputs: Vec<SavedInput>,
    ) -> Result<Self, String> {
        const TOPIC: &str = "the given cases";
        let mut groups = Vec::new();
        for input in inputs {
            let test = |(at, case): (usize, &Case)| {
                TestCase::new(problem, case.clone(), Effort::Given).ok_or_else(|| {
                    format!("the right output of {} takes too long to compute", input.name_of(at))
                })
            };
            let tests = input.cases.iter().enumerate().map(test).collect::<Result<_, _>>()?;
            let mut group =
                Group { is_series: true, ..Group::new(Some(TOPIC), Reach::Whole, tests) };
            group.purpose.source = input.name;
            groups.push(group);
        }
        let count = groups.len();
        Ok(Self::new(vec![TOPIC; count], count, count, groups.into_iter()))
    }
}

/// Puts each topic before the first larger source, or else before the last ones, which need holes.
fn with_topics(mut sources: Vec<Source>, topics: &[Topic]) -> Vec<Source> {
    let needs_holes =
        |source: &&Source| matches!(source, Source::Words((aim, ..)) if aim.needs_holes());
    let last = sources.iter().rev().take_while(needs_holes).count();
    for &topic in topics {
        let at = sources.iter().position(|source| source.size() > topic.size);
        sources.insert(at.unwrap_or(sources.len() - last), Source::Own(topic));
    }
    sources
}
