//! Taking all sessions through their schedules, a group at a time.

use std::{
    collections::VecDeque,
    iter,
    sync::{
        Mutex,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread,
    time::Duration,
};

use lccp_core::Error;

use super::session::{Session, Turn};
use crate::{
    clock::{Clock, Stopwatch},
    schedule::{Group, Schedule},
    stack::{join, spawn},
};

/// While a program works on a batch, groups are made ahead up to so many symbols.
const MOST_SYMBOLS_AHEAD: usize = 1 << 23;

/// The schedules, and the groups that were made of them ahead of their turn.
struct Maker<'a> {
    schedules: &'a mut [Option<Schedule>],
    clock: &'a Clock,
    /// For each turn, a group of each schedule that is active and has not ended.
    ready: VecDeque<Vec<Option<Group>>>,
}

impl Maker<'_> {
    /// Makes the groups of one more turn, and says whether there were any.
    fn make(&mut self, active: &[usize]) -> bool {
        let stopwatch = Stopwatch::start();
        let wanted = self.schedules.iter_mut().enumerate();
        let wanted = wanted.map(|(at, own)| own.as_mut().filter(|_| active.contains(&at)));
        let groups = Vec::from_iter(wanted.map(|schedule| schedule?.groups.next()));
        self.clock.charge(Duration::ZERO, stopwatch.cpu());
        let has_any = groups.iter().any(Option::is_some);
        self.ready.push_back(groups);
        has_any
    }

    fn symbols_ahead(&self) -> usize {
        self.ready.iter().flatten().flatten().map(Group::symbols).sum()
    }
}

/// Each session comes with the number of its schedule.
pub(super) fn run(
    sessions: &mut [(usize, Session<'_>)],
    schedules: &mut [Option<Schedule>],
    clock: &Clock,
    threads: usize,
) -> Result<(), Error> {
    let fixed = schedules.iter().flatten().map(|schedule| schedule.fixed).max().unwrap_or(0);
    // A single group is not worth a thread, and a fuzzer's coverage wants none.
    let is_short = fixed <= 1 && clock.left().is_none();
    let threads = if is_short { 1 } else { threads };
    let has_programs = sessions.iter().any(|(_, session)| session.is_program());
    let most_ahead = if has_programs { MOST_SYMBOLS_AHEAD } else { 0 };
    let mut maker = Maker { schedules, clock, ready: VecDeque::new() };
    for turn in 0.. {
        let active = Vec::from_iter(sessions.iter_mut().filter(|(_, own)| own.is_active(clock)));
        let wanted = Vec::from_iter(active.iter().map(|(at, _)| *at));
        if maker.ready.is_empty() {
            maker.make(&wanted);
        }
        let groups = maker.ready.pop_front().unwrap_or_default();
        let work = active.into_iter().filter(|(at, _)| groups[*at].is_some());
        let work = Vec::from_iter(work.map(|(at, session)| (session, groups[*at].as_ref())));
        if work.is_empty() {
            break;
        }
        let is_done = AtomicBool::new(false);
        let make_ahead = || {
            let has_room =
                |maker: &Maker| !is_done.load(Relaxed) && maker.symbols_ahead() < most_ahead;
            while (maker.ready.is_empty() || has_room(&maker)) && maker.make(&wanted) {}
        };
        thread::scope(|scope| {
            let making = (!is_short).then(|| spawn(scope, make_ahead)).flatten();
            let result = run_all(work, clock, threads, turn + 1 >= fixed);
            is_done.store(true, Relaxed);
            making.into_iter().for_each(join);
            result
        })?;
    }
    run_all(sessions.iter_mut().map(|(_, session)| (session, None)).collect(), clock, threads, true)
}

/// Puts its group to each session, on up to `threads` threads. A session that gets none runs its last batch.
///
/// The quickest so far go first, so that a slow subject costs only itself its coverage. Unless the
/// group `may_use_all` of the time, the last in line leave some for later groups.
fn run_all(
    mut work: Vec<(&mut Session<'_>, Option<&Group>)>,
    clock: &Clock,
    threads: usize,
    may_use_all: bool,
) -> Result<(), Error> {
    work.sort_by_key(|(session, _)| session.spent());
    let count = work.len();
    let threads = threads.min(count);
    let queue = Mutex::new(work.into_iter().enumerate());
    let drain = || {
        iter::from_fn(|| queue.lock().ok()?.next()).try_for_each(|(place, (session, group))| {
            let sharers = if may_use_all { count - place } else { count }.div_ceil(threads) as u32;
            let turn = Turn { clock, threads: threads as u32, sharers };
            match group {
                Some(group) => session.take_group(group, turn),
                None => session.run_last_batch(turn),
            }
        })
    };
    thread::scope(|scope| {
        let others = Vec::from_iter((1..threads).filter_map(|_| spawn(scope, drain)));
        others.into_iter().map(join).fold(drain(), Result::and)
    })
}
