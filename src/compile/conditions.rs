//! Conditions, as jumps.

use super::Compiler;
use super::expressions::Held;
use super::operators::Expected;
use crate::analyze::tree::{ExpressionId, ExpressionKind};
use crate::syntax::with_stack;
use crate::value::arithmetic::{Comparison, Unary};
use crate::value::{Primitive, Value};
use crate::vm::bytecode::{Address, Instruction, Test};

impl Compiler<'_> {
    /// Compiles a condition into jumps that are taken if it equals `when`.
    pub fn branch(&mut self, id: ExpressionId, when: bool) -> Vec<Address> {
        let (mark, span) = (self.body.top, self.tree[id].span);
        let jumps = with_stack(|| match self.tree[id].kind {
            ExpressionKind::Constant(Value::Bool(value)) => Vec::from_iter((value == when).then(|| self.body.jump())),
            ExpressionKind::Bind(variable, value) => {
                self.bind_pattern(variable, value);
                Vec::from_iter(when.then(|| self.body.jump()))
            }
            ExpressionKind::Unary(Unary::Not, operand) => self.branch(operand, !when),
            ExpressionKind::Logical { decisive, ref operands } if let Some((last, others)) = operands.split_last() => {
                let decided: Vec<_> = others.iter().flat_map(|operand| self.branch(*operand, decisive)).collect();
                let mut jumps = self.branch(*last, when);
                if decisive == when {
                    jumps.extend(decided)
                } else {
                    self.body.land(decided)
                }
                jumps
            }
            ExpressionKind::Compare(comparison, left, right) => {
                let branch = self.comparison(comparison, left, right, when);
                vec![self.body.emit(branch, span)]
            }
            _ => {
                let condition = self.expression(id).operand;
                vec![self.body.emit(Instruction::JumpIf { condition, when, target: 0 }, span)]
            }
        });
        self.body.top = mark;
        jumps
    }

    fn comparison(
        &mut self,
        comparison: Comparison,
        left: ExpressionId,
        right: ExpressionId,
        when: bool,
    ) -> Instruction {
        let are_whole = [left, right].iter().all(|it| matches!(self.expected(*it), Expected::Ints | Expected::Longs));
        let ((left, mut right), test, target) = (self.pair(left, right), Test::new(comparison, when), 0);
        if let (Some(Primitive::Double), Some(int)) = (left.primitive, self.int_constant(right.operand)) {
            right = self.body.constant(int as f64).into();
        }
        match (
            left.operand.as_register().filter(|_| are_whole),
            right.operand.as_register(),
            self.int_constant(right.operand),
        ) {
            (Some(left), Some(right), _) => Instruction::BranchInts { test, left, right, target },
            (Some(left), _, Some(right)) => Instruction::BranchConstant { test, left, right, target },
            _ => Instruction::Branch { test, left: left.operand, right: right.operand, target },
        }
    }

    /// A condition as a value.
    pub fn truth(&mut self, id: ExpressionId) -> Held {
        let (mark, is_false) = (self.body.top, self.branch(id, false));
        let (yes, no) = (self.body.constant(true), self.body.constant(false));
        self.body.push(yes, mark);
        let end = self.body.jump();
        self.body.land(is_false);
        let operand = self.body.push(no, mark);
        self.body.land([end]);
        Held { operand, primitive: Some(Primitive::Boolean) }
    }

    /// Whether it compares values that take few instructions, so that it may be compiled twice.
    pub fn is_small_comparison(&self, id: ExpressionId) -> bool {
        matches!(self.tree[id].kind, ExpressionKind::Compare(..)) && self.is_small(id, 4)
    }

    fn is_small(&self, id: ExpressionId, depth: usize) -> bool {
        use ExpressionKind::{Binary, Compare, Constant, Convert, Field, This, Variable};
        matches!(
            self.tree[id].kind,
            Binary(..) | Compare(..) | Constant(_) | Convert(..) | Field(..) | This(_) | Variable(_)
        ) && self.tree.operands(id).into_iter().all(|it| depth > 0 && self.is_small(it, depth - 1))
    }
}
