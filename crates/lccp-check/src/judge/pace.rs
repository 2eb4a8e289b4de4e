//! How many cases go into one run of a program.
//!
//! A start may take seconds, so a run gets as many cases as earlier runs say that it can finish.

use std::time::Duration;

use crate::{outcome::Times, problems::Output, symbols::Size, test_case::TestCase};

/// The weight of the second batch, which is about a hundred of the smallest words. The first batch is
/// one case, and measures the start.
const LEAST_WEIGHT: usize = 30_000;
/// A batch may be so many times as heavy as the heaviest before it.
const GROWTH: usize = 64;
/// The judge holds all cases of a batch, and so do many programs.
const MOST_WEIGHT: usize = 1 << 23;

/// What the runs so far have shown of a program.
#[derive(Default)]
pub(super) struct Pace {
    /// The least times of any run that passed.
    pub start: Option<Times>,
    /// Whether it has timed out even on an input without cases.
    pub never_starts: bool,
    /// The wall time of the last run, apart from the start.
    pub last_work: Duration,
    seconds_per_weight: f64,
    /// The least time for each case of a run, which is about the fixed cost of a case.
    seconds_per_case: Option<f64>,
    /// The length of the longest word that has passed, and the time for each symbol of that run.
    longest: (usize, f64),
    heaviest_batch: usize,
    /// A lighter limit on batches, once one has exceeded the memory.
    most_weight: Option<usize>,
    /// The greatest [`scales`] of the cases that have passed.
    passed_scales: [usize; 4],
    /// Whether a case of a new scale runs alone. It does once a batch has had to be split.
    is_careful: bool,
}

impl Pace {
    pub fn start(&self) -> Times {
        self.start.unwrap_or_default()
    }

    pub fn note_start(&mut self, run: Times) {
        let known = self.start.unwrap_or(run);
        self.start = Some(Times { wall: known.wall.min(run.wall), cpu: known.cpu.min(run.cpu) });
    }

    /// The limit for a run whose work may take `time`. A start that is short beside it is ignored.
    pub fn with_start(&self, time: Duration) -> Duration {
        let start = self.start().wall;
        if start < time / 20 { time } else { time.saturating_add(start * 2) }
    }

    /// Enough for a small case as a rule. It guides searches for a hang, and decides no verdict.
    pub fn short_timeout(&self, timeout: Duration) -> Duration {
        self.start.map_or(timeout, |start| timeout.min(start.wall * 3 + Duration::from_millis(200)))
    }

    /// Takes in the last run, in which `batch` has passed.
    pub fn note_pass(&mut self, batch: &[TestCase]) {
        let weight = weight_of(batch);
        // A run that is all start-up does not show that its cases are free.
        let seconds = self.last_work.max(self.start().wall / 16).as_secs_f64();
        // A light batch shows mostly noise.
        if weight >= LEAST_WEIGHT || self.last_work > self.start().wall {
            let earlier = if self.is_careful { self.seconds_per_weight / 2.0 } else { 0.0 };
            self.seconds_per_weight = earlier.max(seconds / weight as f64);
        }
        if batch.len() > 1 {
            let per_case = self.last_work.as_secs_f64() / batch.len() as f64;
            self.seconds_per_case =
                Some(self.seconds_per_case.map_or(per_case, |s| s.min(per_case)));
        }
        self.heaviest_batch = self.heaviest_batch.max(weight);
        let lengths = batch.iter().map(|test| test.size.len);
        if let Some(len) = lengths.clone().max().filter(|&len| len > self.longest.0) {
            self.longest = (len, seconds / lengths.sum::<usize>() as f64);
        }
        for test in batch {
            for (most, scale) in self.passed_scales.iter_mut().zip(scales(test)) {
                *most = scale.max(*most);
            }
        }
    }

    /// Takes in a `batch` that has failed, perhaps because of its size. Returns
    /// the greatest weight for its parts.
    pub fn note_split(&mut self, batch: &[TestCase]) -> usize {
        let has_new_scale = batch.iter().any(|test| self.is_of_new_scale(test));
        if !std::mem::replace(&mut self.is_careful, true) && has_new_scale {
            return usize::MAX;
        }
        weight_of(batch) / 4
    }

    /// Takes in a `batch` that has exceeded the memory, though none of its cases does so alone.
    pub fn note_too_heavy(&mut self, batch: &[TestCase]) {
        self.most_weight = Some(self.most_weight.unwrap_or(MOST_WEIGHT).min(weight_of(batch) / 2));
    }

    pub fn is_careful(&self) -> bool {
        self.is_careful
    }

    /// Whether the test is large, and over twice as large in some respect as all that have passed.
    pub fn is_of_new_scale(&self, test: &TestCase) -> bool {
        let is_new = |(scale, most): (usize, usize)| scale / 2 > most;
        !test.size.is_small() && scales(test).into_iter().zip(self.passed_scales).any(is_new)
    }

    /// The expected time of a batch, apart from the start.
    pub fn time_of(&self, batch: &[TestCase]) -> Duration {
        let by_weight = duration(self.seconds_per_weight * weight_of(batch) as f64);
        by_weight.max(self.time_of_short_cases(batch.len()))
    }

    pub fn time_of_short_cases(&self, count: usize) -> Duration {
        duration(self.seconds_per_case.unwrap_or(0.0) * count as f64)
    }

    /// The expected time of a word that is longer than any so far, if the time grows linearly.
    pub fn seconds_for_longer(&self, size: Size) -> f64 {
        self.longest.1 * size.len as f64
    }

    /// The number of leading tests that make a batch of about the time `aim`. It is at least 1.
    pub fn batch_len(&self, tests: &[TestCase], aim: Duration, most_weight: usize) -> usize {
        if self.heaviest_batch == 0 {
            return 1;
        }
        let by_time = (aim.as_secs_f64() / self.seconds_per_weight) as usize;
        let room = (self.heaviest_batch.saturating_mul(GROWTH).max(LEAST_WEIGHT).min(by_time))
            .min(self.most_weight.unwrap_or(MOST_WEIGHT))
            .min(most_weight);
        let most_cases = (aim.as_secs_f64() / self.seconds_per_case.unwrap_or(0.0)) as usize;
        let mut total = 0;
        let fitting = tests.iter().take(most_cases).take_while(|test| {
            let has_room = total < room && weight(test) <= room;
            total += weight(test);
            has_room && !(self.is_careful && self.is_of_new_scale(test))
        });
        fitting.count().max(1)
    }
}

fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

/// About the cost of a case to a program of linear time.
fn weight(test: &TestCase) -> usize {
    let Size { len, queries, work, .. } = test.size;
    let compared = if test.problem.layout().output.has_positions() { work / 16 } else { 0 };
    50 + len + 4 * queries + compared
}

fn weight_of(batch: &[TestCase]) -> usize {
    batch.iter().map(weight).sum()
}

/// The quantities with which the time or the memory of the usual programs grows.
fn scales(test: &TestCase) -> [usize; 4] {
    let Size { len, holes, blocks, work, .. } = test.size;
    let of_queries = match test.problem.layout().output {
        Output::PerSymbol | Output::Rows { .. } => 0,
        _ => work,
    };
    [len, len.saturating_mul(blocks), len.saturating_mul(holes), of_queries]
}
