//! A workload, and where its word comes from.

use std::{fmt::Display, path::Path};

use lccp::{
    Budget, ByteSize, PartialWord,
    io::{Document, ReadOptions, Records, Source},
    text::Count,
};
use lccp_check::{
    problems::{Output, Problem},
    workloads::internal::{self as defined, Kind, Origin, WordFile, for_problem},
};

use crate::{
    error::{Error, Fault},
    toml_file,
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
    pub(crate) definition: defined::Workload,
    /// Its word, if that has been read already.
    document: Option<Document>,
    /// Whether the user has written it. A built-in workload of `lcp` runs only for an oracle.
    pub(crate) is_written: bool,
}

/// A word that was made or read.
pub(crate) struct LoadedWord {
    pub word: PartialWord,
    /// Where each record ends. It is empty for a generated word.
    pub record_ends: Vec<usize>,
    /// What stood for a hole in the file, if the word was read from one.
    pub hole_symbols: Vec<String>,
    /// The records of the whole file, in which a pair list names its positions.
    pub records: Option<Records>,
}

impl Workload {
    pub(crate) fn new(definition: defined::Workload) -> Self {
        Self { definition, document: None, is_written: false }
    }

    /// The names of the built-in suites: `quick`, `full`, `giant`, and each problem that has workloads of
    /// its own.
    pub fn suites() -> impl Iterator<Item = &'static str> {
        defined::suites()
    }

    /// The built-in workloads that `name` stands for: a suite, a sweep or a single one.
    pub fn builtin(name: &str) -> Result<Vec<Self>, Error> {
        Self::all(defined::builtin(name))
    }

    /// The built-in workloads of a problem, of which the quick ones have at most 2²⁰ symbols. A problem
    /// with no workloads of its own has those of the suite `quick` or `full` that name it.
    pub fn of_problem(problem: &'static dyn Problem, is_quick: bool) -> Result<Vec<Self>, Error> {
        Self::all(defined::of_problem(problem, is_quick))
    }

    /// The workloads of a TOML text. The files it names lie relative to the current folder.
    pub fn from_toml(text: &str) -> Result<Vec<Self>, Error> {
        Self::written(text, Path::new(""))
    }

    /// The workloads of a TOML file. The files it names lie relative to it.
    pub fn from_toml_file(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        toml_file::read(path.as_ref(), "workloads", Self::written)
    }

    fn written(text: &str, folder: &Path) -> Result<Vec<Self>, Error> {
        let all = Self::all(defined::parse(text, folder))?;
        Ok(all.into_iter().map(|workload| Self { is_written: true, ..workload }).collect())
    }

    fn all(definitions: Result<Vec<defined::Workload>, lccp::Error>) -> Result<Vec<Self>, Error> {
        let definitions = definitions.map_err(|error| Error::Invalid(error.to_string()))?;
        let all = Vec::from_iter(definitions.into_iter().map(Self::new));
        for workload in &all {
            for file in workload.word_files() {
                read_options(file).map_err(|error| workload.error(error))?;
            }
        }
        Ok(all)
    }

    /// Every kind of query on a word that was read: as `name` for the problem of the run, and as `name/lcp`
    /// for the oracles.
    pub fn from_document(name: &str, document: &Document) -> Vec<Self> {
        // A suffix tree of a long word would take most of the time of the whole run.
        let is_long = document.word().len() > 1 << 23;
        let origin = Origin::File(WordFile { path: name.into(), ..WordFile::default() });
        let workload = |suffix: &str, problem| Self {
            definition: defined::Workload {
                problem,
                skip: is_long.then(|| "suffix-tree".into()).into_iter().collect(),
                ..defined::Workload::new(format!("{name}{suffix}"), origin.clone())
            },
            document: Some(document.clone()),
            is_written: false,
        };
        vec![workload("", None), workload("/lcp", Some("lcp".into()))]
    }

    /// An error if it has a part that the problem lacks, or if its words do not fit in the free memory.
    pub(crate) fn check(&self, problem: &dyn Problem) -> Result<(), Fault> {
        let layout = problem.layout();
        let names = Vec::from_iter(layout.parameters.iter().map(|(name, _)| *name));
        if let Some(key) =
            self.definition.parameters.keys().find(|key| !names.contains(&key.as_str()))
        {
            return Err(
                format!("{} has no parameter {key:?}; it has {names:?}", problem.name()).into()
            );
        }
        if self.definition.second.is_some() && !layout.has_second_word {
            return Err(format!("{} has no second word", problem.name()).into());
        }
        let takes_pairs = [Output::PerPair, Output::PerRange].contains(&layout.output);
        if self.pair_lists().next().is_some() && !takes_pairs {
            return Err(format!("{} takes no list of pairs", problem.name()).into());
        }
        let mut needed = 0u64;
        for origin in self.definition.origins() {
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
        Error::Invalid(format!("workload {:?}: {cause}", self.name()))
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.definition.name
    }

    /// The files that its words and its pairs will be read from.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.word_files().map(|file| &*file.path).chain(self.pair_lists().map(|(path, _)| path))
    }

    /// The path of each list of the user's own pairs, and whether its positions count from 1.
    pub(crate) fn pair_lists(&self) -> impl Iterator<Item = (&Path, bool)> {
        self.definition.kinds.iter().filter_map(|kind| match kind {
            Kind::File { file, one_based } => Some((&**file, *one_based)),
            _ => None,
        })
    }

    /// Whether a word can turn out too short, or a pair wrong, only when its files are read.
    pub(crate) fn needs_trial_reading(&self) -> bool {
        self.pair_lists().next().is_some() || self.word_files().any(|file| file.length.is_some())
    }

    fn word_files(&self) -> impl Iterator<Item = &WordFile> {
        self.definition.origins().filter_map(|origin| match origin {
            Origin::File(file) if self.document.is_none() => Some(file),
            _ => None,
        })
    }

    /// The problem that it names. If it names none, it takes [that of the run](crate::bench::Bench::with_problem).
    pub fn problem(&self) -> Option<&str> {
        self.definition.problem.as_deref()
    }

    /// What the workload is for, in a line.
    pub fn description(&self) -> &str {
        &self.definition.description
    }

    /// The name of the file of its first word, or the command that prints that word.
    pub(crate) fn source(&self, seed: u64) -> Result<String, Error> {
        Ok(match &self.definition.origin {
            Origin::Family(generated) => format!("lccp generate {}", generated.recipe(seed)?),
            Origin::File(file) if self.document.is_some() => file.path.display().to_string(),
            Origin::File(file) => file.path.file_name().unwrap_or_default().display().to_string(),
        })
    }

    /// Makes or reads one of its words, for a problem with or without holes. An oracle has no bounded
    /// query, so a word without holes has no records.
    pub(crate) fn load(
        &self,
        origin: &Origin,
        has_holes: bool,
        seed: u64,
    ) -> Result<LoadedWord, Error> {
        let document = match (origin, &self.document) {
            (Origin::Family(generated), _) => {
                let word = generated.word(has_holes, seed)?;
                return Ok(LoadedWord {
                    word,
                    record_ends: Vec::new(),
                    hole_symbols: Vec::new(),
                    records: None,
                });
            }
            (Origin::File(_), Some(document)) => document.clone(),
            (Origin::File(file), None) => {
                let options = read_options(file)?.with_cells(true);
                let document = lccp::io::read(Source::open(&file.path)?, &options)?;
                document.verify()?;
                document
            }
        };
        let whole = document.word();
        whole.unpack()?;
        let len =
            if let Origin::File(file) = origin { file.length } else { None }.unwrap_or(whole.len());
        if len > whole.len() {
            let [len, whole] = [len, whole.len()].map(Count);
            return Err(Error::Invalid(format!(
                "its length is {len}, and its file has {whole} symbols"
            )));
        }
        let ends = document.records().ends().iter().copied().take_while(|&end| end < len);
        Ok(LoadedWord {
            word: for_problem(whole.slice(0..len)?, has_holes)?,
            record_ends: if has_holes { ends.chain([len]).collect() } else { Vec::new() },
            records: Some(document.records().clone()),
            hole_symbols: document.rules().holes().to_vec(),
        })
    }
}

fn read_options(file: &WordFile) -> Result<ReadOptions, Error> {
    let mut options = ReadOptions::new();
    if let Some(format) = &file.format {
        options = options.with_format(format.parse()?);
    }
    if let Some(symbols) = &file.hole {
        options = options.with_holes(symbols);
    }
    if let Some(name) = &file.record {
        options = options.with_record(name);
    }
    Ok(options)
}
