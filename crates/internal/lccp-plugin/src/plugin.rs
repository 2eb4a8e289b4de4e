//! Loading a plug-in, and what it says of itself.

#![allow(unsafe_code)]

use std::{
    ffi::{CStr, CString, c_char, c_void},
    fmt,
    mem::ManuallyDrop,
    path::Path,
};

use lccp_check::{
    WordLimits,
    problems::{self, Problem},
};
use libloading::Library;

use crate::{SolverPlugin, abi};

/// More padding than this is a slip, such as a negative number.
const MOST_PADDING: usize = 1 << 30;

/// Why a plug-in cannot be used.
#[derive(Debug)]
pub enum Error {
    /// The file or its options are wrong.
    Unusable(String),
    /// The word or the index did not fit in memory.
    OutOfMemory,
    /// The plug-in has declined the case with `lccp_skip`.
    Declined,
}

impl Error {
    /// The error that a plug-in has written into the field `error` of a task or a case, if any.
    pub(crate) fn written_in(field: &[u8]) -> Option<Self> {
        match CStr::from_bytes_until_nul(field).map_or(field, CStr::to_bytes) {
            [] => None,
            b"lccp-skip" => Some(Self::Declined),
            message => Some(Self::Unusable(String::from_utf8_lossy(message).into())),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unusable(why) => why,
            Self::OutOfMemory => "out of memory",
            Self::Declined => "it declines this case with `skip`",
        })
    }
}

impl std::error::Error for Error {}

/// What a plug-in declares. A text that it leaves out is empty.
#[derive(Clone, Debug)]
pub struct About {
    /// Its problem. An index has `lccp`, and serves `lcp` too.
    pub problem: &'static dyn Problem,
    /// Its name.
    pub name: String,
    /// Its claimed bounds on space, on the time of the build, and on that of a query.
    pub claims: [String; 3],
    /// The words that it takes.
    pub limits: WordLimits,
}

/// A loaded plug-in, with its options. It stays loaded until the process ends.
#[derive(Clone)]
pub struct Plugin {
    about: About,
    pub(crate) options: CString,
    /// The zeros after the word, if it takes the word as bytes.
    pub(crate) padding: Option<usize>,
    pub(crate) functions: abi::Functions,
    pub(crate) build: abi::Build,
    pub(crate) query: abi::Query,
}

/// A plug-in of either kind.
pub enum Loaded {
    /// An LCE index.
    Index(Plugin),
    /// A function for another problem.
    Solver(SolverPlugin),
}

impl Loaded {
    /// What it declares.
    pub fn about(&self) -> &About {
        match self {
            Self::Index(plugin) => &plugin.about,
            Self::Solver(plugin) => &plugin.about,
        }
    }

    /// Loads the shared library at `path`, which must have a slash in it, and solve one of `problems`.
    ///
    /// # Safety
    /// The library's code runs in this process, now and in the safe methods of the result and of
    /// its indexes. Its initialisers must be sound, and it must keep the contract of
    /// [`lccp_plugin.h`](crate::HEADER). A caller that cannot know this must be a process that
    /// exists only to run the plug-in, and whose output is not trusted.
    pub unsafe fn load(
        path: &Path,
        options: &str,
        problems: &[&'static dyn Problem],
    ) -> Result<Self, Error> {
        // SAFETY: the caller vouches for the library's initialisers.
        let library = unsafe { open(path) }?;
        let missing = |symbol: &str| {
            let remedy =
                "end its source with LCCP_PLUGIN(YourClass) or LCCP_SOLVER(…), from `lccp header`";
            Error::Unusable(format!("it has no symbol {symbol}; {remedy}"))
        };
        // SAFETY: the header gives the symbols these types, and the library is never unloaded.
        unsafe {
            let [version, describe] = ["lccp_plugin_abi", "lccp_plugin_describe"];
            let version = *library.get(version).map_err(|_| missing(version))?;
            if let (Ok(describe), Ok(solve)) =
                (library.get("lccp_solver_describe"), library.get("lccp_solver_solve"))
            {
                check_version(version)?;
                return SolverPlugin::new(*describe, *solve, options, problems).map(Self::Solver);
            }
            let describe = *library.get(describe).map_err(|_| missing(describe))?;
            Plugin::from_symbols(version, describe, options).map(Self::Index)
        }
    }
}

/// Loads a library for good.
///
/// # Safety
/// Its initialisers must be sound.
pub(crate) unsafe fn open(path: &Path) -> Result<ManuallyDrop<Library>, Error> {
    // SAFETY: the caller vouches for the initialisers.
    let library = unsafe {
        cfg_select! {
            unix => {{
                // An undefined symbol is an error now, and not a crash in the first query.
                use libloading::os::unix::{self, RTLD_LOCAL, RTLD_NOW};
                unix::Library::open(Some(path), RTLD_NOW | RTLD_LOCAL).map(Library::from)
            }}
            _ => Library::new(path),
        }
    };
    library.map(ManuallyDrop::new).map_err(|error| {
        let cause = std::error::Error::source(&error).unwrap_or(&error).to_string();
        let cause = cause.strip_prefix(&format!("{}: ", path.display())).unwrap_or(&cause);
        let is_of_sanitizer = |name: &str| {
            ["__asan_", "__tsan_", "__ubsan_", "__sanitizer_"]
                .iter()
                .any(|own| name.starts_with(own))
        };
        let remedy = match cause.split_once("undefined symbol: ") {
            Some((_, name)) if is_of_sanitizer(name) => {
                "the sanitizer's runtime is of another compiler, so set CLANG to the clang that \
                 built the plug-in, as in CLANG=clang-19"
            }
            Some(_) => "add the source or the library that defines it",
            None => "compile it with -shared -fPIC, and with all that it links against",
        };
        Error::Unusable(format!("it cannot be loaded: {cause}; {remedy}"))
    })
}

/// # Safety
/// The function must be `lccp_plugin_abi` of a plug-in.
unsafe fn check_version(version: unsafe extern "C" fn() -> u32) -> Result<(), Error> {
    // SAFETY: this function has the same type in every version of the ABI.
    match unsafe { version() } {
        abi::VERSION => Ok(()),
        version => Err(Error::Unusable(format!(
            "it has ABI version {version}, and this lccp has version {}; compile it again with the \
             output of `lccp header`",
            abi::VERSION
        ))),
    }
}

impl Plugin {
    /// # Safety
    /// The functions must be `lccp_plugin_abi` and `lccp_plugin_describe` of a plug-in, and the
    /// contract of [`load`](Loaded::load) holds for that plug-in.
    unsafe fn from_symbols(
        version: unsafe extern "C" fn() -> u32,
        describe: unsafe extern "C" fn(*mut c_void),
        options: &str,
    ) -> Result<Self, Error> {
        let unusable = |why: &str| Error::Unusable(why.into());
        // SAFETY: the caller vouches for the function.
        unsafe { check_version(version) }?;
        let mut description = abi::Description::blank();
        // SAFETY: the version says that the plug-in knows this structure.
        unsafe { describe((&raw mut description).cast()) };
        let abi::Description { about, functions } = description;
        // SAFETY: the plug-in has filled the structure in.
        let (about, options, padding) = unsafe { read_about(&about, problems::LCCP, options) }?;
        Ok(Self {
            about,
            options,
            padding,
            functions,
            build: functions.build.ok_or_else(|| unusable("it sets no function `build`"))?,
            query: functions.query.ok_or_else(|| unusable("it sets no function `query`"))?,
        })
    }

    /// What it declares.
    pub fn about(&self) -> &About {
        &self.about
    }

    /// Whether it can stop a query at a limit.
    pub fn has_bounded_queries(&self) -> bool {
        self.functions.query_bounded.is_some() || self.functions.query_bounded_batch.is_some()
    }
}

/// What a plug-in declares, its options, and the zeros after the word if it takes the word as bytes.
///
/// # Safety
/// Each text of `about` must be null or a C string.
pub(crate) unsafe fn read_about(
    about: &abi::About,
    problem: &'static dyn Problem,
    options: &str,
) -> Result<(About, CString, Option<usize>), Error> {
    let unusable = |why: &str| Error::Unusable(why.into());
    let text = |text: *const c_char| {
        // SAFETY: the caller vouches for the texts.
        (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_string_lossy().into())
    };
    let [name, claims @ ..] = about.texts.map(|pointer| text(pointer).unwrap_or_default());
    if about.takes_options == 0 && !options.is_empty() {
        return Err(unusable("it takes no options"));
    }
    if about.padding > MOST_PADDING {
        return Err(unusable("its padding is over 1 GiB"));
    }
    Ok((
        About { problem, name, claims, limits: limits(about, problem)? },
        CString::new(options).map_err(|_| unusable("its options hold a zero byte"))?,
        (about.takes_bytes != 0).then_some(about.padding),
    ))
}

fn limits(about: &abi::About, problem: &dyn Problem) -> Result<WordLimits, Error> {
    let (mut declared, mut of_form) = (WordLimits::NONE, WordLimits::NONE);
    (declared.min_letter, declared.max_letter) = (about.min_letter, about.max_letter);
    (declared.min_len, declared.max_len) = (about.min_length, about.max_length);
    (declared.max_holes, declared.max_blocks) = (about.max_holes, about.max_blocks);
    if about.takes_bytes != 0 {
        let has_holes = problem.layout().has_holes && about.max_holes.min(about.max_blocks) > 0;
        (of_form.min_letter, of_form.max_letter) = (has_holes.into(), u8::MAX.into());
    }
    declared.and(of_form).map_err(|error| Error::Unusable(error.to_string()))
}
