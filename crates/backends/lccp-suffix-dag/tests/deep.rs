//! Trees as deep and as wide as a word allows. The shared suite of `lccp` has the small words.

use lccp_core::{LccpIndex, LcpOracle, PartialWord};
use lccp_suffix_dag::{SuffixDag, SuffixTree};

const LEN: usize = 1_000_000;

#[test]
fn a_million_equal_letters_need_no_deep_stack() {
    let symbol = |position| match position {
        5 => None,
        LEN => Some(1),
        _ => Some(0),
    };
    let index = SuffixDag::new(&(0..=LEN).map(symbol).collect()).unwrap();
    for (i, j) in [(0, 1), (6, 7), (5, 70_000), (LEN - 1, 0)] {
        assert_eq!(index.lccp(i, j), LEN - i.max(j));
    }
    assert_eq!(index.lccp(0, LEN - 5), 6);
}

#[test]
fn half_a_million_different_letters_take_no_search_of_a_list() {
    let word: PartialWord = (0..LEN).map(|position| Some((position % (LEN / 2)) as u32)).collect();
    let tree = SuffixTree::new(&word).unwrap();
    for i in (0..LEN / 2).step_by(997) {
        assert_eq!((tree.lcp(i, i + LEN / 2), tree.lcp(i, i + 1)), (LEN / 2 - i, 0));
    }
}
