//! What can go wrong in reading.

use std::{fmt, io};

use lccp_core::ByteSize;

/// Why an input was refused. It prints as `file, line N: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<u64>,
    cause: String,
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The bytes could not be read or decompressed.
    Io,
    /// The input breaks the rules of its format, or an option makes no sense.
    Invalid,
    /// The input is past a size limit.
    TooLarge,
}

impl Error {
    fn new(kind: ErrorKind, cause: String) -> Self {
        Self(Box::new(Details { kind, file: None, line: None, cause }))
    }

    #[cold]
    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, cause.into())
    }

    #[cold]
    pub(crate) fn too_large(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::TooLarge, cause.into())
    }

    pub(crate) fn over_limit(limit: u64) -> Self {
        Self::too_large(format!(
            "the input takes more memory than the limit of {}; raise the maximum input, or use \
             a part of the input",
            ByteSize(limit)
        ))
    }

    pub(crate) fn out_of_memory(cause: lccp_core::Error) -> Self {
        match cause {
            lccp_core::Error::OverBudget { budget, .. } => Self::over_limit(budget),
            _ => Self::too_large(format!("the input does not fit in memory: {cause}")),
        }
    }

    /// An error in opening a saved index.
    pub(crate) fn refused(cause: lccp_core::Error) -> Self {
        match cause {
            lccp_core::Error::Invalid(cause) => Self::invalid(cause),
            _ => Self::out_of_memory(cause),
        }
    }

    pub(crate) fn io(cause: &io::Error) -> Self {
        let is_memory = cause.kind() == io::ErrorKind::OutOfMemory;
        Self::new(if is_memory { ErrorKind::TooLarge } else { ErrorKind::Io }, cause.to_string())
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.file.get_or_insert_with(|| file.into());
        self
    }

    /// Says what the cause is about.
    pub(crate) fn about(mut self, subject: String) -> Self {
        self.0.cause = format!("{subject}: {}", self.0.cause);
        self
    }

    /// Adds what the user can do.
    pub(crate) fn advise(mut self, advice: &str) -> Self {
        self.0.cause = format!("{}; {advice}", self.0.cause);
        self
    }

    /// Names the line, unless one is named already.
    pub(crate) fn on_line(mut self, line: u64) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// The kind of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line of the input, counted from 1, if the error has one.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0.file, self.0.line) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.0.cause)
    }
}

impl std::error::Error for Error {}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::new(io::ErrorKind::InvalidData, error)
    }
}

impl From<Error> for lccp_core::Error {
    fn from(error: Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Io => Self::Io,
            ErrorKind::Invalid => Self::Invalid,
            ErrorKind::TooLarge => Self::TooLarge,
        };
        kind(error.to_string())
    }
}

/// A piece of input for a message: in quotes, cut short, with control characters escaped.
pub(crate) fn quoted(text: impl AsRef<[u8]>) -> String {
    const SHOWN: usize = 80;
    let text = text.as_ref();
    let shown = String::from_utf8_lossy(&text[..text.len().min(SHOWN)]);
    format!("{shown:?}{}", if text.len() > SHOWN { "…" } else { "" })
}
