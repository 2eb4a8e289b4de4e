//! Compressed input: gzip, xz, zstd and bzip2, each with any number of members.

mod zstd;

use std::{
    fmt,
    io::{self, Read},
};

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;

use crate::{Error, input::Input};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Compression {
    Gzip,
    Xz,
    Zstd,
    Bzip2,
}

impl Compression {
    /// The compression that the next bytes of `input` announce.
    pub(crate) fn of(input: &mut Input) -> Result<Option<Self>, Error> {
        for kind in [Self::Gzip, Self::Xz, Self::Zstd] {
            if input.starts_with(kind.magic())? {
                return Ok(Some(kind));
            }
        }
        // Text may start with these letters too, so the level and the mark of a block must follow.
        if input.starts_with(Self::Bzip2.magic())?
            && let [_, _, _, b'1'..=b'9', rest @ ..] = input.peek(10)?
            && [&b"1AY&SY"[..], b"\x17rE8P\x90"].iter().any(|mark| rest.starts_with(mark))
        {
            return Ok(Some(Self::Bzip2));
        }
        // A file from `pzstd` starts with a frame of metadata.
        Ok(input.starts_with(b"\x50\x2a\x4d\x18")?.then_some(Self::Zstd))
    }

    /// The compression that the ending of `name` suggests, and the name without that ending.
    pub(crate) fn of_name(name: &str) -> (Option<Self>, &str) {
        let (stem, ending) = name.rsplit_once('.').unwrap_or_default();
        match ending.to_ascii_lowercase().as_str() {
            "gz" | "bgz" | "bgzf" | "gzip" => (Some(Self::Gzip), stem),
            "xz" => (Some(Self::Xz), stem),
            "zst" | "zstd" => (Some(Self::Zstd), stem),
            "bz2" => (Some(Self::Bzip2), stem),
            _ => (None, name),
        }
    }

    fn magic(self) -> &'static [u8] {
        match self {
            Self::Gzip => b"\x1f\x8b\x08",
            Self::Xz => b"\xfd7zXZ\0",
            Self::Zstd => b"\x28\xb5\x2f\xfd",
            Self::Bzip2 => b"BZh",
        }
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["gzip", "xz", "zstd", "bzip2"][*self as usize])
    }
}

/// The content of `input`, which is decompressed if it starts with a magic number.
pub(crate) fn unpack(mut input: Input) -> Result<Input, Error> {
    const SHORTEST_FILE: usize = 10;
    let Some(kind) = Compression::of(&mut input)? else {
        // A compressed file that is cut within its magic number must not pass for a short or empty word.
        if let (Some(kind), _) = Compression::of_name(input.name())
            && (input.starts_with(&kind.magic()[..1])? || input.peek(1)?.is_empty())
            && input.peek(SHORTEST_FILE)?.len() < SHORTEST_FILE
        {
            return Err(Error::io(&fault(kind, "it is too short")).in_file(input.name()));
        }
        return Ok(input);
    };
    Ok(input.through(|packed| {
        let decoder: Box<dyn Read + Send> = match kind {
            Compression::Gzip => Box::new(Gzip(MultiGzDecoder::new(packed))),
            Compression::Xz => Box::new(XzReader::new(packed, true)),
            Compression::Zstd => Box::new(zstd::Frames::new(packed)),
            Compression::Bzip2 => Box::new(MultiBzDecoder::new(packed)),
        };
        Decoder { kind, decoder }
    }))
}

fn fault(kind: Compression, cause: impl fmt::Display) -> io::Error {
    io::Error::other(format!(
        "the {kind} data is cut off, damaged or followed by other data ({cause}); copy or \
         download the file again"
    ))
}

/// A decoder whose errors name the compression.
struct Decoder {
    kind: Compression,
    decoder: Box<dyn Read + Send>,
}

impl Read for Decoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|cause| match cause.kind() {
            _ if cause.raw_os_error().is_some() => cause,
            io::ErrorKind::OutOfMemory => io::Error::new(
                cause.kind(),
                format!(
                    "its window does not fit in memory; decompress the {} file first",
                    self.kind
                ),
            ),
            _ => fault(self.kind, cause),
        })
    }
}

/// Gzip, which may be BGZF. Such a file is valid gzip if it is cut between two of its blocks.
struct Gzip(MultiGzDecoder<Input>);

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const END_MARKER: &[u8] = b"BC\x02\0\x1b\0";
        let count = self.0.read(buffer)?;
        let extra = self.0.header().and_then(|header| header.extra()).unwrap_or_default();
        if count == 0 && extra.starts_with(b"BC") && extra != END_MARKER {
            self.0.get_ref().warn("the end marker of BGZF is missing, so the file may be cut off");
        }
        Ok(count)
    }
}
