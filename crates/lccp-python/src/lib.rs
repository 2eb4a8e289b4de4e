//! The native part of the Python package, `lccp._native`. The package in `python/` gives it its
//! arguments' forms and its documentation.

#![cfg(feature = "extension")]

mod algorithms;
mod check;
mod index;
mod waiting;

use lccp::Error;
use pyo3::{
    exceptions::{PyIndexError, PyMemoryError, PyOSError, PyRuntimeError, PyValueError},
    prelude::*,
};

/// The usual exception for an error.
fn raised(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let message = error.to_string();
    match error {
        Error::Position { .. } => PyIndexError::new_err(message),
        Error::Invalid(_) => PyValueError::new_err(message),
        // With its number, Python makes the subclass, such as `FileNotFoundError`.
        Error::Io(_) => match split_errno(&message) {
            Some((cause, number)) => PyOSError::new_err((number, cause.to_owned())),
            None => PyOSError::new_err(message),
        },
        Error::Backend(_) => PyRuntimeError::new_err(message),
        _ => PyMemoryError::new_err(message),
    }
}

/// The message of a failed system call ends in its number.
fn split_errno(message: &str) -> Option<(&str, i32)> {
    let (cause, number) = message.strip_suffix(')')?.rsplit_once(" (os error ")?;
    Some((cause, number.parse().ok()?))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<index::Core>()?;
    module.add_class::<index::Base>()?;
    module.add_class::<index::Kind>()?;
    module.add_function(wrap_pyfunction!(algorithms::search, module)?)?;
    module.add_function(wrap_pyfunction!(algorithms::matches, module)?)?;
    module.add_function(wrap_pyfunction!(algorithms::runs, module)?)?;
    module.add_function(wrap_pyfunction!(algorithms::overlaps, module)?)?;
    module.add_function(wrap_pyfunction!(check::judge, module)?)
}
