//! One subject: what it is, its limits and its claims.

use std::{fmt, path::PathBuf, sync::Arc};

use lccp::text::{Count, hole_advice};
use lccp::{IndexBuilder, OracleBuilder, Registry, Shape};
use lccp_check::{
    WordLimits,
    problems::{self, Problem},
};
use lccp_solvers::Solver;

use crate::{Catalog, child::PluginFile, error::Error, external::Program, results::Role};

#[derive(Clone)]
pub(crate) enum Kind {
    Backend(Arc<dyn IndexBuilder>),
    Oracle(Arc<dyn OracleBuilder>),
    /// An implementation of a problem other than `lccp` and `lcp`.
    Solver(Solver),
    Program(Program),
    Plugin(PluginFile),
}

#[derive(Clone)]
pub(crate) struct Entry {
    pub kind: Kind,
    pub problem: &'static dyn Problem,
    /// What follows its option on a command line.
    pub spec: String,
    /// The name that the user has given it.
    pub label: Option<String>,
    /// The name that it has given itself.
    pub own_name: Option<String>,
    pub limits: WordLimits,
    /// Its bounds on space, on the time of the build, and on that of a query. Any may be empty.
    pub claims: [String; 3],
    /// The file of subjects that lists it.
    pub file: Option<String>,
}

impl Entry {
    pub fn new(kind: Kind, problem: &'static dyn Problem, spec: &str) -> Self {
        let (label, own_name, claims, file) = Default::default();
        Self {
            kind,
            problem,
            spec: spec.into(),
            label,
            own_name,
            limits: WordLimits::NONE,
            claims,
            file,
        }
    }

    /// One of ours. The implementations of `lcp` are the oracles, and after them the backends.
    pub fn backend(
        catalog: &Catalog,
        problem: &'static dyn Problem,
        spec: &str,
    ) -> Result<Self, Error> {
        let registry = &catalog.registry;
        if !problem.is_lce() {
            return Ok(Self::new(Kind::Solver(catalog.solver(problem, spec)?), problem, spec));
        }
        if problem == problems::LCP
            && (registry.oracle(spec).is_ok() || registry.backend(spec).is_err())
        {
            return Self::oracle(registry, problem, spec);
        }
        let kind = Kind::Backend(registry.backend(spec)?.into());
        Ok(Self { claims: claims(registry.backends(), spec), ..Self::new(kind, problem, spec) })
    }

    pub fn oracle(
        registry: &Registry,
        problem: &'static dyn Problem,
        spec: &str,
    ) -> Result<Self, Error> {
        if !problem.is_lce() {
            return Err(Error::Invalid(format!(
                "an oracle solves the problem lcp, and not {problem:?}"
            )));
        }
        let kind = Kind::Oracle(registry.oracle(spec)?.into());
        Ok(Self {
            claims: claims(registry.oracles(), spec),
            ..Self::new(kind, problems::LCP, spec)
        })
    }

    /// The program `command`, which is run in `folder`.
    pub fn program(
        problem: &'static dyn Problem,
        command: &str,
        folder: &std::path::Path,
    ) -> Result<Self, Error> {
        let program = Program::parse(command).map_err(|error| Error::Invalid(error.to_string()))?;
        let program = program.in_folder(folder);
        program.find().map_err(Error::Invalid)?;
        Ok(Self::new(Kind::Program(program), problem, command))
    }

    pub fn role(&self) -> Role {
        match self.kind {
            Kind::Backend(_) | Kind::Solver(_) => Role::Backend,
            Kind::Oracle(_) => Role::Oracle,
            Kind::Program(_) => Role::External,
            Kind::Plugin(_) => Role::Plugin,
        }
    }

    /// The files that it consists of, as far as can be told.
    pub fn files(&self) -> Vec<PathBuf> {
        match &self.kind {
            Kind::Program(program) => program.files(),
            Kind::Plugin(file) => vec![file.path.clone()],
            Kind::Backend(_) | Kind::Oracle(_) | Kind::Solver(_) => Vec::new(),
        }
    }

    /// Whether the two can stand in one table. A backend and an oracle never do.
    pub fn meets(&self, other: &Self) -> bool {
        match self.problem.is_lce() && other.problem.is_lce() {
            true => (self.role() == Role::Oracle) == (other.role() == Role::Oracle),
            false => self.problem == other.problem,
        }
    }

    /// Its name in reports.
    pub fn name(&self) -> &str {
        self.label.as_ref().or(self.own_name.as_ref()).unwrap_or(&self.spec)
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Entry").field(&self.role()).field(&self.spec).finish()
    }
}

fn claims<B: ?Sized>(entries: &[lccp::Entry<B>], spec: &str) -> [String; 3] {
    let name = spec.split(':').next().unwrap_or_default().trim();
    let entry = entries.iter().find(|entry| entry.name() == name);
    entry
        .map_or_else(Default::default, |entry| [entry.space(), "", entry.query()].map(String::from))
}

/// Why a word of this shape is not for a subject with these limits, and what to do. Letters are
/// renumbered, so only their number counts. `hole_symbols` are those of the word's file, if any.
pub(crate) fn refusal(
    limits: WordLimits,
    shape: &Shape,
    hole_symbols: &[String],
) -> Option<String> {
    let letters = ((limits.max_letter - limits.min_letter) as usize).saturating_add(1);
    let holes = match hole_symbols {
        [] => "use a workload with fewer holes, or a workload of the problem lcp".into(),
        symbols => hole_advice(symbols),
    };
    let counts = [
        ("symbols", shape.len(), limits.min_len, limits.max_len, "use a word within that limit"),
        ("holes", shape.holes(), 0, limits.max_holes, &holes),
        ("blocks", shape.hole_blocks(), 0, limits.max_blocks, &holes),
        ("letters", shape.alphabet_size(), 0, letters, "use a word with fewer letters"),
    ];
    counts.into_iter().find_map(|(what, count, least, most, remedy)| {
        let (side, limit) = if count < least { ("least", least) } else { ("most", most) };
        (count < least || count > most).then(|| {
            let [limit, count] = [limit, count].map(Count);
            format!("takes at {side} {limit} {what}, and the word has {count}; {remedy}")
        })
    })
}
