//! What the results say when a subject has failed.

use lccp::ByteSize;

use crate::{
    error::Error,
    external::{Ending, Failure, Limits, Reply, Run},
    results::{Row, Status},
};

/// An error unless a program has printed a whole output for each case.
pub(super) fn expect_output(reply: &Reply, limits: &Limits) -> Result<(), Status> {
    match reply.failure() {
        None if reply.declined().is_empty() => Ok(()),
        None => Err(declined()),
        Some(Failure::Ended(_)) => Err(of_run(reply.run(), limits)),
        Some(fault) => Err(Status::Wrong { detail: fault.to_string() }),
    }
}

/// The status after a run that did not come to a proper end.
pub(super) fn of_run(run: &Run, limits: &Limits) -> Status {
    let ending = match run.ending() {
        Ending::TimedOut => return Status::TimedOut { seconds: limits.time.as_secs_f64() },
        Ending::OutOfMemory => {
            let detail = format!("the process may use {}", ByteSize(limits.memory));
            return Status::OutOfMemory { detail };
        }
        Ending::EndlessOutput => return Status::Wrong { detail: run.ending().to_string() },
        ending => ending.to_string().replace("crashed with ", ""),
    };
    let detail = run.last_message().map_or(ending.clone(), |line| format!("{ending}: {line}"));
    Status::Crashed { detail }
}

/// A builder's error, as a result.
pub(super) fn of_build(error: lccp::Error) -> Status {
    match error {
        lccp::Error::OverBudget { needed, .. } => Status::OverBudget { needed_bytes: needed },
        lccp::Error::OutOfMemory { .. } => Status::OutOfMemory { detail: error.to_string() },
        lccp::Error::TooLong { limit, .. } => {
            Status::Unsupported { detail: format!("holds at most {limit} symbols") }
        }
        _ => Status::Unsupported { detail: error.to_string() },
    }
}

/// The status of a subject that has answered a case of the workload with `skip`.
pub(super) fn declined() -> Status {
    Status::Unsupported { detail: lccp_plugin::Error::Declined.to_string() }
}

/// The error that ends a run when the plug-in of a row refuses its options.
pub(super) fn bad_options(row: &Row, why: &str) -> Error {
    Error::Invalid(format!("plug-in {}: {why}", row.spec.as_ref().unwrap_or(&row.name)))
}
