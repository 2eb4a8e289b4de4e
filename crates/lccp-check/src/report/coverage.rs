//! What a subject was asked, and what it skipped.

use lccp_util::text::Count;

use crate::{
    definition::Relation,
    schedule::Group,
    test_case::{Size, TestCase},
};

/// The cases that a subject got right, and those that were too large for it.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    cases: usize,
    queries: usize,
    longest_word: usize,
    longest_answer: usize,
    longest_block: usize,
    most_blocks: usize,
    most_letters: usize,
    /// The length up to which all words over two letters and the hole were asked.
    exhausted: Option<usize>,
    skipped: usize,
    first_skip: Option<(Size, String)>,
    /// The topic of each group of the fixed part.
    topics: Vec<&'static str>,
    /// For each of those that was worked through, whether no case of it was skipped.
    whole: Vec<bool>,
}

impl Coverage {
    /// The number of cases that it got right.
    pub fn cases(&self) -> usize {
        self.cases
    }

    /// The number of queries in those.
    pub fn queries(&self) -> usize {
        self.queries
    }

    /// The length of the longest word in those.
    pub fn longest_word(&self) -> usize {
        self.longest_word
    }

    /// The longest answer in those.
    pub fn longest_answer(&self) -> usize {
        self.longest_answer
    }

    /// The most blocks of holes in a word of those.
    pub fn most_blocks(&self) -> usize {
        self.most_blocks
    }

    /// The number of cases that were too large for its time or memory.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// Whether the run got through its fixed part before the time or the cases ran out.
    pub fn finished_fixed_part(&self) -> bool {
        self.whole.len() == self.topics.len()
    }

    pub(crate) fn new(topics: &[&'static str]) -> Self {
        Self { topics: topics.to_vec(), ..Self::default() }
    }

    pub(crate) fn pass(&mut self, test: &TestCase, relation: Relation) {
        self.cases += 1;
        self.queries += test.size.queries;
        let maxima = [
            (&mut self.longest_word, test.size.len),
            (&mut self.longest_answer, test.expected(relation).iter().copied().max().unwrap_or(0)),
            (&mut self.longest_block, test.size.longest_block),
            (&mut self.most_blocks, test.size.blocks),
            (&mut self.most_letters, test.word().shape().alphabet_size()),
        ];
        maxima.into_iter().for_each(|(most, value)| *most = value.max(*most));
    }

    pub(crate) fn skip(&mut self, size: Size, reason: &str) {
        self.skipped += 1;
        self.first_skip.get_or_insert_with(|| (size, reason.into()));
    }

    pub(crate) fn end_group(&mut self, group: &Group, whole: bool) {
        if group.topic.is_some() {
            self.whole.push(whole);
        }
        if whole && group.exhausts == Some(self.exhausted.map_or(0, |len| len + 1)) {
            self.exhausted = group.exhausts;
        }
    }

    /// The columns of the summary.
    pub(super) fn counts(&self) -> [usize; 7] {
        let Self { cases, queries, longest_word, longest_answer, longest_block, .. } = *self;
        [
            cases,
            queries,
            longest_word,
            longest_answer,
            longest_block,
            self.most_blocks,
            self.most_letters,
        ]
    }

    /// The topics that some subject covered in full.
    pub(super) fn topics_of_any<'a>(all: impl Iterator<Item = &'a Self> + Clone) -> Vec<String> {
        let mut topics: Vec<String> = Vec::new();
        for coverage in all.clone() {
            let lacking = coverage.topics_with(|whole| whole != Some(true));
            for topic in coverage.topics_with(|_| true) {
                if !lacking.contains(&topic) && !topics.iter().any(|old| old == topic) {
                    topics.push(topic.into());
                }
            }
        }
        if let Some(len) = all.map(|coverage| coverage.exhausted).min().flatten()
            && let Some(small_words) = topics.first_mut()
        {
            *small_words += &format!(", exhaustively up to length {len}");
        }
        topics
    }

    /// A text for the cases that were skipped, and one for the topics that were not reached.
    pub(super) fn gaps(&self) -> impl Iterator<Item = String> {
        let skips = self.first_skip.as_ref().map(|(size, reason)| {
            let topics = self.topics_with(|whole| whole == Some(false)).join(", ");
            let topics = if topics.is_empty() { topics } else { format!(" ({topics})") };
            let (cases, first) = match self.skipped {
                1 => ("1 case".into(), "it has"),
                count => (format!("{} cases", Count(count)), "the first has"),
            };
            format!("{cases} skipped for size{topics}\n{first} {size}: {reason}")
        });
        let unreached = self.topics_with(|whole| whole.is_none()).join(", ");
        let unreached = (!unreached.is_empty())
            .then(|| format!("the run ended before it got through: {unreached}"));
        skips.into_iter().chain(unreached)
    }

    /// Each topic once that has a group whose entry in `whole` passes `test`.
    fn topics_with(&self, test: impl Fn(Option<bool>) -> bool) -> Vec<&'static str> {
        let mut topics = Vec::new();
        for (at, topic) in self.topics.iter().enumerate() {
            if test(self.whole.get(at).copied()) && !topics.contains(topic) {
                topics.push(topic);
            }
        }
        topics
    }
}
