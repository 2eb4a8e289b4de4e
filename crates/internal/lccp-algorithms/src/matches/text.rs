//! The target and each strand of the query, end to end in one word.

use std::{iter, ops::Range};

use lccp_core::{Cell, Error, PartialWord, WordBuilder, memory};
use lccp_io::Document;
use lccp_kernels::bits::leading;
use lccp_kernels::records::RecordPages;

use super::{MatchOptions, codes::Codes};
use crate::{
    Engine, Letters, Strand, gaps::default_stop, holes::Holes, letters::complement_for,
    pieces::Pieces,
};

/// The records of the target, those of the query, and the reverse complement of each of those. For
/// repeats the target is the forward strand of the query too.
pub(super) struct Joined {
    pub(super) word: PartialWord,
    pub(super) target_len: usize,
    /// Both strands of the query.
    pub(super) query: Range<usize>,
    pub(super) is_repeats: bool,
    /// The number of the first record of the query's forward strand, and of its reverse strand.
    first_records: [usize; 2],
    pub(super) holes: Holes,
    pub(super) codes: Codes,
    /// A block of so many holes is a piece of its own.
    pub(super) stop: usize,
    pub(super) pieces: Pieces<'static>,
    pages: RecordPages,
}

/// Letters between holes or the ends of a piece.
pub(super) struct Stretch {
    pub(super) letters: Range<usize>,
    pub(super) piece: Range<usize>,
}

impl Joined {
    /// If the target itself serves as the word, its cells are taken from the budget of `engine`.
    pub(super) fn new(
        target: Document,
        query: Option<Document>,
        options: &MatchOptions,
        engine: &mut Engine,
    ) -> Result<Self, Error> {
        let MatchOptions { both_strands, letters, .. } = *options;
        let forward = iter::once(&target).chain(&query);
        let last = query.as_ref().unwrap_or(&target);
        forward.clone().try_for_each(Document::verify)?;
        let stop = options.stop_at_holes.unwrap_or_else(|| default_stop(forward.clone()));
        let mut ends = Vec::new();
        for part in forward.clone().chain(both_strands.then_some(last)) {
            let start = ends.last().copied().unwrap_or(0);
            memory::reserve(&mut ends, part.records().len())?;
            ends.extend(part.records().ends().iter().map(|end| start + end));
        }
        let target_len = target.word().len();
        let is_repeats = query.is_none();
        let (start, first) = if is_repeats { (0, 0) } else { (target_len, target.records().len()) };
        let first_records = [first, first + last.records().len()];

        let normal = |letter| letters.normal(letter);
        let is_normal = target.word().letters().iter().all(|&letter| normal(letter) == letter);
        let word = if is_repeats && !both_strands && is_normal {
            *engine = engine.unpack(target.word())?;
            target.word().clone()
        } else {
            let all_letters = Vec::from_iter(normal_letters(forward.clone(), letters));
            let complement = complement_for(all_letters.into_iter());
            let words = Vec::from_iter(forward.map(|part| part.word().clone()));
            let reversed = both_strands.then(|| last.word().clone());
            // A word that was given away is now held only here.
            drop((target, query));
            let mut word = WordBuilder::new();
            words.into_iter().try_for_each(|part| word.append_owned(part, normal))?;
            if let Some(last) = reversed {
                let mut from = 0;
                for &end in &ends[first_records[0]..first_records[1]] {
                    word.append_reversed(&last, from..end - start, |letter| {
                        complement(normal(letter))
                    })?;
                    from = end - start;
                }
            }
            word.finish_unpacked()
        };
        let pieces = Pieces::new(&word, ends.into(), stop)?;
        let codes = Codes::new(&word, letters)?;
        let pages = RecordPages::new(pieces.ends())
            .or(Err(Error::OutOfMemory { bytes: 16 * pieces.count() as u64 }))?;
        let query = start..word.len();
        let holes = Holes::new(&word)?;
        Ok(Self {
            word,
            target_len,
            query,
            is_repeats,
            first_records,
            holes,
            codes,
            stop,
            pieces,
            pages,
        })
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let holes = Holes::bytes_for(self.word.shape()) as usize;
        holes + self.codes.heap_bytes() + self.pieces.heap_bytes() + self.pages.heap_bytes()
    }

    /// The number of blocks of holes and of ambiguity codes, which end segments within a match.
    #[inline]
    pub(super) fn breaks(&self) -> usize {
        self.word.shape().hole_blocks() + self.codes.len()
    }

    /// Whether `range`, which may pass the end of the word, has no hole and no ambiguity code.
    pub(super) fn is_plain(&self, range: Range<usize>) -> bool {
        let range = range.start..range.end.min(self.word.len());
        self.holes.count(range.clone()) == 0 && self.codes.within(range).is_empty()
    }

    /// Whether a cell is a hole or an ambiguity code.
    #[inline(always)]
    pub(super) fn is_break(&self, cell: u32) -> bool {
        cell == 0 || self.codes.is_code(cell)
    }

    /// The first hole or ambiguity code in `range`, or else its end.
    pub(super) fn first_break(&self, range: Range<usize>) -> usize {
        let mut first = self.codes.within(range.clone()).first().copied().unwrap_or(range.end);
        self.holes.try_each_block(range.start..first, |block| {
            if block.end <= range.start {
                return Some(());
            }
            first = block.start.clamp(range.start, first);
            None
        });
        first
    }

    /// The number and the range of the piece that holds `position`.
    #[inline(always)]
    pub(super) fn piece(&self, position: usize) -> (usize, Range<usize>) {
        let ends = self.pieces.ends();
        let piece = self.pages.record_at(ends, position);
        (piece, ends.range(piece))
    }

    /// The strand of a record of the query, and its number in its own file.
    pub(super) fn in_query(&self, record: usize) -> (Strand, usize) {
        match record.checked_sub(self.first_records[1]) {
            Some(number) => (Strand::Reverse, number),
            None => (Strand::Forward, record - self.first_records[0]),
        }
    }

    /// The stretches of at least `min_len` letters near `range`, cut `margin` cells beyond it.
    pub(super) fn stretches<'a, C: Cell>(
        &'a self,
        cells: &'a [C],
        range: &Range<usize>,
        margin: usize,
        min_len: usize,
    ) -> impl Iterator<Item = Stretch> + use<'a, C> {
        let mut from = range.start.saturating_sub(margin);
        let end = cells.len().min(range.end + margin);
        let has_holes = self.word.shape().holes() > 0;
        iter::from_fn(move || {
            while from < end {
                let (_, piece) = self.piece(from);
                let rest = &cells[from..end.min(piece.end)];
                let holes = leading(rest, |cell| cell == C::HOLE);
                let len = match has_holes {
                    true => holes + leading(&rest[holes..], |cell| cell != C::HOLE),
                    false => rest.len(),
                };
                let letters = from + holes..from + len;
                from = letters.end;
                if letters.len() >= min_len {
                    return Some(Stretch { letters, piece });
                }
            }
            None
        })
    }
}

impl Stretch {
    /// Those of `positions` from which it has `len` letters. It is at least that long.
    pub(super) fn starts(&self, len: usize, positions: &Range<usize>) -> Range<usize> {
        self.letters.start.max(positions.start)..positions.end.min(self.letters.end + 1 - len)
    }
}

/// Whether the cell before `position` is a hole of the same piece.
#[inline(always)]
pub(super) fn follows_hole<C: Cell>(cells: &[C], piece: &Range<usize>, position: usize) -> bool {
    position > piece.start && cells[position - 1] == C::HOLE
}

/// The letters of some words, each in its normal form.
pub(super) fn normal_letters<'a>(
    words: impl Iterator<Item = &'a Document> + Clone,
    letters: Letters,
) -> impl Iterator<Item = u32> + Clone {
    words.flat_map(|part| part.word().letters()).map(move |&letter| letters.normal(letter))
}
