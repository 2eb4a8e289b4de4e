//! The parsers. Any bytes must be read or refused, alike however they arrive; a file written from
//! known content, in any style that is allowed, must give that content back.

#[path = "../../../crates/lccp/tests/io/compress.rs"]
mod compress;
mod pairs;
mod patterns;
mod protocol;
mod words;

use std::io::{self, Cursor, Read};

use arbitrary::Arbitrary;
use lccp::io::Source;

use self::compress::COMPRESSIONS;
use crate::pick;

/// One input of the `parsers` target.
#[derive(Arbitrary, Debug)]
pub enum Input<'a> {
    AnyWord(Delivery, words::Options<'a>, &'a [u8]),
    WrittenRecords(Delivery, words::Records),
    AnyPairs(Delivery, bool, &'a [u8]),
    WrittenPairs(Delivery, pairs::List),
    AnyProtocol(Delivery, &'a [u8]),
    WrittenTable(Delivery, pairs::Table),
    AnyPatterns(Delivery, u8, &'a [u8]),
    WrittenPatterns(Delivery, patterns::List),
    /// A compression, and changes to a file that it has made.
    Damaged(u8, Vec<(u8, u8)>),
}

impl Input<'_> {
    /// Panics on a finding.
    pub fn check(&self) {
        match self {
            Self::AnyWord(delivery, options, bytes) => words::check_any(delivery, options, bytes),
            Self::WrittenRecords(delivery, records) => records.check(delivery),
            Self::AnyPairs(delivery, one_based, bytes) => {
                pairs::check_any(delivery, *one_based, bytes)
            }
            Self::WrittenPairs(delivery, list) => list.check(delivery),
            Self::AnyProtocol(delivery, bytes) => protocol::check(delivery, bytes),
            Self::WrittenTable(delivery, table) => table.check(delivery),
            Self::AnyPatterns(delivery, word, bytes) => patterns::check_any(delivery, *word, bytes),
            Self::WrittenPatterns(delivery, list) => list.check(delivery),
            Self::Damaged(kind, changes) => words::check_damaged(*kind, changes),
        }
    }
}

/// How the bytes reach the parser.
#[derive(Arbitrary, Debug)]
pub struct Delivery {
    piece: u8,
    /// Compression and threads are slow, so few values ask for them.
    luxury: u8,
    first_member: u8,
}

impl Delivery {
    fn source(&self, name: &str, bytes: &[u8]) -> Source {
        self.source_if(true, name, bytes)
    }

    fn source_if(&self, may_compress: bool, name: &str, bytes: &[u8]) -> Source {
        let (first, second) = bytes.split_at(bytes.len().min(self.first_member.into()));
        let stored = match COMPRESSIONS.get(usize::from(self.luxury).wrapping_sub(3)) {
            Some((.., compress)) if may_compress && !may_be_compressed(bytes) => {
                [first, second].map(compress).concat()
            }
            _ => bytes.into(),
        };
        Source::new(name, self.pieces(stored))
    }

    fn pieces(&self, bytes: Vec<u8>) -> Pieces {
        Pieces(Cursor::new(bytes), usize::from(self.piece) + 1)
    }

    fn threads(&self) -> usize {
        if self.luxury == 2 { 3 } else { 1 }
    }
}

/// Whether `bytes` start as a compressed file does, or as one that is cut off.
fn may_be_compressed(bytes: &[u8]) -> bool {
    matches!(bytes, [] | [0x1f | 0xfd | 0x28, ..] | [b'B'] | [b'B', b'Z', ..] | [_, 0x2a, 0x4d, ..])
}

struct Pieces(Cursor<Vec<u8>>, usize);

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = buffer.len().min(self.1);
        self.0.read(&mut buffer[..count])
    }
}

/// How an editor saves a text.
#[derive(Arbitrary, Debug)]
struct Saving {
    line_end: u8,
    encoding: u8,
    has_final_line_end: bool,
}

impl Saving {
    fn save(&self, lines: &[String]) -> Vec<u8> {
        let line_end = pick(&["\n", "\r\n", "\r", " \n", "\t\r\n", "\n\n"], self.line_end);
        let text = lines.join(line_end) + if self.has_final_line_end { line_end } else { "" };
        let marked = format!("\u{feff}{text}");
        match self.encoding % 8 {
            1 => marked.into(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.into(),
        }
    }
}
