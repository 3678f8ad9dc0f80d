//! A compiled program's tables, and the globals of one run of it.

use std::any::Any;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use parking_lot::ReentrantMutex;

use super::bytecode::Index;
use super::{Method, Overloads, Routine};
use crate::value::{Class, Ctx, Effects, Error, Function, Result, Runtime, Slot, Value};

/// A program with its globals. It is the [`Runtime`] of every context that runs the program's code.
#[derive(Clone)]
pub struct Instance {
    pub program: Arc<Program>,
    globals: Arc<[Arc<Slot>]>,
    /// The one lock behind every `synchronized`. Only parallel workers take it.
    monitor: Arc<ReentrantMutex<()>>,
}

pub struct Program {
    /// The same for all the inputs of one session, whose tables only grow.
    pub id: u64,
    /// How many inputs of the session came before.
    pub revision: usize,
    pub functions: Vec<Overloads>,
    pub classes: Vec<Arc<Class>>,
    /// The overloads that the interpreter's loop can enter, by the first of their ids.
    pub entries: Vec<Option<Arc<Routine>>>,
    pub globals: usize,
    /// Finds a stream method that is written in leat.
    pub scripted: fn(&str) -> Option<&'static Function>,
}

/// Where a routine finds its instance.
#[derive(Clone, Copy)]
pub enum Home {
    /// The running one, which must be of this program and hold at least this much of it.
    Program { id: u64, revision: usize },
    /// That of one of the library's own scripts.
    Library(&'static OnceLock<Instance>),
}

impl Instance {
    pub fn new(program: Arc<Program>) -> Instance {
        let globals = (0..program.globals).map(|_| Arc::default()).collect();
        Instance { program, globals, monitor: Arc::default() }
    }

    /// An instance of a later revision of the program, which shares the globals that this one has.
    pub fn extended(&self, program: Arc<Program>) -> Instance {
        // There are some to spare, so that few revisions need a new table.
        let grown = || (0..2 * program.globals).map(|at| self.globals.get(at).cloned().unwrap_or_default()).collect();
        let globals = if program.globals <= self.globals.len() { self.globals.clone() } else { grown() };
        Instance { program, globals, monitor: self.monitor.clone() }
    }

    /// An instance in which some globals are its own, and hold these values. It shares the others.
    pub fn with_globals(&self, values: impl IntoIterator<Item = (Index, Value)>) -> Instance {
        let mut globals = self.globals.to_vec();
        values.into_iter().for_each(|(index, value)| globals[index as usize] = Arc::new(Slot::new(value)));
        Instance { globals: globals.into(), ..self.clone() }
    }

    /// The instance that a context runs.
    #[inline]
    pub fn of(cx: &Ctx) -> Option<&Instance> {
        (&*cx.runtime as &dyn Any).downcast_ref()
    }

    #[inline(always)]
    pub fn global(&self, index: Index) -> &Slot {
        &self.globals[index as usize]
    }

    #[inline(always)]
    pub fn function(&self, index: Index) -> &Overloads {
        &self.program.functions[index as usize]
    }

    #[inline(always)]
    pub(super) fn entry(&self, function: Index) -> Option<&Routine> {
        self.program.entries.get(function as usize)?.as_deref()
    }

    #[inline(always)]
    pub fn class(&self, index: Index) -> &Arc<Class> {
        &self.program.classes[index as usize]
    }

    /// Drops what the globals hold, the last declared first.
    pub fn clear(&self) {
        self.globals.iter().rev().for_each(|global| global.set(Value::Null));
    }

    /// Runs a static initializer once. The global `state` is `null` before, `false` during and `true` after.
    #[cold]
    pub(super) fn initialize(&self, cx: &mut Ctx, state: Index, function: Index) -> Result<()> {
        cx.admit(Effects::Any)?;
        let state = self.global(state);
        self.exclusively(cx, |cx| {
            if !state.get().is_null() {
                return Ok(());
            }
            state.set(false.into());
            let outcome =
                self.function(function).choose(cx, None, &[]).and_then(|routine| routine.run(cx, self, &[], &[]));
            state.set(outcome.is_ok().then_some(true).into());
            outcome.map(drop)
        })
    }

    /// Runs `body` while no other worker is in such a section. A worker starts no workers, so this cannot deadlock.
    pub(super) fn exclusively<T>(&self, cx: &mut Ctx, body: impl FnOnce(&mut Ctx) -> Result<T>) -> Result<T> {
        if !cx.is_worker() {
            return body(cx);
        }
        loop {
            match self.monitor.try_lock_for(Duration::from_millis(5)) {
                Some(_held) => return body(cx),
                None => cx.poll()?,
            }
        }
    }
}

impl Runtime for Instance {
    fn call_method(&self, cx: &mut Ctx, name: &str, args: &[Value]) -> Result<Value> {
        let receiver = args.first().unwrap_or(&Value::Null);
        Method::find(cx, receiver, name, args.len().saturating_sub(1))?.call(cx, name, args)
    }

    fn call_scripted(&self, cx: &mut Ctx, name: &str, args: &[Value]) -> Result<Value> {
        let missing = || Error::new("InternalError", format!("the library's script `{name}` does not compile"));
        (self.program.scripted)(name).ok_or_else(missing)?.call(cx, args)
    }

    fn class_by_id(&self, id: u64) -> Option<Arc<Class>> {
        self.program.classes.iter().find(|class| class.id == id).cloned()
    }

    fn for_worker(&self) -> Option<Arc<dyn Runtime>> {
        Some(Arc::new(self.clone()))
    }
}

impl Home {
    #[inline(always)]
    pub(super) fn is(self, instance: &Instance) -> bool {
        matches!(self, Home::Program { id, revision } if instance.program.id == id && instance.program.revision >= revision)
    }

    pub(super) fn instance(self, cx: &Ctx) -> Option<&Instance> {
        self.instance_in(&*cx.runtime)
    }

    #[inline(always)]
    fn instance_in(self, runtime: &dyn Runtime) -> Option<&Instance> {
        match self {
            Home::Library(instance) => instance.get(),
            Home::Program { .. } => (runtime as &dyn Any).downcast_ref().filter(|running| self.is(running)),
        }
    }

    #[inline(always)]
    pub fn visit<T>(&self, cx: &mut Ctx, body: impl FnOnce(&mut Ctx, &Instance) -> Result<T>) -> Result<T> {
        cx.with_runtime(|cx, runtime| body(cx, self.instance_in(runtime).ok_or_else(foreign_function)?))
    }
}

#[cold]
pub(super) fn foreign_function() -> Error {
    Error::new("IllegalStateException", "this function belongs to another script")
        .help("a function that uses its script's variables, functions or types can only be called within that script")
}
