//! The algorithms of `Collections`.

use std::cmp::Ordering;

use super::arrays::binary_search;
use super::iterator::enumerate;
use super::{ENUMERATION, index_or_minus_one, list, wrappers};
use crate::library::collections::collection::Collection;
use crate::library::collections::derived::{add_each, defines, with_list};
use crate::library::collections::errors::{no_element, out_of_bounds};
use crate::library::collections::iterator::Iterator;
use crate::library::collections::list::List;
use crate::library::collections::new_list;
use crate::library::collections::object::all_equal;
use crate::library::declare::{Argument, Varargs, members};
use crate::library::functions::order_of;
use crate::value::{Ctx, Items, NativeClass, Order, Result, Value};

pub static COLLECTIONS: NativeClass = NativeClass::new(
    "java.util.Collections",
    "Algorithms on collections, and views of them.",
    &[],
    &[ALGORITHMS, wrappers::SMALL, wrappers::VIEWS],
)
.declared_as("final class Collections");

members! {
    static ALGORITHMS;

    /// Sorts a list, in natural order or by a comparator.
    /// var xs = new ArrayList<>(List.of(2, 1)); Collections.sort(xs); xs => [1, 2]
    /// java Collections: <T extends Comparable<? super T>> void sort(List<T>)
    /// java Collections: <T> void sort(List<T>, Comparator<? super T>)
    Static sort(cx, list: &Value, comparator: Option<&Value>): Writes {
        let comparator = comparator.unwrap_or(&Value::Null);
        if defines(list, "sort") {
            cx.call_method(list, "sort", std::slice::from_ref(comparator))?;
        } else {
            <&List>::from_value(cx, list).and_then(|list| list::sort(cx, list, comparator))?;
        }
    }

    /// Turns a list round.
    /// var xs = new ArrayList<>(List.of(1, 2)); Collections.reverse(xs); xs => [2, 1]
    /// java Collections: void reverse(List<?>)
    Static reverse(cx, list: &Value): Writes { rearrange(cx, list, <[Value]>::reverse)? }

    /// Moves every element up by a distance, and those that fall off to the front.
    /// var xs = new ArrayList<>(List.of(1, 2, 3)); Collections.rotate(xs, 1); xs => [3, 1, 2]
    /// java Collections: void rotate(List<?>, int)
    Static rotate(cx, list: &Value, distance: i64): Writes {
        rearrange(cx, list, |items| items.rotate_right(distance.rem_euclid(items.len().max(1) as i64) as usize))?
    }

    /// Puts a list in random order. A seeded `Random` gives Java's order.
    /// var xs = new ArrayList<>(List.of(1, 2, 3)); Collections.shuffle(xs); xs.stream().sorted().toList() => [1, 2, 3]
    /// java Collections: void shuffle(List<?>)
    /// java Collections: void shuffle(List<?>, Random)
    /// java Collections: void shuffle(List<?>, RandomGenerator)
    Static shuffle(cx, list: &Value, random: Option<&Value>) {
        with_list(cx, list, |cx, list| {
            for count in (2..=list.len()? as i64).rev() {
                cx.tick()?;
                let pick = match random {
                    Some(random) => cx.call_method(random, "nextInt", &[count.into()])?.to_int()?,
                    None => (crate::platform::random_word() % count as u64) as i64,
                };
                swap(list, count - 1, pick)?;
            }
            Ok(())
        })?
    }

    /// Exchanges the elements at two indexes.
    /// var xs = new ArrayList<>(List.of(1, 2, 3)); Collections.swap(xs, 0, 2); xs => [3, 2, 1]
    /// java Collections: void swap(List<?>, int, int)
    Static swap(cx, list: &Value, i: i64, j: i64): Writes { with_list(cx, list, |_, list| swap(list, i, j))? }

    /// Replaces every element by one value.
    /// var xs = new ArrayList<>(List.of(1, 2)); Collections.fill(xs, 0); xs => [0, 0]
    /// java Collections: <T> void fill(List<? super T>, T)
    Static fill(cx, list: &Value, value: &Value): Writes {
        with_list(cx, list, |cx, list| {
            list.rewrite(cx, |_, items| { items.fill(value.clone()); Ok(()) })
        })?
    }

    /// Overwrites the start of one list with another.
    /// var xs = new ArrayList<>(List.of(1, 2)); Collections.copy(xs, List.of(9)); xs => [9, 2]
    /// java Collections: <T> void copy(List<? super T>, List<? extends T>)
    Static copy(cx, destination: &Value, source: &Value): Writes {
        with_list(cx, destination, |cx, destination| {
            let items = with_list(cx, source, |cx, source| source.copy(cx))?;
            if items.len() > destination.len()? {
                return Err(out_of_bounds("Source does not fit in dest"));
            }
            destination.splice(cx, 0..items.len(), items)
        })?
    }

    /// Replaces every element that equals one value by another, and tells whether there was any.
    /// var xs = new ArrayList<>(List.of(1, 2, 1)); Collections.replaceAll(xs, 1, 0); xs => [0, 2, 0]
    /// java Collections: <T> boolean replaceAll(List<T>, T, T)
    Static replaceAll(cx, list: &Value, old: &Value, replacement: &Value): Writes {
        with_list(cx, list, |cx, list| {
            let mut changed = false;
            for index in 0..list.len()? as i64 {
                cx.tick()?;
                if cx.equals(old, &list.get(index)?)? {
                    list.set(index, replacement.clone())?;
                    changed = true;
                }
            }
            Ok(changed)
        })?
    }

    /// Adds elements to a collection.
    /// var xs = new ArrayList<>(List.of(1)); Collections.addAll(xs, 2, 3); xs => [1, 2, 3]
    /// java Collections: <T> boolean addAll(Collection<? super T>, T...)
    Static addAll(cx, collection: &Value, elements: Varargs): Writes { add_each(cx, collection, &elements)? }

    /// The least element, in natural order or by a comparator.
    /// Collections.min(List.of(2, 1, 3)) => 1
    /// java Collections: <T extends Object & Comparable<? super T>> T min(Collection<? extends T>)
    /// java Collections: <T> T min(Collection<? extends T>, Comparator<? super T>)
    /// leat Collections: <T extends Object & Comparable<? super T>> T min(Iterable<? extends T>)
    /// leat Collections: <T extends Object & Comparable<? super T>> T min(T[])
    /// leat Collections: <T extends Object & Comparable<? super T>> T min(BaseStream<? extends T, ?>)
    /// leat Collections: <T> T min(Iterable<? extends T>, Comparator<? super T>)
    /// leat Collections: <T> T min(T[], Comparator<? super T>)
    /// leat Collections: <T> T min(BaseStream<? extends T, ?>, Comparator<? super T>)
    Static min(cx, elements: Collection, comparator: Option<&Value>): Reads {
        extreme(cx, &elements, comparator, Ordering::Less)?
    }

    /// The greatest element, in natural order or by a comparator.
    /// Collections.max(List.of(2, 3, 1)) => 3
    /// java Collections: <T extends Object & Comparable<? super T>> T max(Collection<? extends T>)
    /// java Collections: <T> T max(Collection<? extends T>, Comparator<? super T>)
    /// leat Collections: <T extends Object & Comparable<? super T>> T max(Iterable<? extends T>)
    /// leat Collections: <T extends Object & Comparable<? super T>> T max(T[])
    /// leat Collections: <T extends Object & Comparable<? super T>> T max(BaseStream<? extends T, ?>)
    /// leat Collections: <T> T max(Iterable<? extends T>, Comparator<? super T>)
    /// leat Collections: <T> T max(T[], Comparator<? super T>)
    /// leat Collections: <T> T max(BaseStream<? extends T, ?>, Comparator<? super T>)
    Static max(cx, elements: Collection, comparator: Option<&Value>): Reads {
        extreme(cx, &elements, comparator, Ordering::Greater)?
    }

    /// How many elements equal a value.
    /// Collections.frequency(List.of(1, 2, 1), 1) => 2
    /// java Collections: int frequency(Collection<?>, Object)
    /// leat Collections: int frequency(Iterable<?>, Object)
    /// leat Collections: int frequency(Object[], Object)
    /// leat Collections: int frequency(BaseStream<?, ?>, Object)
    Static frequency(cx, elements: Collection, value: &Value): Reads {
        let mut count = 0usize;
        elements.for_each(cx, |cx, element| cx.equals(value, &element).map(|equal| count += usize::from(equal)))?;
        count
    }

    /// Whether two collections have no element in common.
    /// Collections.disjoint(List.of(1), List.of(2)) => true
    /// java Collections: boolean disjoint(Collection<?>, Collection<?>)
    Static disjoint(cx, first: Collection, second: Collection): Reads {
        let (walked, asked) = if first.is_set() { (second, first) } else { (first, second) };
        walked.find(cx, |cx, element| asked.contains(cx, element))?.is_none()
    }

    /// The index of a key in a sorted list. If it is missing, -1 less the index at which it belongs.
    /// Collections.binarySearch(List.of(10, 20, 30), 25) => -3
    /// java Collections: <T> int binarySearch(List<? extends Comparable<? super T>>, T)
    /// java Collections: <T> int binarySearch(List<? extends T>, T, Comparator<? super T>)
    Static binarySearch(cx, list: &Value, key: &Value, comparator: Option<&Value>): Reads {
        with_list(cx, list, |cx, list| {
            binary_search(cx, 0..list.len()?, key, comparator, |index| list.get(index))
        })?
    }

    /// Where one list first occurs in another, or -1.
    /// Collections.indexOfSubList(List.of(1, 2, 1, 2), List.of(1, 2)) => 0
    /// java Collections: int indexOfSubList(List<?>, List<?>)
    Static indexOfSubList(cx, list: &Value, part: &Value): Reads {
        index_or_minus_one(find_part(cx, list, part, false)?)
    }

    /// Where one list last occurs in another, or -1.
    /// Collections.lastIndexOfSubList(List.of(1, 2, 1, 2), List.of(1, 2)) => 2
    /// java Collections: int lastIndexOfSubList(List<?>, List<?>)
    Static lastIndexOfSubList(cx, list: &Value, part: &Value): Reads {
        index_or_minus_one(find_part(cx, list, part, true)?)
    }

    /// The opposite of the natural order, or of a comparator.
    /// Stream.of(1, 2).sorted(Collections.reverseOrder()).toList() => [2, 1]
    /// java Collections: <T> Comparator<T> reverseOrder()
    /// java Collections: <T> Comparator<T> reverseOrder(Comparator<T>)
    Static reverseOrder(_cx, comparator: Option<&Value>): Pure {
        Order::of(comparator.unwrap_or(&Value::Null))?.reversed()
    }

    /// An enumeration of a collection's elements.
    /// Collections.enumeration(List.of(1)).nextElement() => 1
    /// java Collections: <T> Enumeration<T> enumeration(Collection<T>)
    /// leat Collections: <T> Enumeration<T> enumeration(Iterable<T>)
    /// leat Collections: <T> Enumeration<T> enumeration(T[])
    /// leat Collections: <T> Enumeration<T> enumeration(BaseStream<T, ?>)
    Static enumeration(cx, elements: Collection): Reads { Iterator::new(&ENUMERATION, elements.walk(cx)?) }

    /// A list of what an enumeration has left.
    /// Collections.list(Collections.enumeration(List.of(1))) => [1]
    /// java Collections: <T> ArrayList<T> list(Enumeration<T>)
    Static list(cx, enumeration: &Value) {
        let (mut rest, mut items) = (enumerate(enumeration.clone()), Items::default());
        while let Some(element) = rest.next(cx)? {
            items.push(element);
        }
        new_list(items)
    }
}

/// A list too short to have another order is left alone, even if it cannot be changed.
fn rearrange(cx: &mut Ctx, list: &Value, change: impl FnOnce(&mut [Value])) -> Result<()> {
    with_list(cx, list, |cx, list| {
        if list.len()? < 2 {
            return Ok(());
        }
        list.rewrite(cx, |_, items| {
            change(items);
            Ok(())
        })
    })
}

fn swap(list: &List, i: i64, j: i64) -> Result<()> {
    list.set(i, list.set(j, list.get(i)?)?).map(drop)
}

fn extreme(cx: &mut Ctx, elements: &Collection, comparator: Option<&Value>, better: Ordering) -> Result<Value> {
    let order = order_of(comparator.unwrap_or(&Value::Null))?;
    let mut best = None;
    elements.for_each(cx, |cx, element| {
        if best.as_ref().map_or(Ok(better), |best| order.compare(cx, &element, best))? == better {
            best = Some(element);
        }
        Ok(())
    })?;
    best.ok_or_else(|| no_element().help("the collection is empty"))
}

fn find_part(cx: &mut Ctx, list: &Value, part: &Value, last: bool) -> Result<Option<usize>> {
    let mut snapshot = |list| with_list(cx, list, |cx, list| list.snapshot(cx));
    let (list, part) = (snapshot(list)?, snapshot(part)?);
    let mut starts = 0..(list.len() + 1).saturating_sub(part.len());
    while let Some(start) = if last { starts.next_back() } else { starts.next() } {
        if all_equal(cx, &part, &list[start..start + part.len()])? {
            return Ok(Some(start));
        }
    }
    Ok(None)
}
