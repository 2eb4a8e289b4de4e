//! Reading the saved cases that `--replay` names.

use std::{
    fs,
    io::{Cursor, Read},
    path::{Path, PathBuf},
};

use anyhow::{Context, anyhow, bail, ensure};
use lccp::Budget;
use lccp_check::{SavedInput, problems::Problem, protocol};

use crate::{
    common::{catalog, open},
    files::Files,
};

/// A file names its problem at its end. A file of over so many bytes is read as a stream, so it needs
/// `--problem`.
const MOST_BYTES_AHEAD: u64 = 64 << 20;

/// A file of protocol input, of which the start has been read.
pub struct SavedFile {
    name: String,
    is_stdin: bool,
    start: Vec<u8>,
    rest: Option<Box<dyn Read>>,
}

/// Opens each file, and the files in each folder.
pub fn open_all(paths: &[PathBuf], files: &mut Files) -> anyhow::Result<Vec<SavedFile>> {
    let mut all = Vec::new();
    for path in paths {
        if !path.is_dir() {
            all.push(SavedFile::open(path)?);
            continue;
        }
        let within = files_in(path).with_context(|| format!("cannot read {}", path.display()))?;
        ensure!(!within.is_empty(), "the folder {} holds no case", path.display());
        for file in within {
            files.input(&file)?;
            all.push(SavedFile::open(&file)?);
        }
    }
    Ok(all)
}

/// The files in a folder and below it, in the order of their names, without hidden files and READMEs.
fn files_in(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        match entry.file_type()?.is_dir() {
            _ if name.starts_with('.') || name.starts_with("readme") => {}
            true => paths.extend(files_in(&entry.path())?),
            false => paths.push(entry.path()),
        }
    }
    paths.sort();
    Ok(paths)
}

/// The first problem that one of the files declares.
pub fn declared_problem(files: &[SavedFile]) -> anyhow::Result<Option<&'static dyn Problem>> {
    let declared = files.iter().find_map(|file| {
        let name = protocol::declared_problem(&file.start).filter(|_| file.rest.is_none())?;
        Some(catalog().problem(name).with_context(|| file.name.clone()))
    });
    declared.transpose()
}

pub fn read_all(
    files: Vec<SavedFile>,
    problem: &'static dyn Problem,
) -> anyhow::Result<Vec<SavedInput>> {
    let mut bytes = 0;
    files.into_iter().map(|file| file.read(problem, &mut bytes)).collect()
}

impl SavedFile {
    fn open(path: &Path) -> anyhow::Result<Self> {
        let source = open(path)?;
        let name = source.name().to_owned();
        let mut text = source.into_text()?;
        let mut start = Vec::new();
        let read = text.by_ref().take(MOST_BYTES_AHEAD).read_to_end(&mut start);
        let has_more =
            read.with_context(|| format!("cannot read {name}"))? as u64 == MOST_BYTES_AHEAD;
        let rest = has_more.then(|| Box::new(text) as Box<dyn Read>);
        Ok(Self { name, is_stdin: path == Path::new("-"), start, rest })
    }

    /// `bytes` counts the memory of the cases of all files.
    fn read(self, problem: &'static dyn Problem, bytes: &mut usize) -> anyhow::Result<SavedInput> {
        let Self { name, is_stdin, start, rest } = self;
        let text = Cursor::new(start).chain(rest.unwrap_or_else(|| Box::new(std::io::empty())));
        let mut reader = protocol::Reader::new(text).with_problem(problem);
        let mut cases = Vec::new();
        while let Some(case) =
            reader.next_case().map_err(|error| anyhow!("{name}, {}", reader.explain(error)))?
        {
            // The judge keeps each case with its answers and its word, and copies it for programs.
            *bytes += 1024
                + 2 * (size_of_val(case.symbols()) + size_of_val(case.second()))
                + 4 * size_of_val(case.queries());
            Budget::default()
                .admit(*bytes as u64)
                .with_context(|| format!("{name} is too large"))?;
            cases.push(case);
        }
        if cases.is_empty() {
            bail!("{name} holds no case");
        }
        Ok(SavedInput { name: Some(name).filter(|_| !is_stdin), cases })
    }
}
