//! How an engine runs its pipelines.

use std::sync::{Arc, OnceLock};

use super::Observer;
use crate::limits::ThreadLease;
use crate::pipeline::{Place, Plan};
use crate::platform::Pool;
use crate::source::Span;
use crate::value::Ctx;

/// A service of the [`Ctx`]. Without it, pipelines are optimized and run on one thread.
#[derive(Clone)]
pub struct Settings {
    /// Whether rules and batches are on.
    pub optimize: bool,
    pub observer: Option<Arc<dyn Observer>>,
    threads: Option<usize>,
    pool: Arc<OnceLock<Option<Pool>>>,
}

impl Default for Settings {
    fn default() -> Self {
        Settings { optimize: true, observer: None, threads: None, pool: Arc::default() }
    }
}

impl Settings {
    /// Sets how many threads share a parallel pipeline, the caller's included. The default is one for each core.
    pub fn set_threads(&mut self, threads: usize) {
        (self.threads, self.pool) = (Some(threads), Arc::default());
    }

    #[inline]
    pub fn optimizes(cx: &Ctx) -> bool {
        cx.services.get::<Settings>().is_none_or(|settings| settings.optimize)
    }

    /// Whether the chain of these calls may run as a loop, with no plan for an observer to see.
    #[inline]
    pub fn may_fuse(cx: &Ctx, calls: &[Span]) -> bool {
        let is_unwatched = |settings: &Settings| settings.observer.as_ref().is_none_or(|it| !it.wants_chain(calls));
        cx.services.get::<Settings>().is_none_or(|settings| settings.optimize && is_unwatched(settings))
    }

    /// The observer, if there is one and it wants to see this plan.
    #[inline]
    pub fn observer_of(&self, plan: &Plan, terminal: Option<&Place>) -> Option<&Arc<dyn Observer>> {
        self.observer.as_ref().filter(|observer| observer.wants(plan, terminal))
    }

    /// The right to start a thread, unless a limit forbids that or everything is to run on the calling one.
    pub fn lease_thread(cx: &Ctx) -> Option<ThreadLease> {
        let is_alone = cx.services.get::<Settings>().is_some_and(|it| it.threads.is_some_and(|threads| threads <= 1));
        (!cx.is_worker() && (cx.budget.limits.threads.is_some() || !is_alone)).then(|| cx.budget.lease_thread())?
    }

    /// The threads that help the caller, started on first use. `None` if it works alone.
    pub fn pool(&self) -> Option<&Pool> {
        let start = || {
            let threads = self.threads.or_else(|| Some(std::thread::available_parallelism().ok()?.get()))?;
            Pool::start(threads.saturating_sub(1))
        };
        self.pool.get_or_init(start).as_ref()
    }
}
