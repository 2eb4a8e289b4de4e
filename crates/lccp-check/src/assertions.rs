//! One-line checks, for tests and fuzz targets.

use std::{slice, time::Duration};

use lccp_core::{Budget, Error, LccpIndex, LcpOracle, PartialWord};

use crate::{Case, Judge, Report, Subject, WordLimits, outcome::Outcome, test_case::TestCase};

/// Checks the indexes that `build` makes, as [`assert_right`] does. The crate's page has an example.
#[track_caller]
pub fn assert_index<I: LccpIndex>(build: impl Fn(&PartialWord) -> I + Sync) {
    assert_right(&[Subject::index(build)]);
}

/// Checks the oracles that `build` makes, as [`assert_right`] does.
#[track_caller]
pub fn assert_oracle<O: LcpOracle>(build: impl Fn(&PartialWord) -> O + Sync) {
    assert_right(&[Subject::oracle(build)]);
}

/// Runs the fixed part of a [`Judge`]'s cases, and prints what was covered to standard error.
///
/// # Panics
/// With the shrunk case, if a subject gives a wrong answer or panics; or if it refuses every word.
#[track_caller]
pub fn assert_right(subjects: &[Subject<'_>]) {
    let report = expect_no_finding(Judge::new().check(subjects), 10_000);
    let all_ran = report.verdicts().iter().all(|verdict| verdict.coverage().longest_word() > 0);
    assert!(all_ran, "a subject was checked on no word\n{report}");
    eprint!("{report}");
}

/// Checks the index that `build` makes, as [`fuzz`] does.
#[track_caller]
pub fn fuzz_index<I: LccpIndex>(data: &[u8], build: impl Fn(&PartialWord) -> I + Sync) {
    fuzz(data, &[Subject::index(build)]);
}

/// Checks the oracle that `build` makes, as [`fuzz`] does.
#[track_caller]
pub fn fuzz_oracle<O: LcpOracle>(data: &[u8], build: impl Fn(&PartialWord) -> O + Sync) {
    fuzz(data, &[Subject::oracle(build)]);
}

/// Checks the subjects on the case that [`Case::from_fuzz_bytes`] makes of `data`. The data also picks
/// the one method that is called. A builder that needs more than 4 MiB for the case is skipped.
///
/// # Panics
/// On a finding, with the shrunk case as input for `lccp check --replay`.
#[track_caller]
pub fn fuzz(data: &[u8], subjects: &[Subject<'_>]) {
    // Shrinking takes at most four timeouts, and must end before a fuzzer calls it a hang.
    let (memory, timeout) = (Budget::new(4 << 20), Duration::from_secs(2));
    let mut test = TestCase::new(Case::from_fuzz_bytes(data));
    test.only_way = Some(data.get(1).map_or(0, |&byte| byte.into()));
    let passes = |subject: &Subject<'_>| {
        let is_plain = !subject.is_program() && subject.limits() == WordLimits::NONE;
        let outcome = is_plain.then(|| subject.attempt(slice::from_ref(&test), timeout, memory));
        matches!(outcome, Some(Ok(Outcome::Passed(_) | Outcome::Refused(_))))
    };
    if !subjects.iter().all(passes) {
        let judge = Judge::new().with_memory(memory).with_timeout(timeout);
        expect_no_finding(judge.replay(&[test.case], subjects), usize::MAX);
    }
}

/// Panics on a finding, and shows its input if that is at most `most_bytes` long.
#[track_caller]
fn expect_no_finding(report: Result<Report, Error>, most_bytes: usize) -> Report {
    let report = match report {
        Ok(report) => report,
        Err(error) => panic!("{error}"),
    };
    if let Some(finding) = report.findings().next() {
        let input = finding.to_protocol();
        assert!(input.len() <= most_bytes, "{finding}");
        panic!("{finding}\nInput for `lccp check --replay FILE`:\n-----\n{input}-----");
    }
    report
}
