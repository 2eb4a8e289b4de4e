//! What signals mean for the files of the command. The libraries leave signals alone.

#![allow(unsafe_code)]

use std::{
    fs::{self, File, Metadata},
    io::{self, Read},
    mem,
    path::{Path, PathBuf},
    ptr,
    sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError, RwLock},
    thread,
};

use anyhow::bail;
use lccp_saved::{MAGIC, Replacement};
use signal_hook::{
    consts::{SIGBUS, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ},
    iterator::Signals,
    low_level,
};

/// Makes a write past the limit on the size of files an error, which would end the process.
pub fn survive_size_limit() -> io::Result<()> {
    signal_hook::flag::register(SIGXFSZ, Arc::default()).map(drop)
}

/// The latest temporary file. The command writes one file at a time.
fn temporary() -> MutexGuard<'static, Option<PathBuf>> {
    static PATH: Mutex<Option<PathBuf>> = Mutex::new(None);
    PATH.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A new version of the file at `path`, which is removed if a signal ends the process.
pub fn replacement(path: &Path) -> io::Result<Replacement<'_>> {
    static LISTENER: OnceLock<io::Result<()>> = OnceLock::new();
    // Without a thread to listen, a signal only leaves the temporary file behind.
    LISTENER.get_or_init(remove_on_signal);
    let mut latest = temporary();
    Replacement::new(path).inspect(|new| *latest = Some(new.temporary.path().into()))
}

fn remove_on_signal() -> io::Result<()> {
    let mut signals = Signals::new([0; 0])?;
    let handle = signals.handle();
    thread::Builder::new().stack_size(64 << 10).spawn(move || {
        for signal in &mut signals {
            let latest = temporary();
            _ = latest.as_ref().map(fs::remove_file);
            _ = low_level::emulate_default_handler(signal);
        }
    })?;
    let ending = [SIGINT, SIGTERM, SIGHUP, SIGQUIT];
    ending.into_iter().filter(|&signal| !is_ignored(signal)).try_for_each(|s| handle.add_signal(s))
}

/// As under `nohup`. `signal-hook` cannot tell.
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only writes to it.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// A saved index that may be mapped.
struct Mapped {
    file: File,
    before: Metadata,
    /// All of the message, since a signal handler may not allocate.
    message: String,
}

static MAPPED: RwLock<Vec<Mapped>> = RwLock::new(Vec::new());

impl Mapped {
    fn has_changed(&self) -> bool {
        let state = |data: &Metadata| (data.len(), data.modified().ok());
        self.file.metadata().is_ok_and(|now| state(&now) != state(&self.before))
    }
}

/// If the regular file at `path` is a saved index, a change of it from now on ends in a message.
pub fn watch(path: &Path) -> io::Result<()> {
    let (mut file, mut start) = (File::open(path)?, [0; MAGIC.len()]);
    file.read_exact(&mut start)?;
    if start != *MAGIC {
        return Ok(());
    }
    let message = format!(
        "{}: the saved index was changed, or could no longer be read, while it was in use; replace \
         such a file with `mv`, and not with `cp`",
        lccp::text::printable(&path.to_string_lossy())
    );
    let mapped = Mapped { before: file.metadata()?, file, message };
    MAPPED.write().unwrap_or_else(PoisonError::into_inner).push(mapped);
    static HANDLER: Once = Once::new();
    // SAFETY: the action waits only for itself on another thread, does not allocate, and calls only
    // `fstat`, `write` and `_exit`. The runtime's handler is removed, since it would restore the default
    // action, and a second thread could then end the process before the message is out.
    HANDLER.call_once(|| unsafe {
        libc::signal(SIGBUS, libc::SIG_DFL);
        _ = low_level::register(SIGBUS, report_lost_page);
    });
    Ok(())
}

/// A page of a mapped file could not be read.
fn report_lost_page() {
    static REPORTED: Once = Once::new();
    REPORTED.call_once(|| {
        if let Ok(all) = MAPPED.try_read() {
            let culprit = all.iter().find(|mapped| mapped.has_changed()).unwrap_or(&all[0]);
            for part in ["lccp: ", &culprit.message, "\n"] {
                _ = rustix::io::write(rustix::stdio::stderr(), part.as_bytes());
            }
        }
    });
    low_level::exit(2)
}

/// An error if a saved index has changed during the run, so that its results mean nothing.
pub fn check_unchanged() -> anyhow::Result<()> {
    let all = MAPPED.read().unwrap_or_else(PoisonError::into_inner);
    match all.iter().find(|mapped| mapped.has_changed()) {
        Some(mapped) => bail!("{}", mapped.message),
        None => Ok(()),
    }
}
