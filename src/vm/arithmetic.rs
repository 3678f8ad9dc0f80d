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
            other => other.assign(Value::$tag(number)),
        }
    }};
}
pub(super) use set_number;

/// `None` on overflow in the leat dialect, and on division by zero.
#[inline(always)]
pub fn on_ints<const JAVA: bool>(operator: Operator, a: i64, b: i64) -> Option<i64> {
    if !JAVA {
        return operator.on_ints(a, b);
    }
    // A host's larger integer counts as a `long`.
    operator.wrapping_int(a.try_into().ok()?, b.try_into().ok()?).map(i64::from)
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
        _ => return on_registers(cx, registers, operator, [to, left, right]),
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
        _ => return on_constant(cx, registers, operator, [to, left], Value::Int(right)),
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
        _ => return on_registers(cx, registers, operator, [to, left, right]),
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
        None => return on_constant(cx, registers, operator, [to, left], Value::Long(right)),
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
        _ => return on_registers(cx, registers, operator, [to, left, right]),
    }
    Ok(())
}

#[inline(never)]
fn on_registers(
    cx: &mut Ctx,
    registers: &mut [Value],
    operator: Operator,
    [to, left, right]: [Register; 3],
) -> Result<()> {
    let result = apply(cx, operator, &registers[left as usize], &registers[right as usize])?;
    registers[to as usize].assign(result);
    Ok(())
}

#[inline(never)]
fn on_constant(
    cx: &mut Ctx,
    registers: &mut [Value],
    operator: Operator,
    [to, left]: [Register; 2],
    right: Value,
) -> Result<()> {
    let result = apply(cx, operator, &registers[left as usize], &right)?;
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
    pub(super) fn on(self, left: &Value, right: &Value) -> Result<bool> {
        match (left, right) {
            (Value::Int(a), Value::Int(b)) => Ok(self.on_ints(*a, *b)),
            (Value::Double(a), Value::Double(b)) => Ok(self.comparison.on_doubles(*a, *b) == self.when),
            _ => self.on_others(left, right),
        }
    }

    #[inline(always)]
    pub(super) fn on_constant(self, left: &Value, right: i64) -> Result<bool> {
        match left {
            Value::Int(left) => Ok(self.on_ints(*left, right)),
            _ => self.on_others(left, &Value::Long(right)),
        }
    }

    #[inline(always)]
    fn on_ints(self, a: i64, b: i64) -> bool {
        self.outcomes >> (u8::from(a >= b) + u8::from(a > b)) & 1 == 1
    }

    #[inline(never)]
    fn on_others(self, left: &Value, right: &Value) -> Result<bool> {
        match (left, right) {
            (Value::Int(a) | Value::Long(a), Value::Int(b) | Value::Long(b)) => Ok(self.on_ints(*a, *b)),
            (Value::Char(a), Value::Char(b)) => Ok(self.on_ints((*a).into(), (*b).into())),
            // A constant is named in the message as the script has written it.
            (_, Value::Long(constant)) => Ok(self.comparison.apply(left, &Value::Int(*constant))? == self.when),
            _ => Ok(self.comparison.apply(left, right)? == self.when),
        }
    }
}
