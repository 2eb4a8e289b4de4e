//! Words as people store them: read rightly, or with a message that names the cause.

use std::io::Write;

use super::{
    Shell,
    compress::{COMPRESSIONS, gzip},
    output,
};

const HITS: &str = "a 0 3 ACG 0 + 0\nb 1 4 ACG 0 + 0\n";
const RECORDS: [&[u8]; 2] = [b">a\nACGT\n", b">b\nTACG\n"];

fn bgzf(content: &[u8]) -> Vec<u8> {
    let header =
        flate2::GzBuilder::new().extra([&b"BC\x02\0"[..], &[27 + content.len() as u8, 0]].concat());
    let mut encoder = header.write(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content).and_then(|()| encoder.finish()).unwrap()
}

#[test]
fn bgzf_without_its_end_marker_gets_a_warning() {
    let blocks = RECORDS.map(bgzf).concat();
    let pairs = bgzf(b"a 0 b 1\n");
    let whole = [blocks.clone(), bgzf(b"")].concat();
    let shell = Shell::with(&[("cut.fa.gz", &blocks), ("g.fa.gz", &whole), ("pairs.gz", &pairs)]);
    assert_eq!(output(&shell, "lccp search g.fa.gz --pattern ACG"), HITS);
    for line in [
        "search cut.fa.gz --pattern ACG",
        "search cut.fa.gz --pattern ACG --format fasta --alphabet dna",
        "search g.fa.gz --patterns cut.fa.gz",
        "stats cut.fa.gz",
        "query g.fa.gz --pairs pairs.gz",
    ] {
        let warning = "the end marker of BGZF is missing, so the file may be cut off";
        assert_eq!(output(&shell, &format!("lccp {line}")).matches(warning).count(), 1, "{line}");
    }
}

#[test]
fn each_compression_is_read_with_many_members_and_refused_if_cut_off() {
    for (name, ending, compress) in COMPRESSIONS {
        let (shell, file) = (Shell::new(), format!("g.fa.{ending}"));
        let (line, members) =
            (format!("lccp search {file} --pattern ACG"), RECORDS.map(compress).concat());
        shell.write(&file, &members);
        assert_eq!(output(&shell, &line), HITS, "{name}");
        for length in [0, 1, 2, 5, 9, members.len() - 3] {
            shell.write(&file, &members[..length]);
            assert!(shell.run(&line, 2).contains(&format!("{file}: the {name} data is cut off")));
        }
    }
}

#[test]
fn other_formats_are_refused_by_name() {
    let shell = Shell::new();
    let tar = format!("g.fa{}ustar\0", "\0".repeat(253));
    for (name, content) in [
        ("GenBank", "LOCUS       X1   8 bp    DNA\nORIGIN\n        1 acgtacgt\n//\n"),
        ("EMBL", "ID   X1; SV 1; linear; DNA; 8 BP.\nSQ   Sequence 8 BP;\n"),
        ("MAF", "##maf version=1\na score=1\ns a 0 4 + 4 ACGT\n"),
        ("MAF", "track name=x\n\na score=1\ns a 0 4 + 4 ACGT\n"),
        ("Clustal", "CLUSTAL W (1.83) multiple sequence alignment\n\na ACGT\n"),
        ("Stockholm", "# STOCKHOLM 1.0\na ACGT\n//\n"),
        ("NEXUS", "#NEXUS\nbegin data;\n"),
        ("PHYLIP", " 2 4\na         ACGT\nb         AC-T\n"),
        ("PIR", ">P1;CRAB\nAlpha crystallin - duck\nMDITIHNP*\n"),
        ("SAM", "@HD\tVN:1.6\n"),
        ("SAM", "r\t0\ta\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n"),
        ("VCF", "##fileformat=VCFv4.2\n"),
        ("GFF", "a\tx\tgene\t1\t4\t.\t+\t.\tID=1\n"),
        ("GFA", "S\t1\tACGT\n"),
        ("a table of positions", "chr1\t0\t4\n"),
        ("a tar archive", &tar),
    ] {
        for file in ["word", "word.fa"] {
            shell.write(file, gzip(content.as_bytes()));
            let line = format!("lccp search {file} --pattern ACG");
            let message = shell.expect(&line, 2, &format!("{file}: this is {name}"));
            assert!(message.contains("format to \"text\""), "{message}");
            shell.run(&format!("{line} --format text"), 0);
        }
    }
    shell.write("g.2bit", b"\x43\x27\x41\x1a\0\0\0\0\xff");
    assert!(!shell.expect("lccp stats g.2bit", 2, "this is 2bit; convert it with").contains("UTF"));
    shell.expect("lccp stats g.2bit --format bytes", 0, "length\t9");
    for text in [">P1;size=2\nACGT\nAC GT\n", "3 4\n1 2 3\n", "LOCUS of control", "BZh"] {
        shell.write("word", text);
        shell.run("lccp stats word", 0);
    }
}

#[test]
fn a_default_that_changes_the_answer_gets_a_warning_that_names_the_option() {
    let late = format!(">a\n{}\n>b\nACxx\n", "ACGT".repeat(100_000));
    let prose =
        "Is it so? It is not, as far as we can tell, and we do not think it ever was. ".repeat(2);
    for (content, warning, remedy) in [
        (">a\nGGACxxCGTT\n", "holes to \"NX\"", "--hole NX"),
        (&late, "holes to \"NX\"", "--hole N"),
        (">a\nGAC--CGT\n", "gaps (-) are letters", "--hole N-"),
        (">p\nMKLPEW..F\n", "holes to \"X.\"", "--hole X"),
        ("1 2 -1 2\n", "format to \"ints\"", "--format ints"),
        (prose.trim(), "holes to \"\"", "--hole ''"),
        ("a\0b\0", "format to \"bytes\"", "--format bytes"),
        ("", "the word is empty", "--format text"),
    ] {
        let shell = Shell::with(&[("word", content.as_bytes())]);
        let pattern = if content.starts_with('>') { "GACCGT" } else { "7" };
        for line in [format!("lccp search word --pattern {pattern}"), "lccp stats word".into()] {
            assert_eq!(shell.expect(&line, 0, warning).matches("warning:").count(), 1, "{line}");
            assert!(!shell.run(&format!("{line} {remedy}"), 0).contains("warning:"), "{line}");
        }
    }
    let shell = Shell::with(&[("word", late.as_bytes())]);
    assert!(!shell.run("lccp stats word --record a", 0).contains("warning:"));
}

#[test]
fn inosine_is_advised_to_be_a_hole() {
    let shell = Shell::with(&[("g.fa", b">a\nGACCGT\n")]);
    let message =
        shell.expect("lccp search g.fa --pattern GAICGT", 2, "write N or set the holes to \"NI\"");
    assert!(!message.contains("protein"), "{message}");
    assert_eq!(
        output(&shell, "lccp search g.fa --pattern GAICGT --hole NI"),
        "a 0 6 GAICGT 0 + 0\n"
    );
    shell.expect("lccp search g.fa --pattern MKLPEW", 2, "alphabet to \"protein\"");
}

#[test]
fn the_ending_of_a_file_settles_a_doubtful_alphabet() {
    let protein = b">p\nMSDYGNDYGHDSYKGNDYGHDSYGADYGHDSY\n";
    let shell =
        Shell::with(&[("p.faa", protein), ("p.fa", protein), ("dna.faa", b">a\nACGTNACG\n")]);
    assert_eq!(output(&shell, "lccp search p.faa --pattern DYGHD | cut -f 2"), "6\n16\n25\n");
    shell.expect("lccp stats p.fa", 0, "the alphabet is unclear");
    assert!(shell.expect("lccp stats dna.faa", 0, "is unclear").contains("alphabet\tdna"));
}

#[test]
fn ambiguous_amino_acids_are_sets_unless_literal() {
    let shell = Shell::with(&[("p.fa", b">p\nMKJVBZQPFW\n")]);
    assert_eq!(output(&shell, "lccp search p.fa --pattern KLVDEQP"), "p 1 8 KLVDEQP 0 + 0\n");
    assert_eq!(output(&shell, "lccp search p.fa --pattern KLVDEQP --literal"), "");
    assert_eq!(output(&shell, "lccp search p.fa --pattern KLVEDQP"), "");
}

#[test]
fn any_name_gives_valid_bed() {
    let far = format!(">a\n{}\n>\nGGG\n", "A".repeat(3 << 20));
    let shell =
        Shell::with(&[("g.fa", b">\nGGG\n>a\x1b[2J\x0b\nGGG\n"), ("far.fa", far.as_bytes())]);
    let names = |line| output(&shell, &format!("lccp {line} | cut -f 1 | uniq"));
    assert_eq!(names("search g.fa --pattern GGG"), "unnamed_1\na\\u{1b}[2J\\u{b}\n");
    assert_eq!(names("periods g.fa"), names("search g.fa --pattern GGG"));
    assert_eq!(names("search far.fa --pattern GGG"), "unnamed_2\n");
    for name in ["#x", "track1", "browser"] {
        shell.write("g.fa", format!(">{name}\nGGGG\n>{name}2\nGGG\n"));
        let text = shell.expect("lccp search g.fa --pattern GGG", 0, &format!("{name}\t1\t4"));
        assert_eq!(text.matches("warning: bedtools takes").count(), 1);
    }
}

#[test]
fn runs_warns_of_a_name_that_bedtools_drops() {
    let shell = Shell::with(&[("g.fa", b">track1\nGGGG\n>track2\nGGG\n")]);
    let text = shell.expect("lccp runs g.fa", 0, "track1\t0\t4");
    assert_eq!(text.matches("warning: bedtools takes").count(), 1);
}

#[test]
fn a_repeated_name_gets_one_warning() {
    // The second `b` is in a later batch of the search than the first.
    let far = format!(">\nC\n>\nC\n>b\nAA\n>a\n{}\n>b\nAA\n>a\nAA\n", "N".repeat(3 << 20));
    let shell = Shell::with(&[("g.fa", far.as_bytes()), ("unnamed.fa", b">\nAA\n>\nAA\n")]);
    let count = |line: &str| {
        let text = shell.run(&format!("lccp {line}"), 0);
        assert_eq!(text.matches("warning:").count(), text.matches("the name \"b\"").count());
        text.matches("warning:").count()
    };
    assert_eq!(count("index g.fa --output g.lccp"), 1);
    for command in ["search --pattern AA --max-holes 0", "matches --min-length 2", "runs"] {
        for (word, expected) in [("g.fa", 1), ("g.lccp", 1), ("unnamed.fa", 0)] {
            assert_eq!(count(&format!("{command} {word}")), expected, "{command} {word}");
        }
    }
    assert_eq!(count("matches unnamed.fa g.lccp --min-length 2"), 1);
}

#[test]
fn two_words_that_are_read_by_different_rules_get_a_warning() {
    let shell = Shell::with(&[("t.fa", b">t\nCGATTACAGGCTC\n")]);
    for (other, warning) in [
        ("gattacaggct\n", Some("lower case")),
        ("GATTACAGGCT?XYZN\n", Some("\"N\" is a hole in the")),
        (">rna\nGAUUACAGGCU\n", Some("replace U by T")),
        ("GATTACAGGCT\n", None),
        (">q\ngattacaggct\n", None),
    ] {
        shell.write("other", other);
        for line in [
            "matches t.fa other --min-length 10",
            "matches other t.fa --min-length 10",
            "query t.fa --with other --at 1 0",
        ] {
            let text = shell.expect(&format!("lccp {line}"), 0, warning.unwrap_or("11"));
            assert_eq!(text.matches("warning:").count(), warning.iter().len(), "{line}: {text}");
        }
    }
    shell.write("other", ">rna\nGAUUACAGGCU\n");
    assert_eq!(output(&shell, "lccp query t.fa --with other --at 1 0 --iupac"), "1 0 11\n");
}

#[test]
fn zstd_that_needs_a_dictionary_is_refused() {
    // By `zstd -D`, with a trained dictionary and its ID, without the ID, and with a plain file.
    let frames: [&[u8]; 3] = [
        b"(\xb5/\xfd#\xd7B\x19G7e\0\0\x08\n\x03\\\0\t\xefiAn\x8e\x0f",
        b"(\xb5/\xfd 7e\0\0\x08\n\x03\\\0\t\xefiAn\x8e\x0f",
        b"(\xb5/\xfd 7U\0\0\x08\n\x02\0\xddV\x02\x91\xbc\x80",
    ];
    for frame in frames {
        let shell = Shell::with(&[("g.fa.zst", frame)]);
        shell.expect("lccp stats g.fa.zst", 2, "the zstd data");
    }
}

#[test]
fn a_sequence_that_is_read_as_text_gets_a_warning_if_a_pattern_would_miss_it() {
    for (word, pattern, is_missed) in [
        ("acgattacagg", "GATTACA", true),
        ("ACGATTACAGG", "GATNACA", true),
        ("ACGATTACAGG", "GATYACA", true),
        ("ACGAUUACAGG", "GATTACA", true),
        ("mkdlgeenfk", "DLGE", true),
        ("ACGATTACAGG", "GATTACC", false),
        ("Hello, world", "hello", false),
    ] {
        let shell = Shell::new().and("word", format!("{word}\n"));
        let line = format!("lccp search word --pattern {pattern}");
        assert_eq!(
            output(&shell, &line).contains("no FASTA header"),
            is_missed,
            "{word} {pattern}"
        );
        assert_eq!(output(&shell, &format!("{line} --format text")), "");
    }
    Shell::new().expect("lccp query --word ACGTacgt --at 0 4", 0, "lower case differs");
}

#[test]
fn a_late_record_of_the_other_alphabet_gets_a_warning() {
    for (first, late, alphabet) in
        [("ACGT", "MKWNTFISLLEEPQ", "dna"), ("MKLP", &"ACGTN".repeat(10), "protein")]
    {
        let shell =
            Shell::new().and("g.fa", format!(">a\n{}\n>b\n{late}\n", first.repeat(1 << 14)));
        for line in ["lccp search g.fa --pattern KWAT", "lccp stats g.fa"] {
            shell.expect(line, 0, "g.fa: line 3: the record \"b\" looks like");
            assert!(!output(&shell, &format!("{line} --alphabet {alphabet}")).contains("warning"));
        }
    }
}

#[test]
fn a_name_that_is_repeated_after_many_records_gets_the_warning() {
    let records = (0..140_000).chain([139_999]).map(|number| format!(">r{number}\nA\n"));
    let shell = Shell::new().and("g.fa", String::from_iter(records));
    for line in ["search g.fa --pattern C", "index g.fa --output g.lccp", "runs g.lccp"] {
        shell.expect(&format!("lccp {line}"), 0, "more than one record has the name \"r139999\"");
    }
}

#[test]
fn letters_that_end_an_answer_get_a_warning_also_from_a_saved_index() {
    for (sequence, warning) in [
        ("ACRTACGT", "ambiguity codes (R)"),
        ("ACGUACGT", "both T and U"),
        ("MKBPMKDP", "ambiguity codes (B)"),
    ] {
        let shell = Shell::new().and("g.fa", format!(">r\n{sequence}\n"));
        shell.run("lccp index g.fa --output g.lccp", 0);
        for file in ["g.fa", "g.lccp"] {
            for line in [
                format!("lccp query {file} --at 0 4"),
                format!("lccp matches {file} --min-length 2"),
            ] {
                assert_eq!(shell.expect(&line, 0, warning).matches("warning:").count(), 1);
                assert!(!output(&shell, &format!("{line} --iupac")).contains("warning:"));
            }
            shell.expect(&format!("lccp runs {file}"), 0, warning);
        }
    }
}

#[test]
fn a_saved_index_has_the_warning_about_the_gaps_of_its_file() {
    let shell = Shell::with(&[("g.fa", b">a\nGAC--CGT\n")]);
    shell.run("lccp index g.fa --output g.lccp; lccp index g.fa --hole N- --output holes.lccp", 0);
    for command in ["query --at 0 1 --", "search --pattern GAC", "runs"] {
        shell.expect(&format!("lccp {command} g.lccp"), 0, "g.lccp: gaps (-) are letters");
        for silent in ["--hole N {} g.lccp", "{} holes.lccp"] {
            let (name, options) = command.split_once(' ').unwrap_or((command, ""));
            let line = format!("lccp {name} {}", silent.replace("{}", options));
            assert!(!output(&shell, &line).contains("warning:"), "{line}");
        }
    }
}
