//! The algorithms over an LCE index.

use lccp::{
    BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord,
    algorithms::{
        Approximate, Engine, MatchOptions, Method, RunOptions, SearchOptions, Searcher, Text,
    },
    io::Document,
};
use lccp_check::{Case, protocol::Phase};

use crate::{Clock, timed};

type Way<'a> = (&'a dyn IndexBuilder, Method);
type Output = Result<Vec<usize>, Error>;
pub(crate) type Use = fn(&Case, Way, &BuildOptions, Clock) -> Output;

/// As in the commands, an index is built only once it pays off.
fn engine<'a>((builder, method): Way<'a>, options: &BuildOptions) -> Engine<'a> {
    Engine::new(builder, options.clone().with_lazy(true)).with_method(method)
}

fn second_word(case: &Case) -> PartialWord {
    case.second().iter().copied().collect()
}

fn document(word: PartialWord) -> Result<Document, Error> {
    Document::from_word(word).map_err(|error| Error::Invalid(error.to_string()))
}

pub(crate) fn mismatches(case: &Case, way: Way, options: &BuildOptions, clock: Clock) -> Output {
    let (word, mut answers) = (case.word(), vec![usize::MAX; case.queries().len()]);
    clock(Phase::Build);
    let mut index = Approximate::new(way.0.build(&word, options)?, &word);
    clock(Phase::Queries);
    let mut start = 0;
    for same in case.query_parameters().chunk_by(|a, b| a == b) {
        index = index.with_mismatches(same[0]);
        let batch = start..start + same.len();
        index.lccp_batch(&case.queries()[batch.clone()], &mut answers[batch]);
        start += same.len();
    }
    clock(Phase::Done);
    Ok(answers)
}

pub(crate) fn prefix_table(case: &Case, way: Way, options: &BuildOptions, clock: Clock) -> Output {
    let word = case.word();
    timed(clock, || engine(way, options).prefix_table(&word))
}

pub(crate) fn search(case: &Case, way: Way, options: &BuildOptions, clock: Clock) -> Output {
    let (text, patterns, engine) = (case.word(), [second_word(case)], engine(way, options));
    let kind = SearchOptions::new().with_mismatches(case.parameters()[0]);
    let found =
        timed(clock, || Searcher::new(&patterns, &kind)?.over(Text::new(&text), &engine).all())?;
    Ok(found.hits().iter().map(|hit| hit.range().start).collect())
}

pub(crate) fn runs(case: &Case, way: Way, options: &BuildOptions, clock: Clock) -> Output {
    let word = document(case.word())?;
    let runs = timed(clock, || engine(way, options).runs(&word, &RunOptions::new()))?;
    Ok(runs.iter().flat_map(|run| [run.range().start, run.range().end, run.period()]).collect())
}

pub(crate) fn matches(case: &Case, way: Way, options: &BuildOptions, clock: Clock) -> Output {
    let (target, query) = (document(case.word())?, document(second_word(case))?);
    let kind = MatchOptions::new(case.parameters()[0]).with_seed_length(case.parameters()[1]);
    let found = timed(clock, || engine(way, options).matches(&target, Some(&query), &kind))?;
    let ranges = found.iter().map(|found| (found.target_range(), found.query_range()));
    Ok(ranges.flat_map(|(target, query)| [target.start, query.start, query.len()]).collect())
}
