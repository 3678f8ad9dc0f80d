//! Optional and its three primitive forms.

mod members;

use crate::cycles::holds;
use crate::pipeline::Kind;
use crate::value::{Ctx, Error, Native, NativeClass, Result, Value};

pub const CLASSES: &[&NativeClass] = &[&OPTIONAL, &OPTIONAL_INT, &OPTIONAL_LONG, &OPTIONAL_DOUBLE];

pub static OPTIONAL: NativeClass =
    NativeClass::new("java.util.Optional", "A value, or none.", &[], &[members::OF_OBJECT, members::SHARED])
        .declared_as("final class Optional<T>");
static OPTIONAL_INT: NativeClass =
    NativeClass::new("java.util.OptionalInt", "An int, or none.", &[], &[members::OF_INT, members::SHARED])
        .declared_as("final class OptionalInt");
static OPTIONAL_LONG: NativeClass =
    NativeClass::new("java.util.OptionalLong", "A long, or none.", &[], &[members::OF_LONG, members::SHARED])
        .declared_as("final class OptionalLong");
static OPTIONAL_DOUBLE: NativeClass =
    NativeClass::new("java.util.OptionalDouble", "A double, or none.", &[], &[members::OF_DOUBLE, members::SHARED])
        .declared_as("final class OptionalDouble");

/// A value or none. `kind` tells `Optional` from `OptionalInt` and its siblings.
pub struct Optional {
    pub kind: Kind,
    pub value: Option<Value>,
}

impl Optional {
    pub fn of_nullable(value: Value) -> Optional {
        Optional { kind: Kind::Object, value: (!value.is_null()).then_some(value) }
    }

    fn empty(kind: Kind) -> Optional {
        Optional { kind, value: None }
    }

    fn of(kind: Kind, value: impl Into<Value>) -> Optional {
        Optional { kind, value: Some(value.into()) }
    }

    fn get(&self) -> Result<&Value> {
        self.value.as_ref().ok_or_else(|| {
            Error::new("NoSuchElementException", "No value present")
                .help("the Optional is empty: give a fallback with `orElse(value)`, or ask `isPresent()` first")
        })
    }
}

impl Native for Optional {
    holds!(value);

    fn class(&self) -> &'static NativeClass {
        match self.kind {
            Kind::Object => &OPTIONAL,
            Kind::Int => &OPTIONAL_INT,
            Kind::Long => &OPTIONAL_LONG,
            Kind::Double => &OPTIONAL_DOUBLE,
        }
    }

    /// All empty ones of a kind are one object, as in Java. They borrow an address inside their class.
    fn identity(&self) -> usize {
        match self.value {
            Some(_) => std::ptr::from_ref(self).addr(),
            None => std::ptr::from_ref(self.class()).addr() + 2,
        }
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        out.push_str(self.class().simple_name());
        match &self.value {
            Some(value) => {
                out.push('[');
                cx.write(out, value)?;
                out.push(']');
            }
            None => out.push_str(".empty"),
        }
        Ok(())
    }

    fn equals(&self, cx: &mut Ctx, other: &Value) -> Result<bool> {
        match (&self.value, other.native::<Optional>().filter(|other| other.kind == self.kind)) {
            (Some(own), Some(Optional { value: Some(other), .. })) => cx.equals(own, other),
            (None, Some(other)) => Ok(other.value.is_none()),
            _ => Ok(false),
        }
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        self.value.as_ref().map_or(Ok(0), |value| cx.hash_code(value))
    }
}
