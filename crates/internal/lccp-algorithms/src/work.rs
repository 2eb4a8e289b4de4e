//! Leaving a method for another once it has proved the more expensive.
//!
//! Work is counted in [steps](LccpIndex::lccp_counted_batch) and never timed, so the same input
//! takes the same path on any machine, however busy.

use std::ops::Range;

use lccp_core::{BuildState, Error, LccpIndex};

use crate::Engine;

/// Short enough that one batch of the most expensive items cannot cost many times the alternative.
pub(crate) const MAX_BATCH: usize = 256;

/// A batch is shortened to about so many steps, so that an interrupt is soon noticed.
const MAX_BATCH_STEPS: f64 = 1e8;

/// The steps to allow a lazy index before its queries are judged. Only its long answers count
/// towards its build, hence the margin.
pub(crate) fn warm_up(index: &dyn LccpIndex) -> f64 {
    match index.plan().map(|plan| plan.state()) {
        Some(BuildState::Deferred { steps }) => 2.0 * steps as f64,
        _ => 0.0,
    }
}

/// Runs `work`, which returns its steps, on `0..count` in batches, until the rest is better left
/// to a method that takes `alternative` steps. Returns how many items are done.
pub(crate) fn run_while_cheaper(
    engine: &Engine,
    count: usize,
    warm_up: f64,
    alternative: f64,
    mut work: impl FnMut(Range<usize>) -> u64,
) -> Result<usize, Error> {
    let (mut done, mut spent, mut expensive_batches) = (0, 0.0, 0);
    let mut steps_per_item = 0.0;
    // One expensive batch may be chance. And the estimate misses expensive items spread among
    // cheap ones, so the steps spent have a bound of their own.
    while done < count && expensive_batches < 2 && spent <= warm_up + 2.0 * alternative {
        engine.check_interrupt()?;
        let len = (done / 4).min((MAX_BATCH_STEPS / steps_per_item) as usize);
        let batch = done..count.min(done + len.clamp(1, MAX_BATCH));
        let steps = work(batch.clone()) as f64;
        (done, spent) = (batch.end, spent + steps);
        steps_per_item = steps / batch.len() as f64;
        let estimate = steps_per_item * (count - done) as f64;
        // The first items may be no fair sample, so they get a share of the work in any case.
        let is_expensive = spent > warm_up + alternative / 8.0 && estimate > alternative;
        expensive_batches = if is_expensive { expensive_batches + 1 } else { 0 };
    }
    Ok(done)
}

#[cfg(test)]
mod tests {
    use super::*;

    const COUNT: usize = 1 << 20;

    /// The items done and the share of the alternative's steps spent, if each item takes `cost`.
    fn outcome(warm_up: f64, cost: impl Fn(usize) -> u64) -> (usize, f64) {
        let (builder, mut spent) = (lccp_naive::WalkBuilder, 0);
        let engine = Engine::new(&builder, Default::default());
        let done = run_while_cheaper(&engine, COUNT, warm_up, 1e8, |batch| {
            batch.map(&cost).inspect(|steps| spent += steps).sum()
        });
        (done.unwrap(), spent as f64 / 1e8)
    }

    #[test]
    fn cheap_work_is_finished_despite_an_expensive_start() {
        assert_eq!(outcome(0.0, |item| if item < 100 { 10_000 } else { 10 }).0, COUNT);
    }

    #[test]
    fn an_index_that_scans_until_it_is_built_is_waited_for() {
        let cost = |item| if item < 2000 { 10_000 } else { 10 };
        assert!(outcome(0.0, cost).0 < 2000);
        assert_eq!(outcome(2e7, cost).0, COUNT);
        assert!(outcome(2e7, |_| 1000).1 < 0.4);
    }

    #[test]
    fn expensive_work_is_left_early_and_cannot_hide_among_cheap_items() {
        assert!(outcome(0.0, |_| 1000).1 < 0.2);
        assert!(outcome(0.0, |item| if item > COUNT - 50_000 { 100_000 } else { 1 }).1 < 2.1);
        assert!(outcome(0.0, |item| if item % 1000 == 0 { 1_000_000 } else { 1 }).1 < 2.1);
    }
}
