//! Convolution within a memory budget, and what it costs.

use lccp_core::{Cell, Error};
use lccp_kernels::convolution::Convolver;

use crate::Engine;

/// Pieces this short take under a megabyte, and are allowed whatever the budget.
const MIN_PIECE: usize = 1024;

/// Roughly the steps that exact matching by convolution takes. Long patterns cost more than
/// their logarithm suggests, since their transforms leave the cache.
pub(crate) fn steps(starts: usize, pattern_len: usize) -> f64 {
    let per_cell = 3 * pattern_len.max(1 << 11).ilog2() - 24;
    f64::from(per_cell) * (starts as f64 + 2.0 * pattern_len as f64) + 2000.0
}

/// Runs `convolve` on the longest pieces of `pattern` that the budget allows, and merges what they
/// give for each start. The pattern is not empty, and fits in the text.
pub(crate) fn in_pieces<'a, C: Cell, T: Copy>(
    text: &[C],
    pattern: &[C],
    engine: &'a Engine,
    convolve: impl Fn(Convolver<'a>, &[C], &[C]) -> Result<Vec<T>, Error>,
    merge: impl Fn(T, T) -> T,
) -> Result<Vec<T>, Error> {
    let spare = text.len() - pattern.len();
    let greatest = |cells: &[C]| cells.iter().fold(C::HOLE, |most, &cell| most.max(cell));
    let alphabet_size = greatest(text).max(greatest(pattern)).into() as usize;
    // Counting mismatches takes up to half as much again as matching.
    let needed = |piece: usize| {
        lccp_kernels::convolution::peak_bytes(piece + spare.min(piece), piece, alphabet_size) / 2
            * 3
    };
    let mut piece = pattern.len().min(1 << 30);
    while piece > MIN_PIECE && needed(piece) > engine.options.budget().bytes() {
        piece = piece.div_ceil(2);
    }
    let mut merged = convolve(engine.convolver(), &text[..piece + spare], &pattern[..piece])?;
    for (offset, cells) in (0..).step_by(piece).zip(pattern.chunks(piece)).skip(1) {
        let next =
            convolve(engine.convolver(), &text[offset..offset + cells.len() + spare], cells)?;
        merged.iter_mut().zip(next).for_each(|(so_far, next)| *so_far = merge(*so_far, next));
    }
    Ok(merged)
}

/// [`Convolver::match_starts`], [in pieces](in_pieces).
pub(crate) fn match_starts<C: Cell>(
    text: &[C],
    pattern: &[C],
    engine: &Engine,
) -> Result<Vec<bool>, Error> {
    in_pieces(text, pattern, engine, Convolver::match_starts, |a, b| a & b)
}
