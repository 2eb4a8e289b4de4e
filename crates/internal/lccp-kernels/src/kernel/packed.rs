//! Comparing a packed word: by its codes, up to the next exception on either side.

use std::{hint::select_unpredictable, ops::Range};

use lccp_core::{Exception, Kernel, Packed, memory::prefetch};

use super::{
    Symbols,
    vector::{LINE, Vector, Work},
};

impl Symbols for &Packed {
    type Cell = u8;
    const IS_PACKED: bool = true;
    const LINE: usize = 4 * LINE;
    const PROBE: usize = Packed::WINDOW;

    #[inline(always)]
    fn count(self) -> usize {
        self.symbols()
    }

    #[inline(always)]
    fn prefetch(self, position: usize) {
        prefetch(self.codes(), position / 4);
    }

    #[inline(always)]
    fn cell(self, position: usize) -> u8 {
        Packed::cell(self, position)
    }

    #[inline(always)]
    fn may_be_hole(self, position: usize) -> bool {
        self.is_near_exception(position)
    }

    #[inline(always)]
    fn copy_to(self, start: usize, buffer: &mut [u8]) {
        Packed::copy_to(self, start, buffer);
    }

    #[inline(always)]
    fn read<'b>(self, range: Range<usize>, buffer: &'b mut [u8]) -> &'b [u8]
    where
        Self: 'b,
    {
        let buffer = &mut buffer[..range.len()];
        self.copy_to(range.start, buffer);
        buffer
    }

    #[inline(always)]
    fn count_holes(self, range: Range<usize>) -> usize {
        self.hole_blocks(range).map(|block| block.len()).sum()
    }

    #[inline(always)]
    fn each_hole(self, range: Range<usize>, visit: impl FnMut(usize)) {
        self.hole_blocks(range).flatten().for_each(visit);
    }

    #[inline(always)]
    fn probe<const HOLES: bool>(self, i: usize, j: usize) -> Option<usize> {
        if i.max(j) >= self.symbols() {
            return None;
        }
        // SAFETY: both positions are within the word.
        let matched = unsafe { equal_in_window(self, i, j) };
        (!(self.is_near_exception(i) | self.is_near_exception(j))).then_some(matched)
    }

    #[inline(always)]
    fn prefix<const HOLES: bool>(self, kernel: Kernel, i: usize, j: usize, span: usize) -> usize {
        super::run(kernel, Prefix::<HOLES> { word: self, i, j, span })
    }

    #[inline(always)]
    unsafe fn short_prefix<V: Vector, const HOLES: bool>(
        self,
        i: usize,
        j: usize,
        span: usize,
    ) -> usize {
        // SAFETY: what is surely coded is within the word, and the caller vouches for the CPU.
        unsafe {
            if span < self.surely_coded(i).min(self.surely_coded(j)) {
                return equal_codes::<V>(self, i, j, span);
            }
            V::run_apart(WithExceptions(Prefix::<HOLES> { word: self, i, j, span }))
        }
    }
}

/// A comparison of its own, for which nothing was loaded ahead.
struct Prefix<'a, const HOLES: bool> {
    word: &'a Packed,
    i: usize,
    j: usize,
    span: usize,
}

impl<const HOLES: bool> Work for Prefix<'_, HOLES> {
    type Output = usize;

    #[inline(always)]
    unsafe fn run<V: Vector>(self) -> usize {
        let Self { word, i, j, span } = self;
        for line in 1..=4 {
            word.prefetch(i + line * 4 * LINE);
            word.prefetch(j + line * 4 * LINE);
        }
        // SAFETY: the caller's promise.
        unsafe { word.short_prefix::<V, HOLES>(i, j, span) }
    }
}

/// A comparison that may meet exceptions.
struct WithExceptions<'a, const HOLES: bool>(Prefix<'a, HOLES>);

impl<const HOLES: bool> Work for WithExceptions<'_, HOLES> {
    type Output = usize;

    #[inline(always)]
    unsafe fn run<V: Vector>(self) -> usize {
        let Prefix { word, i, j, span } = self.0;
        assert!(word.symbols().checked_sub(i.max(j)) >= Some(span), "both suffixes hold the span");
        let mut done = 0;
        while done < span {
            let (i, j) = (i + done, j + done);
            let (a, b) = (Stretch::at(word, i), Stretch::at(word, j));
            let holes = a.holes().max(b.holes());
            if HOLES && holes > 0 {
                done += holes;
                continue;
            }
            if a.cell != b.cell {
                return done;
            }
            let piece = a.len.min(b.len).min(span - done);
            if a.cell == CODED {
                // SAFETY: the piece is within the span, and the caller vouches for the CPU.
                let equal = unsafe {
                    // After a block of holes most answers end at once, and the next line may not be loaded.
                    match equal_in_window(word, i, j) {
                        Packed::WINDOW => equal_codes::<V>(word, i, j, piece),
                        equal => equal,
                    }
                };
                if equal < piece {
                    return done + equal;
                }
            }
            done += piece;
        }
        span
    }
}

/// The symbols from a position to the next start or end of an exception.
struct Stretch {
    /// The cell of the exception, or [`CODED`].
    cell: u8,
    len: usize,
}

/// No exception has this cell.
const CODED: u8 = 1;

impl Stretch {
    #[inline(always)]
    fn at(word: &Packed, position: usize) -> Self {
        let Exception { start, end, cell } = word.exceptions_from(position)[0];
        let is_within = start <= position;
        let len = select_unpredictable(is_within, end, start) - position;
        Self { cell: select_unpredictable(is_within, cell, CODED), len }
    }

    #[inline(always)]
    fn holes(&self) -> usize {
        select_unpredictable(self.cell == 0, self.len, 0)
    }
}

/// How many codes of the windows at `i` and `j` are equal.
///
/// # Safety
/// Neither position is more than a line of codes past the end of the word.
#[inline(always)]
unsafe fn equal_in_window(word: &Packed, i: usize, j: usize) -> usize {
    const { assert!(LINE + 8 <= Packed::PADDING) };
    let codes = word.codes().as_ptr();
    // SAFETY: the padding of the codes holds that line and these eight bytes.
    let window = |at: usize| unsafe { u64::load(codes.add(at / 4)) >> (2 * (at % 4)) };
    let different = window(i) ^ window(j);
    (different | 1 << (2 * Packed::WINDOW)).trailing_zeros() as usize / 2
}

/// How many of the `span` codes at `i` and `j` are equal.
///
/// # Safety
/// The CPU has `V`, and both suffixes hold the span.
#[inline(always)]
unsafe fn equal_codes<V: Vector>(word: &Packed, i: usize, j: usize, span: usize) -> usize {
    let codes = word.codes().as_ptr();
    let (a_shift, b_shift) = (2 * (i % 4) as u32, 2 * (j % 4) as u32);
    let mut done = 0;
    // SAFETY: `done` is at most the span, and the padding holds a line and one more byte after that.
    unsafe {
        let (a, b) = (codes.add(i / 4), codes.add(j / 4));
        loop {
            let mut bytes = 0;
            for vector in (0..LINE / size_of::<V>()).rev() {
                let at = done / 4 + vector * size_of::<V>();
                let different = shifted::<V>(a.add(at), a_shift).xor(shifted(b.add(at), b_shift));
                let own = different.leading_zero_bytes();
                bytes = own + select_unpredictable(own == size_of::<V>(), bytes, 0);
            }
            if (bytes < LINE) | (done + 4 * LINE >= span) {
                done += 4 * bytes;
                return span.min(done + equal_in_window(word, i + done, j + done));
            }
            done += 4 * LINE;
        }
    }
}

/// The vector that starts so many `bits` into the byte at `from`.
///
/// # Safety
/// The CPU has `V`, `bits` is below 8, and a vector and one more byte can be read.
#[inline(always)]
unsafe fn shifted<V: Vector>(from: *const u8, bits: u32) -> V {
    // SAFETY: the caller's promise. The second load supplies the bits that each lane of the first lacks.
    unsafe { V::load(from).shift_right(bits).or(V::load(from.add(1)).shift_left(8 - bits)) }
}
