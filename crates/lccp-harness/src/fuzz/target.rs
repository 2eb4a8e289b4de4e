//! What a worker does with each input of the fuzzer.

use std::{
    env,
    ffi::CString,
    fs::File,
    io::{self, Write},
    process,
};

use lccp::{Budget, BuildOptions};
use lccp_check::{
    Case, WordLimits,
    problems::{Output, Problem},
};
use lccp_plugin::Loaded;

use crate::{child::Fuzz, error::Fault};

pub(super) const MEMORY: Budget = Budget::new(1 << 30);
/// The right output of a case may take so many steps.
const STEPS: usize = 1 << 20;
/// The history has the first so many inputs of a process. A counter of 16 bits wraps around within them.
const MOST_HISTORY: usize = 70_000;

/// The arguments of libFuzzer.
pub(crate) fn arguments(task: &Fuzz) -> Result<Vec<CString>, Fault> {
    let all = [task.command.clone().into_os_string()].into_iter().chain(env::args_os().skip(3));
    Ok(all.map(|argument| CString::new(argument.into_encoded_bytes())).collect::<Result<_, _>>()?)
}

/// A function that ends the process unless the plug-in is right on an input. The judge then says why.
pub(crate) fn test(
    task: &Fuzz,
    problem: &'static dyn Problem,
    plugin: &Loaded,
) -> io::Result<impl FnMut(&[u8])> {
    let limits = task.limits.get();
    let options = BuildOptions::new().with_budget(MEMORY).with_threads(1);
    let mut history = task.history.as_ref().map(File::create).transpose()?;
    let mut acceptance = task.acceptance.as_ref();
    let mut count = 0;
    Ok(move |data: &[u8]| {
        let Some(case) = case_of(data, problem, limits) else { return };
        let Some(answer) = problem.answer(&case, STEPS) else { return };
        count += 1;
        // Without a whole history, only a fault that needs no earlier case can be replayed.
        history.take_if(|file| {
            count > MOST_HISTORY
                || file.write_all(&[&data.len().to_ne_bytes(), data].concat()).is_err()
        });
        match plugin.solve(&case, &options, None, &mut |_| ()) {
            Err(lccp_plugin::Error::Declined) => {}
            Ok(output) if problem.verify(&case, &answer, &output).is_ok() => {
                _ = acceptance.take().map(File::create);
            }
            _ => process::abort(),
        }
    })
}

/// The inputs in the bytes of a history.
pub(super) fn inputs(mut history: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let (&len, rest) = history.split_first_chunk()?;
        let input;
        (input, history) = rest.split_at_checked(usize::from_ne_bytes(len))?;
        Some(input)
    })
}

/// The case that an input stands for, if that is one which a plug-in may be sent.
///
/// The first four bytes replace the letter 1. The mutator puts the plug-in's own constants there.
pub(super) fn case_of(
    data: &[u8],
    problem: &'static dyn Problem,
    limits: WordLimits,
) -> Option<Case> {
    let (&letter, recipe) = data.split_first_chunk()?;
    let plain = Case::from_fuzz_bytes(recipe);
    let renamed = |old: u32| if old == 1 { u32::from_ne_bytes(letter) } else { old };
    let symbols = plain.symbols().iter().map(|symbol| symbol.map(renamed)).collect();
    let word = limits.apply(&Case::new(symbols, plain.queries().into()).ok()?);
    let is_within = |case: &Case, &(i, j): &(usize, usize)| i.max(j) < case.symbols().len();
    let word = word.with_queries(
        word.queries().iter().copied().filter(|pair| is_within(&word, pair)).collect(),
    );
    if word.queries().is_empty() {
        return None;
    }
    let seed = recipe.get(1).copied().unwrap_or(0);
    let cases = problem.instantiate(&word, seed.into());
    let case = limits.apply(cases.get(usize::from(seed).checked_rem(cases.len())?)?);
    let output = problem.layout().output;
    let is_sendable = (!output.has_queries() || !case.queries().is_empty())
        && (output == Output::PerRange || case.queries().iter().all(|pair| is_within(&case, pair)));
    (is_sendable && problem.admit(&case).is_ok()).then_some(case)
}
