//! The timed loops.

use std::{
    hint::black_box,
    sync::atomic::{AtomicUsize, Ordering},
    thread,
    time::{Duration, Instant},
};

use lccp::{Cell, LccpIndex, LcpOracle, PartialWord, with_cells};
use lccp_check::workloads::internal::Query;

use super::fence::fence;
use crate::results::Mode;

/// What is timed. Each is called through a trait object, so all pay the same for a call.
pub(super) enum TimedIndex {
    Index(Box<dyn LccpIndex>),
    Oracle(Box<dyn LcpOracle>),
}

/// Queries in the form that a batch call takes: only one of the two is filled.
#[derive(Clone, Copy)]
struct Batch<'a> {
    pairs: &'a [(usize, usize)],
    bounded: &'a [(usize, usize, usize)],
}

impl Batch<'_> {
    fn part(self, start: usize, len: usize) -> Self {
        Self {
            pairs: self.pairs.get(start..start + len).unwrap_or_default(),
            bounded: self.bounded.get(start..start + len).unwrap_or_default(),
        }
    }
}

/// Times queries, reusing its buffers so that no page is first touched on the clock.
pub(super) struct QueryTimer<'a> {
    index: &'a TimedIndex,
    bounded: bool,
    threads: usize,
    pairs: Vec<(usize, usize)>,
    triples: Vec<(usize, usize, usize)>,
    answers: Vec<usize>,
}

impl<'a> QueryTimer<'a> {
    pub fn new(index: &'a TimedIndex, bounded: bool, threads: usize) -> Self {
        let (pairs, triples, answers) = Default::default();
        Self { index, bounded, threads, pairs, triples, answers }
    }

    /// The time that `queries` take, and their answers.
    pub fn time(&mut self, mode: Mode, queries: &[Query]) -> (Duration, &[usize]) {
        self.pairs.clear();
        self.triples.clear();
        if self.bounded {
            self.triples.extend(queries.iter().map(|query| (query.i, query.j, query.limit)));
        } else {
            self.pairs.extend(queries.iter().map(|query| (query.i, query.j)));
        }
        self.answers.clear();
        self.answers.resize(queries.len(), usize::MAX);
        let batch = Batch { pairs: &self.pairs, bounded: &self.triples };
        let index = self.index;
        let answers = &mut self.answers;
        let start = Instant::now();
        match mode {
            Mode::Independent => index.independent(batch, answers),
            Mode::Chained => index.chained(batch, answers),
            Mode::Parallel => return (index.parallel(batch, answers, self.threads), answers),
        }
        (start.elapsed(), answers)
    }
}

impl TimedIndex {
    fn independent(&self, batch: Batch, answers: &mut [usize]) {
        match self {
            Self::Oracle(oracle) => oracle.lcp_batch(batch.pairs, answers),
            Self::Index(index) if batch.bounded.is_empty() => {
                index.lccp_batch(batch.pairs, answers);
            }
            Self::Index(index) => index.lccp_bounded_batch(batch.bounded, answers),
        }
    }

    fn chained(&self, batch: Batch, answers: &mut [usize]) {
        match self {
            Self::Oracle(oracle) => {
                chain(batch.pairs, answers, |(i, j), wait| oracle.lcp(i + wait, j + wait));
            }
            Self::Index(index) if batch.bounded.is_empty() => {
                chain(batch.pairs, answers, |(i, j), wait| index.lccp(i + wait, j + wait));
            }
            Self::Index(index) => chain(batch.bounded, answers, |(i, j, limit), wait| {
                index.lccp_bounded(i + wait, j + wait, limit)
            }),
        }
    }

    /// From the first start to the last end, once all threads are running: the cost of starting
    /// them belongs to no backend.
    fn parallel(&self, batch: Batch, answers: &mut [usize], threads: usize) -> Duration {
        let share = answers.len().div_ceil(threads);
        let starting = &AtomicUsize::new(answers.len().div_ceil(share));
        let spans: Vec<(Instant, Instant)> = thread::scope(|scope| {
            let running = answers.chunks_mut(share).enumerate().map(|(nth, answers)| {
                scope.spawn(move || {
                    starting.fetch_sub(1, Ordering::SeqCst);
                    while starting.load(Ordering::SeqCst) > 0 {
                        thread::yield_now();
                    }
                    let start = Instant::now();
                    self.independent(batch.part(nth * share, answers.len()), answers);
                    (start, Instant::now())
                })
            });
            let joined = running.collect::<Vec<_>>().into_iter().map(|thread| thread.join());
            joined.map(|span| span.unwrap_or_else(|p| std::panic::resume_unwind(p))).collect()
        });
        let (first, last) = (spans.iter().map(|s| s.0).min(), spans.iter().map(|s| s.1).max());
        first.zip(last).map_or(Duration::ZERO, |(first, last)| last - first)
    }
}

/// Adds to each query's positions a zero that the CPU can compute only from the answer before.
///
/// That alone holds back no backend whose answer is a count of loop turns: within a bucket the CPU
/// guesses it, and starts on the next query. Hence the fence.
#[inline]
fn chain<Q: Copy>(queries: &[Q], answers: &mut [usize], ask: impl Fn(Q, usize) -> usize) {
    let (zero, mut last) = (black_box(0), 0);
    for (&query, answer) in queries.iter().zip(answers) {
        last = ask(query, last & zero);
        *answer = last;
        fence();
    }
}

/// Reads the two first symbols and compares them: less than any right answer needs.
pub(super) struct Floor(pub PartialWord);

/// Evaluates an expression with the units that `word` is stored in, and the base-2 logarithm of the
/// symbols in each.
macro_rules! with_units {
    ($word:expr, $units:ident, $shift:ident => $body:expr) => {
        if $word.is_packed() {
            let ($units, $shift) = ($word.stored_bytes(), 2);
            $body
        } else {
            let $shift = 0;
            with_cells!($word, $units => $body)
        }
    };
}

impl LccpIndex for Floor {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        with_units!(self.0, units, shift => first_symbols(units, i >> shift, j >> shift))
    }

    fn heap_bytes(&self) -> usize {
        0
    }

    fn lccp_batch(&self, pairs: &[(usize, usize)], answers: &mut [usize]) {
        with_units!(self.0, units, shift => for (&(i, j), answer) in pairs.iter().zip(answers) {
            *answer = first_symbols(units, i >> shift, j >> shift);
        });
    }

    fn lccp_bounded_batch(&self, queries: &[(usize, usize, usize)], answers: &mut [usize]) {
        with_units!(self.0, units, shift => for (&(i, j, _), answer) in queries.iter().zip(answers) {
            *answer = first_symbols(units, i >> shift, j >> shift);
        });
    }
}

#[inline]
fn first_symbols<C: Cell>(cells: &[C], i: usize, j: usize) -> usize {
    usize::from(cells[i] == cells[j])
}
