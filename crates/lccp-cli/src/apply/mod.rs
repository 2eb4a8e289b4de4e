//! Commands that put an index to work.

mod bed;
mod overlaps;
mod search;

use self::overlaps::Overlaps;
use crate::common::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find patterns, with holes on both sides, and print the hits as BED
    Search(search::Search),
    /// Print lccp(0, i) for each position i
    PrefixTable(Overlaps),
    /// Print each p such that all symbols p apart are compatible
    Periods {
        /// Only the strong periods: all symbols any multiple of p apart are compatible
        #[arg(long)]
        strong: bool,
        #[command(flatten)]
        overlaps: Overlaps,
    },
    /// Print each length at which a proper prefix is compatible with the suffix
    Borders(Overlaps),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Outcome> {
        match self {
            Self::Search(search) => search.run(),
            Self::PrefixTable(overlaps) => overlaps.run(|engine, word| engine.prefix_table(word)),
            Self::Periods { strong: false, overlaps } => {
                overlaps.run(|engine, word| engine.weak_periods(word))
            }
            Self::Periods { strong: true, overlaps } => {
                overlaps.run(|engine, word| engine.strong_periods(word))
            }
            Self::Borders(overlaps) => overlaps.run(|engine, word| engine.borders(word)),
        }?;
        Ok(Outcome::Done)
    }
}
