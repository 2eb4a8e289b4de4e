//! Filling a whole word, on all threads.
//!
//! Each round finds seeds in what is known so far, and fills chunk by chunk. Under dense holes the
//! first round has few seeds, but what it fills gives the next one many.

use std::ops::Range;

use lccp_core::{Cell, Error, Shape, memory};
use lccp_kernels::threads;
use lccp_kernels::{
    Kernel,
    bits::{count_holes, each_hole, has_hole},
};

use super::{Completion, filler::fill, scale::Scale, seeds::Seeds};

const MOST_ROUNDS: usize = 8;

/// Below so many cells a thread costs more than it saves.
const CELLS_PER_THREAD: usize = if cfg!(test) { 64 } else { 1 << 17 };

/// The word with its holes filled, as far as there is a good guess. Its suffixes are to be sampled
/// at most `spacing` apart.
pub(crate) fn complete<'a, C: Cell>(
    cells: &'a [C],
    shape: &Shape,
    spacing: usize,
    kernel: Kernel,
    threads: usize,
) -> Result<Completion<'a, C>, Error> {
    let (scale, threads) = (Scale::new(spacing), threads.min(cells.len() / CELLS_PER_THREAD + 1));
    let mut text = Completion::unfilled(cells, kernel, threads)?;
    let mut open = shape.holes();
    // Between sparse blocks, all seeds are there from the start.
    let is_dense = shape.hole_blocks() > shape.len() / (4 * scale.stride);
    for round in 0..if is_dense { MOST_ROUNDS } else { 1 } {
        let seeds = Seeds::new(&text, shape, (round, open), scale, threads)?;
        let filled = fill_once(&mut text, &seeds, scale, threads)?;
        open -= filled;
        if open == 0 || filled <= (open / 16).min(shape.len() / 4096) {
            break;
        }
    }
    Ok(if open == shape.holes() { Completion::plain(cells, kernel) } else { text })
}

/// The bytes at the peak of [`complete`].
pub(crate) fn peak_bytes(shape: &Shape, spacing: usize, threads: usize) -> u64 {
    let (scale, len) = (Scale::new(spacing), shape.len());
    let at_once = scale.chunks_at_once(len);
    let new_fills = shape.holes().min(at_once * scale.chunk);
    let views = threads.min(at_once).min(len.div_ceil(scale.chunk)) * scale.view(len);
    super::kept_bytes(shape)
        + Seeds::bytes_for(shape, scale)
        + ((new_fills + views) * shape.cell_bytes()) as u64
}

/// One round. Returns how many holes it filled.
fn fill_once<C: Cell>(
    text: &mut Completion<'_, C>,
    seeds: &Seeds,
    scale: Scale,
    threads: usize,
) -> Result<usize, Error> {
    let (len, mut filled) = (text.len(), 0);
    let wave = scale.chunks_at_once(len) * scale.chunk;
    for first in (0..len).step_by(wave) {
        let starts = (first..len.min(first + wave)).step_by(scale.chunk);
        let chunks = starts.map(|start| start..len.min(start + scale.chunk));
        let ranks = |chunk: &Range<usize>| text.rank(chunk.start)..text.rank(chunk.end);
        let open: Vec<_> = chunks.filter(|chunk| has_hole(&text.fills[ranks(chunk)])).collect();
        let results = threads::try_map(threads, open.into_iter(), |chunk| {
            let view = fill(text, seeds, scale, chunk.clone())?;
            let ranks = ranks(&chunk);
            Ok((
                ranks.start,
                fills_of(&text.cells[chunk.clone()], view.from(chunk.start), ranks.len())?,
            ))
        })?;
        for (rank, fills) in results {
            let old = &mut text.fills[rank..][..fills.len()];
            filled += count_holes(old) - count_holes(&fills);
            old.copy_from_slice(&fills);
        }
    }
    Ok(filled)
}

/// The cells of `filled` at the `holes` places where `cells` has a hole.
fn fills_of<C: Cell>(cells: &[C], filled: &[C], holes: usize) -> Result<Vec<C>, Error> {
    let mut fills = memory::with_capacity(holes)?;
    each_hole(cells, |at| fills.push(filled[at]));
    Ok(fills)
}
