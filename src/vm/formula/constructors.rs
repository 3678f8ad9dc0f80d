//! Constructors, on terms. While one runs, `this` may only have its fields read and assigned, be returned, or be handed
//! to a routine that a statement calls, which gives it back. So no other term can go stale when a field changes.

use std::rc::Rc;

use super::Trace;
use super::flow::{Exit, Slot};
use crate::analyze::tree::{BodyKind, Call, Callee, Captured, ExpressionId, ExpressionKind, FieldName};
use crate::formula::{Term, Traced, Unfinished};
use crate::value::Conversion;
use crate::vm::FieldSite;

impl Trace<'_, '_> {
    /// The routine's own `this` and its slot, if that is under construction.
    fn own_unfinished(&self) -> Option<(Slot, Rc<Unfinished>)> {
        let BodyKind::Method(class) = self.tree[self.routine.body].kind else { return None };
        let slot = Slot::Held(Captured::This(class));
        if let Term::Unfinished(object) = self.get(slot)? { Some((slot, object)) } else { None }
    }

    /// The same, if an expression is that `this`.
    pub(super) fn unfinished(&self, id: ExpressionId) -> Option<(Slot, Rc<Unfinished>)> {
        let ExpressionKind::This(class) = self.tree[id].kind else { return None };
        self.own_unfinished().filter(|(slot, _)| *slot == Slot::Held(Captured::This(class)))
    }

    /// `field = value` on the object under construction.
    pub(super) fn assign_field(
        &mut self,
        (object, field): (ExpressionId, &FieldName),
        value: ExpressionId,
        conversion: Conversion,
    ) -> Traced<[Term; 2]> {
        let (_, before) = self.unfinished(object).ok_or("assigns a field")?;
        let index = position(&before, field)?;
        let value = self.assigned_value(Some(before.fields[index].clone()), value)?;
        let value = match before.class.fields[index].1 {
            Some(primitive) => self.convert(&value, primitive, conversion)?,
            None => value,
        };
        // The value may have assigned other fields.
        let (slot, object) = self.unfinished(object).ok_or("assigns a field")?;
        self.set(slot, object.with_field(index, value.clone()));
        Ok([before.fields[index].clone(), value])
    }

    /// A statement that calls a constructor, an initializer or a setter on the object under construction, if it is one.
    pub(super) fn continue_construction(&mut self, call: &Call) -> Option<Traced<()>> {
        let (&this, rest) = call.arguments.split_first()?;
        self.unfinished(this).filter(|_| matches!(call.callee, Callee::Function(..) | Callee::Method(_)))?;
        Some(self.all(rest).and_then(|rest| {
            let (slot, object) = self.unfinished(this).ok_or("makes an object")?;
            let changed = self.call_with(call, &[vec![Term::Unfinished(object)], rest].concat())?;
            let is_object = matches!(changed, Term::Unfinished(_));
            is_object.then(|| self.set(slot, changed)).ok_or_else(|| "lets `this` out of a constructor".into())
        }))
    }

    /// Ends a routine that gives no value. Only one that works on an object under construction can be traced.
    pub(super) fn give_nothing(&mut self) -> Traced<()> {
        let (_, object) = self.own_unfinished().ok_or("gives no value")?;
        self.give_term(Term::Unfinished(object));
        Ok(())
    }

    pub(super) fn give_term(&mut self, value: Term) {
        self.flow.iter_mut().for_each(|flow| flow.values = [(Slot::Returned, Some(value.clone()))].into());
        self.jump(Exit::Return);
    }
}

pub(super) fn position(object: &Unfinished, field: &FieldName) -> Traced<usize> {
    FieldSite::new(field).position(&object.class).ok_or_else(|| "reads a field that is not there".into())
}
