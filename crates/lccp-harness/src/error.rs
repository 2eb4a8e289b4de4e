use std::io;

/// Any error, in a worker, which only prints it.
pub(crate) type Fault = Box<dyn std::error::Error>;

/// Why a benchmark could not be run. What happens to one backend or program is a result, not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A workload, a name or a result file is not understood. The text says which, and why.
    #[error("{0}")]
    Invalid(String),
    /// A word could not be made, or a backend's name is not known.
    #[error(transparent)]
    Core(#[from] lccp::Error),
    /// A word could not be read.
    #[error(transparent)]
    Input(#[from] lccp::io::Error),
    /// An implementation could not solve a case of its input.
    #[error("case {number}")]
    Case {
        /// The number of the case, from 1.
        number: usize,
        /// The shape of its word, if an index of that word could not be built.
        shape: Option<lccp::Shape>,
        /// Why.
        source: lccp::Error,
    },
    /// A file could not be written, or a process not started.
    #[error("{doing}")]
    Io {
        /// What failed.
        doing: String,
        /// Why.
        source: io::Error,
    },
}

impl Error {
    pub(crate) fn io(doing: impl Into<String>) -> impl FnOnce(io::Error) -> Self {
        |source| Self::Io { doing: doing.into(), source }
    }

    pub(crate) fn temporary(source: io::Error) -> Self {
        Self::io(format!("cannot write a temporary file in {}", std::env::temp_dir().display()))(
            source,
        )
    }
}
