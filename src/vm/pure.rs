//! Runs a function only as far as it has no effects, so that a sort may take its keys when and as often as it likes.
//!
//! Whatever is not known here to be harmless ends the call with `None`, and so does a failure.

use smallvec::{SmallVec, smallvec};

use super::bytecode::{Call, Callee, Instruction, Operand};
use super::cache::script_class;
use super::frame::{Frame, Surroundings};
use super::types::convert;
use super::{Instance, Method, MethodSite, Routine};
use crate::library::numbers::{BOOLEAN, DOUBLE, INTEGER, LONG, MATH};
use crate::library::text::{CHARACTER, STRING};
use crate::library::{collections, lang};
use crate::value::arithmetic::concatenate;
use crate::value::{Ctx, Member, Reads, Value};

/// Ends a call before an instruction, with an operand as its result.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub address: usize,
    pub operand: Operand,
}

impl Routine {
    pub(super) fn run_purely(
        &self,
        cx: &mut Ctx,
        captures: &[Value],
        args: &[Value],
        reads: Reads,
        stop: Option<Stop>,
    ) -> Option<Value> {
        let run = |cx: &mut Ctx, instance: Option<&Instance>| {
            let converted = if self.takes_as_they_are(args) { None } else { Some(self.convert_arguments(args)?) };
            let mut registers: SmallVec<[Value; 6]> = smallvec![Value::Null; self.registers];
            let around = Surroundings { instance, function: None, captures };
            let mut frame = Frame::new(cx, self, around, converted.as_deref().unwrap_or(args), &mut registers, &mut []);
            cx.nested(|cx| Ok(frame.execute_purely(cx, reads, stop)))
        };
        match &self.home {
            None => run(cx, None),
            Some(home) => home.visit(cx, |cx, instance| run(cx, Some(instance))),
        }
        .ok()?
    }

    /// Whether its own instructions show no effect.
    pub(super) fn shows_no_effect(&self) -> bool {
        self.instructions.iter().all(|instruction| match instruction {
            Instruction::Call { call, .. } if let Callee::Native(member) = call.callee => is_pure_static(member),
            Instruction::SetGlobal { .. } | Instruction::SetCell { .. } => false,
            Instruction::SetField(_) | Instruction::SetIndex { .. } | Instruction::Block { .. } => false,
            _ => true,
        })
    }
}

impl Frame<'_> {
    fn execute_purely(&mut self, cx: &mut Ctx, reads: Reads, stop: Option<Stop>) -> Option<Value> {
        let (mut next, reads_anything) = (0, reads == Reads::Anything);
        loop {
            let (instruction, values) = (self.routine.instructions.get(next)?, &self.values);
            if let Some(stop) = stop.filter(|stop| stop.address == next) {
                return Some(values.copy(stop.operand));
            }
            let plain = |operand| Some(values.get(operand)).filter(|value| is_plain_or_text(value));
            let mut jump = |holds: bool, target| next = if holds { target as usize } else { next + 1 };
            let (to, result) = match *instruction {
                Instruction::Move { to, value } => (to, values.copy(value)),
                Instruction::Unary { to, operator, value } => (to, operator.apply(values.get(value)).ok()?),
                Instruction::Binary { to, operator, left, right } => {
                    (to, operator.apply(cx, plain(left)?, plain(right)?).ok()?)
                }
                Instruction::Compare { to, comparison, left, right } => {
                    (to, comparison.apply(values.get(left), values.get(right)).ok()?.into())
                }
                Instruction::Convert { to, conversion, primitive, value } => {
                    (to, convert(values.get(value), primitive, conversion).ok()?)
                }
                Instruction::Stringify { to, value } => (to, plain(value)?.clone()),
                Instruction::Concatenate { to, parts } if values.slice(parts).iter().all(is_plain_or_text) => {
                    (to, concatenate(cx, values.slice(parts)).ok()?)
                }
                Instruction::GetGlobal { to, global } if reads_anything => {
                    (to, self.instance().ok()?.global(global).get())
                }
                Instruction::GetField { to, object, ref field } if may_read(values.get(object), reads) => {
                    (to, field.get(cx, values.get(object)).ok()?)
                }
                Instruction::GetIndex { to, target, key } if reads_anything => match values.get(target) {
                    Value::Array(array) => (to, array.get(values.get(key).to_int().ok()?).ok()?),
                    _ => return None,
                },
                Instruction::Call { to, ref call } => (to, self.call_purely(cx, call, reads)?),
                Instruction::Return { value, .. } => return Some(values.copy(value)),
                Instruction::Initialize { state, .. } => {
                    self.instance().ok()?.global(state).get().to_bool().ok().filter(|has_run| *has_run)?;
                    next += 1;
                    continue;
                }
                Instruction::Jump { target } | Instruction::Loop { target } => {
                    cx.tick().ok()?;
                    jump(true, target);
                    continue;
                }
                Instruction::JumpIf { condition, when, target } => {
                    jump(values.get(condition).to_bool().ok()? == when, target);
                    continue;
                }
                Instruction::Branch { comparison, left, right, when, target } => {
                    jump(comparison.apply(values.get(left), values.get(right)).ok()? == when, target);
                    continue;
                }
                _ => return None,
            };
            self.values.set(to, result);
            next += 1;
        }
    }

    fn call_purely(&self, cx: &mut Ctx, call: &Call, reads: Reads) -> Option<Value> {
        let args = self.values.slice(call.arguments);
        match &call.callee {
            Callee::Function(named) => {
                let routine = self.instance().ok()?.function(named.function).choose(args).ok()?;
                routine.run_purely(cx, self.values.slice(named.captures), args, reads, None)
            }
            Callee::Native(member) => call_static(cx, member, args),
            Callee::Method(site) => call_method(cx, site, args, reads),
            Callee::Value(_) => None,
        }
    }
}

pub(super) fn call_static(cx: &mut Ctx, member: &Member, args: &[Value]) -> Option<Value> {
    (is_pure_static(member) && args.iter().all(is_plain_or_text)).then(|| (member.run)(cx, args).ok())?
}

/// Calls a method of `args[0]`.
pub(super) fn call_method(cx: &mut Ctx, site: &MethodSite, args: &[Value], reads: Reads) -> Option<Value> {
    let (receiver, rest) = args.split_first()?;
    match site.find(cx, receiver, rest.len()).ok()? {
        Method::Field(index) if may_read(receiver, reads) => Some(super::fields::read_field(receiver, index)),
        Method::Script(index) => script_class(receiver)?.methods.at(index)?.call_purely(cx, args, reads),
        Method::Native(member) if rest.iter().all(is_plain_or_text) => {
            let is_pure = match receiver {
                Value::Native(_) => reads == Reads::Anything && collections::only_reads(receiver, member.name),
                Value::Object(_) => matches!(member.name, "name" | "ordinal") && lang::ENUM.declares(member),
                _ => is_plain_or_text(receiver),
            };
            is_pure.then(|| (member.run)(cx, args).ok())?
        }
        _ => None,
    }
}

pub(super) fn is_pure_static(member: &Member) -> bool {
    let classes = [&MATH, &INTEGER, &LONG, &DOUBLE, &BOOLEAN, &CHARACTER, &STRING];
    member.name != "random" && classes.iter().any(|class| class.declares(member))
}

/// Such a value never changes, and nothing done with it runs script code.
fn is_plain_or_text(value: &Value) -> bool {
    value.is_plain() || matches!(value, Value::Str(_))
}

/// A host's object runs code to show a field.
fn may_read(object: &Value, reads: Reads) -> bool {
    match object {
        Value::Record(_) | Value::Array(_) => true,
        Value::Object(_) => reads == Reads::Anything,
        _ => false,
    }
}
