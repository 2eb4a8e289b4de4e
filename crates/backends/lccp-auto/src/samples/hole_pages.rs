//! A coarse map of the holes.

use lccp_core::{Error, PartialWord, Shape, memory, with_cells};
use lccp_kernels::threads;
use lccp_kernels::{batch::Cursor, bits::has_hole};
use lccp_saved::{Array, Reader, Writer};

/// A bit for each page of the word: whether it has a hole. It is small enough to stay in the cache,
/// and spares most jumps the two misses of reading where they landed.
#[derive(Debug)]
pub(crate) struct HolePages(Array<u64>);

/// The map of a word without holes.
impl Default for HolePages {
    fn default() -> Self {
        Self(Vec::new().into())
    }
}

const PAGE: usize = 64;

impl HolePages {
    pub(crate) fn new(word: &PartialWord, threads: usize) -> Result<Self, Error> {
        let mut bits: Vec<u64> = memory::zeroed(Self::bytes_for(word.shape()) as usize / 8)?;
        if word.is_packed() {
            for page in
                word.hole_blocks().flat_map(|block| block.start / PAGE..block.end.div_ceil(PAGE))
            {
                bits[page / 64] |= 1 << (page % 64);
            }
            return Ok(Self(bits.into()));
        }
        threads::fill(threads.min(word.len() >> 20).max(1), &mut bits, |first, bits| {
            with_cells!(word, cells => for (bits, cells) in bits.iter_mut().zip(cells[first * 64 * PAGE..].chunks(64 * PAGE)) {
                *bits = cells.chunks(PAGE).rev().fold(0, |bits, page| bits << 1 | u64::from(has_hole(page)));
            });
        });
        Ok(Self(bits.into()))
    }

    pub(crate) fn save<'a>(&'a self, to: &mut Writer<'a>) {
        to.array(&self.0);
    }

    pub(crate) fn open(from: &mut Reader, shape: &Shape) -> Result<Self, Error> {
        from.array("hole pages", Some(Self::bytes_for(shape) as usize / 8)).map(Self)
    }

    pub(crate) fn bytes_for(shape: &Shape) -> u64 {
        if shape.holes() == 0 { 0 } else { 8 * shape.len().div_ceil(64 * PAGE) as u64 }
    }

    /// False only if there is no hole at `position`.
    #[inline(always)]
    pub(crate) fn may_be_hole(&self, position: usize) -> bool {
        let page = position / PAGE;
        self.0.get(page / 64).is_some_and(|bits| bits >> (page % 64) & 1 == 1)
    }

    /// The same for either side of a cursor.
    #[inline(always)]
    pub(crate) fn may_be_hole_at(&self, cursor: &Cursor) -> bool {
        !self.0.is_empty() && self.may_be_hole(cursor.i) | self.may_be_hole(cursor.j)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}
