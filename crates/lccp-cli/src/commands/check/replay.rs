//! Storing failing cases, and the command that replays one.

use std::{
    env,
    io::{self, Write},
    path::{Path, PathBuf},
};

use lccp_check::{Case, Finding, Report, Verdict, protocol};
use lccp_harness::external::Program;

use crate::files::Output;

fn first_failure(report: &Report) -> Option<&Verdict> {
    report.verdicts().iter().find(|verdict| verdict.finding().is_some())
}

/// One input has one layout, which is that of the first finding.
fn is_saved(report: &Report, verdict: &Verdict) -> bool {
    first_failure(report)
        .is_some_and(|first| first.problem().general() == verdict.problem().general())
}

/// Whether the saved file shows the finding of `verdict`. A fault that needs earlier cases may not show
/// after those of another finding.
pub fn replays_from_file(report: &Report, verdict: &Verdict) -> bool {
    let own = verdict.finding().map_or(&[][..], Finding::cases);
    is_saved(report, verdict)
        && (own.len() == 1 || report.findings().next().is_some_and(|first| first.cases() == own))
}

/// Writes the cases of the findings as one input. With no finding, the file stays as it is.
pub fn save(output: &Output, report: &Report) -> anyhow::Result<()> {
    let Some(first) = first_failure(report) else { return Ok(()) };
    let (mut inputs, mut text) = (Vec::<&[Case]>::new(), Vec::new());
    for finding in
        report.verdicts().iter().filter(|own| is_saved(report, own)).filter_map(Verdict::finding)
    {
        if !inputs.contains(&finding.cases()) {
            inputs.push(finding.cases());
        }
    }
    protocol::write_saved(&mut text, first.problem(), &inputs.concat())?;
    output.write(text)
}

/// A shell command that shows `finding` again. Unless it is `saved`, a short input is part of the
/// command, and a long one goes to a temporary file.
pub fn command(
    finding: &Finding,
    arguments: impl Iterator<Item = String>,
    saved: Option<&Path>,
) -> String {
    const MOST_INLINE_BYTES: usize = 200;
    let check = arguments.fold(Program::new("lccp").arg("check"), Program::arg).arg("--replay");
    // The runtime of a plug-in's sanitizer comes from this compiler.
    let clang = env::var_os("CLANG").map(|clang| format!("CLANG={} ", Program::new(clang)));
    let clang = clang.unwrap_or_default();
    let input = finding.to_protocol();
    let file = match saved {
        Some(path) => Some(path.into()),
        None if input.len() > MOST_INLINE_BYTES => keep(&input).ok(),
        None => None,
    };
    match file {
        Some(path) => format!("{clang}{}", check.arg(path)),
        None => {
            // The command names the problem, so the input need not.
            let numbers = input.split_whitespace().take_while(|word| !word.starts_with("lccp"));
            format!("echo {} | {clang}{check} -", Vec::from_iter(numbers).join(" "))
        }
    }
}

fn keep(input: &str) -> io::Result<PathBuf> {
    let mut file = tempfile::Builder::new().prefix("lccp-case-").suffix(".txt").tempfile()?;
    file.write_all(input.as_bytes())?;
    Ok(file.keep()?.1)
}
