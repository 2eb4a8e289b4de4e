//! The arguments that say what an outside program can handle.

use std::time::Duration;

#[derive(clap::Args)]
pub struct WordLimitArgs {
    /// Use only the letters from 0 to this; others are renumbered
    #[arg(long, value_name = "N")]
    max_letter: Option<u32>,
    /// Use only words of at most so many symbols
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Use only words of at most so many holes
    #[arg(long, value_name = "N")]
    max_holes: Option<usize>,
    /// Use only words of at most so many blocks of holes
    #[arg(long, value_name = "N")]
    max_blocks: Option<usize>,
    /// Use no holes: for a program that answers ordinary LCE queries
    #[arg(long, conflicts_with = "max_holes")]
    no_holes: bool,
}

impl WordLimitArgs {
    /// The greatest letter, and the most symbols, holes and blocks.
    pub fn values(&self) -> (u32, [usize; 3]) {
        let counts =
            [self.max_length, self.max_holes.or(self.no_holes.then_some(0)), self.max_blocks];
        (self.max_letter.unwrap_or(u32::MAX), counts.map(|most| most.unwrap_or(usize::MAX)))
    }
}

/// Parses a time.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("give a number of seconds over 0, such as 2.5")
}
