//! The library's errors as Python's exceptions.

use std::path::Path;

use lccp::Error;
use pyo3::{
    PyErr,
    exceptions::{PyIndexError, PyMemoryError, PyOSError, PyRuntimeError, PyValueError},
};

/// The usual exception for an error.
pub(crate) fn raised(error: impl Into<Error>) -> PyErr {
    exception(&error.into())
}

/// The same for an error in reading or writing the file at `path`.
pub(crate) fn raised_about(error: &Error, path: &Path) -> PyErr {
    let message = error.to_string();
    // The message of a failed system call ends in its cause and its number.
    let failed_call = || {
        let (text, number) = message.strip_suffix(')')?.rsplit_once(" (os error ")?;
        Some((number.parse::<i32>().ok()?, text.rsplit(": ").next()?.to_owned()))
    };
    match (error, failed_call()) {
        // Python picks the subclass by the number. On Windows it takes the number from the fourth
        // argument, `winerror`, which it ignores elsewhere.
        (Error::Io(_), Some((number, cause))) => {
            PyOSError::new_err((number, cause, path.as_os_str().to_owned(), number))
        }
        _ => exception(error),
    }
}

fn exception(error: &Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Position { .. } => PyIndexError::new_err(message),
        Error::Invalid(_) => PyValueError::new_err(message),
        Error::Io(_) => PyOSError::new_err(message),
        Error::OverBudget { .. }
        | Error::OutOfMemory { .. }
        | Error::TooLong { .. }
        | Error::TooLarge(_) => PyMemoryError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}
