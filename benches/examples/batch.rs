//! The nanoseconds per pair of a batch from Rust, for `benches/figures/bindings.py`.
//!
//! Its arguments are a word and a file of native integers: the first positions, then the second.

use std::{env, error::Error, fs, hint::black_box, time::Instant};

use lccp::{
    BuildOptions, Index,
    io::{ReadOptions, Source},
};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, word, pairs] = &Vec::from_iter(env::args())[..] else {
        Err("usage: batch WORD PAIRS")?
    };
    let document = lccp::io::read(Source::open(word)?, &ReadOptions::new())?;
    let index = Index::with_options(document, &BuildOptions::new().with_threads(1))?;
    let positions =
        Vec::from_iter(fs::read(pairs)?.as_chunks().0.iter().copied().map(usize::from_ne_bytes));
    let (i, j) = positions.split_at(positions.len() / 2);
    let (mut answers, mut least) = (vec![0; i.len()], f64::INFINITY);
    for _ in 0..15 {
        let start = Instant::now();
        index.lccp_batch_into(i, j, black_box(&mut answers))?;
        least = least.min(start.elapsed().as_secs_f64());
    }
    println!("{} {}", 1e9 * least / i.len() as f64, answers.iter().sum::<usize>());
    Ok(())
}
