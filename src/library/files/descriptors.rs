//! The limit on how many files one run has open.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::limits::available_descriptors;
use crate::value::Ctx;

/// The default limit, unless that is more than three quarters of what the process may open.
const MAX_OPEN_FILES: usize = 4096;

/// How many more files may be opened before those that only garbage holds are looked for.
const BETWEEN_COLLECTIONS: usize = 64;

/// The service that counts the open files of one run or session. Without it there is no limit.
#[derive(Default)]
pub struct Descriptors {
    open: AtomicUsize,
    /// How many were open after the last collection.
    survivors: AtomicUsize,
}

/// The right to keep one file open.
pub struct Descriptor(Option<Arc<Descriptors>>);

/// The error of an open that the limit refuses.
#[derive(Debug)]
pub struct TooManyFiles(usize);

impl Descriptor {
    pub fn take(cx: &Ctx) -> io::Result<Descriptor> {
        let Some(all) = cx.services.shared::<Descriptors>() else { return Ok(Descriptor(None)) };
        let default = || available_descriptors().map_or(MAX_OPEN_FILES, |most| MAX_OPEN_FILES.min(most / 4 * 3));
        let most = cx.budget.limits.open_files.unwrap_or_else(default);
        let (open, survivors) = (all.open.load(Relaxed), all.survivors.load(Relaxed));
        if open >= most.min(survivors + survivors / 4 + BETWEEN_COLLECTIONS) {
            cx.free_cycles();
            all.survivors.store(all.open.load(Relaxed), Relaxed);
        } else {
            all.survivors.fetch_min(open, Relaxed);
        }
        match all.open.fetch_update(Relaxed, Relaxed, |open| (open < most).then_some(open + 1)) {
            Ok(_) => Ok(Descriptor(Some(all))),
            Err(_) => Err(io::Error::other(TooManyFiles(most))),
        }
    }

    /// Ties it to the file that it was taken for.
    pub fn reading(self, source: Box<dyn Read + Send>) -> Box<dyn Read + Send> {
        Box::new(Counted { source, _descriptor: self })
    }
}

impl Drop for Descriptor {
    fn drop(&mut self) {
        self.0.iter().for_each(|all| _ = all.open.fetch_sub(1, Relaxed));
    }
}

struct Counted {
    source: Box<dyn Read + Send>,
    _descriptor: Descriptor,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer)
    }
}

impl std::fmt::Display for TooManyFiles {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Too many open files: the limit is {}", self.0)
    }
}

impl std::error::Error for TooManyFiles {}
