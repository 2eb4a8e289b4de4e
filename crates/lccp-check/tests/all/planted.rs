//! Usual algorithms for each problem, with one usual fault each. The fixed part must find them all.

use std::time::Duration;

use lccp_check::{
    Case, Judge, Subject,
    problems::{self, Problem},
};
use lccp_core::Symbol;

use crate::subjects::up_to;

type Solve = fn(&Case, &str) -> Vec<usize>;

/// Each fault comes with the least length of a word that shows it, or 0 if that is not known. A short
/// one must be reached by shrinking. The others are not shrunk, which would only slow the test.
fn all_are_found(problem: &'static dyn Problem, solve: Solve, faults: &[(&str, usize)]) {
    let subject =
        |fault| Subject::function(problem, move |case| solve(case, fault)).with_name(fault);
    let right = Judge::new().with_limits(up_to(100)).check(&[subject("none")]).unwrap();
    assert_eq!(right.findings().next().map(ToString::to_string), None);
    for &(fault, least) in faults {
        let is_short = (1..=100).contains(&least);
        let judge = Judge::new().with_timeout(Duration::from_secs(3600));
        let report = judge.with_shrinking(is_short).check(&[subject(fault)]).unwrap();
        let finding = report.findings().next().unwrap_or_else(|| panic!("{fault}:\n{report}"));
        let len = finding.cases()[0].symbols().len();
        assert!(len >= least && (!is_short || len <= least + 2), "{finding}");
    }
}

fn is_compatible(a: Symbol, b: Symbol) -> bool {
    a == b || a.is_none() || b.is_none()
}

/// The right output of the case with each letter changed.
fn with_letters(problem: &dyn Problem, case: &Case, change: fn(u32) -> u32) -> Vec<usize> {
    let changed = |word: &[Symbol]| Vec::from_iter(word.iter().map(|symbol| symbol.map(change)));
    let mut own = Case::new(changed(case.symbols()), case.queries().into()).unwrap();
    if problem.layout().has_second_word {
        own = own.with_second(&changed(case.second())).with_parameters(case.parameters());
    }
    problem.answer(&own.with_query_parameters(case.query_parameters()), usize::MAX).unwrap()
}

#[test]
fn suffix_sorters() {
    let doubling: Solve = |case, fault| {
        let letter = |letter: u32| match fault {
            "signed letters" => u64::from(letter ^ 1 << 31) + 1,
            "0 is the sentinel" => u64::from(letter),
            _ => u64::from(letter) + 1,
        };
        let mut ranks = Vec::from_iter(case.letters().into_iter().map(letter));
        let (len, mut order) = (ranks.len(), Vec::from_iter(0..ranks.len()));
        for step in (0..if fault == "ten rounds" { 10 } else { 32 }).map(|round| 1 << round) {
            let keys =
                Vec::from_iter((0..len).map(|at| (ranks[at], *ranks.get(at + step).unwrap_or(&0))));
            order.sort_by_key(|&at| keys[at]);
            for (group, rank) in order.chunk_by(|&a, &b| keys[a] == keys[b]).zip(1..) {
                group.iter().for_each(|&at| {
                    ranks[at] = if fault == "16-bit ranks" { rank % 65_536 } else { rank }
                });
            }
            if step >= len {
                break;
            }
        }
        order
    };
    let faults = [
        ("signed letters", 2),
        ("0 is the sentinel", 2),
        ("ten rounds", 1025),
        ("16-bit ranks", 65_536),
    ];
    all_are_found(problems::SUFFIX_ARRAY, doubling, &faults);
}

#[test]
fn lcp_arrays() {
    let kasai: Solve = |case, fault| {
        let (word, order) = (case.letters(), case.suffix_array());
        let (mut lcps, mut ranks, mut known) = (vec![0; word.len()], vec![0; word.len()], 0usize);
        order.iter().enumerate().for_each(|(rank, &at)| ranks[at as usize] = rank);
        let letter = |at: usize| match word.get(at) {
            Some(&letter) if fault == "letters in a float" => Some(letter as f32 as u64),
            None if fault == "0 is the sentinel" && at == word.len() => Some(0),
            letter => letter.map(|&letter| letter.into()),
        };
        for (at, &rank) in ranks.iter().enumerate().filter(|(_, rank)| **rank > 0) {
            let other = order[rank - 1] as usize;
            while letter(at + known).is_some() && letter(at + known) == letter(other + known) {
                known += 1;
            }
            lcps[rank] = if fault == "16-bit values" { known % 65_536 } else { known };
            known = known.saturating_sub(1);
        }
        lcps
    };
    let faults = [("0 is the sentinel", 2), ("letters in a float", 2), ("16-bit values", 65_537)];
    all_are_found(problems::LCP_ARRAY, kasai, &faults);
}

#[test]
fn range_minima() {
    let blocks: Solve = |case, fault| {
        let values = case.letters();
        let infinity = if fault == "10⁹ is infinity" { 1_000_000_000 } else { u32::MAX };
        let least = |values: &[u32]| values.iter().copied().fold(infinity, u32::min);
        let mut rows = vec![Vec::from_iter(values.chunks(32).map(least))];
        for half in (0..if fault == "too few rows" { 12 } else { 20 }).map(|row| 1 << row) {
            let above = rows.last().unwrap();
            rows.push(above.iter().zip(above.iter().skip(half)).map(|(&a, &b)| a.min(b)).collect());
        }
        let answer = |&(l, r): &(usize, usize)| {
            let (first, last) = (l.div_ceil(32), r / 32);
            if first + usize::from(fault == "one whole block is skipped") == last
                && l % 32 > 0
                && r > l + 32
            {
                return least(&values[l..first * 32]).min(least(&values[last * 32..r])) as usize;
            }
            let Some(row) = last.saturating_sub(first).checked_ilog2() else {
                return least(&values[l..r]) as usize;
            };
            let row = (row as usize).min(rows.len() - 1);
            let edges = [least(&values[l..first * 32]), least(&values[last * 32..r])];
            least(&[edges[0], edges[1], rows[row][first], rows[row][last - (1 << row)]]) as usize
        };
        case.queries().iter().map(answer).collect()
    };
    let faults =
        [("10⁹ is infinity", 1), ("one whole block is skipped", 64), ("too few rows", 262_144)];
    all_are_found(problems::RMQ, blocks, &faults);
}

#[test]
fn extensions_with_mismatches() {
    let walk: Solve = |case, fault| {
        if fault == "16-bit letters" {
            return with_letters(problems::MISMATCHES, case, |letter| letter % 65_536);
        }
        let word = case.symbols();
        let answer = |(&(i, j), &k): (&(usize, usize), &usize)| {
            let mut left = if fault == "8-bit k" { k % 256 } else { k };
            let most = if fault == "16-bit lengths" { 65_535 } else { usize::MAX };
            let pairs = word[i..].iter().zip(&word[j..]).take(most);
            let is_within = |&(&a, &b): &(&Symbol, &Symbol)| {
                let is_free = is_compatible(a, b)
                    && (fault != "a hole spends a mismatch" || a == b || left == 0);
                is_free || left.checked_sub(1).map(|fewer| left = fewer).is_some()
            };
            pairs.take_while(is_within).count()
        };
        case.queries().iter().zip(case.query_parameters()).map(answer).collect()
    };
    let faults = [
        ("a hole spends a mismatch", 3),
        ("16-bit letters", 2),
        ("8-bit k", 101),
        ("16-bit lengths", 65_536),
    ];
    all_are_found(problems::MISMATCHES, walk, &faults);
}

#[test]
fn prefix_tables() {
    let z: Solve = |case, fault| {
        let word = case.symbols();
        match fault {
            "31-bit letters" => {
                return with_letters(problems::PREFIX_TABLE, case, |letter| letter << 1 >> 1);
            }
            "holes are transitive" => {}
            _ if word.contains(&None) => {
                return with_letters(problems::PREFIX_TABLE, case, |letter| letter);
            }
            _ => {}
        }
        let (mut table, mut reach) = (vec![word.len(); word.len()], 0..0);
        for at in 1..word.len() {
            let mut len =
                if at < reach.end { table[at - reach.start].min(reach.end - at) } else { 0 };
            while at + len < word.len() && is_compatible(word[len], word[at + len]) {
                len += 1;
            }
            reach = if at + len > reach.end { at..at + len } else { reach };
            table[at] = len;
        }
        table
            .into_iter()
            .map(|len| if fault == "20-bit lengths" { len % (1 << 20) } else { len })
            .collect()
    };
    let faults = [("holes are transitive", 3), ("31-bit letters", 2), ("20-bit lengths", 1 << 20)];
    all_are_found(problems::PREFIX_TABLE, z, &faults);
}

#[test]
fn searches() {
    let search: Solve = |case, fault| {
        let (text, pattern, k) = (case.symbols(), case.second(), case.parameters()[0]);
        let pairs = |at: usize| text[at..].iter().zip(pattern).filter_map(|(a, b)| a.zip(*b));
        let term = |(a, b): (u32, u32)| {
            u128::from(a) * u128::from(b) * u128::from(a.abs_diff(b)).pow(2) % 998_244_353
        };
        let has_small_letters = case.ranks().0.iter().all(|letter| (1..=255).contains(letter));
        let starts = 0..=text.len() - pattern.len();
        let is_cheap = starts.clone().count() * pattern.len() < 1 << 18;
        let mut hits = match fault {
            "8-bit letters" => with_letters(problems::SEARCH, case, |letter| letter % 256),
            "one machine word" if pattern.len() > 64 => {
                let cut = case.clone().with_second(&pattern[..64]);
                problems::SEARCH
                    .answer(&cut, usize::MAX)
                    .unwrap()
                    .into_iter()
                    .filter(|at| starts.contains(at))
                    .collect()
            }
            "a sum modulo a prime" if k == 0 && has_small_letters && is_cheap => {
                starts.filter(|&at| pairs(at).map(term).sum::<u128>() % 998_244_353 == 0).collect()
            }
            "16-bit counters" if is_cheap || text.len() < pattern.len() + 8 => starts
                .filter(|&at| pairs(at).filter(|(a, b)| a != b).count() % 65_536 <= k)
                .collect(),
            _ => with_letters(problems::SEARCH, case, |letter| letter),
        };
        if fault == "no overlaps" {
            hits.dedup_by(|later, kept| *later < *kept + pattern.len());
        }
        hits
    };
    let faults = [
        ("no overlaps", 3),
        ("8-bit letters", 1),
        ("one machine word", 65),
        ("a sum modulo a prime", 0),
        ("16-bit counters", 65_536),
    ];
    all_are_found(problems::SEARCH, search, &faults);
}

#[test]
fn runs() {
    let runs: Solve = |case, fault| {
        let change: fn(u32) -> u32 =
            if fault == "24-bit letters" { |letter| letter << 8 } else { |letter| letter };
        let all = with_letters(problems::RUNS, case, change);
        let listed = all.chunks(3).flat_map(|run| {
            let (start, end, period) = (run[0], run[1], run[2]);
            let double = fault == "not only the least period" && end - start >= 4 * period;
            let is_lost = match fault {
                "no run at the end" => end == case.symbols().len(),
                "periods up to 2¹⁶" => period > 1 << 16,
                _ => false,
            };
            [(!is_lost).then_some([start, end, period]), double.then_some([start, end, 2 * period])]
        });
        listed.flatten().flatten().collect()
    };
    let faults = [
        ("no run at the end", 2),
        ("not only the least period", 4),
        ("24-bit letters", 2),
        ("periods up to 2¹⁶", 1 << 17),
    ];
    all_are_found(problems::RUNS, runs, &faults);
}

#[test]
fn matches() {
    let sampled: Solve = |case, fault| {
        let change: fn(u32) -> u32 =
            if fault == "16-bit letters" { |letter| letter % 65_536 } else { |letter| letter };
        let (all, l) = (with_letters(problems::MATCHES, case, change), case.parameters()[0]);
        let mut counts = std::collections::HashMap::new();
        let is_found = |row: &&[usize]| match fault {
            // Seeds of 24 letters are taken at every (L − 22)-th start, and not at every (L − 23)-th.
            "samples too far apart" if l > 24 => {
                row[0].next_multiple_of(l - 22) + 24 <= row[0] + row[2]
            }
            "500 places for a seed" => {
                *counts.entry(row[1]).and_modify(|n| *n += 1).or_insert(1) <= 500
            }
            _ => true,
        };
        let len = |len: usize| if fault == "16-bit lengths" { len % 65_536 } else { len };
        all.chunks(3).filter(is_found).flat_map(|row| [row[0], row[1], len(row[2])]).collect()
    };
    let faults = [
        ("16-bit letters", 1),
        ("samples too far apart", 26),
        ("500 places for a seed", 501),
        ("16-bit lengths", 65_536),
    ];
    all_are_found(problems::MATCHES, sampled, &faults);
}
