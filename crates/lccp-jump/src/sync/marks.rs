//! Finding the last sample or run that starts at or before a position.

use lccp_core::{Error, memory};

use super::{Tau, tile::Periodic};

/// The marks that are compared at once.
const LINE: usize = 16;

/// A value with this bit is the number of a run, and any other the rank of a sample.
const RUN: u32 = 1 << 31;

pub(super) enum Mark {
    Sample { rank: u32, back: usize },
    Run(u32),
    /// A sample that lies too far back to be of use, or nothing.
    None,
}

/// The starts of the samples and the runs, in 6 bytes each, with a directory of pages.
///
/// The first mark stands for none, so that every position has one before it.
#[derive(Debug)]
pub(super) struct Marks {
    /// The number of marks before each page, from the page before the text on.
    before: Vec<u32>,
    page_bits: u32,
    /// The low bits of each position, and a line to spare.
    lows: Vec<u16>,
    values: Vec<u32>,
}

impl Marks {
    pub(super) fn new(
        len: usize,
        tau: Tau,
        samples: &[usize],
        ranks: &[u32],
        runs: &[Periodic],
    ) -> Result<Self, Error> {
        let (page_bits, count) = (page_bits(tau), 1 + samples.len() + runs.len());
        let pages = (len >> page_bits) + 3;
        let mut before = memory::with_capacity(pages)?;
        let (mut lows, mut values) = (memory::zeroed(count + LINE)?, memory::zeroed(count)?);
        let mut samples = samples.iter().copied().zip(ranks.iter().copied()).peekable();
        let mut runs = runs.iter().map(|run| run.starts.start).zip(RUN..).peekable();
        for at in 1..count {
            let next_sample = samples.peek().map_or(usize::MAX, |sample| sample.0);
            let next = runs.next_if(|run| run.0 < next_sample).or_else(|| samples.next());
            let (position, value) = next.expect("the marks were counted");
            before.resize((position >> page_bits) + 2, at as u32);
            (lows[at], values[at]) = (position as u16, value);
        }
        before.resize(pages, count as u32);
        Ok(Self { before, page_bits, lows, values })
    }

    pub(super) fn bytes_for(len: usize, tau: Tau, count: usize) -> u64 {
        4 * ((len >> page_bits(tau)) + 3) as u64 + 6 * (1 + count + LINE) as u64
    }

    /// Starts the loads of [`last_up_to`](Self::last_up_to).
    #[inline(always)]
    pub(super) fn prefetch(&self, position: usize) {
        let first = self.before[(position >> self.page_bits) + 1] as usize;
        memory::prefetch(&self.lows, first);
        memory::prefetch(&self.values, first);
    }

    /// The number of marks up to `position`, and of those before the page before its own.
    #[inline(always)]
    fn count_up_to(&self, position: usize) -> (usize, usize) {
        let counts = self.before[position >> self.page_bits..].first_chunk();
        let [earlier, first, end] = counts.expect("the position has a page").map(|count| count as usize);
        let (low, on_page) = (position as u16, end - first);
        if on_page > LINE {
            return (first + self.lows[first..end].partition_point(|&mark| mark <= low), earlier);
        }
        // On one page the highest bit is the same, so a signed comparison serves, which SSE2 has.
        let line: &[u16; LINE] = self.lows[first..].first_chunk().expect("a line is spare");
        let passed = (0..LINE).map(|at| {
            u16::from(((at as i16) < on_page as i16) & (line[at] as i16 <= low as i16))
        });
        (first + usize::from(passed.sum::<u16>()), earlier)
    }

    #[inline(always)]
    pub(super) fn last_up_to(&self, position: usize) -> Mark {
        let (count, earlier) = self.count_up_to(position);
        let value = self.values[count - 1];
        if value >= RUN {
            Mark::Run(value - RUN)
        } else if count > earlier {
            let back = (position as u16).wrapping_sub(self.lows[count - 1]).into();
            Mark::Sample { rank: value, back }
        } else {
            Mark::None
        }
    }

    /// The distance to the first mark after `position`, modulo 2¹⁶ but never 0.
    #[inline(always)]
    pub(super) fn to_next(&self, position: usize) -> usize {
        let next = self.lows[self.count_up_to(position).0];
        usize::from(next.wrapping_sub(position as u16).wrapping_sub(1)) + 1
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.before[..]) + size_of_val(&self.lows[..]) + size_of_val(&self.values[..])
    }
}

/// A page has four to eight samples on average. Two pages must be told apart by 16 bits.
fn page_bits(tau: Tau) -> u32 {
    tau.context().next_power_of_two().ilog2().clamp(3, 15)
}
