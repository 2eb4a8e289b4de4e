//! A workload, and where its word comes from.

use std::{
    collections::BTreeMap,
    fmt::Display,
    path::{Path, PathBuf},
    time::Duration,
};

use lccp::{
    Budget, ByteSize, PartialWord, WordBuilder,
    io::{Document, ReadOptions, Source},
};
use lccp_check::problems::Problem;

use super::generated::Generated;
use crate::{
    bench::queries::Kind,
    error::{Error, Fault},
    results::Sweep,
};

/// A word, and the kinds of query to ask of it. `docs/benchmarks.md` describes the TOML.
///
/// ```
/// use lccp_harness::bench::Workload;
///
/// let sweep = Workload::from_toml(
///     r#"
///     [[workload]]
///     name = "mine"
///     word = { family = "fibonacci", length = [1000, 10000], blocks = 4 }
///     queries = [{ kind = "uniform" }, { kind = "buckets", to = 8 }]
///     "#,
/// )?;
/// assert_eq!(sweep[1].name(), "mine/10000");
/// # Ok::<(), lccp_harness::bench::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Workload {
    pub(crate) name: String,
    pub(crate) description: String,
    /// `None` stands for the problem of the run.
    pub(crate) problem: Option<String>,
    pub(crate) origin: Origin,
    pub(crate) second: Option<Origin>,
    pub(crate) parameters: BTreeMap<String, usize>,
    pub(crate) sweep: Option<Sweep>,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) pairs: Option<usize>,
    pub(crate) memory: Option<Budget>,
    pub(crate) timeout: Option<Duration>,
    /// Backends or oracles that run here only when asked for by name.
    pub(crate) skip: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Family(Generated),
    File(PathBuf, ReadOptions),
    Read(String, Document),
}

/// A word that was made or read.
pub(crate) struct LoadedWord {
    pub word: PartialWord,
    /// Where each record ends. It is empty for a generated word.
    pub record_ends: Vec<usize>,
    /// What stood for a hole in the file, if the word was read from one.
    pub hole_symbols: Vec<String>,
}

impl Workload {
    /// Every kind of query on a word that was read: as `name` for the problem of the run, and as `name/lcp`
    /// for the oracles.
    pub fn from_document(name: &str, document: &Document) -> Vec<Self> {
        // A suffix tree of a long word would take most of the time of the whole run.
        let is_long = document.word().len() > 1 << 23;
        let workload = |suffix: &str, problem| Self {
            name: format!("{name}{suffix}"),
            description: String::new(),
            problem,
            origin: Origin::Read(name.into(), document.clone()),
            second: None,
            parameters: BTreeMap::new(),
            sweep: None,
            kinds: every_kind(),
            pairs: None,
            memory: None,
            timeout: None,
            skip: is_long.then(|| "suffix-tree".into()).into_iter().collect(),
        };
        vec![workload("", None), workload("/lcp", Some("lcp".into()))]
    }

    /// An error if it has a part that the problem lacks, or if its words do not fit in the free memory.
    pub(crate) fn check(&self, problem: &dyn Problem) -> Result<(), Fault> {
        let layout = problem.layout();
        let names = Vec::from_iter(layout.parameters.iter().map(|(name, _)| *name));
        if let Some(key) = self.parameters.keys().find(|key| !names.contains(&key.as_str())) {
            return Err(
                format!("{} has no parameter {key:?}; it has {names:?}", problem.name()).into()
            );
        }
        if self.second.is_some() && !layout.has_second_word {
            return Err(format!("{} has no second word", problem.name()).into());
        }
        let mut needed = 0u64;
        for origin in self.origins() {
            if let Origin::Family(word) = origin {
                needed = needed.saturating_add(word.peak_bytes()?);
            }
        }
        let free = Budget::available();
        let refusal = |_| format!("its word needs {}, and {free} are free", ByteSize(needed));
        Ok(free.admit(needed).map_err(refusal)?)
    }

    /// An error that names this workload.
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        Error::Invalid(format!("workload {:?}: {cause}", self.name))
    }

    pub(crate) fn origins(&self) -> impl Iterator<Item = &Origin> {
        [&self.origin].into_iter().chain(&self.second)
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The files that its words will be read from.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.origins()
            .filter_map(|own| if let Origin::File(path, _) = own { Some(&**path) } else { None })
    }

    /// The problem that it names. If it names none, it takes [that of the run](crate::bench::Bench::with_problem).
    pub fn problem(&self) -> Option<&str> {
        self.problem.as_deref()
    }

    /// What the workload is for, in a line.
    pub fn description(&self) -> &str {
        &self.description
    }
}

impl Origin {
    /// The file's name, or the command that prints the word.
    pub fn describe(&self, seed: u64) -> Result<String, Error> {
        Ok(match self {
            Self::Family(generated) => format!("lccp generate {}", generated.recipe(seed)?),
            Self::File(path, _) => path.file_name().unwrap_or_default().display().to_string(),
            Self::Read(name, _) => name.clone(),
        })
    }

    /// Makes or reads the word for a problem with or without holes. An oracle has no bounded query, so a
    /// word without holes has no records.
    pub fn load(&self, has_holes: bool, seed: u64) -> Result<LoadedWord, Error> {
        let read;
        let document = match self {
            Self::Family(generated) => {
                let word = for_problem(generated.recipe(seed)?.word()?, has_holes)?;
                return Ok(LoadedWord { word, record_ends: Vec::new(), hole_symbols: Vec::new() });
            }
            Self::File(path, options) => {
                read = lccp::io::read(Source::open(path)?, options)?;
                read.verify()?;
                &read
            }
            Self::Read(_, document) => document,
        };
        Ok(LoadedWord {
            word: for_problem(document.word().clone(), has_holes)?,
            record_ends: if has_holes { document.records().ends().to_vec() } else { Vec::new() },
            hole_symbols: document.rules().holes().to_vec(),
        })
    }
}

/// For a problem without holes, the word with a new letter for the hole. On that word `lccp` and `lcp`
/// have the same answers, so any external program can take part in either.
pub(crate) fn for_problem(word: PartialWord, has_holes: bool) -> Result<PartialWord, lccp::Error> {
    if has_holes || word.shape().holes() == 0 {
        return Ok(word);
    }
    let mut letters = word.letters().to_vec();
    letters.sort_unstable();
    let unused = (1..).find(|letter| letters.binary_search(letter).is_err()).unwrap_or(0);
    let mut builder = WordBuilder::new();
    word.symbols().try_for_each(|symbol| builder.push(symbol.or(Some(unused))))?;
    Ok(builder.finish())
}

pub(super) fn every_kind() -> Vec<Kind> {
    vec![
        Kind::Uniform {},
        Kind::Kmer { k: None },
        Kind::Crossing { blocks: None },
        Kind::Buckets { from: None, to: None, step: None },
    ]
}
