//! What `auto` builds. Its answers are checked by the shared suite of the `lccp` crate.

use std::collections::BTreeSet;

use lccp_core::{
    Budget, BuildOptions, BuildState, IndexBuilder, LccpIndex, PartialWord, Structure,
};
use lccp_jump::{Auto, AutoBuilder};

const LEN: usize = 1_200_000;

fn periodic() -> PartialWord {
    (0..LEN as u32).map(|at| (at % 5000 > 2).then_some(at % 3)).collect()
}

fn choice(index: &dyn LccpIndex) -> String {
    index.plan().unwrap().choice().into()
}

#[test]
fn a_smaller_budget_builds_less_down_to_the_scan_and_never_refuses() {
    let (word, builder) = (periodic(), AutoBuilder::default());
    let mut choices = BTreeSet::new();
    for budget in [4 << 20, 1_600_000, 1 << 20, 400_000, 100_000] {
        let options = BuildOptions::new().with_budget(Budget::new(budget));
        let index = builder.build(&word, &options).unwrap();
        assert!(index.heap_bytes() as u64 <= budget);
        assert_eq!(index.plan(), builder.plan(word.shape(), &options));
        assert_eq!([index.lccp(3, 9), index.lccp(3, 7)], [LEN - 9, 0]);
        let plan = index.plan().unwrap();
        assert_eq!(plan.state() == BuildState::OverBudget, budget < 4 << 20);
        assert_eq!(plan.structure() == Some(Structure::Scan), budget == 100_000);
        choices.insert(choice(&index));
    }
    assert_eq!(choices.len(), 5, "{choices:#?}");
    assert!(choices.contains("scan only"));
}

#[test]
fn a_lazy_index_builds_only_once_long_answers_have_paid_for_it() {
    let index = Auto::new(&periodic(), &BuildOptions::new().with_lazy(true)).unwrap();
    (0..100_000).for_each(|i| assert!(index.lccp(i, i + 1) < 10));
    (0..10).for_each(|i| assert_eq!(index.lccp(i, i + 3), LEN - i - 3));
    assert_eq!(choice(&index), "scan only");
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| (0..300).for_each(|i| assert_eq!(index.lccp(i, i + 3), LEN - i - 3)));
        }
    });
    assert_ne!(choice(&index), "scan only");
}

#[test]
fn a_lazy_index_says_what_its_build_would_cost_and_builds_at_about_that() {
    let index = Auto::new(&periodic(), &BuildOptions::new().with_lazy(true)).unwrap();
    let state = || index.plan().unwrap().state();
    let BuildState::Deferred { steps } = state() else { panic!("{:?}", state()) };
    let mut spent = 0;
    while state() != BuildState::Complete && spent < 2 * steps {
        spent += index.lccp_counted_batch(&[(3, 9, usize::MAX)], &mut [0]);
    }
    assert!((steps..steps + steps / 10).contains(&spent), "{spent} of {steps} steps");
    assert!(index.lccp_counted_batch(&[(3, 9, usize::MAX)], &mut [0]) < 1000);
}
