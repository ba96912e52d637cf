//! A gauge of the memory that this thread takes. Internal: the command's allocator feeds it, and the command sets the
//! alarm. Without them it never rings.
//!
//! An allocator cannot refuse, so the alarm rings at the next [`poll`]: each step, each level of a recursion, and each
//! round of a loop that writes out shared values.

use std::cell::Cell;

/// More than any thread will take or give back.
pub const AMPLE: i64 = i64::MAX / 2;

thread_local! {
    /// The bytes that are left before the alarm.
    static ROOM: Cell<i64> = const { Cell::new(AMPLE) };
    static ALARM: Cell<fn()> = const { Cell::new(|| ()) };
}

/// Counts bytes as taken or, if they are negative, as given back.
#[inline]
pub fn take(bytes: i64) {
    ROOM.set(ROOM.get().wrapping_sub(bytes));
}

/// Has `alarm` called once `room` more bytes are taken. It must give more room, or unwind.
pub fn watch(room: i64, alarm: fn()) {
    ROOM.set(room);
    ALARM.set(alarm);
}

#[inline]
pub fn poll() {
    if ROOM.get() < 0 {
        ring();
    }
}

#[cold]
#[inline(never)]
fn ring() {
    // What is dropped on the way out polls too.
    if !std::thread::panicking() {
        ALARM.get()();
    }
}

/// Memory that is not the allocator's, counted for as long as this lives.
pub(crate) struct Taken(i64);

impl Taken {
    pub fn bytes(bytes: usize) -> Taken {
        take(bytes as i64);
        Taken(bytes as i64)
    }
}

impl Drop for Taken {
    fn drop(&mut self) {
        take(-self.0);
    }
}
