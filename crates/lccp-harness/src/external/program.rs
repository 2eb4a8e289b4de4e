//! A command and its input.

use std::{
    env,
    ffi::OsString,
    fmt,
    fs::File,
    io::{self, BufWriter, Seek, Write},
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use lccp_check::{Case, problems::Problem, protocol};

use super::{Limits, Reply, Run, reply::Parser};

/// A command line, run without a shell and with a stack of up to 1 GiB. It prints as a shell would read it.
#[derive(Clone, Debug)]
pub struct Program {
    path: OsString,
    arguments: Vec<OsString>,
    folder: Option<PathBuf>,
    variables: Vec<(&'static str, String)>,
    log: Option<PathBuf>,
}

impl Program {
    /// The program at `path`, or of that name in `PATH`, with no arguments.
    pub fn new(path: impl Into<OsString>) -> Self {
        Self {
            path: path.into(),
            arguments: Vec::new(),
            folder: None,
            variables: Vec::new(),
            log: None,
        }
    }

    /// Splits `command` into words as a shell would. An open quote or no word at all is an error.
    pub fn parse(command: &str) -> io::Result<Self> {
        let invalid = |cause: &dyn fmt::Display| {
            io::Error::new(io::ErrorKind::InvalidInput, format!("bad command {command:?}: {cause}"))
        };
        let mut words = shell_words::split(command).map_err(|cause| invalid(&cause))?.into_iter();
        let path = words.next().ok_or_else(|| invalid(&"it names no program"))?;
        Ok(words.fold(Self::new(path), Self::arg))
    }

    /// Adds an argument.
    #[must_use]
    pub fn arg(mut self, argument: impl Into<OsString>) -> Self {
        self.arguments.push(argument.into());
        self
    }

    /// Runs it in `folder`, from which a relative path then counts.
    pub(crate) fn in_folder(self, folder: &Path) -> Self {
        Self { folder: (folder != Path::new("")).then(|| folder.into()), ..self }
    }

    /// Tells OpenMP and Rayon how many threads to use.
    pub(crate) fn with_threads(self, threads: usize) -> Self {
        let names = ["OMP_NUM_THREADS", "RAYON_NUM_THREADS"];
        names
            .into_iter()
            .fold(self, |program, name| program.with_variable(name, threads.to_string()))
    }

    /// Sets a variable of its environment.
    pub(crate) fn with_variable(mut self, name: &'static str, value: String) -> Self {
        self.variables.push((name, value));
        self
    }

    /// Appends its standard error to a file, in place of keeping the last lines.
    pub(crate) fn with_log(self, file: &Path) -> Self {
        Self { log: Some(file.into()), ..self }
    }

    /// The paths at which the program itself may be.
    fn places(&self) -> Vec<PathBuf> {
        let folder = self.folder.clone().unwrap_or_default();
        match Path::new(&self.path).components().count() {
            1 => env::split_paths(&env::var_os("PATH").unwrap_or_default())
                .map(|searched| searched.join(&self.path))
                .collect(),
            _ => vec![folder.join(&self.path)],
        }
    }

    /// The files that the command line may name: the program, and its scripts.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        let folder = self.folder.clone().unwrap_or_default();
        let named = self.arguments.iter().map(|argument| folder.join(argument));
        self.places().into_iter().chain(named).filter(|path| path.is_file()).collect()
    }

    /// An error unless the program is there.
    pub(crate) fn find(&self) -> Result<(), String> {
        if self.places().iter().any(|path| path.is_file()) {
            return Ok(());
        }
        let is_here = self.folder.clone().unwrap_or_default().join(&self.path).is_file();
        let hint = if is_here { "; write ./ before a file in this folder" } else { "" };
        Err(format!("cannot run {self}: there is no program {}{hint}", self.path.display()))
    }

    /// Runs the program to its end or to a limit, and returns up to 1 GiB of its standard output.
    ///
    /// An error means that it could not be started or watched. All that the program itself can
    /// do wrong is in the [`Run`].
    pub fn run(&self, input: &mut Input, limits: &Limits) -> io::Result<(Run, Vec<u8>)> {
        let mut output = Vec::new();
        let run =
            self.stream(input, limits, 1 << 30, &mut |bytes| output.extend_from_slice(bytes))?;
        Ok((run, output))
    }

    /// Runs the program on protocol input whose cases have `query_counts` queries, and reads its
    /// answers. Output beyond 16 MiB plus 256 bytes per answer counts as endless. Errors are those of
    /// [`run`](Self::run).
    pub fn solve(
        &self,
        input: &mut Input,
        query_counts: &[usize],
        limits: &Limits,
    ) -> io::Result<Reply> {
        let lines = query_counts.len() + query_counts.iter().sum::<usize>();
        let most = (16 << 20) + 256 * lines as u64;
        let mut parser = Parser::new(query_counts);
        let run = self.stream(input, limits, most, &mut |bytes| parser.feed(bytes))?;
        Ok(parser.finish(run))
    }

    /// As [`solve`](Self::solve), on the input of `cases` of any problem.
    pub(crate) fn solve_cases(
        &self,
        input: &mut Input,
        problem: &dyn Problem,
        cases: &[Case],
        limits: &Limits,
    ) -> io::Result<Reply> {
        let output = problem.layout().output;
        if let Some(counts) =
            cases.iter().map(|case| output.count(case)).collect::<Option<Vec<_>>>()
        {
            return self.solve(input, &counts, limits);
        }
        // There can be a row for each pair of positions in two words.
        let rows = |case: &Case| case.symbols().len().saturating_mul(case.second().len().max(16));
        let rows: u64 = cases.iter().map(|case| rows(case).min(1 << 26) as u64).sum();
        let mut parser = Parser::of_rows(cases.len(), output.width());
        let run =
            self.stream(input, limits, (16 << 20) + 32 * rows, &mut |bytes| parser.feed(bytes))?;
        Ok(parser.finish(run))
    }

    fn stream(
        &self,
        input: &mut Input,
        limits: &Limits,
        most_output: u64,
        sink: &mut dyn FnMut(&[u8]),
    ) -> io::Result<Run> {
        input.0.rewind()?;
        let mut command = Command::new(&self.path);
        command.args(&self.arguments).stdin(input.0.try_clone()?);
        if let Some(folder) = &self.folder {
            command.current_dir(folder);
        }
        let log =
            self.log.as_ref().map(|path| File::options().append(true).open(path)).transpose()?;
        command.stdout(Stdio::piped()).stderr(log.map_or_else(Stdio::piped, Stdio::from));
        command.envs(self.variables.iter().cloned());
        #[cfg(unix)]
        let run = super::process::run(command, limits, most_output, sink);
        #[cfg(not(unix))]
        let run = {
            _ = (limits, most_output, sink);
            let why = "external programs, plug-ins and benchmarks need a Unix system";
            Err(io::Error::new(io::ErrorKind::Unsupported, why))
        };
        run.map_err(|error| io::Error::new(error.kind(), format!("cannot run {self}: {error}")))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = std::iter::once(&self.path).chain(&self.arguments);
        f.pad(&shell_words::join(words.map(|word| word.to_string_lossy())))
    }
}

/// A program's standard input: a nameless temporary file, which can serve many runs.
///
/// Writing it is thus no part of a run's time, and a program that does not read cannot block it.
#[derive(Debug)]
pub struct Input(File);

impl Input {
    /// What `write` writes.
    pub fn new(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        let mut file = BufWriter::new(tempfile::tempfile()?);
        write(&mut file)?;
        Ok(Self(file.into_inner()?))
    }

    /// The protocol input of `cases`.
    pub fn from_cases(cases: &[Case]) -> io::Result<Self> {
        Self::new(|file| protocol::write_cases(file, cases))
    }
}
