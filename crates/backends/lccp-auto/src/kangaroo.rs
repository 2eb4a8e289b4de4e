//! Kangaroo jumps: one `lcp` for each block of holes.

use lccp_core::{
    BuildOptions, Cell, Error, IndexBuilder, LccpIndex, LcpOracle, OracleBuilder, PartialWord,
    Shape, with_cells,
};
use lccp_kernels::{
    BlockMap,
    batch::{Cursor, JUMP_STEPS, PROBE_STEPS, Query},
};

/// The queries of a batch that hop together.
const GROUP: usize = 512;

/// Jumps with `lcp` to the next difference, and if a hole is there, to the end of its block.
///
/// It takes its oracle and 24 bytes per block. A query asks the oracle once, and once more for each
/// block that either side crosses.
pub(crate) struct Kangaroo {
    word: PartialWord,
    blocks: BlockMap,
    oracle: Box<dyn LcpOracle>,
}

impl Kangaroo {
    /// Moves over holes, and says whether the query goes on at two equal letters.
    #[inline(always)]
    fn reaches_equal_letters<C: Cell>(
        &self,
        cells: &[C],
        cursor: &mut Cursor,
        steps: &mut u64,
    ) -> bool {
        while !cursor.is_done() {
            *steps += 2 * PROBE_STEPS;
            match (cells[cursor.i], cells[cursor.j]) {
                (a, _) if a == C::HOLE => cursor.advance(self.blocks.holes_from(cursor.i)),
                (_, b) if b == C::HOLE => cursor.advance(self.blocks.holes_from(cursor.j)),
                (a, b) if a == b => return true,
                _ => cursor.stop(),
            }
        }
        false
    }

    fn answer_all(&self, queries: &[impl Query], answers: &mut [usize]) -> u64 {
        with_cells!(self.word, cells => self.hop_all(cells, queries, answers))
    }

    /// Answers in rounds, with one batch of the oracle in each, so that cache misses overlap.
    /// Returns the steps, with each query of the oracle as one jump.
    fn hop_all<C: Cell>(&self, cells: &[C], queries: &[impl Query], answers: &mut [usize]) -> u64 {
        assert_eq!(queries.len(), answers.len(), "one answer for each query");
        let mut open = Vec::new();
        let mut pairs = Vec::new();
        let mut steps = 0;
        let mut lcps = vec![0; GROUP.min(queries.len())];
        for (queries, answers) in queries.chunks(GROUP).zip(answers.chunks_mut(GROUP)) {
            open.extend(queries.iter().enumerate().map(|(at, query)| {
                let (i, j, limit) = query.parts();
                let cursor = Cursor::new(cells.len(), i, j, limit);
                cursor.prefetch(cells, 1);
                (at, cursor)
            }));
            while !open.is_empty() {
                open.retain_mut(|(at, cursor)| {
                    let goes_on = self.reaches_equal_letters(cells, cursor, &mut steps);
                    answers[*at] = cursor.i - queries[*at].parts().0;
                    goes_on
                });
                steps += JUMP_STEPS * open.len() as u64;
                pairs.clear();
                pairs.extend(open.iter().map(|(_, cursor)| (cursor.i, cursor.j)));
                self.oracle.lcp_batch(&pairs, &mut lcps[..pairs.len()]);
                for ((_, cursor), &lcp) in open.iter_mut().zip(&lcps) {
                    cursor.advance(lcp);
                    cursor.prefetch(cells, 1);
                }
            }
        }
        steps
    }
}

impl LccpIndex for Kangaroo {
    fn len(&self) -> usize {
        self.word.len()
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        self.lccp_bounded(i, j, usize::MAX)
    }

    fn lccp_bounded(&self, i: usize, j: usize, limit: usize) -> usize {
        let mut cursor = Cursor::new(self.len(), i, j, limit);
        with_cells!(self.word, cells => {
            while self.reaches_equal_letters(cells, &mut cursor, &mut 0) {
                cursor.advance(self.oracle.lcp(cursor.i, cursor.j));
            }
        });
        cursor.i - i
    }

    lccp_kernels::batch_methods!();

    fn heap_bytes(&self) -> usize {
        self.blocks.heap_bytes() + self.oracle.heap_bytes()
    }
}

/// Builds the backend `kangaroo`.
pub struct KangarooBuilder {
    /// The oracle to jump with.
    pub oracle: Box<dyn OracleBuilder>,
}

impl KangarooBuilder {
    pub(crate) fn kangaroo(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Kangaroo, Error> {
        word.verify()?;
        let oracle = self.oracle.construct(word, options)?;
        if oracle.len() != word.len() {
            return Err(Error::Invalid("the oracle was built for another word".into()));
        }
        Ok(Kangaroo { word: word.clone(), blocks: BlockMap::new(word, 1)?, oracle })
    }
}

impl IndexBuilder for KangarooBuilder {
    fn name(&self) -> String {
        "kangaroo".into()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        let kept =
            self.oracle.kept_bytes(shape, options)?.saturating_add(BlockMap::peak_bytes(shape, 1));
        Ok(self.oracle.peak_bytes(shape, options)?.max(kept))
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        Ok(Box::new(self.kangaroo(word, options)?))
    }
}
