use std::sync::Mutex;

use lccp::{
    Budget, BuildOptions,
    algorithms::{Engine, MatchOptions, Progress, RunOptions},
};
use lccp_auto::AutoBuilder;
use rand::SeedableRng;

use super::{Rng, dna, random};

/// Checks that `work` reports growing shares up to 1 on one thread, and returns its number of passes.
fn passes(budget: u64, work: impl Fn(Engine)) -> usize {
    let (builder, reports) = (AutoBuilder::default(), Mutex::new(Vec::<Progress>::new()));
    let options = BuildOptions::new().with_threads(1).with_budget(Budget::new(budget));
    work(Engine::new(&builder, options).with_progress(&|each| reports.lock().unwrap().push(each)));
    let reports = reports.into_inner().unwrap();
    assert!(reports.iter().map(|each| each.done).is_sorted(), "{reports:?}");
    assert!(reports.len() > 1 && reports[0].done >= 0.0, "{reports:?}");
    assert_eq!(reports[reports.len() - 1].done, 1.0);
    reports[0].passes
}

#[test]
fn matches_and_runs_report_their_progress() {
    let word = dna([random(&mut Rng::seed_from_u64(1), 300_000, b"ACGT")]);
    let matches = |engine: Engine| {
        engine.matches(&word, None, &MatchOptions::new(24)).unwrap();
    };
    let runs = |engine: Engine| {
        engine.runs(&word, &RunOptions::new()).unwrap();
    };
    assert_eq!(passes(1 << 30, matches), 1);
    assert!(passes(200_000, matches) > 1);
    assert_eq!(passes(200_000, runs), 1);
}
