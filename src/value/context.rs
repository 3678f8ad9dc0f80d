//! The state of one thread that runs a script.

use std::any::{Any, TypeId};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use smallvec::SmallVec;

use super::{Class, Effects, Error, RecentTexts, Result, Value};
use crate::cycles;
use crate::limits::{Budget, Halt};
use crate::memory;
use crate::platform::{self, STACK_SLICE};
use crate::source::{Dialect, Span};

/// How many steps pass between two looks at the limits.
const POLL_INTERVAL: i64 = 512;
/// The native stack that one level of calls may use.
const STACK_MARGIN: usize = 256 << 10;

/// Passed to everything that may run script code, take long or allocate much.
pub struct Ctx {
    pub runtime: Arc<dyn Runtime>,
    /// On a parallel worker, the runtime of the run itself, which outlives the worker's own handle.
    pub(crate) shared_runtime: Option<Arc<dyn Runtime>>,
    /// More handles of `runtime`: see [`Ctx::with_runtime`].
    spare_runtimes: SmallVec<[Arc<dyn Runtime>; 4]>,
    pub services: Arc<Services>,
    pub budget: Arc<Budget>,
    /// A copy of the service, so that every context of a run has the same.
    pub dialect: Dialect,
    /// The call in a user's text that is running now: from the method's name to the closing parenthesis.
    pub site: Span,
    /// How many calls are under way.
    pub depth: u32,
    /// Whether the last call to end was of a void method, whose `null` the REPL does not print.
    pub returned_void: bool,
    /// Whether a trace is showing this thread's element, so that collectors should say what they do with it.
    pub takes_notes: bool,
    /// Elements pulled from sources since the last poll.
    pub pulled: u64,
    /// Spare register files, so that a call from Rust into a script does not allocate.
    pub spare_registers: Vec<Vec<Value>>,
    pub recent_texts: RecentTexts,
    /// Tells the threads of a parallel run apart. The one that started it has zero.
    pub thread: usize,
    /// On a parallel worker, set once its result is no longer needed.
    abandoned: Option<Arc<AtomicBool>>,
    /// What the running code may do: see [`Ctx::speculate`].
    pub(super) allowed: Effects,
    /// Whether a close handler is running.
    pub(crate) closing: bool,
    /// The addresses on the native stack that are known to have the margin below them, and are not counted yet.
    pub(crate) ample_stack: Range<usize>,
    /// Steps left until the next poll.
    pub(crate) fuel: i64,
}

/// The running program: its globals, and method dispatch.
pub trait Runtime: Any + Send + Sync {
    /// Calls the method `name` on `args[0]`.
    fn call_method(&self, cx: &mut Ctx, name: &str, args: &[Value]) -> Result<Value>;

    /// Calls a function of the library that is written in leat.
    fn call_scripted(&self, cx: &mut Ctx, name: &str, args: &[Value]) -> Result<Value> {
        self.call_method(cx, name, args)
    }

    /// The script's class that has this [`Class::id`].
    fn class_by_id(&self, _id: u64) -> Option<Arc<Class>> {
        None
    }

    /// A handle of its own for a parallel worker, so that workers do not contend for one reference count.
    fn for_worker(&self) -> Option<Arc<dyn Runtime>> {
        None
    }
}

/// What the host provides to the layers above this one, each found by its type: the console, file access, settings.
#[derive(Clone, Default)]
pub struct Services {
    by_type: Vec<(TypeId, Arc<dyn Any + Send + Sync>)>,
    /// That of the run's cycles. Every poll asks it, so it is not looked up.
    pub(crate) collector: Option<Arc<cycles::Collector>>,
}

impl Services {
    /// Adds a service, in place of any other of its type.
    pub fn set<T: Any + Send + Sync>(&mut self, service: Arc<T>) {
        match self.by_type.iter_mut().find(|(id, _)| *id == TypeId::of::<T>()) {
            Some((_, known)) => *known = service,
            None => self.by_type.push((TypeId::of::<T>(), service)),
        }
    }

    /// A copy for a new run, with these services added. It must have none of their types.
    pub fn with(&self, more: impl IntoIterator<Item = Arc<dyn Any + Send + Sync>>) -> Services {
        let more = more.into_iter().map(|service| (Any::type_id(&*service), service));
        Services { by_type: self.by_type.iter().cloned().chain(more).collect(), collector: self.collector.clone() }
    }

    #[inline]
    pub fn get<T: Any + Send + Sync>(&self) -> Option<&T> {
        self.find::<T>()?.downcast_ref()
    }

    pub fn shared<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.find::<T>()?.clone().downcast().ok()
    }

    #[inline]
    fn find<T: Any>(&self) -> Option<&Arc<dyn Any + Send + Sync>> {
        self.by_type.iter().find(|(id, _)| *id == TypeId::of::<T>()).map(|(_, service)| service)
    }
}

impl Ctx {
    pub fn new(runtime: Arc<dyn Runtime>, services: Arc<Services>, budget: Arc<Budget>) -> Self {
        Ctx {
            runtime,
            shared_runtime: None,
            spare_runtimes: SmallVec::new(),
            dialect: services.get().copied().unwrap_or_default(),
            services,
            budget,
            site: Span::NONE,
            depth: 0,
            returned_void: false,
            takes_notes: false,
            pulled: 0,
            spare_registers: Vec::new(),
            recent_texts: RecentTexts::default(),
            thread: 0,
            abandoned: None,
            allowed: Effects::Any,
            closing: false,
            ample_stack: 0..0,
            fuel: POLL_INTERVAL,
        }
    }

    /// A context for a parallel worker of this run.
    pub fn worker(&self, abandoned: Arc<AtomicBool>) -> Ctx {
        let runtime = self.runtime.for_worker().unwrap_or_else(|| self.runtime.clone());
        let mut worker = Ctx::new(runtime, self.services.clone(), self.budget.clone());
        (worker.site, worker.depth, worker.closing) = (self.site, self.depth, self.closing);
        worker.shared_runtime = Some(self.runtime.clone());
        worker.abandoned = Some(abandoned);
        worker.thread = platform::worker_number();
        worker.fuel = self.refill();
        worker
    }

    /// Lends the runtime beside the context. The handle is kept for the next time, since counting a reference is slow.
    #[inline(always)]
    pub fn with_runtime<T>(&mut self, body: impl FnOnce(&mut Ctx, &dyn Runtime) -> Result<T>) -> Result<T> {
        let spare = self.spare_runtimes.pop().filter(|spare| Arc::ptr_eq(spare, &self.runtime));
        let runtime = spare.unwrap_or_else(|| self.runtime.clone());
        let result = body(self, &*runtime);
        if self.spare_runtimes.len() < self.spare_runtimes.inline_size() {
            self.spare_runtimes.push(runtime);
        }
        result
    }

    pub fn is_worker(&self) -> bool {
        self.abandoned.is_some()
    }

    /// Counts one step. Every loop whose length a script decides calls this or [`Ctx::spend`].
    #[inline]
    pub fn tick(&mut self) -> Result<()> {
        self.fuel -= 1;
        if self.fuel < 0 { self.poll() } else { Ok(()) }
    }

    /// Counts several steps.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.fuel -= steps.min(u32::MAX as usize) as i64;
        if self.fuel < 0 { self.poll() } else { Ok(()) }
    }

    /// Checks the limits now.
    #[cold]
    pub fn poll(&mut self) -> Result<()> {
        self.report();
        self.collect_cycles_if_due();
        match self.budget.check() {
            Err(_) if self.closing && self.budget.has_grace() => Ok(()),
            Err(halt) => {
                if self.closing {
                    self.budget.set_overdue(halt);
                    self.fuel = 0;
                }
                Err(halt.into())
            }
            Ok(()) if !self.closing && self.abandoned.as_ref().is_some_and(|flag| flag.load(Relaxed)) => {
                Err(Halt::Abandoned.into())
            }
            Ok(()) => Ok(()),
        }
    }

    /// Waits a moment for a thread that will unpark this one, and checks the limits.
    pub fn pause(&mut self) -> Result<()> {
        std::thread::park_timeout(std::time::Duration::from_millis(2));
        self.poll()
    }

    /// Moves the steps and the memory counted on this thread to the budget.
    #[inline]
    pub fn report(&mut self) {
        self.recent_texts.forget_unused();
        let steps = POLL_INTERVAL - self.fuel;
        self.fuel = self.refill();
        self.budget.record(steps.unsigned_abs(), std::mem::take(&mut self.pulled), memory::take_unreported());
        cycles::report(self.services.collector.as_deref());
    }

    /// An overdue run gets no more steps, or each close handler could use its own to open two more resources.
    #[inline]
    fn refill(&self) -> i64 {
        if self.budget.is_overdue() { 0 } else { POLL_INTERVAL }
    }

    #[inline]
    pub fn is_closing(&self) -> bool {
        self.closing
    }

    pub fn set_closing(&mut self, closing: bool) {
        self.closing = closing;
    }

    /// The error for a call past the depth limit.
    #[cold]
    pub fn too_deep(&self) -> Error {
        if self.budget.limits.depth_halts { Halt::Depth.into() } else { Error::bare("StackOverflowError") }
    }

    /// Asks before an allocation whose size a script decides.
    #[inline]
    pub fn reserve(&mut self, bytes: usize) -> Result<()> {
        // Smaller allocations can overshoot the limit by this much times the poll interval.
        const SMALL: usize = 4096;
        if bytes < SMALL {
            return Ok(());
        }
        self.poll()?;
        if !self.budget.has_room(bytes) {
            self.collect_cycles();
        }
        if self.budget.has_room(bytes) { Ok(()) } else { Err(Halt::Memory.into()) }
    }

    /// Runs one level of a recursion whose depth a script decides, with enough native stack.
    #[inline(always)]
    pub fn nested<T>(&mut self, body: impl FnOnce(&mut Ctx) -> Result<T>) -> Result<T> {
        if self.depth >= self.budget.limits.depth {
            return Err(self.too_deep());
        }
        self.tick()?;
        self.deeper(body)
    }

    /// [`Ctx::nested`] without taking a step, so that no limit keeps native code from closing something.
    #[inline(always)]
    pub fn nested_freely<T>(&mut self, body: impl FnOnce(&mut Ctx) -> Result<T>) -> Result<T> {
        if self.depth >= self.budget.limits.depth { Err(self.too_deep()) } else { self.deeper(body) }
    }

    #[inline(always)]
    fn deeper<T>(&mut self, body: impl FnOnce(&mut Ctx) -> Result<T>) -> Result<T> {
        if cfg!(browser) && !self.has_stack() && platform::is_stack_full(self.depth) {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let result = self.with_stack(body);
        self.depth -= 1;
        result
    }

    /// Runs `body` with enough native stack for one more level of calls.
    #[inline(always)]
    pub fn with_stack<T>(&mut self, body: impl FnOnce(&mut Ctx) -> T) -> T {
        if self.has_stack() { body(self) } else { self.with_measured_stack(body) }
    }

    #[inline(always)]
    pub fn has_stack(&self) -> bool {
        self.ample_stack.contains(&stack_address())
    }

    #[cold]
    #[inline(never)]
    fn with_measured_stack<T>(&mut self, body: impl FnOnce(&mut Ctx) -> T) -> T {
        // Only the slices that have been passed count, so shallow calls cost nothing.
        let passed = self.ample_stack.len() + self.ample_stack.start.saturating_sub(stack_address()).min(STACK_SLICE);
        let _weight = memory::Weight::transient(passed);
        if passed > 0 {
            // Many threads may be going down at once, so this does not wait for their next polls.
            self.budget.record(0, 0, memory::take_unreported());
            if !self.budget.has_room(0) {
                self.fuel = self.fuel.min(0);
            }
        }
        stacker::maybe_grow(STACK_MARGIN, 4 << 20, || {
            let (here, room) = (stack_address(), stacker::remaining_stack().unwrap_or(0).saturating_sub(STACK_MARGIN));
            // With no room, the next call finds none that is known, and is refused.
            let room = if platform::is_stack_full(self.depth) { 0 } else { room };
            let outer = std::mem::replace(&mut self.ample_stack, here.saturating_sub(room.min(STACK_SLICE))..here);
            let result = body(self);
            self.ample_stack = outer;
            result
        })
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}
