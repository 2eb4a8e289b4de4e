//! A word in two bits per symbol.
//!
//! The cells 1 to 4 are stored as the *codes* 0 to 3. A stretch of one other cell, which is the hole or
//! a rare letter, is an *exception*. The exceptions are listed apart, and their codes are 0.

use std::{ops::Range, sync::Arc};

use crate::{
    Error, memory,
    stored::{Bytes, misfit},
};

/// A maximal stretch of one cell that has no code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exception {
    /// Its first position.
    pub start: usize,
    /// The position after its last.
    pub end: usize,
    /// The hole, or a cell from 5 on.
    pub cell: u8,
}

/// The cells of a word, of which nearly all take two bits.
///
/// A query must know whether it meets an exception without one more cache miss. So the sizes of the
/// bitmap and of the directory follow the number of exceptions, and not the length of the word.
#[derive(Clone)]
pub struct Packed {
    len: usize,
    codes: Bytes,
    /// From left to right. The last one only marks the end of the word, and has no end itself.
    exceptions: Arc<[Exception]>,
    /// A bit for each page, which is set if a window that starts in the page may meet an exception.
    /// Eight spare bytes follow.
    bitmap: Bytes,
    page_bits: u32,
    /// For each bucket of positions, how many exceptions end at or before its start.
    directory: Arc<[u32]>,
    bucket_bits: u32,
}

impl Packed {
    /// The codes that eight bytes hold, wherever in the first byte they start.
    pub const WINDOW: usize = 28;

    /// The bytes of codes that can be read past the last symbol.
    pub const PADDING: usize = 128;

    /// It is an error unless the arrays fit a word of `len` symbols and so many `letters`. No code is read.
    pub(crate) fn new(
        codes: Bytes,
        mut exceptions: Vec<Exception>,
        len: usize,
        letters: usize,
    ) -> Result<Self, Error> {
        let is_sound = |&Exception { start, end, cell }: &Exception| {
            start < end && end <= len && (cell == 0 || (5..=letters).contains(&cell.into()))
        };
        let are_apart =
            |a: &Exception, b: &Exception| a.end + usize::from(a.cell == b.cell) <= b.start;
        let fits = letters <= len.min(0xff)
            && codes.get().len() == len / 4 + Self::PADDING
            && exceptions.iter().all(is_sound)
            && exceptions.is_sorted_by(are_apart)
            && (letters > 0
                || exceptions.iter().map(|each| each.end - each.start).sum::<usize>() == len);
        if !fits {
            return Err(misfit());
        }
        memory::reserve(&mut exceptions, 1)?;
        exceptions.push(Exception { start: len, end: usize::MAX, cell: u8::MAX });

        let most_pages = (512 * exceptions.len()).clamp(1 << 15, 1 << 21);
        let page_bits = (len / most_pages).max(4).ilog2() + 1;
        let mut bitmap = memory::zeroed::<u8>((len >> page_bits) / 8 + 9)?;
        for &Exception { start, end, .. } in &exceptions {
            for page in
                start.saturating_sub(Self::WINDOW) >> page_bits..=len.min(end - 1) >> page_bits
            {
                bitmap[page / 8] |= 1 << (page % 8);
            }
        }
        // The gaps of a genome come in clusters, so even a few of them get many buckets.
        let buckets = (2 * exceptions.len()).max((len >> 12).min(1 << 11));
        let bucket_bits = (len / buckets).max(1).ilog2();
        let mut directory = memory::with_capacity((len >> bucket_bits) + 1)?;
        let mut ended = 0;
        for bucket in 0..(len >> bucket_bits) + 1 {
            let start = bucket << bucket_bits;
            ended +=
                exceptions[ended..].iter().take_while(|exception| exception.end <= start).count();
            directory.push(u32::try_from(ended).map_err(|_| misfit())?);
        }
        // No position past the end of the word may pass for coded.
        let end_page = len >> page_bits;
        bitmap[end_page / 8] |= u8::MAX << (end_page % 8);
        bitmap[end_page / 8 + 1..].fill(u8::MAX);
        let bitmap = crate::stored::bytes(bitmap);
        let (exceptions, directory) = (exceptions.into(), directory.into());
        Ok(Self { len, codes, exceptions, bitmap, page_bits, directory, bucket_bits })
    }

    /// The number of symbols.
    #[inline(always)]
    pub fn symbols(&self) -> usize {
        self.len
    }

    /// Four codes in each byte, from its lowest bits, and then [`PADDING`](Self::PADDING) bytes.
    #[inline(always)]
    pub fn codes(&self) -> &[u8] {
        self.codes.get()
    }

    /// False only if the [`WINDOW`](Self::WINDOW) at `position` is within the word and has no exception.
    #[inline(always)]
    pub fn is_near_exception(&self, position: usize) -> bool {
        let page = position >> self.page_bits;
        self.bitmap.get().get(page / 8).is_none_or(|bits| bits >> (page % 8) & 1 == 1)
    }

    /// A lower bound on the symbols from `position` to the next exception or the end of the word. It
    /// reads only the bitmap, and there at most 56 pages.
    #[inline(always)]
    pub fn surely_coded(&self, position: usize) -> usize {
        let page = position >> self.page_bits;
        let Some(bytes) = self.bitmap.get().get(page / 8..page / 8 + 8) else { return 0 };
        let bits = u64::from_le(bytemuck::pod_read_unaligned(bytes)) >> (page % 8);
        let pages = (bits | 1 << 56).trailing_zeros() as usize;
        ((page + pages) << self.page_bits).saturating_sub(position)
    }

    /// The exceptions that end after `position`, and then one that starts at the end of the word.
    #[inline(always)]
    pub fn exceptions_from(&self, position: usize) -> &[Exception] {
        let has_ended = |exception: &Exception| exception.end <= position;
        // Few buckets hold the ends of two exceptions, so this branch is well predicted.
        let later = &self.exceptions[self.directory[position >> self.bucket_bits] as usize..];
        let later = &later[usize::from(has_ended(&later[0]))..];
        if has_ended(&later[0]) { &later[later.partition_point(has_ended)..] } else { later }
    }

    /// The exceptions, as far as they lie within `range`.
    #[inline(always)]
    pub fn exceptions_in(&self, range: Range<usize>) -> impl Iterator<Item = Exception> {
        let has_none = range.is_empty() || self.surely_coded(range.start) >= range.len();
        let later = if has_none { &[] } else { self.exceptions_from(range.start) };
        later.iter().take_while(move |exception| exception.start < range.end).map(
            move |exception| {
                let (start, end) = (exception.start.max(range.start), exception.end.min(range.end));
                Exception { start, end, cell: exception.cell }
            },
        )
    }

    /// The maximal blocks of holes, as far as they lie within `range`.
    #[inline(always)]
    pub fn hole_blocks(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let blocks = self.exceptions_in(range).filter(|exception| exception.cell == 0);
        blocks.map(|block| block.start..block.end)
    }

    /// The cell at `position`. Panics if there is none.
    #[inline]
    pub fn cell(&self, position: usize) -> u8 {
        assert!(position < self.len, "position {position} is past the end of the word");
        let exception = self.exceptions_in(position..position + 1).next();
        exception.map_or_else(|| self.decoded(position), |exception| exception.cell)
    }

    #[inline(always)]
    fn decoded(&self, position: usize) -> u8 {
        (self.codes()[position / 4] >> (2 * (position % 4)) & 3) + 1
    }

    /// Writes the cells from `start` on over `cells`. Panics if the word ends sooner.
    #[inline(always)]
    pub fn copy_to(&self, start: usize, cells: &mut [u8]) {
        let end = start + cells.len();
        assert!(end <= self.len, "position {end} is past the end of the word");
        let codes = &self.codes()[start / 4..];
        let (fours, rest) = cells.as_chunks_mut::<4>();
        let shift = 2 * (start % 4);
        for ((four, &first), &next) in fours.iter_mut().zip(codes).zip(&codes[1..]) {
            let byte = (u32::from(next) << 8 | u32::from(first)) >> shift & 0xff;
            let halves = byte | byte << 12;
            *four = (((halves | halves << 6) & 0x0303_0303) + 0x0101_0101).to_le_bytes();
        }
        for (position, cell) in (end - rest.len()..).zip(rest) {
            *cell = self.decoded(position);
        }
        for exception in self.exceptions_in(start..end) {
            cells[exception.start - start..exception.end - start].fill(exception.cell);
        }
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        let lists = size_of_val(&self.exceptions[..]) + size_of_val(&self.directory[..]);
        self.codes().len() + self.bitmap.get().len() + lists
    }
}

impl std::fmt::Debug for Packed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Packed").field("len", &self.len).finish_non_exhaustive()
    }
}
