//! The stretches of τ + 1 hashes whose first or last is their least.
//!
//! Such a hash is no greater than the least of any whole block that the stretch holds. So the minima
//! of the blocks rule out most of them unread, and leave few hashes to try in the others.

use lccp_core::{Error, memory};
use lccp_kernels::{
    Kernel,
    batch::QueryMask,
    bits::{WIDTH, passing},
    vectorized,
};

use super::Tau;

/// A hash that takes no part.
pub(super) const EXCLUDED: u16 = u16::MAX;

/// The buffers of the search: under a byte for each hash.
pub(super) struct Minima {
    tau: usize,
    of_blocks: Vec<u16>,
    /// A bit for the start of each stretch.
    found: Vec<QueryMask>,
}

impl Minima {
    pub(super) fn new(tau: Tau, room: usize) -> Result<Self, Error> {
        let blocks = room.div_ceil(WIDTH);
        let mut found = memory::with_capacity(blocks)?;
        found.resize(blocks, QueryMask::default());
        Ok(Self { tau: tau.get(), of_blocks: memory::zeroed(blocks)?, found })
    }

    /// The starts of those stretches, from left to right.
    pub(super) fn samples(
        &mut self,
        kernel: Kernel,
        hashes: &[u16],
    ) -> impl Iterator<Item = usize> {
        self.found.fill(QueryMask::default());
        vectorized!(kernel, || self.search(hashes));
        let blocks = (0..).step_by(WIDTH).zip(&self.found);
        blocks.flat_map(|(start, &found)| found.map(move |at| start + at))
    }

    #[inline(always)]
    fn search(&mut self, hashes: &[u16]) {
        let (tau, (blocks, rest)) = (self.tau, hashes.as_chunks::<WIDTH>());
        for (slot, block) in self.of_blocks.iter_mut().zip(blocks) {
            *slot = least(block);
        }
        let minima = &self.of_blocks[..blocks.len()];
        let whole = (tau / WIDTH).saturating_sub(1);
        for block in 0..=blocks.len() {
            // Too near an end, no stretch goes that way, and 0 rules out nearly all.
            let after = minima.get(block + 1..).unwrap_or_default().get(..whole).map_or(0, least);
            let before = minima.get(block.wrapping_sub(whole)..block).map_or(0, least);
            let most = after.max(before).min(EXCLUDED - 1);
            let candidates = match blocks.get(block) {
                Some(_) if minima[block] > most => continue,
                Some(block) => passing(WIDTH, |at| block[at] <= most),
                None => passing(rest.len(), |at| rest[at] <= most),
            };
            for at in candidates {
                let (at, hash) = (block * WIDTH + at, hashes[block * WIDTH + at]);
                for (start, bound) in [(at, after), (at.wrapping_sub(tau), before)] {
                    let stretch = hashes.get(start..).and_then(|later| later.get(..=tau));
                    if let Some(stretch) = stretch.filter(|_| hash <= bound) {
                        self.found[start / WIDTH].add_if(start % WIDTH, least(stretch) == hash);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn least(hashes: &[u16]) -> u16 {
    let mut least = EXCLUDED;
    for &hash in hashes {
        least = least.min(hash);
    }
    least
}
