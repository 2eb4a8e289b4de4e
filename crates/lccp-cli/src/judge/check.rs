//! `lccp check`.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, bail};
use lccp::{Budget, Entry, Registry, Symbol, memory};
use lccp_check::{Judge, Report, Subject};
use lccp_harness::external::Program;

use super::replay;
use crate::{
    common::{Outcome, Progress, WordArgs, WordLimitArgs, note, seconds},
    files::{Files, Output, OutputPath},
};

const DEFAULT_TIME: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
pub struct Check {
    /// A backend to check [default, if nothing is named: all backends and oracles]
    #[arg(long, value_name = "NAME[:KEY=VALUE,…]")]
    backend: Vec<String>,
    /// An oracle to check
    #[arg(long, value_name = "NAME[:KEY=VALUE,…]")]
    oracle: Vec<String>,
    /// A program to check, over the protocol. It is split as a shell would, and run without one
    #[arg(long, value_name = "COMMAND")]
    external: Vec<String>,
    /// How long to check [default: 10]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<Duration>,
    /// Check the first so many cases, however long that takes
    #[arg(long, value_name = "N", conflicts_with = "seconds", value_parser = at_least_one)]
    cases: Option<usize>,
    /// The same seed gives the same cases
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Write the shrunk failing case here, as protocol input; - is standard output
    #[arg(long, value_name = "FILE")]
    save: Option<OutputPath>,
    /// Check just the cases of this protocol input; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["file", "word", "seconds", "cases"])]
    replay: Option<PathBuf>,
    #[command(flatten, next_help_heading = "What the program can handle")]
    limits: LimitArgs,
    #[command(flatten, next_help_heading = "A word to check on, in place of generated ones")]
    word: WordArgs,
}

#[derive(clap::Args)]
struct LimitArgs {
    #[command(flatten)]
    words: WordLimitArgs,
    /// The seconds that one run of a program may take [default: 5]
    #[arg(long, value_name = "S", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The memory for one case, such as 512M [default: on generated words 1G for a program and 256M
    /// for a backend; else a share of what is available]
    #[arg(long, value_name = "SIZE")]
    memory: Option<Budget>,
}

fn at_least_one(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("give a whole number from 1 up")
}

impl LimitArgs {
    fn apply(&self, judge: Judge) -> Judge {
        let (letter, [len, holes, blocks]) = self.words.values();
        let judge = judge.with_max_letter(letter).with_max_len(len);
        let judge = judge.with_max_holes(holes).with_max_blocks(blocks);
        let judge = self.timeout.into_iter().fold(judge, Judge::with_timeout);
        self.memory.into_iter().fold(judge, Judge::with_memory)
    }

    /// The given limits that can decide whether a case fails.
    fn for_replay(&self) -> Vec<String> {
        let timeout = self.timeout.map(|time| format!("--timeout={}", time.as_secs_f64()));
        let memory = self.memory.map(|memory| format!("--memory={}", memory.bytes()));
        timeout.into_iter().chain(memory).collect()
    }
}

impl Check {
    pub fn run(mut self, files: &mut Files) -> anyhow::Result<Outcome> {
        let registry = Registry::builtin();
        let is_all = self.backend.is_empty() && self.oracle.is_empty() && self.external.is_empty();
        if is_all {
            self.backend.extend(registry.backends().iter().flat_map(Entry::specs));
            self.oracle.extend(registry.oracles().iter().flat_map(Entry::specs));
        }
        let backends = each(&self.backend, |spec| registry.backend(spec))?;
        let oracles = each(&self.oracle, |spec| registry.oracle(spec))?;
        let programs = each(&self.external, Program::parse)?;
        self.external.iter().try_for_each(|command| files.program(command))?;
        let save = self.save.as_ref().map(|path| files.output(path)).transpose()?;

        let mut subjects: Vec<Subject<'_>> = Vec::new();
        subjects.extend(backends.iter().map(|builder| Subject::index_builder(&**builder)));
        subjects.extend(oracles.iter().map(|builder| {
            Subject::oracle_builder(&**builder).with_name(format!("oracle {}", builder.name()))
        }));
        subjects.extend(programs.iter().map(Program::subject));
        let report = self.judge(&subjects)?;

        let text = self.describe(&report, save.as_ref().and_then(Output::file));
        let printed = files.console().write(text);
        save.map_or(Ok(()), |output| replay::save(&output, &report)).and(printed)?;
        if report.findings().next().is_some() {
            return Ok(Outcome::Disagreement);
        }
        let mut unchecked =
            report.verdicts().iter().filter(|verdict| verdict.coverage().cases() == 0);
        if (!is_all || unchecked.clone().count() == subjects.len())
            && let Some(verdict) = unchecked.next()
        {
            let remedy = "give it a smaller case, or raise --timeout, --memory or --seconds";
            bail!("{} was checked on no case; {remedy}", verdict.name());
        }
        if report.verdicts().iter().any(|verdict| !verdict.coverage().finished_fixed_part()) {
            let option = if self.cases.is_some() { "--cases" } else { "--seconds" };
            note(format_args!("the check was cut short; raise {option} to cover the rest"));
        }
        Ok(Outcome::Done)
    }

    fn judge(&self, subjects: &[Subject<'_>]) -> anyhow::Result<Report> {
        let judge = self.limits.apply(Judge::new().with_seed(self.seed));
        let cases = self.replay.as_deref().map(replay::read).transpose()?;
        let symbols = self.word.is_given().then(|| self.symbols()).transpose()?;
        let time = self.seconds.unwrap_or(DEFAULT_TIME);
        let (judge, label) = match self.cases.or(cases.as_ref().map(Vec::len)) {
            Some(count) => (judge.with_cases(count), format!("checking {count} cases")),
            None => (judge.with_time(time), format!("checking for about {time:?}")),
        };
        let _progress = Progress::spinner(&label);
        Ok(match (cases, symbols) {
            (Some(cases), _) => judge.replay(&cases, subjects),
            (None, Some(symbols)) => judge.check_word(symbols, subjects),
            (None, None) => judge.check(subjects),
        }?)
    }

    fn symbols(&self) -> anyhow::Result<Vec<Symbol>> {
        let document = self.word.read()?;
        let word = document.word();
        // Prefixes of the word are checked too, and each is indexed from a copy.
        let needed = word.len() as u64 * (size_of::<Symbol>() as u64 + 4);
        Budget::default().admit(needed).context("the word is too long to check on")?;
        let mut symbols = memory::with_capacity(word.len())?;
        symbols.extend(word.symbols());
        Ok(symbols)
    }

    fn describe(&self, report: &Report, saved: Option<&Path>) -> String {
        let kinds = [
            ("--backend", &self.backend),
            ("--oracle", &self.oracle),
            ("--external", &self.external),
        ];
        let options =
            kinds.iter().flat_map(|(flag, names)| names.iter().map(move |name| [*flag, name]));
        let mut text = String::new();
        for (verdict, option) in report.verdicts().iter().zip(options) {
            if let Some(finding) = verdict.finding() {
                let arguments =
                    option.map(String::from).into_iter().chain(self.limits.for_replay());
                let command = replay::command(finding, arguments, saved);
                text += &format!("{finding}\n  Replay it:\n    {command}\n\n");
            }
        }
        text + &report.to_string()
    }
}

fn each<T, E>(names: &[String], make: impl Fn(&str) -> Result<T, E>) -> Result<Vec<T>, E> {
    names.iter().map(|name| make(name)).collect()
}
