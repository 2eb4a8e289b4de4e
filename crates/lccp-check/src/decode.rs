//! Reading a fuzzer's bytes as a recipe for a case.

use lccp_core::Symbol;

use crate::{
    Case, Family, Recipe,
    queries::{Pair, mixed},
    random::Random,
    symbols::SENTINELS,
};

impl Case {
    /// The case that `data` describes. Any bytes describe one.
    ///
    /// They are read as steps that add letters, runs, blocks, copies of earlier stretches and
    /// pieces of each [`Family`], or change a symbol, or add a query. So a few bytes make a
    /// repetitive word of up to 32,768 symbols, and changing a byte changes one feature of it.
    /// Which bytes give which case may change between releases.
    ///
    /// ```
    /// let case = lccp_check::Case::from_fuzz_bytes(b"any bytes at all");
    /// assert!(!case.queries().is_empty());
    /// ```
    pub fn from_fuzz_bytes(data: &[u8]) -> Self {
        let mut bytes = Bytes(data.iter());
        // Most cases are short, which keeps the rate of a fuzzer up.
        let longest: usize = match bytes.next() {
            0..112 => 48,
            112..216 => 400,
            216..252 => 3000,
            252.. => 1 << 15,
        };
        let random = &mut Random::new(bytes.next() as u64, 0);
        let (symbols, mut queries) = decode_word(bytes.0.as_slice(), longest);
        let len = symbols.len();
        queries.extend(mixed(&symbols, (len / 16).clamp(2, 24), len + 100, random));
        Self::of(symbols, queries)
    }
}

/// The word of at most `longest` symbols that the steps in `data` make, and the queries among them.
pub(crate) fn decode_word(data: &[u8], longest: usize) -> (Vec<Symbol>, Vec<Pair>) {
    let mut bytes = Bytes(data.iter());
    let mut symbols = Vec::new();
    let mut queries = Vec::new();
    while bytes.0.len() > 0 && symbols.len() < longest {
        let step = bytes.next();
        let len = symbols.len();
        let count = |bytes: &mut Bytes<'_>| 1 + bytes.amount() % (longest - len);
        match step % 16 {
            0..4 => symbols.push(Some(step as u32 / 16 % 4)),
            4 => symbols.push(None),
            5 => symbols.push(bytes.symbol()),
            6 => symbols.resize(len + count(&mut bytes), None),
            7 => symbols.resize(len + count(&mut bytes), bytes.symbol()),
            8..11 if len > 0 => {
                let source = len - 1 - bytes.amount() % len;
                (source..source + count(&mut bytes)).for_each(|at| symbols.push(symbols[at]));
                queries.push((source, len));
            }
            11 | 12 if len > 0 => symbols[bytes.position(len)] = bytes.symbol(),
            13 => queries.push((bytes.position(len + 1), bytes.position(len + 1))),
            _ => {
                let family = Family::ALL[bytes.next() % Family::ALL.len()];
                let recipe = Recipe::new(family, count(&mut bytes));
                let recipe = recipe.with_blocks(bytes.amount() / 4).with_block_len(1 + step / 16);
                symbols.extend(recipe.with_seed(bytes.next() as u64).symbols().unwrap_or_default());
            }
        }
    }
    queries.truncate(64);
    (symbols, queries)
}

/// The bytes that are left, followed by zeros.
struct Bytes<'a>(std::slice::Iter<'a, u8>);

impl Bytes<'_> {
    fn next(&mut self) -> usize {
        self.0.next().map_or(0, |&byte| byte.into())
    }

    /// A number that is small for most bytes, and up to 2¹⁵ for some.
    fn amount(&mut self) -> usize {
        match self.next() {
            small @ 0..128 => small,
            high => (high - 128) << 8 | self.next(),
        }
    }

    fn position(&mut self, end: usize) -> usize {
        (self.next() << 8 | self.next()) % end
    }

    fn symbol(&mut self) -> Symbol {
        match self.next() {
            0..48 => None,
            small @ 48..192 => Some(small as u32 % 5),
            sentinel @ 192..240 => Some(SENTINELS[sentinel % SENTINELS.len()]),
            _ => Some(u32::from_le_bytes([(); 4].map(|()| self.next() as u8))),
        }
    }
}
