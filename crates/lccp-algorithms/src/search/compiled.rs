//! The patterns of a search in two tiers by length, and the pieces in which a part is searched.

use std::{iter, ops::Range};

use lccp_core::{Error, PartialWord, memory};

use super::{
    Found, Search, SearchOptions, Strand,
    coding::{Coding, Rule},
    compare::TILE,
    needle::Needle,
    piece::Piece,
    seeds::Seeds,
};
use crate::collect::{collect, sort_mostly_sorted};

/// The starts of a part, unless a long pattern needs more: few enough for the cache.
const PART_LEN: usize = 1 << 16;

/// The longest pattern of the short tier. Any start is decided for it in about the time that a hit
/// takes to print, so its pieces may be short.
const MAX_SHORT_LEN: usize = 4096;

/// A piece with more hits is given up for a shorter one.
const HITS_PER_PIECE: usize = 1 << 15;

/// What a part has found, in order and some at a time.
pub(super) type Finds<'a> = Box<dyn Iterator<Item = Result<Found, Error>> + 'a>;

/// [`Compiled`], whatever its rule.
pub(super) trait SearchPart: Send + Sync {
    /// The starts that make a part.
    fn part_len(&self) -> usize;

    fn search<'a>(&'a self, search: &'a Search, starts: Range<usize>) -> Finds<'a>;
}

/// The patterns in the codes of one rule. A long one needs a long piece of the text, in which the
/// hits of the short ones could fill the memory, so the two go through a part separately.
pub(super) struct Compiled<R: Rule> {
    short: Tier<R>,
    long: Tier<R>,
}

pub(super) struct Tier<R: Rule> {
    pub(super) needles: Vec<Needle<R::Code>>,
    pub(super) seeds: Option<Seeds<R>>,
    pub(super) options: SearchOptions,
    /// Each length in increasing order, and how many needles have it.
    pub(super) lengths: Vec<(usize, u64)>,
    /// The different codes of their letters.
    pub(super) alphabet_size: usize,
}

impl<R: Rule> Compiled<R> {
    pub(super) fn new(
        patterns: &[PartialWord],
        options: &SearchOptions,
        coding: &Coding,
    ) -> Result<Self, Error> {
        let strands = &[Strand::Forward, Strand::Reverse][..=usize::from(options.both_strands)];
        let tier = |is_long: bool| {
            let mut needles = Vec::new();
            for (number, pattern) in patterns.iter().enumerate() {
                for &strand in strands.iter().filter(|_| is_long == (pattern.len() > MAX_SHORT_LEN))
                {
                    memory::reserve(&mut needles, 1)?;
                    needles.push(Needle::new(
                        number,
                        strand,
                        coding.pattern::<R>(pattern, strand)?,
                    ));
                }
            }
            Tier::new(needles, options, coding)
        };
        Ok(Self { short: tier(false)?, long: tier(true)? })
    }
}

impl<R: Rule> Tier<R> {
    fn new(
        needles: Vec<Needle<R::Code>>,
        options: &SearchOptions,
        coding: &Coding,
    ) -> Result<Self, Error> {
        let mut lengths = collect(needles.iter().map(|needle| needle.codes.len()))?;
        lengths.sort_unstable();
        let lengths =
            lengths.chunk_by(usize::eq).map(|same| (same[0], same.len() as u64)).collect();
        let mut counts: Vec<u64> = memory::zeroed(coding.code_count())?;
        for needle in &needles {
            needle.codes.iter().for_each(|&code| counts[code.into() as usize] += 1);
        }
        let alphabet_size = counts[1..].iter().filter(|&&count| count > 0).count();
        let seeds = Seeds::new(&needles, &counts, options.mismatches)?;
        Ok(Self { needles, seeds, options: options.clone(), lengths, alphabet_size })
    }

    pub(super) fn shortest(&self) -> usize {
        self.lengths.first().map_or(1, |length| length.0)
    }

    pub(super) fn longest(&self) -> usize {
        self.lengths.last().map_or(1, |length| length.0)
    }

    /// The hits at `starts`, a piece at a time, each with the start at which it ends. Pieces are
    /// short where hits are dense, but no shorter than `least`.
    fn pieces<'a>(
        &'a self,
        search: &'a Search,
        mut starts: Range<usize>,
        least: usize,
    ) -> impl Iterator<Item = Result<(Found, usize), Error>> {
        let mut len = (16 * HITS_PER_PIECE / self.needles.len().max(1)).min(PART_LEN).max(least);
        iter::from_fn(move || {
            while !starts.is_empty() {
                let piece = starts.start..starts.end.min(starts.start.saturating_add(len));
                let most = if piece.len() > least { HITS_PER_PIECE } else { usize::MAX };
                let found = match Piece::search(self, search, piece.clone(), most) {
                    Ok(Some(found)) => found,
                    Ok(None) => {
                        len = (piece.len() / 4).max(least);
                        continue;
                    }
                    Err(error) => return Some(Err(error)),
                };
                // The hits of a start may have come up once for each seed.
                let copies = self.seeds.as_ref().map_or(1, |_| self.options.mismatches + 1);
                let fitting = HITS_PER_PIECE / 2 * piece.len() / (found.hits.len() * copies).max(1);
                (starts.start, len) =
                    (piece.end, fitting.min(8 * piece.len()).min(PART_LEN).max(least));
                return Some(Ok((found, piece.end)));
            }
            None
        })
    }
}

impl<R: Rule> SearchPart for Compiled<R> {
    fn part_len(&self) -> usize {
        // Enough that the overlap with the next part is a small share.
        PART_LEN.max(self.long.longest().saturating_mul(4))
    }

    fn search<'a>(&'a self, search: &'a Search, starts: Range<usize>) -> Finds<'a> {
        let whole = (!self.long.needles.is_empty())
            .then(|| self.long.pieces(search, starts.clone(), starts.len()));
        let Found { hits, mut left_out } = match whole.and_then(|mut pieces| pieces.next()) {
            Some(Err(error)) => return Box::new(iter::once(Err(error))),
            Some(Ok((found, _))) => found,
            None => Found::default(),
        };
        let mut long = hits.into_iter().peekable();
        // A few needles cannot fill the memory, and are spared a second try.
        let least = (2 * PART_LEN / self.short.needles.len().max(1)).clamp(TILE, PART_LEN);
        Box::new(self.short.pieces(search, starts, least).map(move |piece| {
            let ((mut found, end), records) = (piece?, search.text.records());
            let short = found.hits.len();
            while let Some(hit) =
                long.next_if(|hit| records.range(hit.record).start + hit.start < end)
            {
                memory::reserve(&mut found.hits, 1)?;
                found.hits.push(hit);
            }
            if found.hits.len() > short {
                sort_mostly_sorted(&mut found.hits);
            }
            found.left_out += std::mem::take(&mut left_out);
            Ok(found)
        }))
    }
}
