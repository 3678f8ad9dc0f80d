//! Conversions of lists, sets, maps and pairs.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};

use super::convert::sealed::Fit;
use super::convert::{argument_type, mismatch};
use super::run::Run;
use super::{Error, FromValue, IntoValue, Result, Value};
use crate::library::collections::{
    ITERABLE, MAP, Table, map_entries, new_list, new_map, new_object_map, new_set, pair_of,
};
use crate::library::is_instance;
use crate::library::streams::Stream;
use crate::value::{self, Items};

thread_local! {
    /// How many more bytes the conversion under way may copy, if it has a limit.
    static ROOM: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Runs a conversion of `whole` within its run's memory limit. A value that shares its parts can be vast when copied.
pub(super) fn copying<T>(whole: &Value, convert: impl FnOnce() -> Result<T>) -> Result<T> {
    struct Lift;

    impl Drop for Lift {
        fn drop(&mut self) {
            ROOM.set(None);
        }
    }

    let _lift = ROOM.get().is_none().then(|| {
        ROOM.set(whole.run().and_then(|run| run.terms.limits.memory));
        Lift
    });
    convert()
}

/// Counts the parts of a container against [`copying`]'s limit.
pub(super) fn take_room<'a>(parts: impl IntoIterator<Item = &'a Value>) -> Result<()> {
    let Some(room) = ROOM.get() else { return Ok(()) };
    let text = |part: &Value| if let value::Value::Str(text) = &part.inner { text.len() } else { 0 };
    let left = parts.into_iter().try_fold(room, |room, part| room.checked_sub(size_of::<i64>() + text(part)));
    ROOM.set(Some(left.ok_or_else(Error::too_large_to_copy)?));
    Ok(())
}

fn items(values: impl IntoIterator<Item = impl IntoValue>) -> Result<Items> {
    values.into_iter().map(|value| Ok(value.into_value()?.into_inner())).collect()
}

impl<T: IntoValue> IntoValue for Vec<T> {
    fn given_type() -> String {
        format!("List<{}>", argument_type::<T>())
    }

    fn into_value(self) -> Result<Value> {
        Value::try_made(|| Ok(Value::unowned(new_list(items(self)?))))
    }
}

impl<T: IntoValue, const N: usize> IntoValue for [T; N] {
    fn given_type() -> String {
        format!("List<{}>", argument_type::<T>())
    }

    fn into_value(self) -> Result<Value> {
        Vec::from(self).into_value()
    }
}

impl<T: IntoValue + Clone> IntoValue for &[T] {
    fn given_type() -> String {
        format!("List<{}>", argument_type::<T>())
    }

    fn into_value(self) -> Result<Value> {
        self.to_vec().into_value()
    }
}

/// The elements of anything that a for-each loop can walk, or an entry's key and value. A stream is closed afterwards.
pub(super) fn elements(value: &Value) -> Result<Vec<Value>> {
    let parts = value.enter(|cx| {
        if let Some(entry) = pair_of(&value.inner) {
            return Ok(Some(<[_; 2]>::from(entry).into()));
        }
        let items = match &value.inner {
            inner if inner.native::<Stream>().is_some() => {
                let items = cx.elements(inner);
                cx.close_after(items, inner)?
            }
            inner if is_iterable(inner) => cx.elements(inner)?,
            _ => return Ok(None),
        };
        Ok(Some(items.into_vec()))
    })?;
    let parts = parts.ok_or_else(|| mismatch("a collection, an array or a stream", value))?;
    let parts: Vec<_> = parts.into_iter().map(|inner| value.sibling(inner)).collect();
    take_room(&parts).map(|()| parts)
}

/// Whether it is an array, or says that it is `Iterable`.
pub(super) fn is_iterable(value: &value::Value) -> bool {
    match value {
        value::Value::Array(_) => true,
        value::Value::Native(handle) => handle.class.is_a(&ITERABLE),
        other => {
            other.class().is_some_and(|class| class.methods.get("iterator").is_some())
                || other.base().is_some_and(|base| base.class.is_a(&ITERABLE))
        }
    }
}

pub(super) fn elements_fit(value: &Value) -> Fit {
    Fit::exact_if(is_iterable(&value.inner) || value.inner.native::<Stream>().is_some())
}

/// The keys and values of a map, or `None` for any other value.
pub(super) fn entries(map: &Value) -> Result<Option<Vec<(Value, Value)>>> {
    let Some(entries) = map.enter(|cx| map_entries(cx, &map.inner))? else { return Ok(None) };
    let entries: Vec<_> = entries.into_iter().map(|(key, value)| (map.sibling(key), map.sibling(value))).collect();
    take_room(entries.iter().flat_map(|(key, value)| [key, value])).map(|()| Some(entries))
}

fn set_of(elements: impl IntoIterator<Item = impl IntoValue>) -> Result<Value> {
    Value::try_made(|| {
        let (elements, mut table) = (items(elements)?, Table::default());
        Run::enter_neutral(|cx| elements.iter().try_for_each(|element| table.add(cx, element).map(drop)))?;
        Ok(Value::unowned(new_set(table)))
    })
}

fn map_of(entries: impl IntoIterator<Item = (impl IntoValue, impl IntoValue)>) -> Result<Value> {
    table_of(entries, new_map)
}

/// A map whose keys can be read as its fields, if they are all strings.
pub(super) fn object_of(entries: impl IntoIterator<Item = (impl IntoValue, impl IntoValue)>) -> Result<Value> {
    table_of(entries, |table| {
        let has_names = table.iter().all(|(key, _)| matches!(key, value::Value::Str(_)));
        if has_names { new_object_map(table) } else { new_map(table) }
    })
}

fn table_of(
    entries: impl IntoIterator<Item = (impl IntoValue, impl IntoValue)>,
    finish: impl FnOnce(Table<value::Value>) -> value::Value,
) -> Result<Value> {
    Value::try_made(|| {
        let (keys, values): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        let (keys, values, mut table) = (items(keys)?, items(values)?, Table::default());
        Run::enter_neutral(|cx| {
            let mut entries = keys.iter().zip(values.iter());
            entries.try_for_each(|(key, value)| table.entry(cx, key, |_| Ok(value.clone())).map(drop))
        })?;
        Ok(Value::unowned(finish(table)))
    })
}

fn collect<T: FromValue, C: FromIterator<T>>(value: &Value) -> Result<C> {
    copying(value, || elements(value)?.into_iter().map(T::from_value).collect())
}

fn collect_entries<K: FromValue, V: FromValue, C: FromIterator<(K, V)>>(map: &Value) -> Result<C> {
    copying(map, || {
        let entries = entries(map)?.ok_or_else(|| mismatch("Map", map))?;
        entries.into_iter().map(|(key, value)| Ok((K::from_value(key)?, V::from_value(value)?))).collect()
    })
}

impl<T: FromValue> FromValue for Vec<T> {
    fn fit(value: &Value) -> Fit {
        elements_fit(value)
    }

    fn from_value(value: Value) -> Result<Self> {
        collect(&value)
    }
}

impl<T: IntoValue, S> IntoValue for HashSet<T, S> {
    fn given_type() -> String {
        format!("Set<{}>", argument_type::<T>())
    }

    fn into_value(self) -> Result<Value> {
        set_of(self)
    }
}

impl<T: FromValue + Eq + Hash, S: BuildHasher + Default> FromValue for HashSet<T, S> {
    fn fit(value: &Value) -> Fit {
        elements_fit(value)
    }

    fn from_value(value: Value) -> Result<Self> {
        collect(&value)
    }
}

impl<T: IntoValue> IntoValue for BTreeSet<T> {
    fn given_type() -> String {
        format!("Set<{}>", argument_type::<T>())
    }

    fn into_value(self) -> Result<Value> {
        set_of(self)
    }
}

impl<T: FromValue + Ord> FromValue for BTreeSet<T> {
    fn fit(value: &Value) -> Fit {
        elements_fit(value)
    }

    fn from_value(value: Value) -> Result<Self> {
        collect::<T, _>(&value)
    }
}

impl<K: IntoValue, V: IntoValue, S> IntoValue for HashMap<K, V, S> {
    fn given_type() -> String {
        format!("Map<{}, {}>", argument_type::<K>(), argument_type::<V>())
    }

    fn into_value(self) -> Result<Value> {
        map_of(self)
    }
}

impl<K: FromValue + Eq + Hash, V: FromValue, S: BuildHasher + Default> FromValue for HashMap<K, V, S> {
    fn fit(value: &Value) -> Fit {
        Fit::exact_if(is_instance(&value.inner, &MAP))
    }

    fn from_value(value: Value) -> Result<Self> {
        collect_entries(&value)
    }
}

impl<K: IntoValue, V: IntoValue> IntoValue for BTreeMap<K, V> {
    fn given_type() -> String {
        format!("Map<{}, {}>", argument_type::<K>(), argument_type::<V>())
    }

    fn into_value(self) -> Result<Value> {
        map_of(self)
    }
}

impl<K: FromValue + Ord, V: FromValue> FromValue for BTreeMap<K, V> {
    fn fit(value: &Value) -> Fit {
        Fit::exact_if(is_instance(&value.inner, &MAP))
    }

    fn from_value(value: Value) -> Result<Self> {
        collect_entries(&value)
    }
}

impl<A: IntoValue, B: IntoValue> IntoValue for (A, B) {
    fn into_value(self) -> Result<Value> {
        Value::try_made(|| vec![self.0.into_value()?, self.1.into_value()?].into_value())
    }
}

impl<A: FromValue, B: FromValue> FromValue for (A, B) {
    fn from_value(pair: Value) -> Result<Self> {
        copying(&pair, || {
            let wrong = |parts: Vec<_>| Error::conversion(format!("expected 2 elements, found {}", parts.len()));
            let [first, second] = elements(&pair)?.try_into().map_err(wrong)?;
            Ok((A::from_value(first)?, B::from_value(second)?))
        })
    }
}
