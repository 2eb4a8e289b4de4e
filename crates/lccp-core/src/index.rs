//! The two query traits.

use std::sync::Arc;

use crate::{Error, Plan};

/// The length of the shorter of the suffixes at `i` and `j`, which no answer exceeds.
///
/// # Panics
/// If either position is over `len`.
#[inline]
#[track_caller]
pub fn suffix_room(len: usize, i: usize, j: usize) -> usize {
    #[cold]
    #[track_caller]
    fn past_the_end(position: usize, len: usize) -> ! {
        panic!("{}", Error::Position { position, len })
    }
    match len.checked_sub(i.max(j)) {
        Some(room) => room,
        None => past_the_end(i.max(j), len),
    }
}

#[inline]
#[track_caller]
fn answer_each<Q: Copy>(queries: &[Q], answers: &mut [usize], ask: impl Fn(Q) -> usize) {
    assert_eq!(queries.len(), answers.len(), "one answer for each query");
    for (&query, answer) in queries.iter().zip(answers) {
        *answer = ask(query);
    }
}

/// Answers longest common prefix queries, with the hole read as one more ordinary letter.
///
/// Positions are in `0..=len`; position `len` is the empty suffix.
pub trait LcpOracle: Send + Sync {
    /// The length of the word.
    fn len(&self) -> usize;

    /// The length of the longest common prefix of the suffixes at `i` and `j`.
    ///
    /// # Panics
    /// May panic if a position is over `len`. The built-in oracles do.
    fn lcp(&self, i: usize, j: usize) -> usize;

    /// The heap bytes that the oracle holds, the word aside.
    fn heap_bytes(&self) -> usize;

    /// Whether the word is empty.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Answers many pairs. An oracle may override this to overlap their cache misses.
    ///
    /// # Panics
    /// If the slices differ in length, or as [`lcp`](Self::lcp) does.
    fn lcp_batch(&self, pairs: &[(usize, usize)], answers: &mut [usize]) {
        answer_each(pairs, answers, |(i, j)| self.lcp(i, j));
    }
}

/// Answers longest common compatible prefix queries on a partial word.
///
/// Positions are in `0..=len`; position `len` is the empty suffix. Three methods are required:
///
/// ```
/// use lccp_core::{LccpIndex, Symbol};
///
/// struct Mine(Vec<Symbol>);
///
/// impl LccpIndex for Mine {
///     fn len(&self) -> usize {
///         self.0.len()
///     }
///     fn lccp(&self, i: usize, j: usize) -> usize {
///         let pairs = self.0[i..].iter().zip(&self.0[j..]);
///         pairs.take_while(|(a, b)| a == b || a.is_none() || b.is_none()).count()
///     }
///     fn heap_bytes(&self) -> usize {
///         0
///     }
/// }
///
/// let index = Mine(vec![Some(1), None, Some(2), Some(1)]);
/// assert_eq!(index.lccp(0, 1), 2);
/// assert_eq!(index.lccp_bounded(0, 1, 1), 1);
/// assert!(index.try_lccp(0, 5).is_err());
/// ```
pub trait LccpIndex: Send + Sync {
    /// The length of the word.
    fn len(&self) -> usize;

    /// The length of the longest compatible prefix of the suffixes at `i` and `j`.
    ///
    /// # Panics
    /// May panic if a position is over `len`. The built-in backends do.
    fn lccp(&self, i: usize, j: usize) -> usize;

    /// The heap bytes that the index holds, the word aside.
    fn heap_bytes(&self) -> usize;

    /// Whether the word is empty.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// [`lccp`](Self::lccp), with an error for a position over `len`.
    fn try_lccp(&self, i: usize, j: usize) -> Result<usize, Error> {
        let (position, len) = (i.max(j), self.len());
        if position > len { Err(Error::Position { position, len }) } else { Ok(self.lccp(i, j)) }
    }

    /// The lesser of `lccp(i, j)` and `limit`. A backend whose work grows with the answer
    /// overrides this to stop at the limit.
    fn lccp_bounded(&self, i: usize, j: usize, limit: usize) -> usize {
        self.lccp(i, j).min(limit)
    }

    /// Answers many pairs. A backend may override this to overlap their cache misses.
    ///
    /// # Panics
    /// If the slices differ in length, or as [`lccp`](Self::lccp) does.
    fn lccp_batch(&self, pairs: &[(usize, usize)], answers: &mut [usize]) {
        answer_each(pairs, answers, |(i, j)| self.lccp(i, j));
    }

    /// Answers many bounded queries, each `(i, j, limit)`.
    ///
    /// # Panics
    /// As [`lccp_batch`](Self::lccp_batch) does.
    fn lccp_bounded_batch(&self, queries: &[(usize, usize, usize)], answers: &mut [usize]) {
        answer_each(queries, answers, |(i, j, limit)| self.lccp_bounded(i, j, limit));
    }

    /// As [`lccp_bounded_batch`](Self::lccp_bounded_batch), and returns the steps that it took.
    ///
    /// A step is about one turn of a plain loop over two suffixes, or one vector comparison of 16
    /// bytes. Algorithms use the count to choose between the index and a convolution, so it must
    /// not depend on the clock. The default is that of a plain loop: a step for each symbol matched.
    fn lccp_counted_batch(&self, queries: &[(usize, usize, usize)], answers: &mut [usize]) -> u64 {
        self.lccp_bounded_batch(queries, answers);
        answers.iter().map(|&answer| answer as u64 + 4).sum()
    }

    /// What the index chose to build, if it had a choice.
    fn plan(&self) -> Option<Plan> {
        None
    }
}

/// Implements a trait for references, boxes and `Arc`s, by passing on each of these methods.
macro_rules! forward {
    ($trait:ident $methods:tt) => {
        forward!($trait for &T, $methods);
        forward!($trait for Box<T>, $methods);
        forward!($trait for Arc<T>, $methods);
    };
    ($trait:ident for $pointer:ty, { $($name:ident($($arg:ident: $type:ty),*) -> $result:ty;)* }) => {
        impl<T: $trait + ?Sized> $trait for $pointer {
            $(fn $name(&self, $($arg: $type),*) -> $result {
                (**self).$name($($arg),*)
            })*
        }
    };
}

forward!(LcpOracle {
    len() -> usize;
    lcp(i: usize, j: usize) -> usize;
    heap_bytes() -> usize;
    lcp_batch(pairs: &[(usize, usize)], answers: &mut [usize]) -> ();
});

forward!(LccpIndex {
    len() -> usize;
    lccp(i: usize, j: usize) -> usize;
    heap_bytes() -> usize;
    try_lccp(i: usize, j: usize) -> Result<usize, Error>;
    lccp_bounded(i: usize, j: usize, limit: usize) -> usize;
    lccp_batch(pairs: &[(usize, usize)], answers: &mut [usize]) -> ();
    lccp_bounded_batch(queries: &[(usize, usize, usize)], answers: &mut [usize]) -> ();
    lccp_counted_batch(queries: &[(usize, usize, usize)], answers: &mut [usize]) -> u64;
    plan() -> Option<Plan>;
});
