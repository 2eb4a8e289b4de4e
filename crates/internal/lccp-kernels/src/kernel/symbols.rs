//! Reading and comparing the symbols of a word, in whichever form it is stored.

use std::ops::Range;

use lccp_core::{Cell, Kernel, memory::prefetch};

use super::{
    baseline::{self, baseline_prefix},
    vector::{self, LINE, Vector},
};
use crate::bits;

/// The symbols of a word: a slice of cells, or a reference to a [`Packed`](lccp_core::Packed) word.
///
/// Without `HOLES`, a comparison takes the hole as one more letter.
pub trait Symbols: Copy + Send + Sync {
    /// What a symbol is read as.
    type Cell: Cell;
    /// Whether [`read`](Self::read) needs its buffer.
    const IS_PACKED: bool;
    /// The symbols in a cache line.
    const LINE: usize;
    /// The symbols that [`probe`](Self::probe) compares.
    const PROBE: usize;

    /// The length of the word.
    fn count(self) -> usize;

    /// Starts loading the symbol at `position`, which may lie anywhere.
    fn prefetch(self, position: usize);

    /// The cell at `position`.
    fn cell(self, position: usize) -> Self::Cell;

    /// False only if there is no hole at `position`, which may lie anywhere.
    fn may_be_hole(self, position: usize) -> bool;

    /// Writes the cells from `start` on over `buffer`.
    fn copy_to(self, start: usize, buffer: &mut [Self::Cell]);

    /// The cells of `range`. A packed word puts them in `buffer`, which must then have room for them.
    fn read<'b>(self, range: Range<usize>, buffer: &'b mut [Self::Cell]) -> &'b [Self::Cell]
    where
        Self: 'b;

    /// The number of holes in `range`.
    fn count_holes(self, range: Range<usize>) -> usize;

    /// Calls `visit` with the position of each hole in `range`, from left to right.
    fn each_hole(self, range: Range<usize>, visit: impl FnMut(usize));

    /// How many of the [`PROBE`](Self::PROBE) symbols at `i` and `j` match; `None` if that takes more
    /// than one comparison, as it does near the end of the word.
    fn probe<const HOLES: bool>(self, i: usize, j: usize) -> Option<usize>;

    /// How many of the `span` symbols at `i` and `j` match. Both suffixes are so long.
    fn prefix<const HOLES: bool>(self, kernel: Kernel, i: usize, j: usize, span: usize) -> usize;

    /// The same as [`prefix`](Self::prefix), for an answer of a few cache lines.
    ///
    /// # Safety
    /// The CPU has `V`.
    unsafe fn short_prefix<V: Vector, const HOLES: bool>(
        self,
        i: usize,
        j: usize,
        span: usize,
    ) -> usize;
}

/// Evaluates an expression with a name bound to the [`Symbols`] of a word. It does not unpack the word.
#[macro_export]
macro_rules! with_symbols {
    ($word:expr, $symbols:ident => $body:expr) => {
        match $word.form() {
            ::lccp_core::Form::Cells(::lccp_core::Cells::U8($symbols)) => $body,
            ::lccp_core::Form::Cells(::lccp_core::Cells::U16($symbols)) => $body,
            ::lccp_core::Form::Cells(::lccp_core::Cells::U32($symbols)) => $body,
            ::lccp_core::Form::Packed($symbols) => $body,
        }
    };
}

impl<C: Cell> Symbols for &[C] {
    type Cell = C;
    const IS_PACKED: bool = false;
    const LINE: usize = LINE / size_of::<C>();
    const PROBE: usize = baseline::probe_len::<C>();

    #[inline(always)]
    fn count(self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn prefetch(self, position: usize) {
        prefetch(self, position);
    }

    #[inline(always)]
    fn cell(self, position: usize) -> C {
        self[position]
    }

    #[inline(always)]
    fn may_be_hole(self, position: usize) -> bool {
        self.get(position) == Some(&C::HOLE)
    }

    #[inline(always)]
    fn copy_to(self, start: usize, buffer: &mut [C]) {
        buffer.copy_from_slice(&self[start..][..buffer.len()]);
    }

    #[inline(always)]
    fn read<'b>(self, range: Range<usize>, _: &'b mut [C]) -> &'b [C]
    where
        Self: 'b,
    {
        &self[range]
    }

    #[inline(always)]
    fn count_holes(self, range: Range<usize>) -> usize {
        bits::count_holes(&self[range])
    }

    #[inline(always)]
    fn each_hole(self, range: Range<usize>, mut visit: impl FnMut(usize)) {
        bits::each_hole(&self[range.clone()], |at| visit(range.start + at));
    }

    #[inline(always)]
    fn probe<const HOLES: bool>(self, i: usize, j: usize) -> Option<usize> {
        baseline::probe::<C, HOLES>(self, i, j)
    }

    #[inline(always)]
    fn prefix<const HOLES: bool>(self, kernel: Kernel, i: usize, j: usize, span: usize) -> usize {
        super::prefix::<C, HOLES>(kernel, &self[i..][..span], &self[j..][..span])
    }

    #[inline(always)]
    unsafe fn short_prefix<V: Vector, const HOLES: bool>(
        self,
        i: usize,
        j: usize,
        span: usize,
    ) -> usize {
        let room = self.len().saturating_sub(i.max(j));
        if span >= room.saturating_sub(Self::LINE) {
            return baseline_prefix::<C, HOLES>(&self[i..][..span], &self[j..][..span]);
        }
        // SAFETY: a line past `span` can be read on both sides, and the caller vouches for the CPU.
        unsafe {
            vector::prefix_by_lines::<V, C, HOLES>(self.as_ptr().add(i), self.as_ptr().add(j), span)
        }
    }
}
