//! `Vector` and `Stack`, the older lists.

use std::sync::Arc;

use super::collection::CLONE;
use super::list::CAPACITY;
use super::{ENUMERATION, LIST, RANDOM_ACCESS, initial_items};
use crate::library::collections::collection::Collection;
use crate::library::collections::iterator::Iterator;
use crate::library::collections::list::{Flavor, List};
use crate::library::declare::members;
use crate::value::{Array, Ctx, Error, Items, NativeClass, Result, Value};

pub static VECTOR: NativeClass = NativeClass::new(
    "java.util.Vector",
    "The older form of `ArrayList`.",
    &[&LIST, &RANDOM_ACCESS],
    &[VECTOR_MEMBERS, CAPACITY, CLONE],
)
.declared_as("class Vector<E> implements List<E>, RandomAccess, Cloneable, Serializable");
pub static STACK: NativeClass =
    NativeClass::new("java.util.Stack", "A list whose last element is its top.", &[&VECTOR], &[STACK_MEMBERS])
        .declared_as("class Stack<E> extends Vector<E>");

members! {
    static VECTOR_MEMBERS;

    /// An empty vector, or a copy of a collection.
    /// new Vector<>(List.of(1, 2)) => [1, 2]
    /// java Vector: new()
    /// java Vector: new(Collection<? extends E>)
    /// java Vector: new(int)
    /// java Vector: new(int, int)
    /// leat Vector: new(Iterable<? extends E>)
    /// leat Vector: new(E[])
    /// leat Vector: new(BaseStream<? extends E, ?>)
    Constructor new(cx, elements: Option<&Value>, _increment: Option<i64>): Reads {
        Collection::list(&VECTOR, List::new(Flavor::Vector, initial_items(cx, elements, "Illegal Capacity")?))
    }

    /// Adds an element at the end.
    /// var v = new Vector<>(); v.addElement(1); v => [1]
    /// java Vector: void addElement(E)
    Method addElement(cx, this: &List, element: &Value): Writes { this.push(cx, true, element.clone())? }

    /// The element at an index.
    /// new Vector<>(List.of(5, 6)).elementAt(1) => 6
    /// java Vector: E elementAt(int)
    Method elementAt(_cx, this: &List, index: i64): Reads { this.get(index)? }

    /// The first element.
    /// new Vector<>(List.of(5, 6)).firstElement() => 5
    /// java Vector: E firstElement()
    Method firstElement(cx, this: &Collection): Reads { this.existing_end(cx, false, false)? }

    /// The last element.
    /// new Vector<>(List.of(5, 6)).lastElement() => 6
    /// java Vector: E lastElement()
    Method lastElement(cx, this: &Collection): Reads { this.existing_end(cx, true, false)? }

    /// Inserts an element at an index.
    /// var v = new Vector<>(List.of(5)); v.insertElementAt(4, 0); v => [4, 5]
    /// java Vector: void insertElementAt(E, int)
    Method insertElementAt(cx, this: &List, element: &Value, index: i64): Writes {
        this.insert(cx, index, element.clone())?
    }

    /// Replaces the element at an index.
    /// var v = new Vector<>(List.of(5)); v.setElementAt(4, 0); v => [4]
    /// java Vector: void setElementAt(E, int)
    Method setElementAt(_cx, this: &List, element: &Value, index: i64): Writes {
        this.set(index, element.clone()).map(drop)?
    }

    /// Removes the first element that equals this one.
    /// new Vector<>(List.of(5)).removeElement(5) => true
    /// java Vector: boolean removeElement(Object)
    Method removeElement(cx, this: &List, element: &Value): Writes { this.remove_value(cx, element, false)? }

    /// Removes the element at an index.
    /// var v = new Vector<>(List.of(5, 6)); v.removeElementAt(0); v => [6]
    /// java Vector: void removeElementAt(int)
    Method removeElementAt(cx, this: &List, index: i64): Writes { this.remove(cx, index).map(drop)? }

    /// Removes all the elements.
    /// var v = new Vector<>(List.of(5)); v.removeAllElements(); v => []
    /// java Vector: void removeAllElements()
    Method removeAllElements(cx, this: &Collection): Writes { this.clear(cx)? }

    /// An enumeration of the elements.
    /// new Vector<>(List.of(5)).elements().nextElement() => 5
    /// java Vector: Enumeration<E> elements()
    Method elements(cx, this: &Collection): Reads { Iterator::new(&ENUMERATION, this.walk(cx)?) }

    /// Cuts it to a length, or pads it with null.
    /// var v = new Vector<>(List.of(5)); v.setSize(2); v => [5, null]
    /// java Vector: void setSize(int)
    Method setSize(cx, this: &List, size: i64): Writes {
        let size = crate::platform::size(size).ok_or_else(|| Flavor::Vector.no_such_index(size, 0))?;
        this.splice(cx, size.min(this.len()?)..this.len()?, Items::default())?;
        (this.len()?..size).try_for_each(|_| cx.tick().and_then(|()| this.push(cx, true, Value::Null)))?
    }

    /// Copies its elements to the start of an array.
    /// var xs = new Object[2]; new Vector<>(List.of(5)).copyInto(xs); xs[0] => 5
    /// java Vector: void copyInto(Object[])
    Method copyInto(cx, this: &List, array: &Arc<Array>): Writes {
        (0..).zip(this.snapshot(cx)?.iter()).try_for_each(|(index, element)| cx.tick().and(array.set(index, element)))?
    }
}

members! {
    static STACK_MEMBERS;

    /// An empty stack.
    /// new Stack<>() => []
    /// java Stack: new()
    Constructor new(_cx): Pure { Collection::list(&STACK, List::new(Flavor::Vector, Items::default())) }

    /// Puts an element on top, and gives it back.
    /// var s = new Stack<>(); s.push(1); s.push(2); s => [1, 2]
    /// java Stack: E push(E)
    Method push(cx, this: &List, element: &Value): Writes { this.push(cx, true, element.clone()).map(|()| element)? }

    /// Removes the top element and gives it.
    /// var s = new Stack<>(); s.push(1); s.push(2); s.pop() => 2
    /// java Stack: E pop()
    Method pop(cx, this: &Collection): Writes { top(cx, this, true)? }

    /// The top element.
    /// var s = new Stack<>(); s.push(1); s.peek() => 1
    /// java Stack: E peek()
    Method peek(cx, this: &Collection): Reads { top(cx, this, false)? }

    /// Whether there are no elements.
    /// new Stack<>().empty() => true
    /// java Stack: boolean empty()
    Method empty(_cx, this: &List): Reads { this.len()? == 0 }

    /// How far down an element is, with 1 for the top, or -1.
    /// var s = new Stack<>(); s.push("a"); s.push("b"); s.search("a") => 2
    /// java Stack: int search(Object)
    Method search(cx, this: &List, element: &Value): Reads {
        this.reversed().index_of(cx, element, false)?.map_or(-1, |depth| depth as i64 + 1)
    }
}

fn top(cx: &mut Ctx, stack: &Collection, remove: bool) -> Result<Value> {
    stack.end(cx, true, remove)?.ok_or_else(|| Error::bare("EmptyStackException"))
}
