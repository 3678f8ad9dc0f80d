//! Conversions between Rust's types and values.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};

use super::{BoxError, Error, Result, Value};
use crate::library::collections::{Table, map_entries, new_list, new_map, new_set};
use crate::library::optional::Optional;
use crate::value::{self, Items, Primitive};

/// A Rust type that scripts can be given.
///
/// Integers, floats, `bool`, `char` and strings convert to their like, `()` and `None` to `null`, a `Vec`, slice or
/// array to a list, and sets and maps to theirs. An `Err` fails. See also [`Serde`](crate::Serde) and
/// [`HostType`](crate::HostType).
pub trait IntoValue {
    /// Makes the value.
    fn into_value(self) -> Result<Value>;
}

/// A Rust type that a script's value can be read as.
///
/// A `Vec` or set takes any collection, array or stream. An `Option` takes `null` or an `Optional`. `()` takes anything.
pub trait FromValue: Sized {
    /// Reads the value, or fails with [`ErrorKind::Conversion`](crate::ErrorKind::Conversion).
    fn from_value(value: Value) -> Result<Self>;
}

/// An element type for [`Value::array`]: `i32`, `i64`, `u32`, `f32` or `f64`.
pub trait Number: Copy + sealed::Word {}

pub(super) mod sealed {
    pub struct Element(pub(crate) crate::value::Primitive);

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
            #[inline]
            fn into_value(self) -> Result<Value> {
                i64::try_from(self).map(Value::unowned).map_err(|_| too_large(self, "a script's integer"))
            }
        }

        impl FromValue for $type {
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
    ($($type:ty: $into:expr, $name:literal $read:expr;)*) => {$(
        impl IntoValue for $type {
            #[inline]
            fn into_value(self) -> Result<Value> {
                Ok(Value::unowned($into(self)))
            }
        }

        impl FromValue for $type {
            #[inline]
            fn from_value(value: Value) -> Result<$type> {
                let read: fn(&value::Value) -> Option<$type> = $read;
                read(&value.inner).ok_or_else(|| mismatch($name, &value))
            }
        }
    )*};
}

plain! {
    bool: bool::from, "Boolean" |value| value.to_bool().ok();
    f64: f64::from, "Double" |value| value.to_double().ok();
    f32: f64::from, "Double" |value| value.to_double().ok().map(|double| double as f32);
    char: char::from, "Character" |value| if let value::Value::Char(code) = value { char::from_u32(*code) } else { None };
    String: String::from, "String" |value| if let value::Value::Str(text) = value { Some(text.to_string()) } else { None };
}

impl IntoValue for &str {
    #[inline]
    fn into_value(self) -> Result<Value> {
        Ok(Value::unowned(self))
    }
}

impl IntoValue for &String {
    fn into_value(self) -> Result<Value> {
        self.as_str().into_value()
    }
}

impl<T: IntoValue> IntoValue for Option<T> {
    fn into_value(self) -> Result<Value> {
        self.map_or(Ok(Value::default()), T::into_value)
    }
}

impl<T: FromValue> FromValue for Option<T> {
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
    #[inline]
    fn into_value(self) -> Result<Value> {
        self.map_err(|error| Error::from_host(error.into()))?.into_value()
    }
}

fn items(values: impl IntoIterator<Item = impl IntoValue>) -> Result<Items> {
    values.into_iter().map(|value| Ok(value.into_value()?.into_inner())).collect()
}

impl<T: IntoValue> IntoValue for Vec<T> {
    fn into_value(self) -> Result<Value> {
        Ok(Value::unowned(new_list(items(self)?)))
    }
}

impl<T: IntoValue, const N: usize> IntoValue for [T; N] {
    fn into_value(self) -> Result<Value> {
        Vec::from(self).into_value()
    }
}

impl<T: IntoValue + Clone> IntoValue for &[T] {
    fn into_value(self) -> Result<Value> {
        self.to_vec().into_value()
    }
}

/// The elements of anything that a for-each loop can walk. A stream is closed afterwards.
pub(super) fn elements(value: &Value) -> Result<Vec<Value>> {
    if value.inner.identity().is_none() {
        return Err(mismatch("a collection, an array or a stream", value));
    }
    let items = value.enter(|cx| {
        let items = cx.elements(&value.inner);
        let is_stream = value.inner.native::<crate::library::streams::Stream>().is_some();
        Ok(if is_stream { cx.close_after(items, &value.inner) } else { items }?.into_vec())
    })?;
    Ok(items.into_iter().map(|inner| value.sibling(inner)).collect())
}

/// The keys and values of a map, or `None` for any other value.
pub(super) fn entries(map: &Value) -> Result<Option<Vec<(Value, Value)>>> {
    let entries = map.enter(|cx| map_entries(cx, &map.inner))?;
    Ok(entries.map(|entries| entries.into_iter().map(|(key, value)| (map.sibling(key), map.sibling(value))).collect()))
}

fn set_of(elements: impl IntoIterator<Item = impl IntoValue>) -> Result<Value> {
    let (elements, mut table) = (items(elements)?, Table::default());
    Value::default().enter(|cx| elements.iter().try_for_each(|element| table.add(cx, element).map(drop)))?;
    Ok(Value::unowned(new_set(table)))
}

pub(super) fn map_of(entries: impl IntoIterator<Item = (impl IntoValue, impl IntoValue)>) -> Result<Value> {
    let (keys, values): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
    let (keys, values, mut table) = (items(keys)?, items(values)?, Table::default());
    Value::default().enter(|cx| {
        let mut entries = keys.iter().zip(values.iter());
        entries.try_for_each(|(key, value)| table.entry(cx, key, |_| Ok(value.clone())).map(drop))
    })?;
    Ok(Value::unowned(new_map(table)))
}

fn collect<T: FromValue, C: FromIterator<T>>(value: &Value) -> Result<C> {
    elements(value)?.into_iter().map(T::from_value).collect()
}

fn collect_entries<K: FromValue, V: FromValue, C: FromIterator<(K, V)>>(map: &Value) -> Result<C> {
    let entries = entries(map)?.ok_or_else(|| mismatch("Map", map))?;
    entries.into_iter().map(|(key, value)| Ok((K::from_value(key)?, V::from_value(value)?))).collect()
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: Value) -> Result<Self> {
        collect(&value)
    }
}

impl<T: IntoValue, S> IntoValue for HashSet<T, S> {
    fn into_value(self) -> Result<Value> {
        set_of(self)
    }
}

impl<T: FromValue + Eq + Hash, S: BuildHasher + Default> FromValue for HashSet<T, S> {
    fn from_value(value: Value) -> Result<Self> {
        collect(&value)
    }
}

impl<T: IntoValue> IntoValue for BTreeSet<T> {
    fn into_value(self) -> Result<Value> {
        set_of(self)
    }
}

impl<T: FromValue + Ord> FromValue for BTreeSet<T> {
    fn from_value(value: Value) -> Result<Self> {
        collect::<T, _>(&value)
    }
}

impl<K: IntoValue, V: IntoValue, S> IntoValue for HashMap<K, V, S> {
    fn into_value(self) -> Result<Value> {
        map_of(self)
    }
}

impl<K: FromValue + Eq + Hash, V: FromValue, S: BuildHasher + Default> FromValue for HashMap<K, V, S> {
    fn from_value(value: Value) -> Result<Self> {
        collect_entries(&value)
    }
}

impl<K: IntoValue, V: IntoValue> IntoValue for BTreeMap<K, V> {
    fn into_value(self) -> Result<Value> {
        map_of(self)
    }
}

impl<K: FromValue + Ord, V: FromValue> FromValue for BTreeMap<K, V> {
    fn from_value(value: Value) -> Result<Self> {
        collect_entries(&value)
    }
}
