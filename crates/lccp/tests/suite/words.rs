//! Agreement with the definition on all small words and on seeded large ones.

use lccp::{PartialWord, Symbol};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Rng};

use crate::definition::{all_pairs, assert_all_agree};

fn all_words_of(len: u32, symbols: [Symbol; 3]) {
    let pairs = all_pairs(len as usize);
    for code in 0..3usize.pow(len) {
        let word: Vec<Symbol> =
            (0..len).map(|digit| symbols[code / 3usize.pow(digit) % 3]).collect();
        assert_all_agree(&word, &pairs);
    }
}

#[test]
fn all_words_up_to_length_7() {
    (0..=7).for_each(|len| all_words_of(len, [Some(97), Some(98), None]));
}

#[test]
fn all_words_of_length_8() {
    all_words_of(8, [Some(97), Some(98), None]);
}

#[test]
fn the_least_and_the_greatest_letter() {
    all_words_of(5, [Some(0), Some(u32::MAX), None]);
}

/// A word made of copies of its own earlier stretches, with a few changes and `blocks` blocks.
fn repetitive(
    rng: &mut Rng,
    len: usize,
    seed: Vec<Symbol>,
    blocks: usize,
) -> (Vec<Symbol>, Vec<usize>) {
    let (mut word, mut offsets) = (seed, vec![0, 1]);
    while word.len() < len {
        let offset = rng.random_range(1..=word.len());
        offsets.push(offset);
        for _ in 0..rng.random_range(1..=len / 2 + 1) {
            word.push(word[word.len() - offset]);
        }
        word.push(word[rng.random_range(0..word.len())]);
    }
    word.truncate(len);
    for _ in 0..blocks {
        let longest = [1, 3, 40, len / 8 + 1][rng.random_range(0..4)];
        let start = rng.random_range(0..len);
        word[start..len.min(start + rng.random_range(1..=longest))].fill(None);
    }
    (word, offsets)
}

/// Pairs on the diagonals of the copies, uniform pairs, and pairs at the end.
fn pairs(rng: &mut Rng, len: usize, offsets: &[usize], count: usize) -> Vec<(usize, usize)> {
    let pair = |at: usize| {
        let i = if at % 8 == 1 {
            len - rng.random_range(0..=len.min(70))
        } else {
            rng.random_range(0..=len)
        };
        let offset = offsets[rng.random_range(0..offsets.len())] * rng.random_range(1..=2);
        let j = i
            .checked_sub(offset)
            .filter(|_| !at.is_multiple_of(4))
            .unwrap_or_else(|| rng.random_range(0..=len));
        if rng.random() { (i, j) } else { (j, i) }
    };
    (0..count).map(pair).collect()
}

#[test]
fn random_words() {
    let mut rng = Rng::seed_from_u64(1);
    for round in 0..60 {
        let (len, letters, holes) =
            (rng.random_range(9..70), 1 + round % 4, f64::from(round % 5) / 4.0);
        let word: Vec<Symbol> = (0..len)
            .map(|_| (!rng.random_bool(holes)).then(|| rng.random_range(0..letters)))
            .collect();
        assert_all_agree(&word, &all_pairs(len));
    }
}

#[test]
fn repetitive_words() {
    let mut rng = Rng::seed_from_u64(2);
    for round in 0..48 {
        let len = [100, 300, 1000, 5000][round % 4] + rng.random_range(0..64);
        let seed = (0..rng.random_range(1..80)).map(|_| Some(rng.random_range(0..4))).collect();
        let (word, offsets) = repetitive(&mut rng, len, seed, [0, 1, 5, 40, 8, 150][round / 4 % 6]);
        assert_all_agree(&word, &pairs(&mut rng, len, &offsets, 600));
    }
}

#[test]
fn copies_with_scattered_holes_and_with_the_gaps_of_an_alignment() {
    let mut rng = Rng::seed_from_u64(6);
    for (len, missing, longest_gap) in
        [(400, 0.1, 0), (900, 0.3, 0), (9000, 0.3, 0), (900, 0.0, 40), (30_000, 0.2, 900)]
    {
        let seed = (0..len / 8).map(|_| Some(rng.random_range(0..4))).collect();
        let (mut word, offsets) = repetitive(&mut rng, len, seed, 0);
        word.iter_mut().filter(|_| rng.random_bool(missing)).for_each(|symbol| *symbol = None);
        for stretch in word.chunks_mut(longest_gap + 1) {
            let gap = rng.random_range(0..stretch.len());
            stretch[..gap].fill(None);
        }
        assert_all_agree(&word, &pairs(&mut rng, len, &offsets, 900));
    }
}

#[test]
fn runs_of_a_few_roots_in_every_phase_around_each_length_that_matters() {
    let mut rng = Rng::seed_from_u64(7);
    for tau in [3, 6, 7, 13, 24, 384] {
        let periods = [1, 2, tau / 3, tau / 3, tau / 3 + 1];
        let roots = periods.map(|len| (0..len).map(|_| rng.random_range(0..3)).collect::<Vec<_>>());
        let (mut word, mut starts) = (Vec::new(), Vec::new());
        for _ in 0..30 {
            let root = &roots[rng.random_range(0..roots.len())];
            let len = tau * rng.random_range(1..5) + rng.random_range(0..3) - 1;
            starts.push(word.len());
            word.extend(
                root.iter()
                    .cycle()
                    .skip(rng.random_range(0..2))
                    .take(len)
                    .map(|&letter| Some(letter)),
            );
        }
        let near =
            |rng: &mut Rng| starts[rng.random_range(0..starts.len())] + rng.random_range(0..3);
        let mut pairs: Vec<_> = (0..1500).map(|_| (near(&mut rng), near(&mut rng))).collect();
        pairs.extend((0..word.len()).step_by(tau).map(|i| (i, i + word.len())));
        word.extend_from_within(..word.len());
        assert_all_agree(&word, &pairs);
    }
}

#[test]
fn alphabets_around_each_cell_width() {
    let mut rng = Rng::seed_from_u64(3);
    for (letters, cell_bytes) in [(255, 1), (256, 2), (257, 2), (65_535, 2), (65_536, 4)] {
        // Letters that differ only in their high bits.
        let alphabet: Vec<Symbol> =
            (0..letters).map(|letter: u32| Some(letter.reverse_bits())).collect();
        let seed = alphabet.iter().rev().step_by(alphabet.len() / 255).copied().collect();
        let (mut word, offsets) = repetitive(&mut rng, 3000, seed, 4);
        let mut pairs = pairs(&mut rng, word.len(), &offsets, 600);
        word.extend(&alphabet);
        pairs.extend((3000..word.len()).step_by(alphabet.len() / 200).map(|i| (i, i - 256)));
        assert_eq!(word.iter().copied().collect::<PartialWord>().shape().cell_bytes(), cell_bytes);
        assert_all_agree(&word, &pairs);
    }
}

#[test]
fn answers_and_blocks_past_16_bits() {
    let mut rng = Rng::seed_from_u64(4);
    let mut word: Vec<Symbol> = (0..210_000).map(|at| Some(at % 3)).collect();
    word[70_000..140_000].fill(None);
    word[205_000] = Some(7);
    assert_all_agree(&word, &pairs(&mut rng, word.len(), &[3, 993, 70_002], 100));
}

#[test]
fn a_batch_that_turns_from_long_answers_to_short_ones_and_back() {
    let mut rng = Rng::seed_from_u64(5);
    let mut word: Vec<Symbol> = (0..700).map(|_| Some(rng.random_range(0..4))).collect();
    (700..30_000).for_each(|at| word.push(word[at - 700]));
    (2500..word.len()).step_by(9001).for_each(|at| word[at] = Some(4));
    word[12_000..12_600].fill(None);
    (20_000..word.len()).step_by(3001).for_each(|at| word[at] = None);
    let pair = |at: usize| {
        let i = rng.random_range(0..=word.len());
        let in_phase = i % 700 + 700 * rng.random_range(0..41);
        (i, if at / 300 == 1 { rng.random_range(0..=word.len()) } else { in_phase })
    };
    let pairs: Vec<_> = (0..900).map(pair).chain([(30_000, 0), (5, 5), (30_000, 30_000)]).collect();
    assert_all_agree(&word, &pairs);
}
