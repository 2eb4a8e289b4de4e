//! What `auto` has chosen to build.

use lccp_core::{Error, Plan, Shape};

use crate::{
    Sampling, completion,
    samples::HolePages,
    sync::{SyncSamples, Tau},
};

/// How the samples are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scheme {
    Sync(Tau),
    Cover(Sampling),
}

impl Scheme {
    /// A long match has a pair of samples within so many cells.
    pub(super) fn spacing(self) -> usize {
        match self {
            Self::Sync(tau) => tau.get(),
            Self::Cover(sampling) => sampling.period(),
        }
    }
}

/// What is built beside the scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Choice {
    pub(super) scheme: Scheme,
    /// Whether the samples are of a completion of the word, and not of the word as it is.
    pub(super) complete: bool,
}

impl Choice {
    /// The bytes at the peak of the build, beside the scan's.
    pub(super) fn peak_bytes(self, shape: &Shape, threads: usize) -> Result<u64, Error> {
        let (_, samples) = match self.scheme {
            Scheme::Sync(tau) => SyncSamples::bytes(tau, shape, threads)?,
            Scheme::Cover(sampling) => sampling.bytes(shape)?,
        };
        let samples = samples + HolePages::bytes_for(shape);
        if !self.complete {
            return Ok(samples);
        }
        let filling = completion::peak_bytes(shape, self.scheme.spacing(), threads);
        Ok(filling.max(completion::kept_bytes(shape) + samples))
    }
}

/// The plan of a choice; `None` is the scan alone.
pub(super) fn describe(shape: &Shape, choice: Option<Choice>) -> Plan {
    let Some(Choice { scheme, complete: holes_filled }) = choice else {
        return Plan::new("scan only", "a vector scan of the whole answer");
    };
    let samples = match scheme {
        Scheme::Sync(tau) => format!("a synchronizing set (τ = {})", tau.get()),
        Scheme::Cover(sampling) => format!("1 in {sampling} suffixes"),
    };
    let text = if holes_filled { "the word with its holes filled" } else { "the word" };
    let each = format!("O(1) jumps and O({}) symbols scanned", scheme.spacing());
    let worst_case = match shape.hole_blocks() {
        0 => each,
        blocks => format!(
            "{each} for each block crossed, of {blocks} on each side; never more symbols than a scan"
        ),
    };
    Plan::new(format!("scan, then jump by {samples} of {text}"), worst_case)
}
