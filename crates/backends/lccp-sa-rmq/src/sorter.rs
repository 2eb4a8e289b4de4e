//! The suffix sorters, and what each needs around it.

use lccp_core::{Cell, Cells, Error, PartialWord, Shape, memory, with_cells};

/// The sorters index with `i32`, and `divsufsort` needs one value to spare.
const MAX_LEN: usize = i32::MAX as usize - 1;

/// A library that sorts suffixes. All give the same order: that of the word's cells.
///
/// ```
/// use lccp_core::PartialWord;
/// use lccp_sa_rmq::Sorter;
///
/// let word = PartialWord::from_text("ab?a");
/// for sorter in Sorter::ALL {
///     assert_eq!(sorter.suffix_array(&word)?, [2, 3, 0, 1]);
/// }
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sorter {
    /// The `divsufsort` crate, in pure Rust. It sorts bytes, so past 255 letters it costs 2 to 4
    /// times more, and takes words that much shorter.
    #[default]
    Divsufsort,
    /// SA-IS from the `bio` crate: an independent sorter, and a large one.
    #[cfg(feature = "bio")]
    Bio,
    /// The C library `libsais`: the fastest.
    #[cfg(feature = "libsais")]
    Libsais,
}

impl Sorter {
    /// The sorters of this build.
    pub const ALL: &[Self] = &[
        Self::Divsufsort,
        #[cfg(feature = "bio")]
        Self::Bio,
        #[cfg(feature = "libsais")]
        Self::Libsais,
    ];

    /// The name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Divsufsort => "divsufsort",
            #[cfg(feature = "bio")]
            Self::Bio => "bio",
            #[cfg(feature = "libsais")]
            Self::Libsais => "libsais",
        }
    }

    /// The starts of the non-empty suffixes, in order. The hole is the least symbol.
    pub fn suffix_array(self, word: &PartialWord) -> Result<Vec<u32>, Error> {
        word.verify()?;
        self.scratch_bytes(word.shape())?;
        let mut suffixes = memory::zeroed(word.len())?;
        self.sort(word, &mut suffixes)?;
        Ok(suffixes)
    }

    /// The bytes that sorting takes beside its result, or [`Error::TooLong`].
    pub(crate) fn scratch_bytes(self, shape: &Shape) -> Result<u64, Error> {
        // A bucket for each byte and for each pair of bytes.
        const BYTE_BUCKETS: u64 = 0x101 << 10;
        let len = shape.len_within(MAX_LEN)?;
        Ok(match self {
            Self::Divsufsort => match spelling_bytes(shape) {
                1 => BYTE_BUCKETS,
                width => {
                    shape.len_within(MAX_LEN / width)?;
                    BYTE_BUCKETS + 5 * width as u64 * len
                }
            },
            // Its arrays of `usize` grow by doubling, at each level of its recursion.
            #[cfg(feature = "bio")]
            Self::Bio => 64 * (len + 1) + 64 * (shape.alphabet_size() as u64).min(len),
            // Its recursion allocates buckets when the suffix array has no room to spare for them.
            #[cfg(feature = "libsais")]
            Self::Libsais => match shape.cell_bytes() {
                1 => BYTE_BUCKETS + 2 * len,
                2 => 8 * BYTE_BUCKETS + 2 * len,
                _ => 8 * len + BYTE_BUCKETS,
            },
        })
    }

    /// Fills `suffixes`, which is as long as the word. The length has passed `scratch_bytes`.
    pub(crate) fn sort(self, word: &PartialWord, suffixes: &mut [u32]) -> Result<(), Error> {
        // A call of divsufsort goes through 65,536 buckets, which takes longer than this.
        const SORTED_DIRECTLY: usize = 256;
        if word.len() <= if self == Self::Divsufsort { SORTED_DIRECTLY } else { 1 } {
            suffixes.iter_mut().zip(0..).for_each(|(slot, start)| *slot = start);
            with_cells!(word, cells => suffixes.sort_unstable_by_key(|&at| &cells[at as usize..]));
            return Ok(());
        }
        // The Rust sorters abort if the system refuses their own arrays, so it is asked first.
        let scratch = usize::try_from(self.scratch_bytes(word.shape())?).unwrap_or(usize::MAX);
        drop(std::hint::black_box(memory::with_capacity::<u8>(scratch)?));
        let suffixes: &mut [i32] = bytemuck::cast_slice_mut(suffixes);
        let width = spelling_bytes(word.shape());
        match (self, word.cells()) {
            (Self::Divsufsort, Cells::U8(cells)) => divsufsort::sort_in_place(cells, suffixes),
            (Self::Divsufsort, Cells::U16(cells)) => sort_spelled(cells, width, suffixes)?,
            (Self::Divsufsort, Cells::U32(cells)) => sort_spelled(cells, width, suffixes)?,
            #[cfg(feature = "bio")]
            (Self::Bio, _) => sort_with_bio(word, suffixes)?,
            #[cfg(feature = "libsais")]
            (Self::Libsais, cells) => sort_with_libsais(cells, suffixes)?,
        }
        Ok(())
    }
}

/// The bytes that spell the largest cell.
fn spelling_bytes(shape: &Shape) -> usize {
    (shape.alphabet_size().max(1).ilog2() as usize / 8 + 1).min(4)
}

/// Spells each cell in `width` big-endian bytes, which keeps the order, and keeps the suffixes that
/// start on a cell.
fn sort_spelled<C: Cell>(cells: &[C], width: usize, suffixes: &mut [i32]) -> Result<(), Error> {
    let mut bytes = memory::with_capacity(cells.len() * width)?;
    for &cell in cells {
        bytes.extend_from_slice(&u32::to_be_bytes(cell.into())[4 - width..]);
    }
    let mut all = memory::zeroed(bytes.len())?;
    divsufsort::sort_in_place(&bytes, &mut all);
    let width = width as i32;
    for (slot, start) in suffixes.iter_mut().zip(all.into_iter().filter(|start| start % width == 0))
    {
        *slot = start / width;
    }
    Ok(())
}

/// `bio` needs a unique least symbol at the end, and no gap among the symbols.
#[cfg(feature = "bio")]
fn sort_with_bio(word: &PartialWord, suffixes: &mut [i32]) -> Result<(), Error> {
    let shift = u32::from(word.shape().holes() > 0);
    let mut text = memory::with_capacity(word.len() + 1)?;
    text.extend((0..word.len()).map(|position| word.cell(position) + shift).chain([0]));
    let sorted = bio::data_structures::suffix_array::suffix_array_int(&text);
    suffixes.iter_mut().zip(&sorted[1..]).for_each(|(slot, &start)| *slot = start as i32);
    Ok(())
}

#[cfg(feature = "libsais")]
fn sort_with_libsais(cells: Cells<'_>, suffixes: &mut [i32]) -> Result<(), Error> {
    use libsais::SuffixArrayConstruction as Sort;
    macro_rules! run {
        ($sort:expr) => {
            $sort.in_borrowed_buffer(suffixes).single_threaded().run().map(drop)
        };
    }
    let outcome = match cells {
        Cells::U8(cells) => run!(Sort::for_text(cells)),
        Cells::U16(cells) => run!(Sort::for_text(cells)),
        Cells::U32(cells) => {
            // It writes to a text of integers while it works.
            let mut copy: Vec<i32> = memory::with_capacity(cells.len())?;
            copy.extend_from_slice(bytemuck::cast_slice(cells));
            run!(Sort::for_text_mut(&mut copy))
        }
    };
    outcome.map_err(|cause| Error::Backend(format!("libsais failed: {cause}")))
}

lccp_core::by_name!(Sorter, "sorter for this build", Self::ALL);
