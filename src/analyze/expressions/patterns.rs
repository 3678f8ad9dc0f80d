//! Patterns. Each becomes a condition that tests types and gives variables their values.

use crate::analyze::calls::{Arguments, Site};
use crate::analyze::tree::{ExpressionId, ExpressionKind, VariableId};
use crate::analyze::types::{ClassRef, Inference, Type};
use crate::analyze::{Analyzer, Result, error};
use crate::source::Span;
use crate::syntax::ast::{Name, Pattern};
use crate::syntax::with_stack;
use crate::value::ClassKind;

impl Analyzer<'_> {
    /// Whether `value` matches, and the type that is tested for. The variables are declared in the current scope.
    pub(in crate::analyze) fn pattern(
        &mut self,
        value: ExpressionId,
        pattern: &Pattern,
        is_component: bool,
    ) -> (ExpressionId, Type) {
        let (own, span) = (self.ty(value), pattern.span);
        if let Some(variant) = pattern.tested_type.as_ref().and_then(|written| self.variant_named(written)) {
            return (with_stack(|| self.variant_pattern(value, pattern, variant)), Type::Dynamic);
        }
        let ty = match &pattern.tested_type {
            Some(written) => {
                let ty = self.declared(Some(written));
                self.narrowed(&own, ty)
            }
            None => own.clone(),
        };
        if self.wants_mistakes() && !self.may_be(&own, &ty) {
            let message = format!("{} is never {}", self.known.a(&own), self.known.a(&ty));
            self.mistake(error(message, span, "tested here"));
        }
        if own.is("Object") && matches!(&ty, Type::Class(_, parts) if parts.iter().any(|it| it.class().is_some())) {
            let erased = error(format!("a test cannot tell whether it is {}", self.known.a(&ty)), span, "tested here");
            self.not_java(erased.help("type arguments are not kept when the program runs; write `?` for each"));
        }
        let mut conditions = Vec::new();
        let outcome = with_stack(|| self.match_pattern(value, pattern, &ty, is_component, &mut conditions));
        conditions.extend(outcome.err().map(|refusal| self.recover(Err(refusal), span)));
        if conditions.is_empty() {
            conditions.push(self.constant(true, Type::BOOLEAN, span));
        }
        (self.logical(false, conditions, span), ty)
    }

    fn match_pattern(
        &mut self,
        mut value: ExpressionId,
        pattern: &Pattern,
        ty: &Type,
        is_component: bool,
        conditions: &mut Vec<ExpressionId>,
    ) -> Result<()> {
        let (own, span) = (self.ty(value), pattern.span);
        let mut holder = None;
        if pattern.binding.is_some() || pattern.components.is_some() {
            let variable = self.binding(pattern.binding.as_ref(), ty);
            conditions.push(self.add(ExpressionKind::Bind(variable, value), Type::BOOLEAN, span));
            (value, holder) = (self.variable(variable, span), Some(variable));
        }
        // A component that is declared with the pattern's own type matches even if it is `null`.
        let is_total = is_component && pattern.components.is_none() && !own.is_open() && self.is_subtype(&own, ty);
        match &pattern.tested_type {
            Some(written) if !is_total => {
                let test = Box::new(self.type_test(written)?);
                conditions.push(self.add(ExpressionKind::InstanceOf(test, value), Type::BOOLEAN, written.span));
            }
            None if !is_component => {
                return Err(error("a pattern needs a type", span, "only a component may leave it out"));
            }
            _ => {}
        }
        match (&pattern.components, holder) {
            (Some(components), Some(record)) => self.match_components(record, components, span, conditions),
            _ => Ok(()),
        }
    }

    pub(super) fn binding(&mut self, name: Option<&Name>, ty: &Type) -> VariableId {
        let variable = match name.filter(|name| name.text != "_") {
            Some(name) => self.declare(name, ty.clone(), true),
            None => self.hidden_variable(ty.clone()),
        };
        // It has its value before the test, whatever that is.
        self.tree[variable].primitive = None;
        self.uses(variable).is_binding = true;
        self.tree[self.open.id].bindings.push(variable);
        variable
    }

    fn match_components(
        &mut self,
        record: VariableId,
        components: &[Pattern],
        span: Span,
        conditions: &mut Vec<ExpressionId>,
    ) -> Result<()> {
        let ty = self.tree[record].ty.clone();
        let class = ty.script_class().map(|class| self.known.class(class)).filter(|it| it.kind == ClassKind::Record);
        let class = class
            .ok_or_else(|| error(format!("`{}` is not a record", self.known.show(&ty)), span, "taken apart here"))?;
        let names: Vec<_> = class.fields.iter().map(|field| field.name.clone()).collect();
        if names.len() != components.len() {
            let message = format!("the pattern needs one part for each component of `{}`", class.simple_name);
            return Err(error(message, span, format!("this has {}", components.len()))
                .help(format!("they are ({})", names.join(", "))));
        }
        for (text, component) in names.into_iter().zip(components) {
            let (name, receiver) = (Name { text, span: component.span }, self.variable(record, span));
            let part = self.call_method(receiver, &Site::new(&name, Arguments::Written(&[]), &Type::Void, name.span));
            conditions.push(self.pattern(part, component, true).0);
        }
        Ok(())
    }

    /// A class that is written without type arguments takes them from the value: a `Box<String>` that is a `Full`.
    fn narrowed(&self, own: &Type, tested: Type) -> Type {
        let Type::Class(class @ ClassRef::Script(_), arguments) = &tested else { return tested };
        let count = self.known.header(*class).parameters.len();
        if count == 0 || !arguments.is_empty() {
            return tested;
        }
        let mut inference = Inference::new(vec![Type::Unknown; count]);
        let pattern = Type::Class(*class, (0..count).map(Type::Variable).collect());
        inference.pass(self, &pattern, own);
        inference.solve(self, &pattern)
    }
}
