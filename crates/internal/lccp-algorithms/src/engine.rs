//! The choice between comparing, jumping and convolution.

use std::{
    fmt,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use lccp_core::{Budget, BuildOptions, Error, IndexBuilder, PartialWord};
use lccp_kernels::convolution::Convolver;

/// How long matches are decided. All methods give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Whichever of the others takes the fewest steps, which are counted as the work goes on.
    #[default]
    Auto,
    /// Vector compares, with no index.
    Compare,
    /// Queries to the backend's index.
    Jump,
    /// Exact convolution.
    Convolution,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Auto, Self::Compare, Self::Jump, Self::Convolution];

    fn name(self) -> &'static str {
        ["auto", "compare", "jump", "convolution"][self as usize]
    }
}

lccp_core::by_name!(Method, "method", Self::ALL);

/// How far a search for matches or runs has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the work that is done, from 0 to 1. With several threads, a smaller share may follow a larger one.
    pub done: f64,
    /// About how many times the query is read. It is more than 1 if the tables of the target do not fit the budget.
    pub passes: usize,
}

/// A backend, its resources, and the [`Method`] by which to use them.
///
/// The budget bounds the index, and apart from it the working memory of a convolution. Results
/// are not counted. Each function fails if memory runs out, or if it needs an index that the
/// builder refuses.
///
/// ```
/// use lccp_algorithms::Engine;
/// use lccp_core::{BuildOptions, PartialWord};
///
/// let builder = lccp_naive::WalkBuilder;
/// let engine = Engine::new(&builder, BuildOptions::new().with_lazy(true));
/// let word = PartialWord::from_text("ab??a???bcab?");
/// assert_eq!(engine.weak_periods(&word)?, [6, 10, 12, 13]);
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Engine<'a> {
    pub(crate) builder: &'a dyn IndexBuilder,
    pub(crate) options: BuildOptions,
    pub(crate) method: Method,
    interrupt: Arc<AtomicBool>,
    observer: Option<&'a (dyn Fn(Progress) + Sync)>,
}

impl<'a> Engine<'a> {
    /// An engine that chooses its method.
    pub fn new(builder: &'a dyn IndexBuilder, options: BuildOptions) -> Self {
        let options = builder.effective_options(&options);
        Self { builder, options, method: Method::Auto, interrupt: Arc::default(), observer: None }
    }

    /// Sets the method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets a flag by which another thread can stop the work. Soon after the flag becomes true, every
    /// function that uses this engine fails with [`Error::Interrupted`]. If the backend is building an
    /// index at that time, the build is finished first.
    #[must_use]
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: flag, ..self }
    }

    /// Sets a function that is told the [`Progress`] of matches and runs. Any working thread may call it.
    #[must_use]
    pub fn with_progress(self, observer: &'a (dyn Fn(Progress) + Sync)) -> Self {
        Self { observer: Some(observer), ..self }
    }

    pub(crate) fn report(&self, done: f64, passes: usize) {
        self.observer.inspect(|observer| observer(Progress { done, passes }));
    }

    #[inline]
    pub(crate) fn check_interrupt(&self) -> Result<(), Error> {
        if self.interrupt.load(Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
    }

    pub(crate) fn convolver(&self) -> Convolver<'_> {
        Convolver::new(self.options.kernel(), Some(&self.interrupt))
    }

    /// Unpacks `word` within the budget, and returns an engine that has the rest of it.
    pub(crate) fn unpack(&self, word: &PartialWord) -> Result<Self, Error> {
        Ok(Self { options: self.options.unpack(word, |_| Ok(0))?, ..self.clone() })
    }

    /// An engine with one of so many equal shares of this one's memory, and with so many threads.
    pub(crate) fn share(&self, shares: usize, threads: usize) -> Self {
        let budget = Budget::new(self.options.budget().bytes() / shares as u64);
        Self {
            options: self.options.clone().with_threads(threads).with_budget(budget),
            ..self.clone()
        }
    }
}

impl fmt::Debug for Engine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Engine").field("builder", &self.builder.name()))
            .field("options", &self.options)
            .field("method", &self.method)
            .finish()
    }
}
