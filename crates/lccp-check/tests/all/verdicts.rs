//! What a pass means, and what is no failure.

use std::{
    hint::black_box,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    time::Duration,
};

use lccp_check::{
    Case, FaultKind, Judge, Response, SavedInput, Shortfall, Status, Subject, Verdict, WordLimits,
    problems::{self, MISMATCHES, SEARCH, SUFFIX_ARRAY},
};

use crate::subjects::{answers, finding, index, patient, program, right, up_to, walk};

fn verdict(judge: &Judge, subject: Subject<'_>) -> Verdict {
    judge.check(&[subject]).unwrap().verdicts()[0].clone()
}

fn sort(case: &Case) -> Vec<u32> {
    case.suffix_array().into()
}

fn hurried() -> Judge {
    patient().with_time(Duration::from_nanos(1))
}

#[test]
fn the_end_of_the_time_does_not_stop_the_core_list() {
    for &problem in problems::ALL {
        let solve = |case: &Case| problem.answer(case, usize::MAX).unwrap();
        let verdict = verdict(&hurried(), Subject::function(problem, solve));
        let coverage = verdict.coverage();
        assert_eq!(verdict.status(), Status::Ok);
        assert!((2000..5000).contains(&coverage.longest_word()), "{problem:?}: {coverage:?}");
        assert!(!coverage.finished_fixed_part());
    }
}

#[test]
fn a_program_is_started_only_a_few_times() {
    for (judge, most) in [(patient().with_cases(1500), 4), (patient(), 7)] {
        let starts = AtomicUsize::new(0);
        let counting = Subject::program("counting", |cases, _, _| {
            starts.fetch_add(1, Relaxed);
            Ok(Response::answers(answers(cases, right)))
        });
        assert_eq!(verdict(&judge, counting).status(), Status::Ok);
        assert!(starts.load(Relaxed) <= most, "{starts:?}");
    }
}

#[test]
fn cases_that_are_too_large_do_not_shorten_the_later_runs() {
    let starts = AtomicUsize::new(0);
    // Its memory depends on the letters, so the sizes of earlier cases do not predict a failure.
    let is_too_large = |case: &Case| case.symbols().len() > 5000 && case.symbols()[0] == Some(2);
    let subject = Subject::program("limited", |cases, _, _| {
        starts.fetch_add(1, Relaxed);
        Ok(match cases.iter().any(is_too_large) {
            true => Response::failure(FaultKind::OutOfMemory, "ran out of memory"),
            false => Response::answers(answers(cases, right)),
        })
    });
    let verdict = verdict(&patient().with_limits(up_to(10_000)).with_cases(12_000), subject);
    assert!(verdict.status() == Status::Ok && verdict.coverage().skipped() > 0);
    assert!(starts.load(Relaxed) < 100, "{starts:?}");
}

#[test]
fn a_program_that_cannot_finish_the_core_list_is_incomplete() {
    for judge in [patient(), patient().with_cases(3000)] {
        for kind in [FaultKind::Hang, FaultKind::OutOfMemory] {
            let limited = Subject::program("limited", move |cases, _, _| {
                Ok(match cases.iter().any(|case| case.symbols().len() > 1000) {
                    true => Response::failure(kind, "gave up"),
                    false => Response::answers(answers(cases, right)),
                })
            });
            let report = judge.check(&[limited]).unwrap();
            let shortfall = report.verdicts()[0].shortfall();
            assert!(matches!(shortfall, Some(Shortfall::TooLarge { len: 1001.., .. })), "{report}");
            assert!(!report.is_ok() && report.to_string().contains("\nincomplete "), "{report}");
        }
    }
}

#[test]
fn a_crash_that_needs_a_long_batch_is_not_lost_when_the_batch_is_split() {
    let fragile = Subject::program("fragile", |cases, _, _| {
        let has = |test: fn(usize) -> bool| cases.iter().any(|case| test(case.symbols().len()));
        Ok(match has(|len| len > 2000) && has(|len| len < 600) {
            true => Response::failure(FaultKind::Crash, "crashed"),
            false => Response::answers(answers(cases, right)),
        })
    });
    assert_eq!(finding(&hurried().with_shrinking(false), fragile).kind(), FaultKind::Crash);
}

#[test]
fn a_word_of_the_users_passes_only_if_all_of_it_was_checked() {
    let of_prefixes = Subject::function(SUFFIX_ARRAY, |case| match case.symbols().len() {
        10_000 => lccp_check::skip(),
        _ => sort(case),
    });
    let subjects = [of_prefixes, Subject::function(SUFFIX_ARRAY, sort)];
    let report = hurried().check_word(vec![Some(1); 10_000], &subjects).unwrap();
    assert_eq!(report.verdicts()[0].shortfall(), Some(&Shortfall::WordLeftOut));
    assert_eq!(report.verdicts()[1].coverage().longest_word(), 10_000);
}

#[test]
fn declined_cases_are_counted_and_a_fault_among_the_others_is_found() {
    // It needs each zero to lie between two other letters, and is wrong on one such word.
    let picky = |is_faulty: bool| {
        Subject::function(SUFFIX_ARRAY, move |case| {
            let letters = case.letters();
            if letters.split(|&letter| letter == 0).any(<[_]>::is_empty) {
                lccp_check::skip();
            }
            if is_faulty && letters == [2, 1, 2, 0, 1] { Vec::new() } else { sort(case) }
        })
    };
    let passed = verdict(&hurried(), picky(false));
    assert!(passed.status() == Status::Ok && passed.coverage().declined() > 500);
    assert!(passed.coverage().covered().contains(&"small words (in part)".into()));
    assert_eq!(finding(&hurried(), picky(true)).cases()[0].letters(), [2, 1, 2, 0, 1]);

    let without_holes =
        index(|word| if word.contains(&None) { lccp_check::skip() } else { right(word) });
    assert_eq!(verdict(&hurried(), without_holes).status(), Status::Ok);
}

#[test]
fn a_subject_that_declines_nearly_everything_is_incomplete() {
    let solve = |case: &Case| if case.letters() == [1] { sort(case) } else { lccp_check::skip() };
    let shortfall =
        verdict(&hurried(), Subject::function(SUFFIX_ARRAY, solve)).shortfall().cloned();
    assert!(matches!(shortfall, Some(Shortfall::TooFewCases { accepted: 1.., needed: 100 })));

    let mut limits = WordLimits::NONE;
    limits.max_len = 20;
    let subject = Subject::function(SUFFIX_ARRAY, solve).with_limits(limits);
    let assert = std::panic::AssertUnwindSafe(|| lccp_check::assert_right(&[subject]));
    let message = std::panic::catch_unwind(assert).unwrap_err().downcast::<String>().unwrap();
    assert!(message.contains("incomplete") && message.contains("skip fewer cases"), "{message}");
}

#[test]
fn a_limit_on_mismatches_lowers_k_and_no_other_parameter() {
    let mut limits = WordLimits::NONE;
    limits.max_mismatches = 1;
    for (problem, expected) in
        [(SEARCH, 1..=1), (MISMATCHES, 1..=1), (problems::MATCHES, 50..=9999)]
    {
        let greatest = AtomicUsize::new(0);
        let subject = Subject::function(problem, |case| {
            let parameters = case.parameters().iter().chain(case.query_parameters());
            greatest.fetch_max(*parameters.max().unwrap(), Relaxed);
            problem.answer(case, usize::MAX).unwrap()
        });
        assert_eq!(verdict(&hurried().with_limits(limits), subject).status(), Status::Ok);
        assert!(expected.contains(&greatest.load(Relaxed)), "{problem:?}: {greatest:?}");
    }
}

#[test]
fn every_problem_gets_words_that_mix_long_runs_and_unusual_letters() {
    let is_mixed = |case: &Case| {
        let mut runs = case.symbols().chunk_by(|a, b| a == b);
        runs.any(|run| run.len() >= 12 && run[0].is_some_and(|letter| letter < 5))
            && case.symbols().iter().any(|&symbol| symbol > Some(1 << 20))
    };
    for &problem in problems::ALL {
        let subject = Subject::function(problem, |case| {
            assert!(!is_mixed(case));
            problem.answer(case, usize::MAX).unwrap()
        });
        assert_eq!(finding(&hurried().with_shrinking(false), subject).kind(), FaultKind::Panic);
    }
}

#[test]
fn code_in_this_process_may_recurse_deeply() {
    fn recurse(mebibytes: usize) -> usize {
        let frame = [1u8; 1 << 20];
        black_box(&frame);
        let below = if mebibytes > 1 { recurse(mebibytes - 1) } else { 0 };
        below + usize::from(black_box(&frame)[0])
    }
    let deep = Subject::function(SUFFIX_ARRAY, |_| [recurse(40) - 40]);
    assert_eq!(verdict(&patient().with_cases(1), deep).status(), Status::Ok);
}

#[test]
fn a_fault_that_comes_at_random_is_called_intermittent() {
    let queries = AtomicUsize::new(0);
    let flaky = || {
        Subject::program("flaky", |cases, _, _| {
            let slip =
                |answer| answer + usize::from(queries.fetch_add(1, Relaxed) % 20_011 == 20_010);
            Ok(Response::answers(answers(cases, right).into_iter().map(slip).collect()))
        })
    };
    for shrinks in [true, false] {
        let found = finding(&patient().with_shrinking(shrinks), flaky());
        assert!(found.is_intermittent() && !found.is_minimal(), "{found}");
        assert!(found.to_string().contains("the answers vary between runs"), "{found}");
    }
    let steady = program(|word| Box::new(move |i, j| walk(&word, i, j).min(300)));
    assert!(!finding(&patient(), steady).is_intermittent());
}

#[test]
fn a_finding_shows_the_numbers_around_the_first_wrong_one() {
    let narrow = Subject::function(problems::LCP_ARRAY, |case| {
        problems::LCP_ARRAY.answer(case, usize::MAX).unwrap().into_iter().map(|lcp| lcp as u8)
    });
    let input = SavedInput {
        name: Some("long.txt".into()),
        cases: vec![Case::new(vec![Some(1); 300], Vec::new()).unwrap()],
    };
    let report = patient().with_shrinking(false).replay_all(&[input], &[narrow]).unwrap();
    let text = report.findings().next().unwrap().to_string();
    let line = |label: &str| text.lines().find(|line| line.trim().starts_with(label)).unwrap();
    assert!(line("right").contains("255  256  257") && line("given").contains("255    0    1"));
    assert_eq!(line("^").len(), line("index").split(" 257").next().unwrap().chars().count() - 1);
    assert!(line("right").ends_with("… (300 in all)") && text.contains("in long.txt"), "{text}");
    assert_eq!(report.verdicts()[0].coverage().longest_word(), 300);
}

#[test]
fn a_replay_goes_on_after_many_inputs_that_are_skipped() {
    let input = |len| SavedInput {
        name: Some(format!("{len}.txt")),
        cases: vec![Case::new(vec![Some(1); len], vec![(0, 0)]).unwrap()],
    };
    // Both are right on the first input, skip the next 100, and are wrong on the last.
    let inputs = Vec::from_iter((1..=102).map(input));
    let is_skipped = |case: &Case| (2..102).contains(&case.symbols().len());
    let function = Subject::function(problems::LCCP, |case| match is_skipped(case) {
        true => lccp_check::skip(),
        false => [1],
    });
    let program = Subject::program("program", |cases, _, _| {
        Ok(match is_skipped(&cases[0]) {
            true => Response::answers(Vec::new()).with_declined(vec![0]),
            false => Response::answers(vec![1]),
        })
    });
    let report = patient().with_shrinking(false).replay_all(&inputs, &[function, program]).unwrap();
    let sources = Vec::from_iter(report.findings().map(|finding| finding.source()));
    assert_eq!(sources, [Some("102.txt"); 2], "{report}");
}
