//! The limit on the memory of one request. It backs the limits on sizes, which cannot foresee how those multiply.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use stepwright_kernel::{Refusal, limits, memory};

const MIB: u64 = 1 << 20;
/// With all that is not counted, a process stays under 2 GB.
const REQUEST_BYTES: u64 = 1536 * MIB;
/// Only one request at a time takes more than this, so that jobs do not add up.
const LIGHT_BYTES: u64 = 24 * MIB;
/// What is not counted: the code, the first stack, and what a request takes between two polls.
const OVERHEAD_BYTES: u64 = 192 * MIB;
/// A job's stack, and a light request.
const JOB_BYTES: u64 = 96 * MIB;

const VARIABLE: &str = "STEPWRIGHT_MEMORY";

/// The address space that the system allows this process, as after `ulimit -v`.
fn cap() -> Option<u64> {
    rustix::process::getrlimit(rustix::process::Resource::As).current
}

/// The limit that the environment asks for, in bytes.
pub(crate) fn chosen() -> anyhow::Result<Option<u64>> {
    let Some(text) = std::env::var_os(VARIABLE).filter(|text| !text.is_empty()) else { return Ok(None) };
    let mebibytes = text.to_str().and_then(|text| text.parse::<u32>().ok()).filter(|number| *number > 0);
    let bad = || anyhow::anyhow!("{VARIABLE} must be a number of MiB, such as 4096, not `{}`", text.display());
    Ok(Some(u64::from(mebibytes.ok_or_else(bad)?) * MIB))
}

static LIMIT: LazyLock<u64> = LazyLock::new(|| {
    let fitting = |cap: u64| (cap / 2).max(cap.saturating_sub(2 * OVERHEAD_BYTES)) / MIB * MIB;
    chosen().ok().flatten().unwrap_or(REQUEST_BYTES).min(cap().map_or(u64::MAX, fitting))
});

/// How many jobs fit beside a request of the largest size.
pub(crate) fn most_jobs() -> usize {
    cap().map_or(usize::MAX, |cap| (cap.saturating_sub(*LIMIT + OVERHEAD_BYTES) / JOB_BYTES).max(1) as usize)
}

static HEAVY: Mutex<()> = Mutex::new(());

thread_local! {
    static IS_WATCHED: Cell<bool> = const { Cell::new(false) };
    static TURN: RefCell<Option<MutexGuard<'static, ()>>> = const { RefCell::new(None) };
}

/// What the alarm unwinds with. No panic hook sees it.
struct Passed;

/// Abandons `work` if it takes more than the limit. Within another such call, the two share one limit.
pub(crate) fn bounded<T>(work: impl FnOnce() -> T) -> Result<T, Refusal> {
    let is_outermost = !IS_WATCHED.replace(true);
    if is_outermost {
        memory::watch(LIGHT_BYTES.min(*LIMIT) as i64, alarm);
    }
    let done = catch_unwind(AssertUnwindSafe(work));
    if is_outermost {
        memory::watch(memory::AMPLE, || ());
        IS_WATCHED.set(false);
        TURN.take();
    }
    done.map_err(|cause| match cause.is::<Passed>() {
        true => Refusal::Error(limits::passed("the memory that one request takes, in MiB,", *LIMIT / MIB)),
        false => resume_unwind(cause),
    })
}

fn alarm() {
    if TURN.with_borrow(Option::is_some) {
        resume_unwind(Box::new(Passed));
    }
    TURN.set(Some(HEAVY.lock().unwrap_or_else(PoisonError::into_inner)));
    memory::take(-(LIMIT.saturating_sub(LIGHT_BYTES) as i64));
    memory::poll();
}
