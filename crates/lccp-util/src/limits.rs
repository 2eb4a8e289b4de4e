//! The words that a subject claims to handle.

use crate::text::Count;

/// Upper limits on a word.
#[derive(Clone, Copy, Debug)]
pub struct WordLimits {
    /// The greatest letter.
    pub letter: u32,
    /// The most symbols.
    pub len: usize,
    /// The most holes.
    pub holes: usize,
    /// The most blocks of holes.
    pub blocks: usize,
}

impl WordLimits {
    /// No limits.
    pub const NONE: Self =
        Self { letter: u32::MAX, len: usize::MAX, holes: usize::MAX, blocks: usize::MAX };

    /// The limits that are set, in words; empty if there are none.
    pub fn describe(&self) -> String {
        let all = [("n", self.len), ("h", self.holes), ("μ", self.blocks)];
        let all = all.into_iter().filter(|&(_, limit)| limit < usize::MAX);
        let letters = (self.letter < u32::MAX).then_some(("letters", self.letter as usize));
        let texts = all.chain(letters).map(|(name, limit)| format!("{name} ≤ {}", Count(limit)));
        Vec::from_iter(texts).join(", ")
    }

    /// The first of these limits that a word passes, if `needed` are the least that it keeps to.
    pub fn exceeded_by(&self, needed: Self) -> Option<String> {
        let counts = [
            ("length", needed.len, self.len),
            ("number of holes", needed.holes, self.holes),
            ("number of blocks", needed.blocks, self.blocks),
            ("greatest letter", needed.letter as usize, self.letter as usize),
        ];
        let (name, value, limit) = counts.into_iter().find(|(_, value, limit)| value > limit)?;
        Some(format!("its {name} is {value}, over the limit of {limit}"))
    }
}
