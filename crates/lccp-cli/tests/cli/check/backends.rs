use lccp::{Entry, Registry};

use super::Shell;

#[test]
fn with_no_name_every_backend_oracle_and_variant_is_checked() {
    let text = Shell::new().expect("lccp check --cases 1400", 0, "sentinel letters");
    let registry = Registry::builtin();
    let oracles = registry.oracles().iter().flat_map(Entry::specs);
    let backends = registry.backends().iter().flat_map(Entry::specs);
    for name in backends.chain(oracles.map(|spec| format!("oracle {spec}"))) {
        let passed = |line: &str| line.starts_with("ok ") && line.ends_with(&format!("  {name}"));
        assert!(text.lines().any(passed), "{name} in\n{text}");
    }
}

#[test]
fn the_summary_says_what_was_left_out() {
    let shell = Shell::new();
    let line = "lccp check --backend quadratic --cases 1800 --memory 100K --no-holes";
    let text = shell.expect(line, 2, "as far as the limits allow (h ≤ 0)");
    assert!(text.contains("skipped for size") && text.contains("over the memory budget"), "{text}");
    assert!(text.contains("the check is incomplete") && text.contains("--memory"), "{text}");
    shell.expect("lccp check --backend walk --cases 20", 0, "raise --cases");
}

#[test]
fn a_word_of_the_users_is_checked() {
    let shell = Shell::new();
    shell.run("lccp generate genome --length 3000 --format fasta > genome.fa", 0);
    shell.expect("lccp check genome.fa --cases 2 --oracle suffix-tree", 0, "the whole word");
    let refused = "lccp check genome.fa --cases 1 --backend quadratic --memory 1M";
    shell.expect(refused, 2, "quadratic could not be checked on a word of 3,000");
}

/// Files as the first release saved them. They must replay in every later one: never edit them.
#[test]
fn saved_cases_of_version_1_replay() {
    let shell = Shell::new();
    shell.write("saved", include_str!("saved-v1.txt"));
    assert_eq!(shell.run("lccp solve saved", 0), "2\n0\n3\n0\n0\n");
    let text = shell.run("lccp check --backend sa-rmq --replay saved", 0);
    let row = text.lines().nth(1).unwrap().split_whitespace();
    assert_eq!(Vec::from_iter(row), ["ok", "3", "5", "4", "3", "2", "1", "2", "sa-rmq"]);
    shell.run("(echo lccp-protocol 1; cat saved) | lccp check --replay -", 0);
}

#[test]
fn bad_usage_is_refused_before_the_check() {
    let shell = Shell::new();
    shell.write("cut", "1\n3 1\n1 2\n");
    shell.write("none", "0\n");
    for (arguments, message) in [
        ("--backend quick", "unknown backend"),
        ("--oracle walk", "unknown oracle"),
        ("--external ./missing", "cannot run ./missing"),
        ("--external ''", "names no program"),
        ("--seconds 0", "over 0"),
        ("--seconds nan", "over 0"),
        ("--cases 0", "over 0"),
        ("--seconds 1 --cases 1", "cannot be used with"),
        ("--seconds 9999 --save no/such/folder", "cannot write"),
        ("--replay missing", "missing"),
        ("--replay cut", "cut, line 3: expected symbol 3 of 3"),
        ("--replay none", "holds no case"),
        ("--word 'a?b' --no-holes", "number of holes is 1, over the limit of 0"),
    ] {
        shell.expect(&format!("lccp check {arguments}"), 2, message);
    }
}
