//! Queries of every kind: leftward, with mismatches or ambiguity codes, and across two words.

use std::{fmt, sync::Arc};

use lccp_algorithms::{Approximate, Letters};
use lccp_core::{
    BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord, Plan, WordBuilder, memory,
};
use lccp_io::Document;
use lccp_kernels::threads;
use lccp_saved::Reader;

use crate::{
    Position,
    answer_check::AnswerCheck,
    pair_list::PairList,
    record_index::{BoundedQuery, Layout, RecordIndex},
    saved,
};

/// The most queries that a thread takes at a time: few enough to stay in the first cache.
const CHUNK: usize = 512;
/// The most mismatches that those may allow together, so that a few slow queries are shared too.
const CHUNK_MISMATCHES: usize = 1 << 18;
/// A thread is worth its start for about so many steps of work.
const STEPS_PER_THREAD: u64 = 100_000;

/// The kind of a query. The settings combine freely.
#[derive(Clone, Debug, Default)]
pub struct QueryOptions {
    pub(crate) left: bool,
    mismatches: usize,
    letters: Letters,
}

impl QueryOptions {
    /// The longest compatible prefix.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for the longest compatible suffix of the prefixes that end before the two positions. It
    /// compares `i - 1` with `j - 1`, and so on.
    #[must_use]
    pub fn with_left(self, left: bool) -> Self {
        Self { left, ..self }
    }

    /// Asks for the greatest length that holds at most so many incompatible pairs.
    #[must_use]
    pub fn with_mismatches(self, most: usize) -> Self {
        Self { mismatches: most, ..self }
    }

    /// Sets when two letters match. Equal letters always do.
    #[must_use]
    pub fn with_letters(self, letters: Letters) -> Self {
        Self { letters, ..self }
    }
}

/// Answers queries of one [kind](QueryOptions), in one word or across two.
///
/// [`Index::queries`](crate::Index::queries) makes one. A clone shares the words and the backend,
/// and any number of threads may ask at once. No answer passes either end of a record.
///
/// ```
/// use lccp::{Index, QueryOptions};
///
/// let index = Index::from_text("ab??a???bcab?")?;
/// assert_eq!(index.queries(&QueryOptions::new().with_left(true))?.lccp(9, 12)?, 7);
/// assert_eq!(index.queries(&QueryOptions::new().with_mismatches(1))?.lccp(1, 8)?, 5);
///
/// let across = index.queries_with(&Index::from_text("cabba")?, &QueryOptions::new())?;
/// assert_eq!(across.lccp_batch(&[0, 9], &[1, 0])?, [4, 4]);
/// # Ok::<(), lccp::Error>(())
/// ```
#[derive(Clone)]
pub struct Queries {
    /// The word of the first position of a pair, and that of the second.
    pub(crate) sides: [Arc<Document>; 2],
    /// What the backend has indexed.
    word: PartialWord,
    layout: Layout,
    pub(crate) backend: Arc<dyn LccpIndex>,
    /// If there is one, the word and the backend read unchecked cells, and it must pass every answer.
    check: Option<AnswerCheck>,
    threads: usize,
    /// The queries that a thread takes at a time.
    chunk: usize,
}

impl Queries {
    /// Queries by any backend. The second position of each pair is in `second`, if there is one.
    ///
    /// The backend indexes the words end to end, and reversed if the queries go leftward. That takes
    /// a copy of them, which is not counted in the budget; rightward queries in one word take none,
    /// and they use the index of a saved file if the backend [accepts it](IndexBuilder::accepts_saved_index).
    pub fn new(
        first: Document,
        second: Option<Document>,
        kind: &QueryOptions,
        backend: &dyn IndexBuilder,
        options: &BuildOptions,
    ) -> Result<Self, Error> {
        let first = Arc::new(first);
        let second = second.map_or_else(|| first.clone(), Arc::new);
        Ok(Self::exact([first, second], kind.left, backend, options)?.allowing(kind))
    }

    /// Queries with no mismatches and plain letters.
    pub(crate) fn exact(
        sides: [Arc<Document>; 2],
        left: bool,
        backend: &dyn IndexBuilder,
        options: &BuildOptions,
    ) -> Result<Self, Error> {
        let documents = if Arc::ptr_eq(&sides[0], &sides[1]) { &sides[..1] } else { &sides };
        let is_plain = documents.len() == 1 && !left;
        if is_plain
            && backend.accepts_saved_index()
            && let Some(sections) = documents[0].saved_index()
        {
            return Self::saved(sides[0].clone(), sections, &backend.effective_options(options));
        }
        documents.iter().try_for_each(|document| document.verify())?;
        let word = if is_plain { documents[0].word().clone() } else { join(documents, left)? };
        let layout = Layout {
            second_start: word.len() - sides[1].word().len(),
            reversed_len: left.then_some(word.len()),
        };
        let backend = Arc::<dyn LccpIndex>::from(backend.build(&word, options)?);
        if backend.len() != word.len() {
            return Err(Error::Backend("the backend has indexed another word".into()));
        }
        let threads = options.threads();
        Ok(Self { sides, word, layout, backend, check: None, threads, chunk: CHUNK })
    }

    /// Rightward queries in one word, by an index of it.
    pub(crate) fn plain(side: Arc<Document>, backend: Arc<dyn LccpIndex>, threads: usize) -> Self {
        Self {
            word: side.word().clone(),
            sides: [side.clone(), side],
            layout: Layout::default(),
            backend,
            check: None,
            threads,
            chunk: CHUNK,
        }
    }

    /// Rightward queries in one word, by the index in the `sections` of its file.
    fn saved(side: Arc<Document>, sections: Reader, options: &BuildOptions) -> Result<Self, Error> {
        let word = side.word().unguarded();
        let index = Arc::new(saved::open(sections, &word, options.kernel())?);
        let pages = side.pages().cloned();
        let check = pages.map(|pages| AnswerCheck::new(pages, index.clone()));
        Ok(Self { word, check, ..Self::plain(side, index, options.threads()) })
    }

    /// These [exact](Self::exact) queries, with the mismatches and the letters of `kind`.
    pub(crate) fn allowing(self, kind: &QueryOptions) -> Self {
        if (kind.mismatches, kind.letters) == (0, Letters::Plain) {
            return self;
        }
        let backend = Approximate::new(self.backend, &self.word);
        let backend = backend.with_mismatches(kind.mismatches).with_letters(kind.letters);
        let chunk = (CHUNK_MISMATCHES / kind.mismatches.max(1)).clamp(1, CHUNK);
        let check = self.check.map(|check| check.with_mismatches(kind.mismatches));
        Self { backend: Arc::new(backend), check, chunk, ..self }
    }

    /// The answer for `i` in the first word and `j` in the second, which may be the same word.
    #[inline]
    pub fn lccp(&self, i: impl Position, j: impl Position) -> Result<usize, Error> {
        let index = self.record_index();
        index.answer(query(&index, i, j)?)
    }

    /// The answer for each `i[k]` and `j[k]`. A batch overlaps the cache misses of its queries, and
    /// a large one is shared among the threads of the build.
    pub fn lccp_batch<P: Position, Q: Position>(
        &self,
        i: &[P],
        j: &[Q],
    ) -> Result<Vec<usize>, Error> {
        let mut answers = memory::zeroed(i.len())?;
        self.lccp_batch_into(i, j, &mut answers).map(|()| answers)
    }

    /// As [`lccp_batch`](Self::lccp_batch), into `answers`. It is an error if the three slices differ
    /// in length. Of several bad positions the first is reported, and `answers` then mean nothing.
    pub fn lccp_batch_into<P: Position, Q: Position>(
        &self,
        i: &[P],
        j: &[Q],
        answers: &mut [usize],
    ) -> Result<(), Error> {
        if i.len() != j.len() || i.len() != answers.len() {
            let i = i.len();
            let j = j.len();
            let answers = answers.len();
            let counts = format!("{i} and {j} positions, and room for {answers} answers");
            return Err(Error::Invalid(format!(
                "a batch needs slices of one length, and has {counts}"
            )));
        }
        self.check.iter().for_each(|check| check.prepare_batch(i.len()));
        let index = self.record_index();
        let ask = |((i, j), answers): ((&[P], &[Q]), &mut [usize])| {
            let mut queries = Vec::with_capacity(answers.len());
            for (&i, &j) in i.iter().zip(j) {
                queries.push(query(&index, i, j)?);
            }
            index.answer_all(&queries, answers)
        };
        let chunk = self.chunk;
        let mut chunks = i.chunks(chunk).zip(j.chunks(chunk)).zip(answers.chunks_mut(chunk));
        // The first chunk shows whether the rest is worth more threads.
        let steps = chunks.next().map_or(Ok(0), ask)?.saturating_mul(chunks.len() as u64);
        let workers = (steps / STEPS_PER_THREAD).min(self.threads as u64) as usize;
        threads::try_for_each(workers, chunks, |chunk| ask(chunk).map(drop)).map_err(
            |any: Error| {
                i.iter().zip(j).find_map(|(&i, &j)| query(&index, i, j).err()).unwrap_or(any)
            },
        )
    }

    #[inline(always)]
    fn record_index(&self) -> RecordIndex<'_> {
        RecordIndex {
            backend: &*self.backend,
            sides: [self.sides[0].records(), self.sides[1].records()],
            layout: self.layout,
            check: self.check.as_ref(),
        }
    }

    /// What answers a file of pairs, with the threads of the build.
    pub fn pair_list(&self) -> PairList<'_> {
        PairList::new(self.record_index()).with_threads(self.threads)
    }

    /// What the backend has chosen to build, if it had a choice.
    pub fn plan(&self) -> Option<Plan> {
        self.backend.plan()
    }
}

impl fmt::Debug for Queries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Queries").field("len", &self.word.len()).finish_non_exhaustive()
    }
}

#[inline(always)]
fn query(index: &RecordIndex, i: impl Position, j: impl Position) -> Result<BoundedQuery, Error> {
    let is_leftward = index.layout.reversed_len.is_some();
    Ok(index.query(i.locate(index.sides[0], is_leftward)?, j.locate(index.sides[1], is_leftward)?))
}

/// The words end to end, or the reverse of that.
fn join(documents: &[Arc<Document>], reversed: bool) -> Result<PartialWord, Error> {
    let mut joined = WordBuilder::new();
    let mut words = documents.iter().map(|each| each.word());
    if reversed {
        words
            .rev()
            .try_for_each(|word| joined.append_reversed(word, 0..word.len(), |letter| letter))?;
    } else {
        words.try_for_each(|word| joined.append(word, 0..word.len()))?;
    }
    Ok(joined.finish())
}
