//! The fields of a line, as spreadsheets, pandas and R write them.

use std::{cell::RefCell, collections::BTreeMap, io};

use crate::Error;

/// The separator that stands for any run of spaces and tabs.
pub(crate) const BLANKS: u8 = b' ';
pub(crate) const MARKS: [u8; 3] = *b"\t;,";

type Parser = (csv::Reader<io::Cursor<Vec<u8>>>, csv::ByteRecord);

/// Gives `take` the fields of `line`, without quotes, padding, and empty fields at the end.
pub(crate) fn with_fields<T>(
    line: &[u8],
    separator: u8,
    take: impl FnOnce(&[&[u8]]) -> Result<T, Error>,
) -> Result<T, Error> {
    // Making a reader takes far longer than parsing a line, so each thread keeps its readers.
    thread_local!(static PARSERS: RefCell<BTreeMap<u8, Parser>> = RefCell::default());
    PARSERS.with_borrow_mut(|parsers| {
        let (reader, record) = parsers.entry(separator).or_insert_with(|| {
            let mut builder = csv::ReaderBuilder::new();
            builder.delimiter(separator).has_headers(false).flexible(true);
            (builder.from_reader(io::Cursor::default()), csv::ByteRecord::new())
        });
        let text = reader.get_mut().get_mut();
        text.clear();
        for &byte in line.iter().skip_while(|&&byte| byte == b' ').chain(b"\n") {
            // After padding, `csv` would take a quote for text.
            if byte == b'"' && text.trim_ascii_end().ends_with(&[separator]) {
                text.truncate(text.trim_ascii_end().len());
            }
            text.push(if separator == BLANKS && byte == b'\t' { BLANKS } else { byte });
        }
        let rewound = reader.seek_raw(io::SeekFrom::Start(0), csv::Position::new());
        rewound.and_then(|()| reader.read_byte_record(record)).map_err(|e| Error::io(&e.into()))?;
        if record.as_slice().ends_with(b"\n") {
            return Err(Error::invalid("a quote is still open at the end of the line"));
        }
        let fields = record.iter().map(<[u8]>::trim_ascii);
        let mut fields = Vec::from_iter(fields.filter(|it| separator != BLANKS || !it.is_empty()));
        while fields.pop_if(|field| field.is_empty()).is_some() {}
        take(&fields)
    })
}

pub(crate) fn split(line: &[u8], separator: u8) -> Result<Vec<Vec<u8>>, Error> {
    with_fields(line, separator, |fields| Ok(fields.iter().map(|it| it.to_vec()).collect()))
}

/// The first of tab, semicolon and comma that separates two fields of `line`, or else blanks.
pub(crate) fn separator(line: &[u8]) -> u8 {
    let find =
        |line: &[u8]| MARKS.into_iter().find(|&it| split(line, it).is_ok_and(|row| row.len() > 1));
    // With one more letter, a separator before an empty last field counts too.
    find(line).or_else(|| find(&[line.trim_ascii_end(), b"x"].concat())).unwrap_or(BLANKS)
}

/// Whether a line has no fields, or is the `sep=;` that Excel writes.
pub(crate) fn is_empty(line: &[u8]) -> bool {
    let rest = line.strip_prefix(b"sep=").unwrap_or(line);
    rest.iter().all(|byte| byte.is_ascii_whitespace() || b",;\"".contains(byte))
}

pub(crate) fn is_comment(line: &[u8]) -> bool {
    let line = line.trim_ascii_start();
    crate::plain::is_comment(line.strip_prefix(b"\"").unwrap_or(line))
}

/// Whether a field is empty, or is what some program writes for a value that it does not have.
pub(crate) fn is_missing(field: &[u8]) -> bool {
    const MISSING: &str = ". - ? NA N/A #N/A <NA> NaN null None nil missing Inf \\N";
    field.is_empty() || MISSING.split(' ').any(|mark| field.eq_ignore_ascii_case(mark.as_bytes()))
}

pub(crate) fn is_number(field: &[u8]) -> bool {
    String::from_utf8_lossy(field).replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite)
}
