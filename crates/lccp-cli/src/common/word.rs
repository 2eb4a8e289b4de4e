//! The arguments that name a word and say how to read it.

use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use lccp::{
    ByteSize,
    io::{Alphabet, Document, Format, ReadOptions, Rules, Source, WordReader},
};

use super::{Progress, warn};

/// A word, and how to read it.
#[derive(clap::Args, Clone)]
pub struct WordArgs {
    /// A plain or compressed file with the word or sequence, or a saved index; - is standard input
    #[arg(value_name = "WORD")]
    file: Option<PathBuf>,
    /// The word itself, in place of a file
    #[arg(long, value_name = "TEXT", conflicts_with = "file", allow_hyphen_values = true)]
    word: Option<String>,
    #[command(flatten)]
    read: ReadArgs,
}

impl WordArgs {
    /// Whether there is a word, for a command that can do without.
    pub fn is_given(&self) -> bool {
        self.file.is_some() || self.word.is_some()
    }

    /// Names the file, for a command that finds it among other arguments.
    pub fn set_file(&mut self, path: PathBuf) {
        self.file = Some(path);
    }

    /// Lets the reader pack the word, if the command can work on that form.
    pub fn packing(&self, packs: bool) -> Self {
        Self { read: ReadArgs { packs, ..self.read.clone() }, ..self.clone() }
    }

    /// Reads the whole word, and prints any warnings.
    pub fn read(&self) -> anyhow::Result<Document> {
        self.read.read_source(self.source()?)
    }

    /// The same, but the symbols of a saved index are not checked, which would read the whole file.
    pub fn read_unverified(&self) -> anyhow::Result<Document> {
        self.read.read_unverified(self.source()?)
    }

    /// Reads a second word by the options of the first, but for `--record`.
    pub fn read_second(&self, path: &Path, first: &Document) -> anyhow::Result<Document> {
        let options = ReadArgs { record: None, ..self.read.clone() };
        let second = options.read_source(open(path)?)?;
        if let (Some(a), Some(b)) = (first.rules().alphabet(), second.rules().alphabet()) {
            ensure!(
                a == b,
                "the first word is read as {a}, and {} as {b}; say which both are with --alphabet",
                path.display()
            );
        }
        Ok(second)
    }

    /// Opens the word for a command that prints while it reads, and prints any warnings.
    pub fn open(&self) -> anyhow::Result<WordReader> {
        let source = self.source()?;
        let progress = Progress::beside_output(source.name(), source.size());
        Ok(WordReader::new(progress.follow(source), &self.read.options())?)
    }

    /// The bytes of the word, unread.
    pub fn source(&self) -> anyhow::Result<Source> {
        match (&self.file, &self.word) {
            (Some(path), _) => open(path),
            (None, Some(text)) => {
                Ok(Source::from_text(text).with_warnings(|warning| warn(warning)))
            }
            (None, None) => {
                bail!("no word is given; name a file, - for standard input, or --word TEXT")
            }
        }
    }
}

/// How to read a word.
#[derive(clap::Args, Clone)]
pub struct ReadArgs {
    /// fasta, fastq, text, ints or bytes [default: fasta, fastq or text, as the content shows]
    #[arg(long)]
    format: Option<Format>,
    /// dna or protein, for FASTA and FASTQ [default: guessed]
    #[arg(long)]
    alphabet: Option<Alphabet>,
    /// The symbols that are holes [default: N in nucleotides, X in proteins, ?◇⋄ in text, ?,-1 in ints]
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    hole: Option<String>,
    /// Read only the record of this name
    #[arg(long, value_name = "NAME")]
    record: Option<String>,
    /// Refuse a word that takes more memory than this [default: half of what is available]
    #[arg(long, value_name = "SIZE")]
    max_input: Option<ByteSize>,
    /// Read a saved index into memory instead of mapping it, which can make many queries faster
    #[arg(long)]
    load: bool,
    /// Whether the command works on a packed word. Otherwise the word is read as cells.
    #[arg(skip)]
    packs: bool,
}

impl ReadArgs {
    /// The options for the library's readers.
    pub fn options(&self) -> ReadOptions {
        let options = ReadOptions::new().with_load(self.load).with_cells(!self.packs);
        let options = self.format.into_iter().fold(options, ReadOptions::with_format);
        let options = self.alphabet.into_iter().fold(options, ReadOptions::with_alphabet);
        let options = self.hole.iter().fold(options, ReadOptions::with_holes);
        let options = self.record.iter().fold(options, ReadOptions::with_record);
        self.max_input.into_iter().fold(options, |options, limit| options.with_limit(limit.0))
    }

    /// Reads all of `source`, with a bar on a terminal.
    pub fn read_source(&self, source: Source) -> anyhow::Result<Document> {
        let document = self.read_unverified(source)?;
        document.verify()?;
        Ok(document)
    }

    fn read_unverified(&self, source: Source) -> anyhow::Result<Document> {
        let progress = Progress::new(source.name(), source.size());
        Ok(lccp::io::read(progress.follow(source), &self.options())?)
    }
}

/// The file at `path`, whose warnings are printed as they arise.
pub fn open(path: &Path) -> anyhow::Result<Source> {
    Ok(Source::open(path)?.with_warnings(|warning| warn(warning)))
}

/// An error unless `word`, which is read by `rules`, has a reverse complement.
pub fn check_two_strands(rules: &Rules, word: &str) -> anyhow::Result<()> {
    match rules.alphabet() {
        Some(Alphabet::Dna) => Ok(()),
        Some(other) => bail!(
            "--both-strands needs nucleotides, and {word} is read as {other}; if it is nucleotides, \
             add --alphabet dna"
        ),
        None => bail!(
            "--both-strands needs nucleotides in FASTA or FASTQ, and {word} is read as {}; give it \
             a header, or add --format fasta to --word",
            rules.format()
        ),
    }
}
