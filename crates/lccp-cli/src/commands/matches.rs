//! `lccp matches`.

use std::{
    io::{self, Write},
    iter,
    num::NonZero,
    path::PathBuf,
    sync::Once,
};

use anyhow::{Context, ensure};
use lccp::{
    Error,
    algorithms::{self, Cigars, Letters, Match, MatchOptions},
    io::{Document, Records},
};

use crate::common::{
    BackendArgs, GapArgs, Labels, Lines, Progress, WordArgs, check_two_strands, joined_shape, note,
    positive, warn,
};

/// PAF's mark for a missing mapping quality.
const NO_QUALITY: usize = 255;

#[derive(clap::Args)]
#[command(
    mut_arg("file", |file| file.value_name("TARGET").index(1)),
    after_help = "\
The columns are the query's record, length, start and end, the strand, the target's record, \
    length, start and end, the number of equal letters, the length of the match, and 255. --cigar \
    adds the tags NM, cg and tp.

Example: lccp matches target.fa.gz query.fa.gz --min-length 50 --both-strands"
)]
pub struct Matches {
    #[command(flatten)]
    word: WordArgs,
    /// The sequence to match against the target [default: list the repeats of the target]
    #[arg(index = 2)]
    query: Option<PathBuf>,
    /// The minimum length of a match
    #[arg(long, value_name = "L", value_parser = positive, allow_negative_numbers = true)]
    min_length: NonZero<usize>,
    /// A match must have the same letter on both sides at K consecutive positions [default: L, or
    /// 32 if that is less]
    #[arg(long, value_name = "K", value_parser = positive, allow_negative_numbers = true)]
    seed_length: Option<NonZero<usize>>,
    /// Match the reverse complement of the query too
    #[arg(long)]
    both_strands: bool,
    #[command(flatten)]
    gaps: GapArgs,
    /// Keep a match only if no other match covers its interval in the target or in the query
    #[arg(long)]
    unique: bool,
    /// Read U as T, and let two ambiguity codes match if they share a base
    #[arg(long)]
    iupac: bool,
    /// Add the tags NM, cg and tp. The CIGAR has = for the same letter and M elsewhere; with --cigar=m, only M
    #[arg(long, value_name = "STYLE", num_args = 0..=1, require_equals = true, ignore_case = true)]
    #[arg(default_missing_value = "equal", hide_possible_values = true)]
    cigar: Option<CigarStyle>,
    #[command(flatten)]
    backend: BackendArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum CigarStyle {
    Equal,
    M,
}

impl Matches {
    pub fn run(self) -> anyhow::Result<()> {
        ensure!(
            !self.unique || self.query.is_some(),
            "--unique needs two files, the target and the query"
        );
        let backend = self.backend.resolve()?.lazy(true);
        let target = self.word.read()?;
        let query =
            self.query.as_deref().map(|path| self.word.read_second(path, &target)).transpose()?;
        let last = query.as_ref().unwrap_or(&target);
        if self.both_strands {
            check_two_strands(target.rules(), "the target")?;
            check_two_strands(last.rules(), "the query")?;
        }
        let deferred = iter::once(&target).chain(&query).flat_map(Document::deferred_warnings);
        deferred.chain(target.warnings_with(last, self.iupac)).for_each(warn);
        let letters = match self.iupac {
            true => Letters::with_codes([target.rules(), last.rules()]).context("--iupac")?,
            false => Letters::Plain,
        };
        let options = MatchOptions::new(self.min_length.get())
            .with_both_strands(self.both_strands)
            .with_unique(self.unique)
            .with_letters(letters);
        let options = self
            .seed_length
            .map(NonZero::get)
            .into_iter()
            .fold(options, MatchOptions::with_seed_length);
        let options =
            self.gaps.stop_at_holes.into_iter().fold(options, MatchOptions::with_stop_at_holes);
        self.gaps.note_default("matches", &Vec::from_iter(iter::once(&target).chain(&query)));

        let joined = iter::once(&target).chain(&query).chain(self.both_strands.then_some(last));
        let shape = joined_shape(joined.map(Document::word));
        // Only a CIGAR needs the words again. Otherwise the engine may reuse their memory.
        let records = [&target, last].map(|word| word.records().clone());
        let kept = self.cigar.map(|style| (target.clone(), query.clone(), style));
        let cigars = kept.as_ref().map(|(target, query, style)| {
            Cigars::new(target, query.as_ref(), &options).map(|all| (all, *style))
        });
        let cigars = cigars.transpose()?;
        let (progress, once) = (Progress::of_shares("matching"), Once::new());
        let observer = |algorithms::Progress { done, passes, .. }| {
            progress.set_share(done);
            if passes > 1 {
                let message = "the tables do not fit in memory at once, so the work takes";
                let advice = "passes on one thread; a larger --memory would be faster";
                once.call_once(|| {
                    progress.suspend(|| note(format_args!("{message} about {passes} {advice}")))
                });
            }
        };
        let outcome = backend.engine().with_progress(&observer).stream_matches(
            target,
            query,
            &options,
            |matches| anyhow::Ok(paf(&records, &matches, cigars.as_ref())?),
            |lines| Ok(io::stdout().write_all(&lines.bytes)?),
        );
        drop(progress);
        outcome.map_err(|error| backend.explain_task(error, "matches", &shape, 1))
    }
}

fn paf(
    [target, query]: &[Records; 2],
    matches: &[Match],
    cigars: Option<&(Cigars, CigarStyle)>,
) -> Result<Lines, Error> {
    let mut tag = String::new();
    let (mut lines, mut queries, mut targets) =
        (Lines::default(), Labels::new(query), Labels::new(target));
    for found in matches {
        let (own, other) = (found.query_range(), found.target_range());
        let (own_name, other_name) =
            (queries.of(found.query_record()), targets.of(found.target_record()));
        if let Some((cigars, style)) = cigars {
            tag.replace_range(.., "NM:i:0\tcg:Z:");
            match style {
                CigarStyle::Equal => cigars.append(found, &mut tag),
                CigarStyle::M => tag.extend([itoa::Buffer::new().format(own.len()), "M"]),
            }
            // `paftools.js` skips a row unless it is marked as a primary alignment.
            tag.push_str("\ttp:A:P");
        }
        let line = lines.start(&[own_name, other_name, &tag])?;
        line.text(own_name).numbers([query.range(found.query_record()).len(), own.start, own.end]);
        line.strand(found.strand()).text(other_name);
        line.numbers([target.range(found.target_record()).len(), other.start, other.end]);
        line.numbers([found.letters(), own.len(), NO_QUALITY]);
        if cigars.is_some() { line.text(&tag) } else { line }.end();
    }
    Ok(lines)
}
