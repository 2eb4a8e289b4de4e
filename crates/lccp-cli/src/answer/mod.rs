//! Commands that read a word and answer queries on it.

mod backends;
mod query;
mod solve;
mod stats;
mod table;

use crate::{common::Outcome, files::Files};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the length of the longest compatible prefix for pairs of positions
    Query(query::Query),
    /// Print a word's counts, how it was read, and what each backend would need
    Stats(stats::Stats),
    /// Print the paper's table: a row of answers for each transit position
    Table(table::Table),
    /// List the backends, with their bounds and options
    Backends(backends::Backends),
    /// Answer cases in the protocol for outside programs
    Solve(solve::Solve),
}

impl Command {
    pub fn run(self, files: &mut Files) -> anyhow::Result<Outcome> {
        match self {
            Self::Query(command) => command.run(files),
            Self::Stats(command) => command.run(),
            Self::Table(command) => command.run(),
            Self::Backends(command) => command.run(),
            Self::Solve(command) => command.run(),
        }?;
        Ok(Outcome::Done)
    }
}
