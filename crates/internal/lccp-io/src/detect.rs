//! Guessing the format and the alphabet from the start of the input.

use std::io::Cursor;

use lccp_core::PartialWord;

use crate::{
    Alphabet, Error, Format, Records,
    compression::Compression,
    error::quoted,
    input::{BOM, Input},
    sequence::{Parser, starts_comment},
};

/// The letters that a guess rests on.
pub(crate) const SAMPLE: usize = 64 << 10;
/// The furthest that a guess looks ahead, in bytes.
const HORIZON: usize = 32 << 20;

const READ_ADVICE: &str =
    "to read a file, use `Index::read` in Rust, `Index.read` in Python or `lccp_open` in C";

/// Gives ever longer starts of the input to `decide`, until it is sure or there is no more.
fn look_ahead<T>(input: &mut Input, decide: impl Fn(&[u8]) -> (T, bool)) -> Result<T, Error> {
    let mut wanted = 4 * SAMPLE;
    loop {
        let start = input.peek(wanted)?;
        let (guess, is_sure) = decide(&start[..start.len().min(wanted)]);
        if is_sure || start.len() < wanted || wanted >= HORIZON {
            return Ok(guess);
        }
        wanted *= 2;
    }
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let lines = text.split(|&byte| byte == b'\n' || byte == b'\r');
    lines.map(<[u8]>::trim_ascii).filter(|line| !line.is_empty())
}

/// The first byte that is neither white space nor part of a comment.
pub(crate) fn first_mark(input: &mut Input) -> Result<Option<u8>, Error> {
    look_ahead(input, |start| {
        let first = lines(start)
            .filter_map(|line| line.strip_prefix(BOM).unwrap_or(line).first().copied())
            .find(|&byte| !starts_comment(byte));
        (first, first.is_some())
    })
}

pub(crate) fn format(input: &mut Input) -> Result<Format, Error> {
    Ok(match first_mark(input)? {
        Some(b'>') => Format::Fasta,
        Some(b'@') => Format::Fastq,
        _ => format_by_ending(&ending(input.name())).unwrap_or(Format::Text),
    })
}

/// The ending of a file's name in lower case, that of a compression aside.
fn ending(name: &str) -> String {
    Compression::of_name(name).1.rsplit_once('.').unwrap_or_default().1.to_ascii_lowercase()
}

fn format_by_ending(ending: &str) -> Option<Format> {
    match ending {
        "fq" | "fastq" => Some(Format::Fastq),
        "fa" | "fasta" | "fas" | "fsa" | "mfa" => Some(Format::Fasta),
        _ => alphabet_by_ending(ending).map(|_| Format::Fasta),
    }
}

fn alphabet_by_ending(ending: &str) -> Option<Alphabet> {
    match ending {
        "fna" | "ffn" | "frn" => Some(Alphabet::Dna),
        "faa" | "mpfa" | "pep" | "pro" => Some(Alphabet::Protein),
        _ => None,
    }
}

fn count(text: &[u8], among: &[u8]) -> usize {
    among.iter().map(|&letter| memchr::memchr_iter(letter, text).count()).sum()
}

/// The counts that tell proteins from nucleotides.
struct Composition {
    amino: usize,
    residues: usize,
    bases: usize,
}

impl Composition {
    fn of(sample: &[u8], holes: &[u8]) -> Self {
        // These six are about a third of a real protein, and no code for a nucleotide.
        let telling = Vec::from_iter(b"EFILPQ".iter().copied().filter(|l| !holes.contains(l)));
        // `X` masks both kinds of sequence.
        let residues = sample.iter().filter(|&&byte| byte.is_ascii_alphabetic() && byte != b'X');
        let amino = count(sample, &telling);
        let bases = count(sample, b"ACGTUN");
        Self { amino, residues: residues.count(), bases }
    }

    fn is_protein(&self) -> bool {
        10 * self.amino >= self.residues.max(1)
    }
}

/// Whether the letters of one record are clearly not of `alphabet`, but of the other one.
#[inline]
pub(crate) fn contradicts(letters: &[u8], alphabet: Alphabet, holes: &[u8]) -> bool {
    /// So many letters decide nearly every record, with a few vector instructions.
    const GLANCE: usize = 32;
    /// No real protein has only the letters of bases for this long.
    const LEAST_BASES: usize = 50;
    let are_bases = |letters: &[u8]| {
        let is_base = |letter| b"ACGTUN".iter().fold(false, |any, &base| any | (base == letter));
        letters.iter().fold(true, |all, &letter| all & is_base(letter))
    };
    let starts_with_bases = letters.first_chunk::<GLANCE>().map(|start| are_bases(start));
    let sample = &letters[..letters.len().min(SAMPLE)];
    match alphabet {
        Alphabet::Dna => {
            !starts_with_bases.unwrap_or_else(|| are_bases(letters)) && is_protein(sample, holes)
        }
        Alphabet::Protein => {
            starts_with_bases == Some(true) && sample.len() >= LEAST_BASES && are_bases(sample)
        }
    }
}

fn is_protein(sample: &[u8], holes: &[u8]) -> bool {
    let has_any = |[a, b, c]: [u8; 3]| memchr::memchr3(a, b, c, sample).is_some();
    (has_any(*b"EFI") || has_any(*b"LPQ")) && Composition::of(sample, holes).is_protein()
}

/// The warning for a record that [`contradicts`] the `alphabet` that was guessed.
pub(crate) fn record_warning(name: &str, alphabet: Alphabet) -> String {
    let (likeness, reading) = match alphabet {
        Alphabet::Dna => ("a protein", "nucleotides"),
        Alphabet::Protein => ("nucleotides", "protein"),
    };
    format!(
        "the record {} looks like {likeness}, but the whole input is read as {reading}; move it to \
         another file, or set the alphabet to \"{alphabet}\" to confirm that",
        quoted(name)
    )
}

/// A warning if one of some records that are given as nucleotides looks like a protein.
pub(crate) fn protein_warning(letters: &[u8], records: &Records, holes: &[u8]) -> Option<String> {
    let (name, _) = records
        .iter()
        .find(|(_, range)| contradicts(&letters[range.clone()], Alphabet::Dna, holes))?;
    Some(format!(
        "the sequence {} looks like a protein, but is read as nucleotides; set the alphabet to \"protein\"",
        quoted(name)
    ))
}

/// The alphabet of a sequence file, and whether the guess is sure. If it is not, there is a warning.
pub(crate) fn alphabet(
    input: &mut Input,
    format: Format,
    holes: &[u8],
) -> Result<(Alphabet, bool), Error> {
    let mut sample = look_ahead(input, |start| {
        let start = Input::new(String::new(), Box::new(Cursor::new(start.to_vec())));
        let mut parser = Parser::new(start, format, holes);
        parser.header_is_optional = true;
        let mut sample = Vec::new();
        // An error is the cut end of `start`, or else the real reading will meet it and report it.
        while parser.read_header() == Ok(true) && parser.read_body(&mut sample, |_| Ok(())).is_ok()
        {
        }
        let is_sure =
            sample.len() >= SAMPLE || parser.input.peek(1).is_ok_and(|rest| !rest.is_empty());
        (sample, is_sure)
    })?;
    sample.truncate(SAMPLE);
    let composition = Composition::of(&sample, holes);
    let Composition { amino, residues, bases } = composition;
    let named = alphabet_by_ending(&ending(input.name()));
    let is_protein = composition.is_protein();
    let is_dna = 4 * bases >= 3 * residues;
    let (alphabet, is_sure) = match named {
        Some(Alphabet::Protein) if amino > 0 || 10 * bases < 9 * residues => {
            (Alphabet::Protein, true)
        }
        Some(Alphabet::Dna) if is_dna && !is_protein => (Alphabet::Dna, true),
        _ if 100 * amino > sample.len() => (Alphabet::Protein, is_protein && named.is_none()),
        _ => (Alphabet::Dna, amino == 0 && is_dna && (named.is_none() || residues == 0)),
    };
    if !is_sure {
        let (reading, other) = match alphabet {
            Alphabet::Protein => ("protein, with X", Alphabet::Dna),
            Alphabet::Dna => ("nucleotides, with N", Alphabet::Protein),
        };
        input.warn(format_args!(
            "the alphabet is unclear, so the input is read as {reading} as the default hole; \
             to confirm or correct that, set the alphabet to \"{alphabet}\" or \"{other}\""
        ));
    }
    Ok((alphabet, is_sure))
}

fn count_visible(text: &[u8]) -> usize {
    text.iter().filter(|byte| !byte.is_ascii_whitespace()).count()
}

/// Whether a text in upper case is nearly all bases.
pub(crate) fn is_dna(text: &[u8]) -> bool {
    let bases = count(text, b"ACGTU");
    bases > 0 && 20 * (bases + count(text, b"N")) >= 19 * count_visible(text)
}

fn has_fasta_record(text: &[u8]) -> bool {
    let is_sequence = |line: &[u8]| line.iter().all(u8::is_ascii_alphabetic);
    lines(text).zip(lines(text).skip(1)).any(|(a, b)| a[0] == b'>' && is_sequence(b))
}

/// Whether a word that a program gives has the ending of a file that we read.
fn is_file_name(word: &[u8]) -> bool {
    const ENDINGS: [&str; 4] = ["lccp", "txt", "seq", "2bit"];
    let name = (word.len() < 4096 && !word.contains(&b'\n')).then(|| str::from_utf8(word));
    let ending = name.and_then(Result::ok).map(ending).unwrap_or_default();
    format_by_ending(&ending).is_some() || ENDINGS.contains(&&*ending)
}

/// An error if a program gives the name of a file in place of a sequence.
pub(crate) fn refuse_file_name(sequence: &[u8]) -> Result<(), Error> {
    // An aligned protein can end in `..fa` too.
    let is_aligned =
        || memchr::memmem::find(sequence, b"..").is_some() && !sequence.contains(&b'/');
    if !is_file_name(sequence) || is_aligned() {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "{} is the name of a file, and not a sequence; {READ_ADVICE}",
        quoted(sequence)
    )))
}

/// A warning if a word that a program gives as text or bytes was more likely meant as something else.
pub(crate) fn given_word_warning(word: &[u8], holes_are_given: bool) -> Option<String> {
    let start = &word[..word.len().min(SAMPLE)];
    let unknown = || start.iter().find(|byte| byte.eq_ignore_ascii_case(&b'N'));
    Some(if is_file_name(word) {
        format!(
            "{} looks like the name of a file, but is itself the word; {READ_ADVICE}",
            quoted(word)
        )
    } else if has_fasta_record(start) {
        format!(
            "this looks like FASTA, but is taken as it is, headers and line ends too; {READ_ADVICE}"
        )
    } else if !holes_are_given && unknown().is_some() && is_dna(&start.to_ascii_uppercase()) {
        let holes = String::from_iter("Nn".chars().filter(|&hole| start.contains(&(hole as u8))));
        format!(
            "this looks like DNA, but is taken as text, where N is a letter; set the holes to {holes:?}"
        )
    } else {
        return None;
    })
}

/// A warning if what is about to be read as text was more likely meant as something else.
pub(crate) fn text_warning(
    input: &mut Input,
    holes_are_given: bool,
) -> Result<Option<String>, Error> {
    let start = input.peek(SAMPLE)?;
    let start = &start[..start.len().min(SAMPLE)];
    let has_both_cases =
        start.iter().any(u8::is_ascii_lowercase) && start.iter().any(u8::is_ascii_uppercase);
    let start = start.to_ascii_uppercase();
    let visible = count_visible(&start);
    let is_dna = is_dna(&start);
    let unknown = count(&start, b"N");
    let headerless = |letter, remedy| {
        format!(
            "this looks like DNA but has no header, so it is read as text, where {letter} is a \
             letter; {remedy}"
        )
    };
    let is_question = |three: &[u8]| {
        three[0].is_ascii_alphabetic() && three[1] == b'?' && three[2].is_ascii_whitespace()
    };
    let is_prose = count(&start, b" ") >= (start.len() / 20).max(20);
    let numbers = start.split(|&byte| byte == b',' || byte.is_ascii_whitespace());
    let numbers = numbers.filter(|number| !number.is_empty());
    let is_list = count(&start, b"0123456789-?,") == visible && numbers.count() > 2;
    Ok(Some(if has_fasta_record(&start) {
        "this is read as text, headers and all, because it does not start with a header; if it is \
         FASTA, remove the lines before the first '>' or start them with ';'"
            .into()
    } else if is_dna && lines(&start).nth(1).is_some() {
        headerless("each line end", "add a FASTA header")
    } else if is_dna && unknown > 0 && !holes_are_given {
        headerless("N", "set the holes to \"N\", or add a FASTA header")
    } else if is_dna && has_both_cases {
        "this looks like DNA but has no header, so it is read as text, where lower case differs \
         from upper case; add a FASTA header, or set the format to \"text\""
            .into()
    } else if start.contains(&0) {
        "this has zero bytes, as binary data and UTF-16 without a byte order mark have, and is read \
         as text; set the format to \"bytes\" or \"text\", or save it as UTF-8"
            .into()
    } else if is_list {
        "this looks like a list of numbers, but is read as text, where each digit and separator is \
         a letter; set the format to \"ints\" or \"text\""
            .into()
    } else if is_prose && !holes_are_given && start.windows(3).any(is_question) {
        "this looks like prose, and each question mark in it is a hole; set the holes to \"\" or \"?\""
            .into()
    } else {
        return Ok(None);
    }))
}

/// A warning if a text is empty, or ends in white space, which editors hide.
pub(crate) fn ending_warning(word: &PartialWord) -> Option<&'static str> {
    let Some(last) = word.symbols().next_back() else {
        return Some("the word is empty; if that is meant, set the format to \"text\"");
    };
    u8::try_from(last?).ok().filter(u8::is_ascii_whitespace)?;
    Some(
        "the text ends in white space or empty lines, which are letters of the word; remove them, \
         or set the format to \"text\"",
    )
}

/// The letters of a sequence that people often mean as holes.
pub(crate) fn likely_holes(alphabet: Option<Alphabet>) -> &'static [u8] {
    if alphabet == Some(Alphabet::Protein) { b"-.~?" } else { b"X-.~?" }
}

/// The warning for one of the [`likely_holes`], in a sequence with the default `holes`.
pub(crate) fn letter_warning(letter: u8, holes: &str) -> String {
    let letter = char::from(letter);
    let reading = match letter {
        'X' | '?' => format!("{letter} is an ordinary letter here, and not a hole"),
        _ => format!("gaps ({letter}) are letters, so no match passes over them"),
    };
    format!(
        "{reading}; set the holes to \"{holes}{letter}\" to make holes of them, or to \"{holes}\" \
         to keep them"
    )
}
