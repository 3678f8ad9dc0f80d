//! Expressions.
//!
//! Each is read with a hint: the type that it should have, as far as that is known. `void` as a hint says that nothing
//! wants a type of it. A hint only guides inference. Whether the value fits is asked afterwards, by its user.

mod assignment;
mod chain;
mod constants;
mod conversions;
mod creation;
mod lambdas;
mod operators;
mod patterns;
mod references;
mod variants;

pub use chain::Subject;
pub use lambdas::Lambdas;

use super::calls::{Arguments, Site};
use super::tree::{ExpressionId, ExpressionKind};
use super::types::{ClassRef, Type};
use super::{Analyzer, Result, error};
use crate::library::lang::ClassValue;
use crate::library::{TypeTest, intrinsics};
use crate::source::Span;
use crate::syntax::ast::{self, Expression};
use crate::syntax::with_stack;
use crate::value::{Conversion, Value};

impl Analyzer<'_> {
    pub(super) fn expression(&mut self, expression: &Expression, hint: &Type) -> ExpressionId {
        let id = self.unaimed(expression, hint);
        self.aim(id, hint);
        id
    }

    /// Like [`Analyzer::expression`], but a method reference is not yet given its types.
    pub(super) fn unaimed(&mut self, expression: &Expression, hint: &Type) -> ExpressionId {
        if self.is_halted(1) {
            return self.add(ExpressionKind::Invalid, Type::Dynamic, expression.span);
        }
        let outcome = with_stack(|| self.evaluate(expression, hint));
        self.recover(outcome, expression.span)
    }

    /// An expression that must be `true` or `false`.
    pub(super) fn condition(&mut self, condition: &Expression) -> ExpressionId {
        let id = self.expression(condition, &Type::BOOLEAN);
        self.check(id, &Type::BOOLEAN);
        id
    }

    fn evaluate(&mut self, expression: &Expression, hint: &Type) -> Result<ExpressionId> {
        use ast::ExpressionKind as Written;
        let span = expression.span;
        Ok(match &expression.kind {
            Written::Literal(literal) => self.literal(literal, span),
            Written::Name(_) | Written::This(_) | Written::Super(_) | Written::Type(_) | Written::Chain { .. } => {
                let subject = self.subject(expression, hint, false)?;
                self.load(subject, span)?
            }
            Written::ClassLiteral(written) => self.class_literal(written, span)?,
            Written::Call { name, arguments } => self.call(&Site::new(name, Arguments::Written(arguments), hint, span)),
            Written::Unary { operator, operand } => self.unary(*operator, operand, span),
            Written::PreStep { step, target } => {
                let target = self.subject(target, &Type::Void, false)?;
                self.step(target, *step, false, span)?
            }
            Written::Binary { first, rest } => self.binary(first, rest, span),
            Written::InstanceOf { value, pattern } => {
                let value = self.expression(value, &Type::Void);
                self.pattern(value, pattern, false).0
            }
            Written::Conditional { arms, otherwise } => {
                let arms: Vec<_> =
                    arms.iter().map(|arm| self.when(&arm.condition, |it| it.expression(&arm.value, hint))).collect();
                let otherwise = self.expression(otherwise, hint);
                let values = arms.iter().map(|(_, value)| *value).chain([otherwise]).collect();
                let id = self.add(ExpressionKind::Conditional(arms, otherwise), Type::Dynamic, span);
                self.unify_arms(id, values);
                id
            }
            Written::Assign { target, operator, value } => self.assign(target, *operator, value, span)?,
            Written::Cast { types, value } => self.cast(types, value, span),
            Written::Lambda(lambda) => self.lambda(lambda, None, hint, span),
            Written::Switch(switch) => self.switch_expression(switch, hint, span),
            Written::New(new) => self.instantiate(new, None, hint, span),
            Written::NewArray { array_type, lengths } => self.sized_array(array_type, lengths, span),
            Written::Array { array_type, elements } => self.array(array_type.as_deref(), elements, span),
            Written::List(elements) => self.list(elements, hint, span),
        })
    }

    /// `[1, 2]`.
    fn list(&mut self, elements: &[Expression], hint: &Type, span: Span) -> ExpressionId {
        self.not_java(error("Java has no `[...]` for a list", span, "a short form").help("write `List.of(...)`"));
        let wanted = self.known.as_named(hint, "Iterable").map_or(Type::Unknown, |it| it.argument(0));
        let elements: Vec<_> = elements.iter().map(|element| self.expression(element, &wanted)).collect();
        let element = if !wanted.is_open() && elements.iter().all(|it| self.fit_of(*it, &wanted).is_some()) {
            elements.iter().for_each(|it| self.pass(*it, &wanted));
            wanted
        } else {
            elements.iter().fold(Type::Unknown, |all, it| self.common(&all, &self.tree[*it].ty.boxed()))
        };
        let element = if element == Type::Null { Type::Unknown } else { element };
        self.intrinsic(&intrinsics::LIST, elements, Type::named("ArrayList", [element]).bounded(), span)
    }

    fn cast(&mut self, written: &[ast::Type], value: &Expression, span: Span) -> ExpressionId {
        let types: Vec<_> = written.iter().map(|it| self.declared(Some(it))).collect();
        let function = types.iter().find(|it| self.known.function_of(it).is_some());
        let mut value = self.expression(value, function.unwrap_or(&Type::Dynamic));
        let (from, to) = (self.ty(value), function.unwrap_or(&types[0]).clone());
        let is_possible = match (self.unboxed(&from), to.primitive()) {
            _ if self.is_function(value) => true,
            // Java unboxes and widens in one cast, but does not unbox and narrow.
            (Some(own), Some(to)) if self.is_java() && from.class().is_some() => super::types::widens(own, to),
            (Some(from), Some(to)) => (from == ast::Primitive::Boolean) == (to == ast::Primitive::Boolean),
            _ => self.may_be(&from, &to),
        };
        if !is_possible && self.wants_mistakes() {
            let message = format!("{} cannot be cast to `{}`", self.known.a(&from), self.known.show(&to));
            self.mistake(crate::source::Diagnostic {
                help: self.conversion_advice(&from, &to),
                ..error(message, span, "cast here")
            });
        }
        if let Some(primitive) = to.primitive() {
            if primitive == ast::Primitive::Float {
                self.differs("`float` is `double` in the leat dialect", written[0].span, "this keeps 64 bits");
            }
            self.convert(value, self.stored(primitive), Conversion::Cast, to, span);
            return value;
        }
        if self.is_function(value) && function.is_some() {
            self.pass(value, &to);
        }
        // `(Runnable & Serializable)` only gives a lambda its types.
        let test = self.find_type_test(&written[0]).filter(|test| written.len() == 1 && !matches!(test, TypeTest::Any));
        value = self.add(ExpressionKind::Cast(test.map(Box::new), value), to.clone(), span);
        match self.adopting_interface(&to) {
            Some(interface) => self.add(ExpressionKind::Adopt(interface, value), to, span),
            None => value,
        }
    }

    fn class_literal(&mut self, written: &ast::Type, span: Span) -> Result<ExpressionId> {
        let class = match written.primitive() {
            Some(primitive) => ClassValue::Primitive(self.stored(primitive)),
            None if written.dimensions > 0 => ClassValue::Array(self.element_type(written, 1)),
            None => match self.written_class(written)? {
                ClassRef::Native(class) => ClassValue::Native(class),
                ClassRef::Exception(class) => ClassValue::Script(class.clone()),
                ClassRef::Script(class) => {
                    return Ok(self.add(
                        ExpressionKind::ClassObject(class),
                        Type::named("Class", [Type::script(class)]),
                        span,
                    ));
                }
            },
        };
        let ty = Type::named("Class", [self.declared(Some(written)).boxed()]);
        Ok(self.constant(Value::from(class), ty, span))
    }
}
