//! The threads that a run starts for itself.

use std::sync::atomic::Ordering::Relaxed;

use super::Budget;

/// How many a run may have at once, unless its host says otherwise.
pub const MAX_THREADS: usize = 64;

/// What one thread is taken to hold, before its calls nest.
const THREAD_BYTES: usize = 32 << 10;

/// The right to have some threads running. They count against the run, and each run around it, until this is dropped.
pub struct ThreadLease<'a> {
    budget: &'a Budget,
    count: usize,
}

impl Budget {
    /// As many of the `wanted` threads as the limits leave, which may be none.
    pub fn lease_threads(&self, wanted: usize) -> ThreadLease<'_> {
        // Half of what is left stays for the work itself.
        let room = self.limits.memory.map_or(usize::MAX, |most| most.saturating_sub(self.memory()) / 2);
        let count = self.take_threads(wanted.min(room / THREAD_BYTES));
        self.record(0, 0, (count * THREAD_BYTES) as isize);
        ThreadLease { budget: self, count }
    }

    fn take_threads(&self, wanted: usize) -> usize {
        let most = self.limits.threads.unwrap_or(MAX_THREADS);
        let share = |used: usize| wanted.min(most.saturating_sub(used));
        let (Ok(used) | Err(used)) = self.threads.fetch_update(Relaxed, Relaxed, |used| Some(used + share(used)));
        let granted = self.outer.as_ref().map_or(share(used), |outer| outer.take_threads(share(used)));
        self.threads.fetch_sub(share(used) - granted, Relaxed);
        granted
    }
}

impl ThreadLease<'_> {
    pub fn count(&self) -> usize {
        self.count
    }
}

impl Drop for ThreadLease<'_> {
    fn drop(&mut self) {
        self.budget.record(0, 0, -((self.count * THREAD_BYTES) as isize));
        for budget in std::iter::successors(Some(self.budget), |budget| budget.outer.as_deref()) {
            budget.threads.fetch_sub(self.count, Relaxed);
        }
    }
}
