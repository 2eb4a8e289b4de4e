//! The hash of a short stretch of cells.

use lccp_core::Cell;
use lccp_kernels::lanes::{first_lanes, lanes, load};

/// The hash of the `len` cells at `position`, of which there is at least one. Its high bits are
/// the best.
#[inline(always)]
pub(crate) fn hash<C: Cell>(cells: &[C], position: usize, len: usize) -> u64 {
    let (mut hash, mut done) = (len as u64, 0);
    while done + lanes::<C>() < len {
        hash = mix(hash, load(cells, position + done));
        done += lanes::<C>();
    }
    mix(hash, load(cells, position + done) & first_lanes::<C>(len - done))
}

/// A hash of `hash` and then `value`.
#[inline(always)]
pub(crate) fn mix(hash: u64, value: u64) -> u64 {
    (hash.rotate_left(29) ^ value).wrapping_mul(0xd6e8_feb8_6659_fd93)
}
