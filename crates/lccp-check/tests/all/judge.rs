//! The judge's schedule, limits and reports, with programs that need no process.

use std::sync::Mutex;

use lccp_check::{Case, FaultKind, Judge, Queries, Report, Response, Subject};
use lccp_core::{LccpIndex, PartialWord, Symbol};

use crate::subjects::{
    Index, answers, finding, index, limits, patient, program, right, up_to, walk,
};

/// All that a right program is sent.
fn sent(run: impl Fn(&[Subject<'_>]) -> Report) -> Vec<Case> {
    let seen = Mutex::new(Vec::new());
    let report = run(&[Subject::program("right", |cases, _, _| {
        seen.lock().unwrap().extend_from_slice(cases);
        Ok(Response::answers(answers(cases, right)))
    })]);
    assert_eq!(report.findings().count(), 0);
    seen.into_inner().unwrap()
}

fn sent_by(judge: Judge) -> Vec<Case> {
    sent(|subjects| judge.check(subjects).unwrap())
}

fn blocks(case: &Case) -> usize {
    case.word().shape().hole_blocks()
}

/// Right, but for failing in this way on any input with a case that `is_bad`.
fn failing(kind: FaultKind, is_bad: fn(&Case) -> bool) -> Subject<'static> {
    Subject::program("program", move |cases, _, _| {
        Ok(match cases.iter().any(is_bad) {
            true => Response::failure(kind, "failed").with_stderr("one\ntwo"),
            false => Response::answers(answers(cases, right)),
        })
    })
}

#[test]
fn a_right_subject_passes_every_threshold() {
    let report = patient().check(&[index(right), program(right)]).unwrap();
    for verdict in report.verdicts() {
        let coverage = verdict.coverage();
        assert!(verdict.finding().is_none() && coverage.finished_fixed_part(), "{report}");
        assert_eq!(coverage.skipped(), 0);
        assert!(coverage.longest_answer().min(coverage.most_blocks()) > 1 << 16);
    }
    assert!(report.to_string().contains("exhaustively up to length 6"), "{report}");
}

#[test]
fn the_same_seed_gives_the_same_cases() {
    let cases =
        |seed, count| sent_by(patient().with_seed(seed).with_limits(up_to(3000)).with_cases(count));
    let first = cases(1, 5000);
    assert!(first.len() == 5000 && first == cases(1, 5000));
    assert!(cases(1, 1500) != cases(2, 1500));
}

#[test]
fn a_program_is_kept_within_its_limits() {
    let judge = patient().with_cases(6000);
    let mut narrow = up_to(900);
    (narrow.max_letter, narrow.max_holes, narrow.max_blocks) = (2, 7, 2);
    for case in sent_by(judge.clone().with_limits(narrow)) {
        let len = case.symbols().len();
        assert!((1..=900).contains(&len) && case.queries().iter().all(|&(i, j)| i.max(j) < len));
        assert!(case.symbols().iter().flatten().all(|&letter| letter <= 2));
        assert!(case.word().shape().holes() <= 7 && blocks(&case) <= 2);
    }
    let no_holes = limits(|own| (own.max_len, own.max_holes) = (900, 0));
    assert!(sent_by(judge.with_limits(no_holes)).iter().all(|case| blocks(case) == 0));
    for len in 1..=20 {
        let tiny = limits(|own| (own.max_len, own.max_letter) = (len, len as u32 - 1));
        let cases = sent_by(patient().with_limits(tiny));
        assert_eq!(cases.iter().map(|case| case.symbols().len()).max(), Some(len));
    }
}

#[test]
fn short_words_are_padded_and_low_letters_renamed_for_a_program_that_needs_it() {
    let mut limits = up_to(2000);
    (limits.min_len, limits.min_letter, limits.max_letter) = (300, 65, 90);
    let cases = sent_by(patient().with_limits(limits).with_cases(600));
    assert_eq!(cases.len(), 600);
    for case in cases.into_iter().chain([limits.apply(&Case::from_fuzz_bytes(b"a few bytes"))]) {
        assert!(case.symbols().len() >= 300 && !case.queries().is_empty());
        assert!(case.symbols().iter().flatten().all(|letter| (65..=90).contains(letter)));
    }
}

#[test]
fn a_topic_counts_only_as_far_as_the_limits_leave_it() {
    let bytes = limits(|own| (own.max_len, own.max_letter, own.max_holes) = (3000, 255, 0));
    let judge = patient().with_limits(bytes);
    let report = judge.check(&[program(right)]).unwrap();
    let coverage = report.verdicts()[0].coverage();
    let covered = coverage.covered().join("; ");
    assert!(covered.contains("long answers (in part); many letters (in part)"), "{covered}");
    assert!(!covered.contains("blocks") && !covered.contains("positions past 2¹⁶"), "{covered}");
    assert!(coverage.not_covered()[0].starts_with("outside the limits: long blocks, many blocks"));
}

#[test]
fn a_count_of_cases_ends_even_if_a_subject_skips_them_all() {
    let judge = patient().with_cases(10);
    let symbols = vec![Some(1); 700];
    let report = judge.check_word(symbols, &[failing(FaultKind::Hang, |_| true)]).unwrap();
    assert_eq!((report.verdicts()[0].coverage().cases(), report.findings().count()), (0, 0));
}

#[test]
fn exhaustion_is_a_fault_only_on_a_small_case() {
    for kind in [FaultKind::Hang, FaultKind::OutOfMemory] {
        let report = patient().check(&[failing(kind, |case| blocks(case) > 5000)]).unwrap();
        assert!(report.is_ok(), "{report}");
        let skips = &report.verdicts()[0].coverage().not_covered()[0];
        assert!(skips.contains("skipped for size") && skips.contains("many blocks)"), "{report}");

        let finding = finding(&patient(), failing(kind, |case| blocks(case) >= 3));
        assert_eq!((finding.kind(), finding.cases()[0].symbols().len()), (kind, 5), "{finding}");
    }
}

#[test]
fn a_crash_on_a_large_case_is_shrunk_and_shows_standard_error() {
    let finding =
        finding(&patient(), failing(FaultKind::Crash, |case| case.symbols().len() > 5000));
    assert_eq!(finding.cases()[0].symbols().len(), 5001);
    assert!(finding.to_string().ends_with("  | one\n  | two\n"), "{finding}");
}

#[test]
fn a_fault_that_needs_an_earlier_case_keeps_it() {
    // It reads each word into the buffer of the one before, and never shortens that.
    let stale = Subject::program("stale", |cases, _, _| {
        let (mut buffer, mut answers) = (Vec::<Symbol>::new(), Vec::new());
        for case in cases {
            buffer.splice(..buffer.len().min(case.symbols().len()), case.symbols().iter().copied());
            answers.extend(case.queries().iter().map(|&(i, j)| walk(&buffer, i, j)));
        }
        Ok(Response::answers(answers))
    });
    let finding = finding(&patient(), stale);
    let lengths: Vec<_> = finding.cases().iter().map(|case| case.symbols().len()).collect();
    assert_eq!(lengths, [2, 1], "{finding}");
}

#[test]
fn a_finding_shows_both_suffixes_and_the_deciding_position() {
    let case = Case::new(vec![Some(1), None, Some(20), Some(1)], vec![(0, 1)]).unwrap();
    let picky = Subject::program("mine", |cases, _, _| {
        let is_it = cases == std::slice::from_ref(&case);
        Ok(Response::answers(if is_it { vec![3] } else { answers(cases, right) }))
    });
    let report = patient().replay(std::slice::from_ref(&case), &[picky]).unwrap();
    let expected = "mine gave a wrong answer to lccp(0, 1): expected 2, got 3

  word     1 ? 20 1   (n = 4, h = 1, μ = 1)
  query    (0, 1)

  offset   0   1   2    3
  from 0   1   ?  20    1
  from 1   ?  20   1  end
                   ^ the symbols differ: lccp = 2
";
    assert_eq!(report.findings().next().unwrap().to_string(), expected);
}

#[test]
fn a_given_word_is_checked_whole_and_in_prefixes() {
    let word = PartialWord::from_text(&"acgt?acg".repeat(2000));
    let check = |judge: Judge, subjects: &[Subject<'_>]| {
        judge.check_word(word.symbols().collect(), subjects)
    };
    let cases = sent(|subjects| {
        check(patient().with_limits(limits(|own| own.max_letter = 3)), subjects).unwrap()
    });
    assert_eq!(Vec::from_iter(cases.iter().map(|case| case.symbols().len())), [2000, 16_000]);
    assert_eq!(cases[1].word().shape(), word.shape());
    for narrow in [limits(|own| own.max_letter = 2), limits(|own| own.max_holes = 0)] {
        assert!(check(patient().with_limits(narrow), &[program(right)]).is_err());
    }
}

#[test]
fn a_program_that_was_sent_nothing_has_covered_nothing() {
    let report = patient().check_word(Vec::new(), &[program(right)]).unwrap().to_string();
    assert!(report.contains("not run") && !report.contains("Covered"), "{report}");
}

#[test]
fn each_family_of_queries_is_what_it_says() {
    let word =
        PartialWord::from_text(&format!("{0}??{0}", "abcdefghijklmnopqrstuvwxyz".repeat(40)));
    let (symbols, index) = (Vec::from_iter(word.symbols()), Index::new(&word, right));
    let count = |kind: Queries, test: &dyn Fn(usize, usize) -> bool| {
        let pairs = kind.draw(&symbols, 200, 5);
        assert!(pairs.len() == 200 && pairs.iter().all(|&(i, j)| i.max(j) < word.len()), "{kind}");
        pairs.into_iter().filter(|&(i, j)| test(i, j)).count()
    };
    let is_long = |i, j| i != j && index.lccp(i, j) >= 32;
    assert!(count(Queries::Long, &is_long) > 190 && count(Queries::Uniform, &is_long) < 20);
    assert!(count(Queries::Edges, &|i, j| [i, j].iter().any(|at| at.abs_diff(1041) < 5)) > 50);
    assert!(count(Queries::Powers, &|i, j| i.abs_diff(j).is_power_of_two()) > 10);
    assert_eq!(count(Queries::Diagonal, &|i, j| i == j), 200);
    let mirrored = Queries::BothOrders.draw(&symbols, 200, 5);
    assert!(mirrored.chunks(2).all(|two| two[0] == (two[1].1, two[1].0)));
    assert_eq!(Queries::All.draw(&symbols[..2], 9, 0), [(0, 0), (0, 1), (1, 0), (1, 1)]);
}
