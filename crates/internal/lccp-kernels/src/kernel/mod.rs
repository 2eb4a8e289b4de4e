//! The compare kernels, and the choice among them. All vector code is chosen here.

#![allow(unsafe_code)]

mod baseline;
pub(crate) mod group;
#[cfg(all(test, unix))]
mod guard_pages;
pub(crate) mod lines;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(test)]
mod tests;
mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

pub(crate) use baseline::probe_len;
pub use baseline::{leading_at_most, probe};
use lccp_core::Cell;
use vector::Work;

/// A way to compare two runs of cells. A value exists only for a kernel that this CPU can run.
///
/// ```
/// # use lccp_kernels::Kernel;
/// for kernel in Kernel::available() {
///     assert_eq!(kernel.compatible_prefix::<u8>(&[1, 0, 2, 3], &[1, 4, 2, 2]), 3);
///     assert_eq!(kernel.equal_prefix::<u8>(&[1, 0, 2, 3], &[1, 4, 2, 2]), 1);
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Sse2,
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon,
    Portable,
}

/// Each kind, at the place of its discriminant.
const KINDS: &[Kind] = &[
    #[cfg(target_arch = "x86_64")]
    Kind::Avx512,
    #[cfg(target_arch = "x86_64")]
    Kind::Avx2,
    #[cfg(target_arch = "x86_64")]
    Kind::Sse2,
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Kind::Neon,
    Kind::Portable,
];

// `Kernel::default` must give back the kind that was stored, since the CPU may have no other.
const _: () = {
    let mut place = 0;
    while place < KINDS.len() {
        assert!(KINDS[place] as usize == place);
        place += 1;
    }
};

impl Kernel {
    /// The kernels that this CPU can run, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let is_supported = |kind: &&Kind| match kind {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => x86::has_avx512(),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => x86::has_avx2(),
            _ => true,
        };
        KINDS.iter().filter(is_supported).map(|&kind| Self(kind))
    }

    /// One of `avx512`, `avx2`, `sse2`, `neon` and `portable`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Kind::Sse2 => "sse2",
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Kind::Neon => "neon",
            Kind::Portable => "portable",
        }
    }

    /// How many leading cells of `a` and `b` are compatible.
    #[inline]
    pub fn compatible_prefix<C: Cell>(self, a: &[C], b: &[C]) -> usize {
        self.prefix::<C, true>(a, b)
    }

    /// How many leading cells of `a` and `b` are equal.
    #[inline]
    pub fn equal_prefix<C: Cell>(self, a: &[C], b: &[C]) -> usize {
        self.prefix::<C, false>(a, b)
    }

    #[inline]
    pub(crate) fn prefix<C: Cell, const HOLES: bool>(self, a: &[C], b: &[C]) -> usize {
        #[cfg_attr(not(target_arch = "x86_64"), allow(unused_unsafe))]
        // SAFETY: `available` is the only source of a `Kernel`, and it checks the CPU.
        unsafe {
            match self.0 {
                #[cfg(target_arch = "x86_64")]
                Kind::Avx512 => x86::prefix_avx512::<C, HOLES>(a, b),
                #[cfg(target_arch = "x86_64")]
                Kind::Avx2 => x86::prefix_avx2::<C, HOLES>(a, b),
                #[cfg(target_arch = "x86_64")]
                Kind::Sse2 => baseline::baseline_prefix::<C, HOLES>(a, b),
                #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
                Kind::Neon => baseline::baseline_prefix::<C, HOLES>(a, b),
                Kind::Portable => portable::prefix::<C, HOLES>(a, b),
            }
        }
    }

    /// AVX2, if this kernel is at least that.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(crate) fn avx2(self) -> Option<x86::Avx2> {
        // SAFETY: `available` is the only source of a `Kernel`, and it checks the CPU.
        matches!(self.0, Kind::Avx512 | Kind::Avx2).then(|| unsafe { x86::Avx2::new() })
    }

    /// Runs `work` with the vectors of this kernel.
    #[inline(never)]
    pub(crate) fn run<W: Work>(self, work: W) -> W::Output {
        // SAFETY: `available` is the only source of a `Kernel`, and it checks the CPU.
        unsafe {
            match self.0 {
                #[cfg(target_arch = "x86_64")]
                Kind::Avx512 => x86::run_avx512(work),
                #[cfg(target_arch = "x86_64")]
                Kind::Avx2 => x86::run_avx2(work),
                #[cfg(target_arch = "x86_64")]
                Kind::Sse2 => work.run::<baseline::Baseline>(),
                #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
                Kind::Neon => work.run::<baseline::Baseline>(),
                Kind::Portable => work.run::<u64>(),
            }
        }
    }
}

/// The place in [`KINDS`] of the default kernel. It is out of range until that is first needed.
static DEFAULT: AtomicU8 = AtomicU8::new(u8::MAX);

/// The fastest kernel that this CPU can run.
impl Default for Kernel {
    #[inline]
    fn default() -> Self {
        KINDS.get(usize::from(DEFAULT.load(Relaxed))).map_or_else(first_default, |&kind| Self(kind))
    }
}

#[cold]
fn first_default() -> Kernel {
    let fastest = Kernel::available().next().unwrap_or(Kernel(Kind::Portable));
    _ = DEFAULT.compare_exchange(u8::MAX, fastest.0 as u8, Relaxed, Relaxed);
    Kernel::default()
}

/// Makes `kernel` the [default](Kernel::default) of the whole process, in place of the fastest. All code
/// without a kernel of its own uses the default: the search, the convolution and the oracles.
pub fn set_default_kernel(kernel: Kernel) {
    DEFAULT.store(kernel.0 as u8, Relaxed);
}

lccp_core::by_name!(Kernel, "kernel for this CPU", Self::available());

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
    // SAFETY: `available` is the only source of a `Kernel`, and it checks the CPU.
    unsafe {
        match kernel.0 {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 if WIDE => x86::with_avx512(a, b, work),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 | Kind::Avx2 => x86::with_avx2(a, b, work),
            _ => with_baseline(a, b, work),
        }
    }
}

/// Where it is the rare choice, this copy stays out of its caller.
#[cfg_attr(target_arch = "x86_64", inline(never))]
pub(crate) fn with_baseline<A, B, R>(a: A, b: B, work: impl FnOnce(A, B) -> R) -> R {
    work(a, b)
}
