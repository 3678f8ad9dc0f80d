//! `Gatherers.mapConcurrent`. It maps a batch of elements at a time, and no thread outlives its batch.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::cycles::holds;
use crate::exec::Settings;
use crate::limits::MAX_THREADS;
use crate::pipeline::{Downstream, Gatherer, Gathering};
use crate::value::{Callable, Ctx, Items, Result, Value};

/// Calls that are quicker than this cost less than their threads would.
const WORTH_A_THREAD: Duration = Duration::from_micros(200);

pub struct MapConcurrent {
    pub most: usize,
    pub mapper: Callable,
}

impl Gatherer for MapConcurrent {
    holds!(mapper);

    fn start(&self, cx: &mut Ctx, downstream: Arc<dyn Downstream>) -> Result<Box<dyn Gathering>> {
        let threads = cx.budget.limits.threads.unwrap_or(0).max(MAX_THREADS);
        let (size, mapper) = (self.most.min(threads), self.mapper.clone());
        Ok(Box::new(Batches { size, mapper, waiting: Items::default(), is_slow: true, downstream }))
    }
}

struct Batches {
    size: usize,
    mapper: Callable,
    waiting: Items,
    /// Whether a call of the last batch was worth a thread.
    is_slow: bool,
    downstream: Arc<dyn Downstream>,
}

type Timed = (Result<Value>, Duration);

impl Batches {
    fn flush(&mut self, cx: &mut Ctx) -> Result<bool> {
        let batch = std::mem::take(&mut self.waiting);
        let uses_threads = std::mem::take(&mut self.is_slow) && batch.len() > 1 && !cx.is_worker();
        let mut mapped = if uses_threads { map_on_threads(cx, &self.mapper, &batch) } else { Vec::new() }.into_iter();
        for element in batch.iter() {
            let (result, time) = mapped.next().flatten().unwrap_or_else(|| timed(cx, &self.mapper, element));
            self.is_slow |= time >= WORTH_A_THREAD;
            if !self.downstream.push(cx, &result?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Gathering for Batches {
    holds!(mapper, waiting, downstream);

    fn integrate(&mut self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        self.waiting.push(element.clone());
        if self.waiting.len() < self.size { Ok(true) } else { self.flush(cx) }
    }

    fn finish(&mut self, cx: &mut Ctx) -> Result<()> {
        if self.downstream.is_rejecting() { Ok(()) } else { self.flush(cx).map(drop) }
    }
}

fn timed(cx: &mut Ctx, mapper: &Callable, element: &Value) -> Timed {
    let start = Instant::now();
    (mapper.apply(cx, element), start.elapsed())
}

/// The outcomes in order, with `None` where no thread was to be had. A failure abandons the calls after it.
fn map_on_threads(cx: &Ctx, mapper: &Callable, batch: &[Value]) -> Vec<Option<Timed>> {
    let may_start_any = cx.budget.limits.threads.is_some() || !Settings::is_single_threaded(cx);
    let lease = cx.budget.lease_threads(if may_start_any { batch.len() } else { 0 });
    let abandoned: Vec<Arc<AtomicBool>> = batch.iter().map(|_| Arc::default()).collect();
    let workers =
        Mutex::new(Vec::from_iter(abandoned.iter().map(|flag| cx.worker(flag.clone()))).into_iter().enumerate());
    let outcomes = Mutex::new(vec![None; batch.len()]);
    let serve = || loop {
        let Some((index, mut worker)) = workers.lock().find(|(index, _)| !abandoned[*index].load(Relaxed)) else {
            return;
        };
        let outcome = timed(&mut worker, mapper, &batch[index]);
        worker.close_deferred();
        worker.report();
        if outcome.0.is_err() {
            abandoned[index + 1..].iter().for_each(|flag| flag.store(true, Relaxed));
        }
        outcomes.lock()[index] = Some(outcome);
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> =
            (0..lease.count()).flat_map(|_| std::thread::Builder::new().spawn_scoped(scope, serve)).collect();
        // The end of the scope would not wait for a thread to exit, and the lease must not end before that.
        threads.into_iter().for_each(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
    });
    outcomes.into_inner()
}
