//! Every function against its definition.

use lccp_core::Cell;
use lccp_kernels::Kernel;
use lccp_kernels::convolution::{Convolver, peak_bytes};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

fn count<C: Cell>(text: &[C], pattern: &[C], differ: impl Fn(C, C) -> bool) -> Vec<u32> {
    let at = |start: usize| {
        let pairs = text[start..].iter().zip(pattern);
        pairs.filter(|&(&a, &b)| a != C::HOLE && b != C::HOLE && differ(a, b)).count() as u32
    };
    (0..(text.len() + 1).saturating_sub(pattern.len())).map(at).collect()
}

fn check<C: Cell>(text: &[C], pattern: &[C]) {
    let expected = count(text, pattern, |a, b| a != b);
    let matches: Vec<bool> = expected.iter().map(|&count| count == 0).collect();
    let sizes = (text.len(), pattern.len());
    for kernel in Kernel::available() {
        let convolver = Convolver::new(kernel, None);
        assert!(convolver.match_starts(text, pattern).unwrap() == matches, "{kernel} {sizes:?}");
        assert!(
            convolver.mismatch_counts(text, pattern).unwrap() == expected,
            "{kernel} {sizes:?}"
        );
    }
}

/// A word that repeats `unit`, with holes and a few other letters of it strewn in.
fn near_periodic<C: Cell>(rng: &mut Xoshiro256PlusPlus, unit: &[C], len: usize) -> Vec<C> {
    let holes = [0.0, 0.01, 0.5, 0.95][rng.random_range(0..4)];
    let cell = |&letter: &C| if rng.random_bool(holes) { C::HOLE } else { letter };
    let mut cells: Vec<C> = unit.iter().cycle().take(len).map(cell).collect();
    for _ in 0..rng.random_range(0..3).min(len) {
        cells[rng.random_range(0..len)] = unit[rng.random_range(0..unit.len())];
    }
    cells
}

#[test]
fn near_periodic_words_of_every_width() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let many: Vec<u16> = (1..700).chain([5; 300]).collect();
    for round in 0..60 {
        let most = if round % 3 == 0 { 4000 } else { 200 };
        let (n, m) = (rng.random_range(0..3 * most), rng.random_range(0..most));
        let (text, pattern) =
            (near_periodic(rng, &[1, 3, 6], n), near_periodic(rng, &[1, 3, 6], m));
        check::<u8>(&text, &pattern);
        assert!(
            Convolver::default().disjoint_counts(&text, &pattern).unwrap()
                == count(&text, &pattern, |a, b| a & b == 0)
        );
        check(&near_periodic(rng, &many, n), &near_periodic(rng, &many, m));
        let wide = [u32::MAX, u32::MAX - 1, u32::MAX >> 1];
        check(&near_periodic(rng, &wide, n), &near_periodic(rng, &wide, m));
    }
}

#[test]
fn the_empty_pattern_matches_everywhere_and_a_long_one_nowhere() {
    assert_eq!(Convolver::default().match_starts::<u8>(&[1, 2], &[]).unwrap(), [true; 3]);
    assert_eq!(Convolver::default().match_starts::<u8>(&[], &[]).unwrap(), [true]);
    assert_eq!(Convolver::default().match_starts::<u8>(&[1], &[1, 1]).unwrap(), []);
}

#[test]
fn one_least_difference_shows_among_the_greatest_letters() {
    let (n, m, changed) = (300_000, 100_000, 150_000);
    for letter in [255, 4095, 65_535, u32::MAX] {
        let mut text = vec![letter; n];
        text[changed] -= 1;
        let expected = (0..=n - m).map(|start| !(start..start + m).contains(&changed));
        assert!(
            Convolver::default()
                .match_starts(&text, &vec![letter; m])
                .unwrap()
                .into_iter()
                .eq(expected)
        );
    }
}

#[test]
fn a_sum_that_is_a_common_prime_is_no_match() {
    // 31595² + 18² + 2² = 998,244,353, the usual modulus of number-theoretic transforms.
    let pattern = vec![1u16; 20_000];
    let mut text = vec![1u16; 60_000];
    text[30_000..30_003].copy_from_slice(&[31_596, 19, 3]);
    let matches = Convolver::default().match_starts(&text, &pattern).unwrap();
    assert!(matches[10_000] && matches[30_003] && !matches[10_001..30_003].contains(&true));
}

#[test]
fn the_estimate_grows_with_its_arguments_and_saturates() {
    assert_eq!(peak_bytes(usize::MAX, usize::MAX, usize::MAX), u64::MAX);
    assert!(peak_bytes(0, 0, 0) < 16_384);
    let sizes = [0, 1, 100, 5000, 1 << 20, 1 << 31];
    for pair in sizes.windows(2) {
        assert!(peak_bytes(1 << 31, pair[0], 4) <= peak_bytes(1 << 31, pair[1], 4));
        assert!(peak_bytes(1 << 31, 1 << 20, pair[0]) <= peak_bytes(1 << 31, 1 << 20, pair[1]));
    }
}
