//! Our oracles against a suffix array from `libsais` with range minima from `vers-vecs`.

use lccp::{Cells, LcpOracle};
use lccp_benches::{Pair, Run, Timing, in_phase, uniform};
use lccp_check::{Family, Recipe};
use libsais::SuffixArrayConstruction;
use vers_vecs::FastRmq;

const LEN: usize = 4 << 20;
const QUERIES: usize = 1 << 18;

type Build<'a> = &'a dyn Fn() -> Result<Box<dyn LcpOracle>, lccp::Error>;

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
    let columns = ["word", "oracle", "bytes per symbol", "build, per symbol", "batch", "chain"];
    let mut run = Run::from_args().with_columns(&columns);
    let plain = |family| Recipe::new(family, LEN).with_blocks(0);
    let anywhere = |period| in_phase(LEN, period, 1..LEN - period, QUERIES);
    for (group, recipe, pairs) in [
        ("Random", plain(Family::Random), uniform(LEN, QUERIES)),
        ("Period 3", plain(Family::Periodic).with_period(3), anywhere(3)),
        ("Near copies", plain(Family::NearCopies).with_period(30_000), anywhere(30_000)),
    ] {
        let word = recipe.word()?;
        let Cells::U8(cells) = word.cells() else { unreachable!("DNA has four letters") };
        let peer = Peer::new(cells);
        let expected: Vec<usize> = pairs.iter().map(|&(i, j)| peer.lcp(i, j)).collect();
        let registry = lccp::Registry::builtin();
        let ours = |spec| registry.oracle(spec)?.build(&word, &Default::default());
        let builds: [(&str, Build); 4] = [
            ("The peer", &|| Ok(Box::new(Peer::new(cells)))),
            ("`sa-rmq`", &|| ours("sa-rmq:sorter=libsais")),
            ("`sampled`", &|| ours("sampled")),
            ("`sync`", &|| ours("sync")),
        ];
        for (name, build) in builds {
            let building = run.time(group, &format!("{name}, build"), LEN, build);
            let oracle = build()?;
            let bytes = format!("{:.3}", oracle.heap_bytes() as f64 / LEN as f64);
            let [batch, chain] = ask(&mut run, group, name, &*oracle, &pairs, &expected);
            let [building, batch, chain] = [building, batch, chain].map(|time| time.to_string());
            run.row(&[group, name, &bytes, &building, &batch, &chain]);
        }
    }
    run.finish();
    Ok(())
}
