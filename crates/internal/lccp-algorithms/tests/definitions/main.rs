//! Every function, by every method, against its definition.

mod defaults;
mod interrupt;
mod overlaps;
mod reference;
mod search;

use lccp_algorithms::{Engine, Method};
use lccp_core::{Budget, BuildOptions, Symbol};
use lccp_naive::WalkBuilder;
use rand::{RngExt, rngs::Xoshiro256PlusPlus};

/// An engine for each method, and one whose convolutions must go in pieces.
fn engines() -> Vec<Engine<'static>> {
    engines_with(&BuildOptions::new())
}

fn engines_with(options: &BuildOptions) -> Vec<Engine<'static>> {
    let builder: &WalkBuilder = Box::leak(Box::default());
    let engine = |method, options| Engine::new(builder, options).with_method(method);
    let cramped = engine(Method::Convolution, options.clone().with_budget(Budget::new(0)));
    Method::ALL.iter().map(|&method| engine(method, options.clone())).chain([cramped]).collect()
}

/// All words over two letters and the hole.
fn all_words(len: u32) -> impl Iterator<Item = Vec<Symbol>> {
    let symbol = |digit: usize| [Some(0), Some(u32::MAX), None][digit % 3];
    (0..3usize.pow(len)).map(move |code| (0..len).map(|at| symbol(code / 3usize.pow(at))).collect())
}

fn pick<T: Copy>(rng: &mut Xoshiro256PlusPlus, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len())]
}

/// `unit` over and over, with a few letters changed, single holes, and blocks of them.
fn near_periodic(rng: &mut Xoshiro256PlusPlus, unit: &[u32], len: usize) -> Vec<Symbol> {
    let holes = pick(rng, &[0.0, 0.0, 0.002, 0.5]);
    let symbols = unit.iter().cycle().take(len);
    let mut word: Vec<_> =
        symbols.map(|&letter| (!rng.random_bool(holes)).then_some(letter)).collect();
    for _ in 0..pick(rng, &[0, 1, 4]) {
        word[rng.random_range(0..len)] = Some(pick(rng, unit) ^ pick(rng, &[0, 2]));
    }
    for _ in 0..pick(rng, &[0, 0, 3]) {
        let start = rng.random_range(0..len);
        word[start..len.min(start + pick(rng, &[2, 40, 400]))].fill(None);
    }
    word
}
