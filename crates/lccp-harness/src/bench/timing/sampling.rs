//! Warm-up and repeats within one process.

use std::{borrow::Cow, hint::black_box, time::Duration};

use lccp_check::workloads::internal::Query;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};

use super::loops::QueryTimer;
use crate::{bench::measurement::Series, results::Mode};

/// Timed repeats of each set in each mode, after one for warming up.
const REPEATS: usize = 3;

/// The fewest queries in a repeat, however slow.
const LEAST: usize = 8;

/// A smaller set is asked several times over in a repeat, to stay well above the clock's resolution.
const ENOUGH_FOR_THE_CLOCK: usize = 4096;

/// A query, and the answer it got.
pub(super) struct Mismatch(pub Query, pub usize);

/// A set of queries, taken in turn and over again.
pub(super) struct QueryCycle {
    queries: Vec<Query>,
    next: usize,
    rng: Xoshiro256PlusPlus,
}

impl QueryCycle {
    /// A branch predictor can memorize a set of this size, so it is shuffled after each
    /// pass. Shuffling a larger one would only empty the caches.
    const LEARNABLE: usize = 1 << 15;

    pub fn new(queries: Vec<Query>) -> Self {
        Self { queries, next: 0, rng: Xoshiro256PlusPlus::seed_from_u64(0) }
    }

    fn take(&mut self, count: usize) -> Cow<'_, [Query]> {
        if self.next + count <= self.queries.len() {
            self.next += count;
            return self.queries[self.next - count..self.next].into();
        }
        let mut taken = self.queries[self.next..].to_vec();
        while taken.len() < count {
            if self.queries.len() <= Self::LEARNABLE {
                self.queries.shuffle(&mut self.rng);
            }
            self.next = self.queries.len().min(count - taken.len());
            taken.extend(&self.queries[..self.next]);
        }
        taken.into()
    }
}

pub(super) struct Sampler<'a> {
    pub timer: QueryTimer<'a>,
    /// The word, in the memory from which the queries read it.
    pub text: &'a [u8],
    pub sets: Vec<QueryCycle>,
    pub checked: bool,
    /// How long a repeat should take.
    pub slice: Duration,
}

impl Sampler<'_> {
    /// Times every set in every mode. The sets take turns, and each goes on to pairs that it has
    /// not asked yet, so that no repeat finds its memory in the cache from the one before.
    pub fn run(&mut self, modes: &[Mode]) -> Result<Vec<Series>, Mismatch> {
        let mut all = Vec::new();
        for &mode in modes {
            for set in 0..self.sets.len() {
                let count = self.warm_up(set, mode)?;
                all.push(Series { set, mode, count, ns_per_query: Vec::new() });
            }
        }
        for _ in 0..REPEATS {
            for Series { set, mode, count, ns_per_query } in &mut all {
                sweep(self.text);
                let time = self.ask(*set, *mode, *count)?;
                ns_per_query.push(time.as_nanos() as f64 / *count as f64);
            }
        }
        Ok(all)
    }

    /// Asks ever more queries, and returns how many fill a repeat.
    fn warm_up(&mut self, set: usize, mode: Mode) -> Result<usize, Mismatch> {
        let most = self.sets[set].queries.len().max(ENOUGH_FOR_THE_CLOCK);
        // The threads end together only if each has many queries.
        let slice = if mode == Mode::Parallel { 4 * self.slice } else { self.slice };
        count_filling(slice, most, |count| self.ask(set, mode, count))
    }

    /// Times the next `count` queries of a set, and checks their answers.
    fn ask(&mut self, set: usize, mode: Mode, count: usize) -> Result<Duration, Mismatch> {
        let queries = self.sets[set].take(count);
        // On one thread, batches small enough that their pairs and answers stay in the cache.
        let batch = if mode == Mode::Parallel { count } else { 1 << 13 };
        let mut total = Duration::ZERO;
        for queries in queries.chunks(batch) {
            let (time, answers) = self.timer.time(mode, queries);
            let mut got = queries.iter().zip(answers).filter(|_| self.checked);
            if let Some((&query, &answer)) = got.find(|(query, answer)| query.answer != **answer) {
                return Err(Mismatch(query, answer));
            }
            total += time;
        }
        Ok(total)
    }
}

/// How many queries fill `slice`, up to `most`. `ask` gives the time of so many.
fn count_filling<E>(
    slice: Duration,
    most: usize,
    mut ask: impl FnMut(usize) -> Result<Duration, E>,
) -> Result<usize, E> {
    let mut count = LEAST;
    loop {
        let mut time = ask(count)?;
        // One page fault can take as long. Repeats of too few queries would then time only cold caches.
        if 4 * time >= slice {
            time = time.min(ask(count)?);
        }
        if count == most || 4 * time >= slice {
            let filling = count as f64 * slice.div_duration_f64(time);
            return Ok((filling as usize).clamp(LEAST, most));
        }
        count = most.min(4 * count);
    }
}

/// Reads the word into the caches, so that every repeat starts alike. Otherwise a backend that
/// scans would find it there after its long answers, and one that jumps would not.
fn sweep(bytes: &[u8]) {
    /// More would only push the start out again.
    const MOST_BYTES: usize = 64 << 20;
    const CACHE_LINE: usize = 64;
    let lines = bytes[..bytes.len().min(MOST_BYTES)].iter().step_by(CACHE_LINE);
    black_box(lines.fold(0, |sum, byte| sum ^ byte));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_delay_in_the_warm_up_does_not_shorten_the_repeats() {
        let slice = Duration::from_nanos(1 << 20);
        for delayed in 0..8 {
            let mut calls = 0..;
            let ask = |count: usize| {
                let delay = if calls.next() == Some(delayed) { slice } else { Duration::ZERO };
                Ok::<_, ()>(delay + Duration::from_nanos(64 * count as u64))
            };
            assert_eq!(count_filling(slice, 1 << 16, ask), Ok(1 << 14), "{delayed}");
        }
    }

    #[test]
    fn each_pass_over_a_small_set_has_every_query_in_a_new_order() {
        let mut cycle =
            QueryCycle::new((0..50).map(|i| Query { i, j: 0, limit: 0, answer: 0 }).collect());
        let taken = [20, 30, 70, 30].map(|count| cycle.take(count).into_owned()).concat();
        let mut passes: Vec<Vec<_>> =
            taken.chunks(50).map(|pass| pass.iter().map(|q| q.i).collect()).collect();
        assert!(passes[0].is_sorted() && !passes[1].is_sorted() && passes[1] != passes[2]);
        passes.iter_mut().for_each(|pass| pass.sort_unstable());
        assert!(passes.iter().all(|pass| pass.iter().copied().eq(0..50)));
    }
}
