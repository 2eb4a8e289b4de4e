//! The samples and the runs of a whole text, on all threads.

use std::{
    ops::Range,
    sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed},
};

use lccp_core::{Error, memory};
use lccp_kernels::{Symbols, threads};

use super::{
    Tau,
    runs::Runs,
    sampler::{Periodic, Sampler},
};
use crate::{completion::Completion, samples::Layout};

/// The samples whose contexts may occur more than once, and the runs, both from left to right.
pub(super) struct Selection {
    tau: Tau,
    pub(super) positions: Vec<usize>,
    hashes: Vec<u32>,
    pub(super) runs: Vec<Periodic>,
}

/// What one thread finds at a time.
#[derive(Default)]
struct Part {
    start: usize,
    /// The distance from `start`, and the hash of the context.
    samples: Vec<(u32, u32)>,
    runs: Vec<Periodic>,
}

impl Selection {
    /// `None` if it takes more than the `room` of so many samples.
    pub(super) fn new<S: Symbols>(
        text: &Completion<S>,
        tau: Tau,
        room: usize,
        threads: usize,
    ) -> Result<Option<Self>, Error> {
        let (end, taken) = ((text.len() + 1).saturating_sub(tau.context()), AtomicUsize::new(0));
        let repeats = Repeats::new(room)?;
        let mut parts = threads::try_map(threads, (0..end).step_by(tau.part()), |start| {
            if taken.load(Relaxed) > room {
                return Ok(Part::default());
            }
            let part = Part::new(text, tau, start..end.min(start + tau.part()))?;
            taken.fetch_add(part.samples.len() + Runs::WEIGHT * part.runs.len(), Relaxed);
            repeats.add(&part.samples);
            Ok(part)
        })?;
        if taken.into_inner() > room {
            return Ok(None);
        }
        threads::for_each(threads, parts.iter_mut(), |part| repeats.retain(&mut part.samples));
        drop(repeats);

        let count = parts.iter().map(|part| part.samples.len()).sum();
        let (mut positions, mut hashes) =
            (memory::with_capacity(count)?, memory::with_capacity(count)?);
        let mut runs = memory::with_capacity(parts.iter().map(|part| part.runs.len()).sum())?;
        for part in parts {
            positions.extend(part.samples.iter().map(|&(at, _)| part.start + at as usize));
            hashes.extend(part.samples.iter().map(|&(_, hash)| hash));
            part.runs.into_iter().try_for_each(|run| append(&mut runs, run))?;
        }
        Ok(Some(Self { tau, positions, hashes, runs }))
    }
}

impl Part {
    fn new<S: Symbols>(
        text: &Completion<S>,
        tau: Tau,
        starts: Range<usize>,
    ) -> Result<Self, Error> {
        let (mut part, mut sampler) =
            (Self { start: starts.start, ..Self::default() }, Sampler::new(tau, text.len())?);
        for start in starts.clone().step_by(tau.chunk_len()) {
            let (starts, mut outcome) = (start..starts.end.min(start + tau.chunk_len()), Ok(()));
            let mut runs = sampler.select(text, starts, |position, hash| {
                match memory::reserve(&mut part.samples, 1) {
                    Ok(()) => part.samples.push(((position - part.start) as u32, hash)),
                    refused => outcome = refused,
                }
            });
            runs.try_for_each(|run| append(&mut part.runs, run))?;
            drop(runs);
            outcome?;
        }
        part.samples.shrink_to_fit();
        part.runs.shrink_to_fit();
        Ok(part)
    }
}

/// Two runs overlap by less than τ cells, so pieces that touch are of one run.
fn append(runs: &mut Vec<Periodic>, run: Periodic) -> Result<(), Error> {
    match runs.last_mut() {
        Some(last) if last.starts.end == run.starts.start => last.starts.end = run.starts.end,
        _ => memory::reserve(runs, 1).map(|()| runs.push(run))?,
    }
    Ok(())
}

/// A head reaches to the end of the next sample's context.
impl Layout for Selection {
    fn count(&self) -> usize {
        self.positions.len()
    }

    #[inline(always)]
    fn position(&self, sample: u32) -> usize {
        self.positions[sample as usize]
    }

    fn step(&self) -> usize {
        1
    }

    #[inline(always)]
    fn head_len(&self, sample: u32) -> usize {
        let next = self.positions.get(sample as usize + 1);
        next.map_or(usize::MAX, |next| next - self.position(sample) + self.tau.context())
    }

    #[inline(always)]
    fn hashes(&self) -> Option<&[u32]> {
        Some(&self.hashes)
    }
}

/// Which hashes may have been added twice: for each of many buckets, a bit for the first one and a
/// bit for any other.
struct Repeats(Vec<AtomicU64>);

impl Repeats {
    const AHEAD: usize = 16;

    /// With 16 buckets for each sample, about 1 in 24 of the unique ones shares its bucket.
    fn new(samples: usize) -> Result<Self, Error> {
        Ok(Self(memory::zeroed(samples / 2 + 1)?))
    }

    /// The word of a hash's bucket, and the first of its two bits.
    #[inline(always)]
    fn bucket(&self, hash: u32) -> (usize, u64) {
        (((u64::from(hash) * self.0.len() as u64) >> 32) as usize, 1 << (2 * (hash % 32)))
    }

    /// Starts loading the bucket of a sample some way after `at`.
    #[inline(always)]
    fn prefetch(&self, samples: &[(u32, u32)], at: usize) {
        if let Some(&(_, hash)) = samples.get(at + Self::AHEAD) {
            memory::prefetch(&self.0, self.bucket(hash).0);
        }
    }

    fn add(&self, samples: &[(u32, u32)]) {
        for (at, &(_, hash)) in samples.iter().enumerate() {
            self.prefetch(samples, at);
            let (word, bit) = self.bucket(hash);
            let word = &self.0[word];
            if word.load(Relaxed) & bit << 1 == 0 && word.fetch_or(bit, Relaxed) & bit != 0 {
                word.fetch_or(bit << 1, Relaxed);
            }
        }
    }

    fn retain(&self, samples: &mut Vec<(u32, u32)>) {
        let mut kept = 0;
        for at in 0..samples.len() {
            self.prefetch(samples, at);
            let (word, bit) = self.bucket(samples[at].1);
            samples[kept] = samples[at];
            kept += usize::from(self.0[word].load(Relaxed) & bit << 1 != 0);
        }
        samples.truncate(kept);
        samples.shrink_to_fit();
    }
}
