//! Running code that was built with a sanitizer, and reading its reports.

use std::{
    env,
    ffi::OsString,
    fs::{self, File},
    io::{self, Write},
    path::Path,
    process::{self, Command},
    sync::OnceLock,
};

use serde::{Deserialize, Serialize};

use crate::binary;

/// What must be in a process from its start, so that it can load a plug-in that has a sanitizer.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Runtime {
    /// The sanitizer's library comes first.
    libraries: Vec<String>,
    detects_races: bool,
}

/// The clang that `CLANG` names, or else the one in `PATH`.
pub(crate) fn clang() -> OsString {
    env::var_os("CLANG").unwrap_or_else(|| "clang".into())
}

/// The path of clang's library `libclang_rt.NAME.ENDING`, in either of its two layouts.
pub(crate) fn clang_library(name: &str, ending: &str) -> Option<String> {
    let names = [format!("{name}-{}", env::consts::ARCH), name.into()];
    names.iter().find_map(|name| file_of(clang(), &format!("libclang_rt.{name}.{ending}")))
}

fn file_of(compiler: OsString, name: &str) -> Option<String> {
    let output = Command::new(compiler).arg(format!("-print-file-name={name}")).output().ok()?;
    let path = String::from_utf8(output.stdout).ok()?.trim_end().to_owned();
    (path != name && Path::new(&path).is_file()).then_some(path)
}

/// The runtime for this plug-in, if it has a sanitizer.
pub(crate) fn runtime_for(plugin: &Path) -> Result<Option<Runtime>, String> {
    let (libraries, symbols) = binary::imports(plugin);
    let uses = |prefix: &str| symbols.iter().any(|symbol| symbol.starts_with(prefix));
    let runtime = sanitizer_library(&libraries, uses)?.map(|library| Runtime {
        libraries: [library].into_iter().chain(cpp_libraries(plugin)).collect(),
        detects_races: uses("__tsan_"),
    });
    Ok(runtime)
}

/// The C++ libraries that a plug-in loads. A sanitizer looks up the function that throws an exception
/// when the process starts, and aborts at the first exception if it was missing.
fn cpp_libraries(plugin: &Path) -> Vec<String> {
    let listing = Command::new("ldd").arg(plugin).output().map(|output| output.stdout);
    let listing = String::from_utf8_lossy(&listing.unwrap_or_default()).into_owned();
    let path = |line: &str| {
        let (name, rest) = line.trim().split_once(" => ")?;
        let is_cpp = name.starts_with("libstdc++.") || name.starts_with("libc++");
        Some(rest.rsplit_once(" (")?.0.into()).filter(|_| is_cpp)
    };
    listing.lines().filter_map(path).collect()
}

/// `libraries` are those that the plug-in needs, and `uses` says whether it imports a symbol with a prefix.
fn sanitizer_library(
    libraries: &[String],
    uses: impl Fn(&str) -> bool,
) -> Result<Option<String>, String> {
    if uses("__msan_") {
        let remedy =
            "build it as an external program that follows the protocol, and use --external";
        return Err(format!("MemorySanitizer must see all code of a process; {remedy}"));
    }
    let preloaded = env::var("LD_PRELOAD").ok();
    let preloaded = preloaded.filter(|list| list.contains("san.") || list.contains("clang_rt"));
    let of_gcc = ["libasan.", "libtsan.", "liblsan.", "libubsan."]
        .iter()
        .find_map(|prefix| libraries.iter().find(|name| name.starts_with(prefix)));
    if let Some(library) = preloaded.or(of_gcc.cloned()) {
        return Ok(Some(library));
    }
    // Clang leaves the runtime to the program. The first two include that of the third.
    let kinds = [("asan", "asan"), ("tsan", "tsan"), ("ubsan", "ubsan_standalone")];
    let Some((kind, name)) = kinds.into_iter().find(|(kind, _)| uses(&format!("__{kind}_"))) else {
        return Ok(None);
    };
    // Some releases of clang have a shared runtime that crashes in any program. That of gcc serves as well.
    let starts = |runtime: &String| {
        Command::new("true")
            .env("LD_PRELOAD", runtime)
            .output()
            .is_ok_and(|output| output.status.success())
    };
    let of_gcc = || file_of("gcc".into(), &format!("lib{kind}.so")).filter(starts);
    clang_library(name, "so").filter(starts).or_else(of_gcc).map(Some).ok_or_else(|| {
        format!(
            "it needs the shared runtime libclang_rt.{name}, and {} has none that works; set CLANG to the \
             compiler that built it, or name the runtime in LD_PRELOAD",
            clang().display()
        )
    })
}

/// The environment of a process that loads a plug-in. The user's own settings come last, and so prevail.
pub(crate) fn environment(runtime: Option<&Runtime>) -> io::Result<Vec<(&'static str, String)>> {
    let settings = [
        // A plug-in need not have a function that frees its index.
        ("ASAN_OPTIONS", "detect_leaks=0".into()),
        ("UBSAN_OPTIONS", "halt_on_error=1:print_stacktrace=1".into()),
        ("TSAN_OPTIONS", "halt_on_error=1".into()),
    ];
    let preload = runtime.map(|runtime| ("LD_PRELOAD", runtime.libraries.join(":")));
    let mut variables = Vec::new();
    for (name, ours) in settings.into_iter().chain(preload) {
        let mut value: String = env::var(name).map(|own| format!("{ours}:{own}")).unwrap_or(ours);
        if name == "TSAN_OPTIONS" && runtime.is_some_and(|runtime| runtime.detects_races) {
            value += &format!(":suppressions={}", race_suppressions(&value)?);
        }
        variables.push((name, value));
    }
    Ok(variables)
}

/// The path of a file that hides the library calls of this program from ThreadSanitizer, which cannot see
/// how our threads wait for each other. The plug-in's calls, such as `memcpy`, stay visible. The file also
/// holds the suppressions that the user's `options` name, since only one file can be given.
fn race_suppressions(options: &str) -> io::Result<String> {
    static FILE: OnceLock<File> = OnceLock::new();
    if FILE.get().is_none() {
        let mut file = tempfile::tempfile()?;
        writeln!(file, "called_from_lib:^{}$", env::current_exe()?.display())?;
        let mut settings = options.split([':', ' ', ',']);
        if let Some(path) = settings.find_map(|own| own.strip_prefix("suppressions=")) {
            file.write_all(&fs::read(path.trim_matches(['"', '\'']))?)?;
        }
        _ = FILE.set(file);
    }
    #[cfg(unix)]
    let number = FILE.get().map_or(-1, std::os::fd::AsRawFd::as_raw_fd);
    #[cfg(not(unix))]
    let number = -1;
    Ok(format!("/proc/{}/fd/{number}", process::id()))
}

/// The line at which a sanitizer's report starts, and the line that sums it up.
pub(super) fn find_report<'a>(lines: &[&'a str]) -> Option<(usize, &'a str)> {
    let summary =
        |line: &&'a str| line.strip_prefix("SUMMARY: ").filter(|rest| rest.contains("Sanitizer: "));
    // A line and a column come before this text, which tells it from the messages of other runtimes.
    let is_undefined = |line: &str| {
        line.split_once(": runtime error: ")
            .is_some_and(|(place, _)| place.ends_with(|c: char| c.is_ascii_digit()))
    };
    let is_opening = |line: &str| {
        line.contains("Sanitizer: ") && (line.contains("ERROR: ") || line.contains("WARNING: "))
    };
    let start = lines
        .iter()
        .position(|line| is_undefined(line) || is_opening(line) || summary(line).is_some())?;
    let summary = lines[start..].iter().find_map(summary).filter(|_| !is_undefined(lines[start]));
    Some((start, summary.unwrap_or(lines[start])))
}
