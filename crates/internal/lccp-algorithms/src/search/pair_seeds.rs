//! Many short patterns over four letters, with mismatches.
//!
//! Their seeds would be so short that each occurs everywhere. But of k + 2 pieces of a pattern, a hit with
//! at most k mismatches has two without any, and two pieces together are rare. A window of the text fits a
//! machine word at two bits for each letter, so a mask picks a pair of pieces and a population count
//! checks a candidate. Three of k + 3 pieces give fewer candidates, but their many tables cost more than that saves.

use std::{iter::successors, ops::Range};

use lccp_core::{Error, memory};
use lccp_kernels::{Kernel, vectorized};

use super::{
    coding::Rule,
    compare::LANES,
    needle::{Needle, Seed},
    seeds::Visitor,
};
use crate::collect::{collect, push};

/// The most letters of a window, and the most entries of all tables.
const MAX_LEN: usize = 32;
const MAX_ENTRIES: usize = 1 << 24;

/// The windows that go through one table at a time, which keeps that table in the cache.
const BLOCK: usize = 1 << 14;

/// The windows whose loads from one table overlap.
const PROBES: usize = 512;

/// The windows that are packed at a time.
const STEP: usize = 64;

/// The low bit of each letter.
const LOW_BITS: u64 = 0x5555_5555_5555_5555;

/// Rough nanoseconds for each position of the text: to pack a window, to try it in one table, and to check a
/// candidate.
const PACK_NS: f64 = 2.0;
const TABLE_NS: f64 = 1.2;
const CANDIDATE_NS: f64 = 10.0;

/// The values of a code beside 0 to 3: a hole or an ambiguity code, and any other letter.
const OPEN: u8 = 4;
const OTHER: u8 = 8;

pub(super) struct PairSeeds {
    /// The letters at the start of each needle that the tables hold.
    len: usize,
    mismatches: u32,
    values: Vec<u8>,
    tables: Vec<PairTable>,
    /// A window with at most so many open cells is tried with each way to fill them.
    most_open: u32,
    /// The needles that do not start with `len` of the four letters.
    pub(super) uncovered: Vec<usize>,
}

/// The needles by one pair of their pieces.
struct PairTable {
    mask: u64,
    /// A bit for each value of the hash. Its high bits number the bucket.
    filter: Vec<u64>,
    shift: u32,
    buckets: Vec<u32>,
    /// The packed start of each needle, and apart from that its number, which few candidates need.
    entries: Vec<u64>,
    needles: Vec<usize>,
}

/// Packed windows of the text, and where each starts.
#[derive(Default)]
struct Windows {
    words: Vec<u64>,
    starts: Vec<usize>,
}

impl PairSeeds {
    /// `None` unless they are much faster than the other way, which takes `other_ns` for each position.
    /// `filter_ns` is the time for each needle that has no seeds.
    pub(super) fn new<R: Rule>(
        needles: &[Needle<R::Code>],
        counts: &[u64],
        mismatches: usize,
        (other_ns, filter_ns): (f64, f64),
    ) -> Result<Option<Self>, Error> {
        let pieces = mismatches.saturating_add(2);
        if mismatches == 0 || pieces > MAX_LEN || other_ns < 2.0 * PACK_NS {
            return Ok(None);
        }
        let (values, collision) = four_letters::<R>(counts)?;
        let value = |code: &R::Code| values[(*code).into() as usize];
        let usable = collect(needles.iter().map(|needle| {
            needle.codes.iter().take(MAX_LEN).take_while(|&code| value(code) < OPEN).count()
        }))?;
        let pairs = pieces * (pieces - 1) / 2;
        let chance = |len: usize| collision.powf((2 * len) as f64 / pieces as f64);
        let cost = |len: usize| {
            let covered = usable.iter().filter(|&&usable| usable >= len).count();
            let own =
                PACK_NS + pairs as f64 * (TABLE_NS + covered as f64 * chance(len) * CANDIDATE_NS);
            (own + (needles.len() - covered) as f64 * filter_ns, own, len)
        };
        let best = (pieces..=MAX_LEN).map(cost).min_by(|a, b| a.0.total_cmp(&b.0));
        let pays_off = |best: &(f64, f64, usize)| {
            2.0 * best.0 < other_ns && needles.len() * pairs <= MAX_ENTRIES
        };
        let Some((_, own_ns, len)) = best.filter(pays_off) else { return Ok(None) };

        let packed = |number: usize| {
            needles[number].codes[..len]
                .iter()
                .rev()
                .fold(0, |word, code| word << 2 | u64::from(value(code)))
        };
        let covered =
            collect((0..needles.len()).filter(|&at| usable[at] >= len).map(|at| (packed(at), at)))?;
        let below = |piece: usize| !u64::MAX.unbounded_shl((piece * len / pieces * 2) as u32);
        let piece = |number: usize| below(number + 1) ^ below(number);
        let masks = (0..pieces)
            .flat_map(|second| (0..second).map(move |first| piece(first) | piece(second)));
        let tables =
            masks.map(|mask| PairTable::new(mask, &covered)).collect::<Result<Vec<_>, _>>()?;
        // Needles that share an adapter would all be candidates wherever that occurs.
        let allowed = 16.0 + 4.0 * covered.len() as f64 * chance(len);
        if tables.iter().any(|table| table.mean_bucket() > allowed) {
            return Ok(None);
        }
        let mismatches = mismatches as u32;
        let most_open = ((other_ns / own_ns).log(4.0) as u32).min(4);
        let uncovered = collect((0..needles.len()).filter(|&at| usable[at] < len))?;
        Ok(Some(Self { len, mismatches, values, tables, most_open, uncovered }))
    }

    /// Shows `visitor` each needle that may have a hit at one of the first `starts` of `text`. Returns the starts
    /// that it has left out for their holes or codes.
    pub(super) fn scan<R: Rule, V: Visitor>(
        &self,
        needles: &[Needle<R::Code>],
        text: &[R::Code],
        starts: usize,
        visitor: &mut V,
    ) -> Result<Vec<Range<usize>>, V::Stop> {
        let mut left = Vec::<Range<usize>>::new();
        let mut windows = Windows::default();
        let mut found = Vec::new();
        let mut word = 0u64;
        let mut open = 0u64;
        let top = 2 * (self.len - 1);
        // Another letter passes for one of the four, which can only add candidates.
        let value = |code: R::Code| u64::from(self.values[code.into() as usize]);
        let text = &text[..text.len().min(starts + self.len - 1)];
        for (first, codes) in (0..).step_by(STEP).zip(text.chunks(STEP)) {
            // Mostly no cell is open.
            let (mut words, mut later, mut all) = ([0; STEP], word, 0);
            for (packed, &code) in words.iter_mut().zip(codes) {
                let value = value(code);
                (later, all) = (later >> 2 | (value & 3) << top, all | value);
                *packed = later;
            }
            if open == 0 && all & u64::from(OPEN) == 0 && first >= self.len {
                windows.words.extend(&words[..codes.len()]);
                windows.starts.extend(first + 1 - self.len..first + 1 - self.len + codes.len());
            } else {
                for ((end, &code), word) in (first + 1..).zip(codes).zip(words) {
                    open = open >> 2 | (value(code) >> 2 & 1) << top;
                    let Some(start) = usize::checked_sub(end, self.len) else { continue };
                    if open.count_ones() <= self.most_open {
                        let cells = open * 3;
                        let next = |&filling: &u64| Some(filling.checked_sub(1)? & cells);
                        windows
                            .words
                            .extend(successors(Some(cells), next).map(|filling| word | filling));
                        windows.starts.resize(windows.words.len(), start);
                    } else if let Some(last) =
                        left.last_mut().filter(|last| start - last.end < LANES)
                    {
                        last.end = start + 1;
                    } else {
                        push(&mut left, start..start + 1)?;
                    }
                }
            }
            word = later;
            if windows.words.len() >= BLOCK || first + codes.len() == text.len() {
                for number in 0..self.tables.len() {
                    self.find(visitor.kernel(), number, &windows, &mut found)?;
                    for (needle, start) in found.drain(..) {
                        visitor.check(
                            &Seed { needle, before: 0, after: needles[needle].codes.len() },
                            start,
                        )?;
                    }
                }
                windows.words.clear();
                windows.starts.clear();
            }
        }
        Ok(left)
    }

    /// Adds the needles and the starts that pass, and whose first pair of equal pieces is that of this table.
    fn find(
        &self,
        kernel: Kernel,
        number: usize,
        Windows { words, starts }: &Windows,
        found: &mut Vec<(usize, usize)>,
    ) -> Result<(), Error> {
        let table = &self.tables[number];
        let mismatches = self.mismatches;
        let (mut passed, mut buckets) = ([0u16; PROBES], [(0u32, 0u32); PROBES]);
        vectorized!(kernel, || {
            for (words, starts) in words.chunks(PROBES).zip(starts.chunks(PROBES)) {
                // No branch depends on the filter, and no address of a store does.
                let (filter, hasher, mut flags) =
                    (&table.filter[..], table.hasher(), [0u8; PROBES]);
                for (flag, &word) in flags.iter_mut().zip(words) {
                    let hash = hasher(word);
                    *flag = (filter[hash / 64] >> (hash % 64) & 1) as u8;
                }
                let mut count = 0;
                for (at, &flag) in (0..).zip(&flags) {
                    passed[count % PROBES] = at;
                    count += usize::from(flag);
                }
                // The loads of all buckets overlap, and then so do those of their entries.
                for (places, &at) in buckets.iter_mut().zip(&passed[..count]) {
                    *places = table.bucket(hasher(words[usize::from(at)]));
                    memory::prefetch(&table.entries, places.0 as usize);
                }
                for (&at, &(first, end)) in passed[..count].iter().zip(&buckets) {
                    let word = words[at as usize];
                    for (place, &other) in
                        (first as usize..).zip(&table.entries[first as usize..end as usize])
                    {
                        let differ = word ^ other;
                        if ((differ | differ >> 1) & LOW_BITS).count_ones() <= mismatches
                            && self.is_first_equal(number, differ)
                        {
                            push(found, (table.needles[place], starts[at as usize]))?;
                        }
                    }
                }
            }
            Ok(())
        })
    }

    /// Whether the table `number` has the first pair of pieces without a difference. As a call, this stays behind the
    /// count of mismatches, whose branch is easy to predict.
    #[cold]
    #[inline(never)]
    fn is_first_equal(&self, number: usize, differ: u64) -> bool {
        self.tables.iter().position(|table| differ & table.mask == 0) == Some(number)
    }
}

impl PairTable {
    /// So many bits of the filter share a bucket.
    const BITS_PER_BUCKET: usize = 16;

    fn new(mask: u64, needles: &[(u64, usize)]) -> Result<Self, Error> {
        let bits = needles.len().max(2).ilog2() + 6;
        let filter = memory::zeroed(1 << (bits - 6))?;
        let buckets = memory::zeroed((1 << bits) / Self::BITS_PER_BUCKET + 1)?;
        let mut table = Self {
            mask,
            filter,
            shift: u64::BITS - bits,
            buckets,
            entries: Vec::new(),
            needles: Vec::new(),
        };
        let mut entries = collect(needles.iter().copied())?;
        entries.sort_unstable_by_key(|&(word, _)| table.hasher()(word));
        for &(word, _) in &entries {
            let hash = table.hasher()(word);
            table.filter[hash / 64] |= 1 << (hash % 64);
            table.buckets[hash / Self::BITS_PER_BUCKET + 1] += 1;
        }
        (1..table.buckets.len())
            .for_each(|bucket| table.buckets[bucket] += table.buckets[bucket - 1]);
        let needles = collect(entries.iter().map(|&(_, needle)| needle))?;
        Ok(Self { entries: collect(entries.iter().map(|&(word, _)| word))?, needles, ..table })
    }

    #[inline(always)]
    fn hasher(&self) -> impl Fn(u64) -> usize + use<> {
        let mask = self.mask;
        let shift = self.shift;
        move |word| ((word & mask).wrapping_mul(0xd6e8_feb8_6659_fd93) >> shift) as usize
    }

    /// The start and the end of a bucket.
    #[inline(always)]
    fn bucket(&self, hash: usize) -> (u32, u32) {
        let bucket = hash / Self::BITS_PER_BUCKET;
        (self.buckets[bucket], self.buckets[bucket + 1])
    }

    /// The mean number of needles in the bucket of a needle.
    fn mean_bucket(&self) -> f64 {
        let squares = self.buckets.windows(2).map(|ends| f64::from(ends[1] - ends[0]).powi(2));
        squares.sum::<f64>() / self.entries.len().max(1) as f64
    }
}

/// The value of each code, with 0 to 3 for the most frequent letters, and the chance that two of those are equal.
fn four_letters<R: Rule>(counts: &[u64]) -> Result<(Vec<u8>, f64), Error> {
    let is_letter = |code: usize| R::is_definite(R::narrow(code as u32));
    let mut values =
        collect((0..counts.len()).map(|code| if is_letter(code) { OTHER } else { OPEN }))?;
    let mut total = 0.0;
    let mut squares = 0.0;
    for value in 0..4 {
        let most = (0..counts.len())
            .filter(|&code| values[code] == OTHER)
            .max_by_key(|&code| counts[code]);
        let Some(code) = most else { break };
        values[code] = value;
        (total, squares) = (total + counts[code] as f64, squares + (counts[code] as f64).powi(2));
    }
    Ok((values, squares / f64::max(total * total, 1.0)))
}
