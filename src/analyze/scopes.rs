//! The blocks, bodies and classes around the code that is being read.

use arcstr::ArcStr;
use foldhash::HashMap;

use super::tree::VariableId;
use super::types::ParameterId;
use super::{Analyzer, ClassId, GroupId};
use crate::syntax::with_stack;

#[derive(Default)]
pub struct Scope {
    pub variables: HashMap<ArcStr, VariableId>,
    pub functions: HashMap<ArcStr, GroupId>,
    pub types: HashMap<ArcStr, ClassId>,
    pub parameters: HashMap<ArcStr, ParameterId>,
    /// For the body of a class, whose members are in its declaration.
    pub class: Option<ClassId>,
    /// For the block of `new ArrayList<>() {{ ... }}`: the new object, whose methods need no prefix.
    pub initialized: Option<VariableId>,
}

impl Analyzer<'_> {
    pub(super) fn within<T>(&mut self, scope: Scope, analyze: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.push(scope);
        let result = with_stack(|| analyze(self));
        self.scopes.pop();
        result
    }

    pub(super) fn scoped<T>(&mut self, analyze: impl FnOnce(&mut Self) -> T) -> T {
        self.within(Scope::default(), analyze)
    }

    /// Runs `analyze` with the members and the type parameters of a class in scope.
    pub(super) fn inside<T>(&mut self, class: ClassId, analyze: impl FnOnce(&mut Self) -> T) -> T {
        let parameters = self.known.class(class).header.parameters.clone();
        self.within(Scope { class: Some(class), ..Scope::default() }, |it| it.generic(&parameters, analyze))
    }

    /// The classes around the code, innermost first.
    pub(super) fn enclosing_classes(&self) -> impl Iterator<Item = ClassId> + Clone {
        self.scopes.iter().rev().filter_map(|scope| scope.class)
    }

    pub(super) fn current_class(&self) -> Option<ClassId> {
        self.enclosing_classes().next()
    }
}
