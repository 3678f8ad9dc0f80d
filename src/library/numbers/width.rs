//! How wide an integer is, which decides what becomes of a result that does not fit.

use crate::source::Dialect;
use crate::value::{Ctx, Error, Result, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Width {
    /// The leat dialect's integer: 64 bits, which never wrap.
    Checked,
    Int,
    Long,
}

impl Width {
    /// The width of a class or a stream that holds ints, or else longs.
    #[inline]
    pub fn named(dialect: Dialect, is_long: bool) -> Width {
        match dialect {
            Dialect::Leat => Width::Checked,
            Dialect::Java if is_long => Width::Long,
            Dialect::Java => Width::Int,
        }
    }

    /// The width of the overload that takes these operands, and their numbers.
    #[inline]
    pub fn of<const N: usize>(cx: &Ctx, operands: [&Value; N]) -> Result<(Width, [i64; N])> {
        let mut numbers = [0; N];
        for (number, operand) in numbers.iter_mut().zip(operands) {
            *number = operand.to_int()?;
        }
        Ok((Width::named(cx.dialect, operands.iter().any(|operand| operand.is_long())), numbers))
    }

    /// A number that is known to fit, or whose high bits are to be dropped.
    #[inline]
    pub fn value(self, number: i64) -> Value {
        match self {
            Width::Checked => Value::Int(number),
            Width::Int => (number as i32).into(),
            Width::Long => Value::Long(number),
        }
    }

    /// A result as an operator gives it: Java's wraps.
    #[inline]
    pub fn wrapped(self, result: i128) -> Result<Value> {
        if self == Width::Checked { self.exact(result) } else { Ok(self.value(result as i64)) }
    }

    /// A result that must fit.
    #[inline]
    pub fn exact(self, result: i128) -> Result<Value> {
        let fitting = if self == Width::Int { i32::try_from(result).map(i64::from) } else { i64::try_from(result) };
        fitting.map(|number| self.value(number)).map_err(|_| self.overflow(""))
    }

    #[cold]
    pub fn overflow(self, prefix: &str) -> Error {
        let name = if self == Width::Int { "integer" } else { "long" };
        Error::new("ArithmeticException", format!("{prefix}{name} overflow"))
    }
}
