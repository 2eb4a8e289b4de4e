//! Maximal matches between a target and a query.

use super::{
    Layout, Output, Problem, Topic,
    reference::{Extender, lcp_array, suffix_array},
    words,
};
use crate::{Case, random::Random};

/// The steps that one seed counts for.
const SEED_STEPS: usize = 64;

pub(super) struct Matches;

impl Problem for Matches {
    fn name(&self) -> &'static str {
        "matches"
    }

    fn description(&self) -> &'static str {
        "The maximal matches of length L or more that hold K equal letters in a row"
    }

    fn layout(&self) -> Layout {
        let columns = &["target start", "query start", "length"];
        let rows = Layout::new(Output::Rows { columns, is_sorted: false });
        Layout {
            has_holes: true,
            has_second_word: true,
            parameters: &[("L", 50), ("K", 32)],
            ..rows
        }
    }

    fn validate(&self, case: &Case) -> Result<(), String> {
        match case.parameters[..] {
            [l, k] if k == 0 || k > l => Err(format!("K must be from 1 to L = {l}, and is {k}")),
            _ => Ok(()),
        }
    }

    fn answer(&self, case: &Case, steps: usize) -> Option<Vec<usize>> {
        let (n, all) = (case.symbols().len(), &case.symbols[..]);
        let mut seeds = seeds(case, steps / SEED_STEPS)?;
        seeds.sort_unstable();
        let mirror = Vec::from_iter(all.iter().rev().copied());
        let [mut forward, mut backward] = [all, &mirror].map(|word| Extender::new(word, steps));
        let (mut rows, mut reached) = (Vec::new(), (0, 0));
        for (diagonal, i) in seeds.into_iter().map(|(a, b)| (a as usize, b as usize)) {
            if (diagonal, i) >= reached {
                let j = i + diagonal;
                let before = backward.extend((all.len() - i, all.len() - j), j - n)?.0;
                let after = forward.extend((i, j), n - i)?.0;
                reached = (diagonal, i + after);
                if before + after >= case.parameters[0] {
                    rows.extend([i - before, j - n - before, before + after]);
                }
            }
        }
        Some(rows)
    }

    /// The query is the rest of the word, or a changed piece of it. K rises with the lengths, so
    /// that chance alone gives few matches.
    fn instantiate(&self, word: &Case, seed: u64) -> Vec<Case> {
        let (all, random) = (word.symbols(), &mut Random::new(seed, 0));
        let len = all.len();
        let draw = |turn: usize| {
            let split = if len <= 6 { turn + 1 } else { 1 + random.below(len - 1) };
            let (target, query) = match len > 6 && random.below(2) == 0 {
                true => {
                    let piece = &all[random.pick(&[0, len - split])..][..split];
                    (all, words::changed(piece, random.scale(0, 12), all, random))
                }
                false => (&all[..split], all[split..].to_vec()),
            };
            let least = ((target.len() * query.len()).ilog2() as usize).saturating_sub(10).max(1);
            let k = least + random.scale(0, (len / 4).min(300));
            let l = k + random.below(2) * random.scale(0, 1 + len / 4);
            Case::of(target.into(), Vec::new()).with_second(&query).with_parameters(&[l, k])
        };
        let count = if len <= 6 { len.saturating_sub(1) } else { (1 << 16) / (len + (1 << 14)) };
        (0..count.max(usize::from(len > 1))).map(draw).collect()
    }

    fn topics(&self) -> Vec<Topic> {
        let own =
            [1 << 9, 1 << 13].map(|size| Topic::new("matches of just L symbols", size, planted));
        [&own[..], &words::topics()].concat()
    }

    fn simpler(&self, case: &Case) -> Vec<Case> {
        let lowered = |cut: Case| {
            let fewer = case.second().len() - cut.second().len();
            let parameters = case.parameters.iter().map(|value| value.saturating_sub(fewer).max(1));
            cut.with_parameters(&Vec::from_iter(parameters))
        };
        words::cut_together(case).into_iter().map(lowered).collect()
    }

    fn workloads(&self) -> &'static str {
        r#"workload = [
            { name = "matches-genome", word = { family = "genome", length = [65_536, 262_144, 1_048_576, 4_194_304, 16_777_216] } },
            { name = "matches-relatives", word = { family = "random", length = 1_048_576 }, second = { family = "random", length = 1_048_576, changes = 10_000 } },
            { name = "matches-copies", word = { family = "near-copies", length = 1_048_576, missing = 1 }, parameters = { L = 100 } },
            { name = "matches-unary", word = { family = "unary", blocks = 0, length = [10_000, 100_000, 1_000_000] } },
            { name = "matches-satellite", word = { family = "periodic", period = 171, length = [100_000, 1_000_000, 10_000_000] } },
            { name = "matches-satellite-gaps", word = { family = "periodic", period = 171, length = 2_000_000, blocks = 200, block_length = 100 }, parameters = { L = 100 } },
            { name = "matches-telomere", word = { family = "periodic", period = 6, length = 200_000, blocks = 200, block_length = 1 }, parameters = { L = 100 } },
            { name = "matches-long", word = { family = "genome", length = 4_194_304 }, parameters = { L = 2000 } },
        ]"#
    }

    /// Without a second word, the second half of the word is matched against the first.
    fn benchmark(&self, given: Case, _: usize, _: u64) -> Vec<(String, Case)> {
        let split = given.split.or(Some(given.symbols.len() / 2));
        vec![(String::new(), Case { split, ..given })]
    }
}

/// Each place where K equal letters begin in both words, as the distance between the two starts and
/// the start in the target. `None` if there are more than `most`.
fn seeds(case: &Case, most: usize) -> Option<Vec<(u32, u32)>> {
    let (n, all, k) = (case.symbols().len(), &case.symbols[..], case.parameters[1]);
    let (mut has_window, mut letters) = (vec![false; all.len()], 0);
    for at in (0..all.len()).rev() {
        letters = all[at].map_or(0, |_| if at + 1 == n { 1 } else { letters + 1 });
        has_window[at] = letters >= k;
    }
    let letter_before = |&at: &u32| all[(at as usize).checked_sub(1).filter(|&at| at + 1 != n)?];
    let (order, mut seeds) = (suffix_array(all), Vec::new());
    let (lcps, _) = lcp_array(all, &order);
    let mut starts = order.into_iter();
    for group in lcps.chunk_by(|_, &lcp| lcp as usize >= k) {
        let members = starts.by_ref().take(group.len());
        let members = members.filter(|&at| group.len() > 1 && has_window[at as usize]);
        let (mut targets, queries): (Vec<_>, Vec<_>) = members.partition(|&at| (at as usize) < n);
        targets.sort_unstable_by_key(letter_before);
        for j in queries {
            // A pair with the same letter before it lies within an earlier seed.
            let own = letter_before(&j);
            let first = targets.partition_point(|i| letter_before(i) < own);
            let last = targets.partition_point(|i| own.is_some() && letter_before(i) <= own);
            seeds.extend(targets[..first].iter().chain(&targets[last..]).map(|&i| (j - i, i)));
            (seeds.len() <= most).then_some(())?;
        }
    }
    Some(seeds)
}

/// Matches of L − 1 and of L symbols at many offsets, where a method that samples positions has the
/// least room. Every third one has a hole that leaves it just K letters in a row.
fn planted(seed: u64, size: usize, _: &crate::WordLimits) -> Vec<Case> {
    let random = &mut Random::new(seed, 0);
    let case = |_| {
        let target = Vec::from_iter((0..size).map(|_| Some(1 + random.below(4) as u32)));
        let l = (8 + random.scale(0, size / 24)).min(size);
        let k = l - random.below(2) * random.below(l / 2);
        let mut query = Vec::new();
        while query.len() + l <= size {
            let (len, hole) = (l - random.below(2), query.len() + k - random.below(2));
            query.extend(&target[random.below(size - len + 1)..][..len]);
            query.iter_mut().skip(hole).take(random.below(3) / 2).for_each(|symbol| *symbol = None);
            query.extend(vec![Some(5); (1 + random.below(3)).min(size - query.len())]);
        }
        Case::of(target, Vec::new()).with_second(&query).with_parameters(&[l, k])
    };
    (0..12).map(case).collect()
}
