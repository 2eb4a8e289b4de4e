//! Running other programs under limits, and asking them over the protocol.
//!
//! [`Program::run`] runs any command and says how it ended. [`Program::solve`] also reads its
//! answers. Neither leaves a process behind, even when this one is interrupted.
//!
//! ```
//! use std::time::Duration;
//!
//! use lccp_check::Case;
//! use lccp_harness::external::{Input, Limits, Program};
//!
//! let case = Case::new(vec![Some(1), None], vec![(0, 1)])?;
//! let limits = Limits::new(Duration::from_secs(60));
//! let reply = Program::parse("echo 1")?.solve(&mut Input::from_cases(&[case])?, &[1], &limits)?;
//! assert_eq!((reply.answers(), reply.failure()), (&[1][..], None));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod limits;
mod process;
mod process_tree;
mod program;
mod reply;
mod run;
mod subject;
mod system;

pub use limits::Limits;
pub use program::{Input, Program};
pub use reply::{Failure, Reply};
pub use run::{Ending, Run};
