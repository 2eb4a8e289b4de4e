//! Finding the last sample or run that starts at or before a position.

use lccp_core::{Error, memory};
use lccp_kernels::leading_at_most;
use lccp_saved::{Array, Reader, Writer, corrupt};

use super::{Tau, sampler::Periodic};

/// The entries that are compared at once.
const LINE: usize = 16;

/// No page is longer, and no two entries lie further apart, so 16 bits of a position tell their order.
const GAP: usize = 1 << 14;

/// An entry with this bit holds the number of a run, and any other the rank of a sample.
const RUN: u32 = 1 << 31;

/// An entry that only fills a gap.
const NOTHING: u32 = u32::MAX;

/// The last entry up to a position.
pub(super) struct Entry {
    value: u32,
    /// How far before the position it lies.
    pub(super) back: u16,
}

impl Entry {
    #[inline(always)]
    pub(super) fn rank(&self) -> Option<u32> {
        (self.value < RUN).then_some(self.value)
    }

    /// The position may lie past the end of that run.
    #[inline(always)]
    pub(super) fn run(&self) -> Option<u32> {
        self.value.checked_sub(RUN).filter(|_| self.value != NOTHING)
    }
}

/// The starts of the samples and the runs, in 6 bytes each, with a table of pages.
///
/// One entry lies before the text and one after it. In a long run, its entry is repeated.
#[derive(Debug)]
pub(super) struct Directory {
    /// The last entry before each page.
    before: Array<u32>,
    page_bits: u32,
    /// The low bits of each position, and a line to spare.
    lows: Array<u16>,
    values: Array<u32>,
}

impl Directory {
    pub(super) fn new(
        len: usize,
        tau: Tau,
        samples: &[usize],
        ranks: &[u32],
        runs: &[Periodic],
    ) -> Result<Self, Error> {
        let (page_bits, room) = (page_bits(tau), room(len, samples.len() + runs.len()));
        let mut before = memory::with_capacity((len >> page_bits) + 1)?;
        let (mut lows, mut values) =
            (memory::with_capacity(room + LINE)?, memory::with_capacity(room)?);
        let mut samples = samples.iter().copied().zip(ranks.iter().copied()).peekable();
        let mut runs = runs.iter().map(|run| run.starts.start).zip(RUN..).peekable();
        let merged = std::iter::from_fn(|| {
            let next_sample = samples.peek().map_or(usize::MAX, |sample| sample.0);
            runs.next_if(|run| run.0 < next_sample).or_else(|| samples.next())
        });
        lows.push(u16::MAX);
        values.push(NOTHING);
        let (mut next_filler, mut filler) = (GAP - 1, NOTHING);
        for (position, value) in merged.chain([(len + 1, NOTHING)]) {
            let fillers = (next_filler..position).step_by(GAP).map(|position| (position, filler));
            for (position, value) in fillers.chain([(position, value)]) {
                before.resize((position.min(len) >> page_bits) + 1, values.len() as u32 - 1);
                lows.push(position as u16);
                values.push(value);
            }
            (next_filler, filler) = (position + GAP, if value < RUN { NOTHING } else { value });
        }
        lows.extend([0; LINE]);
        lows.shrink_to_fit();
        values.shrink_to_fit();
        Ok(Self { before: before.into(), page_bits, lows: lows.into(), values: values.into() })
    }

    pub(super) fn save<'a>(&'a self, to: &mut Writer<'a>) {
        to.array(&self.before);
        to.array(&self.lows);
        to.array(&self.values);
    }

    pub(super) fn open(from: &mut Reader, len: usize, tau: Tau) -> Result<Self, Error> {
        let page_bits = page_bits(tau);
        let before = from.array("directory pages", Some((len >> page_bits) + 1))?;
        let lows = from.array("directory positions", None)?;
        let count = lows.len().checked_sub(LINE).ok_or_else(|| corrupt("directory positions"))?;
        let values = from.array("directory values", Some(count))?;
        Ok(Self { before, page_bits, lows, values })
    }

    pub(super) fn bytes_for(len: usize, tau: Tau, count: usize) -> u64 {
        4 * ((len >> page_bits(tau)) + 1) as u64 + 6 * (room(len, count) + LINE) as u64
    }

    /// The last entry before the page of `position`. It starts to load those that follow.
    #[inline(always)]
    pub(super) fn locate(&self, position: usize) -> u32 {
        let first = self.before[position >> self.page_bits];
        memory::prefetch(&self.lows, first as usize);
        memory::prefetch(&self.lows, first as usize + LINE);
        memory::prefetch(&self.values, first as usize);
        memory::prefetch(&self.values, first as usize + LINE / 2);
        first
    }

    /// The number and the low bits of the last entry up to `position`, which is `located`.
    ///
    /// Only a damaged file leads outside the entries, or past as many as a page can hold.
    #[inline(always)]
    fn search(&self, position: usize, located: u32) -> (usize, u16) {
        let mut last = located as usize;
        while let Some(lows) = self.lows.get(last..).and_then(<[_]>::first_chunk::<{ LINE + 1 }>) {
            let [_, later @ ..] = lows;
            let passed = leading_at_most(later, position as u16);
            last += passed;
            if passed < LINE || last - located as usize > 2 << self.page_bits {
                return (last, lows[passed]);
            }
        }
        (last, 0)
    }

    #[inline(always)]
    pub(super) fn last_up_to(&self, position: usize, located: u32) -> Entry {
        let (last, low) = self.search(position, located);
        Entry {
            value: self.values.get(last).copied().unwrap_or(NOTHING),
            back: (position as u16).wrapping_sub(low),
        }
    }

    /// The distance to the first entry after `position`.
    #[inline(always)]
    pub(super) fn to_next(&self, position: usize) -> usize {
        let (last, _) = self.search(position, self.before[position >> self.page_bits]);
        self.lows.get(last + 1).map_or(1, |next| next.wrapping_sub(position as u16).into())
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.before[..]) + size_of_val(&self.lows[..]) + size_of_val(&self.values[..])
    }
}

/// The most entries for so many samples and runs.
fn room(len: usize, count: usize) -> usize {
    count + len / GAP + 3
}

/// A page has four to eight samples on average.
fn page_bits(tau: Tau) -> u32 {
    tau.context().next_power_of_two().clamp(8, GAP).ilog2()
}
