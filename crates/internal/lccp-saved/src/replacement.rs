//! Replacing a file in one step.

#[cfg(unix)]
use std::os::unix::fs::{MetadataExt, fchown};
use std::{
    fs::{self, File, Metadata},
    io,
    path::Path,
};

use tempfile::NamedTempFile;

/// A new version of a file, under a hidden name beside it. Dropping it removes it.
pub struct Replacement<'a> {
    /// The file to fill.
    pub temporary: NamedTempFile,
    path: &'a Path,
}

impl<'a> Replacement<'a> {
    /// Fails if the file at the absolute `path` could not be replaced, or is write-protected.
    pub fn new(path: &'a Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        #[cfg(unix)]
        if let Some(old) = &old {
            check_replaceable(path, old)?;
        }
        // A new file gets the permissions of any other, and not those of a temporary one.
        let temporary = tempfile::Builder::new()
            .prefix(".lccp")
            .make_in(path.parent().unwrap_or(path), |name| File::create_new(name))?;
        if let Some(old) = &old {
            temporary.as_file().set_permissions(old.permissions())?;
            #[cfg(unix)]
            keep_owner(temporary.as_file(), old);
        }
        Ok(Self { temporary, path })
    }

    /// Puts it in the place of the file.
    pub fn commit(self) -> io::Result<()> {
        // On macOS `sync_all` also flushes the drive's cache, which SMB and FUSE refuse.
        #[cfg(unix)]
        rustix::fs::fsync(&self.temporary)?;
        #[cfg(not(unix))]
        self.temporary.as_file().sync_all()?;
        let mut name = self.temporary.into_temp_path();
        // Unlike `persist`, this replaces a file that is open on Windows.
        fs::rename(&name, self.path).map(|()| name.disable_cleanup(true))
    }
}

/// Returns the error that would otherwise come only after the work, when the file is renamed.
#[cfg(unix)]
fn check_replaceable(path: &Path, file: &Metadata) -> io::Result<()> {
    const STICKY: u32 = 0o1000;
    rustix::fs::access(path, rustix::fs::Access::WRITE_OK)?;
    #[cfg(target_os = "linux")]
    if is_mount_point(path) {
        return Err(io::Error::other(
            "it is a mount point, which cannot be replaced in one step; mount its folder instead",
        ));
    }
    let folder = fs::metadata(path.parent().unwrap_or(path))?;
    let user = rustix::process::geteuid().as_raw();
    if folder.mode() & STICKY != 0 && ![0, file.uid(), folder.uid()].contains(&user) {
        return Err(io::Error::other("in this folder, only its owner may replace it"));
    }
    Ok(())
}

#[cfg(target_os = "linux")]
fn is_mount_point(path: &Path) -> bool {
    use rustix::fs::{AtFlags, CWD, StatxAttributes, StatxFlags, statx};
    statx(CWD, path, AtFlags::empty(), StatxFlags::empty())
        .is_ok_and(|data| data.stx_attributes.contains(StatxAttributes::MOUNT_ROOT))
}

/// Gives `new` the group and the owner of `old`, as far as the system allows. A member of a group may
/// set that group, but only a privileged user may set the owner.
#[cfg(unix)]
fn keep_owner(new: &File, old: &Metadata) {
    _ = fchown(new, None, Some(old.gid()));
    _ = fchown(new, Some(old.uid()), None);
}

/// Makes the regular file at `path`, or that a link there leads to, what `fill` writes. If that
/// fails, an older file stays whole.
pub fn replace(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let existing = fs::metadata(&path).ok();
    if existing.as_ref().is_some_and(Metadata::is_dir) {
        // This fails, with the system's own error.
        File::options().write(true).open(&path)?;
    }
    if existing.is_some_and(|data| !data.is_file()) {
        return Err(io::Error::other("not a regular file"));
    }
    let replacement = Replacement::new(&path)?;
    fill(replacement.temporary.as_file())?;
    replacement.commit()
}
