//! The bytes of a file in memory.

#![allow(unsafe_code)]

use std::{
    fs::File,
    io::{self, Read},
};

use memmap2::{Mmap, MmapMut};

/// The bytes of a file, which start at a page.
///
/// On Linux they ask for huge pages, without which nearly every query of a long word misses the TLB.
#[derive(Debug)]
pub struct Mapping {
    map: Mmap,
    len: usize,
}

impl Mapping {
    /// Maps a regular file that is not empty. Processes share its pages.
    pub fn of_file(file: &File) -> io::Result<Self> {
        // SAFETY: any bytes are valid, and are only read. A file that is changed in place while it is
        // mapped is beyond any check, which the manual says; `lccp` itself only replaces files.
        let map = unsafe { Mmap::map(file)? };
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Ok(Self { len: map.len(), map })
    }

    /// A private copy of at most `most` bytes of `input`.
    pub fn copy_of(input: impl Read, most: usize) -> io::Result<Self> {
        let mut map = MmapMut::map_anon(most)?;
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        let len = io::copy(&mut input.take(most as u64), &mut &mut map[..])? as usize;
        Ok(Self { map: map.make_read_only()?, len })
    }
}

impl AsRef<[u8]> for Mapping {
    fn as_ref(&self) -> &[u8] {
        &self.map[..self.len]
    }
}
