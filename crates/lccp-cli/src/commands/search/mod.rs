//! `lccp search`.

mod bed;

use std::{
    ffi::OsString,
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::{anyhow, ensure};
use lccp::{
    Error,
    algorithms::{Hit, Letters, SearchOptions, Searcher},
    io::{Patterns, Rules},
};

use self::bed::Bed;
use crate::common::{EngineArgs, Progress, WordArgs, check_two_strands, note, open, warn};

#[derive(clap::Args)]
#[command(after_help = "\
The columns are the record, the start, the end, the pattern, the number of mismatches, the strand \
    and the number of holes in the matched text.

In FASTA and FASTQ, a hit that covers holes needs evidence: the number of letters that match a \
    letter, minus the number of mismatches, must be at least half of the number of letters in the \
    pattern. --all, --max-holes and --min-letters each replace this rule.

Example: lccp search genome.fa.gz --pattern ACAATTTGCCCCCAGCGCTTCAG --both-strands")]
pub struct Search {
    /// A pattern, with the same holes as the sequence; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pattern: Vec<OsString>,
    /// A file of patterns: FASTA, FASTQ, a table with names, or one on each line; - is standard input; may be repeated
    #[arg(long, value_name = "FILE")]
    patterns: Vec<PathBuf>,
    /// The columns of a table of patterns, by title or by number from 1. With several columns of
    /// patterns, a hit is named NAME:COLUMN [default: by their titles or their content]
    #[arg(
        long,
        value_name = "[NAME,]PATTERN[,PATTERN...]",
        value_delimiter = ',',
        requires = "patterns"
    )]
    columns: Vec<String>,
    /// Allow up to K mismatches
    #[arg(long, value_name = "K", default_value_t = 0, allow_negative_numbers = true)]
    mismatches: usize,
    /// Find the reverse complement of each pattern too
    #[arg(long)]
    both_strands: bool,
    /// Keep only the hits whose matched text has at most K holes
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    max_holes: Option<usize>,
    /// Keep only the hits in which at least K letters of the pattern match a letter, and not a hole
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    min_letters: Option<usize>,
    /// Also list the hits that lack evidence, and those whose matched text consists only of holes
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
        let mut reader = self.word.packing(true).open()?;
        let options = self.options(reader.rules())?;
        let patterns = self.patterns(reader.rules())?;
        let searcher = Searcher::new(patterns.words(), &options)?;
        let names = patterns.names().to_vec();

        // A sequence file has a bar of its own, which follows the reading.
        let is_sequence = reader.rules().format().is_sequence();
        let progress = (!is_sequence).then(|| Progress::beside_output("searching", None));
        let (engine, mut is_warned) = (self.engine.engine(&backend), false);
        let gather =
            |bed: &mut Bed, record: &str, hits: &[Hit]| anyhow::Ok(bed.add(record, &names, hits)?);
        let take = |bed: Bed| {
            bed.header_like.warn_once(&mut is_warned);
            Ok(io::stdout().write_all(&bed.lines.bytes)?)
        };
        let outcome = if reader.sequences().is_some() {
            drop(patterns);
            searcher.stream(reader, &engine, gather, take)
        } else {
            let document = reader.read_all()?;
            document.deferred_warnings().iter().for_each(warn);
            document.pattern_warnings(patterns.words()).iter().for_each(warn);
            drop(patterns);
            searcher.stream_document(&document, &engine, gather, take)
        };
        drop(progress);
        let left_out = outcome.map_err(|error| match error.downcast_ref() {
            Some(Error::OverBudget { .. }) => anyhow!(
                "{} {error} for each thread; raise --memory, or leave --method at auto",
                backend.builder.name()
            ),
            _ => error,
        })?;
        if left_out > 0 {
            self.note_left_out(left_out, is_sequence && options.needs_evidence());
        }
        Ok(())
    }

    fn note_left_out(&self, count: u64, needs_evidence: bool) {
        let hits = if count == 1 { "hit that lies" } else { "hits that lie" };
        let place = if needs_evidence {
            "in holes, with too few matching letters"
        } else {
            "wholly in holes"
        };
        let would_list = self.max_holes.is_none() && self.min_letters.unwrap_or(0) == 0;
        let hint = if would_list { "; --all lists such hits" } else { "" };
        note(format_args!("left out {count} {hits} {place}{hint}"));
    }

    fn patterns(&self, rules: &Rules) -> anyhow::Result<Patterns> {
        let mut patterns = Patterns::new(rules);
        if !self.columns.is_empty() {
            patterns = patterns.with_columns(&self.columns)?;
        }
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
        if self.both_strands {
            check_two_strands(rules, "the word")?;
        }
        let options = (SearchOptions::new()
            .with_letters(Letters::of(rules.alphabet(), self.literal)))
        .with_mismatches(self.mismatches)
        .with_both_strands(self.both_strands)
        .with_skip_in_holes(!self.all);
        let options = self.max_holes.into_iter().fold(options, SearchOptions::with_max_holes);
        Ok(self.min_letters.into_iter().fold(options, SearchOptions::with_min_letters))
    }
}
