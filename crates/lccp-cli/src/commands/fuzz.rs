//! `lccp fuzz`.

use std::{ffi::OsString, fs, num::NonZero, path::PathBuf, time::Duration};

use anyhow::Context;
use lccp::text::Count;
use lccp_check::{problems, protocol};
use lccp_harness::Fuzzer;

use super::check::replay;
use crate::{
    common::{Outcome, ProblemArg, Progress, WordLimitArgs, catalog, note, seconds},
    files::{Files, OutputPath},
};

#[derive(clap::Args)]
pub struct Fuzz {
    /// The C or C++ files of one plug-in. They may include "lccp_plugin.h", which is supplied
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<PathBuf>,
    #[command(flatten)]
    problem: ProblemArg,
    /// How long to fuzz
    #[arg(long, value_name = "S", value_parser = seconds, default_value = "60")]
    seconds: Duration,
    /// A seed from 1 up, which makes the run repeatable. The run then starts without the corpus of
    /// earlier runs [default: a new seed for each run]
    #[arg(long, value_name = "S")]
    seed: Option<NonZero<u32>>,
    /// The options of the plug-in
    #[arg(long, value_name = "KEY=VALUE,…")]
    options: Option<String>,
    /// The folder for the compiled plug-in, the corpus and the log
    #[arg(long, value_name = "FOLDER", default_value = "lccp-fuzz")]
    folder: OutputPath,
    /// Write the shrunk failing case here, as protocol input [default: case.txt in the folder]
    #[arg(long, value_name = "FILE")]
    save: Option<OutputPath>,
    /// An option for libFuzzer, such as -runs=1000; it may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    libfuzzer: Vec<OsString>,
    /// Flags for clang, such as -I include -std=c++20 -lm. The variable CLANG names another clang
    #[arg(value_name = "COMPILER FLAGS", last = true)]
    flags: Vec<OsString>,
    #[command(
        flatten,
        next_help_heading = "Limits on the words, in addition to those that the plug-in declares"
    )]
    limits: WordLimitArgs,
}

impl Fuzz {
    pub fn run(self, files: &mut Files) -> anyhow::Result<Outcome> {
        let OutputPath(folder) = self.folder;
        for source in &self.sources {
            fs::metadata(source).with_context(|| format!("cannot read {}", source.display()))?;
        }
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
        let save =
            files.output(&self.save.unwrap_or_else(|| OutputPath(folder.join("case.txt"))))?;
        let mut fuzzer = match self.problem.problem {
            Some(problem) => Fuzzer::new(problem, self.sources),
            None => Fuzzer::of_declared_problem(self.sources),
        };
        (fuzzer.flags, fuzzer.options) = (self.flags, self.options.unwrap_or_default());
        (fuzzer.limits, fuzzer.time, fuzzer.folder) = (self.limits.limits()?, self.seconds, folder);
        fuzzer.seed = self.seed;
        fuzzer.fuzzer_options = self.libfuzzer;

        let progress = Progress::spinner("");
        let fuzzed = fuzzer.run(&catalog(), |step| progress.set_label(step))?;
        drop(progress);
        let problem = fuzzed.problem;
        if fuzzed.too_large > 0 {
            let count = fuzzed.too_large;
            note(format_args!(
                "large cases that ran out of time or memory, which is not a fault: {count}"
            ));
        }
        let (inputs, log) = (Count(fuzzed.inputs as usize), fuzzed.log.display());
        let text = match (&fuzzed.report, &fuzzed.unrepeated) {
            (Some(report), _) => {
                replay::save(&save, report)?;
                let named =
                    ["--problem", problem.name()].into_iter().filter(|_| problem != problems::LCCP);
                let arguments = named.chain(["--plugin", &fuzzed.plugin]).map(String::from);
                let mut stack =
                    String::from_iter(fuzzed.stack.iter().map(|own| format!("  | {own}\n")));
                if !stack.is_empty() {
                    stack.insert_str(
                        0,
                        "\n  Its stack when the fuzzer stopped it, before shrinking:\n",
                    );
                }
                let shown = report.findings().map(|finding| {
                    let replay = replay::command(finding, arguments.clone(), save.file());
                    format!("{finding}{stack}\n  Replay it:\n    {replay}\n\n")
                });
                format!("{}The fault was found after {inputs} inputs.", String::from_iter(shown))
            }
            (None, Some(case)) => {
                save.write_with(|to| {
                    Ok(protocol::write_saved(to, problem, std::slice::from_ref(case))?)
                })?;
                format!(
                    "The plug-in failed after {inputs} inputs, but a replay passed, so its answers vary between \
                     runs. The case is saved unshrunk."
                )
            }
            (None, None) => format!("No fault was found in {inputs} inputs."),
        };
        files.console().write(format!("{text} The log is in {log}.\n"))?;
        let has_failed = fuzzed.report.is_some() || fuzzed.unrepeated.is_some();
        Ok(if has_failed { Outcome::Disagreement } else { Outcome::Done })
    }
}
