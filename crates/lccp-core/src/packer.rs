//! Packing a word of bytes, where that pays.

use crate::{
    Budget, Cells, Error, Form, PartialWord, WordBuilder, byte_cells, cell::Storage,
    encoder::Encoder, memory,
};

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
    /// The bytes in `holes` are holes. A word that is not packed in the end may take at most `budget`.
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

    /// May take bytes from the start of `waiting`.
    #[inline]
    pub fn take(&mut self, waiting: &mut Vec<u8>) -> Result<(), Error> {
        if waiting.len() < self.next_step {
            return Ok(());
        }
        self.step(waiting, waiting.len() / 4 * 4)
    }

    /// Takes `count` bytes, unless the word would then have too many exceptions.
    fn step(&mut self, waiting: &mut Vec<u8>, count: usize) -> Result<(), Error> {
        let mut encoder =
            self.encoder.take().unwrap_or_else(|| Encoder::new(waiting, &self.holes).into());
        if encoder.extend(&waiting[..count], most_exceptions(encoder.len + count))? {
            waiting.drain(..count);
            waiting.shrink_to(4 * STEP);
            self.next_step = STEP;
        } else {
            // A longer word may have more exceptions.
            self.next_step = encoder.len + 2 * waiting.len();
        }
        self.encoder = Some(encoder).filter(|encoder| encoder.len > 0);
        Ok(())
    }

    /// The word, which ends with the `waiting` bytes.
    pub fn finish(mut self, mut waiting: Vec<u8>) -> Result<PartialWord, Error> {
        let count = waiting.len();
        if self.taken() + count >= MIN_LEN && self.next_step < usize::MAX {
            self.step(&mut waiting, count)?;
        }
        match self.encoder.take() {
            None => PartialWord::from_bytes_unpacked(waiting, &self.holes),
            Some(encoder) if waiting.is_empty() => encoder.into_word(u32::from),
            Some(encoder) => self.unpack(*encoder, waiting),
        }
    }

    /// The word in cells, of which `encoder` has only the start.
    fn unpack(&self, mut encoder: Encoder, mut rest: Vec<u8>) -> Result<PartialWord, Error> {
        let (start, len) = (encoder.len, encoder.len + rest.len());
        let name = |byte| Some((byte, encoder.cell_of(byte)?));
        let names: Option<Vec<_>> = byte_cells::different(&rest).into_iter().map(name).collect();
        let Some(names) = names else {
            // All 256 bytes are letters, so each cell takes two.
            self.budget.admit(3 * len as u64)?;
            let mut word = WordBuilder::new();
            word.append_owned(encoder.into_word(u32::from)?, |letter| letter)?;
            word.append_owned(PartialWord::from_bytes_unpacked(rest, &self.holes)?, |letter| {
                letter
            })?;
            return Ok(word.finish_unpacked());
        };
        self.budget.admit(len as u64)?;
        byte_cells::rename(&mut rest, &names);
        memory::reserve(&mut rest, start)?;
        rest.resize(len, 0);
        rest.copy_within(..len - start, start);
        let letters = encoder.letters.iter().map(|&byte| byte.into()).collect();
        encoder.finish()?.copy_to(0, &mut rest[..start]);
        rest.shrink_to_fit();
        Ok(PartialWord::from_parts(Storage::U8(rest), letters))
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

#[cfg(test)]
mod tests {
    use super::*;

    const LEN: usize = 8 * MIN_LEN + 3;

    fn bases(letters: &[u8]) -> Vec<u8> {
        (0..LEN).map(|at| letters[at * at / 7 % 1009 % letters.len()]).collect()
    }

    /// Reads `bytes` in pieces, and returns the word and the most bytes that have waited.
    fn read(bytes: &[u8], piece: usize, budget: Budget) -> Result<(PartialWord, usize), Error> {
        let (mut packer, mut waiting) = (Packer::new(b"N-", budget), Vec::new());
        let mut most = 0;
        for piece in bytes.chunks(piece) {
            waiting.extend(piece);
            most = most.max(waiting.len());
            packer.take(&mut waiting)?;
        }
        Ok((packer.finish(waiting)?, most))
    }

    #[track_caller]
    fn assert_reads(bytes: &[u8], is_packed: bool) {
        let plain = PartialWord::from_bytes_unpacked(bytes.to_vec(), b"N-").unwrap();
        let read = [1, 61, LEN].map(|piece| read(bytes, piece, Budget::UNLIMITED).unwrap().0);
        for word in read.into_iter().chain([plain.symbols().collect()]) {
            assert_eq!((word.is_packed(), word.shape()), (is_packed, plain.shape()));
            assert!(word == plain && word.hole_blocks().eq(plain.hole_blocks()));
            assert_eq!(word.slice(5..bytes.len() - 2), plain.slice(5..bytes.len() - 2));
            let letters = crate::with_cells!(word, cells => Vec::from_iter(cells.iter().map(|&cell| word.letter(cell as _))));
            assert!(letters.into_iter().eq(plain.symbols()));
        }
    }

    #[test]
    fn a_long_word_of_four_letters_is_packed_as_it_is_read() {
        let mut bytes = bases(b"ACGT");
        bytes[..3000].fill(b'N');
        bytes[9001..9004].copy_from_slice(b"R-R");
        bytes[20_000..21_000].fill(b'X');
        bytes[LEN - 1] = b'N';
        assert_reads(&bytes, true);
        let (word, most_waiting) = read(&bytes, 61, Budget::UNLIMITED).unwrap();
        assert!(most_waiting < MIN_LEN + 61 && word.heap_bytes() < LEN / 3);
        assert_reads(&bytes[..MIN_LEN - 1], false);
    }

    #[test]
    fn letters_that_come_late_or_never_are_packed_too() {
        let mut bytes = bases(b"ACGT");
        bytes[..2 * MIN_LEN].fill(b'N');
        assert_reads(&bytes, true);
        bytes[..2 * MIN_LEN].fill(b'A');
        assert_reads(&bytes, true);
        assert_reads(&bases(b"N"), true);
        assert_reads(&bases(b"AC"), true);
    }

    #[test]
    fn the_number_of_exceptions_decides_wherever_they_lie() {
        let most = most_exceptions(LEN);
        for (start, count) in [0, LEN / 2, LEN - 2 * most - 2]
            .into_iter()
            .flat_map(|start| [(start, most), (start, most + 1)])
        {
            let mut bytes = bases(b"ACGT");
            (0..count).for_each(|nth| bytes[start + 2 * nth] = b"NRY"[nth % 3]);
            assert_reads(&bytes, count == most);
        }
        assert_reads(&bases(b"ACGTU"), false);
        assert_reads(&[bases(b"ACGT"), vec![b'N'; 500], bases(b"ACGTNXYZVWB")].concat(), false);
    }

    #[test]
    fn the_256th_letter_ends_the_packing() {
        let all = Vec::from_iter((0..=u8::MAX).chain([7]));
        let bytes = [bases(&[1, 2, 3, 4]), bases(&[1, 2, 3, 4]), all].concat();
        for (holes, is_packed) in [(&[][..], false), (&[200], true)] {
            let (mut packer, mut waiting) =
                (Packer::new(holes, Budget::UNLIMITED), bytes[..LEN].to_vec());
            packer.take(&mut waiting).unwrap();
            waiting.extend(&bytes[LEN..]);
            let word = packer.finish(waiting).unwrap();
            assert_eq!(word.is_packed(), is_packed);
            assert!(word == PartialWord::from_bytes_unpacked(bytes.clone(), holes).unwrap());
        }
    }

    #[test]
    fn a_word_that_ceases_to_fit_is_unpacked_only_within_the_budget() {
        let bytes = [bases(b"ACGT"), bases(b"ACGTN")].concat();
        assert!(matches!(read(&bytes, 61, Budget::new(LEN as u64)), Err(Error::OverBudget { .. })));
    }
}
