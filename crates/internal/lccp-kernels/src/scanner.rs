//! Moving a cursor along two suffixes by vector comparison.

use lccp_core::{Error, PartialWord, Shape, memory};
use lccp_saved::{Reader, Writer, corrupt};

use crate::{
    BlockMap, Kernel, Symbols,
    cursor::{Cursor, GROUP, QueryMask},
    gap_map::GapMap,
    kernel::{self, group::Pass},
};

/// Compares the cells of one word, and crosses a long block of holes in one step. Without `HOLES`,
/// the hole is one more letter.
#[derive(Clone, Debug)]
pub struct Scanner<const HOLES: bool = true> {
    /// The kernel in use.
    pub kernel: Kernel,
    long_block: usize,
    long_blocks: BlockMap,
    gaps: Option<GapMap>,
}

impl Scanner<false> {
    /// The scanner of any word.
    pub fn of_letters(kernel: Kernel) -> Self {
        Self { kernel, long_block: usize::MAX, long_blocks: BlockMap::default(), gaps: None }
    }
}

impl Scanner {
    /// The scanner of `word`, in which a block of `long_block` holes or more is long.
    pub fn new(word: &PartialWord, kernel: Kernel, long_block: usize) -> Result<Self, Error> {
        let long_blocks = BlockMap::new(word, long_block)?;
        let gaps = GapMap::new(word, long_block)?;
        Ok(Self { kernel, long_block, long_blocks, gaps })
    }

    /// The length from which a block is long.
    pub fn long_block(&self) -> usize {
        self.long_block
    }

    /// Adds its arrays.
    pub fn save<'a>(&'a self, to: &mut Writer<'a>) {
        let blocks = self.long_blocks.blocks().iter();
        to.numbers(blocks.flat_map(|block| [block.start, block.end]));
        to.array(self.gaps.as_ref().map_or(&[][..], |gaps| &gaps.bits));
    }

    /// The saved scanner of a word of `len` symbols.
    pub fn open(
        from: &mut Reader,
        len: usize,
        long_block: usize,
        kernel: Kernel,
    ) -> Result<Self, Error> {
        let bounds = from.numbers("long blocks")?;
        let is_in_order = bounds.is_sorted_by(|a, b| a < b) && bounds.last() <= Some(&len);
        if long_block == 0 || bounds.len() % 2 == 1 || !is_in_order {
            return Err(corrupt("long blocks"));
        }
        let mut blocks = memory::with_capacity(bounds.len() / 2)?;
        blocks.extend(bounds.as_chunks().0.iter().map(|&[start, end]| start..end));
        let long_blocks = BlockMap::of_blocks(len, blocks)?;
        let gaps = GapMap::open(from, len, long_block)?;
        Ok(Self { kernel, long_block, long_blocks, gaps })
    }

    /// The most bytes that [`new`](Self::new) takes for a word of this shape.
    pub fn peak_bytes(shape: &Shape, long_block: usize) -> u64 {
        BlockMap::peak_bytes(shape, long_block).saturating_add(GapMap::bytes_for(shape, long_block))
    }
}

impl<const HOLES: bool> Scanner<HOLES> {
    /// Whether a batch skips gaps before it reads any cell.
    #[inline(always)]
    pub(crate) fn has_gaps(&self) -> bool {
        HOLES && self.gaps.is_some()
    }

    /// Whether any block is long.
    #[inline(always)]
    pub fn has_long_blocks(&self) -> bool {
        HOLES && !self.long_blocks.blocks().is_empty()
    }

    /// The holes from `position` to the end of its block, if that is a long one. It reads no cell.
    #[inline(always)]
    pub fn long_block_from(&self, position: usize) -> usize {
        self.long_blocks.holes_from(position)
    }

    /// Moves past a long block of holes that either position is in, and says whether there was one.
    #[inline(always)]
    pub fn skip_block<S: Symbols>(&self, cells: S, cursor: &mut Cursor) -> bool {
        if !self.has_long_blocks()
            || cursor.is_done()
            || !(cells.may_be_hole(cursor.i) | cells.may_be_hole(cursor.j))
        {
            return false;
        }
        let holes = self.long_block_from(cursor.i).max(self.long_block_from(cursor.j));
        cursor.advance(holes);
        holes > 0
    }

    /// Moves each of `members` past a gap or a long block that it is in. It reads no cell but the
    /// last one passed, which is in the cache where the next one may not be.
    #[inline]
    pub fn skip_blocks<S: Symbols>(&self, cells: S, cursors: &mut [Cursor], members: QueryMask) {
        if !self.has_gaps() && !self.has_long_blocks() {
            return;
        }
        let is_after_hole = |position: usize| cells.may_be_hole(position.wrapping_sub(1));
        for at in members {
            let cursor = &mut cursors[at];
            let (gap, may_be_long) = match &self.gaps {
                Some(gaps) => gaps.gap(cursor.i, cursor.j),
                None => (0, is_after_hole(cursor.i) | is_after_hole(cursor.j)),
            };
            cursor.advance(gap);
            if may_be_long {
                cursor.advance(self.long_block_from(cursor.i).max(self.long_block_from(cursor.j)));
            }
        }
    }

    /// Takes each query that a probe has left open over `span` cells, as [`run_all`](Self::run_all).
    #[inline(always)]
    pub fn continue_scan<S: Symbols>(
        &self,
        cells: S,
        cursors: &mut [Cursor],
        span: usize,
        first: usize,
        compared: &mut usize,
    ) -> QueryMask {
        let members = QueryMask::open(cursors);
        self.skip_blocks(cells, cursors, members);
        self.run_all(cells, cursors, members, &mut [span; _], first, compared)
    }

    /// Compares at most `span` cells, and ends the query at a mismatch.
    #[inline(always)]
    fn compare<S: Symbols>(&self, cells: S, cursor: &mut Cursor, span: usize) {
        let span = span.min(cursor.left);
        let matched = cells.prefix::<HOLES>(self.kernel, cursor.i, cursor.j, span);
        cursor.advance(matched);
        if matched < span {
            cursor.stop();
        }
    }

    /// Goes on until the query ends or `most` cells are compared, and returns how many were.
    #[inline(always)]
    pub fn run<S: Symbols>(&self, cells: S, cursor: &mut Cursor, most: usize) -> usize {
        // Checking for a long block takes as long as a few vectors, so it is done only at this interval.
        let stride =
            if self.has_long_blocks() { self.long_block.saturating_mul(16) } else { usize::MAX };
        let mut compared = 0;
        while !cursor.is_done() && compared < most {
            while self.skip_block(cells, cursor) {}
            let from = cursor.i;
            self.compare(cells, cursor, stride.min(most - compared));
            compared += cursor.i - from;
        }
        compared
    }

    /// [`run`](Self::run) on each of `members`, for as many cells as its span, which is used up.
    /// Returns those that go on, and adds the cells to `compared`.
    ///
    /// It goes in passes, the first of `first` cells, with the loads of later queries under way. So
    /// little is loaded for those that end early, and the others do not wait for their next lines.
    #[inline]
    pub fn run_all<S: Symbols>(
        &self,
        cells: S,
        cursors: &mut [Cursor],
        mut members: QueryMask,
        spans: &mut [usize; GROUP],
        first: usize,
        compared: &mut usize,
    ) -> QueryMask {
        /// From so many cache lines on, the processor's own prefetching keeps up.
        const STREAMED: usize = 32;
        let mut open = QueryMask::default();
        let mut most = first;
        let mut passed = 0;
        while !members.is_empty() && passed < STREAMED * S::LINE {
            let outcome =
                kernel::run(self.kernel, Pass::<S, HOLES> { cells, cursors, spans, members, most });
            *compared += outcome.compared;
            open.0 |= outcome.open.0 & !outcome.unfinished.0;
            members = outcome.unfinished;
            passed += most;
            self.skip_blocks(cells, cursors, members);
            most = (passed / 2).max(2 * S::LINE);
        }
        for at in members {
            *compared += self.run(cells, &mut cursors[at], spans[at]);
            open.add_if(at, !cursors[at].is_done());
        }
        open
    }

    /// The heap bytes held.
    pub fn heap_bytes(&self) -> usize {
        self.long_blocks.heap_bytes() + self.gaps.as_ref().map_or(0, GapMap::heap_bytes)
    }
}
