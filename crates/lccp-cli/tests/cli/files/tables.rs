//! Pair lists and pattern tables, as pandas, R and spreadsheets save them.

use super::{Shell, output};

const QUERY: &str = "lccp query --word 'ab??a???bcab?' --pairs list";

fn list(content: &str) -> Shell {
    Shell::with(&[
        ("list", content.as_bytes()),
        ("g.fa", b">1\nACNGT\n>2\nTACGG\n"),
        ("p.fa", b">p\nMKLPEW\n"),
    ])
}

#[test]
fn pairs_are_found_among_titles_labels_and_other_columns() {
    for content in [
        ",i,j\n0,2,5\n",
        "\ti\tj\n0\t2\t5\n",
        ",0,1\n0,2,5\n",
        "\"\",\"i\",\"j\"\n\"1\",2,5\n",
        "\"\";\"V1\";\"V2\"\n\"1\";2;5\n",
        "\"i\" \"j\"\n\"1\" 2 5\n",
        "Pairs for run 3\ni,j\n2,5\n",
        "Pairs, as found\nExported 2024-01-31,,\n\ni,j\n2,5\n",
        "Exported 2024-01-31,,\n\nfrom,to\n2,5\n",
        "i,j,note\n2,5,ok\n",
        "i,j,note\n2,5,\n",
        "note\tj\tscore\ti\nall \"ok\", so far\t5\t7\t2\n",
        "score,pos2,note,pos1\n7,5,\"a, b\",2\n",
        "id,x,y\nfirst,2,5\n",
        "# j i\n5 2\n",
    ] {
        assert_eq!(output(&list(content), QUERY), "2 5 8\n", "{content:?}");
    }
    let unquoted_labels = list("i j\n1 2 5\n");
    unquoted_labels.expect(
        QUERY,
        2,
        "line 2: expected 2 fields and found 3; name the columns with --columns",
    );
    assert_eq!(output(&unquoted_labels, &format!("{QUERY} --columns 2,3")), "2 5 8\n");
}

#[test]
fn names_go_with_their_positions() {
    for content in [
        ",name1,i,name2,j\n0,1,0,2,1\n",
        "start1,chrom1,start2,chrom2\n0,1,1,2\n",
        "chrom2,chrom1,pos1,pos2,note\n2,1,0,1,x\n",
        "query_pos\ttarget_pos\ttarget_name\tquery_name\n0\t1\t2\t1\n",
        "a,x,b,y,note\n1,0,2,1,ok\n",
        "#pos1 chrom1 pos2 chrom2\n0 1 1 2\n",
        "## pairs\n#columns: pos1 chrom1 pos2 chrom2\n# by hand\n0\t1\t1\t2\n",
        "# the start and end\n1 0 2 1\n",
    ] {
        let line = "lccp query g.fa --pairs list --columns a,x,b,y";
        let line = if content.starts_with("a,") { line } else { "lccp query g.fa --pairs list" };
        assert_eq!(output(&list(content), line), "1 0 2 1 4\n", "{content:?}");
    }
    assert_eq!(output(&list("chr,i,j\n2,3,4\n"), "lccp query g.fa --pairs list"), "2 3 2 4 1\n");
    list("chr,i,j\n2,3,4\n").expect("lccp query g.fa --record 1 --pairs list", 2, "unknown record");
}

#[test]
fn columns_are_picked_where_titles_do_not_tell() {
    for (content, columns) in [
        ("a,b,c\n5,9,2\n", "c,A"),
        ("a,b,c\n5,9,2\n", "3,1"),
        ("Run 3 of 4 in May\na,b,2024\n5,2,9\n", "b,a"),
        ("9 2 5\n", "2,3"),
    ] {
        list(content).expect(QUERY, 2, "--columns");
        assert_eq!(output(&list(content), &format!("{QUERY} --columns {columns}")), "2 5 8\n");
    }
    let shell = list("a,b,c\n5,9,2\n");
    shell.expect(QUERY, 2, "it is ambiguous which columns hold the pair");
    shell.expect(&format!("{QUERY} --columns a,z"), 2, "no column has the title \"z\"");
    shell.expect(&format!("{QUERY} --columns a,b,c"), 2, "2 or 4 columns, not 3");
}

#[test]
fn no_faulty_row_passes_for_a_title() {
    for (content, fault) in [
        ("NA,NA\n0,6\n", "line 1: \"NA\" is not a position"),
        ("nan\tnan\n0\t6\n", "line 1: \"nan\" is not a position"),
        ("i,j\nNA,NA\n0,6\n", "line 2: \"NA\" is not a position"),
        ("i,j\nfoo,bar\n0,6\n", "line 2: \"foo\" is not a position"),
        ("two,five,0,x\n0,6\n", "line 1: "),
        (",i,j\n0,2,5\n1,NA,5\n", "line 3: \"NA\" is not a position"),
        ("note,i,j\nx,2,5\n1,2,3,4\n", "line 3: expected 3 fields and found 4"),
        ("x,y,depth\n2,NA,7\n", "line 2: it is ambiguous"),
        ("pos1,pos2,seq1,seq2\n1,5,chrZ,chrY\n", "line 2: unknown record \"chrZ\""),
        ("rname,qname,query_pos,ref_pos\nword,word,2,5\n", "line 2: it is ambiguous"),
        ("i,j,note\n2,5,\"a\n1,2,b\"\n", "line 2: a quote is still open"),
    ] {
        list(content).expect(QUERY, 2, &format!("list, {fault}"));
    }
}

#[test]
fn patterns_are_named_by_a_table_or_fastq() {
    let names = |content: &str, word| {
        output(&list(content), &format!("lccp search {word} --patterns list | cut -f 4 | sort -u"))
    };
    for content in [
        "left\tACG\nright\tCGG\n",
        "left ACG\nright CGG\n",
        "ACG,left\nCGG,right\n",
        "@left\nACG\n+\nIII\n@right x\nCGG\n+\n@@@\n",
        "DNA primers of run 3\nExported today\nName;Sequence (5'-3');Tm\nleft;ACG;60,5\nright;CGG;58\n",
        ",name,seq\n0,left,ACG\n1,right,CGG\n",
        ";name;seq\n0;left;ACG\n1;right;CGG\n",
        "\tname\tseq\n0\tleft\tACG\n1\tright\tCGG\n",
        "\"primer\" \"sequence\"\n\"1\" \"left\" \"ACG\"\n\"2\" \"right\" \"CGG\"\n",
        "sequence,strand,id\nACG,-,left\nCGG,-,right\n",
    ] {
        assert_eq!(names(content, "g.fa"), "left\nright\n", "{content:?}");
    }
    assert_eq!(names("Sequence\nACG\n", "g.fa"), "ACG\n");
    assert_eq!(names("probe\tACG\n", "g.fa"), "probe\n");
    assert_eq!(names("name,sequence\ncat,ACG\n", "g.fa"), "cat\n");
    assert_eq!(names("spike_1\tKLP\n", "p.fa"), "spike_1\n");
    assert_eq!(names("ID,PEPTIDE\nSPIKE,KLP\n", "p.fa"), "SPIKE\n");
}

#[test]
fn a_table_whose_patterns_are_in_doubt_is_refused() {
    for (content, word, fault) in [
        ("cat,ACGT\n", "g.fa", "line 1: it is ambiguous whether column 1 or column 2"),
        ("p1,ACGTACGT,TTGATTGA\n", "g.fa", "line 1: it is ambiguous whether column 2 or column 3"),
        ("SPIKE\tKLP\n", "p.fa", "line 1: it is ambiguous"),
        ("SPIKE\tklp\n", "p.fa", "line 1: it is ambiguous"),
        ("name,fwd_seq,rev_seq\np1,ACGT,TTGA\n", "g.fa", "line 2: it is ambiguous"),
        (
            "name,forward,reverse,probe\na,GGCTCACG,ACAATTTG,GATTACA\n",
            "g.fa",
            "column 2 (\"forward\")",
        ),
        ("GGCTCACG ACAATTTG\n", "g.fa", "line 1: it is ambiguous"),
        ("GATTACA\nGGCTCACG ACAATTTG\n", "g.fa", "line 2: column 1 has several words"),
        ("GGCTCACG\nname,sequence\nb,GATTACA\n", "g.fa", "line 2: expected 1 fields and found 2"),
        ("left,ACG\nright,NA\n", "g.fa", "line 2: there is no pattern in column 2"),
        ("left,ACG\nright,\n", "g.fa", "line 2: there is no pattern in column 2"),
        ("left,ACGT\nright,ACZT\n", "g.fa", "line 2: pattern \"right\": 'Z'"),
        ("@left\nACG\n+\nII", "g.fa", "line 4: the FASTQ record \"left\""),
    ] {
        list(content).expect(&format!("lccp search {word} --patterns list"), 2, fault);
    }
}

/// The start and the name of each hit of the patterns in `table`.
fn hits(table: &str, word: &str, options: &str) -> String {
    let shell = list(table).and("word.fa", format!(">r\n{word}\n"));
    let line = format!("lccp search word.fa --patterns list {options} | cut -f 2,4");
    output(&shell, &line).trim_end().replace('\n', ", ")
}

const GENE: &str = "AAGTCCAGGAATTCCTGACTATA";
const SITES: &str = "donor site,GT\nacceptor site,AG\nbranch,CTGAC\n";

#[test]
fn no_row_of_patterns_passes_for_a_header() {
    let expected = "1 acceptor site, 2 donor site, 6 acceptor site, 14 branch";
    for header in ["name,sequence\n", "", "sep=,\n", "DNA sites\nSplice sites,,\nlabel,motif\n"] {
        for separator in [",", "\t", ";"] {
            let table = format!("{header}{SITES}").replace(',', separator);
            assert_eq!(hits(&table, GENE, ""), expected, "{table:?}");
            assert_eq!(hits(&table.to_lowercase(), GENE, ""), expected, "{table:?}");
        }
    }
    assert_eq!(hits("probe GTC\nend CTGAC\n", GENE, ""), "2 probe, 14 end");
    assert_eq!(hits("my probe,CTRAC,60\nend,TATA,58\n", GENE, ""), "14 my probe, 19 end");
    let protein = "MKSEQLPEPTIDEW";
    assert_eq!(hits("p1,MKSEQ\np2,PEPTIDE\np3,QLP\n", protein, ""), "0 p1, 4 p3, 6 p2");
    assert_eq!(hits("sequence\nqlp\n", protein, ""), "4 qlp");
    assert_eq!(hits("GENE,SEQ\nSPIKE,QLP\n", protein, ""), "4 SPIKE");
    assert_eq!(hits("p1,PEPTIDE\np2,qlp\n", protein, ""), "4 p2, 6 p1");
    assert_eq!(hits("My primers\nmotif\nCTGAC\n", GENE, ""), "14 CTGAC");
    assert_eq!(hits("gene,motif\nMYC,GT\n", GENE, ""), "2 MYC");
    assert_eq!(hits("donor site,qlp\nbranch,mks\n", protein, ""), "0 branch, 4 donor site");
    list("donor,klp\nbranch,mkl\n").expect("lccp search p.fa --patterns list", 2, "--columns");
    assert_eq!(hits("mkseq\nqlp\n", protein, ""), "0 mkseq, 4 qlp");
    assert_eq!(hits("gene,sequence\nspike,QLP\n", protein, ""), "4 spike");
    for (table, fault) in [
        ("name,sequence\ndonor site,GZ\nbranch,CTGAC\n", "line 2: pattern \"donor site\""),
        ("name,sequence\ndonor site,\nbranch,CTGAC\n", "line 2: there is no pattern"),
        ("name,sequence\ndonor site\nbranch,CTGAC\n", "line 2: pattern \"donor\""),
        ("donor site,\nbranch,CTGAC\n", "line 1: column 1 has several words"),
        ("name,sequence\np1,MKLPEW\n", "line 2: pattern \"p1\""),
        ("donor site GT\nend CTGAC\n", "line 2: expected 3 fields"),
        ("donor site,GZ\nbranch,CTGAC\n", "line 1: "),
    ] {
        list(table).expect("lccp search g.fa --patterns list", 2, fault);
    }
}

#[test]
fn columns_settle_a_table_of_patterns() {
    let primers = "Run 3\nname,fwd_seq,rev_seq\np1,GAATTC,CTGAC\n";
    for (table, columns, expected) in [
        (primers, "name,REV_SEQ", "14 p1"),
        (primers, "2", "8 GAATTC"),
        (primers, "name,fwd_seq,3", "8 p1:fwd_seq, 14 p1:rev_seq"),
        ("p1,GAATTC,CTGAC\np2,,TATA\n", "1,2,3", "8 p1:2, 14 p1:3, 19 p2:3"),
        ("cat,CTGAC\n", "1,2", "14 cat"),
        ("a,b\ncat,CTGAC\n", "a,b", "14 cat"),
    ] {
        list(table).expect("lccp search g.fa --patterns list", 2, "--columns");
        assert_eq!(hits(table, GENE, &format!("--columns {columns}")), expected);
    }
    for (options, fault) in [
        ("g.fa --columns name,z", "no column has the title \"z\""),
        ("g.fa --columns 4", "line 3: there is no column 4"),
        ("g.fa --columns 1,2,4", "line 3: there is no column 4"),
        ("--word abc --columns 1", "FASTA or FASTQ"),
    ] {
        list(primers).expect(&format!("lccp search {options} --patterns list"), 2, fault);
    }
}

#[test]
fn a_faulty_pair_is_no_header_whatever_its_records_are_called() {
    for (first, options) in [
        ("pos_a 99 pos_b 1", ""),
        ("pos_a,NA,pos_b,NA", ""),
        ("pos_a,,pos_b,1", ""),
        ("pos_a x pos_b 1", ""),
        ("start1 0 start2 1", ""),
        ("pos_a,pos_b,99,1", "--columns 1,3,2,4"),
    ] {
        let rest = if options.is_empty() { "pos_a 0 pos_b 1" } else { "pos_a,pos_b,0,1" };
        let shell = list(&format!("{first}\n{rest}\n")).and("g.fa", ">pos_a\nAC\n>pos_b\nTAC\n");
        shell.expect(&format!("lccp query g.fa --pairs list {options}"), 2, "list, line 1: ");
    }
    assert_eq!(output(&list("pos1,pos2,2024\n2,5,9\n"), QUERY), "2 5 8\n");
}

#[test]
fn rows_and_columns_that_are_easily_lost_are_used() {
    assert_eq!(hits("name;sequence\n;GAATTC\n; a comment\nb;CTGAC\n", GENE, ""), "8 GAATTC, 14 b");
    assert_eq!(hits("#name,sequence\na,GAATTC\n", GENE, ""), "8 a");
    assert_eq!(
        hits("DLGEENFK\tSERUM ALBUMIN PRECURSOR\n", "MKDLGEENFKAL", ""),
        "2 SERUM ALBUMIN PRECURSOR"
    );
}

#[test]
fn a_line_or_a_column_that_could_be_data_and_is_not_used_gets_a_warning() {
    let search = "lccp search g.fa --patterns list";
    for (content, line, warning) in [
        ("name,sequence\n#1,GGCTCACG\nb,ACG\n", search, "line 2 could be data"),
        ("name,sequence\nb,ACG\n#1,GGCTCACG\n", search, "line 3 could be data"),
        ("gene,GT\nb,ACG\n", search, "line 1 could be data"),
        ("name,sequence,other\na,ACG,\nb,ACG,GGCT\n", search, "column 3 (\"other\") could hold"),
        ("ref\t0\t8\tamp_1_LEFT\t1\t+\tACG\n", search, "from column 1, not column 4"),
        ("id,i,j\n#1,2,5\nb,0,6\n", QUERY, "line 2 could be data"),
        ("id,i,j\nb,0,6\n\n#1,2,5\n", QUERY, "line 4 could be data"),
        ("x,y\nfoo,bar\n0,6\n", QUERY, "line 1 could be data"),
        ("genome,i,j\nchrZ,2,5\n", QUERY, "column 1 (\"genome\") could name records"),
    ] {
        let text = list(content).expect(line, 0, warning);
        assert_eq!(text.matches("warning: list: ").count(), 1, "{text}");
    }
}
