//! The cells of a completion.

use std::ops::Range;

use lccp_core::{Cell, Error, Shape, memory};
use lccp_kernels::{Kernel, Symbols, threads};

/// The holes are counted for each page of so many cells, or of more in a packed word.
const PAGE: usize = 256;

/// A word, and a cell for each of its holes. The two are merged only where they are read.
pub(crate) struct Completion<S: Symbols> {
    pub(super) cells: S,
    /// What stands for each hole, from left to right; a hole where there is no good guess.
    pub(super) fills: Vec<S::Cell>,
    /// The holes before each page, and before one past the last. Empty for the word as it is.
    pub(super) holes_before: Vec<usize>,
    pub(super) kernel: Kernel,
}

impl<S: Symbols> Completion<S> {
    const PAGE: usize = if S::IS_PACKED { 64 * PAGE } else { PAGE };

    /// The word as it is.
    pub(crate) fn plain(cells: S, kernel: Kernel) -> Self {
        Self { cells, fills: Vec::new(), holes_before: Vec::new(), kernel }
    }

    /// The word with room for fills.
    pub(super) fn unfilled(cells: S, kernel: Kernel, threads: usize) -> Result<Self, Error> {
        let mut holes_before: Vec<usize> = memory::zeroed(cells.count() / Self::PAGE + 2)?;
        threads::fill(threads, &mut holes_before[1..], |first, counts| {
            for (page, count) in (first..).zip(counts) {
                *count = cells
                    .count_holes(page * Self::PAGE..cells.count().min((page + 1) * Self::PAGE));
            }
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
        self.cells.count()
    }

    #[inline(always)]
    pub(crate) fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// The number of holes before `position`.
    pub(super) fn rank(&self, position: usize) -> usize {
        let page = position / Self::PAGE;
        self.holes_before[page] + self.cells.count_holes(page * Self::PAGE..position)
    }

    /// Starts loading `lines` cache lines from `position` on.
    #[inline(always)]
    pub(crate) fn prefetch(&self, position: usize, lines: usize) {
        if !self.holes_before.is_empty() {
            memory::prefetch(&self.holes_before, position / Self::PAGE);
        }
        for line in 0..lines {
            self.cells.prefetch(position + line * S::LINE);
        }
    }

    /// False only if `range` has no fills.
    #[inline(always)]
    fn may_have_fills(&self, range: Range<usize>) -> bool {
        let holes_before = |page| self.holes_before.get(page);
        holes_before(range.start / Self::PAGE) != holes_before(range.end.div_ceil(Self::PAGE))
    }

    /// The cells of `range`, as far as the word goes. They may be put together in `buffer`, which must
    /// have room for them.
    #[inline(always)]
    pub(crate) fn read<'b>(
        &'b self,
        range: Range<usize>,
        buffer: &'b mut [S::Cell],
    ) -> &'b [S::Cell] {
        let range = range.start.min(self.len())..range.end.min(self.len());
        if !self.may_have_fills(range.clone()) {
            return self.cells.read(range, buffer);
        }
        let buffer = &mut buffer[..range.len()];
        self.copy_to(range.start, buffer);
        buffer
    }

    /// Writes the cells from `start` on over `buffer`.
    pub(super) fn copy_to(&self, start: usize, buffer: &mut [S::Cell]) {
        self.cells.copy_to(start, buffer);
        let (fills, mut used) = (&self.fills[self.rank(start)..], 0);
        self.cells.each_hole(start..start + buffer.len(), |position| {
            buffer[position - start] = fills[used];
            used += 1;
        });
    }

    /// The cell at `position`, if the word is so long.
    #[inline(always)]
    pub(crate) fn get(&self, position: usize) -> Option<S::Cell> {
        let cell = (position < self.len()).then(|| self.cells.cell(position))?;
        let is_stored = cell == Cell::HOLE && !self.holes_before.is_empty();
        Some(if is_stored { self.fills[self.rank(position)] } else { cell })
    }
}

/// The bytes of a finished [`Completion`], beside the word.
pub(crate) fn kept_bytes(shape: &Shape) -> u64 {
    shape.holes() as u64 * shape.cell_bytes() as u64 + 8 * (shape.len() / PAGE + 2) as u64
}

/// Compares stretches of a completion, a piece at a time.
pub(crate) struct Comparer<'a, S: Symbols> {
    text: &'a Completion<S>,
    buffers: [[S::Cell; 2 * PAGE]; 2],
}

impl<'a, S: Symbols> Comparer<'a, S> {
    pub(crate) fn new(text: &'a Completion<S>) -> Self {
        Self { text, buffers: [[Cell::HOLE; _]; 2] }
    }

    /// How many cells at `i` and `j` are equal, up to `most`.
    #[inline]
    pub(crate) fn equal_prefix(&mut self, i: usize, j: usize, most: usize) -> usize {
        let (text, [left, right]) = (self.text, &mut self.buffers);
        let most = most.min(text.len() - i.max(j));
        let (mut equal, mut piece) = (0, if text.fills.is_empty() { most } else { 2 * S::LINE });
        while equal < most {
            let end = most.min(equal + piece);
            let (a, b) = (i + equal..i + end, j + equal..j + end);
            equal += if text.may_have_fills(a.clone()) || text.may_have_fills(b.clone()) {
                lccp_kernels::equal_prefix(text.kernel, text.read(a, left), text.read(b, right))
            } else {
                text.cells.prefix::<false>(text.kernel, a.start, b.start, a.len())
            };
            if equal < end {
                break;
            }
            piece = 2 * PAGE;
        }
        equal
    }
}
