//! `lccp search`.

use std::{
    ffi::OsString,
    io::Write,
    iter,
    ops::Range,
    path::{Path, PathBuf},
    thread,
};

use anyhow::{anyhow, bail, ensure};
use lccp::{
    Error,
    algorithms::{Engine, Hit, Letters, SearchOptions, Searcher, Strand},
    io::{Alphabet, Patterns, Rules, WordReader},
    memory,
};

use super::{
    engine::EngineArgs,
    ordered::{self, JOB_LEN},
    records::{Batch, Sequences},
};
use crate::common::{Backend, Progress, WordArgs, note, open, record_label, stdout, warn};

/// A worker hands over its lines when they pass this size.
const OUTPUT_BYTES: usize = 1 << 20;

#[derive(clap::Args)]
#[command(after_help = "\
Columns: record, start, end, pattern, mismatches, strand, holes in the matched text.

Example: lccp search genome.fa.gz --pattern ACAATTTGCCCCCAGCGCTTCAG --both-strands")]
pub struct Search {
    /// A pattern, read by the word's own rules of case and holes; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pattern: Vec<OsString>,
    /// A file of patterns: FASTA, FASTQ, a table with names, or one on each line; - is standard input; may be repeated
    #[arg(long, value_name = "FILE")]
    patterns: Vec<PathBuf>,
    /// The most letters of a pattern that may fail to match
    #[arg(long, value_name = "K", default_value_t = 0, allow_negative_numbers = true)]
    mismatches: usize,
    /// Find the reverse complement of each pattern too
    #[arg(long)]
    both_strands: bool,
    /// The most holes that the matched text may have
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    max_holes: Option<usize>,
    /// List the hits that lie wholly in holes too
    #[arg(long)]
    all: bool,
    /// Take ambiguity codes as ordinary letters: U and RYSWKMBDHV in nucleotides, BZJ in proteins
    #[arg(long)]
    literal: bool,
    #[command(flatten)]
    word: WordArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Search {
    pub fn run(self) -> anyhow::Result<()> {
        ensure!(
            !self.pattern.is_empty() || !self.patterns.is_empty(),
            "no pattern is given; add --pattern TEXT, or --patterns FILE"
        );
        let backend = self.engine.backend()?;
        let reader = self.word.open()?;
        let options = self.options(reader.rules())?;
        let patterns = self.patterns(reader.rules())?;

        let mut printer = Printer {
            searcher: Searcher::new(patterns.words(), &options)?,
            names: patterns.names(),
            records_before: 0,
            is_warned: false,
            engine: self.engine.engine(&backend, backend.options.threads()),
            backend: &backend,
            left_out: 0,
        };
        printer.search_all(reader)?;
        if printer.left_out > 0 {
            let hits = if printer.left_out == 1 { "hit that lies" } else { "hits that lie" };
            let hint = if self.max_holes.is_none() { "; --all lists such hits" } else { "" };
            note(format_args!("left out {} {hits} wholly in holes{hint}", printer.left_out));
        }
        Ok(())
    }

    fn patterns(&self, rules: &Rules) -> anyhow::Result<Patterns> {
        let mut patterns = Patterns::new(rules);
        for text in &self.pattern {
            let path = Path::new(text);
            if path.extension().is_some() && path.is_file() {
                warn(format_args!("--pattern takes {path:?} as it is; --patterns reads that file"));
            }
            patterns.add("", text.as_encoded_bytes())?;
        }
        for path in &self.patterns {
            patterns.read(open(path)?)?;
        }
        Ok(patterns)
    }

    fn options(&self, rules: &Rules) -> anyhow::Result<SearchOptions> {
        let letters = match rules.alphabet() {
            Some(Alphabet::Dna) if self.literal => Letters::LiteralNucleotides,
            Some(Alphabet::Dna) => Letters::Nucleotides,
            Some(other) if self.both_strands => bail!(
                "--both-strands needs nucleotides, and the word is read as {other}; if it is \
                 nucleotides, add --alphabet dna"
            ),
            None if self.both_strands => bail!(
                "--both-strands needs nucleotides in FASTA or FASTQ, and the word is read as {}; \
                 give it a header, or add --format fasta to --word",
                rules.format()
            ),
            Some(Alphabet::Protein) if !self.literal => Letters::AminoAcids,
            _ => Letters::Plain,
        };
        Ok((SearchOptions::new().with_letters(letters))
            .with_mismatches(self.mismatches)
            .with_both_strands(self.both_strands)
            .with_max_holes(self.max_holes.unwrap_or(usize::MAX))
            .with_skip_in_holes(!self.all))
    }
}

/// Prints the hits of one batch of records after another.
struct Printer<'a> {
    searcher: Searcher,
    names: &'a [String],
    records_before: usize,
    is_warned: bool,
    engine: Engine<'a>,
    backend: &'a Backend,
    left_out: u64,
}

impl Printer<'_> {
    fn search_all(&mut self, mut reader: WordReader) -> anyhow::Result<()> {
        let holes = reader.rules().hole_bytes();
        let Some(sequences) = reader.sequences() else {
            let document = reader.read_all()?;
            let _progress = Progress::beside_output("searching", None);
            return self.search(&document);
        };
        let mut batches = iter::from_fn(|| Sequences::read(sequences, &holes).transpose());
        if self.backend.options.threads() == 1 {
            return batches.try_for_each(|batch| self.search(&batch?));
        }
        thread::scope(|scope| {
            ordered::ahead(scope, batches, 0)?
                .into_iter()
                .try_for_each(|batch| self.search(&batch?))
        })
    }

    fn search(&mut self, batch: &impl Batch) -> anyhow::Result<()> {
        let search = self.searcher.over(batch.text(), &self.engine);
        let next_lines = |parts: &mut Range<usize>| {
            let (mut lines, mut left_out, mut header_like) = (Vec::new(), 0, None);
            while lines.len() < OUTPUT_BYTES
                && let Some(part) = parts.next()
            {
                let found = search.part(part).map_err(|error| explain(self.backend, error))?;
                for hits in found.hits().chunk_by(|a, b| a.record() == b.record()) {
                    let record = hits[0].record();
                    let name = record_label(batch.name(record), self.records_before + record);
                    if is_header_like(&name) {
                        header_like.get_or_insert_with(|| name.to_string());
                    }
                    for hit in hits {
                        write_bed(&mut lines, &name, &self.names[hit.pattern()], hit)?;
                    }
                }
                left_out += found.left_out();
            }
            Ok((lines, left_out, header_like))
        };
        // Many patterns make short parts.
        let job_parts = search.parts().div_ceil(batch.text().len().div_ceil(JOB_LEN).max(1)).max(1);
        let work = |job: usize| {
            let mut parts = job * job_parts..search.parts().min((job + 1) * job_parts);
            iter::from_fn(move || (!parts.is_empty()).then(|| next_lines(&mut parts)))
        };
        let (jobs, mut output) = (search.parts().div_ceil(job_parts), stdout());
        ordered::for_each(
            jobs,
            self.backend.options.threads(),
            work,
            |(lines, left_out, header_like)| {
                if let Some(name) = header_like
                    && !std::mem::replace(&mut self.is_warned, true)
                {
                    warn(format_args!(
                        "bedtools takes lines that start like the record name {name:?} for headers, \
                     and drops them; rename such records"
                    ));
                }
                self.left_out += left_out;
                Ok(output.write_all(&lines)?)
            },
        )?;
        self.records_before += batch.len();
        Ok(output.flush()?)
    }
}

fn explain(backend: &Backend, error: Error) -> anyhow::Error {
    match error {
        Error::OverBudget { .. } => anyhow!(
            "{} {error} for each thread; raise --memory, or leave --method at auto",
            backend.builder.name()
        ),
        _ => error.into(),
    }
}

fn is_header_like(name: &str) -> bool {
    let starts = |word: &&str| name.get(..word.len()).is_some_and(|s| s.eq_ignore_ascii_case(word));
    ["#", "!", ">", "track", "browser", "visibility"].iter().any(starts)
        || name.eq_ignore_ascii_case("chrom")
}

fn write_bed(lines: &mut Vec<u8>, record: &str, pattern: &str, hit: &Hit) -> Result<(), Error> {
    memory::reserve(lines, record.len() + pattern.len() + 128)?;
    let mut digits = itoa::Buffer::new();
    let mut field = |text: &str, end: u8| {
        lines.extend_from_slice(text.as_bytes());
        lines.push(end);
    };
    field(record, b'\t');
    field(digits.format(hit.range().start), b'\t');
    field(digits.format(hit.range().end), b'\t');
    field(pattern, b'\t');
    field(digits.format(hit.mismatches()), b'\t');
    field(if hit.strand() == Strand::Forward { "+" } else { "-" }, b'\t');
    field(digits.format(hit.holes()), b'\n');
    Ok(())
}
