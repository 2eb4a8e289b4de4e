use lccp_core::{
    BuildOptions, Cell, Error, IndexBuilder, LccpIndex, PartialWord, Shape, memory, suffix_room,
    with_cells,
};

/// The longest word whose table's size fits in a `usize`.
const MAX_LEN: usize = (1 << (usize::BITS / 2 - 1)) - 2;

/// Every answer, in a table of (n + 1)² entries of 4 bytes. A query is one cache miss.
struct Quadratic {
    len: usize,
    table: Vec<u32>,
}

impl Quadratic {
    fn new(word: &PartialWord) -> Result<Self, Error> {
        word.verify()?;
        word.shape().len_within(MAX_LEN)?;
        let len = word.len();
        let side = word.len() + 1;
        let mut table: Vec<u32> = memory::zeroed(side * side)?;
        with_cells!(word, cells => {
            for i in (0..len).rev() {
                let (row, below) = table[i * side..].split_at_mut(side);
                for j in 0..len {
                    row[j] = if cells[i].compatible(cells[j]) { 1 + below[j + 1] } else { 0 };
                }
            }
        });
        Ok(Self { len, table })
    }
}

impl LccpIndex for Quadratic {
    fn len(&self) -> usize {
        self.len
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        // A column past the end would otherwise read the next row.
        suffix_room(self.len, i, j);
        self.table[i * (self.len + 1) + j] as usize
    }

    fn lccp_counted_batch(&self, queries: &[(usize, usize, usize)], answers: &mut [usize]) -> u64 {
        self.lccp_bounded_batch(queries, answers);
        100 * queries.len() as u64
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(self.table.as_slice())
    }
}

/// Builds the backend `quadratic`.
#[derive(Clone, Debug, Default)]
pub struct QuadraticBuilder;

impl IndexBuilder for QuadraticBuilder {
    fn name(&self) -> String {
        "quadratic".into()
    }

    fn peak_bytes(&self, shape: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(4 * (shape.len_within(MAX_LEN)? + 1).pow(2))
    }

    fn construct(&self, word: &PartialWord, _: &BuildOptions) -> Result<Box<dyn LccpIndex>, Error> {
        Ok(Box::new(Quadratic::new(word)?))
    }
}
