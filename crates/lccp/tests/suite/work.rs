//! The steps that the algorithms spend on an index. They are counted, so no test here is timed.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use lccp::{
    BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord, Plan, Registry, Shape, Symbol,
    algorithms::{Engine, SearchOptions, Searcher, Text},
};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

/// A builder or an index that adds up its queries and their steps.
#[derive(Debug)]
struct Counting<T>(T, Arc<[AtomicU64; 2]>);

impl IndexBuilder for Counting<Box<dyn IndexBuilder>> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        self.0.peak_bytes(shape, options)
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        Ok(Box::new(Counting(self.0.build(word, options)?, self.1.clone())))
    }
}

impl LccpIndex for Counting<Box<dyn LccpIndex>> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        let mut answer = [0];
        self.lccp_counted_batch(&[(i, j, usize::MAX)], &mut answer);
        answer[0]
    }

    fn lccp_counted_batch(&self, queries: &[(usize, usize, usize)], answers: &mut [usize]) -> u64 {
        let steps = self.0.lccp_counted_batch(queries, answers);
        self.1[0].fetch_add(queries.len() as u64, Relaxed);
        self.1[1].fetch_add(steps, Relaxed);
        steps
    }

    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }

    fn plan(&self) -> Option<Plan> {
        self.0.plan()
    }
}

/// The result of `run`, and the queries and the steps that it took of `backend`.
fn counted<T>(backend: &str, run: impl FnOnce(&Engine) -> T) -> (T, [usize; 2]) {
    let builder = Counting(Registry::builtin().backend(backend).unwrap(), Arc::default());
    let result = run(&Engine::new(&builder, BuildOptions::new().with_lazy(true)));
    (result, builder.1.each_ref().map(|count| count.load(Relaxed) as usize))
}

#[test]
fn dense_holes_do_not_leave_the_work_to_a_slow_index() {
    let n = 400_001;
    let mut symbols: Vec<Symbol> = (0..n).map(|at| (at % 2 == 0).then_some(0)).collect();
    (symbols[n / 2], symbols[1]) = (Some(1), Some(0));
    let word = symbols.into_iter().collect();
    let (table, [_, steps]) = counted("walk", |engine| engine.prefix_table(&word).unwrap());
    let expected = (0..n).map(|start| match start % 2 {
        0 if (1..=n / 2).contains(&start) => n / 2 - start,
        1 if start == n / 2 - 1 => 1,
        _ => n - start,
    });
    assert!(table.iter().copied().eq(expected));
    // By `walk` alone, the steps are the sum of the table.
    assert!(steps > 0 && steps < table.iter().sum::<usize>() / 100, "{steps} steps");
}

#[test]
fn genotypes_with_missing_calls_take_one_short_query_each() {
    let (n, mut rng) = (500_000, Xoshiro256PlusPlus::seed_from_u64(1));
    let call =
        |_| (!rng.random_bool(0.1)).then(|| [0, 0, 0, 0, 0, 0, 1, 1, 2][rng.random_range(0..9)]);
    let word = (0..n).map(call).collect();
    for backend in ["auto", "scan", "walk"] {
        let (_, [queries, steps]) = counted(backend, |engine| engine.prefix_table(&word).unwrap());
        assert!(queries == n && steps < 10 * n, "{backend}: {queries} queries, {steps} steps");
    }
}

#[test]
fn the_same_word_takes_the_same_path_whatever_else_was_asked() {
    let noisy = |period: u32| {
        (0..150_000).map(move |at| (at % 97 != 0).then_some(at % period + at / 100_000))
    };
    let run = |period| {
        let word = noisy(period).collect();
        counted("auto", |engine| engine.prefix_table(&word).unwrap()).1
    };
    let first = run(3);
    assert_ne!(run(50_000), first);
    assert_eq!(run(3), first);
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| run(3)).join().unwrap()), first);
}

#[test]
fn a_long_periodic_pattern_is_not_left_to_a_slow_index() {
    let (n, m) = (200_000, 50_000);
    let text: PartialWord = (0..n).map(|at| (at % 3 != 0).then_some(0)).collect();
    let searcher =
        Searcher::new(&[(0..m).map(|_| Some(0)).collect()], &SearchOptions::new()).unwrap();
    let (hits, [_, steps]) = counted("walk", |engine| {
        searcher.over(Text::new(&text), engine).all().unwrap().hits().len()
    });
    assert_eq!(hits, n - m + 1);
    assert!(steps < hits * m / 100, "{steps} steps");
}
