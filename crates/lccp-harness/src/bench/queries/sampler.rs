//! A word as the search for pairs sees it: its records, its blocks, and a scan that answers queries.

use std::ops::Range;

use lccp::{Budget, BuildOptions, Cell, LccpIndex, PartialWord, Registry, with_cells};
use lccp_kernels::records::RecordEnds;

use super::query::Query;
use crate::error::Error;

/// What asking costs apart from the symbols compared, in symbols.
const ASKING_COST: usize = 256;

pub(crate) struct PairSampler {
    pub word: PartialWord,
    pub blocks: Vec<Range<usize>>,
    /// Where each record ends; may be empty if there is only one.
    record_ends: Vec<usize>,
    scan: Box<dyn LccpIndex>,
}

/// The symbols that a search may still compare. Counting work, not time, keeps it repeatable.
pub(super) struct Work(pub usize);

impl Work {
    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }
}

impl PairSampler {
    pub fn new(word: PartialWord, record_ends: Vec<usize>) -> Result<Self, Error> {
        let options = BuildOptions::new().with_budget(Budget::UNLIMITED);
        let scan = Registry::builtin().backend("scan")?.build(&word, &options)?;
        let mut blocks = lccp::memory::with_capacity(word.shape().hole_blocks())?;
        blocks.extend(word.hole_blocks());
        Ok(Self { word, blocks, record_ends, scan })
    }

    pub fn len(&self) -> usize {
        self.word.len()
    }

    pub fn records(&self) -> usize {
        self.record_ends.len().max(1)
    }

    /// What is left of the records at `i` and `j`, whichever is less.
    pub fn limit(&self, i: usize, j: usize) -> usize {
        let records = RecordEnds::new(&self.record_ends, self.len());
        records.room(i).min(records.room(j))
    }

    /// The query at `i` and `j`, with its answer cut at `cap`.
    pub(super) fn ask(&self, i: usize, j: usize, cap: usize, work: &mut Work) -> Query {
        let limit = self.limit(i, j);
        let answer = self.scan.lccp_bounded(i, j, limit.min(cap));
        let skipped =
            if answer > ASKING_COST { self.holes_from(i).max(self.holes_from(j)) } else { 0 };
        work.0 = work.0.saturating_sub(ASKING_COST + answer.saturating_sub(skipped));
        Query { i, j, limit, answer }
    }

    /// The answer of a program that knows nothing of records.
    pub fn unbounded_answer(&self, query: &Query) -> usize {
        if query.answer < query.limit { query.answer } else { self.scan.lccp(query.i, query.j) }
    }

    pub(super) fn starts_in_hole(&self, query: &Query) -> bool {
        self.word.is_hole(query.i) || self.word.is_hole(query.j)
    }

    /// The blocks that the answer meets, on both sides together.
    pub(super) fn blocks_met(&self, query: &Query) -> usize {
        let met = |from: usize| {
            let before_end = self.blocks.partition_point(|block| block.start < from + query.answer);
            before_end.saturating_sub(self.first_block_after(from))
        };
        met(query.i) + met(query.j)
    }

    /// The number of holes in a row from `position` on.
    fn holes_from(&self, position: usize) -> usize {
        let block = self.blocks.get(self.first_block_after(position));
        block.filter(|block| block.start <= position).map_or(0, |block| block.end - position)
    }

    fn first_block_after(&self, position: usize) -> usize {
        self.blocks.partition_point(|block| block.end <= position)
    }

    /// Checks the answers that the search found, which came from `scan`: that each ends where an
    /// answer can, and the first of them symbol by symbol.
    pub(super) fn verify(&self, queries: &[Query]) -> Result<(), Error> {
        const LEAST_WALKED: usize = 8;
        const SYMBOLS_WALKED: usize = 1 << 22;
        let mut walked = 0;
        for (index, &Query { i, j, limit, answer }) in queries.iter().enumerate() {
            let in_full = index < LEAST_WALKED || walked < SYMBOLS_WALKED;
            let known = if in_full { 0 } else { answer };
            walked += answer - known;
            if known + by_definition(&self.word, i + known, j + known, limit - known) != answer {
                let right = by_definition(&self.word, i, j, limit);
                return Err(Error::Invalid(format!(
                    "a fault in lccp: scan gives {answer} at ({i}, {j}), and the definition {right}"
                )));
            }
        }
        Ok(())
    }
}

/// The answer at `i` and `j` up to `limit`, a symbol at a time.
pub(crate) fn by_definition(word: &PartialWord, i: usize, j: usize, limit: usize) -> usize {
    with_cells!(word, cells => {
        let pairs = cells[i..].iter().zip(&cells[j..]).take(limit);
        pairs.take_while(|&(&a, &b)| a.compatible(b)).count()
    })
}
