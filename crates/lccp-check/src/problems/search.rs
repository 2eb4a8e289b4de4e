//! Finding a pattern in a text, with holes on both sides and with mismatches.

use super::{Layout, Output, Problem, Topic, reference::Extender, words};
use crate::{Case, WordLimits, definition::Relation, random::Random};

pub(super) struct Search;

impl Problem for Search {
    fn name(&self) -> &'static str {
        "search"
    }

    fn description(&self) -> &'static str {
        "The starts of a pattern in a text, with at most k mismatches"
    }

    fn layout(&self) -> Layout {
        let rows = Layout::new(Output::Rows { columns: &["start"], is_sorted: true });
        Layout {
            has_holes: true,
            has_second_word: true,
            parameters: &[("k", 0)],
            has_mismatches: true,
            ..rows
        }
    }

    fn validate(&self, case: &Case) -> Result<(), String> {
        let (n, m) = (case.symbols().len(), case.second().len());
        if m <= n { Ok(()) } else { Err(format!("the pattern is longer than the text: {m} > {n}")) }
    }

    fn answer(&self, case: &Case, steps: usize) -> Option<Vec<usize>> {
        let (n, m, k) = (case.symbols().len(), case.second().len(), case.parameters[0]);
        let (mut extender, mut starts) = (Extender::new(&case.symbols, steps), Vec::new());
        for start in 0..=n - m {
            starts.extend((extender.with_mismatches((start, n), m, k)? == m).then_some(start));
        }
        Some(starts)
    }

    /// The pattern is a piece of the text, which is changed to have about k mismatches. Its length is
    /// that of a machine word, or ends at the first mismatch with a similar suffix.
    fn instantiate(&self, word: &Case, seed: u64) -> Vec<Case> {
        let (text, random) = (word.symbols(), &mut Random::new(seed, 0));
        let len = text.len();
        let case = |text: &[_], pattern: &[_], k| {
            Case::of(text.into(), Vec::new()).with_second(pattern).with_parameters(&[k])
        };
        if len <= 6 {
            let splits = (1..=len / 2).map(|m| text.split_at(len - m));
            return splits.flat_map(|(a, b)| [0, 1].map(|k| case(a, b, k))).collect();
        }
        let draw = |_| {
            let anywhere = [(random.below(len), random.below(len))];
            let (i, j) =
                random.pick(if word.queries.is_empty() { &anywhere } else { &word.queries });
            let similar = Relation::Compatible.answer(text, (i, j), len) + 1;
            let width = (8 << random.below(6)) + random.below(3) - 1;
            let lengths = [similar, width, random.scale(1, len), len - random.scale(0, len - 1)];
            let m = random.pick(&lengths).min(len);
            let start = random.pick(&[0, j, j, len]).min(len - m);
            let many = random.scale(0, m.min((1 << 21) / len));
            let k = random.pick(&[0, 0, 0, 1, 2, 3, many]);
            let changes = k.min(8) * random.below(2) + random.below(2);
            case(text, &words::changed(&text[start..][..m], changes, text, random), k)
        };
        (0..if len > 1 << 15 { 1 } else { 3 }).map(draw).collect()
    }

    fn topics(&self) -> Vec<Topic> {
        let own = [
            Topic::new("many mismatches", 1 << 8, many_mismatches),
            Topic::new("sums that vanish in a convolution", 1 << 15, vanishing_sums),
            Topic::new("many mismatches", 1 << 16, many_mismatches),
        ];
        [&own[..], &words::topics()].concat()
    }

    fn simpler(&self, case: &Case) -> Vec<Case> {
        words::cut_together(case)
    }

    fn workloads(&self) -> &'static str {
        r#"workload = [
            { name = "search-genome", word = { family = "genome", length = [65_536, 262_144, 1_048_576, 4_194_304, 16_777_216] } },
            { name = "search-mismatches", word = { family = "genome", length = 1_048_576 }, parameters = { k = 3 } },
            { name = "search-missing", word = { family = "genome", length = 1_048_576, missing = 10 } },
            { name = "search-periodic", word = { family = "unary", length = 524_288 }, second = { family = "unary", length = 65_536, changes = 1 } },
        ]"#
    }

    /// Without a second word, the pattern is 20 symbols from the middle of the text.
    fn benchmark(&self, given: Case, _: usize, _: u64) -> Vec<(String, Case)> {
        let later = &given.symbols()[given.symbols().len() / 2..];
        let pattern = later[..later.len().min(20)].to_vec();
        vec![(
            String::new(),
            if given.split.is_some() { given } else { given.with_second(&pattern) },
        )]
    }
}

/// Starts with about `size` mismatches, at which a narrow counter is back at 0.
fn many_mismatches(_: u64, size: usize, _: &WordLimits) -> Vec<Case> {
    let text = [vec![Some(1); size + 2], vec![Some(2); 4]].concat();
    let case = Case::of(text, Vec::new()).with_second(&vec![Some(2); size + 1]);
    [0, 1, size - 1, size].map(|k| case.clone().with_parameters(&[k])).into()
}

/// A convolution finds the starts at which the sum of (a − b)² or of ab(a − b)² over all pairs is 0.
/// These pairs of words make that sum equal to a usual modulus. A program may take the value of a
/// letter from the letter itself, or count it from the least letter as 1.
fn vanishing_sums(_: u64, size: usize, limits: &WordLimits) -> Vec<Case> {
    let terms: [fn(u64, u64) -> u64; 2] = [|a, b| (a - b).pow(2), |a, b| a * b * (a - b).pow(2)];
    let moduli = [998_244_353, 1_000_000_007, 469_762_049, 167_772_161, 754_974_721, 1 << 32];
    let (least, most) = (u64::from(limits.min_letter), u64::from(limits.max_letter));
    let mut cases = Vec::new();
    for shift in [0, 1 - least as i64].into_iter().take(if least == 1 { 1 } else { 2 }) {
        let letters = (least.max(u64::from(shift == 0))..=most.min(least + 255)).rev();
        let value = |letter: u64| letter.saturating_add_signed(shift).min(1 << 15);
        for term in terms {
            let pairs = letters.clone().flat_map(|a| (least..a).take(26).map(move |b| (a, b)));
            let mut pairs = Vec::from_iter(pairs.map(|(a, b)| (term(value(a), value(b)), a, b)));
            pairs.retain(|&(term, ..)| term > 0);
            pairs.sort_unstable_by(|a, b| b.cmp(a));
            // Each ab(a − b)² is even, so only an even multiple of a prime can be their sum.
            let sums = moduli.map(|modulus: u64| modulus << (term(2, 1) / 2 * (modulus % 2)));
            cases.extend(sums.into_iter().filter_map(|sum| with_sum(&pairs, sum, size)));
        }
    }
    cases
}

/// A text and a pattern of at most `most` pairs whose terms, given in falling order, add up to `sum`.
fn with_sum(pairs: &[(u64, u64, u64)], mut sum: u64, most: usize) -> Option<Case> {
    let (mut text, mut pattern) = (Vec::new(), Vec::new());
    for &(term, a, b) in pairs {
        let len = text.len() + (sum / term) as usize;
        (len <= most).then_some(())?;
        text.resize(len, Some(a as u32));
        pattern.resize(len, Some(b as u32));
        sum %= term;
    }
    (sum == 0).then(|| Case::of(text, Vec::new()).with_second(&pattern).with_parameters(&[0]))
}
