//! `List` and its usual classes.

use super::collection::CLONE;
use super::{
    DEQUE, IMMUTABLE_LIST, LIST_ITERATOR, SEQUENCED_COLLECTION, SHORT_IMMUTABLE_LIST, SUB_LIST, index_or_minus_one,
    initial_items,
};
use crate::library::collections::collection::{Body, Collection};
use crate::library::collections::errors::refuse_null;
use crate::library::collections::iterator::ListIterator;
use crate::library::collections::list::{Flavor, List};
use crate::library::collections::new_list;
use crate::library::collections::walk::ListWalk;
use crate::library::declare::{Argument, Varargs, members};
use crate::library::functions::order_of;
use crate::value::{Callable, Ctx, Items, NativeClass, Result, Value};

pub static LIST: NativeClass =
    NativeClass::new("java.util.List", "Elements in order, each with an index.", &[&SEQUENCED_COLLECTION], &[MEMBERS])
        .declared_as("interface List<E> extends SequencedCollection<E>");
pub static RANDOM_ACCESS: NativeClass =
    NativeClass::new("java.util.RandomAccess", "Marks a list that is quick to index.", &[], &[])
        .declared_as("interface RandomAccess");
pub static ARRAY_LIST: NativeClass = NativeClass::new(
    "java.util.ArrayList",
    "A list that grows at its end. `[1, 2]` makes one.",
    &[&LIST, &RANDOM_ACCESS],
    &[ARRAY_LIST_MEMBERS, CAPACITY, CLONE],
)
.declared_as("class ArrayList<E> implements List<E>, RandomAccess, Cloneable, Serializable");
pub static LINKED_LIST: NativeClass = NativeClass::new(
    "java.util.LinkedList",
    "A list that is also a deque.",
    &[&LIST, &DEQUE],
    &[LINKED_LIST_MEMBERS, CLONE],
)
.declared_as("class LinkedList<E> implements List<E>, Deque<E>, Cloneable, Serializable");
pub static COPY_ON_WRITE_ARRAY_LIST: NativeClass = NativeClass::new(
    "java.util.concurrent.CopyOnWriteArrayList",
    "A list that may be changed while it is being read.",
    &[&LIST, &RANDOM_ACCESS],
    &[COPY_ON_WRITE_MEMBERS, CLONE],
)
.declared_as("class CopyOnWriteArrayList<E> implements List<E>, RandomAccess, Cloneable, Serializable");

members! {
    static MEMBERS;

    /// A list of these elements that cannot be changed. None may be null.
    /// List.of(1, 2) => [1, 2]
    /// java List: <E> List<E> of()
    /// java List: <E> List<E> of(E)
    /// java List: <E> List<E> of(E...)
    /// java List: <E> List<E> of(E, E)
    /// java List: <E> List<E> of(E, E, E)
    /// java List: <E> List<E> of(E, E, E, E)
    /// java List: <E> List<E> of(E, E, E, E, E)
    /// java List: <E> List<E> of(E, E, E, E, E, E)
    /// java List: <E> List<E> of(E, E, E, E, E, E, E)
    /// java List: <E> List<E> of(E, E, E, E, E, E, E, E)
    /// java List: <E> List<E> of(E, E, E, E, E, E, E, E, E)
    /// java List: <E> List<E> of(E, E, E, E, E, E, E, E, E, E)
    Static of(_cx, elements: Varargs): Reads { immutable(elements.to_vec().into())? }

    /// A copy that cannot be changed. No element may be null.
    /// List.copyOf(List.of(1, 2)) => [1, 2]
    /// java List: <E> List<E> copyOf(Collection<? extends E>)
    /// leat List: <E> List<E> copyOf(Iterable<? extends E>)
    /// leat List: <E> List<E> copyOf(E[])
    /// leat List: <E> List<E> copyOf(BaseStream<? extends E, ?>)
    Static copyOf(cx, elements: &Value): Reads {
        match Collection::from_value(cx, elements)? {
            Collection { body: Body::List(list), .. } if list.flavor == Flavor::Immutable && list.sequence().is_some() => elements.clone(),
            other => immutable(other.items(cx)?)?.into(),
        }
    }

    /// The element at an index, counted from 0.
    /// List.of("a", "b").get(1) => b
    /// java List: E get(int)
    Method get(_cx, this: &List, index: i64): Reads { this.get(index)? }

    /// Replaces the element at an index, and gives the old one.
    /// Arrays.asList("a", "b").set(1, "c") => b
    /// java List: E set(int, E)
    Method set(_cx, this: &List, index: i64, element: &Value): Writes { this.set(index, element.clone())? }

    /// Inserts an element at an index.
    /// var xs = new ArrayList<>(List.of(1, 3)); xs.add(1, 2); xs => [1, 2, 3]
    /// java List: void add(int, E)
    Method add(cx, this: &List, index: i64, element: &Value): Writes { this.insert(cx, index, element.clone())? }

    /// Inserts the elements of a collection at an index.
    /// var xs = new ArrayList<>(List.of(1, 4)); xs.addAll(1, List.of(2, 3)); xs => [1, 2, 3, 4]
    /// java List: boolean addAll(int, Collection<? extends E>)
    /// leat List: boolean addAll(int, Iterable<? extends E>)
    /// leat List: boolean addAll(int, E[])
    /// leat List: boolean addAll(int, BaseStream<? extends E, ?>)
    Method addAll(cx, this: &List, index: i64, other: Collection): Writes {
        this.check_writable()?;
        let (index, items) = (this.gap(index)?, other.items(cx)?);
        let changed = !items.is_empty();
        this.splice(cx, index..index, items)?;
        changed
    }

    /// Given an integer, removes the element at that index and gives it. Given anything else, removes its first equal.
    /// new ArrayList<>(List.of("a", "b")).remove(1) => b
    /// java List: E remove(int)
    /// java List: boolean remove(Object)
    Method remove(cx, this: &List, which: &Value): Writes {
        match which {
            Value::Int(index) => this.remove(cx, *index)?,
            _ => this.remove_value(cx, which, false)?.into(),
        }
    }

    /// The index of the first element that equals this one, or -1.
    /// List.of(7, 8, 7).indexOf(7) => 0
    /// java List: int indexOf(Object)
    Method indexOf(cx, this: &List, element: &Value): Reads { index_or_minus_one(this.index_of(cx, element, false)?) }

    /// The index of the last element that equals this one, or -1.
    /// List.of(7, 8, 7).lastIndexOf(7) => 2
    /// java List: int lastIndexOf(Object)
    Method lastIndexOf(cx, this: &List, element: &Value): Reads {
        index_or_minus_one(this.index_of(cx, element, true)?)
    }

    /// Replaces each element by what a function makes of it.
    /// var xs = new ArrayList<>(List.of(1, 2)); xs.replaceAll(x -> -x); xs => [-1, -2]
    /// java List: void replaceAll(UnaryOperator<E>)
    Method replaceAll(cx, this: &List, operator: Callable): Writes {
        this.check_writable()?;
        let resizes = this.resizes();
        for index in 0..this.len()? as i64 {
            cx.tick()?;
            let replacement = operator.apply(cx, &this.get(index)?)?;
            this.check_unchanged(resizes)?;
            this.set(index, replacement)?;
        }
    }

    /// Sorts by a comparator, or for null in natural order. Equal elements keep their order.
    /// var xs = new ArrayList<>(List.of(1, 3, 2)); xs.sort(Comparator.reverseOrder()); xs => [3, 2, 1]
    /// java List: void sort(Comparator<? super E>)
    Method sort(cx, this: &List, comparator: &Value): Writes { sort(cx, this, comparator)? }

    /// A view of the elements from one index up to another. Changes to it change the list.
    /// List.of(1, 2, 3).subList(1, 3) => [2, 3]
    /// java List: List<E> subList(int, int)
    Method subList(_cx, this: &List, from: i64, to: i64): Reads {
        Collection::list(&SUB_LIST, this.sub_list(from, to)?)
    }

    /// An iterator that moves both ways, from the start or from before an index.
    /// List.of(1, 2).listIterator(2).previous() => 2
    /// java List: ListIterator<E> listIterator()
    /// java List: ListIterator<E> listIterator(int)
    Method listIterator(_cx, this: &List, index: Option<i64>): Reads { list_iterator(this, index.unwrap_or(0))? }
}

members! {
    static ARRAY_LIST_MEMBERS;

    /// An empty list, or a copy of a collection. A capacity has no effect.
    /// new ArrayList<>(List.of(1, 2)) => [1, 2]
    /// java ArrayList: new()
    /// java ArrayList: new(Collection<? extends E>)
    /// java ArrayList: new(int)
    /// leat ArrayList: new(Iterable<? extends E>)
    /// leat ArrayList: new(E[])
    /// leat ArrayList: new(BaseStream<? extends E, ?>)
    Constructor new(cx, elements: Option<&Value>): Reads { new_list(initial_items(cx, elements, "Illegal Capacity")?) }
}

members! {
    pub static CAPACITY;

    /// Has no effect: a list grows as it needs to.
    /// var xs = new ArrayList<>(List.of(1)); xs.ensureCapacity(9); xs => [1]
    /// java ArrayList, Vector: void ensureCapacity(int)
    Method ensureCapacity(_cx, _this: &List, _capacity: i64): Writes {}

    /// Gives back the memory that the elements do not use.
    /// var xs = new ArrayList<>(List.of(1)); xs.trimToSize(); xs => [1]
    /// java ArrayList, Vector: void trimToSize()
    Method trimToSize(_cx, this: &List): Writes {
        this.sequence().into_iter().for_each(|all| all.edit(Vec::shrink_to_fit))
    }
}

members! {
    static LINKED_LIST_MEMBERS;

    /// An empty list, or a copy of a collection.
    /// new LinkedList<>(List.of(1, 2)).peekLast() => 2
    /// java LinkedList: new()
    /// java LinkedList: new(Collection<? extends E>)
    /// leat LinkedList: new(Iterable<? extends E>)
    /// leat LinkedList: new(E[])
    /// leat LinkedList: new(BaseStream<? extends E, ?>)
    Constructor new(cx, elements: Option<Collection>): Reads { filled(cx, &LINKED_LIST, Flavor::LinkedList, elements)? }
}

members! {
    static COPY_ON_WRITE_MEMBERS;

    /// An empty list, or a copy of a collection or an array.
    /// var xs = new CopyOnWriteArrayList<>(List.of(1, 2)); for (var x : xs) xs.add(x); xs => [1, 2, 1, 2]
    /// java CopyOnWriteArrayList: new()
    /// java CopyOnWriteArrayList: new(Collection<? extends E>)
    /// java CopyOnWriteArrayList: new(E[])
    /// leat CopyOnWriteArrayList: new(Iterable<? extends E>)
    /// leat CopyOnWriteArrayList: new(BaseStream<? extends E, ?>)
    Constructor new(cx, elements: Option<Collection>): Reads {
        filled(cx, &COPY_ON_WRITE_ARRAY_LIST, Flavor::CopyOnWrite, elements)?
    }

    /// Adds an element unless an equal one is there.
    /// new CopyOnWriteArrayList<>(List.of(1)).addIfAbsent(1) => false
    /// java CopyOnWriteArrayList: boolean addIfAbsent(E)
    Method addIfAbsent(cx, this: &Collection, element: &Value): Writes {
        !this.contains(cx, element)? && this.add(cx, element)?
    }

    /// Adds those of the elements that it lacks, and gives their number.
    /// new CopyOnWriteArrayList<>(List.of(1)).addAllAbsent(List.of(1, 2, 2)) => 1
    /// java CopyOnWriteArrayList: int addAllAbsent(Collection<? extends E>)
    Method addAllAbsent(cx, this: &Collection, elements: Collection): Writes {
        let mut count = 0;
        for element in elements.items(cx)?.iter() {
            count += usize::from(!this.contains(cx, element)? && this.add(cx, element)?);
        }
        count
    }
}

pub fn filled(
    cx: &mut Ctx,
    class: &'static NativeClass,
    flavor: Flavor,
    from: Option<Collection>,
) -> Result<Collection> {
    let items = from.map(|from| from.items(cx)).transpose()?.unwrap_or_default();
    if flavor.refuses_null() {
        items.iter().try_for_each(refuse_null)?;
    }
    Ok(Collection::list(class, List::new(flavor, items)))
}

pub fn sort(cx: &mut Ctx, list: &List, comparator: &Value) -> Result<()> {
    let order = order_of(comparator)?;
    if list.flavor == Flavor::Singleton { Ok(()) } else { list.sort(cx, &order) }
}

pub fn list_iterator(list: &List, index: i64) -> Result<ListIterator> {
    Ok(ListIterator::new(&LIST_ITERATOR, Box::new(ListWalk::new(list, list.gap(index)?)?)))
}

fn immutable(items: Items) -> Result<Collection> {
    items.iter().try_for_each(refuse_null)?;
    let class = if matches!(items.len(), 1 | 2) { &SHORT_IMMUTABLE_LIST } else { &IMMUTABLE_LIST };
    Ok(Collection::list(class, List::new(Flavor::Immutable, items)))
}
