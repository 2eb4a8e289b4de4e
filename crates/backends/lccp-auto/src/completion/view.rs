//! The stretch of a completion that one thread works on.

use std::{hint::select_unpredictable, ops::Range};

use lccp_core::{Cell, Error, memory};
use lccp_kernels::Symbols;
use lccp_kernels::bits::{count_holes, leading};

use super::{Completion, diagonal::Diagonal};

/// The cells that are filled at once.
pub(super) const STEP: usize = 256;

/// A stretch that is compatible with the one `offset` away.
#[derive(Default)]
pub(super) struct Match {
    pub(super) offset: isize,
    pub(super) range: Range<usize>,
}

/// A copy of some cells of `text`, with newer fills. Positions count as in the whole word.
pub(super) struct View<'a, S: Symbols> {
    pub(super) text: &'a Completion<S>,
    pub(super) range: Range<usize>,
    cells: Vec<S::Cell>,
}

impl<'a, S: Symbols> View<'a, S> {
    pub(super) fn new(text: &'a Completion<S>, range: Range<usize>) -> Result<Self, Error> {
        let mut cells = memory::zeroed(range.len())?;
        text.copy_to(range.start, &mut cells);
        Ok(Self { text, range, cells })
    }

    /// The cells from `position` to the end of the view; none if that position is outside it.
    #[inline(always)]
    pub(super) fn from(&self, position: usize) -> &[S::Cell] {
        self.cells.get(position.wrapping_sub(self.range.start)..).unwrap_or_default()
    }

    /// Whether a letter is known at `position`, which may lie anywhere.
    pub(super) fn has_letter(&self, position: usize) -> bool {
        let cell = self.from(position).first().copied().or_else(|| self.text.get(position));
        cell.is_some_and(|cell| cell != Cell::HOLE)
    }

    /// The first position from `start` on that has a hole, or that has a letter; else the end.
    pub(super) fn next<const HOLE: bool>(&self, start: usize) -> usize {
        let rest = self.from(start);
        self.range.end - rest.len() + leading(rest, |cell| (cell == Cell::HOLE) != HOLE)
    }

    /// The view beside the word `offset` away. That side has no fills, so it need not be put together.
    pub(super) fn diagonal(&self, offset: isize) -> Diagonal<'_, S> {
        Diagonal::new(self.text.cells, &self.cells, self.range.start, offset)
    }

    /// Fills the holes of a match from its source. Returns how many, and the steps that had any.
    ///
    /// It goes from left to right, so that a short offset repeats through a long block.
    pub(super) fn copy(&mut self, found: &Match) -> (usize, usize) {
        let (mut buffer, mut filled, mut steps) = ([Cell::HOLE; STEP], 0, 0);
        for start in found.range.clone().step_by(STEP) {
            let (at, len) = (start - self.range.start, STEP.min(found.range.end - start));
            let open = count_holes(&self.cells[at..][..len]);
            if open == 0 {
                continue;
            }
            let source = start.wrapping_add_signed(found.offset);
            match self.from(source).get(..len) {
                Some(_) if found.offset.unsigned_abs() < len => {
                    for (to, from) in (at..at + len).zip(source - self.range.start..) {
                        self.cells[to] = or_else(self.cells[to], self.cells[from]);
                    }
                }
                Some(cells) => {
                    buffer[..len].copy_from_slice(cells);
                    fill_from(&mut self.cells[at..][..len], &buffer);
                }
                None => {
                    let source = self.text.read(source..source + len, &mut buffer);
                    fill_from(&mut self.cells[at..][..len], source);
                }
            }
            (filled, steps) = (filled + open - count_holes(&self.cells[at..][..len]), steps + 1);
        }
        (filled, steps)
    }
}

#[inline(always)]
fn or_else<C: Cell>(cell: C, fill: C) -> C {
    select_unpredictable(cell == C::HOLE, fill, cell)
}

fn fill_from<C: Cell>(cells: &mut [C], source: &[C]) {
    cells.iter_mut().zip(source).for_each(|(cell, &fill)| *cell = or_else(*cell, fill));
}
