//! Which words are made for every problem, and in which order.

use super::{aimed, aimed::AimedWord, alphabets, grammar, series, thresholds};
use crate::{limits::Changes, random::Random};

/// A kind of fault, and whether a word that was changed to fit the limits is spoilt for finding it.
#[derive(Clone, Copy)]
pub(super) struct Aim(pub &'static str, pub fn(Changes) -> bool);

impl Aim {
    pub fn needs_holes(&self) -> bool {
        self.1(Changes { holes_filled: true, ..Changes::default() })
    }
}

const SENTINEL_LETTERS: Aim = Aim("sentinel letters", |changes| changes.letters_renamed);
const COLLIDING_LETTERS: Aim =
    Aim("letters that collide when narrowed", |changes| changes.letters_renamed);
const MANY_LETTERS: Aim = Aim("many letters", |changes| changes.letters_merged);
const LONG_ANSWERS: Aim = Aim("long answers", |_| false);
const LONG_BLOCKS: Aim = Aim("long blocks", |changes| changes.holes_filled);
const MANY_BLOCKS: Aim = Aim("many blocks", |changes| changes.holes_filled);
const FAMILIES: Aim = Aim("every family of words", |_| false);
const FUZZED: Aim = Aim("words from the fuzzer's generator", |_| false);
const REPEATS: Aim = Aim("long repeats and runs", |_| false);
const MEETING_BLOCKS: Aim =
    Aim("blocks that overlap in the two suffixes", |changes| changes.holes_filled);
const BLOCKS_IN_A_MATCH: Aim = Aim("many blocks in one match", |changes| changes.holes_filled);
pub(super) const MANY_QUERIES: Aim = Aim("long runs of queries", |_| false);
pub(super) const MANY_BUILDS: Aim = Aim("many builds in one process", |_| false);
const ALPHABETS: Aim = Aim("sizes of the alphabet", |changes| changes.letters_merged);
const SMALL_BASES: Aim = Aim("hashes with a small base", |changes| changes.letters_merged);
const ROUND_POSITIONS: Aim = Aim("round positions", |_| false);
const MILLIONS: Aim = Aim("words past 2²¹ symbols", |_| false);
const BLOCKS_OF_MILLIONS: Aim = Aim("blocks past 2²¹ holes", |changes| changes.holes_filled);
const LONGEST_WORDS: Aim = Aim("words past 2²⁴ symbols", |_| false);
const LONGEST_BLOCKS: Aim = Aim("blocks past 2²⁴ holes", |changes| changes.holes_filled);

/// A topic, the maker of its words, and the size to make them at.
pub(super) type Step = (Aim, fn(&mut Random, usize) -> Vec<AimedWord>, usize);

/// The core list, after its smallest words. A slow program must be able to finish it, so few of its
/// words have thousands of symbols. Sizes rise by steps, so that earlier cases predict the cost of a case.
pub(super) const CORE: &[Step] = &[
    (SENTINEL_LETTERS, aimed::sentinels, 0),
    (COLLIDING_LETTERS, aimed::colliding_letters, 0),
    (FUZZED, aimed::fuzzed::<128>, 48),
    (LONG_ANSWERS, aimed::long_answers, 1 << 8),
    (MANY_LETTERS, aimed::many_letters, 1 << 8),
    (MANY_LETTERS, aimed::dense_ranks, 1 << 8),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 8),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 8),
    (FAMILIES, aimed::every_family, 200),
    (Aim("lengths around vector widths", |_| false), aimed::vector_widths, 0),
    (FUZZED, aimed::fuzzed::<128>, 400),
    (LONG_ANSWERS, aimed::long_answers, 1 << 11),
    (FUZZED, aimed::fuzzed::<16>, 3000),
    (ALPHABETS, alphabets::around_powers::<7>, 80),
    (SMALL_BASES, alphabets::small_bases::<255>, 80),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 11),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 10),
];

/// A problem's own topics are part of the core list up to this size.
pub(super) const LARGEST_CORE_TOPIC: usize = 1 << 11;

/// The rest of the fixed part. What defeats an O(nμ) or O(nh) program comes last.
pub(super) const LARGE: &[Step] = &[
    (Aim("hash collisions modulo 2⁶⁴", |_| false), aimed::hash_collisions, 1 << 10),
    (FUZZED, aimed::fuzzed::<256>, 400),
    (FUZZED, aimed::fuzzed::<64>, 3000),
    (ROUND_POSITIONS, thresholds::round_positions::<10>, 10_000),
    (MANY_QUERIES, aimed::many_queries, 0),
    (LONG_ANSWERS, aimed::far_positions, 1 << 14),
    (REPEATS, grammar::repeats_and_runs::<4>, 1 << 14),
    (MEETING_BLOCKS, grammar::blocks_that_meet::<3>, 1 << 14),
    (BLOCKS_IN_A_MATCH, grammar::blocks_in_a_match::<3>, 1 << 15),
    (LONG_ANSWERS, aimed::long_answers, 1 << 16),
    (Aim("positions past 2¹⁶", |_| false), aimed::far_positions, 1 << 16),
    (MANY_LETTERS, aimed::many_letters, 1 << 16),
    (MANY_LETTERS, aimed::dense_ranks, 1 << 16),
    (REPEATS, grammar::many_copies::<2>, 1 << 16),
    (FUZZED, aimed::fuzzed::<6>, 1 << 15),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 14),
    (LONG_BLOCKS, aimed::long_blocks, 1 << 16),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 14),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 16),
];

/// A run with a time or a number of cases puts one of these after each of its first seeded turns.
pub(super) const LATER: &[Step] = &[
    (ALPHABETS, alphabets::every_size::<130>, 300),
    (SMALL_BASES, alphabets::small_bases::<1100>, 600),
    (ROUND_POSITIONS, thresholds::round_positions::<10>, 100_000),
    (MANY_BUILDS, series::many_builds::<4200>, 8000),
    (ALPHABETS, alphabets::around_powers::<10>, 2200),
    (ROUND_POSITIONS, thresholds::round_positions::<2>, 10 << 13),
    (SMALL_BASES, alphabets::small_bases::<255>, 2200),
    (ROUND_POSITIONS, thresholds::round_positions::<10>, 1_000_000),
    (MILLIONS, thresholds::far_runs, 1 << 21),
    (SMALL_BASES, alphabets::small_bases::<66_000>, 200),
    (MILLIONS, aimed::far_positions, 1 << 21),
    (BLOCKS_OF_MILLIONS, thresholds::far_blocks, 1 << 21),
    (MILLIONS, thresholds::far_repeats, 1 << 21),
    (MANY_BUILDS, series::many_builds::<66_000>, 4000),
    (LONGEST_WORDS, thresholds::far_runs, 1 << 24),
];

/// What only a thorough run has.
pub(super) const THOROUGH: &[Step] = &[
    (ALPHABETS, alphabets::every_size::<300>, 1100),
    (ALPHABETS, alphabets::around_powers::<16>, 6000),
    (SMALL_BASES, alphabets::small_bases::<1100>, 6000),
    (SMALL_BASES, alphabets::small_bases::<66_000>, 1100),
    (ROUND_POSITIONS, thresholds::round_positions::<2>, 10 << 17),
    (MANY_BLOCKS, aimed::many_blocks, 1 << 20),
    (ROUND_POSITIONS, thresholds::round_positions::<10>, 10_000_000),
    (LONGEST_WORDS, aimed::far_positions, 1 << 24),
    (LONGEST_BLOCKS, thresholds::far_blocks, 1 << 24),
    (LONGEST_WORDS, thresholds::far_repeats, 1 << 24),
];

/// Every fourth seeded turn is followed by one of these.
pub(super) const FUZZED_TURNS: [Step; 4] = [
    (FUZZED, aimed::fuzzed::<512>, 400),
    (FUZZED, aimed::fuzzed::<64>, 3000),
    (FUZZED, aimed::fuzzed::<1024>, 48),
    (FUZZED, aimed::fuzzed::<8>, 1 << 15),
];

/// The words of a seeded turn, and the effort for their queries. A round has eight turns.
pub(super) fn of_turn(turn: usize, has_holes: bool) -> (Step, usize) {
    let round = turn / 8;
    match turn % 8 {
        2 if round % 2 == 1 => ((ROUND_POSITIONS, thresholds::any_round_positions, 1 << 18), 1),
        2 => ((FAMILIES, aimed::every_family, 40 << (round % 5)), 2),
        3 | 5 if has_holes => ((MEETING_BLOCKS, grammar::blocks_that_meet::<8>, 1 << 16), 1),
        7 => ((REPEATS, grammar::many_copies::<8>, 1 << 18), 1),
        6 if has_holes => ((BLOCKS_IN_A_MATCH, grammar::blocks_in_a_match::<8>, 1 << 16), 1),
        4 => ((FAMILIES, aimed::one_large, 1 << (13 + round).min(20)), 8),
        _ => ((REPEATS, grammar::repeats_and_runs::<8>, 1 << 16), 1),
    }
}
