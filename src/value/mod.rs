//! Values, and the context through which anything calls, compares or prints them.

pub mod arithmetic;
mod array;
mod borrowed;
mod class;
mod collecting;
mod columns;
mod context;
mod conversion;
mod cursor;
mod dialect;
mod effects;
mod equality;
mod error;
pub mod exception;
mod fields;
mod function;
mod items;
mod keys;
mod member;
mod native;
mod order;
mod positions;
mod prefetch;
mod primitive;
mod print;
mod record;
mod slot;
mod text;
mod word;

use std::sync::Arc;

use crate::cycles::Node;

pub use array::{Array, ElementType};
pub use borrowed::Borrowed;
pub use class::{Class, ClassKind, DeclaredType, Hooks, Methods, Object};
pub use columns::{Cell, Columns};
pub use context::{Ctx, Runtime, Services};
pub use conversion::Conversion;
pub use cursor::{Cursor, cursor_from_fn, cursor_over};
pub use effects::Effects;
pub use equality::{compare_doubles, float_bits, hash_identity, hash_integer, hash_text};
pub use error::{Cause, Error, Result};
pub use fields::Fields;
pub use function::{Callable, Code, Function};
pub use items::{Items, Sequence};
pub use keys::record_hash;
pub use member::{Member, MemberCode, Role, TypeLine, setter_name};
pub use native::{Answer, Handle, Native, NativeClass};
pub use order::{Order, OrderKey};
pub use positions::{Positions, RecentTexts};
pub use prefetch::{PREFETCH_RUN, prefetch, prefetch_lists, prefetch_with_fields};
pub use primitive::{Primitive, narrow_to_char};
pub use print::{array_class_name, scientific, write_char, write_double, write_plain};
pub use record::Record;
pub use slot::Slot;
pub use text::{Str, are_equal};
pub use word::Word;

/// Anything a script can hold. Cloning is cheap: what does not fit in a word is shared.
#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    /// Any integer of the leat dialect. In the Java dialect it is an `Integer`, `Short` or `Byte`, unless a host has
    /// made it too large: see [`Value::is_long`].
    Int(i64),
    Double(f64),
    /// A code point. Not a `char`, because arithmetic may pass through the surrogates.
    Char(u32),
    /// Only the Java dialect makes this.
    Long(i64),
    /// Only the Java dialect makes this.
    Float(f32),
    Str(Str),
    Array(Arc<Array>),
    Function(Arc<Function>),
    Record(Record),
    /// An instance of a script's class, an enum constant or an exception.
    Object(Arc<Object>),
    Native(Arc<Handle>),
}

const _: () = assert!(size_of::<Result<Value>>() == 16);

impl Value {
    pub fn is_null(&self) -> bool {
        matches!(self, Value::Null)
    }

    /// Whether it owns nothing, so that dropping it does nothing.
    #[inline]
    pub fn is_plain(&self) -> bool {
        matches!(
            self,
            Value::Null
                | Value::Bool(_)
                | Value::Int(_)
                | Value::Double(_)
                | Value::Char(_)
                | Value::Long(_)
                | Value::Float(_)
        )
    }

    /// Whether it points to what it holds.
    #[inline]
    pub fn is_shared(&self) -> bool {
        if let Value::Str(text) = self { text.word().is_none() } else { !self.is_plain() }
    }

    /// Whether the Java dialect takes it for a `long`. A host's integer is one if it does not fit an `int`.
    #[inline]
    pub fn is_long(&self) -> bool {
        match self {
            Value::Int(int) => i32::try_from(*int).is_err(),
            _ => matches!(self, Value::Long(_)),
        }
    }

    /// The same value. Moved through here it is copied a word at a time, and otherwise with one wide load, which stalls
    /// the processor if the two words have only just been written.
    #[inline(always)]
    pub fn moved(self) -> Value {
        match self {
            Value::Null => Value::Null,
            Value::Bool(bool) => Value::Bool(bool),
            Value::Int(int) => Value::Int(int),
            Value::Double(double) => Value::Double(double),
            Value::Char(code) => Value::Char(code),
            Value::Long(long) => Value::Long(long),
            Value::Float(float) => Value::Float(float),
            Value::Str(text) => Value::Str(text),
            Value::Array(array) => Value::Array(array),
            Value::Function(function) => Value::Function(function),
            Value::Record(record) => Value::Record(record),
            Value::Object(object) => Value::Object(object),
            Value::Native(handle) => Value::Native(handle),
        }
    }

    /// `clone`, with no jump through a table for the most common values.
    #[inline(always)]
    pub fn copied(&self) -> Value {
        match self {
            Value::Int(int) => Value::Int(*int),
            other => other.clone().moved(),
        }
    }

    /// Assigns, and calls the destructor only for a value that has one.
    #[inline(always)]
    pub fn assign(&mut self, value: Value) {
        if self.is_plain() {
            std::mem::forget(std::mem::replace(self, value.moved()));
        } else {
            drop(std::mem::replace(self, value.moved()).moved());
        }
    }

    /// The integer that this value widens to.
    #[inline]
    pub fn to_int(&self) -> Result<i64> {
        match self {
            Value::Int(int) | Value::Long(int) => Ok(*int),
            Value::Char(code) => Ok(i64::from(*code)),
            _ => Err(Error::wrong_type("Integer", self)),
        }
    }

    /// The double that this value widens to.
    #[inline]
    pub fn to_double(&self) -> Result<f64> {
        match self {
            Value::Double(double) => Ok(*double),
            Value::Int(int) | Value::Long(int) => Ok(*int as f64),
            Value::Float(float) => Ok(f64::from(*float)),
            Value::Char(code) => Ok(f64::from(*code)),
            _ => Err(Error::wrong_type("Double", self)),
        }
    }

    /// The float that this value widens to.
    #[inline]
    pub fn to_float(&self) -> Result<f32> {
        match self {
            Value::Float(float) => Ok(*float),
            _ => self.to_int().map(|int| int as f32).map_err(|_| Error::wrong_type("Float", self)),
        }
    }

    #[inline]
    pub fn to_bool(&self) -> Result<bool> {
        match self {
            Value::Bool(bool) => Ok(*bool),
            _ => Err(Error::wrong_type("Boolean", self)),
        }
    }

    /// The Rust value behind a native object, or behind the base of a script's, if it is a `T`.
    #[inline]
    pub fn native<T: Native>(&self) -> Option<&T> {
        match self {
            Value::Native(handle) => handle.downcast(),
            _ => self.base()?.downcast(),
        }
    }

    /// The library's part of an object whose class extends one of the library's.
    #[inline]
    pub fn base(&self) -> Option<&Arc<Handle>> {
        if let Value::Object(object) = self { object.base() } else { None }
    }

    /// Like [`Value::native`], for keeping.
    pub fn shared<T: Native>(&self) -> Option<Arc<T>> {
        match self {
            Value::Native(handle) => handle.share(),
            _ => self.base()?.share(),
        }
    }

    /// The storage of an object array, or of a list that is no view of another.
    pub fn sequence(&self) -> Option<&Arc<Sequence>> {
        match self {
            Value::Array(array) => array.sequence(),
            Value::Native(handle) => handle.body().sequence(),
            _ => None,
        }
    }

    /// The class of a record, object, enum constant or exception.
    #[inline]
    pub fn class(&self) -> Option<&Arc<Class>> {
        match self {
            Value::Record(record) => Some(&record.class),
            Value::Object(object) => Some(&object.class),
            _ => None,
        }
    }

    /// The class of an object, or the script's interface that a function was assigned to.
    #[inline(always)]
    pub fn script_class(&self) -> Option<&Arc<Class>> {
        match self {
            Value::Function(function) => function.interface.as_ref(),
            _ => self.class(),
        }
    }

    /// The simple name of the value's class, for messages.
    pub fn type_name(&self) -> String {
        match self {
            Value::Null => "null",
            Value::Bool(_) => "Boolean",
            Value::Int(_) => "Integer",
            Value::Double(_) => "Double",
            Value::Char(_) => "Character",
            Value::Long(_) => "Long",
            Value::Float(_) => "Float",
            Value::Str(_) => "String",
            Value::Array(array) => return format!("{}[]", array.element.name()),
            Value::Function(_) => "Function",
            Value::Record(record) => &record.class.simple_name,
            Value::Object(object) => &object.class.simple_name,
            Value::Native(handle) => return handle.body().type_name(),
        }
        .to_owned()
    }

    /// The address that stands for a shared value's identity.
    pub fn identity(&self) -> Option<usize> {
        match self {
            Value::Array(array) => Some(Arc::as_ptr(array).addr()),
            Value::Function(function) => Some(Arc::as_ptr(function).addr()),
            Value::Record(record) => Some(record.address()),
            Value::Object(object) => Some(Arc::as_ptr(object).addr()),
            Value::Native(handle) => Some(handle.body().identity()),
            _ => None,
        }
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.sketch())
    }
}

macro_rules! value_from {
    ($($type:ty: |$from:pat_param| $value:expr;)*) => {$(
        impl From<$type> for Value {
            #[inline]
            fn from($from: $type) -> Value {
                $value
            }
        }
    )*};
}

value_from! {
    bool: |bool| Value::Bool(bool);
    i64: |int| Value::Int(int);
    i32: |int| Value::Int(int.into());
    usize: |count| Value::Int(i64::try_from(count).unwrap_or(i64::MAX));
    u64: |count| Value::Int(i64::try_from(count).unwrap_or(i64::MAX));
    f64: |double| Value::Double(double);
    char: |char| Value::Char(char.into());
    std::cmp::Ordering: |ordering| Value::Int(ordering as i64);
    Str: |text| Value::Str(text);
    &str: |text| Value::Str(text.into());
    String: |text| Value::Str(text.as_str().into());
    &Value: |value| value.clone();
    Array: |array| Value::Array(Arc::new(array));
    Function: |function| Value::Function(Arc::new(function));
    Record: |record| Value::Record(record);
    Object: |object| Value::Object(Arc::new(object));
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Value {
        value.map_or(Value::Null, Into::into)
    }
}
