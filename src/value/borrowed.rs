//! A value that is only looked at. Its text need not be a string of its own.

use super::{ClassKind, Hooks, Value};

/// How deep records may lie in each other and still count as inert.
const INERT_DEPTH: u32 = 3;

#[derive(Clone, Copy)]
pub enum Borrowed<'a> {
    Value(&'a Value),
    Text(&'a str),
}

impl<'a> Borrowed<'a> {
    pub fn null() -> Borrowed<'static> {
        Borrowed::Value(&Value::Null)
    }

    #[inline(always)]
    pub fn text(self) -> Option<&'a str> {
        match self {
            Borrowed::Text(text) => Some(text),
            Borrowed::Value(Value::Str(text)) => Some(text),
            Borrowed::Value(_) => None,
        }
    }

    #[inline(always)]
    pub fn value(self) -> Option<&'a Value> {
        if let Borrowed::Value(value) = self { Some(value) } else { None }
    }

    #[inline(always)]
    pub fn is_null(self) -> bool {
        matches!(self, Borrowed::Value(Value::Null))
    }

    #[inline]
    pub fn to_value(self) -> Value {
        match self {
            Borrowed::Value(value) => value.clone(),
            Borrowed::Text(text) => text.into(),
        }
    }

    /// Calls `take` on it as a value, which copies only text that is no string yet.
    #[inline(always)]
    pub fn with<T>(self, take: impl FnOnce(&Value) -> T) -> T {
        let made;
        take(match self {
            Borrowed::Value(value) => value,
            Borrowed::Text(text) => {
                made = Value::from(text);
                &made
            }
        })
    }

    /// As [`Value::plain_equals`].
    #[inline(always)]
    pub fn plain_equals(self, other: &Value) -> Option<bool> {
        match self {
            Borrowed::Value(value) => value.plain_equals(other),
            Borrowed::Text(text) => Some(matches!(other, Value::Str(other) if super::are_equal(other, text))),
        }
    }

    /// Whether it never changes, and is hashed, compared and printed without script code.
    #[inline]
    pub fn is_inert(self) -> bool {
        self.value().is_none_or(|value| is_inert(value, INERT_DEPTH))
    }
}

#[inline]
fn is_inert(value: &Value, depth: u32) -> bool {
    let is_unhooked = |hooks: &Hooks| {
        [&hooks.equals, &hooks.hash_code, &hooks.compare_to, &hooks.to_string].iter().all(|it| it.is_none())
    };
    match value {
        Value::Str(_) => true,
        Value::Object(object) => object.class.kind == ClassKind::Enum && is_unhooked(&object.class.hooks),
        Value::Record(record) if depth > 0 => {
            is_unhooked(&record.class.hooks) && record.fields().iter().all(|field| is_inert(field, depth - 1))
        }
        _ => value.is_plain(),
    }
}
