//! What a backend that has a choice builds.

/// What a backend that has a choice builds for a word, and how far that has come.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    choice: String,
    worst_case: String,
    state: BuildState,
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
        Self { choice: choice.into(), worst_case: worst_case.into(), state: BuildState::Complete }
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

    /// Whether more was wanted, and why it is not there.
    pub fn state(&self) -> BuildState {
        self.state
    }
}
