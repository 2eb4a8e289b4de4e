//! `lccp index`, and saved indexes as the word of every command.

use std::fs;

use super::{Shell, output};

/// Each command that takes a word.
const READERS: [&str; 13] = [
    "query WORD --at b 0 b 6 --at near-copies 7 near-copies 3757",
    "query WORD --at b 4 b 10 --left --mismatches 1 --iupac --backend sa-rmq",
    "query word.fa --with WORD --at b 0 b 6",
    "query WORD --record b --at 0 6 --format fasta --alphabet dna --hole n",
    "stats WORD --memory 1G",
    "table WORD --record b",
    "search WORD --pattern CGTAAACG --both-strands",
    "matches WORD --min-length 500",
    "runs WORD --min-length 10",
    "prefix-table WORD",
    "periods WORD",
    "borders WORD",
    "index WORD --output - | cksum",
];

/// `word.fa`, with two records, and `word.lccp`.
fn with_saved() -> Shell {
    let shell = Shell::new();
    let generate = "lccp generate near-copies --length 30000 --format fasta";
    shell.run(&format!("({generate}; printf '>b\\nACGTNNACGTAC\\n') >word.fa"), 0);
    assert_eq!(output(&shell, "lccp index word.fa --output word.lccp"), "");
    shell
}

#[test]
fn every_command_gives_what_it_gives_on_the_word() {
    let shell = with_saved();
    shell.run("gzip <word.lccp >packed", 0);
    for command in READERS {
        let run = |before: &str, word| {
            output(&shell, &format!("{before}lccp {}", command.replace("WORD", word)))
        };
        let expected = run("", "word.fa");
        assert!(!expected.is_empty(), "{command}");
        for (before, word) in
            [("", "word.lccp"), ("", "word.lccp --load"), ("", "packed"), ("cat word.lccp | ", "-")]
        {
            assert!(run(before, word) == expected, "{command} on {word}");
        }
    }
    shell.run("lccp check word.lccp --record b --backend walk", 0);
    shell.expect("lccp bench word.lccp --quick --backend scan --rounds 1", 0, "word.lccp");
}

#[test]
fn options_that_contradict_the_rules_are_refused() {
    let shell = with_saved();
    for (options, part) in [
        ("--hole N-", "saved with the holes \"N\", which an option contradicts"),
        ("--alphabet protein", "saved with the alphabet dna, which an option"),
        ("--format bytes", "saved with the format fasta, which an option"),
        ("--record c", "unknown record \"c\""),
        ("--max-input 1K", "maximum input"),
    ] {
        let message = shell.expect(&format!("lccp stats word.lccp {options}"), 2, part);
        assert!(message.starts_with("lccp: word.lccp: "), "{message}");
    }
}

#[test]
fn verify_finds_damage_that_a_query_does_not_meet() {
    let shell = with_saved();
    shell.run("lccp generate random --length 200000 >long && lccp index long --output bad", 0);
    assert_eq!(output(&shell, "lccp index --verify word.lccp"), "word.lccp: OK\n");
    shell.run("printf x | dd of=bad bs=1 seek=100000 conv=notrunc", 0);
    assert_eq!(
        output(&shell, "lccp query bad --at 0 6"),
        output(&shell, "lccp query long --at 0 6")
    );
    shell.expect(
        "lccp index --verify bad",
        2,
        "bad: the saved index is damaged: its section of cells",
    );
    shell.expect(
        "head -c 9000 word.lccp >cut; lccp stats cut",
        2,
        "cut: the saved index is cut off",
    );
    shell.expect("lccp index --verify word.fa", 2, "not a saved index");
    shell.expect("lccp query word.fa --pairs word.lccp", 2, "word.lccp: this is a saved index");
    shell.expect("lccp index word.fa", 2, "--output");
    shell.expect("lccp index word.fa --output word.fa", 2, "also an input");
}

#[test]
fn a_build_that_runs_out_of_room_leaves_the_older_file() {
    let shell = with_saved();
    shell.run("lccp index --word abc --output old && cp old expected", 0);
    let limited = "ulimit -c 0; ulimit -f 8; lccp";
    shell.expect(
        &format!("{limited} index word.fa --output old"),
        2,
        "cannot write old: File too large",
    );
    assert_eq!(output(&shell, "cmp old expected && ls -A"), "expected\nold\nword.fa\nword.lccp\n");
    shell.expect(&format!("{limited} prefix-table word.fa >table"), 2, "File too large");
}

#[test]
fn damaged_symbols_are_refused_by_every_command() {
    let shell = with_saved();
    shell.run("cp word.lccp bad && printf '\\0' | dd of=bad bs=1 seek=20000 conv=notrunc", 0);
    shell.write("w.toml", "[[workload]]\nname = 'bad'\nword = { file = 'bad' }\n");
    for command in READERS.iter().chain(&["check WORD", "bench WORD", "bench w.toml"]) {
        let line = format!("lccp {}", command.replace("WORD", "bad").replace("| cksum", ""));
        shell.expect(&line, 2, "bad: the saved index is damaged: its section of cells");
    }
}

#[test]
fn a_changed_bit_of_a_symbol_gives_no_answer() {
    let shell = Shell::new().and("word.fa", ">a\nACGTACGTACGT\n").and("pairs", "0 4\n");
    shell.run("lccp index word.fa --output word.lccp", 0);
    let mut file = fs::read(shell.0.path().join("word.lccp")).unwrap();
    let at = file.len() - 7;
    file[at] ^= 1;
    shell.write("bad", file);
    for arguments in [
        "bad --at 0 4",
        "bad --at 0 4 --load",
        "- --at 0 4 <bad",
        "bad --pairs pairs",
        "bad --pairs pairs --mismatches 1",
        "bad --at 0 4 --iupac",
        "bad --at 8 12 --left",
        "bad --at 0 4 --backend scan",
    ] {
        shell.expect(&format!("lccp query {arguments} >answers"), 2, "the saved index is damaged");
        assert_eq!(shell.text("answers"), "", "{arguments}");
    }
}

#[test]
fn an_empty_input_never_replaces_an_index() {
    let shell = with_saved().and("header.fa", ">a\n");
    shell.run("cp word.lccp expected", 0);
    for line in ["false | lccp index -", "lccp index header.fa", "lccp index --word ''"] {
        shell.expect(&format!("{line} --output word.lccp"), 2, "the input is empty");
        shell.run("cmp word.lccp expected", 0);
    }
    shell.run("false | lccp index - --output new.lccp && lccp index --verify new.lccp", 0);
}

#[test]
fn a_file_that_has_lost_its_start_is_not_read_as_text() {
    let shell = with_saved();
    for (make, part) in [
        (": >bad.lccp", "it is empty"),
        ("head -c 4096 /dev/zero >bad.lccp", "first bytes are not those of a saved index"),
        ("(printf x; tail -c +2 word.lccp) >bad.lccp", "its header does not match"),
    ] {
        for format in ["", "--format bytes"] {
            shell.expect(&format!("{make}; lccp stats bad.lccp {format}"), 2, part);
        }
        shell.run("lccp index word.fa --output bad.lccp && cmp bad.lccp word.lccp", 0);
    }
    shell.run("printf 'ab?' >text.lccp; lccp stats text.lccp", 0);
}

#[test]
fn a_change_of_an_open_file_is_reported_unless_it_was_loaded() {
    let shell = with_saved();
    shell.run("mkfifo pairs", 0);
    // The pairs are more than a pipe holds, so the change comes after the index is open.
    for (change, option, status) in [
        (": >open", "", 2),
        ("cat word.lccp >open; echo >>open", "", 2),
        ("rm open", "", 0),
        (": >open", "--load", 0),
    ] {
        let writer =
            format!("(exec >pairs; yes 'b 0 b 6' | head -n 200000; {change}; echo b 1 b 7)");
        let line = format!(
            "cp word.lccp open; {writer} & lccp query open {option} --pairs pairs >answers"
        );
        let message = shell.run(&line, status);
        assert_eq!(
            message.starts_with("lccp: open: the saved index was changed"),
            status == 2,
            "{message}"
        );
    }
}

#[test]
fn a_long_genome_takes_two_bits_per_base_in_memory_and_on_disk() {
    const LEN: u64 = 20_000_000;
    let shell = Shell::new();
    let generate = format!("lccp generate genome --length {LEN} --format fasta");
    shell.run(&format!("({generate}; printf '>b\\nACGTNNRCGTAC\\n>c\\nACGTGGRCGA\\n') >g.fa"), 0);
    shell.run("lccp index g.fa --output g.lccp --max-input 18M", 0);
    let bytes: u64 = output(&shell, "wc -c <g.lccp").trim().parse().unwrap();
    assert!(bytes < LEN * 3 / 10, "{bytes}");
    shell.run(
        "seq 0 997 19000000 | awk '{print \"genome\", $1, \"genome\", $1 + NR % 7}' >pairs",
        0,
    );
    // These read the FASTA file as bytes.
    for (on_bytes, command) in [
        ("--backend walk", "query WORD --pairs pairs --iupac"),
        ("--backend walk", "query WORD --pairs pairs --mismatches 2 --record genome"),
        ("", "search WORD --pattern ACGTACGTAC --both-strands"),
        ("", "matches WORD --min-length 3000"),
    ] {
        let expected =
            output(&shell, &format!("lccp {} {on_bytes}", command.replace("WORD", "g.fa")));
        assert!(!expected.is_empty(), "{command}");
        assert!(
            output(&shell, &format!("lccp {}", command.replace("WORD", "g.lccp"))) == expected,
            "{command}"
        );
    }
    assert_eq!(output(&shell, "lccp query g.fa --at b 0 c 0 --iupac"), "b 0 c 0 9\n");
    assert_eq!(
        output(&shell, "lccp query g.fa --at b 0 c 0 --iupac --backend walk --memory 1M"),
        "b 0 c 0 9\n"
    );
    shell.expect(
        "lccp query g.lccp --at b 0 c 0 --backend walk --memory 1M",
        2,
        "over the memory budget",
    );
    shell.expect("lccp stats g.lccp --backend walk --memory 1M", 0, "over the budget");
}
