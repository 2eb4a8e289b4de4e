//! The files under `/proc`.

/// The text of one; empty where there is none.
pub(crate) fn read(path: impl std::fmt::Display) -> String {
    std::fs::read_to_string(format!("/proc/{path}")).unwrap_or_default()
}

/// The value of the first line `label: value`.
pub(crate) fn field<'a>(text: &'a str, label: &str) -> Option<&'a str> {
    text.lines().find_map(|line| Some(line.strip_prefix(label)?.split_once(':')?.1.trim()))
}

/// A size that is given in kB.
pub(crate) fn bytes(text: &str, label: &str) -> Option<u64> {
    Some(field(text, label)?.strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
}
