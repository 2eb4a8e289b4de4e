//! The fast path, for lines as programs write them, which are nearly all lines of a long list.
//!
//! A plain line has bare fields, one and the same separator between them, numbers without leading
//! zeros, and ends in LF or CRLF. Any other line is left to [`table`](crate::table), which reads
//! plain ones alike.

/// The plain line at the start of some text.
pub(super) struct PlainLine<'a> {
    /// The record names, if the line has them.
    pub(super) names: Option<[&'a [u8]; 2]>,
    pub(super) positions: [u64; 2],
    /// The line without its end.
    pub(super) content: &'a [u8],
    pub(super) separator: u8,
    /// The text after the line.
    pub(super) rest: &'a [u8],
}

impl<'a> PlainLine<'a> {
    #[inline]
    pub(super) fn parse(text: &'a [u8]) -> Option<Self> {
        Self::unnamed(text).or_else(|| Self::named(text))
    }

    #[inline]
    fn unnamed(text: &'a [u8]) -> Option<Self> {
        let (i, rest) = number(text)?;
        let (&separator, rest) = rest.split_first()?;
        let (j, rest) = number(rest)?;
        Self::ending(text, rest, separator, None, [i, j])
    }

    #[inline]
    fn named(text: &'a [u8]) -> Option<Self> {
        let (a, rest) = name(text)?;
        let (&separator, rest) = rest.split_first()?;
        let (i, rest) = number(rest)?;
        let (b, rest) = name(rest.strip_prefix(&[separator])?)?;
        let (j, rest) = number(rest.strip_prefix(&[separator])?)?;
        Self::ending(text, rest, separator, Some([a, b]), [i, j])
    }

    #[inline]
    fn ending(
        text: &'a [u8],
        rest: &'a [u8],
        separator: u8,
        names: Option<[&'a [u8]; 2]>,
        positions: [u64; 2],
    ) -> Option<Self> {
        let content = &text[..text.len() - rest.len()];
        let rest = rest.strip_prefix(b"\n").or_else(|| rest.strip_prefix(b"\r\n"))?;
        matches!(separator, b'\t' | b';' | b',' | b' ').then_some(Self {
            names,
            positions,
            content,
            separator,
            rest,
        })
    }
}

#[inline]
fn name(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let end = text.iter().position(|&byte| byte <= b'"' || byte == b',' || byte == b';')?;
    (end > 0 && text[0] != b'#').then(|| text.split_at(end))
}

/// A number of up to 15 digits, all read at once: a loop would mispredict where each one ends.
#[inline]
fn number(text: &[u8]) -> Option<(u64, &[u8])> {
    const EACH: u128 = u128::MAX / 0xff;
    let values = u128::from_le_bytes(*text.first_chunk()?) ^ (EACH * 0x30);
    // A carry can only spoil the bytes after one that is no digit.
    let over_nine = (values.wrapping_add(EACH * (0x80 - 10)) | values) & (EACH * 0x80);
    let len = over_nine.trailing_zeros() as usize / 8;
    if !(1..16).contains(&len) || text[0] == b'0' && len > 1 {
        return None;
    }
    let digits = values << (8 * (16 - len));
    let value = eight_digits(digits as u64) * 100_000_000 + eight_digits((digits >> 64) as u64);
    Some((value, &text[len..]))
}

/// The number whose digits are these bytes, the lowest byte first.
#[inline]
fn eight_digits(ones: u64) -> u64 {
    let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000) + (fours >> 32)) & 0xffff_ffff
}

#[cfg(test)]
mod tests {
    use super::number;

    #[test]
    fn numbers_of_every_length_end_at_any_other_byte() {
        for digits in ["987654321012345", "999999999999999", "100000000000000"] {
            for len in 1..=digits.len() {
                for after in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
                    let text = [&digits.as_bytes()[..len], &[after], &[b'9'; 16]].concat();
                    assert_eq!(number(&text), Some((digits[..len].parse().unwrap(), &text[len..])));
                }
            }
        }
        assert_eq!(number(b"1234567890123456 "), None);
    }
}
