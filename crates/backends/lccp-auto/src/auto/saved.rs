//! The arrays of `auto` in a saved index.

use lccp_core::{BuildState, Error, Kernel, PartialWord};
use lccp_kernels::Scanner;
use lccp_saved::{Reader, Writer, corrupt};

use super::{
    index::{Auto, Deferred},
    jumps::Jumps,
};

impl Auto {
    /// Adds its arrays to a saved index. A build that was put off is done first.
    pub fn save<'a>(&'a self, to: &mut Writer<'a>) -> Result<(), Error> {
        self.build_jumps();
        let arrays = self.choice.map(|choice| {
            let bytes = choice.peak_bytes(self.word.shape(), 1).unwrap_or(0);
            self.jumps.wait().as_ref().ok_or(Error::OutOfMemory { bytes })?.arrays()
        });
        let arrays = arrays.transpose()?;
        let is_filled = self.choice.is_some_and(|choice| choice.complete);
        let is_reduced = self.state != BuildState::Complete;
        let own = [self.scan.long_block(), is_filled.into(), is_reduced.into()];
        to.numbers([own, arrays.map_or([0; 3], |(_, samples)| samples.parameters())].concat());
        self.scan.save(to);
        if let Some((holes, samples)) = arrays {
            holes.save(to);
            samples.save(to);
        }
        Ok(())
    }

    /// Reads the arrays that were [saved](Self::save) for `word`.
    pub fn open(from: &mut Reader, word: &PartialWord, kernel: Kernel) -> Result<Self, Error> {
        let [long_block, is_filled @ 0..=1, is_reduced @ 0..=1, samples @ ..] =
            from.parameters::<6>("index parameters")?
        else {
            return Err(corrupt("index parameters"));
        };
        let scan = Scanner::open(from, word.len(), long_block, kernel)?;
        let shape = word.shape();
        let jumps = (samples[0] > 0)
            .then(|| Jumps::open(from, shape, samples, is_filled == 1, kernel))
            .transpose()?;
        Ok(Self {
            word: word.clone(),
            scan,
            scan_first: Self::symbols_to_scan(Self::SCAN_FIRST, word),
            choice: jumps.as_ref().map(|jumps| jumps.choice),
            state: if is_reduced == 1 { BuildState::OverBudget } else { BuildState::Complete },
            jumps: jumps.map(Some).map_or_else(Default::default, Into::into),
            deferred: Deferred { started: true.into(), ..Deferred::default() },
        })
    }
}
