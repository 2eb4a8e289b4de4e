//! The inner loops of a search. Each is compiled for several kinds of CPU, and chosen at run time.

use std::ops::Range;

use lccp_core::Cell;
use multiversion::multiversion;

use super::coding::Rule;

/// The starts that are compared side by side. A text is followed by this many cells of padding.
pub(super) const TILE: usize = 128;

/// The most letters that [`filter`] takes: their mismatches fit a byte.
pub(super) const MAX_PROBES: usize = u8::MAX as usize;

/// Appends each of `starts` at which at most `limit` of the probes mismatch, with their number.
/// A probe is an offset in the pattern and the letter there.
#[multiversion(targets("x86_64+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn filter<R: Rule>(
    text: &[R::Code],
    probes: &[(usize, R::Code)],
    starts: Range<usize>,
    limit: u8,
    passed: &mut Vec<(usize, usize)>,
) {
    'tiles: for first in starts.clone().step_by(TILE) {
        let mut counts = [0u8; TILE];
        for group in probes.chunks(8) {
            for &(offset, letter) in group {
                for (count, &cell) in counts.iter_mut().zip(&text[first + offset..][..TILE]) {
                    *count += u8::from(R::conflict(cell, letter));
                }
            }
            if !counts.iter().fold(false, |any, &count| any | (count <= limit)) {
                continue 'tiles;
            }
        }
        let tile = (first..starts.end).zip(counts);
        passed.extend(
            tile.filter(|pair| pair.1 <= limit).map(|(start, count)| (start, count.into())),
        );
    }
}

/// The mismatches of `pattern` against the start of `text`, counted until they pass `limit`, and the
/// cells that were compared for that.
#[multiversion(targets("x86_64+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn mismatches<R: Rule>(
    text: &[R::Code],
    pattern: &[R::Code],
    limit: usize,
) -> (usize, usize) {
    let (blocks, rest) = pattern.as_chunks::<TILE>();
    let mut total = 0;
    for (done, (cells, letters)) in (1..).zip(text.as_chunks::<TILE>().0.iter().zip(blocks)) {
        total += count_mismatches::<R>(cells, letters);
        if total > limit {
            return (total, done * TILE);
        }
    }
    total += count_mismatches::<R>(&text[pattern.len() - rest.len()..], rest);
    (total, pattern.len())
}

/// For at most 255 cells.
#[inline(always)]
fn count_mismatches<R: Rule>(cells: &[R::Code], letters: &[R::Code]) -> usize {
    let pairs = cells.iter().zip(letters);
    let counts = pairs.map(|(&cell, &letter)| u8::from(is_mismatch::<R>(cell, letter)));
    counts.fold(0, u8::wrapping_add).into()
}

/// Whether two codes fail to match. Either may be a hole.
#[inline(always)]
pub(super) fn is_mismatch<R: Rule>(cell: R::Code, letter: R::Code) -> bool {
    (letter != R::Code::HOLE) & R::conflict(cell, letter)
}

/// The maximal runs of cells that pass `test`, from left to right.
pub(super) fn runs<C: Cell>(
    cells: &[C],
    test: impl Fn(C) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + leading(&cells[end..], |cell| !test(cell));
        end = start + leading(&cells[start..], &test);
        (start < end).then_some(start..end)
    })
}

/// How many leading cells pass `test`. After the first few, a block takes only one branch.
pub(super) fn leading<C: Cell>(cells: &[C], test: impl Fn(C) -> bool) -> usize {
    let mut passed = 0;
    for block in cells.chunks(TILE / 2) {
        if !test(block[0]) || !block.iter().fold(true, |all, &cell| all & test(cell)) {
            return passed + block.iter().take_while(|&&cell| test(cell)).count();
        }
        passed += block.len();
    }
    passed
}
