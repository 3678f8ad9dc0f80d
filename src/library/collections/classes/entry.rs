//! `Map.Entry` and the entries that stand alone.

use std::sync::Arc;

use super::KEY_VALUE_HOLDER;
use crate::library::collections::derived::read_entry;
use crate::library::collections::entry::Entry;
use crate::library::collections::errors::refuse_null;
use crate::library::collections::storage::Pair;
use crate::library::declare::members;
use crate::value::{Callable, Code, Ctx, Effects, Error, Function, NativeClass, Order, OrderKey, Result, Value};

pub static ENTRY: NativeClass = NativeClass::new("java.util.Map$Entry", "A key with its value.", &[], &[MEMBERS])
    .declared_as("interface Map.Entry<K, V>");
pub static ABSTRACT_MAP: NativeClass = NativeClass::new(
    "java.util.AbstractMap",
    "A map for scripts to extend, and the home of `SimpleEntry` and `SimpleImmutableEntry`.",
    &[&super::MAP],
    &[],
)
.declared_as("abstract class AbstractMap<K, V> implements Map<K, V>");
pub static SIMPLE_ENTRY: NativeClass =
    NativeClass::new("java.util.AbstractMap$SimpleEntry", "An entry that belongs to no map.", &[&ENTRY], &[SIMPLE])
        .declared_as("class AbstractMap.SimpleEntry<K, V> implements Map.Entry<K, V>, Serializable");
pub static SIMPLE_IMMUTABLE_ENTRY: NativeClass = NativeClass::new(
    "java.util.AbstractMap$SimpleImmutableEntry",
    "An entry that cannot be changed, and may hold null.",
    &[&ENTRY],
    &[SIMPLE_IMMUTABLE],
)
.declared_as("class AbstractMap.SimpleImmutableEntry<K, V> implements Map.Entry<K, V>, Serializable");

members! {
    static MEMBERS;

    /// The key.
    /// Map.entry("a", 1).getKey() => a
    /// java Map.Entry: K getKey()
    Method getKey(_cx, this: &Entry): Pure { &this.key }

    /// The value.
    /// Map.entry("a", 1).getValue() => 1
    /// java Map.Entry: V getValue()
    Method getValue(_cx, this: &Entry): Reads { this.value() }

    /// Replaces the value, in the entry's map too, and gives the old one.
    /// var m = new HashMap<>(Map.of("a", 1)); for (var e : m.entrySet()) e.setValue(2); m => {a=2}
    /// java Map.Entry: V setValue(V)
    Method setValue(cx, this: &Entry, value: &Value): Writes { this.set_value(cx, value)? }

    /// Compares entries by their keys, in natural order or by a comparator.
    /// Map.of("b", 1, "a", 2).entrySet().stream().sorted(Map.Entry.comparingByKey()).toList() => [a=2, b=1]
    /// java Map.Entry: <K extends Comparable<? super K>, V> Comparator<Map.Entry<K, V>> comparingByKey()
    /// java Map.Entry: <K, V> Comparator<Map.Entry<K, V>> comparingByKey(Comparator<? super K>)
    Static comparingByKey(_cx, comparator: Option<Callable>): Pure {
        comparing(comparator, "getKey", |entry| entry.key.clone())
    }

    /// Compares entries by their values, in natural order or by a comparator.
    /// Map.of("a", 2, "b", 1).entrySet().stream().sorted(Map.Entry.comparingByValue()).toList() => [b=1, a=2]
    /// java Map.Entry: <K, V extends Comparable<? super V>> Comparator<Map.Entry<K, V>> comparingByValue()
    /// java Map.Entry: <K, V> Comparator<Map.Entry<K, V>> comparingByValue(Comparator<? super V>)
    Static comparingByValue(_cx, comparator: Option<Callable>): Pure { comparing(comparator, "getValue", Entry::value) }

    /// A copy that cannot be changed. Neither part may be null.
    /// Map.Entry.copyOf(Map.entry("a", 1)) => a=1
    /// java Map.Entry: <K, V> Map.Entry<K, V> copyOf(Map.Entry<? extends K, ? extends V>)
    Static copyOf(cx, entry: &Value): Reads {
        let pair = read_entry(cx, entry)?;
        refuse_null(&pair.0).and(refuse_null(&pair.1))?;
        Entry::immutable(&KEY_VALUE_HOLDER, pair)
    }
}

members! {
    static SIMPLE;

    /// An entry of a key and a value, or a copy of another entry.
    /// new AbstractMap.SimpleEntry<>("a", 1) => a=1
    /// java AbstractMap.SimpleEntry: new(Map.Entry<? extends K, ? extends V>)
    /// java AbstractMap.SimpleEntry: new(K, V)
    Constructor new(cx, key: &Value, value: Option<&Value>): Reads {
        Entry::mutable(&SIMPLE_ENTRY, pair(cx, key, value)?)
    }
}

members! {
    static SIMPLE_IMMUTABLE;

    /// An entry of a key and a value, or a copy of another entry.
    /// new AbstractMap.SimpleImmutableEntry<>("a", null) => a=null
    /// java AbstractMap.SimpleImmutableEntry: new(Map.Entry<? extends K, ? extends V>)
    /// java AbstractMap.SimpleImmutableEntry: new(K, V)
    Constructor new(cx, key: &Value, value: Option<&Value>): Reads {
        Entry::immutable(&SIMPLE_IMMUTABLE_ENTRY, pair(cx, key, value)?)
    }
}

fn pair(cx: &mut Ctx, first: &Value, second: Option<&Value>) -> Result<Pair> {
    match second {
        Some(value) => Ok((first.clone(), value.clone())),
        None => read_entry(cx, first),
    }
}

fn comparing(comparator: Option<Callable>, getter: &'static str, part: fn(&Entry) -> Value) -> Order {
    let extractor = Function::new(Arc::new(Part { getter, part }), []);
    Order { keys: vec![OrderKey { extractor: Some(extractor.into()), comparator, ..OrderKey::default() }] }
}

/// Gives the key or the value of an entry, which may be one of a script's own class.
struct Part {
    getter: &'static str,
    part: fn(&Entry) -> Value,
}

impl Code for Part {
    fn call(&self, cx: &mut Ctx, _: &Function, args: &[Value]) -> Result<Value> {
        cx.admit(Effects::Reads)?;
        let [entry] = args else { return Err(Error::wrong_count(1, args.len())) };
        entry.native().map_or_else(|| cx.call_method(entry, self.getter, &[]), |entry| Ok((self.part)(entry)))
    }

    fn looks_pure(&self) -> bool {
        true
    }

    fn accepts(&self, count: usize) -> bool {
        count == 1
    }
}
