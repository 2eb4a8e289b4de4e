//! Real external programs. No verdict here depends on how fast they run.

use std::{
    fs,
    os::unix::process::ExitStatusExt,
    thread,
    time::{Duration, Instant},
};

use super::Shell;

const PATIENT: &str = "--timeout 1000";

/// A shell with the program `./mine`, which is right except that it runs `fault` on any input with
/// two holes side by side.
fn with_fault(fault: &str) -> Shell {
    let shell = Shell::new();
    let script = format!(
        "#!/bin/sh
        input=$(cat)
        solve() {{ echo \"$input\" | lccp solve --backend walk --threads 1; }}
        case $input in *'-1 -1'*) echo last words >&2; {fault};; *) solve;; esac"
    );
    shell.write("script", &script);
    // Copied by another process, since no program can be run while a fork holds it open to write.
    shell.run("install script mine", 0);
    shell
}

fn replay_command(text: &str) -> &str {
    text.split("Replay it:\n").nth(1).unwrap().lines().next().unwrap()
}

#[test]
fn each_failure_is_named_shrunk_saved_and_replayed() {
    for (fault, message) in [
        ("solve | tr 0-9 1-90", "./mine gave a wrong answer to lccp("),
        ("kill -SEGV $$", "./mine crashed with signal 11 (segmentation fault)"),
        ("solve; exit 3", "./mine crashed with exit status 3"),
        ("solve | tail -n +2", "./mine printed too few answers: 0 in place of 1"),
        ("solve; echo 0", "./mine printed too many answers: 2 in place of 1"),
        ("yes '# more'", "./mine printed without end"),
        ("echo oops", "./mine printed \"oops\", which is not a number"),
    ] {
        let shell = with_fault(fault);
        let line = format!("lccp check --external ./mine --cases 100 {PATIENT} --save case");
        let text = shell.expect(&line, 1, message);
        assert!(text.contains("word     ? ?   (") && text.contains("| last words"), "{text}");
        assert!(shell.read("case").unwrap().starts_with("1\n2 1\n-1 -1\n"));
        shell.expect(replay_command(&text), 1, message);
    }
}

#[test]
fn a_hang_is_reported_and_leaves_no_process() {
    let shell = Shell::new();
    shell.write("hang", "setsid sleep 600 & echo $! >> ids; wait");
    shell.expect(
        "lccp check --external 'sh hang' --cases 100 --timeout 0.3",
        1,
        "timed out after 300.0ms",
    );
    shell.read("ids").unwrap_or_default().lines().for_each(await_the_end);
}

#[test]
fn the_replay_command_works_without_a_saved_file() {
    let shell = with_fault("exit 3");
    let text =
        shell.run(&format!("lccp check --external './mine \"a b\"' --cases 100 {PATIENT}"), 1);
    assert!(replay_command(&text).trim().starts_with("echo 1 2 1 -1 -1 "), "{text}");
    shell.expect(replay_command(&text), 1, "./mine 'a b' crashed");

    // Right only for short input, so that the case is too long for a command line.
    shell.write("short", "input=$(cat); [ ${#input} -lt 250 ] && echo $input | lccp solve");
    shell.run("lccp generate unary --length 128 --blocks 0 --queries all --count 1 > long", 0);
    let text =
        shell.run(&format!("lccp check --external 'sh short' --replay - {PATIENT} < long"), 1);
    assert!(replay_command(&text).contains("lccp-case-"), "{text}");
    shell.expect(replay_command(&text), 1, "crashed with exit status 1");
}

#[test]
fn a_pass_leaves_the_saved_file_alone_and_a_closed_pipe_the_status() {
    let shell = with_fault("exit 3");
    shell.write("case", "earlier");
    let check = format!("lccp check --external ./mine --cases 100 {PATIENT} --save case");
    shell.run(&format!("{check} --max-holes 1"), 0);
    assert_eq!(shell.read("case").unwrap(), "earlier");
    assert_eq!(shell.run(&format!("({check}; echo $? >&2) | true"), 0), "1\n");
}

#[test]
fn the_program_and_its_descendants_end_with_the_command() {
    // SIGINT takes the path of SIGTERM, but a test that runs in the background may have it ignored.
    for signal in [15, 9] {
        let shell = with_fault(
            "sleep 600 & near=$!; (setsid sleep 600 & echo $$ $near $! > new; mv new ids; wait)",
        );
        let line = format!("exec lccp check --external ./mine --cases 100 {PATIENT}");
        let mut check = shell.command(&line).spawn().unwrap();
        await_until(|| shell.read("ids").is_some());
        shell.run(&format!("kill -{signal} {}", check.id()), 0);
        assert_eq!(check.wait().unwrap().signal(), Some(signal));
        shell.read("ids").unwrap().split_whitespace().for_each(await_the_end);
    }
}

#[test]
#[ignore = "needs g++, python3 and the docs folder"]
fn the_examples_pass() {
    let shell = Shell::new();
    shell.run(&format!("cp '{}'/../../docs/examples/walk.* .", env!("CARGO_MANIFEST_DIR")), 0);
    shell.run("g++ -O2 -Wall -Werror -o walk walk.cpp", 0);
    let programs = "--external ./walk --external 'python3 walk.py'";
    let text = shell.run(&format!("lccp check {programs} --cases 1500 {PATIENT}"), 0);
    // So few cases do not reach the largest words, but no case is skipped or refused.
    let section = text.split("\n\n").find(|part| part.starts_with("Not covered")).expect(&text);
    let reasons = Vec::from_iter(section.lines().filter(|line| line.starts_with("    ")));
    assert!(matches!(reasons[..], [only] if only.contains("the run ended before")), "{text}");
}

fn await_the_end(id: &str) {
    let state = || fs::read_to_string(format!("/proc/{id}/stat"));
    await_until(|| !state().is_ok_and(|state| !state.contains(") Z ")));
}

fn await_until(is_done: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed() < Duration::from_secs(500), "waited in vain");
        thread::sleep(Duration::from_millis(5));
    }
}
