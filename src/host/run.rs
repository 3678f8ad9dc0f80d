//! One run of a script, or one session: its globals and open files, and the way into it from Rust.
//!
//! A run lasts for as long as the host holds one of its values, so that a lambda can be called later.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Weak};

use parking_lot::{Mutex, RwLock};

use super::engine::Setup;
use super::{Engine, Error, Result};
use crate::compile;
use crate::library::files::Leaks;
use crate::library::system::Console;
use crate::source::Sources;
use crate::value::{self, Budget, Ctx, Services, Tally};
use crate::vm::Instance;

pub struct Run {
    pub setup: Arc<Setup>,
    /// What changes with each input of a session.
    program: RwLock<(Arc<Instance>, Sources)>,
    revision: AtomicUsize,
    services: Arc<Services>,
    pub leaks: Arc<Leaks>,
    /// The memory that its values hold.
    held: AtomicIsize,
    /// A context to use again, which makes a short call cheap, with its revision. It is locked while it is in use.
    spare: Mutex<Option<(usize, Ctx)>>,
    /// Whether the host's own values are made in it. They belong to whichever run they are passed to.
    is_neutral: bool,
}

/// The service through which a host function finds the run that called it.
struct Owner(Weak<Run>);

thread_local! {
    /// The script that has called the host code now running on this thread.
    static CALLER: RefCell<Option<Caller>> = const { RefCell::new(None) };
    static HAS_CALLER: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone)]
struct Caller {
    budget: Arc<Budget>,
    depth: u32,
    is_closing: bool,
}

impl Run {
    pub fn new(setup: Arc<Setup>, instance: Arc<Instance>, sources: Sources) -> Arc<Run> {
        Run::build(setup, instance, sources, false)
    }

    fn build(setup: Arc<Setup>, instance: Arc<Instance>, sources: Sources, is_neutral: bool) -> Arc<Run> {
        Arc::new_cyclic(|run| {
            let (mut services, leaks) = (setup.services.clone(), Arc::<Leaks>::default());
            services.set(leaks.clone());
            services.set(Arc::new(Owner(run.clone())));
            let (program, services) = (RwLock::new((instance, sources)), Arc::new(services));
            let (revision, held, spare) = Default::default();
            Run { setup, program, revision, services, leaks, held, spare, is_neutral }
        })
    }

    /// The run for values that no script has made.
    pub fn neutral() -> &'static Arc<Run> {
        static NEUTRAL: LazyLock<Arc<Run>> = LazyLock::new(|| {
            Run::build(Engine::new().0, compile::Session::default().instance(), Sources::default(), true)
        });
        &NEUTRAL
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
    pub fn extend(&self, instance: Arc<Instance>, sources: Sources) {
        *self.program.write() = (instance, sources);
        self.revision.fetch_add(1, Relaxed);
    }

    /// Runs `body` under the engine's limits, or under those of the script that has called the host.
    #[inline]
    pub fn enter<T>(&self, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        if HAS_CALLER.get()
            && let Some(caller) = CALLER.with_borrow(Clone::clone)
        {
            return self.reenter(caller, body);
        }
        let outside = Tally::pause();
        let held = self.held.load(Relaxed).max(0);
        let (mut spare, mut own) = (self.spare.try_lock(), None);
        let slot = spare.as_deref_mut().unwrap_or(&mut own);
        let cx = self.ready(slot, held.unsigned_abs());
        let result = self.finish(cx, body);
        let growth = cx.budget.memory() as isize - held;
        if self.is_neutral {
            outside.resume(growth);
        } else {
            self.note_growth(growth);
            outside.resume(0);
        }
        result
    }

    #[inline]
    fn ready<'a>(&self, slot: &'a mut Option<(usize, Ctx)>, held: usize) -> &'a mut Ctx {
        let revision = self.revision.load(Relaxed);
        let restart = |(made_for, cx): &mut (usize, Ctx)| {
            Arc::get_mut(&mut cx.budget).filter(|_| *made_for == revision).map(|budget| budget.restart(held))
        };
        if slot.as_mut().and_then(restart).is_none() {
            *slot = None;
        }
        let start = || {
            let budget = Budget::new(self.setup.limits, self.setup.cancellations.clone(), held);
            (revision, Ctx::new(self.instance(), self.services.clone(), Arc::new(budget)))
        };
        &mut slot.get_or_insert_with(start).1
    }

    #[cold]
    fn reenter<T>(&self, caller: Caller, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        let Caller { budget, depth, is_closing } = caller;
        let mut cx = Ctx::new(self.instance(), self.services.clone(), budget);
        cx.depth = depth;
        cx.set_closing(is_closing);
        self.finish(&mut cx, |cx| cx.poll().and_then(|()| cx.nested(body)))
    }

    #[inline]
    fn finish<T>(&self, cx: &mut Ctx, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        let outcome = body(cx);
        cx.close_orphans();
        let result = outcome.map_err(|error| Error::from_run(cx, error, &self.sources()));
        cx.report();
        result
    }

    #[inline]
    fn note_growth(&self, growth: isize) {
        if growth != 0 {
            self.held.fetch_add(growth, Relaxed);
        }
    }

    /// Drops one of this run's values from outside it.
    pub fn release<T>(&self, value: T) {
        if HAS_CALLER.get() {
            return drop(value);
        }
        let outside = Tally::pause();
        drop(value);
        self.note_growth(outside.resume(0));
    }

    /// Hands the warnings about leaks so far to the host.
    pub fn warn(&self) {
        let sources = self.sources();
        for warning in self.leaks.take_warnings(&sources) {
            (self.setup.warn)(Error::warning(warning, &sources));
        }
    }

    /// Drops the globals, closes what that leaves behind, and reports what is still open.
    #[inline]
    pub fn end(&self) {
        if self.program.read().0.program.globals > 0 {
            drop(self.enter(|_| {
                self.instance().clear();
                Ok(())
            }));
        }
        if self.leaks.has_seen_any() {
            self.leaks.finish();
            self.warn();
        }
        self.held.store(0, Relaxed);
    }

    /// Writes out what the console holds back.
    pub fn flush(&self) -> Result<()> {
        self.enter(|cx| Console::of(cx).flush())
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        self.end();
    }
}

/// Runs host code for a script. If it calls back into a script, that counts against the same limits.
pub fn as_callee<T>(cx: &mut Ctx, host_code: impl FnOnce() -> T) -> T {
    struct Restore(Option<Caller>);

    impl Drop for Restore {
        fn drop(&mut self) {
            HAS_CALLER.set(self.0.is_some());
            CALLER.set(self.0.take());
        }
    }

    let caller = Caller { budget: cx.budget.clone(), depth: cx.depth, is_closing: cx.is_closing() };
    let _restore = Restore(CALLER.replace(Some(caller)));
    HAS_CALLER.set(true);
    host_code()
}
