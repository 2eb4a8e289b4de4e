//! Faults that need many builds, several threads or luck.

use std::sync::{
    Mutex,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use lccp_check::{Case, FaultKind, Response, Subject};

use crate::subjects::{answers, finding, index, patient, program, right, up_to, walk};

/// It forgets the holes of a word of over 20 symbols in each 1,024th build of a process, or crashes there.
fn stale(crashes: bool) -> Subject<'static> {
    Subject::program("stale", move |cases, _, _| {
        let mut all = Vec::new();
        for (case, build) in cases.iter().zip(1..) {
            let is_stale = build % 1024 == 0 && case.symbols().len() > 20;
            if is_stale && crashes {
                return Ok(Response::failure(FaultKind::Crash, "crashed"));
            }
            let word = Vec::from_iter(
                case.symbols().iter().map(|&symbol| symbol.or(is_stale.then_some(9))),
            );
            all.extend(case.queries().iter().map(|&(i, j)| walk(&word, i, j)));
        }
        Ok(Response::answers(all))
    })
}

#[test]
fn a_fault_of_the_1024th_build_is_shrunk_to_a_series_that_replays() {
    for crashes in [false, true] {
        let judge = patient().with_limits(up_to(200)).with_cases(9000);
        let found = finding(&judge, stale(crashes));
        let lengths = Vec::from_iter(found.cases().iter().map(|case| case.symbols().len()));
        assert_eq!(lengths, [vec![1; 1023], vec![21]].concat(), "{found}");

        // A large case in between must not start a new process.
        let mut cases = found.cases().to_vec();
        cases[500] = Case::new(vec![Some(1); 5000], vec![(0, 1)]).unwrap();
        let replayed = patient().with_shrinking(false).replay(&cases, &[stale(crashes)]).unwrap();
        assert_eq!(replayed.findings().count(), 1, "{replayed}");
    }
}

#[test]
fn a_case_that_fails_only_now_and_then_gives_way_to_one_that_always_does() {
    let runs = AtomicUsize::new(0);
    let subject = Subject::program("flaky", |cases, _, _| {
        let longest = cases.iter().map(|case| case.symbols().len()).max().unwrap();
        let is_unlucky = runs.fetch_add(1, Relaxed) > 7 && runs.load(Relaxed).is_multiple_of(2);
        Ok(match longest >= 5 || is_unlucky {
            true => Response::failure(FaultKind::Crash, "crashed"),
            false => Response::answers(answers(cases, right)),
        })
    });
    assert_eq!(finding(&patient(), subject).cases()[0].symbols().len(), 5);
}

#[test]
fn queries_that_share_a_variable_are_found_only_with_threads() {
    let sharing = || {
        index(|word| {
            let scratch = Mutex::new(0);
            Box::new(move |i, j| {
                *scratch.lock().unwrap() = walk(&word, i, j);
                std::thread::yield_now();
                *scratch.lock().unwrap()
            })
        })
    };
    let judge = patient().with_cases(40);
    let report = judge.check(&[sharing(), index(right).with_threads(3)]).unwrap();
    assert_eq!(report.findings().count(), 0);
    let found =
        finding(&patient().with_limits(up_to(50)).with_shrinking(false), sharing().with_threads(2));
    assert_eq!(found.kind(), FaultKind::WrongAnswer, "{found}");
}

#[test]
fn a_thorough_check_has_an_end_of_its_own() {
    let report =
        patient().with_limits(up_to(6)).with_cases(1).thorough().check(&[program(right)]).unwrap();
    let coverage = report.verdicts()[0].coverage();
    assert!(coverage.finished_fixed_part() && coverage.most_builds() == 66_000, "{report}");
}

#[test]
fn the_summary_says_what_was_reached_and_not_what_is_allowed() {
    let text = patient()
        .with_limits(up_to(u32::MAX as usize))
        .with_cases(39)
        .check(&[program(right)])
        .unwrap()
        .to_string();
    assert!(text.contains("words of over 3 symbols") && text.contains("cannot rule out"), "{text}");
    let text = patient()
        .with_limits(up_to(u32::MAX as usize))
        .with_cases(1200)
        .check(&[program(right)])
        .unwrap()
        .to_string();
    assert!(text.contains("Covered:") && !text.contains("4,294,967,295"), "{text}");
}
