//! What `auto` builds. Its answers are checked by the shared suite of the `lccp` crate.

use lccp_auto::{Auto, AutoBuilder, Scan};
use lccp_core::{Budget, BuildOptions, BuildState, IndexBuilder, Kernel, LccpIndex, PartialWord};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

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
    let mut choices = Vec::new();
    for budget in (0..50).map(|step| (2e6 * 0.9_f64.powi(step)) as u64) {
        let options = BuildOptions::new().with_budget(Budget::new(budget)).with_threads(1);
        let index = builder.build(&word, &options).unwrap();
        assert!(index.heap_bytes() as u64 <= budget);
        assert_eq!(index.plan(), builder.plan(word.shape(), &options));
        assert_eq!([index.lccp(3, 9), index.lccp(3, 7)], [LEN - 9, 0]);
        let plan = index.plan().unwrap();
        choices.push(plan.choice().to_owned());
        choices.dedup();
        assert_eq!(plan.state() == BuildState::OverBudget, choices.len() > 1);
    }
    let sync = |tau| format!("scan, then jump by a synchronizing set (τ = {tau}) of the word");
    assert_eq!(choices[0], sync(384) + " with its holes filled");
    assert!(choices.contains(&sync(384)) && choices.contains(&sync(768)));
    assert_eq!(choices.last().unwrap(), "scan only");
}

/// The steps of an answer on average, for pairs `offset` apart.
fn steps(word: &PartialWord, builder: AutoBuilder, offset: usize) -> u64 {
    let index = builder.build(word, &BuildOptions::new()).unwrap();
    let starts = (0..word.len() / 2).step_by(word.len() / 2000);
    let queries: Vec<_> = starts.map(|i| (i, i + offset, usize::MAX)).collect();
    let mut answers = vec![0; queries.len()];
    let steps = index.lccp_counted_batch(&queries, &mut answers);
    assert!(answers.iter().all(|&answer| answer >= word.len() / 4));
    steps / queries.len() as u64
}

#[test]
fn a_long_answer_takes_about_one_jump_whatever_the_period_and_the_holes() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let genome: Vec<u32> = (0..50_000).map(|_| rng.random_range(0..4)).collect();
    for period in [1, 3, 128, 129, 300, 1000, 50_000] {
        for missing in [0.0, 0.001, 0.3] {
            let symbol = |at: usize| (!rng.random_bool(missing)).then_some(genome[at % period]);
            let word: PartialWord = (0..400_000).map(symbol).collect();
            let with =
                |complete| steps(&word, AutoBuilder { complete, ..AutoBuilder::default() }, period);
            assert!(with(true) < 200, "period {period}, {missing}: {} steps", with(true));
            assert!(missing == 0.0 || with(false) > 5000);
        }
    }
}

#[test]
fn every_kernel_builds_an_index_that_gives_the_answers_of_the_scan() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    let genome: Vec<u32> = (0..5000).map(|_| rng.random_range(0..4)).collect();
    let mut symbols = Vec::from_iter(genome.repeat(20).into_iter().map(Some));
    (0..2000).for_each(|at| symbols[rng.random_range(0..100_000)] = (at % 100 == 0).then_some(4));
    let word: PartialWord = symbols.into_iter().collect();
    let scan = Scan::new(&word, &BuildOptions::new()).unwrap();
    let pairs = Vec::from_iter((0..2000).map(|at| (at * 7, at * 7 + 5000 * (at % 17))));
    let expected = Vec::from_iter(pairs.iter().map(|&(i, j)| scan.lccp(i, j)));
    for kernel in Kernel::available() {
        let options = BuildOptions::new().with_kernel(kernel);
        let index =
            AutoBuilder { tau: Some(48), ..AutoBuilder::default() }.build(&word, &options).unwrap();
        let mut answers = vec![0; pairs.len()];
        index.lccp_batch(&pairs, &mut answers);
        assert!(answers == expected && choice(&*index) != "scan only", "{kernel}");
        assert!(pairs.iter().map(|&(i, j)| index.lccp(i, j)).eq(answers), "{kernel}");
    }
}

#[test]
fn letters_and_holes_in_turn_are_filled_although_no_two_letters_meet() {
    let word = PartialWord::from_text(&"a?".repeat(200_000));
    assert!(steps(&word, AutoBuilder::default(), 1001) < 100);
}

#[test]
fn a_match_through_many_runs_takes_no_jump_for_each() {
    for unit in [
        ["a".repeat(3000), "b".into()],
        ["ab".repeat(400), "aab".repeat(3000)],
        ["a".repeat(40_000), "b".repeat(768)],
    ] {
        let unit = unit.concat();
        let word = PartialWord::from_text(&unit.repeat(1_000_000 / unit.len()));
        let steps = steps(&word, AutoBuilder::default(), unit.len());
        assert!(steps < 100, "{steps} steps with a period of {}", unit.len());
    }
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
