//! An implementation as a program that speaks the protocol.

use std::io::{Read, Write};

use lccp::BuildOptions;
use lccp_check::{
    problems::Problem,
    protocol::{self, Reader},
};
use lccp_solvers::Solver;

use crate::{error::Error, meter::Stopwatch};

pub(crate) fn solve_cases(
    problem: &'static dyn Problem,
    solver: &Solver,
    options: &BuildOptions,
    is_timed: bool,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<(), Error> {
    let (mut reader, mut number) = (Reader::new(input).with_problem(problem), 0);
    let cannot_write = || Error::io("cannot write the output");
    while let Some(case) = reader.next_case().map_err(|error| Error::Invalid(error.to_string()))? {
        number += 1;
        let mut stopwatch = is_timed.then(Stopwatch::start);
        let clock = &mut |phase| stopwatch.iter_mut().for_each(|watch| watch.enter(phase));
        let Some(numbers) = lccp_check::unless_skipped(|| solver(&case, options, clock)) else {
            writeln!(output, "{}", protocol::SKIP)
                .and_then(|()| output.flush())
                .map_err(cannot_write())?;
            continue;
        };
        let numbers = numbers.map_err(|source| Error::Case { number, source })?;
        let timing = stopwatch.map(Stopwatch::stop);
        protocol::write_output(&mut *output, problem.layout().output, &numbers)
            .and_then(|()| timing.map_or(Ok(()), |timing| writeln!(output, "{timing}")))
            .and_then(|()| output.flush())
            .map_err(cannot_write())?;
    }
    Ok(())
}
