//! Bad usage, bad input and limits: exit status 2, with the place and the cause.

use super::{Shell, gzip};

#[test]
fn each_fault_is_named() {
    let zipped = [gzip(">a\nACN\n"), gzip(">b\nGT\n")].concat();
    let bomb = gzip(vec![0; 1 << 20]).repeat(1000);
    let folder = Shell::with(&[
        ("two.fa", b">a\nACN\n>b\nACGA\n"),
        ("twins.fa", b">a\nAC\n>a\nGT\n"),
        ("cut.fa.gz", &zipped[..zipped.len() - 6]),
        ("cut.fq", b"@a\nACGT\n+\nII"),
        ("bomb.gz", &bomb),
        ("holes", "a?".repeat(2000).as_bytes()),
        ("pairs.csv", b"i,j\n1,x\n"),
        ("cases", b"1\n2 1\n0 0\n0 3\n"),
    ]);
    let cases = [
        ("query two.fa --at a 4 b 0", "--at a 4 b 0: position 4 is past the end of \"a\""),
        ("query --word ab --one-based --at 0 1", "position 0 is before the start"),
        ("query --word ab --at -1 1", "\"-1\" is not a position"),
        ("query two.fa --at 0 1 2", "expected 2 or 4 fields"),
        ("query two.fa --at 0 1", "or read only one record"),
        ("query two.fa --at a 0 c 0", "unknown record \"c\"; the names are \"a\", \"b\""),
        ("query twins.fa --at a 0 a 0", "the name \"a\" is ambiguous"),
        ("stats twins.fa --record a", "twins.fa, line 3: the name \"a\" is ambiguous"),
        ("query --word ab --pairs pairs.csv", "pairs.csv, line 2: \"x\" is not a position"),
        ("query --word ab --pairs missing", "missing: "),
        ("query --word ab", "no pairs are given"),
        ("query --at 0 1", "no word is given"),
        ("query - --pairs -", "only one input can be standard input"),
        ("query missing --at 0 1 --backend fast", "unknown backend \"fast\"; choose one of: walk"),
        ("query two.fa --at 0 1 --memory lots", "\"lots\" is not a size"),
        ("stats two.fa --format genbank", "choose one of: fasta, fastq, text, ints, bytes"),
        ("stats .", ".: "),
        ("stats cut.fa.gz", "cut.fa.gz: the gzip data is cut off"),
        ("stats cut.fq", "cut.fq, line 4: the FASTQ record \"a\" has 4 letters but 2 qualities"),
        (
            "stats bomb.gz --max-input 4MB",
            "bomb.gz: the input takes more memory than the limit of 4.0 MB",
        ),
        ("query holes --at 0 1 --backend sa-rmq --memory 1MB", "over the memory budget of 1.0 MB"),
        ("query holes --at 0 1 --backend sa-rmq --memory 1MB", "These would fit: walk (0 B)"),
        ("table holes --memory 1MB", "the table needs 64."),
        ("table two.fa", "pick one with --record NAME"),
        ("solve cases", "cases, line 4: expected a position from 0 to 2"),
    ];
    for (line, cause) in cases {
        let run = folder.feed(line, b"");
        let message = String::from_utf8_lossy(&run.stderr);
        assert!(message.contains(cause), "{line}: {message}");
        assert_eq!((run.status.code(), run.stdout), (Some(2), vec![]), "{line}");
    }
}
