//! The `lccp` command: arguments and printing. The work is done in the library crates.

mod answer;
mod apply;
mod common;
mod files;
mod judge;
mod manual;
mod measure;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::{common::Outcome, files::Files};

/// Longest common extension (LCE) with wildcards: compatible prefix queries on partial words
#[derive(Parser)]
#[command(name = "lccp", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Answer(answer::Command),
    #[command(flatten)]
    Apply(apply::Command),
    #[command(flatten)]
    Judge(judge::Command),
    #[command(flatten)]
    Measure(measure::Command),
    #[command(flatten)]
    Manual(manual::Command),
}

fn main() -> ExitCode {
    common::exit_code(run())
}

fn run() -> anyhow::Result<Outcome> {
    let arguments = Cli::command().get_matches();
    let Cli { command } = Cli::from_arg_matches(&arguments).unwrap_or_else(|error| error.exit());
    let files = &mut Files::of(arguments.subcommand().map_or(&arguments, |(_, own)| own))?;
    match command {
        Command::Answer(command) => command.run(files),
        Command::Apply(command) => command.run(),
        Command::Judge(command) => command.run(files),
        Command::Measure(command) => command.run(files),
        Command::Manual(command) => command.run(Cli::command()),
    }
}
