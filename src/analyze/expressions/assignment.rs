//! Assignment, `++` and `--`.

use super::Subject;
use crate::analyze::tree::{ExpressionId, ExpressionKind, VariableId};
use crate::analyze::types::{Primitive, Type};
use crate::analyze::{Analyzer, Result, error};
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, Expression, Step};
use crate::value::arithmetic::Unary;
use crate::value::{Conversion, Effects};

impl Analyzer<'_> {
    pub(super) fn assign(
        &mut self,
        target: &Expression,
        operator: Option<BinaryOperator>,
        value: &Expression,
        span: Span,
    ) -> Result<ExpressionId> {
        let subject = self.subject(target, &Type::Void, false)?;
        let place = self.place(subject, operator.is_some(), target.span)?;
        let ty = self.ty(place);
        let Some(operator) = operator else {
            let value = self.expression(value, &ty);
            self.assign_plainly(place, value, span);
            return self.assignment(place, value, Conversion::Assign, false, span);
        };
        let (current, right) =
            (self.add(ExpressionKind::Current, ty.clone(), target.span), self.expression(value, &Type::Void));
        let value = self.operate(operator, current, right, span);
        let own = self.ty(value);
        if self.inferred_variable(place).is_some() {
            self.assign_inferred(place, value, Primitive::Char, span);
        } else if let Some(primitive) = ty.unboxed().filter(|_| !own.is("String")) {
            if self.is_java() && own.primitive() != Some(primitive) {
                self.convert(value, self.stored(primitive), Conversion::Cast, ty, span);
            } else if !self.is_java() && ty.primitive().is_some() && self.is_declared_variable(place) {
                self.convert(value, self.stored(primitive), Conversion::Compound, ty, span);
            }
        } else {
            self.check(value, &ty);
        }
        self.assignment(place, value, Conversion::Compound, false, span)
    }

    fn assign_plainly(&mut self, place: ExpressionId, value: ExpressionId, span: Span) {
        let ty = self.ty(place);
        if self.inferred_variable(place).is_some() {
            self.assign_inferred(place, value, Primitive::Double, span);
        } else if self.is_declared_variable(place) || ty.primitive().is_none() {
            self.store(value, &ty, span);
        } else {
            self.assign_to(value, &ty);
        }
    }

    /// In the leat dialect, a variable without a written type takes anything.
    fn inferred_variable(&self, place: ExpressionId) -> Option<VariableId> {
        match self.tree[place].kind {
            ExpressionKind::Variable(id) if !self.is_java() && !self.tree[id].is_typed => Some(id),
            _ => None,
        }
    }

    fn is_declared_variable(&self, place: ExpressionId) -> bool {
        matches!(self.tree[place].kind, ExpressionKind::Variable(_)) && self.inferred_variable(place).is_none()
    }

    /// One that began as a double converts the integers that `=` gives it, and one that began as a character those that
    /// `+=` does, as in Java. After a value of another type, nothing is known of it.
    fn assign_inferred(&mut self, place: ExpressionId, value: ExpressionId, converting: Primitive, span: Span) {
        let (Some(id), ty) = (self.inferred_variable(place), self.ty(place)) else { return };
        let is_number = self.unboxed(&self.tree[value].ty).is_some_and(|it| it != Primitive::Boolean);
        if ty.primitive().map(|it| self.stored(it)) == Some(self.stored(converting)) {
            let converted = if is_number { ty.clone() } else { self.ty(value) };
            self.convert(value, self.stored(converting), Conversion::Inferred, converted, span);
        }
        match self.fit_of(value, &ty) {
            Some(_) => self.settle(value, &ty),
            None => self.tree[id].ty = Type::Dynamic,
        }
    }

    pub(super) fn step(&mut self, target: Subject, step: Step, gives_old: bool, span: Span) -> Result<ExpressionId> {
        let place = self.place(target, true, span)?;
        let (operator, symbol) =
            if step == Step::Increment { (Unary::Increment, "++") } else { (Unary::Decrement, "--") };
        let (ty, number) = (self.ty(place), self.number(symbol, place, false));
        let current = self.add(ExpressionKind::Current, ty.clone(), span);
        let value = self.add(ExpressionKind::Unary(operator, current), ty.clone(), span);
        // A byte or a short wraps around.
        if let Some(small @ (Primitive::Byte | Primitive::Short)) = number.filter(|_| self.is_declared_variable(place))
        {
            self.convert(value, self.stored(small), Conversion::Assign, ty, span);
        }
        self.assignment(place, value, Conversion::Assign, gives_old, span)
    }

    /// With `is_read`, its old value is used too.
    fn place(&mut self, subject: Subject, is_read: bool, span: Span) -> Result<ExpressionId> {
        match subject {
            Subject::Variable(id, span) => {
                if is_read {
                    self.read_variable(id, span)?;
                }
                Ok(self.variable(id, span))
            }
            Subject::Value(id) if let ExpressionKind::Field(object, field) = &self.tree[id].kind => {
                self.check_field_assignment(*object, &field.name.clone(), span);
                Ok(id)
            }
            Subject::Value(id)
                if matches!(self.tree[id].kind, ExpressionKind::Index { .. } | ExpressionKind::Invalid) =>
            {
                Ok(id)
            }
            _ => Err(error("only a variable, a field or an element can be assigned", span, "cannot be assigned")),
        }
    }

    pub(in crate::analyze) fn assignment(
        &mut self,
        place: ExpressionId,
        value: ExpressionId,
        conversion: Conversion,
        gives_old: bool,
        span: Span,
    ) -> Result<ExpressionId> {
        match self.tree[place].kind {
            ExpressionKind::Variable(id) => {
                let is_step = matches!(
                    self.tree[self.tree.unconverted(value)].kind,
                    ExpressionKind::Unary(Unary::Increment | Unary::Decrement, _)
                );
                self.note_assignment(id, is_step || conversion == Conversion::Compound, self.tree[place].span)?;
            }
            _ => self.note_effects(Effects::Writes),
        }
        let ty = match self.inferred_variable(place) {
            Some(_) if !gives_old => self.ty(value),
            _ => self.ty(place),
        };
        Ok(self.add(ExpressionKind::Assign { place, value, conversion, gives_old }, ty, span))
    }
}
