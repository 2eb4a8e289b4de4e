//! No input is lost, no stream is replaced, and no temporary file is left.

use std::{
    fs,
    io::{BufRead, BufReader},
    os::unix::fs::{MetadataExt, PermissionsExt, chown},
    os::unix::process::ExitStatusExt,
    process::Stdio,
};

use super::{Shell, output};

const GENOME: &str = ">g\nACGTNACGTACGGTTACGTNACGTACGGTTACGATCGATCGGGATTACAGATTACAGATTACA\n";
const CASES: &str = "2\n2 1\n1 1\n0 1\n3 1\n1 1 1\n0 1\n";
const WRONG: &str = "#!/bin/sh\nlccp solve | sed 's/.*/99999/'\n";
const BENCH: &str = "lccp bench w.toml --quick --rounds 1 --backend scan --timeout 3600";

fn folder() -> Shell {
    let workload = "[[workload]]\nname = 'w'\nword = { file = 'g.fa' }\npairs = 64\n";
    let results = include_str!("../bench/results-v1.json");
    let files = [
        ("g.fa", GENOME),
        ("c.txt", CASES),
        ("wrong", WRONG),
        ("w.toml", workload),
        ("r.json", results),
    ];
    let shell = Shell::with(&files.map(|(name, content)| (name, content.as_bytes())));
    shell.run("chmod +x wrong && ln -s g.fa soft && ln g.fa hard && ln -s /proc/self/fd/1 out", 0);
    shell
}

#[test]
fn an_input_is_never_an_output_by_any_name() {
    let shell = folder();
    let contents = || shell.run("cat g.fa c.txt wrong w.toml r.json; ls -A", 0);
    let before = contents();
    for line in [
        "check g.fa --external ./wrong --save g.fa",
        "check g.fa --external ./wrong --save soft",
        "check hard --external ./wrong --save ./g.fa",
        "check - --external ./wrong --save g.fa < g.fa",
        "check --external ./wrong --replay c.txt --save c.txt",
        "check --external ./wrong --save wrong",
        "check --external 'sh wrong' --save wrong",
        "bench w.toml --csv g.fa",
        "bench w.toml --export g.fa",
        "bench --workload w.toml --json hard",
        "bench --workload w.toml --html w.toml",
        "bench g.fa --export soft",
        "bench w.toml --external ./wrong --csv wrong",
        "report r.json --html r.json",
        "report - --csv r.json < r.json",
        "report r.json --csv out >> r.json",
        "search g.fa --pattern ACG >> g.fa",
        "query --at 0 1 g.fa >> hard",
        "solve < c.txt >> c.txt",
    ] {
        shell.expect(&format!("lccp {line}"), 2, "is also an input");
        assert_eq!(contents(), before, "{line}");
    }
    shell.run("lccp report r.json --svg plots && cp r.json \"$(ls plots/* | tail -1)\"", 0);
    shell.expect("lccp report \"$(ls plots/* | tail -1)\" --svg plots", 2, "is also an input");
}

#[test]
fn an_output_never_replaces_a_file_of_another_kind_that_we_read() {
    let shell = folder()
        .and("a.fa", GENOME)
        .and("reads", "@r\nACGT\n+\nIIII\n")
        .and("bare", "GATTACA\n")
        .and("word", "ab??a\n")
        .and("primers.csv", "name,sequence\na,GATTACA\n")
        .and("pairs", "0 4\n1 5\n")
        .and("a.txt", "banana\n")
        .and("b.txt", "bandana\n")
        .and("mine.c", "int main(void) { return 0; }\n")
        .and("mine.so", "\x7fELF\0\0");
    shell.run("gzip <g.fa >packed && cp r.json q.json && lccp index g.fa --output saved", 0);
    let contents = || shell.run("ls -A | grep -vx out | xargs cksum", 0);
    let before = contents();
    let refuses = |line: &str, kind: &str| {
        shell.expect(&format!("lccp {line}"), 2, &format!("it holds {kind}"));
        assert_eq!(contents(), before, "{line}");
    };
    refuses("index --output *.fa", "a sequence");
    refuses("report --html *.json", "the results of a benchmark");
    refuses("index --output [ab].txt", "a text");
    refuses("bench --quick --csv [ab].txt", "a text");
    for (file, kind) in [
        ("soft", "a sequence"),
        ("packed", "a sequence"),
        ("reads", "a sequence"),
        ("bare", "a sequence"),
        ("word", "a sequence"),
        ("saved", "a saved index"),
        ("q.json", "the results"),
        ("c.txt", "test cases"),
        ("primers.csv", "a table"),
        ("pairs", "a table"),
        ("w.toml", "settings"),
        ("wrong", "a program"),
        ("mine.c", "a program"),
        ("mine.so", "binary data"),
    ] {
        for (command, own) in [
            ("index a.fa --output", "saved"),
            ("report r.json --csv", ""),
            ("bench a.fa --quick --json", "q.json"),
            ("bench a.fa --quick --export", "c.txt"),
            ("check --backend walk --cases 1 --save", "c.txt"),
        ] {
            if file != own {
                refuses(&format!("{command} {file}"), kind);
            }
        }
    }
}

#[test]
fn every_output_replaces_an_earlier_one() {
    let shell = folder();
    for _ in 0..2 {
        shell.run("lccp index g.fa --output saved", 0);
        shell.run(&format!("{BENCH} --json j --csv c --html h && {BENCH} --export e"), 0);
        shell.run("lccp report j r.json --csv c --html h --svg plots --latex tables", 0);
        shell.run("lccp check --external ./wrong --replay c.txt --save s", 1);
    }
}

#[test]
fn a_file_keeps_its_owner_and_group() {
    let shell = folder().and("old.csv", "").and("old.lccp", "");
    let paths = ["old.csv", "old.lccp"].map(|name| shell.0.path().join(name));
    // Only root may give a file away. For any other user, the files stay that user's own.
    paths.iter().for_each(|path| _ = chown(path, Some(12345), Some(23456)));
    let owners =
        || paths.each_ref().map(|path| fs::metadata(path).unwrap()).map(|d| (d.uid(), d.gid()));
    let before = owners();
    shell.run("lccp report r.json --csv old.csv && lccp index g.fa --output old.lccp", 0);
    assert_eq!(owners(), before);
}

#[test]
#[cfg(target_os = "linux")]
fn a_mounted_file_is_refused_before_the_work() {
    let shell = folder().and("host", "").and("mounted", "");
    if !shell.command("unshare -rm mount --bind host mounted").output().unwrap().status.success() {
        return eprintln!("skipped, since this system does not allow a private mount");
    }
    // The missing input would be reported if the work had begun.
    let line = "mount --bind host mounted && lccp index missing.fa --output mounted";
    shell.expect(&format!("unshare -rm sh -c '{line}'"), 2, "mounted: it is a mount point");
}

#[test]
fn two_outputs_are_never_one_file() {
    let shell = folder();
    shell.run("ln -s new dangling", 0);
    for outputs in ["--csv new --html ./new", "--csv new --html dangling", "--csv - --html out"] {
        shell.expect(&format!("lccp report r.json {outputs}"), 2, "named twice");
    }
    assert_eq!(shell.read("new"), None);
}

#[test]
fn streams_are_added_to_and_links_stay() {
    let shell = folder();
    let csv = shell.run("lccp report r.json --csv plain.csv && cat plain.csv", 0);
    shell.run("ln -s /proc/self/fd/7 seventh && ln -s new dangling && mkfifo pipe", 0);
    for line in [
        "--csv out >> log.txt",
        "--csv log.txt >> log.txt",
        "--csv seventh 7>> log.txt",
        "--csv pipe & cat pipe >> log.txt; wait",
        "--csv dangling && cat new >> log.txt",
    ] {
        shell.write("log.txt", "earlier\n");
        shell.run(&format!("lccp report r.json {line}"), 0);
        assert_eq!(shell.read("log.txt"), Some(format!("earlier\n{csv}")), "{line}");
    }
    shell.run(&format!("{BENCH} --json out > log.txt && lccp report log.txt"), 0);
    shell.run("test -L out && test -L seventh && test -L dangling && test -p pipe", 0);
}

#[test]
fn a_dash_is_standard_output_for_every_option() {
    let shell = folder();
    for (line, status, start) in [
        ("lccp report r.json --csv -".into(), 0, "workload,"),
        ("lccp report r.json r.json --html -".into(), 0, "<!DOCTYPE"),
        ("lccp report r.json --svg -".into(), 0, "<svg"),
        (format!("{BENCH} --json -"), 0, "{\"format\""),
        (format!("{BENCH} --csv -"), 0, "workload,"),
        (format!("{BENCH} --html -"), 0, "<!DOCTYPE"),
        (format!("{BENCH} --export -"), 0, "1\n"),
        ("lccp check --external ./wrong --replay c.txt --save -".into(), 1, "1\n1 1\n1\n0 0\n"),
    ] {
        let text = shell.run(&format!("{line} 2> messages"), status);
        assert!(text.starts_with(start) && !text.contains("\n=="), "{line}: {text}");
    }
    shell.run("test ! -e ./-", 0);
}

#[test]
fn a_file_keeps_its_permissions_and_a_new_one_follows_the_umask() {
    let shell = folder();
    shell.run(
        "touch old && chmod 604 old && umask 027 && lccp report r.json --csv old --html new",
        0,
    );
    let mode = |name| fs::metadata(shell.0.path().join(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!([mode("old"), mode("new")], [0o604, 0o640]);
}

#[test]
fn the_exit_status_survives_a_closed_pipe() {
    let shell = folder();
    for (line, status) in [
        (format!("{BENCH} --external ./wrong"), 1),
        (format!("{BENCH} --external ./wrong --csv -"), 1),
        (format!("{BENCH} --json kept.json"), 0),
        ("lccp check --external ./wrong --replay c.txt --save -".into(), 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = shell.command(&line).stdout(writer).output().unwrap();
        assert_eq!(run.status.code(), Some(status), "{line}");
    }
    assert!(shell.read("kept.json").unwrap().contains("\"complete\":true"));
}

#[test]
fn an_interrupted_export_leaves_the_older_file() {
    let shell = folder();
    // The second word is a pipe that no one writes to, so the run waits in the middle of its output.
    let second = "[[workload]]\nname = 'waits'\nword = { file = 'pipe' }\n";
    shell.write("w.toml", shell.read("w.toml").unwrap() + second);
    shell.write("old.txt", "old");
    shell.run("mkfifo pipe", 0);
    let before = output(&shell, "ls -A; cat old.txt");
    // Only KILL may leave a hidden file. The HUP before each signal is ignored, as under nohup.
    for (signal, number, name, list) in [
        ("TERM", 15, "new.txt", "ls -A"),
        ("TERM", 15, "old.txt", "ls -A"),
        ("KILL", 9, "old.txt", "ls"),
    ] {
        let line = format!("trap '' HUP; echo $$; exec lccp bench w.toml --export {name}");
        let mut run = shell.command(&line).stdout(Stdio::piped()).spawn().unwrap();
        let id = BufReader::new(run.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        // Opening the pipe returns once the run has opened it too.
        let pipe = fs::File::options().write(true).open(shell.0.path().join("pipe")).unwrap();
        shell.run(&format!("kill -HUP {id}; kill -{signal} {id}"), 0);
        assert_eq!(run.wait().unwrap().signal(), Some(number));
        drop(pipe);
        assert_eq!(output(&shell, &format!("{list}; cat old.txt")), before, "{signal}");
    }
}
