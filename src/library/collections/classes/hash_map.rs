//! `HashMap`, `LinkedHashMap` and `Hashtable`.

use super::map::CLONE;
use super::{MAP, SEQUENCED_MAP};
use crate::library::collections::Table;
use crate::library::collections::errors::illegal;
use crate::library::collections::map::{Flavor, Map};
use crate::library::declare::{Argument, members};
use crate::value::{Ctx, NativeClass, Result, Value};

pub static HASH_MAP: NativeClass = NativeClass::new(
    "java.util.HashMap",
    "A map by hashing. In leat it iterates in insertion order.",
    &[&MAP],
    &[HASH_MAP_MEMBERS, CLONE],
)
.declared_as("class HashMap<K, V> extends AbstractMap<K, V> implements Cloneable, Serializable");
pub static LINKED_HASH_MAP: NativeClass = NativeClass::new(
    "java.util.LinkedHashMap",
    "A hash map that promises insertion order, or the order of last use.",
    &[&HASH_MAP, &SEQUENCED_MAP],
    &[LINKED_HASH_MAP_MEMBERS],
)
.declared_as("class LinkedHashMap<K, V> extends HashMap<K, V> implements SequencedMap<K, V>");
pub static HASHTABLE: NativeClass = NativeClass::new(
    "java.util.Hashtable",
    "The older form of `ConcurrentHashMap`.",
    &[&MAP],
    &[HASHTABLE_MEMBERS, CLONE],
)
.declared_as("class Hashtable<K, V> implements Map<K, V>, Cloneable, Serializable");

members! {
    static HASHTABLE_MEMBERS;

    /// An empty map, or a copy of another. It takes no `null`.
    /// new Hashtable<>(Map.of("a", 1)) => {a=1}
    /// java Hashtable: new()
    /// java Hashtable: new(Map<? extends K, ? extends V>)
    /// java Hashtable: new(int)
    /// java Hashtable: new(int, float)
    Constructor new(cx, entries: Option<&Value>, _load_factor: Option<f64>): Reads {
        hashed(cx, &HASHTABLE, Flavor::Concurrent, entries)?
    }
}

members! {
    static HASH_MAP_MEMBERS;

    /// An empty map, or a copy of another. A capacity and a load factor have no effect.
    /// new HashMap<>(Map.of("a", 1)) => {a=1}
    /// java HashMap: new()
    /// java HashMap: new(Map<? extends K, ? extends V>)
    /// java HashMap: new(int)
    /// java HashMap: new(int, float)
    Constructor new(cx, entries: Option<&Value>, _load_factor: Option<f64>): Reads {
        hashed(cx, &HASH_MAP, Flavor::Hash, entries)?
    }

    /// An empty map.
    /// HashMap.newHashMap(10) => {}
    /// java HashMap: <K, V> HashMap<K, V> newHashMap(int)
    Static newHashMap(cx, size: i64): Pure {
        check_size(size, "mappings").and_then(|()| hashed(cx, &HASH_MAP, Flavor::Hash, None))?
    }
}

members! {
    static LINKED_HASH_MAP_MEMBERS;

    /// An empty map, or a copy of another. With a third argument of true, using an entry moves it to the end.
    /// var m = new LinkedHashMap<>(16, 0.75f, true); m.put("a", 1); m.put("b", 2); m.get("a"); m => {b=2, a=1}
    /// java LinkedHashMap: new()
    /// java LinkedHashMap: new(Map<? extends K, ? extends V>)
    /// java LinkedHashMap: new(int)
    /// java LinkedHashMap: new(int, float)
    /// java LinkedHashMap: new(int, float, boolean)
    Constructor new(cx, entries: Option<&Value>, _load_factor: Option<f64>, access_order: Option<bool>): Reads {
        let flavor = if access_order == Some(true) { Flavor::AccessOrdered } else { Flavor::Linked };
        hashed(cx, &LINKED_HASH_MAP, flavor, entries)?
    }

    /// An empty map.
    /// LinkedHashMap.newLinkedHashMap(10) => {}
    /// java LinkedHashMap: <K, V> LinkedHashMap<K, V> newLinkedHashMap(int)
    Static newLinkedHashMap(cx, size: i64): Pure {
        check_size(size, "mappings")?;
        hashed(cx, &LINKED_HASH_MAP, Flavor::Linked, None)?
    }
}

pub fn hashed(cx: &mut Ctx, class: &'static NativeClass, flavor: Flavor, from: Option<&Value>) -> Result<Map> {
    let map = Map::hashed(class, flavor, Table::default());
    match from {
        Some(Value::Int(capacity @ ..0)) => return Err(illegal(format!("Illegal initial capacity: {capacity}"))),
        None | Some(Value::Int(_)) => {}
        Some(other) => {
            let other = Argument::from_value(cx, other)?;
            map.put_all(cx, other)?;
        }
    }
    Ok(map)
}

pub fn check_size(size: i64, of: &str) -> Result<()> {
    if size < 0 { Err(illegal(format!("Negative number of {of}: {size}"))) } else { Ok(()) }
}
