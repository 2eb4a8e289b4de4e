//! What differs between two runs by more than the noise.

use std::mem::discriminant;

use super::{
    tables::{Line, Table},
    text::{self, Scale},
};
use crate::results::{Estimate, Measured, Mode, Results, Row};

/// Sizes repeat well. A peak moves by a few pages, and by a huge page at each end of an array.
const SIZE_MARGIN: f64 = 1.05;
const PEAK_NOISE_BYTES: u64 = 4 << 20;
/// A few page faults, which is all that some builds take.
const BUILD_NOISE_NS: f64 = 5e4;

pub(super) struct Changes {
    /// What was compared, and what could not be.
    pub remarks: Vec<String>,
    pub table: Table,
}

pub(super) fn between(before: &Results, after: &Results) -> Changes {
    let mut found = Found::default();
    let mut apart = Vec::new();
    for new in &after.workloads {
        let Some(old) = before.workloads.iter().find(|old| old.name == new.name) else { continue };
        if !is_same_task(old, new) {
            apart.push(new.name.as_str());
            continue;
        }
        let drift = drift(old, new);
        for row in &new.rows {
            if let Some(earlier) = old.rows.iter().find(|earlier| earlier.label() == row.label()) {
                found.compare(new, earlier, row, drift);
            }
        }
    }
    let mut remarks = vec![format!(
        "{} of the {} figures in both runs changed by more than the noise.",
        found.lines.len(),
        found.compared
    )];
    let (old, new) = (&before.machine, &after.machine);
    if (&old.cpu, old.cores, &old.cpu_features) != (&new.cpu, new.cores, &new.cpu_features) {
        remarks.push("The runs were made on different machines.".into());
    }
    let conditions = |run: &Results| (run.settings.threads, run.settings.quick, run.debug_build);
    if conditions(before) != conditions(after) {
        remarks
            .push("The runs differ in --threads, in --quick or in how lccp was compiled.".into());
    }
    if !apart.is_empty() {
        remarks.push(format!(
            "These workloads are not compared, because their words differ: {}.",
            apart.join(", ")
        ));
    }
    found.lines.sort_by(|a, b| b.0.total_cmp(&a.0));
    let header = ["changed", "workload", "figure", "before", "after", "after ÷ before"];
    let lines = found.lines.into_iter().map(|(_, line)| line).collect();
    Changes {
        remarks,
        table: Table { header: header.map(String::from).into(), lines, absent: Vec::new() },
    }
}

fn is_same_task(old: &Measured, new: &Measured) -> bool {
    let counts = |w: &Measured| (w.seed, w.length, w.holes, w.hole_blocks, w.records);
    let is_same_input =
        (&old.problem, &old.source, &old.counts) == (&new.problem, &new.source, &new.counts);
    is_same_input && counts(old) == counts(new)
}

/// The greatest factor by which a time of the floor or of the bare sort has moved. Their work is
/// the same in every run, so that is the machine's doing, and any other row may have moved as far.
fn drift(old: &Measured, new: &Measured) -> f64 {
    let mut times = Vec::new();
    for row in new.rows.iter().filter(|row| !row.role.competes()) {
        let Some(earlier) = old.rows.iter().find(|old| old.role == row.role) else { continue };
        times.push(earlier.build().zip(row.build()));
        for set in new.sets.iter().map(|set| &set.name) {
            times.extend(Mode::ALL.map(|mode| earlier.query(set, mode).zip(row.query(set, mode))));
        }
    }
    let ratios = times.into_iter().flatten().map(|(before, after)| after.median / before.median);
    ratios.fold(1.0, |most, ratio| ratio.max(1.0 / ratio).max(most))
}

#[derive(Default)]
struct Found {
    compared: usize,
    /// Each with the factor of its change, at least 1.
    lines: Vec<(f64, Line)>,
}

impl Found {
    fn compare(&mut self, workload: &Measured, old: &Row, new: &Row, drift: f64) {
        let mut note = |figure: String, change: Option<Change>| {
            self.compared += 1;
            if let Some(Change { unit, before, after, factor, ratio, verdict }) = change {
                let figure = if unit.is_empty() { figure } else { format!("{figure}, {unit}") };
                let line =
                    Line::plain(&new.name, [workload.name.clone(), figure, before, after, ratio]);
                self.lines.push((factor, Line { note: verdict.into(), ..line }));
            }
        };
        if discriminant(&old.status) != discriminant(&new.status) {
            let [before, after] =
                [old, new].map(|row| text::shortened(&row.status.to_string(), 60));
            let change = Change { before, after, factor: f64::INFINITY, ..Change::default() };
            return note("status".into(), Some(change));
        }
        if let Some((before, after)) = old.build().zip(new.build()) {
            let matters = (before.median - after.median).abs() > BUILD_NOISE_NS;
            note("build".into(), Change::of_time(before, after, drift).filter(|_| matters));
        }
        let (was, is) = (&old.figures, &new.figures);
        for (figure, sizes, noise) in [
            ("index", was.index_bytes.zip(is.index_bytes), 0),
            ("peak", was.peak_bytes.zip(is.peak_bytes), PEAK_NOISE_BYTES),
        ] {
            if let Some((before, after)) = sizes {
                note(figure.into(), Change::of_size(before, after, noise));
            }
        }
        for (set, mode) in workload.sets.iter().flat_map(|set| Mode::ALL.map(|m| (&set.name, m))) {
            if let Some((before, after)) = old.query(set, mode).zip(new.query(set, mode)) {
                note(format!("{set}, {}", mode.name()), Change::of_time(before, after, drift));
            }
        }
    }
}

#[derive(Default)]
struct Change {
    unit: &'static str,
    before: String,
    after: String,
    factor: f64,
    ratio: String,
    verdict: &'static str,
}

impl Change {
    fn of_time(before: Estimate, after: Estimate, drift: f64) -> Option<Self> {
        let differ = before.scaled(drift).clearly_below(&after)
            || after.scaled(drift).clearly_below(&before);
        let values = [before.median, after.median];
        differ.then(|| Self::new(values, Scale::of_times(values.into_iter()), ["faster", "slower"]))
    }

    fn of_size(before: u64, after: u64, noise: u64) -> Option<Self> {
        let values = [before, after].map(|bytes| bytes.max(1) as f64);
        let change = Self::new(values, Scale::of_sizes(values.into_iter()), ["smaller", "larger"]);
        (change.factor > SIZE_MARGIN && before.abs_diff(after) > noise).then_some(change)
    }

    fn new([old, new]: [f64; 2], scale: Scale, words: [&'static str; 2]) -> Self {
        Self {
            unit: scale.name,
            before: scale.number(old),
            after: scale.number(new),
            factor: old.max(new) / old.min(new),
            ratio: text::ratio(Some(new), Some(old)),
            verdict: words[usize::from(new > old)],
        }
    }
}
