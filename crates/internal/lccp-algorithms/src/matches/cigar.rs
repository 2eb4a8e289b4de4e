//! The CIGAR of a match.

use std::ops::Range;

use lccp_core::Error;
use lccp_io::Document;

use super::{Match, MatchOptions, codes::Codes, text::normal_letters};
use crate::{Letters, Strand, collect::push, letters::complement_for};

/// Writes the CIGAR of each match between two words. It has `=` where both sides are the same letter and `M`
/// elsewhere, in the direction of the target.
///
/// ```
/// use lccp_algorithms::{Cigars, Engine, MatchOptions};
/// use lccp_io::Document;
///
/// let (target, query) = (Document::from_text("TTGACCA??GTCAT", None)?, Document::from_text("AGACCATGGTCAG", None)?);
/// let options = MatchOptions::new(10).with_seed_length(4);
/// let builder = lccp_naive::WalkBuilder;
/// let found = Engine::new(&builder, Default::default()).matches(&target, Some(&query), &options)?;
/// let mut cigar = String::new();
/// Cigars::new(&target, Some(&query), &options)?.append(&found[0], &mut cigar);
/// assert_eq!(cigar, "5=2M4=");
/// # Ok::<(), lccp_core::Error>(())
/// ```
pub struct Cigars<'a> {
    target: Side<'a>,
    query: Option<Side<'a>>,
    letters: Letters,
    /// The complement of each ASCII letter.
    complements: [u32; 128],
}

struct Side<'a> {
    document: &'a Document,
    blocks: Vec<Range<usize>>,
    codes: Codes,
}

impl<'a> Cigars<'a> {
    /// For the matches that were found with these words and options.
    pub fn new(
        target: &'a Document,
        query: Option<&'a Document>,
        options: &MatchOptions,
    ) -> Result<Self, Error> {
        let side = |document: &'a Document| {
            document.verify()?;
            let mut blocks = Vec::new();
            document.word().hole_blocks().try_for_each(|block| push(&mut blocks, block))?;
            Ok::<_, Error>(Side {
                document,
                blocks,
                codes: Codes::new(document.word(), options.letters)?,
            })
        };
        let complement =
            complement_for(normal_letters([target].into_iter().chain(query), options.letters));
        let complements = std::array::from_fn(|letter| complement(letter as u32));
        Ok(Self {
            target: side(target)?,
            query: query.map(side).transpose()?,
            letters: options.letters,
            complements,
        })
    }

    /// Adds the CIGAR of a match to `text`. It takes a step for each block of holes and each ambiguity code.
    ///
    /// # Panics
    /// It may if the match is not one of these words.
    pub fn append(&self, found: &Match, text: &mut String) {
        let mut write = |len: usize, operation: char| {
            if len > 0 {
                text.push_str(itoa::Buffer::new().format(len));
                text.push(operation);
            }
        };
        let mut last = 0..0;
        if found.letters < found.len {
            for other in self.others(found) {
                if other.start > last.end {
                    write(last.len(), 'M');
                    write(other.start - last.end, '=');
                    last = other;
                } else {
                    last.end = last.end.max(other.end);
                }
            }
        }
        write(last.len(), 'M');
        write(found.len - last.end, '=');
    }

    /// The offsets at which the two sides are not the same letter, by their starts. They may overlap.
    fn others(&self, found: &Match) -> Vec<Range<usize>> {
        let (target, query, len) =
            (&self.target, self.query.as_ref().unwrap_or(&self.target), found.len);
        let start =
            |side: &Side, (record, start)| side.document.records().range(record).start + start;
        let (j, i, is_reverse) = (
            start(target, found.target),
            start(query, found.query),
            found.strand == Strand::Reverse,
        );
        let turned = |range: Range<usize>| {
            if is_reverse { len - range.end..len - range.start } else { range }
        };
        let mut all = Vec::from_iter(target.holes(j, len));
        let holes = query.holes(i, len).map(turned);
        if is_reverse {
            all.extend(holes.rev())
        } else {
            all.extend(holes)
        }

        let letter = |side: &Side, at| {
            side.document.word().symbol(at).map(|letter| self.letters.normal(letter))
        };
        let complement = |letter: u32| {
            self.complements
                .get(letter as usize)
                .filter(|_| is_reverse)
                .map_or(letter, |&other| other)
        };
        let own = target.codes.within(j..j + len).iter().map(|at| at - j..at - j + 1);
        let codes =
            own.chain(query.codes.within(i..i + len).iter().map(|at| turned(at - i..at - i + 1)));
        all.extend(codes.filter(|offset| {
            letter(target, j + offset.start)
                != letter(query, i + turned(offset.clone()).start).map(complement)
        }));
        all.sort_by_key(|range| range.start);
        all
    }
}

impl Side<'_> {
    /// The blocks among `len` symbols from `start`, as offsets from it.
    fn holes(&self, start: usize, len: usize) -> impl DoubleEndedIterator<Item = Range<usize>> {
        let later = &self.blocks[self.blocks.partition_point(|block| block.end <= start)..];
        let within = &later[..later.partition_point(|block| block.start < start + len)];
        within
            .iter()
            .map(move |block| block.start.saturating_sub(start)..len.min(block.end - start))
    }
}
