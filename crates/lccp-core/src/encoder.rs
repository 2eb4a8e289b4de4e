//! Turning bytes into the codes and the exceptions of a packed word.

use std::cmp::Reverse;

use crate::{
    Error, Exception, Packed, PartialWord, memory,
    stored::{Stored, bytes},
};

/// The bytes that are encoded at a time.
const CHUNK: usize = if cfg!(test) { 16 } else { 1024 };

#[derive(Debug)]
pub(crate) struct Encoder {
    pub(crate) len: usize,
    /// The byte of each cell from 1 on.
    pub(crate) letters: Vec<u8>,
    /// The cell of each byte that is a hole or has occurred.
    cells: [Option<u8>; 256],
    codes: Vec<u8>,
    exceptions: Vec<Exception>,
}

impl Encoder {
    /// It holds no symbol yet. The four most common letters in a sample of `bytes` get the codes.
    pub(crate) fn new(bytes: &[u8], holes: &[u8]) -> Self {
        let mut counts = [0usize; 256];
        let sample = bytes.chunks(64).step_by(bytes.len() / (64 << 10) + 1);
        sample.flatten().for_each(|&byte| counts[usize::from(byte)] += 1);
        let mut letters = Vec::from_iter(0..=u8::MAX);
        letters.retain(|byte| counts[usize::from(*byte)] > 0 && !holes.contains(byte));
        letters.sort_by_key(|&byte| Reverse(counts[usize::from(byte)]));
        letters.truncate(4);
        letters.sort_unstable();
        let mut cells = std::array::from_fn(|byte| holes.contains(&(byte as u8)).then_some(0));
        letters.iter().zip(1..).for_each(|(&byte, cell)| cells[usize::from(byte)] = Some(cell));
        Self { len: 0, letters, cells, codes: Vec::new(), exceptions: Vec::new() }
    }

    /// Adds `bytes`, whose number is a multiple of four unless they are the last. If they bring the
    /// 256th letter or over `most_exceptions`, it adds none of them and is false. Their letters may keep their cells.
    pub(crate) fn extend(&mut self, bytes: &[u8], most_exceptions: usize) -> Result<bool, Error> {
        memory::reserve(&mut self.codes, bytes.len() / 4 + Packed::PADDING)?;
        let (len, exceptions) = (self.len, self.exceptions.len());
        let mut cells = [0; CHUNK];
        for chunk in bytes.chunks(CHUNK) {
            let has_cells =
                self.find_common(chunk, &mut cells) || self.add_exceptions(chunk, &mut cells)?;
            if !has_cells || self.exceptions.len() > most_exceptions {
                self.len = len;
                self.codes.truncate(len / 4);
                self.exceptions.truncate(exceptions);
                self.exceptions
                    .last_mut()
                    .into_iter()
                    .for_each(|last| last.end = last.end.min(len));
                return Ok(false);
            }
            cells[chunk.len()..].fill(1);
            let fours = cells.as_chunks().0[..chunk.len().div_ceil(4)].iter();
            self.codes.extend(fours.map(|&four| encode(four)));
            self.len += chunk.len();
        }
        Ok(true)
    }

    /// Whether `chunk` has only the first four letters. If so, `cells` are its cells.
    #[inline]
    fn find_common(&self, chunk: &[u8], cells: &mut [u8]) -> bool {
        let names: [(u8, u8); 4] = std::array::from_fn(|code| {
            self.letters.get(code).map_or((0, 0), |&letter| (letter, code as u8 + 1))
        });
        let mut least = u8::MAX;
        for (cell, &byte) in cells.iter_mut().zip(chunk) {
            *cell = names.iter().fold(0, |cell, &(letter, name)| {
                cell | u8::from(byte == letter).wrapping_neg() & name
            });
            least = least.min(*cell);
        }
        least > 0
    }

    /// Lists the exceptions of `chunk`, and sets `cells` to its cells with a 1 for each of those. It is
    /// false at the 256th letter.
    fn add_exceptions(&mut self, chunk: &[u8], cells: &mut [u8]) -> Result<bool, Error> {
        // Within a long block of holes, the whole chunk is one stretch.
        let stretch = if chunk[1..] == chunk[..chunk.len() - 1] { chunk.len() } else { 1 };
        for at in (0..chunk.len()).step_by(stretch) {
            let Some(cell) = self.cell_of(chunk[at]) else { return Ok(false) };
            let has_code = (1..=4).contains(&cell);
            cells[at..at + stretch].fill(if has_code { cell } else { 1 });
            let (start, end) = (self.len + at, self.len + at + stretch);
            match self.exceptions.last_mut() {
                _ if has_code => {}
                Some(last) if last.end == start && last.cell == cell => last.end = end,
                _ => {
                    memory::reserve(&mut self.exceptions, 1)?;
                    self.exceptions.push(Exception { start, end, cell });
                }
            }
        }
        Ok(true)
    }

    /// The cell of `byte`, unless that is the 256th letter.
    pub(crate) fn cell_of(&mut self, byte: u8) -> Option<u8> {
        let cell = &mut self.cells[usize::from(byte)];
        if cell.is_none() {
            *cell = Some(u8::try_from(self.letters.len() + 1).ok()?);
            self.letters.push(byte);
        }
        *cell
    }

    pub(crate) fn finish(mut self) -> Result<Packed, Error> {
        self.codes.resize(self.len / 4 + Packed::PADDING, 0);
        self.codes.shrink_to_fit();
        Packed::new(bytes(self.codes), self.exceptions, self.len, self.letters.len())
    }

    /// The word, in which each byte stands for its `letter`.
    pub(crate) fn into_word(self, letter: impl Fn(u8) -> u32) -> Result<PartialWord, Error> {
        let letters = self.letters.iter().copied().map(letter).collect();
        Ok(PartialWord::counted(Stored::of_packed(self.finish()?), letters))
    }
}

/// The codes of four cells from 1 to 4.
#[inline(always)]
fn encode(cells: [u8; 4]) -> u8 {
    let codes = u32::from_le_bytes(cells).wrapping_sub(0x0101_0101);
    let pairs = codes | codes >> 6;
    (pairs | pairs >> 12) as u8
}
