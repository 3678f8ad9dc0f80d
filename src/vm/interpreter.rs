//! The loop that runs instructions.
//!
//! The loop itself does only what takes no call: jumps, and work on numbers in registers, fields and arrays whose tags are
//! as expected. That is an instruction's *short way*. All else is a call out of the loop. The loop never holds a whole
//! [`Value`] in a variable either, because rustc would then spill and reload its unused half on every instruction.

use super::arithmetic::{convert, count, doubles, int, ints, longs, remainder, set_word, whole};
use super::bytecode::{Arguments, Callee, Instruction};
use super::frame::Frame;
use crate::source::Dialect;
use crate::value::arithmetic::Operator::{Add, Multiply, Remainder, Subtract};
use crate::value::{Ctx, Result, Value, Word};

impl Frame<'_> {
    /// Runs from `start` until the routine returns or a block is left.
    #[inline(always)]
    pub fn execute(&self, cx: &mut Ctx, registers: &mut [Value], start: usize) -> Result<Value> {
        match cx.dialect {
            Dialect::Leat => self.interpret::<false>(cx, registers, start),
            Dialect::Java => self.interpret::<true>(cx, registers, start),
        }
    }

    #[inline(never)]
    pub fn interpret<const JAVA: bool>(&self, cx: &mut Ctx, registers: &mut [Value], start: usize) -> Result<Value> {
        // A pair of pointers leaves more of the processor's registers free than a slice and an index would.
        let from = |address: usize| self.routine.instructions[address..].iter();
        let mut rest = from(start);
        let address = |rest: &std::slice::Iter<Instruction>| self.routine.instructions.len() - rest.len();
        let error = 'run: loop {
            let Some(instruction) = rest.next() else { return Ok(Value::Null) };
            macro_rules! attempt {
                ($result:expr) => {
                    match $result {
                        Ok(value) => value,
                        Err(error) => break 'run error,
                    }
                };
            }
            macro_rules! go_if {
                ($test:expr, $target:expr) => {
                    if $test {
                        // The hint keeps this a branch, which the processor predicts.
                        std::hint::cold_path();
                        rest = from($target as usize);
                    }
                };
            }
            // `None` from a short way means that nothing has changed.
            macro_rules! shortly {
                ($short:expr) => {
                    shortly!($short, self.compute(cx, registers, instruction))
                };
                ($short:expr, $long:expr) => {
                    if $short.is_none() {
                        attempt!($long)
                    }
                };
            }
            match *instruction {
                Instruction::AddInts { to, left, right } => {
                    shortly!(ints::<JAVA>(registers, Add, to, left, int(registers, right)))
                }
                Instruction::SubtractInts { to, left, right } => {
                    shortly!(ints::<JAVA>(registers, Subtract, to, left, int(registers, right)))
                }
                Instruction::MultiplyInts { to, left, right } => {
                    shortly!(ints::<JAVA>(registers, Multiply, to, left, int(registers, right)))
                }
                Instruction::RemainderInts { to, left, right } => {
                    shortly!(ints::<JAVA>(registers, Remainder, to, left, int(registers, right)))
                }
                Instruction::OnInts { to, operator, left, right } => {
                    shortly!(ints::<JAVA>(registers, operator, to, left, int(registers, right)))
                }
                Instruction::AddConstant { to, left, right } => {
                    shortly!(ints::<JAVA>(registers, Add, to, left, Some(right)))
                }
                Instruction::SubtractConstant { to, left, right } => {
                    shortly!(ints::<JAVA>(registers, Subtract, to, left, Some(right)))
                }
                Instruction::RemainderConstant { to, left, right, reciprocal } => {
                    shortly!(remainder(registers, to, left, right, reciprocal))
                }
                Instruction::OnIntAndConstant { to, operator, left, right } => {
                    shortly!(ints::<JAVA>(registers, operator, to, left, Some(right)))
                }
                Instruction::AddLongs { to, left, right } => {
                    shortly!(longs(registers, Add, to, left, whole(registers, right)))
                }
                Instruction::OnLongs { to, operator, left, right } => {
                    shortly!(longs(registers, operator, to, left, whole(registers, right)))
                }
                Instruction::OnLongAndConstant { to, operator, left, right } => {
                    shortly!(longs(registers, operator, to, left, Some(right)))
                }
                Instruction::OnDoubles { to, operator, left, right } => {
                    shortly!(doubles(registers, operator, to, left, right))
                }
                Instruction::Step { to, value, by } => shortly!(ints::<JAVA>(registers, Add, to, value, Some(by))),
                Instruction::Convert { to, conversion, primitive, value } => {
                    shortly!(value.as_register().and_then(|value| convert(registers, to, value, primitive, conversion)))
                }
                Instruction::Move { to, value } => match Word::of(self.get(registers, value)) {
                    Some((Word::Int, int)) => set_word(registers, to, (Word::Int, int)),
                    _ => self.copy_to(registers, to, value),
                },

                Instruction::Jump { target } => rest = from(target as usize),
                Instruction::JumpIf { condition, when, target } => {
                    go_if!(attempt!(self.get(registers, condition).to_bool()) == when, target)
                }
                Instruction::JumpUnlessClass { object, class, target } => {
                    go_if!(self.get(registers, object).class().is_none_or(|own| own.id != class), target)
                }
                Instruction::Branch { ref test, left, right, target } => {
                    go_if!(attempt!(test.on(self.get(registers, left), self.get(registers, right))), target)
                }
                Instruction::BranchInts { ref test, left, right, target } => {
                    go_if!(
                        attempt!(test.on_wholes::<JAVA>(&registers[left as usize], &registers[right as usize])),
                        target
                    )
                }
                Instruction::BranchConstant { ref test, left, right, target } => {
                    go_if!(attempt!(test.on_constant(&registers[left as usize], right)), target)
                }
                Instruction::Loop { target } => {
                    attempt!(cx.tick());
                    rest = from(target as usize);
                }
                Instruction::LoopInts { ref test, left, right, target } => {
                    attempt!(cx.tick());
                    go_if!(
                        attempt!(test.on_wholes::<JAVA>(&registers[left as usize], &registers[right as usize])),
                        target
                    )
                }
                Instruction::LoopConstant { ref test, left, right, target } => {
                    attempt!(cx.tick());
                    go_if!(attempt!(test.on_constant(&registers[left as usize], right)), target)
                }
                Instruction::Count { ref test, counter, step, bound, target } => {
                    if cx.fuel > 0
                        && let Some((counter, bound)) = count::<JAVA>(registers, counter, step, bound)
                    {
                        cx.fuel -= 1;
                        rest.nth(1);
                        go_if!(test.on_ints(counter, bound), target);
                    }
                }
                Instruction::Next { to, target } => {
                    if cx.fuel <= 0 || self.elements.and_then(|elements| elements.next(registers, to)).is_none() {
                        return Ok(self.leave(0, 0));
                    }
                    (cx.fuel, rest) = (cx.fuel - 1, from(target as usize));
                }

                Instruction::GetField { to, object, ref field } => {
                    let word = field.known.word(cx, self.get(registers, object));
                    shortly!(
                        word.map(|word| set_word(registers, to, word)),
                        self.get_field(cx, registers, field, [to, object.0])
                    )
                }
                Instruction::CallGetter { to, ref call } => {
                    let word = match (&call.callee, call.arguments) {
                        (Callee::Method(method), Arguments::Adjacent(this)) => {
                            method.field.word(cx, self.get(registers, this.first))
                        }
                        _ => None,
                    };
                    shortly!(word.map(|word| set_word(registers, to, word)), self.call_getter(cx, registers, call, to))
                }
                Instruction::SetField(ref set) => {
                    let (object, value) = (self.get(registers, set.object), self.get(registers, set.value));
                    shortly!(set.field.known.write(object, value), self.set_field(cx, registers, set))
                }
                Instruction::GetElement { to, array, index, .. } => {
                    let word = match (registers.get(array as usize), whole(registers, index)) {
                        (Some(Value::Array(array)), Some(index)) => array.word_at(index),
                        _ => None,
                    };
                    shortly!(word.map(|word| set_word(registers, to, word)), self.get_index(cx, registers, instruction))
                }
                Instruction::SetElement { array, index, value, .. } => {
                    let stored = match (registers.get(array as usize), whole(registers, index)) {
                        (Some(Value::Array(array)), Some(index)) => array.set_plain(index, self.get(registers, value)),
                        _ => None,
                    };
                    shortly!(stored, self.set_index(cx, registers, instruction))
                }
                Instruction::Sum { value, ref stage } => attempt!(self.add_to_sum(cx, registers, value, stage)),

                Instruction::ReturnRegister { value, may_be_void } => {
                    cx.returned_void &= may_be_void;
                    return Ok(match &mut registers[value as usize] {
                        Value::Int(int) => Value::Int(*int),
                        Value::Long(long) if JAVA => Value::Long(*long),
                        other => std::mem::take(other).moved(),
                    });
                }
                Instruction::Return { value, may_be_void } => {
                    cx.returned_void &= may_be_void;
                    return Ok(self.copy(registers, value));
                }
                Instruction::ReturnVoid => {
                    cx.returned_void = true;
                    return Ok(Value::Null);
                }
                Instruction::ReturnCall { ref call } => return Ok(attempt!(self.call(cx, registers, call)).moved()),
                Instruction::Block { ref kind, end } => {
                    let mut returned = Value::Null;
                    match attempt!(self.enter_block(cx, registers, kind, [address(&rest), end as usize], &mut returned))
                    {
                        Some(target) => rest = from(target),
                        None => return Ok(returned),
                    }
                }
                Instruction::EndBlock => return Ok(self.leave(0, 0)),
                Instruction::Leave { blocks, target } => return Ok(self.leave(blocks, target)),

                Instruction::Adopt { to, value, .. }
                    if value.as_register() == Some(to) && !matches!(registers[to as usize], Value::Function(_)) => {}
                Instruction::Enter { .. } => attempt!(self.enter::<JAVA>(cx, registers, instruction)),
                Instruction::Call { to, ref call } => attempt!(self.call_to(cx, registers, call, to)),
                Instruction::Binary { .. } => attempt!(self.binary::<JAVA>(cx, registers, instruction)),
                Instruction::Compare { .. } => attempt!(self.compare(registers, instruction)),
                Instruction::GetIndex { .. } => attempt!(self.get_index(cx, registers, instruction)),
                Instruction::SetIndex { .. } => attempt!(self.set_index(cx, registers, instruction)),
                Instruction::NewRecord { to, ref record } => attempt!(self.new_record(registers, record, to)),
                Instruction::Element { to, value, ref stage } => {
                    attempt!(self.element(cx, registers, value, stage, to))
                }
                Instruction::Emit { element } => attempt!(self.emit(cx, &registers[element as usize])),
                Instruction::GetGlobal { .. }
                | Instruction::SetGlobal { .. }
                | Instruction::Initialize { .. }
                | Instruction::Unary { .. } => attempt!(self.execute_small(cx, registers, instruction)),
                Instruction::Append { .. }
                | Instruction::Concatenate { .. }
                | Instruction::Stringify { .. }
                | Instruction::Release { .. }
                | Instruction::Throw { .. }
                | Instruction::NewCell { .. }
                | Instruction::GetCell { .. }
                | Instruction::SetCell { .. }
                | Instruction::Closure { .. }
                | Instruction::OwnFunction { .. }
                | Instruction::NamedFunction { .. }
                | Instruction::NewObject { .. }
                | Instruction::NewArray { .. }
                | Instruction::ClassObject { .. }
                | Instruction::Adopt { .. }
                | Instruction::InstanceOf { .. }
                | Instruction::CheckCast { .. }
                | Instruction::CheckNotNull { .. } => attempt!(self.execute_rare(cx, registers, instruction)),
            }
        };
        Err(self.place(error, registers, start, address(&rest)))
    }
}
