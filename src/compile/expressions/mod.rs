//! Expressions.

mod assignment;
mod calls;
mod chain;
mod creation;
mod held_functions;
mod operators;
mod references;

pub use chain::Subject;

use super::types::{Declared, NamedType, Typed, element_type, primitive};
use super::{Compiler, Result, with_stack};
use crate::library::lang::ClassValue;
use crate::source::Span;
use crate::syntax::ast::{self, Expression, ExpressionKind, Literal};
use crate::value::{Primitive, Value};
use crate::vm::bytecode::{Callee, Conversion, Instruction, Operand, Operands};
use crate::vm::{TypeTest, intrinsics};

impl Compiler<'_> {
    pub fn expression(&mut self, expression: &Expression) -> Result<Typed> {
        let mark = self.body.top;
        let mut value = with_stack(|| self.evaluate(expression))?;
        match value.operand.as_register() {
            Some(register) if register >= mark => value.operand = self.body.push(value.operand, mark),
            _ => self.body.top = mark,
        }
        Ok(value)
    }

    /// Compiles an expression whose value is not used.
    pub fn effect(&mut self, expression: &Expression) -> Result<()> {
        let mark = self.body.top;
        if !self.update(expression)? {
            self.expression(expression)?;
        }
        self.body.top = mark;
        Ok(())
    }

    /// Compiles an expression into a new register.
    pub fn push_expression(&mut self, expression: &Expression) -> Result<Typed> {
        let mark = self.body.top;
        let value = self.expression(expression)?;
        Ok(Typed { operand: self.body.push(value.operand, mark), ..value })
    }

    /// Compiles expressions into neighbouring operands.
    pub fn operands(&mut self, expressions: &[Expression]) -> Result<Operands> {
        if let [only] = expressions {
            return Ok(Operands::one(self.expression(only)?.operand));
        }
        let mark = self.body.top;
        expressions.iter().try_for_each(|expression| self.push_expression(expression).map(drop))?;
        Ok(self.body.since(mark))
    }

    fn evaluate(&mut self, expression: &Expression) -> Result<Typed> {
        let (mark, span) = (self.body.top, expression.span);
        match &expression.kind {
            ExpressionKind::Literal(literal) => Ok(self.typed_constant(literal_value(literal))),
            ExpressionKind::Name(_)
            | ExpressionKind::This(_)
            | ExpressionKind::Super(_)
            | ExpressionKind::Type(_)
            | ExpressionKind::Chain { .. } => {
                let subject = self.subject(expression)?;
                self.load(subject, mark, span)
            }
            ExpressionKind::ClassLiteral(written) => self.class_literal(written).map(Typed::from),
            ExpressionKind::Call { name, arguments } => self.call(name, arguments, span),
            ExpressionKind::Unary { operator, operand } => self.unary(*operator, operand, span),
            ExpressionKind::PreStep { step, target } => self.pre_step(*step, target, span),
            ExpressionKind::Binary { first, rest } => self.binary(expression, first, rest),
            ExpressionKind::InstanceOf { value, pattern } => {
                let value = self.expression(value)?.operand;
                Ok(Typed { operand: self.pattern(value, pattern)?, declared: Declared::Primitive(Primitive::Boolean) })
            }
            ExpressionKind::Conditional { arms, otherwise } => self.conditional(arms, otherwise),
            ExpressionKind::Assign { target, operator, value } => self.assign(target, *operator, value, span, true),
            ExpressionKind::Cast { types, value } => self.cast(types, value, span),
            ExpressionKind::Lambda(lambda) => self.expected_lambda(lambda, span),
            ExpressionKind::Switch(switch) => self.switch_expression(switch, span).map(Typed::from),
            ExpressionKind::New(new) => {
                let declared = Some(self.declared(Some(&new.class))).filter(|it| matches!(it, Declared::Class(_)));
                Ok(Typed { operand: self.instantiate(new, span)?, declared: declared.unwrap_or_default() })
            }
            ExpressionKind::NewArray { array_type, lengths } => {
                self.sized_array(array_type, lengths, span).map(Typed::from)
            }
            ExpressionKind::Array { array_type, elements } => {
                self.array(array_type.as_deref(), elements, span).map(Typed::from)
            }
            ExpressionKind::List(elements) => {
                let elements = self.operands(elements)?;
                Ok(self.body.call(mark, Callee::Native(&intrinsics::LIST), elements, span).into())
            }
        }
    }

    pub fn typed_constant(&mut self, value: Value) -> Typed {
        let declared = match value {
            Value::Bool(_) => Declared::Primitive(Primitive::Boolean),
            Value::Int(_) => Declared::Primitive(Primitive::Long),
            Value::Double(_) => Declared::Primitive(Primitive::Double),
            Value::Char(_) => Declared::Primitive(Primitive::Char),
            _ => Declared::Any,
        };
        Typed { operand: self.body.constant(value), declared }
    }

    /// Whether `value` matches, in a new register. The pattern's variable is declared in the current scope.
    pub fn pattern(&mut self, value: Operand, pattern: &ast::Pattern) -> Result<Operand> {
        let test = Box::new(self.type_test(&pattern.tested_type)?);
        if let Some(binding) = &pattern.binding {
            self.declare_binding(binding, self.declared(Some(&pattern.tested_type)), value)?;
        }
        Ok(self.body.produce(self.body.top, pattern.tested_type.span, |to| Instruction::InstanceOf { to, value, test }))
    }

    fn conditional(&mut self, arms: &[ast::ConditionalArm], otherwise: &Expression) -> Result<Typed> {
        let (mark, mut ends, mut types) = (self.body.top, Vec::new(), Vec::new());
        for arm in arms {
            let skips = self.when(&arm.condition, |compiler| {
                compiler.push_expression(&arm.value).map(|value| types.push(value.declared))
            })?;
            self.body.top = mark;
            ends.push(self.body.jump());
            self.body.land(skips);
        }
        let last = self.push_expression(otherwise)?;
        self.body.land(ends);
        Ok(Typed { declared: types.into_iter().fold(last.declared, Declared::common), ..last })
    }

    fn cast(&mut self, types: &[ast::Type], value: &Expression, span: Span) -> Result<Typed> {
        let mut value = self.expression(value)?;
        for written in types {
            match self.find_type_test(written) {
                None | Some(TypeTest::Any | TypeTest::Primitive(_)) => {}
                // `(Runnable & Serializable)` only gives a lambda its types.
                Some(_) if types.len() > 1 => {}
                Some(test) => {
                    _ = self.body.emit(Instruction::CheckCast { value: value.operand, test: Box::new(test) }, span)
                }
            }
            let declared = self.declared(Some(written));
            value = Typed { operand: self.coerce(value, declared, Conversion::Cast, span)?, declared };
        }
        Ok(value)
    }

    fn class_literal(&mut self, written: &ast::Type) -> Result<Operand> {
        let class = match written.primitive() {
            Some(written) => ClassValue::Primitive(primitive(written)),
            None if written.dimensions > 0 => ClassValue::Array(element_type(written, 1)),
            None => match self.named_type(written)? {
                NamedType::Native(class) => ClassValue::Native(class),
                NamedType::Exception(class) => ClassValue::Script(class.clone()),
                NamedType::Script(class) => {
                    return Ok(self
                        .body
                        .produce(self.body.top, written.span, |to| Instruction::ClassObject { to, class }));
                }
            },
        };
        Ok(self.body.constant(class))
    }
}

pub fn literal_value(literal: &Literal) -> Value {
    match literal {
        Literal::Null => Value::Null,
        Literal::Boolean(boolean) => Value::Bool(*boolean),
        Literal::Integer(int) => Value::Int(*int),
        Literal::Double(double) => Value::Double(*double),
        Literal::Char(char) => (*char).into(),
        Literal::String(text) => text.as_str().into(),
    }
}
