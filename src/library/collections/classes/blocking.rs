//! The blocking queues. No other thread could make room or bring an element, so a call that would wait for ever throws.

use super::list::filled;
use super::queue::new_heap;
use super::set::sorting_of;
use super::{DEQUE, QUEUE};
use crate::library::collections::collection::{Body, Collection};
use crate::library::collections::list::{Flavor, List};
use crate::library::declare::members;
use crate::value::{Ctx, Error, NativeClass, Result, Value};

pub static BLOCKING_QUEUE: NativeClass =
    NativeClass::new("java.util.concurrent.BlockingQueue", "A queue that may have a capacity.", &[&QUEUE], &[MEMBERS])
        .declared_as("interface BlockingQueue<E> extends Queue<E>");
pub static BLOCKING_DEQUE: NativeClass = NativeClass::new(
    "java.util.concurrent.BlockingDeque",
    "A deque that may have a capacity.",
    &[&BLOCKING_QUEUE, &DEQUE],
    &[AT_THE_FRONT, AT_THE_BACK],
)
.declared_as("interface BlockingDeque<E> extends BlockingQueue<E>, Deque<E>");
pub static ARRAY_BLOCKING_QUEUE: NativeClass = NativeClass::new(
    "java.util.concurrent.ArrayBlockingQueue",
    "A queue with a capacity.",
    &[&BLOCKING_QUEUE],
    &[NEW_ARRAY],
)
.declared_as("class ArrayBlockingQueue<E> implements BlockingQueue<E>, Serializable");
pub static LINKED_BLOCKING_QUEUE: NativeClass = NativeClass::new(
    "java.util.concurrent.LinkedBlockingQueue",
    "A queue that has a capacity if it is given one.",
    &[&BLOCKING_QUEUE],
    &[NEW_LINKED],
)
.declared_as("class LinkedBlockingQueue<E> implements BlockingQueue<E>, Serializable");
pub static LINKED_BLOCKING_DEQUE: NativeClass = NativeClass::new(
    "java.util.concurrent.LinkedBlockingDeque",
    "A deque that has a capacity if it is given one.",
    &[&BLOCKING_DEQUE],
    &[NEW_DEQUE],
)
.declared_as("class LinkedBlockingDeque<E> implements BlockingDeque<E>, Serializable");
pub static PRIORITY_BLOCKING_QUEUE: NativeClass = NativeClass::new(
    "java.util.concurrent.PriorityBlockingQueue",
    "The same as `PriorityQueue`.",
    &[&BLOCKING_QUEUE],
    &[NEW_PRIORITY],
)
.declared_as("class PriorityBlockingQueue<E> implements BlockingQueue<E>, Serializable");

members! {
    static MEMBERS;

    /// Adds an element. It throws if the queue is full.
    /// var q = new LinkedBlockingQueue<>(); q.put(1); q => [1]
    /// java BlockingQueue: void put(E) throws InterruptedException
    /// java PriorityBlockingQueue: void put(E)
    Method put(cx, this: &Collection, element: &Value): Writes { put(cx, this, true, element)? }

    /// Removes the head and gives it. It throws if there is none.
    /// new LinkedBlockingQueue<>(List.of(1, 2)).take() => 1
    /// java BlockingQueue: E take() throws InterruptedException
    Method take(cx, this: &Collection): Writes { this.end(cx, false, true)?.ok_or_else(|| endless_wait("empty"))? }

    /// Adds an element if there is room, now or after a wait, and tells whether it did.
    /// new ArrayBlockingQueue<>(1).offer("a", 1, TimeUnit.SECONDS) => true
    /// java BlockingQueue: boolean offer(E, long, TimeUnit) throws InterruptedException
    /// java PriorityBlockingQueue: boolean offer(E, long, TimeUnit)
    Method offer(cx, this: &Collection, element: &Value, wait: &Value, unit: &Value) {
        offer(cx, this, true, element)? || sleep(cx, wait, unit).and_then(|()| offer(cx, this, true, element))?
    }

    /// Removes the head and gives it, now or after a wait, or else gives null.
    /// new LinkedBlockingQueue<>().poll(1, TimeUnit.MILLISECONDS) => null
    /// java BlockingQueue: E poll(long, TimeUnit) throws InterruptedException
    Method poll(cx, this: &Collection, wait: &Value, unit: &Value) { poll(cx, this, false, wait, unit)? }

    /// How many more elements fit.
    /// new ArrayBlockingQueue<>(3).remainingCapacity() => 3
    /// java BlockingQueue: int remainingCapacity()
    Method remainingCapacity(_cx, this: &Collection): Reads {
        match &this.body {
            Body::List(list) => list.room()?,
            _ => i32::MAX as usize,
        }
    }

    /// Moves all its elements, or at most so many, to a collection. Gives how many it moved.
    /// new LinkedBlockingQueue<>(List.of(1, 2)).drainTo(new ArrayList<>()) => 2
    /// java BlockingQueue: int drainTo(Collection<? super E>)
    /// java BlockingQueue: int drainTo(Collection<? super E>, int)
    Method drainTo(cx, this: &Value, target: &Value, most: Option<i64>): Writes {
        if this.identity() == target.identity() {
            return Err(Error::bare("IllegalArgumentException").help("a queue cannot be drained into itself"));
        }
        let (queue, mut count) = (Collection::of(cx, this)?, 0);
        while most.is_none_or(|most| count < most) && let Some(head) = queue.end(cx, false, false)? {
            cx.tick()?;
            cx.call_method(target, "add", &[head])?;
            queue.end(cx, false, true)?;
            count += 1;
        }
        count
    }
}

macro_rules! ends {
    ($($group:ident $last:literal $end:literal: $put:ident $take:ident $offer:ident $poll:ident;)*) => {$(
        members! {
            static $group;

            #[doc = concat!("Adds an element at the ", $end, ". It throws if the deque is full.")]
            #[doc = concat!("var q = new LinkedBlockingDeque<>(); q.", stringify!($put), "(1); q => [1]")]
            #[doc = concat!("java BlockingDeque: void ", stringify!($put), "(E) throws InterruptedException")]
            Method $put(cx, this: &Collection, element: &Value): Writes { put(cx, this, $last, element)? }

            #[doc = concat!("Removes the element at the ", $end, " and gives it. It throws if there is none.")]
            #[doc = concat!("new LinkedBlockingDeque<>(List.of(1)).", stringify!($take), "() => 1")]
            #[doc = concat!("java BlockingDeque: E ", stringify!($take), "() throws InterruptedException")]
            Method $take(cx, this: &Collection): Writes { this.end(cx, $last, true)?.ok_or_else(|| endless_wait("empty"))? }

            #[doc = concat!("Adds an element at the ", $end, " if there is room, now or after a wait.")]
            #[doc = concat!("new LinkedBlockingDeque<>().", stringify!($offer), "(1, 1, TimeUnit.SECONDS) => true")]
            #[doc = concat!("java BlockingDeque: boolean ", stringify!($offer), "(E, long, TimeUnit) throws InterruptedException")]
            Method $offer(cx, this: &Collection, element: &Value, wait: &Value, unit: &Value) {
                offer(cx, this, $last, element)? || sleep(cx, wait, unit).and_then(|()| offer(cx, this, $last, element))?
            }

            #[doc = concat!("Removes the element at the ", $end, " and gives it, now or after a wait, or else gives null.")]
            #[doc = concat!("new LinkedBlockingDeque<>(List.of(1)).", stringify!($poll), "(1, TimeUnit.SECONDS) => 1")]
            #[doc = concat!("java BlockingDeque: E ", stringify!($poll), "(long, TimeUnit) throws InterruptedException")]
            Method $poll(cx, this: &Collection, wait: &Value, unit: &Value) { poll(cx, this, $last, wait, unit)? }
        }
    )*};
}

ends! {
    AT_THE_FRONT false "front": putFirst takeFirst offerFirst pollFirst;
    AT_THE_BACK true "back": putLast takeLast offerLast pollLast;
}

members! {
    static NEW_ARRAY;

    /// A queue with this capacity, and perhaps with a collection's elements. Fairness has no effect.
    /// var q = new ArrayBlockingQueue<>(1); q.offer("a"); q.offer("b") => false
    /// java ArrayBlockingQueue: new(int)
    /// java ArrayBlockingQueue: new(int, boolean)
    /// java ArrayBlockingQueue: new(int, boolean, Collection<? extends E>)
    Constructor new(cx, capacity: i64, _fair: Option<bool>, elements: Option<Collection>): Reads {
        bounded(cx, &ARRAY_BLOCKING_QUEUE, capacity, elements)?
    }
}

members! {
    static NEW_LINKED;

    /// An empty queue, one with a capacity, or a copy of a collection.
    /// new LinkedBlockingQueue<>(List.of(1, 2)) => [1, 2]
    /// java LinkedBlockingQueue: new()
    /// java LinkedBlockingQueue: new(int)
    /// java LinkedBlockingQueue: new(Collection<? extends E>)
    Constructor new(cx, from: Option<&Value>): Reads { linked(cx, &LINKED_BLOCKING_QUEUE, from)? }
}

members! {
    static NEW_DEQUE;

    /// An empty deque, one with a capacity, or a copy of a collection.
    /// new LinkedBlockingDeque<>(List.of(1, 2)).peekLast() => 2
    /// java LinkedBlockingDeque: new()
    /// java LinkedBlockingDeque: new(int)
    /// java LinkedBlockingDeque: new(Collection<? extends E>)
    Constructor new(cx, from: Option<&Value>): Reads { linked(cx, &LINKED_BLOCKING_DEQUE, from)? }
}

members! {
    static NEW_PRIORITY;

    /// A queue in natural order, or of a collection's elements; or after a capacity, by a comparator.
    /// new PriorityBlockingQueue<>(List.of(3, 1, 2)).take() => 1
    /// java PriorityBlockingQueue: new()
    /// java PriorityBlockingQueue: new(Collection<? extends E>)
    /// java PriorityBlockingQueue: new(int)
    /// java PriorityBlockingQueue: new(int, Comparator<? super E>)
    Constructor new(cx, from: Option<&Value>, comparator: Option<&Value>): Reads {
        Collection { class: &PRIORITY_BLOCKING_QUEUE, body: Body::Heap(new_heap(cx, from, comparator)?) }
    }

    /// The comparator, or null for the natural order.
    /// new PriorityBlockingQueue<>().comparator() == null => true
    /// java PriorityBlockingQueue: Comparator<? super E> comparator()
    Method comparator(_cx, this: &Collection): Reads { sorting_of(this)?.map(|sorting| sorting.comparator) }
}

fn linked(cx: &mut Ctx, class: &'static NativeClass, from: Option<&Value>) -> Result<Collection> {
    match from {
        Some(Value::Int(capacity)) => bounded(cx, class, *capacity, None),
        _ => from
            .map(|from| Collection::of(cx, from))
            .transpose()
            .and_then(|from| bounded(cx, class, i32::MAX.into(), from)),
    }
}

fn bounded(cx: &mut Ctx, class: &'static NativeClass, capacity: i64, from: Option<Collection>) -> Result<Collection> {
    let mut queue = filled(cx, class, Flavor::ConcurrentQueue, from)?;
    if capacity < queue.len(cx)?.max(1) as i64 {
        return Err(Error::bare("IllegalArgumentException").help("the capacity is at least 1, and holds the elements"));
    }
    if let Body::List(list) = &mut queue.body {
        list.capacity = i32::try_from(capacity).unwrap_or(i32::MAX).cast_unsigned().try_into().ok();
    }
    Ok(queue)
}

/// Adds an element to any queue if there is room.
pub fn offer(cx: &mut Ctx, queue: &Collection, last: bool, element: &Value) -> Result<bool> {
    match &queue.body {
        Body::List(list) if !element.is_null() && list.room()? == 0 => Ok(false),
        Body::List(list) if !last => List::push(list, cx, false, element.clone()).map(|()| true),
        _ => queue.add(cx, element),
    }
}

fn put(cx: &mut Ctx, queue: &Collection, last: bool, element: &Value) -> Result<()> {
    if offer(cx, queue, last, element)? { Ok(()) } else { Err(endless_wait("full")) }
}

fn poll(cx: &mut Ctx, queue: &Collection, last: bool, wait: &Value, unit: &Value) -> Result<Option<Value>> {
    match queue.end(cx, last, true)? {
        None => sleep(cx, wait, unit).and_then(|()| queue.end(cx, last, true)),
        found => Ok(found),
    }
}

fn sleep(cx: &mut Ctx, wait: &Value, unit: &Value) -> Result<()> {
    cx.call_method(unit, "sleep", std::slice::from_ref(wait)).map(drop)
}

fn endless_wait(state: &str) -> Error {
    Error::new("IllegalStateException", format!("the queue is {state}, so this call would wait for ever"))
        .help("a script has no other thread; `offer` and `poll` do not wait")
}
