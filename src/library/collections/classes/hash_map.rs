//! `HashMap`, `LinkedHashMap`, `Hashtable` and `WeakHashMap`.

use super::concurrent_map::ENUMERATING;
use super::map::CLONE;
use super::{MAP, SEQUENCED_MAP};
use crate::library::collections::errors::illegal;
use crate::library::collections::hashed::Sizing;
use crate::library::collections::map::{Flavor, Map};
use crate::library::declare::{Argument, members};
use crate::value::{Ctx, NativeClass, Result, Value};

pub static HASH_MAP: NativeClass = NativeClass::new(
    "java.util.HashMap",
    "A map by hashing. It iterates in insertion order, and in the Java dialect in the JDK's.",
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
    &[HASHTABLE_MEMBERS, ENUMERATING, CLONE],
)
.declared_as("class Hashtable<K, V> implements Map<K, V>, Cloneable, Serializable");
pub static WEAK_HASH_MAP: NativeClass = NativeClass::new(
    "java.util.WeakHashMap",
    "In leat a plain hash map, which keeps all its keys.",
    &[&MAP],
    &[WEAK_MEMBERS],
)
.declared_as("class WeakHashMap<K, V> extends AbstractMap<K, V>");

members! {
    static WEAK_MEMBERS;

    /// An empty map, or a copy of another.
    /// new WeakHashMap<>(Map.of("a", 1)) => {a=1}
    /// java WeakHashMap: new()
    /// java WeakHashMap: new(Map<? extends K, ? extends V>)
    /// java WeakHashMap: new(int)
    /// java WeakHashMap: new(int, float)
    Constructor new(cx, entries: Option<&Value>, load_factor: Option<f64>): Reads {
        hashed(cx, &WEAK_HASH_MAP, Flavor::Hash, entries, load_factor)?
    }

    /// An empty map.
    /// WeakHashMap.newWeakHashMap(8) => {}
    /// java WeakHashMap: <K, V> WeakHashMap<K, V> newWeakHashMap(int)
    Static newWeakHashMap(cx, size: i64): Pure { hashed(cx, &WEAK_HASH_MAP, Flavor::Hash, Some(&size.into()), None)? }
}

members! {
    static HASHTABLE_MEMBERS;

    /// An empty map, or a copy of another. It takes no `null`.
    /// new Hashtable<>(Map.of("a", 1)) => {a=1}
    /// java Hashtable: new()
    /// java Hashtable: new(Map<? extends K, ? extends V>)
    /// java Hashtable: new(int)
    /// java Hashtable: new(int, float)
    Constructor new(cx, entries: Option<&Value>, load_factor: Option<f64>): Reads {
        hashed(cx, &HASHTABLE, Flavor::Concurrent, entries, load_factor)?
    }
}

members! {
    static HASH_MAP_MEMBERS;

    /// An empty map, or a copy of another. A capacity and a load factor only change the Java dialect's order.
    /// new HashMap<>(Map.of("a", 1)) => {a=1}
    /// java HashMap: new()
    /// java HashMap: new(Map<? extends K, ? extends V>)
    /// java HashMap: new(int)
    /// java HashMap: new(int, float)
    Constructor new(cx, entries: Option<&Value>, load_factor: Option<f64>): Reads {
        hashed(cx, &HASH_MAP, Flavor::Hash, entries, load_factor)?
    }

    /// An empty map.
    /// HashMap.newHashMap(10) => {}
    /// java HashMap: <K, V> HashMap<K, V> newHashMap(int)
    Static newHashMap(cx, size: i64): Pure {
        holding(size, "mappings")?.map(cx, &HASH_MAP, Flavor::Hash)?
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
    Constructor new(cx, entries: Option<&Value>, load_factor: Option<f64>, access_order: Option<bool>): Reads {
        let flavor = if access_order == Some(true) { Flavor::AccessOrdered } else { Flavor::Linked };
        hashed(cx, &LINKED_HASH_MAP, flavor, entries, load_factor)?
    }

    /// An empty map.
    /// LinkedHashMap.newLinkedHashMap(10) => {}
    /// java LinkedHashMap: <K, V> LinkedHashMap<K, V> newLinkedHashMap(int)
    Static newLinkedHashMap(cx, size: i64): Pure {
        holding(size, "mappings")?.map(cx, &LINKED_HASH_MAP, Flavor::Linked)?
    }
}

/// A map from a constructor's arguments: nothing, another map, or a capacity and perhaps a load factor.
pub fn hashed(
    cx: &mut Ctx,
    class: &'static NativeClass,
    flavor: Flavor,
    from: Option<&Value>,
    load_factor: Option<f64>,
) -> Result<Map> {
    let Some(other) = from.filter(|from| !matches!(from, Value::Int(_))) else {
        return Sizing::of(from, load_factor)?.map(cx, class, flavor);
    };
    let other = Map::from_value(cx, other)?;
    // A `HashMap` finds its size in `putAll`.
    let sizing = if flavor == Flavor::Concurrent { Sizing::Holding(other.len(cx)?) } else { Sizing::Default };
    let map = sizing.map(cx, class, flavor)?;
    map.put_all(cx, &other).map(|()| map)
}

/// The sizing for a number of mappings or elements.
pub fn holding(size: i64, of: &str) -> Result<Sizing> {
    crate::platform::size(size).map(Sizing::Holding).ok_or_else(|| illegal(format!("Negative number of {of}: {size}")))
}
