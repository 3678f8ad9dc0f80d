//! `Queue`, `Deque` and their classes.

use super::blocking::offer;
use super::collection::{CLONE, DESCENDING_ITERATOR};
use super::list::filled;
use super::set::sorting_of;
use super::{COLLECTION, SEQUENCED_COLLECTION};
use crate::library::collections::collection::{Body, Collection};
use crate::library::collections::heap::Heap;
use crate::library::collections::list::{Flavor, List};
use crate::library::collections::storage::Sorting;
use crate::library::declare::members;
use crate::value::{Ctx, Error, Items, NativeClass, Result, Value};

pub static QUEUE: NativeClass =
    NativeClass::new("java.util.Queue", "Elements that wait their turn.", &[&COLLECTION], &[QUEUE_MEMBERS])
        .declared_as("interface Queue<E> extends Collection<E>");
pub static DEQUE: NativeClass = NativeClass::new(
    "java.util.Deque",
    "A queue with two ends, which also serves as a stack.",
    &[&QUEUE, &SEQUENCED_COLLECTION],
    &[DEQUE_MEMBERS, DESCENDING_ITERATOR],
)
.declared_as("interface Deque<E> extends Queue<E>, SequencedCollection<E>");
pub static ARRAY_DEQUE: NativeClass =
    NativeClass::new("java.util.ArrayDeque", "A deque that refuses null.", &[&DEQUE], &[ARRAY_DEQUE_MEMBERS, CLONE])
        .declared_as("class ArrayDeque<E> implements Deque<E>, Cloneable, Serializable");
pub static PRIORITY_QUEUE: NativeClass = NativeClass::new(
    "java.util.PriorityQueue",
    "A queue whose head is its least element. It prints and streams unsorted.",
    &[&QUEUE],
    &[PRIORITY_QUEUE_MEMBERS],
)
.declared_as("class PriorityQueue<E> implements Queue<E>, Serializable");
pub static CONCURRENT_LINKED_QUEUE: NativeClass = NativeClass::new(
    "java.util.concurrent.ConcurrentLinkedQueue",
    "A queue that parallel workers can share.",
    &[&QUEUE],
    &[CONCURRENT_QUEUE_MEMBERS],
)
.declared_as("class ConcurrentLinkedQueue<E> implements Queue<E>, Serializable");
pub static CONCURRENT_LINKED_DEQUE: NativeClass = NativeClass::new(
    "java.util.concurrent.ConcurrentLinkedDeque",
    "A deque that parallel workers can share.",
    &[&DEQUE],
    &[CONCURRENT_DEQUE_MEMBERS],
)
.declared_as("class ConcurrentLinkedDeque<E> implements Deque<E>, Serializable");

members! {
    static QUEUE_MEMBERS;

    /// Adds an element if there is room, and tells whether it did.
    /// var q = new ArrayDeque<>(List.of(1)); q.offer(2); q => [1, 2]
    /// java Queue: boolean offer(E)
    Method offer(cx, this: &Collection, element: &Value): Writes { offer(cx, this, true, element)? }

    /// The head, or null if there is none.
    /// new ArrayDeque<>(List.of(1, 2)).peek() => 1
    /// java Queue: E peek()
    Method peek(cx, this: &Collection): Reads { this.end(cx, false, false)? }

    /// Removes the head and gives it, or null if there is none.
    /// new ArrayDeque<>(List.of(1, 2)).poll() => 1
    /// java Queue: E poll()
    Method poll(cx, this: &Collection): Writes { this.end(cx, false, true)? }

    /// The head. It throws if there is none.
    /// new ArrayDeque<>(List.of(1, 2)).element() => 1
    /// java Queue: E element()
    Method element(cx, this: &Collection): Reads { this.existing_end(cx, false, false)? }

    /// Removes the head and gives it. It throws if there is none.
    /// new ArrayDeque<>(List.of(1, 2)).remove() => 1
    /// java Queue: E remove()
    Method remove(cx, this: &Collection): Writes { this.existing_end(cx, false, true)? }
}

members! {
    static DEQUE_MEMBERS;

    /// Adds an element at the front.
    /// var q = new ArrayDeque<>(List.of(1)); q.offerFirst(0); q => [0, 1]
    /// java Deque: boolean offerFirst(E)
    Method offerFirst(cx, this: &Collection, element: &Value): Writes { offer(cx, this, false, element)? }

    /// Adds an element at the back.
    /// var q = new ArrayDeque<>(List.of(1)); q.offerLast(2); q => [1, 2]
    /// java Deque: boolean offerLast(E)
    Method offerLast(cx, this: &Collection, element: &Value): Writes { offer(cx, this, true, element)? }

    /// The first element, or null if there is none.
    /// new ArrayDeque<>(List.of(1, 2)).peekFirst() => 1
    /// java Deque: E peekFirst()
    Method peekFirst(_cx, this: &List): Reads { this.peek(false)? }

    /// The last element, or null if there is none.
    /// new ArrayDeque<>(List.of(1, 2)).peekLast() => 2
    /// java Deque: E peekLast()
    Method peekLast(_cx, this: &List): Reads { this.peek(true)? }

    /// Removes the first element and gives it, or null if there is none.
    /// new ArrayDeque<>(List.of(1, 2)).pollFirst() => 1
    /// java Deque: E pollFirst()
    Method pollFirst(cx, this: &List): Writes { this.pop(cx, false)? }

    /// Removes the last element and gives it, or null if there is none.
    /// new ArrayDeque<>(List.of(1, 2)).pollLast() => 2
    /// java Deque: E pollLast()
    Method pollLast(cx, this: &List): Writes { this.pop(cx, true)? }

    /// Adds an element at the front, which is the top of a stack.
    /// var q = new ArrayDeque<>(List.of(1)); q.push(0); q => [0, 1]
    /// java Deque: void push(E)
    Method push(cx, this: &List, element: &Value): Writes { this.push(cx, false, element.clone())? }

    /// Removes the first element and gives it. It throws if there is none.
    /// new ArrayDeque<>(List.of(1, 2)).pop() => 1
    /// java Deque: E pop()
    Method pop(cx, this: &Collection): Writes { this.existing_end(cx, false, true)? }

    /// Removes the first element that equals this one.
    /// var q = new ArrayDeque<>(List.of(1, 2, 1)); q.removeFirstOccurrence(1); q => [2, 1]
    /// java Deque: boolean removeFirstOccurrence(Object)
    Method removeFirstOccurrence(cx, this: &List, element: &Value): Writes { this.remove_value(cx, element, false)? }

    /// Removes the last element that equals this one.
    /// var q = new ArrayDeque<>(List.of(1, 2, 1)); q.removeLastOccurrence(1); q => [1, 2]
    /// java Deque: boolean removeLastOccurrence(Object)
    Method removeLastOccurrence(cx, this: &List, element: &Value): Writes { this.remove_value(cx, element, true)? }
}

members! {
    static ARRAY_DEQUE_MEMBERS;

    /// An empty deque, or a copy of a collection. A capacity has no effect.
    /// new ArrayDeque<>(List.of(1, 2)) => [1, 2]
    /// java ArrayDeque: new()
    /// java ArrayDeque: new(Collection<? extends E>)
    /// java ArrayDeque: new(int)
    /// leat ArrayDeque: new(Iterable<? extends E>)
    /// leat ArrayDeque: new(E[])
    /// leat ArrayDeque: new(BaseStream<? extends E, ?>)
    Constructor new(cx, elements: Option<&Value>): Reads {
        let elements = elements.filter(|elements| !matches!(elements, Value::Int(_)));
        let elements = elements.map(|elements| Collection::of(cx, elements)).transpose()?;
        filled(cx, &ARRAY_DEQUE, Flavor::ArrayDeque, elements)?
    }
}

members! {
    static PRIORITY_QUEUE_MEMBERS;

    /// A queue in natural order, or by a comparator, or of a collection's elements. A capacity may come first.
    /// new PriorityQueue<>(List.of(3, 1, 2)).poll() => 1
    /// java PriorityQueue: new()
    /// java PriorityQueue: new(Collection<? extends E>)
    /// java PriorityQueue: new(Comparator<? super E>)
    /// java PriorityQueue: new(PriorityQueue<? extends E>)
    /// java PriorityQueue: new(SortedSet<? extends E>)
    /// java PriorityQueue: new(int)
    /// java PriorityQueue: new(int, Comparator<? super E>)
    Constructor new(cx, from: Option<&Value>, comparator: Option<&Value>): Reads {
        Collection { class: &PRIORITY_QUEUE, body: Body::Heap(new_heap(cx, from, comparator)?) }
    }

    /// The comparator, or null for the natural order.
    /// new PriorityQueue<>().comparator() == null => true
    /// java PriorityQueue: Comparator<? super E> comparator()
    Method comparator(_cx, this: &Collection): Reads { sorting_of(this)?.map(|sorting| sorting.comparator) }
}

members! {
    static CONCURRENT_QUEUE_MEMBERS;

    /// An empty queue, or a copy of a collection.
    /// new ConcurrentLinkedQueue<>(List.of(1, 2)).poll() => 1
    /// java ConcurrentLinkedQueue: new()
    /// java ConcurrentLinkedQueue: new(Collection<? extends E>)
    /// leat ConcurrentLinkedQueue: new(Iterable<? extends E>)
    /// leat ConcurrentLinkedQueue: new(E[])
    /// leat ConcurrentLinkedQueue: new(BaseStream<? extends E, ?>)
    Constructor new(cx, elements: Option<Collection>): Reads {
        filled(cx, &CONCURRENT_LINKED_QUEUE, Flavor::ConcurrentQueue, elements)?
    }
}

members! {
    static CONCURRENT_DEQUE_MEMBERS;

    /// An empty deque, or a copy of a collection.
    /// new ConcurrentLinkedDeque<>(List.of(1, 2)).pollLast() => 2
    /// java ConcurrentLinkedDeque: new()
    /// java ConcurrentLinkedDeque: new(Collection<? extends E>)
    /// leat ConcurrentLinkedDeque: new(Iterable<? extends E>)
    /// leat ConcurrentLinkedDeque: new(E[])
    /// leat ConcurrentLinkedDeque: new(BaseStream<? extends E, ?>)
    Constructor new(cx, elements: Option<Collection>): Reads {
        filled(cx, &CONCURRENT_LINKED_DEQUE, Flavor::ConcurrentQueue, elements)?
    }
}

pub fn new_heap(cx: &mut Ctx, from: Option<&Value>, comparator: Option<&Value>) -> Result<Heap> {
    let (sorting, items) = match from {
        Some(Value::Int(..1)) => return Err(Error::bare("IllegalArgumentException").help("the capacity is at least 1")),
        None | Some(Value::Int(_)) => (Sorting::of(comparator.unwrap_or(&Value::Null))?, Items::default()),
        Some(from) => match from.native::<Collection>() {
            Some(collection) => (sorting_of(collection)?.unwrap_or_default(), collection.items(cx)?),
            None => (Sorting::of(from)?, Items::default()),
        },
    };
    Heap::new(cx, sorting, items)
}
