//! The partial word.

use std::{
    fmt,
    ops::Range,
    sync::{Arc, OnceLock},
};

use crate::{
    Cells, Error, Shape, WordBuilder,
    cell::{Storage, Stored, count_holes, next_block},
    with_cells,
};

/// A letter, or `None` for a hole. Every `u32` is a legal letter.
pub type Symbol = Option<u32>;

/// A sequence of letters and holes.
///
/// A word of at most 255 different letters takes one byte per symbol. A clone shares the symbols, so
/// an index keeps its word at no cost.
///
/// ```
/// use lccp_core::PartialWord;
///
/// let word: PartialWord = [Some(0), None, None, Some(u32::MAX)].into_iter().collect();
/// assert_eq!(word.hole_blocks().collect::<Vec<_>>(), vec![1..3]);
/// assert_eq!(word.shape().alphabet_size(), 2);
/// ```
#[derive(Clone)]
pub struct PartialWord(Arc<Parts>);

struct Parts {
    storage: Stored,
    len: usize,
    /// Those of a saved word are made at their first use. Its file may state anything, and checking
    /// that takes a pass over the cells, which a few queries should not wait for.
    facts: OnceLock<Facts>,
    stated_letters: Vec<u32>,
}

/// What is true of the cells: their counts, and a letter for each value.
struct Facts {
    letters: Vec<u32>,
    shape: Shape,
}

impl Facts {
    fn new(storage: &Stored, letters: Vec<u32>) -> Self {
        let shape = with_cells!(storage, cells => {
            let (holes, blocks) = count_holes(cells);
            let mut shape = Shape::new(cells.len(), holes, blocks, letters.len());
            if let (Some(&first), Some(&last)) = (cells.first(), cells.last()) {
                shape.transits = 2 * blocks + 1 - usize::from(first == 0) - usize::from(last == 0);
            }
            shape
        });
        Self { letters, shape }
    }
}

impl PartialWord {
    pub(crate) fn from_parts(storage: Storage, letters: Vec<u32>) -> Self {
        let storage = Stored::from(storage);
        let facts = Facts::new(&storage, letters);
        Self(Arc::new(Parts {
            storage,
            len: facts.shape.len(),
            facts: facts.into(),
            stated_letters: Vec::new(),
        }))
    }

    /// A word whose cells are not read yet. They are as wide as `letters` needs, and if that is four
    /// bytes, none is past the last letter.
    pub(crate) fn from_unread(storage: Stored, stated_letters: Vec<u32>) -> Self {
        let len = with_cells!(storage, cells => cells.len());
        Self(Arc::new(Parts { storage, len, facts: OnceLock::new(), stated_letters }))
    }

    #[inline]
    fn facts(&self) -> &Facts {
        self.0.facts.get_or_init(|| {
            // A damaged cell gets a letter too, so that every later use stays in bounds.
            let mut letters = self.0.stated_letters.clone();
            let greatest = self.0.storage.greatest();
            letters.resize(letters.len().max(greatest), b'?'.into());
            Facts::new(&self.0.storage, letters)
        })
    }

    /// Internal to `lccp`: the letters without a pass over a saved word, whose cells may be past them.
    #[doc(hidden)]
    #[inline]
    pub fn stated_letters(&self) -> &[u32] {
        self.0.facts.get().map_or(&self.0.stated_letters, |facts| &facts.letters)
    }

    /// A word of characters, in which `?`, `◇` and `⋄` are holes.
    ///
    /// # Panics
    /// If memory runs out. [`WordBuilder`] returns an error instead.
    pub fn from_text(text: &str) -> Self {
        text.chars().map(|c| (!matches!(c, '?' | '◇' | '⋄')).then_some(c.into())).collect()
    }

    /// A word of bytes, in which those in `holes` are holes.
    ///
    /// The vector is reused, unless all 256 bytes occur as letters.
    pub fn from_bytes(mut bytes: Vec<u8>, holes: &[u8]) -> Result<Self, Error> {
        let mut is_letter = [false; 256];
        bytes.iter().for_each(|&byte| is_letter[usize::from(byte)] = true);
        holes.iter().for_each(|&byte| is_letter[usize::from(byte)] = false);
        let letters: Vec<u32> = (0..256).filter(|&byte| is_letter[byte as usize]).collect();
        if letters.len() == 256 {
            let mut wide = crate::memory::with_capacity(bytes.len())?;
            wide.extend(bytes.iter().map(|&byte| u16::from(byte) + 1));
            return Ok(Self::from_parts(Storage::U16(wide), letters));
        }
        let mut cell_of = [0u8; 256];
        for (&letter, cell) in letters.iter().zip(1..=u8::MAX) {
            cell_of[letter as usize] = cell;
        }
        bytes.iter_mut().for_each(|byte| *byte = cell_of[usize::from(*byte)]);
        bytes.shrink_to_fit();
        Ok(Self::from_parts(Storage::U8(bytes), letters))
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len
    }

    /// Whether this is the empty word.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The word's counts. For the word of a saved index, the first call of this or of
    /// [`letters`](Self::letters) reads all of it.
    pub fn shape(&self) -> &Shape {
        &self.facts().shape
    }

    /// The stored symbols. [`with_cells!`] runs one expression on any width.
    #[inline]
    pub fn cells(&self) -> Cells<'_> {
        self.0.storage.cells()
    }

    /// The different letters. Cell `c` stands for `letters()[c - 1]`.
    pub fn letters(&self) -> &[u32] {
        &self.facts().letters
    }

    /// The cell at `position`, widened: 0 for a hole.
    ///
    /// # Panics
    /// If there is no symbol at `position`, as do [`symbol`](Self::symbol) and
    /// [`is_hole`](Self::is_hole).
    #[inline]
    pub fn cell(&self, position: usize) -> u32 {
        match self.cells() {
            Cells::U8(cells) => cells[position].into(),
            Cells::U16(cells) => cells[position].into(),
            Cells::U32(cells) => cells[position],
        }
    }

    /// The symbol at `position`.
    #[inline]
    pub fn symbol(&self, position: usize) -> Symbol {
        self.cell(position).checked_sub(1).map(|rank| self.letters()[rank as usize])
    }

    /// Whether the symbol at `position` is a hole.
    #[inline]
    pub fn is_hole(&self, position: usize) -> bool {
        self.cell(position) == 0
    }

    /// The symbols, as they were given.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> + ExactSizeIterator + '_ {
        (0..self.len()).map(|position| self.symbol(position))
    }

    /// The maximal blocks of holes, from left to right. Each call reads the word again.
    pub fn hole_blocks(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        let mut from = 0;
        (0..self.shape().hole_blocks()).map_while(move |_| {
            let block = with_cells!(self, cells => next_block(cells, from))?;
            from = block.end;
            Some(block)
        })
    }

    /// The symbols in `range` as a word of their own: a copy, unless that is the whole word.
    ///
    /// # Panics
    /// If `range` is not within the word.
    pub fn slice(&self, range: Range<usize>) -> Result<Self, Error> {
        if range == (0..self.len()) {
            return Ok(self.clone());
        }
        let mut builder = WordBuilder::new();
        builder.append(self, range)?;
        Ok(builder.finish())
    }

    /// The heap bytes that the word takes.
    pub fn heap_bytes(&self) -> usize {
        self.len() * self.shape().cell_bytes() + size_of_val(self.letters())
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

impl PartialEq for PartialWord {
    fn eq(&self, other: &Self) -> bool {
        self.symbols().eq(other.symbols())
    }
}

impl Eq for PartialWord {}

impl fmt::Debug for PartialWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 80;
        write!(f, "PartialWord(")?;
        for symbol in self.symbols().take(SHOWN) {
            match symbol.map(|letter| (letter, char::from_u32(letter))) {
                None => write!(f, "?")?,
                Some((_, Some(c))) if c.is_ascii_alphabetic() => write!(f, "{c}")?,
                Some((letter, _)) => write!(f, "<{letter}>")?,
            }
        }
        if self.len() > SHOWN {
            write!(f, "… {} symbols", self.len())?;
        }
        write!(f, ")")
    }
}
