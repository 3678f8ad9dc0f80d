//! One run of a script, or one session: its globals and open files, and the way into it from Rust.
//!
//! A run lasts for as long as the host holds one of its values, so that a lambda can be called later.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Weak};

use parking_lot::{Mutex, RwLock};

use super::caller::{Caller, Side, shielded};
use super::engine::Setup;
use super::memory_account::MemoryAccount;
use super::options::Terms;
use super::{Engine, Error, Result, RunOptions};
use crate::closing::DeferredClose;
use crate::compile::{self, Globals};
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
    pub terms: Terms,
    program: Program,
    services: Arc<Services>,
    pub leaks: Arc<Leaks>,
    /// The memory that its values hold.
    pub account: Arc<MemoryAccount>,
    /// A context to use again, which makes a short call cheap, with its revision. It is locked while it is in use.
    spare: Mutex<Option<(usize, Ctx)>>,
}

enum Program {
    Own {
        /// What changes with each input of a session.
        current: RwLock<(Arc<Instance>, Sources)>,
        revision: AtomicUsize,
        /// A session keeps these itself.
        globals: Option<Arc<Globals>>,
    },
    /// A call with options of its own is a part of its function's run. It has an instance if it sets variables.
    PartOf(Arc<Run>, Option<Arc<Instance>>),
}

/// The service through which a host function finds the run that called it.
struct Owner(Weak<Run>);

/// The run for values that no script has made. It has no limits, and keeps no count.
static NEUTRAL: LazyLock<Arc<Run>> = LazyLock::new(|| {
    let setup = Engine::new().0;
    let program = Program::new(compile::Session::default().instance(), Sources::default(), None);
    Run::afresh(setup.clone(), setup.terms(), program, |_, services| services.collector = None)
});

impl Program {
    fn new(instance: Arc<Instance>, sources: Sources, globals: Option<Arc<Globals>>) -> Program {
        Program::Own { current: RwLock::new((instance, sources)), revision: AtomicUsize::new(0), globals }
    }
}

impl Run {
    pub fn of_script(setup: Arc<Setup>, code: &compile::Script, sources: &Sources, options: &RunOptions) -> Arc<Run> {
        let program = Program::new(code.instantiate(), sources.clone(), Some(code.globals().clone()));
        let terms = options.terms(&setup.terms());
        Run::afresh(setup, terms, program, |setup, services| options.serve(setup, services, || sources.clone()))
    }

    pub fn of_session(setup: Arc<Setup>, instance: Arc<Instance>) -> Arc<Run> {
        let terms = setup.terms();
        Run::afresh(setup, terms, Program::new(instance, Sources::default(), None), |_, _| {})
    }

    fn afresh(
        setup: Arc<Setup>,
        terms: Terms,
        program: Program,
        serve: impl FnOnce(&Setup, &mut Services),
    ) -> Arc<Run> {
        Arc::new_cyclic(|run| {
            let (leaks, owner) = (Arc::<Leaks>::default(), Arc::new(Owner(run.clone())));
            let (descriptors, state) = (Arc::<Descriptors>::default(), Arc::<RunState>::default());
            let mut services = setup.services.with([leaks.clone() as _, descriptors as _, state as _, owner as _]);
            services.collector = Some(Arc::new(Collector::new(terms.limits.memory)));
            serve(&setup, &mut services);
            let (account, spare) = Default::default();
            Run { setup, terms, program, services: Arc::new(services), leaks, account, spare }
        })
    }

    /// A part of this run that has these options, apart from their variables. It shares all that this one holds.
    pub fn part(self: &Arc<Run>, options: &RunOptions, instance: Option<Arc<Instance>>) -> Arc<Run> {
        let (setup, mut services) = (self.setup.clone(), (*self.services).clone());
        options.serve(&setup, &mut services, || self.sources());
        let program = match &self.program {
            Program::PartOf(whole, own) => Program::PartOf(whole.clone(), instance.or_else(|| own.clone())),
            Program::Own { .. } => Program::PartOf(self.clone(), instance),
        };
        let (terms, leaks, account) = (options.terms(&self.terms), self.leaks.clone(), self.account.clone());
        Arc::new_cyclic(|run| {
            services.set(Arc::new(Owner(run.clone())));
            Run { setup, terms, program, services: Arc::new(services), leaks, account, spare: Mutex::default() }
        })
    }

    /// The instance for a call that sets the variables of these options, if they have any.
    pub fn instance_for(&self, options: &RunOptions) -> Result<Option<Arc<Instance>>> {
        let mut values = Vec::new();
        for variable in options.variables() {
            let (name, value) = variable?;
            let globals = self.globals().ok_or_else(|| Error::not_found("variable that a call can set named", name))?;
            values.extend(globals.get(name).map(|global| (*global, value.inner.clone())));
        }
        Ok((!values.is_empty()).then(|| Arc::new(self.instance().with_globals(values))))
    }

    pub fn neutral() -> &'static Arc<Run> {
        &NEUTRAL
    }

    pub fn of(cx: &Ctx) -> Option<Arc<Run>> {
        cx.services.get::<Owner>()?.0.upgrade()
    }

    pub fn instance(&self) -> Arc<Instance> {
        match &self.program {
            Program::Own { current, .. } => current.read().0.clone(),
            Program::PartOf(whole, own) => own.clone().unwrap_or_else(|| whole.instance()),
        }
    }

    pub fn sources(&self) -> Sources {
        match &self.program {
            Program::Own { current, .. } => current.read().1.clone(),
            Program::PartOf(whole, _) => whole.sources(),
        }
    }

    fn globals(&self) -> Option<&Globals> {
        match &self.program {
            Program::Own { globals, .. } => globals.as_deref(),
            Program::PartOf(whole, _) => whole.globals(),
        }
    }

    #[inline]
    fn revision(&self) -> usize {
        match &self.program {
            Program::Own { revision, .. } => revision.load(Relaxed),
            Program::PartOf(whole, _) => whole.revision(),
        }
    }

    /// Moves a session on to a later revision of its program.
    pub fn extend(&self, instance: Arc<Instance>, sources: Option<Sources>) {
        let Program::Own { current, revision, .. } = &self.program else { return };
        let mut program = current.write();
        if let Some(sources) = sources {
            program.1 = sources;
        }
        let earlier = std::mem::replace(&mut program.0, instance);
        if !Arc::ptr_eq(&earlier, &program.0) {
            revision.fetch_add(1, Relaxed);
        }
        drop(program);
    }

    /// Fails if its token is cancelled. A short run never looks at its limits, so this comes before one.
    #[inline]
    pub fn check_token(&self) -> value::Result<()> {
        let is_cancelled = self.terms.token.as_ref().is_some_and(|token| token.load(Relaxed));
        if is_cancelled { Err(Halt::Cancelled.into()) } else { Ok(()) }
    }

    /// Runs `body` under its limits, and under those of any script that has called the host.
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
        let revision = self.revision();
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
        Budget::new(self.terms.limits, self.setup.cancellations.clone(), self.account.bytes())
            .obeying(self.terms.token.clone())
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
        cx.budget.settle(held + growth);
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
        caller.budget.is_like(&self.terms.limits, &self.setup.cancellations, self.terms.token.as_ref())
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
    pub fn describe(&self, cx: &mut Ctx, error: value::Error) -> Error {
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
        if !self.leaks.has_warnings() {
            return;
        }
        let sources = self.sources();
        for warning in self.account.count(|| self.leaks.take_warnings(&sources)) {
            self.tell(Error::warning(warning, &sources));
        }
    }

    fn tell(&self, warning: Error) {
        // This also runs while a run is dropped, when nobody could be told of a panic.
        drop(shielded(|| self.terms.warn.as_ref().unwrap_or(&self.setup.warn)(warning)));
    }

    /// Hands a warning about data to the host at once.
    #[cfg(feature = "data")]
    pub fn warn_of_data(cx: &Ctx, warning: crate::source::Diagnostic) {
        if let Some(run) = Run::of(cx) {
            run.tell(Error::data_warning(warning, &run.sources()));
        }
    }

    /// Drops the globals and the cycles, closes what that leaves behind, and reports what is still open.
    #[inline]
    pub fn end(&self) {
        if let Program::PartOf(..) = self.program {
            return self.warn();
        }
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
    #[cfg(feature = "inspect")]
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
