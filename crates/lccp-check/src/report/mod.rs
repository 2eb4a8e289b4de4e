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

    fn write_table(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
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
        self.write_table(f)?;
        self.write_shortfalls(f)?;
        let faultless = Vec::from_iter(self.verdicts.iter().filter(|own| own.finding.is_none()));
        // Subjects with the same problem and the same limits were sent the same cases.
        let by_cases =
            faultless.iter().map(|&own| ((own.problem.general(), own.coverage.limits()), own));
        for (_, alike) in grouped(by_cases) {
            write_covered(f, &alike, alike.len() == self.verdicts.len())?;
        }
        write_not_covered(f, &faultless)?;
        let checked = Vec::from_iter(faultless.into_iter().filter(|own| own.coverage.cases() > 0));
        if self.is_generated && !checked.is_empty() {
            write_bounds(f, &checked)?;
        }
        Ok(())
    }
}

/// The values of each key, with the keys in the order of their first appearance.
fn grouped<K: PartialEq, V>(items: impl Iterator<Item = (K, V)>) -> Vec<(K, Vec<V>)> {
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in items {
        match groups.iter_mut().find(|(known, _)| *known == key) {
            Some((_, values)) => values.push(value),
            None => groups.push((key, vec![value])),
        }
    }
    groups
}

/// Lists the topics of subjects that were sent the same cases. It names them unless they `are_all`.
fn write_covered(f: &mut fmt::Formatter<'_>, alike: &[&Verdict], are_all: bool) -> fmt::Result {
    let coverages = alike.iter().map(|verdict| &verdict.coverage);
    let covered = Coverage::covered_by_any(coverages.clone());
    let furthest = coverages.max_by_key(|coverage| coverage.longest_word());
    let Some(furthest) = furthest.filter(|_| !covered.is_empty()) else { return Ok(()) };
    write!(f, "\nCovered")?;
    if !are_all {
        let names = Vec::from_iter(alike.iter().map(|verdict| printable(&verdict.name)));
        write!(f, " for {}", names.join("; "))?;
    }
    let mut limits = furthest.limits_reached();
    // In a problem without holes, their absence is not worth stating.
    if !alike[0].problem.layout().has_holes && limits.max_holes == 0 {
        limits.max_holes = usize::MAX;
    }
    if limits != WordLimits::NONE {
        write!(f, ", as far as the limits allow ({limits})")?;
    }
    writeln!(f, ":")?;
    write_list(f, &covered)
}

/// Lists each gap once, under the names of the subjects that have it.
fn write_not_covered(f: &mut fmt::Formatter<'_>, verdicts: &[&Verdict]) -> fmt::Result {
    let gaps = grouped(verdicts.iter().flat_map(|verdict| {
        verdict.coverage.not_covered().into_iter().map(|gap| (gap, verdict.name.clone()))
    }));
    if !gaps.is_empty() {
        writeln!(f, "\nNot covered:")?;
    }
    for (gap, names) in gaps {
        write_list(f, &names)?;
        gap.lines().try_for_each(|line| writeln!(f, "    {line}"))?;
    }
    Ok(())
}

/// Says what no subject was asked, and what a pass cannot mean.
fn write_bounds(f: &mut fmt::Formatter<'_>, passed: &[&Verdict]) -> fmt::Result {
    let most = |count: fn(&Coverage) -> usize| {
        Count(passed.iter().map(|own| count(&own.coverage)).max().unwrap_or(0))
    };
    let mut unreached = vec![
        format!("words of over {} symbols", most(Coverage::longest_word)),
        format!("over {} cases in one process", most(Coverage::most_builds)),
    ];
    if passed.iter().any(|verdict| verdict.problem.is_lce() && verdict.coverage.threads < 2) {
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
