//! A group of cases, and what it covers.

use crate::test_case::TestCase;

/// Cases that are made and judged together.
pub(crate) struct Group {
    pub purpose: Purpose,
    /// Whether a program must get just these cases in one run, since a fault may need those before it.
    pub is_series: bool,
    pub tests: Vec<TestCase>,
}

/// What a report can say of a group.
#[derive(Clone, Debug, Default)]
pub(crate) struct Purpose {
    /// What the cases are there to find; `None` in a seeded turn.
    pub topic: Option<&'static str>,
    /// How much of that the limits have left.
    pub reach: Reach,
    /// The length of which these are all the words over three symbols, if they are.
    pub exhausts: Option<usize>,
    /// Whether the cases hold all of the user's word, so that a pass needs one of them.
    pub is_whole_word: bool,
    /// The name of the saved input that holds the cases.
    pub source: Option<String>,
}

impl Group {
    pub fn new(topic: Option<&'static str>, reach: Reach, tests: Vec<TestCase>) -> Self {
        Self { purpose: Purpose { topic, reach, ..Purpose::default() }, is_series: false, tests }
    }

    pub fn symbols(&self) -> usize {
        self.tests.iter().map(|test| test.size.len).sum()
    }
}

/// How many of some cases still do what they were made for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Reach {
    #[default]
    None,
    Part,
    Whole,
}

impl Reach {
    /// That of several together.
    pub fn of_all(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().reduce(|a, b| if a == b { a } else { Self::Part }).unwrap_or(Self::None)
    }

    pub fn of_one(is_intact: bool) -> Self {
        if is_intact { Self::Whole } else { Self::None }
    }
}
