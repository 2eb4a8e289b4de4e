//! The option that keeps gaps out of matches and runs.

use std::num::NonZero;

use lccp::{
    algorithms::{MIN_GAP, has_gap},
    io::Document,
};

use super::note;

#[derive(clap::Args)]
pub struct GapArgs {
    /// End a match or a run at a block of N holes or more, such as an assembly gap, or `never`
    /// [default: 10 in FASTA and FASTQ, otherwise never]
    #[arg(long, value_name = "N", value_parser = block_length, allow_negative_numbers = true)]
    pub stop_at_holes: Option<usize>,
}

impl GapArgs {
    /// Says that gaps end the `results`, if that is so by default and `documents` have a gap.
    pub fn note_default(&self, results: &str, documents: &[&Document]) {
        if self.stop_at_holes.is_none() && has_gap(documents) {
            note(format_args!(
                "{results} end at gaps of {MIN_GAP} holes or more; --stop-at-holes never lets them \
                 cross"
            ));
        }
    }
}

fn block_length(text: &str) -> Result<usize, &'static str> {
    if text.eq_ignore_ascii_case("never") {
        return Ok(usize::MAX);
    }
    text.parse().map(NonZero::get).or(Err("give a whole number over 0, or `never`"))
}
