//! Writing a container.

use std::{
    borrow::Cow,
    io::{self, Write},
};

use bytemuck::Pod;
use lccp_core::{Exception, Form, PartialWord};

use crate::{
    header::{self, ALIGNMENT, ARRAYS, HEADER_BYTES, Section},
    pages,
};

/// The sections of a file, in their order.
#[derive(Default)]
pub struct Writer<'a>(Vec<Cow<'a, [u8]>>);

impl<'a> Writer<'a> {
    /// Adds an array.
    pub fn array<T: Pod>(&mut self, items: &'a [T]) {
        self.0.push(bytemuck::cast_slice(items).into());
    }

    /// Adds a text.
    pub fn text(&mut self, text: String) {
        self.0.push(text.into_bytes().into());
    }

    /// Adds numbers of 64 bits.
    pub fn numbers(&mut self, numbers: impl IntoIterator<Item = usize>) {
        self.0.push(numbers.into_iter().flat_map(|n| (n as u64).to_le_bytes()).collect());
    }

    /// Writes the file. It ends with the sections of the symbols of `word`, and any sections
    /// that were not added are left empty.
    pub fn finish(mut self, word: &'a PartialWord, to: &mut dyn Write) -> io::Result<()> {
        if cfg!(target_endian = "big") {
            return Err(io::Error::other("an index can be saved only on a little-endian machine"));
        }
        assert!(self.0.len() <= ARRAYS, "more sections need a new version of the format");
        self.0.resize(ARRAYS, Cow::default());
        let exceptions = match word.form() {
            Form::Packed(packed) => packed.exceptions_from(0),
            Form::Cells(_) => &[],
        };
        // The last of them marks the end of a packed word.
        let fields = |&Exception { start, end, cell }| [start, end.min(word.len()), cell.into()];
        self.numbers(exceptions.iter().flat_map(fields));
        let cells = word.stored_bytes();
        self.0.push(pages::checksums(cells).flat_map(u32::to_le_bytes).collect());
        // The cells have no checksum of their own.
        let checksums = self.0.iter().map(|content| header::checksum(content)).chain([0]);
        let checksums = Vec::from_iter(checksums);
        self.array(cells);
        let mut end = HEADER_BYTES;
        let sections = Vec::from_iter(self.0.iter().zip(checksums).map(|(content, checksum)| {
            let start = end.next_multiple_of(ALIGNMENT);
            end = start + content.len();
            Section { range: start..end, checksum }
        }));
        to.write_all(&header::encode(&sections))?;
        let mut written = HEADER_BYTES;
        for (content, Section { range, .. }) in self.0.iter().zip(sections) {
            to.write_all(&[0; ALIGNMENT][..range.start - written])?;
            to.write_all(content)?;
            written = range.end;
        }
        Ok(())
    }
}
