use lccp_core::{BuildOptions, Error, LcpOracle, OracleBuilder, PartialWord, Shape, with_cells};

/// The definition of `lcp`: compares the two suffixes a symbol at a time.
struct NaiveOracle(PartialWord);

impl LcpOracle for NaiveOracle {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn lcp(&self, i: usize, j: usize) -> usize {
        with_cells!(self.0, cells => {
            cells[i..].iter().zip(&cells[j..]).take_while(|(a, b)| a == b).count()
        })
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

/// Builds the oracle `naive`.
#[derive(Clone, Debug, Default)]
pub struct NaiveOracleBuilder;

impl OracleBuilder for NaiveOracleBuilder {
    fn name(&self) -> String {
        "naive".into()
    }

    fn peak_bytes(&self, _: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(0)
    }

    fn construct(&self, word: &PartialWord, _: &BuildOptions) -> Result<Box<dyn LcpOracle>, Error> {
        Ok(Box::new(NaiveOracle(word.clone())))
    }
}
