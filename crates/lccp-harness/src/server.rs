//! An implementation as a program that speaks the protocol.

use std::{
    io::{self, Write},
    sync::Arc,
    time::{Duration, Instant},
};

use lccp::{BuildOptions, Index, IndexBuilder, io::Document};
use lccp_check::{
    Case,
    internal::unless_skipped,
    problems::Problem,
    protocol::{self, Reader, Timing},
};
use lccp_solvers::Clock;

use crate::{error::Error, meter::Stopwatch};

/// The queries that a backend gets at a time.
const BATCH: usize = 1 << 16;

type Solve<'a> = &'a dyn Fn(&Case, &BuildOptions, Clock) -> Result<Vec<usize>, lccp::Error>;

#[derive(Clone, Copy)]
pub(crate) enum Served<'a> {
    /// It gets each case whole.
    Function(Solve<'a>),
    /// Its word is never held as a [`Case`], and a case may have more queries than fit in memory.
    Backend(&'a Arc<dyn IndexBuilder>),
}

pub(crate) struct Server<'a> {
    pub problem: &'static dyn Problem,
    pub options: &'a BuildOptions,
    /// Whether a timing line follows each case.
    pub is_timed: bool,
    /// The output is flushed before and after a function gets a word of at least this length.
    pub flushed_length: usize,
    pub output: &'a mut dyn Write,
}

impl Server<'_> {
    /// Answers all cases of the input.
    pub fn run(&mut self, served: Served, input: &mut dyn io::Read) -> Result<(), Error> {
        let reader = &mut Reader::new(input).with_problem(self.problem);
        for number in 1.. {
            let has_answered = match served {
                Served::Function(solve) => self.whole_case(solve, reader, number)?,
                Served::Backend(builder) => self.streamed_case(builder, reader, number)?,
            };
            if !has_answered {
                break;
            }
        }
        self.end_case(None, true)
    }

    fn whole_case(
        &mut self,
        solve: Solve,
        reader: &mut Reader,
        number: usize,
    ) -> Result<bool, Error> {
        let Some(case) = reader.next_case()? else { return Ok(false) };
        let flushes = case.symbols().len() >= self.flushed_length;
        self.end_case(None, flushes)?;
        let mut stopwatch = self.is_timed.then(Stopwatch::start);
        let clock = &mut |phase| stopwatch.iter_mut().for_each(|watch| watch.enter(phase));
        let output = unless_skipped(|| solve(&case, self.options, clock)).transpose();
        let output = output.map_err(|source| Error::Case { number, shape: None, source })?;
        let timing = stopwatch.map(Stopwatch::stop).filter(|_| output.is_some());
        match output {
            Some(numbers) => self.write(&numbers)?,
            None => writeln!(self.output, "{}", protocol::SKIP).map_err(cannot_write)?,
        }
        self.end_case(timing, flushes).map(|()| true)
    }

    fn streamed_case(
        &mut self,
        builder: &Arc<dyn IndexBuilder>,
        reader: &mut Reader,
        number: usize,
    ) -> Result<bool, Error> {
        let Some(word) = reader.next_word()? else { return Ok(false) };
        let shape = Some(*word.shape());
        let document = Document::from_word(word)?;
        let options = self.options.clone().with_lazy(!self.is_timed);
        let start = Instant::now();
        let index = Index::new(document, builder.clone(), &options);
        let index = index.map_err(|source| Error::Case { number, shape, source })?;
        let build_ns = start.elapsed().as_nanos() as u64;

        let mut asking = Duration::ZERO;
        let (mut pairs, mut answers) = (Vec::new(), Vec::new());
        while reader.next_queries(&mut pairs, BATCH)? {
            answers.resize(pairs.len(), usize::MAX);
            if self.is_timed {
                let start = Instant::now();
                index.backend()?.lccp_batch(&pairs, &mut answers);
                asking += start.elapsed();
            } else {
                let (i, j): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
                index.lccp_batch_into(&i, &j, &mut answers)?;
            }
            self.write(&answers)?;
        }
        let backend = self.is_timed.then(|| index.backend()).transpose()?;
        let bytes = backend.map(|backend| backend.heap_bytes() as u64);
        let timing = bytes.map(|bytes| Timing::new(build_ns, asking.as_nanos() as u64, bytes));
        self.end_case(timing, true).map(|()| true)
    }

    fn write(&mut self, numbers: &[usize]) -> Result<(), Error> {
        let layout = self.problem.layout().output;
        protocol::write_output(&mut *self.output, layout, numbers).map_err(cannot_write)
    }

    fn end_case(&mut self, timing: Option<Timing>, flushes: bool) -> Result<(), Error> {
        if let Some(timing) = timing {
            writeln!(self.output, "{timing}").map_err(cannot_write)?;
        }
        if flushes { self.output.flush().map_err(cannot_write) } else { Ok(()) }
    }
}

fn cannot_write(error: io::Error) -> Error {
    Error::io("cannot write the output")(error)
}
