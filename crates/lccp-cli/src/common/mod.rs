//! What the commands share.

mod backend;
mod limits;
mod print;
mod progress;
mod subjects;
mod word;

use std::{io, process::ExitCode};

pub use backend::{BackendArgs, EngineArgs, ResourceArgs};
pub use limits::{WordLimitArgs, seconds};
pub use print::{note, record_label, stdout, warn};
pub use progress::Progress;
pub use subjects::SubjectArgs;
pub use word::{ReadArgs, WordArgs, open};

/// How a command ended, if not in an error.
pub enum Outcome {
    Done,
    Disagreement,
}

/// Prints the error, if any, and gives the exit status. A closed pipe ends the program quietly.
pub fn exit_code(result: anyhow::Result<Outcome>) -> ExitCode {
    match result {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::Disagreement) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            note(format_args!("{error:#}"));
            ExitCode::from(2)
        }
    }
}

/// Whether the reader of an output has left.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
