//! The Rust types that a library method's parameters and result may have.

use std::ops::Deref;
use std::sync::Arc;

use crate::value::{Array, Callable, Ctx, Error, Items, Native, Result, Str, Value};

/// A parameter type in [`members!`](super::members). Only `&Value` lets `null` through.
pub trait Argument<'a>: Sized {
    const LEAST: usize = 1;
    const MOST: usize = 1;

    fn from_value(cx: &mut Ctx, value: &'a Value) -> Result<Self>;

    /// Takes this parameter's share from the front of `rest`.
    #[inline]
    fn take(cx: &mut Ctx, rest: &mut &'a [Value]) -> Result<Self> {
        Self::from_value(cx, rest.split_off_first().unwrap_or(&Value::Null))
    }
}

#[inline]
pub fn take_argument<'a, T: Argument<'a>>(cx: &mut Ctx, rest: &mut &'a [Value], name: &'static str) -> Result<T> {
    T::take(cx, rest).map_err(|error| blame_parameter(error, name))
}

#[cold]
fn blame_parameter(error: Error, name: &str) -> Error {
    let name = name.trim_start_matches('_');
    if error.exception().is_some() { error.help(format!("check what is passed as `{name}`")) } else { error }
}

macro_rules! arguments {
    ($($type:ty: |$cx:pat_param, $value:ident| $convert:expr;)*) => {$(
        impl<'a> Argument<'a> for $type {
            #[inline]
            fn from_value($cx: &mut Ctx, $value: &'a Value) -> Result<Self> {
                $convert
            }
        }
    )*};
}

/// Text so long that a method's work on it is worth a look at the clock.
const LONG_TEXT: usize = 1 << 14;

arguments! {
    &'a Value: |_, value| Ok(value);
    i64: |_, value| value.to_int();
    f64: |_, value| value.to_double();
    bool: |_, value| value.to_bool();
    Callable: |_, value| Callable::new(value);
    &'a str: |cx, value| <&Str>::from_value(cx, value).map(Deref::deref);
    &'a Str: |cx, value| match value {
        Value::Str(text) if text.len() < LONG_TEXT => Ok(text),
        Value::Str(text) => cx.poll().map(|()| text),
        _ => Err(Error::wrong_type("String", value)),
    };
    &'a Arc<Array>: |_, value| match value {
        Value::Array(array) => Ok(array),
        _ => Err(Error::wrong_type("array", value)),
    };
    NonNull<'a>: |_, value| if value.is_null() { Err(Error::null()) } else { Ok(NonNull(value)) };
}

/// Any value but `null`.
#[derive(Clone, Copy)]
pub struct NonNull<'a>(pub &'a Value);

impl<'a, T: Native> Argument<'a> for &'a T {
    #[inline]
    fn from_value(_: &mut Ctx, value: &'a Value) -> Result<Self> {
        value.native().ok_or_else(|| not_a::<T>(value))
    }
}

impl<T: Native> Argument<'_> for Arc<T> {
    fn from_value(_: &mut Ctx, value: &Value) -> Result<Self> {
        value.shared().ok_or_else(|| not_a::<T>(value))
    }
}

fn not_a<T>(value: &Value) -> Error {
    Error::wrong_type(std::any::type_name::<T>().rsplit("::").next().unwrap_or_default(), value)
}

/// A native object with the value that holds it, for a method that returns or keeps its receiver.
pub struct Held<'a, T> {
    pub value: &'a Value,
    body: &'a T,
}

impl<T> Deref for Held<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.body
    }
}

impl<'a, T: Native> Argument<'a> for Held<'a, T> {
    #[inline]
    fn from_value(cx: &mut Ctx, value: &'a Value) -> Result<Self> {
        Ok(Held { value, body: Argument::from_value(cx, value)? })
    }
}

/// A last parameter that may be left out.
impl<'a, T: Argument<'a>> Argument<'a> for Option<T> {
    const LEAST: usize = 0;

    fn from_value(cx: &mut Ctx, value: &'a Value) -> Result<Self> {
        T::from_value(cx, value).map(Some)
    }

    #[inline]
    fn take(cx: &mut Ctx, rest: &mut &'a [Value]) -> Result<Self> {
        rest.split_off_first().map_or(Ok(None), |value| Self::from_value(cx, value))
    }
}

/// All remaining arguments, as they were passed.
impl<'a> Argument<'a> for &'a [Value] {
    const LEAST: usize = 0;
    const MOST: usize = usize::MAX;

    fn from_value(_: &mut Ctx, value: &'a Value) -> Result<Self> {
        Ok(std::slice::from_ref(value))
    }

    fn take(_: &mut Ctx, rest: &mut &'a [Value]) -> Result<Self> {
        Ok(std::mem::take(rest))
    }
}

/// Java's `Object...`: the remaining arguments, or the elements of an object array that is passed alone.
pub enum Varargs<'a> {
    Listed(&'a [Value]),
    Spread(Arc<Items>),
}

impl Deref for Varargs<'_> {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        match self {
            Varargs::Listed(values) => values,
            Varargs::Spread(items) => items,
        }
    }
}

impl<'a> Argument<'a> for Varargs<'a> {
    const LEAST: usize = 0;
    const MOST: usize = usize::MAX;

    fn from_value(_: &mut Ctx, value: &'a Value) -> Result<Self> {
        Ok(match value {
            Value::Array(array) if let Some(sequence) = array.sequence() => Varargs::Spread(sequence.snapshot()),
            _ => Varargs::Listed(std::slice::from_ref(value)),
        })
    }

    fn take(cx: &mut Ctx, rest: &mut &'a [Value]) -> Result<Self> {
        match std::mem::take(rest) {
            [only] => Self::from_value(cx, only),
            values => Ok(Varargs::Listed(values)),
        }
    }
}

/// What the body of a member may give.
pub trait Returned {
    fn into_value(self, cx: &mut Ctx) -> Value;
}

impl<T: Into<Value>> Returned for T {
    #[inline]
    fn into_value(self, cx: &mut Ctx) -> Value {
        cx.returned_void = false;
        self.into().moved()
    }
}

impl Returned for () {
    #[inline]
    fn into_value(self, cx: &mut Ctx) -> Value {
        cx.returned_void = true;
        Value::Null
    }
}
