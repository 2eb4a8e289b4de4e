//! The word of a workload that names a family.

use lccp_check::{Family, Recipe};
use serde::{Deserialize, Serialize};

/// A word of a family, in a form that can be sent to a worker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Generated {
    pub family: String,
    pub length: usize,
    pub blocks: Option<usize>,
    pub block_length: Option<usize>,
    pub alphabet: Option<usize>,
    pub period: Option<usize>,
    pub changes: usize,
    pub missing: Option<usize>,
}

impl Generated {
    pub fn recipe(&self, seed: u64) -> Result<Recipe, lccp::Error> {
        let invalid = |text: &str| Err(lccp::Error::Invalid(text.into()));
        let family: Family = self.family.parse()?;
        if self.length < 2 {
            return invalid("length must be at least 2");
        }
        let Ok(alphabet) = self.alphabet.map(u32::try_from).transpose() else {
            return invalid("alphabet must be below 2³²");
        };
        let recipe = Recipe::new(family, self.length).with_changes(self.changes).with_seed(seed);
        if self.period.is_some() && recipe.period().is_none() {
            return invalid(&format!("the family {family} has no period"));
        }
        let recipe = self.blocks.into_iter().fold(recipe, Recipe::with_blocks);
        let recipe = self.block_length.into_iter().fold(recipe, Recipe::with_block_len);
        let recipe = alphabet.into_iter().fold(recipe, Recipe::with_alphabet);
        let recipe = self.missing.into_iter().fold(recipe, Recipe::with_missing);
        let recipe = self.period.into_iter().fold(recipe, Recipe::with_period);
        recipe.validate().map(|()| recipe)
    }

    /// The most that making the word takes. A wide one passes through 32-bit letters.
    pub fn peak_bytes(&self) -> Result<u64, lccp::Error> {
        let recipe = self.recipe(0)?;
        let is_narrow = recipe.alphabet() <= u8::MAX.into() && recipe.family() != Family::Wide;
        Ok((self.length as u64).saturating_mul(if is_narrow { 1 } else { 16 }))
    }
}
