//! Running external programs: every ending is told apart, and nothing is left behind.

#![cfg(unix)]

use std::{
    fs, thread,
    time::{Duration, Instant},
};

use lccp_check::protocol::Timing;
use lccp_harness::external::{Ending, Failure, Input, Limits, Program, Reply};

const AMPLE: Duration = Duration::from_secs(120);

fn shell(script: &str) -> Program {
    Program::new("sh").arg("-c").arg(script)
}

fn solve(script: &str, limits: &Limits) -> Reply {
    let mut input = Input::new(|file| file.write_all(b"4 5 6")).unwrap();
    shell(script).solve(&mut input, &[2, 0, 1], limits).unwrap()
}

#[test]
fn answers_and_timings_go_to_their_cases() {
    let script = r"printf '# hello\n1\r\n2\n# build_ns=1 query_ns=2 bytes=3\n# bytes=4\n 3'";
    let reply = solve(script, &Limits::new(AMPLE));
    assert_eq!((reply.answers(), reply.failure()), (&[1, 2, 3][..], None));
    assert_eq!(reply.timings(), [Some(Timing::new(1, 2, 3)), Timing::parse("# bytes=4"), None]);
    assert_eq!(solve("cat", &Limits::new(AMPLE)).answers(), [4, 5, 6]);
}

#[test]
fn skip_takes_the_place_of_all_answers_of_a_case() {
    let reply = solve("echo skip; echo 3 '# bytes=4'", &Limits::new(AMPLE));
    assert_eq!((reply.answers(), reply.declined(), reply.failure()), (&[3][..], &[0][..], None));
    assert_eq!(solve("echo 1 2 skip", &Limits::new(AMPLE)).declined(), [2]);
}

#[test]
fn each_failure_is_told_apart() {
    let failures = [
        ("echo 1 2", Failure::TooFew { expected: 3, got: 2 }),
        ("echo 1 2 3 4", Failure::TooMany { expected: 3, got: 4 }),
        ("echo 1 two 3", Failure::NotANumber("two".into())),
        ("echo 1 skip 3", Failure::NotANumber("skip".into())),
        ("echo skip", Failure::TooFew { expected: 1, got: 0 }),
        ("echo 1 -1 3", Failure::NotANumber("-1".into())),
        ("echo 1 2 3; exit 7", Failure::Ended(Ending::Status(7))),
        ("kill -SEGV $$", Failure::Ended(Ending::Signal(11))),
        ("echo MemoryError >&2; exit 1", Failure::Ended(Ending::OutOfMemory)),
        ("yes 1", Failure::Ended(Ending::EndlessOutput)),
        ("yes '# remark'", Failure::Ended(Ending::EndlessOutput)),
        ("cat /dev/zero", Failure::Ended(Ending::EndlessOutput)),
    ];
    for (script, failure) in failures {
        let reply = solve(script, &Limits::new(AMPLE));
        assert_eq!(reply.failure(), Some(&failure), "{script}");
    }
    for script in ["sleep 600", "exec >&- 2>&-; sleep 600", "yes >&2"] {
        let reply = solve(script, &Limits::new(Duration::from_millis(100)));
        assert_eq!(reply.failure(), Some(&Failure::Ended(Ending::TimedOut)), "{script}");
    }
}

#[test]
fn standard_error_keeps_its_last_lines_as_plain_text() {
    let reply = solve(r"seq 100000 >&2; printf '\033[2J' >&2", &Limits::new(AMPLE));
    let tail = reply.run().stderr_tail();
    assert!(tail.starts_with("99992\n") && tail.ends_with("100000\n\\u{1b}[2J"), "{tail}");
}

#[test]
fn a_bad_command_is_an_error() {
    assert!(Program::parse("  ").is_err() && Program::parse("a 'b").is_err());
    let missing = Program::parse("./no-such-program 'a b'").unwrap();
    let error = missing.run(&mut Input::new(|_| Ok(())).unwrap(), &Limits::new(AMPLE)).unwrap_err();
    assert!(error.to_string().starts_with("cannot run ./no-such-program 'a b': "), "{error}");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_is_limited_and_measured_in_descendants_too() {
    let limits = Limits::new(AMPLE).with_memory(100 << 20);
    let reply = solve("head -c 2G /dev/zero | tail", &limits);
    assert_eq!(reply.run().ending(), Ending::OutOfMemory);
    let reply = solve("dd if=/dev/zero of=/dev/null bs=50M count=1; true", &limits);
    let peak = reply.run().peak_bytes().unwrap();
    assert!((50 << 20..60 << 20).contains(&peak), "{peak}");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_is_limited_in_a_process_whose_name_is_not_utf_8() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!(
        r#"name='{}'/$(printf '\377'); cp "$(command -v tail)" "$name"; head -c 400M /dev/zero | "$name" -n 1 | wc -c"#,
        folder.path().display()
    );
    let reply = solve(&script, &Limits::new(AMPLE).with_memory(100 << 20));
    assert_eq!(reply.run().ending(), Ending::OutOfMemory);
}

#[cfg(target_os = "linux")]
#[test]
fn no_descendant_outlives_the_run() {
    let scripts = [
        "sleep 600 & echo $!",
        // It leaves the group. The flood that follows its line stops the run.
        "setsid sh -c 'echo $$; cat /dev/zero; sleep 600' & wait",
        // It leaves the group, and its parent ends at once.
        "echo $(setsid -f sh -c 'echo $$; exec sleep 600 >&-')",
    ];
    for script in scripts {
        let path = format!("/proc/{}/stat", solve(script, &Limits::new(AMPLE)).answers()[0]);
        let start = Instant::now();
        while fs::read_to_string(&path).is_ok_and(|stat| !stat.contains(") Z ")) {
            assert!(start.elapsed() < AMPLE, "{script} left a process");
            thread::sleep(Duration::from_millis(5));
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_installs_no_signal_handler() {
    const HUP_INT_QUIT_TERM: u64 = 0b100_0000_0000_0111;
    let program = shell("sed -n 's/^SigCgt:.//p' /proc/$PPID/status");
    let (_, mask) = program.run(&mut Input::new(|_| Ok(())).unwrap(), &Limits::new(AMPLE)).unwrap();
    let caught = u64::from_str_radix(String::from_utf8(mask).unwrap().trim(), 16).unwrap();
    assert_eq!(caught & HUP_INT_QUIT_TERM, 0);
}
