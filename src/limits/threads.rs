//! The threads that work for a run, beside the one that started it.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::Budget;

/// How many a run may have at once, unless its host says otherwise.
pub const MAX_THREADS: usize = 64;

/// What one thread is taken to hold, before its calls nest.
pub const THREAD_BYTES: usize = 32 << 10;

/// The right to have one more thread at work. It counts against the run, and each run around it, until this is dropped.
pub struct ThreadLease(Arc<Budget>);

impl Budget {
    /// `None` if the limits leave no room for another thread.
    pub fn lease_thread(self: &Arc<Self>) -> Option<ThreadLease> {
        // As much again stays for the work itself.
        (self.has_room(2 * THREAD_BYTES) && self.take_thread()).then(|| ThreadLease(self.clone()))
    }

    fn take_thread(&self) -> bool {
        let most = self.limits.threads.unwrap_or(MAX_THREADS);
        if self.threads.fetch_update(Relaxed, Relaxed, |used| (used < most).then_some(used + 1)).is_err() {
            return false;
        }
        let is_granted = self.outer.as_ref().is_none_or(|outer| outer.take_thread());
        self.threads.fetch_sub(usize::from(!is_granted), Relaxed);
        is_granted
    }
}

impl ThreadLease {
    pub fn budget(&self) -> &Budget {
        &self.0
    }
}

impl Drop for ThreadLease {
    fn drop(&mut self) {
        for budget in std::iter::successors(Some(&*self.0), |budget| budget.outer.as_deref()) {
            budget.threads.fetch_sub(1, Relaxed);
        }
    }
}
