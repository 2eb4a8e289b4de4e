//! Packing a word of bytes, where that pays.

use crate::{Budget, Cells, Error, Form, PartialWord, byte_cells, encoder::Encoder, memory};

/// The bytes of a shorter word stay in the caches, where they are quicker to compare than codes.
const MIN_LEN: usize = if cfg!(test) { 1 << 12 } else { 1 << 24 };

/// The most exceptions of a word of `len` symbols. A query that meets one is slower, and with many the
/// bitmap would leave the cache.
fn most_exceptions(len: usize) -> usize {
    const SYMBOLS_PER_EXCEPTION: usize = if cfg!(test) { 1 << 7 } else { 1 << 17 };
    (len / SYMBOLS_PER_EXCEPTION).min(1 << 13)
}

/// The bytes that a [`Packer`] lets gather. They stay in the cache.
const STEP: usize = MIN_LEN >> 8;

/// Makes a word of bytes that arrive a piece at a time, and packs them while that pays.
#[derive(Debug)]
pub struct Packer {
    holes: Vec<u8>,
    budget: Budget,
    encoder: Option<Box<Encoder>>,
    /// The number of waiting bytes at which there is work to do.
    next_step: usize,
}

impl Packer {
    /// The bytes in `holes` are holes. The bytes that it gives back may take at most `budget`.
    pub fn new(holes: &[u8], budget: Budget) -> Self {
        Self { holes: holes.into(), budget, encoder: None, next_step: MIN_LEN }
    }

    /// A packer that leaves all bytes where they are.
    #[must_use]
    pub fn disabled(self) -> Self {
        Self { next_step: usize::MAX, ..self }
    }

    /// The number of symbols that it holds. They come before the waiting bytes.
    #[inline]
    pub fn taken(&self) -> usize {
        self.encoder.as_ref().map_or(0, |encoder| encoder.len)
    }

    /// About the heap bytes in use.
    #[inline]
    pub fn heap_bytes(&self) -> usize {
        self.taken() / 4
    }

    /// May take bytes from the start of `waiting`. If packing has ceased to pay, it puts all back.
    #[inline]
    pub fn take(&mut self, waiting: &mut Vec<u8>) -> Result<(), Error> {
        if waiting.len() < self.next_step {
            return Ok(());
        }
        self.step(waiting, waiting.len() / 4 * 4)
    }

    /// Takes `count` bytes, or else gives all back.
    fn step(&mut self, waiting: &mut Vec<u8>, count: usize) -> Result<(), Error> {
        let before = self.taken();
        let mut encoder =
            self.encoder.take().unwrap_or_else(|| Encoder::new(waiting, &self.holes).into());
        if encoder.extend(&waiting[..count], most_exceptions(before + count))? {
            waiting.drain(..count);
            waiting.shrink_to(4 * STEP);
            self.encoder = Some(encoder);
            self.next_step = STEP;
            return Ok(());
        }
        if before > 0 {
            self.give_back(*encoder, before, waiting)?;
        }
        // Only the start of the word may have been unfit.
        self.next_step = 2 * waiting.len();
        Ok(())
    }

    /// Puts the first `len` symbols of `encoder` before the `waiting` bytes.
    fn give_back(&self, encoder: Encoder, len: usize, waiting: &mut Vec<u8>) -> Result<(), Error> {
        self.budget.admit((len + waiting.len()) as u64)?;
        let hole = self.holes.first().copied().unwrap_or(0);
        let names =
            Vec::from_iter((0..=u8::MAX).zip([hole].iter().chain(&encoder.letters).copied()));
        let packed = encoder.finish()?;
        let mut all = memory::zeroed(len + waiting.len())?;
        for (start, part) in (0..).step_by(STEP).zip(all[..len].chunks_mut(STEP)) {
            packed.copy_to(start, part);
            byte_cells::rename(part, &names);
        }
        all[len..].copy_from_slice(waiting);
        *waiting = all;
        Ok(())
    }

    /// The word, which ends with the `waiting` bytes.
    pub fn finish(mut self, mut waiting: Vec<u8>) -> Result<PartialWord, Error> {
        let count = waiting.len();
        if self.taken() + count >= MIN_LEN && self.next_step < usize::MAX {
            self.step(&mut waiting, count)?;
        }
        match self.encoder {
            Some(encoder) => encoder.into_word(u32::from),
            None => PartialWord::from_bytes_unpacked(waiting, &self.holes),
        }
    }
}

impl PartialWord {
    /// This word, which is packed if that pays.
    #[doc(hidden)]
    pub fn packed(self) -> Result<Self, Error> {
        if self.len() < MIN_LEN {
            return Ok(self);
        }
        self.packed_within(most_exceptions(self.len()))
    }

    /// This word, which is packed unless it has over 255 letters or `most_exceptions`.
    #[doc(hidden)]
    pub fn packed_within(&self, most_exceptions: usize) -> Result<Self, Error> {
        self.verify()?;
        let Form::Cells(Cells::U8(cells)) = self.form() else { return Ok(self.clone()) };
        let mut encoder = Encoder::new(cells, &[0]);
        if !encoder.extend(cells, most_exceptions)? {
            return Ok(self.clone());
        }
        encoder.into_word(|cell| self.letters()[usize::from(cell) - 1])
    }
}
