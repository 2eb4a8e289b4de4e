//! Saved indexes, whole and with any changes.

#[path = "../../crates/lccp/tests/suite/saved/hostile.rs"]
mod hostile;

use arbitrary::Arbitrary;
use lccp::{
    BuildOptions, Index, PartialWord,
    io::{Document, Source},
};
use lccp_check::Case;

use self::hostile::{header, open, reseal, section, sections};

const VERSION_1: &[u8] = include_bytes!("../../crates/lccp/tests/suite/saved/version-1.lccp");

/// One input of the `saved` target.
#[derive(Arbitrary, Debug)]
pub struct Input<'a> {
    changes: [Option<Change>; 4],
    cut: Option<Option<u16>>,
    /// Whether the checksums are left to give the changes away.
    is_honest: bool,
    distance: u16,
    backend: Option<u8>,
    /// Whether the fixture is first saved again in the current version.
    is_upgraded: bool,
    /// The recipe of a word to save, in place of the fixture.
    word: Option<&'a [u8]>,
}

/// Writes a number over part of a section or of the header, some times in a row.
#[derive(Arbitrary, Debug)]
struct Change {
    section: u8,
    at: u16,
    value: u64,
    width: u8,
    times: u8,
}

impl Input<'_> {
    /// Panics on a finding.
    pub fn check(&self) {
        let whole = match self.word {
            Some(recipe) => save(recipe),
            None if self.is_upgraded => file_of(&open(VERSION_1).unwrap()),
            None => VERSION_1.to_vec(),
        };
        let mut file = whole.clone();
        for change in self.changes.iter().flatten() {
            let range = match usize::from(change.section) % (sections(&whole) + 1) {
                which if which == sections(&whole) => header(&whole),
                which => section(&whole, which),
            };
            let width = 1 << (change.width % 4);
            let start = width * usize::from(change.at) % range.len().max(1);
            let items = file[range][start..].chunks_exact_mut(width).take(1 << (change.times % 12));
            items.for_each(|item| item.copy_from_slice(&change.value.to_le_bytes()[..width]));
        }
        if !self.is_honest {
            reseal(&mut file);
        }
        file.truncate(self.cut.flatten().map_or(usize::MAX, usize::from));
        let is_verified = Index::verify(Source::from_bytes("saved", &file[..])).is_ok();
        assert!(is_verified == (file == whole) || !self.is_honest && file != whole);
        if let Ok(index) = open(&file) {
            [1700, 3, self.distance.into()]
                .into_iter()
                .for_each(|apart| hostile::ask(&index, apart));
            self.backend.into_iter().for_each(|choice| hostile::use_word(&index, choice.into()));
        }
    }
}

fn file_of(index: &Index) -> Vec<u8> {
    let mut file = Vec::new();
    index.write_to(&mut file).unwrap();
    file
}

/// The file of a word, which must answer by the definition.
fn save(recipe: &[u8]) -> Vec<u8> {
    let case = Case::from_fuzz_bytes(recipe);
    let (symbols, options) =
        (&case.symbols()[..case.symbols().len().min(8000)], BuildOptions::new().with_threads(1));
    let mut word = PartialWord::from_iter(symbols.iter().copied());
    if recipe.len() % 2 == 1 {
        word = word.packed_within(usize::MAX).unwrap();
    }
    let document = Document::from_word(word).unwrap();
    let file = file_of(&Index::with_options(document, &options).unwrap());
    let opened = open(&file).unwrap();
    for &(i, j) in case.queries().iter().filter(|(i, j)| *i.max(j) <= symbols.len()).take(200) {
        assert_eq!(opened.lccp(i, j), Ok(crate::lccp(&symbols[i..], &symbols[j..])));
    }
    file
}
