//! `Iterable`, `Collection` and `SequencedCollection`.

use super::ITERATOR;
use crate::library::call_static;
use crate::library::collections::collection::{Body, Collection, Part};
use crate::library::collections::derived::{add_each, defines};
use crate::library::collections::iterator::{Iterator, iterator};
use crate::library::collections::source::source_of_iterable;
use crate::library::declare::{Held, members};
use crate::library::functions::Action;
use crate::library::streams::{Stream, spliterator};
use crate::pipeline::Kind;
use crate::value::{Array, Callable, Ctx, Error, NativeClass, Result, Value};

pub static ITERABLE: NativeClass =
    NativeClass::new("java.lang.Iterable", "Anything that a for-each loop can walk.", &[], &[ITERABLE_MEMBERS])
        .declared_as("interface Iterable<T>\nIterator<T> iterator()");
pub static COLLECTION: NativeClass =
    NativeClass::new("java.util.Collection", "A group of elements.", &[&ITERABLE], &[COLLECTION_MEMBERS])
        .declared_as("interface Collection<E> extends Iterable<E>");
pub static SEQUENCED_COLLECTION: NativeClass = NativeClass::new(
    "java.util.SequencedCollection",
    "A collection with a first element and a last.",
    &[&COLLECTION],
    &[SEQUENCED_MEMBERS],
)
.declared_as("interface SequencedCollection<E> extends Collection<E>");

members! {
    static ITERABLE_MEMBERS;

    /// An iterator over the elements.
    /// List.of(1, 2).iterator().next() => 1
    /// java Iterable: Iterator<T> iterator()
    Method iterator(cx, this: &Value): Reads {
        match this {
            Value::Function(function) => function.call(cx, &[])?,
            _ if let Some(all) = this.native::<Collection>() => Iterator::new(&ITERATOR, all.walk(cx)?).into(),
            _ => iterator(cx.iterate(this)?, Kind::Object),
        }
    }

    /// Passes each element to an action.
    /// var text = new StringBuilder(); List.of(1, 2).forEach(text::append); text => 12
    /// java Iterable: void forEach(Consumer<? super T>)
    Method forEach(cx, this: &Value, action: Action): Reads {
        if let Some(collection) = this.native::<Collection>() {
            collection.for_each(cx, |cx, element| action.apply(cx, &element).map(drop))?;
        } else {
            let mut cursor = cx.iterate(this)?;
            while let Some(element) = cursor.next(cx)? {
                cx.tick()?;
                action.apply(cx, &element)?;
            }
        }
    }

    /// A spliterator over the elements.
    /// List.of(1, 2).spliterator().estimateSize() => 2
    /// java Iterable: Spliterator<T> spliterator()
    Method spliterator(cx, this: &Value): Reads {
        let (source, flags, kind) = source_of_iterable(cx, this)?;
        spliterator(source, flags, kind)
    }
}

members! {
    static COLLECTION_MEMBERS;

    /// A stream of the elements, as they are when its terminal operation starts.
    /// List.of(1, 2).stream().map(x -> x * 10).toList() => [10, 20]
    /// java Collection: Stream<E> stream()
    Method stream(cx, this: &Value): Reads { stream(cx, "stream", this)? }

    /// A parallel stream of the elements.
    /// List.of(1, 2).parallelStream().isParallel() => true
    /// java Collection: Stream<E> parallelStream()
    Method parallelStream(cx, this: &Value): Reads {
        let stream = stream(cx, "parallelStream", this)?;
        cx.call_method(&stream, "parallel", &[])?
    }

    /// How many elements there are.
    /// List.of(5, 6).size() => 2
    /// java Collection: int size()
    Method size(cx, this: &Collection): Reads { this.len(cx)? }

    /// Whether there are no elements.
    /// List.of().isEmpty() => true
    /// java Collection: boolean isEmpty()
    Method isEmpty(cx, this: &Collection): Reads { this.len(cx)? == 0 }

    /// Adds an element, and tells whether that changed anything.
    /// var xs = new ArrayList<>(List.of(1)); xs.add(2); xs => [1, 2]
    /// java Collection: boolean add(E)
    Method add(cx, this: &Collection, element: &Value): Writes { this.add(cx, element)? }

    /// Adds every element of another collection.
    /// var xs = new ArrayList<>(List.of(1)); xs.addAll(List.of(2, 3)); xs => [1, 2, 3]
    /// java Collection: boolean addAll(Collection<? extends E>)
    /// leat Collection: boolean addAll(Iterable<? extends E>)
    /// leat Collection: boolean addAll(E[])
    /// leat Collection: boolean addAll(BaseStream<? extends E, ?>)
    Method addAll(cx, this: Held<Collection>, other: Collection): Writes {
        let elements = other.items(cx)?;
        // A subclass of a list does not see these in its `add`, and one of a set does.
        if let Body::List(_) = this.body { this.add_all(cx, &elements)? } else { add_each(cx, this.value, &elements)? }
    }

    /// Whether an element equals this one.
    /// List.of(1, 2).contains(2) => true
    /// java Collection: boolean contains(Object)
    Method contains(cx, this: &Collection, element: &Value): Reads { this.contains(cx, element)? }

    /// Whether it contains every element of another collection.
    /// List.of(1, 2).containsAll(List.of(2, 3)) => false
    /// java Collection: boolean containsAll(Collection<?>)
    /// leat Collection: boolean containsAll(Iterable<?>)
    /// leat Collection: boolean containsAll(Object[])
    /// leat Collection: boolean containsAll(BaseStream<?, ?>)
    Method containsAll(cx, this: &Collection, other: Collection): Reads { this.contains_all(cx, &other)? }

    /// Removes one element that equals this one, and tells whether there was any.
    /// new HashSet<>(List.of(1, 2)).remove(2) => true
    /// java Collection: boolean remove(Object)
    Method remove(cx, this: &Collection, element: &Value): Writes { this.remove(cx, element)? }

    /// Like `remove`, but never takes an integer for an index.
    /// var xs = [5, 0]; xs.removeValue(0); xs => [5]
    /// leat Collection: boolean removeValue(Object)
    Method removeValue(cx, this: &Collection, element: &Value): Writes { this.remove(cx, element)? }

    /// Removes the elements that pass a test.
    /// var xs = new ArrayList<>(List.of(1, 2, 3)); xs.removeIf(x -> x > 1); xs => [1]
    /// java Collection: boolean removeIf(Predicate<? super E>)
    Method removeIf(cx, this: &Collection, test: Callable): Writes {
        this.remove_if(cx, |cx, element| test.test(cx, element))?
    }

    /// Removes the elements that another collection contains.
    /// var xs = new ArrayList<>(List.of(1, 2, 1)); xs.removeAll(List.of(1)); xs => [2]
    /// java Collection: boolean removeAll(Collection<?>)
    /// leat Collection: boolean removeAll(Iterable<?>)
    /// leat Collection: boolean removeAll(Object[])
    /// leat Collection: boolean removeAll(BaseStream<?, ?>)
    Method removeAll(cx, this: &Collection, other: Collection): Writes { remove_all(cx, this, &other)? }

    /// Keeps only the elements that another collection contains.
    /// var xs = new ArrayList<>(List.of(1, 2, 1)); xs.retainAll(List.of(1)); xs => [1, 1]
    /// java Collection: boolean retainAll(Collection<?>)
    /// leat Collection: boolean retainAll(Iterable<?>)
    /// leat Collection: boolean retainAll(Object[])
    /// leat Collection: boolean retainAll(BaseStream<?, ?>)
    Method retainAll(cx, this: &Collection, other: Collection): Writes {
        this.remove_if(cx, |cx, element| Ok(!other.contains(cx, element)?))?
    }

    /// Removes all the elements.
    /// var xs = new ArrayList<>(List.of(1)); xs.clear(); xs => []
    /// java Collection: void clear()
    Method clear(cx, this: &Collection): Writes { this.clear(cx)? }

    /// The elements in an array: of objects, like the one given, or made by a function of the length.
    /// Arrays.toString(List.of("a", "b").toArray(String[]::new)) => [a, b]
    /// java Collection: Object[] toArray()
    /// java Collection: <T> T[] toArray(IntFunction<T[]>)
    /// java Collection: <T> T[] toArray(T[])
    Method toArray(cx, this: &Collection, model: Option<&Value>): Writes { to_array(cx, this, model)? }
}

members! {
    static SEQUENCED_MEMBERS;

    /// The first element.
    /// List.of(1, 2).getFirst() => 1
    /// java SequencedCollection: E getFirst()
    Method getFirst(cx, this: &Collection): Reads { this.existing_end(cx, false, false)? }

    /// The last element.
    /// List.of(1, 2).getLast() => 2
    /// java SequencedCollection: E getLast()
    Method getLast(cx, this: &Collection): Reads { this.existing_end(cx, true, false)? }

    /// Adds an element at the front.
    /// var xs = new ArrayList<>(List.of(1)); xs.addFirst(0); xs => [0, 1]
    /// java SequencedCollection: void addFirst(E)
    Method addFirst(cx, this: &Collection, element: &Value): Writes { this.add_at_end(cx, false, element)? }

    /// Adds an element at the back.
    /// var xs = new ArrayList<>(List.of(1)); xs.addLast(2); xs => [1, 2]
    /// java SequencedCollection: void addLast(E)
    Method addLast(cx, this: &Collection, element: &Value): Writes { this.add_at_end(cx, true, element)? }

    /// Removes the first element and gives it.
    /// new ArrayList<>(List.of(1, 2)).removeFirst() => 1
    /// java SequencedCollection: E removeFirst()
    Method removeFirst(cx, this: &Collection): Writes { this.existing_end(cx, false, true)? }

    /// Removes the last element and gives it.
    /// new ArrayList<>(List.of(1, 2)).removeLast() => 2
    /// java SequencedCollection: E removeLast()
    Method removeLast(cx, this: &Collection): Writes { this.existing_end(cx, true, true)? }

    /// A view of the elements from last to first.
    /// List.of(1, 2).reversed() => [2, 1]
    /// java SequencedCollection: SequencedCollection<E> reversed()
    /// java List: List<E> reversed()
    /// java Deque: Deque<E> reversed()
    /// java SequencedSet: SequencedSet<E> reversed()
    /// java SortedSet: SortedSet<E> reversed()
    /// java NavigableSet: NavigableSet<E> reversed()
    /// java LinkedList: LinkedList<E> reversed()
    Method reversed(_cx, this: &Collection): Pure { this.reversed() }
}

members! {
    pub static CLONE;

    /// A collection of its own with the same elements.
    /// new ArrayList<>(List.of(1)).clone() => [1]
    /// java EnumSet: EnumSet<E> clone()
    /// java CopyOnWriteArrayList, HashSet, ArrayList, Vector, LinkedList, TreeSet: Object clone()
    /// java ArrayDeque: ArrayDeque<E> clone()
    /// java ConcurrentSkipListSet: ConcurrentSkipListSet<E> clone()
    Method clone(cx, this: &Collection): Reads { this.copy(cx)? }
}

members! {
    pub static DESCENDING_ITERATOR;

    /// An iterator from the last element to the first.
    /// new LinkedList<>(List.of(1, 2)).descendingIterator().next() => 2
    /// java Deque, NavigableSet: Iterator<E> descendingIterator()
    Method descendingIterator(cx, this: &Collection): Reads { Iterator::new(&ITERATOR, this.reversed().walk(cx)?) }
}

pub fn stream(cx: &mut Ctx, name: &'static str, iterable: &Value) -> Result<Value> {
    if defines(iterable, "spliterator") {
        let own = cx.call_method(iterable, "spliterator", &[])?;
        return call_static(cx, "StreamSupport", "stream", &[own, Value::Bool(false)]);
    }
    let (source, flags, kind) = source_of_iterable(cx, iterable)?;
    Ok(Stream::new(cx, name, kind, source, flags).into())
}

fn remove_all(cx: &mut Ctx, this: &Collection, other: &Collection) -> Result<bool> {
    // A set goes through the smaller of the two, as Java's does. That shows where they disagree on equality.
    if !matches!(this.body, Body::Map(_, Part::Members | Part::Keys)) || this.len(cx)? <= other.len(cx)? {
        return this.remove_if(cx, |cx, element| other.contains(cx, element));
    }
    this.check_writable()?;
    let mut changed = false;
    other.for_each(cx, |cx, element| this.remove(cx, &element).map(|removed| changed |= removed))?;
    Ok(changed)
}

fn to_array(cx: &mut Ctx, this: &Collection, model: Option<&Value>) -> Result<Value> {
    let model = match model {
        None => return Ok(Array::of_objects("Object", this.items(cx)?).into()),
        Some(array @ Value::Array(_)) => array.clone(),
        Some(generator) => Callable::new(generator)?.apply(cx, &Value::Int(0))?,
    };
    let Value::Array(array) = &model else { return Err(Error::wrong_type("array", &model)) };
    let items = this.items(cx)?;
    if array.len() < items.len() {
        return Ok(Array::of(array.element.clone(), items)?.into());
    }
    let end_mark = (array.len() > items.len() && array.sequence().is_some()).then_some(&Value::Null);
    (0..).zip(items.iter().chain(end_mark)).try_for_each(|(index, item)| array.set(index, item))?;
    Ok(model)
}
