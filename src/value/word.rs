//! The values that fit in 64 bits without a tag.

use super::{Primitive, Value};

/// How the bits of a word are read. `true` has all its bits set, so that a boolean is a mask.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Word {
    Int,
    Double,
    Bool,
    Char,
    /// The Java dialect's `long`.
    Long,
}

impl Word {
    #[inline(always)]
    pub fn of(value: &Value) -> Option<(Word, i64)> {
        match *value {
            Value::Int(int) => Some((Word::Int, int)),
            Value::Double(double) => Some((Word::Double, double.to_bits() as i64)),
            Value::Bool(bool) => Some((Word::Bool, -i64::from(bool))),
            Value::Char(code) => Some((Word::Char, code.into())),
            Value::Long(long) => Some((Word::Long, long)),
            _ => None,
        }
    }

    #[inline]
    pub fn storing(primitive: Primitive) -> Word {
        match primitive {
            Primitive::Boolean => Word::Bool,
            Primitive::Char => Word::Char,
            Primitive::Double | Primitive::Float => Word::Double,
            Primitive::JavaLong => Word::Long,
            _ => Word::Int,
        }
    }

    /// The type of an array that holds such words.
    pub fn primitive(self) -> Primitive {
        match self {
            Word::Int => Primitive::Long,
            Word::Double => Primitive::Double,
            Word::Bool => Primitive::Boolean,
            Word::Char => Primitive::Char,
            Word::Long => Primitive::JavaLong,
        }
    }

    /// The bits of `value`, if it is of this type.
    #[inline(always)]
    pub fn bits(self, value: &Value) -> Option<i64> {
        match (self, value) {
            (Word::Int, Value::Int(int)) | (Word::Long, Value::Long(int)) => Some(*int),
            (Word::Double, Value::Double(double)) => Some(double.to_bits() as i64),
            (Word::Bool, Value::Bool(bool)) => Some(-i64::from(*bool)),
            (Word::Char, Value::Char(code)) => Some((*code).into()),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn value(self, bits: i64) -> Value {
        match self {
            Word::Int => Value::Int(bits),
            Word::Double => Value::Double(f64::from_bits(bits as u64)),
            Word::Bool => Value::Bool(bits != 0),
            Word::Char => Value::Char(bits as u32),
            Word::Long => Value::Long(bits),
        }
    }

    /// An integer that is equal and ordered as the value is under `equals` and `compareTo`.
    #[inline(always)]
    pub fn key(self, bits: i64) -> i64 {
        match self {
            Word::Double if f64::from_bits(bits as u64).is_nan() => f64::NAN.to_bits() as i64,
            Word::Bool => -bits,
            _ => self.unkey(bits),
        }
    }

    /// The bits that have this key.
    #[inline(always)]
    pub fn unkey(self, key: i64) -> i64 {
        match self {
            Word::Double => key ^ ((key >> 63) & i64::MAX),
            Word::Bool => -key,
            _ => key,
        }
    }
}
