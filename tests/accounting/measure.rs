//! One call under small limits: what leat counted, beside what the allocator saw.

use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use allocation_counter::measure;
use leat::internal::limits::{Budget, Limits};
use leat::internal::value::{Ctx, Member, Value};

use crate::pool::{Recipe, kind_of};

const MEMORY: i64 = 512 << 10;
const STEPS: u64 = 5000;

/// This ends the calls that wait.
const TIME: Duration = Duration::from_millis(250);

/// The count is an estimate: a value may really take this many times as much, and a few bytes more.
const FACTOR: i64 = 3;
const SLACK: i64 = 16 << 10;

/// The most that a call may have allocated at one time.
const PEAK: i64 = 4 * MEMORY;

/// A call that allocates is working, so it must take steps.
const ALLOCATIONS_PER_STEP: u64 = 128;
const FREE_ALLOCATIONS: u64 = 512;

/// A call that fails may look through the library for a name to suggest, and may do so for each resource that it closes.
const FAILURE_FACTOR: u64 = 8;

/// The same for time in a debug build, which is checked only on request.
const TIME_PER_STEP: Duration = Duration::from_micros(30);
const FREE_TIME: Duration = Duration::from_millis(1);

/// A call that looks at the limits may pass over its arguments a few times, since the time limit then holds.
const FREE_TIME_WITH_A_POLL: Duration = Duration::from_millis(100);

pub fn budget(time: Option<Duration>, held: usize) -> Arc<Budget> {
    let (steps, memory) = (Some(if time.is_some() { STEPS } else { 20 * STEPS }), Some(MEMORY as usize));
    let limits = Limits { steps, memory, time, depth: 50, grace: Duration::ZERO, ..Limits::default() };
    Arc::new(Budget::new(limits, Arc::default(), held))
}

#[derive(Default)]
pub struct Outcome {
    /// Whether the member gave an answer or met a limit, rather than refusing its arguments.
    pub has_run: bool,
    /// The class of the answer, if that is an object of the library.
    pub class: Option<String>,
    pub fault: Option<String>,
}

/// The bytes that are held, by the allocator and by leat's count.
#[derive(Default)]
struct Ledger {
    real: i64,
    fault: Option<String>,
}

impl Ledger {
    fn after(
        &mut self,
        cx: &mut Ctx,
        stage: &str,
        action: impl FnOnce(&mut Ctx),
    ) -> allocation_counter::AllocationInfo {
        let seen = measure(|| {
            action(cx);
            cx.close_deferred();
            cx.report();
        });
        self.real += seen.bytes_current;
        let (real, counted) = (self.real, cx.budget.balance() as i64);
        self.require(real <= FACTOR * counted + SLACK, || format!("{stage}, {real} bytes are counted as {counted}"));
        seen
    }

    fn require(&mut self, holds: bool, fault: impl FnOnce() -> String) {
        if !holds {
            self.fault.get_or_insert_with(fault);
        }
    }
}

pub fn call(cx: &mut Ctx, member: &Member, parts: &[Rc<Recipe>], is_timed: bool) -> Outcome {
    cx.report();
    (cx.depth, cx.budget) = (0, budget(None, 0));
    let (mut ledger, mut made) = (Ledger::default(), None);
    ledger.after(cx, "with the arguments", |cx| made = parts.iter().map(|part| part.make(cx).ok()).collect());
    let (Some::<Vec<Value>>(args), true) = (made, cx.budget.balance() < MEMORY as isize) else {
        return Outcome::default();
    };

    cx.budget = budget(Some(TIME), cx.budget.memory());
    leat::internal::memory::set_attention(false);
    let (mut result, mut has_polled, start) = (None, false, Instant::now());
    let seen = ledger.after(cx, "after the call", |cx| {
        result = Some(cx.tick().and_then(|()| (member.run)(cx, &args)));
        has_polled = cx.budget.steps() > 0 || leat::internal::memory::needs_attention();
    });
    let (taken, steps, result) = (start.elapsed(), cx.budget.steps(), result.unwrap());
    ledger.require(seen.bytes_max as i64 <= PEAK, || format!("it had {} bytes at one time", seen.bytes_max));
    let has_run = result.as_ref().map_or_else(|error| error.halt().is_some(), |_| true);
    let factor = if result.is_ok() { 1 } else { FAILURE_FACTOR };
    ledger.require(seen.count_total <= factor * (FREE_ALLOCATIONS + ALLOCATIONS_PER_STEP * steps), || {
        format!("it made {} allocations in {steps} steps", seen.count_total)
    });
    let has_waited = result.as_ref().is_err_and(|error| error.halt().is_some()) && taken >= TIME && taken < 2 * TIME;
    let allowed = if has_polled { FREE_TIME_WITH_A_POLL } else { FREE_TIME } + TIME_PER_STEP * steps as u32;
    let is_quick = !is_timed || has_waited || taken <= allowed * factor as u32;
    ledger.require(is_quick, || format!("it took {taken:?} for {steps} steps"));

    let class = result.as_ref().ok().filter(|value| matches!(value, Value::Native(_) | Value::Object(_))).map(kind_of);
    // Of a failure, a script can keep only the exception.
    let mut kept = None;
    ledger.after(cx, "with the result alone", |_| {
        kept = result.map_or_else(|error| error.exception().cloned(), Some);
        drop(args);
    });
    ledger.after(cx, "when all is dropped", |_| drop(kept));
    let counted = cx.budget.balance() as i64;
    ledger.require(counted <= ledger.real.max(0) + SLACK, || format!("{counted} bytes stay counted"));
    Outcome { has_run, class, fault: ledger.fault }
}
