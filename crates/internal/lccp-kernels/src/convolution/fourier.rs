//! The radix-2 Fourier transform.
//!
//! The module's error bound is stated for this algorithm and these roots, which is why no general
//! library stands in for it. A block is a polynomial modulo `x^2h - w²`, and a level splits it into
//! its remainders modulo `x^h - w` and `x^h + w`. That needs one root a block and no reordering:
//! the spectrum stays in bit-reversed order, which a pointwise product does not mind.

use std::{f64::consts::PI, ops::Range};

use crate::{Kernel, vectorized_wide};
use lccp_core::{Error, memory};

use super::Convolver;

/// The shortest transform.
pub(super) const MIN_LEN: usize = 16;

/// Blocks of this length fit the first-level cache, and go through all their levels at once.
const LEAF: usize = 2048;

/// The values in a cache line.
const LINE: usize = 8;

/// The gap between the real and the imaginary parts, which keeps them out of the same cache sets.
const GAP: usize = 17 * LINE;

/// Complex numbers, with real and imaginary parts apart so that loops over them vectorise.
pub(super) struct Signal {
    values: Vec<f64>,
    real: Range<usize>,
}

impl Signal {
    pub(super) fn zeroed(len: usize) -> Result<Self, Error> {
        let values: Vec<f64> = memory::zeroed(2 * len + GAP + LINE)?;
        let start = values.as_ptr().addr().wrapping_neg() / size_of::<f64>() % LINE;
        Ok(Self { values, real: start..start + len })
    }

    /// The heap bytes of a signal of this length.
    pub(super) fn bytes(len: u64) -> u64 {
        len.saturating_mul(16).saturating_add(8 * (GAP + LINE) as u64)
    }

    #[inline(always)]
    pub(super) fn parts(&self) -> (&[f64], &[f64]) {
        let (re, im) = self.values.split_at(self.real.end + GAP);
        (&re[self.real.clone()], &im[..self.real.len()])
    }

    #[inline(always)]
    pub(super) fn parts_mut(&mut self) -> (&mut [f64], &mut [f64]) {
        let (re, im) = self.values.split_at_mut(self.real.end + GAP);
        (&mut re[self.real.clone()], &mut im[..self.real.len()])
    }

    /// Adds `x` times the conjugate of `y`, point by point; if `first`, in place of what was here.
    pub(super) fn add_product(&mut self, x: &Self, y: &Self, first: bool, kernel: Kernel) {
        let (re, im) = self.parts_mut();
        vectorized_wide!(kernel, |re, im| add_product(re, im, x.parts(), y.parts(), first));
    }
}

type Complex = (f64, f64);

#[inline(always)]
fn times(a: Complex, b: Complex) -> Complex {
    (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0)
}

#[inline(always)]
fn add_product(
    re: &mut [f64],
    im: &mut [f64],
    x: (&[f64], &[f64]),
    y: (&[f64], &[f64]),
    first: bool,
) {
    let factors = x.0.iter().zip(x.1).zip(y.0.iter().zip(y.1));
    for ((re, im), (x, y)) in re.iter_mut().zip(im).zip(factors) {
        let product = times((*x.0, *x.1), (*y.0, -*y.1));
        (*re, *im) = if first { product } else { (*re + product.0, *im + product.1) };
    }
}

/// The transform of one length.
pub(super) struct Fourier<'a> {
    /// Root `k` is `exp(iπf)`, where `f` is `k` mirrored at the binary point.
    roots: Signal,
    convolver: Convolver<'a>,
}

impl<'a> Fourier<'a> {
    /// `len` is a power of two, at least [`MIN_LEN`].
    pub(super) fn new(len: usize, convolver: Convolver<'a>) -> Result<Self, Error> {
        let root = |k: usize| {
            let (sin, cos) = (PI * ((k as u64).reverse_bits() as f64 / 2f64.powi(64))).sin_cos();
            (cos, sin)
        };
        // Each root is one product of two that are computed directly, so errors do not pile up.
        let row = 1 << (len.ilog2() / 2);
        let mut roots = Signal::zeroed(len / 2)?;
        let (re, im) = roots.parts_mut();
        (0..row).for_each(|k| (re[k], im[k]) = root(k));
        for base in (row..len / 2).step_by(row) {
            convolver.check_interrupt()?;
            let factor = root(base);
            (0..row).for_each(|k| (re[base + k], im[base + k]) = times(factor, (re[k], im[k])));
        }
        Ok(Self { roots, convolver })
    }

    pub(super) fn forward(&self, signal: &mut Signal) -> Result<(), Error> {
        let (re, im) = signal.parts_mut();
        self.transform::<false>(re, im, 0)
    }

    /// Undoes [`forward`](Self::forward), but for a factor of the length.
    pub(super) fn inverse(&self, signal: &mut Signal) -> Result<(), Error> {
        let (re, im) = signal.parts_mut();
        self.transform::<true>(re, im, 0)
    }

    /// Depth first, so that each block is finished while it is in some cache.
    fn transform<const INVERSE: bool>(
        &self,
        re: &mut [f64],
        im: &mut [f64],
        block: usize,
    ) -> Result<(), Error> {
        self.convolver.check_interrupt()?;
        let len = re.len();
        if len <= LEAF {
            // Two levels a pass while a quarter of a block fills a line, then one.
            let double = len.ilog2().saturating_sub(LINE.ilog2()) / 2;
            let passes = len.ilog2() - double;
            for step in 0..passes {
                let number = if INVERSE { passes - 1 - step } else { step };
                let depth = number + number.min(double);
                self.pass::<INVERSE>(re, im, len >> depth, block << depth);
            }
            return Ok(());
        }
        if !INVERSE {
            self.pass::<INVERSE>(re, im, len, block);
        }
        let quarters = re.chunks_exact_mut(len / 4).zip(im.chunks_exact_mut(len / 4));
        for (child, (re, im)) in (4 * block..).zip(quarters) {
            self.transform::<INVERSE>(re, im, child)?;
        }
        if INVERSE {
            self.pass::<INVERSE>(re, im, len, block);
        }
        Ok(())
    }

    fn pass<const INVERSE: bool>(&self, re: &mut [f64], im: &mut [f64], len: usize, first: usize) {
        let kernel = self.convolver.kernel;
        vectorized_wide!(kernel, |re, im| pass::<INVERSE>(re, im, len, &self.roots, first));
    }
}

/// One pass over blocks of `len` values, of which the first is number `first`.
#[inline(always)]
fn pass<const INVERSE: bool>(
    re: &mut [f64],
    im: &mut [f64],
    len: usize,
    roots: &Signal,
    first: usize,
) {
    let (cos, sin) = roots.parts();
    match len {
        2 => one_level::<INVERSE, 2>(re, im, &cos[first..], &sin[first..]),
        4 => one_level::<INVERSE, 4>(re, im, &cos[first..], &sin[first..]),
        8 => one_level::<INVERSE, 8>(re, im, &cos[first..], &sin[first..]),
        16 => one_level::<INVERSE, 16>(re, im, &cos[first..], &sin[first..]),
        _ => {
            for (k, (re, im)) in
                (first..).zip(re.chunks_exact_mut(len).zip(im.chunks_exact_mut(len)))
            {
                let roots =
                    [(cos[k], sin[k]), (cos[2 * k], sin[2 * k]), (cos[2 * k + 1], sin[2 * k + 1])];
                two_levels::<INVERSE>(re, im, roots);
            }
        }
    }
}

#[inline(always)]
fn butterfly<const INVERSE: bool>(a: Complex, b: Complex, root: Complex) -> (Complex, Complex) {
    if INVERSE {
        ((a.0 + b.0, a.1 + b.1), times((a.0 - b.0, a.1 - b.1), (root.0, -root.1)))
    } else {
        let b = times(b, root);
        ((a.0 + b.0, a.1 + b.1), (a.0 - b.0, a.1 - b.1))
    }
}

/// A constant length lets the compiler unroll each block, and vectorise across blocks.
#[inline(always)]
fn one_level<const INVERSE: bool, const LEN: usize>(
    re: &mut [f64],
    im: &mut [f64],
    cos: &[f64],
    sin: &[f64],
) {
    let blocks = re.as_chunks_mut::<LEN>().0.iter_mut().zip(im.as_chunks_mut::<LEN>().0);
    for ((re, im), (&cos, &sin)) in blocks.zip(cos.iter().zip(sin)) {
        for low in 0..LEN / 2 {
            let high = low + LEN / 2;
            ((re[low], im[low]), (re[high], im[high])) =
                butterfly::<INVERSE>((re[low], im[low]), (re[high], im[high]), (cos, sin));
        }
    }
}

/// The level of one block and that of its halves, with one load and one store of each value.
#[inline(always)]
fn two_levels<const INVERSE: bool>(re: &mut [f64], im: &mut [f64], roots: [Complex; 3]) {
    let [whole, left, right] = roots;
    let (re, im) = (re.as_chunks_mut::<LINE>().0, im.as_chunks_mut::<LINE>().0);
    let quarter = re.len() / 4;
    for line in 0..quarter {
        let at = [line, line + quarter, line + 2 * quarter, line + 3 * quarter];
        let mut x = [re[at[0]], re[at[1]], re[at[2]], re[at[3]]];
        let mut y = [im[at[0]], im[at[1]], im[at[2]], im[at[3]]];
        let mut join = |low: usize, high: usize, root| {
            for k in 0..LINE {
                ((x[low][k], y[low][k]), (x[high][k], y[high][k])) =
                    butterfly::<INVERSE>((x[low][k], y[low][k]), (x[high][k], y[high][k]), root);
            }
        };
        if !INVERSE {
            join(0, 2, whole);
            join(1, 3, whole);
        }
        join(0, 1, left);
        join(2, 3, right);
        if INVERSE {
            join(0, 2, whole);
            join(1, 3, whole);
        }
        for part in 0..4 {
            (re[at[part]], im[at[part]]) = (x[part], y[part]);
        }
    }
}
