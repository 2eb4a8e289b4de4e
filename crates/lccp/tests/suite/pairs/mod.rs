//! The kinds of query, maximal matches and runs, over every backend.

mod kinds;
mod matches;
mod progress;
mod reference;
mod runs;

use std::sync::LazyLock;

use lccp::{
    Budget, BuildOptions,
    algorithms::Engine,
    io::{Alphabet, Document},
};
use lccp_auto::AutoBuilder;
use rand::{RngExt, rngs::Xoshiro256PlusPlus as Rng};

use crate::definition::BACKENDS;

fn every_backend() -> Vec<Engine<'static>> {
    BACKENDS
        .iter()
        .map(|builder| Engine::new(&**builder, BuildOptions::new().with_threads(1)))
        .collect()
}

/// `auto` on three threads, and on one with no budget, so that the work goes in the smallest parts.
fn roomy_and_cramped() -> Vec<Engine<'static>> {
    static AUTO: LazyLock<AutoBuilder> = LazyLock::new(AutoBuilder::default);
    let cramped = BuildOptions::new().with_threads(1).with_budget(Budget::new(0));
    [BuildOptions::new().with_threads(3), cramped]
        .map(|options| Engine::new(&*AUTO, options))
        .into()
}

/// All words over `A`, `T` and the hole.
fn all_words(len: u32) -> impl Iterator<Item = Vec<u8>> {
    (0..3usize.pow(len))
        .map(move |code| (0..len).map(|at| b"ATN"[code / 3usize.pow(at) % 3]).collect())
}

fn dna<S: AsRef<[u8]>>(records: impl IntoIterator<Item = S>) -> Document {
    Document::from_sequences(records.into_iter().map(|record| ("r", record)), Alphabet::Dna, None)
        .unwrap()
}

/// The same word with each letter in a cell of `bytes` bytes, behind letters that match nothing.
fn widened(word: &[u8], bytes: u32) -> Document {
    let others = (0..1 << (4 * bytes)).map(|letter| Some(1000 + letter));
    let symbols =
        others.chain(word.iter().map(|&letter| (letter != b'N').then_some(letter.into())));
    Document::from_word(symbols.collect()).unwrap()
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len())]
}

fn random(rng: &mut Rng, len: usize, letters: &[u8]) -> Vec<u8> {
    (0..len).map(|_| pick(rng, letters)).collect()
}

/// Random letters, tandem repeats, and copies of earlier stretches on either strand; then holes, alone
/// and in blocks. The letters are some of `ACGTRYS`.
fn genome(rng: &mut Rng, len: usize) -> Vec<u8> {
    let letters = pick(rng, &[&b"AT"[..], b"ACGT", b"ACGT", b"AACCGGTTRYS"]);
    let mut word = random(rng, 9, letters);
    while word.len() < len {
        let most = pick(rng, &[5, 40, len / 3 + 1]);
        let (count, start) = (rng.random_range(1..=most), rng.random_range(0..word.len()));
        let complement = |base| b"TGCAYRS"[b"ACGTRYS".iter().position(|b| b == base).unwrap()];
        match rng.random_range(0..4) {
            0 => word.extend(random(rng, count, letters)),
            1 => {
                word.extend(Vec::from_iter(word[start..].iter().take(count).rev().map(complement)))
            }
            kind => {
                let start = if kind == 2 { start } else { word.len() - rng.random_range(1..8) };
                (start..start + count).for_each(|at| word.push(word[at]));
            }
        }
    }
    word.truncate(len);
    let (share, blocks) = (pick(rng, &[0.0, 0.0, 0.004, 0.03, 0.3]), pick(rng, &[0, 1, 4]));
    word.iter_mut().filter(|_| rng.random_bool(share)).for_each(|letter| *letter = b'N');
    for _ in 0..blocks {
        let start = rng.random_range(0..len);
        word[start..len.min(start + pick(rng, &[2, 20, 70, len / 5]))].fill(b'N');
    }
    word
}

/// `word` in records, of which some may be empty.
fn in_records(rng: &mut Rng, word: &[u8]) -> Document {
    let cuts = pick(rng, &[0, 0, 2, 12]);
    let mut ends = Vec::from_iter((0..cuts).map(|_| rng.random_range(0..=word.len())));
    ends.extend([0, word.len()]);
    ends.sort_unstable();
    dna(ends.windows(2).map(|ends| &word[ends[0]..ends[1]]))
}

/// A word of about `len` symbols, or two that share stretches.
fn one_or_two(rng: &mut Rng, len: usize) -> (Document, Option<Document>) {
    let word = genome(rng, len);
    let (first, second) = word.split_at(if rng.random() { len } else { rng.random_range(0..len) });
    (in_records(rng, first), (!second.is_empty()).then(|| in_records(rng, second)))
}
