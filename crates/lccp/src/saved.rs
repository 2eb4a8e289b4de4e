//! Writing a saved index, and answering from one.

use std::io::Write;

use lccp_auto::Auto;
use lccp_core::{Error, Kernel, PartialWord};
use lccp_io::Document;
use lccp_saved::{Reader, Writer};

/// Writes `document` with its index.
pub(crate) fn write(document: &Document, index: &Auto, to: &mut dyn Write) -> Result<(), Error> {
    let mut sections = Writer::default();
    document.save(&mut sections);
    index.save(&mut sections)?;
    finish(sections, document, to)
}

/// Writes `document` in the current format, with the `index` in the file that it was read from.
pub(crate) fn copy(document: &Document, index: Reader, to: &mut dyn Write) -> Result<(), Error> {
    let file = index.container.name();
    let document = &document.packed()?;
    let mut sections = Writer::default();
    document.save(&mut sections);
    index.copy_rest(&mut sections).map_err(|error| in_file(error, file))?;
    finish(sections, document, to)
}

fn finish<'a>(
    sections: Writer<'a>,
    document: &'a Document,
    to: &mut dyn Write,
) -> Result<(), Error> {
    document.verify()?;
    sections.finish(document.word(), to).map_err(|cause| Error::Io(cause.to_string()))
}

/// The index in a saved file, which reads the unchecked cells of `word`.
pub(crate) fn open(
    mut sections: Reader,
    word: &PartialWord,
    kernel: Kernel,
) -> Result<Auto, Error> {
    Auto::open(&mut sections, word, kernel)
        .map_err(|error| in_file(error, sections.container.name()))
}

fn in_file(error: Error, file: &str) -> Error {
    match error {
        Error::Invalid(cause) => Error::Invalid(format!("{file}: {cause}")),
        other => other,
    }
}
