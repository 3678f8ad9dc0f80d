//! The loop that runs instructions. The common ones are handled in it; the rest are kept out, so that it stays small.

use super::arithmetic::{self, doubles, int_and_constant, ints, long_and_constant, longs, on_ints, set_number};
use super::blocks::Flow;
use super::bytecode::{Address, Instruction, Test};
use super::frame::Frame;
use crate::library::collections;
use crate::source::Dialect;
use crate::value::arithmetic::{Operator, Unary};
use crate::value::{Conversion, Ctx, ElementType, Result, Value};

impl Frame<'_> {
    /// Runs from `start` until the routine returns or a block is left.
    #[inline(always)]
    pub fn execute(&self, cx: &mut Ctx, registers: &mut [Value], start: usize) -> Result<Value> {
        match cx.dialect {
            Dialect::Leat => self.execute_in::<false>(cx, registers, start),
            Dialect::Java => self.execute_in::<true>(cx, registers, start),
        }
    }

    #[inline(never)]
    pub fn execute_in<const JAVA: bool>(&self, cx: &mut Ctx, registers: &mut [Value], start: usize) -> Result<Value> {
        let mut next = start;
        Ok(self.interpret::<JAVA>(cx, registers, &mut next).map_err(|error| error.at(self.span_before(next)))?.moved())
    }

    #[inline(always)]
    fn interpret<const JAVA: bool>(&self, cx: &mut Ctx, registers: &mut [Value], next: &mut usize) -> Result<Value> {
        use Operator::{Add, Multiply, Remainder, Subtract};
        let instructions = &*self.routine.instructions;
        macro_rules! set {
            ($to:expr, $value:expr) => {{
                let value = $value;
                registers[$to as usize].assign(value)
            }};
        }
        loop {
            let instruction = &instructions[*next];
            *next += 1;
            match *instruction {
                Instruction::Move { to, value } => match self.get(registers, value) {
                    &Value::Int(int) => set_number!(registers[to] = Int(int)),
                    other => set!(to, other.clone()),
                },
                Instruction::AddInts { to, left, right } => ints::<JAVA>(cx, registers, Add, [to, left, right])?,
                Instruction::SubtractInts { to, left, right } => {
                    ints::<JAVA>(cx, registers, Subtract, [to, left, right])?
                }
                Instruction::MultiplyInts { to, left, right } => {
                    ints::<JAVA>(cx, registers, Multiply, [to, left, right])?
                }
                Instruction::RemainderInts { to, left, right } => {
                    ints::<JAVA>(cx, registers, Remainder, [to, left, right])?
                }
                Instruction::OnInts { to, operator, left, right } => {
                    ints::<JAVA>(cx, registers, operator, [to, left, right])?
                }
                Instruction::AddConstant { to, left, right } => {
                    int_and_constant::<JAVA>(cx, registers, Add, [to, left], right)?
                }
                Instruction::SubtractConstant { to, left, right } => {
                    int_and_constant::<JAVA>(cx, registers, Subtract, [to, left], right)?
                }
                Instruction::OnIntAndConstant { to, operator, left, right } => {
                    int_and_constant::<JAVA>(cx, registers, operator, [to, left], right)?
                }
                Instruction::OnLongs { to, operator, left, right } if JAVA => {
                    longs(cx, registers, operator, [to, left, right])?
                }
                Instruction::OnLongAndConstant { to, operator, left, right } if JAVA => {
                    long_and_constant(cx, registers, operator, [to, left], right)?
                }
                Instruction::OnDoubles { to, operator, left, right } => {
                    doubles(cx, registers, operator, [to, left, right])?
                }
                Instruction::Step { to, value, by } => match registers[value as usize] {
                    Value::Int(int) if let Some(int) = on_ints::<JAVA>(Add, int, by) => {
                        set_number!(registers[to] = Int(int))
                    }
                    Value::Long(long) if JAVA => set_number!(registers[to] = Long(long.wrapping_add(by))),
                    ref other => {
                        set!(to, if by > 0 { Unary::Increment } else { Unary::Decrement }.apply_in(cx.dialect, other)?)
                    }
                },
                Instruction::Binary { to, operator, left, right } => {
                    match (self.get(registers, left), self.get(registers, right)) {
                        (&Value::Int(a), &Value::Int(b)) if let Some(int) = on_ints::<JAVA>(operator, a, b) => {
                            set_number!(registers[to] = Int(int))
                        }
                        (left, right) => set!(to, arithmetic::apply(cx, operator, left, right)?),
                    }
                }
                Instruction::Unary { to, operator, value } => match (operator, self.get(registers, value)) {
                    (Unary::Not, &Value::Bool(holds)) => set!(to, Value::Bool(!holds)),
                    (_, value) => set!(to, operator.apply_in(cx.dialect, value)?),
                },
                Instruction::Compare { to, comparison, left, right } => {
                    set!(
                        to,
                        Value::Bool(
                            Test::new(comparison, true).on(self.get(registers, left), self.get(registers, right))?
                        )
                    );
                }
                Instruction::Convert { to, conversion, primitive, value } => match self.get(registers, value) {
                    same if conversion != Conversion::Cast && primitive.holds(same) => {
                        set!(to, self.copy(registers, value))
                    }
                    other => set!(to, conversion.apply(other, primitive)?),
                },
                Instruction::Jump { target } => *next = target as usize,
                Instruction::Loop { target } => {
                    cx.tick()?;
                    *next = target as usize;
                }
                Instruction::JumpIf { condition, when, target } => {
                    jump(self.get(registers, condition).to_bool()? == when, next, target)
                }
                Instruction::Branch { test, left, right, target } => {
                    jump(test.on(self.get(registers, left), self.get(registers, right))?, next, target)
                }
                Instruction::BranchInts { test, left, right, target } => {
                    jump(test.on(&registers[left as usize], &registers[right as usize])?, next, target)
                }
                Instruction::BranchConstant { test, left, right, target } => {
                    jump(test.on_constant(&registers[left as usize], right)?, next, target)
                }
                Instruction::LoopInts { test, left, right, target } => {
                    cx.tick()?;
                    jump(test.on(&registers[left as usize], &registers[right as usize])?, next, target);
                }
                Instruction::LoopConstant { test, left, right, target } => {
                    cx.tick()?;
                    jump(test.on_constant(&registers[left as usize], right)?, next, target);
                }
                Instruction::Enter { to, first, count, group, chosen, is_converted } => {
                    match self.enter::<JAVA>(
                        cx,
                        &mut registers[first as usize..],
                        (group, chosen),
                        count.into(),
                        is_converted,
                    ) {
                        Ok(Value::Int(int)) => set_number!(registers[to] = Int(int)),
                        Ok(result) => set!(to, result),
                        Err(error) => return Err(super::calls::called_from(error, self.span_before(*next))),
                    }
                }
                Instruction::Call { to, ref call } => set!(to, self.call(cx, registers, call, *next)?),
                Instruction::ReturnCall { ref call } => return self.call(cx, registers, call, *next),
                Instruction::ReturnRegister { value, may_be_void } => {
                    cx.returned_void &= may_be_void;
                    return Ok(match &mut registers[value as usize] {
                        Value::Int(int) => Value::Int(*int),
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
                Instruction::GetGlobal { to, global } => set!(to, self.instance()?.global(global).get()),
                Instruction::SetGlobal { global, value } => {
                    self.instance()?.global(global).set(self.copy(registers, value))
                }
                Instruction::Initialize { state, group } => {
                    if !matches!(self.instance()?.global(state).get(), Value::Bool(true)) {
                        self.instance()?.initialize(cx, state, group)?;
                    }
                }
                Instruction::GetField { to, object, ref field } => {
                    set!(to, field.get(cx, self.get(registers, object))?)
                }
                Instruction::GetIndex { to, target, key } => set!(
                    to,
                    match (self.get(registers, target), self.get(registers, key)) {
                        (Value::Array(array), key) => array.get(key.to_int()?)?,
                        (target, key) => collections::index_get(cx, target, key)?,
                    }
                ),
                Instruction::SetIndex { target, key, value, conversion } => {
                    set_index(
                        cx,
                        self.get(registers, target),
                        self.get(registers, key),
                        self.get(registers, value),
                        conversion,
                    )?;
                }
                Instruction::Block { ref kind, end } => match self.run_block(cx, registers, kind, *next)? {
                    Flow::End => *next = end as usize,
                    Flow::Leave { blocks: 1, target } => *next = target as usize,
                    Flow::Leave { blocks, target } => return Ok(self.leave(blocks - 1, target)),
                    Flow::Return(value) => return Ok(value),
                },
                Instruction::EndBlock => return Ok(self.leave(0, 0)),
                Instruction::Leave { blocks, target } => return Ok(self.leave(blocks, target)),
                _ => self.execute_rare(cx, registers, instruction)?,
            }
        }
    }
}

/// The hint keeps this a branch, which the processor predicts. It would have to wait for a conditional move.
#[inline(always)]
fn jump(is_taken: bool, next: &mut usize, target: Address) {
    if is_taken {
        std::hint::cold_path();
        *next = target as usize;
    }
}

#[inline]
fn set_index(cx: &mut Ctx, target: &Value, key: &Value, value: &Value, conversion: Conversion) -> Result<()> {
    match (target, value) {
        (Value::Array(array), Value::Double(_)) if let ElementType::Primitive(primitive) = array.element => {
            array.set(key.to_int()?, &conversion.apply(value, primitive)?)
        }
        (Value::Array(array), _) => array.set(key.to_int()?, value),
        _ => collections::index_set(cx, target, key, value.clone()).map(drop),
    }
}
