//! Expressions.

use super::Compiler;
use crate::analyze::ClassId;
use crate::analyze::tree::{Captured, ExpressionId, ExpressionKind};
use crate::source::Span;
use crate::syntax::with_stack;
use crate::value::{Conversion, Primitive, Value};
use crate::vm::FieldSite;
use crate::vm::bytecode::{Instruction, NewArray, NewRecord, Operand, Operands, Register};

/// Where an expression's value is.
#[derive(Clone, Copy)]
pub struct Held {
    pub operand: Operand,
    /// What the value has been converted to, so that it need not be again. Unlike a type, this is never a mere hint.
    pub primitive: Option<Primitive>,
}

impl From<Operand> for Held {
    fn from(operand: Operand) -> Held {
        Held { operand, primitive: None }
    }
}

impl Compiler<'_> {
    pub fn expression(&mut self, id: ExpressionId) -> Held {
        let mark = self.body.top;
        let mut value = with_stack(|| self.evaluate(id));
        self.body.holds_objects |= value.primitive.is_none();
        match value.operand.as_register() {
            Some(register) if register >= mark => value.operand = self.body.push(value.operand, mark),
            _ => self.body.top = mark,
        }
        value
    }

    /// Compiles an expression whose value is not used.
    pub fn effect(&mut self, id: ExpressionId) {
        let mark = self.body.top;
        match self.tree[id].kind {
            ExpressionKind::Assign { place, value, conversion, .. } => {
                _ = self.assign(place, value, conversion, None, self.tree[id].span)
            }
            ExpressionKind::Call(ref call) => {
                self.body.holds_objects |= with_stack(|| self.call(call, false)).primitive.is_none();
            }
            _ => _ = self.expression(id),
        }
        self.body.top = mark;
    }

    /// Compiles an expression into a new register.
    pub fn push_expression(&mut self, id: ExpressionId) -> Held {
        let mark = self.body.top;
        let value = self.expression(id);
        Held { operand: self.body.push(value.operand, mark), ..value }
    }

    /// Compiles expressions into neighbouring operands.
    pub fn operands(&mut self, ids: &[ExpressionId]) -> Operands {
        if let [only] = ids {
            return Operands::one(self.expression(*only).operand);
        }
        let mark = self.body.top;
        ids.iter().for_each(|id| _ = self.push_expression(*id));
        self.body.since(mark)
    }

    fn evaluate(&mut self, id: ExpressionId) -> Held {
        let (mark, span) = (self.body.top, self.tree[id].span);
        if let Some((_, operand)) = self.body.evaluated.iter().find(|(known, _)| *known == id) {
            return (*operand).into();
        }
        let operand = match self.tree[id].kind {
            ExpressionKind::Invalid => self.body.constant(Value::Null),
            ExpressionKind::Constant(ref value) => {
                return Held { operand: self.body.constant(value), primitive: Primitive::of(value) };
            }
            ExpressionKind::Variable(_) | ExpressionKind::Field(..) | ExpressionKind::Index { .. } => {
                let place = self.place(id, None);
                return self.read(&place, mark);
            }
            ExpressionKind::This(class) => self.holder(Captured::This(class), span),
            ExpressionKind::Assign { place, value, conversion, gives_old } => {
                return self.assign(place, value, conversion, Some(gives_old), span);
            }
            ExpressionKind::Current => {
                return self.body.current.last().copied().unwrap_or_else(|| Operand::register(mark).into());
            }
            ExpressionKind::Unary(operator, operand) => return self.unary(operator, operand, span),
            ExpressionKind::Binary(operator, left, right) => return self.binary(id, operator, left, right),
            ExpressionKind::Compare(comparison, left, right) => {
                let (left, right) = self.pair(left, right);
                let (left, right) = (left.operand, right.operand);
                let operand = self.body.produce(mark, span, |to| Instruction::Compare { to, comparison, left, right });
                return Held { operand, primitive: Some(Primitive::Boolean) };
            }
            ExpressionKind::Logical { .. } | ExpressionKind::Bind(..) => return self.truth(id),
            ExpressionKind::Concatenate(ref parts) => self.concatenation(parts, span),
            ExpressionKind::Conditional(ref arms, otherwise) => return self.conditional(arms, otherwise),
            ExpressionKind::Yielding(label, block) => {
                let to = self.body.allocate();
                self.labelled(label, block, to);
                Operand::register(to)
            }
            ExpressionKind::Convert(primitive, conversion, value) => {
                let value = self.expression(value);
                return self.convert(value, primitive, conversion, mark, span);
            }
            ExpressionKind::Adopt(interface, value) => {
                let value = self.expression(value).operand;
                self.body.produce(mark, span, |to| Instruction::Adopt { to, value, interface })
            }
            ExpressionKind::Cast(ref test, value) => {
                let value = self.expression(value).operand;
                test.clone().map(|test| self.body.emit(Instruction::CheckCast { value, test }, span));
                value
            }
            ExpressionKind::NotNull(value) => {
                let value = self.expression(value);
                if value.primitive.is_none() {
                    self.body.emit(Instruction::CheckNotNull { value: value.operand }, span);
                }
                return value;
            }
            ExpressionKind::InstanceOf(ref test, value) => {
                let (value, test) = (self.expression(value).operand, test.clone());
                let operand = self.body.produce(mark, span, |to| Instruction::InstanceOf { to, value, test });
                return Held { operand, primitive: Some(Primitive::Boolean) };
            }
            ExpressionKind::Call(ref call) => return self.call(call, true),
            ExpressionKind::Lambda(body) => self.lambda(id, body),
            ExpressionKind::Reference(ref reference) => self.reference(id, reference),
            ExpressionKind::Allocate { class, outer } => self.allocate(class, outer, span),
            ExpressionKind::Record(class, ref fields) => {
                let record = Box::new(NewRecord { class, fields: self.operands(fields) });
                self.body.produce(mark, span, |to| Instruction::NewRecord { to, record })
            }
            ExpressionKind::Array(ref element, ref items) => {
                let array = Box::new(NewArray::Of(element.clone(), self.operands(items)));
                self.body.produce(mark, span, |to| Instruction::NewArray { to, array })
            }
            ExpressionKind::SizedArray(ref dimensions) => {
                let (elements, lengths): (Vec<_>, Vec<_>) = dimensions.iter().cloned().unzip();
                let array = Box::new(NewArray::Sized(elements.into(), self.operands(&lengths)));
                self.body.produce(mark, span, |to| Instruction::NewArray { to, array })
            }
            ExpressionKind::ClassObject(class) => {
                self.body.produce(mark, span, |to| Instruction::ClassObject { to, class })
            }
        };
        operand.into()
    }

    /// The registers from `mark` on are its own.
    pub fn convert(&mut self, value: Held, to: Primitive, conversion: Conversion, mark: Register, span: Span) -> Held {
        let is_sure = !matches!(conversion, Conversion::Inferred | Conversion::Result);
        if value.primitive.is_some_and(|own| conversion.keeps(own, to)) {
            return value;
        }
        let (primitive, value) = (to, value.operand);
        let operand = self.body.produce(mark, span, |to| Instruction::Convert { to, conversion, primitive, value });
        Held { operand, primitive: is_sure.then_some(to) }
    }

    fn conditional(&mut self, arms: &[(ExpressionId, ExpressionId)], otherwise: ExpressionId) -> Held {
        let (mark, mut ends, mut primitives) = (self.body.top, Vec::new(), Vec::new());
        for (condition, value) in arms {
            let skips = self.branch(*condition, false);
            primitives.push(self.push_expression(*value).primitive);
            self.body.top = mark;
            ends.push(self.body.jump());
            self.body.land(skips);
        }
        let last = self.push_expression(otherwise);
        self.body.land(ends);
        Held { primitive: last.primitive.filter(|_| primitives.iter().all(|it| *it == last.primitive)), ..last }
    }

    /// A new object, which holds what its class captures. `outer` is what stands before `.new`.
    fn allocate(&mut self, class: ClassId, outer: Option<ExpressionId>, span: Span) -> Operand {
        let outer = outer.map(|outer| self.expression(outer).operand);
        let mark = self.body.top;
        let object = self.body.produce(mark, span, |to| Instruction::NewObject { to, class });
        for captured in self.kept_by(class) {
            let value = outer
                .filter(|_| matches!(captured, Captured::This(_)))
                .unwrap_or_else(|| self.provided(captured, span));
            self.set_field(object, FieldSite::captured(captured), value, Conversion::Assign, span);
            self.body.top = mark + 1;
        }
        object
    }
}
