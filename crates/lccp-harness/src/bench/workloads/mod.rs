//! Workloads: the built-in ones, and those of a TOML file.

mod definition;
mod generated;
mod workload;

use std::path::Path;

use lccp_check::problems::{self, Problem};

use crate::{error::Error, toml_file};
pub(crate) use generated::Generated;
pub use workload::Workload;
pub(crate) use workload::{Origin, for_problem};

const SUITES: [(&str, &str); 3] = [
    ("quick", include_str!("quick.toml")),
    ("full", include_str!("full.toml")),
    ("giant", include_str!("giant.toml")),
];

impl Workload {
    /// The names of the built-in suites: `quick`, `full`, `giant`, and each problem that has workloads of
    /// its own.
    pub fn suites() -> impl Iterator<Item = &'static str> {
        SUITES.iter().map(|(name, _)| *name).chain(with_workloads().map(|problem| problem.name()))
    }

    /// The built-in workloads that `name` stands for: a suite, a sweep or a single one.
    pub fn builtin(name: &str) -> Result<Vec<Self>, Error> {
        let shared = SUITES.iter().map(|(_, text)| Self::from_toml(text));
        let all = shared.chain(with_workloads().map(|problem| Self::of_problem(problem, false)));
        let mut found = Vec::new();
        for (suite, workloads) in Self::suites().zip(all) {
            found.extend(workloads?.into_iter().filter(|workload| {
                let sweep = workload.sweep.as_ref().map(|sweep| sweep.name.as_str());
                suite == name || workload.name == name || sweep == Some(name)
            }));
        }
        if found.is_empty() {
            let unknown = format!("unknown workload {name:?}; `lccp bench --list` shows them");
            return Err(Error::Invalid(unknown));
        }
        Ok(found)
    }

    /// The built-in workloads of a problem, of which the quick ones have at most 2²⁰ symbols. A problem
    /// with no workloads of its own has those of the suite `quick` or `full` that name it.
    pub fn of_problem(problem: &'static dyn Problem, is_quick: bool) -> Result<Vec<Self>, Error> {
        if problem.workloads().is_empty() {
            let mut all = Self::from_toml(SUITES[usize::from(!is_quick)].1)?;
            all.retain(|workload| workload.problem().unwrap_or("lccp") == problem.name());
            return Ok(all);
        }
        let is_long =
            |own: &Self| matches!(&own.origin, Origin::Family(word) if word.length > 1 << 20);
        let all = Self::from_toml(problem.workloads())?.into_iter();
        let chosen = all.filter(|own| !(is_quick && is_long(own)));
        Ok(chosen.map(|own| Self { problem: Some(problem.name().into()), ..own }).collect())
    }

    /// The workloads of a TOML text. The files it names lie relative to the current folder.
    pub fn from_toml(text: &str) -> Result<Vec<Self>, Error> {
        definition::parse(text, Path::new(""))
    }

    /// The workloads of a TOML file. The files it names lie relative to it.
    pub fn from_toml_file(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        toml_file::read(path.as_ref(), "workloads", definition::parse)
    }
}

fn with_workloads() -> impl Iterator<Item = &'static dyn Problem> {
    problems::ALL.iter().copied().filter(|problem| !problem.workloads().is_empty())
}
