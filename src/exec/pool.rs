//! The threads that help with parallel pipelines, shared by all the runs of an engine.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::limits::Budget;

pub struct Pool {
    threads: ThreadPool,
    /// How many have not been promised to any run.
    idle: AtomicUsize,
}

impl Pool {
    /// `None` if there are to be no helpers, or they cannot be started.
    pub fn start(helpers: usize) -> Option<Pool> {
        let builder = ThreadPoolBuilder::new().num_threads(Some(helpers).filter(|count| *count > 0)?);
        let threads = builder.thread_name(|index| format!("worker-{}", index + 1)).build().ok()?;
        Some(Pool { idle: threads.current_num_threads().into(), threads })
    }

    pub fn size(&self) -> usize {
        self.threads.current_num_threads()
    }

    /// Starts a short job that nobody waits for, since it may queue behind another run. It is left undone if its
    /// run has all the threads that it may.
    pub fn offer(&self, budget: &Arc<Budget>, job: impl FnOnce() + Send + 'static) {
        if let Some(lease) = budget.lease_thread() {
            self.threads.spawn(move || {
                job();
                drop(lease);
            });
        }
    }

    /// Runs `serve` on the caller and on up to `most` helpers, and returns when all have ended.
    ///
    /// Only idle threads are asked. A job that queued behind another run would keep this one waiting past its limits.
    pub fn share(&self, most: usize, serve: impl Fn() + Sync) {
        // A helper that waited for others would take up any run's job meanwhile.
        let most = if self.threads.current_thread_index().is_some() { 0 } else { most };
        let (Ok(idle) | Err(idle)) = self.idle.fetch_update(Relaxed, Relaxed, |idle| Some(idle.saturating_sub(most)));
        if idle.min(most) == 0 {
            return serve();
        }
        self.threads.in_place_scope(|scope| {
            for _ in 0..idle.min(most) {
                scope.spawn(|_| {
                    let _promise = Promise(&self.idle);
                    serve();
                });
            }
            serve();
        });
    }
}

/// Gives a thread back, even after a panic.
struct Promise<'a>(&'a AtomicUsize);

impl Drop for Promise<'_> {
    fn drop(&mut self) {
        self.0.fetch_add(1, Relaxed);
    }
}
