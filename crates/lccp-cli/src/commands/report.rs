//! `lccp report`.

use std::{
    io::Read,
    path::{Path, PathBuf},
};

use anyhow::{Context, ensure};
use lccp::io::FileKind;
use lccp_harness::{bench::Results, report};

use crate::{
    common::{Outcome, open},
    files::{Files, OutputPath},
};

/// A full run writes a few megabytes.
const MOST_BYTES: u64 = 256 << 20;

#[derive(clap::Args)]
pub struct Args {
    /// Files from `lccp bench --json`, oldest first. Each file is compared with the file before it
    #[arg(value_name = "RESULTS.json", required = true)]
    results: Vec<PathBuf>,
    /// Write an HTML report with plots. For every output, - is standard output
    #[arg(long, value_name = "FILE")]
    html: Option<OutputPath>,
    /// Write the last results as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<OutputPath>,
    /// Write each plot as a file in this folder
    #[arg(long, value_name = "FOLDER")]
    svg: Option<OutputPath>,
    /// Write each table and plot as a LaTeX file in this folder, and report.tex with them all
    #[arg(long, value_name = "FOLDER")]
    latex: Option<OutputPath>,
    /// Show only this implementation. Repeat the option to choose several, in that order
    #[arg(long, value_name = "NAME")]
    series: Vec<String>,
    /// Show an implementation under another name
    #[arg(long, value_name = "NAME=LABEL")]
    label: Vec<String>,
    /// Give every ratio against this implementation
    #[arg(long, value_name = "NAME")]
    baseline: Option<String>,
}

impl Args {
    pub fn run(self, files: &mut Files) -> anyhow::Result<Outcome> {
        let mut output = |path: &Option<OutputPath>| {
            path.as_ref().map(|p| files.output_of(FileKind::Report, p)).transpose()
        };
        let (html, csv) = (output(&self.html)?, output(&self.csv)?);
        let mut runs =
            self.results.iter().map(|path| read(path)).collect::<anyhow::Result<Vec<_>>>()?;
        report::choose(&mut runs, &self.series, &self.label)?;
        self.baseline.iter().try_for_each(|name| report::set_baseline(&mut runs, name))?;
        let runs: Vec<&Results> = runs.iter().collect();
        let last = runs[runs.len() - 1];
        if let Some(folder) = &self.svg {
            let plots = report::plots(&runs).into_iter();
            let plots = plots.map(|plot| (format!("{}.svg", plot.name), plot.svg));
            write_all(files, folder, plots.collect())?;
        }
        if let Some(folder) = &self.latex {
            write_all(files, folder, report::latex(&runs))?;
        }
        html.map_or(Ok(()), |output| output.write(report::html(&runs)))?;
        csv.map_or(Ok(()), |output| output.write(report::csv(last)))?;
        let mut text: String =
            runs.windows(2).map(|pair| report::changes(pair[0], pair[1])).collect();
        if runs.len() == 1
            && [self.html, self.csv, self.svg, self.latex].iter().all(Option::is_none)
        {
            text = report::table(last, ..) + &report::summary(last);
        }
        files.console().write(text)?;
        Ok(Outcome::Done)
    }
}

/// Writes each text under its name. On standard output, each ends in a line end.
fn write_all(
    files: &mut Files,
    folder: &OutputPath,
    all: Vec<(String, String)>,
) -> anyhow::Result<()> {
    let outputs = files.outputs_in(folder, all.iter().map(|(name, _)| name.clone()))?;
    all.iter().zip(outputs.iter().cycle()).try_for_each(|((_, text), output)| {
        output.write([text.as_str(), if output.file().is_some() { "" } else { "\n" }].concat())
    })
}

fn read(path: &Path) -> anyhow::Result<Results> {
    let input = open(path)?.into_text()?;
    let parse = || {
        let mut bytes = Vec::new();
        input.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= MOST_BYTES, "a result file holds at most 256 MiB");
        Ok(Results::from_json(&String::from_utf8_lossy(&bytes))?)
    };
    parse().with_context(|| path.display().to_string())
}
