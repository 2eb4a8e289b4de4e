//! The native part of the Python package, `lccp._native`. The Python code in `python/` converts the
//! arguments and has the documentation.

#![cfg(feature = "extension")]

mod algorithms;
mod check;
mod errors;
mod index;
mod queries;
mod records;
mod waiting;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<index::Core>()?;
    module.add_class::<queries::Base>()?;
    module.add_class::<queries::Kind>()?;
    module.add_function(wrap_pyfunction!(queries::kind, module)?)?;
    module.add_function(wrap_pyfunction!(records::names, module)?)?;
    module.add_function(wrap_pyfunction!(records::record_at, module)?)?;
    module.add_function(wrap_pyfunction!(records::find_record, module)?)?;
    module.add_function(wrap_pyfunction!(records::stretch, module)?)?;
    module.add_function(wrap_pyfunction!(algorithms::letter_warnings, module)?)?;
    module.add_function(wrap_pyfunction!(algorithms::search, module)?)?;
    module.add_function(wrap_pyfunction!(algorithms::matches, module)?)?;
    module.add_function(wrap_pyfunction!(algorithms::runs, module)?)?;
    module.add_function(wrap_pyfunction!(algorithms::overlaps, module)?)?;
    module.add_function(wrap_pyfunction!(check::layout, module)?)?;
    module.add_function(wrap_pyfunction!(check::judge, module)?)
}
