//! The plain-text protocol between `lccp` and external programs.
//!
//! The input is the number of cases and then, for each, `n q`, the `n` symbols (`-1` is a hole) and
//! `q` pairs. The output is the answers, and after those of a case an optional [`Timing`] line.
//! Other problems than `lccp` have their own [layouts](crate::problems::Layout).
//!
//! ```
//! use lccp_check::{Case, protocol};
//!
//! let case = Case::new(vec![Some(5), None, Some(6)], vec![(0, 1)])?;
//! let mut text = Vec::new();
//! protocol::write_cases(&mut text, &[case.clone()])?;
//! assert_eq!(text, b"1\n3 1\n5 -1 6\n0 1\n");
//!
//! let mut reader = protocol::Reader::new(&text[..]);
//! assert_eq!(reader.next_case()?, Some(case));
//! assert_eq!(reader.next_case()?, None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod reader;
mod timing;
mod tokens;
mod writer;

pub use reader::Reader;
pub use timing::{Phase, Timing};
pub use writer::{
    write_case, write_cases, write_input, write_more_cases, write_output, write_saved,
};

/// In a saved file, this word and the name of the problem follow the last case.
const PROBLEM_MARK: &str = "lccp-problem";

/// A program prints this word in place of the whole output of a case that it declines.
pub const SKIP: &str = "skip";

/// The name of the problem that a saved input declares at its end.
///
/// ```
/// assert_eq!(lccp_check::protocol::declared_problem(b"1 1 7 lccp-problem runs\n"), Some("runs"));
/// ```
pub fn declared_problem(input: &[u8]) -> Option<&str> {
    let mut words = input.rsplit(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let name = words.next()?;
    str::from_utf8(name).ok().filter(|_| words.next() == Some(PROBLEM_MARK.as_bytes()))
}
