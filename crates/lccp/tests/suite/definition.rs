//! The definition, on raw symbols, and the comparison of every backend and oracle with it.

use std::sync::LazyLock;

use lccp::{
    Budget, BuildOptions, Entry, Error, IndexBuilder, OracleBuilder, PartialWord, Registry, Symbol,
};

pub static BACKENDS: LazyLock<Vec<Box<dyn IndexBuilder>>> = LazyLock::new(|| {
    let registry = Registry::builtin();
    let specs = registry.backends().iter().flat_map(Entry::specs);
    specs.map(|spec| registry.backend(&spec).unwrap()).collect()
});

pub static ORACLES: LazyLock<Vec<Box<dyn OracleBuilder>>> = LazyLock::new(|| {
    let registry = Registry::builtin();
    let specs = registry.oracles().iter().flat_map(Entry::specs);
    specs.map(|spec| registry.oracle(&spec).unwrap()).collect()
});

/// Every backend must take a word of this length; a longer one may be over the suite's budget.
const ALWAYS_FITS: usize = 1000;

pub fn symbols(text: &str) -> Vec<Symbol> {
    text.bytes().map(|byte| (byte != b'?').then_some(byte.into())).collect()
}

pub fn all_pairs(len: usize) -> Vec<(usize, usize)> {
    (0..=len).flat_map(|i| (0..=len).map(move |j| (i, j))).collect()
}

fn by_definition(symbols: &[Symbol], pairs: &[(usize, usize)], holes_match: bool) -> Vec<usize> {
    let matches =
        |&(a, b): &(&Symbol, &Symbol)| a == b || (holes_match && (a.is_none() || b.is_none()));
    pairs
        .iter()
        .map(|&(i, j)| symbols[i..].iter().zip(&symbols[j..]).take_while(matches).count())
        .collect()
}

fn built<T>(outcome: Result<T, Error>, len: usize) -> Option<T> {
    match outcome {
        Err(Error::OverBudget { .. }) if len > ALWAYS_FITS => None,
        outcome => Some(outcome.unwrap()),
    }
}

/// Asks every backend and oracle each pair, in every way that its trait offers.
pub fn assert_all_agree(symbols: &[Symbol], pairs: &[(usize, usize)]) {
    let word: PartialWord = symbols.iter().copied().collect();
    assert!(word.symbols().eq(symbols.iter().copied()));
    let options = BuildOptions::new().with_budget(Budget::new(32 << 20));
    let mut batch = vec![usize::MAX; pairs.len()];

    let expected = by_definition(symbols, pairs, true);
    let limit = |at: usize| {
        [
            0,
            1,
            expected[at] / 2,
            expected[at].saturating_sub(1),
            expected[at],
            expected[at] + 1,
            usize::MAX,
        ][at % 7]
    };
    let bounded: Vec<_> = pairs.iter().enumerate().map(|(at, &(i, j))| (i, j, limit(at))).collect();
    let mut bounded_batch = batch.clone();
    for builder in BACKENDS.iter() {
        let Some(index) = built(builder.build(&word, &options), word.len()) else { continue };
        let name = builder.name();
        assert_eq!(index.len(), symbols.len(), "{name}");
        assert!(
            index.heap_bytes() as u64 <= builder.peak_bytes(word.shape(), &options).unwrap(),
            "{name} on {word:?}"
        );
        index.lccp_batch(pairs, &mut batch);
        index.lccp_bounded_batch(&bounded, &mut bounded_batch);
        let mut counted = vec![usize::MAX; pairs.len()];
        let steps = index.lccp_counted_batch(&bounded, &mut counted);
        assert_eq!(counted, bounded_batch, "{name} on {word:?}");
        assert!(steps > 0 || counted.iter().all(|&answer| answer == 0), "{name} on {word:?}");
        for (at, &(i, j, limit)) in bounded.iter().enumerate() {
            let got =
                [index.lccp(i, j), batch[at], index.lccp_bounded(i, j, limit), bounded_batch[at]];
            let (whole, cut) = (expected[at], expected[at].min(limit));
            assert_eq!(
                got,
                [whole, whole, cut, cut],
                "{name}: ({i}, {j}), limit {limit}, on {word:?}"
            );
        }
    }

    let expected = by_definition(symbols, pairs, false);
    for builder in ORACLES.iter() {
        let Some(oracle) = built(builder.build(&word, &options), word.len()) else { continue };
        let name = builder.name();
        assert_eq!(oracle.len(), symbols.len(), "{name}");
        assert!(
            oracle.heap_bytes() as u64 <= builder.kept_bytes(word.shape(), &options).unwrap(),
            "{name} on {word:?}"
        );
        oracle.lcp_batch(pairs, &mut batch);
        for (at, &(i, j)) in pairs.iter().enumerate() {
            assert_eq!(
                [oracle.lcp(i, j), batch[at]],
                [expected[at]; 2],
                "oracle {name}: ({i}, {j}) on {word:?}"
            );
        }
    }
}
