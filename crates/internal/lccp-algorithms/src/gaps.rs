//! Assembly gaps, which end the matches and the runs of a sequence by default.

use lccp_io::Document;
use lccp_kernels::records::RecordEnds;

/// In a sequence, a block of at least this many holes is a gap. By default, it ends a match or a run.
pub const MIN_GAP: usize = 10;

/// The length of the shortest block that ends a match or a run in `documents`, if no option sets it.
pub(crate) fn default_stop<'a>(documents: impl IntoIterator<Item = &'a Document>) -> usize {
    let has_sequence = documents.into_iter().any(|each| each.rules().format().is_sequence());
    if has_sequence { MIN_GAP } else { usize::MAX }
}

/// Whether `documents` have a gap that by default ends the matches between them, or their runs.
pub fn has_gap(documents: &[&Document]) -> bool {
    let least = default_stop(documents.iter().copied());
    documents.iter().any(|document| has_block(document, least))
}

/// Whether one record has a block of at least `least` holes.
fn has_block(document: &Document, least: usize) -> bool {
    let word = document.word();
    let records = RecordEnds::new(document.records().ends(), word.len());
    least <= word.shape().holes()
        && word.hole_blocks().any(|mut block| {
            while block.len() >= least {
                let record_end = records.range(records.record_at(block.start)).end;
                if record_end - block.start >= least {
                    return true;
                }
                block.start = record_end;
            }
            false
        })
}
