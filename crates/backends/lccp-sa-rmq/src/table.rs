//! Part (2) of the paper's structure: the table of the transit positions, and the query.

use lccp_core::{
    Cell, Error, LccpIndex, LcpOracle, PartialWord, Shape, memory, suffix_room, with_cells,
};
use lccp_kernels::batch::{JUMP_STEPS, Query};

use crate::{Sorter, SuffixArrayOracle, oracle::equal_in_eight_bytes};

/// Entries and positions are `u32`.
const MAX_LEN: usize = u32::MAX as usize;

/// The queries of a batch that take each step together.
const GROUP: usize = 512;

/// The paper's index: `lccp` between each transit position and every position, over an oracle.
///
/// It takes 4 bytes for each of its at most (2μ + 1)·n entries, and 4 per symbol beside the oracle. A
/// query is at most one `lcp` and one entry.
///
/// It departs from the paper in two places. There may be 2μ + 1 transit positions, not 2μ, as in
/// `a?a`. And entries are filled by decreasing min(i, j): the paper's lexicographic order reads
/// mirrored entries before they are filled.
#[derive(Debug)]
pub struct SaRmq<O = SuffixArrayOracle> {
    oracle: O,
    /// The transit positions, then n. Run `r` of holes or of letters starts at `transits[r]`.
    transits: Vec<u32>,
    /// The run of each position. With `transits` it gives the paper's NextChange.
    runs: Vec<u32>,
    /// Runs alternate, so the parity of a run gives its type.
    solid_parity: usize,
    /// The paper's LCCP: a row of n entries for each transit position.
    table: Vec<u32>,
}

/// A position, with what the query needs to know of it.
#[derive(Clone, Copy)]
struct Place {
    position: usize,
    run: usize,
    next_change: usize,
    solid: bool,
}

impl SaRmq {
    /// The index of `word` over the default oracle, whatever its size.
    /// [`SaRmqBuilder`](crate::SaRmqBuilder) keeps to a budget.
    pub fn new(word: &PartialWord) -> Result<Self, Error> {
        Self::with_oracle(
            word,
            SuffixArrayOracle::new(word, Sorter::default(), Default::default())?,
        )
    }
}

/// The bytes of the index without its oracle.
pub(crate) fn bytes_for(shape: &Shape) -> Result<u64, Error> {
    let (len, rows) = (shape.len_within(MAX_LEN)?, shape.transits() as u64);
    Ok((len * rows).saturating_add(len + rows + 1).saturating_mul(4))
}

impl<O: LcpOracle> SaRmq<O> {
    /// The index of `word` over `oracle`, which must be of the same word.
    pub fn with_oracle(word: &PartialWord, oracle: O) -> Result<Self, Error> {
        word.verify()?;
        let (len, rows) = (word.len(), word.shape().transits());
        let bytes = bytes_for(word.shape())?;
        if oracle.len() != len {
            return Err(Error::Invalid("the oracle was built for another word".into()));
        }
        let table = memory::zeroed(len.checked_mul(rows).ok_or(Error::OutOfMemory { bytes })?)?;
        let mut transits = memory::with_capacity(rows + 1)?;
        let mut runs = memory::with_capacity(len)?;
        with_cells!(word, cells => {
            for run in cells.chunk_by(|&a, &b| (a == 0) == (b == 0)) {
                transits.push(runs.len() as u32);
                runs.resize(runs.len() + run.len(), transits.len() as u32 - 1);
            }
        });
        transits.push(len as u32);
        let solid_parity = usize::from(len > 0 && word.is_hole(0));
        let mut index = Self { oracle, transits, runs, solid_parity, table };
        with_cells!(word, cells => index.preprocess(cells));
        Ok(index)
    }

    /// The transit positions, in order: those that start a block of holes or a run of letters.
    pub fn transit_positions(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.transits[..self.rows()].iter().map(|&position| position as usize)
    }

    /// `lccp` between the `k`-th transit position and each position below n.
    ///
    /// # Panics
    /// If there are not that many transit positions.
    pub fn row(&self, k: usize) -> &[u32] {
        &self.table[k * self.runs.len()..][..self.runs.len()]
    }

    /// The paper's LCCP-Query. It counts the symbols that match without the table, and adds one entry.
    #[inline(always)]
    fn query(&self, i: Place, j: Place, lcp: impl FnOnce() -> usize) -> usize {
        let (matched, entry) = self.up_to_entry(i, j, lcp);
        matched + entry.map_or(0, |entry| self.table[entry] as usize)
    }

    /// The part of an answer that needs no table, and the entry that holds the rest, if any. As in
    /// the paper, `d` is the distance to the next change on either side, and `k` is lcp(i, j).
    #[inline(always)]
    fn up_to_entry(
        &self,
        i: Place,
        j: Place,
        lcp: impl FnOnce() -> usize,
    ) -> (usize, Option<usize>) {
        let d = i.next_change.min(j.next_change);
        if i.solid && j.solid {
            let k = lcp();
            if k < d {
                return (k, None);
            }
        }
        // One side is now at the start of its next run: a transit position, or the end.
        let (row, column) = if i.next_change == d {
            (i.run + 1, j.position + d)
        } else {
            (j.run + 1, i.position + d)
        };
        if row == self.rows() || column == self.runs.len() {
            return (d, None);
        }
        (d, Some(row * self.runs.len() + column))
    }

    /// The same query, each step for a group of pairs, so that their cache misses overlap.
    fn answer_all(&self, queries: &[impl Query], answers: &mut [usize]) -> u64 {
        assert_eq!(queries.len(), answers.len(), "one answer for each query");
        let (mut pairs, mut entries) = (Vec::new(), Vec::new());
        for (queries, answers) in queries.chunks(GROUP).zip(answers.chunks_mut(GROUP)) {
            pairs.clear();
            pairs.extend(queries.iter().map(|&query| {
                let (i, j, _) = query.parts();
                memory::prefetch(&self.runs, i);
                memory::prefetch(&self.runs, j);
                (i, j)
            }));
            self.oracle.lcp_batch(&pairs, answers);
            for (at, (answer, &(i, j))) in answers.iter_mut().zip(&pairs).enumerate() {
                if suffix_room(self.len(), i, j) > 0 {
                    let entry;
                    (*answer, entry) = self.up_to_entry(self.place(i), self.place(j), || *answer);
                    if let Some(entry) = entry {
                        memory::prefetch(&self.table, entry);
                        entries.push((at, entry));
                    }
                }
            }
            entries.drain(..).for_each(|(at, entry)| answers[at] += self.table[entry] as usize);
            for (answer, &query) in answers.iter_mut().zip(queries) {
                *answer = query.parts().2.min(*answer);
            }
        }
        2 * JUMP_STEPS * queries.len() as u64
    }

    /// The paper's LCCP-Preprocess, in a corrected order.
    ///
    /// Each round fills the entries whose lesser position is in one run: first its columns of the
    /// later rows, from the bottom up, then the rest of its own row. So every entry reads one that
    /// is filled, and both are swept along rows.
    fn preprocess<C: Cell>(&mut self, cells: &[C]) {
        for run in (0..self.rows()).rev() {
            (run + 1..self.rows()).rev().for_each(|row| self.fill(cells, row, run));
            (run..self.rows()).for_each(|later| self.fill(cells, run, later));
        }
    }

    /// Fills the entries of `row` whose columns are in `run`.
    fn fill<C: Cell>(&mut self, cells: &[C], row: usize, run: usize) {
        let transit = self.place_in(row, self.transits[row] as usize);
        let first = self.place_in(run, self.transits[run] as usize);
        let suffix = &cells[transit.position..];
        for offset in 0..first.next_change {
            let position = first.position + offset;
            let other = Place { position, next_change: first.next_change - offset, ..first };
            // Most entries are settled by symbols that are already in the cache.
            let lcp = || match equal_in_eight_bytes(suffix, &cells[position..]) {
                Some(equal) if equal < 8 / size_of::<C>() => equal,
                _ => self.oracle.lcp(transit.position, position),
            };
            let answer = self.query(transit, other, lcp);
            self.table[row * cells.len() + position] = answer as u32;
        }
    }

    #[inline(always)]
    fn rows(&self) -> usize {
        self.transits.len() - 1
    }

    #[inline(always)]
    fn place(&self, position: usize) -> Place {
        self.place_in(self.runs[position] as usize, position)
    }

    #[inline(always)]
    fn place_in(&self, run: usize, position: usize) -> Place {
        let next_change = self.transits[run + 1] as usize - position;
        Place { position, run, next_change, solid: run % 2 == self.solid_parity }
    }
}

impl<O: LcpOracle> LccpIndex for SaRmq<O> {
    fn len(&self) -> usize {
        self.runs.len()
    }

    #[inline]
    fn lccp(&self, i: usize, j: usize) -> usize {
        if suffix_room(self.len(), i, j) == 0 {
            return 0;
        }
        self.query(self.place(i), self.place(j), || self.oracle.lcp(i, j))
    }

    lccp_kernels::batch_methods!();

    fn heap_bytes(&self) -> usize {
        4 * (self.transits.len() + self.runs.len() + self.table.len()) + self.oracle.heap_bytes()
    }
}
