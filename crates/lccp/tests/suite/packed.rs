//! What works on a packed word as it is, and what unpacks it within the budget.

use lccp::{
    Budget, BuildOptions, Error, Index, PartialWord, QueryOptions, Registry,
    algorithms::{MatchOptions, RunOptions, SearchOptions},
    io::Document,
};

const LEN: usize = 100_000;

/// Near copies with a few holes and rare letters: as cells, and packed.
fn both_forms() -> [PartialWord; 2] {
    let symbol = |at: u32| match at % 9973 {
        0..3 => None,
        5000 => Some(9),
        _ => Some((at % 30_011).pow(2) % 1_000_003 % 4),
    };
    let word = PartialWord::from_iter((0..LEN as u32).map(symbol));
    [word.packed_within(usize::MAX).unwrap(), word]
}

fn index_of(word: &PartialWord, budget: Budget) -> Index {
    let options = BuildOptions::new().with_budget(budget);
    Index::with_options(Document::from_word(word.clone()).unwrap(), &options).unwrap()
}

#[test]
fn queries_search_and_saving_never_unpack() {
    let words = both_forms();
    let i = Vec::from_iter((0..LEN - 30_011).step_by(7));
    let j = Vec::from_iter(i.iter().map(|i| i + 30_011));
    let [packed, plain] = words.each_ref().map(|word| {
        let index = index_of(word, Budget::UNLIMITED);
        index.write_to(Vec::new()).unwrap();
        let scan = Registry::builtin().backend("scan").unwrap();
        let scanned = scan.build(word, &BuildOptions::new()).unwrap().lccp(3, 30_014);
        let kinds = [
            QueryOptions::new(),
            QueryOptions::new().with_mismatches(2),
            QueryOptions::new().with_left(true),
        ];
        let answers = kinds.map(|kind| index.queries(&kind).unwrap().lccp_batch(&i, &j).unwrap());
        let found = index.search(&["1 0 1 0 9", "3 2 2 1 0 3"], &SearchOptions::new()).unwrap();
        (scanned, answers, found.hits().to_vec())
    });
    assert!(packed == plain && !plain.2.is_empty());
    assert_eq!(words[0].bytes_to_unpack(), LEN as u64);
}

#[test]
fn whatever_needs_cells_unpacks_once_within_the_budget() {
    type Task = fn(&PartialWord, Budget) -> Result<String, Error>;
    fn shown(outcome: Result<impl std::fmt::Debug, Error>) -> Result<String, Error> {
        outcome.map(|result| format!("{result:?}"))
    }
    let tasks: [Task; 5] = [
        |word, budget| shown(index_of(word, budget).runs(&RunOptions::new().with_min_length(12))),
        |word, budget| shown(index_of(word, budget).matches(None, &MatchOptions::new(500))),
        |word, budget| shown(index_of(word, budget).engine().borders(word)),
        |word, budget| {
            let built = Registry::builtin()
                .backend("walk")?
                .build(word, &BuildOptions::new().with_budget(budget));
            shown(built.map(|index| index.lccp(3, 30_014)))
        },
        |word, budget| {
            let built = Registry::builtin()
                .oracle("naive")?
                .build(word, &BuildOptions::new().with_budget(budget));
            shown(built.map(|oracle| oracle.lcp(3, 30_014)))
        },
    ];
    for task in tasks {
        let [packed, plain] = both_forms();
        let budget = LEN as u64 - 1;
        assert_eq!(
            task(&packed, Budget::new(budget)),
            Err(Error::OverBudget { needed: LEN as u64, budget })
        );
        assert_eq!(packed.bytes_to_unpack(), LEN as u64);
        assert!(
            task(&packed, Budget::UNLIMITED).unwrap() == task(&plain, Budget::UNLIMITED).unwrap()
        );
        assert_eq!(packed.bytes_to_unpack(), 0);
    }
}
