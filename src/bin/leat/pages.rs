//! The size of the pages that the heap lies in.
//!
//! The allocator asks Linux for pages of 2 MB, which make a large heap faster. Starting up touches a little of several,
//! and would have each cleared and kept whole. So they are allowed only from when a script runs.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Whether it was this program that turned them off.
static ARE_WITHHELD: AtomicBool = AtomicBool::new(false);

pub fn keep_small() {
    #[cfg(target_os = "linux")]
    if rustix::thread::transparent_huge_pages_are_disabled() == Ok(false) {
        ARE_WITHHELD.store(rustix::thread::disable_transparent_huge_pages(true).is_ok(), Relaxed);
    }
}

pub fn allow_huge() {
    if ARE_WITHHELD.swap(false, Relaxed) {
        #[cfg(target_os = "linux")]
        let _ = rustix::thread::disable_transparent_huge_pages(false);
    }
}
