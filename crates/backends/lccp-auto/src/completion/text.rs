//! The cells of a completion.

use std::ops::Range;

use lccp_core::{Cell, Error, Shape, memory};
use lccp_kernels::threads;
use lccp_kernels::{
    Kernel,
    bits::{count_holes, each_hole},
};

/// The holes are counted for each page of so many cells.
const PAGE: usize = 256;

/// A word, and a cell for each of its holes. The two are merged only where they are read.
pub(crate) struct Completion<'a, C> {
    pub(super) cells: &'a [C],
    /// What stands for each hole, from left to right; a hole where there is no good guess.
    pub(super) fills: Vec<C>,
    /// The holes before each page, and before one past the last. Empty for the word as it is.
    pub(super) holes_before: Vec<usize>,
    pub(super) kernel: Kernel,
}

impl<'a, C: Cell> Completion<'a, C> {
    /// The word as it is.
    pub(crate) fn plain(cells: &'a [C], kernel: Kernel) -> Self {
        Self { cells, fills: Vec::new(), holes_before: Vec::new(), kernel }
    }

    /// The word with room for fills.
    pub(super) fn unfilled(cells: &'a [C], kernel: Kernel, threads: usize) -> Result<Self, Error> {
        let mut holes_before: Vec<usize> = memory::zeroed(cells.len() / PAGE + 2)?;
        threads::fill(threads, &mut holes_before[1..], |first, counts| {
            let pages = cells[first * PAGE..].chunks(PAGE);
            counts.iter_mut().zip(pages).for_each(|(count, page)| *count = count_holes(page));
        });
        let mut holes = 0;
        for count in &mut holes_before {
            holes += *count;
            *count = holes;
        }
        Ok(Self { cells, fills: memory::zeroed(holes)?, holes_before, kernel })
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    pub(crate) fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// The number of holes before `position`.
    pub(super) fn rank(&self, position: usize) -> usize {
        let page = position / PAGE;
        self.holes_before[page] + count_holes(&self.cells[page * PAGE..position])
    }

    /// Starts loading `lines` cache lines from `position` on.
    #[inline(always)]
    pub(crate) fn prefetch(&self, position: usize, lines: usize) {
        if !self.holes_before.is_empty() {
            memory::prefetch(&self.holes_before, position / PAGE);
        }
        for line in 0..lines {
            memory::prefetch(self.cells, position + line * 64 / size_of::<C>());
        }
    }

    /// The cells of `range`, as far as the word goes. Near a hole they are put together in
    /// `buffer`, which must have room for them.
    #[inline(always)]
    pub(crate) fn read<'b>(&'b self, range: Range<usize>, buffer: &'b mut [C]) -> &'b [C] {
        let range = range.start.min(self.len())..range.end.min(self.len());
        let holes_before = |page| self.holes_before.get(page);
        if holes_before(range.start / PAGE) == holes_before(range.end.div_ceil(PAGE)) {
            return &self.cells[range];
        }
        let buffer = &mut buffer[..range.len()];
        self.copy_to(range.start, buffer);
        buffer
    }

    /// Writes the cells from `start` on over `buffer`.
    pub(super) fn copy_to(&self, start: usize, buffer: &mut [C]) {
        let cells = &self.cells[start..][..buffer.len()];
        buffer.copy_from_slice(cells);
        let (fills, mut used) = (&self.fills[self.rank(start)..], 0);
        each_hole(cells, |at| {
            buffer[at] = fills[used];
            used += 1;
        });
    }

    /// The cell at `position`, if the word is so long.
    #[inline(always)]
    pub(crate) fn get(&self, position: usize) -> Option<C> {
        let cell = *self.cells.get(position)?;
        let is_stored = cell == C::HOLE && !self.holes_before.is_empty();
        Some(if is_stored { self.fills[self.rank(position)] } else { cell })
    }
}

/// The bytes of a finished [`Completion`], beside the word.
pub(crate) fn kept_bytes(shape: &Shape) -> u64 {
    shape.holes() as u64 * shape.cell_bytes() as u64 + 8 * (shape.len() / PAGE + 2) as u64
}

/// Compares stretches of a completion, a piece at a time.
pub(crate) struct Comparer<'a, C> {
    text: &'a Completion<'a, C>,
    buffers: [[C; 2 * PAGE]; 2],
}

impl<'a, C: Cell> Comparer<'a, C> {
    pub(crate) fn new(text: &'a Completion<'a, C>) -> Self {
        Self { text, buffers: [[C::HOLE; _]; 2] }
    }

    /// How many cells at `i` and `j` are equal, up to `most`.
    #[inline]
    pub(crate) fn equal_prefix(&mut self, i: usize, j: usize, most: usize) -> usize {
        let (text, [left, right]) = (self.text, &mut self.buffers);
        let most = most.min(text.len() - i.max(j));
        let (mut equal, mut piece) = (0, if text.fills.is_empty() { most } else { PAGE / 2 });
        while equal < most {
            let end = most.min(equal + piece);
            let (a, b) =
                (text.read(i + equal..i + end, left), text.read(j + equal..j + end, right));
            equal += lccp_kernels::equal_prefix(text.kernel, a, b);
            if equal < end {
                break;
            }
            piece = 2 * PAGE;
        }
        equal
    }
}
