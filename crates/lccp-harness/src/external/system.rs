//! The system calls that the standard library does not offer.

#![allow(unsafe_code)]

use std::{
    io, mem,
    os::{
        fd::RawFd,
        unix::process::{CommandExt, ExitStatusExt},
    },
    process::{Command, ExitStatus},
    time::Duration,
};

pub(super) type Pid = libc::pid_t;

/// Gives the child a process group of its own and no core files. On Linux it also dies with the
/// calling thread, and adopts its orphaned descendants, which keeps them in sight.
pub(super) fn confine(command: &mut Command) {
    let prepare = || {
        // SAFETY: these calls take plain numbers, or read a limit that outlives the call.
        unsafe {
            libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
            #[cfg(target_os = "linux")]
            {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
                libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong);
            }
        }
        Ok(())
    };
    // SAFETY: `prepare` makes only system calls: it takes no lock and allocates nothing.
    unsafe { command.process_group(0).pre_exec(prepare) };
}

/// Raises the limit on the child's stack to `bytes`, or as near as is allowed.
pub(super) fn allow_stack(command: &mut Command, bytes: u64) {
    let raise = move || {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: these calls write and read only `limit`.
        unsafe {
            if libc::getrlimit(libc::RLIMIT_STACK, &mut limit) == 0 {
                limit.rlim_cur = limit.rlim_cur.max(limit.rlim_max.min(bytes as _));
                libc::setrlimit(libc::RLIMIT_STACK, &limit);
            }
        }
        Ok(())
    };
    // SAFETY: `raise` makes only system calls: it takes no lock and allocates nothing.
    unsafe { command.pre_exec(raise) };
}

/// Kills a process, or with a negative id a group. One that is gone already is no error.
pub(super) fn kill(id: Pid) {
    // SAFETY: the call takes plain numbers.
    unsafe { libc::kill(id, libc::SIGKILL) };
}

/// Whether the child has ended. It is not reaped, so its id and its group's stay reserved.
pub(super) fn has_ended(child: Pid) -> io::Result<bool> {
    let options = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
    // SAFETY: all zeros is a valid `siginfo_t`, and `waitid` writes only to it.
    unsafe {
        let mut info: libc::siginfo_t = mem::zeroed();
        retry(|| libc::waitid(libc::P_PID, child as libc::id_t, &mut info, options))?;
        Ok(info.si_signo != 0)
    }
}

/// Waits for the child, and returns its status and its `ru_maxrss` in bytes.
pub(super) fn reap(child: Pid) -> io::Result<(ExitStatus, u64)> {
    let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
    // SAFETY: all zeros is a valid `rusage`, and `wait4` writes only to it and to `status`.
    unsafe {
        let (mut status, mut usage) = (0, mem::zeroed::<libc::rusage>());
        retry(|| libc::wait4(child, &mut status, 0, &mut usage))?;
        Ok((ExitStatus::from_raw(status), usage.ru_maxrss as u64 * unit))
    }
}

/// Which descriptors can be read without blocking, after at most `wait`.
pub(super) fn readable(descriptors: [Option<RawFd>; 2], wait: Duration) -> io::Result<[bool; 2]> {
    let entry =
        |fd: Option<RawFd>| libc::pollfd { fd: fd.unwrap_or(-1), events: libc::POLLIN, revents: 0 };
    let mut entries = descriptors.map(entry);
    // SAFETY: the pointer and the count describe `entries`.
    retry(|| unsafe { libc::poll(entries.as_mut_ptr(), 2, wait.as_millis() as libc::c_int) })?;
    Ok(entries.map(|entry| entry.revents != 0))
}

fn retry(mut call: impl FnMut() -> libc::c_int) -> io::Result<()> {
    while call() < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(())
}
