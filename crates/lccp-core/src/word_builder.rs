//! Making a word a symbol at a time.

use std::{collections::HashMap, ops::Range};

use crate::{Budget, Cells, Error, Form, PartialWord, Symbol, cell::Storage, memory, with_cells};

/// Makes a [`PartialWord`] a piece at a time, and widens its cells only when the alphabet outgrows
/// them.
///
/// ```
/// use lccp_core::{PartialWord, WordBuilder};
///
/// let mut builder = WordBuilder::new();
/// builder.push(None)?;
/// builder.append(&PartialWord::from_text("abc"), 1..3)?;
/// assert_eq!(builder.finish(), PartialWord::from_text("?bc"));
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WordBuilder {
    storage: Storage,
    letters: Vec<u32>,
    /// The cell of each letter below 256; 0 until it occurs.
    small: [u32; 256],
    large: HashMap<u32, u32>,
    budget: Budget,
}

impl Default for WordBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl WordBuilder {
    /// A builder that holds the empty word.
    pub fn new() -> Self {
        Self {
            storage: Storage::U8(Vec::new()),
            letters: Vec::new(),
            small: [0; 256],
            large: HashMap::new(),
            budget: Budget::UNLIMITED,
        }
    }

    /// Makes a new letter an [`Error::OverBudget`] if it would take the builder past `budget`.
    ///
    /// One letter can triple [`heap_bytes`](Self::heap_bytes) for a moment, when it widens the cells.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// The number of symbols so far.
    pub fn len(&self) -> usize {
        with_cells!(self.storage, cells => cells.len())
    }

    /// Whether there are no symbols yet.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The heap bytes in use, for readers that must stop at a limit.
    pub fn heap_bytes(&self) -> usize {
        with_cells!(self.storage, cells => size_of_val(cells))
            + size_of_val(self.letters.as_slice())
            + self.large.capacity() * (size_of::<(u32, u32)>() + 2)
    }

    /// Adds one symbol.
    #[inline]
    pub fn push(&mut self, symbol: Symbol) -> Result<(), Error> {
        let cell = symbol.map_or(Ok(0), |letter| self.cell_of(letter))?;
        match &mut self.storage {
            Storage::U8(cells) => push(cells, cell as u8),
            Storage::U16(cells) => push(cells, cell as u16),
            Storage::U32(cells) => push(cells, cell),
        }
    }

    /// Adds the symbols of `word` in `range`.
    ///
    /// # Panics
    /// If `range` is not within `word`, as does the method below.
    pub fn append(&mut self, word: &PartialWord, range: Range<usize>) -> Result<(), Error> {
        self.append_renamed(word, range, |letter| letter)
    }

    /// Adds the symbols of `word` in `range` from last to first, with each letter as `rename` gives
    /// it: unchanged for the reverse, or complemented for the other strand.
    pub fn append_reversed(
        &mut self,
        word: &PartialWord,
        range: Range<usize>,
        rename: impl Fn(u32) -> u32,
    ) -> Result<(), Error> {
        let start = self.len();
        self.append_renamed(word, range, rename)?;
        match &mut self.storage {
            Storage::U8(cells) => cells[start..].reverse(),
            Storage::U16(cells) => cells[start..].reverse(),
            Storage::U32(cells) => cells[start..].reverse(),
        }
        Ok(())
    }

    /// Adds the symbols of `word` in `range`, with each letter as `rename` gives it.
    fn append_renamed(
        &mut self,
        word: &PartialWord,
        range: Range<usize>,
        rename: impl Fn(u32) -> u32,
    ) -> Result<(), Error> {
        /// The cells that are unpacked at a time.
        const STEP: usize = 1 << 16;
        word.verify_part(range.clone())?;
        let is_whole = range == (0..word.len());
        match word.unchecked_form() {
            Form::Cells(Cells::U8(cells)) => {
                self.append_bytes(word, &cells[range], is_whole, &rename)
            }
            Form::Cells(_) => {
                range.into_iter().try_for_each(|at| self.push(word.symbol(at).map(&rename)))
            }
            Form::Packed(packed) => {
                let mut buffer = vec![0; range.len().min(STEP)];
                range.clone().step_by(STEP).try_for_each(|start| {
                    let cells = &mut buffer[..STEP.min(range.end - start)];
                    packed.copy_to(start, cells);
                    self.append_bytes(word, cells, is_whole, &rename)
                })
            }
        }
    }

    /// Adds some cells of `word`. If all of it `is_being_added`, each of its letters is known to occur.
    fn append_bytes(
        &mut self,
        word: &PartialWord,
        source: &[u8],
        is_being_added: bool,
        rename: impl Fn(u32) -> u32,
    ) -> Result<(), Error> {
        let mut occurs = [is_being_added; 256];
        if !is_being_added {
            source.iter().for_each(|&cell| occurs[usize::from(cell)] = true);
        }
        let renumbered = self.renumbering(word, &occurs, &rename)?;
        if let Storage::U8(cells) = &mut self.storage {
            memory::reserve(cells, source.len())?;
            cells.extend(source.iter().map(|&cell| renumbered[usize::from(cell)]));
            return Ok(());
        }
        source.iter().try_for_each(|&cell| self.push(word.letter(cell.into()).map(&rename)))
    }

    /// Adds all of `word`, with each letter as `rename` gives it. Unless a clone shares the word, its memory is
    /// taken over or released as the copy grows.
    pub fn append_owned(
        &mut self,
        word: PartialWord,
        rename: impl Fn(u32) -> u32,
    ) -> Result<(), Error> {
        /// The cells that are moved at a time.
        const STEP: usize = 1 << 20;
        let renumbered = self.renumbering(&word, &[true; 256], &rename)?;
        let is_same = renumbered
            .iter()
            .zip(0..=word.letters().len())
            .all(|(&cell, old)| usize::from(cell) == old);
        let (cells, mut source) = match (&mut self.storage, word) {
            (Storage::U8(cells), word) => match word.into_bytes() {
                Ok(source) => (cells, source),
                Err(word) => return self.append_renamed(&word, 0..word.len(), rename),
            },
            (_, word) => return self.append_renamed(&word, 0..word.len(), rename),
        };
        if !is_same {
            source.iter_mut().for_each(|cell| *cell = renumbered[usize::from(*cell)]);
        }
        if cells.is_empty() {
            *cells = source;
            return Ok(());
        }
        memory::reserve(cells, source.len())?;
        // A vector can release only its end.
        source.reverse();
        while !source.is_empty() {
            let rest = source.len().saturating_sub(STEP);
            source[rest..].reverse();
            cells.extend_from_slice(&source[rest..]);
            source.truncate(rest);
            source.shrink_to_fit();
        }
        Ok(())
    }

    /// The cell here for each byte cell of `word` that `occurs`. It is valid only if the cells here are still bytes
    /// afterwards, since new letters can widen them.
    fn renumbering(
        &mut self,
        word: &PartialWord,
        occurs: &[bool; 256],
        rename: impl Fn(u32) -> u32,
    ) -> Result<[u8; 256], Error> {
        let mut renumbered = [0u8; 256];
        for (cell, &letter) in (1..256).zip(word.letters()).filter(|&(cell, _)| occurs[cell]) {
            renumbered[cell] = self.cell_of(rename(letter))? as u8;
        }
        Ok(renumbered)
    }

    /// The word.
    pub fn finish(self) -> PartialWord {
        let has_room = self.budget.admit((self.heap_bytes() + self.len() / 3) as u64).is_ok();
        let word = self.finish_unpacked();
        // The word stays as it is if there is no memory for its codes.
        has_room.then(|| word.clone().packed().ok()).flatten().unwrap_or(word)
    }

    /// The same for a caller that needs the cells.
    #[doc(hidden)]
    pub fn finish_unpacked(mut self) -> PartialWord {
        match &mut self.storage {
            Storage::U8(cells) => cells.shrink_to_fit(),
            Storage::U16(cells) => cells.shrink_to_fit(),
            Storage::U32(cells) => cells.shrink_to_fit(),
        }
        PartialWord::from_parts(self.storage, self.letters)
    }

    #[inline]
    fn cell_of(&mut self, letter: u32) -> Result<u32, Error> {
        match self.small.get(letter as usize).or_else(|| self.large.get(&letter)) {
            Some(&cell) if cell != 0 => Ok(cell),
            _ => self.add_letter(letter),
        }
    }

    #[cold]
    fn add_letter(&mut self, letter: u32) -> Result<u32, Error> {
        let cell = u32::try_from(self.letters.len() + 1).map_err(|_| {
            Error::Invalid(format!("a word holds at most {} different letters", u32::MAX))
        })?;
        let wider_cells = match cell {
            0x100 => 2 * self.len(),
            0x1_0000 => 4 * self.len(),
            _ => 0,
        };
        let larger_map =
            if self.large.len() == self.large.capacity() { 20 * self.large.len() } else { 0 };
        let bytes = (self.heap_bytes() + wider_cells + larger_map) as u64;
        self.budget.admit(bytes)?;
        match &self.storage {
            Storage::U8(cells) if cell > 0xff => self.storage = Storage::U16(widen(cells)?),
            Storage::U16(cells) if cell > 0xffff => self.storage = Storage::U32(widen(cells)?),
            _ => {}
        }
        self.large.try_reserve(usize::from(letter > 0xff)).or(Err(Error::OutOfMemory { bytes }))?;
        push(&mut self.letters, letter)?;
        match self.small.get_mut(letter as usize) {
            Some(slot) => *slot = cell,
            None => _ = self.large.insert(letter, cell),
        }
        Ok(cell)
    }
}

impl PartialWord {
    /// A word of characters, in which `?`, `◇` and `⋄` are holes.
    ///
    /// # Panics
    /// If memory runs out. [`WordBuilder`] returns an error instead.
    pub fn from_text(text: &str) -> Self {
        text.chars().map(|c| (!matches!(c, '?' | '◇' | '⋄')).then_some(c.into())).collect()
    }

    /// The symbols in `range` as a word of their own: a copy, unless that is the whole word.
    ///
    /// # Panics
    /// If `range` is not within the word.
    pub fn slice(&self, range: Range<usize>) -> Result<Self, Error> {
        if range == (0..self.len()) {
            return self.verify().map(|()| self.clone());
        }
        let mut builder = WordBuilder::new();
        builder.append(self, range)?;
        Ok(builder.finish_unpacked())
    }
}

/// # Panics
/// If memory runs out. [`WordBuilder`] returns an error instead.
impl FromIterator<Symbol> for PartialWord {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Self {
        let mut builder = WordBuilder::new();
        for symbol in symbols {
            builder.push(symbol).expect("the word fits in memory");
        }
        builder.finish()
    }
}

#[inline]
fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Error> {
    memory::reserve(items, 1)?;
    items.push(item);
    Ok(())
}

fn widen<A: Copy + Into<B>, B>(cells: &[A]) -> Result<Vec<B>, Error> {
    let mut wide = memory::with_capacity(cells.len())?;
    wide.extend(cells.iter().map(|&cell| cell.into()));
    Ok(wide)
}

#[test]
fn an_owned_word_is_appended_as_a_borrowed_one_is() {
    let word = |len: u32, first: u32, letters: u32| {
        PartialWord::from_iter((0..len).map(|at| (at % 11 > 0).then_some(first + at / 3 % letters)))
    };
    let rename = |letter: u32| letter.max(2);
    // The cases have the same cells, other cells, more than one step, a wide result and a wide source.
    for (len, first, letters) in
        [(50, 2, 4), (50, 0, 9), (2_200_000, 2, 4), (900, 9, 253), (2000, 0, 300)]
    {
        let parts = || [word(40, 2, 4), word(len, first, letters)];
        let [mut borrowed, mut owned, mut shared] = [(); 3].map(|()| WordBuilder::new());
        for (part, own) in parts().into_iter().zip(parts()) {
            borrowed.append_renamed(&part, 0..part.len(), rename).unwrap();
            shared.append_owned(part.clone(), rename).unwrap();
            owned.append_owned(own, rename).unwrap();
        }
        let expected = borrowed.finish();
        assert_eq!([owned.finish(), shared.finish()], [expected.clone(), expected], "{len}");
    }
}
