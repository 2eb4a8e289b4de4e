//! The suffix array oracle against `libsais` with `vers-vecs`, and the small oracles against it.

use lccp::{
    Cells, LcpOracle,
    jump::{SampledOracle, SyncOracle},
    sa_rmq::{Sorter, SuffixArrayOracle},
};
use lccp_benches::{Pair, Run, Timing, in_phase, uniform};
use lccp_check::{Family, Recipe};
use libsais::SuffixArrayConstruction;
use vers_vecs::FastRmq;

const LEN: usize = 4 << 20;
const QUERIES: usize = 1 << 18;

/// The textbook oracle, from the best parts on crates.io.
struct Peer {
    ranks: Vec<u32>,
    lcps: FastRmq,
}

impl Peer {
    fn new(text: &[u8]) -> Self {
        let sorted =
            SuffixArrayConstruction::for_text(text).in_owned_buffer32().single_threaded().run();
        let permuted = sorted.expect("libsais sorts").plcp_construction().single_threaded().run();
        let (suffixes, permuted, _) = permuted.expect("libsais finds the LCPs").into_parts();
        let mut ranks = vec![0; text.len()];
        suffixes.iter().zip(0..).for_each(|(&start, rank)| ranks[start as usize] = rank);
        let lcps = suffixes.iter().map(|&start| permuted[start as usize] as u64).collect();
        Self { ranks, lcps: FastRmq::from_vec(lcps) }
    }
}

impl LcpOracle for Peer {
    fn len(&self) -> usize {
        self.ranks.len()
    }

    fn lcp(&self, i: usize, j: usize) -> usize {
        if i == j {
            return self.len() - i;
        }
        let (a, b) = (self.ranks[i] as usize, self.ranks[j] as usize);
        self.lcps[self.lcps.range_min(a.min(b) + 1, a.max(b))] as usize
    }

    fn heap_bytes(&self) -> usize {
        4 * self.ranks.len() + self.lcps.heap_size()
    }
}

/// The time of independent queries, and of a chain in which each waits for the last.
fn ask(
    run: &mut Run,
    group: &str,
    name: &str,
    oracle: &dyn LcpOracle,
    pairs: &[Pair],
    expected: &[usize],
) -> [Timing; 2] {
    let mut answers = vec![0; pairs.len()];
    oracle.lcp_batch(pairs, &mut answers);
    assert!(answers == expected, "{name} disagrees on {group}");
    let zero = std::hint::black_box(0);
    [
        run.time(group, &format!("{name}, batch"), pairs.len(), || {
            oracle.lcp_batch(pairs, &mut answers)
        }),
        run.time(group, &format!("{name}, chain"), pairs.len(), || {
            pairs.iter().fold(0, |last, &(i, j)| oracle.lcp(i + (last & zero), j + (last & zero)))
        }),
    ]
}

fn main() -> Result<(), lccp::Error> {
    let mut run = Run::from_args();
    let plain = |family| Recipe::new(family, LEN).with_blocks(0);
    let anywhere = |period| in_phase(LEN, period, 1..LEN - period, QUERIES);
    for (group, recipe, pairs) in [
        ("random, short", plain(Family::Random), uniform(LEN, QUERIES)),
        ("period 3, long", plain(Family::Periodic).with_period(3), anywhere(3)),
        ("near copies, long", plain(Family::NearCopies).with_period(30_000), anywhere(30_000)),
    ] {
        let word = recipe.word()?;
        let Cells::U8(cells) = word.cells() else { unreachable!("DNA has four letters") };
        let peer_build = run.time(group, "peer, build", LEN, || Peer::new(cells));
        let full_build = run
            .time(group, "sa-rmq, build", LEN, || SuffixArrayOracle::new(&word, Sorter::Libsais));
        run.ratio(&format!("{group}, build: sa-rmq / peer"), full_build, peer_build);

        let peer = Peer::new(cells);
        let full = SuffixArrayOracle::new(&word, Sorter::Libsais)?;
        let (sampled, sync) = (SampledOracle::new(&word)?, SyncOracle::new(&word)?);
        let expected: Vec<usize> = pairs.iter().map(|&(i, j)| peer.lcp(i, j)).collect();
        let oracles: [(&str, &dyn LcpOracle); 4] =
            [("peer", &peer), ("sa-rmq", &full), ("sampled", &sampled), ("sync", &sync)];
        let [peer, full, sampled, sync] = oracles.map(|(name, oracle)| {
            let bytes = format!("{:.2}", oracle.heap_bytes() as f64 / LEN as f64);
            if group.starts_with("near copies") {
                run.row(&[&format!("{name}, bytes per symbol"), &bytes]);
            }
            ask(&mut run, group, name, oracle, &pairs, &expected)
        });
        for (at, mode) in ["batch", "chain"].into_iter().enumerate() {
            run.ratio(&format!("{group}, {mode}: sa-rmq / peer"), full[at], peer[at]);
            run.ratio(&format!("{group}, {mode}: sampled / sa-rmq"), sampled[at], full[at]);
            run.ratio(&format!("{group}, {mode}: sync / sa-rmq"), sync[at], full[at]);
        }
    }
    run.finish();
    Ok(())
}
