//! How search, the prefix table and the periods grow with the length, on one thread.

use lccp::{
    BuildOptions, PartialWord, Registry, Symbol,
    algorithms::{Engine, Method, SearchOptions, Searcher, Text},
};
use lccp_benches::Run;
use lccp_check::{Family, Recipe};

const LENGTHS: [usize; 3] = [50_000, 500_000, 5_000_000];

fn main() {
    let mut run =
        Run::from_args().with_columns(&["case", "n = 500,000", "from 50,000", "to 5 million"]);
    let builder = Registry::builtin().backend(lccp::DEFAULT_BACKEND).unwrap();
    // As on the command line.
    let engine = Engine::new(&*builder, BuildOptions::new().with_threads(1).with_lazy(true));
    alternating(&mut run, &engine);
    overlaps(&mut run, &engine);
    run.finish();
}

/// Times `work` on an input of each length, and notes what each tenfold step costs.
fn growth<I, T>(run: &mut Run, group: &str, input: impl Fn(usize) -> I, work: impl Fn(&I) -> T) {
    let [short, middle, long] = LENGTHS.map(|len| {
        let input = input(len);
        run.time(group, &len.to_string(), 1, || work(&input))
    });
    run.row(&[group, &middle.to_string(), &middle.over(short), &long.over(middle)]);
}

/// Text and pattern of `a?a?…`. Every start matches, and crosses a block at every other symbol.
/// With `changed`, a `b` near the end of each makes half of the starts fail late.
fn alternating_pair(len: usize, changed: bool) -> (PartialWord, PartialWord) {
    let word = |len: usize, change: Option<usize>| {
        let symbol = |at: usize| -> Symbol {
            if Some(at) == change { Some(1) } else { at.is_multiple_of(2).then_some(0) }
        };
        (0..len).map(symbol).collect()
    };
    (word(len, changed.then_some(len - 10)), word(len / 2, changed.then_some(len / 2 - 10)))
}

fn alternating(run: &mut Run, engine: &Engine) {
    let search = |engine: &Engine, (text, pattern): &(PartialWord, PartialWord), mismatches| {
        let options = SearchOptions::new().with_mismatches(mismatches);
        let searcher = Searcher::new(std::slice::from_ref(pattern), &options).unwrap();
        searcher.over(Text::new(text), engine).all().unwrap()
    };
    growth(
        run,
        "search/alternating",
        |len| alternating_pair(len, false),
        |pair| search(engine, pair, 0),
    );
    let changed = |len| alternating_pair(len, true);
    growth(run, "search/alternating-changed", changed, |pair| search(engine, pair, 0));
    growth(run, "search/alternating-2-mismatches", changed, |pair| search(engine, pair, 2));

    let pair = alternating_pair(LENGTHS[1], false);
    for method in [Method::Jump, Method::Convolution] {
        let forced = engine.clone().with_method(method);
        let timing =
            run.time("search/method", &method.to_string(), 1, || search(&forced, &pair, 0));
        run.row(&[&format!("search/alternating, by {method} alone"), &timing.to_string(), "", ""]);
    }
}

fn overlaps(run: &mut Run, engine: &Engine) {
    for (name, family, period, changes) in [
        ("unary", Family::Unary, 1, 0),
        ("period-3", Family::Periodic, 3, 0),
        ("period-1000", Family::Periodic, 1000, 0),
        ("period-3-changed", Family::Periodic, 3, 5),
        ("fibonacci", Family::Fibonacci, 1, 0),
    ] {
        let recipe = |len| Recipe::new(family, len).with_period(period).with_changes(changes);
        let word = |len| recipe(len).with_blocks(100).word().unwrap();
        growth(run, &format!("prefix-table/{name}"), word, |word| {
            engine.prefix_table(word).unwrap()
        });
        growth(run, &format!("periods/{name}"), word, |word| engine.weak_periods(word).unwrap());
        if family == Family::Unary {
            growth(run, "strong-periods/unary", word, |word| engine.strong_periods(word).unwrap());
        }
    }
}
