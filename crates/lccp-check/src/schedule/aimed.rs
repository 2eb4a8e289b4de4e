//! Words that each aim at one kind of fault.
//!
//! Every maker takes a size: a threshold for the words to pass, or else their greatest length.

use lccp_core::Symbol;

use crate::{
    Family, Queries, Recipe,
    decode::decode_word,
    queries::{Pair, all_pairs},
    random::Random,
    symbols::{SENTINELS, blocks},
};

/// A word, and the queries that it was made for.
pub(super) struct AimedWord {
    pub symbols: Vec<Symbol>,
    pub queries: Vec<Pair>,
}

fn plain(symbols: Vec<Symbol>) -> AimedWord {
    AimedWord { symbols, queries: Vec::new() }
}

fn make(recipe: Recipe, random: &mut Random) -> Vec<Symbol> {
    recipe.with_seed(random.bits()).symbols().expect("the recipe is valid, and the word is small")
}

/// Two fixed words and a random one over two letters and the hole. The fixed ones put each symbol
/// beside each other, and each letter where a shorter suffix ends.
fn over_two_letters([a, b]: [u32; 2], random: &mut Random) -> [AimedWord; 3] {
    let symbol = |kind: u8| [Some(a), Some(b), None][usize::from(kind - b'0')];
    let random_word = (0..10).map(|_| symbol(random.pick(b"00112"))).collect();
    [b"0010110".map(symbol).into(), b"102012201".map(symbol).into(), random_word].map(plain)
}

pub(super) fn sentinels(random: &mut Random, _: usize) -> Vec<AimedWord> {
    let pairs = SENTINELS.iter().map(|&letter| [letter, 2]).chain([[0, u32::MAX]]);
    pairs.flat_map(|letters| over_two_letters(letters, random)).collect()
}

/// Letters that differ in one bit, in the precision of a `float`, or by a usual modulus.
pub(super) fn colliding_letters(random: &mut Random, _: usize) -> Vec<AimedWord> {
    let one_bit = (2..32).map(|bit| [3, 3 + (1 << bit)]);
    let moduli = [255, 65_535, 998_244_353, 1_000_000_007, 1_000_000_009, 0x7fff_ffff];
    let pairs =
        one_bit.chain(moduli.map(|modulus| [3, 3 + modulus])).chain([[1 << 24, (1 << 24) + 1]]);
    pairs.flat_map(|letters| over_two_letters(letters, random).into_iter().skip(1)).collect()
}

/// For each length, a mismatch, a hole and the end of the word at every offset.
pub(super) fn vector_widths(random: &mut Random, _: usize) -> Vec<AimedWord> {
    let lengths =
        [8, 16, 32, 48, 64, 96, 128, 192, 256].into_iter().flat_map(|width| width - 1..width + 3);
    let mut words = Vec::new();
    for len in lengths.chain(511..514) {
        // In the longest words, every offset would cost a slow program too much.
        let starts = (0..len).filter(|start| len < 140 || (start + 3) % 64 < 7);
        let queries: Vec<Pair> = starts.flat_map(|start| [(0, start), (start, 1)]).collect();
        let mut symbols = vec![Some(1); len];
        words.push(AimedWord { symbols: symbols.clone(), queries: queries.clone() });
        symbols[len - 1] = Some(2);
        if len % 2 == 1 {
            words.push(AimedWord { symbols: symbols.clone(), queries: queries.clone() });
        }
        symbols[len / 2 + random.below(len / 2 - 1)] = None;
        words.push(AimedWord { symbols, queries });
    }
    words
}

fn any_recipe(family: Family, len: usize, most_blocks: usize, random: &mut Random) -> AimedWord {
    let mut recipe = Recipe::new(family, len).with_changes(random.scale(0, 8));
    if random.below(4) > 0 || len > 16 * most_blocks {
        let count = random.scale(0, most_blocks);
        let longest = (len / 2 / count.max(1)).max(1);
        recipe = recipe.with_blocks(count).with_block_len(random.scale(1, longest));
    }
    if random.below(2) == 0 {
        recipe = recipe.with_alphabet(random.pick(&[1, 2, 2, 3, 20, 255, 256, 1000]));
        recipe = recipe.with_period(random.scale(1, len / 2 + 1));
    }
    let shifts = recipe.period().into_iter().flat_map(|period| [(0, period), (2 * period + 1, 1)]);
    AimedWord { queries: shifts.collect(), symbols: make(recipe, random) }
}

pub(super) fn every_family(random: &mut Random, longest: usize) -> Vec<AimedWord> {
    let mut words = Vec::new();
    for most in [longest / 8, longest / 8, longest / 3, longest] {
        for &family in Family::ALL {
            let len = 1 + most / 2 + random.below(most / 2);
            words.push(any_recipe(family, len, len.div_ceil(2), random));
        }
    }
    words
}

/// The words that a fuzzer starts from: any mix of letters, runs, blocks, copies and families.
pub(super) fn fuzzed<const COUNT: usize>(random: &mut Random, longest: usize) -> Vec<AimedWord> {
    let word = |_| {
        let data = Vec::from_iter((0..4 + random.below(128)).map(|_| random.bits() as u8));
        let (symbols, queries) = decode_word(&data, longest);
        AimedWord { symbols, queries }
    };
    (0..COUNT).map(word).collect()
}

pub(super) fn one_large(random: &mut Random, longest: usize) -> Vec<AimedWord> {
    let len = (longest >> random.below(4)).max(2);
    let len = len / 2 + random.below(len / 2);
    // Few enough that the paper's table is quick to fill.
    let most_blocks = ((1 << 22) / len).clamp(1, len);
    vec![any_recipe(random.pick(Family::ALL), len, most_blocks, random)]
}

/// A length some way past `threshold`.
fn past(threshold: usize, random: &mut Random) -> usize {
    threshold + threshold / 16 + 24 + random.below(8)
}

/// Answers of just under, at and over `threshold`: first with no hole, then across holes that come
/// early, so that what follows a hole is long too.
pub(super) fn long_answers(random: &mut Random, threshold: usize) -> Vec<AimedWord> {
    let len = past(threshold, random);
    let aimed = |period: usize, holes: &[usize]| {
        let mut symbols: Vec<Symbol> = (0..len).map(|at| Some(1 + (at % period) as u32)).collect();
        let mismatch = len - 4;
        symbols[mismatch] = Some(4);
        holes.iter().for_each(|&at| symbols[at] = None);
        let later = [threshold - 1, threshold, threshold + 1].map(|answer| mismatch - answer);
        let queries = later.map(|j| (j - period, j)).into_iter().chain([(period, 0), (1, 1)]);
        AimedWord { symbols, queries: queries.collect() }
    };
    vec![aimed(1, &[]), aimed(3, &[7, 8, len - 12])]
}

/// Matches, blocks and mismatches on both sides of position `threshold`.
pub(super) fn far_positions(random: &mut Random, threshold: usize) -> Vec<AimedWord> {
    let len = past(threshold, random) + threshold / 8;
    let period = threshold / 37 + 1;
    let recipe = Recipe::new(Family::NearCopies, len).with_period(period).with_blocks(2);
    let mut symbols = make(recipe, random);
    let block = len - (len - threshold) / 2;
    symbols[block..block + 3].fill(None);
    let starts = [threshold - 1, threshold, block.saturating_sub(9), block, block + 3];
    let queries = starts.into_iter().flat_map(|i| [(i, i % period), (i.saturating_sub(period), i)]);
    vec![AimedWord { symbols, queries: queries.collect() }]
}

/// Alphabets at and past `threshold`, in rising order: ranks by value and by first occurrence
/// agree, and collide at the distance `threshold` when narrowed. A near copy of the start follows.
pub(super) fn many_letters(random: &mut Random, threshold: usize) -> Vec<AimedWord> {
    let mut words = Vec::new();
    let lesser = if threshold <= 256 { threshold - 1 } else { threshold };
    for alphabet in (lesser..=threshold).chain([threshold + 9]) {
        let mut symbols: Vec<Symbol> = (0..alphabet as u32).map(Some).collect();
        let copied = alphabet.min(150 + random.below(32));
        symbols.extend_from_within(..copied);
        symbols[alphabet + copied / 2] = None;
        symbols.extend([Some(alphabet as u32 - 1), Some(0), None, Some(0)]);
        let around = threshold.saturating_sub(3)..threshold + 3;
        let crossed = around.flat_map(|i| [0, 1, 2, alphabet + copied / 2].map(|j| (i, j)));
        let queries = crossed.chain((0..copied).map(|at| (at, alphabet + at))).collect();
        words.push(AimedWord { symbols, queries });
    }
    words
}

/// The letters from 1 to past `threshold` in order, so that each is its own rank. Then come a hole
/// and a copy of a stretch in which one letter differs: by `threshold`, or by being near it. An
/// index that decides what follows a hole by arithmetic on ranks may miss that one.
pub(super) fn dense_ranks(random: &mut Random, threshold: usize) -> Vec<AimedWord> {
    const COPIED: usize = 24;
    let (past, odd_one) = (threshold as u32, 2 + random.below(COPIED - 4));
    let own = 1 + odd_one as u32;
    let changes = [(0, own + past), (threshold, own), (0, past + random.below(2) as u32)];
    let word = |(source, letter): (usize, u32)| {
        let mut symbols: Vec<Symbol> = (1..=past + 2 * COPIED as u32).map(Some).collect();
        symbols.push(None);
        let copy = symbols.len();
        symbols.extend_from_within(source..source + COPIED);
        symbols[copy + odd_one] = Some(letter);
        let starts = (0..=odd_one).map(|at| (source + at, copy + at));
        AimedWord { symbols, queries: starts.flat_map(|(i, j)| [(i, j), (j, i)]).collect() }
    };
    changes.map(word).into()
}

/// A block of exactly `threshold` holes and a longer one, with mismatches soon after them.
pub(super) fn long_blocks(random: &mut Random, threshold: usize) -> Vec<AimedWord> {
    let lengths = [threshold, threshold + 3 + random.below(8)];
    let aimed = |block_len: usize| {
        let mut symbols = make(Recipe::new(Family::Random, 80).with_blocks(0), random);
        symbols.splice(30..30, vec![None; block_len]);
        let end = 30 + block_len;
        let queries = vec![(30, 0), (29, 31), (30, end), (end - 9, 30), (end - 9, 2)];
        AimedWord { symbols, queries }
    };
    lengths.map(aimed).into()
}

/// More than `threshold` blocks. In the first word an answer crosses nearly all of them; in the
/// second, the letters after each block differ from those after the others.
pub(super) fn many_blocks(random: &mut Random, threshold: usize) -> Vec<AimedWord> {
    let count = threshold + threshold / 64 + 8 + random.below(4);
    let len = 2 * count + count / 8;
    let recipe = |family| Recipe::new(family, len).with_blocks(count).with_block_len(1);
    let mut crossed = make(recipe(Family::Unary), random);
    crossed.extend([0, 0, 0, 1, 0].map(Some));
    let varied = make(recipe(Family::Random), random);
    let late = blocks(&varied).skip(threshold - 2).take(8).map(|block| block.start);
    let queries = late.flat_map(|i| (0..6).map(move |j| (i, j))).collect();
    vec![
        AimedWord { symbols: crossed, queries: vec![(0, 1), (2, 0)] },
        AimedWord { symbols: varied, queries },
    ]
}

/// A Thue–Morse block of 2¹⁰ letters and its complement have the same polynomial hash modulo 2⁶⁴
/// for every odd base. Each is set between the same two stretches, so that a binary search or a
/// doubling one asks for a hash that spans it.
pub(super) fn hash_collisions(random: &mut Random, block_len: usize) -> Vec<AimedWord> {
    let thue_morse =
        |len| make(Recipe::new(Family::ThueMorse, len).with_blocks(0), &mut Random::new(0, 0));
    let lead = 2 * block_len + 8;
    let around = make(Recipe::new(Family::Random, lead + 3 * block_len).with_blocks(0), random);
    let mut symbols = Vec::new();
    for (block, last) in thue_morse(2 * block_len).chunks(block_len).zip([Some(0), Some(1)]) {
        symbols.extend([&around[..lead], block, &around[lead..], &[last]].concat());
    }
    let half = symbols.len() / 2;
    let leads = [0, 1, 8, 64, block_len - 1, block_len, 2 * block_len - 1, 2 * block_len, lead];
    let starts = leads.map(|before| lead.saturating_sub(before));
    let aligned = all_pairs(4).map(|(i, j)| (i * block_len, j * block_len)).collect();
    vec![
        AimedWord { symbols: thue_morse(4 * block_len), queries: aligned },
        AimedWord { symbols, queries: starts.map(|i| (i, half + i)).into() },
    ]
}

/// More queries of one word than a 16-bit counter or stamp can tell apart.
pub(super) fn many_queries(random: &mut Random, _: usize) -> Vec<AimedWord> {
    let symbols = make(Recipe::new(Family::Random, 48).with_alphabet(2).with_block_len(2), random);
    vec![AimedWord { queries: Queries::Uniform.draw(&symbols, 66_000, random.bits()), symbols }]
}
