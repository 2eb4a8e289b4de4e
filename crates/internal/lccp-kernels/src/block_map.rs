//! Finding the end of the block of holes around a position.

use std::ops::Range;

use lccp_core::{Cell, Error, PartialWord, Shape, memory, with_cells};

use crate::bits::leading;

/// The blocks of holes of at least a given length, by position. It takes at most 24 bytes per block,
/// and 8 KiB.
///
/// A directory on the position's high bits leaves about one block to look at, and a binary search
/// deals with clusters.
///
/// ```
/// use lccp_core::PartialWord;
/// # use lccp_kernels::BlockMap;
///
/// let blocks = BlockMap::new(&PartialWord::from_text("a?a???a"), 2)?;
/// assert_eq!([1, 2, 4].map(|position| blocks.holes_from(position)), [0, 0, 2]);
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct BlockMap {
    blocks: Vec<Range<usize>>,
    /// For each page of `1 << page_bits` positions, how many blocks end at or before its start.
    ended: Vec<usize>,
    page_bits: u32,
}

impl BlockMap {
    /// The map of the blocks of `word` that have at least `min_len` holes.
    pub fn new(word: &PartialWord, min_len: usize) -> Result<Self, Error> {
        let most = most_blocks(word.shape(), min_len);
        if most == 0 {
            return Ok(Self::default());
        }
        let mut blocks = memory::with_capacity(most)?;
        if word.is_packed() {
            blocks.extend(word.hole_blocks().filter(|block| block.len() >= min_len));
        } else {
            with_cells!(word, cells => find_blocks(cells, min_len.max(1), &mut blocks));
        }
        blocks.shrink_to_fit();
        Self::of_blocks(word.len(), blocks)
    }

    /// The map of `blocks`, which are in order within a word of `len` symbols, and not empty.
    pub(crate) fn of_blocks(len: usize, blocks: Vec<Range<usize>>) -> Result<Self, Error> {
        let page_bits = (len / blocks.len().max(least_pages(len))).max(1).ilog2() + 1;
        let pages = (len >> page_bits) + 2;
        let mut ended = memory::with_capacity(pages)?;
        let mut count = 0;
        for page in 0..pages {
            count +=
                blocks[count..].iter().take_while(|block| block.end <= page << page_bits).count();
            ended.push(count);
        }
        Ok(Self { blocks, ended, page_bits })
    }

    /// The most bytes that [`new`](Self::new) takes for a word of this shape.
    pub fn peak_bytes(shape: &Shape, min_len: usize) -> u64 {
        match most_blocks(shape, min_len) as u64 {
            0 => 0,
            blocks => blocks
                .saturating_add(1)
                .saturating_mul(24)
                .saturating_add(8 * least_pages(shape.len()) as u64),
        }
    }

    /// The number of holes from `position` to the end of its block; 0 if it is in no mapped block.
    #[inline]
    pub fn holes_from(&self, position: usize) -> usize {
        let Some(&[first, last, ..]) = self.ended.get(position >> self.page_bits..) else {
            return 0;
        };
        let at = first + self.blocks[first..last].partition_point(|block| block.end <= position);
        // Past the last block, that one is looked at, so that no branch depends on the position.
        self.blocks.get(at.min(self.blocks.len().wrapping_sub(1))).map_or(0, |block| {
            std::hint::select_unpredictable(
                block.start <= position,
                block.end.saturating_sub(position),
                0,
            )
        })
    }

    /// The mapped blocks, from left to right.
    #[inline]
    pub fn blocks(&self) -> &[Range<usize>] {
        &self.blocks
    }

    /// The heap bytes held.
    pub fn heap_bytes(&self) -> usize {
        size_of_val(self.blocks.as_slice()) + size_of_val(self.ended.as_slice())
    }
}

/// A block of `min_len` holes cannot lie between two cells that are so far apart, so the many short
/// blocks of a word with dense holes are mostly not seen.
fn find_blocks<C: Cell>(cells: &[C], min_len: usize, blocks: &mut Vec<Range<usize>>) {
    let mut at = min_len - 1;
    while let Some(&cell) = cells.get(at) {
        if cell == C::HOLE {
            let start = at - cells[..at].iter().rev().take_while(|&&cell| cell == C::HOLE).count();
            at += leading(&cells[at..], |cell| cell == C::HOLE);
            blocks.extend(Some(start..at).filter(|block| block.len() >= min_len));
        }
        at += min_len;
    }
}

/// With few blocks in many pages, the search within a page is mostly empty, and so well predicted.
fn least_pages(len: usize) -> usize {
    (len >> 12).clamp(1, 1024)
}

fn most_blocks(shape: &Shape, min_len: usize) -> usize {
    // Every other block has at least one hole.
    let spare = shape.holes().saturating_sub(shape.hole_blocks());
    spare.checked_div(min_len.saturating_sub(1)).unwrap_or(usize::MAX).min(shape.hole_blocks())
}
