//! The one place that decides what a command may write.
//!
//! Every argument of the type `PathBuf` is an input, and [`Files::of`] finds them all before a
//! command runs. An output is an argument of the type [`OutputPath`], which only [`Files`] can
//! open. So a new option needs no check of its own.

mod identity;
mod output;
pub mod signals;

use std::{
    fs::{self, Metadata},
    io,
    path::{Path, PathBuf},
};

use anyhow::{Context, bail, ensure};
use clap::{
    ArgMatches,
    builder::{PathBufValueParser, TypedValueParser, ValueParser, ValueParserFactory},
};
use lccp::io::FileKind;

use identity::{Identity, is_dash, metadata_of};
use output::Target;
pub use output::{Output, is_closed_pipe};

/// The name of a file to write, or `-` for standard output.
#[derive(Clone)]
pub struct OutputPath(pub PathBuf);

impl ValueParserFactory for OutputPath {
    type Parser = ValueParser;

    fn value_parser() -> ValueParser {
        PathBufValueParser::new().map(Self).into()
    }
}

/// The inputs and the outputs of one run.
#[derive(Default)]
pub struct Files {
    inputs: Vec<(Identity, String)>,
    /// The paths of the inputs that are regular files.
    input_paths: Vec<PathBuf>,
    outputs: Vec<(Identity, String)>,
    reads_stdin: bool,
    writes_stdout: bool,
    /// Whether saved indexes are read into memory, and not mapped.
    loads: bool,
}

impl Files {
    /// The inputs among a command's arguments. It is an error if standard output is one of them.
    pub fn of(arguments: &ArgMatches) -> anyhow::Result<Self> {
        let loads = matches!(arguments.try_get_one("load"), Ok(Some(true)));
        let mut files = Self { loads, ..Self::default() };
        let stdout = metadata_of(io::stdout()).filter(Metadata::is_file);
        files.outputs.extend(stdout.map(|data| (Identity::of(&data), "standard output".into())));
        for id in arguments.ids() {
            let paths = arguments.try_get_many::<PathBuf>(id.as_str()).ok().flatten();
            paths.into_iter().flatten().try_for_each(|path| files.input(path))?;
        }
        Ok(files)
    }

    /// Adds an input that is no argument, such as the word of a workload file.
    pub fn input(&mut self, path: &Path) -> anyhow::Result<()> {
        let (data, name) = if is_dash(path) {
            let again = std::mem::replace(&mut self.reads_stdin, true);
            ensure!(!again, "only one input can be standard input; put the other in a file");
            (metadata_of(io::stdin()), "standard input".into())
        } else {
            (fs::metadata(path).ok(), path.display().to_string())
        };
        // A terminal or a pipe loses nothing by being both.
        let Some(identity) = data.filter(Metadata::is_file).as_ref().map(Identity::of) else {
            return Ok(());
        };
        if let Some((_, output)) = self.outputs.iter().find(|output| output.0 == identity) {
            bail!(clash(output, &name));
        }
        if !self.loads && !is_dash(path) {
            // Whoever reads the file reports what is wrong with it.
            _ = signals::watch(path);
        }
        self.inputs.push((identity, name));
        self.input_paths.push(path.into());
        Ok(())
    }

    /// An output of test cases, as [`output_of`](Self::output_of) gives it.
    pub fn output(&mut self, path: &OutputPath) -> anyhow::Result<Output> {
        self.output_of(FileKind::Cases, path)
    }

    /// An output of this kind. It is an error if it is an input or another output, could not be
    /// written, or would replace a file of another kind that we read.
    pub fn output_of(
        &mut self,
        kind: FileKind,
        OutputPath(path): &OutputPath,
    ) -> anyhow::Result<Output> {
        let name = path.display().to_string();
        let (target, identity) =
            Target::of(path).with_context(|| format!("cannot write {name}"))?;
        let is_it = |other: &&(Identity, String)| Some(&other.0) == identity.as_ref();
        if let Some((_, input)) = self.inputs.iter().find(is_it) {
            bail!(clash(&name, input));
        }
        let is_taken = match target {
            Target::Stdout => std::mem::replace(&mut self.writes_stdout, true),
            _ => self.outputs.iter().any(|other| is_it(&other)),
        };
        ensure!(!is_taken, "{name} is named twice; give each output a file of its own");
        if let Target::File(_) = target {
            kind.check_replaces(path)?;
            self.check_is_no_word(path)?;
        }
        self.outputs.extend(identity.map(|identity| (identity, name.clone())));
        Ok(Output::new(target, path))
    }

    /// Any text can be a word. So a text is taken for one if an input is such a text too, and has the
    /// same ending, as after `--csv *.txt`.
    fn check_is_no_word(&self, output: &Path) -> anyhow::Result<()> {
        let is_text = |path: &Path| matches!(FileKind::of(path), Ok(Some(FileKind::Text)));
        let Some(ending) = output.extension().filter(|_| is_text(output)) else { return Ok(()) };
        let is_alike = |input: &&PathBuf| input.extension() == Some(ending) && is_text(input);
        if let Some(input) = self.input_paths.iter().find(is_alike) {
            bail!(
                "cannot write {}: it holds a text, as the input {} does; write to another file, or \
                 remove it first",
                output.display(),
                input.display()
            );
        }
        Ok(())
    }

    /// Standard output, as an output that a flag asks for.
    pub fn stdout(&mut self) -> anyhow::Result<Output> {
        self.output(&OutputPath("-".into()))
    }

    /// A report for each of `names` in `folder`, which is made if it is not there. For `-` there
    /// is just one, standard output.
    pub fn outputs_in(
        &mut self,
        folder: &OutputPath,
        names: impl Iterator<Item = String>,
    ) -> anyhow::Result<Vec<Output>> {
        if is_dash(&folder.0) {
            return Ok(vec![self.stdout()?]);
        }
        fs::create_dir_all(&folder.0)
            .with_context(|| format!("cannot make {}", folder.0.display()))?;
        names
            .map(|name| self.output_of(FileKind::Report, &OutputPath(folder.0.join(name))))
            .collect()
    }

    /// Where text for people goes: to standard error if standard output is taken by an output.
    pub fn console(&self) -> Output {
        Output::new(if self.writes_stdout { Target::Stderr } else { Target::Stdout }, "-".as_ref())
    }
}

fn clash(output: &str, input: &str) -> String {
    let alias = if output == input { String::new() } else { format!(" ({input})") };
    format!("{output} is also an input{alias}; write to another file")
}
