//! The command's allocator. It is mimalloc, without the slower, aligned way that the `mimalloc` crate always takes, and
//! it tells the kernel's gauge what each block weighs.

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned};
use std::alloc::{GlobalAlloc, Layout, System};
use stepwright_kernel::memory;

/// Every block of mimalloc's is aligned to a word at least.
const ALWAYS_ALIGNED: usize = size_of::<usize>();
/// The system maps a block of this size by itself, so it grows without a copy and its addresses are given back.
const HUGE: usize = 32 << 20;
/// The most that a vector may add, unforeseen, when it doubles.
const UNFORESEEN: usize = 128 << 20;

pub struct Allocator;

/// A block takes its size, rounded up as mimalloc does, to one of four sizes in each doubling. One that is vast also
/// weighs what it would need to double.
#[inline]
fn weight(size: usize) -> i64 {
    let bytes = match size {
        ..=128 => (size + 15) & !15,
        129..HUGE => ((size - 1) | ((1 << ((size - 1).ilog2() - 2)) - 1)) + 1,
        _ => size.saturating_add(size.saturating_sub(UNFORESEEN)),
    };
    bytes as i64
}

// SAFETY: each block has the size and the alignment that are asked for, and its size says whose it is.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (size, align) = (layout.size(), layout.align());
        memory::take(weight(size));
        granted(match size {
            HUGE.. => unsafe { System.alloc(layout) },
            _ if align <= ALWAYS_ALIGNED => unsafe { mi_malloc(size) }.cast(),
            _ => unsafe { mi_malloc_aligned(size, align) }.cast(),
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        memory::take(-weight(layout.size()));
        unsafe { if layout.size() < HUGE { mi_free(block.cast()) } else { System.dealloc(block, layout) } }
    }

    /// mimalloc's own keeps the whole of a block that shrinks by half or less.
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if layout.size().min(size) >= HUGE {
            memory::take(weight(size) - weight(layout.size()));
            return granted(unsafe { System.realloc(block, layout, size) });
        }
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            moved.copy_from_nonoverlapping(block, layout.size().min(size));
            self.dealloc(block, layout);
            moved
        }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { exhausted() } else { block }
}

/// The last resort, where Rust would abort: the system has less to give than the limit on a request supposes.
#[cold]
fn exhausted() -> ! {
    let message = b"error: limit passed: the system gives this process no more memory\n";
    // SAFETY: both take no lock and no memory, and the message is as long as is said.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(2)
    }
}

/// Under a cap on address space, what is only reserved counts too. mimalloc would reserve a gigabyte at a time and never
/// give it back, and glibc 64 MiB for each thread. This runs before the first allocation, which comes before `main`.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[used]
#[unsafe(link_section = ".init_array")]
static RESERVE_LITTLE: extern "C" fn() = {
    use std::ffi::{c_int, c_long};

    /// `mi_option_arena_reserve`
    const ARENA_RESERVE: c_int = 23;
    /// Ordinary requests stay within it. Beyond it, each page is mapped and unmapped by itself.
    const ONLY_ARENA: usize = 64 << 20;

    unsafe extern "C" {
        fn mi_option_set(option: c_int, value: c_long);
        fn mi_reserve_os_memory(size: usize, commit: bool, allow_large: bool) -> c_int;
    }

    extern "C" fn reserve_little() {
        if rustix::process::getrlimit(rustix::process::Resource::As).current.is_some() {
            // SAFETY: these take no pointers, and there is no other thread yet.
            unsafe {
                libc::mallopt(libc::M_ARENA_MAX, 1);
                mi_option_set(ARENA_RESERVE, 0);
                mi_reserve_os_memory(ONLY_ARENA, true, false);
            }
        }
    }
    reserve_little
};
