//! The right outputs of the problems against their definitions, and their protocol.

use std::collections::BTreeMap;

use lccp_check::{
    Case, Judge, Subject, WordLimits,
    problems::{self, Problem},
    protocol::{self, Reader},
};
use lccp_core::Symbol;

use crate::subjects::up_to;

fn is_compatible((a, b): (&Symbol, &Symbol)) -> bool {
    a == b || a.is_none() || b.is_none()
}

fn extension(a: &[Symbol], b: &[Symbol], k: usize) -> usize {
    let mut mismatches = a.iter().zip(b).enumerate().filter(|&(_, pair)| !is_compatible(pair));
    mismatches.nth(k).map_or(a.len().min(b.len()), |(at, _)| at)
}

/// Each maximal stretch of compatible pairs: its start, and for each pair whether it is two letters.
fn stretches(a: &[Symbol], b: &[Symbol]) -> Vec<(usize, Vec<bool>)> {
    let (pairs, mut start) = (Vec::from_iter(a.iter().zip(b)), 0);
    let stretch = |pairs: &[(&Symbol, &Symbol)]| {
        start += pairs.len() + 1;
        (start - pairs.len() - 1, pairs.iter().map(|(a, b)| a.and(**b).is_some()).collect())
    };
    pairs.split(|&pair| !is_compatible(pair)).map(stretch).collect()
}

fn by_definition(problem: &str, case: &Case) -> Vec<usize> {
    let (word, second, n) = (case.symbols(), case.second(), case.symbols().len());
    let (mut order, queries) = (Vec::from_iter(0..n), case.queries().iter());
    order.sort_by_key(|&at| &word[at..]);
    let lce = |i: usize, j: usize, k| extension(&word[i..], &word[j..], k);
    match (problem, case.parameters()) {
        ("suffix-array", _) => order,
        ("lcp-array", _) => {
            [0].into_iter().chain(order.windows(2).map(|w| lce(w[0], w[1], 0))).collect()
        }
        ("rmq", _) => {
            queries.map(|&(l, r)| word[l..r].iter().min().unwrap().unwrap() as usize).collect()
        }
        ("mismatches", _) => {
            queries.zip(case.query_parameters()).map(|(&(i, j), &k)| lce(i, j, k)).collect()
        }
        ("prefix-table", _) => (0..n).map(|at| lce(0, at, 0)).collect(),
        ("search", &[k]) => {
            (0..n).filter(|&at| extension(&word[at..], second, k) == second.len()).collect()
        }
        ("runs", _) => {
            let mut runs = BTreeMap::new();
            for period in 1..n {
                for (start, pairs) in stretches(word, &word[period..]) {
                    if pairs.iter().filter(|&&letters| letters).count() >= period {
                        runs.entry((start, start + pairs.len() + period)).or_insert(period);
                    }
                }
            }
            runs.into_iter().flat_map(|((start, end), period)| [start, end, period]).collect()
        }
        ("matches", &[l, k]) => {
            let mut rows = Vec::new();
            for (i, j) in (0..n).map(|i| (i, 0)).chain((1..second.len()).map(|j| (0, j))) {
                for (start, pairs) in stretches(&word[i..], &second[j..]) {
                    if pairs.len() >= l && pairs.split(|letters| !letters).any(|run| run.len() >= k)
                    {
                        rows.extend([i + start, j + start, pairs.len()]);
                    }
                }
            }
            rows
        }
        _ => unreachable!(),
    }
}

fn others() -> impl Iterator<Item = &'static dyn Problem> {
    problems::ALL.iter().copied().filter(|problem| !problem.is_lce())
}

/// The periodic words of this length make the judge build its index, and jump with it.
#[test]
fn every_definition_passes() {
    for problem in others() {
        let subject = Subject::function(problem, |case| by_definition(problem.name(), case));
        let report = Judge::new().with_limits(up_to(330)).check(&[subject]).unwrap();
        assert_eq!(report.findings().next().map(ToString::to_string), None);
        let coverage = report.verdicts()[0].coverage();
        assert!(coverage.cases() > 1300 && coverage.longest_word() == 330, "{report}");
    }
}

fn read(problem: &'static dyn Problem, text: &str) -> Result<Case, String> {
    let mut reader = Reader::new(text.as_bytes()).with_problem(problem);
    let case = reader.next_case().and_then(|case| reader.next_case().map(|_| case.unwrap()));
    case.map_err(|error| reader.explain(error).to_string())
}

#[test]
fn each_case_is_read_answered_and_written() {
    let examples = [
        ("6  2 1 3 1 3 1", "5 3 1 0 4 2"),
        ("6  2 1 3 1 3 1  5 3 1 0 4 2", "0 1 3 0 0 2"),
        ("4 2  7 3 9 5  0 4  2 4", "3 5"),
        ("5 1  1 2 -1 3 2  0 1 1", "3"),
        ("4  1 -1 2 1", "4 2 0 1"),
        ("5 2 0  1 2 -1 2 1  1 2", "2 0 2"),
        ("5  1 2 1 2 -1", "1 0 5 2"),
        ("5 4 3 2  9 1 2 -1 7  1 2 3 8", "1 1 0 3"),
    ];
    for (problem, (input, output)) in others().zip(examples) {
        let case = read(problem, &format!("1 {input}")).unwrap();
        let (mut printed, mut saved) = (Vec::new(), Vec::new());
        let answer = problem.answer(&case, 1000).unwrap();
        protocol::write_output(&mut printed, problem.layout().output, &answer).unwrap();
        assert!(str::from_utf8(&printed).unwrap().split_whitespace().eq(output.split(' ')));

        protocol::write_saved(&mut saved, problem, std::slice::from_ref(&case)).unwrap();
        let saved = String::from_utf8(saved).unwrap();
        assert_eq!(read(problem, &saved), Ok(case));
        for &other in problems::ALL.iter().filter(|&&other| other != problem) {
            let error = read(other, &saved).unwrap_err();
            assert!(error.contains(&format!("saved for the problem \"{problem:?}\"")), "{error}");
        }
    }
}

#[test]
fn a_malformed_case_is_named() {
    for (problem, case, cause) in [
        (problems::SUFFIX_ARRAY, "2  1 -1", "has no holes"),
        (problems::SUFFIX_ARRAY, "0", "at least 1"),
        (problems::LCP_ARRAY, "2  1 1  0 1", "expected 1 at rank 0"),
        (problems::RMQ, "2 1  4 4  1 1", "1 1 is empty"),
        (problems::RMQ, "2 1  4 4  1 3", "from 0 to 2"),
        (problems::MISMATCHES, "1 1  4  0 0 -1", "k of query 1"),
        (problems::SEARCH, "1 2 0  4  4 4", "longer than the text"),
        (problems::SEARCH, "1 0 0  4", "at least 1"),
        (problems::MATCHES, "1 1 2 3  4  4", "K must be"),
        (problems::MATCHES, "1 1 2 0  4  4", "K must be"),
        (problems::RUNS, "18446744073709551615", "needs"),
    ] {
        let error = read(problem, &format!("1 {case}")).unwrap_err();
        assert!(error.contains(cause) && error.contains("case 1"), "{error}");
    }
}

#[test]
fn renumbered_letters_keep_their_order() {
    let mut limits = WordLimits::NONE;
    (limits.min_letter, limits.max_letter) = (5, 9);
    let case = Case::new([5, 0, 900, 9, 7].map(Some).into(), Vec::new()).unwrap();
    assert_eq!(limits.apply(&case).letters(), [6, 5, 9, 8, 7]);
}

#[test]
fn a_case_is_shrunk_to_the_least_letter_that_is_allowed() {
    let mut limits = WordLimits::NONE;
    limits.min_letter = 97;
    let short = Subject::function(problems::PREFIX_TABLE, |case| {
        by_definition("prefix-table", case).into_iter().take(3)
    });
    let case = Case::new([120, 99, 4000, 98, 110].map(Some).into(), Vec::new()).unwrap();
    let report = Judge::new().with_limits(limits).replay(&[case], &[short]).unwrap();
    assert_eq!(report.findings().next().unwrap().cases()[0].letters(), [97; 4]);
}

#[test]
fn a_case_of_another_problem_or_beyond_the_judge_is_not_judged() {
    let subject = [Subject::function(problems::SEARCH, |_| [0; 0])];
    let word = Case::new(vec![Some(1); 3], Vec::new()).unwrap();
    let error = Judge::new().replay(std::slice::from_ref(&word), &subject).unwrap_err();
    assert!(error.to_string().contains("case 1 is not a valid case of search"), "{error}");
    let case = word.with_second(&[Some(1)]).with_parameters(&[0]);
    assert_eq!(problems::SEARCH.answer(&case, 2), None);
}

#[test]
fn a_fuzzer_finds_a_wrong_function_of_each_problem() {
    for problem in others() {
        let inputs =
            (0..40u8).map(|seed| Vec::from_iter((0..30).map(|at| seed.wrapping_mul(at) ^ at)));
        let right = |case: &Case| by_definition(problem.name(), case);
        inputs.clone().for_each(|data| lccp_check::fuzz_function(&data, problem, right));
        let fuzz = || inputs.for_each(|data| lccp_check::fuzz_function(&data, problem, |_| [0; 0]));
        let message = std::panic::catch_unwind(fuzz).unwrap_err().downcast::<String>().unwrap();
        assert!(message.contains(&format!("lccp-problem {problem:?}\n-----")), "{message}");
    }
}
