//! `lccp query`.

use std::{io::Write, iter, mem, path::PathBuf};

use anyhow::{Context, ensure};
use clap::{Arg, ArgAction, ArgMatches, Args, FromArgMatches};
use lccp::{BuildState, Queries, QueryOptions, algorithms::Letters, io::Document};

use crate::{
    common::{BackendArgs, Progress, WordArgs, joined_shape, open, stdout, warn},
    files::Files,
};

#[derive(Args)]
#[command(after_help = "Example: lccp query --word 'ab??a???bcab?' --at 2 5")]
pub struct Query {
    #[command(flatten)]
    at: At,
    /// A file with a pair on each line; - is standard input
    #[arg(long, value_name = "FILE")]
    pairs: Option<PathBuf>,
    /// The columns of the pair in that file, by title or by number from 1 [default: by their
    /// titles, or all in order]
    #[arg(long, value_name = "[NAME,]I,[NAME,]J", value_delimiter = ',', requires = "pairs")]
    columns: Vec<String>,
    /// Count positions from 1 instead of 0
    #[arg(long)]
    one_based: bool,
    /// Compare leftward, starting with the symbols before the two positions
    #[arg(long)]
    left: bool,
    /// Allow up to K mismatches within an answer
    #[arg(long, value_name = "K", default_value_t = 0, allow_negative_numbers = true)]
    mismatches: usize,
    /// Let two ambiguity codes match if they share a base, as `search` does
    #[arg(long)]
    iupac: bool,
    /// Take the second position of each pair from the word in this file
    #[arg(long, value_name = "OTHER")]
    with: Option<PathBuf>,
    #[command(flatten)]
    word: WordArgs,
    #[command(flatten)]
    backend: BackendArgs,
}

impl Query {
    pub fn run(mut self, files: &mut Files) -> anyhow::Result<()> {
        let mut at = mem::take(&mut self.at.0);
        // In `--at I J WORD`, the option has taken the file for a third value.
        if let Some(fields) =
            at.iter_mut().find(|fields| fields.len() == 3 && !self.word.is_given())
        {
            let path = PathBuf::from(fields.remove(2));
            files.input(&path)?;
            self.word.set_file(path);
        }
        ensure!(
            !at.is_empty() || self.pairs.is_some(),
            "no pairs are given; add --at I J, or --pairs FILE"
        );
        let mut backend = self.backend.resolve()?.lazy(true);
        let pairs = self.pairs.as_deref().map(open).transpose()?;

        let word = self.word.packing(backend.builder.reads_packed_words());
        let first = word.read_unverified()?;
        let second = self.with.as_deref().map(|path| word.read_second(path, &first)).transpose()?;
        first.warnings_with(second.as_ref().unwrap_or(&first), self.iupac).iter().for_each(warn);
        let documents = || iter::once(&first).chain(&second);
        let kind = (QueryOptions::new().with_left(self.left))
            .with_mismatches(self.mismatches)
            .with_letters(match self.iupac {
                true => Letters::with_codes(documents().map(Document::rules)).context("--iupac")?,
                false => Letters::Plain,
            });
        let words: Vec<_> = documents().map(|document| document.word().clone()).collect();
        if second.is_none() && !self.left {
            backend.unpacking = first.word().bytes_to_unpack();
        }
        let progress = Progress::spinner("building the index");
        let index = Queries::new(first, second, &kind, &*backend.builder, &backend.options)
            .map_err(|error| backend.explain(error, &joined_shape(words.iter())))?;
        drop(progress);
        let list = index.pair_list().with_one_based(self.one_based);
        let list = if self.columns.is_empty() { list } else { list.with_columns(&self.columns) };
        let answer = |fields: &Vec<String>| {
            list.answer_fields(fields).with_context(|| format!("--at {}", fields.join(" ")))
        };
        let mut output = stdout();
        output.write_all(&at.iter().map(answer).collect::<Result<Vec<_>, _>>()?.concat())?;
        if let Some(pairs) = pairs {
            let name = pairs.name().to_owned();
            let pairs = Progress::beside_output(&name, pairs.size()).follow(pairs);
            if list.answer(pairs, &mut output)? == 0 {
                warn(format_args!("{name}: there are no pairs in it"));
            }
        }
        if index.plan().is_some_and(|plan| plan.state() == BuildState::OutOfMemory) {
            warn("the system refused the memory for the index, so long answers were only scanned");
        }
        Ok(output.flush()?)
    }
}

/// The fields of each `--at`. Clap's derive cannot keep them apart.
struct At(Vec<Vec<String>>);

impl Args for At {
    fn augment_args(command: clap::Command) -> clap::Command {
        let at = Arg::new("at").long("at").value_names(["I", "J"]).num_args(2..=4);
        let help = "A pair of positions, or NAME I NAME J where there are several records";
        command.arg(at.action(ArgAction::Append).allow_negative_numbers(true).help(help))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for At {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let occurrences = matches.get_occurrences::<String>("at").into_iter().flatten();
        Ok(Self(occurrences.map(|fields| fields.cloned().collect()).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|at| *self = at)
    }
}
