//! The result of a check, and how it prints.

mod alignment;
mod coverage;
mod finding;

use std::fmt;

pub use coverage::Coverage;
pub use finding::Finding;
pub(crate) use finding::Shrinking;
use lccp_util::{limits::WordLimits, text::Count};

/// How one subject did.
#[derive(Clone, Debug)]
pub struct Verdict {
    name: String,
    coverage: Coverage,
    finding: Option<Finding>,
}

impl Verdict {
    pub(crate) fn new(name: &str, coverage: Coverage, finding: Option<Finding>) -> Self {
        Self { name: name.into(), coverage, finding }
    }

    /// The subject's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it got right, and what it skipped.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// What it got wrong. Its check ended there.
    pub fn finding(&self) -> Option<&Finding> {
        self.finding.as_ref()
    }
}

/// The verdicts of a check. It prints as a summary of what was covered, without the findings.
#[derive(Clone, Debug)]
pub struct Report {
    verdicts: Vec<Verdict>,
    bounds: WordLimits,
}

impl Report {
    pub(crate) fn new(verdicts: Vec<Verdict>, bounds: WordLimits) -> Self {
        Self { verdicts, bounds }
    }

    /// A verdict for each subject, in their order.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// The findings, at most one for each subject.
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.verdicts.iter().filter_map(Verdict::finding)
    }

    fn table(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = [
            "verdict",
            "cases",
            "queries",
            "max n",
            "max answer",
            "max block",
            "max μ",
            "max letters",
        ];
        let mut rows = vec![(header.map(String::from).to_vec(), "")];
        for Verdict { name, coverage, finding } in &self.verdicts {
            let verdict = match (finding, coverage.cases()) {
                (Some(_), _) => "FAILED",
                (None, 0) => "not run",
                (None, _) => "ok",
            };
            let counts = coverage.counts().map(|count| Count(count).to_string());
            rows.push(([verdict.to_string()].into_iter().chain(counts).collect(), name));
        }
        let width =
            |column: usize| rows.iter().map(|row| row.0[column].chars().count()).max().unwrap_or(0);
        for (cells, name) in &rows {
            write!(f, "{:1$}", cells[0], width(0))?;
            (1..header.len())
                .try_for_each(|column| write!(f, "  {:>1$}", cells[column], width(column)))?;
            writeln!(f, "{}{name}", if name.is_empty() { "" } else { "  " })?;
        }
        Ok(())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.table(f)?;
        let passed: Vec<&Verdict> =
            self.verdicts.iter().filter(|verdict| verdict.finding.is_none()).collect();
        let coverages = passed.iter().map(|verdict| &verdict.coverage);
        let covered = Coverage::topics_of_any(coverages.filter(|coverage| coverage.cases() > 0));
        if !covered.is_empty() {
            match self.bounds.describe().as_str() {
                "" => writeln!(f, "\nCovered:")?,
                bounds => writeln!(f, "\nCovered, as far as the limits allow ({bounds}):")?,
            }
            write_list(f, &covered)?;
        }
        let mut gaps: Vec<(String, Vec<String>)> = Vec::new();
        for verdict in &passed {
            for gap in verdict.coverage.gaps() {
                match gaps.iter_mut().find(|(old, _)| *old == gap) {
                    Some((_, names)) => names.push(verdict.name.clone()),
                    None => gaps.push((gap, vec![verdict.name.clone()])),
                }
            }
        }
        if !gaps.is_empty() {
            writeln!(f, "\nNot covered:")?;
        }
        for (gap, names) in gaps {
            write_list(f, &names)?;
            gap.lines().try_for_each(|line| writeln!(f, "    {line}"))?;
        }
        Ok(())
    }
}

/// Writes the items between semicolons, on as many lines as a terminal needs.
fn write_list(f: &mut fmt::Formatter<'_>, items: &[String]) -> fmt::Result {
    const COLUMNS: usize = 94;
    let mut used = 0;
    for item in items {
        let width = 2 + item.chars().count();
        let gap;
        (gap, used) = match used {
            0 => ("  ", width),
            _ if used + width > COLUMNS => (";\n  ", width),
            _ => ("; ", used + width),
        };
        write!(f, "{gap}{item}")?;
    }
    writeln!(f)
}
