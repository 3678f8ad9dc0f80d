//! `Iterator` and its relatives.

use crate::library::collections::errors;
use crate::library::collections::iterator::{Iterator, ListIterator, iterator};
use crate::library::collections::walk::Walk;
use crate::library::declare::members;
use crate::library::functions::Action;
use crate::pipeline::Kind;
use crate::value::{Ctx, Cursor, Error, NativeClass, Result, Value, cursor_over};

pub static ITERATOR: NativeClass =
    NativeClass::new("java.util.Iterator", "Gives elements one at a time.", &[], &[ITERATOR_MEMBERS])
        .declared_as("interface Iterator<E>");
pub static LIST_ITERATOR: NativeClass = NativeClass::new(
    "java.util.ListIterator",
    "Moves through a list in both directions, and can change it.",
    &[&ITERATOR],
    &[LIST_ITERATOR_MEMBERS],
)
.declared_as("interface ListIterator<E> extends Iterator<E>");
pub static PRIMITIVE_ITERATOR: NativeClass =
    NativeClass::new("java.util.PrimitiveIterator", "An iterator over numbers of one type.", &[&ITERATOR], &[])
        .declared_as("interface PrimitiveIterator<T, T_CONS> extends Iterator<T>");
pub static INT_ITERATOR: NativeClass =
    NativeClass::new("java.util.PrimitiveIterator$OfInt", "An iterator over ints.", &[&PRIMITIVE_ITERATOR], &[INTS])
        .declared_as("interface PrimitiveIterator.OfInt extends PrimitiveIterator<Integer, IntConsumer>");
pub static LONG_ITERATOR: NativeClass =
    NativeClass::new("java.util.PrimitiveIterator$OfLong", "An iterator over longs.", &[&PRIMITIVE_ITERATOR], &[LONGS])
        .declared_as("interface PrimitiveIterator.OfLong extends PrimitiveIterator<Long, LongConsumer>");
pub static DOUBLE_ITERATOR: NativeClass = NativeClass::new(
    "java.util.PrimitiveIterator$OfDouble",
    "An iterator over doubles.",
    &[&PRIMITIVE_ITERATOR],
    &[DOUBLES],
)
.declared_as("interface PrimitiveIterator.OfDouble extends PrimitiveIterator<Double, DoubleConsumer>");
pub static ENUMERATION: NativeClass =
    NativeClass::new("java.util.Enumeration", "The older form of an iterator.", &[], &[ENUMERATION_MEMBERS])
        .declared_as("interface Enumeration<E>");

members! {
    static ITERATOR_MEMBERS;

    /// Whether there is another element.
    /// List.of(1).iterator().hasNext() => true
    /// java Iterator: boolean hasNext()
    Method hasNext(cx, this: &Iterator) { this.with(cx, |walk, cx| walk.has_next(cx))? }

    /// The next element.
    /// List.of(1, 2).iterator().next() => 1
    /// java Iterator: E next()
    Method next(cx, this: &Iterator) { this.next(cx)? }

    /// Removes the element that `next` gave last from its collection.
    /// var xs = new ArrayList<>(List.of(1, 2)); var it = xs.iterator(); it.next(); it.remove(); xs => [2]
    /// java Iterator: void remove()
    Method remove(cx, this: &Value) {
        match this.native::<Iterator>() {
            Some(iterator) => iterator.with(cx, |walk, cx| walk.remove(cx))?,
            None => Err(Error::new("UnsupportedOperationException", "remove"))?,
        }
    }

    /// Passes every element that is left to an action.
    /// var seen = new ArrayList<>(); List.of(1, 2).iterator().forEachRemaining(x -> seen.add(x)); seen => [1, 2]
    /// java Iterator: void forEachRemaining(Consumer<? super E>)
    /// java PrimitiveIterator: void forEachRemaining(T_CONS)
    Method forEachRemaining(cx, this: &Value, action: Action) {
        let mut rest = Ctx::follow(this.clone());
        while let Some(element) = rest.next(cx)? {
            action.apply(cx, &element)?;
        }
    }
}

members! {
    static LIST_ITERATOR_MEMBERS;

    /// Whether there is an element after the cursor.
    /// List.of(1).listIterator(1).hasNext() => false
    /// java ListIterator: boolean hasNext()
    Method hasNext(cx, this: &ListIterator): Reads { this.with(cx, Walk::has_next)? }

    /// Moves forward over one element, and gives it.
    /// List.of(1, 2).listIterator(1).next() => 2
    /// java ListIterator: E next()
    Method next(cx, this: &ListIterator): Writes { this.next(cx)? }

    /// Whether there is an element before the cursor.
    /// List.of(1).listIterator(1).hasPrevious() => true
    /// java ListIterator: boolean hasPrevious()
    Method hasPrevious(cx, this: &ListIterator): Reads { this.with(cx, |walk, _| Ok(walk.index > 0))? }

    /// Moves back over one element, and gives it.
    /// List.of(1, 2).listIterator(1).previous() => 1
    /// java ListIterator: E previous()
    Method previous(cx, this: &ListIterator): Writes { this.with(cx, |walk, _| walk.previous())? }

    /// The index of the element after the cursor.
    /// List.of(1, 2).listIterator(1).nextIndex() => 1
    /// java ListIterator: int nextIndex()
    Method nextIndex(cx, this: &ListIterator): Reads { this.with(cx, |walk, _| Ok(walk.index))? }

    /// The index of the element before the cursor.
    /// List.of(1, 2).listIterator().previousIndex() => -1
    /// java ListIterator: int previousIndex()
    Method previousIndex(cx, this: &ListIterator): Reads { this.with(cx, |walk, _| Ok(walk.index - 1))? }

    /// Removes the element that was passed last.
    /// var xs = new ArrayList<>(List.of(1, 2)); var it = xs.listIterator(2); it.previous(); it.remove(); xs => [1]
    /// java ListIterator: void remove()
    Method remove(cx, this: &ListIterator): Writes { this.with(cx, Walk::remove)? }

    /// Replaces the element that was passed last.
    /// var xs = new ArrayList<>(List.of(1, 2)); var it = xs.listIterator(); it.next(); it.set(9); xs => [9, 2]
    /// java ListIterator: void set(E)
    Method set(cx, this: &ListIterator, element: &Value): Writes { this.with(cx, |walk, _| walk.set(element))? }

    /// Inserts an element before the cursor.
    /// var xs = new ArrayList<>(List.of(1, 2)); xs.listIterator(1).add(9); xs => [1, 9, 2]
    /// java ListIterator: void add(E)
    Method add(cx, this: &ListIterator, element: &Value): Writes { this.with(cx, |walk, cx| walk.add(cx, element))? }
}

members! {
    static INTS;

    /// The next int.
    /// IntStream.of(7).iterator().nextInt() => 7
    /// java PrimitiveIterator.OfInt: int nextInt()
    Method nextInt(cx, this: &Iterator) { this.next(cx)? }

    /// The same as `nextInt`.
    /// IntStream.of(7).iterator().next() => 7
    /// java PrimitiveIterator.OfInt: Integer next()
    Method next(cx, this: &Value) { next_through(cx, this, "nextInt")? }
}

members! {
    static LONGS;

    /// The next long.
    /// LongStream.of(7).iterator().nextLong() => 7
    /// java PrimitiveIterator.OfLong: long nextLong()
    Method nextLong(cx, this: &Iterator) { this.next(cx)? }

    /// The same as `nextLong`.
    /// LongStream.of(7).iterator().next() => 7
    /// java PrimitiveIterator.OfLong: Long next()
    Method next(cx, this: &Value) { next_through(cx, this, "nextLong")? }
}

members! {
    static DOUBLES;

    /// The next double.
    /// DoubleStream.of(7).iterator().nextDouble() => 7.0
    /// java PrimitiveIterator.OfDouble: double nextDouble()
    Method nextDouble(cx, this: &Iterator) { this.next(cx)? }

    /// The same as `nextDouble`.
    /// DoubleStream.of(7).iterator().next() => 7.0
    /// java PrimitiveIterator.OfDouble: Double next()
    Method next(cx, this: &Value) { next_through(cx, this, "nextDouble")? }
}

members! {
    static ENUMERATION_MEMBERS;

    /// Whether there is another element.
    /// Collections.enumeration(List.of(1)).hasMoreElements() => true
    /// java Enumeration: boolean hasMoreElements()
    Method hasMoreElements(cx, this: &Iterator) { this.with(cx, |walk, cx| walk.has_next(cx))? }

    /// The next element.
    /// Collections.enumeration(List.of(1)).nextElement() => 1
    /// java Enumeration: E nextElement()
    Method nextElement(cx, this: &Iterator) { this.with(cx, |walk, cx| walk.next(cx))?.ok_or_else(errors::no_element)? }

    /// An iterator over what is left.
    /// Collections.enumeration(List.of(1)).asIterator().next() => 1
    /// java Enumeration: Iterator<E> asIterator()
    Method asIterator(_cx, this: &Value) {
        iterator(enumerate(this.clone()), Kind::Object)
    }
}

/// A cursor over what any `Enumeration` has left.
pub fn enumerate(enumeration: Value) -> Box<dyn Cursor> {
    cursor_over(enumeration, |enumeration, cx| {
        let more = cx.call_method(enumeration, "hasMoreElements", &[])?.to_bool()?;
        more.then(|| cx.call_method(enumeration, "nextElement", &[])).transpose()
    })
}

/// A script's primitive iterator need only have the typed method.
fn next_through(cx: &mut Ctx, iterator: &Value, typed: &str) -> Result<Value> {
    match iterator.native::<Iterator>() {
        Some(iterator) => iterator.next(cx),
        None => cx.call_method(iterator, typed, &[]),
    }
}
