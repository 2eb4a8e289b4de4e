//! Filling a whole word, on all threads.
//!
//! Each round finds seeds in what is known so far, and fills chunk by chunk. Under dense holes the
//! first round has few seeds, but what it fills gives the next one many.

use std::ops::Range;

use lccp_core::{Error, Shape, memory};
use lccp_kernels::{
    Kernel, Symbols,
    bits::{count_holes, has_hole},
    threads,
};

use super::{Completion, filler::fill, scale::Scale, seeds::Seeds, view::View};

const MOST_ROUNDS: usize = 8;

/// Below so many cells a thread costs more than it saves.
const CELLS_PER_THREAD: usize = if cfg!(test) { 64 } else { 1 << 17 };

/// The word with its holes filled, as far as there is a good guess. Its suffixes are to be sampled
/// at most `spacing` apart.
pub(crate) fn complete<S: Symbols>(
    cells: S,
    shape: &Shape,
    spacing: usize,
    kernel: Kernel,
    threads: usize,
) -> Result<Completion<S>, Error> {
    let (scale, threads) = (Scale::new(spacing), threads.min(cells.count() / CELLS_PER_THREAD + 1));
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
fn fill_once<S: Symbols>(
    text: &mut Completion<S>,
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
            let fills = fills_of(text.cells, chunk, &view, ranks.len())?;
            Ok((fills != text.fills[ranks.clone()]).then_some((ranks.start, fills)))
        })?;
        for (rank, fills) in results.into_iter().flatten() {
            let old = &mut text.fills[rank..][..fills.len()];
            filled += count_holes(old) - count_holes(&fills);
            old.copy_from_slice(&fills);
        }
    }
    Ok(filled)
}

/// The cells of `view` at the `holes` places of `chunk` where the word has a hole.
fn fills_of<S: Symbols>(
    cells: S,
    chunk: Range<usize>,
    view: &View<'_, S>,
    holes: usize,
) -> Result<Vec<S::Cell>, Error> {
    let mut fills = memory::with_capacity(holes)?;
    let filled = view.from(chunk.start);
    cells.each_hole(chunk.clone(), |position| fills.push(filled[position - chunk.start]));
    Ok(fills)
}
