//! What the instructions on numbers compute. Each has a short way for the tags that it expects, and all share the long.

use super::bytecode::{Register, Small, Test};
use crate::value::arithmetic::Operator;
use crate::value::{Conversion, Ctx, Primitive, Result, Value, Word};

/// Stores a number. It does not ask whether the register has that tag already, which would cost more than writing it.
macro_rules! set_number {
    ($registers:ident[$to:expr] = $tag:ident($number:expr)) => {{
        let number = $number;
        match &mut $registers[$to as usize] {
            other if other.is_plain() => std::mem::forget(std::mem::replace(other, Value::$tag(number))),
            other => {
                std::hint::cold_path();
                $crate::vm::arithmetic::replace(other, number, Value::$tag)
            }
        }
    }};
}
pub(super) use set_number;

#[inline(never)]
pub fn empty(register: &mut Value) {
    *register = Value::Null;
}

#[inline(never)]
pub fn replace<T>(register: &mut Value, number: T, tag: impl FnOnce(T) -> Value) {
    *register = tag(number);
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
pub fn int(registers: &[Value], register: Register) -> Option<i64> {
    if let Value::Int(int) = registers.get(register as usize)? { Some(*int) } else { None }
}

#[inline(always)]
pub fn whole(registers: &[Value], register: Register) -> Option<i64> {
    registers.get(register as usize).and_then(as_whole)
}

#[inline(always)]
pub fn ints<const JAVA: bool>(
    registers: &mut [Value],
    operator: Operator,
    to: Register,
    left: Register,
    right: Option<i64>,
) -> Option<()> {
    set_number!(registers[to] = Int(on_ints::<JAVA>(operator, int(registers, left)?, right?)?));
    Some(())
}

/// The low word of the product with the reciprocal is the fraction of the quotient.
#[inline(always)]
pub fn remainder(registers: &mut [Value], to: Register, left: Register, divisor: u32, reciprocal: u64) -> Option<()> {
    let dividend = u64::try_from(i32::try_from(int(registers, left)?).ok()?).ok()?;
    set_number!(
        registers[to] = Int(((u128::from(reciprocal.wrapping_mul(dividend)) * u128::from(divisor)) >> 64) as i64)
    );
    Some(())
}

#[inline(always)]
pub fn longs(
    registers: &mut [Value],
    operator: Operator,
    to: Register,
    left: Register,
    right: Option<i64>,
) -> Option<()> {
    set_number!(registers[to] = Long(operator.wrapping_long(whole(registers, left)?, right?)?));
    Some(())
}

#[inline(always)]
pub fn doubles(
    registers: &mut [Value],
    operator: Operator,
    to: Register,
    left: Register,
    right: Register,
) -> Option<()> {
    let (&Value::Double(a), &Value::Double(b)) = (registers.get(left as usize)?, registers.get(right as usize)?) else {
        return None;
    };
    set_number!(
        registers[to] = Double(match operator {
            Operator::Add => a + b,
            Operator::Multiply => a * b,
            _ => operator.on_doubles(a, b)?,
        })
    );
    Some(())
}

#[inline(always)]
pub fn set_word(registers: &mut [Value], to: Register, (word, bits): (Word, i64)) {
    match word {
        Word::Int => set_number!(registers[to] = Int(bits)),
        Word::Double => set_number!(registers[to] = Double(f64::from_bits(bits as u64))),
        Word::Bool => set_number!(registers[to] = Bool(bits != 0)),
        Word::Char => set_number!(registers[to] = Char(bits as u32)),
        Word::Long => set_number!(registers[to] = Long(bits)),
    }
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

/// The common conversions between numbers.
#[inline(always)]
pub fn convert(
    registers: &mut [Value],
    to: Register,
    value: Register,
    primitive: Primitive,
    conversion: Conversion,
) -> Option<()> {
    match *registers.get(value as usize)? {
        Value::Int(int) | Value::Long(int) if primitive == Primitive::Int && conversion == Conversion::Cast => {
            set_number!(registers[to] = Int(i64::from(int as i32)))
        }
        Value::Int(int) if matches!(primitive, Primitive::Int | Primitive::Long) => {
            set_number!(registers[to] = Int(int))
        }
        Value::Int(int) if primitive == Primitive::Double => set_number!(registers[to] = Double(int as f64)),
        Value::Int(int) | Value::Long(int) if primitive == Primitive::JavaLong => {
            set_number!(registers[to] = Long(int))
        }
        Value::Double(double) if primitive == Primitive::Double => set_number!(registers[to] = Double(double)),
        _ => return None,
    }
    Some(())
}

/// Adds to a loop's counter, and gives that and its bound. `None` means that nothing has changed.
#[inline(always)]
pub fn count<const JAVA: bool>(
    registers: &mut [Value],
    counter: Register,
    step: Small,
    bound: Small,
) -> Option<(i64, i64)> {
    let (step, bound) = (step.get(registers)?, bound.get(registers)?);
    let (sum, counter) = match registers.get_mut(counter as usize)? {
        Value::Int(int) => (on_ints::<JAVA>(Operator::Add, *int, step)?, int),
        Value::Long(long) if JAVA => (long.wrapping_add(step), long),
        _ => return None,
    };
    *counter = sum;
    Some((sum, bound))
}

#[inline(always)]
fn as_whole(value: &Value) -> Option<i64> {
    if let Value::Int(whole) | Value::Long(whole) = value { Some(*whole) } else { None }
}

impl Test {
    /// Whether the jump is taken.
    #[inline(always)]
    pub(super) fn on(&self, left: &Value, right: &Value) -> Result<bool> {
        match (left, right) {
            (Value::Int(a), Value::Int(b)) => Ok(self.on_ints(*a, *b)),
            (Value::Double(a), Value::Double(b)) => Ok(self.comparison.on_doubles(*a, *b) == self.when),
            _ => self.on_others(left, right),
        }
    }

    #[inline(always)]
    pub(super) fn on_wholes<const JAVA: bool>(&self, left: &Value, right: &Value) -> Result<bool> {
        match as_whole(left).zip(as_whole(right)) {
            Some((a, b)) if JAVA => Ok(self.on_ints(a, b)),
            _ => self.on(left, right),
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
            (Value::Double(a), Value::Int(b)) => Ok(self.comparison.on_doubles(*a, *b as f64) == self.when),
            (Value::Char(a), Value::Char(b)) => Ok(self.on_ints((*a).into(), (*b).into())),
            _ => Ok(self.comparison.apply(left, right)? == self.when),
        }
    }
}
