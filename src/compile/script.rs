//! A compiled script.

use std::sync::Arc;

use arcstr::ArcStr;
use foldhash::HashMap;

use super::link::Linked;
use crate::analyze::types::Type;
use crate::analyze::{Analysis, Declarations, Environment, Exposure, GlobalId, GroupId, Job, Problem, unique_id};
use crate::limits::{Budget, Halt};
use crate::source::Diagnostic;
use crate::syntax::ast;
use crate::value::{Ctx, Error, Function, Result, Value};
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
    variables: Arc<Globals>,
    functions: HashMap<ArcStr, GroupId>,
    /// In a session, the type of its value.
    pub result: Type,
}

/// The top-level variables that outlive the top-level code.
pub type Globals = HashMap<ArcStr, GlobalId>;

#[derive(Clone, Default)]
pub struct Options {
    /// The variables whose values the host passes to each run.
    pub inputs: Vec<String>,
    /// Whether [`Script::variable`] is to find every top-level variable after a run. That makes them slower.
    pub keeps_variables: bool,
}

/// Why a script cannot run.
#[derive(Debug)]
pub enum Failure {
    /// There is at least one. They are in the order of the text.
    Refused(Vec<Diagnostic>),
    Halted(Halt),
}

impl Failure {
    pub(super) fn of(analysis: &Analysis) -> Result<(), Failure> {
        let refusals: Vec<_> = analysis.refusals().cloned().collect();
        match analysis.halt {
            Some(halt) => Err(Failure::Halted(halt)),
            None if refusals.is_empty() => Ok(()),
            None => Err(Failure::Refused(refusals)),
        }
    }

    pub fn first(self) -> Diagnostic {
        match self {
            Failure::Refused(all) => all.into_iter().next().unwrap_or_else(|| Diagnostic::new("the script is refused")),
            Failure::Halted(halt) => Diagnostic::new(format!("a limit has stopped the compilation: {halt:?}")),
        }
    }
}

impl From<Diagnostic> for Failure {
    fn from(refusal: Diagnostic) -> Failure {
        Failure::Refused(vec![refusal])
    }
}

impl Script {
    /// Compiles a script that stands alone, under no limits.
    pub fn compile(tree: &ast::Script, environment: &Environment, options: &Options) -> Result<Script, Diagnostic> {
        let exposure = if options.keeps_variables { Exposure::Kept } else { Exposure::Private };
        Ok(Script::build(Job::new(tree, environment, exposure).with_inputs(&options.inputs)).map_err(Failure::first)?.0)
    }

    /// The script, and the problems that do not keep it from running.
    pub fn build(job: Job) -> Result<(Script, Vec<Problem>), Failure> {
        let (mut known, budget) = (Declarations::default(), job.budget);
        Script::link(job.run(&mut known), known, budget)
    }

    /// The same, for a script that has been analyzed.
    pub fn link(
        analysis: Analysis,
        mut known: Declarations,
        budget: Option<&Arc<Budget>>,
    ) -> Result<(Script, Vec<Problem>), Failure> {
        let (home, mut linked) = (Home::Program { id: unique_id(), revision: 0 }, Linked::default());
        Failure::of(&analysis)?;
        let main = linked.add(analysis.tree, &known, Default::default(), home, budget)?;
        let instance = Arc::new(Instance::new(linked.program(&known, home)));
        let top_level = known.units.swap_remove(0);
        let (variables, functions) = (Arc::new(top_level.variables), top_level.functions);
        Ok((
            Script {
                main,
                instance,
                shares_instance: known.globals.is_empty(),
                variables,
                functions,
                result: Type::Dynamic,
            },
            analysis.problems,
        ))
    }

    /// One input of a session, which itself knows the variables and functions.
    pub(super) fn of_input(main: Routine, instance: Arc<Instance>, result: Type) -> Script {
        let (variables, functions) = Default::default();
        Script { main, instance, shares_instance: true, variables, functions, result }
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

    pub fn globals(&self) -> &Arc<Globals> {
        &self.variables
    }

    pub fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.variables.keys().map(ArcStr::as_str)
    }

    /// A top-level function, with all its overloads.
    pub fn function(&self, name: &str) -> Option<Value> {
        self.functions.get(name).map(|group| Function::new(self.instance.function(*group).code(), []).into())
    }
}
