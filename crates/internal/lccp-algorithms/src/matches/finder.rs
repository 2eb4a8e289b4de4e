//! From the seeds of a span of the query to its matches.

use std::{iter, ops::Range, sync::Arc};

use lccp_core::{Error, LccpIndex, memory};
use lccp_io::{Alphabet, Document};

use super::{
    Match, MatchOptions,
    hole_pairs::{self, Span},
    sampling::MAX_WINDOW,
    seeds::{Capacity, Pair, Seed, Seeds},
    target::{Indexer, Part},
    text::Joined,
};
use crate::{Approximate, Engine, Strand, work::MAX_BATCH};

/// So much is allowed for the tables and the seeds, whatever the budget.
const MIN_BYTES: u64 = 32 << 10;

/// The most parts of the target. The query is read once for each.
const MAX_PARTS: usize = 256;

/// All that the threads share.
pub(super) struct Finder<'a> {
    engine: &'a Engine<'a>,
    pub(super) text: Joined,
    index: Box<dyn LccpIndex>,
    options: MatchOptions,
    indexer: Indexer<'a>,
    /// `None` if the tables do not fit at once. Each span then makes those of each part again.
    whole: Option<Part>,
    /// About how many parts the target is taken in.
    parts: usize,
    pub(super) capacity: Capacity,
}

impl<'a> Finder<'a> {
    pub(super) fn new(
        engine: &'a Engine,
        target: Document,
        query: Option<Document>,
        options: &MatchOptions,
    ) -> Result<Self, Error> {
        if options.min_length == 0 || options.seed_length == 0 {
            return Err(Error::Invalid(
                "the minimum length and the seed length of a match must be at least 1".into(),
            ));
        }
        let mut alphabets = iter::once(&target).chain(&query).map(|word| word.rules().alphabet());
        if options.both_strands && alphabets.any(|alphabet| alphabet != Some(Alphabet::Dna)) {
            return Err(Error::Invalid("only nucleotides have two strands".into()));
        }
        if options.unique && query.is_none() {
            return Err(Error::Invalid("unique matches need both a target and a query".into()));
        }
        let text = Joined::new(target, query, options)?;
        let shape = text.word.shape();
        let budget = engine.options.budget();
        let threads = engine.options.threads();
        let share = engine.share(4, threads).options;
        // A backend that cannot build less gets what it needs, and the tables what is left.
        let index_bytes = engine.builder.peak_bytes(shape, &share)?;
        budget.admit(index_bytes)?;
        engine.check_interrupt()?;
        let mut index = engine.builder.construct(&text.word, &share)?;
        if !text.codes.is_empty() {
            index = Box::new(
                Approximate::new(Arc::<dyn LccpIndex>::from(index), &text.word)
                    .with_letters(options.letters),
            );
        }
        let taken = index_bytes + text.heap_bytes() as u64;
        let bytes = budget.bytes().saturating_sub(taken).max(MIN_BYTES);

        let indexer = Indexer::new(engine, &text, options, bytes / 4 * 3)?;
        let first = indexer.part(&text, 0)?;
        let parts = text.target_len.div_ceil(first.end.max(1));
        if parts > MAX_PARTS {
            let needed = taken + bytes * parts.div_ceil(MAX_PARTS) as u64;
            return Err(Error::OverBudget { needed, budget: budget.bytes() });
        }
        let whole = (first.end == text.target_len).then_some(first);
        let seeds = usize::try_from(bytes / 8).unwrap_or(usize::MAX) / size_of::<Seed>();
        let capacity = match whole {
            Some(_) => Capacity {
                usual: (seeds / threads).clamp(16, 1 << 16),
                most: (seeds / threads).max(16),
            },
            None => Capacity { usual: seeds, most: seeds },
        };
        Ok(Self {
            engine,
            text,
            index,
            options: options.clone(),
            indexer,
            whole,
            parts: parts.max(1),
            capacity,
        })
    }

    /// Whether short spans are as cheap as long ones.
    pub(super) fn holds_all_tables(&self) -> bool {
        self.whole.is_some()
    }

    /// The first seeds in `wanted`, and the pair before which they are all.
    pub(super) fn seeds(&self, wanted: Range<Pair>) -> Result<(Vec<Seed>, Pair), Error> {
        let Self { engine, text, indexer, .. } = self;
        let mut seeds = Seeds::new(engine, text, &self.options, wanted, self.capacity);
        if let Some(whole) = &self.whole {
            indexer.scan(text, whole, &mut seeds)?;
        }
        let mut start = self.whole.as_ref().map_or(0, |whole| whole.end);
        while start < text.target_len {
            let part = indexer.part(text, start)?;
            indexer.scan(text, &part, &mut seeds)?;
            start = part.end;
            let share = start as f64 / text.target_len as f64;
            self.report(seeds.span().start as f64 + share * seeds.span().len() as f64);
        }
        self.report(seeds.span().end as f64);
        Ok(seeds.finish())
    }

    /// Says that the work has come to this position of the query.
    fn report(&self, position: f64) {
        let query = &self.text.query;
        self.engine.report((position - query.start as f64) / query.len() as f64, self.parts);
    }

    /// Extends each seed to the right by one query, and keeps the matches that count.
    pub(super) fn extend(&self, seeds: &[Seed]) -> Result<Vec<Match>, Error> {
        let mut matches = memory::with_capacity(seeds.len())?;
        let mut spans = Vec::<Span>::new();
        let (mut queries, mut answers) = (Vec::new(), [0; MAX_BATCH]);
        let room = |position| self.text.piece(position).1.end - position;
        for seeds in seeds.chunks(MAX_BATCH) {
            self.engine.check_interrupt()?;
            queries.clear();
            queries.extend(
                seeds.iter().map(|&Seed { start: (i, j), .. }| (i, j, room(i).min(room(j)))),
            );
            self.index.lccp_bounded_batch(&queries, &mut answers[..seeds.len()]);
            for (seed, &after) in seeds.iter().zip(&answers) {
                if let Some(found) = self.match_of(seed, after) {
                    matches.push(found);
                    spans.push((seed.start.0 - seed.before, seed.start.1 - seed.before, found.len));
                }
            }
        }
        if self.text.breaks() > 0 {
            let pairs = hole_pairs::letter_pairs(&self.text.holes, &spans);
            for ((found, &span), pairs) in matches.iter_mut().zip(&spans).zip(pairs) {
                found.letters = pairs - self.different_letters(span);
            }
        }
        Ok(matches)
    }

    /// The match of a seed if it counts, with all its pairs taken for the same letter.
    fn match_of(&self, &Seed { start: (i, j), before }: &Seed, after: usize) -> Option<Match> {
        let MatchOptions { min_length, seed_length, .. } = self.options;
        let len = before + after;
        if len < min_length || after < seed_length {
            return None;
        }
        let ((own, own_range), (other, other_range)) = (self.record(i), self.record(j));
        let (strand, own) = self.text.in_query(own);
        let query = match strand {
            Strand::Forward => (own, i - before - own_range.start),
            Strand::Reverse => (own, own_range.end - (i + after)),
        };
        let target = (other, j - before - other_range.start);
        // An inverted repeat is found from both its stretches.
        if self.text.is_repeats && query > target {
            return None;
        }
        // A seed may be longer than the windows by which it was found.
        let has_seed = seed_length <= MAX_WINDOW
            || self.text.holes.letter_pairs(i, j, seed_length) == seed_length
                && self.different_letters((i, j, seed_length)) == 0;
        has_seed.then_some(Match { query, target, len, letters: len, strand })
    }

    fn record(&self, position: usize) -> (usize, Range<usize>) {
        self.text.pieces.record(self.text.piece(position).0)
    }

    /// How many pairs of a match are two different letters, which match through a code.
    fn different_letters(&self, (i, j, len): Span) -> usize {
        let Joined { word, codes, .. } = &self.text;
        if codes.is_empty() { 0 } else { codes.different_pairs(word, (i, j), len) }
    }
}
