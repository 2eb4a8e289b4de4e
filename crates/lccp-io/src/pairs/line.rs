//! The syntax of one line of a pair list.

use crate::{
    Error,
    error::quoted,
    plain::{is_comment, number},
    table::{split_where, unquote},
};

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

#[inline]
pub(super) fn is_separator(byte: u8) -> bool {
    is_blank(byte) || matches!(byte, b',' | b';')
}

/// The line less its comment, and the empty fields that pad its end.
pub(super) fn content(mut line: &[u8]) -> &[u8] {
    // Within a name, as in many of Illumina's, `#` is an ordinary character.
    let starts_comment = |&at: &usize| {
        let before = line[..at].strip_suffix(b"\"").unwrap_or(&line[..at]);
        before.last().is_none_or(|&byte| is_separator(byte)) && is_comment(&line[at..])
    };
    if let Some(at) = memchr::memchr_iter(b'#', line).find(starts_comment) {
        line = line[..at].strip_suffix(b"\"").unwrap_or(&line[..at]);
    }
    loop {
        line = match line {
            [rest @ .., last] if is_separator(*last) || last.is_ascii_whitespace() => rest,
            [rest @ .., b'"', b'"'] if rest.last().is_none_or(|&byte| is_separator(byte)) => rest,
            _ => return line,
        }
    }
}

/// The fields of a line's [`content`], each still in its quotes.
///
/// Names may hold commas and semicolons, but the last field is a number. So whatever stands before
/// that is the line's separator.
pub(super) fn split<'a>(content: &'a [u8], fields: &mut Vec<&'a [u8]>) {
    let content = content.trim_ascii_start();
    let unquoted =
        content.strip_suffix(b"\"").and_then(|rest| Some(&rest[..memchr::memrchr(b'"', rest)?]));
    let mut gap = (unquoted.unwrap_or(content).iter().rev())
        .skip_while(|&&byte| !is_separator(byte))
        .skip_while(|&&byte| is_blank(byte));
    match gap.next() {
        Some(&mark @ (b',' | b';')) => split_where(content, fields, |byte| byte == mark, false),
        _ => split_where(content, fields, is_blank, false),
    }
}

/// Whether a field starts like a number, which a title does not.
pub(super) fn is_numeric(field: &[u8]) -> bool {
    unquote(field).iter().find(|byte| !b"+-.".contains(byte)).is_some_and(u8::is_ascii_digit)
}

/// The value of a position field.
#[inline]
pub(super) fn position(field: &[u8]) -> Result<u64, Error> {
    number(field).map_or_else(|| formatted_position(field), Ok)
}

#[cold]
fn formatted_position(field: &[u8]) -> Result<u64, Error> {
    let text = unquote(field);
    number(&text).or_else(|| whole_float(str::from_utf8(&text).ok()?)).ok_or_else(|| {
        let is_long = !text.is_empty() && text.iter().all(u8::is_ascii_digit);
        let advice =
            if is_long { "it is too large" } else { "write a whole number, in digits alone" };
        Error::invalid(format!("{} is not a position; {advice}", quoted(&text)))
    })
}

/// A whole number as pandas (`3.0`), NumPy (`1.2000e+03`) or R (`1e+05`) writes it. Not `3.000`,
/// which may be three thousand, nor `1.2E+07`, which a spreadsheet has rounded.
fn whole_float(text: &str) -> Option<u64> {
    let Some((mantissa, exponent)) = text.split_once("e+").or(text.split_once("E+")) else {
        return number(text.strip_suffix(".0").or(text.strip_suffix(".00"))?.as_bytes());
    };
    let exponent = u8::try_from(number(exponent.as_bytes())?).ok()?;
    let (units, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if fraction.is_empty() && text.contains('e') {
        return number(units.as_bytes())?.checked_mul(10u64.checked_pow(exponent.into())?);
    }
    let (shifted, rest) = fraction.split_at_checked(exponent.into())?;
    number([units, shifted].concat().as_bytes()).filter(|_| rest.bytes().all(|digit| digit == b'0'))
}
