//! `Gatherers.mapConcurrent`. Each slow call has a thread, and no thread outlives the gathering.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use parking_lot::Mutex;

use crate::cycles::holds;
use crate::exec::Settings;
use crate::limits::{MAX_THREADS, THREAD_BYTES, ThreadLease};
use crate::memory::{Tally, Weight};
use crate::pipeline::{Downstream, Gatherer, Gathering};
use crate::platform::Instant;
use crate::value::{Callable, Ctx, Result, Value};

/// Calls that are quicker than this cost less than their threads would.
const WORTH_A_THREAD: Duration = Duration::from_micros(200);

pub struct MapConcurrent {
    pub most: usize,
    pub mapper: Callable,
}

impl Gatherer for MapConcurrent {
    holds!(mapper);

    fn start(&self, cx: &mut Ctx, downstream: Arc<dyn Downstream>) -> Result<Box<dyn Gathering>> {
        let most = self.most.min(cx.budget.limits.threads.unwrap_or(MAX_THREADS)).max(1);
        Ok(Box::new(Calls { most, mapper: self.mapper.clone(), pending: VecDeque::new(), quick: 0, downstream }))
    }
}

struct Calls {
    most: usize,
    mapper: Callable,
    /// In the order of their elements. Between two elements there is room for one more.
    pending: VecDeque<Call>,
    /// How many calls in a row were not worth a thread.
    quick: usize,
    downstream: Arc<dyn Downstream>,
}

type Timed = (Result<Value>, Duration);

struct Call {
    /// Empty until the call has ended.
    outcome: Arc<Mutex<Option<Timed>>>,
    worker: Option<Worker>,
}

struct Worker {
    thread: Option<JoinHandle<()>>,
    abandoned: Arc<AtomicBool>,
    lease: ThreadLease,
    _weight: Weight,
}

impl Calls {
    fn begin(&mut self, cx: &mut Ctx, element: &Value) -> Call {
        let outcome = Arc::<Mutex<_>>::default();
        let lease = (self.most > 1 && self.quick < self.most).then(|| Settings::lease_thread(cx)).flatten();
        let worker = lease.and_then(|lease| Worker::start(cx, lease, (self.mapper.clone(), element.clone()), &outcome));
        if worker.is_none() {
            *outcome.lock() = Some(timed(cx, &self.mapper, element));
        }
        Call { outcome, worker }
    }

    /// Passes on the results that are next and ready, and waits until no more than `left` calls are pending.
    fn drain(&mut self, cx: &mut Ctx, left: usize) -> Result<bool> {
        let mut has_pushed = false;
        while let Some(first) = self.pending.front() {
            // A failure would take along what has been pushed and is still held back, so it waits for the next turn.
            let may_wait =
                |(result, _): &Timed| result.is_err() && has_pushed && self.pending.len() <= left && left > 0;
            let outcome = first.outcome.lock().take_if(|outcome| !may_wait(outcome));
            let Some((result, time)) = outcome else {
                if self.pending.len() <= left {
                    break;
                }
                cx.pause()?;
                continue;
            };
            self.pending.pop_front();
            self.quick = if time < WORTH_A_THREAD { self.quick + 1 } else { 0 };
            has_pushed = true;
            if !self.downstream.push(cx, &result?)? {
                self.abandon();
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn abandon(&mut self) {
        let workers = self.pending.iter().filter_map(|call| call.worker.as_ref());
        workers.for_each(|worker| worker.abandoned.store(true, Relaxed));
        self.pending.clear();
    }
}

impl Gathering for Calls {
    holds!(mapper, downstream);

    fn integrate(&mut self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        let call = self.begin(cx, element);
        self.pending.push_back(call);
        self.drain(cx, self.most - 1)
    }

    fn is_busy(&self) -> bool {
        !self.pending.is_empty()
    }

    fn pass_on(&mut self, cx: &mut Ctx) -> Result<bool> {
        self.drain(cx, usize::MAX)
    }

    fn finish(&mut self, cx: &mut Ctx) -> Result<()> {
        if self.downstream.is_rejecting() { Ok(()) } else { self.drain(cx, 0).map(drop) }
    }
}

impl Drop for Calls {
    fn drop(&mut self) {
        self.abandon();
    }
}

impl Worker {
    fn start(
        cx: &mut Ctx,
        lease: ThreadLease,
        (mapper, element): (Callable, Value),
        outcome: &Arc<Mutex<Option<Timed>>>,
    ) -> Option<Worker> {
        let (abandoned, outcome, waiter) = (Arc::<AtomicBool>::default(), outcome.clone(), thread::current());
        let mut worker = cx.worker(abandoned.clone());
        let work = move || {
            let timed = timed(&mut worker, &mapper, &element);
            drop((mapper, element));
            worker.close_deferred();
            worker.report();
            *outcome.lock() = Some(timed);
            waiter.unpark();
        };
        let (thread, _weight) = (thread::Builder::new().spawn(work).ok()?, Weight::new(THREAD_BYTES));
        cx.report();
        Some(Worker { thread: Some(thread), abandoned, lease, _weight })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        drop(self.thread.take().map(JoinHandle::join));
        // Under an iterator, the call may have outlasted the host's request for an element.
        Tally::pause().resume(self.lease.budget().take_late_growth());
    }
}

fn timed(cx: &mut Ctx, mapper: &Callable, element: &Value) -> Timed {
    let start = Instant::now();
    (mapper.apply(cx, element), start.elapsed())
}
