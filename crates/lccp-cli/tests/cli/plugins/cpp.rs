//! The C++ helper and the examples. `.ci/plugins` runs these.

use super::Shell;

const CHECK: &str = "lccp check --timeout 3600 --cases 1500 --plugin";

fn compiled(compiler: &str, source: &str) -> Shell {
    let (shell, folder) = (Shell::new(), env!("CARGO_MANIFEST_DIR"));
    let flags = "-O1 -Wall -Wextra -pedantic -Werror -fvisibility=hidden -shared -fPIC -I.";
    shell.run(
        &format!("lccp header > lccp_plugin.h; {compiler} {flags} '{folder}/{source}' -o it.so"),
        0,
    );
    shell
}

#[test]
#[ignore = "needs g++, clang and the docs folder"]
fn the_examples_are_right() {
    compiled("cc -std=c99", "../../docs/examples/plugin.c").run(&format!("{CHECK} it.so"), 0);
    for compiler in ["g++ -std=c++11 -fno-exceptions", "clang++ -std=c++20"] {
        let shell = compiled(compiler, "../../docs/examples/plugin.cpp");
        shell.expect(&format!("{CHECK} it.so:shortest=2"), 0, "skip:shortest=2");
    }
    let plain = compiled("g++", "../../fuzz/plugin/faulty.cpp");
    plain.run(&format!("{CHECK} it.so"), 0);
    plain.expect(&format!("{CHECK} it.so:t=8"), 2, "it takes no options");
}

#[test]
#[ignore = "needs g++"]
fn every_optional_member_is_called_and_every_option_is_checked() {
    let shell = compiled("g++ -std=c++11", "tests/cli/plugins/every_member.cpp");
    shell.run(&format!("{CHECK} it.so"), 0);
    for member in ["query_batch", "query_bounded", "query_bounded_batch"] {
        shell.expect(&format!("{CHECK} it.so:wrong={member}"), 1, &format!("but {member}("));
    }
    for (options, status, message) in [
        ("throws=1", 1, "on purpose"),
        ("wrong=memory", 1, "ran out of memory"),
        ("throws=2", 2, "throws must be at most 1"),
        ("throws=1x", 2, "throws=1x is no whole number"),
        ("throws=0,throws=0", 2, "throws is given twice"),
        ("throws", 2, "'throws' is not key=value"),
        ("t=8", 2, "there is no option t"),
    ] {
        shell.expect(&format!("{CHECK} it.so:{options}"), status, message);
    }
}

#[test]
#[ignore = "needs g++"]
fn a_class_and_a_solver_may_skip_cases() {
    let source = "tests/cli/plugins/behaviours.cpp";
    let shell = compiled("g++ -std=c++11", source);
    let check = "lccp check --timeout 3600 --cases 40 --plugin it.so";
    shell.expect(check, 0, "36 cases declined");
    shell.expect(&format!("{check}:does=skip"), 1, "cannot decline a single query");
    compiled("g++ -std=c++11 -DSORTER", source).expect(check, 0, "cases declined");
}
