//! Backends and oracles by name.

use std::{fmt, sync::Arc};

use lccp_core::{
    BuildOptions, Error, IndexBuilder, Kernel, LccpIndex, LcpOracle, OracleBuilder, PartialWord,
    Plan, Shape,
};

use crate::Settings;

type Factory<B> = dyn Fn(&mut Settings, &Registry) -> Result<Box<B>, Error> + Send + Sync;

/// A backend or an oracle in a [`Registry`]: its name, its description, and how to make its builder.
pub struct Entry<B: ?Sized> {
    name: String,
    space: String,
    build_time: String,
    query: String,
    options: String,
    variants: Vec<String>,
    factory: Arc<Factory<B>>,
}

/// The entry of a backend.
pub type BackendEntry = Entry<dyn IndexBuilder>;

/// The entry of an oracle.
pub type OracleEntry = Entry<dyn OracleBuilder>;

impl<B: ?Sized> Entry<B> {
    /// An entry whose `factory` makes a builder from the options that follow the name.
    pub fn new(
        name: impl Into<String>,
        factory: impl Fn(&mut Settings, &Registry) -> Result<Box<B>, Error> + Send + Sync + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            space: String::new(),
            build_time: String::new(),
            query: String::new(),
            options: String::new(),
            variants: Vec::new(),
            factory: Arc::new(factory),
        }
    }

    /// Sets the claimed bounds on space and on the time of a query, such as `O(n)` and `O(1)`.
    #[must_use]
    pub fn with_bounds(mut self, space: impl Into<String>, query: impl Into<String>) -> Self {
        (self.space, self.query) = (space.into(), query.into());
        self
    }

    /// Sets the claimed bound on the time of the build.
    #[must_use]
    pub fn with_build_time(self, bound: impl Into<String>) -> Self {
        Self { build_time: bound.into(), ..self }
    }

    /// Sets the one-line description of the options.
    #[must_use]
    pub fn with_options(self, options: impl Into<String>) -> Self {
        Self { options: options.into(), ..self }
    }

    /// Adds settings, each `key=value,…`, that reach code which the defaults do not reach on small
    /// words. Tests, `lccp check` and the fuzz targets run them all.
    #[must_use]
    pub fn with_variants(mut self, variants: impl IntoIterator<Item: Into<String>>) -> Self {
        self.variants.extend(variants.into_iter().map(Into::into));
        self
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The claimed bound on space.
    pub fn space(&self) -> &str {
        &self.space
    }

    /// The claimed bound on the time of the build. It is empty if there is none.
    pub fn build_time(&self) -> &str {
        &self.build_time
    }

    /// The claimed bound on the time of a query.
    pub fn query(&self) -> &str {
        &self.query
    }

    /// The options, in one line; empty if there are none.
    pub fn options(&self) -> &str {
        &self.options
    }

    /// The bare name, then `name:settings` for each variant.
    pub fn specs(&self) -> impl Iterator<Item = String> + '_ {
        let variants = self.variants.iter().map(|variant| format!("{}:{variant}", self.name));
        std::iter::once(self.name.clone()).chain(variants)
    }
}

impl BackendEntry {
    /// A backend with no options, whose index `build` makes. It states no need of memory, so no
    /// budget refuses it in advance.
    pub fn from_fn<I: LccpIndex + 'static>(
        name: impl Into<String>,
        build: impl Fn(&PartialWord) -> I + Send + Sync + 'static,
    ) -> Self {
        let builder = FromFn(name.into(), Arc::new(build));
        Self::new(builder.0.clone(), move |_, _| Ok(Box::new(builder.clone())))
    }
}

impl OracleEntry {
    /// An oracle with no options, which `build` makes, as in [`BackendEntry::from_fn`].
    pub fn from_fn<O: LcpOracle + 'static>(
        name: impl Into<String>,
        build: impl Fn(&PartialWord) -> O + Send + Sync + 'static,
    ) -> Self {
        let builder = FromFn(name.into(), Arc::new(build));
        Self::new(builder.0.clone(), move |_, _| Ok(Box::new(builder.clone())))
    }
}

/// A name, and a function that builds.
struct FromFn<T>(String, Arc<dyn Fn(&PartialWord) -> T + Send + Sync>);

impl<T> Clone for FromFn<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), Arc::clone(&self.1))
    }
}

macro_rules! builds {
    ($builder:ident, $built:ident) => {
        impl<T: $built + 'static> $builder for FromFn<T> {
            fn name(&self) -> String {
                self.0.clone()
            }

            fn peak_bytes(&self, _: &Shape, _: &BuildOptions) -> Result<u64, Error> {
                Ok(0)
            }

            fn construct(
                &self,
                word: &PartialWord,
                _: &BuildOptions,
            ) -> Result<Box<dyn $built>, Error> {
                Ok(Box::new(self.1(word)))
            }
        }
    };
}

builds!(IndexBuilder, LccpIndex);
builds!(OracleBuilder, LcpOracle);

impl<B: ?Sized> Clone for Entry<B> {
    fn clone(&self) -> Self {
        Self {
            name: self.name.clone(),
            space: self.space.clone(),
            build_time: self.build_time.clone(),
            query: self.query.clone(),
            options: self.options.clone(),
            variants: self.variants.clone(),
            factory: Arc::clone(&self.factory),
        }
    }
}

impl<B: ?Sized> fmt::Debug for Entry<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Entry").field(&self.name).finish()
    }
}

/// The lists of backends and oracles, by name.
///
/// Each of them takes the option `kernel=NAME`, which replaces the [`Kernel`] of the [`BuildOptions`].
///
/// A backend from another crate joins the lists as the built-in ones do:
///
/// ```
/// use lccp::{BackendEntry, BuildOptions, PartialWord, Registry, naive::Walk};
///
/// let mut registry = Registry::builtin();
/// registry.add_backend(BackendEntry::from_fn("mine", |word| Walk::new(word)));
///
/// let word = PartialWord::from_text("ab?b");
/// let index = registry.backend("mine")?.build(&word, &BuildOptions::new())?;
/// assert_eq!(index.lccp(0, 2), 2);
/// # Ok::<(), lccp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Registry {
    pub(crate) backends: Vec<BackendEntry>,
    pub(crate) oracles: Vec<OracleEntry>,
}

impl Registry {
    /// Adds a backend, in place of any of the same name.
    pub fn add_backend(&mut self, entry: BackendEntry) {
        self.backends.retain(|old| old.name != entry.name);
        self.backends.push(entry);
    }

    /// Adds an oracle, in place of any of the same name.
    pub fn add_oracle(&mut self, entry: OracleEntry) {
        self.oracles.retain(|old| old.name != entry.name);
        self.oracles.push(entry);
    }

    /// The backends.
    pub fn backends(&self) -> &[BackendEntry] {
        &self.backends
    }

    /// The oracles.
    pub fn oracles(&self) -> &[OracleEntry] {
        &self.oracles
    }

    /// The builder of the backend `NAME[:key=value,…]`. Its name is `spec`.
    pub fn backend(&self, spec: &str) -> Result<Box<dyn IndexBuilder>, Error> {
        Ok(Box::new(self.make("backend", &self.backends, spec)?))
    }

    /// The builder of the oracle `NAME[:key=value,…]`. Its name is `spec`.
    pub fn oracle(&self, spec: &str) -> Result<Box<dyn OracleBuilder>, Error> {
        Ok(Box::new(self.make("oracle", &self.oracles, spec)?))
    }

    /// For the factory of a backend that runs over an oracle: the oracle that the option `oracle`
    /// names, or else `default`, with its own options taken from the same `settings`.
    pub fn oracle_from(
        &self,
        settings: &mut Settings,
        default: &str,
    ) -> Result<Box<dyn OracleBuilder>, Error> {
        let name: Option<String> = settings.take("oracle")?;
        (find("oracle", &self.oracles, name.as_deref().unwrap_or(default))?.factory)(settings, self)
    }

    fn make<B: ?Sized>(
        &self,
        kind: &str,
        entries: &[Entry<B>],
        spec: &str,
    ) -> Result<Named<B>, Error> {
        let (name, mut settings) = Settings::parse(spec)?;
        let builder = (find(kind, entries, name)?.factory)(&mut settings, self)?;
        let kernel = settings.take("kernel")?;
        settings.finish(spec)?;
        Ok(Named { spec: spec.into(), kernel, builder })
    }
}

fn find<'a, B: ?Sized>(
    kind: &str,
    entries: &'a [Entry<B>],
    name: &str,
) -> Result<&'a Entry<B>, Error> {
    let named = entries.iter().map(|entry| (entry.name(), entry));
    lccp_core::text::find_named(kind, named, name).map_err(Error::Invalid)
}

/// A builder that goes by the text it was made from, so that its name makes it again.
struct Named<B: ?Sized> {
    spec: String,
    kernel: Option<Kernel>,
    builder: Box<B>,
}

impl<B: ?Sized> Named<B> {
    fn options(&self, given: &BuildOptions) -> BuildOptions {
        given.clone().with_kernel(self.kernel.unwrap_or(given.kernel()))
    }
}

impl IndexBuilder for Named<dyn IndexBuilder> {
    fn name(&self) -> String {
        self.spec.clone()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        self.builder.peak_bytes(shape, options)
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        self.builder.construct(word, &self.options(options))
    }

    fn plan(&self, shape: &Shape, options: &BuildOptions) -> Option<Plan> {
        self.builder.plan(shape, options)
    }

    fn reads_packed_words(&self) -> bool {
        self.builder.reads_packed_words()
    }

    fn effective_options(&self, options: &BuildOptions) -> BuildOptions {
        self.builder.effective_options(&self.options(options))
    }

    fn accepts_saved_index(&self) -> bool {
        self.builder.accepts_saved_index()
    }
}

impl OracleBuilder for Named<dyn OracleBuilder> {
    fn name(&self) -> String {
        self.spec.clone()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        self.builder.peak_bytes(shape, options)
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LcpOracle>, Error> {
        self.builder.construct(word, &self.options(options))
    }

    fn kept_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        self.builder.kept_bytes(shape, options)
    }
}
