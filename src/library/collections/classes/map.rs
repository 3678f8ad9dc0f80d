//! `Map` and `SequencedMap`.

use super::{
    ENTRY_SET, IMMUTABLE_MAP, KEY_SET, LINKED_ENTRY_SET, LINKED_KEY_SET, LINKED_VALUES, NAVIGABLE_MAP,
    SHORT_IMMUTABLE_MAP, SIMPLE_IMMUTABLE_ENTRY, TREE_KEY_SET, VALUES,
};
use crate::library::collections::collection::{Body, Collection, Part};
use crate::library::collections::derived::read_entry;
use crate::library::collections::entry::Entry;
use crate::library::collections::errors::{illegal, refuse_null};
use crate::library::collections::map::{Change, Flavor, Map};
use crate::library::collections::storage::{Buckets, Insertion, Pair};
use crate::library::collections::walk::MapWalk;
use crate::library::collections::{Lookup, Table, new_entry};
use crate::library::declare::{Argument, NonNull, Varargs, members};
use crate::library::functions::Action;
use crate::value::{Callable, Ctx, NativeClass, Result, Value};

pub static MAP: NativeClass = NativeClass::new(
    "java.util.Map",
    "Values by key.",
    &[],
    &[
        FACTORIES,
        MEMBERS,
        COMPUTING,
        #[cfg(feature = "data")]
        crate::library::data::TERMINALS,
    ],
)
.declared_as("interface Map<K, V>");
pub static SEQUENCED_MAP: NativeClass =
    NativeClass::new("java.util.SequencedMap", "A map with a first entry and a last.", &[&MAP], &[SEQUENCED_MEMBERS])
        .declared_as("interface SequencedMap<K, V> extends Map<K, V>");
members! {
    static FACTORIES;

    /// A map that cannot be changed, from keys and values in turn. None may be null, and no two keys equal.
    /// Map.of("a", 1, "b", 2).get("b") => 2
    /// java Map: <K, V> Map<K, V> of()
    /// java Map: <K, V> Map<K, V> of(K, V)
    /// java Map: <K, V> Map<K, V> of(K, V, K, V)
    /// java Map: <K, V> Map<K, V> of(K, V, K, V, K, V)
    /// java Map: <K, V> Map<K, V> of(K, V, K, V, K, V, K, V)
    /// java Map: <K, V> Map<K, V> of(K, V, K, V, K, V, K, V, K, V)
    /// java Map: <K, V> Map<K, V> of(K, V, K, V, K, V, K, V, K, V, K, V)
    /// java Map: <K, V> Map<K, V> of(K, V, K, V, K, V, K, V, K, V, K, V, K, V)
    /// java Map: <K, V> Map<K, V> of(K, V, K, V, K, V, K, V, K, V, K, V, K, V, K, V)
    /// java Map: <K, V> Map<K, V> of(K, V, K, V, K, V, K, V, K, V, K, V, K, V, K, V, K, V)
    /// java Map: <K, V> Map<K, V> of(K, V, K, V, K, V, K, V, K, V, K, V, K, V, K, V, K, V, K, V)
    /// leat Map: <K, V> Map<K, V> of(K, V, K, V, K, V, K, V, K, V, K, V, K, V, K, V, K, V, K, V, K, V, dynamic...)
    Static of(cx, keys_and_values: &[Value]): Reads {
        let (pairs, []) = keys_and_values.as_chunks() else { return Err(illegal("the last key has no value")) };
        immutable(cx, pairs.iter().map(|[key, value]| (key.clone(), value.clone())).collect())?
    }

    /// A map of these entries that cannot be changed.
    /// Map.ofEntries(Map.entry("a", 1)) => {a=1}
    /// java Map: <K, V> Map<K, V> ofEntries(Map.Entry<? extends K, ? extends V>...)
    Static ofEntries(cx, entries: Varargs): Reads {
        let pairs = entries.iter().map(|entry| read_entry(cx, entry)).collect::<Result<_>>()?;
        immutable(cx, pairs)?
    }

    /// A copy that cannot be changed.
    /// Map.copyOf(Map.of("a", 1)) => {a=1}
    /// java Map: <K, V> Map<K, V> copyOf(Map<? extends K, ? extends V>)
    Static copyOf(cx, map: &Value): Reads {
        match Map::from_value(cx, map)? {
            Map { flavor: Flavor::Immutable, .. } => map.clone(),
            other => other.pairs(cx).and_then(|pairs| immutable(cx, pairs))?.into(),
        }
    }

    /// An entry that cannot be changed. Neither part may be null.
    /// Map.entry("a", 1) => a=1
    /// java Map: <K, V> Map.Entry<K, V> entry(K, V)
    Static entry(_cx, key: NonNull, value: NonNull): Pure { new_entry(key.0.clone(), value.0.clone()) }
}

members! {
    static MEMBERS;

    /// A key's value, or null if it has none. `map[key]` is the same.
    /// Map.of("a", 1).get("a") => 1
    /// java Map: V get(Object)
    Method get(cx, this: &Map, key: &Value): Reads { this.get(cx, key)? }

    /// A key's value, or a fallback if the map lacks the key.
    /// Map.of("a", 1).getOrDefault("b", 0) => 0
    /// java Map: V getOrDefault(Object, V)
    Method getOrDefault(cx, this: &Map, key: &Value, fallback: &Value): Reads {
        this.get(cx, key)?.unwrap_or_else(|| fallback.clone())
    }

    /// Sets a key's value, and gives the old one or null.
    /// var m = new HashMap<>(); m.put("a", 1); m => {a=1}
    /// java Map: V put(K, V)
    Method put(cx, this: &Map, key: &Value, value: &Value): Writes { this.put(cx, key, value.clone())? }

    /// Puts every entry of another map.
    /// var m = new HashMap<>(); m.putAll(Map.of("a", 1)); m => {a=1}
    /// java Map: void putAll(Map<? extends K, ? extends V>)
    Method putAll(cx, this: &Map, other: Map): Writes { this.put_all(cx, &other)? }

    /// Removes a key, and gives its value or null.
    /// new HashMap<>(Map.of("a", 1)).remove("a") => 1
    /// java Map: V remove(Object)
    Method remove(cx, this: &Map, key: &Value): Writes { this.remove(cx, key)? }

    /// Whether it has this key.
    /// Map.of("a", 1).containsKey("a") => true
    /// java Map: boolean containsKey(Object)
    Method containsKey(cx, this: &Map, key: &Value): Reads { this.peek(cx, key)?.is_some() }

    /// Whether any key has this value.
    /// Map.of("a", 1).containsValue(2) => false
    /// java Map: boolean containsValue(Object)
    Method containsValue(cx, this: &Map, value: &Value): Reads { view(this, Part::Values).contains(cx, value)? }

    /// How many entries there are.
    /// Map.of("a", 1).size() => 1
    /// java Map: int size()
    Method size(cx, this: &Map): Reads { this.len(cx)? }

    /// Whether there are no entries.
    /// Map.of().isEmpty() => true
    /// java Map: boolean isEmpty()
    Method isEmpty(cx, this: &Map): Reads { this.len(cx)? == 0 }

    /// Removes all the entries.
    /// var m = new HashMap<>(Map.of("a", 1)); m.clear(); m => {}
    /// java Map: void clear()
    Method clear(cx, this: &Map): Writes { this.clear(cx)? }

    /// A view of the keys. Removing one removes its entry.
    /// Map.of("a", 1).keySet() => [a]
    /// java Map: Set<K> keySet()
    /// java ConcurrentHashMap: ConcurrentHashMap.KeySetView<K, V> keySet()
    /// java ConcurrentSkipListMap: NavigableSet<K> keySet()
    Method keySet(_cx, this: &Map): Pure { view(this, Part::Keys) }

    /// A view of the values.
    /// Map.of("a", 1).values() => [1]
    /// java Map: Collection<V> values()
    Method values(_cx, this: &Map): Pure { view(this, Part::Values) }

    /// A view of the entries. Stream this to stream a map.
    /// Map.of("a", 1).entrySet() => [a=1]
    /// java Map: Set<Map.Entry<K, V>> entrySet()
    Method entrySet(_cx, this: &Map): Pure { view(this, Part::Entries) }

    /// Passes each key with its value to an action.
    /// var text = ""; Map.of("a", 1).forEach((k, v) -> text += k + v); text => a1
    /// java Map: void forEach(BiConsumer<? super K, ? super V>)
    Method forEach(cx, this: &Map, action: Action): Reads {
        let visit = |cx: &mut Ctx, (key, value)| action.call(cx, &[key, value]).map(drop);
        match this.pairs_from_first_bucket(cx)? {
            Some(pairs) => pairs.into_iter().try_for_each(|pair| cx.tick().and_then(|()| visit(cx, pair)))?,
            None => this.for_each(cx, visit)?,
        }
    }
}

members! {
    static COMPUTING;

    /// Sets a key's value unless it has one. Gives the old one or null.
    /// new HashMap<>(Map.of("a", 1)).putIfAbsent("a", 2) => 1
    /// java Map: V putIfAbsent(K, V)
    Method putIfAbsent(cx, this: &Map, key: &Value, value: &Value): Writes {
        put_if(cx, this, key, value, |old| present(old).is_none())?
    }

    /// Sets a key's value only if the map has the key. Gives the old one or null.
    /// new HashMap<>(Map.of("a", 1)).replace("a", 2) => 1
    /// java Map: V replace(K, V)
    Method replace(cx, this: &Map, key: &Value, value: &Value): Writes {
        put_if(cx, this, key, value, |old| old.is_some())?
    }

    /// Sets a key's value only if it is as expected, and tells whether it was.
    /// new HashMap<>(Map.of("a", 1)).replace("a", 5, 2) => false
    /// java Map: boolean replace(K, V, V)
    Method replace(cx, this: &Map, key: &Value, expected: &Value, value: &Value): Writes {
        this.exchange(cx, key, expected, Some(value))?
    }

    /// Removes a key only if its value is as expected, and tells whether it was.
    /// new HashMap<>(Map.of("a", 1)).remove("a", 1) => true
    /// java Map: boolean remove(Object, Object)
    Method remove(cx, this: &Map, key: &Value, expected: &Value): Writes { this.exchange(cx, key, expected, None)? }

    /// Replaces each value by what a function makes of its key and itself.
    /// var m = new HashMap<>(Map.of("a", "x")); m.replaceAll((k, v) -> k + v); m => {a=ax}
    /// java Map: void replaceAll(BiFunction<? super K, ? super V, ? extends V>)
    Method replaceAll(cx, this: &Map, function: Callable): Writes {
        this.check_writable()?;
        let mut walk = MapWalk::new(cx, this)?;
        while let Some(pair) = walk.next_pair(cx)? {
            cx.tick()?;
            let value = function.apply2(cx, &pair.0, &pair.1)?;
            walk.check_unchanged()?;
            walk.entry(pair).set_value(cx, &value)?;
        }
    }

    /// A key's value, which a function of the key supplies if there is none.
    /// var m = new HashMap<String, List<Integer>>(); m.computeIfAbsent("a", k -> new ArrayList<>()).add(1); m => {a=[1]}
    /// java Map: V computeIfAbsent(K, Function<? super K, ? extends V>)
    Method computeIfAbsent(cx, this: &Map, key: &Value, function: Callable): Writes {
        this.update_by(cx, Insertion::Compute, key, |cx, old| {
            let made = if present(old).is_none() { function.apply(cx, key)? } else { Value::Null };
            Ok(if made.is_null() { Change::Keep } else { Change::Put(made) })
        })?
    }

    /// Recomputes a key's value if it has one. A result of null removes it.
    /// new HashMap<>(Map.of("a", 1)).computeIfPresent("a", (k, v) -> v + 1) => 2
    /// java Map: V computeIfPresent(K, BiFunction<? super K, ? super V, ? extends V>)
    Method computeIfPresent(cx, this: &Map, key: &Value, function: Callable): Writes {
        if this.locks.is_some() {
            this.store.lock().announce(Buckets::begin_compute_if_present);
        }
        this.update(cx, key, |cx, old| match present(old) {
            Some(old) => function.apply2(cx, key, old).map(store),
            None => Ok(Change::Keep),
        })?
    }

    /// Recomputes a key's value from the key and the old value or null. A result of null removes it.
    /// new HashMap<String, Integer>().compute("a", (k, v) -> v == null ? 1 : v + 1) => 1
    /// java Map: V compute(K, BiFunction<? super K, ? super V, ? extends V>)
    Method compute(cx, this: &Map, key: &Value, function: Callable): Writes {
        this.update_by(cx, Insertion::Compute, key, |cx, old| {
            function.apply2(cx, key, old.unwrap_or(&Value::Null)).map(store)
        })?
    }

    /// Sets a key's value, or combines it with the one that is there. A result of null removes it.
    /// new HashMap<>(Map.of("a", 1)).merge("a", 5, Integer::sum) => 6
    /// java Map: V merge(K, V, BiFunction<? super V, ? super V, ? extends V>)
    Method merge(cx, this: &Map, key: &Value, value: NonNull, combine: Callable): Writes {
        this.update_by(cx, Insertion::Compute, key, |cx, old| match present(old) {
            Some(old) => combine.apply2(cx, old, value.0).map(store),
            None => Ok(Change::Put(value.0.clone())),
        })?
    }
}

members! {
    static SEQUENCED_MEMBERS;

    /// A copy of the first entry, or null if there is none.
    /// new TreeMap<>(Map.of(2, "b", 1, "a")).firstEntry() => 1=a
    /// java SequencedMap: Map.Entry<K, V> firstEntry()
    Method firstEntry(cx, this: &Map): Reads { detached(this.end(cx, false, false)?) }

    /// A copy of the last entry, or null if there is none.
    /// new TreeMap<>(Map.of(2, "b", 1, "a")).lastEntry() => 2=b
    /// java SequencedMap: Map.Entry<K, V> lastEntry()
    Method lastEntry(cx, this: &Map): Reads { detached(this.end(cx, true, false)?) }

    /// Removes the first entry and gives it, or null if there is none.
    /// new TreeMap<>(Map.of(2, "b", 1, "a")).pollFirstEntry() => 1=a
    /// java SequencedMap: Map.Entry<K, V> pollFirstEntry()
    Method pollFirstEntry(cx, this: &Map): Writes { detached(this.end(cx, false, true)?) }

    /// Removes the last entry and gives it, or null if there is none.
    /// new TreeMap<>(Map.of(2, "b", 1, "a")).pollLastEntry() => 2=b
    /// java SequencedMap: Map.Entry<K, V> pollLastEntry()
    Method pollLastEntry(cx, this: &Map): Writes { detached(this.end(cx, true, true)?) }

    /// Sets a key's value and makes its entry the first.
    /// var m = new LinkedHashMap<>(Map.of("a", 1)); m.putFirst("b", 2); m => {b=2, a=1}
    /// java SequencedMap: V putFirst(K, V)
    Method putFirst(cx, this: &Map, key: &Value, value: &Value): Writes {
        this.put_at_end(cx, false, key, value.clone())?
    }

    /// Sets a key's value and makes its entry the last.
    /// var m = new LinkedHashMap<>(Map.of("a", 1)); m.putLast("b", 2); m => {a=1, b=2}
    /// java SequencedMap: V putLast(K, V)
    Method putLast(cx, this: &Map, key: &Value, value: &Value): Writes {
        this.put_at_end(cx, true, key, value.clone())?
    }

    /// A view of the entries from last to first.
    /// new TreeMap<>(Map.of(1, "a", 2, "b")).reversed() => {2=b, 1=a}
    /// java SequencedMap: SequencedMap<K, V> reversed()
    /// java SortedMap: SortedMap<K, V> reversed()
    /// java NavigableMap: NavigableMap<K, V> reversed()
    Method reversed(_cx, this: &Map): Pure { this.reversed() }

    /// A view of the keys, in order.
    /// new TreeMap<>(Map.of(1, "a", 2, "b")).sequencedKeySet().getLast() => 2
    /// java SequencedMap: SequencedSet<K> sequencedKeySet()
    Method sequencedKeySet(_cx, this: &Map): Pure { view(this, Part::Keys) }

    /// A view of the values, in order.
    /// new TreeMap<>(Map.of(1, "a", 2, "b")).sequencedValues().getLast() => b
    /// java SequencedMap: SequencedCollection<V> sequencedValues()
    Method sequencedValues(_cx, this: &Map): Pure { view(this, Part::Values) }

    /// A view of the entries, in order.
    /// new TreeMap<>(Map.of(1, "a", 2, "b")).sequencedEntrySet().getLast() => 2=b
    /// java SequencedMap: SequencedSet<Map.Entry<K, V>> sequencedEntrySet()
    Method sequencedEntrySet(_cx, this: &Map): Pure { view(this, Part::Entries) }
}

members! {
    pub static CLONE;

    /// A map of its own with the same entries.
    /// new HashMap<>(Map.of(1, 2)).clone() => {1=2}
    /// java EnumMap: EnumMap<K, V> clone()
    /// java HashMap, Hashtable, TreeMap: Object clone()
    /// java ConcurrentSkipListMap: ConcurrentSkipListMap<K, V> clone()
    Method clone(cx, this: &Map): Reads { this.copy(cx)? }
}

pub fn view(map: &Map, part: Part) -> Collection {
    let class = match (part, map.class.is_a(&SEQUENCED_MAP)) {
        (Part::Values, false) => &VALUES,
        (Part::Values, true) => &LINKED_VALUES,
        (Part::Entries, false) => &ENTRY_SET,
        (Part::Entries, true) => &LINKED_ENTRY_SET,
        (_, false) => &KEY_SET,
        _ if map.class.is_a(&NAVIGABLE_MAP) => &TREE_KEY_SET,
        _ => &LINKED_KEY_SET,
    };
    Collection { class, body: Body::Map(map.clone(), part) }
}

/// An entry that no longer follows its map.
pub fn detached(pair: Option<Pair>) -> Option<Entry> {
    pair.map(|pair| Entry::immutable(&SIMPLE_IMMUTABLE_ENTRY, pair))
}

fn immutable(cx: &mut Ctx, pairs: Vec<Pair>) -> Result<Map> {
    let mut table = Table::default();
    for (key, value) in pairs {
        cx.tick()?;
        refuse_null(&key).and(refuse_null(&value))?;
        match table.find(cx, &key)? {
            Lookup::Vacant(hash) => table.push(hash, key, value),
            Lookup::Found(_) => return Err(illegal(format!("duplicate key: {}", cx.show(&key)?))),
        };
    }
    Ok(Map::hashed(if table.len() == 1 { &SHORT_IMMUTABLE_MAP } else { &IMMUTABLE_MAP }, Flavor::Immutable, table))
}

fn put_if(cx: &mut Ctx, map: &Map, key: &Value, value: &Value, test: fn(Option<&Value>) -> bool) -> Result<Value> {
    let mut previous = Value::Null;
    map.update(cx, key, |_, old| {
        map.check_value(value)?;
        previous = old.into();
        Ok(if test(old) { Change::Put(value.clone()) } else { Change::Keep })
    })?;
    Ok(previous)
}

/// To the computing methods, a value of null is no value.
fn present(value: Option<&Value>) -> Option<&Value> {
    value.filter(|value| !value.is_null())
}

fn store(computed: Value) -> Change {
    if computed.is_null() { Change::Remove } else { Change::Put(computed) }
}
