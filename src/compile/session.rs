//! A series of inputs, each of which sees what the earlier ones declared.

use std::sync::Arc;

use super::declarations::{Declarations, Origin, Variable};
use super::facts::{Exposure, Facts, Storage};
use super::script::unique_id;
use super::top_level::{Compiled, Job};
use super::types::Declared;
use super::{Environment, Script};
use crate::source::Diagnostic;
use crate::syntax::ast;
use crate::value::{Class, Function, Value};
use crate::vm::{Home, Instance};

/// Earlier code sees a variable or function that is declared again. It keeps the class that it was compiled with.
pub struct Session {
    known: Declarations,
    facts: Facts,
    instance: Arc<Instance>,
}

impl Default for Session {
    fn default() -> Self {
        let known = Declarations::default();
        let instance = Arc::new(Instance::new(known.program(Home::Program { id: unique_id(), revision: 0 })));
        Session { known, facts: Facts::default(), instance }
    }
}

impl Session {
    /// Compiles the next input, and adds its declarations. An input that fails to compile changes nothing.
    pub fn compile(&mut self, tree: &ast::Script, environment: &Environment) -> Result<Script, Diagnostic> {
        let (home, mut facts) = (self.next_home(), self.facts.clone());
        let job = Job { tree, environment, inputs: &[], exposure: Exposure::Session, home, earlier: &self.known };
        let Compiled { main, known } = job.run(&mut facts)?;
        facts.end_input();
        (self.known, self.facts) = (known, facts);
        self.relink();
        Ok(Script::new(main, &self.known, self.instance(), true))
    }

    /// The runtime for all that the session has compiled so far.
    pub fn instance(&self) -> Arc<Instance> {
        self.instance.clone()
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        let global = self.known.variables[*self.known.top_level.variables.get(name)?].global?;
        Some(self.instance.global(global).get())
    }

    /// Declares a variable without a type, or declares it again.
    pub fn set(&mut self, name: &str, value: Value) {
        let id = self.known.top_level.variables.get(name).copied().unwrap_or_else(|| self.declare(name));
        let variable = &mut self.known.variables[id];
        (variable.declared, variable.may_be_function) = (Declared::Any, matches!(value, Value::Function(_)));
        if let Some(global) = variable.global {
            self.instance.global(global).set(value);
        }
    }

    pub fn function(&self, name: &str) -> Option<Value> {
        let function = self.instance.function(*self.known.top_level.functions.get(name)?);
        Some(Function::new(function.code(), []).into())
    }

    /// The variables and their values, in the order of their first declaration.
    pub fn variables(&self) -> Vec<(&str, Value)> {
        in_order(&self.known.top_level.variables).filter_map(|(name, _)| Some((name, self.get(name)?))).collect()
    }

    /// The name and signature of each function.
    pub fn functions(&self) -> Vec<(&str, String)> {
        let functions = in_order(&self.known.top_level.functions);
        functions.flat_map(|(name, function)| self.known.function(function).signatures(name)).collect()
    }

    pub fn types(&self) -> Vec<Arc<Class>> {
        in_order(&self.known.top_level.types).map(|(_, class)| self.instance.class(class).clone()).collect()
    }

    /// The name and signature of each static member of a type. A field's signature is empty.
    pub fn statics(&self, type_name: &str) -> Vec<(&str, String)> {
        let class = self.known.top_level.types.get(type_name).map(|class| &self.known.classes[*class as usize]);
        let fields = class.iter().flat_map(|class| class.statics.keys()).map(|name| (name.as_str(), String::new()));
        let methods = class.iter().flat_map(|class| &class.static_methods);
        fields.chain(methods.flat_map(|(name, method)| self.known.function(*method).signatures(name))).collect()
    }

    fn declare(&mut self, name: &str) -> usize {
        let (id, global) = (self.known.variables.len(), self.known.new_global());
        self.known.variables.push(Variable::new(
            name.into(),
            Declared::Any,
            Origin::TopLevel,
            Storage::Global,
            Some(global),
        ));
        self.known.top_level.variables.insert(name.into(), id);
        self.relink();
        id
    }

    fn next_home(&self) -> Home {
        Home::Program { id: self.instance.program.id, revision: self.instance.program.revision + 1 }
    }

    fn relink(&mut self) {
        self.instance = Arc::new(self.instance.extended(self.known.program(self.next_home())));
    }
}

fn in_order<T: Copy + Ord>(names: &foldhash::HashMap<arcstr::ArcStr, T>) -> impl Iterator<Item = (&str, T)> {
    let mut entries: Vec<_> = names.iter().map(|(name, index)| (name.as_str(), *index)).collect();
    entries.sort_by_key(|(_, index)| *index);
    entries.into_iter()
}
