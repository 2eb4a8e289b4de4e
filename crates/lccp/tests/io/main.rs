//! The readers, through the public interface.

mod compress;
mod limits;
mod pairs;
mod plain;
mod public_files;
mod sequences;
mod tables;

use std::io::{self, Cursor, Read};

use lccp::io::{Document, Error, ReadOptions, Source};

/// Gives so many bytes at a time, so that every construct falls across the end of a buffer.
struct Trickle(Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = buffer.len().min(self.1);
        self.0.read(&mut buffer[..count])
    }
}

/// The same content, arriving at once and in pieces of several sizes.
fn sources(name: &str, content: &[u8]) -> [Source; 4] {
    [usize::MAX, 1, 2, 7].map(|step| Source::new(name, Trickle(Cursor::new(content.into()), step)))
}

/// The records as `name=symbols`, with `_` for a hole.
fn show(document: &Document) -> String {
    let symbol =
        |at| document.word().symbol(at).map_or('_', |letter| char::from_u32(letter).unwrap_or('#'));
    let record = |(name, range): (&str, std::ops::Range<usize>)| {
        format!("{name}={}", range.map(symbol).collect::<String>())
    };
    document.records().iter().map(record).collect::<Vec<_>>().join(" ")
}

/// Reads `content`, and checks that the way it arrives makes no difference.
fn read_as(
    name: &str,
    content: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> Result<Document, Error> {
    let [whole, pieces @ ..] =
        sources(name, content.as_ref()).map(|source| lccp::io::read(source, options));
    for other in pieces {
        assert_eq!(other.as_ref().map(show), whole.as_ref().map(show));
    }
    whole
}

fn read(content: impl AsRef<[u8]>) -> Document {
    read_as("file", content, &ReadOptions::new()).unwrap()
}

#[track_caller]
fn assert_refused(content: impl AsRef<[u8]>, options: &ReadOptions, expected: &str) {
    let message = read_as("file", content, options).unwrap_err().to_string();
    assert!(message.starts_with(expected), "{message}");
}

fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    compress::gzip(content.as_ref())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}
