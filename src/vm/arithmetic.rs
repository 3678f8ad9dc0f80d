//! What the instructions on numbers compute. Each has a short way for the tags that it expects, and all share the long.

use super::bytecode::{Register, Test};
use crate::value::arithmetic::Operator;
use crate::value::{Ctx, Result, Value};

/// A register takes a number of the tag that it has already with one store.
macro_rules! set_number {
    ($registers:ident[$to:expr] = $tag:ident($number:expr)) => {{
        let number = $number;
        match &mut $registers[$to as usize] {
            Value::$tag(old) => *old = number,
            other => {
                if !other.is_plain() {
                    $crate::vm::arithmetic::empty(other);
                }
                std::mem::forget(std::mem::replace(other, Value::$tag(number)));
            }
        }
    }};
}
pub(super) use set_number;

#[inline(never)]
pub fn empty(register: &mut Value) {
    *register = Value::Null;
}

/// `None` on overflow, and on division by zero.
#[inline(always)]
pub fn on_ints<const JAVA: bool>(operator: Operator, a: i64, b: i64) -> Option<i64> {
    match operator {
        _ if !JAVA => operator.on_ints(a, b),
        Operator::Add | Operator::Subtract | Operator::Multiply => {
            operator.on_ints(a, b).filter(|it| i32::try_from(*it).is_ok())
        }
        // A host's larger integer counts as a `long`.
        _ => operator.wrapping_int(a.try_into().ok()?, b.try_into().ok()?).map(i64::from),
    }
}

#[inline(always)]
pub fn ints<const JAVA: bool>(
    cx: &mut Ctx,
    registers: &mut [Value],
    operator: Operator,
    [to, left, right]: [Register; 3],
) -> Result<()> {
    match (&registers[left as usize], &registers[right as usize]) {
        (&Value::Int(a), &Value::Int(b)) if let Some(int) = on_ints::<JAVA>(operator, a, b) => {
            set_number!(registers[to] = Int(int))
        }
        _ => return on_registers(cx, registers, operator, [to, left], right),
    }
    Ok(())
}

#[inline(always)]
pub fn int_and_constant<const JAVA: bool>(
    cx: &mut Ctx,
    registers: &mut [Value],
    operator: Operator,
    [to, left]: [Register; 2],
    right: i64,
) -> Result<()> {
    match registers[left as usize] {
        Value::Int(a) if let Some(int) = on_ints::<JAVA>(operator, a, right) => set_number!(registers[to] = Int(int)),
        _ => return on_constant::<false>(cx, registers, operator, [to, left], right),
    }
    Ok(())
}

#[inline(always)]
pub fn longs(
    cx: &mut Ctx,
    registers: &mut [Value],
    operator: Operator,
    [to, left, right]: [Register; 3],
) -> Result<()> {
    match whole(&registers[left as usize]).zip(whole(&registers[right as usize])) {
        Some((a, b)) if let Some(long) = operator.wrapping_long(a, b) => set_number!(registers[to] = Long(long)),
        _ => return on_registers(cx, registers, operator, [to, left], right),
    }
    Ok(())
}

#[inline(always)]
pub fn long_and_constant(
    cx: &mut Ctx,
    registers: &mut [Value],
    operator: Operator,
    [to, left]: [Register; 2],
    right: i64,
) -> Result<()> {
    match whole(&registers[left as usize]).and_then(|left| operator.wrapping_long(left, right)) {
        Some(long) => set_number!(registers[to] = Long(long)),
        None => return on_constant::<true>(cx, registers, operator, [to, left], right),
    }
    Ok(())
}

#[inline(always)]
pub fn doubles(
    cx: &mut Ctx,
    registers: &mut [Value],
    operator: Operator,
    [to, left, right]: [Register; 3],
) -> Result<()> {
    match (&registers[left as usize], &registers[right as usize]) {
        (&Value::Double(a), &Value::Double(b)) if let Some(double) = operator.on_doubles(a, b) => {
            set_number!(registers[to] = Double(double))
        }
        _ => return on_registers(cx, registers, operator, [to, left], right),
    }
    Ok(())
}

#[cold]
#[inline(never)]
fn on_registers(
    cx: &mut Ctx,
    registers: &mut [Value],
    operator: Operator,
    [to, left]: [Register; 2],
    right: Register,
) -> Result<()> {
    let result = apply(cx, operator, &registers[left as usize], &registers[right as usize])?;
    registers[to as usize].assign(result);
    Ok(())
}

#[cold]
#[inline(never)]
fn on_constant<const LONG: bool>(
    cx: &mut Ctx,
    registers: &mut [Value],
    operator: Operator,
    [to, left]: [Register; 2],
    right: i64,
) -> Result<()> {
    let result =
        apply(cx, operator, &registers[left as usize], &if LONG { Value::Long(right) } else { Value::Int(right) })?;
    registers[to as usize].assign(result);
    Ok(())
}

/// An operator on anything but two ints.
#[inline(always)]
pub fn apply(cx: &mut Ctx, operator: Operator, left: &Value, right: &Value) -> Result<Value> {
    let doubles = match (left, right) {
        (Value::Double(a), Value::Double(b)) => operator.on_doubles(*a, *b),
        (Value::Double(a), Value::Int(b)) => operator.on_doubles(*a, *b as f64),
        (Value::Int(a), Value::Double(b)) => operator.on_doubles(*a as f64, *b),
        _ => None,
    };
    doubles.map_or_else(|| operator.apply(cx, left, right), |double| Ok(Value::Double(double)))
}

#[inline(always)]
fn whole(value: &Value) -> Option<i64> {
    if let Value::Int(whole) | Value::Long(whole) = value { Some(*whole) } else { None }
}

impl Test {
    /// Whether the jump is taken.
    #[inline(always)]
    pub(super) fn on(&self, left: &Value, right: &Value) -> Result<bool> {
        match (left, right) {
            (Value::Int(a), Value::Int(b)) => Ok(self.on_ints(*a, *b)),
            _ => self.on_others(left, right),
        }
    }

    #[inline(always)]
    pub(super) fn on_constant(&self, left: &Value, right: i64) -> Result<bool> {
        match left {
            Value::Int(left) => Ok(self.on_ints(*left, right)),
            _ => self.on_other_and_constant(left, right),
        }
    }

    #[inline(always)]
    pub(super) fn on_ints(&self, a: i64, b: i64) -> bool {
        self.outcomes >> (u8::from(a >= b) + u8::from(a > b)) & 1 == 1
    }

    #[inline(never)]
    fn on_other_and_constant(&self, left: &Value, right: i64) -> Result<bool> {
        self.on_others(left, &Value::Int(right))
    }

    #[inline(never)]
    fn on_others(&self, left: &Value, right: &Value) -> Result<bool> {
        match (left, right) {
            (Value::Int(a) | Value::Long(a), Value::Int(b) | Value::Long(b)) => Ok(self.on_ints(*a, *b)),
            (Value::Double(a), Value::Double(b)) => Ok(self.comparison.on_doubles(*a, *b) == self.when),
            (Value::Double(a), Value::Int(b)) => Ok(self.comparison.on_doubles(*a, *b as f64) == self.when),
            (Value::Char(a), Value::Char(b)) => Ok(self.on_ints((*a).into(), (*b).into())),
            _ => Ok(self.comparison.apply(left, right)? == self.when),
        }
    }
}
