//! Expressions, on terms.

use super::flow::{Exit, Slot};
use super::{Trace, call_method, call_overloads};
use crate::analyze::GroupId;
use crate::analyze::tree::{
    BodyKind, Call, Callee, Captured, ExpressionId, ExpressionKind, Origin, Reference, Statics, Storage, VariableId,
};
use crate::formula::{Term, Traced};
use crate::value::{Conversion, Primitive, Word};
use crate::vm::{FieldSite, MethodSite};

impl Trace<'_, '_> {
    pub(super) fn expression(&mut self, id: ExpressionId) -> Traced {
        self.tracer.tick()?;
        crate::syntax::with_stack(|| self.evaluate(id))
    }

    pub(super) fn all(&mut self, ids: &[ExpressionId]) -> Traced<Vec<Term>> {
        ids.iter().map(|id| self.expression(*id)).collect()
    }

    fn evaluate(&mut self, id: ExpressionId) -> Traced {
        let dialect = self.tree.dialect;
        match self.tree[id].kind {
            ExpressionKind::Constant(ref value) => self.tracer.literal(value),
            ExpressionKind::Variable(variable) => self.variable(variable),
            ExpressionKind::This(class) => self.holder(Captured::This(class)),
            ExpressionKind::Current => {
                self.current.last().cloned().ok_or_else(|| "has a variable of no fixed type".into())
            }
            ExpressionKind::Field(object, ref field) if let Some((_, object)) = self.unfinished(object) => {
                Ok(object.fields[super::constructors::position(&object, field)?].clone())
            }
            ExpressionKind::Field(object, ref field) => {
                self.expression(object).and_then(|it| self.field(&it, &FieldSite::new(field)))
            }
            ExpressionKind::Index { target, key } => {
                let (target, key) = (self.expression(target)?, self.expression(key)?);
                self.tracer.subscript(&target, &key)
            }
            ExpressionKind::Assign { place, value, conversion, gives_old } => {
                self.assign(place, value, conversion, gives_old)
            }
            ExpressionKind::Bind(variable, value) => {
                self.expression(value).and_then(|value| self.write(variable, value))?;
                self.tracer.literal(&true.into())
            }
            ExpressionKind::Unary(operator, value) => {
                self.expression(value).and_then(|it| self.tracer.unary(operator, &it))
            }
            ExpressionKind::Binary(operator, left, right) => {
                let (left, right) = (self.expression(left)?, self.expression(right)?);
                self.tracer.binary(operator, &left, &right)
            }
            ExpressionKind::Compare(comparison, left, right) => {
                let (left, right) = (self.expression(left)?, self.expression(right)?);
                Ok(Term::Word(Word::Bool, self.tracer.compare(comparison, &left, &right)?))
            }
            ExpressionKind::Logical { .. } => {
                self.either(&[(id, true)], Some(false), |trace, holds| {
                    trace.tracer.literal(&holds.into()).map(|it| trace.set(Slot::Chosen, it))
                });
                self.chosen()
            }
            ExpressionKind::Conditional(ref arms, otherwise) => {
                self.either(arms, Some(otherwise), |trace, arm| {
                    trace.expression(arm).map(|it| trace.set(Slot::Chosen, it))
                });
                self.chosen()
            }
            ExpressionKind::Yielding(label, block) => {
                self.block(block)?;
                self.land(Exit::Label(label));
                self.chosen()
            }
            ExpressionKind::Convert(primitive, conversion, value) => {
                self.expression(value).and_then(|it| self.convert(&it, primitive, conversion))
            }
            ExpressionKind::Cast(None, value) => self.expression(value),
            ExpressionKind::Cast(Some(ref test), value) => {
                let (value, test) = (self.expression(value)?, test.clone());
                let fails = self.tracer.test_class(&value, move |it| test.check_cast(dialect, it).is_err())?;
                self.tracer.fail_if(fails);
                Ok(value)
            }
            ExpressionKind::NotNull(value) => self.expression(value).inspect(|it| self.tracer.expect_present(it)),
            ExpressionKind::InstanceOf(ref test, value) => {
                let (value, test) = (self.expression(value)?, test.clone());
                Ok(Term::Word(Word::Bool, self.tracer.test_class(&value, move |it| test.matches(dialect, it))?))
            }
            ExpressionKind::Call(ref call) => self.call(call),
            ExpressionKind::Lambda(body) => self.holders(&self.tree[body].captures).and_then(|it| self.closure(id, it)),
            ExpressionKind::Reference(ref reference) => match **reference {
                Reference::Function(group) => self.function_value(group),
                Reference::Class { statics: Statics::Native(_), .. } => self.closure(id, Vec::new()),
                Reference::Class { statics: Statics::Script(group), .. } => {
                    self.function_value(group).and_then(|it| self.closure(id, vec![it]))
                }
                Reference::Bound(receiver, _) => self.expression(receiver).and_then(|it| self.closure(id, vec![it])),
                Reference::Constructor { .. } => Err("makes an object".into()),
            },
            ExpressionKind::Concatenate(ref parts) => self.all(parts).and_then(|parts| self.tracer.concatenate(&parts)),
            ExpressionKind::Record(class, ref fields) => {
                let (instance, fields) = (self.instance()?, self.all(fields)?);
                self.tracer.record(instance.class(class), &fields)
            }
            _ => Err("makes an object".into()),
        }
    }

    /// The value with which the lanes have left a conditional or a `switch`.
    fn chosen(&mut self) -> Traced {
        let value = self.flow.as_mut().and_then(|flow| flow.values.remove(&Slot::Chosen)?);
        value.ok_or_else(|| {
            self.refusal.clone().filter(|_| self.flow.is_none()).unwrap_or("has a variable of no fixed type".into())
        })
    }

    fn variable(&mut self, id: VariableId) -> Traced {
        if let Origin::Static(class) = self.tree[id].origin {
            self.require_initialized(class)?;
        }
        if let Some(global) = self.tree.global_for(id, self.routine.body) {
            return self.read(true, move |running| Some(running.global(global).get()));
        }
        let holder = self.holder(Captured::Variable(id))?;
        if self.tree[id].storage == Storage::Cell { self.tracer.field(&holder, 0) } else { Ok(holder) }
    }

    /// A variable or its cell, or an enclosing instance.
    fn holder(&mut self, wanted: Captured) -> Traced {
        let body = &self.tree[self.routine.body];
        let captured = body.captures.iter().position(|it| *it == wanted).and_then(|at| self.captures.get(at).cloned());
        match (captured.or_else(|| self.get(Slot::Held(wanted))), body.kind) {
            (Some(Term::Unfinished(_)), _) => Err("lets `this` out of a constructor".into()),
            (Some(held), _) => Ok(held),
            (None, BodyKind::Method(class)) if let Some(this) = self.get(Slot::Held(Captured::This(class))) => {
                self.field(&this, &FieldSite::captured(wanted)).map_err(|_| "has a variable of no fixed type".into())
            }
            _ if body.own_name.map(Captured::Variable) == Some(wanted) => Err("is recursive".into()),
            _ => Err("has a variable of no fixed type".into()),
        }
    }

    fn holders(&mut self, all: &[Captured]) -> Traced<Vec<Term>> {
        all.iter().map(|captured| self.holder(*captured)).collect()
    }

    fn assign(&mut self, place: ExpressionId, value: ExpressionId, conversion: Conversion, gives_old: bool) -> Traced {
        let variable = match self.tree[place].kind {
            ExpressionKind::Variable(variable) => variable,
            ExpressionKind::Field(object, ref field) => {
                let [old, new] = self.assign_field((object, field), value, conversion)?;
                return Ok(if gives_old { old } else { new });
            }
            _ => return Err("assigns an element".into()),
        };
        self.require_own(variable)?;
        let old = self.get(Slot::Held(Captured::Variable(variable)));
        let value = self.assigned_value(old.clone(), value)?;
        self.write(variable, value.clone())?;
        Ok(old.filter(|_| gives_old).unwrap_or(value))
    }

    /// The right side of an assignment to a place that holds `old`.
    pub(super) fn assigned_value(&mut self, old: Option<Term>, value: ExpressionId) -> Traced {
        let outer = std::mem::replace(&mut self.current, Vec::from_iter(old));
        let value = self.expression(value);
        self.current = outer;
        value
    }

    fn write(&mut self, variable: VariableId, value: Term) -> Traced<()> {
        self.require_own(variable).map(|()| self.set(Slot::Held(Captured::Variable(variable)), value))
    }

    fn require_own(&self, variable: VariableId) -> Traced<()> {
        let is_shared = matches!(self.tree[variable].storage, Storage::Cell | Storage::Global);
        if is_shared { Err("assigns a shared variable".into()) } else { Ok(()) }
    }

    pub(super) fn convert(&mut self, value: &Term, primitive: Primitive, conversion: Conversion) -> Traced {
        let value = &self.tracer.loaded(value);
        match (conversion, value.word()) {
            (Conversion::Cast, _)
            | (Conversion::Result, Some(Word::Int | Word::Double))
            | (Conversion::Compound, Some(Word::Double)) => self.tracer.cast(value, primitive),
            (Conversion::Inferred, Some(Word::Double | Word::Bool)) | (Conversion::Result, Some(_)) => {
                Ok(value.clone())
            }
            (Conversion::Inferred | Conversion::Result, None) => Err("has a variable of no fixed type".into()),
            _ => self.tracer.convert(value, primitive),
        }
    }

    fn field(&mut self, object: &Term, field: &FieldSite) -> Traced {
        self.tracer.field_named(object, &field.name, |class| field.position(class))
    }

    fn closure(&self, id: ExpressionId, captures: Vec<Term>) -> Traced {
        let (_, code) = self.routine.functions.iter().find(|(own, _)| *own == id).ok_or("makes an object")?;
        Ok(Term::Closure(code.clone(), captures.into()))
    }

    fn function_value(&mut self, group: GroupId) -> Traced {
        let code = self.instance()?.function(group).code();
        Ok(Term::Closure(code, self.holders(self.routine.origin.captures(group))?.into()))
    }

    fn call(&mut self, call: &Call) -> Traced {
        if let Callee::Value(callee) = call.callee {
            let (callee, args) = (self.expression(callee)?, self.all(&call.arguments)?);
            return self.tracer.call(&callee, &args);
        }
        if let (Callee::Function(..), [object, rest @ ..]) = (&call.callee, &call.arguments[..])
            && let ExpressionKind::Allocate { class, outer: None } = self.tree[*object].kind
        {
            let object = self.instance().and_then(|instance| self.tracer.allocate(instance.class(class)))?;
            let args = [vec![object], self.all(rest)?].concat();
            return self.call_with(call, &args).and_then(|object| self.tracer.finish(&object));
        }
        self.all(&call.arguments).and_then(|args| self.call_with(call, &args))
    }

    pub(super) fn call_with(&mut self, call: &Call, args: &[Term]) -> Traced {
        match call.callee {
            Callee::Function(group, chosen) => {
                let (instance, captures) = (self.instance()?, self.holders(self.routine.origin.captures(group))?);
                match instance.function(group).find(chosen) {
                    Some(routine) => routine.inline(self.tracer, &captures, args),
                    None => call_overloads(self.tracer, instance.function(group), &captures, args),
                }
            }
            Callee::Native(member) => self.tracer.call_member(member, args),
            Callee::Method(ref method) => call_method(self.tracer, &MethodSite::new(method), args),
            Callee::Value(_) => Err("calls a function".into()),
        }
    }
}
