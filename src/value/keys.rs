//! Plain keys, which a hash table finds without running any code: strings, numbers, enum constants, and records of those.

use std::sync::Arc;

use super::equality::{hash_of_code, hash_with};
use super::{Borrowed, Class, ClassKind, Object, Value, Word, hash_integer, hash_text};

const LONGEST_UNCOUNTED: usize = 255;

impl Borrowed<'_> {
    /// What [`Ctx::hash`](super::Ctx::hash) gives, for a plain key. `null` is none, because some maps refuse it.
    #[inline(always)]
    pub fn plain_hash(self) -> Option<u64> {
        match self {
            Borrowed::Value(Value::Int(int) | Value::Long(int)) => Some(hash_integer(*int)),
            Borrowed::Value(Value::Str(text)) => Some(text.table_hash()),
            Borrowed::Value(other) => hash_of_other(other),
            Borrowed::Text(text) => Some(hash_text(text)),
        }
    }

    /// Whether it is so long that hashing it must count against the step limit.
    #[inline(always)]
    pub fn is_long_text(self) -> bool {
        self.value().is_none_or(Value::is_shared) && self.text().is_some_and(|text| text.len() > LONGEST_UNCOUNTED)
    }

    /// [`Borrowed::plain_hash`] for a field of a record.
    #[inline(always)]
    pub fn field_hash(self) -> Option<u64> {
        let is_record = matches!(self, Borrowed::Value(Value::Record(_)));
        if is_record || self.is_long_text() { None } else { self.plain_hash() }
    }

    /// `equals`, for a plain key.
    #[inline(always)]
    pub fn is_key(self, other: &Value) -> bool {
        match (self, other) {
            (Borrowed::Value(Value::Str(own)), Value::Str(other)) => *own == *other,
            (Borrowed::Value(Value::Int(own)), Value::Int(other)) => own == other,
            (Borrowed::Value(Value::Object(own)), Value::Object(other)) => Arc::ptr_eq(own, other),
            (Borrowed::Value(own), _) => is_other_key(own, other),
            (Borrowed::Text(own), _) => matches!(other, Value::Str(other) if super::are_equal(other, own)),
        }
    }
}

/// The hash of a record whose fields have these [`Borrowed::field_hash`]es.
#[inline(always)]
pub fn record_hash(class: &Class, mut fields: impl Iterator<Item = Option<u64>>) -> Option<u64> {
    has_default_equality(class).then(|| fields.try_fold(0, |hash, field| Some(hash_with(hash, field?))))?
}

#[inline(always)]
fn has_default_equality(class: &Class) -> bool {
    class.hooks.hash_code.is_none() && class.hooks.equals.is_none()
}

#[inline]
fn hash_of_constant(object: &Object) -> Option<u64> {
    let ordinal = (object.class.kind == ClassKind::Enum && has_default_equality(&object.class))
        .then(|| object.bits(Object::ENUM_ORDINAL, Word::Int))??;
    Some(hash_of_code(Object::constant_code(ordinal)))
}

fn hash_of_other(key: &Value) -> Option<u64> {
    match key {
        Value::Object(object) => hash_of_constant(object),
        Value::Record(record) => {
            record_hash(&record.class, record.fields().iter().map(|field| Borrowed::Value(field).field_hash()))
        }
        Value::Null => None,
        _ => key.primitive_code().map(hash_of_code),
    }
}

fn is_other_key(own: &Value, other: &Value) -> bool {
    match (own, other) {
        (Value::Record(own), Value::Record(other)) => {
            Arc::ptr_eq(&own.class, &other.class)
                && own.fields().iter().zip(other.fields()).all(|(own, other)| Borrowed::Value(own).is_key(other))
        }
        _ => own.plain_equals(other) == Some(true),
    }
}
