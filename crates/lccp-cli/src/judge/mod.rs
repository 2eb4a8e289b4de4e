//! Commands that generate words and cross-check implementations.

mod check;
mod generate;
mod replay;

use crate::{common::Outcome, files::Files};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print a seeded word of one of the families that `check` and `bench` use
    Generate(generate::Generate),
    /// Check backends or outside programs against the definition, and shrink what they get wrong
    Check(Box<check::Check>),
}

impl Command {
    pub fn run(self, files: &mut Files) -> anyhow::Result<Outcome> {
        match self {
            Self::Generate(command) => command.run().map(|()| Outcome::Done),
            Self::Check(command) => command.run(files),
        }
    }
}
