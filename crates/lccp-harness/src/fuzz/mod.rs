//! Fuzzing the source of a plug-in.
//!
//! The sources and libFuzzer become one shared library, which a worker loads as it does any plug-in. The
//! fuzzer only proposes a failing input. The judge decides whether that is a fault, and shrinks it.

mod compile;
mod libfuzzer;
pub(crate) mod target;

use std::{
    env,
    ffi::OsString,
    fs,
    io::{self, Write},
    num::NonZero,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use lccp_check::{
    Case, FaultKind, Judge, Report, WordLimits,
    internal::STACK_BYTES,
    problems::{self, Problem},
};
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::{
    Catalog,
    child::{Code, Fuzz, SentLimits, Serve, Task, WORKER_ARGUMENT},
    error::Error,
    external::{Ending, Input, Limits, Program, sanitizers},
    subjects::{Entry, Kind},
};

/// The exit statuses of libFuzzer after an input has taken too much time or memory.
const EXHAUSTED: [Ending; 2] = [Ending::Status(70), Ending::Status(71)];

/// Fuzzes C and C++ sources against the definition, with coverage and sanitizers. It needs Linux and clang.
///
/// Like a plug-in, it runs in a new process of the calling program, whose `main` must begin with
/// [`serve_if_worker`](crate::bench::serve_if_worker).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fuzzer {
    /// The problem that the sources solve.
    pub problem: &'static dyn Problem,
    /// Whether the problem that the plug-in declares replaces `problem`.
    takes_declared_problem: bool,
    /// The sources of one plug-in.
    pub sources: Vec<PathBuf>,
    /// Further arguments of clang, for compiling and for linking.
    pub flags: Vec<OsString>,
    /// The options of the plug-in, as `key=value,…`.
    pub options: String,
    /// Further arguments of libFuzzer.
    pub fuzzer_options: Vec<OsString>,
    /// Limits on words, beside those that the plug-in declares.
    pub limits: WordLimits,
    /// How long to fuzz; by default a minute.
    pub time: Duration,
    /// A seed makes the run repeatable. It then starts without the corpus of earlier runs, but adds to it.
    pub seed: Option<NonZero<u32>>,
    /// The folder for the compiled plug-in, the corpus and the log; by default `lccp-fuzz`.
    pub folder: PathBuf,
}

/// What a [`Fuzzer`] has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fuzzed {
    /// The problem that was fuzzed.
    pub problem: &'static dyn Problem,
    /// The compiled plug-in with its options, for [`add_plugin`](crate::Subjects::add_plugin).
    pub plugin: String,
    /// The file with the output of libFuzzer and of the sanitizers.
    pub log: PathBuf,
    /// The number of inputs that were tried.
    pub inputs: u64,
    /// The number of inputs that took too much time or memory, but were too large for that to be a fault.
    pub too_large: usize,
    /// A report with the finding, if there is one.
    pub report: Option<Report>,
    /// If the finding is a hang, the stack of the plug-in when the fuzzer stopped it, a frame for each item.
    pub stack: Vec<String>,
    /// A case on which the plug-in failed in the fuzzer, but not when the judge replayed it.
    pub unrepeated: Option<Case>,
}

impl Fuzzer {
    /// A fuzzer with the default settings.
    pub fn new(problem: &'static dyn Problem, sources: Vec<PathBuf>) -> Self {
        Self {
            problem,
            takes_declared_problem: false,
            sources,
            flags: Vec::new(),
            options: String::new(),
            fuzzer_options: Vec::new(),
            limits: WordLimits::NONE,
            time: Duration::from_secs(60),
            seed: None,
            folder: "lccp-fuzz".into(),
        }
    }

    /// A fuzzer for the problem that the sources declare.
    pub fn of_declared_problem(sources: Vec<PathBuf>) -> Self {
        Self { takes_declared_problem: true, ..Self::new(problems::LCCP, sources) }
    }

    /// Compiles the sources, and fuzzes until the time is up or a fault is found. It calls `tell` with
    /// the name of each step. An error from the compiler has the compiler's message.
    pub fn run(&self, catalog: &Catalog, mut tell: impl FnMut(&str)) -> Result<Fuzzed, Error> {
        if !cfg!(target_os = "linux") {
            return Err(Error::Invalid("fuzzing a plug-in needs Linux".into()));
        }
        self.fuzzer_options.iter().try_for_each(|option| libfuzzer::admit(option, &self.folder))?;
        let cannot_work = || Error::io(format!("cannot work in {}", self.folder.display()));
        tell("compiling");
        let kept_corpus = self.folder.join("corpus");
        start_corpus(&kept_corpus).map_err(cannot_work())?;
        let library = self.folder.join("plugin.so");
        compile::compile(&self.sources, &self.flags, &library)?;

        let colon = if self.options.is_empty() { "" } else { ":" };
        let plugin = format!("{}{colon}{}", library.display(), self.options);
        let mut subjects = catalog.subjects();
        if !self.takes_declared_problem {
            subjects.set_problem(self.problem);
        }
        subjects.add_plugin(&plugin)?;
        let problem = subjects.entries[0].problem;
        let mut limits = subjects.entries[0].limits.and(self.limits)?.for_problem(problem);
        limits.max_holes *= usize::from(problem.layout().has_holes);
        let mut target = worker_task(&subjects.entries[0], limits).map_err(cannot_work())?;

        let scratch = tempfile::tempdir().map_err(Error::temporary)?;
        let file = |name: &str| scratch.path().join(name);
        let corpus = if self.seed.is_some() { file("corpus") } else { kept_corpus.clone() };
        start_corpus(&corpus).map_err(Error::temporary)?;
        target.history = Some(file("history"));
        target.acceptance = Some(file("acceptance"));
        let log = self.folder.join("log.txt");
        fs::write(&log, "").map_err(cannot_work())?;
        let mut fuzzed = Fuzzed {
            problem,
            plugin,
            log,
            inputs: 0,
            too_large: 0,
            report: None,
            stack: Vec::new(),
            unrepeated: None,
        };

        let start = Instant::now();
        while let Some(time) = self.time.checked_sub(start.elapsed()) {
            tell("fuzzing");
            target.limits = SentLimits::new(limits);
            _ = fs::remove_file(file("input"));
            let ending = self.fuzz(&target, time, [&corpus, &file("input"), &fuzzed.log]);
            let ending = ending.map_err(cannot_work())?;
            let log = fs::read(&fuzzed.log).map_err(cannot_work())?;
            let log = String::from_utf8_lossy(&log);
            fuzzed.inputs = libfuzzer::inputs_in(&log);
            if ending == Ending::Finished {
                break;
            }
            let case = fs::read(file("input"))
                .ok()
                .and_then(|data| target::case_of(&data, problem, limits));
            let lost =
                || Error::Invalid(format!("the fuzzer {ending}; see {}", fuzzed.log.display()));
            let case = case.ok_or_else(lost)?;

            tell("shrinking");
            let judge = Judge::new().with_limits(limits).with_memory(target::MEMORY);
            let replay = |cases: &[Case]| judge.replay(cases, &subjects.for_judge());
            let mut report = replay(std::slice::from_ref(&case))?;
            let kind = |report: &Report| report.findings().next().map(|finding| finding.kind());
            if kind(&report).is_none()
                && (EXHAUSTED.contains(&ending) || report.verdicts()[0].coverage().skipped() > 0)
            {
                fuzzed.too_large += 1;
                limits = ruling_out(&case, limits);
                continue;
            }
            if kind(&report).is_none() {
                let history = fs::read(file("history")).map_err(Error::temporary)?;
                let cases = target::inputs(&history)
                    .filter_map(|data| target::case_of(data, problem, limits));
                report = replay(&Vec::from_iter(cases))?;
            }
            if kind(&report) == Some(FaultKind::Hang) {
                fuzzed.stack = libfuzzer::stack_of_timeout(&log);
            }
            match kind(&report) {
                Some(_) => fuzzed.report = Some(report),
                None => fuzzed.unrepeated = Some(case),
            }
            break;
        }
        if corpus != kept_corpus {
            copy_files(&corpus, &kept_corpus).map_err(cannot_work())?;
        }
        let has_failed = fuzzed.report.is_some() || fuzzed.unrepeated.is_some();
        if !has_failed && !file("acceptance").exists() {
            return Err(Error::Invalid(format!(
                "the plug-in was checked on none of {} inputs; it must not skip every case",
                fuzzed.inputs
            )));
        }
        Ok(fuzzed)
    }

    /// One run of libFuzzer, which writes a failing input to `input`.
    fn fuzz(
        &self,
        target: &Fuzz,
        time: Duration,
        [corpus, input, log]: [&Path; 3],
    ) -> io::Result<Ending> {
        let mut artifact = OsString::from("-exact_artifact_path=");
        artifact.push(input);
        let seconds = format!("-max_total_time={}", (time.as_secs_f64().ceil() as i32).max(1));
        let fixed = "-timeout=5 -len_control=0 -max_len=1024 -detect_leaks=0 -close_fd_mask=3 \
                     -print_final_stats=1";
        // Preferring quick inputs gives more of them, but makes the run depend on the clock.
        let variable = match self.seed {
            Some(seed) => format!("-seed={seed} -reload=0"),
            None => "-entropic_scale_per_exec_time=1".into(),
        };
        let arguments = fixed.split(' ').chain(variable.split(' ')).map(OsString::from);
        let arguments = arguments.chain([seconds.into(), artifact, corpus.into()]);
        let arguments = arguments.chain(self.fuzzer_options.clone());
        let worker =
            arguments.fold(Task::Fuzz(target.clone()).command()?, Program::arg).with_log(log);
        Ok(worker.run(&mut Input::new(|_| Ok(()))?, &Limits::new(Duration::MAX))?.0.ending())
    }
}

/// The task of a worker. It also writes the script `plugin`, with which a user can start one.
fn worker_task(entry: &Entry, limits: WordLimits) -> io::Result<Fuzz> {
    let Kind::Plugin(mut plugin) = entry.kind.clone() else { unreachable!("a plug-in was added") };
    plugin.path = std::path::absolute(&plugin.path)?;
    let target = Fuzz {
        command: plugin.path.with_file_name("plugin"),
        plugin,
        problem: entry.problem.name().into(),
        limits: SentLimits::new(limits),
        history: None,
        acceptance: None,
    };

    let variables = sanitizers::environment(target.plugin.runtime.as_ref())?.into_iter();
    let program = variables
        .fold(Program::new("env"), |env, (name, value)| env.arg(format!("{name}={value}")));
    let program = program.arg(env::current_exe()?).arg(WORKER_ARGUMENT);
    let line = |task: Task| serde_json::to_string(&task).map(|task| program.clone().arg(task));
    let code = Code::Plugin(target.plugin.clone());
    let solve = line(Task::Serve(Serve { code, ..entry.serve(target::MEMORY, None) }))?;
    let fuzz = line(Task::Fuzz(target.clone()))?;
    let script = format!(
        "#!/bin/sh\n\
         # With `solve`, the plug-in speaks the protocol. Other arguments go to libFuzzer.\n\
         ulimit -s {} 2>/dev/null\n[ \"$1\" != solve ] || exec {solve}\nexec {fuzz} \"$@\"\n",
        STACK_BYTES >> 10
    );
    let mut file = fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut file, 0o777);
    file.write(true)
        .create(true)
        .truncate(true)
        .open(&target.command)?
        .write_all(script.as_bytes())?;
    Ok(target)
}

/// Adds random inputs of many lengths. Only the plug-in has coverage, so nothing would guide the fuzzer from
/// a few bytes to a word with long repeats.
fn start_corpus(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    (0..128).try_for_each(|number| {
        let mut bytes = vec![0; 8 + number];
        random.fill_bytes(&mut bytes);
        fs::write(folder.join(format!("random-{number}")), bytes)
    })
}

/// Limits under which the fuzzer does not make a case of this size again.
fn ruling_out(case: &Case, mut limits: WordLimits) -> WordLimits {
    match case.word().shape().hole_blocks() {
        blocks @ 256.. => limits.max_blocks = blocks / 2,
        _ => {
            limits.max_len =
                (case.symbols().len() / 2).max(640).clamp(limits.min_len, limits.max_len)
        }
    }
    limits
}

fn copy_files(from: &Path, to: &Path) -> io::Result<()> {
    from.read_dir()?.try_for_each(|entry| {
        let entry = entry?;
        fs::copy(entry.path(), to.join(entry.file_name())).map(drop)
    })
}
