//! Commands that measure and report.

mod bench;
mod report;

use lccp::Registry;
use lccp_harness::bench::{WORKER_ARGUMENT, serve_if_worker};

use crate::{common::Outcome, files::Files};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Measure backends, oracles and outside programs on the same words and queries
    Bench(Box<bench::Args>),
    /// Show the results of `bench` again, as a page with plots, or compare two runs
    Report(report::Args),
    #[command(name = WORKER_ARGUMENT, hide = true)]
    Worker { subject: String },
}

impl Command {
    pub fn run(self, files: &mut Files) -> anyhow::Result<Outcome> {
        match self {
            Self::Bench(args) => args.run(files),
            Self::Report(args) => args.run(files),
            Self::Worker { .. } => {
                serve_if_worker(&Registry::builtin());
                Ok(Outcome::Done)
            }
        }
    }
}
