//! `Gatherers.mapConcurrent`. It maps a batch of elements at a time, and no thread outlives its batch.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::cycles::holds;
use crate::pipeline::{Downstream, Gatherer, Gathering};
use crate::value::{Callable, Ctx, Items, Result, Value};

/// A script does not get to decide how many threads its host starts.
const MOST_THREADS: usize = 64;

/// Calls that are quicker than this cost less than their threads would.
const WORTH_A_THREAD: Duration = Duration::from_micros(200);

pub struct MapConcurrent {
    pub most: usize,
    pub mapper: Callable,
}

impl Gatherer for MapConcurrent {
    holds!(mapper);

    fn start(&self, _cx: &mut Ctx, downstream: Arc<dyn Downstream>) -> Result<Box<dyn Gathering>> {
        let (size, mapper) = (self.most.min(MOST_THREADS), self.mapper.clone());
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

/// The outcomes in order, with `None` where no thread could be started. A failure abandons the calls after it.
fn map_on_threads(cx: &Ctx, mapper: &Callable, batch: &[Value]) -> Vec<Option<Timed>> {
    let abandoned = Arc::new(AtomicBool::new(false));
    std::thread::scope(|scope| {
        let spawn = |element| {
            let mut worker = cx.worker(abandoned.clone());
            std::thread::Builder::new().spawn_scoped(scope, move || {
                let outcome = timed(&mut worker, mapper, element);
                worker.report();
                outcome
            })
        };
        let threads: Vec<_> = batch.iter().map(spawn).collect();
        let outcomes = threads.into_iter().map(|thread| {
            let outcome = thread.ok()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            abandoned.fetch_or(outcome.0.is_err(), Relaxed);
            Some(outcome)
        });
        outcomes.collect()
    })
}
