//! What leat needs of the system under it: clocks, chance, threads, the call stack, files and some arithmetic.
//!
//! A browser has none of these in the form that `std` expects. The two halves here have the same names, and the rest of
//! the library uses those in place of `std`'s.

#[cfg(browser)]
mod browser;
#[cfg(not(browser))]
mod native;

#[cfg(browser)]
pub use browser::*;
#[cfg(not(browser))]
pub use native::*;

// It is plain Rust, so its tests run anywhere.
#[cfg(all(test, not(browser)))]
#[path = "browser/fs/mod.rs"]
#[allow(dead_code, unused_imports, reason = "only a browser uses all of it")]
mod memory_fs;

/// A word from the system's source of randomness, unless that fails.
pub fn secure_word() -> Option<u64> {
    #[cfg(any(unix, windows, browser))]
    return getrandom::u64().ok();
    #[cfg(not(any(unix, windows, browser)))]
    None
}

/// `None` for a negative count. Where `usize` has 32 bits, one that is too large must not wrap around.
#[inline(always)]
pub fn size(count: i64) -> Option<usize> {
    u64::try_from(count).ok().map(|count| usize::try_from(count).unwrap_or(usize::MAX))
}

/// An index that is too large for any slice if it is negative. Where `usize` has 64 bits, this costs nothing.
#[inline(always)]
pub fn index(index: i64) -> usize {
    usize::try_from(index as u64).unwrap_or(usize::MAX)
}

/// Whether a path is the same from any folder. `std` says so of no path on a system that it does not know.
pub fn is_absolute(path: &std::path::Path) -> bool {
    if cfg!(windows) { path.is_absolute() } else { path.has_root() }
}
