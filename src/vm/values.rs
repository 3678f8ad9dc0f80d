//! The common instructions on operands of any kind. Each is a function of its own, which saves few registers.

use super::arithmetic::{self, on_ints, set_number};
use super::bytecode::{Instruction, Operand, Register, SetField, Test};
use super::frame::Frame;
use super::{FieldSite, numeric};
use crate::library::collections;
use crate::value::arithmetic::Unary;
use crate::value::{Ctx, ElementType, Primitive, Result, Value};

impl Frame<'_> {
    #[inline(never)]
    pub fn copy_to(&self, registers: &mut [Value], to: Register, value: Operand) {
        let value = self.get(registers, value).clone();
        registers[to as usize].assign(value);
    }

    #[inline(never)]
    pub fn step(&self, cx: &Ctx, registers: &mut [Value], to: Register, value: Register, by: i64) -> Result<()> {
        match registers[value as usize] {
            Value::Long(long) => set_number!(registers[to] = Long(long.wrapping_add(by))),
            ref other => {
                let stepped = if by > 0 { Unary::Increment } else { Unary::Decrement }.apply_in(cx.dialect, other)?;
                registers[to as usize].assign(stepped);
            }
        }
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
    pub fn convert(&self, registers: &mut [Value], instruction: &Instruction) -> Result<()> {
        let Instruction::Convert { to, conversion, primitive, value } = *instruction else { return Ok(()) };
        let value = self.get(registers, value);
        let converted =
            numeric::convert(value, primitive, conversion).map_or_else(|| conversion.apply(value, primitive), Ok)?;
        registers[to as usize].assign(converted);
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
        let value = field.get(cx, self.get(registers, Operand(object)))?;
        registers[to as usize].assign(value);
        Ok(())
    }

    #[inline(never)]
    pub fn set_field(&self, cx: &mut Ctx, registers: &[Value], set: &SetField) -> Result<()> {
        set.field.set(cx, self.get(registers, set.object), self.get(registers, set.value), set.conversion)
    }

    #[inline(never)]
    pub fn get_index(&self, cx: &mut Ctx, registers: &mut [Value], instruction: &Instruction) -> Result<()> {
        let Instruction::GetIndex { to, target, key } = *instruction else { return Ok(()) };
        let element = match (self.get(registers, target), self.get(registers, key)) {
            (Value::Array(array), key) => array.get(key.to_int()?)?,
            (target, key) => collections::index_get(cx, target, key)?,
        };
        registers[to as usize].assign(element);
        Ok(())
    }

    #[inline(never)]
    pub fn set_index(&self, cx: &mut Ctx, registers: &[Value], instruction: &Instruction) -> Result<()> {
        let Instruction::SetIndex { target, key, value, conversion } = *instruction else { return Ok(()) };
        let (target, key, value) = (self.get(registers, target), self.get(registers, key), self.get(registers, value));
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
