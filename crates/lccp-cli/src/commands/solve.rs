//! `lccp solve`.

use std::{
    io::{Read, Write},
    path::PathBuf,
    time::{Duration, Instant},
};

use anyhow::{Context, anyhow};
use lccp::{Index, io::Document};
use lccp_check::{
    problems::{self, Problem},
    protocol::{ReadError, Reader, Timing},
};
use lccp_harness::bench::Error;

use crate::common::{BackendArgs, ProblemArg, Progress, catalog, open, stdout};

/// The queries that are held at a time.
const BATCH: usize = 1 << 16;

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
        let this =
            Self { backend: self.backend.threads_by_default(self.time.then_some(1)), ..self };
        let problem = this.problem.problem.unwrap_or(problems::LCCP);
        if problem.is_lce() { this.answer_queries(problem) } else { this.write_outputs(problem) }
    }

    fn input(&self) -> anyhow::Result<(String, impl Read + use<>)> {
        let source = open(&self.file)?;
        let name = source.name().to_owned();
        let source = Progress::beside_output(&name, source.size()).follow(source);
        Ok((name, source.into_text()?))
    }

    fn write_outputs(self, problem: &'static dyn Problem) -> anyhow::Result<()> {
        let catalog = catalog();
        // Not every problem has an implementation with the name of the default backend.
        let is_default = self.backend.spec() == lccp::DEFAULT_BACKEND;
        let spec =
            if is_default { &catalog.implementations(problem)[0] } else { self.backend.spec() };
        let mut subjects = catalog.subjects();
        subjects.set_problem(problem);
        subjects.add_backend(spec)?;
        let (name, input) = self.input()?;
        match catalog.solve(problem, spec, &self.backend.options(), self.time, input, stdout()) {
            Err(Error::Io { source, .. }) => Err(source.into()),
            result => result.map_err(|error| anyhow!("{name}, {:#}", anyhow!(error))),
        }
    }

    /// LCE queries are streamed, so a case may have more of them than fit in memory.
    fn answer_queries(self, problem: &'static dyn Problem) -> anyhow::Result<()> {
        let backend = self.backend.resolve()?.lazy(!self.time);
        let (name, input) = self.input()?;
        let mut reader = Reader::new(input).with_problem(problem);
        let located = |error: ReadError| anyhow!("{name}, {error}");

        let (mut output, mut pairs, mut answers) = (stdout(), Vec::new(), Vec::new());
        for case in 1u64.. {
            let Some(word) = reader.next_word().map_err(located)? else { break };
            let (shape, document, start) =
                (*word.shape(), Document::from_word(word)?, Instant::now());
            let index = Index::new(document, &*backend.builder, &backend.options)
                .map_err(|error| backend.explain(error, &shape))
                .with_context(|| format!("{name}, case {case}"))?;
            let (building, mut asking) = (start.elapsed(), Duration::ZERO);
            while reader.next_queries(&mut pairs, BATCH).map_err(located)? {
                answers.resize(pairs.len(), usize::MAX);
                if self.time {
                    let start = Instant::now();
                    index.backend()?.lccp_batch(&pairs, &mut answers);
                    asking += start.elapsed();
                } else {
                    let (i, j): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
                    index.lccp_batch_into(&i, &j, &mut answers)?;
                }
                for &answer in &answers {
                    output.write_all(itoa::Buffer::new().format(answer).as_bytes())?;
                    output.write_all(b"\n")?;
                }
            }
            if self.time {
                let [build_ns, query_ns] = [building, asking].map(|time| time.as_nanos() as u64);
                let bytes = index.backend()?.heap_bytes() as u64;
                writeln!(output, "{}", Timing::new(build_ns, query_ns, bytes))?;
            }
            output.flush()?;
        }
        Ok(())
    }
}
