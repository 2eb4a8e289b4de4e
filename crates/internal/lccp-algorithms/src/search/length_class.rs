//! The needles that go through a text together.

use lccp_core::{Error, memory};

use super::{
    choice::{CHECK_NS, FILTER_NS},
    coding::{Coding, Rule},
    needle::Needle,
    options::SearchOptions,
    pair_seeds::PairSeeds,
    seeds::Seeds,
};
use crate::collect::collect;

pub(super) struct LengthClass<R: Rule> {
    pub(super) needles: Vec<Needle<R::Code>>,
    pub(super) seeds: Option<Seeds<R>>,
    /// If there are any, `seeds` serve only where the text has many holes or codes.
    pub(super) pairs: Option<PairSeeds>,
    pub(super) options: SearchOptions,
    /// Each length in increasing order, and how many needles have it.
    pub(super) lengths: Vec<(usize, u64)>,
    /// The different codes of their letters.
    pub(super) alphabet_size: usize,
}

impl<R: Rule> LengthClass<R> {
    pub(super) fn new(
        needles: Vec<Needle<R::Code>>,
        options: &SearchOptions,
        coding: &Coding,
    ) -> Result<Self, Error> {
        let mut lengths = collect(needles.iter().map(|needle| needle.codes.len()))?;
        lengths.sort_unstable();
        let lengths =
            lengths.chunk_by(usize::eq).map(|same| (same[0], same.len() as u64)).collect();
        let mut counts: Vec<u64> = memory::zeroed(coding.code_count())?;
        for needle in &needles {
            needle.codes.iter().for_each(|&code| counts[code.into() as usize] += 1);
        }
        let alphabet_size = counts[1..].iter().filter(|&&count| count > 0).count();
        let seeds = Seeds::new(&needles, &counts, options.mismatches)?;
        let filter_ns = FILTER_NS * options.mismatches.saturating_add(1) as f64;
        let (checks, filtered) =
            seeds.as_ref().map_or((0.0, needles.len()), |own| (own.checks, own.uncovered.len()));
        let other_ns = checks * CHECK_NS + filtered as f64 * filter_ns;
        let pairs =
            PairSeeds::new::<R>(&needles, &counts, options.mismatches, (other_ns, filter_ns))?;
        Ok(Self { needles, seeds, pairs, options: options.clone(), lengths, alphabet_size })
    }

    pub(super) fn shortest(&self) -> usize {
        self.lengths.first().map_or(1, |length| length.0)
    }

    pub(super) fn longest(&self) -> usize {
        self.lengths.last().map_or(1, |length| length.0)
    }
}

#[test]
fn pairs_of_pieces_serve_short_needles_and_not_long_ones_or_those_with_one_adapter() {
    use super::{coding::Iupac, hit::Strand};
    let has_pairs = |shared: usize, own: usize| {
        let letter =
            |at: usize| 1 << (crate::seeding::mix(at as u64 * 0x9e37_79b9, at as u64) >> 62);
        let codes = |number: usize| {
            (0..shared).chain(100 * number..100 * number + own).map(letter).collect()
        };
        let needles =
            (1..2000).map(|number| Needle::new(number, Strand::Forward, codes(number))).collect();
        let (options, coding) = (
            SearchOptions::new().with_mismatches(2),
            Coding::new(&[], crate::Letters::Nucleotides),
        );
        LengthClass::<Iupac>::new(needles, &options, &coding).unwrap().pairs.is_some()
    };
    assert_eq!(
        [(0, 18), (0, 60), (12, 6)].map(|(shared, own)| has_pairs(shared, own)),
        [true, false, false]
    );
}
