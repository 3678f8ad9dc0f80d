//! Operators and conditions.

use crate::compile::types::{Declared, Typed};
use crate::compile::{Compiler, Result, with_stack};
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, Expression, ExpressionKind, Literal, Operation, UnaryOperator};
use crate::value::Primitive;
use crate::value::arithmetic::{Comparison, Operator, Unary};
use crate::vm::bytecode::{Address, Instruction, Operand, Register};

const BOOLEAN: Declared = Declared::Primitive(Primitive::Boolean);

enum Meaning {
    Arithmetic(Operator),
    Comparison(Comparison),
    /// `&&` or `||`, with the operand's value that decides it.
    ShortCircuit(bool),
}

impl Compiler<'_> {
    /// Compiles a condition into jumps that are taken if it equals `when`.
    pub fn branch(&mut self, condition: &Expression, when: bool) -> Result<Vec<Address>> {
        let mark = self.body.top;
        let jumps = with_stack(|| match &condition.kind {
            ExpressionKind::Literal(Literal::Boolean(value)) => {
                Ok(Vec::from_iter((*value == when).then(|| self.body.jump())))
            }
            ExpressionKind::Unary { operator: UnaryOperator::Not, operand } => self.branch(operand, !when),
            ExpressionKind::Binary { first, rest } if let Some(decisive) = short_circuit(rest) => {
                self.branch_on_any(first, rest, decisive, when)
            }
            ExpressionKind::Binary { first, rest }
                if let [only] = &**rest
                    && let Meaning::Comparison(comparison) = meaning(only.operator) =>
            {
                let left = self.expression(first)?.operand;
                let left = self.protect(left, mark, &only.operand);
                let right = self.expression(&only.operand)?.operand;
                Ok(vec![
                    self.body.emit(Instruction::Branch { comparison, left, right, when, target: 0 }, condition.span),
                ])
            }
            _ => {
                let (span, condition) = (condition.span, self.expression(condition)?.operand);
                Ok(vec![self.body.emit(Instruction::JumpIf { condition, when, target: 0 }, span)])
            }
        });
        self.body.top = mark;
        jumps
    }

    fn branch_on_any(
        &mut self,
        first: &Expression,
        rest: &[Operation],
        decisive: bool,
        when: bool,
    ) -> Result<Vec<Address>> {
        let (mut decided, mut last) = (Vec::new(), first);
        for operation in rest {
            decided.extend(self.branch(last, decisive)?);
            last = &operation.operand;
        }
        let mut jumps = self.branch(last, when)?;
        if decisive == when {
            jumps.extend(decided)
        } else {
            self.body.land(decided)
        }
        Ok(jumps)
    }

    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &Expression, span: Span) -> Result<Typed> {
        let mark = self.body.top;
        let Typed { operand: value, declared } = self.expression(operand)?;
        let (operator, declared) = match operator {
            UnaryOperator::Not => (Unary::Not, BOOLEAN),
            UnaryOperator::Plus => (Unary::Plus, promoted(declared, declared)),
            UnaryOperator::Negate => (Unary::Negate, promoted(declared, declared)),
            UnaryOperator::Complement => (Unary::Complement, promoted(declared, declared)),
        };
        Ok(Typed { operand: self.body.produce(mark, span, |to| Instruction::Unary { to, operator, value }), declared })
    }

    pub(super) fn binary(&mut self, whole: &Expression, first: &Expression, rest: &[Operation]) -> Result<Typed> {
        let mark = self.body.top;
        if short_circuit(rest).is_some() {
            let is_false = self.branch(whole, false)?;
            let (yes, no) = (self.body.constant(true), self.body.constant(false));
            self.body.push(yes, mark);
            let end = self.body.jump();
            self.body.land(is_false);
            let operand = self.body.push(no, mark);
            self.body.land([end]);
            return Ok(Typed { operand, declared: BOOLEAN });
        }
        let (arithmetic, appended) = rest.split_at(concatenation_start(first, rest));
        let mut left = self.expression(first)?;
        for operation in arithmetic {
            left = self.operate(
                left,
                operation.operator,
                &operation.operand,
                mark,
                first.span.to(operation.operand.span),
            )?;
        }
        if appended.is_empty() { Ok(left) } else { self.concatenation(left, appended, mark, whole.span) }
    }

    /// `left operator right`. The registers from `mark` on are its own.
    pub(super) fn operate(
        &mut self,
        left: Typed,
        operator: BinaryOperator,
        right: &Expression,
        mark: Register,
        span: Span,
    ) -> Result<Typed> {
        let (left_type, left) = (left.declared, self.protect(left.operand, mark, right));
        let Typed { operand: right, declared: right_type } = self.expression(right)?;
        Ok(match meaning(operator) {
            Meaning::Comparison(comparison) => Typed {
                operand: self.body.produce(mark, span, |to| Instruction::Compare { to, comparison, left, right }),
                declared: BOOLEAN,
            },
            Meaning::Arithmetic(operator) => Typed {
                operand: self.body.produce(mark, span, |to| Instruction::Binary { to, operator, left, right }),
                declared: promoted(left_type, right_type),
            },
            // The parser gives these only in chains of their own, which are compiled as conditions.
            Meaning::ShortCircuit(_) => right.into(),
        })
    }

    fn concatenation(&mut self, first: Typed, rest: &[Operation], mark: Register, span: Span) -> Result<Typed> {
        let is_inert = |it: &Operation| matches!(it.operand.kind, ExpressionKind::Literal(_) | ExpressionKind::Name(_));
        let before_last_effect = rest.iter().rposition(|it| !is_inert(it)).map_or(0, |position| position + 1);
        for position in 0..=rest.len() {
            let at = mark + position as Register;
            let Typed { operand: mut value, declared } = match position.checked_sub(1) {
                Some(previous) => self.expression(&rest[previous].operand)?,
                None => first,
            };
            if position < before_last_effect
                && declared.primitive().is_none()
                && self.body.constant_value(value).is_none()
            {
                value = self.body.produce(at, span, |to| Instruction::Stringify { to, value });
            }
            self.body.push(value, at);
        }
        let parts = self.body.since(mark);
        Ok(self.body.produce(mark, span, |to| Instruction::Concatenate { to, parts }).into())
    }

    /// Copies a variable's value if evaluating `later` might assign the variable.
    pub(super) fn protect(&mut self, value: Operand, mark: Register, later: &Expression) -> Operand {
        let is_variable = value.as_register().is_some_and(|register| register < mark);
        if is_variable && super::assignment::may_assign(later) { self.body.push_copy(value) } else { value }
    }
}

/// How many operations come before the additions that are known to append to a string.
fn concatenation_start(first: &Expression, rest: &[Operation]) -> usize {
    let is_text = |it: &Expression| matches!(it.kind, ExpressionKind::Literal(Literal::String(_)));
    let additions = rest.iter().rposition(|it| it.operator != BinaryOperator::Add).map_or(0, |other| other + 1);
    if additions == 0 && is_text(first) {
        return 0;
    }
    (additions..rest.len()).find(|position| is_text(&rest[*position].operand)).unwrap_or(rest.len())
}

fn promoted(left: Declared, right: Declared) -> Declared {
    match left.primitive().zip(right.primitive()) {
        None | Some((Primitive::Boolean, _) | (_, Primitive::Boolean)) => Declared::Any,
        Some((Primitive::Double, _) | (_, Primitive::Double)) => Declared::Primitive(Primitive::Double),
        Some(_) => Declared::Primitive(Primitive::Long),
    }
}

fn short_circuit(operations: &[Operation]) -> Option<bool> {
    match meaning(operations.first()?.operator) {
        Meaning::ShortCircuit(decisive) => Some(decisive),
        _ => None,
    }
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
