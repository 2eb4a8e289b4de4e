//! The result of a check, and how it prints.

mod alignment;
mod coverage;
mod finding;
mod verdict;

use std::fmt;

pub use coverage::Coverage;
pub use finding::Finding;
pub(crate) use finding::Shrinking;
use lccp_core::text::{Count, printable};
pub use verdict::{Shortfall, Status, Verdict};

use crate::WordLimits;

/// The verdicts of a check. It prints as a summary of what was covered, without the findings.
#[derive(Clone, Debug)]
pub struct Report {
    verdicts: Vec<Verdict>,
    is_generated: bool,
}

impl Report {
    pub(crate) fn new(verdicts: Vec<Verdict>, is_generated: bool) -> Self {
        Self { verdicts, is_generated }
    }

    /// A verdict for each subject, in their order.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// Whether every subject has passed. A check without findings may still be incomplete.
    pub fn is_ok(&self) -> bool {
        self.verdicts.iter().all(|verdict| verdict.status() == Status::Ok)
    }

    /// The findings, at most one for each subject.
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.verdicts.iter().filter_map(Verdict::finding)
    }

    fn write_shortfalls(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut heading = "\nIncomplete:\n";
        for verdict in &self.verdicts {
            if let Some(shortfall) = verdict.shortfall() {
                writeln!(f, "{heading}  {} {shortfall}", printable(&verdict.name))?;
                heading = "";
            }
        }
        Ok(())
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
        for own @ Verdict { name, coverage, .. } in &self.verdicts {
            let verdict = match own.status() {
                Status::Ok => "ok",
                Status::Failed => "FAILED",
                Status::Incomplete => "incomplete",
                Status::NotRun => "not run",
            };
            let counts = coverage.counts().map(|count| Count(count).to_string());
            rows.push(([verdict.to_string()].into_iter().chain(counts).collect(), name));
        }
        let width =
            |column: usize| rows.iter().map(|row| row.0[column].chars().count()).max().unwrap_or(0);
        // Not every problem has queries and holes.
        let has_lce = self.verdicts.iter().any(|verdict| verdict.problem.is_lce());
        let is_shown = |&column: &usize| {
            has_lce || column == 1 || rows[1..].iter().any(|(cells, _)| cells[column] != "0")
        };
        for (cells, name) in &rows {
            write!(f, "{:1$}", cells[0], width(0))?;
            (1..header.len())
                .filter(is_shown)
                .try_for_each(|column| write!(f, "  {:>1$}", cells[column], width(column)))?;
            writeln!(f, "{}{}", if name.is_empty() { "" } else { "  " }, printable(name))?;
        }
        Ok(())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.table(f)?;
        self.write_shortfalls(f)?;
        let passed: Vec<&Verdict> =
            self.verdicts.iter().filter(|verdict| verdict.finding.is_none()).collect();
        for (at, first) in passed.iter().enumerate() {
            let limits = first.coverage.limits();
            let is_alike = |verdict: &&&Verdict| {
                let is_both_lce = verdict.problem.is_lce() && first.problem.is_lce();
                verdict.coverage.limits() == limits
                    && (is_both_lce || verdict.problem == first.problem)
            };
            let alike = passed.iter().filter(is_alike);
            let covered = Coverage::covered_by_any(alike.clone().map(|verdict| &verdict.coverage));
            if covered.is_empty() || passed[..at].iter().any(|earlier| is_alike(&earlier)) {
                continue;
            }
            write!(f, "\nCovered")?;
            let names = Vec::from_iter(alike.clone().map(|verdict| printable(&verdict.name)));
            if names.len() < self.verdicts.len() {
                write!(f, " for {}", names.join("; "))?;
            }
            let furthest =
                alike.map(|verdict| &verdict.coverage).max_by_key(|own| own.longest_word());
            let limits = furthest.map_or(limits, Coverage::limits_reached);
            let is_implied = !first.problem.layout().has_holes && limits.max_holes == 0;
            let stated =
                if is_implied { WordLimits { max_holes: usize::MAX, ..limits } } else { limits };
            match stated.to_string().as_str() {
                "" => writeln!(f, ":")?,
                limits => writeln!(f, ", as far as the limits allow ({limits}):")?,
            }
            write_list(f, &covered)?;
        }
        let mut gaps: Vec<(String, Vec<String>)> = Vec::new();
        for verdict in &passed {
            for gap in verdict.coverage.not_covered() {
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
        let mut checked = passed.iter().filter(|verdict| verdict.coverage.cases() > 0).peekable();
        if self.is_generated && checked.peek().is_some() {
            write_bounds(f, checked.copied())
        } else {
            Ok(())
        }
    }
}

/// Says what no subject was asked, and what a pass cannot mean.
fn write_bounds<'a>(
    f: &mut fmt::Formatter<'_>,
    passed: impl Iterator<Item = &'a Verdict> + Clone,
) -> fmt::Result {
    let most = |count: fn(&Coverage) -> usize| {
        Count(passed.clone().map(|own| count(&own.coverage)).max().unwrap_or(0))
    };
    let mut unreached = vec![
        format!("words of over {} symbols", most(Coverage::longest_word)),
        format!("over {} cases in one process", most(Coverage::most_builds)),
    ];
    if passed.clone().any(|verdict| verdict.problem.is_lce() && verdict.coverage.threads < 2) {
        unreached.push("queries from several threads at once".into());
    }
    writeln!(f, "\nNot reached:")?;
    write_list(f, &unreached)?;
    writeln!(f, "\nA check of this kind cannot rule out:")?;
    let faults = [
        "a fault at one rare letter or length",
        "a chance collision of a good hash",
        "a memory error or a data race that changed no answer",
    ];
    write_list(f, &faults.map(String::from))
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
        write!(f, "{gap}{}", printable(item))?;
    }
    writeln!(f)
}
