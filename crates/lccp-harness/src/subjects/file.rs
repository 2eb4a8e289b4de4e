//! Subjects as TOML.

use std::path::Path;

use lccp::Registry;
use lccp_check::WordLimits;
use serde::Deserialize;

use super::{entry::Entry, plugin};
use crate::{error::Error, toml_file};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: Option<u32>,
    #[serde(default)]
    subject: Vec<Definition>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Definition {
    label: Option<String>,
    plugin: Option<String>,
    external: Option<String>,
    backend: Option<String>,
    oracle: Option<String>,
    min_letter: Option<u32>,
    max_letter: Option<u32>,
    min_length: Option<usize>,
    max_length: Option<usize>,
    max_holes: Option<usize>,
    max_blocks: Option<usize>,
    #[serde(default)]
    no_holes: bool,
    space: Option<String>,
    build_time: Option<String>,
    query_time: Option<String>,
}

/// The subjects of a TOML text, whose paths count from `folder`.
pub(super) fn parse(registry: &Registry, text: &str, folder: &Path) -> Result<Vec<Entry>, Error> {
    let file: File = toml_file::parse(text, "subjects")?;
    if file.subject.is_empty() {
        return Err(Error::Invalid("it has no [[subject]] table".into()));
    }
    let entry = |(definition, number): (Definition, usize)| {
        let entry = definition.entry(registry, folder);
        entry.map_err(|cause| Error::Invalid(format!("subject {number}: {cause}")))
    };
    file.subject.into_iter().zip(1..).map(entry).collect()
}

impl Definition {
    fn entry(self, registry: &Registry, folder: &Path) -> Result<Entry, Error> {
        let invalid = |text: &str| Err(Error::Invalid(text.into()));
        let mut entry = match [&self.plugin, &self.external, &self.backend, &self.oracle] {
            [Some(spec), None, None, None] => plugin::entry(spec, folder)?,
            [None, Some(command), None, None] => Entry::program(command, folder)?,
            [None, None, Some(spec), None] => Entry::backend(registry, spec)?,
            [None, None, None, Some(spec)] => Entry::oracle(registry, spec)?,
            _ => return invalid("it needs just one of plugin, external, backend and oracle"),
        };
        if self.label.as_ref().is_some_and(|label| label.trim().is_empty()) {
            return invalid("the label is empty");
        }
        let mut limits = WordLimits::NONE;
        limits.min_letter = self.min_letter.unwrap_or(limits.min_letter);
        limits.max_letter = self.max_letter.unwrap_or(limits.max_letter);
        limits.min_len = self.min_length.unwrap_or(limits.min_len);
        limits.max_len = self.max_length.unwrap_or(limits.max_len);
        limits.max_holes =
            if self.no_holes { 0 } else { self.max_holes.unwrap_or(limits.max_holes) };
        limits.max_blocks = self.max_blocks.unwrap_or(limits.max_blocks);
        (entry.limits, entry.label) = (entry.limits.and(limits)?, self.label);
        for (claim, given) in
            entry.claims.iter_mut().zip([self.space, self.build_time, self.query_time])
        {
            given.into_iter().for_each(|given| *claim = given);
        }
        Ok(entry)
    }
}
