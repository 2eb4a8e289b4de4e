//! One value that holds a word and answers queries on it.

use std::{
    fmt,
    io::{self, BufWriter, Write},
    path::Path,
    sync::{Arc, OnceLock},
};

use lccp_algorithms::{
    Engine, Found, Match, MatchOptions, Run, RunOptions, SearchOptions, Searcher, Text,
};
use lccp_auto::{Auto, AutoBuilder};
use lccp_core::{
    BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord, Plan, Symbol, WordBuilder,
};
use lccp_io::{Alphabet, Document, ReadOptions, Records, Rules, Source};

use crate::{Position, Queries, QueryOptions, pair_list::PairList, reuse::Reusing, saved};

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
    rightward: Queries,
    /// Built when the first leftward query is asked for.
    leftward: OnceLock<Result<Queries, Error>>,
    builder: Reusing,
    options: BuildOptions,
    /// The backend of `rightward`, if it is known to be one that can be saved.
    auto: Option<Arc<Auto>>,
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
    /// let index = Index::new(Document::from_text("ab??a???bcab?", None)?, backend, &options)?;
    /// assert_eq!(index.lccp(2, 5)?, 8);
    /// # Ok::<(), lccp::Error>(())
    /// ```
    pub fn new(
        document: Document,
        backend: impl Into<Arc<dyn IndexBuilder>>,
        options: &BuildOptions,
    ) -> Result<Self, Error> {
        let backend = backend.into();
        let rightward = Queries::new(document, None, &QueryOptions::new(), &*backend, options)?;
        Ok(Self::of(rightward, backend, None, options))
    }

    /// The index of any document by `auto`: the one in its file, if that is a saved index.
    pub fn with_options(document: Document, options: &BuildOptions) -> Result<Self, Error> {
        let builder: Arc<dyn IndexBuilder> = Arc::new(AutoBuilder::default());
        if document.saved_index().is_some() {
            return Self::new(document, builder, options);
        }
        let auto = Arc::new(Auto::new(document.word(), options)?);
        let rightward = Queries::plain(document.into(), auto.clone(), options.threads());
        Ok(Self::of(rightward, builder, Some(auto), options))
    }

    fn of(
        rightward: Queries,
        builder: Arc<dyn IndexBuilder>,
        auto: Option<Arc<Auto>>,
        options: &BuildOptions,
    ) -> Self {
        let word = rightward.sides[0].word().clone();
        Self(Arc::new(Parts {
            builder: Reusing { builder, word, index: rightward.backend.clone() },
            rightward,
            leftward: OnceLock::new(),
            options: options.clone(),
            auto,
        }))
    }

    /// The index of a text, in which `?`, `◇` and `⋄` are holes.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Self::with_defaults(Document::from_text(text, None)?)
    }

    /// The index of bytes, of which those in `holes` are holes.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>, holes: &[u8]) -> Result<Self, Error> {
        Self::with_defaults(Document::from_bytes(bytes, (!holes.is_empty()).then_some(holes))?)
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
        Self::with_defaults(Document::from_sequences(sequences, alphabet, None)?)
    }

    /// The index of a file of FASTA, FASTQ or text, plain or compressed. Look at its
    /// [`warnings`](Self::warnings), since the format and the alphabet are guessed.
    ///
    /// A [saved](Self::save) index is mapped into memory, and opens at once. Its file must not be
    /// changed in place while it is open; saving over it is safe.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::with_defaults(lccp_io::read(Source::open(path)?, &ReadOptions::new())?)
    }

    fn with_defaults(document: Document) -> Result<Self, Error> {
        Self::with_options(document, &BuildOptions::new())
    }

    /// Saves the word, its records, its rules and its index by `auto`, for [`read`](Self::read) and the
    /// command. An older index is replaced in one step, and stays whole if this fails. It is an error if
    /// the file [holds anything else](Document::check_replaces).
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("word.lccp");
    /// lccp::Index::from_text("ab??a???bcab?")?.save(&path)?;
    /// assert_eq!(lccp::Index::read(&path)?.lccp(2, 5)?, 8);
    /// # Ok::<(), lccp::Error>(())
    /// ```
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        self.document().check_replaces(path)?;
        let outcome =
            lccp_saved::replace(path, |file| self.write_to(file).map_err(io::Error::other));
        let failed = |cause: io::Error| Error::Io(cause.to_string());
        outcome.map_err(|cause| match cause.downcast().unwrap_or_else(failed) {
            Error::Io(cause) => Error::Io(format!("cannot write {}: {cause}", path.display())),
            other => other,
        })
    }

    /// Writes what [`save`](Self::save) does. An index that [`new`](Self::new) has built is built
    /// again by `auto`, and one that was opened is copied into the current format.
    pub fn write_to(&self, to: impl Write) -> Result<(), Error> {
        let document = self.document();
        let mut to = BufWriter::new(to);
        match (document.saved_index(), &self.0.auto) {
            (Some(sections), _) => saved::copy(document, sections, &mut to)?,
            (None, Some(auto)) => saved::write(document, auto, &mut to)?,
            (None, None) => {
                saved::write(document, &Auto::new(self.word(), &self.0.options)?, &mut to)?
            }
        }
        to.flush().map_err(|cause| Error::Io(cause.to_string()))
    }

    /// Opens a saved index after checking every byte of it against its checksums.
    ///
    /// After [`read`](Self::read), each page of symbols is checked only when a result first depends on
    /// it, so damage may show as an error of a later call.
    pub fn verify(source: Source) -> Result<Self, Error> {
        Self::with_defaults(lccp_io::read_verified(source)?)
    }

    /// The length of the longest compatible prefix of the suffixes at `i` and `j`.
    #[inline]
    pub fn lccp(&self, i: impl Position, j: impl Position) -> Result<usize, Error> {
        self.0.rightward.lccp(i, j)
    }

    /// The answer for each `i[k]` and `j[k]`. A batch overlaps the cache misses of its queries, and
    /// a large one is shared among the threads of the build.
    pub fn lccp_batch<P: Position, Q: Position>(
        &self,
        i: &[P],
        j: &[Q],
    ) -> Result<Vec<usize>, Error> {
        self.0.rightward.lccp_batch(i, j)
    }

    /// As [`lccp_batch`](Self::lccp_batch), into `answers`. It is an error if the three slices differ
    /// in length. Of several bad positions the first is reported, and `answers` then mean nothing.
    pub fn lccp_batch_into<P: Position, Q: Position>(
        &self,
        i: &[P],
        j: &[Q],
        answers: &mut [usize],
    ) -> Result<(), Error> {
        self.0.rightward.lccp_batch_into(i, j, answers)
    }

    /// What answers a file of pairs on this index, with the threads of the build.
    pub fn pair_list(&self) -> PairList<'_> {
        self.0.rightward.pair_list()
    }

    /// What answers queries of another kind: leftward, with mismatches, or with ambiguity codes.
    ///
    /// The first call for leftward queries copies the word in reverse, and indexes that by the same
    /// backend, within a budget of its own. Every other call takes constant time.
    pub fn queries(&self, kind: &QueryOptions) -> Result<Queries, Error> {
        if !kind.left {
            return Ok(self.0.rightward.clone().allowing(kind));
        }
        Ok(self.0.leftward.get_or_init(|| self.exact(self, true)).clone()?.allowing(kind))
    }

    /// What answers queries whose second position is in `other`. Each call joins the two words in a
    /// copy and indexes that by the backend of this one, so keep the result.
    pub fn queries_with(&self, other: &Self, kind: &QueryOptions) -> Result<Queries, Error> {
        Ok(self.exact(other, kind.left)?.allowing(kind))
    }

    /// The hits of `patterns`, which are read by the [rules](Self::rules) of this word.
    ///
    /// What `options` leave unset is as in `lccp search`. In a sequence, ambiguity codes match their
    /// letters, and a hit that covers holes needs evidence. A hit that lies wholly in holes is only counted.
    ///
    /// ```
    /// use lccp::{Index, algorithms::SearchOptions, io::Alphabet};
    ///
    /// let index = Index::from_sequences([("a", "TTTT"), ("b", "GGCATNCGG")], Alphabet::Dna)?;
    /// let found = index.search(&["catRc"], &SearchOptions::new())?;
    /// let [hit] = found.hits() else { panic!("one hit") };
    /// assert_eq!((hit.record(), hit.range(), hit.holes()), (1, 2..7, 1));
    /// # Ok::<(), lccp::Error>(())
    /// ```
    pub fn search(
        &self,
        patterns: &[impl AsRef<[u8]>],
        options: &SearchOptions,
    ) -> Result<Found, Error> {
        let patterns = patterns.iter().map(|pattern| self.rules().parse(pattern));
        let patterns = patterns.collect::<Result<Vec<_>, _>>()?;
        let searcher = Searcher::new(&patterns, &options.clone().or_defaults_for(self.rules()))?;
        searcher.over(Text::from_document(self.document()), &self.engine()).all()
    }

    /// The maximal matches between `query` and this word, or with no query its repeats, as
    /// [`Engine::matches`] defines them.
    ///
    /// ```
    /// use lccp::{Index, algorithms::MatchOptions};
    ///
    /// let index = Index::from_text("xGATTACAyGA??ACAz")?;
    /// let repeats = index.matches(None, &MatchOptions::new(7).with_seed_length(3))?;
    /// assert_eq!((repeats[0].query_range(), repeats[0].target_range()), (1..8, 9..16));
    /// # Ok::<(), lccp::Error>(())
    /// ```
    pub fn matches(
        &self,
        query: Option<&Self>,
        options: &MatchOptions,
    ) -> Result<Vec<Match>, Error> {
        self.engine().matches(self.document(), query.map(Self::document), options)
    }

    /// The runs of each record, in order, as [`Engine::runs`] defines them.
    pub fn runs(&self, options: &RunOptions) -> Result<Vec<Run>, Error> {
        self.engine().runs(self.document(), options)
    }

    /// The engine behind [`search`](Self::search), [`matches`](Self::matches) and [`runs`](Self::runs).
    /// It can also stream results, report progress and be interrupted.
    ///
    /// It asks this index about this word. If it needs the word reversed or joined to another, it
    /// indexes that by the same backend and with the same options.
    pub fn engine(&self) -> Engine<'_> {
        Engine::new(&self.0.builder, self.0.options.clone().with_lazy(true))
    }

    fn exact(&self, other: &Self, left: bool) -> Result<Queries, Error> {
        let sides = [self, other].map(|index| index.0.rightward.sides[0].clone());
        Queries::exact(sides, left, &*self.0.builder.builder, &self.0.options)
    }

    /// The word with its records and its rules, as an [`Engine`] takes it.
    pub fn document(&self) -> &Document {
        &self.0.rightward.sides[0]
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
        self.document().word()
    }

    /// The names and the ranges of the records. A word without headers has one, named `word`.
    pub fn records(&self) -> &Records {
        self.document().records()
    }

    /// The format, the alphabet and the holes.
    pub fn rules(&self) -> &Rules {
        self.document().rules()
    }

    /// Warnings about how a file was read, for people.
    pub fn warnings(&self) -> &[String] {
        self.document().warnings()
    }

    /// What the backend has chosen to build, if it had a choice.
    pub fn plan(&self) -> Option<Plan> {
        self.0.rightward.plan()
    }

    /// The backend, as the [algorithms](crate::algorithms) take it. It knows nothing of records.
    ///
    /// A backend cannot report damage, so all symbols of a saved index are checked first.
    pub fn backend(&self) -> Result<&dyn LccpIndex, Error> {
        self.word().verify().map(|()| &*self.0.rightward.backend)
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
