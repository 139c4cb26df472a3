//! Counts each thread's heap, so that runs on different threads have limits of their own.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static ALLOCATED: Cell<isize> = const { Cell::new(0) };
}

/// The system allocator with a count. Memory limits hold only in a program that installs it as
/// its `#[global_allocator]`.
pub struct CountingAllocator;

/// The bytes that this thread has allocated, less those it has freed.
///
/// A job can move to another thread in the middle of a function. Inlined there, this and [`record`]
/// could go on using the address of the first thread's count.
#[inline(never)]
pub(super) fn allocated() -> isize {
    ALLOCATED.get()
}

#[inline(never)]
pub(super) fn record(bytes: isize) {
    ALLOCATED.set(ALLOCATED.get().wrapping_add(bytes));
}

/// Runs `work`, and gives the bytes that it added. They are left out of this thread's count.
pub(super) fn counted_apart<T>(work: impl FnOnce() -> T) -> (T, isize) {
    let before = allocated();
    let (answer, bytes) = (work(), allocated() - before);
    record(-bytes);
    (answer, bytes)
}

// SAFETY: every call goes to `System` unchanged, and the count neither allocates nor unwinds.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        record(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }
}
