//! The algorithms over an LCE index.

use lccp::{
    BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord,
    algorithms::{Approximate, Engine, MatchOptions, RunOptions, SearchOptions, Searcher, Text},
    io::Document,
};
use lccp_check::{Case, protocol::Phase};

use crate::clock::{Clock, timed};

type Output = Result<Vec<usize>, Error>;
pub(crate) type Use = fn(&Case, &Engine, Clock) -> Output;

fn second_word(case: &Case) -> PartialWord {
    case.second().iter().copied().collect()
}

pub(crate) fn mismatches(
    builder: &dyn IndexBuilder,
    case: &Case,
    options: &BuildOptions,
    clock: Clock,
) -> Output {
    let word = case.word();
    let mut answers = vec![usize::MAX; case.queries().len()];
    clock(Phase::Build);
    let mut index = Approximate::new(builder.build(&word, options)?, &word);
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

pub(crate) fn prefix_table(case: &Case, engine: &Engine, clock: Clock) -> Output {
    let word = case.word();
    timed(clock, || engine.prefix_table(&word))
}

pub(crate) fn search(case: &Case, engine: &Engine, clock: Clock) -> Output {
    let text = case.word();
    let patterns = [second_word(case)];
    let kind = SearchOptions::new().with_mismatches(case.parameters()[0]);
    let found =
        timed(clock, || Searcher::new(&patterns, &kind)?.over(Text::new(&text), engine).all())?;
    Ok(found.hits().iter().map(|hit| hit.range().start).collect())
}

pub(crate) fn runs(case: &Case, engine: &Engine, clock: Clock) -> Output {
    let word = Document::from_word(case.word())?;
    let runs = timed(clock, || engine.runs(&word, &RunOptions::new()))?;
    Ok(runs.iter().flat_map(|run| [run.range().start, run.range().end, run.period()]).collect())
}

pub(crate) fn matches(case: &Case, engine: &Engine, clock: Clock) -> Output {
    let target = Document::from_word(case.word())?;
    let query = Document::from_word(second_word(case))?;
    let kind = MatchOptions::new(case.parameters()[0]).with_seed_length(case.parameters()[1]);
    let found = timed(clock, || engine.matches(&target, Some(&query), &kind))?;
    let ranges = found.iter().map(|found| (found.target_range(), found.query_range()));
    Ok(ranges.flat_map(|(target, query)| [target.start, query.start, query.len()]).collect())
}
