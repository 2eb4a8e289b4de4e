//! Keeping words within the limits of a subject.

use std::collections::{BTreeSet, HashMap};

use lccp_core::Symbol;
use lccp_util::limits::WordLimits;

use crate::test_case::{Size, blocks};

/// The first limit that the word passes, in words.
pub(crate) fn exceeded(limits: &WordLimits, symbols: &[Symbol]) -> Option<String> {
    let Size { len, holes, blocks, .. } = Size::of(symbols);
    let letter = symbols.iter().flatten().copied().max().unwrap_or(0);
    limits.exceeded_by(WordLimits { letter, len, holes, blocks })
}

/// Makes the word fit, and keeps what it can of its structure.
pub(crate) fn fit(limits: &WordLimits, symbols: &mut Vec<Symbol>) {
    symbols.truncate(limits.len);
    let filler = symbols.iter().flatten().next().copied().unwrap_or(0);
    let mut holes_left = limits.holes;
    for (number, block) in blocks(symbols).collect::<Vec<_>>().into_iter().enumerate() {
        let kept = if number < limits.blocks { block.len().min(holes_left) } else { 0 };
        holes_left -= kept;
        symbols[block.start + kept..block.end].fill(Some(filler));
    }
    rename_letters(limits, symbols);
}

/// Gives each letter over the limit the greatest unused one, and says whether there were
/// enough. If not, some letters become equal.
pub(crate) fn rename_letters(limits: &WordLimits, symbols: &mut [Symbol]) -> bool {
    if symbols.iter().flatten().all(|&letter| letter <= limits.letter) {
        return true;
    }
    let mut letters = BTreeSet::new();
    letters.extend(symbols.iter().flatten().copied());
    let unused = (0..=limits.letter).rev().filter(|letter| !letters.contains(letter));
    let names: HashMap<u32, u32> =
        letters.range(limits.letter + 1..).copied().zip(unused).collect();
    for letter in symbols.iter_mut().flatten() {
        *letter = names.get(letter).copied().unwrap_or(*letter % (limits.letter + 1));
    }
    letters.len() <= limits.letter as usize + 1
}
