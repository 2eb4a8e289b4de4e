//! Deciding the starts of a long pattern that a filter has let through.

use lccp_core::{Cell, Error, PartialWord, Shape, WordBuilder, memory};

use super::{
    coding::Rule,
    compare::{self, hole_blocks, is_mismatch},
};
use crate::{
    Engine, Method, convolve,
    queries::{Candidate, jump},
    work::{run_while_cheaper, warm_up},
};

/// Rough steps: to join and rank a symbol for an index, and to ask one query.
const JOIN_STEPS: f64 = 3.0;
const QUERY_STEPS: f64 = 25.0;

/// One pattern against one stretch of text.
pub(super) struct Verifier<'a, R: Rule> {
    pub(super) engine: &'a Engine<'a>,
    pub(super) text: &'a [R::Code],
    pub(super) pattern: &'a [R::Code],
    pub(super) limit: usize,
    /// The different letters of this pattern and of those searched with it.
    pub(super) alphabet_size: usize,
}

impl<R: Rule> Verifier<'_, R> {
    /// Keeps the candidates that have at most `limit` mismatches, and sets their counts. They are
    /// in increasing order.
    pub(super) fn verify(&self, candidates: &mut Vec<Candidate>) -> Result<(), Error> {
        if candidates.is_empty() {
            return Ok(());
        }
        match self.engine.method {
            Method::Auto => self.by_cheapest(candidates)?,
            Method::Compare => _ = self.by_comparing(candidates, f64::INFINITY)?,
            Method::Jump => _ = self.by_jumping(candidates, f64::INFINITY)?,
            Method::Convolution => self.by_convolution(candidates)?,
        }
        candidates.retain(|&(_, mismatches)| mismatches <= self.limit);
        Ok(())
    }

    /// Tries the methods in order of what they cost to set up.
    fn by_cheapest(&self, candidates: &mut [Candidate]) -> Result<(), Error> {
        let convolution = self.convolution_steps(candidates);
        let jumping = self.jumping_steps(candidates);
        let mut done = self.by_comparing(candidates, jumping.min(convolution))?;
        if done < candidates.len() && jumping < convolution {
            // An index that cannot be had is no loss: convolution gives the same answers.
            done += self.by_jumping(&mut candidates[done..], convolution).unwrap_or(0);
        }
        if done < candidates.len() { self.by_convolution(&mut candidates[done..]) } else { Ok(()) }
    }

    /// The text under the candidates, and where it starts.
    fn span(&self, candidates: &[Candidate]) -> (usize, &[R::Code]) {
        let first = candidates[0].0;
        let last = candidates[candidates.len() - 1].0;
        (first, &self.text[first..last + self.pattern.len()])
    }

    /// Whether a convolution must count, with a channel for each frequent letter.
    fn needs_counts(&self) -> bool {
        self.limit > 0 || R::HAS_SETS
    }

    fn convolution_steps(&self, candidates: &[Candidate]) -> f64 {
        let len = self.pattern.len();
        let channels =
            if self.needs_counts() { self.alphabet_size.min(len.isqrt() / 3) } else { 3 };
        convolve::steps(self.span(candidates).1.len() - len, len) * (channels + 1) as f64 / 4.0
    }

    /// The cost with an index that answers in constant time, and takes a step per byte to build.
    fn jumping_steps(&self, candidates: &[Candidate]) -> f64 {
        let Engine { builder, options, .. } = self.engine;
        let span = self.span(candidates).1;
        let len = span.len() + self.pattern.len();
        let queries = candidates.len() as f64 * (self.limit as f64 + 1.0);
        let least = len as f64 * JOIN_STEPS + queries * QUERY_STEPS;
        // Too few candidates for an index to pay off are not worth a count of the holes either.
        if candidates.len() < 256 {
            return f64::INFINITY;
        }
        let blocks = [span, self.pattern].into_iter().flat_map(hole_blocks);
        let (holes, blocks) = blocks.fold((0, 0), |sums, block| (sums.0 + block.len(), sums.1 + 1));
        match builder.peak_bytes(&Shape::new(len, holes, blocks, self.alphabet_size + 1), options) {
            Ok(bytes) if options.budget().admit(bytes).is_ok() => least + bytes as f64,
            _ => f64::INFINITY,
        }
    }

    /// Like the next, sets the counts of as many candidates as are cheaper so, and returns how many.
    fn by_comparing(&self, candidates: &mut [Candidate], alternative: f64) -> Result<usize, Error> {
        let kernel = self.engine.options.kernel();
        run_while_cheaper(self.engine, candidates.len(), 0.0, alternative, |batch| {
            let compare = |(start, count): &mut Candidate| {
                let compared;
                (*count, compared) = compare::mismatches::<R>(
                    kernel,
                    &self.text[*start..],
                    self.pattern,
                    self.limit,
                );
                (compared * size_of::<R::Code>() / 32) as u64
            };
            candidates[batch].iter_mut().map(compare).sum()
        })
    }

    fn by_jumping(&self, candidates: &mut [Candidate], alternative: f64) -> Result<usize, Error> {
        let (first, span) = self.span(candidates);
        let index = self.engine.builder.build(&join(self.pattern, span)?, &self.engine.options)?;
        let len = self.pattern.len();
        let warm_up = warm_up(&*index);
        // The index stops at an ambiguity code as at any other letter.
        let differs =
            |start, offset| is_mismatch::<R>(self.text[start + offset], self.pattern[offset]);
        run_while_cheaper(self.engine, candidates.len(), warm_up, alternative, |batch| {
            let place = |start| len + start - first;
            jump(&*index, &(0..len), place, &mut candidates[batch], self.limit, differs)
        })
    }

    fn by_convolution(&self, candidates: &mut [Candidate]) -> Result<(), Error> {
        let (first, span) = self.span(candidates);
        if self.needs_counts() {
            let counts = convolve::in_pieces(
                span,
                self.pattern,
                self.engine,
                R::convolve,
                u32::saturating_add,
            )?;
            candidates
                .iter_mut()
                .for_each(|(start, count)| *count = counts[*start - first] as usize);
        } else {
            let matches = convolve::match_starts(span, self.pattern, self.engine)?;
            candidates
                .iter_mut()
                .for_each(|(start, count)| *count = usize::from(!matches[*start - first]));
        }
        Ok(())
    }
}

/// The word of the codes of `pattern` and then `text`.
fn join<C: Cell>(pattern: &[C], text: &[C]) -> Result<PartialWord, Error> {
    if size_of::<C>() == 1 {
        let mut bytes = memory::with_capacity(pattern.len() + text.len())?;
        bytes.extend_from_slice(bytemuck::cast_slice(pattern));
        bytes.extend_from_slice(bytemuck::cast_slice(text));
        return PartialWord::from_bytes_unpacked(bytes, &[0]);
    }
    let mut word = WordBuilder::new();
    for &code in pattern.iter().chain(text) {
        word.push((code != C::HOLE).then_some(code.into()))?;
    }
    Ok(word.finish())
}
