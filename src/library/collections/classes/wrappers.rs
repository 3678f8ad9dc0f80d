//! The statics of `Collections` that make a collection or a view of one.

use super::*;
use crate::library::collections::collection::{Body, Collection};
use crate::library::collections::derived::{View, view};
use crate::library::collections::errors::illegal;
use crate::library::collections::heap::Heap;
use crate::library::collections::iterator::Iterator;
use crate::library::collections::list::{self, List};
use crate::library::collections::map::{Flavor, Map};
use crate::library::collections::storage::Sorting;
use crate::library::collections::{Table, array};
use crate::library::declare::members;
use crate::library::is_instance;
use crate::value::Error;

members! {
    pub static SMALL;

    /// An empty list that cannot be changed.
    /// Collections.emptyList() => []
    /// java Collections: <T> List<T> emptyList()
    Static emptyList(_cx): Pure { empty_list() }

    /// The same as `emptyList()`.
    /// Collections.EMPTY_LIST => []
    /// java Collections: List EMPTY_LIST
    Constant EMPTY_LIST(_cx): Pure { empty_list() }

    /// An empty set that cannot be changed.
    /// Collections.emptySet() => []
    /// java Collections: <T> Set<T> emptySet()
    Static emptySet(_cx): Pure { Collection::set(&EMPTY_SET, frozen(&EMPTY_MAP, Table::default())) }

    /// The same as `emptySet()`.
    /// Collections.EMPTY_SET => []
    /// java Collections: Set EMPTY_SET
    Constant EMPTY_SET(_cx): Pure { Collection::set(&EMPTY_SET, frozen(&EMPTY_MAP, Table::default())) }

    /// An empty map that cannot be changed.
    /// Collections.emptyMap() => {}
    /// java Collections: <K, V> Map<K, V> emptyMap()
    Static emptyMap(_cx): Pure { frozen(&EMPTY_MAP, Table::default()) }

    /// The same as `emptyMap()`.
    /// Collections.EMPTY_MAP => {}
    /// java Collections: Map EMPTY_MAP
    Constant EMPTY_MAP(_cx): Pure { frozen(&EMPTY_MAP, Table::default()) }

    /// An empty sorted set that cannot be changed.
    /// Collections.emptySortedSet() => []
    /// java Collections: <E> SortedSet<E> emptySortedSet()
    Static emptySortedSet(_cx): Pure { Collection::set(&UNMODIFIABLE_NAVIGABLE_SET, empty_tree()) }

    /// An empty navigable set that cannot be changed.
    /// Collections.emptyNavigableSet() => []
    /// java Collections: <E> NavigableSet<E> emptyNavigableSet()
    Static emptyNavigableSet(_cx): Pure { Collection::set(&UNMODIFIABLE_NAVIGABLE_SET, empty_tree()) }

    /// An empty sorted map that cannot be changed.
    /// Collections.emptySortedMap() => {}
    /// java Collections: <K, V> SortedMap<K, V> emptySortedMap()
    Static emptySortedMap(_cx): Pure { empty_tree() }

    /// An empty navigable map that cannot be changed.
    /// Collections.emptyNavigableMap() => {}
    /// java Collections: <K, V> NavigableMap<K, V> emptyNavigableMap()
    Static emptyNavigableMap(_cx): Pure { empty_tree() }

    /// An iterator with no elements.
    /// Collections.emptyIterator().hasNext() => false
    /// java Collections: <T> Iterator<T> emptyIterator()
    Static emptyIterator(cx): Pure { Iterator::new(&ITERATOR, empty_list().walk(cx)?) }

    /// A list iterator with no elements.
    /// Collections.emptyListIterator().hasPrevious() => false
    /// java Collections: <T> ListIterator<T> emptyListIterator()
    Static emptyListIterator(_cx): Pure {
        super::list::list_iterator(&List::new(list::Flavor::Empty, Items::default()), 0)?
    }

    /// An enumeration with no elements.
    /// Collections.emptyEnumeration().hasMoreElements() => false
    /// java Collections: <T> Enumeration<T> emptyEnumeration()
    Static emptyEnumeration(cx): Pure { Iterator::new(&ENUMERATION, empty_list().walk(cx)?) }

    /// A list of one element that cannot be changed.
    /// Collections.singletonList(null) => [null]
    /// java Collections: <T> List<T> singletonList(T)
    Static singletonList(_cx, element: &Value): Pure {
        Collection::list(&SINGLETON_LIST, List::new(list::Flavor::Singleton, vec![element.clone()].into()))
    }

    /// A set of one element that cannot be changed.
    /// Collections.singleton(1) => [1]
    /// java Collections: <T> Set<T> singleton(T)
    Static singleton(cx, element: &Value): Reads {
        Collection::set(&SINGLETON_SET, single(cx, element, &Value::Bool(true))?)
    }

    /// A map of one entry that cannot be changed.
    /// Collections.singletonMap("a", 1) => {a=1}
    /// java Collections: <K, V> Map<K, V> singletonMap(K, V)
    Static singletonMap(cx, key: &Value, value: &Value): Reads { single(cx, key, value)? }

    /// A list that repeats one element and cannot be changed.
    /// Collections.nCopies(3, "a") => [a, a, a]
    /// java Collections: <T> List<T> nCopies(int, T)
    Static nCopies(cx, count: i64, element: &Value): Pure {
        if count < 0 {
            return Err(illegal(format!("List length = {count}")));
        }
        let copies = array::repeat(cx, element, count)?;
        Collection::list(&COPIES_LIST, List::new(list::Flavor::Copies, copies))
    }

    /// A view of a deque as a queue that adds at the front, so that the newest element leaves first.
    /// var q = Collections.asLifoQueue(new ArrayDeque<>(List.of(1))); q.add(2); q.poll() => 2
    /// java Collections: <T> Queue<T> asLifoQueue(Deque<T>)
    Static asLifoQueue(_cx, deque: &List): Pure { Collection::list(&LIFO_QUEUE, deque.clone()) }

    /// A set that keeps its elements as the keys of an empty map.
    /// Collections.newSetFromMap(new ConcurrentHashMap<>()).add(1) => true
    /// java Collections: <E> Set<E> newSetFromMap(Map<E, Boolean>)
    Static newSetFromMap(cx, map: &Value) {
        match map.native::<Map>() {
            Some(map) => set_from_map(cx, &SET_FROM_MAP, map)?.into(),
            None if is_instance(map, &MAP) => cx.runtime.clone().call_scripted(cx, "setFromMap", std::slice::from_ref(map))?,
            None => return Err(Error::wrong_type("Map", map)),
        }
    }

    /// A sequenced set that keeps its elements as the keys of an empty sequenced map.
    /// Collections.newSequencedSetFromMap(new LinkedHashMap<>()).add(1) => true
    /// java Collections: <E> SequencedSet<E> newSequencedSetFromMap(SequencedMap<E, Boolean>)
    Static newSequencedSetFromMap(cx, map: &Map): Reads { set_from_map(cx, &SEQUENCED_SET_FROM_MAP, map)? }
}

members! {
    pub static VIEWS;

    /// A view of a collection that cannot change it.
    /// Collections.unmodifiableCollection(List.of(1)) => [1]
    /// java Collections: <T> Collection<T> unmodifiableCollection(Collection<? extends T>)
    Static unmodifiableCollection(cx, collection: &Value): Pure {
        view(cx, collection, View::Unmodifiable, |it| unmodifiable(&UNMODIFIABLE_COLLECTION, it))?
    }

    /// A view of a collection that parallel workers can add to.
    /// Collections.synchronizedCollection(List.of(1)) => [1]
    /// java Collections: <T> Collection<T> synchronizedCollection(Collection<T>)
    Static synchronizedCollection(cx, collection: &Value): Pure {
        view(cx, collection, View::Synchronized, synchronized)?
    }

    /// A view of a sequenced collection that cannot change it.
    /// Collections.unmodifiableSequencedCollection(List.of(1)) => [1]
    /// java Collections: <T> SequencedCollection<T> unmodifiableSequencedCollection(SequencedCollection<? extends T>)
    Static unmodifiableSequencedCollection(_cx, collection: &Collection): Pure {
        unmodifiable(&UNMODIFIABLE_SEQUENCED_COLLECTION, collection)
    }

    /// A view of a list that cannot change it.
    /// Collections.unmodifiableList(List.of(1)) => [1]
    /// java Collections: <T> List<T> unmodifiableList(List<? extends T>)
    Static unmodifiableList(cx, list: &Value): Pure {
        view(cx, list, View::Unmodifiable, |it| unmodifiable(&UNMODIFIABLE_LIST, it))?
    }

    /// A view of a list that parallel workers can add to.
    /// Collections.synchronizedList(List.of(1)) => [1]
    /// java Collections: <T> List<T> synchronizedList(List<T>)
    Static synchronizedList(cx, list: &Value): Pure {
        view(cx, list, View::Synchronized, synchronized)?
    }

    /// A view of a set that cannot change it.
    /// Collections.unmodifiableSet(new TreeSet<>(List.of(1))) => [1]
    /// java Collections: <T> Set<T> unmodifiableSet(Set<? extends T>)
    Static unmodifiableSet(cx, set: &Value): Pure {
        view(cx, set, View::Unmodifiable, |it| unmodifiable(&UNMODIFIABLE_SET, it))?
    }

    /// A view of a set that parallel workers can add to.
    /// Collections.synchronizedSet(new TreeSet<>(List.of(1))) => [1]
    /// java Collections: <T> Set<T> synchronizedSet(Set<T>)
    Static synchronizedSet(cx, set: &Value): Pure {
        view(cx, set, View::Synchronized, synchronized)?
    }

    /// A view of a sequenced set that cannot change it.
    /// Collections.unmodifiableSequencedSet(new TreeSet<>(List.of(1))) => [1]
    /// java Collections: <T> SequencedSet<T> unmodifiableSequencedSet(SequencedSet<? extends T>)
    Static unmodifiableSequencedSet(_cx, set: &Collection): Pure { unmodifiable(&UNMODIFIABLE_SEQUENCED_SET, set) }

    /// A view of a sorted set that cannot change it.
    /// Collections.unmodifiableSortedSet(new TreeSet<>(List.of(1))) => [1]
    /// java Collections: <T> SortedSet<T> unmodifiableSortedSet(SortedSet<T>)
    Static unmodifiableSortedSet(_cx, set: &Collection): Pure { unmodifiable(&UNMODIFIABLE_NAVIGABLE_SET, set) }

    /// A view of a sorted set that parallel workers can add to.
    /// Collections.synchronizedSortedSet(new TreeSet<>(List.of(1))) => [1]
    /// java Collections: <T> SortedSet<T> synchronizedSortedSet(SortedSet<T>)
    Static synchronizedSortedSet(_cx, set: &Collection): Pure { synchronized(set) }

    /// A view of a navigable set that cannot change it.
    /// Collections.unmodifiableNavigableSet(new TreeSet<>(List.of(1))) => [1]
    /// java Collections: <T> NavigableSet<T> unmodifiableNavigableSet(NavigableSet<T>)
    Static unmodifiableNavigableSet(_cx, set: &Collection): Pure { unmodifiable(&UNMODIFIABLE_NAVIGABLE_SET, set) }

    /// A view of a navigable set that parallel workers can add to.
    /// Collections.synchronizedNavigableSet(new TreeSet<>(List.of(1))) => [1]
    /// java Collections: <T> NavigableSet<T> synchronizedNavigableSet(NavigableSet<T>)
    Static synchronizedNavigableSet(_cx, set: &Collection): Pure { synchronized(set) }

    /// A view of a map that cannot change it.
    /// Collections.unmodifiableMap(new TreeMap<>(Map.of(1, 2))) => {1=2}
    /// java Collections: <K, V> Map<K, V> unmodifiableMap(Map<? extends K, ? extends V>)
    Static unmodifiableMap(cx, map: &Value): Pure {
        view(cx, map, View::Unmodifiable, |it| unmodifiable_map(&UNMODIFIABLE_MAP, it))?
    }

    /// A view of a map that parallel workers can update.
    /// Collections.synchronizedMap(new TreeMap<>(Map.of(1, 2))) => {1=2}
    /// java Collections: <K, V> Map<K, V> synchronizedMap(Map<K, V>)
    Static synchronizedMap(cx, map: &Value): Pure {
        view(cx, map, View::Synchronized, synchronized_map)?
    }

    /// A view of a sequenced map that cannot change it.
    /// Collections.unmodifiableSequencedMap(new TreeMap<>(Map.of(1, 2))) => {1=2}
    /// java Collections: <K, V> SequencedMap<K, V> unmodifiableSequencedMap(SequencedMap<? extends K, ? extends V>)
    Static unmodifiableSequencedMap(_cx, map: &Map): Pure { unmodifiable_map(&UNMODIFIABLE_SEQUENCED_MAP, map) }

    /// A view of a sorted map that cannot change it.
    /// Collections.unmodifiableSortedMap(new TreeMap<>(Map.of(1, 2))) => {1=2}
    /// java Collections: <K, V> SortedMap<K, V> unmodifiableSortedMap(SortedMap<K, ? extends V>)
    Static unmodifiableSortedMap(_cx, map: &Map): Pure { unmodifiable_map(&UNMODIFIABLE_NAVIGABLE_MAP, map) }

    /// A view of a sorted map that parallel workers can update.
    /// Collections.synchronizedSortedMap(new TreeMap<>(Map.of(1, 2))) => {1=2}
    /// java Collections: <K, V> SortedMap<K, V> synchronizedSortedMap(SortedMap<K, V>)
    Static synchronizedSortedMap(_cx, map: &Map): Pure { synchronized_map(map) }

    /// A view of a navigable map that cannot change it.
    /// Collections.unmodifiableNavigableMap(new TreeMap<>(Map.of(1, 2))) => {1=2}
    /// java Collections: <K, V> NavigableMap<K, V> unmodifiableNavigableMap(NavigableMap<K, ? extends V>)
    Static unmodifiableNavigableMap(_cx, map: &Map): Pure { unmodifiable_map(&UNMODIFIABLE_NAVIGABLE_MAP, map) }

    /// A view of a navigable map that parallel workers can update.
    /// Collections.synchronizedNavigableMap(new TreeMap<>(Map.of(1, 2))) => {1=2}
    /// java Collections: <K, V> NavigableMap<K, V> synchronizedNavigableMap(NavigableMap<K, V>)
    Static synchronizedNavigableMap(_cx, map: &Map): Pure { synchronized_map(map) }
}

fn empty_list() -> Collection {
    Collection::list(&EMPTY_LIST, List::new(list::Flavor::Empty, Items::default()))
}

fn empty_tree() -> Map {
    unmodifiable_map(&UNMODIFIABLE_NAVIGABLE_MAP, &Map::sorted(&TREE_MAP, Flavor::Tree, Sorting::default()))
}

fn frozen(class: &'static NativeClass, table: Table<Value>) -> Map {
    Map { read_only: true, ..Map::hashed(class, Flavor::Hash, table) }
}

fn single(cx: &mut Ctx, key: &Value, value: &Value) -> Result<Map> {
    let mut table = Table::default();
    table.entry(cx, key, |_| Ok(value.clone()))?;
    Ok(frozen(&SINGLETON_MAP, table))
}

fn set_from_map(cx: &mut Ctx, class: &'static NativeClass, map: &Map) -> Result<Collection> {
    if map.len(cx)? > 0 { Err(illegal("Map is non-empty")) } else { Ok(Collection::set(class, map.clone())) }
}

fn unmodifiable(class: &'static NativeClass, collection: &Collection) -> Collection {
    let mut body = collection.body.clone();
    match &mut body {
        Body::List(list) | Body::Heap(Heap { list, .. }) => list.read_only = true,
        Body::Map(map, _) => map.read_only = true,
    }
    Collection { class, body }
}

fn unmodifiable_map(class: &'static NativeClass, map: &Map) -> Map {
    Map { class, read_only: true, ..map.clone() }
}

/// A list's own lock already makes each addition atomic.
fn synchronized(collection: &Collection) -> Collection {
    let mut view = collection.clone();
    if let Body::Map(map, _) = &mut view.body {
        *map = synchronized_map(map);
    }
    view
}

fn synchronized_map(map: &Map) -> Map {
    Map { locks: Some(map.locks.clone().unwrap_or_default()), ..map.clone() }
}
