//! Many extensions in one word, each in a step for every block of holes that it crosses.

use std::ops::Range;

use lccp_core::Symbol;

use super::{Minima, lcp_array, suffix_array};
use crate::{definition::Relation, symbols::blocks};

/// So many symbols are compared one by one before each jump.
const NEAR: usize = 24;

/// Follows the definition until that has cost about as much as an index, and then builds one.
pub(crate) struct Extender<'a> {
    symbols: &'a [Symbol],
    blocks: Vec<Range<usize>>,
    /// The ranks, and the minima of the LCP array.
    index: Option<(Vec<u32>, Minima)>,
    scanned: usize,
    steps_left: usize,
}

impl<'a> Extender<'a> {
    /// Once the extensions have taken `steps` steps together, each gives `None`.
    pub fn new(symbols: &'a [Symbol], steps: usize) -> Self {
        let blocks = blocks(symbols).collect();
        Self { symbols, blocks, index: None, scanned: 0, steps_left: steps }
    }

    /// How many pairs from `i` and `j` on are compatible, up to `most`, and how many of these pairs
    /// consist of two letters.
    #[inline]
    pub fn extend(&mut self, (i, j): (usize, usize), most: usize) -> Option<(usize, usize)> {
        let most = most.min(self.symbols.len() - i.max(j));
        let (mut len, mut letters) = (0, 0);
        loop {
            for _ in 0..NEAR {
                self.steps_left = self.steps_left.checked_sub(1)?;
                let pair = (len < most).then(|| (self.symbols[i + len], self.symbols[j + len]));
                let Some((a, b)) = pair.filter(|&(a, b)| Relation::Compatible.holds(a, b)) else {
                    return Some((len, letters));
                };
                (len, letters) = (len + 1, letters + usize::from(a.and(b).is_some()));
            }
            let (jump, is_letters) = self.jump((i + len, j + len), most - len);
            (len, letters) = (len + jump, letters + if is_letters { jump } else { 0 });
        }
    }

    /// The greatest length, up to `most`, with at most so many incompatible pairs.
    pub fn with_mismatches(
        &mut self,
        (i, j): (usize, usize),
        most: usize,
        mismatches: usize,
    ) -> Option<usize> {
        let most = most.min(self.symbols.len() - i.max(j));
        let mut len = if mismatches >= most { most } else { self.extend((i, j), most)?.0 };
        for _ in 0..mismatches {
            if len == most {
                break;
            }
            len += 1 + self.extend((i + len + 1, j + len + 1), most - len - 1)?.0;
        }
        Some(len)
    }

    /// The length of the holes on either side, or else that of the equal letters on both.
    fn jump(&mut self, (i, j): (usize, usize), most: usize) -> (usize, bool) {
        let ahead = |at: usize| {
            let block = self.blocks.get(self.blocks.partition_point(|block| block.end <= at));
            block.map_or(most..most, |block| block.start.saturating_sub(at)..block.end - at)
        };
        let blocks = [ahead(i), ahead(j)];
        if let Some(holes) = blocks.iter().filter(|block| block.start == 0).map(|b| b.end).max() {
            return (holes.min(most), false);
        }
        let most = most.min(blocks[0].start).min(blocks[1].start);
        if self.index.is_none() && self.scanned > 64 * self.symbols.len() {
            let (lcps, ranks) = lcp_array(self.symbols, &suffix_array(self.symbols));
            self.index = Some((ranks, Minima::new(lcps)));
        }
        let equal = match &self.index {
            Some((ranks, minima)) if most > 0 && i != j => {
                let (a, b) = (ranks[i] as usize, ranks[j] as usize);
                most.min(minima.of(a.min(b) + 1..a.max(b) + 1) as usize)
            }
            Some(_) => most,
            None => Relation::Equal.answer(self.symbols, (i, j), most),
        };
        self.scanned += equal;
        (equal, true)
    }
}
