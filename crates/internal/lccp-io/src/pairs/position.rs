//! A position, as people and programs write it.

use crate::{Error, error::quoted, plain::number};

/// The value of a position field.
#[inline]
pub(super) fn position(field: &[u8]) -> Result<u64, Error> {
    number(field).map_or_else(|| formatted_position(field), Ok)
}

#[cold]
fn formatted_position(text: &[u8]) -> Result<u64, Error> {
    str::from_utf8(text).ok().and_then(whole_float).ok_or_else(|| {
        let is_long = !text.is_empty() && text.iter().all(u8::is_ascii_digit);
        let advice =
            if is_long { "it is too large" } else { "write a whole number, in digits alone" };
        Error::invalid(format!("{} is not a position; {advice}", quoted(text)))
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
