//! Many short patterns in one pass over the text.
//!
//! Of k + 1 disjoint pieces of a pattern, a hit with at most k mismatches has one without any. Where
//! neither side has a hole or an ambiguity code that piece equals the text, so a hash table of the
//! pieces, the seeds, names every start worth a look.

use std::collections::HashMap;

use lccp_core::{Error, memory};

use super::coding::Rule;

/// The longest pattern that gets seeds. This bounds the cost of a look.
const MAX_PATTERN_LEN: usize = 256;

/// The bytes of the longest seed.
const KEY_BYTES: usize = 16;

/// Rough steps: to hash a position of the text, to look at a start, and to filter a start
/// for one pattern and each mismatch allowed.
const HASH_STEPS: f64 = 1.5;
const LOOK_STEPS: f64 = 15.0;
const FILTER_STEPS: f64 = 0.05;

#[derive(Clone, Copy)]
struct Seed {
    hash: u64,
    pattern: usize,
    offset: usize,
}

pub(super) struct Seeds {
    /// In order of hash, so that those of a bucket lie together.
    seeds: Vec<Seed>,
    /// Where each bucket starts in `seeds`, and the last one ends.
    buckets: Vec<u32>,
    /// Drops the bits of a hash that do not number its bucket.
    shift: u32,
    /// For each bucket, a bit for the next six bits of each hash in it. Few bits are set, so most
    /// positions of a text end here, in the cache and on a predictable branch.
    sieve: Vec<u64>,
    key_mask: u128,
    /// The patterns that have seeds, and those that have none.
    pub(super) covered: Vec<usize>,
    pub(super) uncovered: Vec<usize>,
    /// The length of the longest pattern that has seeds.
    pub(super) reach: usize,
}

impl Seeds {
    /// The seeds of the length that saves most, or `None` if none is worth the hashing.
    pub(super) fn new<R: Rule>(
        patterns: &[&[R::Code]],
        mismatches: usize,
    ) -> Result<Option<Self>, Error> {
        let pieces = mismatches.saturating_add(1);
        let has_seeds = |pattern: &[R::Code], len| {
            pattern.len() <= MAX_PATTERN_LEN && offsets::<R>(pattern, len).count() >= pieces
        };
        if patterns.len() as f64 * pieces as f64 * FILTER_STEPS < HASH_STEPS
            || patterns.len().saturating_mul(pieces) > u32::MAX as usize
        {
            return Ok(None);
        }
        let collision = collision_rate::<R>(patterns);
        let saving = |len: usize| {
            let covered = patterns.iter().filter(|pattern| has_seeds(pattern, len)).count();
            covered as f64
                * pieces as f64
                * (FILTER_STEPS - collision.powi(len as i32) * LOOK_STEPS)
        };
        let savings = (1..=KEY_BYTES / size_of::<R::Code>()).map(|len| (len, saving(len)));
        let best = savings.max_by(|a, b| a.1.total_cmp(&b.1));
        let Some((len, _)) = best.filter(|best| best.1 > HASH_STEPS) else {
            return Ok(None);
        };

        let (covered, uncovered): (Vec<_>, _) =
            (0..patterns.len()).partition(|&number| has_seeds(patterns[number], len));
        let key_bytes = len * size_of::<R::Code>();
        let mut seeds = memory::with_capacity(covered.len() * pieces)?;
        for &pattern in &covered {
            for offset in offsets::<R>(patterns[pattern], len).take(pieces) {
                let mut key = [0; KEY_BYTES];
                key[..key_bytes]
                    .copy_from_slice(bytemuck::cast_slice(&patterns[pattern][offset..][..len]));
                seeds.push(Seed { hash: hash(u128::from_le_bytes(key)), pattern, offset });
            }
        }
        seeds.sort_unstable_by_key(|seed| seed.hash);
        let bits = (seeds.len().ilog2() + 1).clamp(10, 24);
        let shift = u64::BITS - bits;
        let mut buckets: Vec<u32> = memory::zeroed((1 << bits) + 1)?;
        let mut sieve: Vec<u64> = memory::zeroed(1 << bits)?;
        for seed in &seeds {
            let (bucket, bit) = place(seed.hash, shift);
            buckets[bucket + 1] += 1;
            sieve[bucket] |= bit;
        }
        (1..buckets.len()).for_each(|bucket| buckets[bucket] += buckets[bucket - 1]);
        let reach = covered.iter().map(|&number| patterns[number].len()).max().unwrap_or(0);
        let key_mask = u128::MAX >> (8 * (KEY_BYTES - key_bytes));
        Ok(Some(Self { seeds, buckets, shift, sieve, key_mask, covered, uncovered, reach }))
    }

    /// Calls `look(pattern, start)` for each seed found in the first `len` cells of the padded
    /// `text`. A start may come up more than once.
    pub(super) fn scan<R: Rule>(
        &self,
        text: &[R::Code],
        len: usize,
        mut look: impl FnMut(usize, usize) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let bytes: &[u8] = bytemuck::cast_slice(text);
        for position in 0..len {
            let key = bytes[position * size_of::<R::Code>()..].first_chunk().expect("it is padded");
            let hash = hash(u128::from_le_bytes(*key) & self.key_mask);
            let (bucket, bit) = place(hash, self.shift);
            if self.sieve[bucket] & bit == 0 {
                continue;
            }
            for at in self.buckets[bucket]..self.buckets[bucket + 1] {
                let seed = self.seeds[at as usize];
                if seed.hash == hash && seed.offset <= position {
                    look(seed.pattern, position - seed.offset)?;
                }
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn hash(key: u128) -> u64 {
    let low = (key as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32);
    (low ^ (key >> 64) as u64).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

/// The bucket of a hash, and its bit in the sieve.
#[inline(always)]
fn place(hash: u64, shift: u32) -> (usize, u64) {
    ((hash >> shift) as usize, 1 << (hash >> (shift - 6) & 63))
}

/// The offsets of disjoint pieces of `len` definite letters.
fn offsets<R: Rule>(pattern: &[R::Code], len: usize) -> impl Iterator<Item = usize> {
    let mut run = 0;
    pattern.iter().enumerate().filter_map(move |(at, &code)| {
        run = if R::is_definite(code) { run + 1 } else { 0 };
        (run == len).then(|| {
            run = 0;
            at + 1 - len
        })
    })
}

/// The chance that two letters are equal, from a sample of the patterns.
fn collision_rate<R: Rule>(patterns: &[&[R::Code]]) -> f64 {
    let letters = patterns.iter().copied().flatten().filter(|&&code| R::is_definite(code));
    let mut occurrences = HashMap::new();
    letters.take(1 << 16).for_each(|&code| *occurrences.entry(code).or_insert(0u64) += 1);
    let total: u64 = occurrences.values().sum();
    occurrences.values().map(|count| count * count).sum::<u64>() as f64
        / (total * total).max(1) as f64
}
