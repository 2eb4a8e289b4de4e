//! Buffered input that can look ahead, and knows its name and its line.

use std::{
    fmt::Display,
    fs::File,
    io::{self, BufRead, Read},
    sync::Arc,
};

use lccp_core::{ByteSize, memory};
use lccp_saved::MAGIC;

use crate::{Error, warnings::Warnings};

pub(crate) const BOM: &[u8] = b"\xEF\xBB\xBF";

/// The buffer starts small, for the sake of tiny inputs, and doubles while reads fill it.
const FIRST_BUFFER: usize = 4 << 10;
const FULL_BUFFER: usize = 256 << 10;

pub(crate) struct Input {
    name: String,
    reader: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    /// An error is repeated, since a decoder that has failed may then report a proper end.
    failure: Option<Arc<io::Error>>,
    /// The line of the next byte. The parsers advance it.
    pub(crate) line: u64,
    pub(crate) warnings: Warnings,
    /// The regular file that has these very bytes, if any. A saved index is mapped from it.
    pub(crate) file: Option<Arc<File>>,
}

impl Input {
    pub(crate) fn new(name: String, reader: Box<dyn Read + Send>) -> Self {
        Self {
            name,
            reader,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            ended: false,
            failure: None,
            line: 1,
            warnings: Warnings::default(),
            file: None,
        }
    }

    /// The output of `filter`, which reads this input.
    pub(crate) fn through<R: Read + Send + 'static>(self, filter: impl FnOnce(Self) -> R) -> Self {
        let name = self.name.clone();
        Self { warnings: self.warnings.clone(), ..Self::new(name, Box::new(filter(self))) }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn warn(&self, warning: impl Display) {
        self.warnings.add(format!("{}: {warning}", self.name));
    }

    /// `error`, placed at the current line.
    pub(crate) fn locate(&self, error: Error) -> Error {
        error.in_file(&self.name).on_line(self.line)
    }

    pub(crate) fn invalid(&self, cause: impl Into<String>) -> Error {
        self.locate(Error::invalid(cause))
    }

    /// The next bytes: at least `wanted`, unless the input ends first.
    #[inline]
    pub(crate) fn peek(&mut self, wanted: usize) -> Result<&[u8], Error> {
        if self.end - self.start < wanted {
            self.refill(wanted).map_err(|cause| Error::io(&cause).in_file(&self.name))?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    /// Looks no further than it must, so that it does not wait on a pipe for nothing.
    pub(crate) fn starts_with(&mut self, prefix: &[u8]) -> Result<bool, Error> {
        for (at, byte) in prefix.iter().enumerate() {
            if self.peek(at + 1)?.get(at) != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a saved index is next. It may be cut off, or have a damaged byte in its magic number.
    pub(crate) fn is_saved_index(&mut self) -> Result<bool, Error> {
        let mut wrong = 0;
        for (at, byte) in MAGIC.iter().enumerate() {
            wrong += usize::from(self.peek(at + 1)?.get(at) != Some(byte));
            if wrong > 1 {
                return self.starts_with(&MAGIC[..5]);
            }
        }
        Ok(true)
    }

    /// Passes `prefix`, if it comes next.
    pub(crate) fn skip(&mut self, prefix: &[u8]) -> Result<bool, Error> {
        let found = self.starts_with(prefix)?;
        self.consume(if found { prefix.len() } else { 0 });
        Ok(found)
    }

    /// Gives the rest of the line to `take` in pieces, and passes its end: LF, CRLF or a lone CR.
    #[inline]
    pub(crate) fn take_line(
        &mut self,
        mut take: impl FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        loop {
            let bytes = self.peek(1)?;
            if bytes.is_empty() {
                return Ok(());
            }
            let length = memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len());
            let line_end = bytes.get(length).copied();
            take(&bytes[..length]).map_err(|error| self.locate(error))?;
            self.consume(length);
            if let Some(line_end) = line_end {
                self.consume(1);
                self.line += 1;
                if line_end == b'\r' {
                    self.skip(b"\n")?;
                }
                return Ok(());
            }
        }
    }

    /// Replaces `line` by the next line, of at most `limit` bytes, and says whether there was one.
    pub(crate) fn read_line(&mut self, line: &mut Vec<u8>, limit: usize) -> Result<bool, Error> {
        line.clear();
        let is_there = !self.peek(1)?.is_empty();
        self.take_line(|text| {
            if line.len() + text.len() > limit {
                return Err(line_too_long(limit));
            }
            memory::reserve(line, text.len()).map_err(Error::out_of_memory)?;
            line.extend_from_slice(text);
            Ok(())
        })?;
        Ok(is_there)
    }

    #[cold]
    fn refill(&mut self, wanted: usize) -> io::Result<()> {
        while !self.ended && self.end - self.start < wanted {
            if let Some(cause) = &self.failure {
                return Err(io::Error::new(cause.kind(), cause.clone()));
            }
            let was_filled = self.end == self.buffer.len();
            if self.start > 0 {
                self.buffer.copy_within(self.start..self.end, 0);
                (self.start, self.end) = (0, self.end - self.start);
            }
            if was_filled && self.buffer.len() < FULL_BUFFER.max(wanted) {
                let more = FIRST_BUFFER.max(self.buffer.len());
                self.buffer.try_reserve_exact(more)?;
                self.buffer.resize(self.buffer.len() + more, 0);
            }
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.ended = true,
                Ok(count) => self.end += count,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) if cause.raw_os_error().is_some() => return Err(cause),
                Err(cause) => self.failure = Some(cause.into()),
            }
        }
        Ok(())
    }
}

pub(crate) fn line_too_long(limit: usize) -> Error {
    Error::too_large(format!("the line is over the limit of {}", ByteSize(limit as u64)))
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Input {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.start == self.end {
            self.refill(1)?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}
