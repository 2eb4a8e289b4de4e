//! The one compare loop, over any vector type.

use std::hint::select_unpredictable;

use lccp_core::Cell;

/// A register of cells. Every method needs a CPU that has the register.
pub trait Vector: Copy {
    /// Reads a whole vector at `from`, which need not be aligned.
    unsafe fn load(from: *const u8) -> Self;
    unsafe fn or(self, other: Self) -> Self;
    unsafe fn xor(self, other: Self) -> Self;
    /// Shifts each lane of 64 bits.
    unsafe fn shift_right(self, bits: u32) -> Self;
    unsafe fn shift_left(self, bits: u32) -> Self;
    /// Non-zero in just the lanes that hold two different letters.
    ///
    /// The hole is 0, so where there is an unsigned minimum this is `min(a, b, a ^ b)`.
    unsafe fn conflicts<C: Cell>(self, other: Self) -> Self;
    /// Runs `work` in a function of its own, which keeps a rare case out of a loop.
    #[inline(never)]
    unsafe fn run_apart<W: Work>(work: W) -> W::Output {
        // SAFETY: the caller's promise.
        unsafe { work.run::<Self>() }
    }
    /// The number of zero bytes before the first other one, in memory order.
    unsafe fn leading_zero_bytes(self) -> usize;
}

/// A loop that is compiled for each kernel.
pub trait Work {
    type Output;

    /// # Safety
    /// The CPU has `V`.
    unsafe fn run<V: Vector>(self) -> Self::Output;
}

/// Non-zero in the lanes where the vectors at `a` and `b` do not match.
///
/// # Safety
/// The CPU has `V`, and a whole vector can be read at both pointers.
#[inline(always)]
pub(super) unsafe fn mismatches<V: Vector, C: Cell, const HOLES: bool>(
    a: *const C,
    b: *const C,
) -> V {
    // SAFETY: the caller's promise.
    unsafe {
        let (a, b) = (V::load(a.cast()), V::load(b.cast()));
        if HOLES { a.conflicts::<C>(b) } else { a.xor(b) }
    }
}

/// The [`mismatches`] of four vectors in a row.
///
/// # Safety
/// The CPU has `V`, and four vectors can be read at both pointers.
#[inline(always)]
pub(super) unsafe fn four_mismatches<V: Vector, C: Cell, const HOLES: bool>(
    a: *const C,
    b: *const C,
) -> [V; 4] {
    let bytes = size_of::<V>();
    // SAFETY: the caller's promise.
    unsafe {
        [
            mismatches::<V, C, HOLES>(a, b),
            mismatches::<V, C, HOLES>(a.byte_add(bytes), b.byte_add(bytes)),
            mismatches::<V, C, HOLES>(a.byte_add(2 * bytes), b.byte_add(2 * bytes)),
            mismatches::<V, C, HOLES>(a.byte_add(3 * bytes), b.byte_add(3 * bytes)),
        ]
    }
}

/// The zero bytes that `vectors` start with. Where they end cannot be predicted, so no branch asks.
///
/// # Safety
/// The CPU has `V`.
#[inline(always)]
pub(super) unsafe fn leading_zero_bytes<V: Vector>(vectors: [V; 4]) -> usize {
    let mut later = 0;
    for vector in vectors.into_iter().rev() {
        // SAFETY: the caller's promise.
        let own = unsafe { vector.leading_zero_bytes() };
        later = own + select_unpredictable(own == size_of::<V>(), later, 0);
    }
    later
}

/// How many leading cells match. Input shorter than one vector goes to `narrower`.
///
/// # Safety
/// The CPU has `V`.
#[inline(always)]
pub(super) unsafe fn prefix<V: Vector, C: Cell, const HOLES: bool>(
    a: &[C],
    b: &[C],
    narrower: impl FnOnce(&[C], &[C]) -> usize,
) -> usize {
    let (len, lanes) = (a.len().min(b.len()), size_of::<V>() / size_of::<C>());
    if len < lanes {
        return narrower(a, b);
    }
    let (a, b) = (a.as_ptr(), b.as_ptr());
    // Macros, since a closure would not take on the caller's target features.
    macro_rules! at {
        ($offset:expr) => {
            mismatches::<V, C, HOLES>(a.add($offset), b.add($offset))
        };
    }
    macro_rules! return_if_mismatch {
        ($offset:expr) => {
            let matched = at!($offset).leading_zero_bytes();
            if matched < size_of::<V>() {
                return $offset + matched / size_of::<C>();
            }
        };
    }
    // SAFETY: every offset read is at most `len - lanes`, and the caller vouches for the CPU.
    unsafe {
        return_if_mismatch!(0);
        // From here on `a` is aligned, so that only one side's loads cross cache lines.
        let mut done = lanes - a.addr() % size_of::<V>() / size_of::<C>();
        // Middling answers should not pay for the lines that the unrolled loop reads ahead.
        while done + lanes <= len.min(8 * lanes) {
            return_if_mismatch!(done);
            done += lanes;
        }
        while done + 4 * lanes <= len {
            let four = four_mismatches::<V, C, HOLES>(a.add(done), b.add(done));
            if four[0].or(four[1]).or(four[2].or(four[3])).leading_zero_bytes() < size_of::<V>() {
                return done + leading_zero_bytes(four) / size_of::<C>();
            }
            done += 4 * lanes;
        }
        while done + lanes < len {
            return_if_mismatch!(done);
            done += lanes;
        }
        // The last vector overlaps cells that are known to match.
        return_if_mismatch!(len - lanes);
    }
    len
}

/// The bytes that [`prefix_by_lines`] compares in a step.
pub(super) const LINE: usize = 64;

/// How many of `span` leading cells match. It has one branch on the data, and no special start or
/// end, so it is the faster way to an answer of a few lines.
///
/// # Safety
/// The CPU has `V`, and `span` cells and a line can be read at both pointers.
#[inline(always)]
pub(super) unsafe fn prefix_by_lines<V: Vector, C: Cell, const HOLES: bool>(
    a: *const C,
    b: *const C,
    span: usize,
) -> usize {
    let (lanes, line, mut done) = (size_of::<V>() / size_of::<C>(), LINE / size_of::<C>(), 0);
    loop {
        let mut bytes = 0;
        for vector in (0..line / lanes).rev() {
            let at = done + vector * lanes;
            // SAFETY: `done` is at most `span`, and the caller vouches for the rest.
            let own =
                unsafe { mismatches::<V, C, HOLES>(a.add(at), b.add(at)).leading_zero_bytes() };
            bytes = own + select_unpredictable(own == size_of::<V>(), bytes, 0);
        }
        if (bytes < LINE) | (done + line >= span) {
            return span.min(done + bytes / size_of::<C>());
        }
        done += line;
    }
}
