//! Splitting protocol input at white space, with a count of lines.

use std::io::{ErrorKind, Read};

use lccp_core::Error;

/// No number is longer. The text of a longer token is cut here.
const LONGEST_TOKEN: usize = 40;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Token {
    Number(u64),
    Hole,
    Other(Box<str>),
    End,
}

pub(super) struct Tokens<'a> {
    input: Box<dyn Read + 'a>,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    /// The line at `start`.
    line: u64,
    /// The line of the last token, which is where a fault is reported.
    token_line: u64,
}

impl<'a> Tokens<'a> {
    pub fn new(input: Box<dyn Read + 'a>) -> Self {
        Self { input, buffer: vec![0; 1 << 16].into(), start: 0, end: 0, line: 1, token_line: 1 }
    }

    pub fn error(&self, cause: impl ToString) -> Error {
        Error::Invalid(format!("line {}: {}", self.token_line, cause.to_string()))
    }

    pub fn skip_byte_order_mark(&mut self) -> Result<(), Error> {
        while self.end < BYTE_ORDER_MARK.len() && self.refill()? {}
        if self.buffer[..self.end].starts_with(BYTE_ORDER_MARK) {
            self.start = BYTE_ORDER_MARK.len();
        }
        Ok(())
    }

    #[inline]
    pub fn next(&mut self) -> Result<Token, Error> {
        // The usual case: one separator, then a few digits that end within the buffer.
        if let [gap @ (b' ' | b'\n'), rest @ ..] = &self.buffer[self.start..self.end] {
            let (mut value, mut digits) = (0u64, 0);
            while let (0..19, Some(digit @ b'0'..=b'9')) = (digits, rest.get(digits)) {
                (value, digits) = (value * 10 + u64::from(digit - b'0'), digits + 1);
            }
            if digits > 0 && rest.get(digits).is_some_and(u8::is_ascii_whitespace) {
                self.line += u64::from(*gap == b'\n');
                self.token_line = self.line;
                self.start += 1 + digits;
                return Ok(Token::Number(value));
            }
        }
        self.next_in_general()
    }

    fn next_in_general(&mut self) -> Result<Token, Error> {
        while let Some(gap) = self.peek()?.filter(u8::is_ascii_whitespace) {
            self.line += u64::from(gap == b'\n');
            self.start += 1;
        }
        let (mut text, mut len) = ([0; LONGEST_TOKEN], 0);
        while let (0..LONGEST_TOKEN, Some(byte)) = (len, self.peek()?) {
            if byte.is_ascii_whitespace() {
                break;
            }
            (text[len], len) = (byte, len + 1);
            self.start += 1;
        }
        if len == 0 {
            return Ok(Token::End);
        }
        self.token_line = self.line;
        let digit = |value: u64, byte: &u8| {
            value.checked_mul(10)?.checked_add(char::from(*byte).to_digit(10)?.into())
        };
        Ok(match (&text[..len], text[..len].iter().try_fold(0, digit)) {
            (b"-1", _) => Token::Hole,
            (_, Some(value)) if len < LONGEST_TOKEN => Token::Number(value),
            (text, _) => Token::Other(String::from_utf8_lossy(text).into()),
        })
    }

    fn peek(&mut self) -> Result<Option<u8>, Error> {
        if self.start == self.end {
            (self.start, self.end) = (0, 0);
            if !self.refill()? {
                return Ok(None);
            }
        }
        Ok(Some(self.buffer[self.start]))
    }

    /// Appends to the buffer, and says whether there was more.
    fn refill(&mut self) -> Result<bool, Error> {
        loop {
            match self.input.read(&mut self.buffer[self.end..]) {
                Ok(count) => {
                    self.end += count;
                    return Ok(count > 0);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(self.error(error)),
            }
        }
    }
}
