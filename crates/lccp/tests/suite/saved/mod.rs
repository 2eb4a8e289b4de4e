//! The saved index.

mod damage;
mod hostile;
mod packed;

use std::fs;

use hostile::{header, open, reseal, section, sections};
use lccp::{
    Budget, BuildOptions, BuildState, Error, Index, IndexBuilder, Registry,
    io::{Alphabet, Document, Format, ReadOptions, Source},
};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Rng};

/// [`fixture_document`], as the first release with a saved index wrote it. It must open for good.
const VERSION_1: &[u8] = include_bytes!("version-1.lccp");

/// The same in version 2, with its word packed. It must open for good too.
const VERSION_2_PACKED: &[u8] = include_bytes!("version-2-packed.lccp");

/// The distance between the copies in it.
const COPY_LEN: usize = 1700;

/// Near copies, two runs, long blocks and gaps, so that no section is empty.
fn fixture_document() -> Document {
    let mut state = 1u32;
    let mut base = |_| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        b"ACGT"[state as usize >> 30]
    };
    let copy = Vec::from_iter((0..COPY_LEN).map(&mut base));
    let mut copies = copy.repeat(3);
    copies[2000..2010].fill(b'N');
    copies[4900] = b'R';
    let runs = [b"ACG".repeat(400), b"T".into(), b"CGA".repeat(330)].concat();
    let gaps = Vec::from_iter((0..12).flat_map(|at| [&copy[at..at + 9], &[b'N'; 260]].concat()));
    let records = [("copies", copies), ("", Vec::new()), ("runs_α", runs), ("gaps", gaps)];
    Document::from_sequences(records, Alphabet::Dna, None).unwrap()
}

fn saved(index: &Index) -> Vec<u8> {
    let mut file = Vec::new();
    index.write_to(&mut file).unwrap();
    file
}

/// The fixture in each version of the format, and in the last also packed.
fn versions() -> [Vec<u8>; 3] {
    let index = Index::with_options(fixture_document(), &BuildOptions::new()).unwrap();
    [VERSION_1.to_vec(), saved(&index), VERSION_2_PACKED.to_vec()]
}

/// Compares an opened index with `walk` on the document that it was saved from.
fn assert_is_of(opened: &Index, document: Document, distances: &[usize]) {
    let walk = Registry::builtin().backend("walk").unwrap();
    let (fresh, len) = (Index::new(document, walk, &BuildOptions::new()).unwrap(), opened.len());
    let i = Vec::from_iter(
        (0..=len).step_by(1 + len / 3000).flat_map(|i| distances.iter().map(move |_| i)),
    );
    let j = Vec::from_iter(
        i.iter().zip(distances.iter().cycle()).map(|(i, distance)| (i + distance) % (len + 1)),
    );
    let expected = fresh.lccp_batch(&i, &j).unwrap();
    assert!(opened.lccp_batch(&i, &j).unwrap() == expected);
    assert!(i.iter().zip(&j).map(|(&i, &j)| opened.lccp(i, j).unwrap()).eq(expected));
    assert!(opened.word() == fresh.word() && opened.word().shape() == fresh.word().shape());
    assert!(opened.records().iter().eq(fresh.records().iter()));
    let rules = |index: &Index| {
        (index.rules().format(), index.rules().alphabet(), index.rules().holes().to_vec())
    };
    assert_eq!(rules(opened), rules(&fresh));
}

#[test]
fn version_1_opens_whole() {
    assert!((0..sections(VERSION_1)).all(|which| !section(VERSION_1, which).is_empty()));
    let opened = Index::verify(Source::from_bytes("fixture", VERSION_1)).unwrap();
    assert!(
        opened.plan().unwrap().choice().ends_with("(τ = 384) of the word with its holes filled")
    );
    assert_eq!(opened.lccp(("copies", 0), ("copies", COPY_LEN)), Ok(3200));
    assert_is_of(&opened, fixture_document(), &[COPY_LEN, 2 * COPY_LEN, 3, 1203, 1206, 269, 5]);
}

#[test]
fn each_version_has_the_documented_checksums_and_is_saved_again_as_version_2() {
    for file in versions() {
        let mut resealed = file.clone();
        reseal(&mut resealed);
        assert!(resealed == file);
        let opened = open(&file).unwrap();
        let again = saved(&opened);
        assert!(again[8] == 2 && (file[8] == 1 || again == file));
        let reopened = Index::verify(Source::from_bytes("again", again)).unwrap();
        assert_eq!(reopened.plan(), opened.plan());
        assert_is_of(&reopened, fixture_document(), &[COPY_LEN, 3, 269]);
    }
}

#[test]
fn every_kind_of_word_comes_back_from_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let repeated = |letters: u32| {
        (0..3 * letters).map(|at| (at % 1009 > 2).then_some(at % letters * 7)).collect()
    };
    let ints = ReadOptions::new().with_format(Format::Ints).with_holes("0,x");
    for (document, distance) in [
        (Ok(fixture_document()), COPY_LEN),
        (Document::from_text("", None), 0),
        (Document::from_sequences([("", ""); 0], Alphabet::Protein, None), 0),
        (Document::from_text(&"a?β*".repeat(2000), Some("*é")), 4),
        (Document::from_bytes(b"a\\x\0\xff".repeat(1000), Some(b"\\\xff")), 5),
        (Document::from_word(repeated(2000)), 2000),
        (Document::from_word(repeated(70_000)), 70_000),
        (lccp::io::read(Source::from_text("7 0 x 7"), &ints), 1),
    ] {
        let (document, path) = (document.unwrap(), folder.path().join("index"));
        let scan = Registry::builtin().backend("scan").unwrap();
        let (plain, lazy) = (BuildOptions::new(), BuildOptions::new().with_lazy(true));
        let first = Index::with_options(document.clone(), &plain).unwrap();
        for other in [
            Index::with_options(document.clone(), &lazy),
            Index::new(document.clone(), scan, &plain),
        ] {
            assert!(saved(&other.unwrap()) == saved(&first));
        }
        first.save(&path).unwrap();
        let opened = Index::read(&path).unwrap();
        // Saving over a file leaves whoever has it open with the old one.
        Index::from_text("other").unwrap().save(&path).unwrap();
        assert_eq!(opened.plan(), first.plan());
        assert_is_of(&opened, document, &[distance, 1]);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn an_index_that_the_budget_has_reduced_says_so() {
    let options = BuildOptions::new().with_budget(Budget::new(0));
    let opened = open(&saved(&Index::with_options(fixture_document(), &options).unwrap())).unwrap();
    assert_eq!(opened.plan().unwrap().state(), BuildState::OverBudget);
    assert_is_of(&opened, fixture_document(), &[COPY_LEN]);
}

#[test]
fn a_failed_save_names_its_file() {
    let (folder, index) = (tempfile::tempdir().unwrap(), Index::from_text("ab").unwrap());
    for path in [folder.path().join("missing/index"), folder.path().into()] {
        let error = index.save(&path).unwrap_err();
        assert!(
            matches!(&error, Error::Io(cause) if cause.contains(path.to_str().unwrap())),
            "{error}"
        );
    }
    assert!(matches!(index.write_to(&mut [0; 100][..]), Err(Error::Io(_))));
}

#[test]
fn saving_replaces_only_an_index_and_never_by_an_empty_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old");
    let index = Index::from_text("ab").unwrap();
    let empty_input = lccp::io::read(Source::from_bytes("empty", ""), &ReadOptions::new()).unwrap();
    let empty = Index::with_options(empty_input, &BuildOptions::new()).unwrap();
    for (old, new, part) in [
        (&b">a\nACGT\n"[..], &index, "it holds a sequence"),
        (b"any text", &index, "it holds a text"),
        (VERSION_1, &empty, "the input is empty"),
    ] {
        fs::write(&path, old).unwrap();
        let outcome = new.save(&path);
        assert!(matches!(&outcome, Err(Error::Invalid(cause)) if cause.contains(part)), "{part}");
        assert!(fs::read(&path).unwrap() == old);
    }
    for (old, new) in [(VERSION_1, &index), (&VERSION_1[..100], &index), (b"", &empty)] {
        fs::write(&path, old).unwrap();
        new.save(&path).unwrap();
        assert!(fs::read(&path).unwrap() == saved(new));
    }
}

#[test]
fn a_file_of_another_length_or_a_later_version_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let refusals = |file: &[u8], part: &str| {
        let path = folder.path().join("saved");
        fs::write(&path, file).unwrap();
        for message in
            [open(file), Index::read(&path)].map(|outcome| outcome.unwrap_err().to_string())
        {
            assert!(message.contains("saved: ") && message.contains(part), "{message}");
        }
    };
    for file in versions() {
        for len in (5..header(&file).end + 70).chain([file.len() / 2, file.len() - 1]) {
            refusals(&file[..len], &format!("cut off: it has {len} bytes"));
        }
        refusals(&[&file[..], b"\n"].concat(), "has data after its end");
    }
    refusals(&[&VERSION_1[..8], &[3, 0, 0, 0]].concat(), "format version 3");
}

#[test]
fn verifying_finds_any_changed_byte() {
    for whole in versions() {
        for at in 0..whole.len() {
            let mut file = whole.clone();
            file[at] ^= 1 << (at % 8);
            assert!(Index::verify(Source::from_bytes("saved", file)).is_err(), "{at}");
        }
    }
}

#[test]
fn any_changed_byte_before_the_symbols_is_refused_on_opening() {
    for whole in versions() {
        let arrays = (0..sections(&whole) - 1).flat_map(|which| section(&whole, which));
        for at in header(&whole).chain(arrays) {
            let mut file = whole.clone();
            file[at] ^= 1 << (at % 8);
            let message = open(&file).unwrap_err().to_string();
            assert!(message.starts_with("saved: the saved index "), "{at}: {message}");
        }
    }
}

#[test]
fn the_saved_index_stands_only_for_auto_with_its_default_settings() {
    let reduced = BuildOptions::new().with_budget(Budget::new(0));
    let file = saved(&Index::with_options(fixture_document(), &reduced).unwrap());
    let document = open(&file).unwrap().document().clone();
    let is_used = |backend: Box<dyn IndexBuilder>| {
        let index = Index::new(document.clone(), backend, &BuildOptions::new()).unwrap();
        index.plan().unwrap().state() == BuildState::OverBudget
    };
    assert!(
        ["auto", "auto:kernel=portable"]
            .into_iter()
            .all(|spec| is_used(Registry::builtin().backend(spec).unwrap()))
    );
    assert!(!is_used(Registry::builtin().backend("auto:tau=64").unwrap()));
}

#[test]
fn no_content_panics_or_hangs() {
    let (rng, mut opened) = (&mut Rng::seed_from_u64(1), 0);
    let versions = versions();
    for round in 0..3000 {
        let whole = &versions[[0, 1, 1, 2, 2][round % 5]];
        let mut file = whole.clone();
        for _ in 0..1 + round % 3 {
            let which = rng.random_range(0..=sections(whole));
            let is_header = which == sections(whole);
            let range = if is_header { 8..header(whole).end } else { section(whole, which) };
            if range.is_empty() {
                continue;
            }
            let start = if rng.random() { rng.random_range(range.clone()) } else { range.start };
            let end = range.end.min(start + [1, 1, 4, 8, 10_000][rng.random_range(0..5)]);
            match rng.random_range(0..4) {
                0 => rng.fill(&mut file[start..end]),
                1 => file[start] = file[start].wrapping_add(1),
                kind => file[start..end].fill([0, 255][kind - 2]),
            }
        }
        reseal(&mut file);
        let Ok(index) = open(&file) else { continue };
        [COPY_LEN, 3].into_iter().for_each(|distance| hostile::ask(&index, distance));
        if round % 8 == 0 {
            hostile::use_word(&index, round / 8);
        }
        opened += 1;
    }
    assert!(opened > 1000, "{opened}");
}
