//! What a backend that has a choice builds.

/// What a backend that has a choice builds for a word, and how far that has come.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    choice: String,
    worst_case: String,
    structure: Option<Structure>,
    state: BuildState,
}

/// The data structure that answers the queries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Structure {
    /// None: the suffixes are compared.
    Scan,
    /// The suffixes of a difference cover, sorted.
    Samples {
        /// About one suffix in so many is sampled.
        order: usize,
        /// Whether the holes were filled before the suffixes were sorted.
        holes_filled: bool,
    },
    /// The suffixes of a string synchronizing set, sorted, and the long runs.
    SynchronizingSet {
        /// About two suffixes in so many are sampled.
        tau: usize,
        /// Whether the holes were filled before the suffixes were sorted.
        holes_filled: bool,
    },
    /// A row of answers for every `t`-th block of holes.
    Rows {
        /// The blocks from one row to the next.
        t: usize,
        /// The number of rows.
        rows: usize,
    },
}

/// Whether a [`Plan`] is all that the backend would like to build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildState {
    /// It is.
    Complete,
    /// More will be built once the queries have cost as much as that build.
    Deferred {
        /// That cost, in the [steps](crate::LccpIndex::lccp_counted_batch) of a query.
        steps: u64,
    },
    /// It is less, since the rest would pass the budget.
    OverBudget,
    /// The build was given up, since the system refused the memory.
    OutOfMemory,
}

impl Plan {
    /// A complete plan from its two descriptions for people.
    pub fn new(choice: impl Into<String>, worst_case: impl Into<String>) -> Self {
        let (choice, worst_case) = (choice.into(), worst_case.into());
        Self { choice, worst_case, structure: None, state: BuildState::Complete }
    }

    /// Sets the structure.
    #[must_use]
    pub fn with_structure(self, structure: Structure) -> Self {
        Self { structure: Some(structure), ..self }
    }

    /// Sets the state.
    #[must_use]
    pub fn with_state(self, state: BuildState) -> Self {
        Self { state, ..self }
    }

    /// What is built, for people.
    pub fn choice(&self) -> &str {
        &self.choice
    }

    /// The most that a query can cost, for people.
    pub fn worst_case(&self) -> &str {
        &self.worst_case
    }

    /// What is built, if the backend says.
    pub fn structure(&self) -> Option<Structure> {
        self.structure
    }

    /// Whether more was wanted, and why it is not there.
    pub fn state(&self) -> BuildState {
        self.state
    }
}
