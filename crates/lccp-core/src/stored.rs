//! How the symbols of a word lie in memory.

use std::{
    any::Any,
    ops::Range,
    panic::RefUnwindSafe,
    sync::{Arc, OnceLock},
};

use yoke::Yoke;

use crate::{
    Cells, Error, Packed, Shape,
    cell::{count_holes, next_block},
    memory, with_cells,
};

/// Some bytes, with whatever keeps them in memory.
pub(crate) type Bytes = Yoke<&'static [u8], Arc<dyn Owner>>;

/// What can keep the bytes of a word in memory, such as a vector or a mapped file.
pub trait Owner: Any + AsRef<[u8]> + Send + Sync + RefUnwindSafe {}
impl<T: Any + AsRef<[u8]> + Send + Sync + RefUnwindSafe> Owner for T {}

pub(crate) fn bytes(owner: impl Owner) -> Bytes {
    Bytes::attach_to_cart(Arc::new(owner), |owner| owner.as_ref())
}

pub(crate) fn misfit() -> Error {
    Error::Invalid("the cells do not fit the letters".into())
}

/// The symbols of a word as they are stored. Unlike its cells, they can be had without unpacking it.
#[derive(Clone, Copy, Debug)]
pub enum Form<'a> {
    /// A cell for each symbol.
    Cells(Cells<'a>),
    /// Two bits for most symbols.
    Packed(&'a Packed),
}

#[derive(Clone)]
pub(crate) enum Stored {
    Cells { bytes: Bytes, cell_bytes: usize },
    Packed { packed: Packed, unpacked: Arc<OnceLock<Vec<u8>>> },
}

impl Stored {
    /// It is an error unless the bytes are whole, aligned cells, and enough to hold so many `letters`.
    pub(crate) fn of_cells(owner: impl Owner, letters: usize) -> Result<Self, Error> {
        let bytes = bytes(owner);
        let cell_bytes = Shape::new(0, 0, 0, letters).cell_bytes();
        let slice = bytes.get();
        let are_whole = (slice.len() | slice.as_ptr().addr()).is_multiple_of(cell_bytes);
        if !are_whole || letters > slice.len() / cell_bytes {
            return Err(misfit());
        }
        Ok(Self::Cells { bytes, cell_bytes })
    }

    pub(crate) fn of_packed(packed: Packed) -> Self {
        Self::Packed { packed, unpacked: Arc::default() }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Cells { bytes, cell_bytes } => bytes.get().len() / cell_bytes,
            Self::Packed { packed, .. } => packed.symbols(),
        }
    }

    #[inline]
    pub(crate) fn form(&self) -> Form<'_> {
        match self {
            Self::Cells { bytes, cell_bytes } => Form::Cells(match cell_bytes {
                1 => Cells::U8(bytes.get()),
                2 => Cells::U16(bytemuck::cast_slice(bytes.get())),
                _ => Cells::U32(bytemuck::cast_slice(bytes.get())),
            }),
            Self::Packed { packed, .. } => Form::Packed(packed),
        }
    }

    /// Panics if a packed word has yet to be unpacked, and memory runs out.
    #[inline]
    pub(crate) fn cells(&self) -> Cells<'_> {
        match self.form() {
            Form::Cells(cells) => cells,
            Form::Packed(_) => Cells::U8(self.unpack().expect("the cells fit in memory")),
        }
    }

    /// The cells of a packed word, which only the first call makes. Any other word gives none.
    #[cold]
    pub(crate) fn unpack(&self) -> Result<&[u8], Error> {
        let Self::Packed { packed, unpacked } = self else { return Ok(&[]) };
        // A thread that loses the race has not touched these pages.
        let mut cells = memory::zeroed(self.bytes_to_unpack())?;
        Ok(unpacked.get_or_init(|| {
            packed.copy_to(0, &mut cells);
            cells
        }))
    }

    pub(crate) fn bytes_to_unpack(&self) -> usize {
        match self {
            Self::Packed { packed, unpacked } if unpacked.get().is_none() => packed.symbols(),
            _ => 0,
        }
    }

    #[inline]
    pub(crate) fn cell(&self, position: usize) -> u32 {
        match self.form() {
            Form::Cells(Cells::U8(cells)) => cells[position].into(),
            Form::Cells(Cells::U16(cells)) => cells[position].into(),
            Form::Cells(Cells::U32(cells)) => cells[position],
            Form::Packed(packed) => packed.cell(position).into(),
        }
    }

    /// The maximal blocks of holes, from left to right.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = Range<usize>> {
        let mut from = 0;
        std::iter::from_fn(move || {
            let block = match self {
                Self::Packed { packed, .. } => packed.hole_blocks(from..packed.symbols()).next(),
                Self::Cells { .. } => with_cells!(self, cells => next_block(cells, from)),
            }?;
            from = block.end;
            Some(block)
        })
    }

    /// Counts the holes of a word with so many `letters`.
    pub(crate) fn shape(&self, letters: usize) -> Shape {
        let (holes, blocks) = match self {
            Self::Cells { .. } => with_cells!(self, cells => count_holes(cells)),
            Self::Packed { .. } => self
                .blocks()
                .fold((0, 0), |(holes, blocks), block| (holes + block.len(), blocks + 1)),
        };
        let len = self.len();
        let ends = [0, len.wrapping_sub(1)].into_iter();
        let holes_at_ends = ends.filter(|&end| end < len && self.cell(end) == 0).count();
        Shape::new(len, holes, blocks, letters).with_transits(2 * blocks + 1 - holes_at_ends)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        match self {
            Self::Cells { bytes, .. } => bytes.get().len(),
            Self::Packed { packed, unpacked } => {
                packed.heap_bytes() + unpacked.get().map_or(0, Vec::len)
            }
        }
    }
}
