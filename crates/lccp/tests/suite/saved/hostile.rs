//! Saved files with any content, by the documented layout alone.
//!
//! The fuzz targets include this file too, so it uses nothing else of these tests.

use std::ops::Range;

use lccp::{
    Budget, BuildOptions, Error, Index, QueryOptions, Registry,
    algorithms::{Engine, Letters, MatchOptions, RunOptions, SearchOptions, Searcher, Text},
    io::{ReadOptions, Source},
};

pub const PAGE_BYTES: usize = 1 << 16;

/// The number of sections, by the version.
pub fn sections(file: &[u8]) -> usize {
    if file[8] == 1 { 18 } else { 20 }
}

pub fn header(file: &[u8]) -> Range<usize> {
    0..32 + 24 * sections(file)
}

fn number(file: &[u8], at: usize) -> usize {
    u64::from_le_bytes(*file[at..].first_chunk().unwrap()) as usize
}

/// Where a section lies, by a header that is whole.
pub fn section(file: &[u8], which: usize) -> Range<usize> {
    let start = number(file, 24 + 24 * which);
    start..start.saturating_add(number(file, 32 + 24 * which))
}

pub fn cells(file: &[u8]) -> Range<usize> {
    section(file, sections(file) - 1)
}

/// Sets every checksum to what the content gives.
pub fn reseal(file: &mut [u8]) {
    let header_end = header(file).end - 8;
    let page_checksums = (file[8] != 1).then(|| section(file, 18));
    if let Some(range) = page_checksums {
        let pages = file.get(cells(file)).unwrap_or_default().chunks(PAGE_BYTES);
        let checksums = Vec::from_iter(pages.flat_map(|page| crc32fast::hash(page).to_le_bytes()));
        let stored = file.get_mut(range).unwrap_or_default();
        stored.iter_mut().zip(checksums).for_each(|(byte, right)| *byte = right);
    }
    let sealed = sections(file).min(19);
    let mut seal = |at: usize, range: &dyn Fn(&[u8]) -> Range<usize>| {
        let checksum = u64::from(crc32fast::hash(file.get(range(file)).unwrap_or_default()));
        file[at..at + 8].copy_from_slice(&checksum.to_le_bytes());
    };
    // In version 2, the last section has no checksum of its own.
    (0..sealed).for_each(|which| seal(40 + 24 * which, &|file| section(file, which)));
    seal(header_end, &|_| 0..header_end);
}

pub fn open(file: &[u8]) -> Result<Index, Error> {
    let options = ReadOptions::new().with_limit(64 << 20);
    let document = lccp::io::read(Source::from_bytes("saved", file), &options)?;
    Index::with_options(document, &BuildOptions::new().with_threads(1))
}

/// Asks an index that may be damaged, also `distance` apart. An error or any answer within the word
/// will do.
pub fn ask(index: &Index, distance: usize) {
    let positions = 0..index.len() + 1;
    let i = Vec::from_iter(positions.clone().step_by(1 + index.len() / 150));
    let j = Vec::from_iter(
        i.iter().zip(1..).map(|(i, k)| (i + distance * (1 + k % 3)) % positions.end),
    );
    for kind in [
        QueryOptions::new(),
        QueryOptions::new().with_mismatches(2).with_letters(Letters::Nucleotides),
    ] {
        let queries = index.queries(&kind).unwrap();
        let answers = queries.lccp_batch(&i, &j).unwrap_or_default();
        for ((&i, &j), answer) in i.iter().zip(&j).zip(answers) {
            assert!(answer.max(queries.lccp(i, j).unwrap_or(0)) <= index.len() - i.max(j));
        }
    }
    assert!(index.plan().is_some());
}

/// Does all else that reads the word of an index that may be damaged. `choice` picks the backend.
pub fn use_word(index: &Index, choice: usize) {
    let (word, records) = (index.word(), index.records());
    assert_eq!(records.iter().map(|(_, range)| range.len()).sum::<usize>(), word.len());
    if index.document().verify().is_err() {
        return;
    }
    assert_eq!(word.symbols().filter(Option::is_none).count(), word.shape().holes());
    let (registry, options) = (Registry::builtin(), BuildOptions::new().with_threads(1));
    let entry = &registry.backends()[choice % registry.backends().len()];
    let builder = registry.backend(entry.name()).unwrap();
    let _ = builder
        .build(word, &options.clone().with_budget(Budget::new(1 << 20)))
        .map(|built| built.lccp(0, word.len() / 2));
    let _ = index
        .queries(&QueryOptions::new().with_left(true))
        .unwrap()
        .lccp(word.len(), word.len() / 2);
    let _ = index.matches(
        None,
        &MatchOptions::new(300).with_both_strands(index.rules().alphabet().is_some()),
    );
    index.runs(&RunOptions::new().with_max_period(8)).unwrap();
    if let Ok(searcher) =
        Searcher::new(&[word.slice(0..word.len().min(9)).unwrap()], &SearchOptions::new())
    {
        let text = Text::new(word).with_record_ends(records.ends());
        searcher.over(text, &Engine::new(&*builder, options)).all().unwrap();
    }
}
