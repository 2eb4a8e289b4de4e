//! `lccp fuzz`. `.ci/plugins` runs the tests that need clang.

use super::{Shell, with_plugin};

/// Only the number of inputs ends such a run.
const FUZZ: &str = "lccp fuzz --seed 1 --seconds 3600";
const REPLAY: &str = "lccp check --plugin lccp-fuzz/plugin.so";

#[test]
fn a_missing_compiler_or_source_is_named() {
    let shell = Shell::new().and("mine.c", "");
    shell.expect("CLANG=no-such-clang lccp fuzz mine.c", 2, "cannot run no-such-clang");
    shell.expect("lccp fuzz other.c", 2, "cannot read other.c");
    shell.expect("lccp fuzz mine.c --save mine.c", 2, "is also an input");
}

#[test]
fn an_option_that_libfuzzer_would_ignore_or_that_hides_faults_is_refused() {
    let shell = Shell::new().and("mine.c", "");
    for option in
        ["-fork=2", "-jobs=2", "-error_exitcode=0", "-run=5", "--runs=5", "-runs", "runs=5"]
    {
        shell.expect(&format!("lccp fuzz mine.c --libfuzzer={option}"), 2, "cannot be given");
    }
    shell.expect("lccp fuzz mine.c --libfuzzer=-runs=1e6", 2, "needs a whole number");
}

#[test]
#[ignore = "needs clang"]
fn a_seed_repeats_a_run_even_in_the_same_folder() {
    let shell = with_plugin("");
    let run = || {
        shell.run(&format!("{FUZZ} mine.c --max-length 300 --libfuzzer=-runs=4000"), 0);
        // Each line has the number of an input that was kept, and the coverage after it.
        let log = shell.text("lccp-fuzz/log.txt");
        let steps = log.lines().filter(|line| line.contains("\tNEW") || line.contains("\tREDUCE"));
        Vec::from_iter(steps.map(|line| line.split(" exec/s").next().unwrap().to_owned()))
    };
    let first = run();
    assert!(first.len() > 3 && first == run(), "{first:?}");
}

#[test]
#[ignore = "needs clang and llvm"]
fn a_hang_comes_with_its_stack_and_the_replay_names_the_compiler() {
    let line = format!("CLANG=clang {FUZZ} mine.c --options spin --libfuzzer=-timeout=1");
    let text = with_plugin("").expect(&line, 1, "Its stack when the fuzzer stopped it");
    assert!(text.contains(" in query ") && text.contains("CLANG=clang lccp check"), "{text}");
}

#[test]
#[ignore = "needs clang"]
fn a_right_plugin_passes_and_a_mistake_gets_the_message() {
    let shell = with_plugin("").and("bad.cpp", "int x = y;");
    shell.run("rm lccp_plugin.h", 0);
    shell.expect(
        &format!("{FUZZ} mine.c --libfuzzer=-runs=500 -- -DPICKY -std=c++20"),
        0,
        "in 500 inputs",
    );
    shell.expect("lccp fuzz bad.cpp", 2, "use of undeclared identifier 'y'");
    shell.run(&format!("{REPLAY} --cases 1"), 0);
    shell.expect("lccp fuzz mine.c --options bad", 2, "that is no option");
    shell.expect("lccp fuzz mine.c --problem rmq", 2, "use --problem lccp");
    shell.run(&format!("{FUZZ} mine.c --options even --libfuzzer=-runs=300"), 0);
    shell.expect(
        &format!("{FUZZ} mine.c --options lazy --libfuzzer=-runs=300"),
        2,
        "skip every case",
    );
    assert_eq!(shell.read("lccp-fuzz/case.txt"), None);
}

#[test]
#[ignore = "needs clang"]
fn a_finding_is_shrunk_and_replays_even_if_it_needs_earlier_builds() {
    let shell = with_plugin("");
    for (fault, text, start) in [
        ("wrong", "gave a wrong answer", "1\n5 1\n"),
        ("over-read", "heap-buffer-overflow", "1\n4 1\n"),
        // How far hundreds of cases are shrunk depends on the speed of the machine.
        ("stale", "gave a wrong answer", "5"),
    ] {
        shell.expect(&format!("{FUZZ} mine.c --options {fault}"), 1, text);
        assert!(shell.text("lccp-fuzz/case.txt").starts_with(start), "{fault}");
        shell.expect(&format!("{REPLAY}:{fault} --replay lccp-fuzz/case.txt"), 1, text);
    }
}

#[test]
#[ignore = "needs clang"]
fn a_slow_build_of_a_large_word_is_no_finding() {
    let line = format!(
        "{FUZZ} mine.c --options slow --libfuzzer=-runs=300 --libfuzzer=-timeout=1 --max-length 1500"
    );
    with_plugin("").expect(&line, 0, "which is not a fault");
}

#[test]
#[ignore = "needs clang"]
fn other_problems_are_fuzzed_too() {
    let shell = Shell::new().and("it.c", include_str!("../problems/solvers.c"));
    for (problem, flags) in [("rmq", "-DRMQ"), ("search", "")] {
        let line = format!("{FUZZ} it.c");
        shell.run(&format!("{line} --libfuzzer=-runs=300 -- {flags}"), 0);
        shell.expect(
            &format!("{line} --options wrong=1 -- {flags}"),
            1,
            &format!("--problem {problem}"),
        );
    }
}
