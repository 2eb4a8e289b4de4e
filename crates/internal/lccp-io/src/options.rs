//! What a reader can be told.

use lccp_core::{Budget, Packer};

/// How a word is written down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Records with `>` headers. Letters are folded to upper case.
    Fasta,
    /// Records with `@` headers and qualities, which are checked and dropped.
    Fastq,
    /// Unicode characters, less a byte order mark and the final line end.
    Text,
    /// Integers below 2³², between white space or commas.
    Ints,
    /// Each byte is a symbol.
    Bytes,
}

impl Format {
    /// Whether this is FASTA or FASTQ.
    pub fn is_sequence(self) -> bool {
        matches!(self, Self::Fasta | Self::Fastq)
    }

    fn name(self) -> &'static str {
        ["fasta", "fastq", "text", "ints", "bytes"][self as usize]
    }
}

/// What the letters of a sequence stand for, which decides the default hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alphabet {
    /// Nucleotides, of DNA or RNA. The hole is `N`.
    Dna,
    /// Amino acids. The hole is `X`.
    Protein,
}

impl Alphabet {
    fn name(self) -> &'static str {
        ["dna", "protein"][self as usize]
    }
}

lccp_core::by_name!(
    Format,
    "format",
    [Self::Fasta, Self::Fastq, Self::Text, Self::Ints, Self::Bytes]
);
lccp_core::by_name!(Alphabet, "alphabet", [Self::Dna, Self::Protein]);

/// Options for reading a word. Whatever is not set is guessed from the input.
///
/// ```
/// use lccp_io::{Format, ReadOptions, Source};
///
/// let options = ReadOptions::new().with_format(Format::Ints).with_holes("0");
/// let document = lccp_io::read(Source::from_text("7, 0, 7"), &options)?;
/// assert!(document.word().symbols().eq([Some(7), None, Some(7)]));
/// # Ok::<(), lccp_io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) alphabet: Option<Alphabet>,
    pub(crate) holes: Option<String>,
    pub(crate) record: Option<String>,
    pub(crate) limit: Option<u64>,
    pub(crate) load: bool,
    pub(crate) needs_cells: bool,
}

impl ReadOptions {
    /// Options that leave everything to be guessed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the format.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets the alphabet of FASTA or FASTQ input.
    #[must_use]
    pub fn with_alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet: Some(alphabet), ..self }
    }

    /// Sets the symbols that are holes, in place of the format's own; the empty string means none.
    ///
    /// Each character is one symbol, except that [`Format::Ints`] takes a list between commas, and
    /// [`Format::Bytes`] reads `\xHH` as a byte.
    #[must_use]
    pub fn with_holes(self, symbols: impl Into<String>) -> Self {
        Self { holes: Some(symbols.into()), ..self }
    }

    /// Keeps only the record of this name. It is an error if there is none, or more than one.
    #[must_use]
    pub fn with_record(self, name: impl Into<String>) -> Self {
        Self { record: Some(name.into()), ..self }
    }

    /// Sets the most bytes that the word and its records may take in memory. The default is half
    /// of [`Budget::available`].
    #[must_use]
    pub fn with_limit(self, bytes: u64) -> Self {
        Self { limit: Some(bytes), ..self }
    }

    /// Reads a saved index into private memory, where it would be mapped and shared. That takes time
    /// and memory for the whole file, and makes queries faster if the file system has no huge pages.
    #[must_use]
    pub fn with_load(self, load: bool) -> Self {
        Self { load, ..self }
    }

    /// Tells the reader that the caller will need the cells of the word, so that packing it is in vain.
    #[doc(hidden)]
    #[must_use]
    pub fn with_cells(self, needs_cells: bool) -> Self {
        Self { needs_cells, ..self }
    }

    pub(crate) fn packer(&self, holes: &[u8]) -> Packer {
        let packer = Packer::new(holes, Budget::new(self.limit()));
        if self.needs_cells { packer.disabled() } else { packer }
    }

    pub(crate) fn limit(&self) -> u64 {
        self.limit.unwrap_or_else(|| Budget::available().bytes() / 2)
    }
}
