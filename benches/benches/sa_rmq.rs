//! The paper's index: its build against a bare suffix sort, its growth, and its O(1) query.

use lccp::{
    BuildOptions, Cells, IndexBuilder, LccpIndex,
    sa_rmq::{SaRmq, SaRmqBuilder},
};
use lccp_benches::{Run, in_phase};
use lccp_check::{Family, Recipe};

const LEN: usize = 4 << 20;

fn main() -> Result<(), lccp::Error> {
    let mut run = Run::from_args();
    let random = |len, blocks| Recipe::new(Family::Random, len).with_blocks(blocks).word();

    let word = random(LEN, 32)?;
    let Cells::U8(cells) = word.cells() else { unreachable!("DNA has four letters") };
    let sort = run.time("build", "divsufsort", 1, || divsufsort::sort(cells));
    let mut build = |len, blocks| {
        let word = random(len, blocks)?;
        Ok::<_, lccp::Error>(
            run.time("build", &format!("n={len}, {blocks} blocks"), 1, || SaRmq::new(&word)),
        )
    };
    let (full, shorter, shorter_with_more) =
        (build(LEN, 32)?, build(LEN / 10, 32)?, build(LEN / 10, 320)?);
    run.ratio("build / divsufsort", full, sort);
    run.ratio("build, ten times n", full, shorter);
    run.ratio("build, ten times μ", shorter_with_more, shorter);
    let peak = SaRmqBuilder::default().peak_bytes(word.shape(), &BuildOptions::new())? as usize;
    let beside_table = (peak - 4 * LEN * word.shape().transits()) as f64 / LEN as f64;
    run.row(&["peak beside 4 bytes per entry, bytes per symbol", &format!("{beside_table:.1}")]);

    let index =
        SaRmq::new(&Recipe::new(Family::Periodic, LEN).with_period(3).with_blocks(32).word()?)?;
    let mut ask = |answer: usize| {
        let pairs = in_phase(LEN, 3, answer..answer + 100, 1 << 18);
        let mut answers = vec![0; pairs.len()];
        run.time("query", &format!("answer {answer}"), pairs.len(), || {
            index.lccp_batch(&pairs, &mut answers)
        })
    };
    let (million, thousand) = (ask(1_000_000), ask(1000));
    run.ratio("query, an answer of a million / of a thousand", million, thousand);
    run.finish();
    Ok(())
}
