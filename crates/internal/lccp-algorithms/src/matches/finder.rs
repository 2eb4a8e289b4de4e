//! From the seeds of a span of the query to its matches.

use std::{
    iter,
    ops::Range,
    sync::{Arc, Mutex, PoisonError},
};

use lccp_core::{Cell, Error, LccpIndex, memory, with_cells};
use lccp_io::{Alphabet, Document};
use lccp_kernels::threads;

use super::{
    Match, MatchOptions,
    frequent::Anchors,
    hole_pairs::{self, Span},
    landmarks::Landmarks,
    leftward::Leftward,
    sampling::MAX_WINDOW,
    seeds::{Capacity, Pair, Seed, Seeds},
    sorted_suffixes::SortedSuffixes,
    target::{Indexer, Part},
    text::Joined,
    unique::Unique,
};
use crate::{Approximate, Engine, Strand, work::MAX_BATCH};

/// So much is allowed for the tables and the seeds, whatever the budget.
const MIN_BYTES: u64 = 32 << 10;

/// With less for its tables, a thread would get so little work at a time that it would mostly wait.
const THREAD_BYTES: u64 = 2 << 20;

/// The most parts of the target. The query is read once for each.
const MAX_PARTS: usize = 256;

/// All that the threads share.
pub(super) struct Finder<'a> {
    pub(super) engine: Engine<'a>,
    pub(super) text: Joined,
    index: Box<dyn LccpIndex>,
    options: MatchOptions,
    indexer: Indexer<'a>,
    /// `None` if the tables do not fit at once. Each span then makes those of each part again.
    whole: Option<Part>,
    /// About how many parts the target is taken in.
    parts: usize,
    landmarks: Landmarks,
    /// What the budget leaves beside the index and the tables.
    spare_bytes: u64,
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
        let mut engine = engine.clone();
        let text = Joined::new(target, query, options, &mut engine)?;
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
        let threads = (bytes / THREAD_BYTES).clamp(1, threads as u64) as usize;
        engine.options = engine.options.with_threads(threads);

        let indexer = Indexer::new(engine.clone(), &text, options, bytes / 4 * 3)?;
        let first = indexer.part(&text, 0)?;
        let parts = text.target_len.div_ceil(first.end.max(1));
        if parts > MAX_PARTS {
            let needed = taken + bytes * parts.div_ceil(MAX_PARTS) as u64;
            return Err(Error::OverBudget { needed, budget: budget.bytes() });
        }
        let pairs = first.edges.as_ref().map_or(0.0, |edges| edges.frequent_pairs());
        let landmarks = match pairs > text.word.len() as f64 {
            true => with_cells!(text.word, cells => {
                Landmarks::new(&engine, &text, cells, options, bytes / 8)?
            }),
            false => Landmarks::default(),
        };
        let spare_bytes = bytes.saturating_sub(first.bytes);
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
            landmarks,
            spare_bytes,
            capacity,
        })
    }

    /// Whether short spans are as cheap as long ones.
    pub(super) fn holds_all_tables(&self) -> bool {
        self.whole.is_some()
    }

    /// The first seeds in `wanted`, and the pair before which they are all.
    pub(super) fn seeds(&self, wanted: Range<Pair>) -> Result<(Vec<Seed>, Pair), Error> {
        let Self { engine, text, indexer, landmarks, .. } = self;
        let mut seeds = Seeds::new(engine, text, &self.options, wanted, self.capacity);
        landmarks.seeds(seeds.span()).iter().try_for_each(|&seed| seeds.add(seed))?;
        if let Some(whole) = &self.whole {
            indexer.scan(text, whole, landmarks, &mut seeds)?;
        }
        let mut start = self.whole.as_ref().map_or(0, |whole| whole.end);
        while start < text.target_len {
            let part = indexer.part(text, start)?;
            indexer.scan(text, &part, landmarks, &mut seeds)?;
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

    /// Adds to `unique` the matches that may matter of the most frequent keys, whose seeds are then no longer listed.
    pub(super) fn sort_frequent_keys(&mut self, unique: &mut Unique) -> Result<(), Error> {
        let Some(whole) = &self.whole else { return Ok(()) };
        let unique = Mutex::new(unique);
        let sorted = with_cells!(self.text.word, cells => {
            let keys = whole.windows.most_frequent(&self.text, cells, &self.engine)?;
            threads::try_map(self.engine.options.threads(), keys.into_iter(), |anchors| {
                let number = anchors.number;
                Ok::<_, Error>(self.sort_key(cells, anchors, &unique)?.then_some(number))
            })?
        });
        if let Some(whole) = &mut self.whole {
            whole.windows.left_out = sorted.into_iter().flatten().collect();
        }
        Ok(())
    }

    /// Returns false if the key is left to the tables.
    fn sort_key<C: Cell>(
        &self,
        cells: &[C],
        anchors: Anchors,
        unique: &Mutex<&mut Unique>,
    ) -> Result<bool, Error> {
        let Self { engine, text, indexer: Indexer { sampling, .. }, .. } = self;
        let bytes = self.spare_bytes / engine.options.threads() as u64;
        let Some(starts) = anchors.starts(text, cells, *sampling, bytes)? else { return Ok(false) };
        let add = |seeds: &[Seed]| {
            let matches = self.with_matches(seeds)?;
            unique.lock().unwrap_or_else(PoisonError::into_inner).add(matches)
        };
        let leftward = Leftward { text, seed_length: self.options.seed_length };
        let mut seeds = Vec::new();
        let sorted = SortedSuffixes::new(engine, text, cells, starts, &*self.index)?;
        sorted.segments(sampling.window, |start| {
            seeds.extend(leftward.seed_at(cells, start));
            if seeds.len() == MAX_BATCH {
                add(&seeds)?;
                seeds.clear();
            }
            Ok(())
        })?;
        add(&seeds).map(|()| true)
    }

    /// Extends each seed to the right by one query, and gives `visit` the matches that count.
    #[inline(always)]
    fn each_match(&self, seeds: &[Seed], mut visit: impl FnMut(Seed, Match)) -> Result<(), Error> {
        let mut queries = Vec::new();
        let mut answers = [0; MAX_BATCH];
        let room = |position| self.text.piece(position).1.end - position;
        for seeds in seeds.chunks(MAX_BATCH) {
            self.engine.check_interrupt()?;
            queries.clear();
            queries.extend(
                seeds.iter().map(|&Seed { start: (i, j), .. }| (i, j, room(i).min(room(j)))),
            );
            self.index.lccp_bounded_batch(&queries, &mut answers[..seeds.len()]);
            for (seed, &after) in seeds.iter().zip(&answers) {
                self.match_of(seed, after).inspect(|&found| visit(*seed, found));
            }
        }
        Ok(())
    }

    /// The seeds whose matches count, each with its match. The letters of those are not counted.
    pub(super) fn with_matches(&self, seeds: &[Seed]) -> Result<Vec<(Seed, Match)>, Error> {
        let mut matches = memory::with_capacity(seeds.len())?;
        self.each_match(seeds, |seed, found| matches.push((seed, found)))?;
        Ok(matches)
    }

    /// The matches of `seeds` that count.
    pub(super) fn extend(&self, seeds: &[Seed]) -> Result<Vec<Match>, Error> {
        let mut matches = memory::with_capacity(seeds.len())?;
        let mut spans = Vec::<Span>::new();
        self.each_match(seeds, |Seed { start: (i, j), before }, found| {
            matches.push(found);
            spans.push((i - before, j - before, found.len));
        })?;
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
