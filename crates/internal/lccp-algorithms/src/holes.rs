//! Counting the holes of long stretches without reading them.

use std::ops::Range;

use lccp_core::{Cell, Error, PartialWord, Shape, memory, with_cells};
use lccp_kernels::bits::{WIDTH, passing};

/// The words of a bitmap that share one count.
const WORDS_PER_COUNT: usize = 8;

/// Where the holes of a word are, in the smaller of two forms.
pub(crate) enum Holes {
    /// The blocks, and the holes before each of them and before the end.
    Blocks { blocks: Vec<Range<usize>>, before: Vec<usize> },
    /// A bit for each position and then some zeros, and the holes before every eighth word.
    Bits { bits: Vec<u64>, before: Vec<usize> },
}

impl Holes {
    pub(crate) fn new(word: &PartialWord) -> Result<Self, Error> {
        let [as_blocks, as_bits] = sizes(word.shape());
        if as_blocks <= as_bits {
            let mut blocks = memory::with_capacity(word.shape().hole_blocks())?;
            blocks.extend(word.hole_blocks());
            return Ok(Self::Blocks { before: sums(blocks.iter().map(Range::len))?, blocks });
        }
        let mut bits = memory::zeroed(word.len() / WIDTH + 2)?;
        with_cells!(word, cells => fill(cells, &mut bits));
        Ok(Self::Bits { before: sums(bits.chunks(WORDS_PER_COUNT).map(ones))?, bits })
    }

    /// The bytes that [`new`](Self::new) takes.
    pub(crate) fn bytes_for(shape: &Shape) -> u64 {
        let [as_blocks, as_bits] = sizes(shape);
        as_blocks.min(as_bits)
    }

    /// The holes in `range`.
    pub(crate) fn count(&self, range: Range<usize>) -> usize {
        self.rank(range.end) - self.rank(range.start)
    }

    fn rank(&self, position: usize) -> usize {
        match self {
            Self::Blocks { blocks, before } => {
                let at = blocks.partition_point(|block| block.end <= position);
                before[at] + blocks.get(at).map_or(0, |block| position.saturating_sub(block.start))
            }
            Self::Bits { bits, before } => {
                let (word, count) = (position / WIDTH, position / WIDTH / WORDS_PER_COUNT);
                let partial = bits[word] & !(u64::MAX << (position % WIDTH));
                before[count] + ones(&bits[count * WORDS_PER_COUNT..word]) + ones(&[partial])
            }
        }
    }

    /// The position of the letter that has so many letters before it, if the holes are a list of blocks. Past the
    /// end of the word, all positions count as letters.
    pub(crate) fn letter(&self, rank: usize) -> usize {
        let Self::Blocks { blocks, before } = self else {
            unreachable!("a bitmap is not searched")
        };
        let (mut low, mut high) = (0, blocks.len());
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if blocks[middle].start - before[middle] <= rank {
                (middle + 1, high)
            } else {
                (low, middle)
            };
        }
        rank + before[low]
    }

    /// The least shift from `shift` on that may bring a letter of `range` against another letter. With a bitmap it
    /// is `shift` itself.
    pub(crate) fn next_meeting(&self, range: Range<usize>, shift: usize) -> usize {
        let Self::Blocks { blocks, .. } = self else { return shift };
        let (mut start, mut next) = (range.start, usize::MAX);
        for block in within(blocks, range.clone()).iter().chain([&(range.end..range.end)]) {
            if start < block.start {
                let others = &blocks[blocks.partition_point(|other| other.end <= start + shift)..];
                match others.first() {
                    Some(other)
                        if other.start <= start + shift && other.end >= block.start + shift =>
                    {
                        next = next.min(other.end + 1 - block.start);
                    }
                    _ => return shift,
                }
            }
            start = block.end;
        }
        next
    }

    /// How many of the cells just before `position` are holes. In a bitmap it stops near `most`.
    pub(crate) fn just_before(&self, position: usize, most: usize) -> usize {
        match self {
            Self::Blocks { blocks, .. } => {
                let at = blocks.partition_point(|block| block.end < position);
                blocks.get(at).map_or(0, |block| position.saturating_sub(block.start))
            }
            Self::Bits { bits, .. } => {
                let starts = (1..=most.min(position) / WIDTH).map(|words| position - words * WIDTH);
                WIDTH * starts.take_while(|&start| bits_from(bits, start) == u64::MAX).count()
            }
        }
    }

    /// About the steps that it takes to go through the holes of `range`.
    #[inline]
    pub(crate) fn steps(&self, range: Range<usize>) -> usize {
        match self {
            Self::Blocks { blocks, .. } => within(blocks, range).len(),
            Self::Bits { .. } => range.len() / WIDTH,
        }
    }

    /// Gives `visit` the holes in `range` and perhaps a few beside it, in order, for as long as it returns `Some`.
    /// A block may come in several parts.
    pub(crate) fn try_each_block(
        &self,
        range: Range<usize>,
        mut visit: impl FnMut(Range<usize>) -> Option<()>,
    ) -> Option<()> {
        let bits = match self {
            Self::Blocks { blocks, .. } => {
                return within(blocks, range).iter().cloned().try_for_each(visit);
            }
            Self::Bits { bits, .. } => bits,
        };
        let words = bits.iter().enumerate().take(range.end.div_ceil(WIDTH));
        for (word, &(mut rest)) in words.skip(range.start / WIDTH) {
            while rest != 0 {
                let first = rest.trailing_zeros() as usize;
                let end = first + (rest >> first).trailing_ones() as usize;
                visit(word * WIDTH + first..word * WIDTH + end)?;
                rest &= u64::MAX.unbounded_shl(end as u32);
            }
        }
        Some(())
    }

    /// How many of the `len` pairs from `i` and `j` on have no hole. It takes a step for each block
    /// that they cross, or for each 64 pairs.
    pub(crate) fn letter_pairs(&self, i: usize, j: usize, len: usize) -> usize {
        match self {
            Self::Blocks { blocks, .. } => {
                let (a, b) = (within(blocks, i..i + len), within(blocks, j..j + len));
                let (mut at, mut both) = ((0, 0), 0);
                // Each side is shifted by the start of the other. No branch depends on the blocks.
                while let (Some(a), Some(b)) = (a.get(at.0), b.get(at.1)) {
                    let start = (a.start + j).max(b.start + i).max(i + j);
                    both += (a.end + j).min(b.end + i).min(i + j + len).saturating_sub(start);
                    let is_a_first = a.end + j <= b.end + i;
                    at = (at.0 + usize::from(is_a_first), at.1 + usize::from(!is_a_first));
                }
                let holes = |start, blocks: &[_]| {
                    if blocks.is_empty() { 0 } else { self.count(start..start + len) }
                };
                len + both - holes(i, a) - holes(j, b)
            }
            Self::Bits { bits, .. } => {
                let letters = |offset: usize| {
                    let holes = bits_from(bits, i + offset) | bits_from(bits, j + offset);
                    ones(&[!holes << WIDTH.saturating_sub(len - offset)])
                };
                (0..len).step_by(WIDTH).map(letters).sum()
            }
        }
    }
}

/// The blocks that meet `range`.
#[inline]
fn within(blocks: &[Range<usize>], range: Range<usize>) -> &[Range<usize>] {
    let later = &blocks[blocks.partition_point(|block| block.end <= range.start)..];
    // Most ranges meet none.
    if later.first().is_none_or(|block| block.start >= range.end) {
        return &[];
    }
    &later[..later.partition_point(|block| block.start < range.end)]
}

/// The bytes of the list of blocks, and of the bitmap.
fn sizes(shape: &Shape) -> [u64; 2] {
    [24 * shape.hole_blocks() as u64, (shape.len() / WIDTH * 9 + 32) as u64]
}

fn fill<C: Cell>(cells: &[C], bits: &mut [u64]) {
    for (word, cells) in bits.iter_mut().zip(cells.chunks(WIDTH)) {
        *word = passing(cells.len(), |at| cells[at] == C::HOLE).bits();
    }
}

/// The sum of the counts before each one, and that of all.
fn sums(counts: impl ExactSizeIterator<Item = usize>) -> Result<Vec<usize>, Error> {
    let mut sums = memory::with_capacity(counts.len() + 1)?;
    sums.push(0);
    counts.for_each(|count| sums.push(sums[sums.len() - 1] + count));
    Ok(sums)
}

#[inline(always)]
fn ones(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline(always)]
fn bits_from(bits: &[u64], position: usize) -> u64 {
    let word = position / WIDTH;
    ((u128::from(bits[word + 1]) << WIDTH | u128::from(bits[word])) >> (position % WIDTH)) as u64
}
