//! Checking the cells of a saved word, a page at a time.

use std::{
    fmt,
    ops::Range,
    sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed},
};

use lccp_core::{Cell, CellCheck, Error, Shape, memory};

use crate::{
    Array,
    header::{corrupt, damaged},
};

/// The bytes of cells that have one checksum. The last page may be shorter.
pub(crate) const PAGE_BYTES: usize = 1 << 16;

/// The checksum of each page of `cells`.
pub(crate) fn checksums(cells: &[u8]) -> impl Iterator<Item = u32> {
    cells.chunks(PAGE_BYTES).map(crc32fast::hash)
}

/// The cells of a saved word, and which of their pages have passed the check.
///
/// Threads share it without a lock. The cells never change, so a thread that sees an old state only
/// checks a page again.
pub struct Pages {
    file: String,
    cells: Array<u8>,
    checksums: Array<u32>,
    shape: Shape,
    /// Whether the bytes are the codes of a packed word.
    is_packed: bool,
    /// A page holds `1 << bits` positions.
    bits: u32,
    /// Whether each page has passed. It is quicker to test than `passed_until`, and stays in the cache.
    passed: Vec<AtomicBool>,
    /// All pages from `p` up to `passed_until[p]` have passed. One load can therefore vouch for a
    /// range of any length. The entry after the last page stays 0.
    passed_until: Vec<AtomicU32>,
    unchecked: AtomicUsize,
}

impl Pages {
    pub(crate) fn new(
        file: String,
        cells: Array<u8>,
        checksums: Array<u32>,
        shape: Shape,
        is_packed: bool,
    ) -> Result<Self, Error> {
        let count = cells.len().div_ceil(PAGE_BYTES);
        if checksums.len() != count || u32::try_from(count).is_err() {
            return Err(corrupt("page checksums"));
        }
        let bits = if is_packed { 4 * PAGE_BYTES } else { PAGE_BYTES / shape.cell_bytes() }.ilog2();
        let pages = Self {
            file,
            cells,
            checksums,
            shape,
            is_packed,
            bits,
            passed: memory::zeroed(count + 1)?,
            passed_until: memory::zeroed(count + 1)?,
            unchecked: count.into(),
        };
        // No position lies in a page that has only the padding of the codes.
        (shape.len().div_ceil(1 << bits)..count).try_for_each(|page| pages.check_page(page))?;
        Ok(pages)
    }

    /// The number of pages that have not passed yet.
    #[inline]
    pub fn unchecked(&self) -> usize {
        self.unchecked.load(Relaxed)
    }

    /// The number of leading answers for which, on each side, the match and the symbol after it lie
    /// within one page that has passed. That holds for nearly all answers of a warm batch.
    #[inline]
    pub fn count_within_passed(
        &self,
        queries: &[(usize, usize, usize)],
        answers: &[usize],
    ) -> usize {
        let bits = self.bits;
        let passed = &self.passed[..];
        let is_within = |&(&(i, j, _), &answer): &(&(usize, usize, usize), &usize)| {
            let changed_bits = |start: usize| start ^ start.wrapping_add(answer);
            (changed_bits(i) | changed_bits(j)) >> bits == 0
                && passed[i >> bits].load(Relaxed)
                && passed[j >> bits].load(Relaxed)
        };
        queries.iter().zip(answers).take_while(is_within).count()
    }

    /// Whether the `count` cells from `start` are known to be intact. It takes constant time, and may
    /// say no until [`first_unchecked`](Self::first_unchecked) has been called with that page.
    #[inline]
    pub fn vouch_for(&self, start: usize, count: usize) -> bool {
        start + count <= self.entry(start >> self.bits) << self.bits
    }

    /// The first position from `start` on whose page has not passed. It may be past the word's end.
    pub fn first_unchecked(&self, start: usize) -> usize {
        (self.first_unchecked_page(start >> self.bits) << self.bits).max(start)
    }

    #[inline(always)]
    fn entry(&self, page: usize) -> usize {
        self.passed_until[page].load(Relaxed) as usize
    }

    /// Follows the entries from `first`, and shortens that path as a union-find structure does.
    fn first_unchecked_page(&self, first: usize) -> usize {
        let mut end = first;
        while self.entry(end) > end {
            end = self.entry(end);
        }
        let mut page = first;
        while (page + 1..end).contains(&self.entry(page)) {
            page = self.passed_until[page].fetch_max(end as u32, Relaxed) as usize;
        }
        end
    }

    fn check_page(&self, page: usize) -> Result<(), Error> {
        let start = page * PAGE_BYTES;
        let bytes = &self.cells[start..self.cells.len().min(start + PAGE_BYTES)];
        if crc32fast::hash(bytes) != self.checksums[page] {
            return Err(self.named(damaged(format_args!(
                "its section of cells does not match its checksum in the page from position {}",
                page << self.bits
            ))));
        }
        let greatest = match self.shape.cell_bytes() {
            _ if self.is_packed => greatest_coded(bytes),
            1 => greatest::<u8>(bytes),
            2 => greatest::<u16>(bytes),
            _ => greatest::<u32>(bytes),
        };
        if greatest > self.shape.alphabet_size() {
            return Err(self.contradiction());
        }
        self.passed_until[page].fetch_max(page as u32 + 1, Relaxed);
        if !self.passed[page].swap(true, Relaxed) {
            self.unchecked.fetch_sub(1, Relaxed);
        }
        Ok(())
    }

    fn named(&self, error: Error) -> Error {
        Error::Invalid(format!("{}: {error}", self.file))
    }
}

impl CellCheck for Pages {
    fn check(&self, positions: Range<usize>) -> Result<(), Error> {
        let mut position = self.first_unchecked(positions.start);
        while position < positions.end.min(self.shape.len()) {
            self.check_page(position >> self.bits)?;
            position = self.first_unchecked(positions.start);
        }
        Ok(())
    }

    fn contradiction(&self) -> Error {
        self.named(corrupt("cells"))
    }
}

impl fmt::Debug for Pages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pages").field("unchecked", &self.unchecked).finish_non_exhaustive()
    }
}

fn greatest<C: Cell>(bytes: &[u8]) -> usize {
    let cells = bytemuck::cast_slice::<u8, C>(bytes).iter();
    cells.fold(C::HOLE, |greatest, &cell| greatest.max(cell)).into() as usize
}

/// The greatest cell that a code stands for. The code 0 does not count, since holes have it too.
fn greatest_coded(bytes: &[u8]) -> usize {
    let greatest_in = |byte: u8| (byte & 3).max(byte >> 2 & 3).max(byte >> 4 & 3).max(byte >> 6);
    let code = bytes.iter().fold(0, |greatest, &byte| greatest_in(byte).max(greatest));
    if code == 0 { 0 } else { usize::from(code) + 1 }
}
