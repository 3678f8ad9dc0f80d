//! The constructors that give a number its dialect's tag. From there on the tag decides.

use super::{Primitive, Value};
use crate::source::Dialect;

impl Dialect {
    /// What Java would hold in a `long`.
    #[inline]
    pub fn long(self, long: i64) -> Value {
        match self {
            Dialect::Leat => Value::Int(long),
            Dialect::Java => Value::Long(long),
        }
    }

    /// How a variable or an array element of this declared type is stored.
    #[inline]
    pub fn primitive(self, declared: Primitive) -> Primitive {
        match (self, declared) {
            (Dialect::Leat, Primitive::Float) => Primitive::Double,
            (Dialect::Java, Primitive::Long) => Primitive::JavaLong,
            _ => declared,
        }
    }
}
