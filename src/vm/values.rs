//! The common instructions on operands of any kind. Each is a function of its own, which saves few registers.

use std::borrow::Cow;

use super::FieldSite;
use super::arithmetic::{self, on_ints, set_number};
use super::bytecode::{Instruction, Operand, Register, SetField, Test};
use super::frame::Frame;
use crate::library::collections;
use crate::value::arithmetic::Operator::{Add, Multiply, Remainder, Subtract};
use crate::value::arithmetic::Unary;
use crate::value::{Ctx, ElementType, Primitive, Result, Value};

impl Frame<'_> {
    #[inline(never)]
    pub fn copy_to(&self, registers: &mut [Value], to: Register, value: Operand) {
        let value = self.get(registers, value).clone();
        registers[to as usize].assign(value);
    }

    /// An instruction on numbers whose operands are not what its short way takes, or whose result does not fit.
    #[inline(never)]
    pub fn compute(&self, cx: &mut Ctx, registers: &mut [Value], instruction: &Instruction) -> Result<()> {
        let at = |register: Register| &registers[register as usize];
        let mut apply = |operator, left, right: &Value| arithmetic::apply(cx, operator, at(left), right);
        let (to, result) = match *instruction {
            Instruction::AddInts { to, left, right } | Instruction::AddLongs { to, left, right } => {
                (to, apply(Add, left, at(right)))
            }
            Instruction::SubtractInts { to, left, right } => (to, apply(Subtract, left, at(right))),
            Instruction::MultiplyInts { to, left, right } => (to, apply(Multiply, left, at(right))),
            Instruction::RemainderInts { to, left, right } => (to, apply(Remainder, left, at(right))),
            Instruction::OnInts { to, operator, left, right }
            | Instruction::OnLongs { to, operator, left, right }
            | Instruction::OnDoubles { to, operator, left, right } => (to, apply(operator, left, at(right))),
            Instruction::AddConstant { to, left, right } => (to, apply(Add, left, &Value::Int(right))),
            Instruction::SubtractConstant { to, left, right } => (to, apply(Subtract, left, &Value::Int(right))),
            Instruction::RemainderConstant { to, left, right, .. } => {
                (to, apply(Remainder, left, &Value::Int(right.into())))
            }
            Instruction::OnIntAndConstant { to, operator, left, right } => {
                (to, apply(operator, left, &Value::Int(right)))
            }
            Instruction::OnLongAndConstant { to, operator, left, right } => {
                (to, apply(operator, left, &Value::Long(right)))
            }
            Instruction::Step { to, value, by } => match at(value) {
                Value::Long(long) => (to, Ok(Value::Long(long.wrapping_add(by)))),
                other => (to, if by > 0 { Unary::Increment } else { Unary::Decrement }.apply_in(cx.dialect, other)),
            },
            Instruction::Convert { to, conversion, primitive, value } => {
                (to, conversion.apply(self.get(registers, value), primitive))
            }
            _ => return Ok(()),
        };
        registers[to as usize].assign(result?);
        Ok(())
    }

    #[inline(never)]
    pub fn binary<const JAVA: bool>(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        instruction: &Instruction,
    ) -> Result<()> {
        let Instruction::Binary { to, operator, left, right } = *instruction else { return Ok(()) };
        match (self.get(registers, left), self.get(registers, right)) {
            (&Value::Int(a), &Value::Int(b)) if let Some(int) = on_ints::<JAVA>(operator, a, b) => {
                set_number!(registers[to] = Int(int))
            }
            (left, right) => {
                let result = arithmetic::apply(cx, operator, left, right)?;
                registers[to as usize].assign(result);
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub fn compare(&self, registers: &mut [Value], instruction: &Instruction) -> Result<()> {
        let Instruction::Compare { to, comparison, left, right } = *instruction else { return Ok(()) };
        let holds = Test::new(comparison, true).on(self.get(registers, left), self.get(registers, right))?;
        set_number!(registers[to] = Bool(holds));
        Ok(())
    }

    #[inline(never)]
    pub fn get_field(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        field: &FieldSite,
        [to, object]: [u32; 2],
    ) -> Result<()> {
        let object = self.get(registers, Operand(object));
        let value = field.known.read(cx, object).map_or_else(|| field.get(cx, object), Ok)?;
        registers[to as usize].assign(value);
        Ok(())
    }

    #[inline(never)]
    pub fn set_field(&self, cx: &mut Ctx, registers: &[Value], set: &SetField) -> Result<()> {
        set.field.set(cx, self.get(registers, set.object), self.get(registers, set.value), set.conversion)
    }

    #[inline(never)]
    pub fn get_index(&self, cx: &mut Ctx, registers: &mut [Value], instruction: &Instruction) -> Result<()> {
        let (to, target, key) = match *instruction {
            Instruction::GetIndex { to, target, key } => (to, target, Cow::Borrowed(self.get(registers, key))),
            Instruction::GetElement { to, array, index, is_cut } => {
                (to, Operand::register(array), cut(&registers[index as usize], is_cut)?)
            }
            _ => return Ok(()),
        };
        let element = match (self.get(registers, target), &*key) {
            (Value::Array(array), key) => array.get(key.to_int()?)?,
            (target, key) => collections::index_get(cx, target, key)?,
        };
        registers[to as usize].assign(element);
        Ok(())
    }

    #[inline(never)]
    pub fn set_index(&self, cx: &mut Ctx, registers: &[Value], instruction: &Instruction) -> Result<()> {
        let (target, key, value, conversion) = match *instruction {
            Instruction::SetIndex { target, key, value, conversion } => {
                (target, Cow::Borrowed(self.get(registers, key)), value, conversion)
            }
            Instruction::SetElement { array, index, is_cut, value, conversion } => {
                (Operand::register(array), cut(&registers[index as usize], is_cut)?, value, conversion)
            }
            _ => return Ok(()),
        };
        let (target, key, value) = (self.get(registers, target), &*key, self.get(registers, value));
        match (target, value) {
            (Value::Array(array), Value::Double(_))
                if let ElementType::Primitive(primitive) = array.element
                    && primitive != Primitive::Double =>
            {
                array.set(key.to_int()?, &conversion.apply(value, primitive)?)
            }
            (Value::Array(array), _) => array.set(key.to_int()?, value),
            _ => collections::index_set(cx, target, key, value.clone()).map(drop),
        }
    }

    #[inline(never)]
    pub fn execute_small(&self, cx: &mut Ctx, registers: &mut [Value], instruction: &Instruction) -> Result<()> {
        let (to, result) = match *instruction {
            Instruction::GetGlobal { to, global } => (to, self.instance()?.global(global).get()),
            Instruction::Unary { to, operator, value } => {
                (to, operator.apply_in(cx.dialect, self.get(registers, value))?)
            }
            Instruction::SetGlobal { global, value } => {
                self.instance()?.global(global).set(self.copy(registers, value));
                return Ok(());
            }
            Instruction::Initialize { state, group }
                if !matches!(self.instance()?.global(state).get(), Value::Bool(true)) =>
            {
                return self.instance()?.initialize(cx, state, group);
            }
            _ => return Ok(()),
        };
        registers[to as usize].assign(result);
        Ok(())
    }
}

#[inline(always)]
fn cut(index: &Value, is_cut: bool) -> Result<Cow<'_, Value>> {
    if is_cut { Primitive::Int.cast(index).map(Cow::Owned) } else { Ok(Cow::Borrowed(index)) }
}
