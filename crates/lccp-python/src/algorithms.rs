//! Search, matches, runs and overlaps. Each gives its rows end to end, in one array of integers.

use lccp::{
    Error, Index,
    algorithms::{
        Cigars, Engine, Hit, Letters, Match, MatchOptions, Motifs, Run, RunDetails, RunOptions,
        SearchOptions, Searcher, Strand,
    },
    memory,
};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::{index::Core, waiting::wait};

type Numbers<'py> = PyResult<Bound<'py, PyArray1<i64>>>;

/// The numbers of the rows, and their texts with a line end after each.
type Table<'py> = PyResult<(Bound<'py, PyArray1<i64>>, String)>;

/// Some rows.
#[derive(Default)]
struct Rows {
    numbers: Vec<i64>,
    texts: String,
}

impl From<Vec<i64>> for Rows {
    fn from(numbers: Vec<i64>) -> Self {
        Self { numbers, ..Self::default() }
    }
}

/// Takes some rows.
type Take<'a> = &'a mut dyn FnMut(Rows) -> Result<(), Error>;

fn gathered<'py>(
    py: Python<'py>,
    core: &Core,
    work: impl FnOnce(&Index, &Engine, Take) -> Result<(), Error> + Send + 'static,
) -> Table<'py> {
    core.verify_word(py)?;
    let index = core.index.clone();
    let all = wait(py, move |caller| {
        let mut all = Rows::default();
        work(&index, &index.engine().with_interrupt(caller.flag()), &mut |some| {
            let bytes = (all.texts.len() + some.texts.len()) as u64;
            all.texts.try_reserve(some.texts.len()).or(Err(Error::OutOfMemory { bytes }))?;
            all.texts += &some.texts;
            memory::reserve(&mut all.numbers, some.numbers.len())
                .map(|()| all.numbers.extend(some.numbers))
        })?;
        Ok(all)
    })?;
    Ok((all.numbers.into_pyarray(py), all.texts))
}

fn rows<T, const N: usize>(items: &[T], row: impl Fn(&T) -> [usize; N]) -> Result<Vec<i64>, Error> {
    let mut numbers = memory::with_capacity(N * items.len())?;
    numbers.extend(items.iter().flat_map(row).map(|number| number as i64));
    Ok(numbers)
}

/// A strand is the sign that stands for it in BED and PAF.
fn sign(strand: Strand) -> usize {
    (if strand == Strand::Forward { b'+' } else { b'-' }).into()
}

/// The warnings about letters that end an answer, for a call that has `iupac` or has not.
#[pyfunction]
pub(crate) fn letter_warnings(core: &Core, has_iupac: bool) -> Vec<String> {
    let document = core.index.document();
    if has_iupac { document.warnings_with(document, false) } else { document.letter_warnings() }
}

/// The hits, and the warnings about the patterns.
#[pyfunction]
pub(crate) fn search<'py>(
    py: Python<'py>,
    core: &Core,
    patterns: Vec<Vec<u8>>,
    counts: (usize, Option<usize>, Option<usize>),
    flags: (bool, bool, bool),
) -> PyResult<(Bound<'py, PyArray1<i64>>, Vec<String>)> {
    let ((mismatches, max_holes, min_letters), (both_strands, in_holes, literal)) = (counts, flags);
    let (numbers, warnings) = gathered(py, core, move |index, engine, take| {
        let options = SearchOptions::new()
            .with_letters(Letters::of(index.rules().alphabet(), literal))
            .with_mismatches(mismatches)
            .with_both_strands(both_strands)
            .with_skip_in_holes(!in_holes);
        let options = max_holes.into_iter().fold(options, SearchOptions::with_max_holes);
        let options = min_letters.into_iter().fold(options, SearchOptions::with_min_letters);
        let patterns = patterns.iter().map(|pattern| index.rules().parse(pattern));
        let patterns = patterns.collect::<Result<Vec<_>, _>>()?;
        let searcher = Searcher::new(&patterns, &options)?;
        let texts = index.document().pattern_warnings(&patterns).join("\n");
        take(Rows { texts, ..Rows::default() })?;
        let gather = |numbers: &mut Vec<i64>, _: &str, hits: &[Hit]| {
            let more = rows(hits, |hit| {
                let range = hit.range();
                [
                    hit.record(),
                    range.start,
                    range.end,
                    hit.pattern(),
                    hit.mismatches(),
                    sign(hit.strand()),
                    hit.holes(),
                ]
            })?;
            memory::reserve(numbers, more.len()).map(|()| numbers.extend(more))
        };
        searcher
            .stream_document(index.document(), engine, gather, |numbers| take(numbers.into()))
            .map(drop)
    })?;
    Ok((numbers, warnings.lines().map(String::from).collect()))
}

#[pyfunction]
pub(crate) fn matches<'py>(
    py: Python<'py>,
    core: &Core,
    query: Option<&Core>,
    min_length: usize,
    seed_length: Option<usize>,
    stop_at_holes: Option<usize>,
    flags: (bool, bool, bool, bool),
) -> Table<'py> {
    let (query, (both_strands, unique, iupac, cigar)) =
        (query.map(|query| query.index.clone()), flags);
    let options = MatchOptions::new(min_length).with_both_strands(both_strands).with_unique(unique);
    let options = stop_at_holes.into_iter().fold(options, MatchOptions::with_stop_at_holes);
    let options = seed_length.into_iter().fold(options, MatchOptions::with_seed_length);
    gathered(py, core, move |index, engine, take| {
        let target = index.document();
        let query = query.as_ref().map(Index::document);
        let codes =
            || Letters::with_codes([target].into_iter().chain(query).map(|word| word.rules()));
        let options = options.with_letters(iupac.then(codes).transpose()?.unwrap_or_default());
        let cigars = cigar.then(|| Cigars::new(target, query, &options)).transpose()?;
        let gather = |found: Vec<Match>| {
            let mut some = Rows::from(rows(&found, |found| {
                let (own, other) = (found.query_range(), found.target_range());
                [
                    found.query_record(),
                    own.start,
                    own.end,
                    sign(found.strand()),
                    found.target_record(),
                    other.start,
                    other.end,
                    found.letters(),
                ]
            })?);
            if let Some(cigars) = &cigars {
                for found in &found {
                    cigars.append(found, &mut some.texts);
                    some.texts.push('\n');
                }
            }
            Ok(some)
        };
        engine.stream_matches(target, query, &options, gather, take)
    })
}

#[pyfunction]
pub(crate) fn runs<'py>(
    py: Python<'py>,
    core: &Core,
    periods: (usize, usize),
    lengths: (usize, usize),
    min_copies: Vec<usize>,
    stop_at_holes: Option<usize>,
    has_details: bool,
) -> Table<'py> {
    let options = (RunOptions::new().with_min_period(periods.0).with_max_period(periods.1))
        .with_min_length(lengths.0)
        .with_max_length(lengths.1)
        .with_min_copies(&min_copies);
    let options = stop_at_holes.into_iter().fold(options, RunOptions::with_stop_at_holes);
    gathered(py, core, move |index, engine, take| {
        let motifs = Motifs::new(index.document())?;
        let gather = |runs: Vec<Run>| {
            let mut some = Rows::from(memory::with_capacity(6 * runs.len())?);
            let mut details = RunDetails::default();
            for run in &runs {
                some.numbers.extend(
                    [run.record(), run.range().start, run.range().end, run.period()]
                        .map(|n| n as i64),
                );
                if has_details {
                    motifs.describe(run, &mut details)?;
                    some.numbers.extend([details.holes(), details.copies()].map(|n| n as i64));
                    some.texts.extend([details.motif(), "\n", details.canonical_motif(), "\n"]);
                }
            }
            Ok(some)
        };
        engine.stream_runs(index.document(), &options, gather, take)
    })
}

/// The prefix table, the weak or the strong periods, or the borders of some positions.
#[pyfunction]
pub(crate) fn overlaps<'py>(
    py: Python<'py>,
    core: &Core,
    what: String,
    start: usize,
    end: usize,
) -> Numbers<'py> {
    gathered(py, core, move |index, engine, take| {
        let word = index.word().slice(start..end)?;
        let lengths = match &*what {
            "prefix table" => engine.prefix_table(&word),
            "weak periods" => engine.weak_periods(&word),
            "strong periods" => engine.strong_periods(&word),
            _ => engine.borders(&word),
        };
        take(lengths?.into_iter().map(|length| length as i64).collect::<Vec<_>>().into())
    })
    .map(|(numbers, _)| numbers)
}
