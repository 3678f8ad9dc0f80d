//! `Set`, its ordered and sorted forms, and their classes.

use super::collection::{CLONE, DESCENDING_ITERATOR};
use super::hash_map::holding;
use super::{COLLECTION, HASH_MAP, IMMUTABLE_SET, SEQUENCED_COLLECTION, SHORT_IMMUTABLE_SET, initial_items};
use crate::library::collections::Table;
use crate::library::collections::collection::{Body, Collection, Part};
use crate::library::collections::errors::{illegal, refuse_null};
use crate::library::collections::hashed::Sizing;
use crate::library::collections::map::{Flavor, Map};
use crate::library::collections::sorted::Bound;
use crate::library::collections::storage::Sorting;
use crate::library::declare::{Argument, Varargs, members};
use crate::value::{Ctx, Error, NativeClass, Result, Value};

pub static SET: NativeClass =
    NativeClass::new("java.util.Set", "Elements, no two equal.", &[&COLLECTION], &[SET_MEMBERS])
        .declared_as("interface Set<E> extends Collection<E>");
pub static SEQUENCED_SET: NativeClass = NativeClass::new(
    "java.util.SequencedSet",
    "A set with a first element and a last.",
    &[&SET, &SEQUENCED_COLLECTION],
    &[],
)
.declared_as("interface SequencedSet<E> extends SequencedCollection<E>, Set<E>");
pub static SORTED_SET: NativeClass =
    NativeClass::new("java.util.SortedSet", "A set that keeps itself sorted.", &[&SEQUENCED_SET], &[SORTED_MEMBERS])
        .declared_as("interface SortedSet<E> extends SequencedSet<E>");
pub static NAVIGABLE_SET: NativeClass = NativeClass::new(
    "java.util.NavigableSet",
    "A sorted set that can find an element's neighbours.",
    &[&SORTED_SET],
    &[NAVIGABLE_MEMBERS, DESCENDING_ITERATOR],
)
.declared_as("interface NavigableSet<E> extends SortedSet<E>");
pub static HASH_SET: NativeClass = NativeClass::new(
    "java.util.HashSet",
    "A set by hashing. It iterates in insertion order, and in the Java dialect in the JDK's.",
    &[&SET],
    &[HASH_SET_MEMBERS, CLONE],
)
.declared_as("class HashSet<E> implements Set<E>, Cloneable, Serializable");
pub static LINKED_HASH_SET: NativeClass = NativeClass::new(
    "java.util.LinkedHashSet",
    "A hash set that promises insertion order.",
    &[&HASH_SET, &SEQUENCED_SET],
    &[LINKED_HASH_SET_MEMBERS],
)
.declared_as("class LinkedHashSet<E> extends HashSet<E> implements SequencedSet<E>");
pub static TREE_SET: NativeClass =
    NativeClass::new("java.util.TreeSet", "A sorted set.", &[&NAVIGABLE_SET], &[TREE_SET_MEMBERS, CLONE])
        .declared_as("class TreeSet<E> implements NavigableSet<E>, Cloneable, Serializable");
pub static CONCURRENT_SKIP_LIST_SET: NativeClass = NativeClass::new(
    "java.util.concurrent.ConcurrentSkipListSet",
    "A sorted set that parallel workers can share.",
    &[&NAVIGABLE_SET],
    &[SKIP_LIST_MEMBERS, CLONE],
)
.declared_as("class ConcurrentSkipListSet<E> implements NavigableSet<E>, Cloneable, Serializable");

members! {
    static SET_MEMBERS;

    /// A set of these elements that cannot be changed. None may be null, and no two equal.
    /// Set.of(1, 2).contains(2) => true
    /// java Set: <E> Set<E> of()
    /// java Set: <E> Set<E> of(E)
    /// java Set: <E> Set<E> of(E...)
    /// java Set: <E> Set<E> of(E, E)
    /// java Set: <E> Set<E> of(E, E, E)
    /// java Set: <E> Set<E> of(E, E, E, E)
    /// java Set: <E> Set<E> of(E, E, E, E, E)
    /// java Set: <E> Set<E> of(E, E, E, E, E, E)
    /// java Set: <E> Set<E> of(E, E, E, E, E, E, E)
    /// java Set: <E> Set<E> of(E, E, E, E, E, E, E, E)
    /// java Set: <E> Set<E> of(E, E, E, E, E, E, E, E, E)
    /// java Set: <E> Set<E> of(E, E, E, E, E, E, E, E, E, E)
    Static of(cx, elements: Varargs): Reads { immutable(cx, &elements, false)? }

    /// A copy that cannot be changed, without duplicates. No element may be null.
    /// Set.copyOf(List.of(1, 1)) => [1]
    /// java Set: <E> Set<E> copyOf(Collection<? extends E>)
    /// leat Set: <E> Set<E> copyOf(Iterable<? extends E>)
    /// leat Set: <E> Set<E> copyOf(E[])
    /// leat Set: <E> Set<E> copyOf(BaseStream<? extends E, ?>)
    Static copyOf(cx, elements: &Value): Reads {
        match Collection::from_value(cx, elements)? {
            Collection { body: Body::Map(map, Part::Members), .. } if map.flavor == Flavor::Immutable => elements.clone(),
            other => other.items(cx).and_then(|items| immutable(cx, &items, true))?.into(),
        }
    }
}

members! {
    static SORTED_MEMBERS;

    /// The least element.
    /// new TreeSet<>(List.of(2, 1)).first() => 1
    /// java SortedSet: E first()
    Method first(cx, this: &Collection): Reads { this.existing_end(cx, false, false)? }

    /// The greatest element.
    /// new TreeSet<>(List.of(2, 1)).last() => 2
    /// java SortedSet: E last()
    Method last(cx, this: &Collection): Reads { this.existing_end(cx, true, false)? }

    /// The comparator, or null for the natural order.
    /// new TreeSet<>().comparator() == null => true
    /// java SortedSet: Comparator<? super E> comparator()
    Method comparator(_cx, this: &Collection): Reads { sorting_of(this)?.map(|sorting| sorting.comparator) }

    /// A view of the elements below one, or up to and including it.
    /// new TreeSet<>(List.of(1, 2, 3)).headSet(2) => [1]
    /// java SortedSet: SortedSet<E> headSet(E)
    /// java NavigableSet: NavigableSet<E> headSet(E, boolean)
    /// java ConcurrentSkipListSet: NavigableSet<E> headSet(E)
    Method headSet(cx, this: &Collection, to: &Value, inclusive: Option<bool>): Reads {
        between(cx, this, None, Bound::at(to, inclusive.unwrap_or(false)))?
    }

    /// A view of the elements from one on, or only above it.
    /// new TreeSet<>(List.of(1, 2, 3)).tailSet(2) => [2, 3]
    /// java SortedSet: SortedSet<E> tailSet(E)
    /// java NavigableSet: NavigableSet<E> tailSet(E, boolean)
    /// java ConcurrentSkipListSet: NavigableSet<E> tailSet(E)
    Method tailSet(cx, this: &Collection, from: &Value, inclusive: Option<bool>): Reads {
        between(cx, this, Bound::at(from, inclusive.unwrap_or(true)), None)?
    }

    /// A view of the elements from one up to, but without, another.
    /// new TreeSet<>(List.of(1, 2, 3)).subSet(1, 3) => [1, 2]
    /// java SortedSet: SortedSet<E> subSet(E, E)
    /// java ConcurrentSkipListSet: NavigableSet<E> subSet(E, E)
    Method subSet(cx, this: &Collection, from: &Value, to: &Value): Reads {
        between(cx, this, Bound::at(from, true), Bound::at(to, false))?
    }
}

members! {
    static NAVIGABLE_MEMBERS;

    /// A view of the elements between two, each of which may be included.
    /// new TreeSet<>(List.of(1, 2, 3)).subSet(1, false, 3, true) => [2, 3]
    /// java NavigableSet: NavigableSet<E> subSet(E, boolean, E, boolean)
    Method subSet(cx, this: &Collection, from: &Value, with_from: bool, to: &Value, with_to: bool): Reads {
        between(cx, this, Bound::at(from, with_from), Bound::at(to, with_to))?
    }

    /// The greatest element below this one, or null.
    /// new TreeSet<>(List.of(1, 3)).lower(3) => 1
    /// java NavigableSet: E lower(E)
    Method lower(cx, this: &Collection, element: &Value): Reads { neighbour(cx, this, element, false, false)? }

    /// The greatest element that is not above this one, or null.
    /// new TreeSet<>(List.of(1, 3)).floor(3) => 3
    /// java NavigableSet: E floor(E)
    Method floor(cx, this: &Collection, element: &Value): Reads { neighbour(cx, this, element, false, true)? }

    /// The least element that is not below this one, or null.
    /// new TreeSet<>(List.of(1, 3)).ceiling(2) => 3
    /// java NavigableSet: E ceiling(E)
    Method ceiling(cx, this: &Collection, element: &Value): Reads { neighbour(cx, this, element, true, true)? }

    /// The least element above this one, or null.
    /// new TreeSet<>(List.of(1, 3)).higher(1) => 3
    /// java NavigableSet: E higher(E)
    Method higher(cx, this: &Collection, element: &Value): Reads { neighbour(cx, this, element, true, false)? }

    /// Removes the least element and gives it, or null if there is none.
    /// new TreeSet<>(List.of(2, 1)).pollFirst() => 1
    /// java NavigableSet: E pollFirst()
    Method pollFirst(cx, this: &Collection): Writes { this.end(cx, false, true)? }

    /// Removes the greatest element and gives it, or null if there is none.
    /// new TreeSet<>(List.of(2, 1)).pollLast() => 2
    /// java NavigableSet: E pollLast()
    Method pollLast(cx, this: &Collection): Writes { this.end(cx, true, true)? }

    /// A view in the opposite order.
    /// new TreeSet<>(List.of(1, 2)).descendingSet() => [2, 1]
    /// java NavigableSet: NavigableSet<E> descendingSet()
    Method descendingSet(_cx, this: &Collection): Pure { this.reversed() }
}

members! {
    static HASH_SET_MEMBERS;

    /// An empty set, or one of a collection's elements. Numbers only change the Java dialect's order.
    /// new HashSet<>(List.of(1, 2, 1)) => [1, 2]
    /// java HashSet: new()
    /// java HashSet: new(Collection<? extends E>)
    /// java HashSet: new(int)
    /// java HashSet: new(int, float)
    /// leat HashSet: new(Iterable<? extends E>)
    /// leat HashSet: new(E[])
    /// leat HashSet: new(BaseStream<? extends E, ?>)
    Constructor new(cx, elements: Option<&Value>, load_factor: Option<f64>): Reads {
        hashed(cx, &HASH_SET, Flavor::Hash, elements, load_factor)?
    }

    /// An empty set.
    /// HashSet.newHashSet(10) => []
    /// java HashSet: <T> HashSet<T> newHashSet(int)
    Static newHashSet(cx, size: i64): Pure {
        Collection::set(&HASH_SET, holding(size, "elements")?.map(cx, &HASH_MAP, Flavor::Hash)?)
    }
}

members! {
    static LINKED_HASH_SET_MEMBERS;

    /// An empty set, or one of a collection's elements. A capacity and a load factor have no effect.
    /// new LinkedHashSet<>(List.of(2, 1, 2)) => [2, 1]
    /// java LinkedHashSet: new()
    /// java LinkedHashSet: new(Collection<? extends E>)
    /// java LinkedHashSet: new(int)
    /// java LinkedHashSet: new(int, float)
    /// leat LinkedHashSet: new(Iterable<? extends E>)
    /// leat LinkedHashSet: new(E[])
    /// leat LinkedHashSet: new(BaseStream<? extends E, ?>)
    Constructor new(cx, elements: Option<&Value>, load_factor: Option<f64>): Reads {
        hashed(cx, &LINKED_HASH_SET, Flavor::Linked, elements, load_factor)?
    }

    /// An empty set.
    /// LinkedHashSet.newLinkedHashSet(10) => []
    /// java LinkedHashSet: <T> LinkedHashSet<T> newLinkedHashSet(int)
    Static newLinkedHashSet(cx, size: i64): Pure {
        Collection::set(&LINKED_HASH_SET, holding(size, "elements")?.map(cx, &HASH_MAP, Flavor::Linked)?)
    }
}

members! {
    static TREE_SET_MEMBERS;

    /// A set in natural order, or by a comparator, or of a collection's elements.
    /// new TreeSet<>(List.of(2, 1, 2)) => [1, 2]
    /// java TreeSet: new()
    /// java TreeSet: new(Collection<? extends E>)
    /// java TreeSet: new(Comparator<? super E>)
    /// java TreeSet: new(SortedSet<E>)
    Constructor new(cx, from: Option<&Value>): Reads { sorted(cx, &TREE_SET, Flavor::Tree, from)? }
}

members! {
    static SKIP_LIST_MEMBERS;

    /// A set in natural order, or by a comparator, or of a collection's elements.
    /// new ConcurrentSkipListSet<>(List.of(2, 1, 2)) => [1, 2]
    /// java ConcurrentSkipListSet: new()
    /// java ConcurrentSkipListSet: new(Collection<? extends E>)
    /// java ConcurrentSkipListSet: new(Comparator<? super E>)
    /// java ConcurrentSkipListSet: new(SortedSet<E>)
    Constructor new(cx, from: Option<&Value>): Reads {
        sorted(cx, &CONCURRENT_SKIP_LIST_SET, Flavor::Concurrent, from)?
    }
}

/// The order of a sorted set or a priority queue.
pub fn sorting_of(collection: &Collection) -> Result<Option<Sorting>> {
    match &collection.body {
        Body::Heap(heap) => Ok(Some(Sorting::clone(&heap.sorting))),
        Body::Map(map, _) if collection.class.is_a(&SORTED_SET) => map.sorting(),
        _ => Ok(None),
    }
}

pub fn hashed(
    cx: &mut Ctx,
    class: &'static NativeClass,
    flavor: Flavor,
    from: Option<&Value>,
    load_factor: Option<f64>,
) -> Result<Collection> {
    let elements = initial_items(cx, from, "Illegal initial capacity")?;
    let sizing = match from {
        None | Some(Value::Int(_)) => Sizing::of(from, load_factor)?,
        Some(_) => Sizing::Holding(elements.len().max(12)),
    };
    let set = Collection::set(class, sizing.map(cx, &HASH_MAP, flavor)?);
    set.add_all(cx, &elements).map(|_| set)
}

fn sorted(cx: &mut Ctx, class: &'static NativeClass, flavor: Flavor, from: Option<&Value>) -> Result<Collection> {
    let from = from.unwrap_or(&Value::Null);
    let (sorting, elements) = match from.native::<Collection>() {
        Some(other) => (sorting_of(other)?.filter(|_| other.is_set()).unwrap_or_default(), other.items(cx)?),
        None => (Sorting::of(from)?, Default::default()),
    };
    let set = Collection::set(class, Map::sorted(&super::TREE_MAP, flavor, sorting));
    set.add_all(cx, &elements).map(|_| set)
}

fn immutable(cx: &mut Ctx, elements: &[Value], allow_duplicates: bool) -> Result<Collection> {
    let mut table = Table::default();
    for element in elements {
        cx.tick()?;
        refuse_null(element)?;
        let length = table.len();
        table.entry(cx, element, |_| Ok(Value::Bool(true)))?;
        if table.len() == length && !allow_duplicates {
            return Err(illegal(format!("duplicate element: {}", cx.show(element)?)));
        }
    }
    let class = if matches!(table.len(), 1 | 2) { &SHORT_IMMUTABLE_SET } else { &IMMUTABLE_SET };
    Ok(Collection::set(class, Map::hashed(&HASH_MAP, Flavor::Immutable, table)))
}

fn between(cx: &mut Ctx, set: &Collection, from: Option<Bound>, to: Option<Bound>) -> Result<Collection> {
    let Body::Map(map, part) = &set.body else { return Err(not_a_set()) };
    Ok(Collection { class: set.class, body: Body::Map(map.between(cx, from, to)?, *part) })
}

fn neighbour(cx: &mut Ctx, set: &Collection, element: &Value, after: bool, inclusive: bool) -> Result<Option<Value>> {
    let Body::Map(map, _) = &set.body else { return Err(not_a_set()) };
    Ok(map.neighbour(cx, element, after, inclusive)?.map(|(key, _)| key))
}

fn not_a_set() -> Error {
    Error::new("ClassCastException", "expected a sorted set")
}
