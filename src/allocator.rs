//! mimalloc for small blocks, which a search makes by the million, and the system's allocator for the others.
//!
//! That one grows a large block without a copy. Linux is asked to back those with huge pages, since recording a large
//! derivation otherwise spends a quarter of its time on page faults.

use std::alloc::{GlobalAlloc, Layout, System};

use mimalloc::MiMalloc;

const LARGE: usize = 128 << 10;
const HUGE: usize = 2 << 20;
const PAGE: usize = 4096;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

/// Rust allocates before `main`, and this runs earlier still.
#[used]
#[unsafe(link_section = ".init_array")]
static START: extern "C" fn() = reserve_little;

/// mimalloc would reserve 1 GiB of addresses at once, which counts against an autograder's `ulimit -v`.
extern "C" fn reserve_little() {
    const ARENA_RESERVE: libmimalloc_sys::mi_option_t = 23;
    const KIBIBYTES: std::ffi::c_long = 32 << 10;
    // SAFETY: no other thread runs yet.
    unsafe { libmimalloc_sys::mi_option_set(ARENA_RESERVE, KIBIBYTES) };
}

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= HUGE && !block.is_null() {
        let slack = block.addr() % PAGE;
        // SAFETY: the range covers the pages of a live block, and the advice changes no content. A refusal is harmless.
        unsafe { libc::madvise(block.wrapping_sub(slack).cast(), size + slack, libc::MADV_HUGEPAGE) };
    }
    block
}

#[inline]
fn is_small(size: usize) -> bool {
    size < LARGE
}

// SAFETY: a block's size tells which of the two it is from, so it goes back to that one.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match is_small(layout.size()) {
            true => unsafe { MiMalloc.alloc(layout) },
            false => advised(unsafe { System.alloc(layout) }, layout.size()),
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        match is_small(layout.size()) {
            true => unsafe { MiMalloc.alloc_zeroed(layout) },
            false => unsafe { System.alloc_zeroed(layout) },
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match (is_small(layout.size()), is_small(size)) {
            (true, true) => unsafe { MiMalloc.realloc(block, layout, size) },
            (false, false) => advised(unsafe { System.realloc(block, layout, size) }, size),
            // SAFETY: the caller vouches for the new layout, and each block has room for the smaller size.
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match is_small(layout.size()) {
            true => unsafe { MiMalloc.dealloc(block, layout) },
            false => unsafe { System.dealloc(block, layout) },
        }
    }
}
