//! The cells that fit a `u64`, compared at once. This serves where answers are too short for a call.

use lccp_core::Cell;

/// The cells in a `u64`.
pub const fn lanes<C>() -> usize {
    size_of::<u64>() / size_of::<C>()
}

/// The cells from `position` on, the first in the lowest lane. Past the end they are holes.
#[inline(always)]
pub fn load<C: Cell>(cells: &[C], position: usize) -> u64 {
    match cells.get(position..position + lanes::<C>()) {
        Some(whole) => u64::from_le(bytemuck::pod_read_unaligned(bytemuck::cast_slice(whole))),
        None => load_last(cells, position),
    }
}

/// The cells before `position`, the last in the highest lane. Before the start they are holes.
#[inline(always)]
pub fn load_before<C: Cell>(cells: &[C], position: usize) -> u64 {
    match position.checked_sub(lanes::<C>()) {
        Some(start) => load(cells, start),
        None => load_last(&cells[..position], 0)
            .unbounded_shl((8 * size_of::<C>() * (lanes::<C>() - position)) as u32),
    }
}

#[cold]
fn load_last<C: Cell>(cells: &[C], position: usize) -> u64 {
    let rest: &[u8] = bytemuck::cast_slice(cells.get(position..).unwrap_or_default());
    rest.iter().rev().fold(0, |lanes, &byte| lanes << 8 | u64::from(byte))
}

/// All bits of the first `count` lanes, of which there is at least one.
#[inline(always)]
pub fn first_lanes<C>(count: usize) -> u64 {
    u64::MAX >> (8 * size_of::<C>() * lanes::<C>().saturating_sub(count))
}

const fn top_bits<C>() -> u64 {
    let bits = 8 * size_of::<C>();
    (u64::MAX / ((1 << bits) - 1)) << (bits - 1)
}

/// Sets a lane's top bit if the lane is not zero. No carry leaves a lane.
#[inline(always)]
fn nonzero<C>(lanes: u64) -> u64 {
    ((lanes & !top_bits::<C>()) + !top_bits::<C>()) | lanes
}

/// The top bit of each lane in which `a` and `b` have different letters.
#[inline(always)]
pub fn conflicts<C>(a: u64, b: u64) -> u64 {
    nonzero::<C>(a) & nonzero::<C>(b) & nonzero::<C>(a ^ b) & top_bits::<C>()
}

/// The top bit of each lane that is a hole.
#[inline(always)]
pub fn holes<C>(lanes: u64) -> u64 {
    !nonzero::<C>(lanes) & top_bits::<C>()
}

/// How many of the first lanes are zero.
#[inline(always)]
pub fn first_zeros<C>(lanes: u64) -> usize {
    lanes.trailing_zeros() as usize / (8 * size_of::<C>())
}

/// How many of the last lanes are zero.
#[inline(always)]
pub fn last_zeros<C>(lanes: u64) -> usize {
    lanes.leading_zeros() as usize / (8 * size_of::<C>())
}

/// How many pairs from `i` and `j` on pass, up to `most`, which both suffixes have. `fails` takes the
/// lanes of both sides, and sets a bit in each lane that does not pass.
#[inline(always)]
pub fn count_after<C: Cell>(
    cells: &[C],
    (i, j): (usize, usize),
    most: usize,
    fails: impl Fn(u64, u64) -> u64,
) -> usize {
    let mut count = 0;
    while count < most {
        match fails(load(cells, i + count), load(cells, j + count)) {
            0 => count += lanes::<C>(),
            failed => return most.min(count + first_zeros::<C>(failed)),
        }
    }
    most
}

/// As [`count_after`], for the pairs before `i` and `j`.
#[inline(always)]
pub fn count_before<C: Cell>(
    cells: &[C],
    (i, j): (usize, usize),
    most: usize,
    fails: impl Fn(u64, u64) -> u64,
) -> usize {
    let mut count = 0;
    while count < most {
        match fails(load_before(cells, i - count), load_before(cells, j - count)) {
            0 => count += lanes::<C>(),
            failed => return most.min(count + last_zeros::<C>(failed)),
        }
    }
    most
}

/// The test of [`count_after`] and [`count_before`] for equal cells.
#[inline(always)]
pub fn unequal(a: u64, b: u64) -> u64 {
    a ^ b
}
