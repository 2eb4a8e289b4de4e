//! The arguments that say what an external program can handle.

use std::{num::NonZero, time::Duration};

use lccp_check::WordLimits;

#[derive(clap::Args)]
pub struct WordLimitArgs {
    /// Use only letters of at least N; other letters are renumbered
    #[arg(long, value_name = "N")]
    min_letter: Option<u32>,
    /// Use only letters of at most N; other letters are renumbered
    #[arg(long, value_name = "N")]
    max_letter: Option<u32>,
    /// Use only words of at least N symbols
    #[arg(long, value_name = "N")]
    min_length: Option<usize>,
    /// Use only words of at most N symbols
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Use only words with at most N holes
    #[arg(long, value_name = "N")]
    max_holes: Option<usize>,
    /// Use only words with at most N blocks of holes
    #[arg(long, value_name = "N")]
    max_blocks: Option<usize>,
    /// In `search` and `mismatches`, use only cases that allow at most K mismatches
    #[arg(long, value_name = "K")]
    max_mismatches: Option<usize>,
    /// Use only words without holes, as for an implementation of ordinary LCE
    #[arg(long, conflicts_with = "max_holes")]
    no_holes: bool,
}

impl WordLimitArgs {
    pub fn limits(&self) -> anyhow::Result<WordLimits> {
        Ok(lccp_check::word_limits!(self)?)
    }
}

/// Parses a time.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("give a number of seconds over 0, such as 2.5")
}

/// Parses a number that cannot be 0.
pub fn positive(text: &str) -> Result<NonZero<usize>, &'static str> {
    text.parse().or(Err("give a whole number over 0"))
}
