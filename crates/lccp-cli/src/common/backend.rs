//! The arguments that choose a backend and its resources.

use std::sync::Arc;

use anyhow::anyhow;
use lccp::{
    Budget, BuildOptions, ByteSize, Error, IndexBuilder, PartialWord, Registry, Shape,
    algorithms::{Engine, Method},
};

/// The memory and the threads that a command may use.
#[derive(clap::Args)]
pub struct ResourceArgs {
    /// The most memory that the index may use while it is built, such as 512M or 4G [default: half
    /// of what is available]
    #[arg(long, value_name = "SIZE")]
    memory: Option<Budget>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(0..=1024))]
    threads: Option<u16>,
}

impl ResourceArgs {
    /// The options for a full build.
    pub fn options(&self) -> BuildOptions {
        let options = self.memory.into_iter().fold(BuildOptions::new(), BuildOptions::with_budget);
        self.threads.map(usize::from).into_iter().fold(options, BuildOptions::with_threads)
    }
}

/// One backend, and its resources.
#[derive(clap::Args)]
pub struct BackendArgs {
    /// The backend; `lccp backends` lists them
    #[arg(long, value_name = "NAME[:KEY=VALUE,…]", default_value = lccp::DEFAULT_BACKEND)]
    backend: String,
    #[command(flatten)]
    resources: ResourceArgs,
}

impl BackendArgs {
    /// Sets the threads, unless the user has.
    pub fn threads_by_default(mut self, threads: Option<u16>) -> Self {
        self.resources.threads = self.resources.threads.or(threads);
        self
    }

    pub fn spec(&self) -> &str {
        &self.backend
    }

    pub fn options(&self) -> BuildOptions {
        self.resources.options()
    }

    /// Looks the backend up. Call this before reading a word, so that a wrong name fails at once.
    pub fn resolve(&self) -> anyhow::Result<Backend> {
        let builder = Registry::builtin().backend(&self.backend)?.into();
        Ok(Backend { builder, options: self.resources.options(), unpacking: 0 })
    }
}

/// A backend, and the method by which an algorithm uses it.
#[derive(clap::Args)]
pub struct EngineArgs {
    /// The method: compare (no index), jump (the backend's index), convolution, or auto to choose
    /// among them
    #[arg(long, default_value_t)]
    method: Method,
    #[command(flatten)]
    backend: BackendArgs,
}

impl EngineArgs {
    pub fn backend(&self) -> anyhow::Result<Backend> {
        Ok(self.backend.resolve()?.lazy(true))
    }

    pub fn engine<'a>(&self, backend: &'a Backend) -> Engine<'a> {
        backend.engine().with_method(self.method)
    }
}

/// A builder with its options.
pub struct Backend {
    pub builder: Arc<dyn IndexBuilder>,
    pub options: BuildOptions,
    /// The bytes of cells that a backend must unpack, unless it reads packed words.
    pub unpacking: u64,
}

impl Backend {
    /// Lets the backend put off its build until that pays off, or not.
    pub fn lazy(self, lazy: bool) -> Self {
        Self { options: self.options.with_lazy(lazy), ..self }
    }

    /// An engine that chooses its method.
    pub fn engine(&self) -> Engine<'_> {
        Engine::new(&*self.builder, self.options.clone())
    }

    /// [`explain`](Self::explain) for a task that builds so many indexes of this shape, and more beside.
    pub fn explain_task(
        &self,
        error: anyhow::Error,
        task: &str,
        shape: &Shape,
        indexes: u64,
    ) -> anyhow::Error {
        let share = Budget::new(self.options.budget().bytes() / indexes);
        let options = self.options.clone().with_budget(share);
        let fits =
            self.builder.peak_bytes(shape, &options).is_ok_and(|bytes| bytes <= share.bytes());
        match error.downcast::<Error>() {
            Ok(error @ Error::OverBudget { .. }) if fits => {
                anyhow!("{task} {error}; raise --memory")
            }
            Ok(error @ (Error::OverBudget { .. } | Error::TooLong { .. })) => {
                self.explain(error, shape)
            }
            Ok(error) => error.into(),
            Err(other) => other,
        }
    }

    /// A failed build as a message, which for a refusal says what would fit.
    pub fn explain(&self, error: Error, shape: &Shape) -> anyhow::Error {
        let name = self.builder.name();
        let remedy = match error {
            Error::OverBudget { .. } => "raise --memory, or choose another --backend",
            Error::TooLong { .. } => "choose another --backend",
            _ => return anyhow!("{name}: {error}"),
        };
        let registry = Registry::builtin();
        let fitting = registry.backends().iter().filter_map(|entry| {
            let builder = registry.backend(entry.name()).ok()?;
            let cells = if builder.reads_packed_words() { 0 } else { self.unpacking };
            let needed =
                builder.peak_bytes(shape, &self.options.without(cells)).ok()?.saturating_add(cells);
            self.options.budget().admit(needed).ok()?;
            Some(format!("{} ({})", entry.name(), ByteSize(needed)))
        });
        anyhow!(
            "{name} {error}; {remedy}. These would fit: {}",
            fitting.collect::<Vec<_>>().join(", ")
        )
    }
}

/// About the shape of words that lie end to end, for [`Backend::explain`].
pub fn joined_shape<'a>(words: impl Iterator<Item = &'a PartialWord>) -> Shape {
    let join = |a: Shape, b: Shape| {
        let letters = a.alphabet_size().max(b.alphabet_size());
        Shape::new(
            a.len() + b.len(),
            a.holes() + b.holes(),
            a.hole_blocks() + b.hole_blocks(),
            letters,
        )
    };
    let shapes = words.map(|word| *word.shape());
    shapes.reduce(join).expect("there is a word")
}
