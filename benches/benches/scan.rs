//! The scan against the floor on short answers, and against the definition on long ones.

use lccp::{BuildOptions, Cells, Kernel, LccpIndex, naive::Walk};
use lccp_auto::Scan;
use lccp_benches::{Run, in_phase, uniform};
use lccp_check::{Family, Recipe};

const LEN: usize = 4 << 20;

fn main() -> Result<(), lccp::Error> {
    let mut run = Run::from_args();

    let word = Recipe::new(Family::Random, LEN).with_blocks(32).word()?;
    let Cells::U8(cells) = word.cells() else { unreachable!("DNA has four letters") };
    let (scan, pairs) = (Scan::new(&word, &BuildOptions::new())?, uniform(LEN, 1 << 20));
    let mut answers = vec![0; pairs.len()];
    let floor = run.time("random", "two first bytes", pairs.len(), || {
        answers
            .iter_mut()
            .zip(&pairs)
            .for_each(|(answer, &(i, j))| *answer = usize::from(cells[i] == cells[j]));
    });
    let batch =
        run.time("random", "scan, batch", pairs.len(), || scan.lccp_batch(&pairs, &mut answers));
    let single = run.time("random", "scan, single", pairs.len(), || {
        answers.iter_mut().zip(&pairs).for_each(|(answer, &(i, j))| *answer = scan.lccp(i, j));
    });
    run.ratio(("`scan` on uniform pairs, in a batch", batch), ("The floor", floor));
    run.ratio(("`scan` on uniform pairs, one at a time", single), ("The floor", floor));

    let word = Recipe::new(Family::Periodic, LEN).with_period(3).with_blocks(32).word()?;
    let pairs = in_phase(LEN, 3, 1000..LEN - 1000, 32);
    let mut answers = vec![0; pairs.len()];
    let walk = Walk::new(&word);
    let walk = run.time("long", "walk", pairs.len(), || walk.lccp_batch(&pairs, &mut answers));
    for kernel in Kernel::available() {
        let scan = Scan::new(&word, &BuildOptions::new().with_kernel(kernel))?;
        let scan =
            run.time("long", kernel.name(), pairs.len(), || scan.lccp_batch(&pairs, &mut answers));
        run.ratio(("`walk` on long answers", walk), (&format!("`scan:kernel={kernel}`"), scan));
    }
    run.finish();
    Ok(())
}
