//! `BigInteger` and `BigDecimal`.

mod context;
mod decimal;
mod decimal_members;
mod decimal_text;
mod integer;
mod integer_members;
mod metered;
mod number_theory;

pub use context::MATH_CONTEXT;
pub use decimal::BigDecimal;
pub use decimal_members::BIG_DECIMAL;
pub use integer::BigInteger;
pub use integer_members::BIG_INTEGER;

use crate::value::{Ctx, Error, Result, Value};

/// A big number as a double, or as its low 64 bits. `None` for any other value.
pub(super) fn narrow(cx: &mut Ctx, number: &Value, is_real: bool) -> Result<Option<Value>> {
    Ok(match (number.native::<BigInteger>(), number.native::<BigDecimal>()) {
        (Some(integer), _) if is_real => Some(integer.to_double().into()),
        (Some(integer), _) => Some(integer.wrapped().into()),
        (_, Some(decimal)) if is_real => Some(decimal.to_double(cx)?.into()),
        (_, Some(decimal)) => Some(decimal.wrapped(cx)?.into()),
        _ => None,
    })
}

/// A big number without an exponent. `None` for any other value.
pub fn plain_digits(cx: &mut Ctx, number: &Value) -> Result<Option<String>> {
    let of_integer = number.native::<BigInteger>().map(|integer| integer.text(cx, 10));
    of_integer.or_else(|| number.native::<BigDecimal>().map(|decimal| decimal.plain(cx))).transpose()
}

fn arithmetic(message: impl AsRef<str>) -> Error {
    Error::new("ArithmeticException", message)
}

fn malformed(message: impl AsRef<str>) -> Error {
    Error::new("NumberFormatException", message)
}
