//! Where input comes from.

use std::{
    fmt,
    fs::File,
    io::{self, Cursor, Read},
    path::Path,
    sync::Arc,
};

use crate::{
    Error,
    compression::{self, Compression},
    encoding,
    input::Input,
    warnings::Warnings,
};

/// Bytes to read, and the name that messages call them by.
///
/// Gzip, xz, zstd and bzip2 are recognised by content.
pub struct Source {
    name: String,
    reader: Box<dyn Read + Send>,
    pub(crate) is_literal: bool,
    size: Option<u64>,
    /// The file, if it is a regular one.
    file: Option<Arc<File>>,
    warnings: Warnings,
}

impl Source {
    /// Any reader. It needs no buffer of its own. The ending of `name` may suggest the format.
    pub fn new(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self {
            name: name.into(),
            reader: Box::new(reader),
            is_literal: false,
            size: None,
            file: None,
            warnings: Warnings::default(),
        }
    }

    /// The file at `path`, or standard input if that is `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Ok(Self::new("standard input", io::stdin()));
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|cause| Error::io(&cause).in_file(&name))?;
        let size = file.metadata().ok().filter(|data| data.is_file()).map(|data| data.len());
        let file = Arc::new(file);
        Ok(Self { size, file: size.map(|_| file.clone()), ..Self::new(name, file) })
    }

    /// The content of a file, held in memory.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(name, Cursor::new(bytes.into()))
    }

    /// A word as someone typed it. Read as FASTA, it needs no header.
    pub fn from_text(text: impl Into<String>) -> Self {
        Self { is_literal: true, ..Self::from_bytes("the word", text.into()) }
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The size of the file as it is stored, if this is a regular file.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// Calls `progress` with the number of stored bytes that each read takes.
    #[must_use]
    pub fn with_progress(self, progress: impl FnMut(u64) + Send + 'static) -> Self {
        Self { reader: Box::new(Watched(self.reader, progress)), ..self }
    }

    /// Calls `warn` with each warning as it arises. Some, such as a missing end marker, show only at
    /// the end of the input.
    #[must_use]
    pub fn with_warnings(self, warn: impl FnMut(&str) + Send + 'static) -> Self {
        self.warnings.listen(Box::new(warn));
        self
    }

    /// The content as text, for formats that are parsed elsewhere: decompressed, with UTF-16 turned
    /// into UTF-8, and with no byte order mark.
    pub fn into_text(self) -> Result<impl io::BufRead + Send, Error> {
        self.text()
    }

    pub(crate) fn text(self) -> Result<Input, Error> {
        let mut input = self.unpacked()?;
        if input.is_saved_index()? {
            let cause = "this is a saved index, which can be used only as the input word";
            return Err(Error::invalid(cause).in_file(input.name()));
        }
        encoding::to_utf8(input)
    }

    pub(crate) fn unpacked(self) -> Result<Input, Error> {
        compression::unpack(self.stored())
    }

    /// The content as bytes. Only gzip is decompressed: any other file may be the very word.
    pub(crate) fn bytes(self) -> Result<Input, Error> {
        let mut input = self.stored();
        match Compression::of(&mut input)? {
            None | Some(Compression::Gzip) => return compression::unpack(input),
            Some(kind) => input.warn(format_args!(
                "the format \"bytes\" takes {kind} data as it is stored; for its content, pipe it \
                 through `{kind} -dc`"
            )),
        }
        Ok(input)
    }

    fn stored(self) -> Input {
        let mut input = Input::new(self.name, self.reader);
        (input.warnings, input.file) = (self.warnings, self.file);
        input
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name).finish()
    }
}

struct Watched<F>(Box<dyn Read + Send>, F);

impl<F: FnMut(u64)> Read for Watched<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| (self.1)(count as u64))
    }
}
