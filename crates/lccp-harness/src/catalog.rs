//! The problems that a program knows, and the implementations of each.

use std::{
    fmt,
    io::{Read, Write},
    sync::Arc,
};

use lccp::{BuildOptions, Entry, IndexBuilder, OracleBuilder, Registry};
use lccp_check::{
    Case,
    problems::{self, Problem},
    protocol::Phase,
};
use lccp_solvers::Solver;

use crate::{
    error::Error,
    server::{Served, Server},
};

/// An implementation that is part of this program.
#[derive(Clone)]
pub(crate) enum Implementation {
    Backend(Arc<dyn IndexBuilder>),
    Oracle(Arc<dyn OracleBuilder>),
    /// A function from a case to its output, for a problem other than `lccp` and `lcp`.
    Solver(Solver),
}

/// The problems and their implementations, by name. Another crate can add to both.
///
/// A program with its own catalog begins with [`serve_if_worker`](Self::serve_if_worker), and takes its
/// [`subjects`](Self::subjects) and its [`bench`](Self::bench) from it.
///
/// ```
/// use lccp_check::problems::RMQ;
///
/// let mut catalog = lccp_harness::Catalog::new(lccp::Registry::builtin());
/// catalog.add_implementation(RMQ, "walk", |case, _options, _clock| {
///     let values = case.letters();
///     let least = |&(l, r): &(usize, usize)| *values[l..r].iter().min().unwrap() as usize;
///     Ok(case.queries().iter().map(least).collect())
/// });
/// let mut output = Vec::new();
/// let (input, options) = (&b"1  4 1  7 3 9 5  2 4"[..], lccp::BuildOptions::new());
/// catalog.solve(RMQ, "walk", &options, false, input, &mut output)?;
/// assert_eq!(output, b"5\n");
/// # Ok::<(), lccp_harness::bench::Error>(())
/// ```
#[derive(Clone)]
pub struct Catalog {
    pub(crate) registry: Registry,
    problems: Vec<&'static dyn Problem>,
    added: Vec<(&'static dyn Problem, String, Solver)>,
}

impl Catalog {
    /// The built-in problems. The backends and the oracles are those of `registry`.
    pub fn new(registry: Registry) -> Self {
        Self { registry, problems: problems::ALL.into(), added: Vec::new() }
    }

    /// Adds a problem, unless one has its name.
    pub fn add_problem(&mut self, problem: &'static dyn Problem) {
        self.problems.extend(Some(problem).filter(|new| !self.problems.contains(new)));
    }

    /// Adds an implementation, and its problem. Those of `lccp` and `lcp` go into the registry instead.
    ///
    /// `solve` gives the output of a case, as [`Problem::answer`] does. It may call its last argument
    /// as it enters each [`Phase`]. If it does not, all of it is timed as the build.
    pub fn add_implementation(
        &mut self,
        problem: &'static dyn Problem,
        name: &str,
        solve: impl Fn(&Case, &BuildOptions, &mut dyn FnMut(Phase)) -> Result<Vec<usize>, lccp::Error>
        + Send
        + Sync
        + 'static,
    ) {
        self.add_problem(problem);
        self.added.push((problem, name.into(), Arc::new(solve)));
    }

    /// Every problem.
    pub fn problems(&self) -> &[&'static dyn Problem] {
        &self.problems
    }

    /// The problem of that name.
    pub fn problem(&self, name: &str) -> Result<&'static dyn Problem, Error> {
        let found =
            self.problems.iter().find(|known| known.name().eq_ignore_ascii_case(name.trim()));
        found.copied().ok_or_else(|| {
            let names =
                Vec::from_iter(self.problems.iter().map(|problem| problem.name())).join(", ");
            Error::Invalid(format!("unknown problem {name:?}; use one of: {names}"))
        })
    }

    /// The names of a problem's implementations.
    pub fn implementations(&self, problem: &'static dyn Problem) -> Vec<String> {
        let added = self.added.iter().filter(|(own, ..)| *own == problem);
        match problem.name() {
            "lccp" => self.registry.backends().iter().map(Entry::name).map(String::from).collect(),
            "lcp" => self.registry.oracles().iter().map(Entry::name).map(String::from).collect(),
            _ => [lccp_solvers::names(problem), added.map(|(_, name, _)| name.clone()).collect()]
                .concat(),
        }
    }

    /// Answers protocol input, with a timing line after each case if `is_timed`. For both `lccp` and
    /// `lcp`, the implementation is a backend.
    pub fn solve(
        &self,
        problem: &'static dyn Problem,
        implementation: &str,
        options: &BuildOptions,
        is_timed: bool,
        mut input: impl Read,
        mut output: impl Write,
    ) -> Result<(), Error> {
        let mut server =
            Server { problem, options, is_timed, flushed_length: 0, output: &mut output };
        match self.resolve(problem, implementation)? {
            Implementation::Solver(solver) => server.run(Served::Function(&*solver), &mut input),
            _ => server
                .run(Served::Backend(&self.registry.backend(implementation)?.into()), &mut input),
        }
    }

    /// The implementation `spec` of a problem. Those of `lcp` are the oracles, and after them the backends.
    pub(crate) fn resolve(
        &self,
        problem: &'static dyn Problem,
        spec: &str,
    ) -> Result<Implementation, lccp::Error> {
        let backend = || self.registry.backend(spec).map(|own| Implementation::Backend(own.into()));
        let oracle = || self.registry.oracle(spec).map(|own| Implementation::Oracle(own.into()));
        let added = self.added.iter().find(|(own, name, _)| *own == problem && name == spec);
        match (problem.name(), added) {
            ("lccp", _) => backend(),
            ("lcp", _) => oracle().or_else(|error| backend().or(Err(error))),
            (_, Some((.., solver))) => Ok(Implementation::Solver(solver.clone())),
            _ => lccp_solvers::solver(&self.registry, problem, spec).map(Implementation::Solver),
        }
    }

    /// The implementations of a problem, with the variants that let small words reach all of their code.
    pub(crate) fn variants(&self, problem: &'static dyn Problem) -> Vec<String> {
        match problem.name() {
            "lccp" => self.registry.backends().iter().flat_map(Entry::specs).collect(),
            "lcp" => self.registry.oracles().iter().flat_map(Entry::specs).collect(),
            _ => self.implementations(problem),
        }
    }
}

impl fmt::Debug for Catalog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Catalog").field(&self.problems).field(&self.registry).finish()
    }
}
