//! Text encodings: a byte order mark, and the UTF-16 that spreadsheets and PowerShell write.

use std::io::{self, BufRead, Cursor, Read};

use crate::{
    Error, foreign,
    input::{BOM, Input},
};

/// `input` as UTF-8 with no byte order mark, or an error if it is in a known binary format.
pub(crate) fn to_utf8(mut input: Input) -> Result<Input, Error> {
    foreign::refuse_binary(&mut input)?;
    if input.starts_with(b"\xff\xfe")? {
        input = input.through(|units| Utf16::new(units, u16::from_le_bytes));
    } else if input.starts_with(b"\xfe\xff")? {
        input = input.through(|units| Utf16::new(units, u16::from_be_bytes));
    }
    input.skip(BOM)?;
    Ok(input)
}

struct Utf16 {
    input: Input,
    unit: fn([u8; 2]) -> u16,
    decoded: Cursor<String>,
}

impl Utf16 {
    fn new(input: Input, unit: fn([u8; 2]) -> u16) -> Self {
        Self { input, unit, decoded: Cursor::default() }
    }

    fn decode_more(&mut self) -> io::Result<()> {
        let bytes = self.input.peek(4).map_err(Error::into_cause)?;
        let mut units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(self.unit).collect();
        // The first half of a surrogate pair waits for the second.
        units.pop_if(|unit| (0xD800..0xDC00).contains(unit));
        match String::from_utf16(&units) {
            Ok(text) if text.is_empty() == bytes.is_empty() => self.decoded = Cursor::new(text),
            _ => {
                return Err(io::Error::other("this starts as UTF-16 but is not; save it as UTF-8"));
            }
        }
        self.input.consume(2 * units.len());
        Ok(())
    }
}

impl Read for Utf16 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.fill_buf()?.is_empty() {
            self.decode_more()?;
        }
        self.decoded.read(buffer)
    }
}
