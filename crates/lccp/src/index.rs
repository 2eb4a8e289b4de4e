//! One value that holds a word and answers queries on it.

use std::{fmt, path::Path, sync::Arc};

use lccp_core::{
    BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord, Plan, Symbol, WordBuilder, memory,
};
use lccp_io::{Alphabet, Document, PairList, ReadOptions, RecordIndex, Records, Rules, Source};
use lccp_jump::AutoBuilder;
use lccp_util::{records::RecordEnds, threads};

/// The queries that a thread takes at a time: few enough to stay in the first cache.
const CHUNK: usize = 512;
/// A thread is worth its start for about so many steps of work.
const STEPS_PER_THREAD: u64 = 100_000;

/// A word, its records, the rules that it was read by, and a backend that answers queries on it.
///
/// A clone shares all of that, and any number of threads may ask at once. No answer passes the end
/// of a record. A bad [`Position`] is an error, never a panic.
///
/// ```
/// use lccp::{Index, io::Alphabet};
///
/// let index = Index::from_sequences([("a", "ACN"), ("b", "ACGA")], Alphabet::Dna)?;
/// assert_eq!(index.lccp(("a", 0), ("b", 0))?, 3);
/// assert_eq!(index.lccp_batch(&[0, 3, 1], &[3, 6, 7])?, [3, 1, 0]);
/// assert!(index.lccp(0, 8).is_err());
/// # Ok::<(), lccp::Error>(())
/// ```
#[derive(Clone)]
pub struct Index(Arc<Parts>);

struct Parts {
    document: Document,
    backend: Box<dyn LccpIndex>,
    threads: usize,
}

impl Index {
    /// The index of any document, by any backend. The other constructors are short for this one,
    /// with the backend `auto` and the default options.
    ///
    /// ```
    /// use lccp::{BuildOptions, Index, Registry, io::Document};
    ///
    /// let backend = Registry::builtin().backend("sa-rmq")?;
    /// let options = BuildOptions::new().with_threads(1);
    /// let index = Index::new(Document::from_text("ab??a???bcab?")?, &*backend, &options)?;
    /// assert_eq!(index.lccp(2, 5)?, 8);
    /// # Ok::<(), lccp::Error>(())
    /// ```
    pub fn new(
        document: Document,
        backend: &dyn IndexBuilder,
        options: &BuildOptions,
    ) -> Result<Self, Error> {
        let backend = backend.build(document.word(), options)?;
        if backend.len() != document.word().len() {
            return Err(Error::Backend("the backend has indexed another word".into()));
        }
        Ok(Self(Arc::new(Parts { document, backend, threads: options.threads() })))
    }

    /// The index of a text, in which `?`, `◇` and `⋄` are holes.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Self::with_defaults(Document::from_text(text)?)
    }

    /// The index of bytes, of which those in `holes` are holes.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>, holes: &[u8]) -> Result<Self, Error> {
        Self::with_defaults(Document::from_bytes(bytes, holes)?)
    }

    /// The index of integers, with `None` for a hole.
    pub fn from_symbols(symbols: impl IntoIterator<Item = Symbol>) -> Result<Self, Error> {
        let mut word = WordBuilder::new();
        symbols.into_iter().try_for_each(|symbol| word.push(symbol))?;
        Self::with_defaults(Document::from_word(word.finish())?)
    }

    /// The index of named sequences, in either case. The hole is `N`, or `X` in proteins.
    pub fn from_sequences(
        sequences: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
        alphabet: Alphabet,
    ) -> Result<Self, Error> {
        Self::with_defaults(Document::from_sequences(sequences, alphabet)?)
    }

    /// The index of a file of FASTA, FASTQ or text, plain or compressed. Look at its
    /// [`warnings`](Self::warnings), since the format and the alphabet are guessed.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::with_defaults(lccp_io::read(Source::open(path)?, &ReadOptions::new())?)
    }

    fn with_defaults(document: Document) -> Result<Self, Error> {
        Self::new(document, &AutoBuilder::default(), &BuildOptions::new())
    }

    /// The length of the longest compatible prefix of the suffixes at `i` and `j`.
    #[inline]
    pub fn lccp(&self, i: impl Position, j: impl Position) -> Result<usize, Error> {
        let (i, j, limit) = self.query(i, j)?;
        Ok(self.0.backend.lccp_bounded(i, j, limit))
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
            let (i, j, answers) = (i.len(), j.len(), answers.len());
            let counts = format!("{i} and {j} positions, and room for {answers} answers");
            return Err(Error::Invalid(format!(
                "a batch needs slices of one length, and has {counts}"
            )));
        }
        let ask = |((i, j), answers): ((&[P], &[Q]), &mut [usize])| {
            let mut queries = Vec::with_capacity(answers.len());
            for (&i, &j) in i.iter().zip(j) {
                queries.push(self.query(i, j)?);
            }
            Ok(self.0.backend.lccp_counted_batch(&queries, answers))
        };
        let mut chunks = i.chunks(CHUNK).zip(j.chunks(CHUNK)).zip(answers.chunks_mut(CHUNK));
        // The first chunk shows whether the rest is worth more threads.
        let steps = chunks.next().map_or(Ok(0), ask)?.saturating_mul(chunks.len() as u64);
        let workers = (steps / STEPS_PER_THREAD).min(self.0.threads as u64) as usize;
        threads::try_for_each(workers, chunks, |chunk| ask(chunk).map(drop)).map_err(
            |any: Error| i.iter().zip(j).find_map(|(&i, &j)| self.query(i, j).err()).unwrap_or(any),
        )
    }

    #[inline(always)]
    fn query(&self, i: impl Position, j: impl Position) -> Result<(usize, usize, usize), Error> {
        let ((i, room_i), (j, room_j)) = (i.locate(&self.0.document)?, j.locate(&self.0.document)?);
        Ok((i, j, room_i.min(room_j)))
    }

    /// What answers a file of pairs on this index, with the threads of the build.
    pub fn pair_list(&self) -> PairList<'_> {
        PairList::new(RecordIndex::new(self.backend(), self.records())).with_threads(self.0.threads)
    }

    /// The number of symbols in all records.
    pub fn len(&self) -> usize {
        self.word().len()
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The records, joined end to end.
    pub fn word(&self) -> &PartialWord {
        self.0.document.word()
    }

    /// The names and the ranges of the records. A word without headers has one, named `word`.
    pub fn records(&self) -> &Records {
        self.0.document.records()
    }

    /// The format, the alphabet and the holes.
    pub fn rules(&self) -> &Rules {
        self.0.document.rules()
    }

    /// Doubts about how a file was read, for people.
    pub fn warnings(&self) -> &[String] {
        self.0.document.warnings()
    }

    /// What the backend has chosen to build, if it had a choice.
    pub fn plan(&self) -> Option<Plan> {
        self.0.backend.plan()
    }

    /// The backend, as the [algorithms](crate::algorithms) take it. It knows nothing of records.
    pub fn backend(&self) -> &dyn LccpIndex {
        &*self.0.backend
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Index");
        shown
            .field("word", self.word())
            .field("records", &self.records().len())
            .finish_non_exhaustive()
    }
}

/// Where a suffix starts, counted from 0.
///
/// | type | meaning | greatest value |
/// |---|---|---|
/// | `usize` | A position in the joined records | The length of the word |
/// | `(usize, usize)` | The number of a record, and an offset in it | The length of the record |
/// | `(&str, usize)` | The name of a record, and an offset in it | The length of the record |
pub trait Position: sealed::Locate + Copy + Sync {}

impl Position for usize {}
impl Position for (usize, usize) {}
impl Position for (&str, usize) {}

mod sealed {
    use super::{Document, Error, RecordEnds};

    pub trait Locate {
        /// The position in the word, and what is left of its record.
        fn locate(self, document: &Document) -> Result<(usize, usize), Error>;
    }

    impl Locate for usize {
        #[inline(always)]
        fn locate(self, document: &Document) -> Result<(usize, usize), Error> {
            let len = document.word().len();
            if self > len {
                return Err(Error::Position { position: self, len });
            }
            Ok((self, RecordEnds::new(document.records().ends(), len).room(self)))
        }
    }

    impl Locate for (usize, usize) {
        #[inline(always)]
        fn locate(self, document: &Document) -> Result<(usize, usize), Error> {
            let ((record, offset), count) = (self, document.records().len());
            if record >= count {
                return Err(Error::Invalid(format!("there is no record {record} among {count}")));
            }
            let range = document.records().range(record);
            match range.len().checked_sub(offset) {
                Some(room) => Ok((range.start + offset, room)),
                None => Err(Error::Position { position: offset, len: range.len() }),
            }
        }
    }

    impl Locate for (&str, usize) {
        #[inline]
        fn locate(self, document: &Document) -> Result<(usize, usize), Error> {
            (document.records().find(self.0)?, self.1).locate(document)
        }
    }
}
