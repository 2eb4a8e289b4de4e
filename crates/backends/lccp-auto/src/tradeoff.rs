//! The time-space trade-off: kangaroo jumps, and a row for every t-th block.

use std::ops::Range;

use lccp_core::{
    BuildOptions, BuildState, Cell, Error, IndexBuilder, LccpIndex, PartialWord, Plan, Shape,
    memory, with_cells,
};
use lccp_kernels::threads;
use lccp_kernels::{
    Kernel,
    batch::{Cursor, JUMP_STEPS},
    convolution::{self, Convolver},
};

use crate::kangaroo::{Kangaroo, KangarooBuilder};

/// Entries are `u32`.
const MAX_LEN: usize = u32::MAX as usize;

/// An index that trades space for query time, after Bathie, Charalampopoulos and Starikovskaya. The
/// [front page](crate#references) has the reference.
///
/// The end of every t-th block is selected, and these cut the word into stretches. The row of a
/// selected position holds, for each position of the word, the length of the whole stretches from
/// there on that match. That is 4n bytes for each of μ / t rows, beside a [`Kangaroo`].
///
/// A query hops until either side is at a selected position, and takes the stored jump. The match
/// then ends within that side's stretch, so each side jumps once: O(t) hops in all, and a few binary
/// searches among the selected positions.
struct Tradeoff {
    kangaroo: Kangaroo,
    /// The start of each stretch.
    selected: Vec<usize>,
    table: Vec<u32>,
    t: usize,
    state: BuildState,
}

impl Tradeoff {
    /// The row of the first selected position after `position`, and the distance to it.
    fn next_selected(&self, position: usize) -> (usize, usize) {
        let row = self.selected.partition_point(|&start| start <= position);
        (row, self.selected.get(row).map_or(usize::MAX, |start| start - position))
    }
}

impl LccpIndex for Tradeoff {
    fn len(&self) -> usize {
        self.kangaroo.len()
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        self.lccp_bounded(i, j, usize::MAX)
    }

    fn lccp_bounded(&self, i: usize, j: usize, limit: usize) -> usize {
        let mut cursor = Cursor::new(self.len(), i, j, limit);
        while !cursor.is_done() {
            let ((row_i, gap_i), (row_j, gap_j)) =
                (self.next_selected(cursor.i), self.next_selected(cursor.j));
            let gap = gap_i.min(gap_j);
            let hopped = self.kangaroo.lccp_bounded(cursor.i, cursor.j, gap.min(cursor.left));
            cursor.advance(hopped);
            if hopped < gap || cursor.is_done() {
                break;
            }
            let jump = |at_selected: bool, row: usize, column: usize| {
                if at_selected { self.table[row * self.len() + column] as usize } else { 0 }
            };
            cursor.advance(jump(gap_i == gap, row_i, cursor.j).max(jump(
                gap_j == gap,
                row_j,
                cursor.i,
            )));
        }
        cursor.i - i
    }

    fn lccp_counted_batch(&self, queries: &[(usize, usize, usize)], answers: &mut [usize]) -> u64 {
        self.lccp_bounded_batch(queries, answers);
        // An upper bound: each side passes the blocks of two stretches.
        answers
            .iter()
            .map(|&answer| JUMP_STEPS * (answer.min(self.t.saturating_mul(4)) as u64 + 1))
            .sum()
    }

    fn heap_bytes(&self) -> usize {
        self.kangaroo.heap_bytes() + size_of_val(&self.selected[..]) + size_of_val(&self.table[..])
    }

    fn plan(&self) -> Option<Plan> {
        Some(describe(self.t, self.selected.len()).with_state(self.state))
    }
}

fn describe(t: usize, rows: usize) -> Plan {
    Plan::new(format!("t = {t}, {rows} rows"), format!("O(t) jumps, with t = {t}"))
}

/// Builds the backend `tradeoff`.
pub struct TradeoffBuilder {
    /// The index that hops between the rows.
    pub kangaroo: KangarooBuilder,
    /// Gives a row to every `t`-th block, where `t` is at least 1. By default t is √μ, doubled until the
    /// rows fit the budget.
    pub t: Option<usize>,
    /// The cells per position, on average, that a row may compare directly before it is built by
    /// convolution. Either way a row takes O(n log n).
    pub direct_work: usize,
}

impl TradeoffBuilder {
    /// The bytes beside the rows. Those are built first, so their scratch space and the oracle's
    /// never coincide.
    fn bytes_beside_rows(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        Ok(scratch_bytes(shape, shape.len()).max(self.kangaroo.peak_bytes(shape, options)?))
    }

    fn wanted_t(&self, shape: &Shape) -> usize {
        self.t.unwrap_or(shape.hole_blocks().isqrt().max(1))
    }

    fn state(&self, shape: &Shape, t: usize) -> BuildState {
        if t == self.wanted_t(shape) { BuildState::Complete } else { BuildState::OverBudget }
    }

    /// The t to use, and the bytes that it takes.
    fn choose(&self, shape: &Shape, options: &BuildOptions) -> Result<(usize, u64), Error> {
        let len = shape.len_within(MAX_LEN)?;
        let beside = self.bytes_beside_rows(shape, options)?;
        let mut t = self.wanted_t(shape);
        while rows(shape, t) > 0 {
            let bytes = (4 * len + 24).saturating_mul(rows(shape, t) as u64).saturating_add(beside);
            if self.t.is_some() || bytes <= options.budget().bytes() {
                return Ok((t, bytes));
            }
            t *= 2;
        }
        Ok((t, self.kangaroo.peak_bytes(shape, options)?))
    }

    /// Sets `row[j]` to the stretch's length where it matches at `j`, by direct comparison.
    /// Gives up, and returns false, when that takes too long.
    fn compare_matches<C: Cell>(
        &self,
        cells: &[C],
        stretch: &Range<usize>,
        row: &mut [u32],
        kernel: Kernel,
    ) -> bool {
        let pattern = &cells[stretch.clone()];
        let mut allowance = self.direct_work.saturating_mul(cells.len());
        row.iter_mut().zip(cells.windows(pattern.len())).all(|(entry, window)| {
            let matched = lccp_kernels::compatible_prefix(kernel, pattern, window);
            *entry = if matched == pattern.len() { matched as u32 } else { 0 };
            allowance = allowance.saturating_sub(matched);
            allowance > 0
        })
    }

    fn table<C: Cell>(
        &self,
        cells: &[C],
        stretches: &[Range<usize>],
        shape: &Shape,
        options: &BuildOptions,
    ) -> Result<Vec<u32>, Error> {
        let len = cells.len().max(1);
        let mut table: Vec<u32> = memory::zeroed(len.saturating_mul(stretches.len()))?;
        // As many threads as fit in the scratch space that `choose` allowed for.
        let longest = stretches.iter().map(Range::len).max().unwrap_or(len);
        let room = self.bytes_beside_rows(shape, options)? / scratch_bytes(shape, longest).max(1);
        let threads = options.threads().min(room as usize);
        threads::try_for_each(threads, table.chunks_mut(len).zip(stretches), |(row, stretch)| {
            let is_done = self.compare_matches(cells, stretch, row, options.kernel());
            if is_done { Ok(()) } else { convolve_matches(cells, stretch, row, options.kernel()) }
        })?;
        for (at, stretch) in stretches.iter().enumerate().rev().skip(1) {
            let (row, below) = table[at * len..][..2 * len].split_at_mut(len);
            for (entry, &further) in row.iter_mut().zip(&below[stretch.len()..]) {
                *entry += if *entry == 0 { 0 } else { further };
            }
        }
        Ok(table)
    }
}

/// The most cells of a stretch that one convolution takes. Its memory follows that length, and a
/// constant number of pieces keeps a row at O(n log n).
fn piece_len(word_len: usize) -> usize {
    word_len.div_ceil(32).max(8)
}

fn scratch_bytes(shape: &Shape, stretch_len: usize) -> u64 {
    let piece = stretch_len.min(piece_len(shape.len()));
    convolution::peak_bytes(shape.len(), piece, shape.alphabet_size())
}

/// Sets `row[j]` to the stretch's length where it matches at `j`, and else to 0, by convolution.
fn convolve_matches<C: Cell>(
    cells: &[C],
    stretch: &Range<usize>,
    row: &mut [u32],
    kernel: Kernel,
) -> Result<(), Error> {
    let row = &mut row[..=cells.len() - stretch.len()];
    let piece_len = piece_len(cells.len());
    row.fill(stretch.len() as u32);
    for (offset, piece) in (0..).step_by(piece_len).zip(cells[stretch.clone()].chunks(piece_len)) {
        let starts = Convolver::new(kernel, None).match_starts(&cells[offset..], piece)?;
        row.iter_mut().zip(starts).for_each(|(entry, matches)| *entry *= u32::from(matches));
    }
    Ok(())
}

/// Stretches lie between selected positions, so there is one fewer than those.
fn rows(shape: &Shape, t: usize) -> usize {
    (shape.hole_blocks() / t).saturating_sub(1)
}

impl IndexBuilder for TradeoffBuilder {
    fn name(&self) -> String {
        "tradeoff".into()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        Ok(self.choose(shape, options)?.1)
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        let (t, _) = self.choose(word.shape(), options)?;
        let mut ends = word.hole_blocks().skip(t - 1).step_by(t).map(|block| block.end);
        let mut start = ends.next().unwrap_or(0);
        let mut stretches = memory::with_capacity(rows(word.shape(), t))?;
        stretches.extend(ends.map(|end| std::mem::replace(&mut start, end)..end));
        let table =
            with_cells!(word, cells => self.table(cells, &stretches, word.shape(), options))?;
        let selected = stretches.iter().map(|stretch| stretch.start).collect();
        Ok(Box::new(Tradeoff {
            kangaroo: self.kangaroo.kangaroo(word, options)?,
            selected,
            table,
            t,
            state: self.state(word.shape(), t),
        }))
    }

    fn plan(&self, shape: &Shape, options: &BuildOptions) -> Option<Plan> {
        let (t, _) = self.choose(shape, options).ok()?;
        Some(describe(t, rows(shape, t)).with_state(self.state(shape, t)))
    }
}
