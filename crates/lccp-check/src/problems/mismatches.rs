//! Extensions that allow mismatches.

use super::{Layout, Output, Problem, reference::Extender};
use crate::{Case, Queries, random::Random};

pub(super) struct Mismatches;

impl Problem for Mismatches {
    fn name(&self) -> &'static str {
        "mismatches"
    }

    fn description(&self) -> &'static str {
        "The longest extension of two positions with at most k mismatches"
    }

    fn layout(&self) -> Layout {
        Layout { has_holes: true, has_mismatches: true, ..Layout::new(Output::PerTriple) }
    }

    fn answer(&self, case: &Case, steps: usize) -> Option<Vec<usize>> {
        let mut extender = Extender::new(case.symbols(), steps);
        let queries = case.queries.iter().zip(&case.query_parameters);
        queries.map(|(&pair, &k)| extender.with_mismatches(pair, usize::MAX, k)).collect()
    }

    /// Most values of k are small. The others pass the width of a counter, or the length of the word.
    fn instantiate(&self, word: &Case, seed: u64) -> Vec<Case> {
        let (len, random) = (word.symbols().len(), &mut Random::new(seed, 0));
        let mut ks = Vec::from_iter(word.queries.iter().map(|_| match random.below(16) {
            0 => random.scale(0, len.min(300)),
            _ => random.below(4),
        }));
        for k in [255, 256, 65_536, len].into_iter().filter(|&k| k <= len && len > 8) {
            let at = random.below(ks.len());
            ks.iter_mut().skip(at).take(2).for_each(|own| *own = k);
        }
        vec![word.clone().with_query_parameters(&ks)]
    }

    fn workloads(&self) -> &'static str {
        r#"workload = [
            { name = "mismatches-genome", word = { family = "genome", length = 1_048_576, blocks = 16, block_length = 300 } },
            { name = "mismatches-copies", word = { family = "near-copies", length = 1_048_576, blocks = 64 } },
            { name = "mismatches-large", word = { family = "near-copies", length = 16_777_216, blocks = 1024 } },
        ]"#
    }

    fn benchmark(&self, given: Case, queries: usize, seed: u64) -> Vec<(String, Case)> {
        let pairs = Queries::Long.draw(given.symbols(), queries, seed);
        let set = |k: usize| {
            let case =
                given.with_queries(pairs.clone()).with_query_parameters(&vec![k; pairs.len()]);
            (format!("k = {k}"), case)
        };
        [1, 4, 16].map(set).into()
    }
}
