//! Work on a whole line of values at once, with the vector unit that is found at run time.
//!
//! Left to itself the compiler takes the line apart, and the query is twice as slow.

#![allow(unsafe_code)]

use super::{Line, least};

/// A vector unit. A value exists only if this CPU has it.
pub(super) trait Lanes: Copy {
    /// A line, in registers.
    type Line: Copy;

    fn load(self, line: &Line) -> Self::Line;
    fn or(self, a: Self::Line, b: Self::Line) -> Self::Line;
    fn min(self, a: Self::Line, b: Self::Line) -> Self::Line;
    fn least(self, line: Self::Line) -> u32;
}

/// Code that is compiled for each unit.
pub(super) trait Work {
    type Output;

    fn run(self, unit: impl Lanes) -> Self::Output;
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Portable;

impl Lanes for Portable {
    type Line = Line;

    #[inline(always)]
    fn load(self, line: &Line) -> Line {
        *line
    }

    #[inline(always)]
    fn or(self, a: Line, b: Line) -> Line {
        std::array::from_fn(|lane| a[lane] | b[lane])
    }

    #[inline(always)]
    fn min(self, a: Line, b: Line) -> Line {
        std::array::from_fn(|lane| a[lane].min(b[lane]))
    }

    #[inline(always)]
    fn least(self, line: Line) -> u32 {
        least(&line)
    }
}

/// The best unit of this CPU.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cpu {
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    Portable,
}

impl Cpu {
    pub(super) fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(unit) = x86::Avx2::detect() {
            return Self::Avx2(unit);
        }
        Self::Portable
    }

    #[inline]
    pub(super) fn run<W: Work>(self, work: W) -> W::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `unit` proves that the CPU has the features.
            Self::Avx2(unit) => unsafe { x86::run(unit, work) },
            Self::Portable => run_portable(work),
        }
    }
}

#[inline(never)]
fn run_portable<W: Work>(work: W) -> W::Output {
    work.run(Portable)
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Lanes, Line, Work};

    #[derive(Clone, Copy, Debug)]
    pub(in super::super) struct Avx2(());

    impl Avx2 {
        pub(super) fn detect() -> Option<Self> {
            crate::kernel::x86::has_avx2().then_some(Self(()))
        }
    }

    #[inline]
    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
    pub(super) fn run<W: Work>(unit: Avx2, work: W) -> W::Output {
        work.run(unit)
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
}
