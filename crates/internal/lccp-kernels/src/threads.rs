//! The one way in which work is shared among threads.
//!
//! Threads last only as long as their work. There is no pool, since a lazy index may start its
//! build in the middle of a query, on a thread of the caller's own pool. If the system refuses a
//! thread, the others do its share.

use std::{
    any::Any,
    iter, panic,
    sync::{Arc, Mutex, mpsc},
    thread,
};

/// A thread with the stack of a main thread, so that a subject's recursion fares alike on any.
fn builder() -> thread::Builder {
    thread::Builder::new().stack_size(8 << 20)
}

/// Calls `work` on every item, on up to `threads` threads, this one among them.
pub fn for_each<T>(threads: usize, items: impl Iterator<Item = T> + Send, work: impl Fn(T) + Sync) {
    let threads = threads.min(items.size_hint().1.unwrap_or(usize::MAX));
    if threads <= 1 {
        return items.for_each(work);
    }
    let items = Mutex::new(items);
    on_threads(threads, &|| iter::from_fn(|| items.lock().ok()?.next()).for_each(&work));
}

/// Not generic, so that the code for threads is compiled once.
fn on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    thread::scope(|scope| {
        (1..threads).for_each(|_| _ = builder().spawn_scoped(scope, work));
        work();
    });
}

/// As [`for_each`], and returns an error of `work` if there was one.
pub fn try_for_each<T, E: Send>(
    threads: usize,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let first = Mutex::new(None);
    let fail = |error| _ = first.lock().map(|mut first| _ = first.get_or_insert(error));
    for_each(threads, items, |item| work(item).unwrap_or_else(fail));
    first.into_inner().ok().flatten().map_or(Ok(()), Err)
}

/// The results of `work` on every item, in their order, or an error of it.
pub fn try_map<T, R: Send, E: Send>(
    threads: usize,
    items: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let mut results: Vec<Option<R>> = iter::repeat_with(|| None).take(items.len()).collect();
    try_for_each(threads, items.zip(&mut results), |(item, result)| {
        work(item).map(|value| *result = Some(value))
    })?;
    Ok(results.into_iter().flatten().collect())
}

/// Fills `items` in `threads` even parts. `fill` gets each part with the index of its first item.
pub fn fill<T: Send>(threads: usize, items: &mut [T], fill: impl Fn(usize, &mut [T]) + Sync) {
    let part = items.len().div_ceil(threads).max(1);
    for_each(threads, items.chunks_mut(part).enumerate(), |(at, items)| fill(at * part, items));
}

/// Draws from `items` on a new thread, while at most `waiting` of them wait to be taken.
///
/// If the result is dropped early, that thread ends at its next item and is not waited for: it may
/// be reading a pipe whose writer waits for us.
pub fn ahead<T: Send + 'static>(
    items: impl Iterator<Item = T> + Send + 'static,
    waiting: usize,
) -> impl Iterator<Item = T> {
    let (sender, receiver) = mpsc::sync_channel(waiting);
    let items = Arc::new(Mutex::new(items.fuse()));
    let next = move || items.lock().ok()?.next();
    let drawn = iter::from_fn(next.clone());
    let draw = move || _ = { drawn }.try_for_each(|item| sender.send(item));
    let mut thread = builder().spawn(draw).ok();
    iter::from_fn(move || {
        receiver.recv().ok().or_else(|| {
            thread.take().map(|thread| thread.join().map_err(panic::resume_unwind));
            next()
        })
    })
}

/// Runs `work` on each of `jobs` on up to `threads` threads, and gives all that it yields to `take`
/// on this one, in order, until that fails. No thread runs far ahead, so memory stays bounded.
pub fn in_order<J: Send + 'static, R: IntoIterator<Item: Send + 'static>, E>(
    threads: usize,
    jobs: impl Iterator<Item = J> + Send + 'static,
    work: impl Fn(J) -> R + Sync,
    mut take: impl FnMut(R::Item) -> Result<(), E>,
) -> Result<(), E> {
    fn unbox<T: 'static>(value: Erased) -> T {
        *value.downcast().expect("it was boxed with this type")
    }
    let mut outcome = Ok(());
    erased_in_order(
        threads,
        Box::new(jobs.map(|job| Box::new(job) as Erased)),
        &|job, give| _ = work(unbox(job)).into_iter().all(|result| give(Box::new(result))),
        &mut |result| {
            outcome = take(unbox(result));
            outcome.is_ok()
        },
    );
    outcome
}

/// A job or a result. Threads and channels are slow to compile, so all types share one copy of them.
type Erased = Box<dyn Any + Send>;

/// Takes a result, and says whether more are wanted.
type Sink<'a> = &'a mut dyn FnMut(Erased) -> bool;

fn erased_in_order(
    threads: usize,
    jobs: Box<dyn Iterator<Item = Erased> + Send>,
    work: &(dyn Fn(Erased, Sink) + Sync),
    take: Sink,
) {
    /// The jobs of a thread, and the results of a job, that may wait behind a slow one.
    const BACKLOG: usize = 4;
    let threads = threads.min(jobs.size_hint().1.unwrap_or(usize::MAX));
    let (assign, tasks) = mpsc::channel::<Option<(Erased, mpsc::SyncSender<Option<Erased>>)>>();
    let tasks = Mutex::new(tasks);
    let serve = || {
        for (job, results) in iter::from_fn(|| tasks.lock().ok()?.recv().ok()?) {
            // `None` ends a job. A failed send means that `take` has failed, and wants no more.
            work(job, &mut |result| results.send(Some(result)).is_ok());
            _ = results.send(None);
        }
    };
    thread::scope(|scope| {
        let wanted = if threads > 1 { threads } else { 0 };
        let workers = (0..wanted).filter(|_| builder().spawn_scoped(scope, serve).is_ok()).count();
        if workers == 0 {
            let mut is_wanted = true;
            for job in jobs {
                work(job, &mut |result| {
                    is_wanted = take(result);
                    is_wanted
                });
                if !is_wanted {
                    break;
                }
            }
            return;
        }
        let _guard = ShutdownGuard(assign.clone(), workers);
        let slots = jobs.map(move |job| {
            let (results, slot) = mpsc::sync_channel(BACKLOG);
            _ = assign.send(Some((job, results)));
            slot
        });
        // A job breaks off only if its worker has panicked.
        let results = |slot: mpsc::Receiver<_>| {
            iter::from_fn(move || slot.recv().expect("the worker finishes its job"))
        };
        ahead(slots, BACKLOG * workers).flat_map(results).all(take);
    });
}

/// Stops so many workers when it is dropped, which it is on a panic too.
struct ShutdownGuard<T>(mpsc::Sender<Option<T>>, usize);

impl<T> Drop for ShutdownGuard<T> {
    fn drop(&mut self) {
        (0..self.1).for_each(|_| _ = self.0.send(None));
    }
}
