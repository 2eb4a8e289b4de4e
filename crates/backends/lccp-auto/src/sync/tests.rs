use std::collections::HashMap;

use lccp_core::{BuildOptions, IndexBuilder, PartialWord};
use lccp_kernels::{Kernel, batch::JUMP_STEPS};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Rng};

use super::*;
use crate::{AutoBuilder, samples::Layout};

/// Random stretches, runs of every period up to `tau`, and copies of earlier stretches.
fn mixed(rng: &mut Rng, len: usize, tau: usize) -> Vec<u8> {
    let mut text = vec![1];
    while text.len() < len {
        let kind = rng.random_range(0..4);
        let offset = rng.random_range(1..=if kind == 1 { text.len() } else { text.len().min(tau) });
        for _ in 0..rng.random_range(1..(1 + 4 * kind) * tau + 2) {
            text.push(if kind == 0 { rng.random_range(0..3) } else { text[text.len() - offset] });
        }
    }
    text
}

fn least_period(cells: &[u8]) -> usize {
    (1..).find(|&shift| cells.starts_with(&cells[shift..])).unwrap()
}

fn selection(text: &[u8], tau: usize, kernel: Kernel, threads: usize) -> Selection {
    let plain = Completion::plain(text, kernel);
    let tau = Tau::new(tau, text.len());
    Selection::new(&plain, tau, 4 * text.len(), threads).unwrap().unwrap()
}

#[test]
fn the_set_is_consistent_and_dense_and_the_runs_are_all_there() {
    let mut rng = Rng::seed_from_u64(1);
    for tau in [1, 2, 3, 4, 5, 6, 7, 11, 16, 24, 50, 130] {
        // Twice, so that no sample is left out as unique.
        let half = mixed(&mut rng, 40 * tau + 3000, tau);
        let text = half.repeat(2);
        let found = selection(&text, tau, Kernel::default(), 3);
        let is_sample = |at: usize| found.positions.binary_search(&at).is_ok();
        let mut by_context = HashMap::new();
        for (at, context) in text.windows(2 * tau).enumerate() {
            let first = *by_context.entry(context).or_insert(is_sample(at));
            assert_eq!(first, is_sample(at), "τ = {tau}, at {at}");
            let period = Some(least_period(context)).filter(|&period| period <= tau / 3);
            let run = found.runs.iter().find(|run| run.starts.contains(&at));
            assert_eq!(run.map(|run| run.period), period, "τ = {tau}, at {at}");
            if let Some(cells) = half.get(at..at + 3 * tau - 1) {
                let is_periodic = least_period(cells) <= tau / 3;
                assert_eq!((at..at + tau).any(is_sample), !is_periodic, "τ = {tau}, at {at}");
            }
        }
        assert!(found.runs.windows(2).all(|pair| pair[0].starts.end < pair[1].starts.start));
        for kernel in Kernel::available() {
            assert_eq!(selection(&text, tau, kernel, 1).positions, found.positions);
        }
    }
}

#[test]
fn any_two_samples_with_one_context_have_their_lcp_on_any_number_of_threads() {
    let mut rng = Rng::seed_from_u64(2);
    for (tau, threads) in [(3, 1), (5, 2), (9, 3), (20, 4)] {
        let text = mixed(&mut rng, 500 * tau, tau).repeat(3);
        let (plain, kernel) = (Completion::plain(&text[..], Kernel::default()), Kernel::default());
        let found = selection(&text, tau, kernel, threads);
        let sorted = SparseSuffixArray::new(&plain, 2, &found, u32::MAX, threads).unwrap();
        let samples =
            || (0..found.count()).map(|at| (&text[found.positions[at]..], sorted.ranks[at]));
        for (a, rank) in samples().step_by(17) {
            for (b, other) in samples().filter(|&(_, other)| other != rank) {
                let (got, lcp) = (
                    sorted.lcps.between(rank, other) as usize,
                    lccp_kernels::equal_prefix(kernel, a, b),
                );
                assert!(got == lcp || got < lcp && lcp < 2 * tau, "τ = {tau}: {got} for {lcp}");
            }
        }
    }
}

#[test]
fn too_many_samples_raise_tau_and_unique_ones_take_no_room() {
    let mut rng = Rng::seed_from_u64(3);
    let random: Vec<u8> = (0..200_000).map(|_| rng.random_range(1..=4)).collect();
    let build = |text: &[u8]| {
        let plain = Completion::plain(text, Kernel::default());
        SyncSamples::new(&plain, 4, Tau::new(96, text.len()), u32::MAX, 2).unwrap()
    };
    let [unique, twice] = [build(&random), build(&random[..100_000].repeat(2))];
    assert_eq!([unique.tau().get(), twice.tau().get()], [96, 96]);
    assert!(unique.heap_bytes() < twice.heap_bytes() / 5);
    // The period is just too long for a run, so every one has a sample, or two.
    assert_eq!(build(&random[..35].repeat(5000)).tau().get(), 192);
}

#[test]
fn without_holes_no_query_takes_more_than_a_few_jumps() {
    let mut rng = Rng::seed_from_u64(4);
    for tau in [6, 16, 48] {
        let half = mixed(&mut rng, 600 * tau, tau);
        let word = PartialWord::from_bytes(half.repeat(2), &[]).unwrap();
        let builder = AutoBuilder { tau: Some(tau), scan_first: 0, ..AutoBuilder::default() };
        let index = builder.build(&word, &BuildOptions::new()).unwrap();
        for i in 0..half.len() {
            for j in [i + half.len(), i + 1 + i % tau] {
                let steps = index.lccp_counted_batch(&[(i, j, usize::MAX)], &mut [0]);
                assert!(steps < 4 * JUMP_STEPS + 20, "τ = {tau}: {steps} steps for ({i}, {j})");
            }
        }
    }
}
