//! `lccp index`.

use std::io::{self, IsTerminal, Write};

use anyhow::{anyhow, ensure};
use lccp::{BuildState, Error, Index, io::FileKind};

use crate::{
    common::{Progress, ResourceArgs, WordArgs, warn},
    files::{Files, OutputPath},
};

#[derive(clap::Args)]
#[command(after_help = "Example: lccp index genome.fa.gz --output genome.lccp")]
pub struct Save {
    /// The file to write; an existing index is replaced only when the new one is complete
    #[arg(long, value_name = "FILE", required_unless_present = "verify")]
    output: Option<OutputPath>,
    /// Check every byte of a saved index, and exit with status 2 if it is damaged
    #[arg(long, conflicts_with_all = ["output", "word", "format", "alphabet", "hole", "record"])]
    verify: bool,
    #[command(flatten)]
    word: WordArgs,
    #[command(flatten)]
    resources: ResourceArgs,
}

impl Save {
    pub fn run(self, files: &mut Files) -> anyhow::Result<()> {
        let Some(path) = &self.output else { return self.verify() };
        let output = files.output_of(FileKind::Index, path)?;
        ensure!(
            !output.is_stdout() || !io::stdout().is_terminal(),
            "a saved index is not text; give --output a file, or redirect standard output"
        );
        let document = self.word.packing(true).read()?;
        output.file().map_or(Ok(()), |path| document.check_replaces(path))?;
        let _progress = Progress::spinner("building and saving the index");
        let index = Index::with_options(document, &self.resources.options())?;
        if let Some(plan) = index.plan().filter(|plan| plan.state() == BuildState::OverBudget) {
            warn(format_args!(
                "the memory budget allowed only for a slower index: {}",
                plan.choice()
            ));
        }
        output.write_with(|to| {
            index.write_to(to).map_err(|error| match error {
                Error::Io(cause) => anyhow!(cause).context(output.cannot_write()),
                other => other.into(),
            })
        })
    }

    fn verify(&self) -> anyhow::Result<()> {
        let source = self.word.source()?;
        let (name, progress) = (source.name().to_owned(), Progress::spinner("checking the index"));
        Index::verify(source)?;
        drop(progress);
        Ok(writeln!(io::stdout(), "{name}: OK")?)
    }
}
