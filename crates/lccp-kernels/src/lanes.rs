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

/// The top bit of each lane in which `a` and `b` have different letters.
#[inline(always)]
pub fn conflicts<C>(a: u64, b: u64) -> u64 {
    let bits = 8 * size_of::<C>();
    let top = (u64::MAX / ((1 << bits) - 1)) << (bits - 1);
    // Sets a lane's top bit if the lane is not zero. No carry leaves a lane.
    let nonzero = |lanes: u64| ((lanes & !top) + !top) | lanes;
    nonzero(a) & nonzero(b) & nonzero(a ^ b) & top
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

/// How many cells from `i` and `j` on are equal, up to `most`, which both suffixes have.
#[inline(always)]
pub fn equal_after<C: Cell>(cells: &[C], i: usize, j: usize, most: usize) -> usize {
    let mut count = 0;
    while count < most {
        match load(cells, i + count) ^ load(cells, j + count) {
            0 => count += lanes::<C>(),
            differ => return most.min(count + first_zeros::<C>(differ)),
        }
    }
    most
}

/// How many cells before `i` and `j` are equal, up to `most`, which both prefixes have.
#[inline(always)]
pub fn equal_before<C: Cell>(cells: &[C], i: usize, j: usize, most: usize) -> usize {
    let mut count = 0;
    while count < most && count + lanes::<C>() <= i.min(j) {
        let back = count + lanes::<C>();
        match load(cells, i - back) ^ load(cells, j - back) {
            0 => count = back,
            differ => return most.min(count + last_zeros::<C>(differ)),
        }
    }
    (count..most).find(|at| cells[i - at - 1] != cells[j - at - 1]).unwrap_or(most)
}
