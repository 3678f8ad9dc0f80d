//! The threads that help with parallel pipelines, shared by all the runs of an engine.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The pool's thread that this is, from 1, or 0 for any other.
pub fn worker_number() -> usize {
    rayon::current_thread_index().map_or(0, |index| index + 1)
}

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

    /// Starts a short job that nobody waits for, since it may queue behind another run.
    pub fn offer(&self, job: impl FnOnce() + Send + 'static) {
        self.threads.spawn(job);
    }

    /// Calls `serve` on the caller and on up to `most` helpers, on each until it gives `false`, and waits for them all.
    ///
    /// Only idle threads are asked. A job that queued behind another run would keep this one waiting past its limits.
    pub fn share(&self, most: usize, serve: impl Fn() -> bool + Sync) {
        let serve = || while serve() {};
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
