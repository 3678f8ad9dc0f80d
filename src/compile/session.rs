//! A series of inputs, each of which sees what the earlier ones declared.

use std::sync::Arc;

use super::link::Linked;
use super::{Failure, Script};
use crate::analyze::types::Type;
use crate::analyze::{Declarations, Environment, Exposure, Job, Unit, unique_id};
use crate::source::Diagnostic;
use crate::syntax::ast;
use crate::value::{Class, Function, Value};
use crate::vm::{Home, Instance, Program};

/// Earlier code sees a variable or function that is declared again. It keeps the class that it was compiled with.
pub struct Session {
    known: Declarations,
    linked: Linked,
    instance: Arc<Instance>,
    /// How many of the linked replacements the instance has seen.
    replacements: usize,
    /// The same of the revision before. Once nothing runs in it, its tables serve the next, so that none is copied.
    retired: Option<(Arc<Program>, usize)>,
}

impl Default for Session {
    fn default() -> Self {
        let (known, mut linked) = (Declarations::with_top_level(), Linked::default());
        linked.is_session = true;
        let instance = Arc::new(Instance::new(linked.program(&known, Home::Program { id: unique_id(), revision: 0 })));
        Session { known, linked, instance, replacements: 0, retired: None }
    }
}

impl Session {
    /// [`Session::build`] under no limits.
    pub fn compile(&mut self, tree: &ast::Script, environment: &Environment) -> Result<Script, Diagnostic> {
        self.build(Job::new(tree, environment, Exposure::Session)).map_err(Failure::first)
    }

    /// Compiles the next input, and adds its declarations. An input that fails to compile changes nothing.
    pub fn build(&mut self, job: Job) -> Result<Script, Failure> {
        let (since, budget) = (self.known.checkpoint(), job.budget);
        let analysis = job.run(&mut self.known);
        let is_new = self.known.has_grown(since);
        let (home, result) = (self.home(is_new), analysis.tree.result_type().cloned().unwrap_or_default());
        let main =
            Failure::of(&analysis).and_then(|()| self.linked.add(analysis.tree, &self.known, since, home, budget));
        let main = main.inspect_err(|_| self.known.roll_back(since))?;
        if is_new {
            self.relink();
        }
        Ok(Script::of_input(main, self.instance(), result))
    }

    /// What has been declared so far. An analysis of a copy changes nothing.
    pub fn declarations(&self) -> &Declarations {
        &self.known
    }

    /// The runtime for all that the session has compiled so far.
    pub fn instance(&self) -> Arc<Instance> {
        self.instance.clone()
    }

    fn top_level(&self) -> &Unit {
        &self.known.units[0]
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        Some(self.instance.global(*self.top_level().variables.get(name)?).get())
    }

    /// Declares a variable without a written type, or declares it again.
    pub fn set(&mut self, name: &str, value: Value) {
        self.set_as(name, value, Type::Dynamic);
    }

    /// [`Session::set`] for the value of an expression of this type.
    pub fn set_as(&mut self, name: &str, value: Value, ty: Type) {
        let ty = if ty.is_open() || matches!(ty, Type::Null | Type::Void) { Type::of_value(&value) } else { ty };
        let global = self.known.declare_variable(name, ty, matches!(value, Value::Function(_)));
        if global as usize >= self.instance.program.globals {
            self.relink();
        }
        self.instance.global(global).set(value);
    }

    pub fn function(&self, name: &str) -> Option<Value> {
        let function = self.instance.function(*self.top_level().functions.get(name)?);
        Some(Function::new(function.code(), []).into())
    }

    /// The variables and their values, in the order of their first declaration.
    pub fn variables(&self) -> Vec<(&str, Value)> {
        in_order(&self.top_level().variables).filter_map(|(name, _)| Some((name, self.get(name)?))).collect()
    }

    /// The name of each function, and its signature after the type of its result.
    pub fn functions(&self) -> Vec<(&str, String)> {
        let all = in_order(&self.top_level().functions).flat_map(|(_, group)| self.known.overloads(group));
        let all = all.map(|id| self.known.function(*id));
        all.map(|it| (it.name.as_str(), format!("{} {}", self.known.show(&it.signature.result), it.shown))).collect()
    }

    pub fn types(&self) -> Vec<Arc<Class>> {
        in_order(&self.top_level().types).map(|(_, class)| self.instance.class(class).clone()).collect()
    }

    /// The static type of a variable, as a script would write it.
    pub fn type_of(&self, name: &str) -> Option<String> {
        Some(self.known.show(&self.known.global(*self.top_level().variables.get(name)?).ty))
    }

    fn home(&self, is_next: bool) -> Home {
        Home::Program { id: self.instance.program.id, revision: self.instance.program.revision + usize::from(is_next) }
    }

    fn relink(&mut self) {
        let current =
            (self.instance.program.clone(), std::mem::replace(&mut self.replacements, self.linked.replacements()));
        let unused = self.retired.replace(current).and_then(|(program, seen)| Some((Arc::into_inner(program)?, seen)));
        self.instance = Arc::new(self.instance.extended(self.linked.updated(unused, &self.known, self.home(true))));
    }
}

fn in_order(names: &foldhash::HashMap<arcstr::ArcStr, u32>) -> impl Iterator<Item = (&str, u32)> {
    let mut entries: Vec<_> = names.iter().map(|(name, index)| (name.as_str(), *index)).collect();
    entries.sort_by_key(|(_, index)| *index);
    entries.into_iter()
}
