//! Classes, records, enums and interfaces.
//!
//! Those of one scope are all declared before any of their code is compiled, and are linked into the classes that
//! values point at once the whole script is.

mod constructors;
mod declare;
mod define;
mod enums;
mod link;
mod members;
mod supertypes;

use std::sync::Arc;

use arcstr::ArcStr;
use foldhash::HashMap;

pub use members::counts;

use super::Compiler;
use super::declarations::{Scope, VariableId};
use super::types::Declared;
use crate::syntax::ast::Name;
use crate::value::{Class, ClassKind, DeclaredType, NativeClass};
use crate::vm::bytecode::Index;

#[derive(Clone, Default)]
pub struct ClassInfo {
    pub id: u64,
    pub name: String,
    /// Empty for an anonymous class.
    pub simple_name: String,
    pub type_parameters: Vec<Name>,
    /// An exception class is `Plain` until its supertypes are known.
    pub kind: ClassKind,
    /// The variable that `this` is in its methods.
    pub this: VariableId,
    /// Whether its instances may keep variables, or the `this`, of the code around it.
    pub may_capture: bool,
    /// The class in whose body it is declared.
    pub member_of: Option<Index>,

    /// The script's exception class that it extends, or the enum of a constant with a body.
    pub parent: Option<Index>,
    /// The built-in exception class that it extends.
    pub exception: Option<&'static Arc<Class>>,
    pub is_abstract_spliterator: bool,
    pub interfaces: Vec<Index>,
    pub native_interfaces: Vec<&'static NativeClass>,

    pub fields: Vec<(ArcStr, Declared)>,
    pub components: Vec<DeclaredType>,
    pub statics: HashMap<ArcStr, VariableId>,
    pub constants: Vec<ArcStr>,
    pub methods: HashMap<ArcStr, Index>,
    pub static_methods: HashMap<ArcStr, Index>,
    pub types: HashMap<ArcStr, Index>,
    pub constructor: Index,
    /// The function that gives an instance's fields their first values.
    pub instance_initializer: Option<Index>,
    /// The global that says whether the static initializer has run, and its function.
    pub static_initializer: Option<(Index, Index)>,

    pub linked: Option<Arc<Class>>,
}

impl Compiler<'_> {
    pub fn class(&self, class: Index) -> &ClassInfo {
        &self.known.classes[class as usize]
    }

    fn class_mut(&mut self, class: Index) -> &mut ClassInfo {
        &mut self.known.classes[class as usize]
    }

    /// Runs `compile` with the members of a class in scope.
    fn inside<T>(&mut self, class: Index, compile: impl FnOnce(&mut Self) -> T) -> T {
        self.known.scopes.push(Scope { class: Some(class), ..Scope::default() });
        let type_parameters = self.class(class).type_parameters.clone();
        let result = super::with_stack(|| self.generic(&type_parameters, compile));
        self.known.scopes.pop();
        result
    }
}
