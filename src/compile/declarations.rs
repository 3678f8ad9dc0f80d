//! The variables, functions and classes that have been declared. A session keeps these between its inputs.

use std::sync::Arc;

use arcstr::ArcStr;
use foldhash::{HashMap, HashSet};

use super::classes::ClassInfo;
use super::facts::Storage;
use super::types::Declared;
use crate::syntax::ast::Import;
use crate::value::{NativeClass, Value};
use crate::vm::bytecode::Index;
use crate::vm::{Overloads, Routine};

#[derive(Clone, Default)]
pub struct Declarations {
    pub top_level: Scope,
    /// The scopes within the top level, innermost last.
    pub scopes: Vec<Scope>,
    pub variables: Vec<Variable>,
    pub functions: Vec<FunctionInfo>,
    pub classes: Vec<ClassInfo>,
    /// How many each class has had, by its name.
    pub anonymous_classes: HashMap<String, usize>,
    /// Those of the classes and methods around the code. They hide the types of the same names.
    pub type_parameters: Vec<ArcStr>,
    pub imports: Vec<Import>,
    /// The names of the constants of all enums.
    pub enum_constants: HashSet<ArcStr>,
    pub globals: Index,
}

#[derive(Clone, Default)]
pub struct Scope {
    pub variables: HashMap<ArcStr, VariableId>,
    pub functions: HashMap<ArcStr, Index>,
    pub types: HashMap<ArcStr, Index>,
    /// For the body of a class, whose members are in its [`ClassInfo`].
    pub class: Option<Index>,
    /// For the block of `new ArrayList<>() {{ ... }}`: the new object, whose methods need no prefix.
    pub initialized: Option<(VariableId, &'static NativeClass)>,
}

pub type VariableId = usize;

#[derive(Clone)]
pub struct Variable {
    pub name: ArcStr,
    pub declared: Declared,
    pub origin: Origin,
    pub storage: Storage,
    /// Where a published or global variable is.
    pub global: Option<Index>,
    /// The value of a `static final` field that is a literal.
    pub constant: Option<Value>,
    pub is_initializing: bool,
    /// Whether `name(...)` more likely means it than a library function of the same name.
    pub may_be_function: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Local,
    TopLevel,
    Static(Index),
}

/// The functions, methods or constructors that share a name.
#[derive(Clone, Default)]
pub struct FunctionInfo {
    pub overloads: Vec<Overload>,
}

#[derive(Clone, Default)]
pub struct Overload {
    /// The parameters' types as written. A later function with the same replaces this one.
    pub types: Vec<String>,
    pub is_variadic: bool,
    pub is_abstract: bool,
    pub signature: String,
    pub returns: Declared,
    pub routine: Option<Arc<Routine>>,
}

impl Declarations {
    /// The scopes from the innermost to the top level.
    pub fn visible_scopes(&self) -> impl Iterator<Item = &Scope> {
        self.scopes.iter().rev().chain([&self.top_level])
    }

    pub fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().unwrap_or(&mut self.top_level)
    }

    /// The innermost class around the code.
    pub fn current_class(&self) -> Option<Index> {
        self.visible_scopes().find_map(|scope| scope.class)
    }

    pub fn function(&self, index: Index) -> &FunctionInfo {
        &self.functions[index as usize]
    }

    pub fn new_function(&mut self) -> Index {
        self.functions.push(FunctionInfo::default());
        self.functions.len() as Index - 1
    }

    pub fn new_global(&mut self) -> Index {
        self.globals += 1;
        self.globals - 1
    }
}

impl Variable {
    pub fn new(name: ArcStr, declared: Declared, origin: Origin, storage: Storage, global: Option<Index>) -> Self {
        Variable {
            name,
            declared,
            origin,
            storage,
            global,
            constant: None,
            is_initializing: false,
            may_be_function: false,
        }
    }
}

impl FunctionInfo {
    pub fn accepting(&self, count: usize) -> impl Iterator<Item = &Overload> {
        let accepts = move |it: &&Overload| count == it.types.len() || it.is_variadic && count + 1 >= it.types.len();
        self.overloads.iter().filter(accepts)
    }

    pub fn accepts(&self, count: usize) -> bool {
        self.accepting(count).next().is_some()
    }

    /// What a call with `count` arguments is known to give.
    pub fn returns(&self, count: usize) -> Declared {
        self.accepting(count).map(|overload| overload.returns).reduce(Declared::common).unwrap_or_default()
    }

    /// Each overload's signature, beside the name that they share.
    pub fn signatures<'a>(&self, name: &'a str) -> impl Iterator<Item = (&'a str, String)> {
        self.overloads.iter().map(move |overload| (name, overload.signature.clone()))
    }

    pub fn link(&self) -> Overloads {
        Overloads { routines: self.overloads.iter().filter_map(|overload| overload.routine.clone()).collect() }
    }
}
