//! Arithmetic and concatenation. Here types choose the instruction.

use super::Compiler;
use super::expressions::Held;
use crate::analyze::tree::{ExpressionId, ExpressionKind};
use crate::source::{Dialect, Span};
use crate::value::arithmetic::{Operator, Unary};
use crate::value::{Primitive, Value};
use crate::vm::bytecode::{Instruction, Operand, Register};

/// The tags that the operands of an instruction are expected to have.
#[derive(Clone, Copy, PartialEq)]
pub enum Expected {
    /// Also where nothing is known, since most arithmetic is on these.
    Ints,
    Longs,
    Doubles,
    Others,
}

impl Compiler<'_> {
    pub fn expected(&self, id: ExpressionId) -> Expected {
        let ty = &self.tree[id].ty;
        match ty.unboxed().map(|it| self.tree.stored(it)) {
            Some(Primitive::Int | Primitive::Long | Primitive::Byte | Primitive::Short) => Expected::Ints,
            Some(Primitive::JavaLong) => Expected::Longs,
            Some(Primitive::Double) => Expected::Doubles,
            None if ty.is_open() => Expected::Ints,
            _ => Expected::Others,
        }
    }

    pub fn int_constant(&self, operand: Operand) -> Option<i64> {
        if let Some(Value::Int(int) | Value::Long(int)) = self.body.constant_value(operand) { Some(*int) } else { None }
    }

    pub fn unary(&mut self, operator: Unary, operand: ExpressionId, span: Span) -> Held {
        let mark = self.body.top;
        let (held, expected) = (self.expression(operand), self.expected(operand));
        let value = held.operand;
        let instruction = |to| match (operator, value.as_register(), expected) {
            (Unary::Increment | Unary::Decrement, Some(value), Expected::Ints | Expected::Longs) => {
                Instruction::Step { to, value, by: if operator == Unary::Increment { 1 } else { -1 } }
            }
            _ => Instruction::Unary { to, operator, value },
        };
        let primitive = match operator {
            Unary::Not => Some(Primitive::Boolean),
            Unary::Increment | Unary::Decrement if held.primitive == Some(Primitive::Char) => held.primitive,
            _ => self.promoted(held.primitive, held.primitive),
        };
        Held { operand: self.body.produce(mark, span, instruction), primitive }
    }

    pub fn binary(&mut self, id: ExpressionId, operator: Operator, left: ExpressionId, right: ExpressionId) -> Held {
        let mark = self.body.top;
        let (mut expected, mut own) = ([self.expected(left), self.expected(right)], self.expected(id));
        let (mut left, mut right) = self.pair(left, right);
        let is_shift = matches!(operator, Operator::ShiftLeft | Operator::ShiftRight | Operator::UnsignedShiftRight);
        let primitive = self.promoted(left.primitive, if is_shift { left.primitive } else { right.primitive });
        // A number times a number is the same both ways round, though a number plus a string is not.
        if operator == Operator::Multiply && right.primitive.is_some() && self.int_constant(left.operand).is_some() {
            (left, right, expected) = (right, left, [expected[1], expected[0]]);
        }
        if own == Expected::Doubles && expected != [Expected::Doubles; 2] || expected.contains(&Expected::Others) {
            own = Expected::Others;
        }
        let is_long = self.body.constant_value(right.operand).is_some_and(|it| matches!(it, Value::Long(_)));
        let constant = self.int_constant(right.operand).filter(|_| own == Expected::Longs || !is_long);
        let is_text = self.tree[id].ty.is("String");
        let instruction = |to| {
            let general = Instruction::Binary { to, operator, left: left.operand, right: right.operand };
            match (left.operand.as_register(), right.operand.as_register(), constant) {
                _ if is_text => Instruction::Append { to, left: left.operand, right: right.operand },
                (Some(left), Some(right), _) => on_registers(own, operator, to, left, right).unwrap_or(general),
                (Some(left), _, Some(right)) => with_constant(own, operator, to, left, right).unwrap_or(general),
                _ => general,
            }
        };
        Held { operand: self.body.produce(mark, self.tree[id].span, instruction), primitive }
    }

    /// What arithmetic on values of these types gives.
    fn promoted(&self, left: Option<Primitive>, right: Option<Primitive>) -> Option<Primitive> {
        let both = [left?, right?];
        let wide = [Primitive::Double, Primitive::Float, Primitive::JavaLong].into_iter().find(|it| both.contains(it));
        let int = if self.tree.dialect == Dialect::Java { Primitive::Int } else { Primitive::Long };
        Some(wide.unwrap_or(int)).filter(|_| !both.contains(&Primitive::Boolean))
    }

    pub fn concatenation(&mut self, parts: &[ExpressionId], span: Span) -> Operand {
        let is_inert = |it: &ExpressionId| {
            matches!(self.tree[*it].kind, ExpressionKind::Constant(_) | ExpressionKind::Variable(_))
        };
        let (mark, last_effect) = (self.body.top, parts.iter().rposition(|it| !is_inert(it)).unwrap_or(0));
        for (position, part) in parts.iter().enumerate() {
            let at = self.body.top;
            let Held { operand: mut value, primitive } = self.expression(*part);
            if position < last_effect && primitive.is_none() && self.body.constant_value(value).is_none() {
                value = self.body.produce(at, span, |to| Instruction::Stringify { to, value });
            }
            self.body.push(value, at);
        }
        let parts = self.body.since(mark);
        self.body.produce(mark, span, |to| Instruction::Concatenate { to, parts })
    }
}

fn on_registers(
    expected: Expected,
    operator: Operator,
    to: Register,
    left: Register,
    right: Register,
) -> Option<Instruction> {
    Some(match (expected, operator) {
        (Expected::Ints, Operator::Add) => Instruction::AddInts { to, left, right },
        (Expected::Ints, Operator::Subtract) => Instruction::SubtractInts { to, left, right },
        (Expected::Ints, Operator::Multiply) => Instruction::MultiplyInts { to, left, right },
        (Expected::Ints, Operator::Remainder) => Instruction::RemainderInts { to, left, right },
        (Expected::Ints, _) => Instruction::OnInts { to, operator, left, right },
        (Expected::Longs, Operator::Add) => Instruction::AddLongs { to, left, right },
        (Expected::Longs, _) => Instruction::OnLongs { to, operator, left, right },
        (Expected::Doubles, _) => Instruction::OnDoubles { to, operator, left, right },
        (Expected::Others, _) => return None,
    })
}

fn with_constant(
    expected: Expected,
    operator: Operator,
    to: Register,
    left: Register,
    right: i64,
) -> Option<Instruction> {
    Some(match (expected, operator) {
        (Expected::Ints, Operator::Add) => Instruction::AddConstant { to, left, right },
        (Expected::Ints, Operator::Subtract) => Instruction::SubtractConstant { to, left, right },
        (Expected::Ints, Operator::Remainder) if let Ok(right @ 2..) = u32::try_from(right) => {
            Instruction::RemainderConstant { to, left, right, reciprocal: u64::MAX / u64::from(right) + 1 }
        }
        (Expected::Ints, _) => Instruction::OnIntAndConstant { to, operator, left, right },
        (Expected::Longs, _) => Instruction::OnLongAndConstant { to, operator, left, right },
        _ => return None,
    })
}
