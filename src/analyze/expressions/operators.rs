//! Operators.

use crate::analyze::tree::{ExpressionId, ExpressionKind};
use crate::analyze::types::{Primitive, Type};
use crate::analyze::{Analyzer, error};
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, Expression, Operation, UnaryOperator};
use crate::value::Value;
use crate::value::arithmetic::{Comparison, Operator, Unary};

enum Meaning {
    Arithmetic(Operator),
    Comparison(Comparison),
    /// `&&` or `||`, with the operand's value that decides it.
    ShortCircuit(bool),
}

impl Analyzer<'_> {
    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &Expression, span: Span) -> ExpressionId {
        let (operator, symbol) = match operator {
            UnaryOperator::Not => {
                let operand = self.condition(operand);
                return self.add(ExpressionKind::Unary(Unary::Not, operand), Type::BOOLEAN, span);
            }
            UnaryOperator::Plus => (Unary::Plus, "+"),
            UnaryOperator::Negate => (Unary::Negate, "-"),
            UnaryOperator::Complement => (Unary::Complement, "~"),
        };
        let operand = self.expression(operand, &Type::Void);
        let ty = self.number(symbol, operand, operator == Unary::Complement).map(|it| promote(it, it));
        self.add(ExpressionKind::Unary(operator, operand), ty.map_or(Type::Dynamic, Type::Primitive), span)
    }

    /// The type of an operand that must be a number, if that is known.
    pub(super) fn number(&mut self, symbol: &str, operand: ExpressionId, is_whole: bool) -> Option<Primitive> {
        let ty = self.ty(operand);
        let is_fit = |it: &Primitive| {
            *it != Primitive::Boolean && !(is_whole && matches!(it, Primitive::Float | Primitive::Double))
        };
        let number = self.unboxed(&ty).filter(is_fit);
        if number.is_none() && !self.known.is_partly_known(&ty) {
            self.bad_operand(symbol, operand);
        }
        number
    }

    pub(super) fn binary(&mut self, first: &Expression, rest: &[Operation], span: Span) -> ExpressionId {
        if let Some(Meaning::ShortCircuit(decisive)) = rest.first().map(|it| meaning(it.operator)) {
            let operands = [first].into_iter().chain(rest.iter().map(|it| &it.operand));
            let operands = operands.map(|operand| self.condition(operand)).collect();
            return self.logical(decisive, operands, span);
        }
        let left = self.expression(first, &Type::Void);
        rest.iter().fold(left, |left, operation| {
            let right = self.expression(&operation.operand, &Type::Void);
            self.operate(operation.operator, left, right, first.span.to(operation.operand.span))
        })
    }

    pub(in crate::analyze) fn logical(
        &mut self,
        decisive: bool,
        operands: Vec<ExpressionId>,
        span: Span,
    ) -> ExpressionId {
        match operands[..] {
            [only] => only,
            _ => self.add(ExpressionKind::Logical { decisive, operands }, Type::BOOLEAN, span),
        }
    }

    pub(super) fn operate(
        &mut self,
        operator: BinaryOperator,
        left: ExpressionId,
        right: ExpressionId,
        span: Span,
    ) -> ExpressionId {
        match meaning(operator) {
            Meaning::Comparison(comparison) => self.comparison(comparison, left, right, span),
            Meaning::ShortCircuit(decisive) => self.logical(decisive, vec![left, right], span),
            Meaning::Arithmetic(Operator::Add) if [left, right].iter().any(|it| self.tree[*it].ty.is("String")) => {
                self.append(left, right, span)
            }
            Meaning::Arithmetic(operator) => {
                let ty = self.arithmetic_type(operator, left, right);
                self.add(ExpressionKind::Binary(operator, left, right), ty.map_or(Type::Dynamic, Type::Primitive), span)
            }
        }
    }

    fn arithmetic_type(&mut self, operator: Operator, left: ExpressionId, right: ExpressionId) -> Option<Primitive> {
        let (a, b) = (self.ty(left), self.ty(right));
        let is_boolean = |ty: &Type| self.unboxed(ty) == Some(Primitive::Boolean);
        if operator.on_booleans(true, true).is_some() && (is_boolean(&a) || is_boolean(&b)) {
            [left, right].into_iter().for_each(|it| self.check(it, &Type::BOOLEAN));
            return Some(Primitive::Boolean);
        }
        // What is dynamic may be a string.
        if operator == Operator::Add && (self.known.is_partly_known(&a) || self.known.is_partly_known(&b)) {
            return None;
        }
        let is_whole = operator.on_doubles(1.0, 1.0).is_none();
        let (a, b) = (self.number(operator.symbol(), left, is_whole), self.number(operator.symbol(), right, is_whole));
        match operator {
            Operator::ShiftLeft | Operator::ShiftRight | Operator::UnsignedShiftRight => a.map(|a| promote(a, a)),
            _ => a.zip(b).map(|(a, b)| promote(a, b)),
        }
    }

    /// In the leat dialect a `String` variable may hold a number, so only what is surely text starts a concatenation.
    fn append(&mut self, left: ExpressionId, right: ExpressionId, span: Span) -> ExpressionId {
        [left, right].into_iter().for_each(|it| self.require_value(it));
        if let ExpressionKind::Concatenate(parts) = &mut self.tree[left].kind {
            parts.push(right);
            self.tree[left].span = span;
            return left;
        }
        let is_text = |it: ExpressionId| {
            matches!(self.tree[it].kind, ExpressionKind::Constant(Value::Str(_)) | ExpressionKind::Concatenate(_))
        };
        match self.is_java() || is_text(left) || is_text(right) {
            true => self.add(ExpressionKind::Concatenate(vec![left, right]), Type::string(), span),
            false => self.add(ExpressionKind::Binary(Operator::Add, left, right), Type::string(), span),
        }
    }

    pub(in crate::analyze) fn comparison(
        &mut self,
        comparison: Comparison,
        left: ExpressionId,
        right: ExpressionId,
        span: Span,
    ) -> ExpressionId {
        if !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            [left, right].into_iter().for_each(|it| _ = self.number(comparison.symbol(), it, false));
        } else if self.wants_mistakes() {
            let (a, b) = (self.ty(left), self.ty(right));
            let is_comparable = match (self.unboxed(&a), self.unboxed(&b)) {
                (Some(_), Some(_)) if self.is_java() && a.class().is_some() && b.class().is_some() => a == b,
                (Some(a), Some(b)) => (a == Primitive::Boolean) == (b == Primitive::Boolean),
                _ => self.may_be(&a, &b),
            };
            if !is_comparable {
                let message = format!("{} never equals {}", self.known.a(&a), self.known.a(&b));
                let mut diagnostic = error(message, span, "compared here");
                diagnostic.help = self.conversion_advice(&a, &b).or_else(|| self.conversion_advice(&b, &a));
                self.mistake(diagnostic);
            }
        }
        self.add(ExpressionKind::Compare(comparison, left, right), Type::BOOLEAN, span)
    }
}

/// The type in which Java computes with two numbers.
fn promote(a: Primitive, b: Primitive) -> Primitive {
    [a, b, Primitive::Int].into_iter().max_by_key(|it| *it as u8).unwrap_or(a)
}

fn meaning(operator: BinaryOperator) -> Meaning {
    match operator {
        BinaryOperator::Or => Meaning::ShortCircuit(true),
        BinaryOperator::And => Meaning::ShortCircuit(false),
        BinaryOperator::Equal => Meaning::Comparison(Comparison::Equal),
        BinaryOperator::NotEqual => Meaning::Comparison(Comparison::NotEqual),
        BinaryOperator::Less => Meaning::Comparison(Comparison::Less),
        BinaryOperator::LessOrEqual => Meaning::Comparison(Comparison::LessOrEqual),
        BinaryOperator::Greater => Meaning::Comparison(Comparison::Greater),
        BinaryOperator::GreaterOrEqual => Meaning::Comparison(Comparison::GreaterOrEqual),
        BinaryOperator::BitOr => Meaning::Arithmetic(Operator::Or),
        BinaryOperator::BitXor => Meaning::Arithmetic(Operator::Xor),
        BinaryOperator::BitAnd => Meaning::Arithmetic(Operator::And),
        BinaryOperator::ShiftLeft => Meaning::Arithmetic(Operator::ShiftLeft),
        BinaryOperator::ShiftRight => Meaning::Arithmetic(Operator::ShiftRight),
        BinaryOperator::UnsignedShiftRight => Meaning::Arithmetic(Operator::UnsignedShiftRight),
        BinaryOperator::Add => Meaning::Arithmetic(Operator::Add),
        BinaryOperator::Subtract => Meaning::Arithmetic(Operator::Subtract),
        BinaryOperator::Multiply => Meaning::Arithmetic(Operator::Multiply),
        BinaryOperator::Divide => Meaning::Arithmetic(Operator::Divide),
        BinaryOperator::Remainder => Meaning::Arithmetic(Operator::Remainder),
    }
}
