//! Turning generated words into the tests of one problem, within the limits.

use lccp_core::Symbol;

use super::{
    aimed::AimedWord,
    group::{Group, Purpose, Reach},
    steps::{Aim, MANY_BUILDS, Step},
};
use crate::{
    Case, WordLimits,
    limits::Changes,
    problems::{Problem, Topic},
    queries::{all_pairs, mixed},
    random::Random,
    test_case::{Effort, TestCase},
};

/// Where the cases of a group come from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// Words that all problems share.
    Words(Step),
    Own(Topic),
}

impl Source {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Words((Aim(name, _), ..)) | Self::Own(Topic { name, .. }) => name,
        }
    }

    pub fn size(&self) -> usize {
        match *self {
            Self::Words((.., size)) | Self::Own(Topic { size, .. }) => size,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Instantiator {
    pub problem: &'static dyn Problem,
    pub seed: u64,
    pub limits: WordLimits,
}

impl Instantiator {
    /// The cost of the queries is in proportion to `effort`.
    pub fn group(&self, is_listed: bool, source: Source, stream: usize, effort: usize) -> Group {
        let random = &mut Random::new(self.seed, 4 + stream as u64);
        let size = source.size().min(self.limits.max_len).max(2);
        let is_series = source.name() == MANY_BUILDS.0;
        let mut reaches = Vec::new();
        let (made, is_spoilt): (Vec<_>, fn(Changes) -> bool) = match source {
            Source::Words((Aim(_, is_spoilt), make, _)) => {
                let mut words = make(random, size);
                // Each word is padded to the least length, and all are held at once.
                let room = (1 << 24) / self.limits.min_len.max(1);
                reaches.extend((words.len() > room).then_some(Reach::Part));
                words.truncate(room);
                let words = words.into_iter().map(|aimed| self.finish(aimed, effort, random));
                (words.map(|(word, changes)| (word, changes, true)).collect(), is_spoilt)
            }
            Source::Own(topic) => {
                let cases =
                    (topic.make)(random.bits(), size, &self.limits).into_iter().map(|case| {
                        let (fitted, changes) = self.limits.fit_case(&case, random);
                        (fitted, changes, case.split.is_none() && case.queries.is_empty())
                    });
                (cases.collect(), |changes| changes.letters_merged || changes.mismatches_lowered)
            }
        };
        let mut tests = Vec::new();
        for (case, changes, is_word) in made {
            let is_one_case = is_series || case.symbols.len() > 1 << 21;
            let mut cases =
                if is_word { self.problem.instantiate(&case, random.bits()) } else { vec![case] };
            if is_one_case && cases.len() > 1 {
                cases = vec![cases.swap_remove(random.below(cases.len()))];
            }
            let own = self.tests(cases, Effort::Generated, random);
            let is_whole = source.size() <= self.limits.max_len && !changes.shortened;
            reaches.push(Reach::of_one(is_whole && !is_spoilt(changes) && !own.is_empty()));
            tests.extend(own);
        }
        let topic = is_listed.then_some(source.name());
        Group { is_series, ..Group::new(topic, Reach::of_all(reaches), tests) }
    }

    /// The tests of those cases that are valid and can be verified, once they fit the limits.
    pub fn tests(&self, cases: Vec<Case>, effort: Effort, random: &mut Random) -> Vec<TestCase> {
        let mut fitted = Vec::from_iter(cases.iter().map(|c| self.limits.fit_case(c, random).0));
        fitted.dedup();
        fitted.into_iter().filter_map(|case| TestCase::new(self.problem, case, effort)).collect()
    }

    /// All words of `len` that are within the limits, over two letters and the hole. In a problem
    /// without holes, the letter 0 takes the place of the hole, since that is the usual sentinel.
    pub fn exhaustive(&self, topic: Option<&'static str>, len: usize) -> Group {
        let limits = &self.limits;
        let random = &mut Random::new(self.seed, 0);
        let third = (!self.problem.layout().has_holes && limits.max_holes == 0).then_some(0);
        let word = |number: usize| -> Vec<Symbol> {
            let digit = |place| number / 3usize.pow(place as u32) % 3;
            (0..len).rev().map(|place| [Some(1), Some(2), third][digit(place)]).collect()
        };
        // No program is sent the empty word, so a least length of 1 rules nothing out.
        let is_allowed = (limits.min_len..=limits.max_len).contains(&len.max(1));
        let mut tests = Vec::new();
        for mut symbols in (0..3usize.pow(len as u32)).map(word) {
            let has_room = limits.rename_letters(&mut symbols);
            let word = Case::of(symbols, all_pairs(len + 1).collect());
            if has_room && limits.exceeded_by(&word).is_none() {
                let cases = self.problem.instantiate(&word, random.bits());
                tests.extend(self.tests(cases, Effort::Generated, random));
            }
        }
        let group = Group::new(topic, Reach::of_one(is_allowed), tests);
        Group { purpose: Purpose { exhausts: is_allowed.then_some(len), ..group.purpose }, ..group }
    }

    /// Fits a word to the limits, and adds pairs of every kind if the problem asks of positions.
    fn finish(&self, aimed: AimedWord, effort: usize, random: &mut Random) -> (Case, Changes) {
        let AimedWord { mut symbols, mut queries } = aimed;
        let changes = self.limits.fit(&mut symbols);
        let len = symbols.len();
        queries.retain(|&(i, j)| i.max(j) <= len);
        if len <= 16 {
            let mut pairs: Vec<_> = all_pairs(len + 1).collect();
            random.shuffle(&mut pairs);
            queries.extend(pairs);
        } else if self.problem.layout().output.has_positions() {
            let count = effort * (len / 4).clamp(8, 400);
            queries.extend(mixed(&symbols, count, effort * (len + 1000), random));
        }
        let missing = self.limits.min_len.saturating_sub(len);
        self.limits.pad(missing, &mut symbols, &mut queries, random);
        (Case::of(symbols, queries), changes)
    }
}
