//! What an existing file holds, so that an output does not replace an input by mistake.

use std::{fs, path::Path};

use crate::{Error, ErrorKind, Source, detect, encoding};

/// The bytes of a file that decide its kind.
const LOOK_AHEAD: usize = 16 << 10;

/// The kind of a file, as its start shows. Compressed files count by their content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A saved index.
    Index,
    /// FASTA, FASTQ, or a word of nucleotides or with holes.
    Sequence,
    /// The results of a benchmark.
    Results,
    /// Test cases, in the protocol for external programs.
    Cases,
    /// A pair list, a table of patterns, or a word of integers.
    Table,
    /// Workloads or subjects in TOML.
    Settings,
    /// A script, or the source of a plug-in.
    Program,
    /// Data that is no text, such as a plug-in or a word of bytes.
    Binary,
    /// A report in HTML, SVG, LaTeX or CSV.
    Report,
    /// Any other text.
    Text,
}

impl FileKind {
    /// The kind of the file at `path`. It is `None` if the file is missing, empty or not regular.
    pub fn of(path: &Path) -> Result<Option<Self>, Error> {
        if !fs::metadata(path).is_ok_and(|data| data.is_file() && data.len() > 0) {
            return Ok(None);
        }
        // A source takes the bare name `-` for standard input.
        let source = Source::open(Path::new(".").join(path))?;
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        let kind = match Self::of_source(source, &ending.to_string_lossy()) {
            Err(error) if error.kind() == ErrorKind::Invalid => Self::Binary,
            outcome => outcome?,
        };
        // A saved index that has lost its start can be saved again.
        let is_lost_index = ending == "lccp" && matches!(kind, Self::Binary | Self::Text);
        Ok(Some(if is_lost_index { Self::Index } else { kind }))
    }

    /// Returns an error unless an output of this kind may replace what is at `path`.
    ///
    /// It may replace a file of its own kind. An output of text may also replace a report, or a text
    /// of no known kind.
    pub fn check_replaces(self, path: &Path) -> Result<(), Error> {
        match Self::of(path)? {
            Some(Self::Report | Self::Text) if self != Self::Index => Ok(()),
            Some(old) if old != self => Err(Error::invalid(format!(
                "cannot write {}: it holds {}, which would be replaced by {}; write to another \
                 file, or remove it first",
                path.display(),
                old.description(),
                self.description()
            ))),
            _ => Ok(()),
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Index => "a saved index",
            Self::Sequence => "a sequence",
            Self::Results => "the results of a benchmark",
            Self::Cases => "test cases",
            Self::Table => "a table",
            Self::Settings => "settings",
            Self::Program => "a program",
            Self::Binary => "binary data",
            Self::Report => "a report",
            Self::Text => "a text",
        }
    }

    fn of_source(source: Source, ending: &str) -> Result<Self, Error> {
        let mut input = source.unpacked()?;
        if input.is_saved_index()? {
            return Ok(Self::Index);
        }
        let mut input = encoding::to_utf8(input)?;
        let start = input.peek(LOOK_AHEAD)?;
        let kind = Self::of_text(&String::from_utf8_lossy(&start[..start.len().min(LOOK_AHEAD)]));
        Ok(match (kind, ending) {
            (Self::Results | Self::Cases | Self::Report | Self::Binary, _) => kind,
            (_, "toml") => Self::Settings,
            (_, "c" | "cc" | "cpp" | "cxx" | "h" | "hpp" | "py" | "rs") => Self::Program,
            _ if detect::format(&mut input)?.is_sequence() => Self::Sequence,
            _ => kind,
        })
    }

    fn of_text(text: &str) -> Self {
        let lines = text.split(['\n', '\r']).map(str::trim);
        let lines = Vec::from_iter(lines.filter(|line| !line.is_empty() && !line.starts_with('#')));
        let first = lines.first().copied().unwrap_or_default();
        let is_number = |field: &str| field.parse::<i64>().is_ok();
        let is_row = |line: &&&str| {
            line.contains([',', ';', '\t']) || line.split(' ').skip(1).any(is_number)
        };
        let is_bases = first.len() >= 4 && first.chars().all(|c| "ACGTUNacgtun-".contains(c));
        if text.contains('\0') {
            Self::Binary
        } else if first.starts_with('{') && text.contains("\"lccp-bench\"") {
            Self::Results
        } else if first.starts_with(['<', '%', '\\']) || first.starts_with("workload,") {
            Self::Report
        } else if is_number(first) || first.starts_with("lccp-protocol") {
            Self::Cases
        } else if text.starts_with("#!") {
            Self::Program
        } else if is_bases || !first.contains(' ') && first.contains(['?', '◇', '⋄']) {
            Self::Sequence
        } else if 2 * lines.iter().filter(is_row).count() > lines.len() {
            Self::Table
        } else {
            Self::Text
        }
    }
}
