//! Crossing the gaps of a word that is mostly holes, such as an alignment, without reading them.

use lccp_core::{Cell, Error, PartialWord, Shape, memory, with_cells};
use lccp_saved::{Array, Reader, corrupt};

use crate::bits::any;

/// The pages that one lookup crosses at the most. Their bits and one more can be read in one load.
const REACH: u32 = 55;

/// A bit for each page of the word: whether it has a letter. It stays in the cache where the word
/// does not.
///
/// A gap is a run of pages without a letter. Only a word with one in every 32 pages gets a map, so
/// that takes at most 4 bytes per block.
#[derive(Clone, Debug)]
pub(crate) struct GapMap {
    pub(crate) bits: Array<u8>,
    page_bits: u32,
}

impl GapMap {
    /// The map for a word in which a block of `long_block` holes is long, if it pays.
    pub(crate) fn new(word: &PartialWord, long_block: usize) -> Result<Option<Self>, Error> {
        let (bytes, page_bits) = (Self::bytes_for(word.shape(), long_block), page_bits(long_block));
        // A word with many gaps is not packed.
        if bytes == 0 || word.is_packed() {
            return Ok(None);
        }
        let mut bits: Vec<u8> = memory::zeroed(bytes as usize)?;
        let gaps = with_cells!(word, cells => find_letters(cells, page_bits, &mut bits));
        Ok((gaps > word.len() >> page_bits >> 5).then_some(Self { bits: bits.into(), page_bits }))
    }

    /// The saved map of a word of `len` symbols, if it has one.
    pub(crate) fn open(
        from: &mut Reader,
        len: usize,
        long_block: usize,
    ) -> Result<Option<Self>, Error> {
        let (bits, page_bits) = (from.array("gaps", None)?, page_bits(long_block));
        match bits.len() {
            0 => Ok(None),
            bytes if bytes == (len >> page_bits) / 8 + 8 => Ok(Some(Self { bits, page_bits })),
            _ => Err(corrupt("gaps")),
        }
    }

    /// The bytes that [`new`](Self::new) takes.
    pub(crate) fn bytes_for(shape: &Shape, long_block: usize) -> u64 {
        let pages = shape.len() >> page_bits(long_block);
        let most_gaps = shape.hole_blocks().min(shape.holes() >> page_bits(long_block));
        if most_gaps > pages >> 5 && shape.holes() >= shape.len() / 4 {
            pages as u64 / 8 + 8
        } else {
            0
        }
    }

    /// How many cells from `i` and `j` on have a gap on one side or the other, and whether that
    /// may go on.
    #[inline(always)]
    pub(crate) fn gap(&self, i: usize, j: usize) -> (usize, bool) {
        let within = |position: usize| position & ((1 << self.page_bits) - 1);
        let letters = |position: usize| {
            let page = position >> self.page_bits;
            let bytes = self.bits[page / 8..].first_chunk().expect("8 bytes are spare");
            u64::from_le_bytes(*bytes) >> (page % 8)
        };
        // Each page of the side that is less far into its first meets two pages of the other.
        let (first, other) =
            std::hint::select_unpredictable(within(i) <= within(j), (i, j), (j, i));
        let both = letters(first) & (letters(other) | letters(other) >> 1);
        let pages = (both | 1 << REACH).trailing_zeros();
        (((pages as usize) << self.page_bits).saturating_sub(within(first)), pages == REACH)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.bits.len()
    }
}

fn page_bits(long_block: usize) -> u32 {
    long_block.div_ceil(4).ilog2().min(usize::BITS - 8)
}

/// Returns the number of gaps.
fn find_letters<C: Cell>(cells: &[C], page_bits: u32, bits: &mut [u8]) -> usize {
    let (mut gaps, mut before) = (0, true);
    for (page, cells) in cells.chunks(1 << page_bits).enumerate() {
        let has_letter = any(cells, |cell| cell != C::HOLE);
        bits[page / 8] |= u8::from(has_letter) << (page % 8);
        (gaps, before) = (gaps + usize::from(before & !has_letter), has_letter);
    }
    gaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_holds_no_two_letters_and_ends_within_three_pages_of_one() {
        let lengths = (0..60).map(|at| ["a".repeat(1 + at % 3), "?".repeat(at * at % 41)].concat());
        let word = PartialWord::from_text(&lengths.collect::<String>());
        let (map, len) = (GapMap::new(&word, 16).unwrap().unwrap(), word.len());
        let has_letter = |start: usize| {
            (start.saturating_sub(4)..len.min(start + 8)).any(|at| !word.is_hole(at))
        };
        let mut crossed = 0;
        for (i, j) in (0..=len).flat_map(|i| (i % 7..=len).step_by(7).map(move |j| (i, j))) {
            let (cells, goes_on) = map.gap(i, j);
            assert!(
                (0..cells.min(len - i.max(j)))
                    .all(|at| word.is_hole(i + at) || word.is_hole(j + at))
            );
            assert!(goes_on || has_letter(i + cells) && has_letter(j + cells), "({i}, {j})");
            crossed += usize::from(cells > 0);
        }
        assert!(crossed > len * len / 20);
        assert!(GapMap::new(&PartialWord::from_text(&"a??".repeat(500)), 16).unwrap().is_none());
    }
}
