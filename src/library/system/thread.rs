//! `Thread`: sleeping, and telling the workers of a parallel pipeline apart.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::time::Duration;

use super::Console;
use crate::library::declare::members;
use crate::platform::{self, Instant};
use crate::value::{Ctx, Error, Native, NativeClass, Result, Value};

/// How long a sleep goes without a look at the limits.
const NAP: Duration = Duration::from_millis(4);

pub static THREAD: NativeClass =
    NativeClass::new("java.lang.Thread", "The script's own thread, or a parallel worker.", &[], &[MEMBERS])
        .declared_as("class Thread implements Runnable");

/// Workers count from 1, and the script's own thread is 0.
struct Thread(usize);

members! {
    static MEMBERS;

    /// Waits. Limits and cancellation still hold.
    /// Thread.sleep(1); "awake" => awake
    /// java Thread: void sleep(long) throws InterruptedException
    /// java Thread: void sleep(long, int) throws InterruptedException
    /// java Thread: void sleep(Duration) throws InterruptedException
    Static sleep(cx, millis: &Value, nanos: Option<i64>) {
        #[cfg(feature = "time")]
        let millis = &match millis.native::<crate::library::time::Duration>() {
            Some(length) => Value::Int(((length.nanos() + 999_999) / 1_000_000).clamp(0, i64::MAX.into()) as i64),
            None => millis.clone(),
        };
        let refusal = |message| Error::new("IllegalArgumentException", message);
        let millis = u64::try_from(millis.to_int()?).map_err(|_| refusal("timeout value is negative"))?;
        let nanos = u64::try_from(nanos.unwrap_or(0)).ok().filter(|nanos| *nanos < 1_000_000);
        let nanos = nanos.ok_or_else(|| refusal("nanosecond timeout value out of range"))?;
        sleep(cx, Duration::from_millis(millis) + Duration::from_nanos(nanos))?
    }

    /// The thread that runs this call.
    /// Thread.currentThread().getName() => main
    /// java Thread: Thread currentThread()
    Static currentThread(cx) {
        thread_local! {
            /// Each call gives the same object. One thread may stand for several workers.
            static KNOWN: RefCell<BTreeMap<usize, Value>> = const { RefCell::new(BTreeMap::new()) };
        }
        let number = if cx.is_worker() { platform::worker_number() } else { 0 };
        KNOWN.with_borrow_mut(|known| known.entry(number).or_insert_with(|| Thread(number).into()).clone())
    }

    /// Lets another thread run.
    /// Thread.yield(); "back" => back
    /// java Thread: void yield()
    Static yield(_cx) { std::thread::yield_now() }

    /// Marks one turn of a loop that waits.
    /// Thread.onSpinWait(); "back" => back
    /// java Thread: void onSpinWait()
    Static onSpinWait(_cx) { std::hint::spin_loop() }

    /// Always `false`: a script is stopped by its host, never interrupted.
    /// Thread.interrupted() => false
    /// java Thread: boolean interrupted()
    Static interrupted(_cx) { false }

    /// `main`, or the name that Java gives a worker of its common pool.
    /// Thread.currentThread().getName() => main
    /// java Thread: String getName()
    Method getName(_cx, thread: &Thread) { thread.name() }

    /// A positive number that no other thread of the run has.
    /// Thread.currentThread().threadId() > 0 => true
    /// java Thread: long threadId()
    Method threadId(_cx, thread: &Thread) { thread.id() }

    /// The older name of `threadId`.
    /// Thread.currentThread().getId() > 0 => true
    /// java Thread: long getId()
    Method getId(_cx, thread: &Thread) { thread.id() }

    /// The normal priority, which every thread has.
    /// Thread.currentThread().getPriority() => 5
    /// java Thread: int getPriority()
    Method getPriority(_cx, _thread: &Thread) { 5 }

    /// Whether it is a worker.
    /// Thread.currentThread().isDaemon() => false
    /// java Thread: boolean isDaemon()
    Method isDaemon(_cx, thread: &Thread) { thread.0 > 0 }

    /// Always `true`: workers last as long as their engine.
    /// Thread.currentThread().isAlive() => true
    /// java Thread: boolean isAlive()
    Method isAlive(_cx, _thread: &Thread) { true }

    /// Always `false`.
    /// Thread.currentThread().isVirtual() => false
    /// java Thread: boolean isVirtual()
    Method isVirtual(_cx, _thread: &Thread) { false }

    /// Always `false`: a script is stopped by its host, never interrupted.
    /// Thread.currentThread().isInterrupted() => false
    /// java Thread: boolean isInterrupted()
    Method isInterrupted(_cx, _thread: &Thread) { false }

    /// Does nothing. It is there for the customary handler of `InterruptedException`, which leat never throws.
    /// Thread.currentThread().interrupt(); "on" => on
    /// java Thread: void interrupt()
    Method interrupt(_cx, _thread: &Thread) {}
}

impl Thread {
    fn name(&self) -> String {
        if self.0 == 0 { "main".into() } else { format!("ForkJoinPool.commonPool-worker-{}", self.0) }
    }

    fn id(&self) -> usize {
        self.0 + 1
    }
}

impl Native for Thread {
    fn class(&self) -> &'static NativeClass {
        &THREAD
    }

    fn write(&self, _cx: &mut Ctx, out: &mut String) -> Result<()> {
        _ = write!(out, "Thread[#{},{},5,main]", self.id(), self.name());
        Ok(())
    }
}

pub fn sleep(cx: &mut Ctx, length: Duration) -> Result<()> {
    Console::flush(cx)?;
    let start = Instant::now();
    while let Some(left) = length.checked_sub(start.elapsed()).filter(|left| !left.is_zero()) {
        platform::sleep(left.min(NAP));
        cx.poll()?;
    }
    Ok(())
}
