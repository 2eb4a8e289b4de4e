//! The field's other formats, which are refused by name instead of being read as a text.

use crate::{Error, compression::Compression, input::Input};

const SAMTOOLS: &str = "convert it with `samtools fasta`";
const SEQRET: &str = "convert it to FASTA, as with `seqret -osformat fasta` of EMBOSS";
const BCFTOOLS: &str = "apply it to its reference with `bcftools consensus`";
const BEDTOOLS: &str = "get its sequences with `bedtools getfasta`";
const UNPACK: &str = "unpack it first";
const EXPORT: &str = "export it as FASTA or plain text";

/// An error if `input` starts with the magic number of a binary format.
pub(crate) fn refuse_binary(input: &mut Input) -> Result<(), Error> {
    const BINARY: &[(&[u8], &str, &str)] = &[
        (b"\x1f\x8b", "gzip that is damaged, or compressed twice", UNPACK),
        (b"\x1f\x9d", "the output of `compress`", UNPACK),
        (b"\x04\x22\x4d\x18", "lz4", UNPACK),
        (b"\x5d\0\0", "lzma", UNPACK),
        (b"LZIP\x01", "lzip", UNPACK),
        (b"7z\xbc\xaf\x27\x1c", "a 7z archive", UNPACK),
        (b"Rar!\x1a\x07", "a RAR archive", UNPACK),
        (b"PK\x03\x04", "a zip archive or a workbook", "unpack it, or save it as text"),
        (b"\xd0\xcf\x11\xe0", "a document of Word or Excel", EXPORT),
        (b"\xff\xfe\0\0", "UTF-32", "save it as UTF-8"),
        (b"\0\0\xfe\xff", "UTF-32", "save it as UTF-8"),
        (b"BAM\x01", "BAM", SAMTOOLS),
        (b"CRAM\x02", "CRAM", SAMTOOLS),
        (b"CRAM\x03", "CRAM", SAMTOOLS),
        (b"BCF\x02", "BCF", BCFTOOLS),
        (b"\x43\x27\x41\x1a", "2bit", "convert it with `twoBitToFa`"),
        (b"\x1a\x41\x27\x43", "2bit", "convert it with `twoBitToFa`"),
        (b"\x3a\x3d\xe9\x6b", "nib", "convert it with `nibFrag`"),
        (b"NCBI.sra", "SRA", "convert it with `fasterq-dump`"),
        (b"ABIF\0", "an ABI trace", SEQRET),
        (b".sff\0", "SFF", "convert it with `sff2fastq`"),
        (b"\x89HDF\r\n", "HDF5, such as FAST5", "call its bases into FASTQ first"),
        (b"\x8bPOD\r\n", "POD5", "call its bases into FASTQ first"),
        (b"\t\0\0\0\x0eSnapGene", "a file of SnapGene", EXPORT),
    ];
    let refusal = |input: &Input, name: &str, advice| {
        Err(Error::invalid(format!("this is {name}; {advice}")).in_file(input.name()))
    };
    for &(magic, name, advice) in BINARY {
        if input.starts_with(magic)? {
            return refusal(input, name, advice);
        }
    }
    match Compression::of(input)? {
        Some(kind) => refusal(input, &format!("{kind} that was compressed again"), UNPACK),
        None => Ok(()),
    }
}

/// An error if `input` starts as a text format that is neither FASTA nor FASTQ.
pub(crate) fn refuse_text(input: &mut Input) -> Result<(), Error> {
    const LOOK_AHEAD: usize = 16 << 10;
    let start = input.peek(LOOK_AHEAD)?;
    let Some(Foreign { name, advice }) = recognise(&start[..start.len().min(LOOK_AHEAD)]) else {
        return Ok(());
    };
    let cause =
        format!("this is {name}; {advice}, or set the format to \"text\" to read it as it is");
    Err(Error::invalid(cause).in_file(input.name()))
}

/// A format that is refused, and what to do with such a file.
#[derive(Clone, Copy)]
struct Foreign {
    name: &'static str,
    advice: &'static str,
}

const fn foreign(name: &'static str, advice: &'static str) -> Foreign {
    Foreign { name, advice }
}

const GFA: Foreign = foreign("GFA", "convert it with `gfatools gfa2fa`");
const MAF: Foreign = foreign("MAF", "convert it with `msa_view --out-format FASTA` of PHAST");
const SAM: Foreign = foreign("SAM", SAMTOOLS);

/// The formats that are known by how their first line starts.
const FIRST_LINES: &[(&[&str], Foreign)] = &[
    (&["##maf"], MAF),
    (&["CLUSTAL", "MUSCLE (", "PROBCONS "], foreign("Clustal", SEQRET)),
    (&["# STOCKHOLM"], foreign("Stockholm", SEQRET)),
    (&["#NEXUS", "#nexus", "#Nexus"], foreign("NEXUS", SEQRET)),
    (&["#MEGA", "#mega"], foreign("MEGA", SEQRET)),
    (&["!!NA_", "!!AA_", "PileUp"], foreign("GCG or MSF", SEQRET)),
    (&["#FormatVersion Mauve"], foreign("XMFA", EXPORT)),
    (&["@HD\tVN:", "@SQ\tSN:", "@RG\tID:", "@PG\tID:"], SAM),
    (&["##fileformat=VCF"], foreign("VCF", BCFTOOLS)),
    (&["##gff-version"], foreign("GFF", BEDTOOLS)),
    (&["H\tVN:Z:"], GFA),
    (&["HEADER    ", "ATOM      1"], foreign("PDB", SEQRET)),
    (&["{\\rtf"], foreign("rich text", EXPORT)),
    (&["version https://git-lfs"], foreign("a pointer of Git LFS", "fetch it")),
];

fn recognise(start: &[u8]) -> Option<Foreign> {
    if start.get(257..263).is_some_and(|mark| mark == b"ustar\0" || mark == b"ustar ") {
        return Some(foreign("a tar archive", UNPACK));
    }
    let text = String::from_utf8_lossy(start);
    let lines = Vec::from_iter(text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()));
    let first = lines.first()?;
    if first.starts_with('>') {
        return is_pir(&lines).then_some(foreign("PIR", SEQRET));
    }
    let has_mark = |marks: &[&str]| marks.iter().any(|mark| first.starts_with(mark));
    let by_first_line = FIRST_LINES.iter().find(|(marks, _)| has_mark(marks));
    by_first_line
        .map(|&(_, format)| format)
        .or_else(|| by_keywords(&lines))
        .or_else(|| by_first_row(&lines))
}

/// PIR looks like FASTA, but a description follows the header, and would be read as letters.
fn is_pir(lines: &[&str]) -> bool {
    const CODES: [&str; 9] = [">P1", ">F1", ">DL", ">DC", ">RL", ">RC", ">N1", ">N3", ">XX"];
    let [header, second, ..] = lines else { return false };
    let Some((code, name)) = header.split_once(';') else { return false };
    CODES.contains(&code) && !name.contains('=') && !is_sequence(second.trim())
}

/// The formats whose first word is too common to decide alone.
fn by_keywords(lines: &[&str]) -> Option<Foreign> {
    let first = lines[0];
    let has_line = |mark: &str| lines.iter().any(|line| line.starts_with(mark));
    let is_locus = first.starts_with("LOCUS ") && (first.contains(" bp") || first.contains(" aa"));
    if first.starts_with("data_") && has_line("_entry.id") {
        Some(foreign("mmCIF", EXPORT))
    } else if first.starts_with("ID   ") && first.contains(';') {
        Some(foreign("EMBL or UniProt", SEQRET))
    } else if is_locus || has_line("LOCUS       ") {
        // In the files of a GenBank release, that line follows a preface.
        Some(foreign("GenBank", SEQRET))
    } else {
        (has_line("a score=") && has_line("s ")).then_some(MAF)
    }
}

/// The tables that need no header, by the fields of their first row.
fn by_first_row(lines: &[&str]) -> Option<Foreign> {
    let is_remark =
        |line: &&&str| ["#", "track", "browser"].iter().any(|mark| line.starts_with(mark));
    let mut rows = lines.iter().skip_while(is_remark);
    let row = rows.next()?;
    match row.split('\t').collect::<Vec<_>>()[..] {
        [name, ..] if name.starts_with(['>', '@']) => None,
        [_, flag, _, at, quality, _, _, _, _, _, _, ..] if are_numbers(&[flag, at, quality]) => {
            Some(SAM)
        }
        [_, _, _, from, to, _, "+" | "-" | ".", _, _] if are_numbers(&[from, to]) => {
            Some(foreign("GFF or GTF", BEDTOOLS))
        }
        ["S", _, letters, ..] if is_sequence(letters) => Some(GFA),
        [name, from, to, ..] if !are_numbers(&[name]) && are_numbers(&[from, to]) => Some(foreign(
            "a table of positions, such as BED or a FASTA index",
            "name the genome instead",
        )),
        _ => is_phylip(row, rows.next()?).then_some(foreign("PHYLIP", SEQRET)),
    }
}

/// PHYLIP starts with two counts, and its next line ends in a sequence.
fn is_phylip(first: &str, second: &str) -> bool {
    let counts = Vec::from_iter(first.split_whitespace());
    counts.len() == 2
        && are_numbers(&counts)
        && second.split_whitespace().next_back().is_some_and(is_sequence)
}

fn are_numbers(fields: &[&str]) -> bool {
    fields.iter().all(|field| field.parse::<u64>().is_ok())
}

fn is_sequence(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphabetic() || b"-?.*".contains(&byte))
}
