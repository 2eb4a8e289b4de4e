//! Faulty implementations. The default cases must find each one.

use std::{collections::HashMap, sync::Mutex};

use lccp_check::{FaultKind, Finding};
use lccp_core::Symbol;

use crate::subjects::{
    Ask, Build, answers, compatible, finding, index, patient, program, right, up_to, walk,
};

/// Finds the fault both ways, and shrinks it to a case of at most `most_symbols` that shows it.
fn assert_found(build: Build, most_symbols: usize) {
    // An index gets the same cases, but each some twenty times, which is slow on a long word.
    let as_index = (most_symbols <= 20_000).then(|| index(build));
    for subject in [program(build)].into_iter().chain(as_index) {
        let finding: Finding = finding(&patient(), subject);
        assert_eq!(finding.kind(), FaultKind::WrongAnswer, "{finding}");
        let [case] = finding.cases() else { panic!("more than one case: {finding}") };
        assert!(case.symbols().len() <= most_symbols, "{finding}");
        assert!(finding.is_minimal() || most_symbols > 1000, "{finding}");
        assert_ne!(answers(finding.cases(), build), answers(finding.cases(), right), "{finding}");
        // A replay shrinks the case again, which takes long on the longest words.
        if most_symbols <= 65_537 {
            let replayed = patient().replay(finding.cases(), &[index(build)]).unwrap();
            assert_eq!(replayed.findings().count(), 1, "{finding}");
        }
    }
}

macro_rules! faulty {
    ($($name:ident, $most_symbols:expr, $build:expr;)*) => {$(
        #[test]
        fn $name() {
            assert_found($build, $most_symbols);
        }
    )*};
}

faulty! {
    holes_as_letters, 8, |word| matching(word, |a, b| a == b);
    holes_on_one_side_only, 8, |word| matching(word, |a, b| a == b || a.is_none());
    a_hole_does_not_match_a_hole, 8, |word| matching(word, |a, b| (a, b) != (None, None) && compatible(a, b));
    compatibility_as_transitive, 8, transitive;
    one_short_at_the_end, 8, |word| altered(word, |answer, room| answer.min(room.saturating_sub(1)));
    one_long_at_the_end, 8, |word| altered(word, |answer, room| answer + usize::from(answer == room));
    the_papers_fill_order, 8, |word| papers_table(word, |i, j| (i, j));

    answers_in_8_bits, 257, |word| altered(word, |answer, _| answer % (1 << 8));
    answers_in_16_bits, 65_537, |word| altered(word, |answer, _| answer % (1 << 16));
    positions_in_8_bits, 257, narrow_positions::<8>;
    positions_in_16_bits, 65_537, narrow_positions::<16>;
    block_lengths_in_8_bits, 260, narrow_block_lengths::<8>;
    block_lengths_in_16_bits, 65_540, narrow_block_lengths::<16>;
    block_numbers_in_8_bits, 520, narrow_block_numbers::<8>;
    block_numbers_in_16_bits, 150_000, narrow_block_numbers::<16>;

    letters_in_8_bits, 8, |word| renamed(word, |letter| Some(letter & 0xff));
    letters_in_16_bits, 8, |word| renamed(word, |letter| Some(letter & 0xffff));
    letters_in_31_bits, 8, |word| renamed(word, |letter| Some(letter & 0x7fff_ffff));
    ranks_in_8_bits, 260, narrow_ranks::<8>;
    ranks_in_16_bits, 66_000, narrow_ranks::<16>;
    the_greatest_letter_as_a_hole, 8, |word| renamed(word, |letter| (letter != u32::MAX).then_some(letter));
    a_question_mark_as_a_hole, 8, |word| renamed(word, |letter| (letter != '?' as u32).then_some(letter));
    zero_as_a_terminator, 8, terminated::<0>;
    a_dollar_as_a_terminator, 8, terminated::<{ '$' as u32 }>;

    ranks_in_5_bits_for_32_letters, 40, packed_ranks;
    a_hash_with_base_131, 400, small_base;
    a_block_that_ends_with_a_chunk_of_5000, 5002, chunked;

    the_last_of_32_lanes_ignored, 40, last_lane_ignored::<32>;
    the_last_of_64_lanes_ignored, 72, last_lane_ignored::<64>;
    hashing_modulo_2_to_the_64, 11_000, hashed;
    a_cache_with_short_keys, 260, cached;
    a_mark_left_by_the_last_query, 8, resumed;
    squared_ranks_in_32_bits_after_a_hole, 66_000, squared_ranks;
}

fn dense(word: &[Symbol]) -> (Vec<u32>, Vec<u32>) {
    lccp_check::Case::new(word.into(), Vec::new()).unwrap().ranks()
}

/// The greatest of 32 ranks reads as the hole.
fn packed_ranks(word: Vec<Symbol>) -> Ask {
    let (letters, ranks) = dense(&word);
    let modulus = if letters.len() <= 32 { 32 } else { u32::MAX };
    right(ranks.into_iter().map(|rank| Some(rank % modulus).filter(|&rank| rank > 0)).collect())
}

/// Past its first 32 symbols, a match of letters goes on over each eight that have the same hash.
fn small_base(word: Vec<Symbol>) -> Ask {
    let ranks = dense(&word).1;
    Box::new(move |i, j| {
        let hash = |at: usize| {
            let block = ranks.get(at..at + 8).filter(|block| !block.contains(&0))?;
            Some(block.iter().fold(0, |hash, &rank| hash * 131 + u128::from(rank)))
        };
        let mut len = walk(&word, i, j).min(32);
        while len >= 32 && hash(i + len).is_some_and(|own| Some(own) == hash(j + len)) {
            len += 8;
        }
        len + walk(&word, i + len, j + len)
    })
}

/// A block that ends with a chunk is taken to go on into the next.
fn chunked(mut word: Vec<Symbol>) -> Ask {
    for edge in (5000..word.len()).step_by(5000) {
        word[edge] = word[edge - 1].and(word[edge]);
    }
    right(word)
}

/// Past a hole it compares dense ranks by their squared difference, as a convolution does.
fn squared_ranks(word: Vec<Symbol>) -> Ask {
    // Open addressing, since a `HashMap` would take most of the time of this test.
    let (mut ranks, mut count) = (vec![(0, 0); 2 * word.len()], 0);
    let mut rank = |letter: u32| {
        let mut at = letter.wrapping_mul(0x9e37_79b9) as usize % ranks.len();
        while ranks[at].1 != 0 && ranks[at].0 != letter {
            at = (at + 1) % ranks.len();
        }
        if ranks[at].1 == 0 {
            count += 1;
            ranks[at] = (letter, count);
        }
        ranks[at].1
    };
    let word = Vec::from_iter(word.into_iter().map(|symbol| symbol.map(&mut rank)));
    Box::new(move |i, j| {
        let answer = walk(&word, i, j);
        let is_past_a_hole = |at: usize| at > 0 && word[at - 1].is_none() && answer > 1;
        let (a, b) =
            (word.get(i + answer).copied().flatten(), word.get(j + answer).copied().flatten());
        let is_missed = a.zip(b).is_some_and(|(a, b)| a.abs_diff(b).wrapping_pow(2) == 0);
        answer + usize::from(is_missed && (is_past_a_hole(i) || is_past_a_hole(j)))
    })
}

/// The same table in a right order, so that the finding above is of the order alone.
#[test]
fn the_papers_table_in_a_right_order_passes() {
    let subject = program(|word| papers_table(word, |i, j| (i + j, 0)));
    let report = patient().with_limits(up_to(150)).check(&[subject]).unwrap();
    assert_eq!(report.findings().count(), 0, "{report}");
}

fn matching(word: Vec<Symbol>, matches: fn(Symbol, Symbol) -> bool) -> Ask {
    Box::new(move |i, j| {
        word[i..].iter().zip(&word[j..]).take_while(|&(&a, &b)| matches(a, b)).count()
    })
}

/// `alter` takes the right answer and the length of the shorter suffix.
fn altered(word: Vec<Symbol>, alter: fn(usize, usize) -> usize) -> Ask {
    Box::new(move |i, j| alter(walk(&word, i, j), word.len() - i.max(j)))
}

fn renamed(word: Vec<Symbol>, name: impl FnMut(u32) -> Symbol + Copy) -> Ask {
    right(word.into_iter().map(|symbol| symbol.and_then(name)).collect())
}

/// Sorts the suffixes and takes the least answer between neighbours, as is right without holes.
fn transitive(word: Vec<Symbol>) -> Ask {
    let mut sorted: Vec<usize> = (0..=word.len()).collect();
    sorted.sort_by_key(|&start| &word[start..]);
    Box::new(move |i, j| {
        let [a, b] = [i, j].map(|start| sorted.iter().position(|&other| other == start).unwrap());
        let neighbours = sorted[a.min(b)..=a.max(b)].windows(2);
        neighbours.map(|pair| walk(&word, pair[0], pair[1])).min().unwrap_or(word.len() - i)
    })
}

/// The paper's table of transit positions, with its cells filled by decreasing `key`.
fn papers_table(word: Vec<Symbol>, key: fn(usize, usize) -> (usize, usize)) -> Ask {
    type Table = HashMap<(usize, usize), usize>;
    fn is_transit(word: &[Symbol], at: usize) -> bool {
        at < word.len() && (at == 0 || word[at].is_none() != word[at - 1].is_none())
    }
    /// Moves along both suffixes, by `least` steps or more, up to a cell of the table.
    fn ask(word: &[Symbol], table: &Table, (i, j): (usize, usize), least: usize) -> usize {
        for steps in 0..word.len() - i.max(j) {
            let (i, j) = (i + steps, j + steps);
            if steps >= least && (is_transit(word, i) || is_transit(word, j)) {
                let cell = if is_transit(word, i) { (i, j) } else { (j, i) };
                return steps + table.get(&cell).unwrap_or(&0);
            }
            if !compatible(word[i], word[j]) {
                return steps;
            }
        }
        word.len() - i.max(j)
    }
    let len = word.len();
    let rows = (0..len).filter(|&i| is_transit(&word, i));
    let mut cells: Vec<_> = rows.flat_map(|i| (0..len).map(move |j| (i, j))).collect();
    cells.sort_by_key(|&(i, j)| key(i, j));
    let mut table = Table::new();
    for &cell in cells.iter().rev() {
        table.insert(cell, ask(&word, &table, cell, 1));
    }
    Box::new(move |i, j| ask(&word, &table, (i, j), 0))
}

/// Right for i = j, so that only a far position shows the fault, and no long answer.
fn narrow_positions<const BITS: u32>(word: Vec<Symbol>) -> Ask {
    Box::new(move |i, j| match i == j {
        true => word.len() - i,
        false => walk(&word, i % (1 << BITS), j % (1 << BITS)),
    })
}

/// Keeps the word as runs, and the length of a block in so many bits.
fn narrow_block_lengths<const BITS: u32>(word: Vec<Symbol>) -> Ask {
    let runs = word.chunk_by(|a, b| a.is_none() && b.is_none());
    let stored = runs.flat_map(|run| {
        (0..run.len()).map(|at| if at < run.len() % (1 << BITS) { run[0] } else { Some(0) })
    });
    right(stored.collect())
}

/// Crosses a block by looking up its end, under a number of so many bits.
fn narrow_block_numbers<const BITS: u32>(word: Vec<Symbol>) -> Ask {
    let (mut ends, mut numbers) = (Vec::new(), Vec::new());
    for run in word.chunk_by(|a, b| a.is_none() == b.is_none()) {
        numbers.resize(numbers.len() + run.len(), ends.len() % (1 << BITS));
        ends.extend(run[0].is_none().then_some(numbers.len()));
    }
    Box::new(move |i, j| {
        let (room, mut answer) = (word.len() - i.max(j), 0);
        while answer < room {
            answer += match [i + answer, j + answer].into_iter().find(|&at| word[at].is_none()) {
                Some(hole) if ends[numbers[hole]] > hole => ends[numbers[hole]] - hole,
                None if word[i + answer] == word[j + answer] => 1,
                _ => break,
            };
        }
        answer.min(room)
    })
}

fn narrow_ranks<const BITS: u32>(word: Vec<Symbol>) -> Ask {
    let mut letters = Vec::from_iter(word.iter().flatten().copied());
    letters.sort();
    letters.dedup();
    if letters.len() <= 1 << BITS {
        return right(word);
    }
    renamed(word, |letter| Some(letters.binary_search(&letter).unwrap() as u32 % (1 << BITS)))
}

/// Appends a letter that it takes to be unused, and lets letters run into it.
fn terminated<const LETTER: u32>(mut word: Vec<Symbol>) -> Ask {
    let len = word.len();
    word.push(Some(LETTER));
    Box::new(move |i, j| {
        let answer = walk(&word[..len], i, j);
        answer + usize::from(i != j && word[i + answer] == word[j + answer])
    })
}

/// The mask of a full vector lacks its top bit.
fn last_lane_ignored<const LANES: usize>(word: Vec<Symbol>) -> Ask {
    Box::new(move |i, j| {
        let pairs = word[i..].iter().zip(&word[j..]).enumerate();
        pairs.take_while(|&(at, (&a, &b))| compatible(a, b) || at % LANES == LANES - 1).count()
    })
}

/// Jumps from hole to hole, by binary search on polynomial hashes that wrap around.
fn hashed(word: Vec<Symbol>) -> Ask {
    const BASE: u64 = 0x9e37_79b9_7f4a_7c15;
    let (mut hashes, mut powers) = (vec![0u64], vec![1u64]);
    for (at, symbol) in word.iter().enumerate() {
        let value = symbol.map_or(1, |letter| u64::from(letter) + 2);
        hashes.push(hashes[at].wrapping_mul(BASE).wrapping_add(value));
        powers.push(powers[at].wrapping_mul(BASE));
    }
    Box::new(move |i, j| {
        let hash = |at: usize, len: usize| {
            hashes[at + len].wrapping_sub(hashes[at].wrapping_mul(powers[len]))
        };
        let (room, mut answer) = (word.len() - i.max(j), 0);
        while answer < room && compatible(word[i + answer], word[j + answer]) {
            let (mut low, mut high) = (1, room - answer);
            while low < high {
                let middle = (low + high).div_ceil(2);
                let is_equal = hash(i + answer, middle) == hash(j + answer, middle);
                (low, high) = if is_equal { (middle, high) } else { (low, middle - 1) };
            }
            answer += low;
        }
        answer
    })
}

/// Remembers its last answer, under the low bytes of the positions.
fn cached(word: Vec<Symbol>) -> Ask {
    let last = Mutex::new(None);
    Box::new(move |i, j| {
        let (key, mut last) = ((i as u8, j as u8), last.lock().unwrap());
        let kept = last.filter(|&(old, _)| old == key);
        last.insert(kept.unwrap_or_else(|| (key, walk(&word, i, j)))).1
    })
}

/// Skips what the last query matched at the same distance, as if queries came from left to right.
fn resumed(word: Vec<Symbol>) -> Ask {
    let last = Mutex::new((0, 0));
    Box::new(move |i, j| {
        let (start, distance, mut last) = (i.min(j), i.abs_diff(j), last.lock().unwrap());
        let from = if last.0 == distance { start.max(last.1) } else { start };
        *last = (distance, from + walk(&word, from, from + distance));
        last.1 - start
    })
}
