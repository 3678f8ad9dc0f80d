//! The state of the walk: the names in scope and the place in the flow of control.

use std::collections::{HashMap, HashSet};

use super::{Context, Survey, Variable, VariableId};
use crate::source::Span;
use crate::syntax::ast::{Name, Parameter, Type};

pub struct Walker<'a> {
    pub survey: Survey<'a>,
    pub context: Context,
    /// The variables in scope by name, innermost last.
    visible: HashMap<&'a str, Vec<VariableId>>,
    /// The same variables in the order of their declarations.
    declared: Vec<&'a str>,
    /// Names that were read with no variable in scope or after a `.`. They may be fields, or declared further down.
    pub loose_reads: HashSet<&'a str>,
    pub loose_writes: HashSet<&'a str>,
}

impl<'a> Walker<'a> {
    pub fn new(text: &'a str) -> Self {
        let all = Span { end: u32::MAX, ..Span::NONE };
        Walker {
            survey: Survey { text, ..Survey::default() },
            context: Context { region: all, is_loop: false, function: all, is_caught: false, is_synchronized: false },
            visible: HashMap::new(),
            declared: Vec::new(),
            loose_reads: HashSet::new(),
            loose_writes: HashSet::new(),
        }
    }

    pub fn finish(mut self) -> Survey<'a> {
        for variable in &mut self.survey.variables {
            variable.is_read_elsewhere |= self.loose_reads.contains(variable.name.text.as_str());
            variable.is_assigned_elsewhere |= self.loose_writes.contains(variable.name.text.as_str());
            variable.is_reassigned |= variable.is_assigned_elsewhere;
        }
        self.survey.jumps.0.extend(&self.survey.aborts.0);
        self.survey.jumps.0.sort_unstable();
        self.survey.aborts.0.sort_unstable();
        self.survey
    }

    pub fn declare(&mut self, name: &'a Name, declared_type: Option<&'a Type>) -> VariableId {
        let id = self.survey.variables.len();
        self.survey.variables.push(Variable {
            name,
            declared_type,
            function: self.context.function,
            reads: 0,
            is_reassigned: false,
            is_assigned_elsewhere: false,
            is_read_elsewhere: false,
        });
        self.visible.entry(&name.text).or_default().push(id);
        self.declared.push(&name.text);
        id
    }

    pub fn declare_parameters(&mut self, parameters: &'a [Parameter]) {
        for parameter in parameters {
            self.declare(&parameter.name, parameter.declared_type.as_ref());
        }
    }

    pub fn resolve(&self, name: &Name) -> Option<VariableId> {
        self.visible.get(name.text.as_str())?.last().copied()
    }

    /// Walks code whose declarations, and changes to the context, end with it.
    pub fn in_scope(&mut self, walk: impl FnOnce(&mut Self)) {
        let (context, count) = (self.context, self.declared.len());
        walk(self);
        for name in self.declared.drain(count..) {
            self.visible.get_mut(name).and_then(Vec::pop);
        }
        self.context = context;
    }

    /// Walks code that may be skipped.
    pub fn in_branch(&mut self, region: Span, walk: impl FnOnce(&mut Self)) {
        self.in_scope(|walker| {
            walker.context = Context { region, is_loop: false, ..walker.context };
            walk(walker);
        });
    }

    pub fn in_loop(&mut self, region: Span, walk: impl FnOnce(&mut Self)) {
        self.in_branch(region, |walker| {
            walker.context.is_loop = true;
            walk(walker);
        });
    }

    pub fn in_function(&mut self, function: Span, walk: impl FnOnce(&mut Self)) {
        self.in_branch(function, |walker| {
            walker.context = Context { function, is_synchronized: false, ..walker.context };
            walk(walker);
        });
    }
}
