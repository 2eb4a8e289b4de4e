//! The owned `Index`.

use std::{
    collections::HashSet,
    sync::{Arc, Mutex},
    thread::{self, ThreadId},
    time::Duration,
};

use lccp::{
    BuildOptions, Error, Index, IndexBuilder, LccpIndex, PartialWord, Registry, Shape,
    io::{Alphabet, Document, Source},
};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::definition::{BACKENDS, symbols};

const RECORDS: [(&str, &str); 5] =
    [("a", "ACNACGAC"), ("none", ""), ("b", "acgacgnn"), ("c", "N"), ("d", "NNACGACGT")];

fn by_definition(a: &[u8], b: &[u8]) -> usize {
    let fits = |(a, b): &(u8, u8)| a == b || *a == b'N' || *b == b'N';
    a.to_ascii_uppercase().into_iter().zip(b.to_ascii_uppercase()).take_while(fits).count()
}

#[test]
fn every_source_gives_the_same_answers() {
    const TEXT: &str = "ab??a???bcab?";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("word.txt");
    std::fs::write(&path, format!("{TEXT}\n")).unwrap();
    for index in [
        Index::from_text(TEXT),
        Index::from_text(&TEXT.replace('?', "◇").replace('b', "β")),
        Index::from_bytes(TEXT.replace('?', "\0").replace('c', "?"), &[0]),
        Index::from_symbols(symbols(TEXT)),
        Index::from_sequences([("p", TEXT.replace('?', "x"))], Alphabet::Protein),
        Index::read(&path),
    ] {
        let index = index.unwrap();
        let row = index.lccp_batch(&[0; 14], &Vec::from_iter(0..14)).unwrap();
        assert_eq!(row, [13, 0, 8, 1, 4, 4, 7, 4, 0, 0, 3, 0, 1, 0], "{index:?}");
    }
    assert_eq!(Index::from_bytes("a?", &[]).unwrap().lccp(0, 1), Ok(0));
    assert_eq!(Index::from_text("").unwrap().lccp(0, 0), Ok(0));
    assert_eq!(Index::from_sequences([("a", ""); 0], Alphabet::Dna).unwrap().lccp(0, 0), Ok(0));
}

#[test]
fn every_backend_stops_at_the_ends_of_records_by_any_kind_of_position() {
    let places = RECORDS.iter().enumerate();
    let places =
        Vec::from_iter(places.flat_map(|(k, (_, s))| (0..=s.len()).map(move |at| (k, at))));
    let (i, j): (Vec<_>, Vec<_>) =
        places.iter().flat_map(|&i| places.iter().map(move |&j| (i, j))).unzip();
    let suffix = |(record, offset): (usize, usize)| &RECORDS[record].1.as_bytes()[offset..];
    let expected =
        Vec::from_iter(i.iter().zip(&j).map(|(&i, &j)| by_definition(suffix(i), suffix(j))));
    let named = Vec::from_iter(j.iter().map(|&(record, offset)| (RECORDS[record].0, offset)));
    for backend in BACKENDS.iter() {
        let document = Document::from_sequences(RECORDS, Alphabet::Dna, None).unwrap();
        let index = Index::new(
            document,
            Registry::builtin().backend(&backend.name()).unwrap(),
            &BuildOptions::new(),
        )
        .unwrap();
        assert_eq!(index.lccp_batch(&i, &named).unwrap(), expected, "{}", backend.name());
        let joined = |(record, offset)| index.records().range(record).start + offset;
        for ((&i, &j), &answer) in i.iter().zip(&j).zip(&expected) {
            assert_eq!(index.lccp(i, j), Ok(answer));
            // The end of a record is also where the next one starts.
            if !suffix(i).is_empty() && !suffix(j).is_empty() {
                assert_eq!(index.lccp(joined(i), joined(j)), Ok(answer));
            }
        }
    }
}

#[test]
fn bad_input_is_an_error() {
    let index = Index::from_sequences(RECORDS, Alphabet::Dna).unwrap();
    let message = |outcome: Result<usize, Error>| outcome.unwrap_err().to_string();
    assert_eq!(index.lccp(0, 27), Err(Error::Position { position: 27, len: 26 }));
    assert_eq!(index.lccp(("b", 9), 0), Err(Error::Position { position: 9, len: 8 }));
    assert!(index.lccp((4, usize::MAX), usize::MAX).is_err());
    assert!(message(index.lccp((5, 0), 0)).contains("no record 5"));
    assert!(message(index.lccp(("chr1", 0), 0)).contains("chr1"));
    assert!(index.lccp_batch(&[0, 1], &[0]).is_err());
    assert!(index.lccp_batch_into(&[0], &[0], &mut []).is_err());

    let twice = Index::from_sequences([("a", "AC"), ("a", "AG")], Alphabet::Dna).unwrap();
    assert!(twice.lccp(("a", 0), 0).is_err());
    assert_eq!(twice.lccp((0, 0), (1, 0)), Ok(1));
    let digits = Index::from_sequences([("bad", "AC1G")], Alphabet::Dna).unwrap_err();
    assert!(digits.to_string().contains("bad"), "{digits}");
    let folder = tempfile::tempdir().unwrap();
    let missing = Index::read(folder.path().join("missing.fa")).unwrap_err();
    assert!(missing.to_string().contains("missing.fa"), "{missing}");
}

/// Answers as `walk` does, and notes which threads ask.
struct Watched(Box<dyn LccpIndex>, Threads);

#[derive(Clone, Debug, Default)]
struct Threads(Arc<Mutex<HashSet<ThreadId>>>);

impl IndexBuilder for Threads {
    fn name(&self) -> String {
        "watched".into()
    }

    fn peak_bytes(&self, _: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(0)
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        let walk = Registry::builtin().backend("walk")?.build(word, options)?;
        Ok(Box::new(Watched(walk, self.clone())))
    }
}

impl LccpIndex for Watched {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        self.1.0.lock().unwrap().insert(thread::current().id());
        // Whoever gets this query gives a second thread a minute to show up.
        let alone = |_: &_| (i, j) == (7, 7) && self.1.0.lock().unwrap().len() < 2;
        (0..60_000).take_while(alone).for_each(|_| thread::sleep(Duration::from_millis(1)));
        self.0.lccp(i, j)
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

#[test]
fn a_large_batch_is_shared_among_threads_and_reports_its_first_bad_position() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let text = Vec::from_iter((0..3000).map(|_| b"AAAACNN"[rng.random_range(0..7)]));
    let (threads, options) = (Threads::default(), BuildOptions::new().with_threads(3));
    let index = Index::new(
        Document::from_bytes(text.clone(), Some(b"N")).unwrap(),
        Arc::new(threads.clone()) as Arc<dyn IndexBuilder>,
        &options,
    )
    .unwrap();
    let mut draw = || Vec::from_iter((0..100_001).map(|_| rng.random_range(2900..=3000)));
    let (mut i, mut j) = (draw(), draw());
    index.lccp_batch(&i[..2000], &j[..2000]).unwrap();
    assert_eq!(threads.0.lock().unwrap().len(), 1);

    (i[1000], j[1000]) = (7, 7);
    let expected = i.iter().zip(&j).map(|(&i, &j)| by_definition(&text[i..], &text[j..]));
    assert!(index.lccp_batch(&i, &j).unwrap().into_iter().eq(expected));
    assert!((2..=3).contains(&threads.0.lock().unwrap().len()));

    (j[5119], i[5120]) = (4000, 5000);
    assert_eq!(index.lccp_batch(&i, &j), Err(Error::Position { position: 4000, len: 3000 }));
}

#[test]
fn a_clone_shares_the_word_and_outlives_the_original_on_another_thread() {
    let index = Index::from_sequences(RECORDS, Alphabet::Dna).unwrap();
    let clone = index.clone();
    assert!(std::ptr::eq(index.word(), clone.word()));
    drop(index);
    let answers = thread::spawn(move || {
        let mut output = Vec::new();
        clone.pair_list().answer(Source::from_text("a 0 b 0\n"), &mut output).unwrap();
        output
    });
    assert_eq!(answers.join().unwrap(), b"a\t0\tb\t0\t8\n");
}
