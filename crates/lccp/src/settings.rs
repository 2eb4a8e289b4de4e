//! The `NAME[:key=value,…]` syntax.

use std::{fmt::Display, str::FromStr};

use lccp_core::Error;

/// The `key=value` options that follow a backend's or an oracle's name.
///
/// A factory takes those it knows. The [`Registry`](crate::Registry) refuses any that are left.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pairs: Vec<(String, String)>,
    asked: Vec<String>,
}

impl Settings {
    /// Splits `NAME[:key=value,…]` into the name and the options.
    pub(crate) fn parse(spec: &str) -> Result<(&str, Self), Error> {
        let mut settings = Self::default();
        let Some((name, options)) = spec.split_once(':') else {
            return Ok((spec.trim(), settings));
        };
        for option in options.split(',') {
            let Some((key, value)) = option.split_once('=') else {
                return Err(Error::Invalid(format!(
                    "in {spec:?}, {option:?} is not of the form key=value"
                )));
            };
            let key = key.trim();
            if settings.pairs.iter().any(|(earlier, _)| earlier == key) {
                return Err(Error::Invalid(format!("in {spec:?}, {key:?} is given twice")));
            }
            settings.pairs.push((key.into(), value.trim().into()));
        }
        Ok((name.trim(), settings))
    }

    /// Removes the option `key` and reads its value, if it was given.
    pub fn take<T: FromStr<Err: Display>>(&mut self, key: &str) -> Result<Option<T>, Error> {
        self.asked.push(key.into());
        let Some(at) = self.pairs.iter().position(|(given, _)| given == key) else {
            return Ok(None);
        };
        let (_, value) = self.pairs.remove(at);
        let bad = |cause| Error::Invalid(format!("bad value {value:?} for option {key}: {cause}"));
        value.parse().map(Some).map_err(bad)
    }

    /// An error if any option was not taken.
    pub(crate) fn finish(self, spec: &str) -> Result<(), Error> {
        let Some((key, _)) = self.pairs.first() else {
            return Ok(());
        };
        let known = if self.asked.is_empty() { "none".into() } else { self.asked.join(", ") };
        Err(Error::Invalid(format!("unknown option {key:?} in {spec:?}; it takes: {known}")))
    }
}
