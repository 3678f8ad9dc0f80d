//! One run of a script, or one session: its globals and open files, and the way into it from Rust.
//!
//! A run lasts for as long as the host holds one of its values, so that a lambda can be called later.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Weak};

use parking_lot::{Mutex, RwLock};

use super::caller::{Caller, Side, shielded};
use super::engine::Setup;
use super::memory_account::MemoryAccount;
use super::{Engine, Error, Result};
use crate::closing::DeferredClose;
use crate::compile;
use crate::cycles::Collector;
use crate::library::files::{Descriptors, Leaks};
use crate::library::system::RunState;
use crate::limits::{Budget, Halt};
use crate::memory::Tally;
use crate::source::Sources;
use crate::value::{self, Ctx, Services};
use crate::vm::Instance;

pub struct Run {
    pub setup: Arc<Setup>,
    /// What changes with each input of a session.
    program: RwLock<(Arc<Instance>, Sources)>,
    revision: AtomicUsize,
    services: Arc<Services>,
    pub leaks: Arc<Leaks>,
    /// The memory that its values hold.
    pub account: Arc<MemoryAccount>,
    /// A context to use again, which makes a short call cheap, with its revision. It is locked while it is in use.
    spare: Mutex<Option<(usize, Ctx)>>,
}

/// The service through which a host function finds the run that called it.
struct Owner(Weak<Run>);

/// The run for values that no script has made. It has no limits, and keeps no count.
static NEUTRAL: LazyLock<Arc<Run>> = LazyLock::new(|| {
    Run::with_collector(Engine::new().0, compile::Session::default().instance(), Sources::default(), None)
});

impl Run {
    pub fn new(setup: Arc<Setup>, instance: Arc<Instance>, sources: Sources) -> Arc<Run> {
        let collector = Arc::new(Collector::new(setup.limits.memory));
        Run::with_collector(setup, instance, sources, Some(collector))
    }

    fn with_collector(
        setup: Arc<Setup>,
        instance: Arc<Instance>,
        sources: Sources,
        collector: Option<Arc<Collector>>,
    ) -> Arc<Run> {
        Arc::new_cyclic(|run| {
            let (mut services, leaks) = (setup.services.clone(), Arc::<Leaks>::default());
            services.collector = collector;
            services.set(leaks.clone());
            services.set(Arc::<Descriptors>::default());
            services.set(Arc::<RunState>::default());
            services.set(Arc::new(Owner(run.clone())));
            let (program, services) = (RwLock::new((instance, sources)), Arc::new(services));
            let (revision, account, spare) = Default::default();
            Run { setup, program, revision, services, leaks, account, spare }
        })
    }

    pub fn of(cx: &Ctx) -> Option<Arc<Run>> {
        cx.services.get::<Owner>()?.0.upgrade()
    }

    pub fn instance(&self) -> Arc<Instance> {
        self.program.read().0.clone()
    }

    pub fn sources(&self) -> Sources {
        self.program.read().1.clone()
    }

    /// Moves a session on to a later revision of its program.
    pub fn extend(&self, instance: Arc<Instance>, sources: Option<Sources>) {
        let mut program = self.program.write();
        if let Some(sources) = sources {
            program.1 = sources;
        }
        let earlier = std::mem::replace(&mut program.0, instance);
        if !Arc::ptr_eq(&earlier, &program.0) {
            self.revision.fetch_add(1, Relaxed);
        }
        drop(program);
    }

    /// Runs `body` under the engine's limits, and under those of any script that has called the host.
    #[inline]
    pub fn enter<T>(&self, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        if let Some(caller) = Caller::now() {
            return self.reenter(caller, body);
        }
        self.account.count(|| {
            let (mut spare, mut own) = (self.spare.try_lock(), None);
            self.start(self.ready(spare.as_deref_mut().unwrap_or(&mut own)), body)
        })
    }

    /// Runs `body` on values that no script has made. Its memory is left in the count of this thread.
    pub fn enter_neutral<T>(body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        let run = &*NEUTRAL;
        if let Some(caller) = Caller::now() {
            return run.join(caller, body);
        }
        let (mut spare, mut own) = (run.spare.try_lock(), None);
        run.start(run.ready(spare.as_deref_mut().unwrap_or(&mut own)), body)
    }

    #[inline]
    fn ready<'a>(&self, slot: &'a mut Option<(usize, Ctx)>) -> &'a mut Ctx {
        let revision = self.revision.load(Relaxed);
        // A context that a panic has unwound through is still in the middle of a call.
        let is_reusable =
            |(made_for, cx): &&mut (usize, Ctx)| *made_for == revision && cx.depth == 0 && !cx.is_closing();
        match slot.as_mut().filter(is_reusable).and_then(|(_, cx)| Arc::get_mut(&mut cx.budget)) {
            Some(budget) => budget.restart(self.account.bytes()),
            None => *slot = None,
        }
        &mut slot.get_or_insert_with(|| (revision, self.context(Arc::new(self.budget())))).1
    }

    fn budget(&self) -> Budget {
        Budget::new(self.setup.limits, self.setup.cancellations.clone(), self.account.bytes())
    }

    #[cold]
    fn context(&self, budget: Arc<Budget>) -> Ctx {
        Ctx::new(self.instance(), self.services.clone(), budget)
    }

    /// Runs `body` on a fresh budget, and leaves its memory in the count of this thread.
    #[inline]
    fn start<T>(&self, cx: &mut Ctx, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        let held = cx.budget.balance();
        let result = self.finish(cx, body);
        let growth = cx.budget.balance() - held;
        if growth == 0 {
            return result;
        }
        Tally::pause().resume(growth);
        // A short call never looks at its limits, and many of them could add up to anything.
        if growth > 0 && result.is_ok() && cx.budget.limits.memory.is_some_and(|most| cx.budget.memory() > most) {
            return Err(self.describe(cx, Halt::Memory.into()));
        }
        result
    }

    #[inline(never)]
    fn reenter<T>(&self, caller: Caller, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        if self.is_under(&caller) {
            return self.join(caller, body);
        }
        let mut cx = self.context(Arc::new(self.budget().within(caller.budget.clone())));
        caller.pass_on(&mut cx);
        self.account.count(|| self.start(&mut cx, |cx| poll_and_nest(cx, body))).map_err(Error::without_halt)
    }

    /// Whether the caller's limits are this run's too, so that one budget serves both.
    fn is_under(&self, caller: &Caller) -> bool {
        caller.budget.is_like(&self.setup.limits, &self.setup.cancellations)
    }

    /// Runs `body` as a part of the caller.
    fn join<T>(&self, caller: Caller, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        let mut cx = self.context(caller.budget.clone());
        caller.pass_on(&mut cx);
        self.finish(&mut cx, |cx| poll_and_nest(cx, body))
    }

    #[inline]
    fn finish<T>(&self, cx: &mut Ctx, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        let outcome = body(cx);
        cx.close_deferred();
        let result = outcome.map_err(|error| self.describe(cx, error));
        cx.report();
        cx.collect_cycles_if_due();
        result
    }

    #[cold]
    fn describe(&self, cx: &mut Ctx, error: value::Error) -> Error {
        Error::from_run(cx, error, &self.sources(), &self.account)
    }

    /// Drops one of this run's values from outside it.
    pub fn release(&self, value: value::Value) {
        if Caller::now().is_some_and(|caller| self.is_under(&caller)) {
            return drop(value);
        }
        self.account.count(|| drop(value));
        if Side::now() == Side::Host {
            self.close_deferred();
        }
    }

    #[inline]
    fn close_deferred(&self) {
        if DeferredClose::is_pending() {
            drop(self.enter(|_| Ok(())));
        }
    }

    #[inline(never)]
    fn free_cycles(&self, collector: &Collector) {
        // A close handler can make new garbage with a handler of its own.
        const MOST_ROUNDS: usize = 4;
        for _ in 0..MOST_ROUNDS {
            let outcome = self.account.count(|| collector.collect(&|| false));
            self.close_deferred();
            if !outcome.awaits_handlers {
                break;
            }
        }
    }

    /// Hands the warnings about leaks so far to the host.
    pub fn warn(&self) {
        if !self.leaks.has_seen_any() {
            return;
        }
        let sources = self.sources();
        for warning in self.leaks.take_warnings(&sources) {
            // This also runs while a run is dropped, when nobody could be told of a panic.
            drop(shielded(|| (self.setup.warn)(Error::warning(warning, &sources))));
        }
    }

    /// Hands a warning about data to the host at once.
    #[cfg(feature = "data")]
    pub fn warn_of_data(cx: &Ctx, warning: crate::source::Diagnostic) {
        if let Some(run) = Run::of(cx) {
            drop(shielded(|| (run.setup.warn)(Error::data_warning(warning, &run.sources()))));
        }
    }

    /// Drops the globals and the cycles, closes what that leaves behind, and reports what is still open.
    #[inline]
    pub fn end(&self) {
        let instance = self.instance();
        if instance.program.globals > 0 {
            self.account.count(|| instance.clear());
            self.close_deferred();
        }
        if let Some(collector) = &self.services.collector {
            if collector.has_candidates() {
                self.free_cycles(collector);
            }
            collector.end(self.account.bytes());
        }
        if self.leaks.has_seen_any() {
            self.leaks.finish();
            self.warn();
        }
        self.account.clear();
    }

    /// Writes out what the console holds back.
    #[cfg(feature = "cli")]
    pub fn flush(&self) -> Result<()> {
        self.enter(crate::library::system::Console::flush)
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        self.end();
    }
}

/// Host code can loop without taking a step, so each call that it makes looks at the limits.
fn poll_and_nest<T>(cx: &mut Ctx, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> value::Result<T> {
    // Host resources close even when the time for that has run out.
    if !cx.is_closing() {
        cx.poll()?;
    }
    cx.nested(body)
}
