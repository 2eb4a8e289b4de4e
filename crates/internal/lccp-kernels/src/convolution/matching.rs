//! Where a pattern matches.

use crate::vectorized_wide;
use lccp_core::{Cell, Error, memory};

use super::{
    Convolver,
    correlate::{Layout, Side, start_count},
};

/// The starts that are compared side by side.
const LANES: usize = 128;

impl Convolver<'_> {
    /// For each start at which `pattern` fits in `text`, whether all its cells are compatible there.
    ///
    /// Takes O(*n* log *m*) time for a text of *n* cells and a pattern of *m*, and O(*m*) memory beside
    /// the result. Short patterns, and those that fail early at most starts, are compared directly.
    ///
    /// ```
    /// let starts = lccp_kernels::convolution::Convolver::default().match_starts(&[7, 0, u32::MAX, 7], &[7, u32::MAX])?;
    /// assert_eq!(starts, [true, true, false]);
    /// # Ok::<(), lccp_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If memory runs out, or the pattern has 2³² cells or more.
    pub fn match_starts<C: Cell>(self, text: &[C], pattern: &[C]) -> Result<Vec<bool>, Error> {
        let mut matches = memory::zeroed(start_count(text.len(), pattern.len()))?;
        if matches.is_empty() || pattern.is_empty() {
            matches.fill(true);
            return Ok(matches);
        }
        // The bytes that can be compared in the time of the convolution.
        let break_even = Layout::new(text.len(), pattern.len())?.cost().saturating_mul(128);
        let worst_case = (matches.len() as u64).saturating_mul(size_of_val(pattern) as u64);
        let allowance = if worst_case <= break_even { u64::MAX } else { break_even / 8 };
        let out = &mut matches[..];
        let done =
            vectorized_wide!(self.kernel, |text, out| compare(text, pattern, out, allowance));
        if done < matches.len() {
            convolve(self, &text[done..], pattern, &mut matches[done..])?;
        }
        Ok(matches)
    }
}

/// An upper bound on the heap bytes that [`Convolver::match_starts`] takes, its result included, for a text
/// and a pattern of at most these lengths in which no cell is over `alphabet_size`.
///
/// ```
/// assert!(lccp_kernels::convolution::peak_bytes(1 << 30, 1000, 4) < (1 << 30) + (1 << 20));
/// ```
pub fn peak_bytes(text_len: usize, pattern_len: usize, alphabet_size: usize) -> u64 {
    let layout = Layout::roomiest(text_len, pattern_len.min(text_len));
    let digits = Digits::new(&layout, u32::try_from(alphabet_size).unwrap_or(u32::MAX));
    layout.bytes(digits.channels()).saturating_add(text_len as u64).saturating_add(1)
}

/// Compares directly until about `allowance` bytes are read. Returns how many starts it decided.
#[inline(always)]
fn compare<C: Cell>(text: &[C], pattern: &[C], matches: &mut [bool], allowance: u64) -> usize {
    let (blocks, rest) = matches.as_chunks_mut::<LANES>();
    let mut spent = 0;
    for (first, block) in (0..).step_by(LANES).zip(blocks.iter_mut()) {
        if spent > allowance {
            return first;
        }
        let mut alive = [u8::MAX; LANES];
        for (start, group) in (first..).step_by(8).zip(pattern.chunks(8)) {
            for (window, &letter) in text[start..].array_windows::<LANES>().zip(group) {
                if letter != C::HOLE {
                    for (alive, &cell) in alive.iter_mut().zip(window) {
                        *alive = if (cell == letter) | (cell == C::HOLE) { *alive } else { 0 };
                    }
                }
            }
            spent += (LANES * size_of_val(group)) as u64;
            if alive.iter().fold(0, |any, &alive| any | alive) == 0 {
                break;
            }
        }
        *block = alive.map(|alive| alive != 0);
    }
    for (start, matched) in (blocks.len() * LANES..).zip(rest) {
        *matched = text[start..]
            .chunks(4 * LANES)
            .zip(pattern.chunks(4 * LANES))
            .all(|(a, b)| a.iter().zip(b).fold(true, |all, (&a, &b)| all & a.compatible(b)));
    }
    matches.len()
}

/// How letters are split, so that their squares stay small enough for the error bound.
#[derive(Clone, Copy)]
struct Digits {
    count: u32,
    bits: u32,
}

impl Digits {
    /// The fewest digits that are exact for letters up to `greatest`.
    fn new(layout: &Layout, greatest: u32) -> Self {
        let width = greatest.max(1).ilog2() + 1;
        let splits = (1..width).map(|count| Self { count, bits: width.div_ceil(count) });
        let mut exact = splits.filter(|digits| layout.is_exact(digits.weight()));
        exact.next().unwrap_or(Self { count: width, bits: 1 })
    }

    fn greatest(self) -> u32 {
        u32::MAX >> (32 - self.bits)
    }

    /// A digit adds at most its square to each channel of squares, and twice that to its own.
    fn weight(self) -> f64 {
        4.0 * f64::from(self.count) * f64::from(self.greatest()).powi(2)
    }

    fn channels(self) -> usize {
        self.count as usize + 2
    }
}

/// Sums `(t - p)² = t² - 2tp + p²` over all digits of all pairs of letters. No term is negative, so
/// the sum is 0 just where the pattern matches.
fn convolve<C: Cell>(
    convolver: Convolver,
    text: &[C],
    pattern: &[C],
    matches: &mut [bool],
) -> Result<(), Error> {
    let layout = Layout::new(text.len(), pattern.len())?;
    let greatest = |cells: &[C]| cells.iter().fold(C::HOLE, |most, &cell| most.max(cell));
    let digits = Digits::new(&layout, greatest(text).max(greatest(pattern)).into());
    let kernel = convolver.kernel;
    layout.correlate(
        convolver,
        text,
        pattern,
        digits.channels(),
        |channel, side, cells, values| {
            vectorized_wide!(kernel, |cells, values| encode(digits, channel, side, cells, values))
        },
        |start, sums| {
            matches[start..].iter_mut().zip(sums).for_each(|(matched, &sum)| *matched = sum < 0.5);
        },
    )
}

/// Channel 0 gives the terms `t²`, channel 1 `p²`, and each further one `-2tp` for one digit.
#[inline(always)]
fn encode<C: Cell>(digits: Digits, channel: usize, side: Side, cells: &[C], values: &mut [f64]) {
    let digit = |cell: C, place: u32| {
        let rest = cell.into().unbounded_shr(place * digits.bits);
        f64::from(rest & digits.greatest())
    };
    match (channel, side) {
        (0, Side::Text) | (1, Side::Pattern) => {
            for place in 0..digits.count {
                for (value, &cell) in values.iter_mut().zip(cells) {
                    let square = digit(cell, place) * digit(cell, place);
                    *value = if place == 0 { square } else { *value + square };
                }
            }
        }
        (0 | 1, _) => {
            for (value, &cell) in values.iter_mut().zip(cells) {
                *value = f64::from(cell != C::HOLE);
            }
        }
        _ => {
            let factor = if side == Side::Text { 1.0 } else { -2.0 };
            for (value, &cell) in values.iter_mut().zip(cells) {
                *value = factor * digit(cell, channel as u32 - 2);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::convolution::correlate::MAX_PATTERN_LEN;

    #[test]
    fn the_error_bound_holds_at_every_length() {
        for pattern_len in (0..32).map(|power| 1 << power).chain([MAX_PATTERN_LEN]) {
            let layout = Layout::roomiest(usize::MAX, pattern_len);
            for greatest in [0, 1, 4, 255, 65_535, u32::MAX] {
                let digits = Digits::new(&layout, greatest);
                assert!(layout.is_exact(digits.weight()), "{pattern_len} {greatest}");
                assert_eq!(greatest.unbounded_shr(digits.count * digits.bits), 0);
            }
        }
    }

    #[test]
    fn convolution_alone_is_right_on_all_small_words() {
        let letters = [0, u32::MAX, u32::MAX - 1];
        for code in 0..3usize.pow(7) {
            let cells: Vec<u32> = (0..7).map(|at| letters[code / 3usize.pow(at) % 3]).collect();
            for (pattern, text) in (1..=3).map(|len| cells.split_at(len)) {
                let mut matches = vec![false; text.len() - pattern.len() + 1];
                convolve(Convolver::default(), text, pattern, &mut matches).unwrap();
                assert_eq!(
                    matches,
                    Convolver::default().match_starts(text, pattern).unwrap(),
                    "{text:?} {pattern:?}"
                );
            }
        }
    }
}
