//! Building, opening and saving an index.

use std::{path::PathBuf, sync::OnceLock};

use lccp::{
    Budget, BuildOptions, ByteSize, Error, Index,
    io::{Document, ReadOptions, Source},
    memory,
};
use numpy::PyReadonlyArray1;
use pyo3::{prelude::*, types::PyBytes};

use crate::{
    errors::{raised, raised_about},
    waiting::{Caller, wait_for_file, wait_if_long},
};

/// The threads, and the memory as the command takes it.
type Resources = (Option<usize>, Option<String>);

/// The format, the alphabet, the holes, the record and the limit on the input.
type Reading = [Option<String>; 5];

/// An index, and the file that it came from.
#[pyclass(frozen, module = "lccp._native")]
pub(crate) struct Core {
    pub(crate) index: Index,
    /// The file that it was read from, or the empty path.
    path: PathBuf,
    /// Set once the symbols are known to be sound.
    verified: OnceLock<()>,
}

impl Core {
    fn new(document: Document, options: BuildOptions, caller: &Caller) -> Result<Self, Error> {
        caller.check()?;
        let index = Index::with_options(document, &options)?;
        Ok(Self { index, path: PathBuf::new(), verified: OnceLock::new() })
    }

    fn build(
        py: Python<'_>,
        symbols: usize,
        resources: Resources,
        document: impl FnOnce() -> Result<Document, lccp::io::Error> + Send + 'static,
    ) -> PyResult<Self> {
        let options = build_options(resources)?;
        wait_if_long(py, symbols, move |caller| Self::new(document()?, options, caller))
    }

    /// Checks the symbols of a saved word, before anything but a query reads them.
    pub(crate) fn verify_word(&self, py: Python<'_>) -> PyResult<()> {
        if self.verified.get().is_none() {
            let index = self.index.clone();
            let outcome = wait_if_long(py, index.len(), move |_| Ok(index.document().verify()))?;
            outcome.map_err(|error| raised_about(&error.into(), &self.path))?;
            _ = self.verified.set(());
        }
        Ok(())
    }
}

fn build_options((threads, memory): Resources) -> PyResult<BuildOptions> {
    let budget = memory.map_or(Ok(Budget::default()), |size| size.parse()).map_err(raised)?;
    Ok(BuildOptions::new().with_threads(threads.unwrap_or(0)).with_budget(budget))
}

fn read_options([format, alphabet, holes, record, limit]: Reading) -> Result<ReadOptions, Error> {
    let format = format.map(|name| name.parse()).transpose()?;
    let alphabet = alphabet.map(|name| name.parse()).transpose()?;
    let limit = limit.map(|size| size.parse::<ByteSize>()).transpose()?;
    let options = format.into_iter().fold(ReadOptions::new(), ReadOptions::with_format);
    let options = alphabet.into_iter().fold(options, ReadOptions::with_alphabet);
    let options = holes.into_iter().fold(options, ReadOptions::with_holes);
    let options = record.into_iter().fold(options, ReadOptions::with_record);
    Ok(limit.into_iter().fold(options, |options, limit| options.with_limit(limit.0)))
}

/// A copy that another thread may keep, whatever Python does meanwhile.
fn copy<T: Copy>(items: &[T]) -> PyResult<Vec<T>> {
    let mut copy = memory::with_capacity(items.len()).map_err(raised)?;
    copy.extend_from_slice(items);
    Ok(copy)
}

#[pymethods]
impl Core {
    #[staticmethod]
    fn from_text(
        py: Python<'_>,
        text: String,
        holes: Option<String>,
        resources: Resources,
    ) -> PyResult<Self> {
        Self::build(py, text.len(), resources, move || Document::from_text(&text, holes.as_deref()))
    }

    #[staticmethod]
    fn from_bytes(
        py: Python<'_>,
        word: &[u8],
        holes: Option<Vec<u8>>,
        resources: Resources,
    ) -> PyResult<Self> {
        let bytes = copy(word)?;
        Self::build(py, bytes.len(), resources, move || {
            Document::from_bytes(bytes, holes.as_deref())
        })
    }

    #[staticmethod]
    fn from_integers(
        py: Python<'_>,
        integers: PyReadonlyArray1<i64>,
        resources: Resources,
    ) -> PyResult<Self> {
        let integers = copy(integers.as_slice()?)?;
        Self::build(py, integers.len(), resources, move || Document::from_integers(&integers))
    }

    #[staticmethod]
    fn from_sequences(
        py: Python<'_>,
        sequences: Vec<(String, Bound<PyBytes>)>,
        alphabet: &str,
        holes: Option<String>,
        resources: Resources,
    ) -> PyResult<Self> {
        let alphabet = alphabet.parse().map_err(raised)?;
        let copies = sequences.into_iter().map(|(name, text)| Ok((name, copy(text.as_bytes())?)));
        let sequences = copies.collect::<PyResult<Vec<_>>>()?;
        let symbols = sequences.iter().map(|(_, text)| text.len() + 1).sum();
        Self::build(py, symbols, resources, move || {
            Document::from_sequences(sequences, alphabet, holes.as_deref())
        })
    }

    #[staticmethod]
    fn read(
        py: Python<'_>,
        path: PathBuf,
        reading: Reading,
        load: bool,
        resources: Resources,
    ) -> PyResult<Self> {
        let reading = read_options(reading).map_err(raised)?.with_load(load);
        let options = build_options(resources)?;
        wait_for_file(py, path, move |path, caller| {
            let document = lccp::io::read(Source::open(path)?, &reading)?;
            Ok(Self { path: path.into(), ..Self::new(document, options, caller)? })
        })
    }

    #[staticmethod]
    fn from_saved(py: Python<'_>, saved: &[u8], resources: Resources) -> PyResult<Self> {
        let source = Source::from_bytes("the pickle", copy(saved)?);
        Self::build(py, saved.len(), resources, move || lccp::io::read_verified(source))
    }

    #[staticmethod]
    fn verify(py: Python<'_>, path: PathBuf) -> PyResult<()> {
        wait_for_file(py, path, |path, _| Index::verify(Source::open(path)?).map(drop))
    }

    fn to_saved<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let index = self.index.clone();
        let saved = wait_if_long(py, index.len(), move |_| {
            let mut saved = memory::with_capacity(index.word().heap_bytes() / 8 * 9)?;
            index.write_to(&mut saved).map(|()| saved)
        })?;
        PyBytes::new_with(py, saved.len(), |bytes| {
            bytes.copy_from_slice(&saved);
            Ok(())
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let index = self.index.clone();
        wait_for_file(py, path, move |path, _| index.save(path))
    }

    fn __len__(&self) -> usize {
        self.index.len()
    }

    fn record_count(&self) -> usize {
        self.index.records().len()
    }

    /// The format, the alphabet, and the holes as text and as bytes.
    fn rules(&self) -> (String, Option<String>, String, Vec<u8>) {
        let rules = self.index.rules();
        let alphabet = rules.alphabet().map(|alphabet| alphabet.to_string());
        (rules.format().to_string(), alphabet, rules.holes().concat(), rules.hole_bytes())
    }

    fn warnings(&self) -> Vec<String> {
        self.index.warnings().into()
    }

    fn deferred_warnings(&self) -> Vec<String> {
        self.index.document().deferred_warnings()
    }

    fn warnings_with(&self, py: Python<'_>, other: &Self, iupac: bool) -> PyResult<Vec<String>> {
        self.verify_word(py).and_then(|()| other.verify_word(py))?;
        let (first, second) = (self.index.document(), other.index.document());
        Ok(py.detach(|| first.warnings_with(second, iupac)))
    }
}
