use lccp_core::{
    BuildOptions, Cell, Error, IndexBuilder, LccpIndex, PartialWord, Shape, suffix_room, with_cells,
};

/// The definition: compares the two suffixes a symbol at a time.
#[derive(Clone, Debug)]
pub struct Walk(PartialWord);

impl Walk {
    /// The index of `word`. There is nothing to build.
    pub fn new(word: &PartialWord) -> Self {
        Self(word.clone())
    }
}

impl LccpIndex for Walk {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        self.lccp_bounded(i, j, usize::MAX)
    }

    fn lccp_bounded(&self, i: usize, j: usize, limit: usize) -> usize {
        let limit = limit.min(suffix_room(self.len(), i, j));
        with_cells!(self.0, cells => {
            let pairs = cells[i..i + limit].iter().zip(&cells[j..j + limit]);
            pairs.take_while(|&(&a, &b)| a.compatible(b)).count()
        })
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

/// Builds [`Walk`].
#[derive(Clone, Debug, Default)]
pub struct WalkBuilder;

impl IndexBuilder for WalkBuilder {
    fn name(&self) -> String {
        "walk".into()
    }

    fn peak_bytes(&self, _: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(0)
    }

    fn construct(&self, word: &PartialWord, _: &BuildOptions) -> Result<Box<dyn LccpIndex>, Error> {
        Ok(Box::new(Walk::new(word)))
    }
}
