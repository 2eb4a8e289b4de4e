//! The tests of `lccp-check`, as one binary.

mod calls;
mod faulty;
mod history;
mod judge;
mod long_answers;
mod planted;
mod problems;
mod protocol;
mod subjects;
mod verdicts;
mod words;
