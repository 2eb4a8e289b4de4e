//! The builder traits, and what they are told.

use std::{num::NonZero, sync::OnceLock, thread};

use crate::{Budget, Error, Kernel, LccpIndex, LcpOracle, PartialWord, Plan, Shape};

/// The resources that a build may use.
///
/// ```
/// use lccp_core::{Budget, BuildOptions};
///
/// let options = BuildOptions::new().with_budget(Budget::new(1 << 30)).with_threads(1);
/// assert_eq!(options.threads(), 1);
/// ```
#[derive(Clone, Debug, Default)]
pub struct BuildOptions {
    budget: Option<Budget>,
    threads: Option<NonZero<usize>>,
    kernel: Kernel,
    lazy: bool,
}

impl BuildOptions {
    /// The default [`Budget`], all cores, the fastest [`Kernel`], and a full build before the first query.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the memory budget.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// Sets the most threads that the build may use; 0 means one for each core.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: NonZero::new(threads), ..self }
    }

    /// Sets the vector code of the build, of its queries, and of an algorithm that has these options.
    #[must_use]
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Lets a backend put off its build until the queries so far have cost as much as the build.
    #[must_use]
    pub fn with_lazy(self, lazy: bool) -> Self {
        Self { lazy, ..self }
    }

    /// The memory budget.
    pub fn budget(&self) -> Budget {
        self.budget.unwrap_or_default()
    }

    /// The most threads that the build may use, at least 1. Under a limit on the address space or
    /// the data of the process, it is no more than leave most of that to the work.
    pub fn threads(&self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let wanted = self.threads.map_or_else(|| *CORES.get_or_init(cores), NonZero::get);
        wanted.min(crate::system::most_threads())
    }

    /// The vector code.
    #[inline]
    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// Whether the build may be put off.
    pub fn is_lazy(&self) -> bool {
        self.lazy
    }

    /// These options, with so many bytes less in the budget.
    #[doc(hidden)]
    #[must_use]
    pub fn without(&self, bytes: u64) -> Self {
        self.clone().with_budget(Budget::new(self.budget().bytes().saturating_sub(bytes)))
    }

    /// [Unpacks](PartialWord::unpack) `word`, and returns these options with the rest of the budget. It
    /// refuses first, unless that rest holds the `peak_bytes` of the work that follows.
    #[doc(hidden)]
    pub fn unpack(
        &self,
        word: &PartialWord,
        peak_bytes: impl FnOnce(&Self) -> Result<u64, Error>,
    ) -> Result<Self, Error> {
        let cells = word.bytes_to_unpack();
        let rest = self.without(cells);
        self.budget().admit(peak_bytes(&rest)?.saturating_add(cells))?;
        word.unpack().map(|()| rest)
    }
}

/// Builds an [`LccpIndex`], and knows beforehand what that takes.
pub trait IndexBuilder: Send + Sync {
    /// The name to show in reports, such as `sa-rmq:sorter=bio`.
    fn name(&self) -> String;

    /// The bytes needed at the peak of the build, the word aside, saturating at `u64::MAX`; or
    /// [`Error::TooLong`]. The figure may be over the budget.
    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error>;

    /// Builds the index without checking the budget. Implement this; call [`build`](Self::build).
    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error>;

    /// Builds the index, or refuses before it allocates if the word is too long or the build would
    /// pass the budget.
    fn build(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        if self.reads_packed_words() {
            options.budget().admit(self.peak_bytes(word.shape(), options)?)?;
            word.verify()?;
            return self.construct(word, options);
        }
        self.construct(word, &options.unpack(word, |rest| self.peak_bytes(word.shape(), rest))?)
    }

    /// Whether the index never asks for the [cells](PartialWord::cells) of a packed word. The default is
    /// `false`, and [`build`](Self::build) then unpacks such a word within the budget.
    fn reads_packed_words(&self) -> bool {
        false
    }

    /// What the backend would choose to build, if it has a choice.
    fn plan(&self, _shape: &Shape, _options: &BuildOptions) -> Option<Plan> {
        None
    }

    /// The options that it builds with, if it is given `options`. They differ if its name sets one, as
    /// `auto:kernel=portable` does. An algorithm that uses the backend takes them too.
    fn effective_options(&self, options: &BuildOptions) -> BuildOptions {
        options.clone()
    }

    /// Whether the index in a saved file may be used in place of a build. The default is `false`.
    fn accepts_saved_index(&self) -> bool {
        false
    }
}

/// Builds an [`LcpOracle`], and knows beforehand what that takes.
pub trait OracleBuilder: Send + Sync {
    /// The name to show in reports.
    fn name(&self) -> String;

    /// As [`IndexBuilder::peak_bytes`].
    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error>;

    /// Builds the oracle without checking the budget. Implement this; call [`build`](Self::build).
    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LcpOracle>, Error>;

    /// Builds the oracle, or refuses before it allocates if the word is too long or the build
    /// would pass the budget.
    fn build(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LcpOracle>, Error> {
        self.construct(word, &options.unpack(word, |rest| self.peak_bytes(word.shape(), rest))?)
    }

    /// The bytes that the finished oracle keeps, for a backend that builds more on top of it.
    fn kept_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        self.peak_bytes(shape, options)
    }
}
