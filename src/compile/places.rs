//! Reading and assigning variables, fields and elements.

use super::Compiler;
use super::expressions::Held;
use crate::analyze::tree::{ExpressionId, ExpressionKind, FieldName, VariableId};
use crate::source::Span;
use crate::value::arithmetic::Unary;
use crate::value::{Conversion, Primitive};
use crate::vm::FieldSite;
use crate::vm::bytecode::{Instruction, Operand, Register, SetField};

/// Something that can be read and assigned. What it is a part of has been evaluated.
pub struct Place<'a> {
    kind: PlaceKind<'a>,
    primitive: Option<Primitive>,
    span: Span,
}

enum PlaceKind<'a> {
    Variable(VariableId),
    Field(Operand, &'a FieldName),
    Index { target: Operand, key: Operand },
    Element { array: Register, index: Register, is_cut: bool },
    Invalid,
}

impl<'a> Compiler<'a> {
    /// `later` is evaluated before the place is assigned.
    pub fn place(&mut self, id: ExpressionId, later: Option<ExpressionId>) -> Place<'a> {
        let (tree, mark) = (self.tree, self.body.top);
        let keep = |compiler: &mut Self, value| later.map_or(value, |later| compiler.protect(value, mark, later));
        let (kind, primitive, span) = match tree[id].kind {
            ExpressionKind::Variable(variable) => {
                (PlaceKind::Variable(variable), tree[variable].primitive, tree[id].span)
            }
            ExpressionKind::Field(object, ref field) => {
                let object = self.expression(object).operand;
                let primitive = tree[id].ty.primitive().filter(|_| field.is_exact).map(|it| tree.stored(it));
                (PlaceKind::Field(keep(self, object), field), primitive, field.span)
            }
            ExpressionKind::Index { target, key } => {
                let uncut = self.long_index(key).filter(|_| self.is_in_register(target));
                let (target, key) = self.pair(target, uncut.unwrap_or(key));
                let (target, key) = (keep(self, target.operand), keep(self, key.operand));
                let kind = match target.as_register().zip(key.as_register()) {
                    Some((array, index)) => PlaceKind::Element { array, index, is_cut: uncut.is_some() },
                    None => PlaceKind::Index { target, key },
                };
                (kind, None, tree[id].span)
            }
            _ => (PlaceKind::Invalid, None, Span::NONE),
        };
        Place { kind, primitive, span }
    }

    /// The variable in `(int) variable`, if that is a long in a register. Within an array's bounds the cast does nothing.
    fn long_index(&self, key: ExpressionId) -> Option<ExpressionId> {
        let ExpressionKind::Convert(Primitive::Int, Conversion::Cast, inner) = self.tree[key].kind else { return None };
        let ExpressionKind::Variable(variable) = self.tree[inner].kind else { return None };
        let is_long = matches!(self.tree[variable].primitive, Some(Primitive::Long | Primitive::JavaLong));
        (is_long && self.is_in_register(inner)).then_some(inner)
    }

    fn is_in_register(&self, id: ExpressionId) -> bool {
        self.at_hand(id).is_some_and(|operand| operand.as_register().is_some())
    }

    /// Reads a place. If that takes a register, it is `to`.
    pub fn read(&mut self, place: &Place, to: Register) -> Held {
        let operand = match place.kind {
            PlaceKind::Variable(id) => {
                self.body.top = to;
                self.read_variable(id, place.span)
            }
            PlaceKind::Field(object, field) => {
                let field = Box::new(FieldSite::new(field));
                self.body.produce(to, place.span, |to| Instruction::GetField { to, object, field })
            }
            PlaceKind::Index { target, key } => {
                self.body.produce(to, place.span, |to| Instruction::GetIndex { to, target, key })
            }
            PlaceKind::Element { array, index, is_cut } => {
                self.body.produce(to, place.span, |to| Instruction::GetElement { to, array, index, is_cut })
            }
            PlaceKind::Invalid => self.body.constant(None::<bool>),
        };
        Held { operand, primitive: place.primitive }
    }

    /// `gives_old` is absent if the result is not used.
    pub fn assign(
        &mut self,
        place: ExpressionId,
        value: ExpressionId,
        conversion: Conversion,
        gives_old: Option<bool>,
        span: Span,
    ) -> Held {
        let place = self.place(place, Some(value));
        let (mark, mut old) = (self.body.top, None);
        let is_step = matches!(
            self.tree[self.tree.unconverted(value)].kind,
            ExpressionKind::Unary(Unary::Increment | Unary::Decrement, _)
        );
        if is_step || conversion == Conversion::Compound {
            let mut current = self.read(&place, mark);
            if gives_old == Some(true) {
                current.operand = self.body.push(current.operand, mark);
            }
            old = Some(current);
        }
        self.body.current.extend(old);
        let start = self.body.top;
        let mut value = self.expression(value);
        old.map(|_| self.body.current.pop());
        match place.kind {
            PlaceKind::Variable(id) => value.operand = self.write_variable(id, value.operand, start, span),
            PlaceKind::Field(object, field) => {
                self.set_field(object, FieldSite::new(field), value.operand, conversion, span)
            }
            PlaceKind::Index { target, key } => {
                _ = self.body.emit(Instruction::SetIndex { target, key, value: value.operand, conversion }, span)
            }
            PlaceKind::Element { array, index, is_cut } => {
                _ = self
                    .body
                    .emit(Instruction::SetElement { array, index, is_cut, value: value.operand, conversion }, span)
            }
            PlaceKind::Invalid => {}
        }
        match (gives_old, old) {
            (Some(true), Some(old)) => old,
            // A field or an element converts the value itself.
            (Some(false), _) if !matches!(place.kind, PlaceKind::Variable(_)) => self.read(&place, mark),
            _ => value,
        }
    }

    pub fn set_field(&mut self, object: Operand, field: FieldSite, value: Operand, conversion: Conversion, span: Span) {
        self.body.emit(Instruction::SetField(Box::new(SetField { object, field, value, conversion })), span);
    }

    /// Evaluates two operands in order.
    pub fn pair(&mut self, left: ExpressionId, right: ExpressionId) -> (Held, Held) {
        let mark = self.body.top;
        let mut first = self.expression(left);
        first.operand = self.protect(first.operand, mark, right);
        (first, self.expression(right))
    }

    /// Copies a variable's value if evaluating `later` might assign the variable.
    pub fn protect(&mut self, value: Operand, mark: Register, later: ExpressionId) -> Operand {
        let is_variable = value.as_register().is_some_and(|register| register < mark);
        if is_variable && self.may_assign(later, &mut 64) { self.body.push_copy(value) } else { value }
    }

    /// Whether evaluating this might assign a local variable. Past `room` nodes, it might.
    fn may_assign(&self, id: ExpressionId, room: &mut usize) -> bool {
        *room = room.saturating_sub(1);
        match self.tree[id].kind {
            ExpressionKind::Assign { .. } | ExpressionKind::Yielding(..) => true,
            _ => *room == 0 || self.tree.operands(id).into_iter().any(|it| self.may_assign(it, room)),
        }
    }
}
