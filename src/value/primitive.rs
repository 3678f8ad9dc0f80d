//! Java's primitive types, and the conversions that declaring or casting to one makes.

use super::{Error, Result, Value};

/// [`Dialect::primitive`](crate::source::Dialect::primitive) gives the one that a declared type stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    /// The leat dialect's `long`. It holds the same values as `Int`, and differs only in casts and in its name.
    Long,
    Double,
    /// The Java dialect's `long`, which holds a [`Value::Long`].
    JavaLong,
    /// The Java dialect's `float`. Its word has the bits of the double that it widens to.
    Float,
}

impl Primitive {
    pub fn named(name: &str) -> Option<Primitive> {
        Some(match name {
            "boolean" => Primitive::Boolean,
            "byte" => Primitive::Byte,
            "short" => Primitive::Short,
            "char" => Primitive::Char,
            "int" => Primitive::Int,
            "long" => Primitive::Long,
            "float" | "double" => Primitive::Double,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Primitive::Boolean => "boolean",
            Primitive::Byte => "byte",
            Primitive::Short => "short",
            Primitive::Char => "char",
            Primitive::Int => "int",
            Primitive::Long | Primitive::JavaLong => "long",
            Primitive::Float => "float",
            Primitive::Double => "double",
        }
    }

    /// What a variable of this type holds once `value` is assigned to it.
    #[inline]
    pub fn convert(self, value: &Value) -> Result<Value> {
        self.bits(value).map(|bits| self.value(bits))
    }

    /// The result of `(type) value`.
    pub fn cast(self, value: &Value) -> Result<Value> {
        let int = match (self, value) {
            (Primitive::Float, Value::Double(double)) => return Ok(Value::Float(*double as f32)),
            (Primitive::Boolean | Primitive::Double | Primitive::Float, _) | (Primitive::Char, Value::Char(_)) => {
                return self.convert(value);
            }
            (Primitive::Long | Primitive::JavaLong, Value::Double(_) | Value::Float(_)) => value.to_double()? as i64,
            (_, Value::Double(_) | Value::Float(_)) => i64::from(value.to_double()? as i32),
            _ => value.to_int()?,
        };
        Ok(match self {
            Primitive::Int => Value::Int(i64::from(int as i32)),
            Primitive::Char => Value::Char(narrow_to_char(int)),
            _ => self.value(self.bits(&Value::Int(int))?),
        })
    }

    /// The word that stores `value` as this type.
    #[inline]
    pub fn bits(self, value: &Value) -> Result<i64> {
        Ok(match (self, value) {
            (Primitive::Int | Primitive::Long | Primitive::JavaLong, _) => value.to_int()?,
            (Primitive::Float, _) => f64::from(value.to_float()?).to_bits() as i64,
            (Primitive::Double, _) => value.to_double()?.to_bits() as i64,
            (Primitive::Boolean, _) => i64::from(value.to_bool()?),
            (Primitive::Byte, _) => i64::from(value.to_int()? as i8),
            (Primitive::Short, _) => i64::from(value.to_int()? as i16),
            (Primitive::Char, Value::Char(code)) => i64::from(*code),
            (Primitive::Char, Value::Int(int)) => narrow_to_char(*int).into(),
            (Primitive::Char, _) => return Err(Error::wrong_type("Character", value)),
        })
    }

    /// The value that a word of this type stands for. Zero gives the type's default.
    #[inline]
    pub fn value(self, bits: i64) -> Value {
        match self {
            Primitive::Boolean => Value::Bool(bits != 0),
            Primitive::Char => Value::Char(bits as u32),
            Primitive::Double => Value::Double(f64::from_bits(bits as u64)),
            Primitive::JavaLong => Value::Long(bits),
            Primitive::Float => Value::Float(f64::from_bits(bits as u64) as f32),
            _ => Value::Int(bits),
        }
    }
}

/// `(char) int`. A whole code point is kept, since that is what `chars()` gives. Any other number is cut to 16 bits.
#[inline]
pub fn narrow_to_char(int: i64) -> u32 {
    if (0..=i64::from(char::MAX as u32)).contains(&int) { int as u32 } else { (int as u16).into() }
}
