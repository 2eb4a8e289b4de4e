//! Text encodings: a byte order mark, and the UTF-16 that spreadsheets and PowerShell write.

use std::io::{self, BufReader, Read};

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::{
    Error, foreign,
    input::{BOM, Input},
};

/// `input` as UTF-8 with no byte order mark, or an error if it is in a known binary format.
pub(crate) fn to_utf8(mut input: Input) -> Result<Input, Error> {
    foreign::refuse_binary(&mut input)?;
    let encoding = Encoding::for_bom(input.peek(2)?).map(|(encoding, _)| encoding);
    if encoding.is_some_and(|encoding| encoding != UTF_8) {
        let decode = |units| DecodeReaderBytesBuilder::new().encoding(encoding).build(units);
        // With the buffer, no read is so short that it ends within a character.
        input = input.through(|units| BufReader::new(Strict(decode(units))));
    }
    input.skip(BOM)?;
    Ok(input)
}

/// Refuses the replacement character, which the decoder writes for a unit that is invalid or cut off.
struct Strict<R>(R);

impl<R: Read> Read for Strict<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        match memchr::memmem::find(&buffer[..count], "\u{fffd}".as_bytes()) {
            Some(_) => Err(io::Error::other("this starts as UTF-16 but is not; save it as UTF-8")),
            None => Ok(count),
        }
    }
}
