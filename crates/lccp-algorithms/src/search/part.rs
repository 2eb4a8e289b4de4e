//! The search of one part of a text.

use std::{collections::HashSet, iter, ops::Range};

use lccp_core::{Cell, Error, PartialWord, memory};

use super::{
    Found, Hit, Search, SearchOptions, Strand,
    coding::{Coding, Rule},
    compare::{self, MAX_PROBES, TILE, count_holes, runs},
    seeds::Seeds,
    verify::Verifier,
};
use crate::{Method, queries::Candidate};

/// [`Compiled`], whatever its rule.
pub(super) trait SearchPart: Send + Sync {
    /// The starts that make a part.
    fn part_len(&self) -> usize;

    fn search(&self, search: &Search, starts: Range<usize>) -> Result<Found, Error>;
}

/// One strand of one pattern.
struct Needle<C> {
    pattern: usize,
    strand: Strand,
    codes: Vec<C>,
    /// The letters that the filter compares, with their offsets.
    probes: Vec<(usize, C)>,
    /// Whether those are all the letters, so that the filter decides alone.
    is_short: bool,
    alphabet_size: usize,
}

impl<C: Cell> Needle<C> {
    fn new(pattern: usize, strand: Strand, codes: Vec<C>) -> Self {
        let letters = codes.iter().copied().enumerate().filter(|probe| probe.1 != C::HOLE);
        let mut probes: Vec<_> = letters.take(MAX_PROBES + 1).collect();
        let is_short = probes.len() <= MAX_PROBES;
        probes.truncate(MAX_PROBES);
        // Only a long pattern's costs are estimated, for which a sample will do.
        let sample =
            codes.iter().filter(|&&code| code != C::HOLE).take(if is_short { 0 } else { 1 << 14 });
        let alphabet_size = sample.collect::<HashSet<_>>().len();
        Self { pattern, strand, codes, probes, is_short, alphabet_size }
    }
}

/// The patterns in the codes of one rule.
pub(super) struct Compiled<R: Rule> {
    needles: Vec<Needle<R::Code>>,
    seeds: Option<Seeds>,
    options: SearchOptions,
    shortest: usize,
    longest: usize,
}

impl<R: Rule> Compiled<R> {
    pub(super) fn new(
        patterns: &[PartialWord],
        options: &SearchOptions,
        coding: &Coding,
    ) -> Result<Self, Error> {
        let strands = &[Strand::Forward, Strand::Reverse][..=usize::from(options.both_strands)];
        let mut needles = memory::with_capacity(patterns.len() * strands.len())?;
        for (number, pattern) in patterns.iter().enumerate() {
            for &strand in strands {
                needles.push(Needle::new(number, strand, coding.pattern::<R>(pattern, strand)?));
            }
        }
        let codes: Vec<_> = needles.iter().map(|needle| needle.codes.as_slice()).collect();
        let seeds = Seeds::new::<R>(&codes, options.mismatches)?;
        let lengths = patterns.iter().map(PartialWord::len);
        let (shortest, longest) = (lengths.clone().min().unwrap_or(1), lengths.max().unwrap_or(1));
        Ok(Self { needles, seeds, options: options.clone(), shortest, longest })
    }
}

impl<R: Rule> SearchPart for Compiled<R> {
    fn part_len(&self) -> usize {
        // Few enough for the cache, and for memory if every pattern hits at every start; but enough
        // that the overlap with the next part is a small share.
        let roomy = ((1 << 21) / self.needles.len().max(1)).clamp(2 * TILE, 1 << 16);
        roomy.max(self.longest.saturating_mul(4))
    }

    fn search(&self, search: &Search, starts: Range<usize>) -> Result<Found, Error> {
        let end = search.text.len().min(starts.end + self.longest - 1);
        let cells = search.text.encode::<R>(starts.start..end, &search.codes, TILE)?;
        let mut part = Part {
            compiled: self,
            search,
            origin: starts.start,
            starts: starts.len(),
            cells: &cells,
            len: end - starts.start,
            hole_blocks: Vec::new(),
            record: (0, 0..0),
            candidates: Vec::new(),
            found: Found::default(),
        };
        if self.options.skip_in_holes {
            part.find_hole_blocks()?;
        }
        let all = 0..starts.len();
        match self.seeds.as_ref().filter(|_| search.engine.method == Method::Auto) {
            None => {
                (0..self.needles.len()).try_for_each(|needle| part.scan(needle, all.clone()))?
            }
            Some(seeds) => {
                seeds.uncovered.iter().try_for_each(|&needle| part.scan(needle, all.clone()))?;
                part.scan_seeded(seeds)?;
            }
        }
        let mut found = part.found;
        // The hits of each pattern are in order already, which the stable sort makes use of. But it
        // takes memory in proportion, and aborts if that is refused.
        if found.hits.len() <= 1 << 17 {
            found.hits.sort()
        } else {
            found.hits.sort_unstable()
        }
        found.hits.dedup();
        Ok(found)
    }
}

/// A part in progress. Positions count from its first start.
struct Part<'a, R: Rule> {
    compiled: &'a Compiled<R>,
    search: &'a Search<'a>,
    /// Where the part lies in the text.
    origin: usize,
    starts: usize,
    /// `len` cells of the text, and then padding.
    cells: &'a [R::Code],
    len: usize,
    /// The blocks of holes, cut at the ends of records, in which hits are only counted.
    hole_blocks: Vec<Range<usize>>,
    /// The record that was looked up last, by its number and its range in the text.
    record: (usize, Range<usize>),
    candidates: Vec<Candidate>,
    found: Found,
}

impl<R: Rule> Part<'_, R> {
    /// Looks up the record at `position`, and gives the cells that are left of it.
    #[inline]
    fn room(&mut self, position: usize) -> usize {
        let position = self.origin + position;
        if !self.record.1.contains(&position) {
            let records = self.search.text.records();
            let record = records.record_at(position);
            self.record = (record, records.range(record));
        }
        self.record.1.end - position
    }

    fn find_hole_blocks(&mut self) -> Result<(), Error> {
        for mut block in runs(&self.cells[..self.len], |cell| cell == R::Code::HOLE) {
            while block.len() >= self.compiled.shortest {
                let len = block.len().min(self.room(block.start));
                if len >= self.compiled.shortest {
                    memory::reserve(&mut self.hole_blocks, 1)?;
                    self.hole_blocks.push(block.start..block.start + len);
                }
                block.start += len;
            }
        }
        Ok(())
    }

    /// Finds one needle at `starts`.
    fn scan(&mut self, needle: usize, starts: Range<usize>) -> Result<(), Error> {
        let needle = &self.compiled.needles[needle];
        let (len, limit) = (needle.codes.len(), self.compiled.options.mismatches);
        let end = starts.end.min((self.len + 1).saturating_sub(len));
        let method = self.search.engine.method;
        let is_filtered = matches!(method, Method::Auto | Method::Compare);
        let probes = if is_filtered && (needle.is_short || limit < MAX_PROBES) {
            &needle.probes[..]
        } else {
            &[]
        };

        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.clear();
        memory::reserve(&mut candidates, starts.len())?;
        let mut filter = |starts: Range<usize>| {
            let limit = u8::try_from(limit).unwrap_or(u8::MAX);
            compare::filter::<R>(self.cells, probes, starts, limit, &mut candidates);
        };
        let mut next = starts.start;
        for within in within(&self.hole_blocks, len, starts.start..end) {
            filter(next..within.start);
            self.found.left_out += within.len() as u64;
            next = within.end;
        }
        filter(next..end);
        candidates.retain(|&(start, _)| len <= self.room(start));

        if !(is_filtered && needle.is_short) {
            let (engine, alphabet_size) = (self.search.engine, needle.alphabet_size);
            let limit = limit.min(len);
            Verifier::<R> {
                engine,
                text: self.cells,
                pattern: &needle.codes,
                limit,
                alphabet_size,
            }
            .verify(&mut candidates)?;
        }
        let (mut counted, mut holes) = (0..0, 0);
        for &(start, mismatches) in &candidates {
            // The count slides along, so that overlapping hits do not each cost their length.
            holes = if start < counted.end {
                holes + count_holes(&self.cells[counted.end..start + len])
                    - count_holes(&self.cells[counted.start..start])
            } else {
                count_holes(&self.cells[start..start + len])
            };
            counted = start..start + len;
            self.report(needle, start, mismatches, holes)?;
        }
        self.candidates = candidates;
        Ok(())
    }

    /// Finds the needles that have seeds.
    fn scan_seeded(&mut self, seeds: &Seeds) -> Result<(), Error> {
        // The starts from which a needle may reach a hole or a code, where seeds say nothing.
        let mut unseeded: Vec<Range<usize>> = Vec::new();
        for run in runs(&self.cells[..self.len], |cell| !R::is_definite(cell)) {
            let starts = (run.start + 1).saturating_sub(seeds.reach)..run.end.min(self.starts);
            match unseeded.last_mut() {
                Some(last) if starts.start <= last.end + TILE / 2 => last.end = starts.end,
                _ => unseeded.push(starts),
            }
        }
        let mut is_unseeded = memory::zeroed::<bool>(self.starts)?;
        for starts in unseeded.into_iter().filter(|starts| !starts.is_empty()) {
            is_unseeded[starts.clone()].fill(true);
            self.scan_unseeded(seeds, starts)?;
        }
        let (cells, Compiled { needles, options, .. }) = (self.cells, self.compiled);
        seeds.scan::<R>(cells, self.len.min(self.starts + seeds.reach), |needle, start| {
            let needle = &needles[needle];
            if is_unseeded.get(start) == Some(&false)
                && start + needle.codes.len() <= self.len
                && let (count, _) =
                    compare::mismatches::<R>(&cells[start..], &needle.codes, options.mismatches)
                && count <= options.mismatches
                && needle.codes.len() <= self.room(start)
            {
                self.report(needle, start, count, 0)?;
            }
            Ok(())
        })
    }

    /// Finds the needles that have seeds at `starts`, without their seeds. Where even the longest
    /// lies in a block of holes, they are all counted at once.
    fn scan_unseeded(&mut self, seeds: &Seeds, starts: Range<usize>) -> Result<(), Error> {
        let mut next = starts.start;
        let deep: Vec<_> = within(&self.hole_blocks, seeds.reach, starts.clone()).collect();
        for within in deep.into_iter().chain(iter::once(starts.end..starts.end)) {
            if next < within.start {
                seeds
                    .covered
                    .iter()
                    .try_for_each(|&needle| self.scan(needle, next..within.start))?;
            }
            self.found.left_out += within.len() as u64 * seeds.covered.len() as u64;
            next = within.end;
        }
        Ok(())
    }

    fn report(
        &mut self,
        needle: &Needle<R::Code>,
        start: usize,
        mismatches: usize,
        holes: usize,
    ) -> Result<(), Error> {
        if self.compiled.options.max_holes.is_none_or(|most| holes <= most) {
            self.room(start);
            memory::reserve(&mut self.found.hits, 1)?;
            self.found.hits.push(Hit {
                record: self.record.0,
                start: self.origin + start - self.record.1.start,
                pattern: needle.pattern,
                strand: needle.strand,
                len: needle.codes.len(),
                mismatches,
                holes,
            });
        }
        Ok(())
    }
}

/// The ranges of `starts` from which `len` cells lie within one of the blocks of holes.
fn within(
    hole_blocks: &[Range<usize>],
    len: usize,
    starts: Range<usize>,
) -> impl Iterator<Item = Range<usize>> {
    let Range { start, end } = starts;
    let ahead = &hole_blocks[hole_blocks.partition_point(|block| block.end <= start)..];
    (ahead.iter().take_while(move |block| block.start < end))
        .map(move |block| block.start.max(start)..end.min((block.end + 1).saturating_sub(len)))
        .filter(|within| !within.is_empty())
}
