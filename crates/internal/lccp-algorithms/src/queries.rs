//! Each algorithm in its plain form: queries to an index.

use std::ops::Range;

use lccp_core::LccpIndex;

use crate::work::MAX_BATCH;

/// The prefix table: `lccp(0, i)` for each `i` below the length. It takes *n* queries.
///
/// ```
/// # use {lccp_core::PartialWord, lccp_naive::Walk};
/// let index = Walk::new(&PartialWord::from_text("ab?ab"));
/// assert_eq!(lccp_algorithms::prefix_table(&index), [5, 0, 1, 2, 0]);
/// ```
pub fn prefix_table<I: LccpIndex + ?Sized>(index: &I) -> Vec<usize> {
    let mut table = vec![0; index.len()];
    for (first, answers) in (0..).step_by(MAX_BATCH).zip(table.chunks_mut(MAX_BATCH)) {
        let pairs: [_; MAX_BATCH] = std::array::from_fn(|at| (0, first + at));
        index.lccp_batch(&pairs[..answers.len()], answers);
    }
    table
}

/// The weak periods, in increasing order: each `p` in `1..=n` such that all symbols `p` apart are
/// compatible, which is to say `lccp(0, p) = n - p`. It takes *n* queries.
///
/// ```
/// # use {lccp_core::PartialWord, lccp_naive::Walk};
/// let index = Walk::new(&PartialWord::from_text("ab?bcb"));
/// assert_eq!(lccp_algorithms::weak_periods(&index), [2, 6]);
/// ```
pub fn weak_periods<I: LccpIndex + ?Sized>(index: &I) -> Vec<usize> {
    Periods::weak(index).lengths().collect()
}

/// The strong periods, in increasing order: each `p` in `1..=n` such that all symbols any multiple
/// of `p` apart are compatible. The holes can then be filled to give a word of period `p`.
///
/// It takes *n* queries and O(*n* log *n*) steps.
///
/// ```
/// # use {lccp_core::PartialWord, lccp_naive::Walk};
/// // 2 is a weak period, but the hole cannot be both `a` and `c`.
/// let index = Walk::new(&PartialWord::from_text("ab?bcb"));
/// assert_eq!(lccp_algorithms::strong_periods(&index), [6]);
/// ```
pub fn strong_periods<I: LccpIndex + ?Sized>(index: &I) -> Vec<usize> {
    Periods::weak(index).into_strong(vec![false; index.len()]).lengths().collect()
}

/// The borders, in increasing order: each length in `1..n` at which the prefix and the suffix are
/// compatible. It takes *n* queries.
///
/// ```
/// # use {lccp_core::PartialWord, lccp_naive::Walk};
/// let index = Walk::new(&PartialWord::from_text("ab?ab"));
/// assert_eq!(lccp_algorithms::borders(&index), [2]);
/// ```
pub fn borders<I: LccpIndex + ?Sized>(index: &I) -> Vec<usize> {
    Periods::weak(index).borders().collect()
}

/// Where one stretch of the indexed word, `pattern`, occurs in another, `text`, with at most
/// `max_mismatches` pairs of different letters.
///
/// Gives each start, counted from that of `text`, with its number of mismatches. A start takes at
/// most `max_mismatches + 1` queries, each of which jumps to the next mismatch.
///
/// ```
/// # use {lccp_core::PartialWord, lccp_naive::Walk};
/// let index = Walk::new(&PartialWord::from_text(concat!("a?c", "abcab?b")));
/// assert_eq!(lccp_algorithms::occurrences(&index, 0..3, 3..10, 0), [(0, 0), (3, 0)]);
/// assert_eq!(lccp_algorithms::occurrences(&index, 0..2, 4..7, 1), [(0, 1), (1, 1)]);
/// ```
///
/// # Panics
/// If a range ends past the end of the word.
pub fn occurrences<I: LccpIndex + ?Sized>(
    index: &I,
    pattern: Range<usize>,
    text: Range<usize>,
    max_mismatches: usize,
) -> Vec<(usize, usize)> {
    assert!(pattern.end.max(text.end) <= index.len(), "a range ends past the end of the word");
    let starts = 0..(text.len() + 1).saturating_sub(pattern.len());
    let mut candidates: Vec<Candidate> = starts.map(|start| (start, 0)).collect();
    for batch in candidates.chunks_mut(MAX_BATCH) {
        jump(index, &pattern, |start| text.start + start, batch, max_mismatches, |_, _| true);
    }
    candidates.retain(|&(_, mismatches)| mismatches <= max_mismatches);
    candidates
}

/// A start, and the mismatches there.
pub(crate) type Candidate = (usize, usize);

/// Kangaroo jumps: counts the mismatches of `pattern` at each start, up to the first past `limit`,
/// and returns the steps taken. `place` gives the position of a start in the index, and
/// `is_mismatch` decides each start and offset at which the index stops.
pub(crate) fn jump<I: LccpIndex + ?Sized>(
    index: &I,
    pattern: &Range<usize>,
    place: impl Fn(usize) -> usize,
    candidates: &mut [Candidate],
    limit: usize,
    is_mismatch: impl Fn(usize, usize) -> bool,
) -> u64 {
    let mut open: Vec<_> = candidates.iter_mut().map(|(start, count)| (*start, count, 0)).collect();
    open.iter_mut().for_each(|(_, count, _)| **count = 0);
    let (mut queries, mut answers, mut steps) = (Vec::new(), vec![0; open.len()], 0);
    while !open.is_empty() {
        queries.clear();
        queries.extend(open.iter().map(|&(start, _, offset)| {
            (pattern.start + offset, place(start) + offset, pattern.len() - offset)
        }));
        steps += index.lccp_counted_batch(&queries, &mut answers[..queries.len()]);
        let mut matched = answers.iter();
        open.retain_mut(|(start, count, offset)| {
            let stop = *offset + matched.next().expect("each open start has an answer");
            **count += usize::from(stop < pattern.len() && is_mismatch(*start, stop));
            *offset = stop + 1;
            *offset < pattern.len() && **count <= limit
        });
    }
    steps
}

/// For each `p` below the length of a word, whether it is a period. The length itself always is.
pub(crate) struct Periods(pub(crate) Vec<bool>);

impl Periods {
    fn weak<I: LccpIndex + ?Sized>(index: &I) -> Self {
        let reaches_the_end = |(start, answer)| start + answer == index.len();
        Self(prefix_table(index).into_iter().enumerate().map(reaches_the_end).collect())
    }

    /// Of weak periods, keeps the strong ones: those whose multiples are all weak periods too.
    /// `strong` is the room for them: as long as the word, and all false.
    pub(crate) fn into_strong(self, mut strong: Vec<bool>) -> Self {
        let Self(weak) = self;
        for period in 1..weak.len() {
            // A multiple of a strong period is marked already, and so are its own multiples.
            if weak[period]
                && !strong[period]
                && weak[period..].iter().step_by(period).all(|&is| is)
            {
                strong[period..].iter_mut().step_by(period).for_each(|is| *is = true);
            }
        }
        Self(strong)
    }

    pub(crate) fn lengths(&self) -> impl Iterator<Item = usize> + Clone {
        (1..self.0.len() + 1).filter(|&period| self.0.get(period).is_none_or(|&is| is))
    }

    pub(crate) fn borders(&self) -> impl Iterator<Item = usize> + Clone {
        (1..self.0.len()).filter(|&border| self.0[self.0.len() - border])
    }
}
