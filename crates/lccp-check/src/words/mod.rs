//! Seeded families of words.

mod family;
mod letters;
mod order;

use std::fmt;

pub use family::Family;
use lccp_core::{Error, PartialWord, Symbol, WordBuilder, memory};
use letters::{Letters, Rank, repeat};
pub use order::Order;

use crate::random::Random;

/// One word of a [`Family`]. The same recipe gives the same word in every release.
///
/// The letters are `0..alphabet`, except in [`Family::Wide`]. Blocks of holes overwrite them at
/// seeded places. There are exactly as many blocks as asked for where they fit: blocks that do not
/// fit are first made shorter, and only then fewer.
///
/// ```
/// use lccp_check::{Family, Recipe};
///
/// let recipe = Recipe::new(Family::Periodic, 1000).with_period(7).with_blocks(5).with_block_len(3);
/// let word = recipe.word()?;
/// assert_eq!((word.len(), word.shape().hole_blocks(), word.shape().holes()), (1000, 5, 15));
/// assert!(word.symbols().eq(recipe.symbols()?));
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recipe {
    family: Family,
    len: usize,
    blocks: Option<usize>,
    block_len: Option<usize>,
    alphabet: Option<u32>,
    period: Option<usize>,
    order: Option<Order>,
    run_len: usize,
    copies: usize,
    changes: usize,
    missing: Option<usize>,
    seed: u64,
}

impl Recipe {
    /// A word of `len` symbols, with the family's defaults and seed 0.
    pub fn new(family: Family, len: usize) -> Self {
        let (blocks, block_len, alphabet, period) = (None, None, None, None);
        Self {
            family,
            len,
            blocks,
            block_len,
            alphabet,
            period,
            order: None,
            run_len: 1,
            copies: 1,
            changes: 0,
            missing: None,
            seed: 0,
        }
    }

    /// Sets the number of blocks of holes, μ. The default is one for every 16 symbols, and at most
    /// 8 except in `single-holes`; in `alternating` it is as many as fit, and in `low-coverage` 0.
    #[must_use]
    pub fn with_blocks(self, blocks: usize) -> Self {
        Self { blocks: Some(blocks), ..self }
    }

    /// Sets the length of each block. The default is 4; in `single-holes` and `alternating` it is
    /// 1, and in `long-blocks` the blocks share half of the word.
    #[must_use]
    pub fn with_block_len(self, block_len: usize) -> Self {
        Self { block_len: Some(block_len), ..self }
    }

    /// Sets the number of letters to draw from. The default is 4; it is 1 in `unary`, 2 in
    /// `fibonacci`, `thue-morse`, `sturmian`, `growing-runs` and `alternating`, 26 in `ruler`, and 2²⁰ in `wide`.
    #[must_use]
    pub fn with_alphabet(self, alphabet: u32) -> Self {
        Self { alphabet: Some(alphabet), ..self }
    }

    /// Sets the period of `periodic` (default 3), or the length of the genome of `near-copies`
    /// (default an eighth of the word, and at most 30,000) or `low-coverage` (an eighth). Other
    /// families have none.
    #[must_use]
    pub fn with_period(self, period: usize) -> Self {
        Self { period: Some(period), ..self }
    }

    /// Sorts the letters that the family gives. The family `wide` has no order.
    #[must_use]
    pub fn with_order(self, order: Order) -> Self {
        Self { order: Some(order), ..self }
    }

    /// Writes each letter of the family so many times in a row. The length of the word stays the same.
    #[must_use]
    pub fn with_run_len(self, run_len: usize) -> Self {
        Self { run_len, ..self }
    }

    /// Makes the word of so many copies of a shorter one, before it gets its holes and its changes.
    #[must_use]
    pub fn with_copies(self, copies: usize) -> Self {
        Self { copies, ..self }
    }

    /// Changes so many letters, at distinct seeded places outside the blocks. All else in the word
    /// stays as it was. An alphabet of one letter gains a second.
    #[must_use]
    pub fn with_changes(self, changes: usize) -> Self {
        Self { changes, ..self }
    }

    /// After the blocks, makes each letter a hole with a chance of `percent` in 100. The default is
    /// 0; in `low-coverage` it is 10, unless the number of blocks is set.
    #[must_use]
    pub fn with_missing(self, percent: usize) -> Self {
        Self { missing: Some(percent), ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The family.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The number of letters drawn from.
    pub fn alphabet(&self) -> u32 {
        self.alphabet.unwrap_or(match self.family {
            Family::Unary => 1,
            Family::Fibonacci | Family::ThueMorse | Family::Alternating => 2,
            Family::Sturmian | Family::GrowingRuns => 2,
            Family::Ruler => 26,
            Family::Wide => 1 << 20,
            _ => 4,
        })
    }

    /// The distance at which the letters repeat, in the families that take a period.
    pub fn period(&self) -> Option<usize> {
        match self.family {
            Family::Periodic => self.period.or(Some(3)),
            Family::NearCopies => self.period.or(Some((self.len / 8).clamp(1, 30_000))),
            Family::LowCoverage => self.period.or(Some((self.len / 8).max(1))),
            _ => None,
        }
    }

    /// An error if a count that cannot be 0 is 0, if over 100 percent are missing, or if `wide` has an order.
    pub fn validate(&self) -> Result<(), Error> {
        let settings = [
            ("alphabet", Some(self.alphabet() as usize)),
            ("period", self.period),
            ("block length", self.block_len),
            ("run length", Some(self.run_len)),
            ("number of copies", Some(self.copies)),
        ];
        if let Some((name, _)) = settings.iter().find(|(_, value)| *value == Some(0)) {
            return Err(Error::Invalid(format!("the {name} must be at least 1")));
        }
        if self.family == Family::Wide && self.order.is_some() {
            return Err(Error::Invalid(
                "wide takes no order; use random with a large alphabet".into(),
            ));
        }
        if self.missing > Some(100) {
            return Err(Error::Invalid("at most 100 percent can be missing".into()));
        }
        Ok(())
    }

    /// The word. With at most 255 letters, outside `wide`, the peak is one byte per symbol.
    ///
    /// It is an error if the recipe is not [valid](Self::validate), or memory runs out.
    pub fn word(&self) -> Result<PartialWord, Error> {
        if self.alphabet() <= u8::MAX.into() && self.family != Family::Wide {
            return PartialWord::from_bytes_unpacked(
                self.ranks(memory::zeroed(self.len)?)?,
                &[u8::HOLE],
            );
        }
        let mut builder = WordBuilder::new();
        self.raw_symbols()?.try_for_each(|symbol| builder.push(symbol))?;
        Ok(builder.finish())
    }

    /// The same word as raw symbols, which have not been through a [`PartialWord`].
    pub fn symbols(&self) -> Result<Vec<Symbol>, Error> {
        let mut symbols = memory::with_capacity(self.len)?;
        symbols.extend(self.raw_symbols()?);
        Ok(symbols)
    }

    fn raw_symbols(&self) -> Result<impl Iterator<Item = Symbol>, Error> {
        let letter = if self.family == Family::Wide { spread } else { |rank| rank };
        let ranks = self.ranks(memory::zeroed::<u32>(self.len)?)?;
        Ok(ranks.into_iter().map(move |rank| (rank != u32::HOLE).then(|| letter(rank))))
    }

    /// Writes the word over `len` zeros.
    fn ranks<R: Rank>(&self, mut word: Vec<R>) -> Result<Vec<R>, Error> {
        self.validate()?;
        let alphabet = self.alphabet();
        let is_scattered = self.family == Family::LowCoverage && self.blocks.is_none();
        let missing = self.missing.unwrap_or(if is_scattered { 10 } else { 0 });
        let letters = |stream| Letters { random: Random::new(self.seed, stream), alphabet };
        self.write_letters(&mut word, letters(0));
        let mut holes = self.place_blocks(&mut word)?;
        if self.family == Family::Contested && alphabet > 1 {
            letters(3).contest(&mut word);
        }
        if missing > 0 {
            letters(4).lose(&mut word, missing);
            holes = word.iter().filter(|&&rank| rank == R::HOLE).count();
        }

        let (mut letters, count) = (letters(2), self.changes.min(self.len - holes));
        let places = letters.random.sorted(count, self.len - holes - count)?;
        let (mut rest, mut passed) = (word.iter_mut().filter(|rank| **rank != R::HOLE), 0);
        for place in places {
            letters.change(rest.nth(place - passed).expect("no more changes than letters"));
            passed = place;
        }
        Ok(word)
    }

    fn write_letters<R: Rank>(&self, word: &mut [R], mut letters: Letters) {
        let copy_len = self.len.div_ceil(self.copies);
        let own = &mut word[..copy_len.div_ceil(self.run_len)];
        letters.fill(own, self.family, self.period().unwrap_or(1));
        self.order.iter().for_each(|order| order.sort(own));
        if self.run_len > 1 {
            (0..copy_len).rev().for_each(|at| word[at] = word[at / self.run_len]);
        }
        repeat(word, copy_len);
    }

    /// Writes the blocks, and returns the number of holes.
    fn place_blocks<R: Rank>(&self, word: &mut [R]) -> Result<usize, Error> {
        let (count, block_len) = self.blocks_that_fit();
        if count == 0 {
            return Ok(0);
        }
        // Each block but the last needs a letter after it. The other letters are shared out.
        let spare = self.len + 1 - count * (block_len + 1);
        let mut random = Random::new(self.seed, 1);
        let mut place = |block: usize, offset: usize| {
            word[offset + block * (block_len + 1)..][..block_len].fill(R::HOLE);
        };
        if self.family == Family::Alternating {
            let offset = spare - random.below(spare);
            (0..count).for_each(|block| place(block, offset));
        } else if self.family == Family::Contested {
            let first = spare.min(2 * self.len.div_ceil(3));
            let offsets = random.sorted(count, spare - first)?.into_iter();
            offsets.enumerate().for_each(|(block, offset)| place(block, first + offset));
        } else {
            let mut offsets = random.sorted(count, spare)?;
            if self.family == Family::BothEnds {
                offsets[count - 1] = spare;
                offsets[0] = 0;
            }
            offsets.into_iter().enumerate().for_each(|(block, offset)| place(block, offset));
        }
        Ok(count * block_len)
    }

    /// The number of blocks and their length.
    fn blocks_that_fit(&self) -> (usize, usize) {
        let sparse = self.len.div_ceil(16);
        let count = self.blocks.unwrap_or(match self.family {
            Family::Alternating => self.len / self.block_len.unwrap_or(1).saturating_add(1),
            Family::SingleHoles => sparse,
            Family::LowCoverage => 0,
            Family::BothEnds => sparse.clamp(2, 8),
            _ => sparse.min(8),
        });
        let count = count.min(self.len.div_ceil(2));
        let block_len = self.block_len.unwrap_or(match self.family {
            Family::SingleHoles | Family::Alternating => 1,
            Family::LongBlocks => (self.len / 2 / count.max(1)).max(1),
            _ => 4,
        });
        (count, block_len.min((self.len + 1) / count.max(1) - 1))
    }
}

/// The arguments of `lccp generate` that print this word.
impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} --length {}", self.family, self.len)?;
        let options = [
            ("blocks", self.blocks),
            ("block-length", self.block_len),
            ("alphabet", self.alphabet.map(|alphabet| alphabet as usize)),
            ("period", self.period.and(self.period())),
            ("run-length", Some(self.run_len).filter(|&run_len| run_len > 1)),
            ("copies", Some(self.copies).filter(|&copies| copies > 1)),
            ("changes", Some(self.changes).filter(|&changes| changes > 0)),
            ("missing", self.missing),
        ];
        for (name, value) in options {
            value.map_or(Ok(()), |value| write!(f, " --{name} {value}"))?;
        }
        self.order.map_or(Ok(()), |order| write!(f, " --order {order}"))?;
        write!(f, " --seed {}", self.seed)
    }
}

/// A permutation of the `u32`s that keeps 0 and sends 1 to `u32::MAX`: a quadratic whose linear
/// coefficient is odd and whose leading one is even.
fn spread(rank: u32) -> u32 {
    rank.wrapping_mul(rank.wrapping_sub(1)).wrapping_mul(0x9e37_79ba).wrapping_sub(rank)
}
