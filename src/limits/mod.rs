//! What a run may use, and the count of what it has used.

mod machine;
mod threads;

use std::sync::Arc;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use crate::platform::Instant;
use crate::syntax::Meter;
pub use machine::{available_descriptors, available_memory};
pub use threads::{MAX_THREADS, THREAD_BYTES, ThreadLease};

/// How deeply calls may nest unless a host says otherwise: 10,000, and room for what starts them.
pub const MAX_DEPTH: u32 = 10_100;

const UNSETTLED: isize = isize::MIN;

/// An end that skips `catch` and `finally`. Resources still close.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Steps,
    Memory,
    Depth,
    Time,
    Cancelled,
    Exit(i32),
    /// Nobody reads the output any more, as after `| head`.
    OutputClosed,
    /// Host code has panicked. The error's help holds the message.
    HostPanic,
    /// A parallel worker's result is no longer needed, or a speculative call would have an effect. No script sees this.
    Abandoned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub steps: Option<u64>,
    pub memory: Option<usize>,
    pub time: Option<Duration>,
    /// How many other threads may work for a run at once, and how many files it may have open. `None` stands for the default.
    pub threads: Option<usize>,
    pub open_files: Option<usize>,
    pub depth: u32,
    /// Whether passing `depth` ends the run, or throws a `StackOverflowError`.
    pub depth_halts: bool,
    /// How long a script's own close handlers may run, all together, after it has been halted.
    pub grace: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            steps: None,
            memory: None,
            time: None,
            threads: None,
            open_files: None,
            depth: MAX_DEPTH,
            depth_halts: false,
            grace: Duration::from_millis(20),
        }
    }
}

/// The use of one run, shared by its workers.
pub struct Budget {
    pub limits: Limits,
    deadline: Option<Instant>,
    /// The nanoseconds by which waiting for events has put the deadline off.
    excused: AtomicU64,
    /// Counts the host's requests to cancel. This run is cancelled once it has moved on from `cancellations_before`.
    cancellations: Arc<AtomicU64>,
    cancellations_before: u64,
    /// The host's request to cancel this run alone.
    token: Option<Arc<AtomicBool>>,
    is_stopped: AtomicBool,
    steps: AtomicU64,
    pulled: AtomicU64,
    memory: AtomicIsize,
    /// The memory that the run's account knows of, once the host's call has returned.
    settled: AtomicIsize,
    threads: AtomicUsize,
    grace_deadline: OnceLock<Option<Instant>>,
    /// That of another engine's script, which has called this run through the host.
    outer: Option<Arc<Budget>>,
    /// What halted the run, once its close handlers have had their time too.
    overdue: OnceLock<Halt>,
}

impl Budget {
    /// Starts the clock. `held` is the memory that earlier runs of the same session still hold.
    pub fn new(limits: Limits, cancellations: Arc<AtomicU64>, held: usize) -> Self {
        Budget {
            limits,
            deadline: limits.time.and_then(|time| Instant::now().checked_add(time)),
            excused: AtomicU64::new(0),
            cancellations_before: cancellations.load(Relaxed),
            cancellations,
            token: None,
            is_stopped: AtomicBool::new(false),
            steps: AtomicU64::new(0),
            pulled: AtomicU64::new(0),
            memory: AtomicIsize::new(isize::try_from(held).unwrap_or(isize::MAX)),
            settled: AtomicIsize::new(UNSETTLED),
            threads: AtomicUsize::new(0),
            grace_deadline: OnceLock::new(),
            outer: None,
            overdue: OnceLock::new(),
        }
    }

    /// Makes the run stop when `outer` does too, and spend its steps.
    pub fn within(self, outer: Arc<Budget>) -> Budget {
        Budget { outer: Some(outer), ..self }
    }

    /// Makes the run stop once `token` is set.
    pub fn obeying(self, token: Option<Arc<AtomicBool>>) -> Budget {
        Budget { token, ..self }
    }

    /// Its limits, and where it has none those of the runs that it is within.
    pub fn limits_in_force(&self) -> Limits {
        let Some(outer) = self.outer.as_ref().map(|outer| outer.limits_in_force()) else { return self.limits };
        let Limits { steps, memory, time, threads, .. } = self.limits;
        Limits {
            steps: steps.or(outer.steps),
            memory: memory.or(outer.memory),
            time: time.or(outer.time),
            threads: threads.or(outer.threads),
            ..self.limits
        }
    }

    /// Whether it has these limits, and obeys this cancel handle and this token.
    pub fn is_like(&self, limits: &Limits, cancellations: &Arc<AtomicU64>, token: Option<&Arc<AtomicBool>>) -> bool {
        let obeys = |token| self.token.as_ref().is_some_and(|own| Arc::ptr_eq(own, token));
        self.limits == *limits && Arc::ptr_eq(&self.cancellations, cancellations) && token.is_none_or(obeys)
    }

    /// Stops this run and no other.
    pub fn cancel(&self) {
        self.is_stopped.store(true, Relaxed);
    }

    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.cancellations.load(Relaxed) != self.cancellations_before
            || self.is_stopped.load(Relaxed)
            || self.token.as_ref().is_some_and(|token| token.load(Relaxed))
    }

    /// Whether it has been cancelled or is out of time.
    #[inline]
    pub fn is_interrupted(&self) -> bool {
        self.is_cancelled() || self.is_late() || self.outer.as_ref().is_some_and(|outer| outer.is_interrupted())
    }

    #[inline]
    fn is_late(&self) -> bool {
        let lateness = self.deadline.and_then(|deadline| Instant::now().checked_duration_since(deadline));
        lateness.is_some_and(|lateness| lateness >= Duration::from_nanos(self.excused.load(Relaxed)))
    }

    /// Leaves the time of `wait` out of its time limit, and out of those of the runs that it is within.
    pub fn excusing<T>(&self, wait: impl FnOnce() -> T) -> T {
        let all = std::iter::successors(Some(self), |budget| budget.outer.as_deref());
        let start = all.clone().any(|budget| budget.deadline.is_some()).then(Instant::now);
        let result = wait();
        let nanos = start.map_or(0, |start| start.elapsed().as_nanos() as u64);
        all.for_each(|budget| _ = budget.excused.fetch_add(nanos, Relaxed));
        result
    }

    /// Notes that the host's call has returned, and that the run's account has this balance.
    #[inline]
    pub fn settle(&self, balance: isize) {
        self.settled.store(balance, Relaxed);
    }

    /// The growth that threads have reported since the host's call returned, and that no account knows of.
    pub fn take_late_growth(&self) -> isize {
        let balance = self.balance();
        let before = self.settled.fetch_update(Relaxed, Relaxed, |before| (before != UNSETTLED).then_some(balance));
        before.map_or(0, |before| balance - before)
    }

    /// [`Budget::memory`], below zero if the run has freed what it was never charged for.
    #[inline]
    pub fn balance(&self) -> isize {
        self.memory.load(Relaxed)
    }

    /// Starts the clock and the counts again, for another run.
    #[inline]
    pub fn restart(&mut self, held: usize) {
        self.deadline = self.limits.time.and_then(|time| Instant::now().checked_add(time));
        self.cancellations_before = self.cancellations.load(Relaxed);
        (self.steps, self.pulled, self.grace_deadline, self.overdue, self.is_stopped) = Default::default();
        (self.excused, self.settled) = (AtomicU64::new(0), AtomicIsize::new(UNSETTLED));
        self.memory = AtomicIsize::new(isize::try_from(held).unwrap_or(isize::MAX));
    }

    /// How many steps have been reported. They are counted only under a step limit.
    pub fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    /// How many elements streams have taken from their sources.
    pub fn pulled(&self) -> u64 {
        self.pulled.load(Relaxed)
    }

    pub fn memory(&self) -> usize {
        usize::try_from(self.memory.load(Relaxed)).unwrap_or(0)
    }

    #[cold]
    fn spend(&self, steps: u64) {
        self.record(steps, 0, 0);
    }

    #[inline]
    pub(crate) fn record(&self, steps: u64, pulled: u64, growth: isize) {
        if self.limits.steps.is_some() {
            self.steps.fetch_add(steps, Relaxed);
        }
        if let Some(outer) = &self.outer {
            outer.spend(steps);
        }
        if pulled != 0 {
            self.pulled.fetch_add(pulled, Relaxed);
        }
        if growth != 0 {
            self.memory.fetch_add(growth, Relaxed);
        }
    }

    /// Counts memory that compiling needs until it ends, and checks the limits.
    pub(crate) fn charge(&self, bytes: usize) -> Result<(), Halt> {
        let room = isize::MAX.saturating_sub(self.balance());
        self.record(0, 0, isize::try_from(bytes).map_or(room, |bytes| bytes.min(room)));
        self.check()
    }

    /// [`Budget::charge`], for the parser.
    pub(crate) fn meter(self: &Arc<Self>) -> Meter {
        let budget = self.clone();
        std::rc::Rc::new(move |bytes| budget.charge(bytes).is_ok())
    }

    pub(crate) fn has_room(&self, bytes: usize) -> bool {
        // With no limit, still refuse what no machine has, because a failed allocation would abort the host.
        const UNATTAINABLE: usize = isize::MAX as usize >> (usize::BITS / 64 * 27);
        self.memory().saturating_add(bytes) <= self.limits.memory.unwrap_or(UNATTAINABLE)
    }

    pub(crate) fn check(&self) -> Result<(), Halt> {
        if let Some(halt) = self.overdue.get() {
            Err(*halt)
        } else if self.is_cancelled() {
            Err(Halt::Cancelled)
        } else if self.limits.steps.is_some_and(|most| self.steps() > most) {
            Err(Halt::Steps)
        } else if !self.has_room(0) {
            Err(Halt::Memory)
        } else if self.is_late() {
            Err(Halt::Time)
        } else {
            self.outer.as_ref().map_or(Ok(()), |outer| outer.check())
        }
    }

    pub(crate) fn set_overdue(&self, halt: Halt) {
        self.overdue.get_or_init(|| halt);
    }

    #[inline]
    pub(crate) fn is_overdue(&self) -> bool {
        self.overdue.get().is_some()
    }

    /// Whether it has been halted, and close handlers have begun to run past that.
    pub(crate) fn is_in_grace(&self) -> bool {
        self.grace_deadline.get().is_some()
    }

    /// Whether close handlers may still run past a limit. The first call starts their time.
    pub(crate) fn has_grace(&self) -> bool {
        let now = Instant::now();
        self.grace_deadline.get_or_init(|| now.checked_add(self.limits.grace)).is_none_or(|deadline| now < deadline)
    }
}
