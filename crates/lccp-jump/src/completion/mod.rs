//! Filling the holes of a word so that it repeats itself as much as it can.
//!
//! Where two stretches of any completion are equal, those of the word are compatible. So the LCP in
//! a completion never overshoots `lccp`, and what is filled in decides only how far one jump gets:
//! a bad guess costs a jump, never an answer.
//!
//! Blocks are filled from left to right, each copied from the offset at which the text around it
//! matches furthest. An offset is kept until it meets a mismatch, so a repetitive word needs few
//! searches, and the searches of any word are held to O(n) work in all.

mod seeds;

use std::ops::Range;

use lccp_core::{Cell, Error, memory};
use lccp_kernels::Kernel;
use seeds::Seeds;

/// How far past a block a candidate is compared. One that gets so far is good enough.
const HORIZON: usize = 1 << 16;
/// How far before a block a candidate is compared.
const CONTEXT: usize = 128;
/// Fewer matching cells than this around a block are no evidence.
const EVIDENCE: usize = 24;
/// Every offset up to this is tried: dense holes can leave no window for the seeds.
const SMALL_OFFSETS: isize = 32;
/// How many recent offsets are remembered.
const RECENT: usize = 8;
/// Work is counted in vector compares. A candidate costs this much, and its cells / 64.
const CANDIDATE_WORK: usize = 8;
/// The work allowed at the start, beside half a unit a symbol: the first fills have least to go by,
/// and later ones copy their mistakes.
const INITIAL_WORK: usize = 1 << 17;
/// The work allowed for each position passed.
const WORK_PER_SYMBOL: usize = 4;

/// A copy of `cells` in which the holes of `blocks` are filled, as far as there is a good guess.
pub(crate) fn complete<C: Cell>(
    cells: &[C],
    blocks: impl Iterator<Item = Range<usize>>,
    seed_stride: usize,
) -> Result<Vec<C>, Error> {
    let mut text = memory::with_capacity(cells.len())?;
    text.extend_from_slice(cells);
    let seeds = Seeds::new(cells, seed_stride)?;
    let mut filler = Filler {
        text,
        seeds,
        kernel: Kernel::default(),
        current: None,
        recent: Vec::new(),
        work: 0,
    };
    blocks.for_each(|block| filler.fill(block));
    Ok(filler.text)
}

struct Filler<C> {
    text: Vec<C>,
    seeds: Seeds,
    kernel: Kernel,
    /// The offset last copied from, and the position up to which it is known to match.
    current: Option<(isize, usize)>,
    /// Offsets that matched well, the latest first.
    recent: Vec<isize>,
    work: usize,
}

/// The best offset that a search has seen.
#[derive(Clone, Copy)]
struct Best {
    offset: isize,
    score: usize,
    /// The cells that match after the gap.
    reach: usize,
}

impl<C: Cell> Filler<C> {
    fn fill(&mut self, mut gap: Range<usize>) {
        if let Some(offset) = self.follow(&gap) {
            gap = self.copy(gap, offset);
        }
        // A source may have unfilled holes itself, and leave part of the gap to the next.
        for _ in 0..3 {
            let Some(best) = (!gap.is_empty()).then(|| self.search(&gap)).flatten() else { return };
            self.current = Some((best.offset, gap.end + best.reach));
            gap = self.copy(gap, best.offset);
        }
    }

    /// The current offset, if it still matches some way past `gap`.
    fn follow(&mut self, gap: &Range<usize>) -> Option<isize> {
        let (offset, known) = self.current.take()?;
        let wanted = self.text.len().min(gap.end + EVIDENCE);
        let known = if known < wanted {
            known + self.reach(known, offset, wanted - known + 1024)
        } else {
            known
        };
        self.current = (known >= wanted).then_some((offset, known));
        self.current.map(|(offset, _)| offset)
    }

    /// Fills the holes of `gap` from `offset` away, and gives the range of those that are left.
    fn copy(&mut self, gap: Range<usize>, offset: isize) -> Range<usize> {
        let text = &mut self.text;
        let copy_cell = |position: usize| {
            if text[position] == C::HOLE {
                text[position] =
                    text.get(position.wrapping_add_signed(offset)).copied().unwrap_or(C::HOLE);
            }
        };
        // Away from the source, so that a short offset repeats through a long gap.
        if offset < 0 {
            gap.clone().for_each(copy_cell)
        } else {
            gap.clone().rev().for_each(copy_cell)
        }
        let is_hole = |&position: &usize| self.text[position] == C::HOLE;
        let start = gap.clone().find(is_hole).unwrap_or(gap.end);
        start..(start..gap.end).rfind(is_hole).map_or(start, |last| last + 1)
    }

    fn search(&mut self, gap: &Range<usize>) -> Option<Best> {
        let allowed =
            INITIAL_WORK + self.text.len() / 2 + gap.start.saturating_mul(WORK_PER_SYMBOL);
        let mut best = Best { offset: 0, score: EVIDENCE - 1, reach: 0 };
        if self.work < 2 * allowed {
            self.try_all(gap, &self.recent.clone(), &mut best);
        }
        if self.work < allowed && best.reach < HORIZON {
            let mut offsets: Vec<isize> =
                (1..=SMALL_OFFSETS).flat_map(|offset| [-offset, offset]).collect();
            self.seeds.suggest(&self.text, gap.start, gap.end, &mut offsets);
            self.try_all(gap, &offsets, &mut best);
            // Two offsets that both repeat a stretch compose, and the result often lasts longer.
            let mut climbed_from = 0;
            while best.offset != climbed_from && self.work < allowed {
                climbed_from = best.offset;
                let sums = self
                    .recent
                    .iter()
                    .flat_map(|&other| [best.offset + other, best.offset - other]);
                let offsets: Vec<isize> = sums.flat_map(|sum| [sum, -sum]).collect();
                self.try_all(gap, &offsets, &mut best);
            }
        }
        (best.offset != 0).then_some(best)
    }

    fn try_all(&mut self, gap: &Range<usize>, offsets: &[isize], best: &mut Best) {
        offsets
            .iter()
            .for_each(|&offset| memory::prefetch(&self.text, gap.end.wrapping_add_signed(offset)));
        for &offset in offsets {
            self.work += CANDIDATE_WORK;
            let first_copied = if offset < 0 { gap.start } else { gap.end - 1 };
            let has_source = self
                .text
                .get(first_copied.wrapping_add_signed(offset))
                .is_some_and(|&cell| cell != C::HOLE);
            if !has_source || offset == best.offset || best.reach >= HORIZON {
                continue;
            }
            let reach = self.reach(gap.end, offset, HORIZON);
            let context = self.context(gap.start, offset);
            self.work += reach / 64 + context / 4;
            // What is compared with the gap itself proves nothing.
            let blind = if offset.unsigned_abs() <= gap.len() { offset.unsigned_abs() } else { 0 };
            let score = (reach + context).saturating_sub(blind);
            if score > best.score {
                *best = Best { offset, score, reach };
                self.recent.retain(|&other| other != offset);
                self.recent.insert(0, offset);
                self.recent.truncate(RECENT);
            }
        }
    }

    /// How many cells from `position` on, up to `most`, are compatible with those `offset` away.
    fn reach(&self, position: usize, offset: isize, most: usize) -> usize {
        let source = self.text.get(position.wrapping_add_signed(offset)..).unwrap_or_default();
        self.kernel.compatible_prefix(&self.text[position..], &source[..source.len().min(most)])
    }

    /// The same for the cells before `position`.
    fn context(&self, position: usize, offset: isize) -> usize {
        let source = self.text.get(..position.wrapping_add_signed(offset)).unwrap_or_default();
        let pairs = self.text[..position].iter().rev().zip(source.iter().rev());
        pairs.take(CONTEXT).take_while(|&(&a, &b)| a.compatible(b)).count()
    }
}

#[cfg(test)]
mod tests {
    use lccp_core::{Cells, PartialWord};
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Rng};

    use super::*;

    const LEN: usize = 300_000;

    /// Punches blocks into `original`, and counts those that do not come back as they were.
    fn wrong_blocks(original: &[u8], blocks: usize, block_len: usize) -> usize {
        let mut rng = Rng::seed_from_u64(1);
        let mut bytes = original.to_vec();
        (0..blocks)
            .for_each(|_| bytes[rng.random_range(0..LEN - block_len)..][..block_len].fill(0));
        let word = PartialWord::from_bytes(bytes, &[0]).unwrap();
        let Cells::U8(cells) = word.cells() else { panic!() };
        let text = complete(cells, word.hole_blocks(), 31).unwrap();
        assert!(cells.iter().zip(&text).all(|(&cell, &filled)| cell == 0 || cell == filled));
        word.hole_blocks().filter(|block| text[block.clone()] != original[block.clone()]).count()
    }

    #[test]
    fn repetitive_words_come_back_nearly_whole() {
        let mut rng = Rng::seed_from_u64(2);
        let unit: Vec<u8> = (0..10_007).map(|_| rng.random_range(1..=4)).collect();
        let golden = |at: usize| (at as f64 * 0.618_033_988_749_895) as usize;
        let families: [(&str, &dyn Fn(usize) -> u8); 4] = [
            ("period 3", &|at| 1 + (at % 3) as u8),
            ("copies", &|at| unit[at % unit.len()]),
            ("Fibonacci", &|at| 1 + (golden(at + 2) - golden(at + 1)) as u8),
            ("Thue–Morse", &|at| 1 + (at.count_ones() % 2) as u8),
        ];
        for (name, letter) in families {
            let original: Vec<u8> = (0..LEN).map(letter).collect();
            for (blocks, block_len) in [(32, 100), (1000, 16), (15_000, 1)] {
                let wrong = wrong_blocks(&original, blocks, block_len);
                assert!(wrong <= blocks / 1000, "{name}: {wrong} of {blocks} blocks");
            }
        }
    }
}
