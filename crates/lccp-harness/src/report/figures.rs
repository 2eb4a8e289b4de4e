//! Which plots a report has.

use super::{
    plot::{Figure, Series, Styles, Unit},
    text,
};
use crate::results::{Axis, Estimate, Measured, Mode, Row, Sweep, log_slope};

/// A plot, as a complete SVG document.
#[derive(Clone, Debug)]
pub struct Plot {
    name: String,
    svg: String,
}

impl Plot {
    /// A name for its file, with no ending: only letters, digits, `-`, `_` and `.`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The SVG.
    pub fn svg(&self) -> &str {
        &self.svg
    }
}

/// A workload, or those of a sweep, and its plots.
pub(super) struct Section<'a> {
    pub name: &'a str,
    pub workloads: &'a [&'a Measured],
    pub plots: Vec<Plot>,
}

pub(super) fn sections<'a>(workloads: &'a [&'a Measured]) -> Vec<Section<'a>> {
    let styles = Styles::new(workloads);
    let mut taken: Vec<String> = Vec::new();
    let section = |workloads: &'a [&'a Measured]| {
        let first = workloads[0];
        let (name, figures) = match first.sweep.as_ref().filter(|_| workloads.len() > 1) {
            Some(sweep) => (&sweep.name, growth(sweep, workloads, &styles)),
            None => (&first.name, of_one_word(first, &styles)),
        };
        let is_safe = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        let stem: String =
            name.chars().take(100).map(|c| if is_safe(c) { c } else { '-' }).collect();
        let mut stem = stem.trim_start_matches(['.', '-']).to_owned();
        if stem.is_empty() || taken.contains(&stem.to_lowercase()) {
            stem += &format!("_{}", taken.len());
        }
        taken.push(stem.to_lowercase());
        let plot = |(kind, figure): (&str, Figure)| {
            Some(Plot { name: format!("{stem}.{kind}"), svg: figure.svg()? })
        };
        Section { name, workloads, plots: figures.into_iter().filter_map(plot).collect() }
    };
    workloads.chunk_by(|a, b| a.sweep.is_some() && a.sweep == b.sweep).map(section).collect()
}

fn series(row: &Row, styles: &Styles, points: Vec<(f64, Estimate)>) -> Series {
    let outside = if row.figures.timed_outside { " (from outside)" } else { "" };
    let style = styles.of(&row.name, row.role);
    Series { name: format!("{}{outside}", row.name), remarks: Default::default(), style, points }
}

fn of_one_word(workload: &Measured, styles: &Styles) -> Vec<(&'static str, Figure)> {
    let counts =
        format!("n = {}, μ = {}", text::count(workload.length), text::count(workload.hole_blocks));
    let by_answer = |mode: Mode| {
        let line = |row: &Row| {
            let buckets = workload.sets.iter().filter(|set| set.bucket.is_some());
            let points =
                buckets.filter_map(|set| Some((set.mean_answer, row.query(&set.name, mode)?)));
            series(row, styles, points.collect())
        };
        let figure = Figure {
            title: workload.name.clone(),
            subtitle: format!("{} queries; {counts}", mode.name()),
            x: ("answer length", Unit::Count),
            y: ("time of a query", Unit::Nanoseconds),
            series: workload.rows.iter().map(line).collect(),
            front: Vec::new(),
        };
        (mode.name(), figure)
    };
    let mut figures = Vec::from(Mode::ALL.map(by_answer));
    figures.push(("pareto", pareto(workload, styles)));
    figures
}

/// The word's own bytes count, so that a backend with no index has a place on the axis.
fn pareto(workload: &Measured, styles: &Styles) -> Figure {
    let has_size = |row: &&Row| row.role.competes() && row.figures.index_bytes.is_some();
    let rows: Vec<&Row> = workload.rows.iter().filter(has_size).collect();
    let mut shared: Vec<&str> = workload.sets.iter().map(|set| set.name.as_str()).collect();
    shared.retain(|set| rows.iter().all(|row| row.query(set, Mode::Independent).is_some()));
    let cell_bytes = lccp::Shape::new(0, 0, 0, workload.alphabet_size as usize).cell_bytes();
    let point = |row: &Row| {
        let times: Vec<_> =
            shared.iter().filter_map(|set| row.query(set, Mode::Independent)).collect();
        let bytes = cell_bytes as f64 + row.figures.index_bytes? as f64 / workload.length as f64;
        Some((bytes, Estimate::geometric_mean(&times)?))
    };
    let points = rows.iter().filter_map(|row| point(row));
    Figure {
        title: workload.name.clone(),
        subtitle: format!("independent queries; geometric mean of {} sets", shared.len()),
        x: ("bytes per symbol, word and index", Unit::Count),
        y: ("time of a query", Unit::Nanoseconds),
        series: rows.iter().map(|row| series(row, styles, Vec::from_iter(point(row)))).collect(),
        front: front(points.map(|(bytes, time)| (bytes, time.median)).collect()),
    }
}

/// The points that no other beats in both coordinates, by rising first coordinate.
fn front(mut points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    points.dedup_by(|next, kept| next.1 >= kept.1);
    points
}

fn growth(sweep: &Sweep, workloads: &[&Measured], styles: &Styles) -> Vec<(&'static str, Figure)> {
    let first = workloads[0];
    let (n, blocks) = (text::count(first.length), text::count(first.hole_blocks));
    let (axis, fixed, value): (_, _, fn(&Measured) -> u64) = match sweep.over {
        Axis::Length => ("length n", format!("μ = {blocks}"), |w| w.length),
        Axis::Blocks => ("blocks of holes μ", format!("n = {n}"), |w| w.hole_blocks),
        Axis::BlockLength => ("holes h", format!("n = {n}, μ = {blocks}"), |w| w.holes),
        Axis::Alphabet => ("letters", format!("n = {n}, μ = {blocks}"), |w| w.alphabet_size),
    };
    let figure =
        |what: &str, y, claim: fn(&Row) -> &str, read: &dyn Fn(&Row) -> Option<Estimate>| {
            let line = |row: &Row| {
                let point = |workload: &&Measured| {
                    let same = workload.rows.iter().find(|other| other.label() == row.label())?;
                    Some((value(workload) as f64, read(same)?)).filter(|(x, _)| *x > 0.0)
                };
                let mut line = series(row, styles, workloads.iter().filter_map(point).collect());
                let medians: Vec<_> = line.points.iter().map(|(x, y)| (*x, y.median)).collect();
                let slope = log_slope(&medians).map(|slope| format!("slope {slope:.2}"));
                let slope = slope.unwrap_or_default().replace("-0.00", "0.00").replace('-', "−");
                line.remarks = [slope, claim(row).into()];
                line
            };
            Figure {
                title: sweep.name.clone(),
                subtitle: format!("{what}; {fixed}"),
                x: (axis, Unit::Count),
                y,
                series: first.rows.iter().map(line).collect(),
                front: Vec::new(),
            }
        };
    // An index of next to nothing, built in a microsecond, would only squeeze the other lines.
    let is_plotted = |row: &Row| row.figures.index_bytes.is_none_or(|bytes| bytes >= 1000);
    let size = |row: &Row| {
        let bytes = row.figures.index_bytes.filter(|_| is_plotted(row))? as f64;
        Some(Estimate { median: bytes, low: bytes, high: bytes, lone: false })
    };
    let build = |row: &Row| row.build().filter(|_| is_plotted(row));
    let set = first.sets.first().map_or("", |set| &set.name);
    let query = |row: &Row| row.query(set, Mode::Independent);
    let (space, time) = (Unit::Bytes, Unit::Nanoseconds);
    vec![
        ("build", figure("build time", ("time of the build", time), |r| &r.claimed_space, &build)),
        ("memory", figure("memory", ("size of the index", space), |r| &r.claimed_space, &size)),
        (
            "query",
            figure(
                &format!("{set} queries"),
                ("time of a query", time),
                |r| &r.claimed_query,
                &query,
            ),
        ),
    ]
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_front_keeps_only_what_nothing_beats() {
        let points = vec![(9.0, 2.0), (1.0, 50.0), (1.0, 9.0), (4.0, 9.5), (20.0, 2.0), (3.0, 4.0)];
        assert_eq!(super::front(points), [(1.0, 9.0), (3.0, 4.0), (9.0, 2.0)]);
    }
}
