//! NEON.

// Each method is intrinsics alone, under the one condition that `Vector` states: the CPU has them.
#![allow(unsafe_op_in_unsafe_fn)]

use std::arch::aarch64::*;

use lccp_core::Cell;

use super::vector::Vector;

#[inline(always)]
unsafe fn min<C: Cell>(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
    match size_of::<C>() {
        1 => vminq_u8(a, b),
        2 => vreinterpretq_u8_u16(vminq_u16(vreinterpretq_u16_u8(a), vreinterpretq_u16_u8(b))),
        _ => vreinterpretq_u8_u32(vminq_u32(vreinterpretq_u32_u8(a), vreinterpretq_u32_u8(b))),
    }
}

impl Vector for uint8x16_t {
    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        vld1q_u8(from)
    }

    #[inline(always)]
    unsafe fn or(self, other: Self) -> Self {
        vorrq_u8(self, other)
    }

    #[inline(always)]
    unsafe fn xor(self, other: Self) -> Self {
        veorq_u8(self, other)
    }

    #[inline(always)]
    unsafe fn shift_right(self, bits: u32) -> Self {
        vreinterpretq_u8_u64(vshlq_u64(vreinterpretq_u64_u8(self), vdupq_n_s64(-i64::from(bits))))
    }

    #[inline(always)]
    unsafe fn shift_left(self, bits: u32) -> Self {
        vreinterpretq_u8_u64(vshlq_u64(vreinterpretq_u64_u8(self), vdupq_n_s64(bits.into())))
    }

    #[inline(always)]
    unsafe fn conflicts<C: Cell>(self, other: Self) -> Self {
        min::<C>(min::<C>(self, other), self.xor(other))
    }

    #[inline(always)]
    unsafe fn leading_zero_bytes(self) -> usize {
        // NEON has no byte mask. A narrowing shift leaves four bits for each byte.
        let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(vtstq_u8(self, self)));
        vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles)).trailing_zeros() as usize / 4
    }
}
