//! Longest common extension with k mismatches, and with ambiguity codes.

use std::{fmt, sync::LazyLock};

use lccp_core::{Cell, LccpIndex, PartialWord, Plan, suffix_room};
use lccp_kernels::{
    Symbols,
    batch::{Cursor, QueryMask},
    bits::passing,
    with_symbols,
};

use crate::Letters;

/// The pairs that are compared at a time where mismatches are close together.
const GROUP: usize = 32;

/// [`Letters::set_of`] for each ASCII letter, with the empty set for none.
type Sets = [(u8, u8); 128];

/// Answers the greatest length that holds at most so many mismatches, by any index of the word.
///
/// These are the kangaroo jumps of Landau and Vishkin: a query to the index leads to the next
/// mismatch, so an answer takes at most k + 1 of them, and one more for each ambiguity code that
/// matches. Where mismatches are close together, they are counted a vector at a time instead.
///
/// ```
/// use lccp_algorithms::{Approximate, Letters};
/// use lccp_core::{LccpIndex, PartialWord};
///
/// let word = PartialWord::from_text("ACRTGGACGTCG");
/// let index = Approximate::new(lccp_naive::Walk::new(&word), &word);
/// assert_eq!(index.lccp(0, 6), 2);
/// let index = index.with_mismatches(1);
/// assert_eq!(index.lccp(0, 6), 4);
/// assert_eq!(index.with_letters(Letters::Nucleotides).lccp(0, 6), 6);
/// ```
#[derive(Clone)]
pub struct Approximate<I> {
    index: I,
    word: PartialWord,
    mismatches: usize,
    sets: Option<&'static Sets>,
}

impl<I: LccpIndex> Approximate<I> {
    /// With no mismatches and plain letters, so far. `index` is one of `word`.
    ///
    /// # Panics
    /// If they differ in length.
    pub fn new(index: I, word: &PartialWord) -> Self {
        assert_eq!(index.len(), word.len(), "the index is one of the word");
        Self { index, word: word.clone(), mismatches: 0, sets: None }
    }

    /// Sets the most mismatches within an answer.
    #[must_use]
    pub fn with_mismatches(self, most: usize) -> Self {
        Self { mismatches: most, ..self }
    }

    /// Sets when two letters match. Equal letters always do.
    #[must_use]
    pub fn with_letters(self, letters: Letters) -> Self {
        use Letters::{AminoAcids, LiteralNucleotides, Nucleotides};
        static SETS: LazyLock<[(Letters, Sets); 3]> = LazyLock::new(|| {
            [Nucleotides, LiteralNucleotides, AminoAcids].map(|kind| {
                (kind, std::array::from_fn(|letter| kind.set_of(letter as u32).unwrap_or_default()))
            })
        });
        Self { sets: SETS.iter().find(|sets| sets.0 == letters).map(|sets| &sets.1), ..self }
    }

    /// Whether two cells of different letters match all the same.
    #[inline]
    fn sets_meet(&self, sets: &Sets, cells: [u32; 2]) -> bool {
        let [a, b] = cells.map(|cell| sets.get(self.word.letter(cell)? as usize));
        a.zip(b).is_some_and(|(a, b)| a.0 == b.0 && a.1 & b.1 != 0)
    }

    /// Goes on from where the index has stopped, until the query ends or a group has no different
    /// letters. `spare` counts down the mismatches that are still allowed.
    #[inline]
    fn count<S: Symbols>(&self, cells: S, cursor: &mut Cursor, spare: &mut usize) {
        while !cursor.is_done() {
            if *spare >= cursor.left {
                return cursor.advance(cursor.left);
            }
            let len = GROUP.min(cursor.left);
            let [a, b] = &mut [[Cell::HOLE; GROUP]; 2];
            let a = cells.read(cursor.i..cursor.i + len, a);
            let b = cells.read(cursor.j..cursor.j + len, b);
            let differ = |a: S::Cell, b: S::Cell| (a.min(b) != Cell::HOLE) & (a != b);
            let different = match (a.first_chunk::<GROUP>(), b.first_chunk::<GROUP>()) {
                (Some(a), Some(b)) => passing(GROUP, |at| differ(a[at], b[at])),
                _ => passing(a.len(), |at| differ(a[at], b[at])),
            };
            let mut wrong = different;
            if let Some(sets) = self.sets {
                wrong = QueryMask::default();
                for at in different {
                    if wrong.len() > *spare {
                        break;
                    }
                    wrong.add_if(at, !self.sets_meet(sets, [a[at].into(), b[at].into()]));
                }
            }
            match spare.checked_sub(wrong.len()) {
                Some(rest) => *spare = rest,
                None => {
                    cursor.advance(wrong.nth(*spare).expect("there are more than that"));
                    return cursor.stop();
                }
            }
            cursor.advance(len);
            if different.is_empty() {
                return;
            }
        }
    }

    fn cursor(&self, (i, j, limit): (usize, usize, usize)) -> Cursor {
        Cursor { i, j, left: limit.min(suffix_room(self.len(), i, j)) }
    }
}

impl<I: LccpIndex> LccpIndex for Approximate<I> {
    fn len(&self) -> usize {
        self.word.len()
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        self.lccp_bounded(i, j, usize::MAX)
    }

    fn lccp_bounded(&self, i: usize, j: usize, limit: usize) -> usize {
        let (mut cursor, mut spare) = (self.cursor((i, j, limit)), self.mismatches);
        while !cursor.is_done() {
            cursor.advance(self.index.lccp_bounded(cursor.i, cursor.j, cursor.left));
            with_symbols!(self.word, cells => self.count(cells, &mut cursor, &mut spare));
        }
        cursor.i - i
    }

    fn lccp_batch(&self, pairs: &[(usize, usize)], answers: &mut [usize]) {
        let queries: Vec<_> = pairs.iter().map(|&(i, j)| (i, j, usize::MAX)).collect();
        self.lccp_bounded_batch(&queries, answers);
    }

    fn lccp_bounded_batch(&self, queries: &[(usize, usize, usize)], answers: &mut [usize]) {
        self.lccp_counted_batch(queries, answers);
    }

    fn lccp_counted_batch(&self, queries: &[(usize, usize, usize)], answers: &mut [usize]) -> u64 {
        /// Few enough that the cells at which the index has stopped are still in the cache.
        const BATCH: usize = 128;
        assert_eq!(queries.len(), answers.len(), "one answer for each query");
        let (mut open, mut asked, mut jumps, mut steps) = (Vec::new(), Vec::new(), [0; BATCH], 0);
        for (queries, answers) in queries.chunks(BATCH).zip(answers.chunks_mut(BATCH)) {
            let cursors = queries.iter().map(|&query| self.cursor(query));
            open.extend(cursors.enumerate().map(|(at, cursor)| (at, cursor, self.mismatches)));
            while !open.is_empty() {
                asked.clear();
                asked.extend(open.iter().map(|(_, cursor, _)| (cursor.i, cursor.j, cursor.left)));
                steps += self.index.lccp_counted_batch(&asked, &mut jumps[..asked.len()]);
                let mut jumps = jumps.iter();
                with_symbols!(self.word, cells => open.retain_mut(|(at, cursor, spare)| {
                    cursor.advance(*jumps.next().expect("each open query has an answer"));
                    let from = cursor.i;
                    self.count(cells, cursor, spare);
                    steps += (4 + (cursor.i - from) / 8) as u64;
                    answers[*at] = cursor.i - queries[*at].0;
                    !cursor.is_done()
                }));
            }
        }
        steps
    }

    fn heap_bytes(&self) -> usize {
        self.index.heap_bytes()
    }

    fn plan(&self) -> Option<Plan> {
        self.index.plan()
    }
}

impl<I> fmt::Debug for Approximate<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Approximate").field("mismatches", &self.mismatches).finish_non_exhaustive()
    }
}
