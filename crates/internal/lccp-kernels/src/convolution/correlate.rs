//! Sums of correlations, a chunk of the text at a time.

use lccp_core::Error;

use super::{
    Convolver,
    fourier::{Fourier, MIN_LEN, Signal},
};

/// The longest pattern: its counts fit a `u32`, and binary digits meet the error bound.
pub(super) const MAX_PATTERN_LEN: usize = u32::MAX as usize;

/// The number of starts at which the pattern fits.
pub(super) fn start_count(text_len: usize, pattern_len: usize) -> usize {
    text_len.checked_sub(pattern_len).map_or(0, |last| last.saturating_add(1))
}

/// Which of the two sequences some cells come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Text,
    Pattern,
}

/// How a text is cut into chunks for one pattern.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// The length of a transform.
    len: u64,
    pattern_len: u64,
    starts: u64,
}

impl Layout {
    /// The cheapest layout. `pattern_len` is at least 1.
    pub(super) fn new(text_len: usize, pattern_len: usize) -> Result<Self, Error> {
        if pattern_len > MAX_PATTERN_LEN {
            return Err(Error::TooLong { len: pattern_len, limit: MAX_PATTERN_LEN });
        }
        let longest = Self::roomiest(text_len, pattern_len);
        let shortest = longest.pattern_len.next_power_of_two().max(MIN_LEN as u64);
        let layouts = (shortest.ilog2()..longest.len.ilog2())
            .map(|levels| Self { len: 1 << levels, ..longest });
        Ok(layouts.fold(longest, |best, next| if next.cost() < best.cost() { next } else { best }))
    }

    /// The layout with the longest transform that is ever chosen. It grows with both lengths.
    pub(super) fn roomiest(text_len: usize, pattern_len: usize) -> Self {
        let starts = start_count(text_len, pattern_len) as u64;
        let pattern_len = pattern_len.min(MAX_PATTERN_LEN) as u64;
        // Longer chunks overlap less, which pays only while they stay in the cache.
        let wanted = (8 * pattern_len).min(1 << 15).max(pattern_len + pattern_len / 2);
        let len = wanted.min(text_len as u64).next_power_of_two().max(MIN_LEN as u64);
        Self { len, pattern_len, starts }
    }

    /// The starts that one chunk decides.
    fn stride(&self) -> u64 {
        self.len - self.pattern_len + 1
    }

    /// The butterflies for one channel, of the pattern and of every pair of chunks.
    pub(super) fn cost(&self) -> u64 {
        let transforms = 1 + self.starts.div_ceil(2 * self.stride());
        transforms.saturating_mul(self.len / 2 * u64::from(self.len.ilog2() + 4))
    }

    /// The heap bytes that [`correlate`](Self::correlate) takes.
    pub(super) fn bytes(&self, channels: usize) -> u64 {
        (channels as u64 + 2) * (Signal::bytes(self.len) + size_of::<Signal>() as u64)
            + Signal::bytes(self.len / 2)
    }

    /// Whether rounding gives the true sums, if `weight` bounds the sum over the channels of the
    /// greatest text value times the greatest pattern value. The crate's docs derive this.
    pub(super) fn is_exact(&self, weight: f64) -> bool {
        let norms = weight * (2.0 * self.len as f64 * self.pattern_len as f64).sqrt();
        64.0 * f64::from(self.len.ilog2() + 1) * (f64::EPSILON / 2.0) * norms < 0.5
    }

    /// Computes, for each start, the sum over all channels and all offsets of the text's value
    /// times the pattern's.
    ///
    /// `encode(channel, side, cells, values)` writes a value for each cell. `take(start, sums)`
    /// gets the sums, not yet rounded, for consecutive starts from `start` on.
    pub(super) fn correlate<C>(
        &self,
        convolver: Convolver,
        text: &[C],
        pattern: &[C],
        channels: usize,
        encode: impl Fn(usize, Side, &[C], &mut [f64]),
        mut take: impl FnMut(usize, &[f64]),
    ) -> Result<(), Error> {
        let len = usize::try_from(self.len).or(Err(Error::OutOfMemory { bytes: u64::MAX }))?;
        let (starts, stride) = (self.starts as usize, self.stride() as usize);
        let fourier = Fourier::new(len, convolver)?;
        let mut spectra = Vec::with_capacity(channels);
        for channel in 0..channels {
            let mut spectrum = Signal::zeroed(len)?;
            let values = &mut spectrum.parts_mut().0[..pattern.len()];
            encode(channel, Side::Pattern, pattern, values);
            // Exact, since the length is a power of two; it cancels the factor of the inverse.
            let scale = 1.0 / len as f64;
            values.iter_mut().for_each(|value| *value *= scale);
            fourier.forward(&mut spectrum)?;
            spectra.push(spectrum);
        }
        let (mut chunks, mut sums) = (Signal::zeroed(len)?, Signal::zeroed(len)?);
        // All values are real, so a second chunk rides along as the imaginary part.
        for first in (0..starts).step_by(2 * stride) {
            let second = starts.min(first + stride);
            for (channel, spectrum) in spectra.iter().enumerate() {
                let (re, im) = chunks.parts_mut();
                for (start, part) in [(first, re), (second, im)] {
                    let cells = &text[start..text.len().min(start + len)];
                    let (values, padding) = part.split_at_mut(cells.len());
                    encode(channel, Side::Text, cells, values);
                    padding.fill(0.0);
                }
                fourier.forward(&mut chunks)?;
                sums.add_product(&chunks, spectrum, channel == 0, convolver.kernel);
            }
            fourier.inverse(&mut sums)?;
            let (re, im) = sums.parts();
            take(first, &re[..second - first]);
            take(second, &im[..stride.min(starts - second)]);
        }
        Ok(())
    }
}
