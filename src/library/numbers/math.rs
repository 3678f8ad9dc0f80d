//! `Math`, with the functions that take integers and doubles alike. Its siblings hold the rest.

use super::{exact, random, real};
use crate::library::declare::members;
use crate::value::arithmetic::{max_double, min_double};
use crate::value::{Error, NativeClass, Result, Value, compare_doubles, write_double};

pub static MATH: NativeClass = NativeClass::new(
    "java.lang.Math",
    "Numeric functions.",
    &[],
    &[MEMBERS, exact::MEMBERS, real::MEMBERS, random::MATH_MEMBERS],
)
.declared_as("final class Math");

/// `Math.round`: halves go up, NaN gives zero, and what is too large gives the nearest integer there is.
#[inline]
pub fn round_double(double: f64) -> i64 {
    let floor = double.floor();
    (if double - floor >= 0.5 { floor + 1.0 } else { floor }) as i64
}

/// Applies the function for integers, unless one of the two is a double.
#[inline]
fn promoted(a: &Value, b: &Value, ints: fn(i64, i64) -> i64, doubles: fn(f64, f64) -> f64) -> Result<Value> {
    Ok(match (a, b) {
        (Value::Double(_), _) | (_, Value::Double(_)) => doubles(a.to_double()?, b.to_double()?).into(),
        (Value::Float(_), _) | (_, Value::Float(_)) => {
            Value::Float(doubles(a.to_float()?.into(), b.to_float()?.into()) as f32)
        }
        (Value::Long(_), _) | (_, Value::Long(_)) => Value::Long(ints(a.to_int()?, b.to_int()?)),
        _ => ints(a.to_int()?, b.to_int()?).into(),
    })
}

fn clamp_double(value: f64, min: f64, max: f64) -> Result<f64> {
    let mut fault = String::new();
    if min.is_nan() || max.is_nan() {
        fault.push_str(if min.is_nan() { "min is NaN" } else { "max is NaN" });
    } else if compare_doubles(min, max).is_gt() {
        write_double(&mut fault, min);
        fault.push_str(" > ");
        write_double(&mut fault, max);
    } else {
        return Ok(min_double(max, max_double(value, min)));
    }
    Err(Error::new("IllegalArgumentException", fault))
}

members! {
    static MEMBERS;

    /// The greater of two numbers.
    /// Math.max(3, 7) => 7
    /// java Math: double max(double, double)
    /// java Math: float max(float, float)
    /// java Math: int max(int, int)
    /// java Math: long max(long, long)
    Static max(_cx, a: &Value, b: &Value): Pure { promoted(a, b, i64::max, max_double)? }

    /// The lesser of two numbers.
    /// Math.min(3, 7.5) => 3.0
    /// java Math: double min(double, double)
    /// java Math: float min(float, float)
    /// java Math: int min(int, int)
    /// java Math: long min(long, long)
    Static min(_cx, a: &Value, b: &Value): Pure { promoted(a, b, i64::min, min_double)? }

    /// The number without its sign.
    /// Math.abs(-4) => 4
    /// java Math: double abs(double)
    /// java Math: float abs(float)
    /// java Math: int abs(int)
    /// java Math: long abs(long)
    Static abs(cx, x: &Value): Pure {
        match x {
            Value::Double(double) => Value::Double(double.abs()),
            Value::Float(float) => Value::Float(float.abs()),
            _ => exact::wrapped(cx, [x], |[x]| Ok(i128::from(x).abs()))?,
        }
    }

    /// The nearest number from `min` to `max`.
    /// Math.clamp(12, 0, 10) => 10
    /// java Math: double clamp(double, double, double)
    /// java Math: float clamp(float, float, float)
    /// java Math: int clamp(long, int, int)
    /// java Math: long clamp(long, long, long)
    Static clamp(_cx, x: &Value, min: &Value, max: &Value): Pure {
        if [x, min, max].iter().any(|number| matches!(number, Value::Double(_))) {
            Value::Double(clamp_double(x.to_double()?, min.to_double()?, max.to_double()?)?)
        } else if let Value::Float(_) = min {
            Value::Float(clamp_double(x.to_double()?, min.to_double()?, max.to_double()?)? as f32)
        } else {
            let (min, max) = (min.to_int()?, max.to_int()?);
            if min > max {
                return Err(Error::new("IllegalArgumentException", format!("{min} > {max}")));
            }
            Value::Int(x.to_int()?.clamp(min, max))
        }
    }

    /// The nearest integer. Halves go up.
    /// Math.round(-2.5) => -2
    /// java Math: int round(float)
    /// java Math: long round(double)
    Static round(cx, x: &Value): Pure {
        match x {
            Value::Float(float) => Value::Int(round_double((*float).into()).clamp(i32::MIN.into(), i32::MAX.into())),
            _ => cx.dialect.long(round_double(x.to_double()?)),
        }
    }
}
