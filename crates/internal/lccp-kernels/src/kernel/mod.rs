//! The vector code of each kernel. Every call of such code goes through this file.

#![allow(unsafe_code)]

mod baseline;
pub(crate) mod group;
#[cfg(all(test, unix))]
mod guard_pages;
pub(crate) mod lines;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod packed;
mod portable;
mod symbols;
#[cfg(test)]
mod tests;
mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use baseline::top_bits;
pub use baseline::{leading_at_most, probe};
use lccp_core::{Cell, InstructionSet, Kernel};
pub use symbols::Symbols;
use vector::Work;

/// How many leading cells of `a` and `b` are compatible.
#[inline]
pub fn compatible_prefix<C: Cell>(kernel: Kernel, a: &[C], b: &[C]) -> usize {
    prefix::<C, true>(kernel, a, b)
}

/// How many leading cells of `a` and `b` are equal.
#[inline]
pub fn equal_prefix<C: Cell>(kernel: Kernel, a: &[C], b: &[C]) -> usize {
    prefix::<C, false>(kernel, a, b)
}

#[inline]
pub(crate) fn prefix<C: Cell, const HOLES: bool>(kernel: Kernel, a: &[C], b: &[C]) -> usize {
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_unsafe))]
    // SAFETY: a `Kernel` exists only if the CPU has its instructions.
    unsafe {
        match kernel.instructions() {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => x86::prefix_avx512::<C, HOLES>(a, b),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => x86::prefix_avx2::<C, HOLES>(a, b),
            #[cfg(any(
                target_arch = "x86_64",
                all(target_arch = "aarch64", target_endian = "little")
            ))]
            InstructionSet::Baseline => baseline::baseline_prefix::<C, HOLES>(a, b),
            InstructionSet::Portable => portable::prefix::<C, HOLES>(a, b),
        }
    }
}

/// AVX2, if `kernel` has at least that.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn avx2(kernel: Kernel) -> Option<x86::Avx2> {
    let has_avx2 = matches!(kernel.instructions(), InstructionSet::Avx512 | InstructionSet::Avx2);
    // SAFETY: a `Kernel` exists only if the CPU has its instructions.
    has_avx2.then(|| unsafe { x86::Avx2::new() })
}

/// Runs `work` with the vectors of `kernel`.
#[inline(never)]
pub(crate) fn run<W: Work>(kernel: Kernel, work: W) -> W::Output {
    // SAFETY: a `Kernel` exists only if the CPU has its instructions.
    unsafe {
        match kernel.instructions() {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => x86::run_avx512(work),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => x86::run_avx2(work),
            #[cfg(any(
                target_arch = "x86_64",
                all(target_arch = "aarch64", target_endian = "little")
            ))]
            InstructionSet::Baseline => work.run::<baseline::Baseline>(),
            InstructionSet::Portable => work.run::<u64>(),
        }
    }
}

/// Runs a closure that is compiled for the instructions of a kernel, up to AVX2.
///
/// This reaches only the code that is inlined into the closure, so give the functions that it calls
/// `#[inline(always)]`.
#[macro_export]
macro_rules! vectorized {
    ($kernel:expr, $($move:ident)? || $body:expr) => {
        $crate::run_vectorized::<false, _, _, _>($kernel, (), (), #[inline(always)] $($move)? |(), ()| $body)
    };
}

/// As [`vectorized!`], up to AVX-512. That pays off only in long loops, and is one more copy to compile.
///
/// The closure names two slices that are in scope, and gets them as arguments. The compiler knows that
/// arguments do not overlap, and some loops need that. It does not know this of what a closure captures.
#[macro_export]
macro_rules! vectorized_wide {
    ($kernel:expr, |$a:ident, $b:ident| $body:expr) => {
        $crate::run_vectorized::<true, _, _, _>(
            $kernel,
            $a,
            $b,
            #[inline(always)]
            move |$a, $b| $body,
        )
    };
}

/// The function behind [`vectorized!`] and, if `WIDE`, [`vectorized_wide!`].
#[inline(always)]
pub fn run_vectorized<const WIDE: bool, A, B, R>(
    kernel: Kernel,
    a: A,
    b: B,
    work: impl FnOnce(A, B) -> R,
) -> R {
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_unsafe))]
    // SAFETY: a `Kernel` exists only if the CPU has its instructions.
    unsafe {
        match kernel.instructions() {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 if WIDE => x86::with_avx512(a, b, work),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 | InstructionSet::Avx2 => x86::with_avx2(a, b, work),
            _ => with_baseline(a, b, work),
        }
    }
}

/// Where it is the rare choice, this copy stays out of its caller.
#[cfg_attr(target_arch = "x86_64", inline(never))]
pub(crate) fn with_baseline<A, B, R>(a: A, b: B, work: impl FnOnce(A, B) -> R) -> R {
    work(a, b)
}
