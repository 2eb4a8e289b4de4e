//! A plug-in as a program that speaks the protocol, which is how the judge sees it.

use std::{
    fs::File,
    io::{self, BufWriter, Write},
    time::Duration,
};

use lccp_check::{
    Case, ask_at_once,
    protocol::{Reader, SKIP},
};
use lccp_core::{Budget, BuildOptions, LccpIndex};

use crate::{Error, Input, Plugin, PluginIndex};

/// The exit status after a plug-in has refused its options. The last line of standard error says why.
pub const BAD_OPTIONS: i32 = 86;
/// The exit status after two of a plug-in's functions gave different answers to one query.
pub const INCONSISTENT: i32 = 87;

/// How long several threads ask the first case of a run. The k-th case gets a k²-th of this, so that a
/// short run, such as a replay, shows a race more surely than the long run that found it.
const RACING_TIME: Duration = Duration::from_millis(10);

/// The output is flushed before and after a word of this length, so that the judge knows whether a crash
/// or a hang belongs to it. Flushing after each short word would double the time of a run.
const FLUSHED_LENGTH: usize = 256;

/// Answers the cases on standard input, and returns the exit status. With `threads`, a build may use so
/// many, and so many ask its index at once.
///
/// What the plug-in prints goes to standard error, so that it cannot be taken for an answer.
pub fn solve(plugin: &Plugin, memory: Budget, threads: Option<usize>) -> io::Result<i32> {
    let mut output = BufWriter::new(take_stdout()?);
    let (mut reader, mut number) = (Reader::new(io::stdin().lock()), 0u32);
    let options = threads
        .into_iter()
        .fold(BuildOptions::new().with_budget(memory), BuildOptions::with_threads);
    let mut was_long = false;
    while let Some(case) = reader.next_case()? {
        number = number.saturating_add(1);
        let is_long = case.symbols().len() >= FLUSHED_LENGTH;
        if std::mem::replace(&mut was_long, is_long) || is_long {
            output.flush()?;
        }
        let race = threads
            .filter(|&threads| threads > 1)
            .map(|threads| (threads, RACING_TIME / number / number));
        match plugin.answer(&case, &options, race) {
            Ok(None) => writeln!(output, "{SKIP}")?,
            Ok(Some(answers)) => {
                answers.iter().try_for_each(|answer| writeln!(output, "{answer}"))?
            }
            Err((status, message)) => {
                eprintln!("\n{message}");
                return Ok(status);
            }
        }
    }
    output.flush().map(|()| 0)
}

/// Returns standard output, and puts standard error in its place.
#[cfg(unix)]
pub fn take_stdout() -> io::Result<File> {
    let output = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok(output.into())
}

/// Fails, since plug-ins need a Unix system.
#[cfg(not(unix))]
pub fn take_stdout() -> io::Result<File> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "plug-ins need a Unix system"))
}

impl Plugin {
    /// Its answers to a case within its limits, on which all its functions agree, or `None` if it
    /// declines the case. The error is an exit status and a message. A `race` is a number of threads that ask at once, and for how long.
    pub fn answer(
        &self,
        case: &Case,
        options: &BuildOptions,
        race: Option<(usize, Duration)>,
    ) -> Result<Option<Vec<usize>>, (i32, String)> {
        let limits = self.about().limits;
        let letters = limits.min_letter..=limits.max_letter;
        match Input::new(self, &case.word(), letters, options).and_then(Input::build) {
            Ok(index) => ask_every_way(&index, case.queries(), race)
                .map(Some)
                .map_err(|why| (INCONSISTENT, why)),
            Err(Error::Declined) => Ok(None),
            Err(Error::Unusable(why)) => Err((BAD_OPTIONS, why)),
            Err(error @ Error::OutOfMemory) => Err((1, error.to_string())),
        }
    }
}

fn ask_every_way(
    index: &PluginIndex,
    pairs: &[(usize, usize)],
    race: Option<(usize, Duration)>,
) -> Result<Vec<usize>, String> {
    /// What an answer that was never written reads as.
    const UNWRITTEN: usize = usize::MAX;
    // This comes first, so that it meets whatever the first query sets up.
    let raced = race.map(|(threads, time)| ask_at_once(index, pairs, threads, time)).transpose()?;
    let answers = Vec::from_iter(pairs.iter().map(|&(i, j)| index.lccp(i, j)));
    let compare = |function: &str, got: &[usize], limit: Option<fn(usize) -> usize>| {
        for ((&(i, j), &answer), &got) in pairs.iter().zip(&answers).zip(got) {
            let limit = limit.map(|limit| limit(answer));
            if got != answer.min(limit.unwrap_or(usize::MAX)) {
                let limit = limit.map(|limit| format!(", {limit}")).unwrap_or_default();
                let got = if got == UNWRITTEN { "no answer".into() } else { got.to_string() };
                return Err(format!(
                    "query({i}, {j}) gives {answer}, but {function} gives {got} for ({i}, {j}{limit})"
                ));
            }
        }
        Ok(())
    };
    raced.map_or(Ok(()), |got| compare("a query from several threads at once", &got, None))?;
    let mut got = vec![UNWRITTEN; pairs.len()];
    index.lccp_batch(pairs, &mut got);
    compare("query_batch", &got, None)?;
    if index.plugin().has_bounded_queries() {
        let limits: [fn(usize) -> usize; _] =
            [|_| 0, |a| a / 2, |a| a.saturating_sub(1), |a| a.saturating_add(1), |_| usize::MAX];
        for limit in limits {
            let bounded = pairs.iter().zip(&answers).map(|(&(i, j), &a)| (i, j, limit(a)));
            let singly = bounded.clone().map(|(i, j, limit)| index.lccp_bounded(i, j, limit));
            compare("query_bounded", &Vec::from_iter(singly), Some(limit))?;
            got.fill(UNWRITTEN);
            index.lccp_bounded_batch(&Vec::from_iter(bounded), &mut got);
            compare("query_bounded_batch", &got, Some(limit))?;
        }
    }
    Ok(answers)
}
