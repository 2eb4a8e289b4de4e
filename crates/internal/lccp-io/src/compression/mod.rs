//! Compressed input: gzip, xz, zstd and bzip2, each with any number of members.

mod zstd;

use std::{
    fmt,
    io::{self, BufRead, Read},
};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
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
            && [&b"1AY&SY"[..], b"\x17rE8P\x90"].iter().any(|mark| agree(mark, rest))
        {
            return Ok(Some(Self::Bzip2));
        }
        Ok(zstd::is_skippable(input)?.then_some(Self::Zstd))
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

    /// Whether all that is left of `input` is a part of the magic number.
    fn ends_in_magic(self, input: &mut Input) -> Result<bool, Error> {
        let magic = self.magic();
        Ok(input.peek(1)?.first().is_none_or(|&byte| byte == magic[0])
            && magic.starts_with(input.peek(magic.len() + 1)?))
    }

    fn fault(self, fault: impl fmt::Display) -> io::Error {
        io::Error::other(format!("the {self} data is {fault}; copy or download the file again"))
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["gzip", "xz", "zstd", "bzip2"][*self as usize])
    }
}

/// Whether one of the two is a prefix of the other.
fn agree(a: &[u8], b: &[u8]) -> bool {
    a.starts_with(b) || b.starts_with(a)
}

/// The content of `input`, which is decompressed if it starts with a magic number.
pub(crate) fn unpack(mut input: Input) -> Result<Input, Error> {
    if let Some(kind) = Compression::of(&mut input)? {
        return Ok(input.through(|packed| Members::new(kind, packed)));
    }
    let (named, _) = Compression::of_name(input.name());
    match named {
        Some(kind) if kind.ends_in_magic(&mut input)? => {
            Err(Error::io(&kind.fault("empty or cut off")).in_file(input.name()))
        }
        _ => Ok(input),
    }
}

/// The decoder of one member, which reads no byte past it.
enum Member {
    Gzip(Box<GzDecoder<Input>>),
    Xz(Box<XzReader<Input>>),
    Zstd(Box<zstd::Frame>),
    Bzip2(Box<BzDecoder<Input>>),
}

impl Member {
    fn new(kind: Compression, input: Input) -> Self {
        match kind {
            Compression::Gzip => Self::Gzip(GzDecoder::new(input).into()),
            Compression::Xz => Self::Xz(XzReader::new(input, false).into()),
            Compression::Zstd => Self::Zstd(zstd::Frame::new(input).into()),
            Compression::Bzip2 => Self::Bzip2(BzDecoder::new(input).into()),
        }
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Gzip(decoder) => decoder.read(buffer),
            Self::Xz(decoder) => decoder.read(buffer),
            Self::Zstd(decoder) => decoder.read(buffer),
            Self::Bzip2(decoder) => decoder.read(buffer),
        }
    }

    /// Whether this is a block of BGZF, whose header has the extra field `BC`.
    fn is_bgzf(&self) -> bool {
        let Self::Gzip(decoder) = self else { return false };
        decoder.header().and_then(|header| header.extra()).is_some_and(|e| e.starts_with(b"BC"))
    }

    fn into_input(self) -> Input {
        match self {
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Xz(decoder) => decoder.into_inner(),
            Self::Zstd(decoder) => decoder.input,
            Self::Bzip2(decoder) => decoder.into_inner(),
        }
    }
}

/// The content of all members, one after the other.
struct Members {
    kind: Compression,
    /// `None` after the last member, and after an error.
    member: Option<Member>,
    is_member_empty: bool,
    has_failed: bool,
}

impl Members {
    fn new(kind: Compression, input: Input) -> Self {
        let member = Some(Member::new(kind, input));
        Self { kind, member, is_member_empty: true, has_failed: false }
    }

    /// The member after one that has ended.
    fn after(&mut self, member: Member) -> Result<Option<Member>, Error> {
        let (kind, is_bgzf, mut input) = (self.kind, member.is_bgzf(), member.into_input());
        // Tapes and some downloads pad a file with zeros. Only xz allows them between members.
        let mut is_padded = false;
        while let zeros @ 1.. = input.peek(1)?.iter().take_while(|&&byte| byte == 0).count() {
            input.consume(zeros);
            is_padded = kind != Compression::Xz;
        }
        if input.peek(1)?.is_empty() {
            if is_bgzf && !self.is_member_empty {
                input.warn("the end marker of BGZF is missing, so the file may be cut off");
            }
            return Ok(None);
        }
        if !is_padded && Compression::of(&mut input)? == Some(kind) {
            self.is_member_empty = true;
            return Ok(Some(Member::new(kind, input)));
        }
        let is_cut = kind.ends_in_magic(&mut input)?;
        Err(Error::io(&kind.fault(if is_cut { "cut off" } else { "damaged (other data follows)" })))
    }

    fn read_more(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(mut member) = self.member.take() {
            match member.read(buffer) {
                Ok(0) => self.member = self.after(member).map_err(Error::into_cause)?,
                Ok(count) => {
                    (self.member, self.is_member_empty) = (Some(member), false);
                    return Ok(count);
                }
                Err(cause) if cause.raw_os_error().is_some() => return Err(cause),
                Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => {
                    let advice = format!("decompress the {} file first", self.kind);
                    let message = format!("its window does not fit in memory; {advice}");
                    return Err(io::Error::new(cause.kind(), message));
                }
                Err(_) if member.into_input().has_run_out => {
                    return Err(self.kind.fault("cut off"));
                }
                Err(cause)
                    if self.kind == Compression::Zstd
                        && cause.kind() == io::ErrorKind::Unsupported =>
                {
                    return Err(cause);
                }
                Err(cause) => return Err(self.kind.fault(format_args!("damaged ({cause})"))),
            }
        }
        Ok(0)
    }
}

impl Read for Members {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A caller that reads on after an error must not be shown a proper end.
        if self.has_failed {
            return Err(self.kind.fault("damaged"));
        }
        self.read_more(buffer).inspect_err(|_| self.has_failed = true)
    }
}
