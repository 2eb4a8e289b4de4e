//! Every implementation before the judge.

use lccp::Registry;
use lccp_check::{Judge, WordLimits, problems};

#[test]
fn every_implementation_is_right() {
    let registry = Registry::builtin();
    let mut limits = WordLimits::NONE;
    limits.max_len = 600;
    for &problem in problems::ALL.iter().filter(|problem| !problem.is_lce()) {
        let names = lccp_solvers::names(problem);
        let solvers = Vec::from_iter(
            names.iter().map(|name| lccp_solvers::solver(&registry, problem, name).unwrap()),
        );
        let subjects = names
            .iter()
            .zip(&solvers)
            .map(|(name, own)| lccp_solvers::subject(problem, name, own, 1));
        let report = Judge::new().with_limits(limits).check(&Vec::from_iter(subjects)).unwrap();
        assert_eq!(report.findings().next().map(ToString::to_string), None);
        assert!(
            report.verdicts().iter().all(|verdict| verdict.coverage().longest_word() == 600),
            "{report}"
        );
    }
}
