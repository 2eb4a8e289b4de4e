//! The partial word.

use std::{
    any::Any,
    fmt,
    ops::Range,
    panic::RefUnwindSafe,
    sync::{Arc, OnceLock},
};

use crate::{
    Budget, Cell, CellCheck, Cells, Error, Exception, Form, Packed, Packer, Shape, byte_cells,
    cell::Storage,
    guard::Guard,
    stored::{Owner, Stored, bytes, misfit},
    with_cells,
};

/// A letter, or `None` for a hole. Every `u32` is a legal letter.
pub type Symbol = Option<u32>;

/// A sequence of letters and holes.
///
/// A word of at most 255 different letters takes one byte per symbol, and a long genome is
/// [packed](Self::is_packed) into two bits. A clone shares the symbols, so an index keeps its word at
/// no cost.
///
/// ```
/// use lccp_core::PartialWord;
///
/// let word: PartialWord = [Some(0), None, None, Some(u32::MAX)].into_iter().collect();
/// assert_eq!(word.hole_blocks().collect::<Vec<_>>(), vec![1..3]);
/// assert_eq!(word.shape().alphabet_size(), 2);
/// ```
///
/// The symbols of a saved word are checked before they are first read, so a damaged symbol is never
/// returned. A function that returns a `Result` reports the damage as an error. The others, such as
/// [`symbol`](Self::symbol), panic with the same message unless [`verify`](Self::verify) has passed.
#[derive(Clone)]
pub struct PartialWord(Arc<Parts>);

struct Parts {
    stored: Stored,
    shape: Shape,
    letters: Vec<u32>,
    /// Only a saved word has one.
    guard: Option<Guard>,
}

impl PartialWord {
    /// A word whose cells all have a letter.
    pub(crate) fn counted(stored: Stored, letters: Vec<u32>) -> Self {
        Self(Arc::new(Parts { shape: stored.shape(letters.len()), stored, letters, guard: None }))
    }

    /// The same for cells on the heap, which are as wide as the letters need.
    pub(crate) fn from_parts(storage: Storage, letters: Vec<u32>) -> Self {
        let cell_bytes = Shape::new(0, 0, 0, letters.len()).cell_bytes();
        Self::counted(Stored::Cells { bytes: bytes(storage), cell_bytes }, letters)
    }

    /// A word whose [cells](Self::cells) lie in `bytes`, such as a mapped file, which are not copied.
    ///
    /// A cell is as wide as the number of `letters` needs, in the byte order of the machine. It is an
    /// error unless the bytes are whole, aligned cells, each of which is a hole or a letter.
    #[doc(hidden)]
    pub fn from_cells(bytes: impl Owner, letters: Vec<u32>) -> Result<Self, Error> {
        let stored = Stored::of_cells(bytes, letters.len())?;
        let greatest = with_cells!(stored, cells => cells.iter().fold(0, |most, &cell| cell.max(most)) as usize);
        if greatest > letters.len() {
            return Err(misfit());
        }
        Ok(Self::counted(stored, letters))
    }

    /// As [`from_cells`](Self::from_cells), for a vector of the narrowest cells that hold the letters.
    #[doc(hidden)]
    pub fn from_cell_vector<C: Cell + RefUnwindSafe>(
        cells: Vec<C>,
        letters: Vec<u32>,
    ) -> Result<Self, Error> {
        struct Owned<C>(Vec<C>);
        impl<C: Cell> AsRef<[u8]> for Owned<C> {
            fn as_ref(&self) -> &[u8] {
                bytemuck::cast_slice(&self.0)
            }
        }
        Self::from_cells(Owned(cells), letters)
    }

    /// As [`from_cells`](Self::from_cells), but no cell is read yet. `shape` is what the file states
    /// of the word, and `check` is asked about each cell before it is first read.
    #[doc(hidden)]
    pub fn from_saved_cells(
        bytes: impl Owner,
        letters: Vec<u32>,
        shape: Shape,
        check: Arc<dyn CellCheck>,
    ) -> Result<Self, Error> {
        Self::guarded(Stored::of_cells(bytes, letters.len())?, letters, shape, check)
    }

    /// The same for a packed word. `check` is asked about the codes.
    #[doc(hidden)]
    pub fn from_saved_codes(
        codes: impl Owner,
        exceptions: Vec<Exception>,
        letters: Vec<u32>,
        shape: Shape,
        check: Arc<dyn CellCheck>,
    ) -> Result<Self, Error> {
        let packed = Packed::new(bytes(codes), exceptions, shape.len(), letters.len())?;
        Self::guarded(Stored::of_packed(packed), letters, shape, check)
    }

    fn guarded(
        stored: Stored,
        letters: Vec<u32>,
        shape: Shape,
        check: Arc<dyn CellCheck>,
    ) -> Result<Self, Error> {
        if shape.len() != stored.len() || shape.alphabet_size() != letters.len() {
            return Err(misfit());
        }
        let guard = Some(Guard { cells: check, whole: OnceLock::new() });
        Ok(Self(Arc::new(Parts { stored, shape, letters, guard })))
    }

    /// The same word without its check. The caller must check the cells on which each result depends.
    #[doc(hidden)]
    #[must_use]
    pub fn unguarded(&self) -> Self {
        let Parts { ref stored, shape, ref letters, guard: Some(_) } = *self.0 else {
            return self.clone();
        };
        Self(Arc::new(Parts {
            stored: stored.clone(),
            shape,
            letters: letters.clone(),
            guard: None,
        }))
    }

    /// Checks all symbols of a saved word. Any other word passes. Only the first call reads anything.
    pub fn verify(&self) -> Result<(), Error> {
        let Some(Guard { cells, whole }) = &self.0.guard else { return Ok(()) };
        let outcome = whole.get_or_init(|| {
            cells.check(0..self.len())?;
            let counted = self.0.stored.shape(self.letters().len());
            if counted == self.0.shape { Ok(()) } else { Err(cells.contradiction()) }
        });
        outcome.clone()
    }

    /// As [`verify`](Self::verify), for the symbols in `range`.
    pub fn verify_part(&self, range: Range<usize>) -> Result<(), Error> {
        let within = range.start.min(self.len())..range.end.min(self.len());
        self.0.guard.as_ref().map_or(Ok(()), |guard| guard.cells.check(within))
    }

    #[inline]
    fn needs_check(&self) -> bool {
        self.0.guard.as_ref().is_some_and(|guard| !guard.has_passed())
    }

    #[cold]
    fn assert_intact(&self) {
        self.verify().unwrap_or_else(|error| panic!("{error}"));
    }

    #[cold]
    fn assert_intact_at(&self, position: usize) {
        let range = position..position.saturating_add(1);
        self.verify_part(range).unwrap_or_else(|error| panic!("{error}"));
    }

    /// The symbols, of which the caller reads only those that it has verified.
    #[inline]
    pub(crate) fn unchecked_form(&self) -> Form<'_> {
        self.0.stored.form()
    }

    /// The vector of the cells, if they are bytes that no clone shares and no file holds.
    pub(crate) fn into_bytes(self) -> Result<Vec<u8>, Self> {
        let Stored::Cells { bytes, .. } = &self.0.stored else { return Err(self) };
        let owner: &dyn Any = &**bytes.backing_cart();
        if !matches!(owner.downcast_ref(), Some(Storage::U8(_))) {
            return Err(self);
        }
        let owner: Arc<dyn Any + Send + Sync> = bytes.backing_cart().clone();
        drop(Arc::try_unwrap(self.0).map_err(Self)?);
        match owner.downcast().ok().and_then(Arc::into_inner) {
            Some(Storage::U8(cells)) => Ok(cells),
            _ => unreachable!("only the word holds its vector"),
        }
    }

    /// A word of bytes, in which those in `holes` are holes.
    ///
    /// The vector is reused, unless the word is packed or all 256 bytes occur as letters.
    pub fn from_bytes(bytes: Vec<u8>, holes: &[u8]) -> Result<Self, Error> {
        Packer::new(holes, Budget::UNLIMITED).finish(bytes)
    }

    /// The same for a caller that needs the cells.
    #[doc(hidden)]
    pub fn from_bytes_unpacked(mut bytes: Vec<u8>, holes: &[u8]) -> Result<Self, Error> {
        let mut different = byte_cells::different(&bytes);
        different.retain(|byte| !holes.contains(byte));
        let letters: Vec<u32> = different.iter().map(|&byte| byte.into()).collect();
        if letters.len() == 256 {
            let mut wide = crate::memory::with_capacity(bytes.len())?;
            wide.extend(bytes.iter().map(|&byte| u16::from(byte) + 1));
            return Ok(Self::from_parts(Storage::U16(wide), letters));
        }
        byte_cells::renumber(&mut bytes, &different);
        bytes.shrink_to_fit();
        Ok(Self::from_parts(Storage::U8(bytes), letters))
    }

    /// Whether `other` is a clone of this word. Unlike `==`, this takes constant time.
    pub fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.shape.len()
    }

    /// Whether this is the empty word.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The word's counts. No symbol is read.
    pub fn shape(&self) -> &Shape {
        &self.0.shape
    }

    /// Whether most symbols take two bits. That is so for a long word of nearly only four letters,
    /// whose holes and other letters are rare or lie in long blocks.
    pub fn is_packed(&self) -> bool {
        matches!(self.0.stored, Stored::Packed { .. })
    }

    /// A cell for each symbol. [`with_cells!`] runs one expression on any width.
    ///
    /// # Panics
    /// If memory runs out while it unpacks the word. [`unpack`](Self::unpack) returns an error instead.
    #[inline]
    pub fn cells(&self) -> Cells<'_> {
        if self.needs_check() {
            self.assert_intact();
        }
        self.0.stored.cells()
    }

    /// Makes the [cells](Self::cells) of a packed word, which it and its clones keep from then on.
    /// It [verifies](Self::verify) any word.
    pub fn unpack(&self) -> Result<(), Error> {
        self.verify()?;
        self.0.stored.unpack().map(drop)
    }

    /// The bytes that [`unpack`](Self::unpack) would take now.
    pub fn bytes_to_unpack(&self) -> u64 {
        self.0.stored.bytes_to_unpack() as u64
    }

    /// The symbols as they are stored.
    #[doc(hidden)]
    #[inline]
    pub fn form(&self) -> Form<'_> {
        if self.needs_check() {
            self.assert_intact();
        }
        self.unchecked_form()
    }

    /// The bytes of the cells, or of the codes if the word is packed.
    #[doc(hidden)]
    pub fn stored_bytes(&self) -> &[u8] {
        match self.form() {
            Form::Packed(packed) => packed.codes(),
            Form::Cells(_) => with_cells!(self, cells => bytemuck::cast_slice(cells)),
        }
    }

    /// The different letters. Cell `c` stands for `letters()[c - 1]`. No symbol is read.
    #[inline]
    pub fn letters(&self) -> &[u32] {
        &self.0.letters
    }

    /// The letter of `cell`, if it has one.
    #[inline]
    pub fn letter(&self, cell: u32) -> Option<u32> {
        self.0.letters.get((cell as usize).wrapping_sub(1)).copied()
    }

    /// The cell at `position`, widened: 0 for a hole.
    ///
    /// # Panics
    /// If there is no symbol at `position`, as do [`symbol`](Self::symbol) and
    /// [`is_hole`](Self::is_hole).
    #[inline]
    pub fn cell(&self, position: usize) -> u32 {
        if self.needs_check() {
            self.assert_intact_at(position);
        }
        self.0.stored.cell(position)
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
        if self.needs_check() {
            self.assert_intact();
        }
        self.0.stored.blocks().take(self.shape().hole_blocks())
    }

    /// The heap bytes that the word takes.
    pub fn heap_bytes(&self) -> usize {
        self.0.stored.heap_bytes() + size_of_val(self.letters())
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
        if let Err(error) = self.verify_part(0..SHOWN) {
            return write!(f, "PartialWord({error})");
        }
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
