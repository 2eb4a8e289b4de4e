//! The runs that are too long to hold a sample.

use bytemuck::{Pod, Zeroable};
use lccp_core::{Cell, Error, memory};
use lccp_kernels::Symbols;
use lccp_saved::{Array, Reader, Writer};

use super::{Tau, sampler::Periodic};
use crate::{
    completion::{Comparer, Completion},
    samples::Anchor,
};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Run {
    end: u64,
    period: u32,
    /// Modulo the period, where its Lyndon root starts: the least rotation of one period.
    phase: u32,
    /// Runs with the same Lyndon root have the same number.
    root: u32,
    padding: u32,
}

/// The runs of at least 2τ cells and a period up to τ / 3, from left to right.
#[derive(Debug)]
pub(super) struct Runs {
    runs: Array<Run>,
    /// The length of the text.
    len: u64,
}

impl Runs {
    /// A run takes the room of so many samples.
    pub(super) const WEIGHT: usize = 4;
    /// The bytes of a run, its entry and what its build needs.
    pub(super) const PEAK_BYTES: usize = size_of::<Run>() + size_of::<Periodic>() + 16 + 6;

    pub(super) fn new<S: Symbols>(
        text: &Completion<S>,
        tau: Tau,
        found: &[Periodic],
    ) -> Result<Self, Error> {
        let mut buffer = memory::zeroed(found.iter().map(|run| 2 * run.period).max().unwrap_or(0))?;
        let (mut runs, mut roots) =
            (memory::with_capacity(found.len())?, memory::with_capacity(found.len())?);
        for &Periodic { ref starts, period } in found {
            let square = text.read(starts.start..starts.start + 2 * period, &mut buffer);
            let root = starts.start + least_rotation(square);
            roots.push((root, period as u32, runs.len() as u32));
            let (end, phase) = (starts.end - 1 + tau.context(), (root % period) as u32);
            runs.push(Run { end: end as u64, period: period as u32, phase, root: 0, padding: 0 });
        }
        let mut comparer = Comparer::new(text);
        let mut order = |&(a, period, _): &(usize, u32, u32),
                         &(b, other, _): &(usize, u32, u32)| {
            period.cmp(&other).then_with(|| {
                let equal = comparer.equal_prefix(a, b, period as usize - 1);
                text.get(a + equal).cmp(&text.get(b + equal))
            })
        };
        roots.sort_unstable_by(&mut order);
        for (number, alike) in (0..).zip(roots.chunk_by(|a, b| order(a, b).is_eq())) {
            alike.iter().for_each(|&(_, _, run)| runs[run as usize].root = number);
        }
        Ok(Self { runs: runs.into(), len: text.len() as u64 })
    }

    pub(super) fn save<'a>(&'a self, to: &mut Writer<'a>) {
        to.array(&self.runs);
    }

    pub(super) fn open(from: &mut Reader, len: usize) -> Result<Self, Error> {
        Ok(Self { runs: from.array("runs", None)?, len: len as u64 })
    }

    /// What two runs say of a position in or after each.
    ///
    /// With one root and one phase, the two sides are equal until the first run ends. If the other
    /// goes on, they differ there.
    #[inline(always)]
    pub(super) fn compare(&self, (a, i): (u32, usize), (b, j): (u32, usize)) -> Anchor {
        // Only a damaged file has a run that is missing, or ends past the text.
        let run = |number: u32| self.runs.get(number as usize).filter(|run| run.end <= self.len);
        let Some((a, b)) = run(a).zip(run(b)) else { return Anchor::None };
        let (left_a, left_b) =
            ((a.end as usize).saturating_sub(i), (b.end as usize).saturating_sub(j));
        let shift = (i + b.phase as usize).abs_diff(j + a.phase as usize);
        if a.root == b.root && left_a.min(left_b) > 0 && shift.is_multiple_of(a.period as usize) {
            Anchor::Equal { cells: left_a.min(left_b), exact: left_a != left_b }
        } else {
            Anchor::None
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.runs[..])
    }
}

/// Where the least rotation starts, in the square of a primitive word. It takes linear time: when
/// two rotations first differ after some cells, no start among those of the greater can be the least.
fn least_rotation<C: Cell>(square: &[C]) -> usize {
    let (period, mut best, mut rival) = (square.len() / 2, 0, 1);
    while rival < period {
        let equal =
            (0..period - 1).take_while(|at| square[best + at] == square[rival + at]).count();
        if square[best + equal] < square[rival + equal] {
            rival += equal + 1;
        } else {
            best = rival.max(best + equal + 1);
            rival = best + 1;
        }
    }
    best
}
