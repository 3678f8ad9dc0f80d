//! The maps that parallel workers can share.

use super::hash_map::hashed;
use super::map::{CLONE, view};
use super::sorted_map::sorted;
use super::{CONCURRENT_KEY_SET, ENUMERATION, MAP, NAVIGABLE_MAP, set};
use crate::library::collections::collection::Part;
use crate::library::collections::iterator::Iterator;
use crate::library::collections::map::{Flavor, Map};
use crate::library::collections::walk::MapWalk;
use crate::library::declare::members;
use crate::value::{Callable, Ctx, NativeClass, Result, Value};

pub static CONCURRENT_MAP: NativeClass =
    NativeClass::new("java.util.concurrent.ConcurrentMap", "A map whose updates are atomic.", &[&MAP], &[])
        .declared_as("interface ConcurrentMap<K, V> extends Map<K, V>");
pub static CONCURRENT_HASH_MAP: NativeClass = NativeClass::new(
    "java.util.concurrent.ConcurrentHashMap",
    "A hash map that parallel workers can share. It refuses null.",
    &[&CONCURRENT_MAP],
    &[MEMBERS, ENUMERATING, BULK],
)
.declared_as("class ConcurrentHashMap<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V>, Serializable");
pub static CONCURRENT_SKIP_LIST_MAP: NativeClass = NativeClass::new(
    "java.util.concurrent.ConcurrentSkipListMap",
    "A sorted map that parallel workers can share.",
    &[&CONCURRENT_MAP, &NAVIGABLE_MAP],
    &[SKIP_LIST_MEMBERS, CLONE],
)
.declared_as(
    "class ConcurrentSkipListMap<K, V> extends AbstractMap<K, V> \
     implements ConcurrentMap<K, V>, NavigableMap<K, V>, Cloneable, Serializable",
);

members! {
    static MEMBERS;

    /// An empty map, or a copy of another. The numbers only change the Java dialect's order.
    /// var m = new ConcurrentHashMap<Integer, Integer>(); IntStream.range(0, 99).parallel().forEach(n -> m.merge(0, 1, Integer::sum)); m => {0=99}
    /// java ConcurrentHashMap: new()
    /// java ConcurrentHashMap: new(Map<? extends K, ? extends V>)
    /// java ConcurrentHashMap: new(int)
    /// java ConcurrentHashMap: new(int, float)
    /// java ConcurrentHashMap: new(int, float, int)
    Constructor new(cx, entries: Option<&Value>, load_factor: Option<f64>, threads: Option<i64>): Reads {
        let capacity = entries.zip(threads).map(|(capacity, threads)| capacity.to_int().map(|it| (it, threads)));
        let capacity = capacity.transpose()?.map(|(it, threads)| Value::Int(if it < 0 { it } else { it.max(threads) }));
        hashed(cx, &CONCURRENT_HASH_MAP, Flavor::Concurrent, capacity.as_ref().or(entries), load_factor)?
    }

    /// An empty set that parallel workers can share.
    /// ConcurrentHashMap.newKeySet().add(1) => true
    /// java ConcurrentHashMap: <K> ConcurrentHashMap.KeySetView<K, Boolean> newKeySet()
    /// java ConcurrentHashMap: <K> ConcurrentHashMap.KeySetView<K, Boolean> newKeySet(int)
    Static newKeySet(cx, capacity: Option<&Value>): Reads {
        set::hashed(cx, &CONCURRENT_KEY_SET, Flavor::Concurrent, capacity, None)?
    }

    /// How many entries there are.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).mappingCount() => 2
    /// java ConcurrentHashMap: long mappingCount()
    Method mappingCount(cx, this: &Map): Reads { this.len(cx)? }
}

members! {
    pub static ENUMERATING;

    /// Whether any key has this value.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).contains(2) => true
    /// java ConcurrentHashMap, Hashtable: boolean contains(Object)
    Method contains(cx, this: &Map, value: &Value): Reads { view(this, Part::Values).contains(cx, value)? }

    /// An enumeration of the keys.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).keys().nextElement() => 1
    /// java ConcurrentHashMap, Hashtable: Enumeration<K> keys()
    Method keys(cx, this: &Map): Reads { Iterator::new(&ENUMERATION, view(this, Part::Keys).walk(cx)?) }

    /// An enumeration of the values.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).elements().nextElement() => 2
    /// java ConcurrentHashMap, Hashtable: Enumeration<V> elements()
    Method elements(cx, this: &Map): Reads { Iterator::new(&ENUMERATION, view(this, Part::Values).walk(cx)?) }
}

members! {
    static SKIP_LIST_MEMBERS;

    /// A map in natural order, or by a comparator, or of another map's entries.
    /// new ConcurrentSkipListMap<>(Map.of("b", 2, "a", 1)) => {a=1, b=2}
    /// java ConcurrentSkipListMap: new()
    /// java ConcurrentSkipListMap: new(Comparator<? super K>)
    /// java ConcurrentSkipListMap: new(Map<? extends K, ? extends V>)
    /// java ConcurrentSkipListMap: new(SortedMap<K, ? extends V>)
    Constructor new(cx, from: Option<&Value>): Reads {
        sorted(cx, &CONCURRENT_SKIP_LIST_MAP, Flavor::Concurrent, from)?
    }
}

// These take a threshold above which Java may work in parallel. Here they are always sequential.
members! {
    static BULK;

    /// Passes each key and value to an action, or first to a function whose results other than null go on.
    /// var xs = new ArrayList<>(); new ConcurrentHashMap<>(Map.of(3, 4)).forEach(1, (k, v) -> k * v, xs::add); xs => [12]
    /// java ConcurrentHashMap: void forEach(long, BiConsumer<? super K, ? super V>)
    /// java ConcurrentHashMap: <U> void forEach(long, BiFunction<? super K, ? super V, ? extends U>, Consumer<? super U>)
    Method forEach(cx, this: &Map, _threshold: i64, first: Callable, then: Option<Callable>): Reads {
        for_each(cx, this, None, &first, then)?
    }

    /// The first result other than null that a function gives for any key and value.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).search(1, (k, v) -> v > 2 ? k : null) => 3
    /// java ConcurrentHashMap: <U> U search(long, BiFunction<? super K, ? super V, ? extends U>)
    Method search(cx, this: &Map, _threshold: i64, function: Callable): Reads {
        results(cx, this, None, Some(&function), |_, result| Ok(Some(result)))?
    }

    /// Combines each key and value, or what a function makes of it. Gives null if there is none.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduce(1, (k, v) -> k * v, Integer::sum) => 14
    /// java ConcurrentHashMap: <U> U reduce(long, BiFunction<? super K, ? super V, ? extends U>, BiFunction<? super U, ? super U, ? extends U>)
    Method reduce(cx, this: &Map, _threshold: i64, first: Callable, then: Option<Callable>): Reads {
        reduce(cx, this, None, Value::Null, &first, then)?
    }

    /// Combines an int for each key and value, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceToInt(1, (k, v) -> k * v, 0, (a, b) -> a + b) => 14
    /// java ConcurrentHashMap: int reduceToInt(long, ToIntBiFunction<? super K, ? super V>, int, IntBinaryOperator)
    Method reduceToInt(cx, this: &Map, _threshold: i64, function: Callable, basis: i64, combine: Callable): Reads {
        reduce(cx, this, None, basis.into(), &function, Some(combine))?
    }

    /// Combines a long for each key and value, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceToLong(1, (k, v) -> k * v, 0, (a, b) -> a + b) => 14
    /// java ConcurrentHashMap: long reduceToLong(long, ToLongBiFunction<? super K, ? super V>, long, LongBinaryOperator)
    Method reduceToLong(cx, this: &Map, _threshold: i64, function: Callable, basis: i64, combine: Callable): Reads {
        reduce(cx, this, None, basis.into(), &function, Some(combine))?
    }

    /// Combines a double for each key and value, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceToDouble(1, (k, v) -> k * v, 0, (a, b) -> a + b) => 14.0
    /// java ConcurrentHashMap: double reduceToDouble(long, ToDoubleBiFunction<? super K, ? super V>, double, DoubleBinaryOperator)
    Method reduceToDouble(cx, this: &Map, _threshold: i64, function: Callable, basis: f64, combine: Callable): Reads {
        reduce(cx, this, None, basis.into(), &function, Some(combine))?
    }

    /// Passes each key to an action, or first to a function whose results other than null go on.
    /// new ConcurrentHashMap<>(Map.of(1, 2)).forEachKey(1, IO::print) => 1
    /// java ConcurrentHashMap: void forEachKey(long, Consumer<? super K>)
    /// java ConcurrentHashMap: <U> void forEachKey(long, Function<? super K, ? extends U>, Consumer<? super U>)
    Method forEachKey(cx, this: &Map, _threshold: i64, first: Callable, then: Option<Callable>): Reads {
        for_each(cx, this, Some(Part::Keys), &first, then)?
    }

    /// The first result other than null that a function gives for any key.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).searchKeys(1, k -> k > 1 ? k : null) => 3
    /// java ConcurrentHashMap: <U> U searchKeys(long, Function<? super K, ? extends U>)
    Method searchKeys(cx, this: &Map, _threshold: i64, function: Callable): Reads {
        results(cx, this, Some(Part::Keys), Some(&function), |_, result| Ok(Some(result)))?
    }

    /// Combines each key, or what a function makes of it. Gives null if there is none.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceKeys(1, k -> k, Integer::sum) => 4
    /// java ConcurrentHashMap: K reduceKeys(long, BiFunction<? super K, ? super K, ? extends K>)
    /// java ConcurrentHashMap: <U> U reduceKeys(long, Function<? super K, ? extends U>, BiFunction<? super U, ? super U, ? extends U>)
    Method reduceKeys(cx, this: &Map, _threshold: i64, first: Callable, then: Option<Callable>): Reads {
        reduce(cx, this, Some(Part::Keys), Value::Null, &first, then)?
    }

    /// Combines an int for each key, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceKeysToInt(1, k -> k, 0, (a, b) -> a + b) => 4
    /// java ConcurrentHashMap: int reduceKeysToInt(long, ToIntFunction<? super K>, int, IntBinaryOperator)
    Method reduceKeysToInt(cx, this: &Map, _threshold: i64, function: Callable, basis: i64, combine: Callable): Reads {
        reduce(cx, this, Some(Part::Keys), basis.into(), &function, Some(combine))?
    }

    /// Combines a long for each key, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceKeysToLong(1, k -> k, 0, (a, b) -> a + b) => 4
    /// java ConcurrentHashMap: long reduceKeysToLong(long, ToLongFunction<? super K>, long, LongBinaryOperator)
    Method reduceKeysToLong(cx, this: &Map, _threshold: i64, function: Callable, basis: i64, combine: Callable): Reads {
        reduce(cx, this, Some(Part::Keys), basis.into(), &function, Some(combine))?
    }

    /// Combines a double for each key, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceKeysToDouble(1, k -> k, 0, (a, b) -> a + b) => 4.0
    /// java ConcurrentHashMap: double reduceKeysToDouble(long, ToDoubleFunction<? super K>, double, DoubleBinaryOperator)
    Method reduceKeysToDouble(
        cx, this: &Map, _threshold: i64, function: Callable, basis: f64, combine: Callable
    ): Reads {
        reduce(cx, this, Some(Part::Keys), basis.into(), &function, Some(combine))?
    }

    /// Passes each value to an action, or first to a function whose results other than null go on.
    /// new ConcurrentHashMap<>(Map.of(1, 2)).forEachValue(1, IO::print) => 2
    /// java ConcurrentHashMap: void forEachValue(long, Consumer<? super V>)
    /// java ConcurrentHashMap: <U> void forEachValue(long, Function<? super V, ? extends U>, Consumer<? super U>)
    Method forEachValue(cx, this: &Map, _threshold: i64, first: Callable, then: Option<Callable>): Reads {
        for_each(cx, this, Some(Part::Values), &first, then)?
    }

    /// The first result other than null that a function gives for any value.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).searchValues(1, v -> v > 2 ? v : null) => 4
    /// java ConcurrentHashMap: <U> U searchValues(long, Function<? super V, ? extends U>)
    Method searchValues(cx, this: &Map, _threshold: i64, function: Callable): Reads {
        results(cx, this, Some(Part::Values), Some(&function), |_, result| Ok(Some(result)))?
    }

    /// Combines each value, or what a function makes of it. Gives null if there is none.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceValues(1, v -> v, Integer::sum) => 6
    /// java ConcurrentHashMap: V reduceValues(long, BiFunction<? super V, ? super V, ? extends V>)
    /// java ConcurrentHashMap: <U> U reduceValues(long, Function<? super V, ? extends U>, BiFunction<? super U, ? super U, ? extends U>)
    Method reduceValues(cx, this: &Map, _threshold: i64, first: Callable, then: Option<Callable>): Reads {
        reduce(cx, this, Some(Part::Values), Value::Null, &first, then)?
    }

    /// Combines an int for each value, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceValuesToInt(1, v -> v, 0, (a, b) -> a + b) => 6
    /// java ConcurrentHashMap: int reduceValuesToInt(long, ToIntFunction<? super V>, int, IntBinaryOperator)
    Method reduceValuesToInt(
        cx, this: &Map, _threshold: i64, function: Callable, basis: i64, combine: Callable
    ): Reads {
        reduce(cx, this, Some(Part::Values), basis.into(), &function, Some(combine))?
    }

    /// Combines a long for each value, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceValuesToLong(1, v -> v, 0, (a, b) -> a + b) => 6
    /// java ConcurrentHashMap: long reduceValuesToLong(long, ToLongFunction<? super V>, long, LongBinaryOperator)
    Method reduceValuesToLong(
        cx, this: &Map, _threshold: i64, function: Callable, basis: i64, combine: Callable
    ): Reads {
        reduce(cx, this, Some(Part::Values), basis.into(), &function, Some(combine))?
    }

    /// Combines a double for each value, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceValuesToDouble(1, v -> v, 0, (a, b) -> a + b) => 6.0
    /// java ConcurrentHashMap: double reduceValuesToDouble(long, ToDoubleFunction<? super V>, double, DoubleBinaryOperator)
    Method reduceValuesToDouble(
        cx, this: &Map, _threshold: i64, function: Callable, basis: f64, combine: Callable
    ): Reads {
        reduce(cx, this, Some(Part::Values), basis.into(), &function, Some(combine))?
    }

    /// Passes each entry to an action, or first to a function whose results other than null go on.
    /// new ConcurrentHashMap<>(Map.of(1, 2)).forEachEntry(1, IO::print) => 1=2
    /// java ConcurrentHashMap: void forEachEntry(long, Consumer<? super Map.Entry<K, V>>)
    /// java ConcurrentHashMap: <U> void forEachEntry(long, Function<Map.Entry<K, V>, ? extends U>, Consumer<? super U>)
    Method forEachEntry(cx, this: &Map, _threshold: i64, first: Callable, then: Option<Callable>): Reads {
        for_each(cx, this, Some(Part::Entries), &first, then)?
    }

    /// The first result other than null that a function gives for any entry.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).searchEntries(1, e -> e.getValue() > 2 ? e.getKey() : null) => 3
    /// java ConcurrentHashMap: <U> U searchEntries(long, Function<Map.Entry<K, V>, ? extends U>)
    Method searchEntries(cx, this: &Map, _threshold: i64, function: Callable): Reads {
        results(cx, this, Some(Part::Entries), Some(&function), |_, result| Ok(Some(result)))?
    }

    /// Combines each entry, or what a function makes of it. Gives null if there is none.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceEntries(1, e -> e.getKey(), Integer::sum) => 4
    /// java ConcurrentHashMap: Map.Entry<K, V> reduceEntries(long, BiFunction<Map.Entry<K, V>, Map.Entry<K, V>, ? extends Map.Entry<K, V>>)
    /// java ConcurrentHashMap: <U> U reduceEntries(long, Function<Map.Entry<K, V>, ? extends U>, BiFunction<? super U, ? super U, ? extends U>)
    Method reduceEntries(cx, this: &Map, _threshold: i64, first: Callable, then: Option<Callable>): Reads {
        reduce(cx, this, Some(Part::Entries), Value::Null, &first, then)?
    }

    /// Combines an int for each entry, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceEntriesToInt(1, e -> e.getKey(), 0, (a, b) -> a + b) => 4
    /// java ConcurrentHashMap: int reduceEntriesToInt(long, ToIntFunction<Map.Entry<K, V>>, int, IntBinaryOperator)
    Method reduceEntriesToInt(
        cx, this: &Map, _threshold: i64, function: Callable, basis: i64, combine: Callable
    ): Reads {
        reduce(cx, this, Some(Part::Entries), basis.into(), &function, Some(combine))?
    }

    /// Combines a long for each entry, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceEntriesToLong(1, e -> e.getKey(), 0, (a, b) -> a + b) => 4
    /// java ConcurrentHashMap: long reduceEntriesToLong(long, ToLongFunction<Map.Entry<K, V>>, long, LongBinaryOperator)
    Method reduceEntriesToLong(
        cx, this: &Map, _threshold: i64, function: Callable, basis: i64, combine: Callable
    ): Reads {
        reduce(cx, this, Some(Part::Entries), basis.into(), &function, Some(combine))?
    }

    /// Combines a double for each entry, starting from a basis.
    /// new ConcurrentHashMap<>(Map.of(1, 2, 3, 4)).reduceEntriesToDouble(1, e -> e.getKey(), 0, (a, b) -> a + b) => 4.0
    /// java ConcurrentHashMap: double reduceEntriesToDouble(long, ToDoubleFunction<Map.Entry<K, V>>, double, DoubleBinaryOperator)
    Method reduceEntriesToDouble(
        cx, this: &Map, _threshold: i64, function: Callable, basis: f64, combine: Callable
    ): Reads {
        reduce(cx, this, Some(Part::Entries), basis.into(), &function, Some(combine))?
    }
}

fn for_each(cx: &mut Ctx, map: &Map, part: Option<Part>, first: &Callable, then: Option<Callable>) -> Result<()> {
    let pass_on = |cx: &mut Ctx, result| then.as_ref().map_or(Ok(None), |then| then.apply(cx, &result).map(|_| None));
    results(cx, map, part, Some(first), pass_on).map(drop)
}

/// With one function it combines the parts themselves; with two, the second combines the first one's results.
fn reduce(
    cx: &mut Ctx,
    map: &Map,
    part: Option<Part>,
    mut total: Value,
    first: &Callable,
    then: Option<Callable>,
) -> Result<Value> {
    let (function, combine) = then.as_ref().map_or((None, first), |then| (Some(first), then));
    results(cx, map, part, function, |cx, result| {
        total = if total.is_null() { result } else { combine.apply2(cx, &total, &result)? };
        Ok(None)
    })?;
    Ok(total)
}

/// Applies `function` to a part of each entry, or without a part to its key and value, and hands the results other
/// than null to `take` until that gives something.
fn results(
    cx: &mut Ctx,
    map: &Map,
    part: Option<Part>,
    function: Option<&Callable>,
    mut take: impl FnMut(&mut Ctx, Value) -> Result<Option<Value>>,
) -> Result<Option<Value>> {
    let mut walk = MapWalk::new(cx, map)?;
    while let Some(pair) = walk.next_pair(cx)? {
        let result = match (function, part) {
            (Some(function), None) => function.call(cx, &[pair.0, pair.1])?,
            (Some(function), Some(part)) => function.apply(cx, &part.of(map, pair))?,
            (None, _) => part.unwrap_or(Part::Entries).of(map, pair),
        };
        if !result.is_null()
            && let Some(found) = take(cx, result)?
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
