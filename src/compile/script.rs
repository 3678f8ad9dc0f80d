//! A compiled script, and what a host gives the compiler.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use arcstr::ArcStr;
use foldhash::HashMap;

use super::declarations::Declarations;
use super::facts::{Exposure, Facts};
use super::top_level::{Compiled, Job};
use crate::source::{Diagnostic, Dialect};
use crate::syntax::ast;
use crate::value::{Ctx, Error, Function, NativeClass, Result, Value};
use crate::vm::bytecode::Index;
use crate::vm::{Home, Instance, Routine};

/// Bytecode that can run many times, on any thread.
///
/// To run it, make a [`Ctx`] whose runtime is [`Script::instantiate`], and call [`Script::run`]. That runtime holds
/// the run's globals, and is needed to call any function that the run gives back.
pub struct Script {
    main: Routine,
    instance: Arc<Instance>,
    /// Whether every run uses `instance`: in a session, and where there are no globals to keep apart.
    shares_instance: bool,
    variables: HashMap<ArcStr, Index>,
    functions: HashMap<ArcStr, Index>,
}

/// What a host adds to the library.
#[derive(Clone, Default)]
pub struct Environment {
    /// Functions and constants by name. A script's own names win.
    pub values: HashMap<String, Value>,
    pub classes: Vec<&'static NativeClass>,
    pub dialect: Dialect,
}

#[derive(Clone, Default)]
pub struct Options {
    /// The variables whose values the host passes to each run.
    pub inputs: Vec<String>,
    /// Whether [`Script::variable`] is to find every top-level variable after a run. That makes them slower.
    pub keeps_variables: bool,
}

impl Script {
    pub fn compile(tree: &ast::Script, environment: &Environment, options: &Options) -> Result<Script, Diagnostic> {
        let home = Home::Program { id: unique_id(), revision: 0 };
        let exposure = if options.keeps_variables { Exposure::Kept } else { Exposure::Private };
        let job = Job { tree, environment, inputs: &options.inputs, exposure, home, earlier: &Declarations::default() };
        let Compiled { main, known } = job.run(&mut Facts::default())?;
        Ok(Script::new(main, &known, Arc::new(Instance::new(known.program(home))), known.globals == 0))
    }

    pub(super) fn new(main: Routine, known: &Declarations, instance: Arc<Instance>, shares_instance: bool) -> Script {
        let variables = known.top_level.variables.iter();
        let variables = variables.filter_map(|(name, id)| Some((name.clone(), known.variables[*id].global?))).collect();
        Script { main, instance, shares_instance, variables, functions: known.top_level.functions.clone() }
    }

    /// The globals for one run.
    pub fn instantiate(&self) -> Arc<Instance> {
        if self.shares_instance {
            self.instance.clone()
        } else {
            Arc::new(Instance::new(self.instance.program.clone()))
        }
    }

    /// Runs the top-level code with a value for each of [`Options::inputs`]. The script has no value if this gives
    /// `null` and leaves `cx.returned_void` set.
    #[inline]
    pub fn run(&self, cx: &mut Ctx, inputs: &[Value]) -> Result<Value> {
        if inputs.len() != self.main.parameters.len() {
            return Err(Error::wrong_count(self.main.parameters.len(), inputs.len()));
        }
        match &self.main.home {
            Some(home) => home.visit(cx, |cx, instance| self.main.run(cx, instance, &[], inputs)),
            None => self.main.run(cx, &self.instance, &[], inputs),
        }
    }

    /// A top-level variable, as a run with this instance has left it.
    pub fn variable(&self, instance: &Instance, name: &str) -> Option<Value> {
        let is_own = Arc::ptr_eq(&instance.program, &self.instance.program);
        self.variables.get(name).filter(|_| is_own).map(|global| instance.global(*global).get())
    }

    pub fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.variables.keys().map(ArcStr::as_str)
    }

    /// A top-level function, with all its overloads.
    pub fn function(&self, name: &str) -> Option<Value> {
        self.functions.get(name).map(|function| Function::new(self.instance.function(*function).code(), []).into())
    }
}

/// A number for a program or a class that no other has. It is never zero.
pub(super) fn unique_id() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Relaxed) + 1
}
