//! The inner loops of a search. Each is compiled for each kernel.

use std::ops::Range;

use lccp_core::Cell;
use lccp_kernels::{Kernel, bits::leading, vectorized_wide};

use super::coding::Rule;

/// The starts that are compared side by side. A text is followed by this many cells of padding.
pub(super) const LANES: usize = 128;

/// The most letters that [`filter`] takes: their mismatches fit a byte.
pub(super) const MAX_PROBES: usize = u8::MAX as usize;

/// Appends each of `starts` at which at most `limit` of the probes mismatch, with their number.
/// A probe is an offset in the pattern and the letter there.
pub(super) fn filter<R: Rule>(
    kernel: Kernel,
    text: &[R::Code],
    probes: &[(usize, R::Code)],
    starts: Range<usize>,
    limit: u8,
    passed: &mut Vec<(usize, usize)>,
) {
    vectorized_wide!(kernel, |text, passed| {
        'blocks: for first in starts.clone().step_by(LANES) {
            let mut counts = [0u8; LANES];
            for group in probes.chunks(8) {
                for &(offset, letter) in group {
                    for (count, &cell) in counts.iter_mut().zip(&text[first + offset..][..LANES]) {
                        *count += u8::from(R::conflict(cell, letter));
                    }
                }
                if !counts.iter().fold(false, |any, &count| any | (count <= limit)) {
                    continue 'blocks;
                }
            }
            let counted = (first..starts.end).zip(counts);
            passed.extend(
                counted.filter(|pair| pair.1 <= limit).map(|(start, count)| (start, count.into())),
            );
        }
    });
}

/// The mismatches of `pattern` against the start of `text`, counted until they pass `limit`, and the
/// cells that were compared for that.
pub(super) fn mismatches<R: Rule>(
    kernel: Kernel,
    text: &[R::Code],
    pattern: &[R::Code],
    limit: usize,
) -> (usize, usize) {
    vectorized_wide!(kernel, |text, pattern| {
        let (blocks, rest) = pattern.as_chunks::<LANES>();
        let mut total = 0;
        for (done, (cells, letters)) in (1..).zip(text.as_chunks::<LANES>().0.iter().zip(blocks)) {
            total += count_mismatches::<R>(cells, letters);
            if total > limit {
                return (total, done * LANES);
            }
        }
        total += count_mismatches::<R>(&text[pattern.len() - rest.len()..], rest);
        (total, pattern.len())
    })
}

/// For at most 255 cells.
#[inline(always)]
fn count_mismatches<R: Rule>(cells: &[R::Code], letters: &[R::Code]) -> usize {
    let pairs = cells.iter().zip(letters);
    let counts = pairs.map(|(&cell, &letter)| u8::from(is_mismatch::<R>(cell, letter)));
    counts.fold(0, u8::wrapping_add).into()
}

/// Whether two codes fail to match. Either may be a hole.
#[inline(always)]
pub(super) fn is_mismatch<R: Rule>(cell: R::Code, letter: R::Code) -> bool {
    (letter != R::Code::HOLE) & R::conflict(cell, letter)
}

/// The blocks of holes, from left to right.
pub(super) fn hole_blocks<C: Cell>(cells: &[C]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + leading(&cells[end..], |cell| cell != C::HOLE);
        end = start + leading(&cells[start..], |cell| cell == C::HOLE);
        (start < end).then_some(start..end)
    })
}
