//! Backends from another crate in a benchmark, most of them faulty.
//!
//! Workers are new processes of this program, so it has a `main` of its own.

use std::{env, hint::black_box, thread, time::Duration};

use lccp::{
    BackendEntry, Budget, BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord, Registry,
    Shape, naive::WalkBuilder,
};
use lccp_harness::bench::{self, Bench, Workload};

const EXPECTED: [(&str, &str); 6] = [
    ("right", "ok"),
    ("prints", "ok"),
    ("wrong-singly", "wrong"),
    ("wrong-in-batches", "wrong"),
    ("panics", "crashed"),
    ("greedy", if cfg!(target_os = "linux") { "out-of-memory" } else { "ok" }),
];

struct Builder(&'static str);

struct Index(&'static str, Box<dyn LccpIndex>);

impl IndexBuilder for Builder {
    fn name(&self) -> String {
        self.0.into()
    }

    fn peak_bytes(&self, _: &Shape, _: &BuildOptions) -> Result<u64, Error> {
        Ok(0)
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        match self.0 {
            "prints" => print!("{{}} and no line end"),
            "panics" => panic!("on purpose"),
            "greedy" if cfg!(target_os = "linux") => {
                let _held = black_box(vec![1u8; 400 << 20]);
                thread::sleep(Duration::from_secs(600));
            }
            _ => {}
        }
        Ok(Box::new(Index(self.0, WalkBuilder.build(word, options)?)))
    }
}

impl LccpIndex for Index {
    fn len(&self) -> usize {
        self.1.len()
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        self.1.lccp(i, j) + usize::from(self.0 == "wrong-singly")
    }

    fn lccp_batch(&self, pairs: &[(usize, usize)], answers: &mut [usize]) {
        let answered = pairs.len() - usize::from(self.0 == "wrong-in-batches");
        self.1.lccp_batch(&pairs[..answered], &mut answers[..answered]);
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

fn main() -> Result<(), bench::Error> {
    let mut registry = Registry::builtin();
    for (name, _) in EXPECTED {
        registry.add_backend(BackendEntry::new(name, move |_, _| Ok(Box::new(Builder(name)))));
    }
    bench::serve_if_worker(&registry);
    // What test runners ask of a test program.
    if env::args().any(|argument| argument == "--ignored") {
        return Ok(());
    }
    if env::args().any(|argument| argument == "--list") {
        println!("own_backends: test");
        return Ok(());
    }

    let bench = Bench::new(registry).with_quick(true).with_rounds(1);
    let bench = bench.with_memory(Budget::new(1 << 20)).with_timeout(Duration::from_secs(3600));
    let bench = EXPECTED.iter().fold(bench, |bench, (name, _)| bench.with_backend(*name));
    let results =
        bench.run(Workload::builtin("quick-length/3000")?, |_| Ok::<_, bench::Error>(()))?;
    assert_eq!(results.wrong(), ["wrong-in-batches", "wrong-singly"]);
    let csv = lccp_harness::report::csv(&results);
    for (name, status) in EXPECTED {
        assert!(csv.contains(&format!(",{name},backend,{status},")), "{name}: {csv}");
    }
    assert!(csv.contains("on purpose"));
    Ok(())
}
