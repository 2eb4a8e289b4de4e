//! Moving a cursor along two suffixes by vector comparison.

use lccp_core::{Cell, Error, PartialWord};

use crate::{
    BlockMap, Kernel,
    batch::{self, Cursor},
};

/// Compares the cells of one word, and crosses a long block of holes in one step.
#[derive(Clone, Debug)]
pub struct Scanner {
    /// The kernel in use.
    pub kernel: Kernel,
    long_block: usize,
    long_blocks: BlockMap,
}

impl Scanner {
    /// The scanner of `word`, in which a block of `long_block` holes or more is long.
    pub fn new(word: &PartialWord, kernel: Kernel, long_block: usize) -> Result<Self, Error> {
        Ok(Self { kernel, long_block, long_blocks: BlockMap::new(word, long_block)? })
    }

    /// The holes from `position` to the end of its block, if that is a long one. It reads no cell.
    #[inline(always)]
    pub fn long_block_from(&self, position: usize) -> usize {
        self.long_blocks.holes_from(position)
    }

    /// Moves past a long block of holes that either position is in, and says whether there was one.
    #[inline(always)]
    pub fn skip_block<C: Cell>(&self, cells: &[C], cursor: &mut Cursor) -> bool {
        if self.long_blocks.blocks().is_empty()
            || cursor.is_done()
            || cells[cursor.i].min(cells[cursor.j]) != C::HOLE
        {
            return false;
        }
        let holes = self.long_block_from(cursor.i).max(self.long_block_from(cursor.j));
        cursor.advance(holes);
        holes > 0
    }

    /// Compares at most `span` cells, and ends the query at a mismatch.
    #[inline(always)]
    fn compare<C: Cell>(&self, cells: &[C], cursor: &mut Cursor, span: usize) {
        let span = span.min(cursor.left);
        let matched =
            self.kernel.compatible_prefix(&cells[cursor.i..][..span], &cells[cursor.j..][..span]);
        cursor.advance(matched);
        if matched < span {
            cursor.stop();
        }
    }

    /// Goes on until the query ends or `most` cells are compared, and returns how many were.
    #[inline(always)]
    pub fn run<C: Cell>(&self, cells: &[C], cursor: &mut Cursor, most: usize) -> usize {
        // The look for a long block comes every so many cells: it costs a few vectors' time.
        let stride = match self.long_blocks.blocks() {
            [] => usize::MAX,
            _ => self.long_block.saturating_mul(16),
        };
        let mut compared = 0;
        while !cursor.is_done() && compared < most {
            while self.skip_block(cells, cursor) {}
            let from = cursor.i;
            self.compare(cells, cursor, stride.min(most - compared));
            compared += cursor.i - from;
        }
        compared
    }

    /// [`run`](Self::run) on each cursor, with the loads of later ones already under way. Returns
    /// the steps taken.
    #[inline(always)]
    pub fn run_all<C: Cell>(
        &self,
        cells: &[C],
        cursors: &mut [Cursor],
        most: usize,
        lines: usize,
    ) -> u64 {
        let mut compared = 0;
        let skip = |cursor: &mut Cursor| _ = self.skip_block(cells, cursor);
        batch::scan_each(
            cells,
            cursors,
            lines,
            skip,
            #[inline(always)]
            |cursor| compared += self.run(cells, cursor, most),
        );
        batch::scan_steps::<C>(compared)
    }

    /// The heap bytes held.
    pub fn heap_bytes(&self) -> usize {
        self.long_blocks.heap_bytes()
    }
}
