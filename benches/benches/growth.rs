//! The paper's claim: `suffix-dag` grows as n·h and `sa-rmq` as n·μ, in time and in memory.

use lccp::{BuildOptions, ByteSize, Error, Registry};
use lccp_benches::Run;
use lccp_check::{Family, Recipe};

/// A length, a number of blocks and their length.
type Point = (usize, usize, usize);

const LEN: usize = 100_000;

/// In each sweep, one parameter grows fourfold at each step.
const SWEEPS: [(&str, [Point; 4]); 3] = [
    ("block length", [(LEN, 16, 2), (LEN, 16, 8), (LEN, 16, 32), (LEN, 16, 128)]),
    ("blocks", [(LEN, 8, 4), (LEN, 32, 4), (LEN, 128, 4), (LEN, 512, 4)]),
    ("length", [(LEN / 4, 16, 8), (LEN, 16, 8), (4 * LEN, 16, 8), (16 * LEN, 16, 8)]),
];

fn main() -> Result<(), Error> {
    let mut run =
        Run::from_args().with_columns(&["growing", "n", "μ", "h", "suffix-dag", "sa-rmq"]);
    let options = BuildOptions::new().with_threads(1);
    for (sweep, points) in SWEEPS {
        for (len, blocks, block_len) in points {
            let recipe = Recipe::new(Family::Random, len).with_blocks(blocks);
            let word = recipe.with_block_len(block_len).word()?;
            let [n, mu, h] = [len, blocks, word.shape().holes()].map(|count| count.to_string());
            let [dag, paper] = ["suffix-dag", "sa-rmq"].map(|name| {
                let builder = Registry::builtin().backend(name).expect("it is built in");
                let mut bytes = 0;
                let time = run.time(sweep, &format!("{name}, n={n}, μ={mu}, h={h}"), 1, || {
                    bytes = builder.build(&word, &options).expect("it fits").heap_bytes();
                });
                format!("{time}, {}", ByteSize(bytes as u64))
            });
            run.row(&[sweep, &n, &mu, &h, &dag, &paper]);
        }
    }
    run.finish();
    Ok(())
}
