use std::collections::HashSet;

use lccp_algorithms::{Engine, strong_periods, weak_periods};
use lccp_core::{Budget, BuildOptions, Error, PartialWord};
use lccp_naive::{QuadraticBuilder, Walk};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::{all_words, engines, near_periodic, pick, reference::check_overlaps};

#[test]
fn all_small_words() {
    let engines = engines();
    (0..=8).flat_map(all_words).for_each(|word| check_overlaps(&word, &engines));
}

#[test]
fn long_words_that_are_nearly_periodic() {
    let (rng, engines) = (&mut Xoshiro256PlusPlus::seed_from_u64(6), engines());
    for _ in 0..60 {
        let (period, letters) = pick(rng, &[(1, 1), (2, 2), (3, 2), (7, 2), (400, 100_000)]);
        let unit: Vec<u32> = (0..period).map(|_| rng.random_range(0..letters)).collect();
        let len = rng.random_range(200..3000);
        let mut word = near_periodic(rng, &unit, len);
        word[..pick(rng, &[0, 0, 1, 100, len - 50])].fill(None);
        check_overlaps(&word, &engines);
    }
}

#[test]
fn the_numbers_of_period_sets_are_the_known_ones() {
    // The strong ones are OEIS A051026.
    for (len, strong_sets) in (1..).zip([1, 2, 3, 5, 7, 13, 17, 33, 45, 73]) {
        let indexes = || all_words(len).map(|word| Walk::new(&word.into_iter().collect()));
        let strong: HashSet<_> = indexes().map(|index| strong_periods(&index)).collect();
        let weak: HashSet<_> = indexes().map(|index| weak_periods(&index)).collect();
        assert_eq!((strong.len(), weak.len()), (strong_sets, 1 << (len - 1)));
    }
}

#[test]
fn a_refused_index_is_an_error() {
    let builder = QuadraticBuilder;
    let engine = Engine::new(&builder, BuildOptions::new().with_budget(Budget::new(1000)));
    let word = PartialWord::from_text(&"a?".repeat(1000));
    assert!(matches!(engine.borders(&word), Err(Error::OverBudget { .. })));
}
