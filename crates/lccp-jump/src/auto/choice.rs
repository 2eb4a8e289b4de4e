//! What `auto` has chosen to build.

use lccp_core::{Plan, Shape, Structure};

use crate::Sampling;

/// What is built beside the scan.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub(super) sampling: Sampling,
    /// Whether the samples are of a completion of the word, and not of the word as it is.
    pub(super) complete: bool,
    /// The bytes at the peak, beside the scan's.
    pub(super) bytes: u64,
}

/// The plan of a choice; `None` is the scan alone.
pub(super) fn describe(shape: &Shape, choice: Option<Choice>) -> Plan {
    let Some(Choice { sampling, complete, .. }) = choice else {
        let plan = Plan::new("scan only", "a vector scan of the whole answer");
        return plan.with_structure(Structure::Scan);
    };
    let (order, period) = (sampling.order(), sampling.period());
    let text = if complete { "the word with its holes filled" } else { "the word" };
    let worst_case = match shape.hole_blocks() {
        0 => format!("O(1) jumps and O({period}) symbols scanned"),
        blocks => format!(
            "O(1) jumps and O({period}) symbols scanned for each block crossed, of {blocks} on each \
             side; never more symbols than a scan"
        ),
    };
    Plan::new(format!("scan, then jump by 1 in {order} suffixes of {text}"), worst_case)
        .with_structure(Structure::Samples { order, holes_filled: complete })
}
