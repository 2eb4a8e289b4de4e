//! `lccp solve`.

use std::path::PathBuf;

use anyhow::anyhow;
use lccp_check::problems;
use lccp_harness::bench::Error;

use crate::common::{BackendArgs, ProblemArg, Progress, catalog, open, stdout};

#[derive(clap::Args)]
pub struct Solve {
    /// The cases; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Build each index in full, and print a timing line after each case. Queries run on one
    /// thread, and so does the build unless --threads is given
    #[arg(long)]
    time: bool,
    #[command(flatten)]
    problem: ProblemArg,
    #[command(flatten)]
    backend: BackendArgs,
}

impl Solve {
    pub fn run(self) -> anyhow::Result<()> {
        let backend = self.backend.threads_by_default(self.time.then_some(1));
        let problem = self.problem.problem.unwrap_or(problems::LCCP);
        let catalog = catalog();
        // Not every problem has an implementation with the name of the default backend.
        let names = catalog.implementations(problem.general());
        let is_listed = names.iter().any(|name| name == backend.spec());
        let is_default = backend.spec() == lccp::DEFAULT_BACKEND;
        let spec = if is_default && !is_listed { &names[0] } else { backend.spec() };
        // A wrong name is refused before any input is read.
        let mut subjects = catalog.subjects();
        subjects.set_problem(problem.general());
        subjects.add_backend(spec)?;

        let source = open(&self.file)?;
        let name = source.name().to_owned();
        let input = Progress::beside_output(&name, source.size()).follow(source).into_text()?;
        match catalog.solve(problem, spec, &backend.options(), self.time, input, stdout()) {
            Err(Error::Io { source, .. }) => Err(source.into()),
            Err(Error::Case { number, shape: Some(shape), source }) => {
                let explained = backend.resolve()?.explain(source, &shape);
                Err(explained.context(format!("{name}, case {number}")))
            }
            result => result.map_err(|error| anyhow!("{name}, {:#}", anyhow!(error))),
        }
    }
}
