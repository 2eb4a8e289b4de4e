//! Saved indexes of packed words.

use lccp::{
    BuildOptions, Error, Index, Packed, PartialWord,
    io::{Document, Source},
};

use super::{
    VERSION_2_PACKED, assert_is_of,
    hostile::{PAGE_BYTES, cells, open, reseal, section},
    saved,
};

fn packed(symbols: impl Iterator<Item = Option<u32>>) -> Document {
    let word = PartialWord::from_iter(symbols).packed_within(usize::MAX).unwrap();
    Document::from_word(word).unwrap()
}

fn file_of(document: &Document) -> Vec<u8> {
    saved(&Index::with_options(document.clone(), &BuildOptions::new()).unwrap())
}

#[test]
fn a_packed_word_of_any_length_and_alphabet_comes_back_packed() {
    assert!(open(VERSION_2_PACKED).unwrap().word().is_packed());
    for (len, letters) in
        [0, 1, 2, 3, 4, 5001].into_iter().flat_map(|len| [0, 1, 4, 6].map(|letters| (len, letters)))
    {
        let document =
            packed((0..len).map(|at: u32| (at / 3).checked_rem(letters).filter(|_| at % 100 < 97)));
        let opened = Index::verify(Source::from_bytes("saved", file_of(&document))).unwrap();
        assert!(opened.word().is_packed());
        assert_is_of(&opened, document, &[1, 12, 300]);
    }
}

#[test]
fn a_page_of_codes_is_checked_for_the_answers_that_depend_on_it() {
    const PAGE: usize = 4 * PAGE_BYTES;
    // The padding of the codes starts a third page.
    let document = packed((0..2 * PAGE as u64).map(|at| Some((at * at % 1_000_003 % 4) as u32)));
    let whole = file_of(&document);
    let damaged = |byte: usize| {
        let mut file = whole.clone();
        file[cells(&whole).start + byte] ^= 1;
        open(&file)
    };
    let index = damaged(PAGE_BYTES).unwrap();
    assert_eq!(index.lccp(5, PAGE - 100), open(&whole).unwrap().lccp(5, PAGE - 100));
    assert!(matches!(index.lccp(5, 2 * PAGE - 100), Err(Error::Invalid(_))));
    assert!(index.word().unpack().is_err());
    assert!(damaged(2 * PAGE_BYTES + Packed::PADDING - 1).is_err());
}

#[test]
fn exceptions_and_codes_that_no_release_writes_are_refused() {
    let whole = file_of(&packed([Some(1), None, Some(2), None, None].into_iter()));
    let exceptions = section(&whole, 17).start;
    // The exceptions are 1..2 and 3..5, and the mark of the end follows them.
    for (field, value) in [(0, 2), (1, 3), (1, 4), (2, 1), (2, 5), (4, 6), (6, 4), (8, 0)] {
        let mut file = whole.clone();
        file[exceptions + 8 * field] = value;
        reseal(&mut file);
        assert!(open(&file).is_err(), "{field} {value}");
    }
    let mut file = whole.clone();
    file[cells(&whole).start] |= 2;
    reseal(&mut file);
    assert!(open(&file).unwrap().word().verify().is_err());
}
