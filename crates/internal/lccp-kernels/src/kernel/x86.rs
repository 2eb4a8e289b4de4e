//! SSE2, AVX2 and AVX-512.

// Each method is intrinsics alone, under the one condition that `Vector` states: the CPU has them.
#![allow(unsafe_op_in_unsafe_fn)]

use std::arch::x86_64::*;

use lccp_core::Cell;

use super::{
    baseline::baseline_prefix,
    lines::{Lanes, Line},
    vector::{self, Vector, Work},
};

#[target_feature(enable = "avx512bw")]
pub(super) fn prefix_avx512<C: Cell, const HOLES: bool>(a: &[C], b: &[C]) -> usize {
    // SAFETY: this function is compiled for AVX-512BW, and called only where the CPU has it.
    unsafe { vector::prefix::<__m512i, C, HOLES>(a, b, baseline_prefix::<C, HOLES>) }
}

#[target_feature(enable = "avx2")]
pub(super) fn prefix_avx2<C: Cell, const HOLES: bool>(a: &[C], b: &[C]) -> usize {
    // SAFETY: this function is compiled for AVX2, and called only where the CPU has it.
    unsafe { vector::prefix::<__m256i, C, HOLES>(a, b, baseline_prefix::<C, HOLES>) }
}

#[inline(never)]
#[target_feature(enable = "avx512bw,bmi1,bmi2")]
pub(super) fn run_avx512<W: Work>(work: W) -> W::Output {
    // SAFETY: as in `prefix_avx512`.
    unsafe { work.run::<__m512i>() }
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn run_avx2<W: Work>(work: W) -> W::Output {
    // SAFETY: as in `prefix_avx2`.
    unsafe { work.run::<__m256i>() }
}

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn with_avx2<A, B, R>(a: A, b: B, work: impl FnOnce(A, B) -> R) -> R {
    work(a, b)
}

#[target_feature(enable = "avx512bw,avx512dq,avx512vl,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn with_avx512<A, B, R>(a: A, b: B, work: impl FnOnce(A, B) -> R) -> R {
    work(a, b)
}

macro_rules! bitwise {
    ($load:ident, $or:ident, $xor:ident, $right:ident, $left:ident) => {
        #[inline(always)]
        unsafe fn load(from: *const u8) -> Self {
            $load(from.cast())
        }

        #[inline(always)]
        unsafe fn or(self, other: Self) -> Self {
            $or(self, other)
        }

        #[inline(always)]
        unsafe fn xor(self, other: Self) -> Self {
            $xor(self, other)
        }

        #[inline(always)]
        unsafe fn shift_right(self, bits: u32) -> Self {
            $right(self, _mm_cvtsi32_si128(bits as i32))
        }

        #[inline(always)]
        unsafe fn shift_left(self, bits: u32) -> Self {
            $left(self, _mm_cvtsi32_si128(bits as i32))
        }
    };
}

macro_rules! conflicts_by_minimum {
    ($min8:ident, $min16:ident, $min32:ident) => {
        #[inline(always)]
        unsafe fn conflicts<C: Cell>(self, other: Self) -> Self {
            match size_of::<C>() {
                1 => $min8($min8(self, other), self.xor(other)),
                2 => $min16($min16(self, other), self.xor(other)),
                _ => $min32($min32(self, other), self.xor(other)),
            }
        }
    };
}

impl Vector for __m512i {
    bitwise!(
        _mm512_loadu_si512,
        _mm512_or_si512,
        _mm512_xor_si512,
        _mm512_srl_epi64,
        _mm512_sll_epi64
    );
    conflicts_by_minimum!(_mm512_min_epu8, _mm512_min_epu16, _mm512_min_epu32);

    #[inline(always)]
    unsafe fn run_apart<W: Work>(work: W) -> W::Output {
        run_avx512(work)
    }

    #[inline(always)]
    unsafe fn leading_zero_bytes(self) -> usize {
        _mm512_test_epi8_mask(self, self).trailing_zeros() as usize
    }
}

impl Vector for __m256i {
    bitwise!(
        _mm256_loadu_si256,
        _mm256_or_si256,
        _mm256_xor_si256,
        _mm256_srl_epi64,
        _mm256_sll_epi64
    );
    conflicts_by_minimum!(_mm256_min_epu8, _mm256_min_epu16, _mm256_min_epu32);

    #[inline(always)]
    unsafe fn run_apart<W: Work>(work: W) -> W::Output {
        run_avx2(work)
    }

    #[inline(always)]
    unsafe fn leading_zero_bytes(self) -> usize {
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(self, _mm256_setzero_si256())).trailing_ones()
            as usize
    }
}

impl Vector for __m128i {
    bitwise!(_mm_loadu_si128, _mm_or_si128, _mm_xor_si128, _mm_srl_epi64, _mm_sll_epi64);

    #[inline(always)]
    unsafe fn conflicts<C: Cell>(self, other: Self) -> Self {
        // SSE2 has an unsigned minimum for bytes only.
        let zero = _mm_setzero_si128();
        let holes = match size_of::<C>() {
            1 => return _mm_min_epu8(_mm_min_epu8(self, other), self.xor(other)),
            2 => _mm_cmpeq_epi16(self, zero).or(_mm_cmpeq_epi16(other, zero)),
            _ => _mm_cmpeq_epi32(self, zero).or(_mm_cmpeq_epi32(other, zero)),
        };
        _mm_andnot_si128(holes, self.xor(other))
    }

    #[inline(always)]
    unsafe fn leading_zero_bytes(self) -> usize {
        _mm_movemask_epi8(_mm_cmpeq_epi8(self, _mm_setzero_si128())).trailing_ones() as usize
    }
}

/// The proof that the CPU has AVX2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    /// # Safety
    /// [`has_avx2`] is true.
    #[inline(always)]
    pub(super) unsafe fn new() -> Self {
        Self(())
    }

    #[inline(always)]
    pub(crate) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: `self` proves that the CPU has the features.
        unsafe {
            with_avx2(
                (),
                (),
                #[inline(always)]
                move |(), ()| work(),
            )
        }
    }
}

impl Lanes for Avx2 {
    type Line = [__m256i; 2];

    #[inline(always)]
    fn load(self, line: &Line) -> Self::Line {
        bytemuck::cast(*line)
    }

    #[inline(always)]
    fn or(self, a: Self::Line, b: Self::Line) -> Self::Line {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { [_mm256_or_si256(a[0], b[0]), _mm256_or_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn min(self, a: Self::Line, b: Self::Line) -> Self::Line {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { [_mm256_min_epu32(a[0], b[0]), _mm256_min_epu32(a[1], b[1])] }
    }

    #[inline(always)]
    fn least(self, line: Self::Line) -> u32 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe {
            let [low, high]: [__m128i; 2] = bytemuck::cast(_mm256_min_epu32(line[0], line[1]));
            let four = _mm_min_epu32(low, high);
            let two = _mm_min_epu32(four, _mm_shuffle_epi32::<0b1110>(four));
            _mm_cvtsi128_si32(_mm_min_epu32(two, _mm_shuffle_epi32::<1>(two))) as u32
        }
    }
}
