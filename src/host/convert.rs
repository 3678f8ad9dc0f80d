//! Conversions between Rust's types and values.

use self::sealed::Fit;
use super::{BoxError, Error, Result, Value};
use crate::analyze::types::hosted;
use crate::library::optional::Optional;
use crate::value::Word;
use crate::value::{self, Primitive};

/// A Rust type that scripts can be given.
///
/// Integers, floats, `bool`, `char` and strings convert to their like, `()` and `None` to `null`, a `Vec`, slice,
/// array or pair to a list, and sets and maps to theirs. An `Err` fails. See also [`Serde`](crate::Serde) and
/// [`HostType`](crate::HostType).
pub trait IntoValue {
    /// The type of its values, if they fit in a batch's lanes.
    #[doc(hidden)]
    const LANE: sealed::Lane = sealed::Lane(None);

    /// The type of its values, as Java writes it.
    #[doc(hidden)]
    fn given_type() -> String {
        "dynamic".into()
    }

    /// Makes the value.
    ///
    /// # Errors
    /// [`Conversion`](crate::ErrorKind::Conversion) for an integer that is too large, and an `Err`'s own error.
    fn into_value(self) -> Result<Value>;
}

/// A Rust type that a script's value can be read as.
///
/// A `Vec` or set takes any collection, array or stream. A pair takes a map's entry, or two elements. An `Option`
/// takes `null` or an `Optional`. `()` takes anything.
pub trait FromValue: Sized {
    /// The type of all that it reads, as Java writes it.
    #[doc(hidden)]
    fn wanted_type() -> String {
        "dynamic".into()
    }

    /// How well a value's class suits it, which chooses among overloads.
    #[doc(hidden)]
    fn fit(_value: &Value) -> sealed::Fit {
        sealed::Fit::Loose
    }

    /// Reads the value.
    ///
    /// # Errors
    /// [`Conversion`](crate::ErrorKind::Conversion) if it does not fit, or what a stream throws as it is read.
    fn from_value(value: Value) -> Result<Self>;
}

/// An element type for [`Value::array`]: `i32`, `i64`, `u32`, `f32` or `f64`.
pub trait Number: Copy + sealed::Word {}

pub(super) mod sealed {
    pub struct Element(pub(crate) crate::value::Primitive);

    pub struct Lane(pub(crate) Option<crate::value::Word>);

    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Fit {
        No,
        Loose,
        Exact,
    }

    impl Fit {
        pub(crate) fn exact_if(fits: bool) -> Fit {
            if fits { Fit::Exact } else { Fit::No }
        }
    }

    pub trait Word {
        const PRIMITIVE: Element;

        fn bits(self) -> i64;
    }
}

macro_rules! numbers {
    ($($type:ty: $primitive:ident, $bits:expr;)*) => {$(
        impl Number for $type {}

        impl sealed::Word for $type {
            const PRIMITIVE: sealed::Element = sealed::Element(Primitive::$primitive);

            #[inline]
            fn bits(self) -> i64 {
                $bits(self)
            }
        }
    )*};
}

numbers! {
    i32: Int, i64::from;
    u32: Long, i64::from;
    i64: Long, i64::from;
    f32: Double, |number| f64::from(number).to_bits() as i64;
    f64: Double, |number| f64::to_bits(number) as i64;
}

/// The type of a `T` among type arguments.
pub(super) fn argument_type<T: IntoValue>() -> String {
    hosted::boxed(T::given_type())
}

/// The fit of a value for a type of words, which `is_readable` as that type.
fn word_fit(value: &Value, word: Word, is_readable: bool) -> Fit {
    let own = match value.inner {
        value::Value::Long(_) => Some(Word::Int),
        value::Value::Float(_) => Some(Word::Double),
        _ => Word::of(&value.inner).map(|(own, _)| own),
    };
    if is_readable && own != Some(word) { Fit::Loose } else { Fit::exact_if(is_readable) }
}

pub(super) fn mismatch(expected: &str, found: &Value) -> Error {
    Error::conversion(format!("expected {expected}, found {}", found.type_name()))
}

impl IntoValue for Value {
    #[inline]
    fn into_value(self) -> Result<Value> {
        Ok(self)
    }
}

impl IntoValue for &Value {
    #[inline]
    fn into_value(self) -> Result<Value> {
        Ok(self.clone())
    }
}

impl FromValue for Value {
    #[inline]
    fn from_value(value: Value) -> Result<Value> {
        Ok(value)
    }
}

impl IntoValue for () {
    fn into_value(self) -> Result<Value> {
        Ok(Value::default())
    }
}

impl FromValue for () {
    fn from_value(_: Value) -> Result<()> {
        Ok(())
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl IntoValue for $type {
            const LANE: sealed::Lane = sealed::Lane(Some(Word::Int));

            fn given_type() -> String {
                if i32::try_from(<$type>::MAX).is_ok() { "int" } else { "long" }.into()
            }

            #[inline]
            fn into_value(self) -> Result<Value> {
                i64::try_from(self).map(Value::unowned).map_err(|_| too_large(self, "a script's integer"))
            }
        }

        impl FromValue for $type {
            fn wanted_type() -> String {
                "long".into()
            }

            fn fit(value: &Value) -> Fit {
                word_fit(value, Word::Int, value.inner.to_int().is_ok_and(|int| <$type>::try_from(int).is_ok()))
            }

            #[inline]
            fn from_value(value: Value) -> Result<$type> {
                let int = value.inner.to_int().map_err(|_| mismatch("Integer", &value))?;
                <$type>::try_from(int).map_err(|_| too_large(int, stringify!($type)))
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

#[cold]
pub(super) fn too_large(number: impl std::fmt::Display, target: &str) -> Error {
    Error::conversion(format!("{number} does not fit in {target}"))
}

macro_rules! plain {
    ($($type:ty: $word:ident, $into:expr, $name:literal $read:expr;)*) => {$(
        impl IntoValue for $type {
            const LANE: sealed::Lane = sealed::Lane(Some(Word::$word));

            fn given_type() -> String {
                Word::$word.primitive().name().into()
            }

            #[inline]
            fn into_value(self) -> Result<Value> {
                Ok(Value::unowned($into(self)))
            }
        }

        impl FromValue for $type {
            fn wanted_type() -> String {
                Self::given_type()
            }

            fn fit(value: &Value) -> Fit {
                word_fit(value, Word::$word, Self::from_value(value.clone()).is_ok())
            }

            #[inline]
            fn from_value(value: Value) -> Result<$type> {
                let read: fn(&value::Value) -> Option<$type> = $read;
                read(&value.inner).ok_or_else(|| mismatch($name, &value))
            }
        }
    )*};
}

plain! {
    bool: Bool, bool::from, "Boolean" |value| value.to_bool().ok();
    f64: Double, f64::from, "Double" |value| value.to_double().ok();
    f32: Double, f64::from, "Double" |value| value.to_double().ok().map(|double| double as f32);
    char: Char, char::from, "Character" |value| if let value::Value::Char(code) = value { char::from_u32(*code) } else { None };
}

impl IntoValue for &str {
    fn given_type() -> String {
        "String".into()
    }

    #[inline]
    fn into_value(self) -> Result<Value> {
        Ok(Value::made(|| self))
    }
}

impl IntoValue for String {
    fn given_type() -> String {
        "String".into()
    }

    fn into_value(self) -> Result<Value> {
        self.as_str().into_value()
    }
}

impl FromValue for String {
    fn wanted_type() -> String {
        "String".into()
    }

    fn fit(value: &Value) -> Fit {
        Fit::exact_if(matches!(value.inner, value::Value::Str(_)))
    }

    fn from_value(value: Value) -> Result<String> {
        if let value::Value::Str(text) = &value.inner {
            Ok(String::from(&**text))
        } else {
            Err(mismatch("String", &value))
        }
    }
}

impl IntoValue for &String {
    fn given_type() -> String {
        "String".into()
    }

    fn into_value(self) -> Result<Value> {
        self.as_str().into_value()
    }
}

impl<T: IntoValue> IntoValue for Option<T> {
    fn given_type() -> String {
        argument_type::<T>()
    }

    fn into_value(self) -> Result<Value> {
        self.map_or(Ok(Value::default()), T::into_value)
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn fit(value: &Value) -> Fit {
        present(value.clone()).map_or(Fit::Exact, |content| T::fit(&content))
    }

    fn from_value(value: Value) -> Result<Option<T>> {
        present(value).map(T::from_value).transpose()
    }
}

/// What is in an `Optional`, or else the value itself unless it is `null`.
pub(super) fn present(value: Value) -> Option<Value> {
    match value.inner.native::<Optional>() {
        Some(optional) => optional.value.clone().map(|inner| value.sibling(inner)),
        None => (!value.is_null()).then_some(value),
    }
}

impl<T: IntoValue, E: Into<BoxError>> IntoValue for std::result::Result<T, E> {
    const LANE: sealed::Lane = T::LANE;

    fn given_type() -> String {
        T::given_type()
    }

    #[inline]
    fn into_value(self) -> Result<Value> {
        self.map_err(|error| Error::from_host(error.into()))?.into_value()
    }
}

macro_rules! shared_strings {
    ($($type:ty),*) => {$(
        impl IntoValue for $type {
            fn given_type() -> String {
                "String".into()
            }

            fn into_value(self) -> Result<Value> {
                (*self).into_value()
            }
        }
    )*};
}

shared_strings!(Box<str>, std::sync::Arc<str>);
