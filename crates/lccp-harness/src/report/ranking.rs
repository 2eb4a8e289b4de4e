//! Rankings by geometric mean over shared workloads.
//!
//! A mean is fair only among those who ran the same things, and a table that fits few words would
//! leave little that all ran. So a ranking has several columns: the first holds those who ran most,
//! and each further one admits more of them, on the fewer workloads that they all share. One who
//! shares none with a column joins an earlier one instead.

use std::{cmp::Reverse, collections::BTreeMap};

use super::{
    tables::{self, Line, Table},
    text::{self, Scale},
};
use crate::results::{Estimate, Measured, Mode, Role};

/// The numbers of a workload and of one of its sets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    workload: usize,
    set: usize,
}

/// The times of one name.
struct Entrant<'a> {
    name: &'a str,
    role: Role,
    timed_outside: bool,
    /// Why it has no time on its first workload, in case it has none at all.
    skip_reason: String,
    times: BTreeMap<Key, Estimate>,
    /// Its geometric mean in each column of which it has all times.
    means: Vec<Option<Estimate>>,
}

struct Ranking<'a> {
    columns: Vec<Vec<Key>>,
    /// In the order of their lines.
    entrants: Vec<Entrant<'a>>,
    absent: Vec<(String, String)>,
}

/// For each problem: independent queries, chained queries, and the build.
pub(super) fn rankings(workloads: &[&Measured]) -> Vec<Table> {
    let mut problems = vec![("lccp", "backends", "build"), ("lcp", "oracles", "build")];
    for workload in workloads {
        if problems.iter().all(|(known, ..)| *known != workload.problem) {
            let work = if workload.has_queries() { "build" } else { "time" };
            problems.push((&workload.problem, &workload.problem, work));
        }
    }
    let baseline = workloads.iter().find_map(|workload| workload.baseline.as_deref());
    let mut tables = Vec::new();
    for (problem, who, work) in problems {
        for mode in [Some(Mode::Independent), Some(Mode::Chained), None] {
            let title = match mode {
                Some(mode) => format!("{who}: {} query", mode.name()),
                None => format!("{who}: {work} per symbol"),
            };
            let ranking = Ranking::new(entrants(workloads, problem, mode));
            if !ranking.columns.is_empty() {
                tables.push(ranking.times(&title));
                tables.extend(baseline.and_then(|name| ranking.ratios(&title, name)));
            }
        }
    }
    tables
}

/// Query times in `mode`, or without one, build times for a symbol.
fn entrants<'a>(workloads: &[&'a Measured], problem: &str, mode: Option<Mode>) -> Vec<Entrant<'a>> {
    let mut all: Vec<Entrant> = Vec::new();
    for (number, workload) in workloads.iter().enumerate().filter(|(_, w)| w.problem == problem) {
        for row in &workload.rows {
            let known = all.iter().position(|own| own.name == row.name && own.role == row.role);
            let at = known.unwrap_or(all.len());
            let untimed =
                mode.map_or("it reports no build time", |mode| tables::untimed(row, mode));
            all.extend(known.is_none().then(|| Entrant {
                name: &row.name,
                role: row.role,
                timed_outside: false,
                skip_reason: row.skip_reason(untimed),
                times: BTreeMap::new(),
                means: Vec::new(),
            }));
            all[at].timed_outside |= row.figures.timed_outside;
            let times = match mode {
                Some(mode) => workload.sets.iter().map(|set| row.query(&set.name, mode)).collect(),
                None => vec![row.build().map(|t| t.scaled(1.0 / workload.length.max(1) as f64))],
            };
            for (set, time) in times.into_iter().enumerate() {
                all[at].times.extend(time.map(|time| (Key { workload: number, set }, time)));
            }
        }
    }
    all
}

/// Each entrant gives a column: the keys that it shares with the last column that has any of its keys.
fn columns(entrants: &[Entrant]) -> Vec<Vec<Key>> {
    let mut columns: Vec<Vec<Key>> = Vec::new();
    for Entrant { times, .. } in entrants.iter().filter(|entrant| entrant.role.competes()) {
        let shared = |keys: &Vec<Key>| {
            Vec::from_iter(keys.iter().copied().filter(|key| times.contains_key(key)))
        };
        let column = columns.iter().rev().map(shared).find(|keys| !keys.is_empty());
        let column = column.unwrap_or_else(|| times.keys().copied().collect());
        if !columns.contains(&column) {
            columns.push(column);
        }
    }
    columns
}

impl<'a> Ranking<'a> {
    fn new(mut entrants: Vec<Entrant<'a>>) -> Self {
        let absent =
            entrants.extract_if(.., |own| own.times.is_empty()).filter(|own| own.role.competes());
        let absent = absent.map(|own| (own.name.into(), own.skip_reason)).collect();
        entrants.sort_by_key(|entrant| Reverse(entrant.times.len()));
        let columns = columns(&entrants);
        for Entrant { times, means, .. } in &mut entrants {
            for keys in &columns {
                let own: Option<Vec<_>> = keys.iter().map(|key| times.get(key).copied()).collect();
                means.push(own.and_then(|own| Estimate::geometric_mean(&own)));
            }
        }
        // By their first column, and then by their mean in it. Positive floats sort as their bits do.
        entrants.sort_by_key(|Entrant { means, .. }| {
            let first =
                (0..).zip(means).find_map(|(at, mean)| Some((at, (*mean)?.median.to_bits())));
            first.unwrap_or((usize::MAX, 0))
        });
        Self { columns, entrants, absent }
    }

    fn header(&self, corner: String) -> Vec<String> {
        let heading = |keys: &Vec<Key>| {
            let workloads = keys.chunk_by(|a, b| a.workload == b.workload).count();
            let plural = if workloads == 1 { "" } else { "s" };
            let sets = (keys.len() > workloads).then(|| format!(", {} sets", keys.len()));
            format!("{workloads} word{plural}{}", sets.unwrap_or_default())
        };
        [corner].into_iter().chain(self.columns.iter().map(heading)).collect()
    }

    /// One more than the number of competitors that are clearly faster in the column.
    fn rank(&self, column: usize, mean: &Estimate) -> usize {
        let rivals = self.entrants.iter().filter(|rival| rival.role.competes());
        1 + rivals
            .filter_map(|rival| rival.means[column])
            .filter(|own| own.clearly_below(mean))
            .count()
    }

    fn times(&self, title: &str) -> Table {
        let means = self.entrants.iter().flat_map(|entrant| &entrant.means).flatten();
        let scale = Scale::of_times(means.map(|mean| mean.median));
        let line = |entrant: &Entrant| {
            let cell = |(column, mean): (usize, &Option<Estimate>)| {
                let Some(mean) = mean else { return Default::default() };
                let rank = entrant.role.competes().then(|| format!("#{}", self.rank(column, mean)));
                (scale.number(mean.median), rank.unwrap_or_default())
            };
            Line {
                label: entrant.name.into(),
                cells: entrant.means.iter().enumerate().map(cell).collect(),
                note: if entrant.timed_outside { "from outside".into() } else { String::new() },
            }
        };
        let header = self.header(format!("{title}, {}", scale.name));
        Table {
            header,
            lines: self.entrants.iter().map(line).collect(),
            absent: self.absent.clone(),
        }
    }

    /// `None` if the baseline has no time here.
    fn ratios(&self, title: &str, baseline: &str) -> Option<Table> {
        let base = self.entrants.iter().find(|entrant| entrant.name == baseline)?;
        let median = |mean: &Option<Estimate>| mean.map(|mean| mean.median);
        let mut table =
            Table { header: self.header(format!("{title} ÷ baseline")), ..Table::default() };
        for &Entrant { name, ref means, .. } in &self.entrants {
            let ratios =
                means.iter().zip(&base.means).map(|(a, b)| text::ratio(median(a), median(b)));
            if ratios.clone().all(|ratio| ratio.is_empty()) {
                table.absent.push((name.into(), "it is in no column with the baseline".into()));
            } else {
                table.lines.push(Line::plain(name, ratios));
            }
        }
        Some(table)
    }
}
