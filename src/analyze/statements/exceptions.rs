//! `throw` and `try`, and the checked exceptions that Java wants handled.

use crate::analyze::flow::Flow;
use crate::analyze::tree::{Catch, ExpressionKind, StatementKind, Try};
use crate::analyze::types::Type;
use crate::analyze::{Analyzer, error};
use crate::library::TypeTest;
use crate::source::Span;
use crate::syntax::ast::{self, Expression, Resource};
use crate::syntax::with_stack;
use crate::value::Effects;

/// Past this many in one block, the rest go unchecked.
const MOST_THROWN: usize = 256;

impl Analyzer<'_> {
    pub(super) fn throw_statement(&mut self, exception: &Expression, span: Span) {
        let exception = self.scoped(|analyzer| analyzer.expression(exception, &Type::Void));
        self.check(exception, &Type::named("Throwable", []));
        // A caught exception that is thrown again can only be what the `try` block throws.
        let caught = match self.tree[exception].kind {
            ExpressionKind::Variable(id) if !self.tree[id].is_assigned => self.seen(id).caught.clone(),
            _ => None,
        };
        caught.unwrap_or_else(|| vec![self.ty(exception)]).iter().for_each(|thrown| self.throws(thrown, span));
        self.emit(StatementKind::Throw(exception), span);
        self.open.flow = Flow::dead();
    }

    /// Notes that the code at a place may throw this.
    pub(in crate::analyze) fn throws(&mut self, thrown: &Type, span: Span) {
        let thrown = if thrown.class().is_some() { thrown.clone() } else { Type::Dynamic };
        if self.is_java() && (thrown == Type::Dynamic || self.is_checked(&thrown)) {
            let is_new = self.open.thrown.iter().all(|(known, _)| *known != thrown);
            if is_new && (self.open.thrown.len() < MOST_THROWN || thrown == Type::Dynamic) {
                self.open.thrown.push((thrown, span));
            }
        }
    }

    pub(in crate::analyze) fn is_checked(&self, thrown: &Type) -> bool {
        let is = |name| self.known.as_named(thrown, name).is_some();
        is("Throwable") && !is("RuntimeException") && !is("Error")
    }

    /// Refuses the exceptions that leave a body and are not among those that it may throw.
    pub(in crate::analyze) fn require_handled(&mut self, thrown: &[(Type, Span)], allowed: &[Type], is_lambda: bool) {
        for (thrown, span) in thrown.iter().filter(|(thrown, _)| *thrown != Type::Dynamic) {
            if !allowed.iter().any(|allowed| allowed.class().is_none() || self.is_subtype(thrown, allowed)) {
                let name = self.known.show(thrown);
                let help = match is_lambda {
                    true if name == "IOException" => {
                        "catch it inside the lambda, and throw an `UncheckedIOException`".to_owned()
                    }
                    true => "catch it inside the lambda, and throw a `RuntimeException`".to_owned(),
                    false => format!("catch it, or add `throws {name}` to the method"),
                };
                let place = if is_lambda { "a lambda cannot pass on" } else { "nothing handles" };
                self.refuse(
                    error(format!("{place} the checked exception `{name}`"), *span, "this may throw it").help(help),
                );
            }
        }
    }

    pub(super) fn try_statement(&mut self, attempt: &ast::Try, span: Span) {
        self.note_effects(Effects::Any);
        let (before, outer) = (self.open.flow.clone(), std::mem::take(&mut self.open.thrown));
        let body = self.block(|it| it.scoped(|it| it.with_resources(&attempt.resources, &attempt.body)));
        let mut after = self.open.flow.clone();
        let mut uncaught = std::mem::replace(&mut self.open.thrown, outer);
        let (mut catches, mut earlier) = (Vec::new(), Vec::new());
        let thrown = uncaught.clone();
        for catch in &attempt.catches {
            self.open.flow = before.clone();
            let types: Vec<_> = catch.types.iter().map(|it| self.declared(Some(it))).collect();
            self.check_catch(catch, &types, &earlier, &thrown);
            let related = |(thrown, _): &(Type, Span)| {
                let narrower = |ty: &Type| {
                    if self.is_subtype(thrown, ty) {
                        Some(thrown.clone())
                    } else {
                        self.is_subtype(ty, thrown).then(|| ty.clone())
                    }
                };
                types.iter().filter_map(narrower).collect::<Vec<_>>()
            };
            let caught = uncaught.iter().flat_map(related).collect();
            uncaught
                .retain(|(thrown, _)| *thrown == Type::Dynamic || !types.iter().any(|ty| self.is_subtype(thrown, ty)));
            catches.push(self.scoped(|analyzer| analyzer.catch(catch, &types, caught)));
            after.join(self.open.flow.clone());
            earlier.extend(types.into_iter().take(MOST_THROWN.saturating_sub(earlier.len())));
        }
        self.open.flow = before;
        let finally = attempt.finally.as_ref().map(|block| self.scoped_block(&block.statements));
        if finally.is_some() {
            after.then(&self.open.flow);
        }
        if finally.is_none() || !self.open.flow.is_dead {
            uncaught.iter().for_each(|(thrown, span)| self.throws(thrown, *span));
        }
        self.open.flow = after;
        match (catches.is_empty(), finally) {
            (true, None) => self.emit(StatementKind::Block(body), span),
            _ => self.emit(StatementKind::Try(Box::new(Try { body, catches, finally })), span),
        }
    }

    /// Each resource has a block around all that follows it, so they close in reverse.
    fn with_resources(&mut self, resources: &[Resource], body: &ast::Block) {
        let Some((resource, rest)) = resources.split_first() else { return self.statements(&body.statements) };
        let value = match &resource.name {
            Some(name) => {
                let ty = resource.declared_type.as_ref().map(|it| self.declared(Some(it)));
                let id = self.variable_declaration(name, ty, Some(&resource.value), true);
                self.variable(id, name.span)
            }
            None => {
                let value = self.expression(&resource.value, &Type::Void);
                if matches!(self.tree[value].kind, ExpressionKind::Call(_)) {
                    let unnamed = error("a resource needs a variable", resource.span, "this has none");
                    self.not_java(unnamed.help("write `try (var name = ...)`"));
                }
                value
            }
        };
        let ty = self.ty(value);
        let closing = self.methods(&ty, "close", 0);
        if self.fit(&ty, &Type::named("AutoCloseable", [])).is_none() {
            let unclosable =
                error(format!("{} is not `AutoCloseable`", self.known.a(&ty)), resource.span, "a resource");
            if closing.is_empty() { self.mistake(unclosable) } else { self.not_java(unclosable) }
        }
        let thrown = closing.first().map_or_else(|| vec![Type::Dynamic], |close| close.signature.throws.clone());
        thrown.iter().for_each(|thrown| self.throws(thrown, resource.span));
        let block = self.block(|analyzer| with_stack(|| analyzer.with_resources(rest, body)));
        self.emit(StatementKind::Using(value, block), resource.span);
    }

    fn check_catch(&mut self, catch: &ast::Catch, types: &[Type], earlier: &[Type], thrown: &[(Type, Span)]) {
        if types.is_empty() {
            let untyped = error("a `catch` needs a type", catch.name.span, "has none");
            self.not_java(untyped.help(format!("write `catch (Exception {})`", catch.name.text)));
        }
        for (ty, written) in types.iter().zip(&catch.types).filter(|(ty, _)| ty.class().is_some()) {
            let name = self.known.show(ty);
            let is_thrown = |(thrown, _): &(Type, Span)| self.is_subtype(thrown, ty) || self.is_subtype(ty, thrown);
            if earlier.iter().any(|earlier| earlier.class().is_some() && self.is_subtype(ty, earlier)) {
                let hidden = error(format!("`{name}` is already caught"), written.span, "an earlier `catch` takes it");
                self.mistake(hidden.help("put the more specific `catch` first"));
            } else if let Some(wider) =
                types.iter().take(MOST_THROWN).find(|it| it.class().is_some() && *it != ty && self.is_subtype(ty, it))
            {
                let message = format!("`{name}` is already caught as {}", self.known.a(wider));
                self.not_java(error(message, written.span, "listed here").help("leave it out"));
            } else if self.is_checked(ty) && !ty.is("Exception") && !ty.is("Throwable") && !thrown.iter().any(is_thrown)
            {
                let idle =
                    error(format!("nothing in the `try` block throws `{name}`"), written.span, "a checked exception");
                self.not_java(idle.help("remove this `catch`"));
            }
        }
    }

    fn catch(&mut self, catch: &ast::Catch, types: &[Type], caught: Vec<Type>) -> Catch {
        let mut tests = Vec::from_iter(types.is_empty().then_some(TypeTest::Any));
        for written in &catch.types {
            self.type_test(written).map_or_else(|unknown| self.refuse(unknown), |test| tests.push(test));
        }
        let ty =
            types.iter().cloned().reduce(|a, b| self.common(&a, &b)).unwrap_or_else(|| Type::named("Throwable", []));
        let variable = self.declare(&catch.name, ty, true);
        self.uses(variable).caught = Some(caught);
        Catch { tests, variable, body: self.block(|analyzer| analyzer.statements(&catch.body.statements)) }
    }
}
