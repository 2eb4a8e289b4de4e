//! The fallback: a `u64` as a vector.

use lccp_core::Cell;

use super::vector::{self, Vector};

#[inline(never)]
pub(super) fn prefix<C: Cell, const HOLES: bool>(a: &[C], b: &[C]) -> usize {
    let one_by_one = |a: &[C], b: &[C]| {
        a.iter().zip(b).take_while(|&(&x, &y)| if HOLES { x.compatible(y) } else { x == y }).count()
    };
    // SAFETY: every CPU has `u64`.
    unsafe { vector::prefix::<u64, C, HOLES>(a, b, one_by_one) }
}

impl Vector for u64 {
    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller promises eight readable bytes.
        Self::from_le_bytes(unsafe { from.cast::<[u8; 8]>().read() })
    }

    #[inline(always)]
    unsafe fn or(self, other: Self) -> Self {
        self | other
    }

    #[inline(always)]
    unsafe fn xor(self, other: Self) -> Self {
        self ^ other
    }

    #[inline(always)]
    unsafe fn shift_right(self, bits: u32) -> Self {
        self >> bits
    }

    #[inline(always)]
    unsafe fn shift_left(self, bits: u32) -> Self {
        self << bits
    }

    #[inline(always)]
    unsafe fn conflicts<C: Cell>(self, other: Self) -> Self {
        crate::lanes::conflicts::<C>(self, other)
    }

    #[inline(always)]
    unsafe fn leading_zero_bytes(self) -> usize {
        self.trailing_zeros() as usize / 8
    }
}
