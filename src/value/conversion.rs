//! The ways in which a value becomes one of a primitive type.

use super::{Primitive, Result, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    /// As `=` converts.
    Assign,
    /// As `+=` converts: like `Assign`, but a double is cut to an integer.
    Compound,
    Cast,
    /// For a type that is not written: like `Assign`, but a value that is no integer stays as it is.
    Inferred,
    /// For what the library returns: a number takes the tag of the declared result, and all else stays as it is.
    Result,
}

impl Conversion {
    pub fn apply(self, value: &Value, to: Primitive) -> Result<Value> {
        match (self, value) {
            (Conversion::Inferred, Value::Int(_) | Value::Long(_) | Value::Float(_) | Value::Char(_)) => {
                to.convert(value)
            }
            (Conversion::Result, Value::Int(_) | Value::Double(_)) => to.cast(value),
            (Conversion::Inferred | Conversion::Result, _) => Ok(value.clone()),
            (Conversion::Cast, _) | (Conversion::Compound, Value::Double(_) | Value::Float(_)) => to.cast(value),
            (_, Value::Double(_)) => {
                to.convert(value).map_err(|error| error.help("a cast such as `(int)` cuts a double to an integer"))
            }
            _ => to.convert(value),
        }
    }

    /// Whether it leaves every value that has been converted to `from` as it is.
    pub fn keeps(self, from: Primitive, to: Primitive) -> bool {
        use Primitive::{Byte, Int, Long, Short};
        match (from, to) {
            // The leat dialect's `int` holds 64 bits, and only a cast cuts it to 32.
            (Int | Long, Int) => self != Conversion::Cast,
            (Byte | Short, Int | Long) | (Int, Long) => true,
            _ => from == to,
        }
    }
}

impl Primitive {
    /// The type that a value's tag stands for.
    pub fn of(value: &Value) -> Option<Primitive> {
        let all = [
            Primitive::Int,
            Primitive::Double,
            Primitive::Boolean,
            Primitive::Char,
            Primitive::JavaLong,
            Primitive::Float,
        ];
        all.into_iter().find(|it| it.holds(value))
    }

    /// Whether assigning the value to a variable of this type would leave it as it is.
    #[inline(always)]
    pub fn holds(self, value: &Value) -> bool {
        matches!(
            (value, self),
            (Value::Int(_), Primitive::Int | Primitive::Long)
                | (Value::Double(_), Primitive::Double)
                | (Value::Bool(_), Primitive::Boolean)
                | (Value::Char(_), Primitive::Char)
                | (Value::Long(_), Primitive::JavaLong)
                | (Value::Float(_), Primitive::Float)
        )
    }
}
