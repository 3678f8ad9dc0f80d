//! Simulated workers. They take turns on the one thread, so a parallel run keeps its parts, its tree and its names.

use std::cell::Cell;

thread_local! {
    static WORKER: Cell<usize> = const { Cell::new(0) };
}

/// The worker whose turn it is, from 1, or 0 for the caller.
pub fn worker_number() -> usize {
    WORKER.get()
}

pub struct Pool {
    helpers: usize,
}

impl Pool {
    /// `None` if there are to be no helpers.
    pub fn start(helpers: usize) -> Option<Pool> {
        (helpers > 0).then_some(Pool { helpers })
    }

    pub fn size(&self) -> usize {
        self.helpers
    }

    /// Leaves the job undone, since no thread is ever idle.
    pub fn offer(&self, _job: impl FnOnce() + Send + 'static) {}

    /// Calls `serve` as the caller and as up to `most` helpers in turn, until it gives `false`.
    pub fn share(&self, most: usize, serve: impl Fn() -> bool + Sync) {
        let caller = WORKER.get();
        let helpers = if caller == 0 { self.helpers.min(most) } else { 0 };
        for worker in (caller..=caller + helpers).cycle() {
            WORKER.set(worker);
            if !serve() {
                break;
            }
        }
        WORKER.set(caller);
    }
}
