//! Cutting a pair list into runs of whole lines.

use std::io::BufRead;

use crate::{
    Error,
    input::{Input, line_too_long},
};

pub(super) const MAX_LINE: usize = 1 << 20;
/// Chunks start small, so that a short list of slow queries is shared among the threads too.
const FIRST_CHUNK: usize = 1 << 10;
const FULL_CHUNK: usize = 256 << 10;

/// Gives whatever whole lines have arrived, so a program can ask through a pipe and wait.
pub(super) struct Chunks {
    input: Input,
    size: usize,
    /// The last chunk ended in CR, which may be half of a line end.
    after_return: bool,
    has_failed: bool,
}

impl Chunks {
    pub(super) fn new(input: Input) -> Self {
        Self { input, size: FIRST_CHUNK, after_return: false, has_failed: false }
    }

    fn read(&mut self) -> Result<Vec<u8>, Error> {
        if self.after_return {
            self.input.skip(b"\n")?;
        }
        let mut chunk = Vec::new();
        loop {
            let bytes = self.input.peek(1)?;
            let bytes = &bytes[..bytes.len().min(self.size)];
            let end = memchr::memrchr2(b'\n', b'\r', bytes).map(|last| last + 1);
            let count = end.unwrap_or(bytes.len());
            chunk.extend_from_slice(&bytes[..count]);
            self.input.consume(count);
            if end.is_some() || count == 0 {
                self.after_return = chunk.ends_with(b"\r");
                self.size = FULL_CHUNK.min(self.size + self.size / 4);
                return Ok(chunk);
            }
            if chunk.len() > MAX_LINE {
                return Err(line_too_long(MAX_LINE));
            }
        }
    }
}

impl Iterator for Chunks {
    type Item = Result<Vec<u8>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        let chunk = self.read();
        self.has_failed = chunk.is_err();
        Some(chunk).filter(|chunk| !chunk.as_ref().is_ok_and(Vec::is_empty))
    }
}

/// The first line of `text`, which ends in LF, CRLF or CR, and what follows it.
pub(super) fn split_line(text: &[u8]) -> (&[u8], &[u8]) {
    let (line, after) = text.split_at(memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len()));
    (line, after.strip_prefix(b"\r\n").or(after.get(1..)).unwrap_or_default())
}
