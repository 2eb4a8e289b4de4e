//! How a run ended, and what it took.

use std::{fmt, time::Duration};

use lccp::text::printable;

use super::sanitizers::find_report;

/// Why a process is no longer running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It exited with status 0.
    Finished,
    /// It exited with this other status.
    Status(i32),
    /// This signal, which the harness did not send, ended it.
    Signal(i32),
    /// It was stopped at the time limit.
    TimedOut,
    /// It was stopped at the memory limit, or failed and said that an allocation was refused.
    OutOfMemory,
    /// It was stopped at the limit on its output.
    EndlessOutput,
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Finished => write!(f, "finished"),
            Self::Status(status) => write!(f, "crashed with exit status {status}"),
            Self::Signal(signal) => {
                let name = signal_name(signal).map(|name| format!(" ({name})"));
                write!(f, "crashed with signal {signal}{}", name.unwrap_or_default())
            }
            Self::TimedOut => write!(f, "timed out"),
            Self::OutOfMemory => write!(f, "ran out of memory"),
            Self::EndlessOutput => write!(f, "printed without end"),
        }
    }
}

#[cfg(unix)]
fn signal_name(signal: i32) -> Option<&'static str> {
    use rustix::process::Signal;
    Some(match Signal::from_named_raw(signal)? {
        Signal::SEGV => "segmentation fault",
        Signal::ABORT => "abort",
        Signal::FPE => "arithmetic fault",
        Signal::BUS => "bus error",
        Signal::ILL => "illegal instruction",
        Signal::KILL => "killed",
        _ => return None,
    })
}

#[cfg(not(unix))]
fn signal_name(_: i32) -> Option<&'static str> {
    None
}

/// One run of a program.
#[derive(Clone, Debug)]
pub struct Run {
    pub(super) ending: Ending,
    pub(super) wall_time: Duration,
    pub(super) cpu_time: Duration,
    pub(super) peak_bytes: Option<u64>,
    pub(super) stderr_tail: String,
    /// The summary and the first lines of a sanitizer's report.
    pub(super) sanitizer_report: Option<(String, String)>,
}

impl Run {
    /// How it ended.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// The time from its start to its end.
    pub fn wall_time(&self) -> Duration {
        self.wall_time
    }

    /// The peak resident memory (`VmHWM`) of its largest process, if that could be read.
    ///
    /// The figure is exact when it is over the resident size of the calling process. A lesser one
    /// is as of the program's last output or a few milliseconds before its end.
    pub fn peak_bytes(&self) -> Option<u64> {
        self.peak_bytes
    }

    /// The last line of its standard error that says anything.
    pub(crate) fn last_message(&self) -> Option<&str> {
        let mut lines = self.stderr_tail.lines().rev();
        lines.find(|line| !line.trim().is_empty() && !line.starts_with("note:"))
    }

    /// The last lines of its standard error, with control characters escaped.
    pub fn stderr_tail(&self) -> &str {
        &self.stderr_tail
    }
}

/// The end of a stream of any length.
#[derive(Default)]
pub(super) struct Tail(Vec<u8>);

impl Tail {
    const BYTES: usize = 16 << 10;
    const LINES: usize = 10;
    const COLUMNS: usize = 200;

    pub fn push(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
        self.0.drain(..self.0.len().saturating_sub(Self::BYTES));
    }

    /// Whether the text has what a common runtime prints when an allocation is refused.
    pub fn tells_of_refused_memory(&self) -> bool {
        const SIGNS: [&str; 8] = [
            "bad_alloc",
            "memoryerror",
            "outofmemory",
            "out of memory",
            "out-of-memory",
            "memory allocation of",
            "cannot allocate memory",
            "allocation failed",
        ];
        let text = String::from_utf8_lossy(&self.0).to_lowercase();
        SIGNS.iter().any(|sign| text.contains(sign))
    }

    pub fn last_lines(&self) -> String {
        let text = String::from_utf8_lossy(&self.0);
        let lines: Vec<&str> = text.trim_end().lines().collect();
        Self::show(&lines[lines.len().saturating_sub(Self::LINES)..])
    }

    pub fn sanitizer_report(&self) -> Option<(String, String)> {
        let text = String::from_utf8_lossy(&self.0);
        let lines = Vec::from_iter(text.lines());
        find_report(&lines)
            .map(|(start, summary)| (Self::show(&[summary]), Self::show(&lines[start..])))
    }

    fn show(lines: &[&str]) -> String {
        let show = |line: &&str| {
            let start = String::from_iter(line.chars().take(Self::COLUMNS));
            printable(&start.replace('\t', "    ")).into_owned()
        };
        Vec::from_iter(lines.iter().take(Self::LINES).map(show)).join("\n")
    }
}
