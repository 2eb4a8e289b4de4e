//! The results for a spreadsheet.

use crate::results::{Estimate, Measured, Mode, Results, Row, SetInfo};

const HEADER: &str = "workload,problem,length,holes,hole_blocks,alphabet_size,records,budget_bytes,\
    name,role,status,detail,timed_outside,build_ns,build_ns_low,build_ns_high,\
    index_bytes,peak_bytes,estimate_bytes,process_peak_bytes,queries,pairs,mean_answer,\
    independent_ns,independent_ns_low,independent_ns_high,chained_ns,chained_ns_low,\
    chained_ns_high,parallel_ns,parallel_ns_low,parallel_ns_high";

/// These follow if there is a baseline.
const RATIOS: &str =
    "baseline,build_ratio,index_ratio,peak_ratio,independent_ratio,chained_ratio,parallel_ratio";

/// The results as CSV: a line for each workload, row and set of queries.
pub fn csv(results: &Results) -> String {
    let has_baseline = results.workloads.iter().any(|workload| workload.baseline.is_some());
    let header = HEADER.split(',').chain(RATIOS.split(',').filter(|_| has_baseline));
    let mut lines = vec![header.map(String::from).collect()];
    for workload in &results.workloads {
        for row in &workload.rows {
            if row.figures.queries.is_empty() {
                lines.push(line(workload, row, None));
            } else {
                lines.extend(workload.sets.iter().map(|set| line(workload, row, Some(set))));
            }
        }
    }
    let mut writer = csv::Writer::from_writer(Vec::new());
    for line in lines {
        writer.write_record(line).expect("every line has every column");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("memory takes it all")).into_owned()
}

fn line(workload: &Measured, row: &Row, set: Option<&SetInfo>) -> Vec<String> {
    let blank_or = |number: Option<u64>| number.map_or(String::new(), |number| number.to_string());
    let Measured { length, holes, hole_blocks, alphabet_size, records, budget_bytes, .. } =
        workload;
    let (figures, status) = (&row.figures, serde_json::json!(row.status));
    let json_name = |value: &serde_json::Value| value.as_str().unwrap_or_default().to_owned();

    let mut fields = vec![as_text(&workload.name), as_text(&workload.problem)];
    fields.extend(
        [length, holes, hole_blocks, alphabet_size, records, budget_bytes].map(u64::to_string),
    );
    fields.extend([
        as_text(&row.name),
        json_name(&serde_json::json!(row.role)),
        json_name(&status["kind"]),
        as_text(&row.plan.clone().unwrap_or_else(|| row.status.to_string())),
        figures.timed_outside.to_string(),
    ]);
    fields.extend(three(row.build()));
    let (index, peak) = (figures.index_bytes, figures.peak_bytes);
    fields.extend([index, peak, row.estimate_bytes, figures.process_peak_bytes].map(blank_or));
    fields.extend(set.map_or_else(Default::default, |set| {
        [as_text(&set.name), set.pairs.to_string(), format!("{:.2}", set.mean_answer)]
    }));
    for mode in Mode::ALL {
        fields.extend(three(set.and_then(|set| row.query(&set.name, mode))));
    }
    if let Some(name) = &workload.baseline {
        let figures = |row: &Row| {
            let sizes =
                [row.figures.index_bytes, row.figures.peak_bytes].map(|bytes| Some(bytes? as f64));
            let times = Mode::ALL.map(|mode| Some(row.query(&set?.name, mode)?.median));
            [row.build().map(|time| time.median)].into_iter().chain(sizes).chain(times).collect()
        };
        let (own, base): (Vec<_>, Vec<_>) =
            (figures(row), workload.baseline_row().map_or(vec![None; 6], figures));
        let ratios = own
            .into_iter()
            .zip(base)
            .map(|(own, base)| Some(own? / base.filter(|&base| base > 0.0)?));
        fields.push(as_text(name));
        fields
            .extend(ratios.map(|ratio| ratio.map_or(String::new(), |ratio| format!("{ratio:.6}"))));
    }
    fields
}

fn three(time: Option<Estimate>) -> [String; 3] {
    time.map_or_else(Default::default, |t| [t.median, t.low, t.high].map(|ns| format!("{ns:.3}")))
}

/// A spreadsheet runs a field that starts like a formula, quoted or not; an apostrophe stops it.
fn as_text(name: &str) -> String {
    let name = super::text::printable(name).into_owned();
    if name.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name }
}
