//! Plug-ins and programs that were built with a sanitizer. `.ci/plugins` runs these.

use super::{Shell, json, with_plugin};

const CHECK: &str = "lccp check --timeout 3600 --cases 150";

#[test]
#[ignore = "needs the sanitizers of gcc and clang"]
fn a_right_plugin_passes_and_a_report_is_a_finding() {
    let shell = with_plugin("");
    for compiler in ["gcc", "clang"] {
        for (sanitizer, threads, fault, report) in [
            ("address", 1, "over-read", "heap-buffer-overflow"),
            ("undefined", 1, "overflow", "signed integer overflow"),
            ("thread", 2, "shared", "data race"),
        ] {
            shell.run(
                &format!("{compiler} -shared -fPIC -fsanitize={sanitizer} mine.c -o it.so"),
                0,
            );
            let line = format!("{CHECK} --threads {threads} --plugin it.so");
            shell.run(&line, 0);
            let found = json(&shell, &format!("{line}:{fault} --json"), 1);
            let finding = &found["subjects"][0]["finding"];
            let is_named = finding["explanation"].as_str().unwrap().contains(report);
            assert!(finding["kind"] == "sanitizer" && is_named, "{compiler}: {finding}");
        }
    }
    shell.run("clang -shared -fPIC -fsanitize=memory mine.c -o it.so", 0);
    shell.expect(&format!("{CHECK} --plugin it.so"), 2, "use --external");
}

#[test]
#[ignore = "needs the sanitizers of g++ and clang++"]
fn a_cpp_plugin_may_catch_and_lock_and_a_race_through_memcpy_is_a_finding() {
    let shell = Shell::new().and("it.cpp", include_str!("behaviours.cpp"));
    shell.run("lccp header > lccp_plugin.h", 0);
    for compiler in ["g++", "clang++"] {
        for (sanitizer, threads, fault, report) in [
            ("address", 1, "over-read", "heap-buffer-overflow"),
            ("undefined", 1, "overflow", "signed integer overflow"),
            ("thread", 2, "race", "data race"),
        ] {
            shell.run(
                &format!("{compiler} -shared -fPIC -fsanitize={sanitizer} it.cpp -o it.so"),
                0,
            );
            let line = format!("{CHECK} --threads {threads} --plugin it.so");
            shell.run(&line, 0);
            shell.expect(&format!("{line}:does={fault}"), 1, report);
        }
    }
}

#[test]
fn a_runtime_of_another_compiler_is_named_as_the_cause() {
    let source =
        "void __asan_of_a_later_release(void); void f(void) { __asan_of_a_later_release(); }";
    let shell = Shell::new().and("it.c", source);
    shell.expect("cc -shared -fPIC it.c -o it.so && lccp check --plugin it.so", 2, "set CLANG to");
}

#[test]
#[ignore = "needs the sanitizers of gcc"]
fn lccp_itself_leaks_nothing_under_a_preloaded_runtime() {
    let shell = with_plugin("-fsanitize=address");
    let preload = "ASAN_OPTIONS=detect_leaks=1 LD_PRELOAD=$(gcc -print-file-name=libasan.so)";
    shell.run(&format!("{preload} {CHECK} --plugin mine.so"), 0);
}

#[test]
fn a_program_that_goes_on_after_a_report_fails() {
    let shell = Shell::new().and("go.sh", "echo \"$1\" >&2; exec lccp solve");
    let check = |message: &str| format!("lccp check --cases 3 --external \"sh go.sh '{message}'\"");
    shell.expect(
        &check("a.c:3:9: runtime error: shift exponent 64"),
        1,
        "got a sanitizer's report: a.c:3:9",
    );
    shell.run(&check("note: runtime error: none"), 0);
}
