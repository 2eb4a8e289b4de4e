//! The algorithms of an `Index`, and the backend and the options that they use.

use std::sync::{
    Arc, Mutex,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use lccp::{
    BackendEntry, BuildOptions, Error, Index, IndexBuilder, Kernel, LccpIndex, PartialWord,
    QueryOptions, Registry, Shape,
    algorithms::{Letters, MatchOptions, Method, RunOptions, SearchOptions, Strand},
    io::{Alphabet, Document},
    naive::Walk,
};

const WORD: &str = "xGATTACAyGA??ACAzCATCATCAT";

/// Builds `walk`, and notes the kernel of each build and the number of queries to the first index.
#[derive(Clone, Default)]
struct Spy {
    kernels: Arc<Mutex<Vec<Kernel>>>,
    first_queries: Arc<AtomicUsize>,
}

struct Counted(Walk, Arc<AtomicUsize>);

impl Spy {
    /// An index of `text` by this backend, under the name `spec`.
    fn index(&self, text: &str, spec: &str, options: &BuildOptions) -> Index {
        let spy = self.clone();
        let mut registry = Registry::builtin();
        registry.add_backend(BackendEntry::new("spy", move |_, _| Ok(Box::new(spy.clone()))));
        let document = Document::from_text(text, None).unwrap();
        Index::new(document, registry.backend(spec).unwrap(), options).unwrap()
    }

    fn builds(&self) -> usize {
        self.kernels.lock().unwrap().len()
    }
}

impl IndexBuilder for Spy {
    fn name(&self) -> String {
        "spy".into()
    }

    fn peak_bytes(&self, _: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(0)
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        let count = if self.builds() == 0 { self.first_queries.clone() } else { Arc::default() };
        self.kernels.lock().unwrap().push(options.kernel());
        Ok(Box::new(Counted(Walk::new(word), count)))
    }
}

impl LccpIndex for Counted {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        self.1.fetch_add(1, Relaxed);
        self.0.lccp(i, j)
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

#[test]
fn the_algorithms_ask_the_index_that_is_built_and_build_others_by_its_backend() {
    let text = format!("{WORD}{}", "CAT".repeat(3000));
    let spy = Spy::default();
    let index = spy.index(&text, "spy", &BuildOptions::new());
    let by_auto = Index::from_text(&text).unwrap();
    let options = MatchOptions::new(7).with_seed_length(3);

    assert_eq!(index.matches(None, &options), by_auto.matches(None, &options));
    assert!(spy.first_queries.swap(0, Relaxed) > 0);
    assert_eq!(spy.builds(), 1);

    assert_eq!(index.runs(&RunOptions::new()), by_auto.runs(&RunOptions::new()));
    assert!(spy.first_queries.load(Relaxed) > 0);
    assert_eq!(spy.builds(), 2, "only the reversed word is new");

    let query = Index::from_text(WORD).unwrap();
    assert_eq!(index.matches(Some(&query), &options), by_auto.matches(Some(&query), &options));
    index.queries(&QueryOptions::new().with_left(true)).unwrap();
    index.queries_with(&query, &QueryOptions::new()).unwrap();
    assert_eq!(spy.builds(), 5);
}

#[test]
fn a_kernel_holds_for_one_index_and_its_algorithms() {
    let portable: Kernel = "portable".parse().unwrap();
    for (spec, options, expected) in [
        ("spy:kernel=portable", BuildOptions::new(), portable),
        ("spy", BuildOptions::new().with_kernel(portable), portable),
        ("spy", BuildOptions::new(), Kernel::available().next().unwrap()),
    ] {
        let spy = Spy::default();
        let index = spy.index(WORD, spec, &options);
        index.runs(&RunOptions::new()).unwrap();
        assert_eq!(*spy.kernels.lock().unwrap(), [expected; 2], "{spec}");
        let engine = format!("{:?}", index.engine().with_method(Method::Convolution));
        assert!(engine.contains(&format!("{expected:?}")), "{spec}: {engine}");
    }
}

#[test]
fn search_has_the_defaults_of_the_command() {
    let index =
        Index::from_sequences([("a", "ttGGCATGCGG"), ("b", "GNNNNNNNNG")], Alphabet::Dna).unwrap();
    let starts = |pattern: &str, options: SearchOptions| {
        let found = index.search(&[pattern], &options).unwrap();
        let starts = found.hits().iter().map(|hit| (hit.record(), hit.range().start));
        (Vec::from_iter(starts), found.left_out())
    };
    assert_eq!(starts("ggcrtg", SearchOptions::new()), (vec![(0, 2)], 5));
    let literal = SearchOptions::new().with_letters(Letters::Plain);
    assert_eq!(starts("ggcrtg", literal), (vec![], 5));
    let beside_holes = SearchOptions::new().with_min_letters(1);
    assert_eq!(starts("ggcrtg", beside_holes), (vec![(0, 2), (1, 0), (1, 4)], 3));

    let found = index
        .search(&["AAAAAAAA", "GCCAA"], &SearchOptions::new().with_both_strands(true))
        .unwrap();
    let [hit] = found.hits() else { panic!("{found:?}") };
    assert_eq!((hit.pattern(), hit.range(), hit.strand()), (1, 0..5, Strand::Reverse));
    assert!(index.search(&["AC1"], &SearchOptions::new()).is_err());
    assert!(index.search(&[""], &SearchOptions::new()).is_err());
}

#[test]
fn a_search_on_several_threads_lists_its_hits_in_order() {
    let text = "ab?cd".repeat(100_000);
    let document = Document::from_text(&text, None).unwrap();
    let index = Index::with_options(document, &BuildOptions::new().with_threads(3)).unwrap();
    let found = index.search(&["bxc"], &SearchOptions::new()).unwrap();
    assert!(found.hits().iter().map(|hit| hit.range().start).eq((1..500_000).step_by(5)));
}
