//! Calling every method of an index or an oracle, and checking the results.

use std::{cell::Cell, fmt::Debug, ops::Range, time::Duration};

use lccp_core::{Error, LccpIndex, LcpOracle, PartialWord};

use super::{
    ask_at_once,
    panics::{self, Unwind},
};
use crate::{
    judge::clock::Stopwatch,
    outcome::{Cost, Fault, FaultKind, Outcome},
    queries::Pair,
    test_case::TestCase,
};

pub(super) enum Built<'a> {
    Index(Box<dyn LccpIndex + 'a>),
    Oracle(Box<dyn LcpOracle + 'a>),
}

/// Builds for the test's word, and asks all of its queries: in every way, unless it names one.
pub(super) fn check<'a>(
    test: &TestCase,
    threads: usize,
    build: &dyn Fn(&PartialWord) -> Result<Built<'a>, Error>,
) -> Outcome {
    let (pairs, expected) = (test.case.queries(), &test.expected[..]);
    let checker = Checker {
        pairs,
        expected,
        only_way: test.only_way,
        len: test.size.len,
        doing: Cell::new(("the build", None)),
    };
    let outcome = panics::catch(|| {
        let (word, start) = (test.word(), Stopwatch::start());
        let built = match build(word) {
            Ok(built) => built,
            Err(error) => return Outcome::of_error(error),
        };
        let building = start.counted();
        let bytes = match &built {
            Built::Index(index) => {
                checker.at_once(&**index, threads).and_then(|()| checker.index(&**index))
            }
            Built::Oracle(oracle) => checker
                .at_once(&AsIndex(&**oracle), threads)
                .and_then(|()| checker.oracle(&**oracle)),
        };
        checker.doing.set(("drop", None));
        let asking = start.counted().saturating_sub(building);
        bytes
            .map_or_else(Outcome::Failed, |bytes| Outcome::passed(Cost { building, asking, bytes }))
    });
    outcome.unwrap_or_else(|unwind| {
        let Unwind::Panic(message) = unwind else { return Outcome::declined() };
        let (method, query) = checker.doing.get();
        let arguments = query.map(|query| format!("{:?}", pairs[query])).unwrap_or_default();
        let message = format!("panicked in {method}{arguments}: {message}");
        Outcome::Failed(Fault { query, ..Fault::new(FaultKind::Panic, message) })
    })
}

/// An oracle's queries under the names of an index's.
struct AsIndex<'a>(&'a dyn LcpOracle);

impl LccpIndex for AsIndex<'_> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        self.0.lcp(i, j)
    }

    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

struct Checker<'a> {
    pairs: &'a [Pair],
    expected: &'a [usize],
    only_way: Option<usize>,
    len: usize,
    /// The method that is running, and its query, for when it panics.
    doing: Cell<(&'static str, Option<usize>)>,
}

/// The limit of a bounded query, from its unbounded answer.
type Limit = fn(usize) -> usize;

/// Limits on each side of an answer, and one that overflows when added to a position.
static LIMITS: [Limit; 6] = [
    |_| 0,
    |answer| answer / 2,
    |answer| answer.saturating_sub(1),
    |answer| answer,
    |answer| answer + 1,
    |_| usize::MAX,
];

impl Checker<'_> {
    /// This comes before all other queries, so that it meets whatever the first query sets up.
    fn at_once(&self, index: &dyn LccpIndex, threads: usize) -> Result<(), Fault> {
        if threads < 2 {
            return Ok(());
        }
        self.doing.set(("a query from several threads at once", None));
        let answers = ask_at_once(index, self.pairs, threads, Duration::from_micros(500));
        let contradiction =
            |why| Fault::new(FaultKind::WrongAnswer, format!("contradicts itself: {why}"));
        let mut answers = answers.map_err(contradiction)?.into_iter().enumerate();
        answers.try_for_each(|(query, got)| self.compare("query", query, None, got))
    }

    /// The heap bytes of an index that is right.
    fn index(&self, index: &dyn LccpIndex) -> Result<usize, Fault> {
        self.fact("len", self.len, || index.len())?;
        self.fact("is_empty", self.len == 0, || index.is_empty())?;
        for way in self.ways(6) {
            match way {
                0 => self.each("lccp", None, |(i, j, _)| index.lccp(i, j)),
                1 => self.batches("lccp_batch", None, |queries, answers| {
                    index.lccp_batch(&unbounded(queries), answers)
                }),
                2 => self.checked(index),
                3 => self.limits().iter().try_for_each(|&limit| {
                    self.each("lccp_bounded", Some(limit), |(i, j, limit)| {
                        index.lccp_bounded(i, j, limit)
                    })
                }),
                4 => self.batches("lccp_bounded_batch", Some(self.limits()), |queries, answers| {
                    index.lccp_bounded_batch(queries, answers);
                }),
                _ => self.batches("lccp_counted_batch", Some(self.limits()), |queries, answers| {
                    index.lccp_counted_batch(queries, answers);
                }),
            }?;
        }
        self.doing.set(("heap_bytes", None));
        Ok(index.heap_bytes())
    }

    /// Those of so many ways to ask that are to be used.
    fn ways(&self, count: usize) -> Range<usize> {
        self.only_way.map_or(0..count, |way| way % count..way % count + 1)
    }

    fn limits(&self) -> &'static [Limit] {
        let which = self.only_way.map(|way| way / 6 % LIMITS.len());
        which.map_or(&LIMITS, |which| &LIMITS[which..=which])
    }

    fn checked(&self, index: &dyn LccpIndex) -> Result<(), Fault> {
        for (query, (&(i, j), &expected)) in self.pairs.iter().zip(self.expected).enumerate() {
            self.doing.set(("try_lccp", Some(query)));
            let got = index.try_lccp(i, j);
            if got != Ok(expected) {
                let fault = Fault::wrong(format!("try_lccp({i}, {j})"), Ok::<_, ()>(expected), got);
                return Err(Fault { query: Some(query), ..fault });
            }
        }
        for (i, j) in [(self.len + 1, 0), (0, self.len + 1), (usize::MAX, usize::MAX)] {
            self.doing.set(("try_lccp, given a position past the end", None));
            if let got @ Ok(_) = index.try_lccp(i, j) {
                return Err(Fault::wrong(
                    format!("try_lccp({i}, {j})"),
                    format_args!("an error"),
                    got,
                ));
            }
        }
        Ok(())
    }

    /// The heap bytes of an oracle that is right.
    fn oracle(&self, oracle: &dyn LcpOracle) -> Result<usize, Fault> {
        self.fact("len", self.len, || oracle.len())?;
        self.fact("is_empty", self.len == 0, || oracle.is_empty())?;
        self.each("lcp", None, |(i, j, _)| oracle.lcp(i, j))?;
        self.batches("lcp_batch", None, |queries, answers| {
            oracle.lcp_batch(&unbounded(queries), answers)
        })?;
        self.doing.set(("heap_bytes", None));
        Ok(oracle.heap_bytes())
    }

    fn fact<T: PartialEq + Debug>(
        &self,
        method: &'static str,
        expected: T,
        call: impl Fn() -> T,
    ) -> Result<(), Fault> {
        self.doing.set((method, None));
        let got = call();
        if got == expected {
            Ok(())
        } else {
            Err(Fault::wrong(format!("{method}()"), expected, got))
        }
    }

    fn each(
        &self,
        method: &'static str,
        limit: Option<Limit>,
        call: impl Fn((usize, usize, usize)) -> usize,
    ) -> Result<(), Fault> {
        for (query, (&(i, j), &answer)) in self.pairs.iter().zip(self.expected).enumerate() {
            self.doing.set((method, Some(query)));
            let limit = limit.map(|limit| limit(answer));
            self.compare(method, query, limit, call((i, j, limit.unwrap_or(usize::MAX))))?;
        }
        Ok(())
    }

    /// Asks each query, with each limit, in one batch; then again in batches of 0, 1, 2, … queries.
    fn batches(
        &self,
        method: &'static str,
        limits: Option<&[Limit]>,
        call: impl Fn(&[(usize, usize, usize)], &mut [usize]),
    ) -> Result<(), Fault> {
        /// What an answer that was never written reads as.
        const UNWRITTEN: usize = usize::MAX;
        /// Enough for every remainder of a batch that is worked through 64 at a time.
        const LONGEST_PIECE: usize = 66;
        self.doing.set((method, None));
        let each = limits.unwrap_or(&[|_| usize::MAX]);
        let with_limits = |(&(i, j), &answer): (&Pair, &usize)| {
            each.iter().map(move |limit| (i, j, limit(answer)))
        };
        let queries: Vec<_> = self.pairs.iter().zip(self.expected).flat_map(with_limits).collect();
        let ask = |start: usize, count: usize| {
            let piece = &queries[start..queries.len().min(start + count)];
            let mut answers = vec![UNWRITTEN; piece.len()];
            call(piece, &mut answers);
            (start..).zip(answers).try_for_each(|(at, got)| {
                self.compare(method, at / each.len(), limits.map(|_| queries[at].2), got)
            })
        };
        ask(0, queries.len())?;
        if self.only_way.is_some() {
            return Ok(());
        }
        let pieces = (0..=LONGEST_PIECE).map(|count| (count * count.saturating_sub(1) / 2, count));
        pieces
            .take_while(|&(start, _)| start < queries.len())
            .try_for_each(|(start, count)| ask(start, count))
    }

    #[inline]
    fn compare(
        &self,
        method: &str,
        query: usize,
        limit: Option<usize>,
        got: usize,
    ) -> Result<(), Fault> {
        let expected = self.expected[query].min(limit.unwrap_or(usize::MAX));
        if got == expected {
            return Ok(());
        }
        let (i, j) = self.pairs[query];
        let limit = limit.map(|limit| format!(", {limit}")).unwrap_or_default();
        let fault = Fault::wrong(format!("{method}({i}, {j}{limit})"), expected, got);
        Err(Fault { query: Some(query), ..fault })
    }
}

fn unbounded(queries: &[(usize, usize, usize)]) -> Vec<Pair> {
    queries.iter().map(|&(i, j, _)| (i, j)).collect()
}
