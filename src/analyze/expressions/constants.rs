//! Literals, and the values that are known before the script runs.

use std::sync::Arc;

use crate::analyze::tree::{ExpressionId, ExpressionKind};
use crate::analyze::types::{Primitive, Type};
use crate::analyze::{Analyzer, error};
use crate::limits::{Budget, Limits};
use crate::source::Span;
use crate::syntax::ast::Literal;
use crate::value::{Ctx, Error, Member, Result, Runtime, Services, Value};

/// A constant expression that is nested more deeply is not taken for one.
const DEEPEST: usize = 8;

impl Analyzer<'_> {
    pub(in crate::analyze) fn literal(&mut self, literal: &Literal, span: Span) -> ExpressionId {
        let (value, ty) = self.literal_value(literal);
        match literal {
            Literal::Integer(_) if ty != Type::INT => {
                self.not_java(error("this number is too large for an `int`", span, "needs 64 bits").help("add an `L`"));
            }
            Literal::Float(_) => self.differs("`float` is `double` in the leat dialect", span, "this keeps 64 bits"),
            _ => {}
        }
        self.constant(value, ty, span)
    }

    pub(in crate::analyze) fn literal_value(&self, literal: &Literal) -> (Value, Type) {
        let (value, primitive) = match *literal {
            Literal::Null => return (Value::Null, Type::Null),
            Literal::String(ref text) => return (text.as_str().into(), Type::string()),
            Literal::Boolean(boolean) => (boolean.into(), Primitive::Boolean),
            Literal::Integer(int) if i32::try_from(int).is_ok() => (int.into(), Primitive::Int),
            Literal::Integer(long) | Literal::Long(long) => (self.tree.dialect.long(long), Primitive::Long),
            Literal::Float(float) if self.is_java() => (Value::Float(float as f32), Primitive::Float),
            Literal::Float(float) => (float.into(), Primitive::Float),
            Literal::Double(double) => (double.into(), Primitive::Double),
            Literal::Char(char) => (char.into(), Primitive::Char),
        };
        (value, Type::Primitive(primitive))
    }

    /// The value of a number or a boolean that Java takes for a constant expression.
    pub(in crate::analyze) fn constant_value(&self, id: ExpressionId) -> Option<Value> {
        self.fold(id, 0).filter(|value| value.is_plain() && !value.is_null())
    }

    fn fold(&self, id: ExpressionId, depth: usize) -> Option<Value> {
        let inner = |id| self.fold(id, depth + 1).filter(Value::is_plain);
        match self.tree[id].kind {
            _ if depth > DEEPEST => None,
            ExpressionKind::Constant(ref value) => Some(value.clone()),
            ExpressionKind::Variable(id) => self.seen(id).constant.clone(),
            ExpressionKind::Unary(operator, operand) => operator.apply_in(self.tree.dialect, &inner(operand)?).ok(),
            ExpressionKind::Binary(operator, left, right) => {
                let (left, right) = (inner(left)?, inner(right)?);
                operator.apply(&mut self.idle_context(), &left, &right).ok()
            }
            ExpressionKind::Compare(comparison, a, b) => comparison.apply(&inner(a)?, &inner(b)?).ok().map(Value::Bool),
            ExpressionKind::Convert(primitive, conversion, value) => conversion.apply(&inner(value)?, primitive).ok(),
            _ => None,
        }
    }

    /// The value of one of the library's numbers, such as `Math.PI`, which is the same in every run.
    pub(super) fn library_number(&self, member: &Member, primitive: Primitive) -> Option<Value> {
        self.stored(primitive).cast(&(member.run)(&mut self.idle_context(), &[]).ok()?).ok()
    }

    /// A context in which no script runs.
    fn idle_context(&self) -> Ctx {
        struct NoScript;
        impl Runtime for NoScript {
            fn call_method(&self, _: &mut Ctx, name: &str, _: &[Value]) -> Result<Value> {
                Err(Error::new("NoSuchMethodError", name))
            }
        }
        let mut services = Services::default();
        services.set(Arc::new(self.tree.dialect));
        Ctx::new(Arc::new(NoScript), Arc::new(services), Arc::new(Budget::new(Limits::default(), Arc::default(), 0)))
    }
}
