//! The instructions that do not jump, on terms.

use super::flow::Flow;
use super::{Trace, call_method, call_overloads, call_static};
use crate::formula::{Term, Traced};
use crate::value::Word;
use crate::value::{Primitive, Value};
use crate::vm::bytecode::{Bank, Call, Callee, Conversion, Instruction, Operand, Operands, Register};

impl Trace<'_, '_> {
    /// Gives the register that the instruction writes, if any, with its new value.
    pub(super) fn execute(&mut self, instruction: &Instruction, flow: &Flow) -> Traced<Option<(Register, Term)>> {
        let mut get = |operand| self.operand(flow, operand);
        Ok(Some(match *instruction {
            Instruction::Move { to, value } => (to, get(value)?),
            Instruction::Unary { to, operator, value } => {
                let value = get(value)?;
                (to, self.tracer.unary(operator, &value)?)
            }
            Instruction::Binary { to, operator, left, right } => {
                let (left, right) = (get(left)?, get(right)?);
                (to, self.tracer.binary(operator, &left, &right)?)
            }
            Instruction::Compare { to, comparison, left, right } => {
                let (left, right) = (get(left)?, get(right)?);
                (to, Term::Word(Word::Bool, self.tracer.compare(comparison, &left, &right)?))
            }
            Instruction::Convert { to, conversion, primitive, value } => {
                let value = get(value)?;
                (to, self.convert(&value, primitive, conversion)?)
            }
            Instruction::GetField { to, object, ref field } => {
                let object = get(object)?;
                (to, self.field(&object, &field.name)?)
            }
            Instruction::GetIndex { to, target, key } => {
                let (target, key) = (get(target)?, get(key)?);
                if target.sample().is_some_and(|sample| sample.fields().is_some()) {
                    return Ok(Some((to, self.tracer.named_by(&target, &key)?)));
                }
                let index = self.tracer.int(&key)?;
                (to, self.tracer.index(&target, index)?)
            }
            Instruction::Closure { to, ref closure } => {
                let captures = closure.captures.iter().copied().map(get).collect::<Traced<_>>()?;
                (to, Term::Closure(closure.code.clone(), captures))
            }
            Instruction::InstanceOf { to, value, ref test } => {
                let value = get(value)?;
                let holds = test.matches(&self.typical(&value)?);
                (to, self.tracer.literal(&holds.into())?)
            }
            Instruction::CheckCast { value, ref test } => {
                let value = get(value)?;
                return test.check_cast(&self.typical(&value)?).map(|()| None).map_err(|_| "throws".into());
            }
            Instruction::CheckNotNull { value } => {
                let value = get(value)?;
                return if self.typical(&value)?.is_null() { Err("throws".into()) } else { Ok(None) };
            }
            Instruction::GetCell { to, cell } => {
                let cell = get(cell)?;
                (to, self.field(&cell, "$value")?)
            }
            Instruction::GetGlobal { to, global } => {
                (to, self.read(true, move |running| Some(running.global(global).get()))?)
            }
            Instruction::Initialize { state, .. } => {
                let state = self.read(false, move |running| Some(running.global(state).get()))?;
                let is_done = self.tracer.boolean(&state).map_err(|_| "uses a class that is not initialized yet")?;
                let is_under_way = self.tracer.not(is_done);
                self.tracer.fail_if(is_under_way);
                return Ok(None);
            }
            Instruction::NamedFunction { to, ref function } => {
                let code = self.instance()?.function(function.function).code();
                (to, Term::Closure(code, self.operands(flow, function.captures)?.into()))
            }
            Instruction::Call { to, ref call } => (to, self.call(call, flow)?),
            _ => return Err(obstacle(instruction).into()),
        }))
    }

    pub(super) fn operand(&mut self, flow: &Flow, operand: Operand) -> Traced {
        let term = match operand.bank() {
            Bank::Register => flow.registers[operand.index()].as_ref(),
            Bank::Argument => flow.registers[self.routine.registers + operand.index()].as_ref(),
            Bank::Capture => self.captures.get(operand.index()),
            Bank::Constant => return self.tracer.literal(&self.routine.constants[operand.index()]),
        };
        term.cloned().ok_or_else(|| "has a variable of no fixed type".into())
    }

    pub(super) fn operands(&mut self, flow: &Flow, Operands { first, count }: Operands) -> Traced<Vec<Term>> {
        (0..count).map(|offset| self.operand(flow, Operand::new(first.bank(), first.index() as u32 + offset))).collect()
    }

    /// A value whose class the term has in every lane.
    fn typical(&mut self, term: &Term) -> Traced<Value> {
        self.tracer.expect_like_sample(term);
        // The shape of an object array leaves out the name of its elements.
        let is_plain = |sample: &Value| !matches!(sample, Value::Array(array) if array.word().is_none());
        term.sample().filter(is_plain).ok_or_else(|| "tests a value of no fixed type".into())
    }

    fn convert(&mut self, value: &Term, primitive: Primitive, conversion: Conversion) -> Traced {
        match (conversion, value.word()) {
            (Conversion::Cast, _) | (Conversion::Compound, Some(Word::Double)) => self.tracer.cast(value, primitive),
            _ => self.tracer.convert(value, primitive),
        }
    }

    fn field(&mut self, object: &Term, name: &str) -> Traced {
        match object.sample().unwrap_or_default() {
            Value::Array(_) if name == "length" => self.tracer.length(object),
            sample if sample.fields().is_some() => self.tracer.named(object, &name.into()),
            sample => {
                let index = sample.class().and_then(|class| class.field_index(name));
                self.tracer.field(object, index.ok_or_else(|| format!("reads `{name}` of {}", sample.type_name()))?)
            }
        }
    }

    fn call(&mut self, call: &Call, flow: &Flow) -> Traced {
        let args = self.operands(flow, call.arguments)?;
        match &call.callee {
            Callee::Function(named) => {
                let (instance, captures) = (self.instance()?, self.operands(flow, named.captures)?);
                call_overloads(self.tracer, instance.function(named.function), &captures, &args)
            }
            Callee::Native(member) => call_static(self.tracer, member, &args),
            Callee::Method(site) => call_method(self.tracer, site, &args),
            Callee::Value(callee) => self.operand(flow, *callee).and_then(|callee| self.tracer.call(&callee, &args)),
        }
    }
}

fn obstacle(instruction: &Instruction) -> &'static str {
    match instruction {
        Instruction::SetGlobal { .. } | Instruction::SetCell { .. } | Instruction::NewCell { .. } => {
            "assigns a shared variable"
        }
        Instruction::SetField(_) => "assigns a field",
        Instruction::SetIndex { .. } => "assigns an element",
        Instruction::Concatenate { .. } | Instruction::Stringify { .. } => "makes a string",
        Instruction::Throw { .. } => "throws",
        Instruction::ReturnVoid => "gives no value",
        Instruction::Block { .. } => "has a for-each, try or synchronized block",
        _ => "makes an object",
    }
}
