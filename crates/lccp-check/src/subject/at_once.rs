//! Asking one index from several threads at once.

use std::{
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
    time::{Duration, Instant},
};

use lccp_core::LccpIndex;

use crate::stack::{STACK_BYTES, join};

/// Asks every pair from each of so many threads at once, singly and in batches, and again and again
/// for at least `time`. It returns the answers, or says which pair got two different ones.
///
/// This finds an index whose queries share a scratch variable. A panic in a query is passed on.
pub(super) fn ask_at_once(
    index: &dyn LccpIndex,
    pairs: &[(usize, usize)],
    threads: usize,
    time: Duration,
) -> Result<Vec<usize>, String> {
    const BATCH: usize = 16;
    let threads = threads.max(1);
    // A query may recurse once for each symbol, but a large stack is slow to make under a sanitizer.
    let stack_bytes = index.len().saturating_mul(1024).clamp(8 << 20, STACK_BYTES);
    let start = Instant::now();
    let unfinished = AtomicUsize::new(threads);
    let ask = |thread: usize| {
        // Each thread goes on until all have finished, or they might never overlap.
        let mut own = Some(Finish(&unfinished));
        let (mut answers, mut got) = (vec![None; pairs.len()], [0; BATCH]);
        let first = pairs.len() * thread / threads;
        for pass in 0usize.. {
            let starts =
                (first..pairs.len()).step_by(BATCH).map(|at| at..pairs.len().min(at + BATCH));
            for range in starts.chain((0..first).step_by(BATCH).map(|at| at..first.min(at + BATCH)))
            {
                let (batch, got) = (&pairs[range.clone()], &mut got[..range.len()]);
                match (pass + thread) % 4 {
                    3 => index.lccp_batch(batch, got),
                    _ => {
                        batch.iter().zip(&mut *got).for_each(|(&(i, j), to)| *to = index.lccp(i, j))
                    }
                }
                range
                    .zip(got)
                    .try_for_each(|(at, got)| agree(pairs[at], &mut answers[at], *got))?;
                if own.is_none() && unfinished.load(Relaxed) == 0 {
                    return Ok(answers);
                }
            }
            if start.elapsed() >= time {
                drop(own.take());
                if unfinished.load(Relaxed) == 0 {
                    break;
                }
                thread::yield_now();
            }
        }
        Ok(answers)
    };
    let all: Vec<Result<_, String>> = thread::scope(|scope| {
        let spawn = |thread| {
            let spawned = thread::Builder::new()
                .stack_size(stack_bytes)
                .spawn_scoped(scope, move || ask(thread));
            spawned.inspect_err(|_| drop(Finish(&unfinished))).ok()
        };
        let others = Vec::from_iter((1..threads).filter_map(spawn));
        let own = ask(0);
        others.into_iter().map(join).chain([own]).collect()
    });
    let mut answers = vec![None; pairs.len()];
    for own in all {
        for ((&pair, known), got) in pairs.iter().zip(&mut answers).zip(own?) {
            got.map_or(Ok(()), |got| agree(pair, known, got))?;
        }
    }
    Ok(answers.into_iter().flatten().collect())
}

/// Counts a thread as finished, also if it fails or panics.
struct Finish<'a>(&'a AtomicUsize);

impl Drop for Finish<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

fn agree((i, j): (usize, usize), known: &mut Option<usize>, got: usize) -> Result<(), String> {
    match *known.get_or_insert(got) {
        known if known == got => Ok(()),
        known => Err(format!(
            "asked from several threads at once, ({i}, {j}) gives both {known} and {got}"
        )),
    }
}
