//! Under a limit on the process, a run is answered or refused, and never aborts.

use super::{Shell, compress::COMPRESSIONS, output};

fn genome(length: usize, more: &str) -> Shell {
    let shell = Shell::new();
    shell.run(&format!("lccp generate random --length {length} --format fasta {more} > g.fa"), 0);
    shell
}

#[test]
fn the_limit_on_data_counts() {
    let shell = genome(4_200_000, "");
    let line = "ulimit -d 120000; lccp query g.fa --at 7 7 --backend kangaroo:sorter=bio";
    shell.expect(line, 2, "over the memory budget");
    shell.expect(&format!("{line} --memory 8G"), 2, "the system refused");
}

#[test]
fn no_backend_aborts_under_a_limit_that_its_budget_ignores() {
    let shell = genome(2_000_000, "");
    let registry = lccp::Registry::builtin();
    for spec in registry.backends().iter().flat_map(lccp::Entry::specs) {
        let line =
            format!("ulimit -d 20000; lccp query g.fa --at 7 7 --memory 8G --backend {spec}");
        let run = shell.command(&line).output().unwrap();
        let is_answered = run.status.success() && run.stdout == b"7\t7\t1999993\n";
        assert!(is_answered || run.status.code() == Some(2), "{spec}: {run:?}");
    }
}

#[test]
fn idle_threads_leave_the_address_space_to_the_work() {
    let shell = genome(4_000_000, "");
    shell.write("pairs", "7 7\n".repeat(100_000));
    for limit in ["-v 1000000", "-v 300000", "-d 100000"] {
        let query = format!("ulimit {limit}; lccp query g.fa --pairs pairs --backend kangaroo");
        assert_eq!(output(&shell, &format!("{query} --threads 1024 | uniq")), "7 7 3999993\n");
    }
}

#[test]
fn auto_builds_less_whatever_the_budget() {
    let shell = genome(600_000, "--blocks 1500 --block-length 300");
    let expected = output(&shell, "lccp prefix-table g.fa --backend walk | cksum");
    for memory in ["64K", "1K", "0"] {
        let line = format!("lccp query g.fa --at 7 7 --memory {memory}");
        assert_eq!(output(&shell, &line), "7 7 599993\n");
        let line = format!("lccp prefix-table g.fa --method jump --memory {memory} | cksum");
        assert_eq!(output(&shell, &line), expected);
    }
}

#[test]
fn a_bomb_of_each_compression_is_refused() {
    let shell = Shell::new();
    for (name, _, compress) in COMPRESSIONS {
        shell.write("bomb", [compress(b">a\n"), compress(&[b'A'; 1 << 20]).repeat(4000)].concat());
        for line in ["stats bomb", "search bomb --pattern C", "search --word a --patterns bomb"] {
            let message = shell.run(&format!("ulimit -v 200000; lccp {line}"), 2);
            assert!(
                message.contains("limit of") || message.contains("memory"),
                "{name}: {message}"
            );
        }
    }
    // A frame of zstd that asks for a window of 2 GiB, and fills it with runs of one byte.
    shell.write("bomb", [&b"\x28\xb5\x2f\xfd\0\xa8"[..], &b"\x02\0\x10A".repeat(20_000)].concat());
    shell.expect("ulimit -v 200000; lccp stats bomb", 2, "its window does not fit in memory");
}

#[test]
fn a_build_that_the_system_refuses_is_reported_and_the_scan_answers() {
    let shell = Shell::new();
    shell.run("lccp generate unary --length 20000000 --blocks 0 --format fasta > g.fa", 0);
    shell.write("pairs", "7 8\n".repeat(400));
    let query = "lccp query g.fa --pairs pairs --memory 8G --threads 1 --backend auto:order=2";
    shell.expect(
        &format!("ulimit -d 80000; {query} > answers"),
        0,
        "refused the memory for the index",
    );
    assert_eq!(shell.read("answers").unwrap(), "7\t8\t19999992\n".repeat(400));
}

#[test]
fn a_search_does_not_count_the_names_of_streamed_records_against_the_input_limit() {
    let shell = Shell::new();
    shell.write(
        "many.fa",
        String::from_iter((0..5000).map(|k| format!(">a-long-name{k}\nACGTACGTTT\n"))),
    );
    let line = "lccp search many.fa --pattern TTT --max-input 60k | wc -l";
    assert_eq!(output(&shell, line).trim(), "5000");
}

#[test]
fn too_many_patterns_are_refused_with_the_limit() {
    let shell = Shell::with(&[("g.fa", b">r\nACGT\n")]);
    for record in ["ACGT".repeat(240) + "\n", format!(">p\n{}\n", "ACGT".repeat(240))] {
        shell.write("many", record.repeat(4000));
        let line = "ulimit -v 200000; lccp search g.fa --patterns many";
        shell.expect(line, 2, "the patterns would take more memory than the limit of");
    }
}
