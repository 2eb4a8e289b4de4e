//! The header of a container: the place and the checksum of each section.

use std::{fmt::Display, ops::Range};

use lccp_core::Error;

/// The first bytes of the file. No text starts so, and a change of line ends spoils them.
pub const MAGIC: &[u8; 8] = b"\x89LCCP\r\n\x1a";

/// The version that is written. Version 1 has one checksum for all cells, and no page checksums.
pub(crate) const VERSION: u32 = 2;

/// The sections of the document and of the backend. The exceptions, the page checksums and the cells
/// follow them.
pub(crate) const ARRAYS: usize = 17;

/// The length of the header of the version that is written. No file of any version is shorter.
pub const HEADER_BYTES: usize = header_bytes(section_count(VERSION));

const fn section_count(version: u32) -> usize {
    if version == 1 { ARRAYS + 1 } else { ARRAYS + 3 }
}

/// The magic number, the version, the number of sections and the length of the file; an offset, a
/// length and a checksum for each section; and the checksum of all that.
pub(crate) const fn header_bytes(sections: usize) -> usize {
    24 + 24 * sections + 8
}

/// Each section starts at a multiple of this.
pub(crate) const ALIGNMENT: usize = 64;

#[derive(Debug)]
pub(crate) struct Section {
    pub(crate) range: Range<usize>,
    pub(crate) checksum: u64,
}

#[derive(Debug)]
pub(crate) struct Header {
    pub(crate) version: u32,
    pub(crate) sections: Vec<Section>,
}

impl Header {
    /// The cells, which end the file.
    pub(crate) fn last(&self) -> &Section {
        &self.sections[self.sections.len() - 1]
    }
}

pub(crate) fn checksum(bytes: &[u8]) -> u64 {
    crc32fast::hash(bytes).into()
}

pub(crate) fn encode(sections: &[Section]) -> Vec<u8> {
    let mut header =
        [&MAGIC[..], &VERSION.to_le_bytes(), &(sections.len() as u32).to_le_bytes()].concat();
    header.extend((sections[sections.len() - 1].range.end as u64).to_le_bytes());
    for Section { range, checksum } in sections {
        header.extend(
            [range.start as u64, range.len() as u64, *checksum].map(u64::to_le_bytes).concat(),
        );
    }
    header.extend(checksum(&header).to_le_bytes());
    header
}

/// Reads the start of a file, or all of it if it is shorter than a header.
pub(crate) fn decode(bytes: &[u8]) -> Result<Header, Error> {
    let cut_off = || cut_off(bytes.len(), "header");
    let version = bytes.get(MAGIC.len()..).and_then(<[u8]>::first_chunk).ok_or_else(cut_off)?;
    let version = u32::from_le_bytes(*version);
    if version > VERSION && bytes.starts_with(MAGIC) {
        return Err(Error::Invalid(format!(
            "the saved index has format version {version}, and this release reads up to \
             version {VERSION}; upgrade lccp, or save it again from its word"
        )));
    }
    if cfg!(target_endian = "big") {
        return Err(Error::Invalid("a saved index opens only on a little-endian machine".into()));
    }
    let count = section_count(version);
    let header = bytes.get(..header_bytes(count)).ok_or_else(cut_off)?;
    let numbers = Vec::from_iter(header.as_chunks().0.iter().copied().map(u64::from_le_bytes));
    if numbers[numbers.len() - 1] != checksum(&header[..header.len() - 8]) {
        return Err(damaged("its header does not match its checksum"));
    }
    let mut sections = Vec::new();
    let mut end = header.len() as u64;
    let corrupt = || damaged("its header is invalid");
    for &[start, len, checksum] in numbers[3..].as_chunks().0 {
        let is_placed = start >= end && start % ALIGNMENT as u64 == 0;
        end = start.checked_add(len).filter(|_| is_placed).ok_or_else(corrupt)?;
        sections.push(Section { range: start as usize..end as usize, checksum });
    }
    if !(1..=VERSION).contains(&version) || numbers[1] >> 32 != count as u64 || numbers[2] != end {
        return Err(corrupt());
    }
    let too_large = || Error::Invalid("the saved index is too large for this machine".into());
    isize::try_from(end).map(|_| Header { version, sections }).map_err(|_| too_large())
}

/// The length that a file must have, by the bytes that it starts with.
pub fn file_len(start: &[u8]) -> Result<usize, Error> {
    decode(start).map(|header| header.last().range.end)
}

pub(crate) fn cut_off(len: usize, whole: impl Display) -> Error {
    Error::Invalid(format!(
        "the saved index is cut off: it has {len} bytes, fewer than its {whole}; copy or save it again"
    ))
}

pub(crate) fn damaged(what: impl Display) -> Error {
    Error::Invalid(format!("the saved index is damaged: {what}; copy or save it again"))
}

/// The error for a section that holds what no release writes.
pub fn corrupt(name: &str) -> Error {
    damaged(format_args!("its section of {name} is invalid"))
}
