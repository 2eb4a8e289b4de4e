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
    let Some((name, advice)) = recognise(&start[..start.len().min(LOOK_AHEAD)]) else {
        return Ok(());
    };
    let cause = format!("this is {name}; {advice}, or read it as it is with --format text");
    Err(Error::invalid(cause).in_file(input.name()))
}

fn recognise(start: &[u8]) -> Option<(&'static str, &'static str)> {
    const MAF: (&str, &str) = ("MAF", "convert it with `msa_view --out-format FASTA` of PHAST");
    const GFA: (&str, &str) = ("GFA", "convert it with `gfatools gfa2fa`");
    if start.get(257..263).is_some_and(|mark| mark == b"ustar\0" || mark == b"ustar ") {
        return Some(("a tar archive", UNPACK));
    }
    let text = String::from_utf8_lossy(start);
    let mut lines = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    let first = lines.clone().next()?;
    let starts = |marks: &[&str]| marks.iter().any(|mark| first.starts_with(mark));
    let has_line = |mark: &str| lines.clone().any(|line| line.starts_with(mark));
    let by_first_line = match first.as_bytes() {
        // A description follows the header, and would be read as letters.
        [b'>', a, b, b';', name @ ..] if is_pir_code([*a, *b]) && !name.contains(&b'=') => {
            lines.clone().nth(1).filter(|second| !is_sequence(second.trim()))?;
            Some(("PIR", SEQRET))
        }
        [b'>', ..] => return None,
        _ if starts(&["##maf"]) => Some(MAF),
        _ if starts(&["CLUSTAL", "MUSCLE (", "PROBCONS "]) => Some(("Clustal", SEQRET)),
        _ if starts(&["# STOCKHOLM"]) => Some(("Stockholm", SEQRET)),
        _ if starts(&["#NEXUS", "#nexus", "#Nexus"]) => Some(("NEXUS", SEQRET)),
        _ if starts(&["#MEGA", "#mega"]) => Some(("MEGA", SEQRET)),
        _ if starts(&["!!NA_", "!!AA_", "PileUp"]) => Some(("GCG or MSF", SEQRET)),
        _ if starts(&["#FormatVersion Mauve"]) => Some(("XMFA", EXPORT)),
        _ if starts(&["@HD\tVN:", "@SQ\tSN:", "@RG\tID:", "@PG\tID:"]) => Some(("SAM", SAMTOOLS)),
        _ if starts(&["##fileformat=VCF"]) => Some(("VCF", BCFTOOLS)),
        _ if starts(&["##gff-version"]) => Some(("GFF", BEDTOOLS)),
        _ if starts(&["H\tVN:Z:"]) => Some(GFA),
        _ if starts(&["HEADER    ", "ATOM      1"]) => Some(("PDB", SEQRET)),
        _ if starts(&["data_"]) && has_line("_entry.id") => Some(("mmCIF", EXPORT)),
        _ if starts(&["{\\rtf"]) => Some(("rich text", EXPORT)),
        _ if starts(&["version https://git-lfs"]) => Some(("a pointer of Git LFS", "fetch it")),
        _ if starts(&["ID   "]) && first.contains(';') => Some(("EMBL or UniProt", SEQRET)),
        // The files of a GenBank release have a preface.
        _ if starts(&["LOCUS "]) && (first.contains(" bp") || first.contains(" aa"))
            || has_line("LOCUS       ") =>
        {
            Some(("GenBank", SEQRET))
        }
        _ if has_line("a score=") && has_line("s ") => Some(MAF),
        _ => None,
    };
    if by_first_line.is_some() {
        return by_first_line;
    }
    let is_number = |field: &str| field.parse::<u64>().is_ok();
    let row = lines.find(|line| !["#", "track", "browser"].iter().any(|m| line.starts_with(m)))?;
    match row.split('\t').collect::<Vec<_>>()[..] {
        [name, ..] if name.starts_with(['>', '@']) => None,
        [_, flag, _, at, quality, _, _, _, _, _, _, ..]
            if [flag, at, quality].into_iter().all(is_number) =>
        {
            Some(("SAM", SAMTOOLS))
        }
        [_, _, _, from, to, _, "+" | "-" | ".", _, _] if is_number(from) && is_number(to) => {
            Some(("GFF or GTF", BEDTOOLS))
        }
        ["S", _, letters, ..] if is_sequence(letters) => Some(GFA),
        [name, from, to, ..] if !is_number(name) && is_number(from) && is_number(to) => {
            Some(("a table of positions, such as BED or a FASTA index", "name the genome instead"))
        }
        _ => {
            let counts: Vec<&str> = row.split_whitespace().collect();
            let taxon = lines.next()?.split_whitespace().next_back()?;
            (counts.len() == 2 && counts.into_iter().all(is_number) && is_sequence(taxon))
                .then_some(("PHYLIP", SEQRET))
        }
    }
}

fn is_pir_code(code: [u8; 2]) -> bool {
    matches!(&code, b"P1" | b"F1" | b"DL" | b"DC" | b"RL" | b"RC" | b"N1" | b"N3" | b"XX")
}

fn is_sequence(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphabetic() || b"-?.*".contains(&byte))
}
