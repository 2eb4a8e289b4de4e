//! Watching one child from its start to its end.

use std::{
    fs::File,
    io::{self, Read},
    os::{fd::OwnedFd, unix::process::ExitStatusExt},
    process::{self, Command},
    thread,
    time::{Duration, Instant},
};

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    io::retry_on_intr,
    process::{Pid, WaitId, WaitIdOptions, waitid},
};
use wait4::{ResUse, Wait4};

use super::{
    Ending, Limits, Run, process_tree::ProcessTree, run::Tail, spawn::spawn, watchdog::Watch,
};
use crate::meter::Resident;

/// The longest time between two checks of the limits. A program fills some 50 MB in it.
const LONGEST_PAUSE: Duration = Duration::from_millis(5);

pub(super) fn run(
    command: Command,
    limits: &Limits,
    most_output: u64,
    sink: &mut dyn FnMut(&[u8]),
) -> io::Result<Run> {
    let own_size = || Resident::now().map(|own| own.total);
    let size_before = own_size();
    let (mut spawned, watch) = spawn(command)?;
    let start = Instant::now();
    let id = Pid::from_child(&spawned);
    let ends = [spawned.stdout.take().map(OwnedFd::from), spawned.stderr.take().map(OwnedFd::from)];
    let mut child = Child { process_tree: ProcessTree::new(id), unreaped: Some((spawned, watch)) };
    let inherited = size_before.max(own_size());
    let ends = ends.map(|end| end.map(File::from));
    let mut pipes = Pipes { ends, sink, output_bytes: 0, tail: Tail::default() };

    let mut surveyed = Duration::ZERO;
    let stopped = loop {
        let pause = (start.elapsed() / 8).min(LONGEST_PAUSE);
        let printed = pipes.pump(pause)?;
        if has_ended(id)? {
            break None;
        }
        let now = start.elapsed();
        // Output often comes just before the end, and is the last chance to read the peak.
        if now - surveyed >= if printed { pause / 8 } else { pause } {
            surveyed = now;
            if child.process_tree.exceeds(limits.memory) {
                break Some(Ending::OutOfMemory);
            }
        }
        if pipes.output_bytes > most_output {
            break Some(Ending::EndlessOutput);
        }
        let waited = || child.process_tree.waited().min(limits.time.saturating_mul(5));
        if now > limits.time && !(limits.discounts_waiting && now - limits.time < waited()) {
            break Some(Ending::TimedOut);
        }
    };
    let wall_time = start.elapsed();
    let ResUse { status, rusage } = child.end()?;
    // Bounded, in case a descendant that was never seen still writes.
    for _ in 0..64 {
        if !pipes.pump(Duration::ZERO)? {
            break;
        }
    }

    #[cfg(target_os = "linux")]
    pipes.ends.iter().flatten().for_each(super::process_tree::kill_writers);

    // `ru_maxrss` starts at the size of the forking process, so only a greater one is the child's.
    let exact = Some(rusage.maxrss).filter(|&bytes| bytes > inherited.unwrap_or(0) + (2 << 20));
    let ending = stopped.unwrap_or(match (status.code(), status.signal()) {
        _ if pipes.output_bytes > most_output => Ending::EndlessOutput,
        (Some(0), _) => Ending::Finished,
        _ if pipes.tail.tells_of_refused_memory() => Ending::OutOfMemory,
        (Some(code), _) => Ending::Status(code),
        (None, signal) => Ending::Signal(signal.unwrap_or(0)),
    });
    let peak_bytes = exact.max(child.process_tree.peak_bytes());
    Ok(Run {
        ending,
        wall_time,
        cpu_time: rusage.utime + rusage.stime,
        peak_bytes,
        stderr_tail: pipes.tail.last_lines(),
        sanitizer_report: pipes.tail.sanitizer_report(),
    })
}

/// Whether the child has ended. It is not reaped, so its id and its group's stay reserved.
fn has_ended(child: Pid) -> io::Result<bool> {
    let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    Ok(retry_on_intr(|| waitid(WaitId::Pid(child), options))?.is_some())
}

/// Kills and reaps however the run ends.
struct Child {
    process_tree: ProcessTree,
    unreaped: Option<(process::Child, Watch)>,
}

impl Child {
    fn end(&mut self) -> io::Result<ResUse> {
        let (child, watch) = self.unreaped.take().ok_or(io::ErrorKind::NotFound)?;
        self.process_tree.kill();
        // The watchdog must forget the id before another process can get it.
        drop(watch);
        child.wait4()
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        _ = self.end();
    }
}

/// Standard output and standard error, each until it ends.
struct Pipes<'a> {
    ends: [Option<File>; 2],
    sink: &'a mut dyn FnMut(&[u8]),
    output_bytes: u64,
    tail: Tail,
}

impl Pipes<'_> {
    /// Passes on what comes within about `wait`, and says whether anything did.
    fn pump(&mut self, wait: Duration) -> io::Result<bool> {
        let open = self.ends.iter().flatten();
        let mut polled = Vec::from_iter(open.map(|end| PollFd::new(end, PollFlags::IN)));
        if polled.is_empty() {
            // The end is usually an instant away, and the wall time should not include a pause.
            thread::sleep(wait / 16);
            return Ok(false);
        }
        let wait = if wait.is_zero() { wait } else { wait.max(Duration::from_millis(1)) };
        let wait = Timespec::try_from(wait).map_err(io::Error::other)?;
        retry_on_intr(|| poll(&mut polled, Some(&wait)))?;
        let mut events = polled.iter().map(|end| !end.revents().is_empty());
        let ready = self.ends.each_ref().map(|end| end.is_some() && events.next() == Some(true));
        let mut buffer = [0; 1 << 16];
        for (stream, end) in self.ends.iter_mut().enumerate().filter(|&(stream, _)| ready[stream]) {
            match end.as_mut().map_or(Ok(0), |file| file.read(&mut buffer))? {
                0 => *end = None,
                count if stream == 0 => {
                    self.output_bytes += count as u64;
                    (self.sink)(&buffer[..count]);
                }
                count => self.tail.push(&buffer[..count]),
            }
        }
        Ok(ready.contains(&true))
    }
}
