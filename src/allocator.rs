//! mimalloc for small blocks, which a search makes by the million, and a mapping of its own for each large one.
//!
//! A mapping grows without a copy. Linux is asked to back it with huge pages, since recording a large derivation
//! otherwise spends a quarter of its time on page faults.

use std::alloc::{GlobalAlloc, Layout};
use std::ffi::c_void;
use std::ptr::null_mut;

use mimalloc::MiMalloc;

const HUGE_PAGE: usize = 2 << 20;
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
fn is_mapped(size: usize, alignment: usize) -> bool {
    size >= HUGE_PAGE && alignment <= PAGE
}

/// Linux starts a mapping on a huge page only if its length is a whole number of them.
fn length(size: usize) -> usize {
    size.next_multiple_of(HUGE_PAGE)
}

fn or_null(mapping: *mut c_void) -> *mut u8 {
    if mapping == libc::MAP_FAILED { null_mut() } else { mapping.cast() }
}

/// A block of zeros.
#[cold]
fn map(size: usize) -> *mut u8 {
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: the kernel picks addresses that are not in use.
    let block = or_null(unsafe { libc::mmap(null_mut(), length(size), access, kind, -1, 0) });
    if !block.is_null() {
        // SAFETY: the advice changes no content. A refusal is harmless.
        unsafe { libc::madvise(block.cast(), length(size), libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: a block's layout tells which of the two it is from, so it goes back to that one.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match is_mapped(layout.size(), layout.align()) {
            true => map(layout.size()),
            false => unsafe { MiMalloc.alloc(layout) },
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        match is_mapped(layout.size(), layout.align()) {
            true => map(layout.size()),
            false => unsafe { MiMalloc.alloc_zeroed(layout) },
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match (is_mapped(layout.size(), layout.align()), is_mapped(size, layout.align())) {
            (false, false) => unsafe { MiMalloc.realloc(block, layout, size) },
            (true, true) => or_null(unsafe {
                libc::mremap(block.cast(), length(layout.size()), length(size), libc::MREMAP_MAYMOVE)
            }),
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
        match is_mapped(layout.size(), layout.align()) {
            true => _ = unsafe { libc::munmap(block.cast(), length(layout.size())) },
            false => unsafe { MiMalloc.dealloc(block, layout) },
        }
    }
}
