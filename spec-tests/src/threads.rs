//! Deep stacks, and work spread over the cores.

use crate::memory;
use std::sync::Mutex;
use std::thread;

/// Room for derived `Clone` and `Drop` to recurse over the deepest tree or JSON value that is let in.
const STACK_BYTES: usize = 64 << 20;

/// Runs `work` on a deep stack. It costs nothing on one that already is.
pub(crate) fn on_big_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, work)
}

pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Maps `items` in order, on one thread for each of `workers`, which is that thread's own state. Under a cap on
/// memory, only as many work as fit.
pub(crate) fn map<W: Send, I: Send, O: Send>(
    workers: Vec<W>,
    items: impl Iterator<Item = I> + Send,
    work: impl Fn(&mut W, I) -> O + Sync,
) -> Vec<O> {
    let queue = Mutex::new(items.enumerate());
    let drain = |mut worker: W| -> Vec<(usize, O)> {
        let taken = std::iter::from_fn(|| queue.lock().ok()?.next());
        on_big_stack(|| taken.map(|(index, item)| (index, work(&mut worker, item))).collect())
    };
    let mut done: Vec<_> = thread::scope(|scope| {
        let threads: Vec<_> =
            workers.into_iter().take(memory::most_jobs()).map(|worker| scope.spawn(|| drain(worker))).collect();
        let joined = threads.into_iter().map(|thread| thread.join());
        joined.flat_map(|done| done.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
    });
    done.sort_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, output)| output).collect()
}
