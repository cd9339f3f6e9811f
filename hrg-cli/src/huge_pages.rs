//! An allocator that asks Linux for huge pages under large blocks.
//!
//! The arrays of a large graph are touched once in order and then at random. With small pages the first costs a fault every
//! 4 KiB and the second a walk of the page tables, and `benches/readers.sh` takes about a tenth longer.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// A smaller block has hardly room for a whole huge page.
const LARGE: usize = 4 << 20;

/// The system's allocator, with that advice.
struct Advising;

#[global_allocator]
static ALLOCATOR: Advising = Advising;

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        // SAFETY: neither call touches the program's memory. The advice changes no content, and may be refused.
        unsafe {
            let into_page = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(block.wrapping_sub(into_page).cast(), into_page + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}

// SAFETY: each method hands its arguments to `System`, and gives what that gives.
unsafe impl GlobalAlloc for Advising {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
