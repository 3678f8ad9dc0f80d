//! `SortedMap`, `NavigableMap` and `TreeMap`.

use super::SEQUENCED_MAP;
use super::map::{CLONE, detached, view};
use crate::library::collections::collection::Part;
use crate::library::collections::map::{Flavor, Map};
use crate::library::collections::sorted::Bound;
use crate::library::collections::storage::{Pair, Sorting};
use crate::library::declare::members;
use crate::value::{Ctx, NativeClass, Result, Value};

pub static SORTED_MAP: NativeClass =
    NativeClass::new("java.util.SortedMap", "A map that keeps its keys sorted.", &[&SEQUENCED_MAP], &[SORTED_MEMBERS])
        .declared_as("interface SortedMap<K, V> extends SequencedMap<K, V>");
pub static NAVIGABLE_MAP: NativeClass = NativeClass::new(
    "java.util.NavigableMap",
    "A sorted map that can find a key's neighbours.",
    &[&SORTED_MAP],
    &[NAVIGABLE_MEMBERS],
)
.declared_as("interface NavigableMap<K, V> extends SortedMap<K, V>");
pub static TREE_MAP: NativeClass =
    NativeClass::new("java.util.TreeMap", "A sorted map.", &[&NAVIGABLE_MAP], &[TREE_MAP_MEMBERS, CLONE]).declared_as(
        "class TreeMap<K, V> extends AbstractMap<K, V> implements NavigableMap<K, V>, Cloneable, Serializable",
    );

members! {
    static SORTED_MEMBERS;

    /// The least key.
    /// new TreeMap<>(Map.of(2, "b", 1, "a")).firstKey() => 1
    /// java SortedMap: K firstKey()
    Method firstKey(cx, this: &Map): Reads { view(this, Part::Keys).existing_end(cx, false, false)? }

    /// The greatest key.
    /// new TreeMap<>(Map.of(2, "b", 1, "a")).lastKey() => 2
    /// java SortedMap: K lastKey()
    Method lastKey(cx, this: &Map): Reads { view(this, Part::Keys).existing_end(cx, true, false)? }

    /// The comparator, or null for the natural order.
    /// new TreeMap<>().comparator() == null => true
    /// java SortedMap: Comparator<? super K> comparator()
    Method comparator(_cx, this: &Map): Reads { this.sorting()?.map(|sorting| sorting.comparator) }

    /// A view of the keys below one, or up to and including it.
    /// new TreeMap<>(Map.of(1, "a", 2, "b")).headMap(2) => {1=a}
    /// java SortedMap: SortedMap<K, V> headMap(K)
    /// java NavigableMap: NavigableMap<K, V> headMap(K, boolean)
    /// java ConcurrentSkipListMap: ConcurrentNavigableMap<K, V> headMap(K)
    /// java ConcurrentSkipListMap: ConcurrentNavigableMap<K, V> headMap(K, boolean)
    Method headMap(cx, this: &Map, to: &Value, inclusive: Option<bool>): Reads {
        this.between(cx, None, Bound::at(to, inclusive.unwrap_or(false)))?
    }

    /// A view of the keys from one on, or only above it.
    /// new TreeMap<>(Map.of(1, "a", 2, "b")).tailMap(2) => {2=b}
    /// java SortedMap: SortedMap<K, V> tailMap(K)
    /// java NavigableMap: NavigableMap<K, V> tailMap(K, boolean)
    /// java ConcurrentSkipListMap: ConcurrentNavigableMap<K, V> tailMap(K)
    /// java ConcurrentSkipListMap: ConcurrentNavigableMap<K, V> tailMap(K, boolean)
    Method tailMap(cx, this: &Map, from: &Value, inclusive: Option<bool>): Reads {
        this.between(cx, Bound::at(from, inclusive.unwrap_or(true)), None)?
    }

    /// A view of the keys from one up to, but without, another.
    /// new TreeMap<>(Map.of(1, "a", 2, "b")).subMap(1, 2) => {1=a}
    /// java SortedMap: SortedMap<K, V> subMap(K, K)
    /// java ConcurrentSkipListMap: ConcurrentNavigableMap<K, V> subMap(K, K)
    Method subMap(cx, this: &Map, from: &Value, to: &Value): Reads {
        this.between(cx, Bound::at(from, true), Bound::at(to, false))?
    }
}

members! {
    static NAVIGABLE_MEMBERS;

    /// A view of the keys between two, each of which may be included.
    /// new TreeMap<>(Map.of(1, "a", 2, "b")).subMap(1, false, 2, true) => {2=b}
    /// java NavigableMap: NavigableMap<K, V> subMap(K, boolean, K, boolean)
    /// java ConcurrentSkipListMap: ConcurrentNavigableMap<K, V> subMap(K, boolean, K, boolean)
    Method subMap(cx, this: &Map, from: &Value, with_from: bool, to: &Value, with_to: bool): Reads {
        this.between(cx, Bound::at(from, with_from), Bound::at(to, with_to))?
    }

    /// The greatest key below this one, or null.
    /// new TreeMap<>(Map.of(1, "a", 3, "c")).lowerKey(3) => 1
    /// java NavigableMap: K lowerKey(K)
    Method lowerKey(cx, this: &Map, key: &Value): Reads { key_of(this.neighbour(cx, key, false, false)?) }

    /// The greatest key that is not above this one, or null.
    /// new TreeMap<>(Map.of(1, "a", 3, "c")).floorKey(3) => 3
    /// java NavigableMap: K floorKey(K)
    Method floorKey(cx, this: &Map, key: &Value): Reads { key_of(this.neighbour(cx, key, false, true)?) }

    /// The least key that is not below this one, or null.
    /// new TreeMap<>(Map.of(1, "a", 3, "c")).ceilingKey(2) => 3
    /// java NavigableMap: K ceilingKey(K)
    Method ceilingKey(cx, this: &Map, key: &Value): Reads { key_of(this.neighbour(cx, key, true, true)?) }

    /// The least key above this one, or null.
    /// new TreeMap<>(Map.of(1, "a", 3, "c")).higherKey(1) => 3
    /// java NavigableMap: K higherKey(K)
    Method higherKey(cx, this: &Map, key: &Value): Reads { key_of(this.neighbour(cx, key, true, false)?) }

    /// The entry of `lowerKey`, or null.
    /// new TreeMap<>(Map.of(1, "a", 3, "c")).lowerEntry(3) => 1=a
    /// java NavigableMap: Map.Entry<K, V> lowerEntry(K)
    Method lowerEntry(cx, this: &Map, key: &Value): Reads { detached(this.neighbour(cx, key, false, false)?) }

    /// The entry of `floorKey`, or null.
    /// new TreeMap<>(Map.of(1, "a", 3, "c")).floorEntry(3) => 3=c
    /// java NavigableMap: Map.Entry<K, V> floorEntry(K)
    Method floorEntry(cx, this: &Map, key: &Value): Reads { detached(this.neighbour(cx, key, false, true)?) }

    /// The entry of `ceilingKey`, or null.
    /// new TreeMap<>(Map.of(1, "a", 3, "c")).ceilingEntry(2) => 3=c
    /// java NavigableMap: Map.Entry<K, V> ceilingEntry(K)
    Method ceilingEntry(cx, this: &Map, key: &Value): Reads { detached(this.neighbour(cx, key, true, true)?) }

    /// The entry of `higherKey`, or null.
    /// new TreeMap<>(Map.of(1, "a", 3, "c")).higherEntry(1) => 3=c
    /// java NavigableMap: Map.Entry<K, V> higherEntry(K)
    Method higherEntry(cx, this: &Map, key: &Value): Reads { detached(this.neighbour(cx, key, true, false)?) }

    /// A view in the opposite order.
    /// new TreeMap<>(Map.of(1, "a", 2, "b")).descendingMap() => {2=b, 1=a}
    /// java NavigableMap: NavigableMap<K, V> descendingMap()
    /// java ConcurrentSkipListMap: ConcurrentNavigableMap<K, V> descendingMap()
    Method descendingMap(_cx, this: &Map): Pure { this.reversed() }

    /// A view of the keys, in order.
    /// new TreeMap<>(Map.of(1, "a", 2, "b")).navigableKeySet().higher(1) => 2
    /// java NavigableMap: NavigableSet<K> navigableKeySet()
    Method navigableKeySet(_cx, this: &Map): Pure { view(this, Part::Keys) }

    /// A view of the keys in the opposite order.
    /// new TreeMap<>(Map.of(1, "a", 2, "b")).descendingKeySet() => [2, 1]
    /// java NavigableMap: NavigableSet<K> descendingKeySet()
    Method descendingKeySet(_cx, this: &Map): Pure { view(&this.reversed(), Part::Keys) }
}

members! {
    static TREE_MAP_MEMBERS;

    /// A map in natural order, or by a comparator, or of another map's entries.
    /// new TreeMap<>(Map.of("b", 2, "a", 1)) => {a=1, b=2}
    /// java TreeMap: new()
    /// java TreeMap: new(Comparator<? super K>)
    /// java TreeMap: new(Map<? extends K, ? extends V>)
    /// java TreeMap: new(SortedMap<K, ? extends V>)
    Constructor new(cx, from: Option<&Value>): Reads { sorted(cx, &TREE_MAP, Flavor::Tree, from)? }
}

pub fn sorted(cx: &mut Ctx, class: &'static NativeClass, flavor: Flavor, from: Option<&Value>) -> Result<Map> {
    let from = from.unwrap_or(&Value::Null);
    let Some(other) = Map::of(cx, from)? else { return Ok(Map::sorted(class, flavor, Sorting::of(from)?)) };
    let map =
        Map::sorted(class, flavor, other.sorting()?.filter(|_| other.class.is_a(&SORTED_MAP)).unwrap_or_default());
    map.put_all(cx, &other).map(|()| map)
}

fn key_of(pair: Option<Pair>) -> Option<Value> {
    pair.map(|(key, _)| key)
}
